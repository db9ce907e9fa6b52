"""Rows become the columns of a Table 1. The engine counts each value in each group."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

import narwhals as nw
import numpy as np

from ... import _progress as progress
from ..._errors import TableError, TooLargeError, listed, quoted
from ...data import roles
from ...data import vocabulary as words
from ...data.counts import EVERYONE, Axis
from ...data.notes import Note
from ...data.summaries import Distribution, Profile
from ...reading import limits
from ...reading.request import Request
from .. import checks, hints
from ..amounts import counts_of
from ..columns.column import MOST_LISTED, Column, Kind, is_measured, shown_kind
from ..expressions import values
from ..expressions.syntax import Expression
from ..expressions.values import Value
from ..plan import Plan, check_cuts
from ..scope import Scope
from ..selection import RowFilter, on_missing_values
from ..tables import axes, grouping, variables, wording
from ..tables.axes import Placement
from ..tables.variables import CodedVariable
from . import scatter

_FEW_VALUES, _MOST_LEVELS_UNASKED = 7, 30


def with_candidates(glimpse: Scope, plan: Plan) -> Plan:
    """The columns to describe if none is named."""
    used = {term.text for term in (*plan.strata, *plan.counts)} | {glimpse.rows.id}
    return replace(plan, candidates=tuple(name for name in glimpse.names if name not in used))


def profile_of(scope: Scope, plan: Plan, request: Request) -> Profile:
    if plan.strata[2:]:
        raise TableError(
            f"The by option names {listed(x.text for x in plan.strata)}. Name one or two."
        )
    grouping.only_one(plan.counts, "count")
    terms = plan.described or tuple(map(Expression.of_column, plan.candidates))
    limits.check(len(terms), limits.MOST_DESCRIBED, "columns", "Name some with --columns.")
    check_cuts(plan, (*terms, *plan.strata))
    if stray := {x.text for x in (*plan.categorical, *plan.numeric)} - {x.text for x in terms}:
        raise TableError(f"{listed(sorted(stray))} is not described. Name it with columns.")
    row_filter = RowFilter(scope, scope.filters(), counts_of(scope, plan))
    selection = row_filter.select([])
    selection.check_any()
    counter = _Counter(row_filter, list(map(scope.value, plan.strata)), request)
    columns, left_out = [], []
    for term in progress.tracked(terms, "Describing"):
        found = counter.describe(term, _forced_kind(term, plan), is_asked=bool(plan.described))
        columns += [found] if found else []
        left_out += [] if found else [term.text]
    if not columns:
        raise TableError("No column is a number, a date or a category. Name some with columns.")
    if request.order and not counter.is_order_used:
        raise TableError(
            f"The order {quoted(request.order)} fits no column. List each level of one."
        )
    notes = [*counter.notes, *checks.on_columns(counter.inspected, scope)]
    notes += [
        *map(Note, selection.steps),
        *selection.on_losses(),
        *map(Note, on_missing_values(scope)),
    ]
    if left_out:
        notes.append(Note(f"Left out, as identifiers, free text or empty: {listed(left_out, 30)}."))
    if not plan.counts:
        notes += hints.on_unnamed_counts(plan.candidates, selection.tallies, cells=0)
    *sizes, ungrouped = map(int, counter.sizes)
    points, paired_rows = counter.points([x for x in columns if x.kind == "number"][:2])
    profile = Profile(
        tuple(columns),
        counter.axis,
        tuple(sizes),
        ungrouped,
        counter.aliases,
        points,
        is_checked=True,
        is_counted=bool(plan.counts),
        paired_rows=paired_rows,
    )
    if len(counter.divisions) == 2:
        profile = replace(
            profile,
            crossed=tuple(x.where.axis for x in counter.divisions),
            crossed_aliases=tuple(tuple(x.variable.aliases.items()) for x in counter.divisions),
        )
    return profile.noted(*notes)


class _Division(NamedTuple):
    """A grouping variable, and the place of each of its levels."""

    variable: CodedVariable
    where: Placement


def _crossed(outer: Axis, inner: Axis) -> Axis:
    """A group for each pair of levels."""
    levels = tuple(map(", ".join, product(outer.levels, inner.levels)))
    spoken = map(", ".join, product(outer.spoken, inner.spoken))
    name = f"{outer.name or outer.levels[0]} and {inner.name or inner.levels[0]}"
    limits.check(len(levels), limits.MOST_CURVES, f"groups of {name}", "Merge some levels.")
    return Axis(levels, name, order=None, wording=tuple(zip(levels, spoken, strict=True)))


def _with_reference_first(where: Placement, variable: CodedVariable) -> Placement:
    """Of two groups, a difference is the second less the first."""
    reference = axes.declared_reference(variable, list(where.places))
    if len(where.places) != 2 or where.axis.levels[1] != reference:
        return where
    levels = where.axis.levels[::-1]
    return Placement(replace(where.axis, levels=levels), {levels[0]: 0, levels[1]: 1}, where.notes)


def _forced_kind(term: Expression, plan: Plan) -> str:
    if term.text in (x.text for x in plan.categorical):
        return "category"
    return "number" if term.text in (x.text for x in plan.numeric) else ""


class _Counter:
    """Counts by group, with a last group of those who have none."""

    def __init__(self, row_filter: RowFilter, by: Sequence[Value], request: Request) -> None:
        self._scope, self._sums, self._kept = (
            row_filter.scope,
            row_filter.amounts.sums,
            row_filter.kept([]),
        )
        self._keys = [variables.key_of(group, row_filter.scope.notes) for group in by]
        self._numbers: dict[str, nw.Expr] = {}
        self.notes: list[Note] = []
        self._order, self.is_order_used = request.order, False
        self.inspected: list[checks.Inspected] = []
        self.axis = EVERYONE
        self.aliases: tuple[tuple[str, str], ...] = ()
        self.divisions: list[_Division] = []
        if not by:
            tallies = row_filter.select([]).tallies
            self.sizes = np.array([sum((x.rows, *x.sums)[-1] for x in tallies), 0])
            return
        *keys, sizes = self._scope.query.tally(self._keys, self._sums, self._kept)
        self.sizes = np.array([sizes.sum()])  # Until they are divided.
        for group, codes in zip(by, keys, strict=True):
            self.divisions.append(self._divide(group, codes, sizes, request))
        first = self.divisions[0]
        if len(by) == 1:
            self.axis, self.aliases = first.where.axis, tuple(first.variable.aliases.items())
        else:
            self.axis = _crossed(first.where.axis, self.divisions[1].where.axis)
        self.sizes = np.bincount(self._places(keys, len(sizes)), sizes, len(self.axis.levels) + 1)

    def _divide(self, group: Value, codes: Any, sizes: Any, request: Request) -> _Division:
        present = np.unique(codes[~np.isnan(codes)]).tolist()
        variable = variables.variable_of(group, present)
        found = {variable.by_code[code] for code in present}
        if not found:
            raise TableError(f"No row has a value in {quoted(group.column.name)}. Name another.")
        variable = self._in_order(variable, found)
        unordered = replace(request, order=None)
        where = grouping.of_every_level(variable, found, limits.MOST_CURVES, unordered)
        where = _with_reference_first(where, variable)
        self.notes += where.notes
        by_group = checks.Frequencies.of(codes, sizes)
        self._inspect(group.column, by_group.codes, by_group.rows[:, None])
        return _Division(variable, where)

    def _in_order(self, variable: CodedVariable, found: set[str]) -> CodedVariable:
        """With the user's order, if that lists its levels."""
        if self._order and found <= set(map(variable.find, variable.items(self._order))):
            self.is_order_used = True
            return variables.in_order([variable], [found], self._order, is_shared=False)[0]
        return variable

    def _places(self, keys: Sequence[Any], rows: int) -> Any:
        """Each row's group. One that lacks either grouping variable is in none."""
        places, is_ungrouped = np.zeros(rows, int), np.zeros(rows, bool)
        for codes, (variable, where) in zip(keys, self.divisions, strict=True):
            positions = grouping.positions(codes, variable, where)
            places = places * len(where.axis.levels) + positions
            is_ungrouped |= positions == grouping.NOWHERE
        return np.where(is_ungrouped, len(self.axis.levels), places)

    def _count(self, key: nw.Expr) -> tuple[Any, Any]:
        """The values that are present, in order, and how many in each group have each."""
        *keys, codes, sizes = self._scope.query.tally([*self._keys, key], self._sums, self._kept)
        is_known, width = ~np.isnan(codes) & (sizes > 0), len(self.sizes)
        found, rows = np.unique(codes[is_known], return_inverse=True)
        cells = rows * width + self._places(keys, len(codes))[is_known]
        return found, np.bincount(cells, sizes[is_known], len(found) * width).reshape(-1, width)

    def describe(self, term: Expression, forced: str, is_asked: bool) -> Distribution | None:
        """None for a column that was not asked for, and that no summary suits."""
        value = self._scope.value(term)
        column, name = value.column, term.text
        label = wording.readable(name, column.declared.label, keeps_legend=True)
        if not forced and (column.declared.has_roles):
            forced = "category"
        if column.refusal:
            self.notes.append(Note(column.refusal, alert=True))
        key, has_figures = variables.key_of(value, self._scope.notes), _has_figures(column, forced)
        if has_figures and column.figures is not None:
            key = values.lenient_figures(value)
            self.notes += _on_words(column)
        codes, counts = self._count(key)
        if not np.isfinite(codes).all():
            raise TableError(f"{quoted(name)} holds an infinite number. Correct it.")
        if not is_asked and (not len(codes) or _is_identifier(column, codes, counts)):
            return None
        if column.has_dates and has_figures:
            self._inspect(_as_figures(column), codes, counts)
            return Distribution(name, label, "date", counts, codes)
        has_figures |= bool(column.declared.labels) and is_measured(column, len(codes))
        is_number = has_figures and (
            forced == "number" or not (forced or _are_codes(codes, counts))
        )
        is_averaged = is_number and not forced
        self._inspect(_as_figures(column) if has_figures else column, codes, counts, is_averaged)
        if has_figures:
            self.notes += values.on_labelled_numbers(column) if column.declared.labels else []
        if is_number:
            self._numbers[name] = key
            return Distribution(name, label, "number", counts, codes)
        if len(codes) > (limits.MOST_LEVELS if is_asked or forced else _MOST_LEVELS_UNASKED):
            if is_asked:
                limits.check(
                    len(codes), limits.MOST_LEVELS, f"levels of {quoted(name)}", "Merge some."
                )
            return None
        if has_figures and column.figures is not None:
            value = replace(value, column=Column(column.name, Kind.NUMBER))
        return self._as_levels(Distribution(name, label, "category", counts, codes), value)

    def _as_levels(self, found: Distribution, value: Value) -> Distribution:
        """With its rows labelled and in order. Only plain numbers keep their values."""
        column, codes = value.column, found.values.tolist()
        variable = variables.variable_of(value, codes)
        self.notes += variable.notes
        labels = [variable.by_code[code] for code in codes]
        variable = self._in_order(variable, set(labels))
        levels = [x for x in roles.order(variable, labels)[0] if x in labels]
        is_yes_no = shown_kind(column, codes) is Kind.YES_NO and len(levels) == 2
        is_coded = column.kind is Kind.NUMBER and wording.classifies(found.label)  # As sex may be.
        is_yes_no = bool(value.opposite) or (is_yes_no and not is_coded)
        if is_yes_no and not value.opposite:
            levels = levels[::-1] if words.first_level(levels) else levels
            event = roles.event(variable, levels)  # One line of "yes" would hide an event of "no".
            is_yes_no = event is None or levels[0] in event.value
        rows = [labels.index(level) for level in levels]
        if value.opposite and len(levels) == 1:  # Nobody meets the condition, or everybody does.
            is_yes_no = False
        is_number = column.kind is Kind.NUMBER and not column.edges
        return replace(
            found,
            kind="yes/no" if is_yes_no else "category",
            counts=found.counts[rows],
            values=found.values[rows] if is_number else None,
            levels=tuple(levels),
        )

    def _inspect(self, column: Column, codes: Any, counts: Any, is_averaged: bool = False) -> None:
        """Keep a column for the checks, with its counts in each group."""
        if column.edges:
            return
        rows = counts.sum(axis=1)
        # Codes are not looked for among measurements.
        numbers = checks.numbers_among(column, codes.tolist()) if len(codes) < 10_000 else []
        own = checks.Inspected(
            column,
            numbers,
            known=checks.compared_with(column.name, self._scope),
            is_sure=not column.declared.labels,
            found=checks.Frequencies(codes, rows, blank=int(self.sizes.sum() - rows.sum())),
            operations=checks.operations_on(column.name, self._scope),
            is_averaged=is_averaged,
        )
        self.inspected.append(own)

    def points(self, numbers: Sequence[Distribution]) -> tuple[Any, int | None]:
        """A fair sample of two numbers with their groups, and how many rows have both."""
        if len(numbers) < 2:
            return None, None
        x, y = (self._numbers[own.name] for own in numbers)
        where = ~(x.is_null() | y.is_null())
        where = where if self._kept is None else where & self._kept
        where = where & (self._sums[0] > 0) if self._sums else where
        if self.sizes.sum() > limits.MOST_ROWS_COLLECTED:
            x = scatter.on_grid(x, numbers[0].values, len(self.sizes))
            y = scatter.on_grid(y, numbers[1].values, len(self.sizes))
        try:
            xs, ys, *keys, rows = self._scope.query.tally([x, y, *self._keys], [], where)
        except TooLargeError:  # The table must not fail for want of a picture.
            return None, int(self.sizes.sum())
        points = np.column_stack([xs, ys, self._places(keys, len(xs))])
        return scatter.sample(points, rows), int(rows.sum())


def _as_figures(column: Column) -> Column:
    """The column of its numbers or dates alone."""
    if column.figures is None:
        return column
    return replace(column, kind=column.figures_are, levels={}, figures=None)


def _has_figures(column: Column, forced: str) -> bool:
    """Whether it holds numbers or dates, apart from a few words."""
    if forced == "number" and (column.has_dates or not column.has_numbers or column.edges):
        raise TableError(f"{quoted(column.name)} holds no plain numbers. Leave it out of numeric.")
    if column.edges or (forced == "category" and column.kind is not Kind.NUMBER):
        return False
    if column.figures is None:
        return column.kind in (Kind.NUMBER, Kind.DATE) or forced == "number"
    are_many = len(column.figures) > max(MOST_LISTED, len(column.strays))
    return are_many or forced == "number"


def _on_words(column: Column) -> Iterator[Note]:
    yield from values.on_unknown(column)
    if others := [x for x in column.strays if not words.means(words.UNKNOWN, x)]:
        yield Note(
            f"{quoted(column.name)} holds {listed(others)} among its {column.figures_are.value}s, "
            "which counted as missing. Give each a value, or list it in --missing.",
            alert=True,
        )


def _are_codes(numbers: Any, counts: Any) -> bool:
    """Whether they are so few, and so often repeated, that each is better counted."""
    if not len(numbers) or (numbers % 1).any():
        return False
    is_binary = set(numbers[:3].tolist()) <= {0, 1}
    return is_binary or (len(numbers) <= _FEW_VALUES and counts.sum() >= 4 * len(numbers))


def _is_identifier(column: Column, codes: Any, counts: Any) -> bool:
    if column.edges or column.has_dates or len(codes) <= 2:
        return False
    if checks.holds_labels(column, codes) and not _are_codes(codes, counts):
        return True
    is_unique = len(codes) == counts.sum()
    if not column.has_numbers:
        return (is_unique and len(codes) > _FEW_VALUES) or words.means(
            words.IDENTIFIER, column.name
        )
    is_serial = is_unique and len(codes) >= 20 and np.ptp(codes) < 1.5 * len(codes)
    is_serial = is_serial and (codes[0] < len(codes) / 2 or len(codes) >= 100)
    is_serial = is_serial and not words.mentions(words.COUNTED_UP, column.name)
    is_named = words.means(words.IDENTIFIER, column.name) and (
        is_unique or len(codes) > _FEW_VALUES
    )
    return bool((is_serial or is_named) and not (codes % 1).any())
