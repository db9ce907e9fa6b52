"""Rows become the times at which cases began."""

from dataclasses import replace

import numpy as np

from ..._errors import TableError, quoted
from ...data import vocabulary as words
from ...data.notes import Note, assumed
from ...data.summaries import NO_GROUP, Onsets
from ...reading import limits
from ...reading.request import Request, Role
from .. import hints
from ..amounts import counts_of
from ..expressions import dating, values
from ..expressions.values import MisuseError, Value
from ..plan import Plan, check_cuts
from ..scope import Scope, glimpse_of
from ..selection import RowFilter
from ..steps import Rows
from ..tables import grouping, variables, wording

_ONSET = words.Meaning("onset|start|sympt|ill")
_BIRTH = words.Meaning(r"birth|born|\bdob\b")
_PLURAL = words.Meaning(r"\bcases\b")
_CASES = words.Meaning(r"(?:new |daily |number of |no\.? of |n )?(?:cases|deaths|counts?)")


def with_likely_columns(rows: Rows, request: Request) -> tuple[Request, list[Note]]:
    """With the onset named if only one column can be it; and any count that stands alone."""
    if Role.ONSET in request.columns:
        return request, []
    scope = glimpse_of(rows)
    columns = [scope.column(name).column for name in scope.names]
    dated = [x.name for x in columns if x.has_dates or x.refusal]
    dated = [name for name in dated if not words.mentions(_BIRTH, name)]
    if dated[1:]:
        dated = [name for name in dated if words.mentions(_ONSET, name)]
    if len(dated) != 1:
        return request, []
    named, said = {Role.ONSET: dated[0]}, f"{quoted(dated[0])} is the onset"
    others = [x for x in columns if x.name != dated[0]]
    if Role.COUNT not in request.columns and len(others) == 1 and counts_cases(others[0].name):
        named[Role.COUNT] = others[0].name
        said += f", and {quoted(others[0].name)} counts the cases"
    return request.naming(named), [assumed(said)]


def counts_cases(name: str) -> bool:
    """Whether a column's name says that it holds numbers of cases."""
    return words.means(_CASES | words.FREQUENCY | words.COUNT, name)


def onsets_of(scope: Scope, plan: Plan, request: Request) -> Onsets:
    assert plan.onset is not None
    by = grouping.only_one(plan.strata, "by")
    if by and plan.counts[1:]:
        raise TableError("Several columns of counts are the groups. Leave out by, or add them up.")
    check_cuts(plan, plan.terms)
    given, amounts = scope.value(plan.onset), counts_of(scope, plan)
    onset = _as_time(given, scope)
    row_filter = RowFilter(scope, scope.filters(), amounts)
    selection = row_filter.select([])
    selection.check_any()
    group = scope.value(by) if by else None
    keys = [onset.expr, *([variables.key_of(group, scope.notes)] if group else [])]
    each = [scope.query.tally(keys, [x], row_filter.kept([])) for x in amounts.sums]
    each = each or [scope.query.tally(keys, [], row_filter.kept([]))]
    times, *codes, cases = map(np.concatenate, zip(*each, strict=True))
    columns = np.repeat(np.arange(len(each)), [len(own[0]) for own in each])
    is_dated = np.isfinite(times) & (cases > 0)
    if not is_dated.any():
        raise TableError(f"No case has a value in {quoted(given.column.name)}. Check any filter.")
    label = wording.readable(given.column.name, given.column.declared.label)
    undated, are_dates = int(cases[~is_dated].sum()), onset.column.has_dates
    onsets = Onsets(times[is_dated], columns[is_dated], cases[is_dated], undated, are_dates, label)
    notes = [*selection.account()]
    if group:
        onsets = _in_groups(onsets, group, codes[0][is_dated], request, notes)
    elif plan.counts[1:]:
        levels = tuple(wording.readable(term.text) for term in plan.counts)
        onsets = replace(onsets, group_levels=levels, group_label="group")
    if not plan.counts:
        notes += _on_rows_as_cases(scope, plan, onsets)
    return onsets.noted(*notes)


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
    known = hints.compared_with(column.name, scope)
    inspected = hints.Inspected(column, hints.numbers_among(column, value.first_seen), known, True)
    scope.notes += hints.on_codes_in([inspected], scope)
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
    places = grouping.positions(codes, variable, where)
    levels = [dict(where.axis.wording).get(level, level) for level in where.axis.levels]
    if (places == grouping.NOWHERE).any():
        places = np.where(places == grouping.NOWHERE, len(levels), places)
        levels.append(NO_GROUP)
    label = where.axis.label or group.column.name
    return replace(onsets, groups=places, group_levels=tuple(levels), group_label=label)


def _on_rows_as_cases(scope: Scope, plan: Plan, onsets: Onsets) -> list[Note]:
    """An alert where a column's name, or one row for each day, suggests that rows hold counts."""
    others = [name for name in scope.source.names if name not in plan.columns]
    named = [x for x in others if counts_cases(x) or words.mentions(_PLURAL, x)]
    times, places = np.unique(onsets.times, return_inverse=True)
    cells, gaps = len(np.unique(places * limits.MOST_CURVES + onsets.groups)), np.diff(times)
    is_series = (
        cells == onsets.cases.sum() > 2 and len(gaps) and np.mean(gaps <= 1.12 * gaps.min()) > 0.6
    )
    if not (named or (is_series and others)):
        return []
    said = (
        f"Each row was counted as one case. If a row is a date with its counts, name their columns "
        f"with --count, as in --count {quoted(','.join(named or others[:1]))}."
    )
    return [Note(said, alert=True)]
