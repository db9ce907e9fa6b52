"""The year and month of a date, by arithmetic: engines share no way to make a date of a number."""

import narwhals as nw

from ..columns.column import SECONDS_A_DAY
from ..query import Query

_DAYS_BEFORE_1970 = 719_162  # From the first day of the year 1.
# From the first of March, of April and so on, to the end of the year. A leap day changes none.
_DAYS_TO_NEW_YEAR = (306, 275, 245, 214, 184, 153, 122, 92, 61, 31)


def year_of(seconds: nw.Expr, query: Query) -> nw.Expr:
    """By the Gregorian rule."""
    return _year_of_day(_day_of(seconds, query), query)


def month_of(seconds: nw.Expr, query: Query) -> nw.Expr:
    """From 1 for January to 12 for December."""
    day = _day_of(seconds, query)
    year = query.add(_year_of_day(day, query))
    days_gone = query.add(day - _days_in(year - 1))
    days_left = query.add(_days_in(year) - day)
    # The year less itself is 0, or else missing, which some engines' comparisons would not be.
    month = year - year + 1 + (days_gone >= 31).cast(nw.Int8)
    for days in _DAYS_TO_NEW_YEAR:
        month = month + (days_left <= days).cast(nw.Int8)
    return month


def _day_of(seconds: nw.Expr, query: Query) -> nw.Expr:
    """The whole days since the year 1 began."""
    return query.add((seconds / SECONDS_A_DAY).floor() + _DAYS_BEFORE_1970)


def _year_of_day(day: nw.Expr, query: Query) -> nw.Expr:
    past = query.add(((day + 2) / 365.2425).floor())  # Whole years, or one too many.
    return past + (day >= _days_in(past)).cast(nw.Int8)


def _days_in(years: nw.Expr) -> nw.Expr:
    """The days in so many years, from the year 1."""
    return years * 365 + (years / 4).floor() - (years / 100).floor() + (years / 400).floor()
