"""Lines of text as rows: by the separator that they use, or else by their spaces."""

import re

from ..cells import delimited
from ..cells.figures import is_number, looks_like_count
from ..cells.grid import Row
from ..cells.text import TextLine
from ..cells.tokens import Line
from ..request import Layout
from . import spaced
from .spaced import Splitting


def splittings(lines: list[TextLine], layout: Layout) -> list[Splitting]:
    """Each way to divide the lines into cells."""
    separator = _separator(lines)
    if separator:
        rows = delimited.rows(lines, separator)
        if separator in ",;" or not _is_spaced_inside(rows, separator):
            return [Splitting(rows, separator)]
    if separator == "|":
        lines = [TextLine(place, line.replace("|", "\x1f")) for place, line in lines]
    return spaced.splittings(lines, layout)


def _separator(lines: list[TextLine]) -> str:
    """The separator that sets off a number in the most lines. Commas lose ties to spaces."""
    sample = [line for _, line in lines if any(map(str.isdigit, line))][:200]
    runs = [len(Line.of("", line).figures) for line in sample]
    by_spaces = sum(run >= 2 for run in runs)

    def lines_split_by(separator: str) -> int:
        rows = (delimited.cells(line, separator) for line in sample if separator in line)
        return sum(any(is_number(x) or looks_like_count(x) or _is_run(x) for x in r) for r in rows)

    best = max("\t|;", key=lines_split_by)
    by_best, by_commas = lines_split_by(best), lines_split_by(",")
    if by_best and (best == "\t" or by_best >= by_spaces) and 2 * by_best >= by_commas:
        return best
    only_thousands = all(re.fullmatch(r"[^,]* [1-9]\d{0,2},\d{3}\s*|[^,]*", x) for x in sample)
    return "," if by_commas > by_spaces and not only_thousands else ""


def _is_run(cell: str) -> bool:
    parts = cell.split()
    return len(parts) > 1 and not is_number(cell) and all(map(is_number, parts))


def _is_spaced_inside(rows: list[Row], separator: str) -> bool:
    """Whether tabs or bars only line things up, and spaces do part of the separating."""
    full = [row.cells for row in rows if sum(map(is_number, row.cells)) > 1]
    is_even = len(set(map(len, full))) == 1 and any(row[0][:1].isalpha() for row in full)
    start = 1 if is_even else 0  # Among labels, "10 20" is a band that lost its dash.
    if any(_is_run(cell) for row in rows for cell in row.cells[start:]):
        return True
    if separator == "|":
        return False
    if any(len(row.cells) == 1 and len(Line.of("", row.text).figures) > 1 for row in rows):
        return True
    ends = {max(i for i, cell in enumerate(row) if cell) for row in full}
    is_ragged = len(ends) > 1 and len(set(map(len, full))) > 1
    if is_ragged and max(ends) > 3 and all(full[0]):
        return False  # Tabs that line things up leave gaps, so the short rows lost merged cells.
    return is_ragged and len({sum(map(is_number, row)) for row in full}) == 1
