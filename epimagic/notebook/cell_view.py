"""What every editor of a result is: a view of a cell, with one state."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import ipywidgets as widgets

from .._errors import TableError
from ..analyses.common.analysis import analysis_of
from ..analyses.common.presentation import Presentation
from ..analyses.common.result import Result, presentation_of
from ..render.pictures import Forest, Picture
from ..render.report import Grid, Report
from . import controls, plot_flags
from .channel import Action, Channel
from .editor_panel import EditorPanel
from .editor_report import EditorReport
from .editor_state import NO_PLOT, State
from .history import History
from .keeping import Keeper
from .live import Deferred, Live, error_message, styled
from .magic_cell import MagicCell

_EDITED = "This was edited after its cell was run. Running the cell starts from its text again."

OnResult = Callable[[Result[Any]], None]


def _with_plot_kind[Held](state: State[Held], first: State[Held]) -> State[Held]:
    """Options of the plot are for the kind that is chosen, as they are in a cell."""
    if state.plot == NO_PLOT:  # Any of them would make the cell draw a plot.
        return replace(state, chosen=plot_flags.without_plot(state.chosen))
    if state.plot == first.plot:
        return state
    return replace(state, chosen=plot_flags.with_kind(state.chosen, state.plot))


class CellView[Held]:
    """Every control makes a new state, and all that is shown is worked out from that state.

    A subclass has the inputs of its data. It gives `fill_inputs` and `analyse`, extends
    `write_cell` if its data can change, and ends its own `__init__` with `start`.
    """

    def __init__(
        self, result: Result[Any], held: Held, cell: MagicCell | None, on_result: OnResult | None
    ) -> None:
        self.opened = opened = presentation_of(result)
        self.result, self._on_result = result, on_result
        settings = opened.options.settings()
        self.cell = cell or MagicCell(opened.name, settings)
        asked = self.cell.flags.get("plot") or bool(opened.options.plot_settings)
        plot = opened.plot_kind(None if asked is True else asked) if asked else None
        self.first = self.state = State(held, settings, plot)
        self._history: History[State[Held]] = History()
        self.is_filling = self._is_valid = False
        self.axes: Forest | None = None
        self.live = Live(self._picture_maker, self._saved_report)
        self.report = EditorReport()
        self._keeper = Keeper(self.cell.typed, self._cell_text)
        self._panel = EditorPanel(opened, self.on_options, self._on_plot, self._update)

    # What a subclass gives

    def fill_inputs(self, state: State[Held]) -> None:
        """Make the inputs show a state. If this raises an error, the state is not taken."""
        raise NotImplementedError

    def analyse(self, state: State[Held]) -> Result[Any]:
        raise NotImplementedError

    def write_cell(self, shown: Presentation) -> MagicCell:
        """The cell that was run, with the options that have changed since."""
        was, now = self.first.chosen, shown.options.settings()
        changed = [name for name in {**was, **now} if was.get(name) != now.get(name)]
        return self.cell.with_options({name: now.get(name) for name in changed})

    def starting_grids(self) -> Sequence[Grid]:
        """The tables whose estimates the faint marks show."""
        return self.opened.report(working=False).grids

    def report_of(self, shown: Presentation) -> Report:
        report, began = shown.report(self._panel.working.value), self.starting_grids()
        return replace(report, grids=[grid.with_starts_from(began) for grid in report.grids])

    def follow_report(self, shown: Presentation | None, report: Report) -> None:
        """Bring the inputs up to date with what is shown, which is None while nothing can be."""

    def around(self, frame: Any) -> list[Any]:
        """The editor's widget, with any that stand beside it."""
        return [frame]

    # Building

    def start(
        self,
        inputs: Sequence[Any],
        tools: Sequence[Sequence[Any]] = (),
        groups: Mapping[str, Sequence[Any]] | None = None,
    ) -> None:
        """Show the first state. `tools` join the usual buttons, and `groups` the panel."""
        self._undo, self._redo, reset, copy = self.buttons(
            {
                "Undo": partial(self._travel, self._history.undo),
                "Redo": partial(self._travel, self._history.redo),
                "Reset": self._reset,
                "Copy": self._copy,
            }
        )
        panel, report = self._panel, self.report
        usual = [self._keeper.button, styled(copy, "copy-button"), panel.working, panel.opener]
        toolbar = controls.toolbar([[self._undo, self._redo, reset], usual, *tools])
        parts = [report.heading, *inputs, report.notice, self._keeper.notice, report.results]
        self._main = styled(widgets.VBox([*parts, self.live.plot]), "main")
        row = styled(widgets.HBox([self._main, panel.build(groups or {})]), "row")
        frame = styled(widgets.VBox([toolbar, row]), "frame")
        self._load(self.first)
        whole = styled(Channel(self.on_action).around(self.around(frame)), "editor")
        self.live.start([whole], self.result)

    def buttons(self, actions: Mapping[str, Callable[[], None]]) -> list[Any]:
        return controls.buttons({name: partial(self.attempt, x) for name, x in actions.items()})

    # What the user does

    def attempt(self, action: Callable[[], None]) -> None:
        """Carry out an action, or else say why not."""
        try:
            self.report.say("")
            action()
        except Exception as error:  # An error in a callback would vanish.
            self.report.say(error_message(error))

    def on_action(self, action: Action) -> None:
        if action["kind"] == "leave":
            self._history.end_run()
            return
        move = self._history.undo if action["kind"] == "undo" else self._history.redo
        self.attempt(partial(self._travel, move))

    def on_options(self, changes: Mapping[str, Any]) -> None:
        self.take(self.state.choosing(changes), run=tuple(changes))

    def _on_plot(self, kind: str) -> None:
        self.take(replace(self.state, plot=kind), run="plot")

    def _travel(self, move: Callable[[State[Held]], State[Held]]) -> None:
        self._load(move(self.state))

    def _reset(self) -> None:
        self.axes = None
        plot = self.state.plot  # The picture stays, to show the way back.
        self.go_to(self.first if plot == self.first.plot else replace(self.first, plot=plot))

    def _copy(self) -> None:
        self.report.offer_copy(self._current().report(working=False))

    # From a state to what is shown

    def take(self, state: State[Held], run: Hashable) -> None:
        """Take a state that the controls show already. Changes in one `run` are undone as one."""
        if not self.is_filling:
            self._history.record(self.state, run)
            self.state = state
            self.report.say("")
            self._update()

    def go_to(self, state: State[Held]) -> None:
        """Take a state that the controls must be made to show."""
        before = self.state
        self._load(state)
        self._history.record(before)
        self._offer_history()

    def _load(self, state: State[Held]) -> None:
        self.is_filling = True  # Widgets set from code must not each make a state.
        try:
            self.fill_inputs(state)
            self._panel.fill(state)
        finally:
            self.is_filling = False
        self.state = state
        self._update()

    def _offer_history(self) -> None:
        self._undo.disabled = not self._history.past
        self._redo.disabled = not self._history.undone

    def _update(self) -> None:
        """Analyse the state. Quick results show now; slow ones, the plot and the copy follow."""
        self.live.cancel()
        try:
            self.result = self.analyse(_with_plot_kind(self._with_declared(self.state), self.first))
            self._is_valid = True
            whole = presentation_of(self.result)
            shown = whole if self.live.root is None else whole.at_once()
            self._show(shown)
        except Exception as error:  # An error in a callback would vanish, and leave old numbers.
            self._is_valid = False
            self.report.show_problem(error_message(error))
            self.follow_report(None, Report())
            self.live.halt()
            return
        finally:
            self._offer_history()
            self._keeper.follow(is_changed=self.state is not self.first)
        if self._on_result:
            self._on_result(self.result)
        self.live.follow(
            None if shown is whole else Deferred(whole.prepare, partial(self._show, whole))
        )

    def _with_declared(self, state: State[Held]) -> State[Held]:
        """A design that a dataset declares holds until another is chosen, as it does in a cell."""
        design = self.cell.declared_design
        if analysis_of(self.opened).knows_design(design) and not state.chosen.get("design"):
            return state.choosing({"design": design})
        return state

    def _show(self, shown: Presentation) -> None:
        report = self.report_of(shown)
        self.report.show(report, self._cell_text() if self._panel.cell_text.value else "")
        self.follow_report(shown, report)
        view = analysis_of(shown).view
        is_moved = bool(view.dials) or analysis_of(shown).takes is None  # By sliders.
        is_wanted = self.state.plot not in (None, NO_PLOT) or shown.is_plot_wanted
        controls.mark(self._main, "plot-first", is_moved or is_wanted)

    def _current(self) -> Presentation:
        if not self._is_valid:
            raise TableError("There are no results. Mend the input, or press Undo.")
        return presentation_of(self.result)

    def _cell_text(self) -> str:
        shown, plot = self._current().at_once(), self.state.plot
        cell = self.write_cell(shown)
        if plot != self.first.plot or shown.options.plot:
            cell = cell.with_flags(plot=None if plot == NO_PLOT else plot)
        if cell.typed or cell.has_data or analysis_of(self.opened).takes is None:
            return cell.text
        return f"{cell.text}\n# Add the data, and the flags that name their columns."

    def _saved_report(self) -> Report:
        report = presentation_of(self.result).at_once().report(working=True)
        if (self.state.held, self.state.chosen) == (self.first.held, self.first.chosen):
            return report
        return replace(report, context=[*report.context, _EDITED])

    def _picture_maker(self) -> Callable[[], Picture] | None:
        """A function that makes the chosen picture of the current result, or None for no plot."""
        shown, kind = presentation_of(self.result), self._panel.plot_kind(self.state)

        def paint() -> Picture:
            picture = shown.picture(kind, self._panel.draw)
            if isinstance(picture, Forest):
                if self.axes:
                    picture = picture.on_axes_of(self.axes)
                self.axes = picture
            return picture

        return None if kind == NO_PLOT else paint
