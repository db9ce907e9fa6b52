"""An exit that was recorded only for those who had the event."""

from collections.abc import Iterator

import numpy as np

from ..._errors import quoted
from ...data.notes import Note
from ...reading.request import Request
from ..columns.column import date_text
from ..expressions import values
from ..plan import Plan
from ..query import joined
from ..scope import Scope
from .inspected import searched_groups

_FEWEST = 5


def on_blank_exits(scope: Scope, plan: Plan, request: Request) -> Iterator[Note]:
    """An alert if an exit is blank for most of those with one outcome, and not for others."""
    term = plan.exit or plan.time
    if term is None or not plan.outcomes:
        return
    # A condition on a scale of the split is one on spans of time, and not on people.
    is_on_spans = plan.steps.where and plan.splits.keys() & set(plan.steps.where.columns)
    tests = [own.test.expr for own in scope.filters(slice(-1 if is_on_spans else None))]
    ending, outcome = scope.value(term), scope.value(plan.outcomes[0])
    columns = [values.lenient_figures(ending), outcome.codes]
    exits, outcomes, rows = searched_groups(
        scope, columns, joined("and", [*tests, ~outcome.codes.is_null()])
    )
    is_blank = np.isnan(exits)
    if is_blank.all() or not is_blank.any():
        return
    with_exit, without = set(outcomes[~is_blank]), set(outcomes[is_blank])
    lost = min(without - with_exit or without)
    blank, every = (int(rows @ (x & (outcomes == lost))) for x in (is_blank, True))
    # There may be several kinds of event, and those lost to follow-up may have a date. But then
    # the blanks are all of one kind, and most of that kind.
    is_plain = len(with_exit) == 1 and lost not in with_exit
    if not (is_plain or (len(without) == 1 and blank >= _FEWEST and blank > every / 2)):
        return
    where = "every row" if blank == every else f"{blank:,} of {every:,} rows"
    last = exits[~is_blank].max()
    example = f"'{date_text(last)}'" if ending.column.has_dates else f"{last:.15g}"
    yield Note(
        f"{quoted(term.text)} is blank in {where} where {quoted(outcome.column.name)} is "
        f"{quoted(outcome.column.level(lost))}, so all those people were left out. If they "
        "were still followed at the end of the study, they are censored, and the result is wrong "
        f"without them. Give that end, as in --{'exit' if plan.exit else 'time'} "
        f'"fill({term.text}, {example})".',
        alert=True,
    )
