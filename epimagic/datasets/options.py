"""The options of a dataset: those of any rows, with definitions, declarations and orders."""

import re
from collections.abc import Callable, Iterable, Mapping
from numbers import Real
from typing import Any

from .._errors import TableError, quoted
from ..analyses.common.declaring import Option, choice
from ..analyses.common.options import Design, Label, Labels, Reading
from ..analyses.common.parsers import text, whole
from ..analyses.common.row_options import texts
from ..data.declarations import Declaration
from .lines import Declarations, Lines, read_lines


def _statements(value: Any) -> Lines:
    """From a dict of definitions, or from the lines of a cell, which may declare too."""
    if isinstance(value, str):
        return read_lines(value)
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
    return Lines(
        tuple((text(name).strip(), text(expression)) for name, expression in value.items())
    )


def _declaring(
    example: str, declare: Callable[[Any], Declaration]
) -> Callable[[Any], Declarations]:
    """The parser of a dict that says one thing of each of some columns."""

    def parse(value: Any) -> Declarations:
        if not isinstance(value, Mapping):
            raise TableError(f"Give a dict by column, as in {example}.")
        return tuple((text(name), declare(said)) for name, said in value.items())

    return parse


def _word(value: Any) -> str:
    """A label or a code, on one line."""
    is_several = isinstance(value, Iterable) and not isinstance(value, str)
    if value is None or is_several or not text(value).strip():
        raise TableError(f"{quoted(value)} is no label or code. Give one word or number.")
    return " ".join(text(value).split())


def _levels(value: Any) -> Declaration:
    if not isinstance(value, Mapping):
        raise TableError('Give each column a dict of codes and labels, as in {1: "Smoker"}.')
    return Declaration(levels=tuple((_word(code), _word(label)) for code, label in value.items()))


def _event(value: Any) -> Declaration:
    is_several = isinstance(value, list | tuple | set) and value
    return Declaration(event=tuple(map(_word, value if is_several else [value])))


def _orders(value: Any) -> str | dict[str, str]:
    if isinstance(value, Mapping):
        return {text(name): texts(levels) for name, levels in value.items()}
    return texts(value)


def _keys(value: Any) -> tuple[tuple[str, str], ...]:
    """Each key's name in the data and in the rows to join, from text such as "id,site=code"."""
    if isinstance(value, Mapping):
        pairs = [(text(ours), text(theirs)) for ours, theirs in value.items()]
    elif isinstance(value, list | tuple):
        pairs = []
        for key in value:
            pairs += _keys(key) if isinstance(key, Mapping) else [(text(key), text(key))]
    else:
        parts = [part.partition("=") for part in re.split("[,;]", text(value))]
        pairs = [(ours, theirs if sign else ours) for ours, sign, theirs in parts]
    if not pairs or not all(ours.strip() and theirs.strip() for ours, theirs in pairs):
        raise TableError("Name the column of each key, as in id, or as in site=code.")
    return tuple(dict.fromkeys((ours.strip(), theirs.strip()) for ours, theirs in pairs))


class DatasetOptions(Reading):
    define: Option[str | Mapping[str, str | float], Lines] = Option(
        Lines(), _statements, "new columns, each with its expression", reads=True
    )
    label: Option[Mapping[Any, str], Declarations] = Option(
        (),
        _declaring('{"bmi": "Body mass index"}', lambda x: Declaration(label=_word(x))),
        "label bmi: Body mass index",
        reads=True,
    )
    levels: Option[Mapping[Any, Mapping[Any, str]], Declarations] = Option(
        (),
        _declaring('{"smoke": {1: "Smoker", 2: "Non-smoker"}}', _levels),
        "levels smoke: 1 = Smoker, 2 = Non-smoker",
        reads=True,
    )
    reference: Option[Mapping[Any, Label], Declarations] = Option(
        (),
        _declaring('{"smoke": "Non-smoker"}', lambda x: Declaration(reference=_word(x))),
        "reference smoke: Non-smoker",
        reads=True,
    )
    event: Option[Mapping[Any, Labels], Declarations] = Option(
        (), _declaring('{"status": 0}', _event), "event status: 0", reads=True
    )
    id: Option[Label, str | None] = Option(
        None, text, "column that names each person", reads=True, for_rows=True
    )
    join: Option[Any, object] = Option(
        None, lambda rows: rows, "file or variable whose columns are added to each row"
    )
    on: Option[Labels | Mapping[Any, Label], tuple[tuple[str, str], ...] | None] = Option(
        None, _keys, "with --join: the key, as in id, or site=code if its names differ", reads=True
    )
    design: Option[Design, str | None] = choice(None, Design, "how the data were gathered")
    order: Option[Labels | Mapping[Any, Labels], str | Mapping[str, str] | None] = Option(
        None,
        _orders,
        "a column's levels in order, as in dose=low,medium,high",
        reads=True,
        for_rows=True,
    )

    @property
    def declarations(self) -> Declarations:
        return (*self.define.declarations, *self.label, *self.levels, *self.reference, *self.event)


class RowsOptions(Reading):
    """Those of `Dataset.rows`."""

    n: Option[int, int] = Option(10, whole(1, 10**9), "how many rows to show")


def is_a_line(option: Option[Any, Any]) -> bool:
    """Whether the magic takes it in the lines of its cell, and not as a flag."""
    return isinstance(option.default, tuple)
