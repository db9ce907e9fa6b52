"""Fitting a table to a LaTeX page: smaller type, then wrapped labels, then several parts.

Nothing can be scaled without a package, and the page is unknown. So widths are estimated, in ems
of Computer Modern, for the standard article at 10 to 12 points. Most other pages are wider.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from .report import Cell, Grid

GAP = 0.9  # Between columns.
_LINE = {"small": 35.0, "footnotesize": 38.0, "scriptsize": 41.5}  # The page's width, by size.
_MOST_LINES = 35  # A tabular cannot break across pages.
_LABEL, _HEADING, _FIGURES = 10.0, 6.5, 20.0  # How wide each may stay in a crowded table.
BOLD_TONES = ("key", "marked", "heading")
BOLD = 1.16  # How much wider bold type is.
BARS = "▁▂▃▄▅▆▇█"  # Of the histograms in a codebook.
_EMS = {
    **dict.fromkeys(BARS, 0.5),
    **dict.fromkeys("ijl.,:;!'’[]|", 0.29),
    **dict.fromkeys(" \xa0-ftrsI()", 0.38),
    **dict.fromkeys("0123456789acegoz*$/_", 0.5),
    **dict.fromkeys("bdhknpquvxy", 0.56),
    **dict.fromkeys("MW—…→∞", 1.03),
    **dict.fromkeys("m%#√", 0.84),
    **dict.fromkeys("−×÷±≤≥≈Σχτκαβγμ“”‘–\u202f", 0.78),
    **dict.fromkeys("⁻⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉", 0.55),
}
_OTHER_LATIN, _CODE_POINT = 0.78, 4.9  # A letter that the font lacks is printed as [U+836F].


class Part(NamedTuple):
    """As much of a table as fits a page, with the width of each column and the size of type."""

    grid: Grid
    widths: list[float]
    size: str


def ems(text: str) -> float:
    """The width of plain text, erring on the wide side."""
    return sum(_EMS.get(c, _OTHER_LATIN if ord(c) < 0x180 else _CODE_POINT) for c in text)


def cell_ems(cell: Cell, pad: str = "") -> float:
    """The width of a cell on one line."""
    return ems(cell.text) * (BOLD if cell.tone in BOLD_TONES else 1) + ems(pad) + cell.is_indented


def fit(grid: Grid) -> list[Part]:
    """The table as one part if it can be, or else as several that repeat its labels."""
    least, full = _least_widths(grid), _full_widths(grid)
    if _total(full) <= _LINE["small"]:
        size = "small"
    elif _LINE["footnotesize"] < _total(least) <= _LINE["scriptsize"]:
        size = "scriptsize"
    else:
        size = "footnotesize"
    parts = []
    for columns in _column_sets(grid, least, _LINE[size]):
        narrow = _with_columns(grid, columns)
        widths = _share(_least_widths(narrow), _full_widths(narrow), _LINE[size])
        parts += [Part(page, widths, size) for page in _pages(narrow, widths)]
    return parts


def _total(widths: Sequence[float]) -> float:
    return sum(widths) + GAP * len(widths)


def _body_widths(grid: Grid) -> list[float]:
    widths = [0.0] * len(grid.header)
    for row, pads in zip(grid.rows, grid.padding(), strict=True):
        widths = list(map(max, widths, map(cell_ems, row, pads)))
    return widths


def _full_widths(grid: Grid) -> list[float]:
    """The width of each column if neither its cells nor its own heading wraps."""
    return list(map(max, _body_widths(grid), map(cell_ems, grid.header)))


def _least_widths(grid: Grid) -> list[float]:
    """The width of each column if labels wrap, and headings break at every space."""
    least = []
    columns = zip(grid.header, _body_widths(grid), grid.flush_right(), strict=True)
    for heading, body, has_figures in columns:
        longest_word = max(map(ems, heading.text.split(" ")))
        least.append(
            max(min(longest_word, _HEADING), min(body, _FIGURES if has_figures else _LABEL))
        )
    return least


def _share(least: list[float], full: list[float], line: float) -> list[float]:
    """The least widths, with what is left of the line shared among the columns that wrap."""
    if _total(full) <= line:
        return full
    spare = max(0, line - _total(least))
    widths = list(least)
    # Those that lack least go first, so that what they do not need passes to the others.
    order = sorted(range(len(full)), key=lambda column: full[column] - least[column])
    for done, column in enumerate(order):
        extra = min(full[column] - least[column], spare / (len(order) - done))
        widths[column] += extra
        spare -= extra
    return widths


def _column_sets(grid: Grid, widths: list[float], line: float) -> list[list[int]]:
    """The columns of each part. Every part starts with those that name the rows."""

    def fits(columns: list[int]) -> bool:
        return _total([widths[column] for column in columns]) <= line

    has_two_labels = grid.flush_right()[:3] == [False, False, True]
    stub = [0, 1] if has_two_labels and fits([0, 1, 2]) else [0]
    runs = []  # Columns under one upper heading stay together, if a part can hold them.
    above = grid.spanners or [""] * len(widths)
    for spanner, run in groupby(range(len(stub), len(widths)), above.__getitem__):
        columns = list(run)
        runs += [columns] if spanner and fits(stub + columns) else [[one] for one in columns]
    sets = [stub]
    for columns in runs:
        if sets[-1] != stub and not fits(sets[-1] + columns):
            sets.append(stub)
        sets[-1] = sets[-1] + columns
    return sets


def _with_columns(grid: Grid, columns: list[int]) -> Grid:
    def kept[Item](items: Sequence[Item]) -> list[Item]:
        return [items[column] for column in columns]

    spanners = kept(grid.spanners) if grid.spanners else []
    return replace(
        grid,
        header=kept(grid.header),
        rows=list(map(kept, grid.rows)),
        spanners=spanners if any(spanners) else (),
    )


def _pages(grid: Grid, widths: list[float]) -> Iterator[Grid]:
    """The table in runs of rows that each fit a page. A heading stays with its first level."""
    rows: list[Sequence[Cell]] = []
    used = header_lines = max(map(_lines, grid.header, widths)) + (3 if grid.spanners else 0)
    for row in grid.rows:
        lines = max(map(_lines, row, widths))
        is_after_heading = bool(rows) and rows[-1][0].tone == "heading"
        if rows and used + lines > _MOST_LINES and not is_after_heading:
            yield replace(grid, rows=rows)
            rows, used = [], header_lines
        rows.append(row)
        used += lines
    yield replace(grid, rows=rows)


def _lines(cell: Cell, width: float) -> int:
    if cell_ems(cell) <= width:
        return 1
    return math.ceil(1.2 * cell_ems(cell) / width)  # Wrapped lines are seldom full.
