"""An expression's tree as a typed value. Logic has three values: true, false and missing."""

import math
import operator
import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import narwhals as nw

from ..._errors import quoted
from ..columns import dates
from ..columns.column import SECONDS_A_DAY, Column, Kind
from ..columns.numbers import read_number
from ..query import Query, joined
from . import calendar, choices, comparisons, dating, rounding, values
from .comparisons import Context
from .syntax import COMPARISONS, Expression, Node, mistake
from .values import YES_NO, Constant, MisuseError, Value

Operand = Value | Constant
_ARITHMETIC: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "**": operator.pow,
    "negative": lambda x: x * -1,
    "abs": lambda x: x.abs(),
    "floor": lambda x: x.floor(),
    "log": lambda x: x.log(),
    "exp": lambda x: x.exp(),
    "sqrt": lambda x: x.sqrt(),
}
_ON_CONSTANTS: dict[str, Callable[..., Any]] = {
    **_ARITHMETIC,
    "**": math.pow,
    "abs": abs,
    "floor": math.floor,
    "log": math.log,
    "exp": math.exp,
    "sqrt": math.sqrt,
    "round": lambda x, places=0: rounding.round_number(x, int(places)),
}
# Where each has a value, as a test of its last operand.
_DOMAINS: dict[str, Callable[[nw.Expr], nw.Expr]] = {
    "/": lambda x: x != 0,
    "log": lambda x: x > 0,
    "sqrt": lambda x: x >= 0,
    "exp": lambda x: x <= math.log(sys.float_info.max),
}
_PARTS_OF_DATES = {"year": calendar.year_of, "month": calendar.month_of}


class Compiler:
    """`column` gives the value of a name."""

    def __init__(
        self, expression: Expression, column: Callable[[str], Value], query: Query, context: Context
    ) -> None:
        self._expression, self._column = expression, column
        self._query, self._context = query, context
        self._done: dict[Node, Operand] = {}  # In "20 <= age < 50", one node serves twice.

    def value(self) -> Value:
        found = self._operand(self._expression.tree)
        if isinstance(found, Constant):
            found = self._placed(
                self._expression.tree, lambda: self._chosen("fill", [found, found])
            )
        if self._expression.name is not None:
            return found
        opposite = self._expression.opposite if found.is_test else ""
        return replace(
            found, column=replace(found.column, name=self._expression.text), opposite=opposite
        )

    def test(self) -> Value:
        tree = self._expression.tree
        return self._as_yes_no(self._test(tree), tree, [self._operand(tree)])

    def _placed(self, node: Node, work: Callable[[], Any]) -> Any:
        try:
            return work()
        except MisuseError as error:
            raise mistake(self._expression.written, node.start, node.end, str(error)) from None

    def _operand(self, node: Node) -> Operand:
        if node.kind == "column":
            return self._column(node.text)
        if node.kind == "missing":
            return Constant(None)
        if node.kind != "call":
            return Constant(node.text, read_number(node.text), node.kind == "text")
        if node not in self._done:
            parts = [self._operand(part) for part in node.parts]
            self._done[node] = self._placed(node, lambda: self._call(node, parts))
        return self._done[node]

    def _call(self, node: Node, parts: list[Operand]) -> Operand:
        name = node.text
        if name in COMPARISONS:
            test = comparisons.compare(parts[0], name, parts[1], self._context)
            return self._as_yes_no(test, node, parts)
        if name in ("and", "or", "not"):
            tests = [self._test(part) for part in node.parts]
            return self._as_yes_no(~tests[0] if name == "not" else joined(name, tests), node, parts)
        if name in ("is missing", "is not missing"):
            test = self._is_missing(parts[0])
            return self._as_yes_no(test if name == "is missing" else ~test, node, [])
        if name == "round" and len(parts) > 1:
            _check_places(parts[1])
        if name == "if":
            found = self._chosen(name, parts[1:], self._test(node.parts[0]))
        elif name in ("fill", "min", "max"):
            found = self._chosen(name, parts)
        elif name in _PARTS_OF_DATES:
            found = self._number(_PARTS_OF_DATES[name](self._date(parts[0]).expr, self._query))
        elif name in ("+", "-") and any(map(_is_date, parts)):
            found = self._with_dates(name, node, parts)
        elif all(isinstance(part, Constant) for part in parts):
            return self._folded(name, parts)
        else:
            found = self._arithmetic(name, [self._numbers(x) for x in node.parts])
        gaps = _gaps(parts[1:] if name == "fill" else parts)
        return replace(found, column=replace(found.column, name=self._text(node)), gaps=gaps)

    def _text(self, node: Node) -> str:
        return self._expression.written[node.start : node.end]

    def _as_yes_no(self, test: nw.Expr, node: Node, parts: Sequence[Operand]) -> Value:
        column = Column(self._text(node), Kind.YES_NO, levels=YES_NO)
        return Value(self._query, column, test, is_test=True, gaps=_gaps(parts))

    def _number(self, expr: nw.Expr) -> Value:
        return Value(
            self._query, Column("", Kind.NUMBER, is_calculated=True), self._query.add(expr)
        )

    def _test(self, node: Node) -> nw.Expr:
        if isinstance(found := self._operand(node), Constant):
            raise mistake(
                self._expression.written, node.start, node.end, "a comparison must come here."
            )
        test: nw.Expr = self._placed(node, lambda: values.as_test(found))
        return test

    def _numbers(self, node: Node) -> nw.Expr | float:
        if isinstance(found := self._operand(node), Value):
            expr: nw.Expr = self._placed(
                node, lambda: values.as_quantity(found, self._context.notes)
            )
            return expr.cast(nw.Float64)  # Small integers would overflow.
        if found.number is None:
            raise mistake(
                self._expression.written, node.start, node.end, "a number must come here."
            )
        return float(found.number)

    def _date(self, operand: Operand) -> Value:
        if isinstance(operand, Value):
            return dating.as_dates(operand, self._context.notes)
        return choices.date_value(operand.text or "", self._query, self._context.date_order)

    def _is_missing(self, operand: Operand) -> nw.Expr:
        if isinstance(operand, Constant):
            raise MisuseError("only a column can be missing. Write its name without quotes.")
        column = operand.column
        is_mixed = column.figures and len(values.on_unknown(column)) > 0
        if is_mixed:  # Among numbers or dates, "Unknown" is a missing value.
            return self._query.add(values.known_codes(operand, self._context.notes).is_null())
        return self._query.add(operand.codes.is_null())

    def _folded(self, name: str, parts: Sequence[Any]) -> Constant:
        try:
            number = float(_ON_CONSTANTS[name](*(float(part.number) for part in parts)))
        except TypeError, ValueError, ArithmeticError:
            number = math.nan
        if not math.isfinite(number):
            raise MisuseError("this gives no number. Check its values.")
        return Constant(repr(number), number)

    def _arithmetic(self, name: str, parts: list[nw.Expr | float]) -> Value:
        """What has no value, such as a division by 0, is missing. Engines differ, so we say so."""
        last = parts[-1]
        if name == "/" and isinstance(last, float) and last == 0:
            raise MisuseError("this divides by 0. Check the divisor.")
        if name in _DOMAINS and isinstance(last, nw.Expr):
            parts[-1] = self._only_if(_DOMAINS[name](last), last)
        if name == "round" and isinstance(parts[0], nw.Expr):
            places = int(last) if isinstance(last, float) else 0
            return self._number(rounding.round_column(parts[0], places, self._query))
        if name == "**":
            parts = [self._query.add(nw.lit(x)) if isinstance(x, float) else x for x in parts]
            power = self._query.add(_ARITHMETIC[name](*parts))
            return self._number(self._only_if(power.is_finite() & _all_present(parts), power))
        return self._number(_ARITHMETIC[name](*parts))

    def _only_if(self, test: nw.Expr, expr: nw.Expr) -> nw.Expr:
        return self._query.add(nw.when(test.fill_null(False)).then(expr))

    def _with_dates(self, sign: str, node: Node, parts: list[Operand]) -> Value:
        """A date less a date is days. A date and some days are a date."""
        left, right = parts
        if isinstance(right, Value):
            is_right_dated = _is_date(right) or dating.may_be_dates(right)
        else:  # Nobody means 20240101 days.
            is_right_dated = _is_date(right) or bool(dates.seconds_of_digits(right.number or 0))
        if sign == "-" and is_right_dated:
            end, start = comparisons.as_moments(self._date(left), self._date(right))
            return self._number((end - start) / SECONDS_A_DAY)
        if _is_date(left) and _is_date(right):
            raise MisuseError("two dates cannot be added. Subtract one from the other to get days.")
        at = 0 if _is_date(left) else 1
        moved, seconds = self._date(parts[at]), self._numbers(node.parts[1 - at]) * SECONDS_A_DAY
        move, add = _ARITHMETIC[sign], self._query.add
        instants = None if moved.instants is None else add(move(moved.instants, seconds))
        return Value(
            self._query, Column("", Kind.DATE), add(move(moved.expr, seconds)), instants=instants
        )

    def _chosen(self, name: str, parts: Sequence[Operand], test: nw.Expr | None = None) -> Value:
        alike = choices.unify(parts, self._query, self._context, name in ("min", "max"))
        column, add = alike[0].column, self._query.add
        if name in ("min", "max") and column.figures is not None:
            raise MisuseError(
                f"{name} takes numbers or dates, and {quoted(column.level(0))} is neither."
            )

        def choose(own: list[nw.Expr]) -> nw.Expr:
            first, *rest = (add(x.cast(nw.Float64)) for x in own)
            if test is not None:
                return self._either(add(test), first, rest[0])
            for other in rest:
                keeps = {"fill": ~first.is_null(), "min": first <= other, "max": first >= other}
                first = self._either(keeps[name], first, other)
            return first

        instants = [x.instants for x in alike if x.instants is not None]
        if column.kind is Kind.DATE:
            column = Column("", Kind.DATE)
        in_utc = choose(instants) if len(instants) == len(alike) else None
        return Value(self._query, column, choose([x.codes for x in alike]), instants=in_utc)

    def _either(self, test: nw.Expr, if_true: nw.Expr, if_false: nw.Expr) -> nw.Expr:
        chosen = self._query.add(nw.when(test.fill_null(False)).then(if_true).otherwise(if_false))
        return self._only_if(~test.is_null(), chosen)


def _check_places(places: Operand) -> None:
    most = rounding.MOST_PLACES
    if isinstance(places, Value) or places.number not in range(-most, most + 1):
        raise MisuseError(
            f"the decimal places must be a whole number from -{most} to {most}, as in round(x, 1)."
        )


def _is_date(operand: Operand) -> bool:
    if isinstance(operand, Value):
        return operand.column.has_dates or dating.has_dates_as_digits(operand)
    return operand.is_quoted and dates.looks_like_date(operand.text or "")


def _all_present(parts: Sequence[Any]) -> nw.Expr:
    """Some engines make 1 of a missing value to the power 0."""
    return joined("and", [~part.is_null() for part in parts])


def _gaps(parts: Sequence[Operand]) -> tuple[Value, ...]:
    return tuple(
        dict.fromkeys(x for part in parts if isinstance(part, Value) for x in part.sources)
    )
