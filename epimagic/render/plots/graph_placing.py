"""Where the labels of a causal diagram go. Lengths are in inches, and y runs down."""

import random
from graphlib import TopologicalSorter

import numpy as np

from .graph_routing import GAP, Array, crosses_box

_COLUMN_GAP, _ROW_GAP, _LEAST_COLUMN = 0.55, 0.75, 0.5
# What each fault of a layout costs, in inches of arrow.
_CROSSING, _THROUGH_LABEL, _NARROW, _TILT, _BELOW = 3.5, 7.0, 3.0, 4.0, 0.3
_LEAST_ANGLE = np.radians(20)  # Between two arrows at one label, if their heads are to stay apart.
_EFFORT, _MOST_STARTS, _MOST_SWEEPS = 7e6, 12, 6
_USUAL_SIZE, _ROOM = np.array([6.0, 3.4]), np.array([0.36, 0.26])


def in_layers(sizes: Array, arrows: Array, ends: list[int]) -> Array:
    """Centres with each cause left of its effects. `ends` are the exposure and the outcome."""
    if len(ends) == 2 and not _leads(arrows, ends[1], ends[0]):
        arrows = np.unique(np.vstack([arrows, ends]), axis=0)  # Even if it has no effect.
    best = min(_Grid(sizes, arrows, ends).attempts(), key=lambda attempt: attempt[0])[1]
    columns = np.unique(best[:, 0], return_inverse=True)[1]
    widths = np.full(columns.max() + 1, _LEAST_COLUMN)
    np.maximum.at(widths, columns, sizes[:, 0])
    gap = max(_COLUMN_GAP, (_USUAL_SIZE[0] - widths.sum()) / max(2, len(widths) - 1))
    middles = np.cumsum(widths + gap) - widths / 2
    return np.column_stack([middles[columns], best[:, 1]])


def _leads(arrows: Array, cause: int, effect: int) -> bool:
    reached = {cause}
    while further := set(arrows[np.isin(arrows[:, 0], list(reached)), 1]) - reached:
        reached |= further
    return effect in reached


class _Grid:
    """A search that moves one label at a time to the free cell where it looks best."""

    def __init__(self, sizes: Array, arrows: Array, ends: list[int]) -> None:
        self.arrows, self.ends, self.count = arrows, ends, len(sizes)
        self.halves = sizes / 2 + 2 * GAP
        self.first_columns = _first_columns(self.count, arrows)
        self.last_columns = self.first_columns.max() - _first_columns(self.count, arrows[:, ::-1])
        # Rows are half a label apart, so that a label can sit between two of the next column.
        self.step = np.array([sizes[:, 0].mean() + _COLUMN_GAP, (sizes[:, 1].max() + _ROW_GAP) / 2])
        fullest = int(max(np.bincount(x).max() for x in (self.first_columns, self.last_columns)))
        self.rows = max(2 * fullest + 1, 2 * int(self.count**0.5) + 5)
        self.cells = np.zeros((self.count, 2), dtype=int)

    def attempts(self) -> list[tuple[float, Array]]:
        """Layouts and their costs. Effort goes by size and not by time, so the result is fixed."""
        work = self.rows * len(self.arrows) * (len(self.arrows) + self.count) + 8000 * self.count
        sweeps = max(1, int(_EFFORT / work))
        chance, found = random.Random(0), list[tuple[float, Array]]()
        while sweeps > 0 and len(found) < _MOST_STARTS:
            self._scatter(self.last_columns if len(found) % 2 else self.first_columns, chance)
            for _ in range(min(sweeps, _MOST_SWEEPS)):
                sweeps -= 1
                moved = [self._move(node) for node in range(self.count)]
                if not any(moved):
                    break
            found.append((self._total_cost(), self.cells * self.step))
        return found

    def _scatter(self, columns: Array, chance: random.Random) -> None:
        self.cells[:, 0] = columns
        for column in np.unique(columns):
            members = columns == column
            self.cells[members, 1] = chance.sample(range(0, self.rows, 2), int(members.sum()))

    def _move(self, node: int) -> bool:
        cells = self._free_cells(node)
        best = cells[np.argmin(self._costs(node, cells).round(6))]
        has_moved = bool((best != self.cells[node]).any())
        self.cells[node] = best
        return has_moved

    def _free_cells(self, node: int) -> Array:
        causes = self.cells[self.arrows[self.arrows[:, 1] == node, 0], 0]
        effects = self.cells[self.arrows[self.arrows[:, 0] == node, 1], 0]
        column = self.cells[node, 0]
        first = max(causes.max(initial=-1) + 1, column - 1)
        last = min(effects.min(initial=self.first_columns.max() + 1) - 1, column + 1)
        cells = np.mgrid[first : last + 1, : self.rows].reshape(2, -1).T
        apart = np.abs(cells[:, None] - np.delete(self.cells, node, axis=0))
        is_taken = ((apart[..., 0] == 0) & (apart[..., 1] < 2)).any(axis=1)
        return np.asarray(cells[~is_taken])

    def _total_cost(self) -> float:
        return round(sum(self._costs(n, self.cells[[n]])[0] for n in range(self.count)), 6)

    def _costs(self, node: int, cells: Array) -> Array:
        """That of putting the label in each of these cells."""
        centres, places = self.cells * self.step, cells * self.step
        is_own = (self.arrows == node).any(axis=1)
        neighbours = self.arrows[is_own].sum(axis=1) - node
        tails, heads = centres[self.arrows[~is_own, 0]], centres[self.arrows[~is_own, 1]]
        here, there = places[:, None, None], centres[neighbours][None, :, None]

        hits = crosses_box(here, there, centres, self.halves)
        hits[:, :, node] = False
        hits[:, np.arange(len(neighbours)), neighbours] = False
        struck = crosses_box(tails, heads, places[:, None], self.halves[node])
        costs = _THROUGH_LABEL * (hits.sum(axis=(1, 2)) + struck.sum(axis=1))
        costs += _CROSSING * _cross(here, there, tails, heads).sum(axis=(1, 2))
        costs += np.linalg.norm(here - there, axis=-1).sum(axis=(1, 2))
        costs += _NARROW * self._narrowness(places, neighbours, self.arrows[~is_own])
        # By custom the exposure and the outcome are level, with the rest above them.
        if node in self.ends:
            for other in set(self.ends) - {node}:
                costs += _TILT * np.abs(places[:, 1] - centres[other, 1])
            costs += _BELOW * (centres[:, 1] > places[:, 1:]).sum(axis=1)
        for end in set(self.ends) - {node}:
            costs += _BELOW * (places[:, 1] > centres[end, 1])
        return np.asarray(costs + 0.01 * np.abs(cells[:, 1] - self.rows / 2))

    def _narrowness(self, places: Array, neighbours: Array, others: Array) -> Array:
        """For each place, how nearly the label's arrows run along others that share an end."""
        centres = self.cells * self.step
        own = _bearing(centres[neighbours], places[:, None])
        first, second = np.triu_indices(len(neighbours), 1)
        both_ways = np.vstack([others, others[:, ::-1]])
        shared, arrow = np.nonzero(neighbours[:, None] == both_ways[:, 0])
        theirs = _bearing(centres[both_ways[arrow, 0]], centres[both_ways[arrow, 1]])
        turns = np.hstack([own[:, first] - own[:, second], own[:, shared] - theirs])
        angles = np.abs((turns + np.pi) % (2 * np.pi) - np.pi)
        return np.asarray(np.maximum(0, 1 - angles / _LEAST_ANGLE).sum(axis=1))


def _bearing(start: Array, end: Array) -> Array:
    along = end - start
    return np.asarray(np.arctan2(along[..., 1], along[..., 0]))


def _first_columns(count: int, arrows: Array) -> Array:
    """Each variable just after its last cause; or, if it has none, just before its first effect."""
    causes = {node: arrows[arrows[:, 1] == node, 0].tolist() for node in range(count)}
    columns = np.zeros(count, dtype=int)
    for node in TopologicalSorter(causes).static_order():
        columns[node] = columns[causes[node]].max(initial=-1) + 1
    for node in set(arrows[:, 0]) - set(arrows[:, 1]):
        columns[node] = columns[arrows[arrows[:, 0] == node, 1]].min() - 1
    return columns


def _cross(a: Array, b: Array, c: Array, d: Array) -> Array:
    """Whether the line from a to b crosses that from c to d. To share an end is not to cross."""
    return (_side(a, b, c) * _side(a, b, d) < -1e-9) & (_side(c, d, a) * _side(c, d, b) < -1e-9)


def _side(start: Array, end: Array, point: Array) -> Array:
    along, to_point = end - start, point - start
    return np.asarray(along[..., 0] * to_point[..., 1] - along[..., 1] * to_point[..., 0])


def as_given(sizes: Array, positions: Array) -> Array:
    """The user's positions, stretched as little as will keep the labels apart."""
    shares = positions / 2 - positions.min(axis=0) / 2  # Halved, so that it cannot overflow.
    shares /= np.where(shares.max(axis=0) > 0, shares.max(axis=0), 1)
    first, second = np.triu_indices(len(sizes), 1)
    needed = (sizes[first] + sizes[second]) / 2 + _ROOM
    apart = np.maximum(np.abs(shares[first] - shares[second]), 1e-9)
    most = max(1.8, len(sizes) ** 0.5 / 2.5)
    frames = []
    for stretch in (1, 1.25, 0.8, 1.5, 0.65):
        frame = _USUAL_SIZE * (1, stretch)
        scale = (needed / apart / frame).min(axis=1).max(initial=1)
        frames.append((scale * max(1, stretch) ** 0.7, frame * min(scale, most)))
    frame = min(frames, key=lambda option: option[0])[1]
    return _nudged_apart(sizes, shares * frame)


def _nudged_apart(sizes: Array, centres: Array) -> Array:
    """Labels at nearly one spot cannot be parted by stretching, so the lower one moves down."""
    order = np.argsort(centres[:, 1], kind="stable")
    for n, node in enumerate(order):
        settled = order[:n]
        for other in settled[np.argsort(centres[settled, 1], kind="stable")]:
            needed = (sizes[node] + sizes[other]) / 2 + _ROOM
            if (np.abs(centres[node] - centres[other]) < needed - 1e-6).all():
                centres[node, 1] = centres[other, 1] + needed[1]
    return centres
