"""A result written back as the cell that would give it."""

from collections.abc import Sequence
from typing import Any

from .._errors import TableError
from ..analyses.common import designs
from ..analyses.common.analysis import analysis_of
from ..analyses.common.presentation import Presentation
from ..analyses.common.registry import ANALYSES
from ..analyses.common.result import presentation_of
from ..data.counts import Counts
from ..render.text import one_line, padded, width
from .arguments import as_flag, as_word


def write_cell(shown: Presentation) -> str:
    """The plainest text that reads back as the same table. Each try is checked by reading it."""
    kind = next(kind for kind in ANALYSES.values() if kind.result is analysis_of(shown).result)
    declared, table = kind.options.declared(), shown.table
    settings = {name: x for name, x in shown.options.settings().items() if name in declared}
    if table.title:
        settings.setdefault("title", table.title)
    if table.case_control and "design" in declared:
        settings.setdefault("design", designs.CASE_CONTROL)
    orders: list[dict[str, Any]] = [{}]
    if "as_typed" in declared:
        orders.append({"as_typed": True})
    for write in (_aligned, _as_csv):
        body = write(_rows(table))
        for order in orders:
            try:
                again = presentation_of(kind.run(body, settings | order)).table
            except TableError:
                continue
            if again.counts == table.counts and _levels(again) == _levels(table):
                return _cell(kind.name, settings | order, body)
    # A label such as "Total" would be misread, so the labels go in a comment.
    labels = "; ".join(", ".join(levels) for levels in _levels(table))
    bare = [[_number(x) for x in row] for row in table.array().reshape(-1, table.array().shape[-1])]
    usable = {name: x for name, x in settings.items() if name not in ("event", "reference")}
    return _cell(kind.name, usable, f"# {one_line(labels)}\n{_aligned(bare)}")


def format_value(value: object) -> str:
    """An option's value as it would be typed."""
    if isinstance(value, tuple):
        pairs = [f"{x[0]}={x[1]:.15g}" for x in value if isinstance(x, tuple)]
        return ";".join(pairs) or ":".join(map(_number, value))
    if value is None:
        return ""
    return _number(value) if isinstance(value, float) else str(value)


def write_flags(settings: dict[str, Any]) -> list[str]:
    return [
        as_flag(key) + ("" if x is True else f" {as_word(one_line(format_value(x)))}")
        for key, x in settings.items()
    ]


def with_flags(cell: str, flags: Sequence[str]) -> str:
    """A whole cell with more flags on its first line. Text with no magic is left as it is."""
    line, newline, body = cell.partition("\n")
    return " ".join([line, *flags]) + newline + body if line.startswith("%") else cell


def _cell(name: str, settings: dict[str, Any], body: str) -> str:
    """The whole cell: the magic and its flags, then the body."""
    return f"{' '.join([f'%%{name}', *write_flags(settings)])}\n{body}"


def _levels(table: Counts) -> list[tuple[str, ...]]:
    return [axis.levels for axis in table.axes]


def _number(x: float) -> str:
    text = f"{x:.15g}"
    if text[-4:-3] == "." and "e" not in text:
        return text + "0"  # The point in 1.234 might mark thousands.
    return text


def _rows(table: Counts) -> list[list[str]]:
    """The table as rows of text, with its labels and the names of its variables."""
    *outer, columns = table.axes
    if not outer:
        return [[level, _number(x)] for level, x in zip(columns.levels, table.counts, strict=True)]
    array = table.array()
    keys: list[list[str]] = [[]]
    for axis in outer:
        keys = [[*key, level] for key in keys for level in axis.levels]
    rows = [
        [*key, *map(_number, row)]
        for key, row in zip(keys, array.reshape(len(keys), -1), strict=True)
    ]
    header = [*(axis.name for axis in outer), *columns.levels]
    if not columns.name:
        return [header, *rows]
    above = [""] * len(outer) + [columns.name] + [""] * (len(columns.levels) - 1)
    return [above, header, *rows]


def _aligned(rows: list[list[str]]) -> str:
    """The rows in columns lined up by spaces."""
    sizes = [max(map(width, column)) for column in zip(*rows, strict=True)]
    right = [cell[:1].isdigit() for cell in rows[-1]]
    return "\n".join("  ".join(map(padded, row, sizes, right)).rstrip() for row in rows)


def _as_csv(rows: list[list[str]]) -> str:
    def cell(text: str) -> str:
        return '"' + text.replace('"', '""') + '"' if any(c in text for c in ',"#') else text

    return "\n".join(",".join(map(cell, row)) for row in rows)
