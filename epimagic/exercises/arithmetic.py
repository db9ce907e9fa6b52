"""The value of a line of working, as written or with a slip in it. It never sees typed text."""

import ast
import math
import operator
from collections.abc import Callable, Mapping

from ..render.formula import Equation, parse_formula

Functions = Mapping[str, Callable[..., float]]
FUNCTIONS: Functions = {"sqrt": math.sqrt, "ln": math.log, "exp": math.exp, "abs": abs}
OPERATORS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}


def evaluate(
    equation: Equation,
    changed: Mapping[str, float] | None = None,
    functions: Functions | None = None,
    rounded: Callable[[float], float] = float,
    inner: Callable[[ast.expr, float], float] = lambda node, x: x,
) -> tuple[float, ...]:
    """The equation's value: one figure, two for limits, or none if it has no value.

    `changed` replaces some of its numbers, and `functions` some of its functions. `rounded` is
    applied to each number put in, and `inner` to the value of each part of the formula.
    """
    known = {**FUNCTIONS, **(functions or {})}

    def value(
        node: ast.expr, names: Mapping[str, float], sign: int, is_inner: bool = True
    ) -> float:
        if isinstance(node, ast.Constant):
            return float(ast.literal_eval(node))
        if isinstance(node, ast.Name):
            x = names[node.id]
            return float(x) if isinstance(x, int) else rounded(float(x))
        if isinstance(node, ast.UnaryOp):
            return sign * value(node.operand, names, sign)
        if isinstance(node, ast.Call):
            found = known[ast.unparse(node.func)](*(value(x, names, sign) for x in node.args))
            return inner(node, found) if is_inner else found
        assert isinstance(node, ast.BinOp)
        found = OPERATORS[type(node.op)](
            value(node.left, names, sign), value(node.right, names, sign)
        )
        return inner(node, found) if is_inner else found

    signs = (-1, 1) if "+-" in equation.formula else (1,)
    rows = [{**equation.values, **term, **(changed or {})} for term in equation.terms or [{}]]
    try:
        tree = parse_formula(equation.formula)
        found = tuple(
            math.fsum(value(tree, row, sign, bool(equation.terms)) for row in rows)
            for sign in signs
        )
    except ArithmeticError, ValueError:
        return ()
    return found if all(map(math.isfinite, found)) else ()


def symbols_of(formula: str) -> set[str]:
    """The names that a formula uses."""
    return {node.id for node in ast.walk(parse_formula(formula)) if isinstance(node, ast.Name)}
