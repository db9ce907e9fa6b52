"""Stage two: the ways in which the cells could be a table. The audit chooses among them."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from ... import _progress as progress
from ..._errors import each, listed
from ...data.notes import assumed
from ..cells import delimited, text
from ..cells.figures import parse
from ..cells.grid import Row, from_values
from ..cells.text import TextLine
from ..request import Layout
from ..sheet import Draft, Entry, Sheet
from . import body, divisions, labels, programs, results
from .changes import CHANGES
from .spaced import Splitting
from .splitting import splittings

_MOST_ROWS_TO_RETRY = 1000


def of_lines(lines: list[TextLine], layout: Layout) -> list[Draft]:
    """The plain readings, the likeliest first."""
    listing = programs.recognise_any(lines, layout)
    drafts = of_rows(listing.rows, layout) if listing.rows else _of_text(listing.lines, layout)
    found = []
    for draft in drafts:
        sheets = [_named(sheet, *listing.names) for sheet in draft.sheets]
        notes = [*listing.notes, *draft.notes]
        found.append(replace(draft, sheets=sheets, notes=notes, has_codes=listing.has_codes))
    return found


def _named(sheet: Sheet, rows: str, columns: str) -> Sheet:
    if not rows or len(sheet.rows[0]) != 1:
        return sheet
    title = "\n".join(line for line in sheet.title.split("\n") if line not in (rows, columns))
    return replace(sheet, row_names=(rows,), column_names=(columns,), title=title)


def _of_text(lines: list[TextLine], layout: Layout) -> list[Draft]:
    lines = text.content(delimited.join_broken_rows(lines))
    at = results.find_lines([line.text for line in lines])
    aside = [Row(lines[i].place, [" ".join(lines[i].text.split())], "results") for i in sorted(at)]
    kept = [TextLine(line.place, "") if i in at else line for i, line in enumerate(lines)]
    return each(partial(_draft, layout=layout, aside=aside), splittings(kept, layout))


def of_rows(rows: list[Row], layout: Layout) -> list[Draft]:
    at = results.find_lines(["\t".join(row.cells) for row in rows])
    at = {i for i in at if not rows[i].is_header}
    aside = [rows[i]._replace(role="results") for i in sorted(at)]
    kept = [Row(row.place, []) if i in at else row for i, row in enumerate(rows)]
    return [_draft(Splitting(kept), layout, aside)]


def of_numbers(tables: list[list[list[Any]]]) -> Draft:
    """Lists and arrays of bare numbers, which are taken as they stand."""
    sheets = []
    for n, table in enumerate(tables, 1):
        prefix, width = f"stratum {n}, " if len(tables) > 1 else "", max(map(len, table))
        rows = [(prefix + row.place, row.padded(width)) for row in from_values(table)]
        cells = [[Entry(text, place, parse(text)) for text in texts] for place, texts in rows]
        sheets.append(Sheet(cells, [()] * len(table), [()] * width))
    return Draft(sheets, is_bare=True)


def bold_readings(drafts: list[Draft]) -> Iterator[Draft]:
    """Readings that stand only if totals or percentages prove them."""
    for draft in drafts:
        if sum(len(sheet.rows) for sheet in draft.sheets) > _MOST_ROWS_TO_RETRY:
            continue
        for change in CHANGES:
            if (sheets := list(map(change, draft.sheets))) != draft.sheets:
                yield replace(draft, sheets=sheets)


def _draft(splitting: Splitting, layout: Layout, aside: list[Row]) -> Draft:
    doubts: list[str] = []
    sheets, leftovers = body.find_sheets(splitting.rows, layout)
    sheets = [labels.tidy(sheet, layout, doubts) for sheet in progress.tracked(sheets, "Reading")]
    draft = Draft(sheets, leftovers + aside, splitting.separator, doubts=doubts)
    if (guess := splitting.guess) is None:
        return draft
    note = assumed(
        f"the headings are {listed(guess.headings)}",
        "To change that, put two spaces between headings.",
    )
    guessed = () if divisions.is_plain_pair(guess) else (guess.corner, *guess.headings)
    return replace(draft, notes=[note], guessed_labels=frozenset(filter(None, guessed)))
