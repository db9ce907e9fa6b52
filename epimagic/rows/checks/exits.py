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


def on_blank_exits(scope: Scope, plan: Plan, request: Request) -> Iterator[Note]:
    """An alert if the rows that have an exit all end alike, and those that lack one do not."""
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
    # There may be several kinds of event, but then all the blanks are of one other kind.
    with_exit, without = set(outcomes[~is_blank]), set(outcomes[is_blank])
    lost = without - with_exit
    if not lost or (len(with_exit) > 1 and (len(without) > 1 or rows @ is_blank < 5)):
        return
    last = exits[~is_blank].max()
    example = f"'{date_text(last)}'" if ending.column.has_dates else f"{last:.15g}"
    yield Note(
        f"{quoted(term.text)} is blank in every row where {quoted(outcome.column.name)} is "
        f"{quoted(outcome.column.level(min(lost)))}, so all those people were left out. If they "
        "were still followed at the end of the study, they are censored, and the result is wrong "
        f"without them. Give that end, as in --{'exit' if plan.exit else 'time'} "
        f'"fill({term.text}, {example})".',
        alert=True,
    )
