"""What a dataset's design, or the outcome's label, say against an analysis."""

from collections.abc import Iterator

from .._errors import TableError, quoted
from ..data import vocabulary as words
from ..data.notes import Note, assumed
from ..reading.request import Layout, Request
from .plan import Plan
from .scope import Scope

_CASE_CONTROL = "case-control"
_CASE_OR_CONTROL = words.Meaning(r"\bcases?\b.*\bcontrols?\b|\bcontrols?\b.*\bcases?\b|casecontrol")
_CASE = words.Meaning("(?:is )?case(?: ?status)?|caco")
_WITH_DESIGNS = (Layout.GROUPS, Layout.STRATA, Layout.LINES, Layout.GRID)


def check_design(design: str | None, plan: Plan, request: Request) -> None:
    if plan.timed and (request.design or design) == _CASE_CONTROL:
        raise TableError(
            "Case-control data have no person-time, so they give no rates and no survival. Use the "
            "odds ratio, or declare the design as another."
        )


def on_design(scope: Scope, plan: Plan, request: Request, is_case_control: bool) -> Iterator[Note]:
    """`is_case_control` says that the outcome's levels have shown that design already."""
    if scope.rows.design == _CASE_CONTROL and request.layout in (Layout.SHARE, Layout.TEST):
        yield Note(
            "The design is case-control, so the numbers of cases and controls were chosen. A share "
            "of all these people, such as a prevalence or a predictive value, is no population's."
        )
    has_risks = request.layout in _WITH_DESIGNS and not (plan.timed or plan.matched)
    if (
        not has_risks
        or request.model == "linear"
        or request.design
        or is_case_control
        or request.is_square
    ):
        return
    for term in plan.outcomes:
        column = scope.column(term.name).column if term.name else None
        for text in (column.declared.label, column.name) if column else ():
            if words.mentions(_CASE_OR_CONTROL, text):
                yield Note(
                    f"The outcome is called {quoted(text)}, but a cohort was assumed. If the "
                    "numbers of cases and controls were chosen, there are no risks: add --design "
                    "case-control, here or to %%dataset.",
                    alert=True,
                )
                return
        if column and words.means(_CASE, column.name):
            yield assumed(
                f"a cohort, though the outcome is called {quoted(column.name)}",
                "If the numbers of cases and controls were chosen, add --design case-control.",
            )
            return
