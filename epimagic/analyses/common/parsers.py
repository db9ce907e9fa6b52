"""An option's value, from Python or from a magic's line, checked and put in one form."""

import math
import re
from collections.abc import Callable, Mapping
from typing import Any

from ..._errors import TableError, quoted
from ...reading.cells.figures import as_text

Parser = Callable[[Any], Any]


def canonical(name: object) -> str:
    return re.sub(r"[_ ]", "-", str(name).strip().lower())


def number(value: Any) -> float:
    """A finite number, which may be written as a percentage or a fraction."""
    text = as_text(value)
    top, slash, bottom = text.removesuffix("%").partition("/")
    try:
        result = float(top) / (float(bottom) if slash else 1) / (100 if text.endswith("%") else 1)
    except ValueError, ZeroDivisionError:
        result = math.nan
    if not math.isfinite(result):
        raise TableError(f"{quoted(value)} is not a number. Write it like 0.25.")
    return result


def numbers(value: Any) -> tuple[float, ...]:
    parts = re.split(r"[\s:,;]+", value.strip("[]() ")) if isinstance(value, str) else value
    if not hasattr(parts, "__iter__") or isinstance(parts, Mapping | set):
        raise TableError(f"{quoted(value)} is not a list of numbers. Write it like 1,2,4.")
    return tuple(map(number, parts))


def probability(value: Any) -> float:
    if not 0 < (share := number(value)) < 1:
        raise TableError(f"{quoted(value)} is not between 0 and 1. Write 5% as 0.05 or as 5%.")
    return share


def whole(least: int, most: int) -> Parser:
    def parse(value: Any) -> int:
        if not ((x := number(value)).is_integer() and least <= x <= most):
            raise TableError(
                f"{quoted(value)} is out of range. Give a whole number from {least} to {most:,}."
            )
        return int(x)

    return parse


def text(value: Any) -> str:
    return str(as_text(value))


def confidence_level(value: Any) -> float:
    level = number(value)
    level = round(level / 100, 15) if level > 1 and not str(value).endswith("%") else level
    if not 1e-6 <= level < 1:
        raise TableError(f"{quoted(value)} is not a confidence level. Write it like 0.95 or 95.")
    return level


def switch(value: Any) -> bool:
    if str(value) not in ("True", "False", "1", "0"):
        raise TableError(f"{quoted(value)} is not a switch. Give True or False.")
    return bool(value) and str(value) not in ("False", "0")
