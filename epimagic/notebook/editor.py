"""The live editor. It knows only a result's presentation, so every analysis gets one."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import count
from typing import Any, NamedTuple

import ipywidgets as widgets

from .._errors import TableError, TooLargeError, quoted
from ..analyses.common.analysis import Analysis, analysis_of
from ..analyses.common.presentation import Presentation
from ..analyses.common.registry import ANALYSES
from ..analyses.common.result import Result, presentation_of
from ..data.counts import Counts
from ..pasting.marking import mark_input
from ..pasting.tokens import Line
from ..render.pictures import Forest, Picture
from ..render.report import Grid, Report
from . import cell_text, controls, following, reshaping
from .channel import Action, Channel
from .count_boxes import CountBoxes
from .editor_panel import EditorPanel
from .editor_pasting import OF_ONE_TABLE, EditorPasting, lines_of
from .editor_report import EditorReport, number_of_boxes
from .history import History
from .live import Deferred, Live, error_message, styled
from .shape_controls import ShapeControls
from .sliders import Sliders

MOST_BOXES = 200


class _State(NamedTuple):
    """All that Undo brings back."""

    table: Counts  # Its notes and its trace hold only while its counts are as they were read.
    chosen: Mapping[str, Any]
    origin: Counts  # The faint marks show its estimates.
    lines: Sequence[Line]  # The text that it came from, to pick from again.
    is_turned: bool = False  # The user has transposed it.
    typed: Sequence[str] = ()  # What the boxes hold, while that makes no table.


class Editor:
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
        self,
        result: Result[Any],
        plot: str | None = None,
        on_result: Callable[[Result[Any]], None] | None = None,
        _own_flags: Sequence[str] = (),
    ) -> None:
        first = _check_editable(result)
        self._analysis, self._result, self._on_result = _any_shape(first), result, on_result
        self._own_flags = _own_flags
        table = replace(first.table, trace=first.trace)
        self._first = self._state = _State(
            table, first.options.settings(), table, lines_of(first.trace)
        )
        self._live = Live(self._picture_maker, self._saved_report)
        self._history: History[_State] = History()
        self._is_loading = self._is_valid = False
        self._axes: Forest | None = None
        self._copies = count()
        self._report, self._boxes = EditorReport(), CountBoxes(self._on_typing)
        self._panel = EditorPanel(first, plot, self._on_option, self._update)
        dials = self._analysis.view.dials
        self._sliders = Sliders(dials, self._first.chosen, self._on_options) if dials else None
        self._shapes: ShapeControls | None = None
        self._pasting = EditorPasting(self._analysis, self._boxes, self._replace, self._report.say)
        panel = self._build_panel()
        self._load(self._first)
        report = self._report
        parts = [report.heading, self._boxes.widget, report.notice, report.results, self._live.plot]
        if self._sliders:
            parts.insert(2, self._sliders.widget)
        row = styled(widgets.HBox([styled(widgets.VBox(parts), "main"), panel]), "row")
        whole = Channel(self._on_action).around(self._pasting.in_place_of(row))
        self._live.start([styled(whole, "editor")], result)

    @property
    def result(self) -> Result[Any]:
        """The result of the table as it now stands.

        Returns
        -------
        Result
            The current result. While a box holds something invalid, it is the last valid
            one.

        Examples
        --------
        >>> import epimagic
        >>> editor = epimagic.edit(epimagic.twobytwo([[200, 138], [14, 22]]))
        >>> editor.result.counts
        ((200, 138), (14, 22))
        >>> editor.close()
        """
        return self._result

    def close(self) -> None:
        """Free the widgets. The last results stay in the notebook as an ordinary output.

        Examples
        --------
        >>> import epimagic
        >>> editor = epimagic.edit(epimagic.twobytwo([[200, 138], [14, 22]]))
        >>> editor.close()
        """
        self._live.close()

    def _ipython_display_(self) -> None:
        self._live.display()

    def _build_panel(self) -> Any:
        def buttons(actions: Mapping[str, Callable[[], None]]) -> list[Any]:
            return controls.buttons({name: partial(self._try, x) for name, x in actions.items()})

        scale = partial(reshaping.scale, layout=self._analysis.layout)
        scalings = {
            name: partial(self._change, partial(scale, up=up))
            for name, up in (("×10", True), ("÷10", False))
        }
        self._undo, self._redo, reset, copy = buttons(
            {
                "Undo": partial(self._travel, self._history.undo),
                "Redo": partial(self._travel, self._history.redo),
                "Reset": self._reset,
                "Copy": self._copy,
            }
        )
        (self._pick,) = buttons({"Pick from the text": self._open_picker})
        table, swaps = self._state.table, analysis_of(presentation_of(self._result)).view.swaps
        can_grow = self._analysis.view.takes_flags and reshaping.ways_to_grow(
            table, self._analysis.layout
        )
        groups = {
            "Counts": [
                *buttons(scalings),
                self._undo,
                self._redo,
                styled(reset, "reset"),
                self._pick,
            ],
            "Turn the table": buttons({name: partial(self._swap, x) for name, x in swaps.items()}),
        }
        if can_grow:
            self._shapes = ShapeControls(self._analysis.layout, self._add, self._remove)
            groups["Add and remove"] = self._shapes.widgets
        return self._panel.build(groups, [styled(copy, "copy-button")])

    # What the user does

    def _try(self, action: Callable[[], None]) -> None:
        """Carry out an action, or else say why not."""
        try:
            self._report.say("")
            action()
        except Exception as error:  # An error in a callback would vanish.
            self._report.say(error_message(error))

    def _open_picker(self) -> None:
        self._pasting.open_picker(self._state.lines, self._state.chosen)

    def _on_action(self, action: Action) -> None:
        if action["kind"] == "paste":
            self._try(partial(self._pasting.paste, action, self._state.chosen))
        else:
            self._travel(self._history.undo if action["kind"] == "undo" else self._history.redo)

    def _on_typing(self, box: Hashable) -> None:
        if not self._is_loading:
            self._history.record(self._state, run=box)
            self._report.say("")
            self._update()

    def _on_option(self, name: str, value: str | None) -> None:
        self._on_options({name: value})

    def _on_options(self, changes: Mapping[str, Any]) -> None:
        if not self._is_loading:
            self._history.record(self._state, run=tuple(changes))
            self._state = self._state._replace(chosen={**self._state.chosen, **changes})
            self._update()

    def _travel(self, move: Callable[[_State], _State]) -> None:
        self._report.say("")
        self._load(move(self._state))

    def _reset(self) -> None:
        self._axes = None
        self._go_to(self._first)

    def _read_boxes(self) -> Counts:
        """The table in the boxes, to be changed. It raises an error while one is invalid."""
        table = self._boxes.read(self._state.table, self._analysis.layout)
        return replace(table, notes=(), trace=None)

    def _change(self, change: Callable[[Counts], Counts]) -> None:
        self._go_to(self._state._replace(table=change(self._read_boxes())))

    def _add(self, growth: reshaping.Growth) -> None:
        def add() -> None:
            table = self._read_boxes()
            self._resize(table, reshaping.add_level(table, growth), self._state.chosen)

        self._try(add)

    def _remove(self, growth: reshaping.Growth, at: int) -> None:
        def remove() -> None:
            table, chosen = self._read_boxes(), self._state.chosen
            smaller = reshaping.remove_level(table, growth, at)
            settings = self._analysis.options(**chosen).settings()
            chosen = {**chosen, **reshaping.options_after_removing(settings, table, growth, at)}
            self._resize(table, smaller, chosen)

        self._try(remove)

    def _resize(self, old: Counts, new: Counts, chosen: Mapping[str, Any]) -> None:
        new, chosen = following.after_resizing(old, new, chosen, self._analysis.layout)
        self._go_to(self._state._replace(table=new, chosen=chosen))

    def _swap(self, swap: Callable[[Counts], Counts]) -> None:
        table, origin = (
            following.with_design(swap(x), self._analysis.layout)
            for x in (self._read_boxes(), self._state.origin)
        )
        is_turned = self._state.is_turned != (swap is Counts.transposed)
        self._go_to(self._state._replace(table=table, origin=origin, is_turned=is_turned))

    def _replace(self, table: Counts, lines: Sequence[Line]) -> None:
        """Take a pasted or picked table. One of bare numbers keeps the labels, if they fit."""
        old, chosen, said = self._state, dict(self._state.chosen), ""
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
        self._axes = None
        self._go_to(_State(table, chosen, table, lines, keeps_labels and old.is_turned))
        self._report.say(f"This table has replaced the last. Check its counts and heading.{said}")

    def _copy(self) -> None:
        if not self._is_valid:
            raise TableError("There are no results to copy.")
        report = presentation_of(self._result).report(working=False)
        self._report.offer_copy(report, next(self._copies))

    # What follows

    def _go_to(self, state: _State) -> None:
        before = self._state
        self._load(state)
        self._history.record(before)
        self._offer_history()

    def _load(self, state: _State) -> None:
        """Put a state in the widgets, then update once."""
        grid = _grid_of_boxes(self._analysis, state.table, state.chosen.get("method"))
        self._state, self._grid = state, grid
        self._origin_grids: Sequence[Grid] = ()
        with suppress(TableError):
            options = self._analysis.options.holding(self._first.chosen)
            origin = presentation_of(self._analysis.checked(state.origin, options))
            self._origin_grids = origin.at_once().report(working=False).grids
        self._pick.layout.display = None if any(line.numbers for line in state.lines) else "none"
        self._is_loading = True  # Widgets set from code must not each start an update.
        try:
            self._boxes.load(state.table, grid)
            if state.typed:
                self._boxes.set_texts(state.typed)
            self._panel.set_options(state.chosen)
            if self._sliders:
                self._sliders.set_options(state.chosen)
        finally:
            self._is_loading = False
        self._update()

    def _offer_history(self) -> None:
        self._undo.disabled = not self._history.past
        self._redo.disabled = not self._history.undone

    def _update(self) -> None:
        """Analyse what is in the boxes. Quick results show now; slow ones and the plot follow."""
        self._live.cancel()
        self._is_valid = False
        self._state = self._state._replace(typed=self._boxes.texts)
        try:
            table = self._boxes.read(self._state.table, self._analysis.layout)
            if table.counts != self._state.table.counts:
                table = replace(table, notes=(), trace=None)
            table, chosen = following.after_renaming(
                self._state.table, table, self._state.chosen, self._analysis.layout
            )
            self._state = self._state._replace(table=table, chosen=chosen, typed=())
            if self._state.is_turned:
                table = reshaping.with_alert_on_turning(table, self._analysis.layout)
            result = self._analysis.checked(table, self._analysis.options(**self._state.chosen))
            whole = presentation_of(result)
            shown = whole if self._live.root is None else whole.at_once()
            self._show(shown)
        except Exception as error:  # An error in a callback would vanish, and leave old numbers.
            self._report.show_problem(error_message(error))
            self._boxes.show_margins(self._grid, is_current=False)
            self._live.halt()
            return
        finally:
            self._offer_history()
            if self._shapes:
                self._shapes.follow(self._state.table)
        self._result, self._is_valid = result, True
        if self._on_result:
            self._on_result(result)
        self._live.follow(
            None if shown is whole else Deferred(whole.prepare, partial(self._show, whole))
        )

    def _show(self, shown: Presentation) -> None:
        report, trace = shown.report(self._panel.working.value), self._state.table.trace
        grids = [grid.with_starts_from(self._origin_grids) for grid in report.grids]
        reading = mark_input(trace, shown.table) if trace else ()
        cell = cell_text.write_cell(shown) if self._panel.cell_text.value else ""
        cell = cell_text.with_flags(cell, self._own_flags)
        self._report.show(replace(report, grids=grids, reading=reading), cell)
        self._grid = grids[0] if number_of_boxes(grids[0]) else shown.counts_grid()
        self._boxes.show_margins(self._grid)

    def _saved_report(self) -> Report:
        return presentation_of(self._result).at_once().report(working=True)

    def _picture_maker(self) -> Callable[[], Picture] | None:
        """A function that makes the chosen picture of the current result, or None for no plot."""
        shown, kind = presentation_of(self._result), self._panel.plot_kind

        def paint() -> Picture:
            picture = shown.picture(kind, self._panel.draw)
            if isinstance(picture, Forest):
                if self._axes:
                    picture = picture.on_axes_of(self._axes)
                self._axes = picture
            return picture

        return None if kind is None else paint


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


def _check_editable(result: object) -> Presentation:
    """The result's presentation. It raises a TableError if no editor can hold it."""
    if not isinstance(result, Result):
        raise TableError(
            f"edit takes a result, not a value of type {quoted(type(result).__name__)}. "
            "Try epimagic.edit(epimagic.twobytwo(data))."
        )
    shown = presentation_of(result)
    if reason := analysis_of(shown).view.why_not_editable:
        raise TableError(reason)
    # A part of another result, such as a stratum, may have an empty group.
    analysis_of(shown).checked(shown.table, shown.options)
    _grid_of_boxes(analysis_of(shown), shown.table, shown.options.method)
    return shown
