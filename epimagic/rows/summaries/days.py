"""Dates that are held in three columns: a year, a month and a day of the month."""

from datetime import datetime

from ..._errors import TableError
from ...data import vocabulary as words
from ...data.declarations import as_typed
from ..columns.column import Column, Kind
from ..columns.dates import seconds_by_clock
from ..expressions.values import Value

MONTH = words.Meaning(r"(?:\w+ )?(?:month|mm|mes|mois|monat|mese)")
DAY = words.Meaning(r"(?:\w+ )?(?:day|date|dd|dia|jour|tag|giorno)|day of (?:the )?month")


def as_expression(year: str, month: str, day: str) -> str:
    """That which gives 20200208 for 8 February 2020."""
    return f"{as_typed(year)} * 10000 + {as_typed(month)} * 100 + {as_typed(day)}"


def are_built(value: Value) -> bool:
    """Whether these are such numbers as `as_expression` gives."""
    if not value.column.is_calculated or value.column.has_dates:
        return False
    seen = value.first_seen
    return bool(seen) and all(map(_has_parts_of_a_date, seen))


def as_dates(value: Value) -> Value:
    seconds = {code: _seconds(int(code)) for code in value.seen}
    expr = value.query.lookup(value.expr, seconds)
    return Value(value.query, Column("date", Kind.DATE), expr, gaps=value.sources)


def _parts(number: int) -> tuple[int, int, int]:
    return number // 10_000, number // 100 % 100, number % 100


def _has_parts_of_a_date(number: float) -> bool:
    if not (15_000_000 < number < 21_000_000) or number % 1:
        return False
    _, month, day = _parts(int(number))
    return 1 <= month <= 12 and 1 <= day <= 31


def _seconds(number: int) -> float:
    year, month, day = _parts(number)
    try:
        return seconds_by_clock(datetime(year, month, day))
    except ValueError:
        raise TableError(
            f"There is no day {day} in month {month} of {year}. Correct that row."
        ) from None
