"""Mehta and Patel's (1983) network algorithm for Fisher's test, a whole stage at a time.

The table is filled column by column. A node is the sorted row totals that are left, and a path is a
way to reach one. Bounds on the rest of the table settle most paths early: all their completions
count towards p, or none do. Paths that reach a node with the same probability are merged.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from .. import _progress as progress
from .basics import Floats
from .compositions import Integers, compositions, estimated_count

_TIE = 1e-7  # In the log of a probability, as in R.
_LEAST_LOG, _GRAIN = -4000.0, 2.0**30  # A log-probability in this range fits 42 bits.
_MOST_NODES, _MOST_PATHS = 100_000, 1_000_000
_EDGE_COST, _PATH_COST = 5, 3  # Against 1 for an edge of the last stage.


class OverBudgetError(Exception):
    """The table needs more work than was allowed."""


class _Stage(NamedTuple):
    nodes: Integers
    owners: Integers  # The node of each path. Paths are sorted by it, and then by log.
    logs: Floats  # The log-probability of one way along each path.
    masses: Floats  # The probability of all the ways that were merged into it.


def log_factorial(counts: Any) -> Floats:
    from scipy.special import gammaln

    return np.asarray(gammaln(counts + 1.0))


def p_value(table: Integers, budget: int) -> float:
    """The table has no empty line, and no more rows than columns."""
    return _Network(table, budget).p_value()


class _Network:
    def __init__(self, table: Integers, budget: int) -> None:
        self._rows, self._columns = np.sort(table.sum(axis=1)), np.sort(table.sum(axis=0))
        self._budget, self._p = budget, 0.0
        size = int(table.sum())
        self._log_factorial: Callable[[Any], Floats] = log_factorial
        if size < 10**6:
            self._log_factorial = log_factorial(np.arange(size + 1)).__getitem__
        observed = self._margins(self._rows[None], self._columns)[0] - log_factorial(table).sum()
        self._threshold = float(observed) + _TIE + 1e-15 * size * math.log(size)

    def p_value(self) -> float:
        if self._threshold + np.log1p(np.minimum.outer(self._rows, self._columns)).sum() < -746:
            return 0.0  # Even if every table were this probable.
        if self._threshold < _LEAST_LOG:
            raise OverBudgetError
        stage = _Stage(self._rows[None], np.zeros(1, np.int64), np.zeros(1), np.ones(1))
        for index in progress.tracked(range(len(self._columns) - 1), "Fisher's test"):
            if len(stage.nodes):
                stage = self._advanced(stage, int(self._columns[index]), self._columns[index + 1 :])
        return min(1.0, self._p)

    def _spend(self, work: float) -> None:
        self._budget -= int(work)
        if self._budget < 0:
            raise OverBudgetError

    def _margins(self, nodes: Integers, columns: Integers) -> Floats:
        """A table's log-probability, but for its cells."""
        shared = self._log_factorial(columns).sum() - self._log_factorial(columns.sum())
        return np.asarray(self._log_factorial(nodes).sum(axis=1) + shared)

    def _advanced(self, stage: _Stage, column: int, rest: Integers) -> _Stage:
        is_last = len(rest) == 1
        price = 1 if is_last else _EDGE_COST
        if price * estimated_count(stage.nodes, column) > self._budget:
            raise OverBudgetError
        keys, below = _keys(stage.owners, stage.logs), _running_sums(stage.masses, stage.owners)
        starts = np.searchsorted(stage.owners, np.arange(len(stage.nodes)))
        ways = self._margins(stage.nodes, np.array([column, rest.sum()]))
        parts = []
        for parents, cells, copies in compositions(stage.nodes, column):
            progress.check_wanted()
            self._spend(price * len(parents))
            left = [rooms[parents] - cell for rooms, cell in zip(stage.nodes.T, cells, strict=True)]
            steps = ways[parents] - sum(map(self._log_factorial, (*cells, *left)))
            room, chances = self._threshold - steps, np.exp(steps) * copies
            if not is_last:
                children, child = _distinct(np.sort(np.column_stack(left), axis=1))
                least, most = (x[child] for x in self._bounds(children, rest))
            first = np.searchsorted(keys, _keys(parents, room if is_last else room - most), "right")
            counted = first > starts[parents]
            self._p += float((below[first[counted] - 1] * chances[counted]).sum())
            if not is_last:
                sizes = np.searchsorted(keys, _keys(parents, room - least), "right") - first
                parts.append(
                    self._extended(
                        stage, _Stage(children, child, steps, chances), first, sizes.clip(0)
                    )
                )
                if sum(len(part.logs) for part in parts) > _MOST_PATHS:
                    raise OverBudgetError
        return _joined(parts) if parts else stage

    def _extended(self, stage: _Stage, edges: _Stage, first: Integers, sizes: Integers) -> _Stage:
        """Each edge with the `sizes` paths, from `first` on, that it leaves unsettled."""
        self._spend(_PATH_COST * int(sizes.sum()))
        at = np.repeat(np.arange(len(sizes)), sizes)
        paths = np.arange(len(at)) + (first - sizes.cumsum() + sizes)[at]
        logs, masses = stage.logs[paths] + edges.logs[at], stage.masses[paths] * edges.masses[at]
        return _merged(_Stage(edges.nodes, edges.owners[at], logs, masses))

    def _bounds(self, nodes: Integers, columns: Integers) -> tuple[Floats, Floats]:
        """No completion of a node has a log-probability outside these."""
        # Σ ln x! − x ln E is least where each x is the whole part of its E.
        expected = nodes[:, :, None] * (columns / columns.sum())
        whole = expected.astype(np.int64)
        slack = (expected - whole) * np.log(np.maximum(expected, 1e-300))
        evenest = (self._log_factorial(whole) + slack).sum(axis=(1, 2))
        # And Σ ln x! is greatest where each line puts all that it can in its roomiest cells.
        by_column = self._piled(columns[None], nodes[:, ::-1])
        by_row = self._piled(nodes, columns[None, ::-1])
        margins = self._margins(nodes, columns)
        return margins - np.minimum(by_column, by_row) - _TIE, np.minimum(margins - evenest, 0)

    def _piled(self, totals: Integers, rooms: Integers) -> Floats:
        taken = (rooms.cumsum(axis=1) - rooms)[:, None, :]
        cells = np.clip(totals[:, :, None] - taken, 0, rooms[:, None, :])
        return np.asarray(self._log_factorial(cells).sum(axis=(1, 2)))


def _keys(owners: Integers, logs: Floats) -> Integers:
    """Whole numbers that sort by node, and then by log-probability."""
    grains = ((logs.clip(_LEAST_LOG - 1, 1) - _LEAST_LOG + 1) * _GRAIN).astype(np.int64)
    return np.asarray((owners << 42) + grains)


def _running_sums(masses: Floats, owners: Integers) -> Floats:
    """Within each node. One sum over all, less its start, would lose the small ones."""
    sums, reach = masses.copy(), 1
    while (same := owners[reach:] == owners[:-reach]).any():
        sums[reach:] += sums[:-reach] * same
        reach *= 2
    return sums


def _distinct(nodes: Integers) -> tuple[Integers, Integers]:
    """The distinct rows, and each row's place among them."""
    codes = np.zeros(len(nodes), np.int64)
    for column in nodes.T[:-1]:  # The last follows from the total.
        if codes.max(initial=0) > 2**30:
            codes = np.unique(codes, return_inverse=True)[1]
        codes = codes * (column.max(initial=0) + 1) + column
    _, firsts, places = np.unique(codes, return_index=True, return_inverse=True)
    return nodes[firsts], places


def _merged(stage: _Stage) -> _Stage:
    used, owners = np.unique(stage.owners, return_inverse=True)
    keys = _keys(owners, stage.logs)
    order = np.argsort(keys)
    starts = np.flatnonzero(np.diff(keys[order], prepend=-1))
    masses = np.add.reduceat(stage.masses[order], starts) if len(starts) else stage.masses
    return _Stage(stage.nodes[used], owners[order[starts]], stage.logs[order[starts]], masses)


def _joined(parts: Sequence[_Stage]) -> _Stage:
    if len(parts) == 1:
        return parts[0]
    nodes, places = _distinct(np.concatenate([part.nodes for part in parts]))
    if len(nodes) > _MOST_NODES:
        raise OverBudgetError
    offsets = np.cumsum([0, *(len(part.nodes) for part in parts[:-1])])
    owners = np.concatenate([part.owners + at for part, at in zip(parts, offsets, strict=True)])
    logs, masses = (np.concatenate(x) for x in zip(*(part[2:] for part in parts), strict=True))
    return _merged(_Stage(nodes, places[owners], logs, masses))
