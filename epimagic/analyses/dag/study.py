"""A diagram with the user's roles, and a simulation of it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

from ..._errors import TableError, listed, quoted
from ...data.diagrams import Diagram
from ...stats import simulating
from ...stats.basics import Interval
from ..common.declaring import Option
from ..common.measures import Finding
from ..common.options import Label, Labels, Options
from ..common.parsers import text
from ..common.row_options import texts
from ..common.study import Study, record
from .question import CausalQuestion, named

SIMULATED_ROWS, _SEED = 5000, 1


def _any_names(value: Any) -> str:
    """An empty list names nothing. As adjust_for, it outranks the marks in DAGitty's text."""
    return "" if isinstance(value, list | tuple | str) and not value else texts(value)


class DagOptions(Options):
    lacks = (
        *("level", "method", "digits", "where", "cut", "missing", "sheet", "dates"),
        *("x_label", "y_label", "x_limits", "y_limits", "bins"),
    )

    exposure: Option[Label, str | None] = Option(None, text, "the variable whose effect is wanted")
    outcome: Option[Labels, str | None] = Option(None, text, "the variable that it may affect")
    unmeasured: Option[Labels, str | None] = Option(
        None, _any_names, "variables that cannot be adjusted for"
    )
    adjust_for: Option[Labels, str | None] = Option(
        None, _any_names, "variables to try adjusting for"
    )


class Simulated(NamedTuple):
    """An estimate of the effect, from the simulated rows."""

    adjusted: tuple[str, ...]
    estimate: Interval


class DagStudy(Study[DagOptions, Diagram]):
    @cached_property
    def diagram(self) -> Diagram:
        """With the roles of the options. Only the unmeasured add to those that its text marks."""
        drawn, options = self.data, self.options
        hidden = self._named("unmeasured", options.unmeasured or None)
        return replace(
            drawn,
            exposure=self._one("exposure", options.exposure or drawn.exposure),
            outcome=self._one("outcome", options.outcome or drawn.outcome),
            unmeasured=tuple(dict.fromkeys((*drawn.unmeasured, *hidden))),
            adjusted=drawn.adjusted
            if options.adjust_for is None
            else self._named("adjust_for", options.adjust_for or None),
        )

    def _named(self, option: str, value: str | None) -> tuple[str, ...]:
        try:
            return named(self.data, value)
        except TableError as error:
            raise TableError(f"In the {option} option: {error}") from None

    def _one(self, option: str, value: str) -> str:
        found = self._named(option, value or None)
        if len(found) != 1:
            raise TableError(
                f"Name one {option}, with --{option}. The variables are {listed(self.data.names)}."
            )
        return found[0]

    @cached_property
    def question(self) -> CausalQuestion:
        return CausalQuestion(self.diagram)

    @property
    def adjusted(self) -> tuple[str, ...]:
        return self.diagram.adjusted

    def check(self) -> None:
        diagram = self.diagram
        if diagram.exposure == diagram.outcome:
            raise TableError(f"{quoted(diagram.outcome)} is both exposure and outcome. Name two.")
        for name in {diagram.exposure, diagram.outcome}.intersection(diagram.unmeasured):
            raise TableError(f"{quoted(name)} is to be studied, so it cannot be unmeasured.")
        self.check_adjustable(self.adjusted)

    def check_adjustable(self, names: Sequence[str]) -> None:
        for name in (name for name in names if name not in self.question.candidates):
            what = (
                "unmeasured" if name in self.diagram.unmeasured else "the exposure or the outcome"
            )
            raise TableError(
                f"{quoted(name)} is {what}, so it cannot be adjusted for. Leave it out."
            )

    @cached_property
    def true_effect(self) -> float:
        return simulating.true_effect(self.question.graph)

    @cached_property
    def simulated(self) -> list[Simulated]:
        """With no adjustment; and then with the user's, or else with a smallest sufficient set."""
        graph = self.question.graph
        values = simulating.draw(graph, SIMULATED_ROWS, _SEED, is_exact=True)
        tried = dict.fromkeys([(), self.adjusted or next(iter(self.question.sets), ())])
        return [Simulated(x, simulating.slope(values, graph, x, self.options.level)) for x in tried]

    def test(self, name: str | None = None) -> Any:
        raise TableError("A diagram has no tests. For those, give it to regress as its dag.")

    def find_lead(self) -> Sequence[Finding]:
        return []

    def records(self) -> list[dict[str, Any]]:
        """A row for each variable of each minimal set. The group is the set's number."""
        return [
            record(kind="adjustment", name=name, group=str(number))
            for number, names in enumerate(self.question.sets, 1)
            for name in names
        ]
