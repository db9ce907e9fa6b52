"""The options of a dataset: those of any rows, with definitions and an order for each column."""

import re
from collections.abc import Mapping
from numbers import Real
from typing import Any

from .._errors import TableError, quoted
from ..analyses.common.declaring import Option
from ..analyses.common.options import Labels, Reading
from ..analyses.common.parsers import text
from ..analyses.common.row_options import texts

Definitions = tuple[tuple[str, str], ...]
_DEFINITION = re.compile(r"\s*(?:`(?P<odd>[^`]+)`|(?P<plain>[^\W\d][\w.]*))\s*=(?!=)(?P<text>.*)")
_BEFORE_COMMENT = re.compile(r"""(?:"[^"]*"|'[^']*'|`[^`]*`|[^#])*""")
_UNFINISHED = re.compile(r"(?:[-+*/,(\[\\=<>]|\b(?:and|or|not))$", re.I)


def is_definition(line: str) -> bool:
    return _DEFINITION.match(line) is not None


def definitions(value: Any) -> Definitions:
    """Names and their expressions, from a dict or from lines such as "bmi = kg / m ** 2"."""
    if isinstance(value, str):
        return _from_lines(value)
    if not isinstance(value, Mapping):
        raise TableError('Give a dict of names and expressions, as in {"old": "age >= 65"}.')
    for name, expression in value.items():
        if not text(name).strip():
            raise TableError("A definition has no name. Give it one.")
        if not isinstance(expression, str | Real):
            raise TableError(
                f"The definition of {quoted(name)} is not text. Write it in quotes, as in "
                '"age >= 65".'
            )
    return tuple((text(name).strip(), text(expression)) for name, expression in value.items())


def _from_lines(lines: str) -> Definitions:
    """A line goes on in the next if it is unfinished, or if the next is indented further."""
    found: list[tuple[str, str]] = []
    margin = 0
    for whole in lines.splitlines():
        line = re.match(_BEFORE_COMMENT, whole)[0].rstrip()  # type: ignore[index]
        if not line:
            continue
        indent, match = len(line) - len(line.lstrip()), _DEFINITION.match(line)
        if found and (_is_unfinished(found[-1][1]) or (indent > margin and not match)):
            name, so_far = found.pop()
            so_far = so_far.removesuffix("\\").rstrip()
            found.append((name, f"{so_far} {line.strip()}".strip()))
        elif match:
            found.append((match["odd"] or match["plain"], match["text"].strip()))
            margin = indent
        else:
            raise TableError(
                f"The line {quoted(line.strip())} is no definition. Write a name, = and an "
                "expression, as in old = age >= 65. A name with spaces goes in `backticks`."
            )
    return tuple(found)


def _is_unfinished(expression: str) -> bool:
    bare = re.sub(r"""\"[^"]*"|'[^']*'|`[^`]*`""", "x", expression)
    return not bare or bare.count("(") > bare.count(")") or _UNFINISHED.search(bare) is not None


def _orders(value: Any) -> str | dict[str, str]:
    if isinstance(value, Mapping):
        return {text(name): texts(levels) for name, levels in value.items()}
    return texts(value)


class DatasetOptions(Reading):
    define: Option[str | Mapping[str, str | float], Definitions] = Option(
        (), definitions, "new columns, each with its expression", reads=True
    )
    order: Option[Labels | Mapping[Any, Labels], str | Mapping[str, str] | None] = Option(
        None,
        _orders,
        "a column's levels in order, as in dose=low,medium,high",
        reads=True,
        for_rows=True,
    )
