"""Sums between rows and the risk sets that they are in. A row is in an unbroken run of sets."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .basics import Floats

Integers = NDArray[np.intp]


class RunningSums:
    """Each row is in the sets from its `first`, up to but without its `end`.

    It takes one pass. But rows that come late are taken off a running total, so a set whose
    weights are tiny beside that total loses its digits.
    """

    def __init__(self, first: Integers, end: Integers, sets: int) -> None:
        self.first, self.end, self.sets = first, end, sets
        self.subtracts = bool(first.any())

    def over_rows(self, figures: Floats) -> Floats:
        """For each set, the sum of a figure of its rows."""
        changes = np.bincount(self.end, figures, self.sets + 1)
        if self.subtracts:
            changes -= np.bincount(self.first, figures, self.sets + 1)
        return np.cumsum(changes[:0:-1], dtype=float)[::-1]

    def over_sets(self, figures: Floats) -> Floats:
        """For each row, the sum of a figure of its sets."""
        before = np.r_[0, np.cumsum(figures)]
        found: Floats = before[self.end]
        return found - before[self.first] if self.subtracts else found


class TreeSums(RunningSums):
    """The same sums with no subtraction, through a binary tree whose leaves are the sets.

    A run of sets is covered by at most two nodes on each level of the tree.
    """

    @cached_property
    def _levels(self) -> list[tuple[Any, Any, int]]:
        """From the leaves up: the rows that use a node there, their nodes, and the nodes in all."""
        low, high, width, levels = self.first, self.end, self.sets, []
        while (is_open := low < high).any():
            left, right = (np.flatnonzero(is_open & (x % 2 == 1)) for x in (low, high))
            levels.append((np.r_[left, right], np.r_[low[left], high[right] - 1], width))
            low, high, width = (low + 1) // 2, high // 2, (width + 1) // 2
        return levels

    def over_rows(self, figures: Floats) -> Floats:
        sums = np.zeros(self.sets)
        for rows, nodes, width in reversed(self._levels):
            sums = np.repeat(sums, 2)[:width] + np.bincount(nodes, figures[rows], width)
        return sums

    def over_sets(self, figures: Floats) -> Floats:
        sums = np.zeros(len(self.first))
        for rows, nodes, width in self._levels:
            sums += np.bincount(rows, figures[nodes], len(sums))
            figures = np.add.reduceat(figures, np.arange(0, width, 2))
        return sums
