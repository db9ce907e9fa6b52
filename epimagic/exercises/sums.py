"""A sum that a student typed, such as 11/20 - 5/20. It is parsed, and never run."""

import ast
import math
import re

from .arithmetic import FUNCTIONS, OPERATORS

_TOKEN = re.compile(r" ?((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,2})?|sqrt|ln|exp|[-+*/^()%±])")
_SPELLINGS = {"+/-": "±", "+-": "±", "**": "^", "×": "*", "÷": "/", "²": "^2", "–": "-"}


def values_of(text: str) -> list[float]:
    """The sum's value, or its two values if it has a ±. There are none if it is not a sum."""
    for spelling, usual in _SPELLINGS.items():
        text = text.replace(spelling, usual)
    text = re.sub(r"(?<=\d),(?=\d{3}\b)", "", re.sub(r"√([\d.]+)", r"√(\1)", text))
    text = re.sub("x(?!p)", "*", text).replace("√", "sqrt").strip()
    tokens = _TOKEN.findall(text)
    if "".join(tokens) != text.replace(" ", ""):
        return []
    try:
        found = [_value_with(tokens, sign) for sign in ("-+" if "±" in tokens else "+")]
    except SyntaxError, ArithmeticError, ValueError:
        return []
    return found if all(map(math.isfinite, found)) else []


def _value_with(tokens: list[str], sign: str) -> float:
    written = {"±": sign, "^": "**"}
    source = " ".join(written.get(token, token) for token in tokens)
    source = re.sub(r"(\S+) %", r"(\1 / 100)", source)
    if re.search(r"[\d.] \(", source):  # Python warns of this, as a call of a number.
        raise ValueError(source)
    return _value(ast.parse(source, mode="eval").body)


def _value(node: ast.expr) -> float:
    match node:
        case ast.Constant(value=int() | float() as number):
            return float(number)
        case ast.UnaryOp(op=sign, operand=operand):
            return -_value(operand) if isinstance(sign, ast.USub) else _value(operand)
        case ast.BinOp(left=left, op=operator, right=right) if type(operator) in OPERATORS:
            return OPERATORS[type(operator)](_value(left), _value(right))
        case ast.Call(func=ast.Name(id=name), args=[argument], keywords=[]):
            return FUNCTIONS[name](_value(argument))
    raise ValueError("This is not arithmetic.")
