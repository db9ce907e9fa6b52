"""Onsets that are whole weeks: by their numbers, as in 2020-W53, or by their last days."""

import re
from dataclasses import replace
from datetime import datetime, time

import numpy as np
from epiweeks import Week, Year

from ..._errors import TableError, quoted
from ...data import vocabulary as words
from ...data.declarations import as_typed
from ...data.notes import Note, assumed
from ...data.summaries import MONDAY, SUNDAY, WEEK_SYSTEMS, Onsets
from ..columns.column import SECONDS_A_DAY, Column, Kind, date_text
from ..columns.dates import seconds_by_clock
from ..expressions.values import Value, on_unknown_levels

_WEEK_WORD = r"(?:week|wk|semana|semaine|woche|settimana|kw|ew|se)"
_CALENDAR = r"(?:(?:epi\w*|mmwr|iso|cdc|onset|report\w*|calendar|kalender|melde)[ _.]?){0,2}"
WEEK = words.Meaning(rf"{_CALENDAR}{_WEEK_WORD}(?:[ _.]?(?:no\.?|num|number|of year|epi\w*))?")
_OF_DATE = r"(?:[ _.]of[ _.](?:date|onset|report\w*|notification))?"
YEAR = words.Meaning(rf"{_CALENDAR}(?:year|yr|ano|annee|anno|jahr){_OF_DATE}")
_OF_WEEKS = words.Meaning(rf"week|woche|\b{_WEEK_WORD}\b")
_MMWR = words.Meaning(r"mmwr|\bcdc\b")
_ENDING = words.Meaning(r"\b(?:week|wk)[ _.-]?end(?:ing|ed|s)?(?:date)?\b|\bw/e\b|end of week")
_YEAR_FIRST = re.compile(
    rf"(?P<year>(?:19|20)\d\d)[-/_ ]*(?P<mark>w|{_WEEK_WORD})?[-_ ]?(?P<week>\d\d?)"
)
_WEEK_FIRST = re.compile(
    rf"(?P<mark>w|{_WEEK_WORD})[-_ ]?(?P<week>\d\d?)[-/_, ]+(?P<year>(?:19|20)\d\d)"
)


def first_weekday(week_starts: str | None) -> int:
    return SUNDAY if week_starts == "sunday" else MONDAY


def is_named(name: str) -> bool:
    """Whether a column's name speaks of weeks."""
    return words.mentions(_OF_WEEKS, name)


def as_expression(year: str, week: str) -> str:
    """That which gives 202053 for week 53 of 2020."""
    return f"{as_typed(year)} * 100 + {as_typed(week)}"


def are_weeks(value: Value, is_declared: bool = False) -> bool:
    """Whether most values spell weeks. 202011 could be a month, so it needs some other sign."""
    column = value.column
    if column.has_dates:
        return False
    spelled = [_spelling(column, code) for code in value.first_seen]
    found = [match for match in spelled if match and 1 <= int(match["week"]) <= 53]
    if len(found) <= len(spelled) / 2:
        return False
    if is_declared or is_named(column.name):
        return True
    return any(match["mark"] or int(match["week"]) > 12 for match in found)


def as_first_days(value: Value, week_starts: str | None, notes: list[Note]) -> tuple[Value, int]:
    """The day on which each week begins, and which day of the week that is."""
    column, weekday = value.column, first_weekday(week_starts)
    if week_starts is None and words.mentions(_MMWR, column.name):
        weekday = SUNDAY
    elif week_starts is None:
        advice = "For MMWR weeks, which begin on Sunday, add --week-starts sunday."
        notes.append(assumed("these are ISO weeks", advice))
    notes += on_unknown_levels(column, column.levels.values())
    seconds = {code: _first_day(column, code, weekday) for code in value.seen}
    dated = Column(column.name, Kind.DATE)
    expr = value.query.lookup(value.expr, seconds)
    return Value(value.query, dated, expr, gaps=value.sources), weekday


def _spelling(column: Column, code: float) -> re.Match[str] | None:
    text = column.level(code).lower()
    if text.isdecimal() and len(text) != 6:  # 20201 is likelier a count of days.
        return None
    return _YEAR_FIRST.fullmatch(text) or _WEEK_FIRST.fullmatch(text)


def _first_day(column: Column, code: float, weekday: int) -> float | None:
    text, match = column.level(code), _spelling(column, code)
    if words.means(words.UNKNOWN, text):
        return None
    mend = "Correct it, or list it in the missing option."
    if column.is_calculated:
        mend = "Correct that row, or leave it out with where."
    if match is None:
        raise TableError(
            f"{quoted(column.name)} holds weeks, but {quoted(text)} is none. A week is written "
            f"as in 2020-W53 or 202053. {mend}"
        )
    year, number, system = int(match["year"]), int(match["week"]), WEEK_SYSTEMS[weekday]
    if 1 <= number <= Year(year, system).totalweeks():
        return seconds_by_clock(datetime.combine(Week(year, number, system).startdate(), time()))
    other_day, other_name = (SUNDAY, "sunday") if weekday == MONDAY else (MONDAY, "monday")
    if number == Year(year, WEEK_SYSTEMS[other_day]).totalweeks():
        mend = f"If the weeks begin on {other_name.title()}, add --week-starts {other_name}."
    raise TableError(
        f"{quoted(column.name)} holds {quoted(text)}, but {year} has no "
        f"{'ISO' if weekday == MONDAY else 'MMWR'} week {number}. {mend}"
    )


def on_plain_numbers(numbers: np.ndarray, name: str) -> list[Note]:
    """An alert if these distinct numbers seem to be dates, or to run over a new year."""
    if len(numbers) < 2 or (numbers % 1).any():
        return []
    first, last = numbers[0], numbers[-1]
    if len(f"{first:.0f}") == len(f"{last:.0f}") and first >= 10**7:
        said = (
            f"In {quoted(name)}, {first:.0f} and the rest were read as plain numbers, so the bars "
            "are not of time. If they are dates, write each as in 2020-11-01 22:00."
        )
        return [Note(said, alert=True)]
    is_in_one_year = first // 100 == last // 100
    if first > 190_000 and last < 210_000 and (numbers % 100 <= 12).all() and not is_in_one_year:
        said = (
            f"In {quoted(name)}, {first:.0f} and the rest were read as plain numbers, which leaves "
            "a gap at each new year. If they are weeks, add --week-starts monday or sunday. If "
            "they are months, write each as its first day, as in 2020-11-01."
        )
        return [Note(said, alert=True)]
    runs_over = 1 <= first <= 2 and 51 <= last <= 53 and np.diff(numbers).max() > 13
    if runs_over and words.means(WEEK, name):
        said = (
            f"The weeks in {quoted(name)} seem to run over a new year, but were drawn in the order "
            "of their numbers. Add a column named year, or write each week as in 2020-W53."
        )
        return [Note(said, alert=True)]
    return []


def names_last_days(name: str) -> bool:
    """Whether a heading is such as "Week ending"."""
    return words.mentions(_ENDING, name) and not words.means(words.Meaning("weekends?"), name)


def from_last_days(onsets: Onsets, name: str, week_starts: str | None) -> Onsets:
    """The same cases in the weeks that end on their dates, and not in those that begin then."""
    days = onsets.times // SECONDS_A_DAY
    weekdays = ((days + 3) % 7).astype(int)  # 1 January 1970 was a Thursday.
    usual = int(np.bincount(weekdays).argmax())
    if (weekdays != usual).any():
        odd = date_text(days[weekdays != usual][0] * SECONDS_A_DAY)
        said = (
            f"In {quoted(name)}, {odd} is on another day of the week than most dates. So each "
            "count was drawn on its date, and not over the week that ends then. Correct that date."
        )
        return onsets.noted(Note(said, alert=True))
    weekday = (usual + 1) % 7
    if week_starts and first_weekday(week_starts) != weekday:
        raise TableError(
            f"The weeks that end on the dates in {quoted(name)} do not begin on "
            f"{week_starts.title()}. Leave out the week_starts option."
        )
    return replace(
        onsets,
        times=(days - 6) * SECONDS_A_DAY,
        are_weeks=True,
        first_weekday=weekday,
        week_names="ending",
    )
