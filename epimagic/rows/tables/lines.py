"""Several exposures against one outcome, or several outcomes for two groups, from one pass."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import Any

from ..._errors import TableError, listed, quoted
from ...data import vocabulary as words
from ...data.counts import Axis, Counts
from ...data.notes import Note
from ...reading import limits
from ...reading.listed import Listed
from ...reading.request import Layout, Request
from .. import checks, hints
from ..amounts import counts_of
from ..columns.column import Column
from ..columns.numbers import read_number
from ..expressions.syntax import Expression
from ..plan import Plan, check_cuts
from ..scope import Scope
from ..selection import RowFilter, Selection, count_rows
from . import tallies, variables
from .variables import CodedVariable

_MOST_NAMED = 30
_MOST_CODES = 20
Lines = dict[str, Selection]


def with_candidates(glimpse: Scope, plan: Plan) -> tuple[Plan, list[Note]]:
    """The columns that are cut, or whose first rows hold only yes and no; and notes on the rest."""
    found, others = [], []
    for name in glimpse.names:
        value = glimpse.value(Expression.of_column(name))
        if name in (*plan.columns, glimpse.rows.id) or (
            len(value.seen) > _MOST_CODES and not value.column.edges
        ):
            continue
        if (
            len(value.column.edges) == 1
            or name in plan.steps.cuts
            or _has_answers(value.column, value.seen)
        ):
            found.append(name)
        else:
            others.append((value.column, value.seen))
    return replace(plan, candidates=tuple(found)), list(_on_others(others, plan))


def are_outcomes(plan: Plan) -> bool:
    """Whether each line is an outcome, and not an exposure."""
    return len(plan.outcomes) > 1 or not (plan.outcomes or len(plan.tallied) > 1)


def named_lines(plan: Plan) -> tuple[Expression, ...]:
    if len(plan.counts) == 4:
        return plan.terms
    named, shared = plan.exposures, plan.outcomes
    if are_outcomes(plan):
        named, shared = shared, named
    if len(shared) != (0 if len(plan.tallied) > 1 else 1):
        raise TableError(
            "Name one outcome to compare several exposures, or one exposure to compare several "
            "outcomes. Columns of counts side by side stand for the outcome."
        )
    return named


def table_of(scope: Scope, plan: Plan, request: Request) -> Counts:
    if len(plan.counts) == 4:
        return _of_four_counts(scope, plan, request)
    named, of_outcomes = named_lines(plan), are_outcomes(plan)
    terms = named or tuple(map(Expression.of_column, plan.candidates))
    shared = plan.exposures if of_outcomes else plan.outcomes
    limits.check_lines(len(terms))
    check_cuts(plan, (*plan.strata, *terms, *shared))
    lines = _selections(scope, plan, terms, shared)
    if not named:
        lines = _yes_or_no(lines, plan, scope.notes)
    tables = _tables(lines, plan, request, shared)
    tables = _with_the_same_strata(tables) if plan.strata else tables
    *strata, groups, outcomes = next(iter(tables.values())).axes
    sides = (groups, Axis(("", ""))) if of_outcomes else (Axis(("", "")), outcomes)
    names = {
        name: _spoken(name, table.axes[-1 if of_outcomes else -2]) for name, table in tables.items()
    }
    axis = Axis(
        tuple(tables),
        "Outcome" if of_outcomes else "Exposure",
        is_outcome=of_outcomes,
        wording=tuple(names.items()),
    )
    return Counts(tuple(table.counts for table in tables.values()), (axis, *strata, *sides)).noted(
        *_account(lines, scope),
        *_on_meanings(tables, of_outcomes),
        *checks.on_columns_used(list(lines.values()), plan, request),
        *hints.on_unnamed_counts([] if plan.tallied else scope.source.names, [], -1),
        *(note for table in tables.values() for note in table.notes),
    )


def _spoken(name: str, axis: Axis) -> str:
    """A line's name. That of its column will do only where it counts those who say yes."""
    return (axis.label or name) if words.means(words.YES, axis.levels[0]) else axis.spoken[0]


def _with_the_same_strata(tables: dict[str, Counts]) -> dict[str, Counts]:
    """Each line's tables, with an empty one for any stratum that only other lines have."""
    fullest_first = sorted(
        (table.axes[0] for table in tables.values()), key=lambda x: -len(x.levels)
    )
    levels = tuple(dict.fromkeys(level for axis in fullest_first for level in axis.levels))
    limits.check_levels(len(levels) * len(tables), "strata over all lines", strata=True)
    aligned = {}
    for name, table in tables.items():
        own = dict(zip(table.axes[0].levels, table.counts, strict=True))
        table = replace(table, counts=tuple(own.get(x, ((0, 0), (0, 0))) for x in levels))
        aligned[name] = table.with_axis(0, replace(fullest_first[0], levels=levels))
    return aligned


def _of_four_counts(scope: Scope, plan: Plan, request: Request) -> Counts:
    """Each row is a whole line, and the one named column labels it."""
    if len(plan.terms) != 1 or plan.strata:
        raise TableError(
            "Name the one column that labels the lines, with exposure or outcome. For strata of "
            "whole tables, use stratified."
        )
    stacked = replace(plan, strata=plan.terms, exposures=(), outcomes=())
    table = tallies.table_of(scope, stacked, replace(request, layout=Layout.STRATA))
    limits.check_lines(len(table.counts))
    return table.with_axis(0, replace(table.axes[0], is_outcome=bool(plan.outcomes)))


def _own(line: Selection, plan: Plan) -> CodedVariable:
    return line.variables[-1 if are_outcomes(plan) else len(plan.strata)]


def _has_answers(column: Column, codes: Collection[float]) -> bool:
    is_coded = column.declared.labels and column.figures is None and set(codes) <= {0, 1}
    return len(codes) <= 2 and bool(
        is_coded
        or column.declared.has_roles
        or all(words.is_answer(column.level(x)) for x in codes)
    )


def _on_others(columns: Sequence[tuple[Column, Collection[float]]], plan: Plan) -> Iterator[Note]:
    """Columns that are nearly yes/no must not vanish in silence: one may be the culprit."""
    coded, near = {}, []
    for column, codes in columns:
        numbers, found = checks.numbers_among(column, codes), list(map(column.level, codes))
        apart = checks.codes_apart(numbers)
        rest = [x for x in codes if x not in map(read_number, apart)]
        is_scale = len(numbers) == len(found) > 3  # It only begins with 0 and 1.
        if apart and all(words.is_answer(column.level(x)) for x in rest):
            coded[column.name] = apart
        elif len(found) == 2 or (sum(map(words.is_answer, found)) > 1 and not is_scale):
            near.append(column.name)
    if coded:
        every = sorted({code for codes in coded.values() for code in codes})
        yield Note(
            f"Not compared, for holding {' or '.join(every)} besides yes and no: "
            f"{listed(coded, _MOST_NAMED)}. If that means missing, add --missing "
            f"{','.join([*plan.steps.missing.get('', ()), *every])}.",
            True,
        )
    if near:
        yield Note(f"Not compared, for having other levels than yes and no: {listed(near)}.")


def _selections(
    scope: Scope, plan: Plan, terms: Sequence[Expression], shared: Sequence[Expression]
) -> Lines:
    if not terms:
        return {}
    row_filter = RowFilter(scope, scope.filters(), counts_of(scope, plan))
    strata, common, own = (list(map(scope.value, x)) for x in (plan.strata, shared, terms))
    keys, each = (
        [variables.key_of(x, scope.notes) for x in values] for values in (strata + common, own)
    )
    found = scope.query.groups_with_each([*row_filter.keys, *keys], each, row_filter.amounts.sums)
    lines, at = {}, len(row_filter.keys) + len(strata)
    for term, value, groups in zip(terms, own, found, strict=True):
        if are_outcomes(plan):
            lines[term.text] = Selection(row_filter, [*strata, *common, value], groups)
        else:
            turned = [x._replace(codes=x.codes[:at] + x.codes[at:][::-1]) for x in groups]
            lines[term.text] = Selection(row_filter, [*strata, value, *common], turned)
    return lines


def _yes_or_no(lines: Lines, plan: Plan, notes: list[Note]) -> Lines:
    """Now that every row has been seen, the candidates that hold both answers and no other."""
    kept, others, same = {}, [], []
    for name, line in lines.items():
        column, codes = line.scope.column(name).column, _own(line, plan).codes
        if codes is not None and not _has_answers(column, codes):
            others.append((column, codes))
        elif line.tallies and (codes is None or len(codes) > 1):
            kept[name] = line
        else:
            same.append(name)
    notes += _on_others(others, plan)
    if same:
        notes.append(Note(f"Not compared, for lack of two different answers: {listed(same)}."))
    if not kept:
        mend = "Name the columns to compare with exposure and outcome."
        raise TableError(" ".join([f"No other column holds yes and no. {mend}", *map(str, notes)]))
    return kept


def _tables(
    lines: Lines, plan: Plan, request: Request, shared: tuple[Expression, ...]
) -> dict[str, Counts]:
    """The 2×2 table of each line. A level that is picked applies to each line that has it."""
    picks = {"exposed": request.exposed, "unexposed": request.unexposed}
    if are_outcomes(plan):
        picks = {"event": request.event}
    for option, pick in picks.items():
        _check_picks([_own(x, plan) for x in lines.values()], pick, option)
    tables = {}
    for name, line in lines.items():
        line.check_any()
        mine: dict[str, Any] = {x: _among(_own(line, plan), pick) for x, pick in picks.items()}
        single = replace(plan, exposures=(Expression.of_column(name),), outcomes=shared)
        try:
            tables[name] = tallies.counted_table(line, single, replace(request, **mine))
        except TableError as error:
            hinted = checks.on_columns_used([line], plan, request)
            raise type(error)(" ".join([str(error), *map(str, hinted)])) from None
    return tables


def _among(variable: CodedVariable, pick: str | None) -> str | None:
    found = [item for item in variable.items(pick) if variable.find(item) is not None]
    return Listed.of(found) if found else None


def _check_picks(variables: Sequence[CodedVariable], pick: str | None, option: str) -> None:
    for item in min((variable.items(pick) for variable in variables), key=len):
        if all(variable.find(item) is None for variable in variables):
            variables[0].picked(Listed.of([item]), option)


def _account(lines: Lines, scope: Scope) -> Iterator[Note]:
    first = next(iter(lines.values()))
    said = [*first.filtering, f"Each line starts from {first.met:,} rows."]
    lacking = {name: line.met - count_rows(line.tallies) for name, line in lines.items()}
    unpicked = {name: count_rows(line.tallies) - line.analysed for name, line in lines.items()}
    for losses, reason in ((lacking, "a missing value"), (unpicked, "a level that was not picked")):
        found = [f"{rows:,} for {quoted(name)}" for name, rows in losses.items() if rows]
        if len(found) == len(losses) > 1 == len(set(losses.values())):
            found = [f"{max(losses.values()):,} for each"]
        if found:
            said.append(f"Rows with {reason} were left out line by line: {', '.join(found)}.")
    if codes := {x for value in scope.typed.values() for x in value.column.missing_codes}:
        said.append(f"{listed(sorted(codes))} counted as missing.")
    yield Note(" ".join(said))
    lossy = [name for name, line in lines.items() if line.has_lost_many]
    if len(lossy) in (1, len(lines)):  # The line that lost least shows what they all share.
        yield from max((lines[x] for x in lossy), key=lambda x: count_rows(x.tallies)).on_losses()
    elif lossy:
        yield Note(
            f"Over a fifth of the rows lack a value for {listed(lossy, _MOST_NAMED)}. If a blank "
            f"means no, name such a column as fill({lossy[0]}, 0).",
            alert=True,
        )


def _on_meanings(tables: dict[str, Counts], of_outcomes: bool) -> Iterator[Note]:
    meanings = [
        f"in {quoted(axis.name)}, {quoted(axis.levels[0])} against {quoted(axis.levels[1])}"
        for axis in (table.axes[-1 if of_outcomes else -2] for table in tables.values())
        if axis.name
        and not (words.means(words.YES, axis.levels[0]) and words.means(words.NO, axis.levels[1]))
    ]
    if meanings:
        yield Note(f"{'The event' if of_outcomes else 'Exposed'} means: {'; '.join(meanings)}.")
