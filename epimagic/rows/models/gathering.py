"""The rows of a model, from the engine: grouped if every term has levels, and else one by one."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import narwhals as nw
import numpy as np

from ..._errors import TableError, listed, quoted
from ...data import vocabulary as words
from ...data.declarations import as_typed
from ...reading import limits
from ...reading.request import Request
from ..amounts import Amounts
from ..columns.column import MOST_LISTED, Column, Kind, is_measured
from ..expressions import values
from ..expressions.syntax import Expression
from ..expressions.values import MisuseError, Value
from ..plan import Plan
from ..scope import Filter, Scope
from ..selection import RowFilter, Selection
from ..tables import grouping, variables
from ..tables.variables import CodedVariable

NO_IDENTIFIERS = (
    "An identifier is no term. If it names matched sets, give it to the matched option."
)


class Levels(NamedTuple):
    """A variable that has levels, with the position of each row's among those found."""

    variable: CodedVariable
    found: list[str]
    positions: Any


class Numbers(NamedTuple):
    column: Column
    values: Any


class ModelRows(NamedTuple):
    terms: dict[str, Levels | Numbers]  # By the text of each expression.
    figures: list[Any]  # For each row: how many it stands for, and then its sums.
    sets: Any = None
    clusters: Any = None


class Gatherer:
    """It selects the rows, and remembers which terms were taken as numbers."""

    def __init__(self, plan: Plan, request: Request) -> None:
        self._plan = plan
        named = [*plan.categorical, *plan.linear]
        if stray := {x.text for x in (*named, *plan.splines)} - {x.text for x in plan.terms}:
            raise TableError(
                f"{listed(sorted(stray))} is not in the model. Name it with exposure or adjust_for."
            )
        is_picked = {request.exposed, request.unexposed, request.reference} != {None}
        self._measured = {x.text for x in plan.outcomes if request.model == "linear"}
        named += [*plan.outcomes, *(plan.exposures if is_picked else ())]
        self._is_one_by_one = request.model == "cox"
        self.has_spread = False  # Whether the sums begin with those of PersonTime.spread.
        self._have_levels = {term.text for term in named}
        self._numbers: dict[str, Value] = {}
        self._grouped: list[str] = []
        self._sets: list[Value] = []
        self._clusters: list[Value] = []

    def select(
        self, scope: Scope, filters: Sequence[Filter], amounts: Amounts, terms: Sequence[Expression]
    ) -> Selection:
        found = {term.text: scope.value(term) for term in terms}
        self._numbers = {
            text: _as_number(value, scope)
            for text, value in found.items()
            if text in self._measured or (text not in self._have_levels and is_number(value))
        }
        self._grouped = [text for text in found if text not in self._numbers]
        for text in self._grouped:
            _check_category(found[text].column)
        plan = self._plan
        self._sets = [_as_key(x, scope) for x in (*plan.baselines, plan.matched) if x]
        self._clusters = [_as_key(plan.cluster, scope)] if plan.cluster else []
        needed = [*amounts.needed, *self._numbers.values(), *self._sets, *self._clusters]
        amounts = replace(self._with_spread(amounts, scope, terms), needed=needed)
        return RowFilter(scope, filters, amounts).select([found[text] for text in self._grouped])

    def _with_spread(self, amounts: Amounts, scope: Scope, terms: Sequence[Expression]) -> Amounts:
        """Grouping would hide how a count of events varies from one row to the next."""
        plan = self._plan
        are_counted = bool(plan.timed) and not plan.splits and plan.outcomes[0] not in terms
        self.has_spread = are_counted and max(amounts.needed[0].first_seen, default=0) > 1
        if not self.has_spread:
            return amounts
        events, time = amounts.sums
        has_time = scope.query.add((time > 0).cast(nw.Float64))
        # A row with no time adds nothing, and is not divided by 0.
        scaled = events * events * has_time / (time + (1 - has_time))
        spread = [has_time, scaled, events * events, events * time, time * time]
        return replace(amounts, sums=[*spread, events, time])

    def gather(self, selection: Selection, more: Sequence[nw.Expr] = ()) -> ModelRows:
        """The rows of the last selection. `more` follow its sums, for rows that are not grouped."""
        if self._numbers or self._sets or self._clusters or self._is_one_by_one:
            return self._collect(selection, more)
        terms: dict[str, Levels | Numbers] = {}
        for n, (text, variable) in enumerate(zip(self._grouped, selection.variables, strict=True)):
            found, positions = np.unique(
                [x.levels[n] for x in selection.tallies], return_inverse=True
            )
            terms[text] = Levels(variable, found.tolist(), positions)
        figures = np.array([(x.rows, *x.sums) for x in selection.tallies], dtype=float)
        return ModelRows(terms, list(figures.T))

    def _collect(self, selection: Selection, more: Sequence[nw.Expr]) -> ModelRows:
        size, mend = selection.analysed, "Cut each number into bands, or select fewer rows."
        limits.check(size, limits.MOST_ROWS_COLLECTED, "rows to collect for the model", mend)
        keys = [variables.key_of(term, []) for term in selection.terms]
        singles = [value.codes for value in (*self._numbers.values(), *self._sets, *self._clusters)]
        columns = [*keys, *singles, *selection.amounts.sums, *more]
        limits.check_values(size * len(columns))
        arrays = iter(
            selection.scope.query.rows(columns, selection.row_filter.kept(selection.terms), size)
        )
        terms: dict[str, Levels | Numbers] = {}
        for text, variable in zip(self._grouped, selection.variables, strict=True):
            codes = sorted(variable.by_code)
            positions = np.searchsorted(codes, next(arrays))
            terms[text] = Levels(variable, [variable.by_code[code] for code in codes], positions)
        for text, value in self._numbers.items():
            terms[text] = Numbers(value.column, _finite(next(arrays), text))
        sets, clusters = (
            grouping.numbered([_told_apart(next(arrays)) for _ in own], size) if own else None
            for own in (self._sets, self._clusters)
        )
        return ModelRows(terms, [np.ones(size), *arrays], sets, clusters)


def _as_key(term: Expression, scope: Scope) -> Value:
    """A column that only says which rows belong together. If it is cut, its bands do."""
    value = scope.value(term)
    if not value.column.edges:
        return value
    bands = variables.key_of(value, scope.notes)
    return Value(scope.query, Column(value.column.name, Kind.NUMBER), bands, gaps=value.sources)


def is_number(value: Value) -> bool:
    """Whether a term enters as a line."""
    column = value.column
    if column.edges or value.opposite or column.kind is Kind.YES_NO:
        return False
    if column.declared.has_roles:
        return False
    if column.has_dates or column.refusal:
        return True  # As a number it is refused, with the way to make one of it.
    if column.figures is not None:
        are_unknown = all(words.means(words.UNKNOWN, stray) for stray in column.strays)
        # A measurement with a stray word is a number, whose refusal names that word.
        are_many = len(column.figures) > max(MOST_LISTED, len(column.strays))
        return column.has_numbers and (are_unknown or are_many) and not column.declared.levels
    if column.declared.labels or column.declared.levels:
        return is_measured(column, len(value.seen))
    if value.is_yes_no:  # The engine can group it, unless a later row holds another number.
        value.query.expect_never((value.codes != 0) & (value.codes != 1))
    return not value.is_yes_no


def _as_number(value: Value, scope: Scope) -> Value:
    column = value.column
    try:
        numbers = values.as_numbers(value, scope.notes)
    except MisuseError as error:
        raise TableError(str(error)) from None
    if column.declared.labels:
        scope.notes += values.on_labelled_numbers(column)
    plain = Column(column.name, Kind.NUMBER, column.declared, is_declarable=column.is_declarable)
    return Value(scope.query, plain, numbers, gaps=value.sources)


def _check_category(column: Column) -> None:
    if column.kind is Kind.TEXT and not column.edges:
        raise TableError(f"{quoted(column.name)} has too many different values. {NO_IDENTIFIERS}")


def _finite(numbers: Any, name: str) -> Any:
    if not np.abs(numbers).max() < 1e100:
        raise TableError(
            f"{quoted(name)} holds an infinite or vast number. Correct it, or leave it out with "
            f'--where "abs({as_typed(name)}) < 1e100".'
        )
    return numbers


def _told_apart(identifiers: Any) -> Any:
    if np.abs(identifiers).max() >= 2**53:
        raise TableError(
            "The numbers of the sets or clusters are too long to tell apart. Hold them as text."
        )
    return identifiers
