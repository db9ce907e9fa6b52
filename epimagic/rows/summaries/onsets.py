"""Rows become the times at which cases began."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import narwhals as nw
import numpy as np

from ..._errors import TableError, listed, quoted
from ...data.declarations import as_typed
from ...data.notes import Note
from ...data.summaries import NO_GROUP, Onsets
from ...reading import limits
from ...reading.request import Request
from .. import checks
from ..amounts import counts_by_date
from ..expressions import dating, values
from ..expressions.values import MisuseError, Value
from ..plan import Plan, check_cuts
from ..scope import Scope
from ..selection import RowFilter
from ..tables import grouping, variables, wording
from . import count_columns, days, likely_columns, months, places, running_totals, subtotals, weeks


def onsets_of(scope: Scope, plan: Plan, request: Request) -> Onsets:
    assert plan.onset is not None
    by, by_date = grouping.only_one(plan.strata, "by"), request.by_date
    if by and plan.counts[1:]:
        raise TableError("Several columns of counts are the groups. Leave out by, or add them up.")
    if by_date.cumulative and not plan.counts:
        raise TableError(
            "The cumulative option says that a column holds running totals. Name that column with "
            "--count, or leave the option out if each row is one case."
        )
    check_cuts(plan, plan.terms)
    given = scope.value(plan.onset)
    allows_blanks = by_date.cumulative or by_date.allows_blanks
    advise = partial(_advice_on_totals, scope, plan, by_date.week_starts)
    amounts = counts_by_date(scope, plan, allows_blanks, advise)
    onset, blank = _times_of(given, scope, by_date.week_starts)
    row_filter = RowFilter(scope, scope.filters(), amounts)
    selection = row_filter.select([])
    selection.check_any()
    group = scope.value(by) if by else None
    notes = [*selection.account()]
    tally = _Tally(row_filter, onset, group)
    onsets = tally.as_onsets(blank, plan, request, notes)
    if not plan.counts:
        notes += likely_columns.on_rows_as_cases(scope, plan)
        notes += _on_zeros(onsets, given)
    else:
        terms = [as_typed(x.name) if x.name and "," in x.name else x.text for x in plan.counts]
        on_overlap = count_columns.on_overlapping_columns(amounts.labels, terms)
        notes += on_overlap
        notes += count_columns.on_prevalence(amounts.labels)
        notes += likely_columns.on_mixed_measures(scope, plan)
        table = _by_place(scope, plan, by_date.week_starts)
        notes += subtotals.on_rows(table) if table else []
        if plan.counts[1:] and not on_overlap:
            notes += subtotals.on_columns(onsets, amounts.labels, terms)
        if by_date.cumulative:
            onsets = _from_totals(onsets, tally, blank, plan, request)
        else:
            onsets = _corrected(onsets, amounts.labels, table, plan)
    onsets = _only(onsets, onsets.cases > 0)
    if not len(onsets.times):
        raise _no_counts(amounts.labels)
    if not onsets.are_dates:
        on_years = likely_columns.on_mixed_years(scope, plan, given)
        notes += on_years or weeks.on_plain_numbers(np.unique(onsets.times), given.column.name)
    heading = by_date.last_days or given.column.name
    if onsets.are_dates and not onsets.are_weeks and weeks.names_last_days(heading):
        onsets = weeks.from_last_days(onsets, heading, by_date.week_starts)
    return onsets.noted(*notes)


class _Tally(NamedTuple):
    """The question put to the engine: the counts of the rows that are kept, by time and group."""

    row_filter: RowFilter
    onset: Value
    group: Value | None

    def as_onsets(
        self, blank: Onsets, plan: Plan, request: Request, notes: list[Note], of_rows: bool = False
    ) -> Onsets:
        """The counts as they stand; or with `of_rows`, how many rows hold one."""
        each = self._of_each_column(of_rows)
        times, *codes, cases = map(np.concatenate, zip(*each, strict=True))
        columns = np.repeat(np.arange(len(each)), [len(own[0]) for own in each])
        is_dated = np.isfinite(times)
        if not is_dated.any():
            raise _no_cases(self.onset)
        if not (is_dated & (cases > 0)).any():
            raise _no_counts(self.row_filter.amounts.labels)
        undated = max(0, int(cases[~is_dated].sum()))
        onsets = replace(blank, times=times, groups=columns, cases=cases, undated=undated)
        if self.group:
            # A group with no cases gets no place on the curve.
            groups = np.nan_to_num(codes[0], nan=np.inf)
            is_kept = is_dated & np.isin(groups, groups[is_dated & (cases != 0)])
            return _in_groups(_only(onsets, is_kept), self.group, codes[0][is_kept], request, notes)
        if plan.counts[1:]:
            levels = tuple(wording.readable(term.text) for term in plan.counts)
            onsets = replace(onsets, group_levels=levels, group_label="group")
        return _only(onsets, is_dated)

    def _of_each_column(self, of_rows: bool) -> list[list[np.ndarray]]:
        scope, kept = self.row_filter.scope, self.row_filter.kept([])
        keys = [self.onset.expr]
        if self.group:
            keys.append(variables.key_of(self.group, scope.notes))
        each = []
        for counts in self.row_filter.amounts.sums:
            where = ~counts.is_null() if kept is None else kept & ~counts.is_null()
            each.append(scope.query.tally(keys, [] if of_rows else [counts], where))
        return each or [scope.query.tally(keys, [], kept)]


def _on_zeros(onsets: Onsets, onset: Value) -> list[Note]:
    """An alert if most rows have an onset of 0, far more than any other: it may mean not ill."""
    times, rows = running_totals.summed_by_time(onsets.times, onsets.cases)
    if onsets.are_dates or len(times) < 4 or times[0] != 0 or not onset.column.is_declarable:
        return []
    if rows[0] <= rows[1:].sum() or rows[0] < 5 * rows[1:].max():
        return []
    name = onset.column.name
    said = (
        f"{rows[0]:,.0f} of {rows.sum():,.0f} rows have 0 in {quoted(name)}, and were counted as "
        f'cases. If 0 means not ill, add --where "{as_typed(name)} > 0".'
    )
    return [Note(said, alert=True)]


def _no_cases(onset: Value) -> TableError:
    return TableError(f"No case has a value in {quoted(onset.column.name)}. Check any filter.")


def _no_counts(names: list[str]) -> TableError:
    return TableError(
        f"The counts in {listed(names)} come to no cases on these dates. Name another column with "
        "--count, or check any filter."
    )


def _only(onsets: Onsets, is_kept: np.ndarray) -> Onsets:
    times, groups, cases = onsets.times[is_kept], onsets.groups[is_kept], onsets.cases[is_kept]
    return replace(onsets, times=times, groups=groups, cases=cases)


def _by_place(scope: Scope, plan: Plan, week_starts: str | None) -> places.Divided | None:
    def time_of(whole: Scope) -> nw.Expr:
        assert plan.onset is not None
        return _times_of(whole.value(plan.onset), whole, week_starts)[0].expr

    return places.divided(scope, plan, time_of)


def _advice_on_totals(scope: Scope, plan: Plan, week_starts: str | None) -> str:
    """For a column with blanks. Running totals cannot be added up once a place drops out."""
    table = _by_place(scope, plan, week_starts)
    if table is None or all(x.is_drawn for x in table.labels) or places.keep_reporting(table):
        return "If the column holds running totals, add --cumulative instead."
    alerts = places.on_running_totals(table, plan.counts[0].text, [])
    return "".join(note.text for note in alerts)


def _corrected(
    onsets: Onsets, names: list[str], table: places.Divided | None, plan: Plan
) -> Onsets:
    """Counts of new cases, less any that a negative count takes back."""
    every = running_totals.series_of(onsets, names)
    alerts = running_totals.on_running_totals(every)
    if table and not names[1:]:
        alerts = places.on_running_totals(table, names[0], alerts)
    calls = {node.text for term in plan.counts for node in term.tree.walk() if node.kind == "call"}
    if "fill" in calls:
        said = "With --cumulative, leave out fill(), since a total of 0 would be a fall."
        alerts = [Note(f"{note.text} {said}", alert=True) for note in alerts]
    onsets = onsets.noted(*(alerts or count_columns.on_occupied_beds(every)))
    return running_totals.corrected(onsets, every) if (onsets.cases < 0).any() else onsets


def _from_totals(
    onsets: Onsets, tally: _Tally, blank: Onsets, plan: Plan, request: Request
) -> Onsets:
    """New cases from running totals. A filter on the date does not make earlier cases new."""
    assert plan.onset is not None
    scope, amounts = tally.row_filter.scope, tally.row_filter.amounts

    def series(source: _Tally, of_rows: bool = False) -> list[running_totals.Series]:
        found = source.as_onsets(blank, plan, request, [], of_rows)
        return running_totals.series_of(found, amounts.labels)

    every = running_totals.series_of(onsets, amounts.labels)
    notes = running_totals.on_rows_of_each_date(series(tally, of_rows=True))
    if onsets.undated:
        notes.append(Note("A running total with no date was left out."))
    dating_columns = set(plan.onset.columns)
    named = [set(x.columns) for steps in scope.rows.stages for _, x in steps.conditions]
    filters = list(zip(tally.row_filter.filters, named, strict=True))
    others = [own for own, columns in filters if not columns & dating_columns]
    if len(others) < len(filters):
        every_date = tally._replace(row_filter=RowFilter(scope, others, amounts))
        started = running_totals.after_earlier(every, series(every_date))
        # The earlier totals must be of the same places, and the rows behind them can tell.
        is_mixed = any(x & dating_columns and x - dating_columns for x in named)
        if not is_mixed and _have_same_rows(every, series(every_date, of_rows=True)):
            every = started
        elif any(x.before for x in started):
            said = (
                "The first bar may also hold every case from before the dates chosen. Choose the "
                "dates in a --where of their own, and any place in another, or name the places "
                "with --by."
            )
            notes.append(Note(said, alert=True))
    return running_totals.from_totals(replace(onsets, undated=0), every).noted(*notes)


def _have_same_rows(every: list[running_totals.Series], rows: list[running_totals.Series]) -> bool:
    """Whether as many rows lie behind each first total as behind the one before it."""
    starts = {series.place: series.times[0] for series in every}
    pairs = [x.counts[x.times <= starts[x.place]][-2:] for x in rows if x.place in starts]
    return all(pair[0] == pair[-1] for pair in pairs)


def _times_of(given: Value, scope: Scope, week_starts: str | None) -> tuple[Value, Onsets]:
    """The time of each row, and onsets with no cases yet that say what kind of time it is."""
    if days.are_built(given):
        given = days.as_dates(given)
    column, none = given.column, np.empty(0)
    label = wording.readable(column.name, column.declared.label)
    blank = Onsets(none, none, none, 0, True, "week" if column.is_calculated else label)
    if week_starts is None and not column.has_dates:
        months.check_no_seasons(column.levels.values(), column.name)
    if weeks.are_weeks(given, is_declared=week_starts is not None):
        onset, weekday = weeks.as_first_days(given, week_starts, scope.notes)
        return onset, replace(blank, are_weeks=True, first_weekday=weekday, week_names="number")
    onset = months.as_first_days(given) if months.are_months(given) else _as_time(given, scope)
    blank = replace(blank, are_dates=onset.column.has_dates, label=label)
    if week_starts is None:
        return onset, blank
    if not blank.are_dates:
        years = likely_columns.columns_of_years(scope)
        year = as_typed(years[0]) if years else "2020"
        raise TableError(
            f"The week_starts option needs dates, or weeks with their years, as in 2020-W53. "
            f"{given.described()} Leave the option out, or write such as "
            f'--onset "{year} * 100 + {as_typed(column.name)}".'
        )
    return onset, replace(
        blank, first_weekday=weeks.first_weekday(week_starts), week_names="number"
    )


def _as_time(value: Value, scope: Scope) -> Value:
    """As dates, unless it holds plain numbers such as the hours since a meal."""
    column = value.column
    if not (column.has_dates or column.has_numbers or column.refusal):
        raise TableError(
            f"{value.described()} These are no whole dates. Each needs its day and its year, as in "
            "2024-05-28."
        )
    try:
        if column.has_dates or not column.has_numbers or dating.may_be_dates(value):
            return dating.as_dates(value, scope.notes)
        numbers = replace(value, expr=values.as_numbers(value, scope.notes), is_test=False)
    except MisuseError as error:
        raise TableError(str(error)) from None
    known = checks.compared_with(column.name, scope)
    inspected = checks.Inspected(
        column, checks.numbers_among(column, value.first_seen), known, True
    )
    scope.notes += checks.on_columns([inspected], scope)
    return numbers


def _in_groups(
    onsets: Onsets, group: Value, codes: np.ndarray, request: Request, notes: list[Note]
) -> Onsets:
    """Cases that lack a group make one of their own, so that the curve keeps its shape."""
    present = np.unique(codes[~np.isnan(codes)]).tolist()
    variable = variables.variable_of(group, present)
    found = {variable.by_code[code] for code in present}
    where = grouping.of_every_level(variable, found, limits.MOST_CURVES - 1, request)
    notes += where.notes
    groups = grouping.positions(codes, variable, where)
    levels = [dict(where.axis.wording).get(level, level) for level in where.axis.levels]
    if (groups == grouping.NOWHERE).any():
        groups = np.where(groups == grouping.NOWHERE, len(levels), groups)
        levels.append(NO_GROUP)
    label = where.axis.label or group.column.name
    return replace(onsets, groups=groups, group_levels=tuple(levels), group_label=label)
