"""What changes a causal diagram in its editor: ticks to adjust, and lists for its arrows."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

import ipywidgets as widgets

from .._errors import quoted
from ..analyses.common.presentation import Presentation
from ..analyses.dag.question import named
from ..data.base import Data
from ..data.diagrams import Arrow, Diagram
from ..reading.diagrams import read_diagram
from ..render.html import escape
from . import controls
from .diagram_text import flag_value, with_body, write_body
from .live import styled
from .magic_cell import MagicCell
from .report_inputs import Inputs


class Drawing(NamedTuple):
    arrows: tuple[Arrow, ...]
    adjusted: tuple[str, ...]


class DiagramInputs(Inputs[Drawing]):
    """The variables stay as they were read, and so do all their roles but that of adjustment."""

    def __init__(self, opened: Presentation, on_change: Callable[[Drawing, Any], None]) -> None:
        super().__init__(opened, on_change)
        assert isinstance(opened.data, Diagram)
        self._drawn = drawn = opened.data
        self._on_change, settings = on_change, opened.options.settings()
        self._given: dict[str, tuple[str, ...]] = {
            option: named(drawn, settings[option] or None)
            for option in ("exposure", "outcome", "unmeasured", "adjust_for")
            if option in settings
        }
        self.first = Drawing(drawn.arrows, self._given.get("adjust_for", drawn.adjusted))
        self._arrows = drawn.arrows
        (exposure,) = self._given.get("exposure") or [drawn.exposure]
        (outcome,) = self._given.get("outcome") or [drawn.outcome]
        barred = {exposure, outcome, *drawn.unmeasured, *self._given.get("unmeasured", ())}
        adjustable = [name for name in drawn.names if name not in barred]
        self._ticks = controls.Ticks("Adjust for", adjustable, lambda _: self._tell())
        self._from = widgets.Dropdown(description="From", options=drawn.names, value=exposure)
        self._to = widgets.Dropdown(description="To", options=drawn.names, value=outcome)
        buttons = controls.buttons({"Add arrow": self._add, "Remove arrow": self._remove})
        row = styled(widgets.HBox([self._from, self._to, *buttons]), "arrows")
        self._notice = styled(widgets.HTML(), "notice")
        self.widgets = [*([self._ticks.widget] if adjustable else []), row, self._notice]

    # What the user does

    def fill(self, held: Drawing) -> None:
        self._arrows = held.arrows
        self._ticks.set(held.adjusted)
        self._say("")

    def _add(self) -> None:
        cause, effect = arrow = self._from.value, self._to.value
        if arrow in self._arrows:
            self._say(f"There is already an arrow from {quoted(cause)} to {quoted(effect)}.")
        elif cause == effect:
            self._say("Nothing can cause itself. Choose two different variables.")
        elif cycle := _cycle_in((*self._arrows, arrow)):
            self._say(
                f"That arrow was not added, since it would close a cycle, {' → '.join(cycle)}. "
                "Remove one of the other arrows first."
            )
        else:
            self._arrows = (*self._arrows, arrow)
            self._tell()

    def _remove(self) -> None:
        cause, effect = arrow = self._from.value, self._to.value
        if arrow not in self._arrows:
            self._say(f"There is no arrow from {quoted(cause)} to {quoted(effect)}.")
        elif len(self._arrows) == 1:
            self._say("A diagram needs an arrow. Add another before you remove this one.")
        else:
            self._arrows = tuple(other for other in self._arrows if other != arrow)
            self._tell()

    def _tell(self) -> None:
        """Whatever is back as it began takes its first order, and so gives the first result."""
        first, ticked = self.first, self._ticks.ticked
        arrows = first.arrows if set(self._arrows) == set(first.arrows) else self._arrows
        adjusted = first.adjusted if set(ticked) == set(first.adjusted) else ticked
        self._say("")
        self._on_change(Drawing(arrows, adjusted), None)

    def _say(self, message: str) -> None:
        self._notice.value = f'<p role="status">{escape(message)}</p>' if message else ""

    # The result and the cell, which both come from one body and one set of flags

    def _flags(self, held: Drawing) -> dict[str, str | None]:
        """The value of each role's flag. It is None if only a mark in the text can give it."""
        roles = self._given | {"adjust_for": held.adjusted}
        if held.adjusted == self._drawn.adjusted and self._given.get("adjust_for") != held.adjusted:
            del roles["adjust_for"]  # The text says as much.
        return {option: flag_value(self._drawn, names) for option, names in roles.items()}

    def _diagram(self, held: Drawing) -> Diagram:
        """That which was read, itself, unless its text must change."""
        drawn, given, marks = self._drawn, self._given, dict[str, Any]()
        for option in (option for option, value in self._flags(held).items() if value is None):
            if option == "adjust_for":
                marks["adjusted"] = held.adjusted
            elif option == "unmeasured":
                marks[option] = (*drawn.unmeasured, *given[option])
            else:
                (marks[option],) = given[option]
        if marks or held.arrows != drawn.arrows:
            return replace(drawn, arrows=held.arrows, **marks)
        return drawn

    def data(self, held: Drawing) -> Data:
        diagram = self._diagram(held)
        return diagram if diagram is self._drawn else read_diagram(write_body(diagram))

    def options(self, held: Drawing) -> Mapping[str, Any]:
        return {"adjust_for": None} | self._flags(held)

    def write(self, held: Drawing, cell: MagicCell, shown: Presentation) -> MagicCell:
        cell, diagram = cell.with_options(self.options(held)), self._diagram(held)
        if diagram is self._drawn and cell.has_data:
            return cell
        return with_body(cell, write_body(diagram))


def _cycle_in(arrows: tuple[Arrow, ...]) -> list[str]:
    """The variables round a cycle, or none."""
    sorter = TopologicalSorter[str]()
    for cause, effect in arrows:
        sorter.add(effect, cause)
    try:
        sorter.prepare()
    except CycleError as error:
        return list(error.args[1])
    return []
