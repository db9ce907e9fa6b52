"""The options that name columns, and that select and recode rows of people."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from ..._errors import TableError, quoted, unknown
from ...reading.listed import Listed, items
from ...reading.request import Role
from ...stats.splines import FEWEST_KNOTS, MOST_KNOTS
from .declaring import Option
from .parsers import numbers, text

_SCALES = ("age", "year", "followup")


def texts(value: Any) -> str:
    """One name or a list of them. Text is split only once the data show what is one name."""
    if isinstance(value, str) or not isinstance(value, Iterable) or getattr(value, "ndim", 1) == 0:
        return text(value)
    if isinstance(value, Mapping) or not (found := list(map(text, value))):
        raise TableError(f"{quoted(value)} names nothing. Give a name, or a list of names.")
    return Listed.of(found, str(value) if isinstance(value, tuple) else "")


def several_columns(role: Role, help: str, for_rows: bool = True) -> Option[Any, Any]:
    """An option that names columns or expressions, with commas between them."""
    return Option(None, texts, help, reads=True, role=role, for_rows=for_rows)


def one_column(role: Role, help: str, for_rows: bool = True) -> Option[Any, Any]:
    """An option that names one column or expression, which is never split at its commas."""
    option = several_columns(role, help, for_rows)
    return replace(option, parse=lambda value: Listed.of([text(value)]))


def conditions(value: Any) -> tuple[tuple[str, str], ...]:
    """Each condition after any reason, from one condition, a list, or a dict by reason."""
    if isinstance(value, Mapping):
        pairs = [(text(reason), condition) for reason, condition in value.items()]
    else:
        pairs = [("", x) for x in (value if isinstance(value, list | tuple) else [value])]
    if not all(isinstance(condition, str) for _, condition in pairs):
        raise TableError('A condition is text. Write it in quotes, as in "age < 25".')
    return tuple(pairs)


def _by_column(value: Any) -> dict[str, Any]:
    """A dict, or text such as "age=20,50 weight=60". What names no column stands under ""."""
    if isinstance(value, Mapping):
        return {text(name): own for name, own in value.items()}
    if not isinstance(value, str):
        return {"": value}
    found: dict[str, Any] = {}
    value = re.sub(r"(=[-\d., ]*\d) +(?=[^\W\d][^=,;]*=)", r"\1;", value)
    for part in filter(str.strip, re.split(r";|,(?=[^=,;]+=)", value)):
        name, _, own = (x.strip() for x in part.rpartition("="))
        found[name] = f"{found[name]},{own}" if name in found else own
    return found


def cuts(value: Any) -> dict[str, tuple[float, ...]]:
    found = {}
    for name, given in _by_column(value).items():
        if not name:
            raise TableError(f"{quoted(value)} names no column. Write it like age=20,50.")
        if re.search(r"\d{4}-\d\d-\d\d", str(given)):
            raise TableError(
                f"Only numbers can be cut. For dates, cut year({name}), or name an expression such "
                f"as if({name} < '2024-05-28', 'early', 'late')."
            )
        edges = numbers(given if isinstance(given, Iterable) else [given])
        if not 0 < len(edges) < 200 or list(edges) != sorted(set(edges)):
            raise TableError(
                f"The cuts of {quoted(name)} must rise, and be under 200 in all, as in 20,50."
            )
        found[name] = edges
    return found


class Splines(Listed):
    """The columns that enter as curves."""

    knots: tuple[tuple[float, ...], ...]  # For each. None at all stands for the usual ones.


def splines(value: Any) -> Splines:
    """From names, from a dict of knots by name, or from text such as "bmi;age=30,50,70"."""
    found = _by_column(value)
    knots: dict[str, tuple[float, ...]] = {}
    if "" in found:
        knots |= dict.fromkeys(items(texts(found.pop(""))), ())
    for name, given in found.items():
        own = () if given is None else numbers(given if isinstance(given, Iterable) else [given])
        if own and not (FEWEST_KNOTS <= len(own) <= MOST_KNOTS and list(own) == sorted(set(own))):
            raise TableError(
                f"The knots of {quoted(name)} must rise, and be {FEWEST_KNOTS} to {MOST_KNOTS} in "
                "all, as in age=30,50,70."
            )
        knots[name] = own
    named = Splines.of(list(knots))
    named.knots = tuple(knots.values())
    return named


def splits(value: Any) -> dict[str, tuple[float, ...]]:
    found = {re.sub("[-_ ]", "", name.lower()): edges for name, edges in cuts(value).items()}
    for name in found.keys() - set(_SCALES):
        raise unknown("scale of time", name, _SCALES)
    return found


def codes(value: Any) -> dict[str, tuple[str, ...]]:
    found = _by_column(value).items()
    return {name: () if own == [] else items(texts(own)) for name, own in found}
