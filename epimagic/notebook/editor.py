"""The editor of a table. It knows only a result's presentation, so every analysis gets one."""

from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from .._errors import TableError, TooLargeError
from ..analyses.common.analysis import Analysis, analysis_of
from ..analyses.common.presentation import Presentation
from ..analyses.common.registry import ANALYSES
from ..analyses.common.result import Result, presentation_of
from ..data.counts import Counts
from ..reading.orientation.roles import with_design_implied
from ..reading.request import Layout
from ..render.report import Grid, Report
from . import cell_text, following, reshaping
from .cell_view import CellView, OnResult
from .channel import Action
from .count_boxes import CountBoxes
from .editor_pasting import OF_ONE_TABLE, EditorPasting, Pasted
from .editor_report import number_of_boxes
from .editor_state import State
from .handle import EditorHandle
from .magic_cell import MagicCell
from .shape_controls import ShapeControls
from .sliders import Sliders

MOST_BOXES = 200
# The cell must take such a table as it is typed, and so does not repeat the editor's alert.
_WAS_TURNED = "# This table was transposed against its labels, so its figures may mean nothing."


class _Sheet(NamedTuple):
    """What the editor holds of its table."""

    table: Counts  # Its notes and its trace hold only while its counts are as they were read.
    origin: Counts  # The faint marks show its estimates.
    pasted: Pasted  # The text that it came from, to pick from again.
    is_turned: bool = False  # The user has transposed it.
    typed: Sequence[str] = ()  # What the boxes hold, while that makes no table.


class Editor(EditorHandle):
    """A table as boxes, with results that follow each change. `edit` makes one.

    Examples
    --------
    >>> import epimagic
    >>> editor = epimagic.edit(epimagic.twobytwo([[200, 138], [14, 22]]))
    >>> round(editor.result.risk_ratio().value, 2)
    1.52
    >>> editor.close()
    """

    def __init__(
        self, result: Result[Any], cell: MagicCell | None = None, on_result: OnResult | None = None
    ) -> None:
        super().__init__(_TableView(result, cell, on_result))


class _TableView(CellView[_Sheet]):
    """Its data are the counts and labels in its boxes."""

    def __init__(
        self, result: Result[Any], cell: MagicCell | None, on_result: OnResult | None
    ) -> None:
        opened = presentation_of(result)
        _check_editable(opened)
        table = replace(opened.table, trace=opened.trace)
        super().__init__(result, _Sheet(table, table, Pasted.of(opened.trace)), cell, on_result)
        self._analysis = analysis = _any_shape(opened)
        self._boxes = CountBoxes(self._on_typing)
        self._pasting = EditorPasting(analysis, self._boxes, self._replace, self.report.say)
        inputs, dials = [self._boxes.widget], analysis.view.dials
        self._sliders = Sliders(dials, self.first.chosen, self.on_options) if dials else None
        if self._sliders:
            inputs.append(self._sliders.widget)
        (self._pick,) = self.buttons({"Pick from the text": self._open_picker})
        scalings = {"×10": partial(self._scale, up=True), "÷10": partial(self._scale, up=False)}
        swaps = {name: partial(self._swap, x) for name, x in analysis_of(opened).view.swaps.items()}
        groups = {"Counts": [*self.buttons(scalings), self._pick]}
        self._shapes: ShapeControls | None = None
        if analysis.view.takes_flags and reshaping.ways_to_grow(table, analysis.layout):
            self._shapes = ShapeControls(analysis.layout, self._add, self._remove)
            groups["Add and remove"] = self._shapes.widgets
        self.start(inputs, [self.buttons(swaps)], groups)

    def around(self, frame: Any) -> list[Any]:
        return self._pasting.in_place_of(frame)

    # What the user does

    def _open_picker(self) -> None:
        self._pasting.open_picker(self.state.held.pasted, self.state.chosen)

    def on_action(self, action: Action) -> None:
        if action["kind"] == "paste":
            self.attempt(partial(self._pasting.paste, action, self.state.chosen))
        else:
            super().on_action(action)

    def _on_typing(self, box: Hashable) -> None:
        if self.is_filling:
            return
        state, old, layout = self.state, self.state.held.table, self._analysis.layout
        try:
            table = self._boxes.read(old, layout)
        except TableError:  # It is told when the state is analysed.
            self.take(state.holding(state.held._replace(typed=self._boxes.texts)), box)
            return
        if table.counts != old.counts:
            table = replace(table, notes=(), flow=(), trace=None)
        if layout is Layout.SQUARE:
            table = following.with_categories_alike(old, table)
            self._boxes.show_labels(table)
        table, chosen = following.after_renaming(old, table, state.chosen, layout)
        self.take(State(state.held._replace(table=table, typed=()), chosen, state.plot), box)

    def _table_to_change(self) -> Counts:
        """The table in the boxes, less its notes. It raises an error while a box is invalid."""
        table = self._boxes.read(self.state.held.table, self._analysis.layout)
        return replace(table, notes=(), flow=(), trace=None)

    def _with_table(self, table: Counts, **others: Any) -> State[_Sheet]:
        return self.state.holding(self.state.held._replace(table=table, **others))

    def _scale(self, up: bool) -> None:
        scaled = reshaping.scale(self._table_to_change(), self._analysis.layout, up)
        self.go_to(self._with_table(scaled))

    def _add(self, growth: reshaping.Growth) -> None:
        def add() -> None:
            table = self._table_to_change()
            self._resize(table, reshaping.add_level(table, growth), self.state.chosen)

        self.attempt(add)

    def _remove(self, growth: reshaping.Growth, at: int) -> None:
        def remove() -> None:
            table, chosen = self._table_to_change(), self.state.chosen
            smaller = reshaping.remove_level(table, growth, at)
            settings = self._analysis.options(**chosen).settings()
            chosen = {**chosen, **reshaping.options_after_removing(settings, table, growth, at)}
            self._resize(table, smaller, chosen)

        self.attempt(remove)

    def _resize(self, old: Counts, new: Counts, chosen: following.Chosen) -> None:
        new, chosen = following.after_resizing(old, new, chosen, self._analysis.layout)
        self.go_to(replace(self._with_table(new), chosen=chosen))

    def _swap(self, swap: Callable[[Counts], Counts]) -> None:
        sheet = self.state.held
        table, origin = (
            with_design_implied(swap(x), self._analysis.layout)
            for x in (self._table_to_change(), sheet.origin)
        )
        is_turned = sheet.is_turned != (swap is Counts.transposed)
        self.go_to(self._with_table(table, origin=origin, is_turned=is_turned))

    def _replace(self, table: Counts, pasted: Pasted) -> None:
        """Take a pasted or picked table. One of bare numbers keeps the labels, if they fit."""
        old, chosen, said = self.state.held, dict(self.state.chosen), ""
        is_bare = not any(axis.name or any(axis.levels) for axis in table.axes)
        keeps_labels = is_bare and table.array().shape == old.table.array().shape
        if keeps_labels:
            table = replace(table, axes=old.table.axes, case_control=old.table.case_control)
        else:
            table = self._analysis.labelled(table)
            chosen = {name: x for name, x in chosen.items() if name not in OF_ONE_TABLE}
        if table.axes[0].levels != old.table.axes[0].levels:
            for name in reshaping.by_position(self._analysis.options(**chosen).settings()):
                del chosen[name]
                said += f" The {name} option was cleared, since the rows are not the same."
        self.axes = None
        sheet = _Sheet(table, table, pasted, keeps_labels and old.is_turned)
        self.go_to(State(sheet, chosen, self.state.plot))
        self.report.say(f"This table has replaced the last. Check its counts and heading.{said}")

    # What follows from a state

    def fill_inputs(self, state: State[_Sheet]) -> None:
        sheet = state.held
        self._grid = _grid_of_boxes(self._analysis, sheet.table, state.chosen.get("method"))
        self._origin_grids: Sequence[Grid] = ()
        with suppress(TableError):
            options = self._analysis.options.holding(self.first.chosen)
            origin = presentation_of(self._analysis.checked(sheet.origin, options))
            self._origin_grids = origin.at_once().report(working=False).grids
        self._pick.layout.display = None if sheet.pasted.has_numbers else "none"
        self._boxes.load(sheet.table, self._grid)
        if sheet.typed:
            self._boxes.set_texts(sheet.typed)
        if self._sliders:
            self._sliders.set_options(state.chosen)

    def analyse(self, state: State[_Sheet]) -> Result[Any]:
        table, layout = state.held.table, self._analysis.layout
        self._boxes.read(table, layout)  # Its error names the box that is at fault.
        if state.held.is_turned:
            table = reshaping.with_alert_on_turning(table, layout)
        result: Result[Any] = self._analysis.checked(table, self._analysis.options(**state.chosen))
        return result

    def starting_grids(self) -> Sequence[Grid]:
        return self._origin_grids

    def report_of(self, shown: Presentation) -> Report:
        return shown.with_reading(super().report_of(shown), self.state.held.table.trace)

    def follow_report(self, shown: Presentation | None, report: Report) -> None:
        if shown is not None:
            first = report.grids[0]
            self._grid = first if number_of_boxes(first) else shown.counts_grid()
        self._boxes.show_margins(self._grid, is_current=shown is not None)
        if self._shapes:
            self._shapes.follow(self.state.held.table)

    def write_cell(self, shown: Presentation) -> MagicCell:
        sheet, first = self.state.held, self.first.held
        is_same_design = shown.options.settings().get("design") == self.first.chosen.get("design")
        # A design can turn a typed table as it is read, but never one whose columns are named.
        reads_alike = is_same_design or self.cell.names_columns
        if sheet.table == first.table and reads_alike and self.cell.has_data:
            return super().write_cell(shown)
        read = [
            first.table.title,
            *(x for axis in first.table.axes for x in (axis.name, *axis.levels)),
        ]
        is_new = sheet.pasted.lines != first.pasted.lines
        cell = self.cell.with_data_of(cell_text.write_cell(shown), read, is_new)
        if sheet.is_turned and any(note.alert for note in shown.table.notes):
            return replace(cell, body=f"{_WAS_TURNED}\n{cell.body}")
        return cell


def _any_shape(shown: Presentation) -> Analysis[Any, Any]:
    """The analysis that made a result, or the one of which that is a variant."""
    own = analysis_of(shown)
    return next((x for x in ANALYSES.values() if x.for_shape(shown.table) is own), own)


def _grid_of_boxes(analysis: Analysis[Any, Any], table: Counts, method: str | None) -> Grid:
    """Where a table's boxes go. It raises an error if they are too many."""
    if table.array().size <= MOST_BOXES:
        # Any counts of this shape give the same boxes, and these cannot be invalid.
        filled, settings = table.with_counts(table.array() + 1), {"method": method}
        placeholder = analysis.for_shape(table).reopened(filled, settings)
        if number_of_boxes(grid := presentation_of(placeholder).grid_of_boxes()):
            return grid
    raise TooLargeError(
        f"The editor takes at most {MOST_BOXES} counts, or 20 strata. Edit the text instead."
    )


def _check_editable(shown: Presentation) -> None:
    """Raise a TableError if no editor can hold this result."""
    if reason := analysis_of(shown).view.why_not_editable:
        raise TableError(reason)
    # A part of another result, such as a stratum, may have an empty group.
    analysis_of(shown).checked(shown.table, shown.options)
    _grid_of_boxes(analysis_of(shown), shown.table, shown.options.method)
