"""Pasted dates, alone or with counts of cases, become rows that the usual way can read."""

import re
from dataclasses import replace
from typing import NamedTuple

from ..._errors import TableError, listed, quoted
from ...data import vocabulary as words
from ...data.notes import Note, assumed
from ...reading.cells import text as lines_of
from ...reading.cells.text import TextLine
from ...reading.listed import Listed
from ...reading.request import Request, Role
from ...times import cells
from ..columns.dates import looks_like_date
from .onsets import counts_cases

_LONGEST_DATE = 60
_GAP = re.compile(r"\s*[\t|;,]|\s+|$")
_WIDE_GAP = re.compile(r"[\t|;]| {2}")
_MONTH = re.compile(r"[a-z]{3,9}\.?[ -]\d{4}", re.I)
# "28 May 10" is far likelier a day and a count than a day of 2010.
_NO_YEAR = re.compile(
    r"(?:[a-z]{3,9}\.? ?\d\d?|\d\d?[- ][a-z]{3,9}|\d\d?/\d\d?)(?:[\s,;|]+\d{1,3})*", re.I
)
_UNDATED = words.UNKNOWN | words.MISSING | words.Meaning("no date|undated")
_RUNNING = words.Meaning(r"\b(?:cum\w*|total)\b")
_OF_A_PERSON = words.Meaning(
    r"\b(?:age|sex|gender|id|ill|case|patient|hour|class|grade|group|ward)\b"
)


class _Dated(NamedTuple):
    date: str  # Blank for the cases that have none.
    cells: list[str]


def as_rows(text: str, request: Request) -> tuple[list[list[str]], Request, list[Note]] | None:
    """The rows with a header, and the request that names them. None if it is no such text."""
    every = lines_of.content(lines_of.numbered(lines_of.cleaned(text)))
    lines = [TextLine(x.place, x.text.rstrip().removeprefix("|")) for x in every if x.text.strip()]
    split = list(map(_split, lines))
    if not any(x and x.date for x in split):
        return None
    first, dated = next(n for n, x in enumerate(split) if x), list(filter(None, split))
    width = max(len(x.cells) for x in dated)
    counts = [cells.as_counts(x.cells, width) for x in dated]
    if not all(cell.isdecimal() for own in counts for cell in own):
        return None
    headings = _headings(lines[first - 1].text if first else "", width)
    if any(words.mentions(_OF_A_PERSON, x) and not counts_cases(x) for x in headings):
        return None
    notes = _check_lines(lines[first:], split[first:], width)
    kept = _columns_of_cases(headings, notes)
    rows = [
        [line.date, headings[n], own[n]] if width else [line.date, "", "1"]
        for line, own in zip(dated, counts, strict=True)
        for n in kept or [0]
    ]
    request = request.naming({Role.ONSET: "Onset", Role.COUNT: "Cases"})
    if kept[1:]:
        order = request.order or Listed.of([headings[n] for n in kept], "")
        request = replace(request, order=order).naming({Role.STRATUM: "Group"})
    return [["Onset", "Group", "Cases"], *rows], request, notes


def _split(line: TextLine) -> _Dated | None:
    """The longest date that the line begins with, and the cells after it."""
    text = line.text.lstrip(" ")
    if _NO_YEAR.fullmatch(text.strip(" |")) and looks_like_date(
        re.sub(r"[\s,;|]+\d+[\s|]*$", " 2000", text)
    ):
        raise TableError(
            f"The date in {line.place}, {quoted(text)}, has no year. Write every date in full, as "
            "in 2024-05-28 or 28 May 2024."
        )
    for gap in reversed(list(_GAP.finditer(text[:_LONGEST_DATE]))):
        date, rest = text[: gap.start()].strip(' "'), text[gap.start() :]
        if _WIDE_GAP.search(date) or (rest and not gap[0]):
            continue
        if date and rest and words.means(_UNDATED, date):
            return _Dated("", cells.cells_after(rest))
        if _MONTH.fullmatch(date) or re.fullmatch(r"\d{4}-\d\d", date):
            date = f"{date}-01" if date[0].isdecimal() else f"1 {date}"
        if looks_like_date(date):
            return _Dated(date, cells.cells_after(rest))
    return None


def _headings(line: str, columns: int) -> list[str]:
    """One for each column of counts."""
    if found := cells.headings_of(line, columns):
        return found
    if columns > 1:
        raise TableError("Put a heading over each column of counts, with commas between them.")
    return [line if words.mentions(words.Meaning(r"\bcum"), line) else "Cases"] * columns


def _columns_of_cases(headings: list[str], notes: list[Note]) -> list[int]:
    """Those that are named as cases; failing that, all but totals, as groups."""
    usable = [n for n, x in enumerate(headings) if not words.mentions(_RUNNING, x)]
    if len(headings) == 1 and not words.mentions(words.Meaning(r"\bcum"), headings[0]):
        usable = [0]
    if headings and not usable:
        raise TableError(f"{listed(headings)} holds sums. Give the new cases of each date.")
    named = [n for n in usable if words.mentions(words.CASES, headings[n])]
    kept = named or usable
    used = listed(headings[n] for n in kept)
    if skipped := [x for n, x in enumerate(headings) if n not in kept]:
        notes.append(Note(f"The cases are under {used}. Skipped: {listed(skipped)}."))
    if kept and not (named or counts_cases(headings[kept[0]])):
        notes.append(assumed(f"cases are counted under {used}"))
    return kept


def _check_lines(lines: list[TextLine], split: list[_Dated | None], columns: int) -> list[Note]:
    """Only between marks can a line end in blank cells."""
    notes = []
    for line, parts in zip(lines, split, strict=True):
        has_marks = re.search(r"[\t|;,]", line.text) and columns > 1
        if parts is None and words.means(words.TOTAL, re.split(r"[\d\t|;,]", line.text)[0].strip()):
            notes.append(Note(f"The total in {line.place} was skipped."))
        elif parts is None or (len(parts.cells) != columns and not has_marks):
            raise TableError(
                f"{line.place.capitalize()}, {quoted(line.text.strip())}, is unlike the others. "
                "Give each a whole date and its counts, or start it with # to skip it."
            )
    return notes
