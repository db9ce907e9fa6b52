"""One expression, set in symbols or in numbers, in any notation.

A formula is written in Python's syntax by this package, never by a user, and is parsed but never
run. `n1` is n₁, `row_total` is two words, and `x +- y` is x ± y.
"""

import ast
import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

from .digits import worked

_SUM, _PRODUCT, _JOINED, _POWER, _ATOM = range(5)  # How tightly each binds.
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Equation(NamedTuple):
    """A line of working: name = symbols = numbers = result. Any part may be left out."""

    name: str
    formula: str
    values: Mapping[str, float]
    result: str
    terms: Sequence[Mapping[str, float]] = ()  # If any, the formula is summed over these.
    has_more_terms: bool = False
    group: str = ""  # Whose line it is, in a step that has one line for each group.

    @property
    def symbol(self) -> str:
        """Its name, unless that is a user's label, which may look like any symbol."""
        return "" if self.group else self.name


class Notation:
    """Plain text, on one line. Other formats override what they can set better."""

    def text(self, text: str) -> str:
        return text

    def number(self, text: str) -> str:
        return self.text(text)

    def symbol(self, letters: str, subscript: str) -> str:
        return letters + subscript.translate(_LOWERED)

    def fraction(self, top: str, bottom: str, brackets: tuple[bool, bool]) -> str:
        """`brackets` says which of the two would need them on one line."""
        return on_one_line(top, bottom, brackets)

    def root(self, inside: str) -> str:
        return f"√({inside})"

    def square(self, base: str) -> str:
        return f"{base}²"

    def sides(self, equation: Equation) -> list[str]:
        """The formula in symbols, then in numbers."""
        if not equation.formula:
            return []
        symbols, numbers = _typeset(self, equation.formula, bool(equation.terms))
        rows = [{**equation.values, **term} for term in equation.terms or [{}]]
        terms = [numbers % _NumberLookup(self, row) for row in rows]
        if equation.has_more_terms:
            terms.append(self.text("…"))
        filled = self.text(" + ").join(terms)
        return [symbols] if filled == self.number(equation.result) else [symbols, filled]


def on_one_line(top: str, bottom: str, brackets: tuple[bool, bool]) -> str:
    """A fraction as top/bottom, with brackets round the parts that need them."""
    parts = zip((top, bottom), brackets, strict=True)
    return "/".join(f"({part})" if is_needed else part for part, is_needed in parts)


class _NumberLookup:
    """Each name's number. A key that ends in ! gets brackets if it is negative or a product."""

    def __init__(self, notation: Notation, values: Mapping[str, float]) -> None:
        self.notation, self.values = notation, values

    def __getitem__(self, key: str) -> str:
        text = worked(self.values[key.rstrip("!")])
        shown = self.notation.number(text)
        return f"({shown})" if key[-1] == "!" and (text[0] == "−" or "×" in text) else shown


@cache
def parse_formula(formula: str) -> ast.expr:
    """The formula's syntax tree."""
    return ast.parse(formula, mode="eval").body


@cache
def _typeset(notation: Notation, formula: str, is_term: bool) -> tuple[str, str]:
    """The symbols, and a template of the numbers."""
    tree = parse_formula(formula)
    symbols, numbers = (_Typesetter(notation, in_numbers) for in_numbers in (False, True))
    if not is_term:
        return symbols.write(tree, True, True)[0], numbers.write(tree, True, True)[0]
    term = symbols.operand(tree, _PRODUCT, True)
    return notation.text("Σ ") + term, numbers.operand(tree, _PRODUCT, True)


class _Typesetter(NamedTuple):
    """Writes a syntax tree in one notation: in symbols, or as a %-template for its numbers."""

    notation: Notation
    in_numbers: bool

    def write(self, node: ast.expr, stacks: bool, leads: bool = False) -> tuple[str, int]:
        """The node's text, and how tightly it binds.

        `stacks` lets a fraction stand on two lines, as only outer ones do. `leads` says that the
        node comes first, where a negative number needs no brackets.
        """
        if isinstance(node, ast.Constant):
            return self.notation.number(str(node.value)), _ATOM
        if isinstance(node, ast.Name):
            if self.in_numbers:
                return f"%({node.id}{'' if leads else '!'})s", _ATOM
            letters, subscript = re.findall(r"(\D+)(\d*)", node.id)[0]
            return self.notation.symbol(letters.replace("_", " "), subscript), _ATOM
        if isinstance(node, ast.Call):
            return self._call(node, stacks), _ATOM
        assert isinstance(node, ast.BinOp), ast.dump(node)
        if isinstance(node.op, ast.Pow):
            assert ast.unparse(node.right) == "2"
            return self.notation.square(self.operand(node.left, _ATOM, False)), _POWER
        if isinstance(node.op, ast.Div):
            (top, above), (bottom, below) = (self.write(x, False) for x in (node.left, node.right))
            fraction = self.notation.fraction if stacks else on_one_line
            return fraction(top, bottom, (above < _JOINED, below < _POWER)), _PRODUCT
        if isinstance(node.op, ast.Mult):
            return self._product(node, stacks)
        return self._sum(node, stacks, leads), _SUM

    def _sum(self, node: ast.BinOp, stacks: bool, leads: bool) -> str:
        right = _without_sign(node.right)
        if ast.dump(right) != ast.dump(node.right):
            sign = " ± "
        elif isinstance(node.op, ast.Sub):
            sign = " − "
        else:
            sign = " + "
        left, _ = self.write(node.left, stacks, leads)
        return left + self.notation.text(sign) + self.operand(right, _PRODUCT, stacks)

    def operand(self, node: ast.expr, least: int, stacks: bool) -> str:
        """The node's text, in brackets if it binds less tightly than `least`."""
        text, binding = self.write(node, stacks)
        return text if binding >= least else f"({self.write(node, False, True)[0]})"

    def _product(self, node: ast.BinOp, stacks: bool) -> tuple[str, int]:
        left, right = (self.operand(x, _PRODUCT, stacks) for x in (node.left, node.right))
        if (
            not self.in_numbers
            and _needs_no_times_sign(node.left)
            and _needs_no_times_sign(node.right)
        ):
            return left + right, _JOINED
        return left + self.notation.text(" × ") + right, _PRODUCT

    def _call(self, node: ast.Call, stacks: bool) -> str:
        name = ast.unparse(node.func)
        inside = ", ".join(self.write(x, stacks and name == "sqrt", True)[0] for x in node.args)
        if name == "sqrt":
            return self.notation.root(inside)
        if name == "abs":
            return self.notation.text("|") + inside + self.notation.text("|")
        return f"{self.notation.symbol(name, '')}({inside})"


def _without_sign(node: ast.expr) -> ast.expr:
    """The node less its leading minus. In x +- y × z, Python gives that minus to y alone."""
    if isinstance(node, ast.UnaryOp):
        return node.operand
    if isinstance(node, ast.BinOp):
        return ast.BinOp(_without_sign(node.left), node.op, node.right)
    return node


def _needs_no_times_sign(node: ast.expr) -> bool:
    """Whether a factor is written with no ×, as in 2ad and n(n − 1)."""
    if isinstance(node, ast.Name):
        return len(node.id.rstrip("0123456789")) == 1
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult | ast.Pow):
        return _needs_no_times_sign(node.left) and _needs_no_times_sign(node.right)
    is_sum = isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub)
    return is_sum or isinstance(node, ast.Constant)


def join_sides(parts: Sequence[str], result: str, shown: str) -> str:
    """The parts and the result, joined by equals signs.

    `shown` is the result in the output's format. A bound such as "< 0.001" follows no sign.
    """
    line = " = ".join(filter(None, parts))
    if not (line and result):
        return line or shown
    return f"{line} {shown}" if result.startswith("<") else f"{line} = {shown}"
