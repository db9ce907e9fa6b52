"""A result written back as the cell that would give it."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, product
from string import ascii_uppercase
from typing import Any

from .._errors import TableError, quoted
from ..analyses.common import designs
from ..analyses.common.analysis import Analysis, analysis_of
from ..analyses.common.presentation import Presentation
from ..analyses.common.registry import ANALYSES
from ..analyses.common.result import presentation_of
from ..data.counts import Counts
from ..reading.orientation.bands import without_empty
from ..reading.request import Layout
from ..render.text import one_line, padded, width
from . import following
from .arguments import as_flag, as_list, as_word

_MOST_TRIED_SINGLY = 12  # Labels. Each try reads the table several times.

_Text = tuple[str, dict[str, Any]]  # The body of a cell, and the flags that it needs.


def write_cell(shown: Presentation) -> str:
    """The plainest cell that gives the same result. Each try is checked by running it."""
    kind = next(kind for kind in ANALYSES.values() if kind.result is analysis_of(shown).result)
    if kind.layout is Layout.RATES and len(shown.table.axes) == 3:
        # The reader leaves out a stratum that is still empty, which changes no estimate.
        shown = presentation_of(kind.checked(without_empty(shown.table), shown.options))
    declared, table = kind.options.declared(), shown.table
    settings = {name: x for name, x in shown.options.settings().items() if name in declared}
    if table.title:
        settings.setdefault("title", table.title)
    if table.case_control and "design" in declared:
        settings.setdefault("design", designs.CASE_CONTROL)
    if analysis_of(shown) is not kind.for_shape(table):
        # A Stata command lays its figures out differently from the magic that stands for it.
        shown = presentation_of(kind.checked(table, kind.options.holding(settings)))
    figures = _figures(shown)
    for written in _relabellings(table, kind.layout):
        _, options = following.after_renaming(table, written, settings, kind.layout)
        unnamed = []  # Cells that keep every label, but lose the name of a variable.
        texts = _texts(written, kind)
        if written is table:
            texts = chain(texts, _texts_with_named_columns(table, kind))
        for body, flags in texts:
            try:
                again = presentation_of(kind.run(body, {**options, **flags}))
            except TableError:
                continue
            if _is_same(again.table, written, kind.layout) and _figures(again) == figures:
                comment = _on_relabelling(table, written)
                cell = _cell(kind.name, {**options, **flags}, comment + body)
                if _keeps_names(again.table, written):
                    return cell
                unnamed.append(cell)
        if unnamed:
            return unnamed[0]
    warning = "# This text does not give the editor's result. Check how it is read.\n"
    return _cell(kind.name, settings, warning + _as_csv(_rows(table)))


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
        as_flag(key) + ("" if x is True else f" {as_word(' '.join(format_value(x).splitlines()))}")
        for key, given in settings.items()
        for x in as_list(given)
    ]


def _cell(name: str, settings: dict[str, Any], body: str) -> str:
    """The whole cell: the magic and its flags, then the body."""
    return f"{' '.join([f'%%{name}', *write_flags(settings)])}\n{body}"


def _levels(table: Counts) -> list[tuple[str, ...]]:
    return [axis.levels for axis in table.axes]


def _is_same(read: Counts, table: Counts, layout: Layout) -> bool:
    if layout is Layout.LINES and read.axes[0].is_outcome != table.axes[0].is_outcome:
        return False
    return read.counts == table.counts and _levels(read) == _levels(table)


def _keeps_names(read: Counts, table: Counts) -> bool:
    pairs = zip(read.axes, table.axes, strict=True)
    return all(axis.name in ("", found.name) for found, axis in pairs)


def _figures(shown: Presentation) -> list[str]:
    """Every number in a report's tables. Labels can change them, as by showing a reference."""
    grids = shown.at_once().report(working=False).grids
    cells = [cell for grid in grids for row in grid.rows for cell in row]
    return [cell.text for cell in cells if cell.role == "number"]


def _texts(table: Counts, kind: Analysis[Any, Any]) -> Iterator[_Text]:
    """Ways to type a table, the plainest first."""
    declared, outer = kind.options.declared(), table.axes[0]
    flag_sets: list[dict[str, Any]] = [{}]
    if "as_typed" in declared:
        flag_sets.append({"as_typed": True})
    tables = [table]
    if kind.layout is Layout.LINES:  # Only these two names settle what the lines are.
        name = "Outcome" if outer.is_outcome else "Exposure"
        tables.append(table.with_axis(0, replace(outer, name=name)))
    elif len(table.axes) == 3 and outer.name:
        flag_sets += [flags | {"by": outer.name} for flags in flag_sets]
    for named in tables:
        for body in _bodies(named):
            for flags in flag_sets:
                yield body, flags


def _bodies(table: Counts) -> Iterator[str]:
    yield _aligned(_rows(table))
    yield _as_csv(_rows(table))
    if len(table.axes) == 3:
        yield _as_csv(_wide_rows(table))
    yield _as_csv(_long_rows(table))


def _texts_with_named_columns(table: Counts, kind: Analysis[Any, Any]) -> Iterator[_Text]:
    """The table as rows of data, whose labels are not read as totals, sizes or statistics."""
    layout, declared = kind.layout, kind.options.declared()
    roles = ["by", "exposure", "outcome"][-len(table.axes) :]
    usual = {"by": "Stratum", "exposure": "Group", "outcome": "Outcome"}
    if layout is Layout.BANDS and len(table.axes) == 2:
        roles[0] = "by"
    names = {role: axis.name or usual[role] for role, axis in zip(roles, table.axes, strict=True)}
    axes = (replace(x, name=name) for x, name in zip(table.axes, names.values(), strict=True))
    table = replace(table, axes=tuple(axes))
    flags: dict[str, Any] = dict(names)
    if layout.has_time:
        flags["outcome"], flags["time"] = table.axes[-1].levels
        rows = _rows(table.with_axis(-1, replace(table.axes[-1], name="")))
    else:
        flags["count"] = "Count"
        rows = _long_rows(table)
    for role, axis in zip(roles, table.axes, strict=True):
        is_pair = len(axis.levels) == 2 and layout not in (Layout.LIST, Layout.SQUARE)
        if is_pair and role == "exposure":
            flags["exposed"] = axis.levels[0]
        elif is_pair and role == "outcome" and not layout.has_time:
            flags["event"] = axis.levels[0]
    # Rows of data have no order of their own, and the option gives that of one variable.
    for order in ({}, *({"order": ",".join(axis.levels)} for axis in table.axes)):
        yield _as_csv(rows), {name: x for name, x in (flags | order).items() if name in declared}


def _relabellings(table: Counts, layout: Layout) -> Iterator[Counts]:
    """The table, and then with neutral labels in place of one label, of one axis's, and of all."""
    yield table
    own = table.axes[:1] if layout is Layout.SQUARE else table.axes
    places = [[(n, at) for at in range(len(axis.levels))] for n, axis in enumerate(own)]
    every = list(chain(*places))
    singles = [[place] for place in every] if len(every) <= _MOST_TRIED_SINGLY else []
    choices = [*singles, *places, every]
    if layout is Layout.SQUARE:
        choices.insert(0, [])
    for chosen in choices:
        levels = [list(axis.levels) for axis in table.axes]
        for n, at in chosen:
            levels[n][at] = f"{ascii_uppercase[n]}{at + 1}"
        if layout is Layout.SQUARE:  # The reader matches columns to rows by their labels.
            levels[1] = levels[0]
        axes = (replace(x, levels=tuple(new)) for x, new in zip(table.axes, levels, strict=True))
        yield replace(table, axes=tuple(axes))


def _on_relabelling(old: Counts, new: Counts) -> str:
    """A comment that says which labels were replaced, if any were."""
    pairs = dict.fromkeys(zip(chain(*_levels(old)), chain(*_levels(new)), strict=True))
    changes = [f"{quoted(now)} stands for {quoted(was)}" for was, now in pairs if was != now]
    if not changes:
        return ""
    return f"# Here {one_line(', and '.join(changes))}, which would be misread.\n"


def _wide_rows(table: Counts) -> list[list[str]]:
    """Three axes with a row for each level of the first, which may then have only one."""
    outer, groups, columns = table.axes
    above, header = zip(*product(groups.levels, columns.levels), strict=True)
    rows = [
        [level, *map(_number, counts.flat)]
        for level, counts in zip(outer.levels, table.array(), strict=True)
    ]
    return [[groups.name, *above], [outer.name, *header], *rows]


def _long_rows(table: Counts) -> list[list[str]]:
    """The table with a row for each count, in which no label can be taken for a number."""
    keys = product(*_levels(table))
    rows = [[*key, _number(x)] for key, x in zip(keys, table.array().flat, strict=True)]
    return [[*(axis.name for axis in table.axes), "Count"], *rows]


def _number(x: float) -> str:
    text = f"{x:.15g}"
    if text[-4:-3] == "." and "e" not in text and not text.startswith("0."):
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
