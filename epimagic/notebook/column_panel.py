"""One column in the editor of a dataset: its label, and the label and role of each level."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import ipywidgets as widgets

from ..data.declarations import Declaration
from ..datasets import Entry
from ..render.html import escape
from .controls import INERT
from .live import close_all, styled

_MOST_LEVELS = 30
_HEADINGS = ("Code", "Label", "Rows", "Reference", "Event")
_NO_LEVELS = "It has no levels to set. To make some, cut it into bands with --cut."

type Change = Callable[[Declaration], Declaration]


class _Row(NamedTuple):
    code: Any
    label: Any
    rows: Any
    reference: Any
    event: Any


class ColumnPanel:
    """It holds no state of its own: each click is passed on as a change to the declaration."""

    def __init__(self, on_change: Callable[[Change], None]) -> None:
        self._on_change, self._is_loading = on_change, False
        self._entry: Entry
        self._label = widgets.Text(description="Label", continuous_update=False)
        self._watch(self._label, self._with_label)
        self._rows: list[_Row] = []
        self._headings = [styled(widgets.HTML(x), "quiet") for x in _HEADINGS]
        self._grid = styled(widgets.GridBox(self._headings), "levels")
        self._remark = styled(widgets.HTML(), "quiet")
        self.widget = styled(widgets.VBox([self._label, self._grid, self._remark]), "column")

    def show(self, entry: Entry) -> None:
        """The boxes stay where they can, so that the keyboard keeps its place among them."""
        self._entry, self._is_loading = entry, True
        levels = entry.levels if len(entry.levels) <= _MOST_LEVELS else ()
        self._resize(len(levels))
        self._label.value, self._label.placeholder = entry.label, entry.name
        for row, level in zip(self._rows, levels, strict=True):
            row.code.value, row.rows.value = escape(level.code), f"{level.rows or 0:,}"
            row.label.value = "" if level.label == level.code else level.label
            row.label.placeholder, row.label.disabled = level.code, entry.has_bands
            row.reference.value, row.event.value = level.is_reference, level.is_event
            # Only screen readers see these names.
            code = level.code.translate(INERT)
            row.label.description = f"Label of {code}"
            row.reference.description = f"{code} is the reference"
            row.event.description = f"{code} is the event"
        self._grid.layout.display = None if levels else "none"
        self._remark.value = "" if entry.levels else _NO_LEVELS
        self._is_loading = False

    def _resize(self, size: int) -> None:
        spare = self._rows[size:]
        self._rows = self._rows[:size] + list(map(self._make_row, range(len(self._rows), size)))
        self._grid.children = [*self._headings, *(box for row in self._rows for box in row)]
        for box in (box for row in spare for box in row):
            close_all(box)

    def _make_row(self, at: int) -> _Row:
        reference, event = widgets.Checkbox(indent=False), widgets.Checkbox(indent=False)
        label = widgets.Text(continuous_update=False)
        self._watch(label, partial(self._with_level_label, at))
        self._watch(reference, partial(self._with_reference, at))
        self._watch(event, partial(self._with_event, at))
        return _Row(widgets.HTML(), label, widgets.HTML(), reference, event)

    def _watch(self, box: Any, change: Callable[[Any, Declaration], Declaration]) -> None:
        def on_value(event: dict[str, Any]) -> None:
            if not self._is_loading:
                self._on_change(partial(change, event["new"]))

        box.observe(on_value, "value")

    def _with_label(self, text: str, declaration: Declaration) -> Declaration:
        return replace(declaration, label=" ".join(text.split()) or None)

    def _with_level_label(self, at: int, text: str, declaration: Declaration) -> Declaration:
        level, label = self._entry.levels[at], " ".join(text.split())
        labels = {code: x for code, x in declaration.levels if x != level.label}
        if label and label != level.code:
            labels[level.code] = label
        # A role that named the level by its old label must still find it.
        name = label or level.code
        reference = name if declaration.reference == level.label else declaration.reference
        event = tuple(name if x == level.label else x for x in declaration.event)
        return Declaration(declaration.label, tuple(sorted(labels.items())), reference, event)

    def _with_reference(self, at: int, is_ticked: bool, declaration: Declaration) -> Declaration:
        if not is_ticked:
            return replace(declaration, reference=None)
        event = self._events_but(at)
        return replace(declaration, reference=self._entry.levels[at].label, event=event)

    def _with_event(self, at: int, is_ticked: bool, declaration: Declaration) -> Declaration:
        level = self._entry.levels[at]
        if not is_ticked:
            return replace(declaration, event=self._events_but(at))
        # Of two levels, only one can be the event.
        others = self._events_but(at) if len(self._entry.levels) > 2 else ()
        reference = None if level.is_reference else declaration.reference
        return replace(declaration, event=(*others, level.label), reference=reference)

    def _events_but(self, at: int) -> tuple[str, ...]:
        levels = enumerate(self._entry.levels)
        return tuple(level.label for n, level in levels if level.is_event and n != at)
