"""A frame that is itself the table, such as the result of pandas.crosstab."""

from typing import Any

from ... import _progress as progress
from .. import limits
from ..request import Layout
from . import engines
from .figures import Label, as_text
from .grid import Row


def as_rows(data: Any, layout: Layout) -> list[Row]:
    most, names = limits.most_rows(layout), engines.column_names(data)
    limits.check_columns(len(names))
    if (native := engines.indexed(data, most)) is not None:
        values = native.astype(object).where(native.notna(), None).to_numpy().tolist()
        heads, body = _with_pandas_labels(
            native, [list(map(as_text, row)) for row in progress.tracked(values, "Reading")]
        )
    else:
        values = engines.fetched(engines.picked(data, range(len(names))), most, "rows", names)
        heads, body = [list(map(as_text, names))], [list(map(as_text, row)) for row in values]
    rows = [Row("the header", cells, "header") for cells in heads]
    return rows + [Row(f"row {n}", cells) for n, cells in enumerate(body, 1)]


def _with_pandas_labels(
    native: Any, body: list[list[str]]
) -> tuple[list[list[str]], list[list[str]]]:
    def labels(index: Any) -> list[list[str]]:
        """One list for each entry; positions that pandas numbered by itself are no labels."""
        if type(index).__name__ == "RangeIndex" and index.name is None:
            return [[] for _ in index]
        return [
            [as_text(part) for part in (key if isinstance(key, tuple) else (key,))] for key in index
        ]

    stubs, columns = labels(native.index), labels(native.columns)
    depth = len(stubs[0]) if stubs else 0
    names = [as_text(name) for name in native.index.names][:depth]
    heads = [[""] * depth + list(level) for level in zip(*columns, strict=True)]
    variable = as_text(native.columns.names[-1])
    if heads:
        heads[-1][:depth] = names
    if variable and len(heads) == 1:
        heads.insert(0, [""] * depth + [variable] + [""] * (len(columns) - 1))
    return heads, [[*map(Label, stub), *row] for stub, row in zip(stubs, body, strict=True)]
