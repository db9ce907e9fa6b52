"""Rows that are spans of one person's time, and exposures that begin during follow-up."""

from collections.abc import Iterator
from typing import Any, Literal

import numpy as np

from ..._errors import quoted
from ...data.notes import Note
from ...reading.request import Request
from ..expressions import values
from ..expressions.syntax import Expression
from ..plan import Plan
from ..scope import Scope, glimpse_of
from .inspected import first_rows, operations_on

type Spans = Literal["successive", "recurrent", ""]
_FEWEST = 5


def kind_of_spans(scope: Scope, plan: Plan, identifier: str) -> Spans:
    """Whether, in the first rows, each person's follow one another and never overlap.

    They are recurrent if rows before a person's last end in different ways.
    """
    if not (plan.entry and plan.exit and plan.outcomes) or plan.splits:
        return ""
    glimpse = glimpse_of(scope.rows)
    if not {identifier, *plan.columns} <= set(glimpse.names):
        return ""
    people, outcomes = (glimpse.column(identifier).codes, glimpse.value(plan.outcomes[0]).codes)
    columns = [people, _figures(glimpse, plan.entry), _figures(glimpse, plan.exit), outcomes]
    found = np.array(first_rows(glimpse, columns, None))
    found = found[:, np.isfinite(found).all(axis=0)]
    people, entries, exits, outcomes = found[:, np.lexsort(found[2::-1])]
    goes_on = np.flatnonzero(people[:-1] == people[1:])
    if not len(goes_on) or (entries[goes_on + 1] < exits[goes_on]).any():
        return ""
    last = np.setdiff1d(np.arange(len(people)), goes_on)
    # If earlier rows all end alike, that is censoring; unless no last row ends otherwise.
    is_once = len(set(outcomes[goes_on])) == 1 and len(set(outcomes[last])) > 1
    return "successive" if is_once else "recurrent"


def on_immortal_time(scope: Scope, plan: Plan, request: Request) -> Iterator[Note]:
    """An alert on an exposure that is known only once some of the follow-up has passed."""
    ending = plan.exit or plan.time
    if ending is None:
        return
    for exposure in plan.exposures:
        if plan.splits.keys() & set(exposure.columns) or exposure.name is not None:
            continue
        uses_the_end = ending.name in exposure.columns
        if uses_the_end or any(_falls_within(x, exposure, scope, plan) for x in exposure.columns):
            yield Note(
                f"The exposure {quoted(exposure.text)} seems to be settled during follow-up, yet "
                "it was counted from the start. People had to survive to become exposed, which is "
                "called immortal time bias. Give each a row for the time before, and one for the "
                "time after; pandas can make them.",
                alert=True,
            )


def _falls_within(name: str, exposure: Expression, scope: Scope, plan: Plan) -> bool:
    """Whether a column holds moments that come after nearly everyone's entry, and by their exit."""
    if not (plan.entry and plan.exit) or name in plan.entry.columns:
        return False
    value = scope.column(name)
    if not (value.column.has_dates or value.column.has_numbers) or value.is_yes_no:
        return False
    # A measurement also lies between 0 and an exit in days, but its blanks make no group.
    tests_blanks = operations_on(name, scope, [exposure]) & {"is missing", "is not missing", "fill"}
    if not (value.column.has_dates or tests_blanks):
        return False
    columns = [
        _figures(scope, plan.entry),
        values.lenient_figures(value),
        _figures(scope, plan.exit),
    ]
    entries, moments, exits = first_rows(scope, columns, None)
    is_known = np.isfinite(entries + moments + exits)
    # Those who never reach it have a blank, which tells it from a measurement.
    has_blanks = np.isnan(moments).any() and is_known.sum() >= _FEWEST
    return bool(has_blanks and ((entries < moments) & (moments <= exits))[is_known].mean() > 0.9)


def _figures(scope: Scope, term: Expression) -> Any:
    return values.lenient_figures(scope.value(term))
