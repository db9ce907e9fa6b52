"""A report's first table, with a box in every cell that carries a slot."""

import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import ipywidgets as widgets

from .._errors import TableError, quoted
from ..data.counts import Counts
from ..pasting.labels import check_labels
from ..reading.audit.counts import count, events_and_time
from ..reading.cells.figures import Exact, parse
from ..reading.request import Layout
from ..reading.sheet import Entry
from ..render import html
from ..render.digits import DASH
from ..render.html import tracks
from ..render.report import Cell, CountSlot, Grid, LabelSlot
from .controls import INERT
from .live import close_all, styled

# These are counted in digits' widths.
_SPARE_DIGITS = 1
_BOX_EDGES = 5  # A box's padding and arrows.


def _numbered_cells(grid: Grid) -> Iterator[tuple[int, int, Cell]]:
    """Each cell with its row and column, counted from 1 as in a CSS grid."""
    for i, row in enumerate([grid.header, *grid.rows], 1):
        for j, cell in enumerate(row, 1):
            yield i, j, cell


class CountBoxes:
    """A table whose counts and labels are text boxes."""

    def __init__(self, on_change: Callable[[Hashable], None]) -> None:
        """`on_change` is told which box changed, or None for a block of them."""
        self._on_change = on_change
        # All fixed cells are one widget, so that a keystroke costs one message.
        self._margins = styled(widgets.HTML(), "margins")
        self.widget = styled(widgets.GridBox([self._margins]), "counts")
        self.boxes: dict[tuple[type, Any], Any] = {}
        self._count_rows: list[list[Any]] = []  # The boxes of the counts, as they are laid out.
        self._is_filling = False
        self._room: dict[Any, int] = {}  # How many characters each box is sure to show.

    def load(self, table: Counts, grid: Grid) -> None:
        """Put a table in the boxes, making new ones only if its shape has changed."""
        slots = {
            (type(cell.slot), cell.slot): (i, j, cell)
            for i, j, cell in _numbered_cells(grid)
            if cell.slot is not None
        }
        if list(slots) != list(self.boxes):
            counted = {j for (kind, _), (_, j, _) in slots.items() if kind is CountSlot}
            old = self.boxes
            self.boxes = {
                key: self._box(i, j, cell, is_over_counts=j in counted)
                for key, (i, j, cell) in slots.items()
            }
            rows: dict[int, list[Any]] = {}
            for key, (row, *_) in slots.items():
                if key[0] is CountSlot:
                    rows.setdefault(row, []).append(self.boxes[key])
            self._count_rows = list(rows.values())
            # Tab goes in this order, and so from each count to the next.
            labels = [box for (kind, _), box in self.boxes.items() if kind is LabelSlot]
            self.widget.children = [*labels, *chain(*self._count_rows), self._margins]
            for box in old.values():
                close_all(box)
        counts, self._room = table.array(), {}
        for (kind, slot), box in self.boxes.items():
            box.value = (
                f"{counts[slot.position]:.15g}"
                if kind is CountSlot
                else table.axes[slot.axis].levels[slot.level]
            )
        self._columns = list(zip(grid.header, *grid.rows, strict=True))
        self._fit()

    def show_labels(self, table: Counts) -> None:
        """Put a table's labels in their boxes, without telling of it."""
        self._is_filling = True
        for (kind, slot), box in self.boxes.items():
            if kind is LabelSlot:
                label = table.axes[slot.axis].levels[slot.level]
                if box.value.strip() != label:  # A space that is being typed must stay.
                    box.value = label
        self._is_filling = False

    @property
    def texts(self) -> tuple[str, ...]:
        """What each box holds, valid or not."""
        return tuple(box.value for box in self.boxes.values())

    @property
    def number_of_counts(self) -> int:
        return sum(map(len, self._count_rows))

    def set_texts(self, texts: Sequence[str]) -> None:
        for box, text in zip(self.boxes.values(), texts, strict=True):
            box.value = text

    def fill(self, block: Sequence[Sequence[str]], first: int | None) -> bool:
        """Put a block of numbers in the boxes, from the count with this number; False if too large.

        With no count to begin at, the block must fill them all.
        """
        top, left = divmod(first or 0, len(self._count_rows[0]))
        room = [row[left:] for row in self._count_rows[top:]]
        spare = len(room) - len(block), len(room[0]) - len(block[0])
        if min(spare) < 0 or (first is None and any(spare)):
            return False
        self._is_filling = True
        try:
            for boxes, texts in zip(room, block, strict=False):
                for box, text in zip(boxes, texts, strict=False):
                    box.value = f"{_entry(text, '').value:.15g}"
        finally:
            self._is_filling = False
        self._on_change(None)
        return True

    def _on_typing(self, box: Any) -> None:
        # Boxes stay where they are while one is typed in, until it outgrows its room.
        if len(box.value) > self._room.get(box, math.inf):
            self._fit()
        if not self._is_filling:
            self._on_change(box)

    def _box(self, row: int, column: int, cell: Cell, is_over_counts: bool) -> Any:
        box = widgets.Text(layout={"grid_area": f"{row} / {column}"})
        box.observe(lambda _: self._on_typing(box), "value")
        if isinstance(cell.slot, CountSlot):
            if cell.tone == "marked":
                return styled(box, "count", "marked")
            return styled(box, "count")
        if row == 1 or is_over_counts:
            box.description = f"{'Label' if row == 1 else 'Outcome'} of column {column - 1}"
            return styled(box, "label", "over")
        box.description = f"Label of row {row - 1}"
        return styled(box, "label")

    def read(self, table: Counts, layout: Layout) -> Counts:
        """The table as it now stands in the boxes."""
        counts, levels = table.array(), [list(axis.levels) for axis in table.axes]
        for (kind, slot), box in self.boxes.items():
            if kind is LabelSlot:
                levels[slot.axis][slot.level] = box.value.strip()
        check_labels(levels)
        entries = {}
        for (kind, slot), box in self.boxes.items():
            if kind is CountSlot:
                name = ", ".join(names[i] for names, i in zip(levels, slot.position, strict=True))
                entries[slot.position] = _entry(box.value.strip(), name)
                box.description = name.translate(INERT)
        for (*row, column), entry in entries.items():
            if layout.has_time and column == 1:
                counts[tuple(row)] = events_and_time(entries[(*row, 0)], entry)
            else:
                counts[(*row, column)] = count(entry)
        axes = tuple(
            replace(axis, levels=tuple(names))
            for axis, names in zip(table.axes, levels, strict=True)
        )
        return replace(table.with_counts(counts), axes=axes)

    def show_margins(self, grid: Grid, is_current: bool = True) -> None:
        """Draw all that is not a box, such as totals. Numbers that are not current are dashes."""
        spans, right = [], grid.flush_right()
        boxed = {j for _, j, cell in _numbered_cells(grid) if isinstance(cell.slot, CountSlot)}
        for i, j, cell in _numbered_cells(grid):
            if cell.slot is None and cell.text:
                text = cell.text if is_current or cell.role != "number" else DASH
                style = f"grid-area:{i}/{j};text-align:{'right' if right[j - 1] else 'left'}"
                kinds: list[str] = [cell.tone if i > 1 else "quiet"]
                if i == 1:  # A heading gives way before the numbers under it do.
                    has_boxes = any(row[j - 1].slot for row in grid.rows)
                    kinds.append("wrapped" if has_boxes else "heading-cell")
                if j in boxed:
                    kinds.append("under")
                names = " ".join(f"epimagic-{kind}" for kind in kinds)
                spans.append(f'<span class="{names}" style="{style}">{html.escape(text)}</span>')
        if is_current and any(grid.marks):
            for i, track in enumerate(tracks.draw(grid.marks), 1):
                place = f"grid-area:{i}/{len(grid.header) + 1}"
                spans.append(f'<div class="epimagic-track" style="{place}">{track}</div>')
        if grid.caption and is_current:
            place = f"grid-area:{len(grid.rows) + 2}/1/auto/-1"
            caption = html.escape(grid.caption)
            spans.append(
                f'<div class="epimagic-quiet epimagic-caption" style="{place}">{caption}</div>'
            )
        self._margins.value = "".join(spans)

    def _fit(self) -> None:
        """Size the columns for what their boxes hold. A count is never cut off."""
        columns = [[self._with_text(cell) for cell in column] for column in self._columns]
        self.widget.layout.grid_template_columns = " ".join(map(_column_width, columns))
        self._room = {box: len(box.value) + _SPARE_DIGITS for box in self.boxes.values()}

    def _with_text(self, cell: Cell) -> Cell:
        if cell.slot is None:
            return cell
        return cell._replace(text=self.boxes[type(cell.slot), cell.slot].value)


def _column_width(column: Sequence[Cell]) -> str:
    """A column's width in CSS. Only its labels give way when there is too little room."""
    if all(cell.slot is None for cell in column):
        return "minmax(min-content, max-content)"
    least = 8
    if counts := [cell.text for cell in column if isinstance(cell.slot, CountSlot)]:
        least = max(map(len, counts)) + _SPARE_DIGITS + _BOX_EDGES
    wanted = min(36, max(len(cell.text) for cell in column) + 3)
    return f"minmax({least}ch, {max(least, wanted, 11 if counts else 8)}ch)"


def _entry(text: str, name: str) -> Entry:
    """A box's text as the reader takes it, with the box's name for any error."""
    try:
        figure = parse(Exact(text))
    except ValueError:
        figure = parse(text)
    if figure and figure.size is not None:
        raise TableError(
            f"{quoted(text)} in the box {quoted(name)} is two numbers. Put one count in each box."
        )
    return Entry(text, f"the box {quoted(name)}", figure)
