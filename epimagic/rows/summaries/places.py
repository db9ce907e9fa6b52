"""Counts by date, divided by the text columns that a curve adds up over, such as places."""

from collections.abc import Callable
from typing import NamedTuple

import narwhals as nw
import numpy as np

from ..._errors import TableError, listed, quoted
from ...data.declarations import as_typed
from ...data.notes import Note
from ...reading import limits
from .. import totals
from ..amounts import counts_by_date
from ..columns.column import Column, Kind
from ..loading.source import Loaded
from ..plan import Plan
from ..scope import Scope, glimpse_of, sources_of
from ..selection import RowFilter
from . import count_columns, running_totals

_MOST_SERIES = 100  # The largest of them speak for the rest.


class Label(NamedTuple):
    """A column that divides the counts."""

    column: Column
    codes: np.ndarray  # Infinite where it is blank.
    is_drawn: bool  # The by option names it.

    def condition(self, code: float, operator: str = "=") -> str:
        """As the where option takes it."""
        level = self.column.level(code)
        text = f"‘{level}’" if "'" in level else f"'{level}'"
        return f"{as_typed(self.column.name)} {operator} {text}"


class Divided(NamedTuple):
    """The counts that the filters keep. Each array has an entry for each time and place."""

    times: np.ndarray
    counts: np.ndarray
    labels: list[Label]


def divided(scope: Scope, plan: Plan, time_of: Callable[[Scope], nw.Expr]) -> Divided | None:
    """None if no column divides the counts, or if they cannot be told apart."""
    assert plan.onset is not None
    drawn = [term.name for term in plan.strata if term.name]
    names = list(dict.fromkeys([*drawn, *_text_columns(scope, plan)]))
    if not names:
        return None
    # The curve itself loaded only the columns that it names.
    wanted = [*scope.names, *names]
    try:
        loaded = _load(scope, plan, wanted)
        whole = Scope(scope.rows, loaded, wanted, plan.uses(), is_thorough=True)
        amounts = counts_by_date(whole, plan, allows_blanks=True)
        kept = RowFilter(whole, whole.filters(), amounts).kept([])
        is_reported = ~amounts.sums[0].is_null()
        kept = is_reported if kept is None else kept & is_reported
        columns = [whole.column(name) for name in names]
        onset = time_of(whole)
        times, *codes, counts = whole.query.tally(
            [onset, *(x.codes for x in columns)], amounts.sums[:1], kept
        )
    except TableError:  # A fault in a column that the user did not name must not stop the curve.
        return None
    is_known = np.isfinite(times) & np.isfinite(counts)
    labels: list[Label] = []
    for value, own in zip(columns, codes, strict=True):
        known = np.nan_to_num(own[is_known], nan=np.inf)
        label = Label(value.column, known, value.column.name in drawn)
        if len(np.unique(known)) > 1 and not any(_are_alike(label, x) for x in labels):
            labels.append(label)
    return Divided(times[is_known], counts[is_known], labels) if labels else None


def _load(scope: Scope, plan: Plan, wanted: list[str]) -> Loaded:
    """Less the rows labelled as totals, which the curve has skipped too."""
    rows = scope.rows
    summed = sources_of(rows, [name for term in plan.counts for name in term.columns])[0]
    # A column that only a filter names is not added up.
    summed = [name for name in summed if name not in rows.filtered] or summed
    named = {text for steps in rows.stages if steps.where for text in steps.where.constants}
    return totals.load_without_totals(rows.source, sources_of(rows, wanted)[0], summed, named)[0]


def _text_columns(scope: Scope, plan: Plan) -> list[str]:
    assert plan.onset is not None
    used = {name for term in (*plan.counts, plan.onset) for name in term.columns}
    if not set(scope.rows.names) - used:
        return []
    glimpse = glimpse_of(scope.rows)
    columns = [glimpse.column(name).column for name in glimpse.names if name not in used]
    return [
        column.name
        for column in columns
        if column.kind is Kind.CATEGORY and not (column.has_dates or column.figures)
    ]


def numbered(labels: list[Label]) -> np.ndarray:
    """A number from 0 for each combination of their levels."""
    numbers = np.zeros(len(labels[0].codes), dtype=np.int64)
    for label in labels:
        levels, own = np.unique(label.codes, return_inverse=True)
        numbers = np.unique(numbers * len(levels) + own, return_inverse=True)[1]
    return numbers


def _are_alike(one: Label, other: Label) -> bool:
    """Whether they divide the rows in the same way, as the name and the code of a place do."""
    return len({numbered(x).max() for x in ([one], [other], [one, other])}) == 1


def _holds_cases(table: Divided, row: int) -> bool:
    """Whether a level of this row names cases, where others may name tests or deaths."""
    known = [label for label in table.labels if np.isfinite(label.codes[row])]
    return any(count_columns.names_cases(x.column.level(x.codes[row])) for x in known)


def keep_reporting(table: Divided) -> bool:
    """Whether no place drops out, so that their running totals can be added up."""
    reports = np.unique(table.times, return_counts=True)[1]
    return bool((np.diff(reports) >= 0).all())


def on_running_totals(table: Divided, name: str, on_sums: list[Note]) -> list[Note]:
    """An alert if each place has a running total. `on_sums` is any on the totals added up.

    Where places come and go, their sum rises and falls as new cases do.
    """
    if all(label.is_drawn for label in table.labels):
        return on_sums
    places = numbered(table.labels)
    sizes = np.bincount(places, table.counts)
    largest = np.argsort(-sizes)[:_MOST_SERIES]
    running = []
    for place in largest:
        is_own = places == place
        _, counts = running_totals.summed_by_time(table.times[is_own], table.counts[is_own])
        if running_totals.looks_running(name, counts):
            running.append(place)
    if not running or sizes[running].sum() < sizes[largest].sum() / 2:
        return on_sums
    if on_sums and keep_reporting(table):
        return on_sums
    rows = [int(np.argmax(places == place)) for place in running]
    first, row = table.labels[0], next((x for x in rows if _holds_cases(table, x)), rows[0])
    if not table.labels[1:] and len(sizes) < limits.MOST_CURVES:
        mend = f"add --cumulative --by {quoted(first.column.name)}"
    else:
        named = [x.condition(x.codes[row]) for x in table.labels if np.isfinite(x.codes[row])]
        mend = f'draw one at a time, as in --cumulative --where "{" and ".join(named)}"'
    said = (
        f"The counts in {quoted(name)} look like a running total for each "
        f"{listed(x.column.name for x in table.labels)}, and not like new cases. If they "
        f"are totals, {mend}."
    )
    return [Note(said, alert=True)]
