"""Fitting a wide table to a narrow page: it wraps between numbers, and then it scrolls.

The page's width is unknown here, so a table's is estimated, in characters, and the browser does
the rest. A table that fits a narrow page as it stands is left alone.
"""

import re
from enum import Enum, auto

from ..report import Cell, Grid
from ..text import width
from .basics import escape

_LONGEST_UNBROKEN = 24  # The marks would squeeze a row's label to one word a line.
_LEAST_FOR_LABELS = 19
_NARROW_PAGE = 62  # JupyterLab in a window of 1024 pixels, with its file browser open.
_GAP, _MARKS = 1.4, 10  # The padding of a column, and the least width of the marks.
_SMALL = 0.87  # The size of headings and quiet cells.
_EMS_A_CHARACTER = 0.58
_BETWEEN_NUMBERS = re.compile(r" (?=\()|(?<=,) |(?<= to) ")
# Many systems hide scroll bars, and a number cut at the edge would pass for a whole one. So the bar
# is drawn, and while columns remain the edge fades and a line says so. An animation that follows
# the scrolling does not run when there is nothing to scroll.
_SCROLLING = (
    "<style>"
    ".epimagic-wide::-webkit-scrollbar{height:10px;background:rgba(128,128,128,0.2)}"
    ".epimagic-wide::-webkit-scrollbar-thumb{background:grey;border-radius:5px}"
    ".epimagic-wide{scrollbar-color:auto;"
    "animation:epimagic-fade linear;animation-timeline:scroll(self inline)}"
    ".epimagic-wide::before{content:'This table is wider than the page. Scroll it sideways →';"
    "display:block;position:sticky;left:0;height:0;overflow:hidden;visibility:hidden;"
    "font-weight:700;font-size:0.87em;"
    "animation:epimagic-hint linear both;animation-timeline:scroll(nearest inline)}"
    "@keyframes epimagic-fade{0%,97%{mask-image:linear-gradient(to left,#0000,#000 4em)}"
    "98%,100%{mask-image:none}}"
    "@keyframes epimagic-hint{from,to{height:auto;visibility:visible}}"
    "</style>"
)


class Wrapping(Enum):
    """What may wrap in a table. Each allows what those before it do."""

    LONG_LABELS = auto()
    LABELS = auto()
    FIGURES = auto()

    def keeps_whole(self, cell: Cell, column: int) -> bool:
        if cell.role == "number":
            return self is not Wrapping.FIGURES
        is_short_heading = not column and len(cell.text) <= _LONGEST_UNBROKEN
        return is_short_heading and self is Wrapping.LONG_LABELS


def wrapping_for(grid: Grid) -> Wrapping:
    """The least wrapping with which the table fits a narrow page, or else the most."""
    for wrapping in (Wrapping.LONG_LABELS, Wrapping.LABELS):
        if _width(grid, wrapping) <= _NARROW_PAGE:
            return wrapping
    return Wrapping.FIGURES


def lists_variables(grid: Grid) -> bool:
    """Whether its rows are variables and their levels, as in a paper's table."""
    return any(row[0].tone == "heading" for row in grid.rows)


def ems_of_labels(grid: Grid) -> float:
    """The least width of the labels of a list of variables, so that none has one word a line."""
    return _EMS_A_CHARACTER * min(_longest_label(grid), _LEAST_FOR_LABELS)


def ems_of_figures(grid: Grid, column: int) -> float:
    """About how wide a column is if none of its cells wraps."""
    return _EMS_A_CHARACTER * max(width(row[column].text) for row in grid.rows)


def ems_wanted(grid: Grid) -> float:
    """About how wide the table is with only its labels wrapped, or none of a list of variables."""
    wanted = _width(grid, Wrapping.LABELS)
    if lists_variables(grid):
        wanted += max(0, _longest_label(grid) - _LEAST_FOR_LABELS) + len(grid.header)
    return _EMS_A_CHARACTER * wanted


def _longest_label(grid: Grid) -> int:
    return max(width(row[0].text) for row in grid.rows)


def breakable(figures: str) -> str:
    """A cell such as "5 (2, 9)", which may wrap before its bracket, or else between its numbers."""
    first, *bracket = re.split(r" (?=\()", figures, maxsplit=1)
    kept_together = (f'<span style="display:inline-block">{_pieces(x)}</span>' for x in bracket)
    return " ".join([_pieces(first), *kept_together])


def scrolling(table: str, grid: Grid) -> str:
    """The table, in a box that scrolls if even wrapped numbers may not fit."""
    if _width(grid, Wrapping.FIGURES) <= _NARROW_PAGE:
        return table
    # The shading of a marked cell reaches past the last column, and must not make the box scroll.
    style = "overflow-x:auto;padding-right:6px;margin-bottom:0.5em"
    return f'{_SCROLLING}<div class="epimagic-wide" tabindex="0" style="{style}">{table}</div>'


def _pieces(figures: str) -> str:
    """A piece such as "1.2 × 10⁻⁵" has spaces of its own, at which it must not wrap."""
    pieces = []
    for piece in map(escape, _BETWEEN_NUMBERS.split(figures)):
        may_break = " " in piece or "-" in piece  # A date would break at its hyphens.
        pieces.append(f'<span style="white-space:nowrap">{piece}</span>' if may_break else piece)
    return " ".join(pieces)


def _width(grid: Grid, wrapping: Wrapping) -> float:
    """The least width of the table, in characters."""
    total: float = _MARKS if any(grid.marks) else 0
    for column, (heading, *cells) in enumerate(zip(grid.header, *grid.rows, strict=True)):
        widths = [_SMALL * width(word) for word in heading.text.split(" ")]
        for cell in cells:
            size = _SMALL if cell.tone == "quiet" else 1
            if wrapping.keeps_whole(cell, column):
                parts = [cell.text]
            elif cell.role == "number":
                parts = _BETWEEN_NUMBERS.split(cell.text)
            else:
                parts = cell.text.split(" ")
            widths += (size * width(part) for part in parts)
        if not column and lists_variables(grid):
            widths.append(min(_longest_label(grid), _LEAST_FOR_LABELS))
        total += max(widths) + _GAP
    return total
