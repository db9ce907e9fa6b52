"""What has been picked from a text so far: counts in rows, and labels."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import prod
from typing import NamedTuple

import numpy as np

from ..reading.request import Layout
from ..render.report import CountSlot, LabelSlot
from .tokens import Line, Token

Slot = CountSlot | LabelSlot
_FIXED = (Layout.GROUPS, Layout.PAIRS, Layout.TEST, Layout.SHARE)
_MAY_HAVE_SIZES = (Layout.GROUPS, Layout.STRATA, Layout.LINES, Layout.SHARE)


class Pick(NamedTuple):
    """The text of a count or a label, and where it came from, unless it was only typed."""

    text: str
    token: Token | None = None


class Row(NamedTuple):
    """One level of the table's first axis: a group, a stratum or a band."""

    cells: tuple[Pick | None, ...]
    label: Pick | None = None
    is_repeat: bool = False  # It follows from the first row, and was not picked.

    @property
    def tokens(self) -> list[Token]:
        return [pick.token for pick in self.cells if pick and pick.token]

    @property
    def gaps(self) -> list[int]:
        """Which of its cells are empty."""
        return [n for n, pick in enumerate(self.cells) if not (pick and pick.text.strip())]

    @property
    def is_blank(self) -> bool:
        return len(self.gaps) == len(self.cells)


@dataclass(frozen=True)
class Picks:
    """An immutable state of the picker, so that undoing is going back to an earlier one."""

    lines: Sequence[Line]
    layout: Layout
    row_shape: tuple[int, ...]  # The table's shape, less its first axis.
    rows: tuple[Row, ...]
    headings: Mapping[LabelSlot, Pick] = field(default_factory=dict)  # Of the other axes.
    has_sizes: bool = False  # The second of each pair is a size, and not the non-events.
    repeats: bool = True
    dropped: frozenset[int] = frozenset()  # Lines whose repeats the user removed.

    @classmethod
    def empty(cls, lines: Sequence[Line], layout: Layout) -> "Picks":
        """The least table of this layout, with nothing in it."""
        shape = (2,) * (layout.dimensions - 1)
        return cls(lines, layout, shape, (Row((None,) * prod(shape)),) * 2)

    @property
    def shape(self) -> tuple[int, ...]:
        return len(self.rows), *self.row_shape

    @property
    def can_grow(self) -> bool:
        return self.layout not in _FIXED

    @property
    def can_widen(self) -> bool:
        return self.layout in (Layout.GRID, Layout.SQUARE)

    @property
    def may_have_sizes(self) -> bool:
        return self.layout in _MAY_HAVE_SIZES

    @property
    def blank_row(self) -> Row:
        return Row((None,) * prod(self.row_shape))

    def count_slot(self, row: int, cell: int) -> CountSlot:
        return CountSlot((row, *list(np.ndindex(self.row_shape))[cell]))

    def counts(self) -> Iterator[tuple[CountSlot, Pick | None]]:
        """Every cell, in reading order."""
        picks = (pick for row in self.rows for pick in row.cells)
        return zip(map(CountSlot, np.ndindex(self.shape)), picks, strict=True)

    def label_slots(self) -> list[LabelSlot]:
        """Those that the user can fill. Raters share their labels, and a size has none."""
        axes = range(1 if self.layout is Layout.SQUARE else len(self.shape))
        slots = [LabelSlot(axis, level) for axis in axes for level in range(self.shape[axis])]
        return [x for x in slots if not (self.has_sizes and x == self.size_slot)]

    @property
    def size_slot(self) -> LabelSlot:
        return LabelSlot(len(self.shape) - 1, 1)

    def label(self, slot: LabelSlot) -> Pick | None:
        """The label that the user gave, if any."""
        return self.headings.get(slot) if slot.axis else self.rows[slot.level].label

    def at(self, slot: Slot) -> Pick | None:
        return self.label(slot) if isinstance(slot, LabelSlot) else dict(self.counts())[slot]

    def with_pick(self, slot: Slot, pick: Pick) -> "Picks":
        """With one count or label set. A row whose count is changed is the user's own."""
        if isinstance(slot, LabelSlot) and slot.axis:
            return replace(self, headings={**self.headings, slot: pick})
        if isinstance(slot, LabelSlot):
            return self.with_row(slot.level, self.rows[slot.level]._replace(label=pick))
        at, *within = slot.position
        cells = list(self.rows[at].cells)
        cells[list(np.ndindex(self.row_shape)).index(tuple(within))] = pick
        return self.with_row(at, self.rows[at]._replace(cells=tuple(cells), is_repeat=False))

    def with_row(self, at: int, row: Row) -> "Picks":
        """With a row replaced, or added after the last."""
        return replace(self, rows=(*self.rows[:at], row, *self.rows[at + 1 :]))

    def with_row_shape(self, shape: tuple[int, ...]) -> "Picks":
        """With more or fewer cells in each row. Repeats go, as they would no longer be whole."""
        size = prod(shape)
        rows = tuple(
            row._replace(cells=(*row.cells, *[None] * size)[:size])
            for row in self.rows
            if not row.is_repeat
        )
        headings = self.headings if len(shape) == len(self.row_shape) else {}
        return replace(self, row_shape=shape, rows=rows, headings=headings)
