"""What a dataset's identifier and design, or the outcome's label, say against an analysis."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from .._errors import TableError, TooLargeError, counted, quoted
from ..data import vocabulary as words
from ..data.frames import FollowUp
from ..data.notes import Note
from ..reading.request import Layout, Request
from .amounts import Amounts
from .plan import Plan
from .scope import Scope
from .selection import RowFilter

_CASE_CONTROL = "case-control"
_CASE_OR_CONTROL = words.Meaning(r"\bcases?\b.*\bcontrols?\b|\bcontrols?\b.*\bcases?\b|casecontrol")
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
    if not has_risks or request.design or is_case_control or request.is_square:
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


def looks_for_repeats(plan: Plan) -> bool:
    """Counts, pairs and split time give someone several rows by design."""
    return not (plan.tallied or plan.pair or plan.splits)


def on_identifier(scope: Scope, plan: Plan, request: Request) -> Iterator[Note]:
    name = scope.rows.id
    if name is None:
        return
    if name in (term.name for term in (*plan.exposures, *plan.outcomes, *plan.covariates)):
        said = "It is no variable. If it names matched sets, give it to --matched or --pair."
        yield Note(f"{quoted(name)} was declared as the identifier. {said}", alert=True)
    is_allowed_for = name in (term.name for term in (*plan.strata, plan.matched) if term)
    if is_allowed_for or not looks_for_repeats(plan):
        return
    if plan.timed and request.takes is not FollowUp:
        effect = "That is right only if their rows are different spans of their time."
        yield from (replace(note, alert=False) for note in on_repeats(scope, effect))
    else:
        yield from on_repeats(
            scope, "Each counted as a different person, so intervals may be wrong."
        )


def on_repeats(scope: Scope, effect: str) -> Iterator[Note]:
    """An alert if the identifier repeats among the rows that pass the filters."""
    assert scope.rows.id is not None
    value, kept = scope.column(scope.rows.id), RowFilter(scope, scope.filters(), Amounts()).kept([])
    with suppress(TooLargeError):
        codes, rows = scope.query.tally([value.codes], [], kept)
        is_known = ~np.isnan(codes)
        people, size = len(np.unique(codes[is_known])), int(rows[is_known].sum())
        if people < size:
            yield Note(
                f"{counted(size, 'row')} have only {counted(people, 'different value')} of "
                f"{quoted(scope.rows.id)}, so some people have several rows. {effect} To keep one "
                "row for each, use --where; to compare within people, make them the strata.",
                alert=True,
            )
