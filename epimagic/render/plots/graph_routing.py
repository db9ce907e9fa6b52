"""The course of each arrow of a causal diagram, round the labels. Lengths are in inches."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import dijkstra

Array = NDArray[Any]

GAP = 0.05  # Between a label's outline and any arrow.
_BENDS = (0.15, 0.3, 0.45, 0.65, 0.9, 1.2)  # How far the middle of an arc lies off the straight.
_CORNERS = np.array([(-1, -1), (-1, 1), (1, -1), (1, 1)])
_CORNER_GAP = 0.12


def crosses_box(start: Array, end: Array, centre: Array, half: Array) -> Array:
    """Whether a line meets a box, which reaches `half` from its centre. The arguments broadcast."""
    middle, reach = (start + end) / 2, (end - start) / 2
    x, y = middle[..., 0] - centre[..., 0], middle[..., 1] - centre[..., 1]
    across, down, wide, high = reach[..., 0], reach[..., 1], half[..., 0], half[..., 1]
    is_near = (abs(x) < wide + abs(across)) & (abs(y) < high + abs(down))
    is_in_line = abs(x * down - y * across) <= wide * abs(down) + high * abs(across)
    return np.asarray(is_near & is_in_line)


class Router:
    """Finds a straight arrow if it can, else an arc, else the shortest way between the labels."""

    def __init__(self, centres: Array, sizes: Array) -> None:
        self._centres, self._halves = centres, sizes / 2 + GAP

    def route(self, cause: int, effect: int) -> Array:
        """Points from the edge of one label to that of the other."""
        points = self._course(cause, effect)
        return self._leaving(self._leaving(points, cause)[::-1], effect)[::-1]

    def _course(self, cause: int, effect: int) -> Array:
        line = self._centres[[cause, effect]]
        others = np.delete(np.arange(len(self._centres)), [cause, effect])
        if self._is_clear(line, others):
            return line
        along = line[1] - line[0]
        length = np.linalg.norm(along)
        normal = np.array([-along[1], along[0]]) / length
        if normal @ (line.mean(axis=0) - self._centres.mean(axis=0)) < 0:
            normal = -normal  # Outwards first, where there is less to cross.
        for bend in _BENDS:
            for side in (normal, -normal):
                arc = _curve(line[0], line.mean(axis=0) + 2 * bend * side, line[1], 24)
                if bend < length / 2 and self._is_clear(arc, others, GAP):
                    return arc
        return self._detour(cause, effect, others)

    def _is_clear(self, points: Array, labels: Array, spare: float = 0) -> bool:
        centres, halves = self._centres[labels], self._halves[labels] + spare
        return not crosses_box(points[:-1, None], points[1:, None], centres, halves).any()

    @cached_property
    def _ways(self) -> tuple[Array, Array]:
        """The centres and then the corners of the labels, and the shortest ways through them."""
        count = len(self._centres)
        reach = self._halves - GAP + _CORNER_GAP
        corners = self._centres[:, None] + _CORNERS * reach[:, None]
        points = np.vstack([self._centres, corners.reshape(-1, 2)])
        lengths = np.linalg.norm(points[:, None] - points, axis=-1)
        for n, point in enumerate(points):
            hits = crosses_box(point, points[n:, None], self._centres, self._halves)
            if n < count:  # A line from a centre may cross that label.
                hits[:, n] = False
                hits[np.arange(count - n), np.arange(n, count)] = False
            is_blocked = hits.any(axis=1)
            lengths[n, n:][is_blocked] = lengths[n:, n][is_blocked] = np.inf
        lengths[:, :count] += 1e6  # So that no way goes through a third label.
        lengths += 0.2  # So that few turns are preferred.
        return points, dijkstra(lengths, indices=np.arange(count), return_predecessors=True)[1]

    def _detour(self, cause: int, effect: int, others: Array) -> Array:
        points, before = self._ways
        stops = [effect]
        while before[cause, stops[-1]] >= 0:
            stops.append(before[cause, stops[-1]])
        turns = points[stops[::-1]]
        course = [turns[:1]]
        for last, turn, following in zip(turns, turns[1:], turns[2:], strict=False):
            for share in (0.4, 0.2, 0.1, 0.03, 0):
                start, end = turn + share * (last - turn), turn + share * (following - turn)
                if self._is_clear(rounded := _curve(start, turn, end, 7), others):
                    break
            course.append(rounded)
        return np.vstack([*course, turns[-1:]])

    def _leaving(self, points: Array, label: int) -> Array:
        """Without the part that lies in the label where it starts."""
        centre, half = self._centres[label], self._halves[label]
        outside = int(np.argmax((np.abs(points - centre) > half).any(axis=1)))
        inside, step = points[outside - 1], points[outside] - points[outside - 1]
        room = half - np.sign(step) * (inside - centre)
        share = (room / np.maximum(np.abs(step), 1e-12)).min()
        return np.vstack([inside + share * step, points[outside:]])


def _curve(start: Array, control: Array, end: Array, count: int) -> Array:
    """Points on a quadratic Bézier curve."""
    t = np.linspace(0, 1, count)[:, None]
    return np.asarray((1 - t) ** 2 * start + 2 * t * (1 - t) * control + t**2 * end)
