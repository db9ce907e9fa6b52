"""The values of a few rows, as text for a reader to compare with the file."""

import math
from collections.abc import Sequence

import narwhals as nw

from .._errors import cut_short
from ..data.traces import RowRead, Sample
from .columns.bands import band_labels
from .columns.column import Kind, date_text
from .expressions.values import Value
from .loading.source import HEAD_ROWS
from .scope import Scope
from .tables import variables

_LONGEST, _LONGEST_NUMBER = 30, 10


def first_kept(scope: Scope, columns: Sequence[Value], kept: nw.Expr | None, most: int) -> Sample:
    """The first rows that pass the filters."""
    places, rows = numbered_keys(scope, columns, kept, most)
    read = (RowRead(place, texts_of(columns, row)) for place, row in zip(places, rows, strict=True))
    return Sample(scope.source.unit, tuple(x.column.name for x in columns), tuple(read))


def numbered_keys(
    scope: Scope, columns: Sequence[Value], kept: nw.Expr | None, most: int
) -> tuple[list[int], list[Sequence[float]]]:
    """The numbers of the first rows that are kept, and each row's keys in these columns."""
    keys = [variables.key_of(value, []) for value in columns]
    if kept is None and most <= HEAD_ROWS:
        return scope.query.first_rows(keys, most)
    return scope.query.find(keys, kept, most)


def texts_of(columns: Sequence[Value], keys: Sequence[float]) -> tuple[str | None, ...]:
    """What each of a row's keys stands for, or None where it is missing."""
    pairs = zip(columns, keys, strict=True)
    return tuple(
        None if math.isnan(key) else cut_short(_text(x, key), _LONGEST) for x, key in pairs
    )


def _text(value: Value, key: float) -> str:
    column = value.column
    if column.edges:
        return band_labels(column.edges)[int(key)]
    if column.kind is Kind.DATE:  # Not as it was written, which would hide a day taken for a month.
        return date_text(key)
    text = column.level(key)
    is_long_fraction = key % 1 and key not in column.levels and len(text) > _LONGEST_NUMBER
    return f"{key:.6g}" if is_long_fraction and abs(key) < 1e6 else text
