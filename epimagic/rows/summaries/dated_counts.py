"""Pasted dates, alone or with counts of cases, become rows that the usual way can read."""

import re
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

import numpy as np

from ..._errors import TableError, quoted
from ...data import vocabulary as words
from ...data.notes import Note
from ...reading.cells import text as lines_of
from ...reading.cells.text import TextLine
from ...reading.listed import Listed
from ...reading.request import Request, Role
from ...times import cells
from ..columns.dates import looks_like_date
from . import count_columns, months, weeks
from .headings import mentions
from .running_totals import CUMULATIVE, TOTAL, names_new

_LONGEST_DATE = 60
_GAP = re.compile(r"\s*[\t|;,]|\s+|$")
_MARK = re.compile(r"[\t|;,]")
_WIDE_GAP = re.compile(r"[\t|;]| {2}")
_WEEK = re.compile(r" *\d{4}(?:(?P<mark>-?W)|-)(?P<number>\d\d)(?![-\d])", re.I)
_MONTH = re.compile(r"[a-z]{3,9}\.?[ -]\d{4}", re.I)
# "28 May 10" is far likelier a day and a count than a day of 2010.
_NO_YEAR = re.compile(
    r"(?:[a-z]{3,9}\.? ?\d\d?|\d\d?[- ][a-z]{3,9}|\d\d?/\d\d?)(?:[\s,;|]+\d{1,3})*", re.I
)
_UNDATED = words.UNKNOWN | words.MISSING | words.Meaning("no date|undated")


class _Dated(NamedTuple):
    date: str  # Blank for the cases that have none.
    cells: list[str]


def as_rows(text: str, request: Request) -> tuple[list[list[str]], Request, list[Note]] | None:
    """The rows with a header, and the request that names them. None if it is no such text."""
    every = lines_of.content(lines_of.numbered(lines_of.cleaned(text)))
    lines = [TextLine(x.place, x.text.rstrip().removeprefix("|")) for x in every if x.text.strip()]
    if lines and request.by_date.week_starts is None:
        firsts = (re.split(r"[\s|;,]", x.text.strip())[0] for x in lines)
        months.check_no_seasons(firsts, _first_cell(lines[0].text))
    is_named = Role.COUNT in request.columns
    if is_named and any(_MARK.search(line.text) for line in lines[:1]):
        return None  # Marks divide its columns, so these are rows already.
    has_weeks = _begin_with_weeks(lines)
    if has_weeks and not _WEEK.match(lines[0].text):
        return None  # They have a header, so they are rows already.
    split = list(map(_split_week if has_weeks else _split, lines))
    if not any(x and x.date for x in split):
        return None
    first, dated = next(n for n, x in enumerate(split) if x), list(filter(None, split))
    width = max(len(x.cells) for x in dated)
    counts = [cells.as_counts(x.cells, width) for x in dated]
    if not all(cell.removeprefix("-").isdecimal() for own in counts for cell in own):
        return None
    header = lines[first - 1].text if first else ""
    if is_named and not (header and width and any(map(_has_spaces, lines[first:], split[first:]))):
        return None
    headings = _headings(header, width)
    if any(map(count_columns.is_of_a_person, headings)):
        return None
    notes = _check_lines(lines[first:], split[first:], width)
    if is_named:
        onset = header.partition(headings[0])[0].strip() or "Onset"
        table = [[onset, *headings]]
        for line, own in zip(dated, counts, strict=True):
            # A dash stays blank, since a running total of 0 would be a fall.
            pairs = zip(line.cells, own, strict=False)
            reported = [x if any(map(str.isdecimal, cell)) else "" for cell, x in pairs]
            table.append([line.date, *reported])
        return table, request, notes
    heading = _first_cell(header)
    # A blank is no report. As a running total, 0 would be a fall.
    numbers = np.full((len(dated), width), np.nan)
    for row, (line, own) in enumerate(zip(dated, counts, strict=True)):
        for n, cell in enumerate(line.cells):
            if any(map(str.isdecimal, cell)):
                numbers[row, n] = float(own[n])
    figures = dict(zip(headings, numbers.T, strict=True))
    is_running = request.by_date.cumulative
    days = _as_days([line.date for line in dated])
    chosen = count_columns.choose(figures, heading, days, is_running, notes) if width else []
    notes += count_columns.on_prevalence(chosen)
    kept = [n for n, x in enumerate(headings) if x in chosen]
    rows = [] if width else [[line.date, "", "1"] for line in dated]
    for line, own, is_blank in zip(dated, counts, np.isnan(numbers), strict=True):
        rows += [[line.date, headings[n], own[n]] for n in kept if not is_blank[n]]
    if weeks.names_last_days(heading):
        request = replace(request, by_date=request.by_date._replace(last_days=heading))
    # A heading that says whether the counts are new cases is kept, for the checks on them.
    telling = [x for x in chosen if mentions(CUMULATIVE | TOTAL, x) or names_new(x)]
    name = telling[0] if telling and not request.rows.where else "Cases"
    request = request.naming({Role.ONSET: "Onset", Role.COUNT: Listed.of([name])})
    if kept[1:]:
        order = request.order or Listed.of([headings[n] for n in kept], "")
        request = replace(request, order=order).naming({Role.STRATUM: "Group"})
    return [["Onset", "Group", name], *rows], request, notes


def _begin_with_weeks(lines: list[TextLine]) -> bool:
    """Whether such as 2020-11 is a week and no month: by a W, a number over 12 or its heading."""
    found = [match for line in lines if (match := _WEEK.match(line.text))]
    if any(match["mark"] or int(match["number"]) > 12 for match in found):
        return True
    return bool(found) and weeks.is_named(_first_cell(lines[0].text))


def _split_week(line: TextLine) -> _Dated | None:
    match = _WEEK.match(line.text)
    return _Dated(match[0].strip(), cells.cells_after(line.text[match.end() :])) if match else None


def _as_days(dates: list[str]) -> np.ndarray:
    """A number for each date. Unless they are ISO dates, it tells only which are the same."""
    try:
        return np.array([datetime.fromisoformat(x).toordinal() for x in dates])
    except ValueError:
        numbers = {text: n for n, text in enumerate(dict.fromkeys(dates))}
        return np.array([numbers[text] for text in dates])


def _has_spaces(line: TextLine, parts: _Dated | None) -> bool:
    """Whether its date has spaces, at which the reader of rows would divide it."""
    return parts is not None and len(line.text.split()) > len(parts.cells) + 1


def _first_cell(line: str) -> str:
    return re.split(r"[\t|;,]| {2}", line.strip())[0]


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
    return [line if mentions(CUMULATIVE, line) else "Cases"] * columns


def _check_lines(lines: list[TextLine], split: list[_Dated | None], columns: int) -> list[Note]:
    """Only between marks can a line end in blank cells."""
    notes = []
    for line, parts in zip(lines, split, strict=True):
        has_marks = _MARK.search(line.text) and (columns > 1 or line.text[-1] in "|;,")
        if parts is None and words.means(words.TOTAL, re.split(r"[\d\t|;,]", line.text)[0].strip()):
            notes.append(Note(f"The total in {line.place} was skipped."))
        elif parts is None or (len(parts.cells) != columns and not has_marks):
            raise TableError(
                f"{line.place.capitalize()}, {quoted(line.text.strip())}, is unlike the others. "
                "Give each a whole date and its counts, or start it with # to skip it."
            )
    return notes
