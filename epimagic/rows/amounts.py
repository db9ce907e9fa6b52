"""What is added up over the rows: counts, sizes, events and person-time."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import narwhals as nw

from .._errors import TableError, quoted
from ..data.declarations import as_typed
from .columns.column import Kind
from .expressions import values
from .expressions.syntax import Expression
from .expressions.values import Value
from .plan import Plan
from .scope import Scope

_LARGEST_COUNT = 1e15  # Above this, sums of floats lose whole cases.


class Fault(NamedTuple):
    """What may be wrong with a row. It matters only if the row is analysed."""

    test: nw.Expr
    shown: Sequence[nw.Expr]
    # The message, from some rows' places (blank in a lazy frame) and what each shows.
    explain: Callable[[list[str], list[Sequence[float]]], str]


@dataclass
class Amounts:
    labels: list[str] = field(default_factory=list)
    sums: list[nw.Expr] = field(default_factory=list)
    needed: list[Value] = field(default_factory=list)  # A row that lacks one is left out.
    faults: list[Fault] = field(default_factory=list)

    def add(self, value: Value, scope: Scope, is_count: bool, may_lack: bool) -> None:
        _check_numeric(value)
        if may_lack and value.column.figures:
            scope.notes += values.on_unknown(value.column)
            codes = values.known_codes(value, scope.notes)
            value = Value(value.query, value.column, codes, gaps=value.sources)
        numbers = scope.query.add(values.lenient_figures(value).cast(nw.Float64))
        self.labels.append(value.column.name)
        self.sums.append(numbers)
        self.needed += [value] if may_lack else []
        self.faults += _faults(value, numbers, is_count, may_lack)


def counts_of(scope: Scope, plan: Plan) -> Amounts:
    amounts = Amounts()
    for term in plan.tallied:  # Unlike a missing level, a missing count hides how many are lost.
        amounts.add(scope.value(term), scope, is_count=True, may_lack=False)
    if plan.size is not None:
        (events, size), labels = amounts.sums, amounts.labels

        def explain(places: list[str], rows: list[Sequence[float]]) -> str:
            return (
                f"{quoted(labels[0])} is {rows[0][0]:.15g}{places[0]}, which is more than its "
                f"size, {rows[0][1]:.15g}. Check the count and the size."
            )

        amounts.faults.append(Fault(events > size, amounts.sums, explain))
    return amounts


def counts_by_date(
    scope: Scope, plan: Plan, allows_blanks: bool, advise_on_totals: Callable[[], str] = str
) -> Amounts:
    """Counts in which a negative one is a correction, and a blank may be no report.

    `advise_on_totals` ends the refusal of a blank, with what to do if these are running totals.
    """
    amounts = Amounts()
    for term in plan.counts:
        value = scope.value(term)
        _check_numeric(value)
        numbers = scope.query.add(values.lenient_figures(value).cast(nw.Float64))
        amounts.labels.append(_column_within(term) or value.column.name)
        amounts.sums.append(numbers)
        if not allows_blanks:
            explain = partial(
                _on_blank_by_date, value.column.name, _as_written(term), advise_on_totals
            )
            amounts.faults.append(Fault(value.codes.is_null(), [numbers], explain))
        explain = partial(_on_endless_count, value.column.name)
        amounts.faults.append(Fault(numbers.abs() > _LARGEST_COUNT, [numbers], explain))
        amounts.faults += _faults(value, numbers, is_count=False, may_lack=True, is_signed=True)
        explain = partial(_on_fraction_by_date, value.column.name, _as_written(term))
        amounts.faults.append(Fault(numbers != numbers.floor(), [numbers], explain))
    return amounts


def _column_within(term: Expression) -> str | None:
    """The column that is only filled or rounded, whose heading still says what it counts."""
    node = term.tree
    while node.kind == "call" and node.text in ("fill", "round"):
        node = node.parts[0]
    return node.text if node.kind == "column" and node is not term.tree else None


def _as_written(term: Expression) -> str:
    """As it must stand within a longer expression."""
    return as_typed(term.name) if term.name else term.text


def _on_fraction_by_date(
    name: str, written: str, places: list[str], rows: list[Sequence[float]]
) -> str:
    return (
        f"In {quoted(name)}, {quoted(f'{rows[0][0]:.15g}')}{places[0]} is not a whole number. If "
        f'these are estimated numbers of cases, write --count "round({written})". If they are '
        "rates, name a column of counts."
    )


def _on_endless_count(name: str, places: list[str], rows: list[Sequence[float]]) -> str:
    shown = "an infinite number" if math.isinf(rows[0][0]) else f"{rows[0][0]:.3g}"
    return (
        f"In {quoted(name)}, {shown}{places[0]} is too large to be a count. Correct that row, or "
        "leave it out with where."
    )


def _on_blank_by_date(
    name: str,
    written: str,
    advise_on_totals: Callable[[], str],
    places: list[str],
    _: list[Sequence[float]],
) -> str:
    return (
        f"The column {quoted(name)} lacks a count: one is missing{places[0]}. If a blank means "
        f'no report, write --count "fill({written}, 0)". {advise_on_totals()}'
    ).strip()


def _check_numeric(value: Value) -> None:
    column = value.column
    if column.refusal:
        raise TableError(column.refusal)
    if column.has_dates:
        raise TableError(
            f"The column {quoted(column.name)} holds dates, and a number is needed. For "
            "person-time between two dates, use the entry and exit options."
        )
    if not column.has_numbers:
        raise TableError(f"{value.described()} It is not numeric. Name a column of numbers.")


def _faults(
    value: Value, numbers: nw.Expr, is_count: bool, may_lack: bool, is_signed: bool = False
) -> Iterator[Fault]:
    column, name = value.column, quoted(value.column.name)

    def fault(test: nw.Expr, message: str) -> Fault:
        def explain(places: list[str], rows: list[Sequence[float]]) -> str:
            shown = "" if math.isnan(rows[0][0]) else quoted(column.level(rows[0][0]))
            return f"In {name}, {shown}{places[0]} {message}".replace(",  in", " in")

        return Fault(test, [value.codes], explain)

    if not may_lack:
        yield Fault(
            value.codes.is_null(),
            [numbers],
            lambda places, _: (
                f"The column {name} lacks a count: one is missing{places[0]}. Fill "
                "it in, with 0 for none, or leave the row out with where."
            ),
        )
    if column.kind is Kind.YES_NO:
        return
    if column.strays:
        is_word = numbers.is_null() & ~value.codes.is_null()
        yield fault(is_word, "is not a number. Correct it, or list it in the missing option.")
    if not is_signed:
        yield fault(numbers < 0, "is negative. Correct that row, or leave it out with where.")
    if is_count:
        yield fault(
            numbers != numbers.floor(),
            "is not a whole number. Counts have no fractions; survey weights need survey methods.",
        )
