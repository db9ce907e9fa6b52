"""The ways to share a total among cells, each with its own room."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .basics import Floats

Integers = NDArray[np.int64]

_CHUNK = 40_000  # Small enough to stay in the processor's cache.
_SAMPLE = 40


class Ways(NamedTuple):
    parents: Integers  # The row of rooms that each belongs to.
    cells: Sequence[Integers]
    copies: Floats  # Cells of equal room can be swapped, and only one order is listed.


def compositions(rooms: Integers, total: int) -> Iterator[Ways]:
    """In chunks. Rooms rise along each row."""
    later = rooms[:, ::-1].cumsum(axis=1)[:, ::-1] - rooms
    ranks = _ranks_among_equals(rooms)
    equals_later = _ranks_among_equals(rooms[:, ::-1])[:, ::-1] - 1

    def filled(ways: Ways, needed: Integers, run: Integers) -> Iterator[Ways]:
        """Among equal rooms the cells fall; `run` counts the equal cells that end each way."""
        if (at := len(ways.cells)) == rooms.shape[1]:
            yield ways
            return
        room, rank, equals = (x[ways.parents, at] for x in (rooms, ranks, equals_later))
        ceiling = np.where(rank > 1, ways.cells[-1], room) if at else room
        beyond = later[ways.parents, at] - equals * room
        lowest = np.maximum(0, -((beyond - needed) // (equals + 1)))
        choices = np.minimum(needed, ceiling) - lowest + 1
        for source, offset in _spread(choices):
            cell, own = lowest[source] + offset, rank[source]
            runs = np.where((own > 1) & (cell == ceiling[source]), run[source] + 1, 1)
            cells = [*(x[source] for x in ways.cells), cell]
            longer = Ways(ways.parents[source], cells, ways.copies[source] * own / runs)
            yield from filled(longer, needed[source] - cell, runs)

    size = len(rooms)
    return filled(
        Ways(np.arange(size), [], np.ones(size)), np.full(size, total), np.zeros(size, np.int64)
    )


def _spread(sizes: Integers) -> Iterator[tuple[Integers, Integers]]:
    """Each index with 0, 1 and so on up to its size, in chunks."""
    ends = sizes.cumsum()
    for start in range(0, int(ends[-1]), _CHUNK):
        places = np.arange(start, min(start + _CHUNK, int(ends[-1])))
        first, last = np.searchsorted(ends, places[[0, -1]], "right")
        repeats = np.diff(ends[first : last + 1].clip(max=places[-1] + 1), prepend=start)
        source = np.repeat(np.arange(first, last + 1), repeats)
        yield source, places - (ends - sizes)[source]


def _ranks_among_equals(rooms: Integers) -> Integers:
    places = np.arange(rooms.shape[1])
    starts = np.where(np.diff(rooms, prepend=-1) != 0, places, 0)
    return np.asarray(places - np.maximum.accumulate(starts, axis=1) + 1)


def estimated_count(rooms: Integers, total: int) -> float:
    """About how many ways will be listed, from an even sample of the rows."""
    sample = rooms[:: 1 + len(rooms) // _SAMPLE]
    swaps = _ranks_among_equals(sample).prod(axis=1, dtype=float)
    sample = sample.clip(max=total)
    if total > 20_000:
        return float(np.prod(sample[:, :-1] + 1.0, axis=1).mean().clip(max=1e30) * len(rooms))
    ways, rows = np.zeros((len(sample), total + 1)), np.arange(len(sample))[:, None]
    ways[:, 0] = 1
    for room in sample.T:
        sums = np.pad(ways.cumsum(axis=1), ((0, 0), (1, 0)))
        ways = sums[:, 1:] - sums[rows, np.maximum(0, np.arange(total + 1) - room[:, None])]
    return float((ways[:, total] / swaps).mean() * len(rooms))
