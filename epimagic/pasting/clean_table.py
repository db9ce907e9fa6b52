"""The numbers of a refused text, set out as a plain table for the user to edit."""

import re
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import takewhile

from ..reading.cells.grid import ends_in_its_sum, whole_values
from ..reading.request import Layout
from .tokens import Line, Token, as_label

_MOST_ROWS, _WIDEST_COMMENT = 40, 200
_COMMENT, _TOTALS = "# Its headings:", "# Left out, as totals:"
_EVENTS = "its events and then its non-events, or a fraction such as 11/20"
_EACH_LINE = {
    Layout.GROUPS: f"a line for each group, with {_EVENTS}",
    Layout.PAIRS: "two lines of two counts of pairs",
    Layout.TEST: "a line for each test result, with those who have the disease and then the others",
    Layout.RATES: "a line for each group, with its events and then its person-time",
    Layout.BANDS: "a line for each band, with its events and then its person-time",
    Layout.STRATA: "a line for each stratum, with each group's events and its non-events or total",
    Layout.LINES: "a line a comparison, with each group's events and its non-events or total",
    Layout.LIST: "a line for each category, with its count",
    Layout.SHARE: "the events and then the non-events, or a fraction such as 11/20",
}
_OF_TWO_GROUPS = (Layout.STRATA, Layout.LINES)
_HEADINGS = {
    Layout.GROUPS: "Ill, Not ill or Total",
    Layout.PAIRS: "Yes or No",
    Layout.TEST: "Disease or No disease",
    **dict.fromkeys((Layout.RATES, Layout.BANDS), "Events or Person-years"),
    **dict.fromkeys(_OF_TWO_GROUPS, "Drug events, Drug non-events or Placebo total"),
}


@dataclass
class _Row:
    label: str
    prefix: str  # A number that opens its line, and may only count the lines.
    cells: list[str] = field(default_factory=list)
    columns: list[int] = field(default_factory=list)  # Of each cell, in the pasted line.


def suggest_table(lines: Sequence[Line], layout: Layout) -> str:
    """Advice, and then the table that it is about. Nothing, if the text has too few numbers."""
    lines = [x for x in lines if not (x.is_caption or x.text.startswith((_COMMENT, _TOTALS)))]
    rows = _find_rows(lines, layout)
    if sum(len(row.cells) for row in rows) < 2 or len(rows) > _MOST_ROWS:
        return ""
    wanted = _EACH_LINE.get(layout, "a line for each row, with its counts")
    headings = [] if layout in _OF_TWO_GROUPS else _find_headings(lines, rows)
    totals = _cut_row_of_totals(rows)
    if not (headings or layout in _OF_TWO_GROUPS or layout.has_time):
        totals = _cut_column_of_totals(rows) + totals
    table, comment = [[row.label, *row.cells] for row in rows], _comment_on_headings(lines)
    if not any(row.label for row in rows):
        table = [row.cells for row in rows]
    elif headings:
        table, comment = [["", *headings], *table], []
    elif layout in _OF_TWO_GROUPS or (comment and layout in _HEADINGS):
        # A guess at what the columns hold could run as it stands, and be wrong. These cannot.
        table.insert(0, ["", *["?"] * max(2, *(len(row.cells) for row in rows))])
        wanted += f". Put a heading in place of each ?, such as {_HEADINGS[layout]}"
    if totals:
        comment.append(f"{_TOTALS} {', '.join(totals)}")
    return "\n".join(
        [
            f"Or edit this table of the numbers found, so that it has {wanted}:",
            *comment,
            *(", ".join(map(_quoted, row)).strip() for row in table),
        ]
    )


def _find_rows(lines: Sequence[Line], layout: Layout) -> list[_Row]:
    """Each run of numbers, under the words before it. Numbers alone on a line join the last run."""
    rows: list[_Row] = []
    filled = [line for line in lines if line.tokens]
    for line in filled:
        for words, numbers in _split_runs(line, are_several=len(filled) == 1):
            is_one_cell = sum(token.is_whole for token in numbers) <= 2 and (
                not line.has_cells and not re.search(r"\d[ ,]+\d{1,2}\b", line.text)
            )
            if words or not (rows and is_one_cell):
                rows.append(_Row(as_label(words), _number_before(line, words)))
            for token in numbers:
                _add_number(rows[-1], line, token, layout)
    rows = [row for row in rows if row.cells]
    if len({row.label for row in rows}) < len(rows):  # Then the numbers before them are levels.
        for row in rows:
            row.label = f"{row.prefix} {row.label}".strip()
    return rows


def _cut_row_of_totals(rows: list[_Row]) -> list[str]:
    """Take off a last row that has no label and sums the others, and give its cells."""
    *above, last = (whole_values(row.cells) or [] for row in rows)
    if len(above) < 2 or rows[-1].label or not last:
        return []
    sums = [sum(column) for column in zip(*above, strict=False)]
    return rows.pop().cells if sums == last else []


def _cut_column_of_totals(rows: list[_Row]) -> list[str]:
    """Take off a last column that is the sum of the others in most rows, and give its cells."""
    sums = sum(ends_in_its_sum(row.cells) for row in rows)
    if sums < 2 or 2 * sums <= len(rows):
        return []
    width, totals = max(len(row.cells) for row in rows), []
    for row in rows:
        *counts, last = whole_values(row.cells) or [0]
        # A short row has lost either a count or its total.
        if len(row.cells) == width or (counts and last >= sum(counts)):
            totals.append(row.cells.pop())
    return totals


def _number_before(line: Line, words: str) -> str:
    first = line.tokens[0]
    return first.text if words and first.is_number and not line.is_dose(first) else ""


def _split_runs(line: Line, are_several: bool) -> list[tuple[str, list[Token]]]:
    """A line's opening words and its numbers; for a table on one line, each row's."""
    runs: list[tuple[list[Token], list[Token]]] = [([], [])]
    for at, token in enumerate(line.tokens):
        words, numbers = runs[-1]
        if not numbers and _goes_in_label(line, token, words):
            words.append(token)
        elif token.is_number:
            numbers.append(token)
        elif are_several and token.text not in ("of", "out"):
            runs.append(([token], []))
        elif not words and len(numbers) < sum(x.is_whole for x in line.tokens[at:]):
            runs[-1] = [token], []  # The numbers before it only number the lines.
    return [(_text_of(line, words), numbers) for words, numbers in runs]


def _goes_in_label(line: Line, token: Token, words: Sequence[Token]) -> bool:
    """Whether a token goes on from the words of a label, or opens one."""
    if not words:
        return not token.is_number or line.is_dose(token)
    if line.is_year(token) or (line.has_cells and token.cell == words[0].cell):
        return True
    shares_cell = line.has_cells and any(x.cell == token.cell for x in line.numbers)
    return not (token.is_number or shares_cell)


def _text_of(line: Line, words: Sequence[Token]) -> str:
    """The cells, or else the stretch of the line, that these words stand in."""
    if line.has_cells:
        return " ".join(line.cells[n] for n in dict.fromkeys(token.cell for token in words))
    return line.text[words[0].start : words[-1].end] if words else ""


def _add_number(row: _Row, line: Line, token: Token, layout: Layout) -> None:
    """Add a number that may be a count or person-time. Shares and statistics are left out."""
    is_bracketed = line.is_bracketed(token)
    may_be_time = layout.has_time and "%" not in token.text and not token.text.startswith("0")
    if line.is_size(token) or not (token.is_whole or (may_be_time and not is_bracketed)):
        return
    text = re.sub(r"[,'’\s]", "", token.text) if token.is_whole else token.text
    if row.cells and line.is_denominator(token) and not layout.has_time:
        row.cells[-1] += f"/{text}"
    elif is_bracketed and not layout.has_time and row.cells and _follows_count(line, token):
        return  # A share that happens to be whole, or a limit.
    else:
        row.cells.append(text)
        row.columns.append(token.cell if line.is_delimited else -1)


def _follows_count(line: Line, token: Token) -> bool:
    """Whether a bracket is about the number before it. In "55.0 (11)" it holds the count."""
    before = [x for x in line.numbers if x.start < token.start and not line.is_bracketed(x)]
    is_alone = line.text[token.start - 1] in "([" and line.text[token.end :][:1] in (")", "]")
    return bool(before) and (before[-1].is_whole or not is_alone)


def _find_headings(lines: Sequence[Line], rows: Sequence[_Row]) -> list[str]:
    """The heading over each column of numbers, if one line plainly holds them all."""
    columns = rows[0].columns
    if -1 in columns or any(row.columns != columns for row in rows):
        return []
    first = next((n for n, line in enumerate(lines) if _has_counts(line)), 0)
    above = [line for line in lines[:first] if line.tokens and line.is_delimited]
    if len(above) != 1 or len(above[0].cells) != len(lines[first].cells):
        return []
    sizes = {x.cell: f" (n={x.text})" for x in above[0].numbers if above[0].is_size(x)}
    headings = [as_label(above[0].cells[n]) + sizes.get(n, "") for n in columns]
    return headings if all(headings) and len(set(headings)) == len(headings) else []


def _has_counts(line: Line) -> bool:
    return any(token.is_whole and not line.is_size(token) for token in line.numbers)


def _comment_on_headings(lines: Sequence[Line]) -> list[str]:
    """The words above the counts, so that whoever edits the table can tell its columns."""
    above = takewhile(lambda line: not _has_counts(line), lines)
    cells = (" ".join(cell.split()) for line in above if line.tokens for cell in line.cells)
    headings = textwrap.shorten("; ".join(filter(None, cells)), _WIDEST_COMMENT, placeholder=" …")
    return [f"{_COMMENT} {headings}"] if headings else []


def _quoted(cell: str) -> str:
    return f'"{cell}"' if re.search("[,#]", cell) else cell
