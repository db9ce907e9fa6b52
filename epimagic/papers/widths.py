"""How a table fits a page: its font, the width of each column, and which way the page turns.

Word would fit a table itself, but LibreOffice and a publisher's converter would each do so another
way. So widths are estimated here, in points, from the shapes of letters in a book face.
"""

from dataclasses import replace
from typing import NamedTuple

from ..render.report import Cell, Grid
from ..render.text import width

PORTRAIT, LANDSCAPE = 453.0, 700.0  # An A4 page, inside margins of 2.5 cm.
PADDING, INDENT = 4.0, 9.0
_FONTS = (9.0, 8.0, 7.0, 6.0)
_FEW_ROWS = 6
_LONGEST_LABEL = 130.0  # A longer one may wrap.
_SLACK = 1.2  # Where there is room: a reader who lacks the font may get a wider one.
_NARROW, _WIDE = set(" \xa0.,:;'()/|ijltfr"), set("%mwMW<>=×—−∞")


class Layout(NamedTuple):
    grid: Grid  # With its spaces made unbreakable where it must not wrap.
    widths: list[float]
    font: float
    is_landscape: bool


def lay_out(grid: Grid) -> Layout:
    """Upright if that needs only a slightly smaller font, and else on its side.

    A few rows do not earn a page of their own, so their intervals may go on a second line.
    """
    header = [cell._replace(text=cell.text.replace("% CI", "%\xa0CI")) for cell in grid.header]
    grid = replace(grid, header=header)
    choices = [(grid, font, False) for font in _FONTS[:2]]
    if len(grid.rows) <= _FEW_ROWS:
        choices.append((_in_two_lines(grid), _FONTS[0], False))
    for chosen, font, is_landscape in [*choices, *((grid, font, True) for font in _FONTS)]:
        page, (least, wanted) = LANDSCAPE if is_landscape else PORTRAIT, _widths(chosen, font)
        if sum(least) <= page:
            break
    return Layout(chosen, _shared_out(least, wanted, page), font, is_landscape)


def _in_two_lines(grid: Grid) -> Grid:
    """With each figure's bracket kept whole, so that its cell can wrap only before that."""

    def kept_whole(cell: Cell) -> Cell:
        figure, opening, rest = cell.text.partition(" (")
        return cell._replace(text=figure + opening + rest.replace(" ", "\xa0"))

    rows = [[kept_whole(x) if x.role == "number" else x for x in row] for row in grid.rows]
    return replace(grid, rows=rows)


def _least_of(cell: Cell, font: float) -> float:
    if cell.role == "label":
        return min(_of_cell(cell, font), _LONGEST_LABEL)
    may_wrap = "\xa0" in cell.text.partition(" (")[2]
    pieces = cell.text.split(" ") if may_wrap else [cell.text]
    return max(_points(piece, font, is_bold=False) for piece in pieces)


def _widths(grid: Grid, font: float) -> tuple[list[float], list[float]]:
    """Each column's least width, and that at which nothing in it wraps."""
    least, wanted = [], []
    for heading, *cells in zip(grid.header, *grid.rows, strict=True):
        words = [_points(word, font, is_bold=True) for word in heading.text.split(" ")]
        whole = [_of_cell(cell, font) for cell in cells]
        unbroken = [_least_of(cell, font) for cell in cells]
        least.append(max(words + unbroken) + 2 * PADDING)
        wanted.append(max(_points(heading.text, font, is_bold=True), *whole) + 2 * PADDING)
    return least, wanted


def _shared_out(least: list[float], wanted: list[float], page: float) -> list[float]:
    """The page's width among the columns. What is spare goes first to those that would wrap."""
    least = [_SLACK * size for size in least]
    wanted = list(map(max, least, wanted))
    if sum(wanted) <= page:
        return [size * page / sum(wanted) for size in wanted]
    if sum(least) >= page:
        return [size * page / sum(least) for size in least]
    share = (page - sum(least)) / (sum(wanted) - sum(least))
    return [low + share * (high - low) for low, high in zip(least, wanted, strict=True)]


def _of_cell(cell: Cell, font: float) -> float:
    return _points(cell.text, font, cell.tone == "heading") + (INDENT if cell.is_indented else 0)


def _points(text: str, font: float, is_bold: bool) -> float:
    """A little over the width of the text."""
    ems = 0.0
    for letter in text:
        if letter in _NARROW:
            ems += 0.33
        else:
            ems += 0.85 if letter in _WIDE or letter.isupper() else 0.53 * width(letter)
    return ems * font * (1.06 if is_bold else 1)
