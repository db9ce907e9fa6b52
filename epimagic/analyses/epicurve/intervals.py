"""The intervals of an epidemic curve: their lengths, their edges and their names."""

import math
import re
from typing import Any, NamedTuple

import numpy as np
from epiweeks import Week

from ..._errors import TableError, quoted
from ...data.summaries import MONDAY, WEEK_SYSTEMS
from ...render.dates import as_moment, day_text, value_text
from ...stats.basics import Floats
from ..common.parsers import text

HOUR, DAY = 3600, 86_400
WEEK = 7 * DAY
_SECONDS = {"minute": 60, "hour": HOUR, "day": DAY, "week": 7 * DAY}
_MONTHS = {"month": 1, "year": 12}
_FIRST_MONDAY = 4 * DAY  # 5 January 1970.
_OTHER_NAMES = {
    **{f"{unit}ly": unit for unit in ("hour", "week", "month", "year")},
    "daily": "day",
    "min": "minute",
    "h": "hour",
    "hr": "hour",
    "d": "day",
    "w": "week",
    "wk": "week",
    "mo": "month",
    "y": "year",
    "yr": "year",
}
_USUAL = {
    "minute": (15, 30),
    "hour": (1, 2, 3, 6, 12),
    "day": (1, 2, 3),
    "week": (1, 2),
    "month": (1, 3),
    "year": (1, 5, 10, 50, 500),
}


class Interval(NamedTuple):
    """A length of time. With no unit, it is one of plain numbers."""

    size: float
    unit: str = ""
    first_weekday: int = MONDAY  # Of any weeks.
    from_new_year: bool = False  # Its weeks are Stata's: 52 a year, the first from 1 January.

    def __str__(self) -> str:
        unit = self.unit if self.size == 1 or not self.unit else f"{self.unit}s"
        return f"{self.size:.12g} {unit}".strip()

    @property
    def length(self) -> float:
        """In the scale of the times. That of months is their mean."""
        if self.unit in _MONTHS:
            return self.size * _MONTHS[self.unit] * 30.436875 * DAY
        return self.size * _SECONDS.get(self.unit, 1)

    def number_each(self, times: Any, first: float) -> Any:
        """The number of the interval that each time is in."""
        if self.unit in _MONTHS:
            months = np.floor(times).astype("datetime64[s]").astype("datetime64[M]").astype(int)
            return (months + 1970 * 12) // int(self.size * _MONTHS[self.unit])
        if self.from_new_year:
            years, days = _years_and_days(times)
            return (52 * years + np.minimum(days // 7, 51)) // int(self.size)
        # Rounding keeps 0.3 out of the interval that ends at 3 × 0.1.
        return np.floor(np.round((times - self._origin(first)) / self.length, 6)).astype(np.int64)

    def starts(self, numbers: Any, first: float) -> Floats:
        if self.unit in _MONTHS:
            months = numbers * int(self.size * _MONTHS[self.unit]) - 1970 * 12
            numbers = months.astype("datetime64[M]").astype("datetime64[s]")
            return np.array(numbers.astype(np.int64), dtype=float)
        if self.from_new_year:
            years, weeks = np.divmod(numbers * int(self.size), 52)
            new_years = years.astype("datetime64[Y]").astype("datetime64[s]").astype(np.int64)
            return np.array(new_years + weeks * WEEK, dtype=float)
        return np.array(np.round(self._origin(first) + numbers * self.length, 9), dtype=float)

    def _origin(self, first: float) -> float:
        """Weeks begin on their weekday, and other lengths at the midnight before the first case."""
        if self.unit == "week":
            start = _FIRST_MONDAY + self.first_weekday * DAY
            return start + (first - start) // WEEK * WEEK
        return first // DAY * DAY if self.unit else 0

    def name(self, start: float, end: float) -> str:
        """That of the interval between these times."""
        if not self.unit:
            return f"{value_text(start)} to under {value_text(end)}"
        first, last = as_moment(start), as_moment(end - 1)
        if self.unit in ("minute", "hour"):
            return f"{day_text(first)}, {first:%H:%M} to {last:%H:%M}"
        if self.unit == "week" and self.size == 1:
            return f"the week from {day_text(first)}"
        ends = [day_text(first), day_text(last)]
        if self.unit in _MONTHS:
            ends = [end.split(" ", 1 if self.unit == "month" else 2)[-1] for end in ends]
        return " to ".join(dict.fromkeys(ends))


def _years_and_days(times: Any) -> tuple[Any, Any]:
    """The years since 1970, and the whole days since each year began."""
    days = (times // DAY).astype(np.int64).astype("datetime64[D]")
    years = days.astype("datetime64[Y]")
    return years.astype(np.int64), (days - years).astype(np.int64)


def are_weeks_from_new_year(times: Floats) -> bool:
    """Whether these distinct dates are a week apart, but begin afresh on each 1 January."""
    gaps = np.diff(times)
    if (times % DAY).any() or not (gaps % WEEK).any() or gaps.min() != WEEK:
        return False
    return not (_years_and_days(times)[1] % 7).any()


def shared_weekday(times: Floats) -> int | None:
    """The day of the week on which all these dates fall, if there are enough to show one."""
    days = np.unique(times // DAY)
    weekdays = np.unique((days - _FIRST_MONDAY // DAY) % 7)
    return int(weekdays[0]) if len(days) > 2 and len(weekdays) == 1 else None


def week_of(time: float, first_weekday: int) -> Week:
    """The ISO week of a time if weeks begin on Monday, and its MMWR week if on Sunday."""
    return Week.fromdate(as_moment(time).date(), WEEK_SYSTEMS[first_weekday])


def parse(value: Any) -> str:
    """An interval as the option holds it, such as "6 hours"."""
    return str(from_text(text(value)))


def from_text(typed: str) -> Interval:
    if match := re.fullmatch(r"(\d{1,9}(?:\.\d+)?)?[ -]?([a-z]*?)s?", typed.strip().lower()):
        size, unit = float(match[1] or 1), _OTHER_NAMES.get(match[2], match[2])
        is_known = unit in (*_SECONDS, *_MONTHS) and size.is_integer()
        if size > 0 and (is_known or (match[1] and not unit)):
            return Interval(size, unit)
    raise TableError(
        f"{quoted(typed)} is no interval. Give a whole number of minutes, hours, days, weeks, "
        'months or years, in quotes, as in "6 hours".'
    )


def usual_intervals() -> list[Interval]:
    return [Interval(size, unit) for unit, sizes in _USUAL.items() for size in sizes]


def finest(times: Floats, are_dates: bool) -> Interval:
    """The step in which these distinct times were recorded, as far as they show."""
    if not are_dates:
        steps = np.round(np.diff(times)).astype(np.int64)
        return Interval(
            0 if (times % 1).any() else max(1, int(np.gcd.reduce(steps))) if len(times) > 3 else 1
        )
    if (times % DAY).any():
        hours = next((x for x in (12, 6, 3, 2, 1) if not (np.diff(times) % (x * HOUR)).any()), 0)
        return Interval(hours, "hour")
    gaps = np.diff(times) / DAY
    # One gap proves no rhythm, but two dates that each begin a month stand for their months.
    days = (times // DAY).astype(np.int64).astype("datetime64[D]")
    are_enough = len(gaps) > 1 or (len(gaps) == 1 and (days == days.astype("datetime64[M]")).all())
    for interval in (Interval(1, "year"), Interval(3, "month"), Interval(1, "month")):
        lengths = gaps / (interval.length / DAY)
        if (
            are_enough
            and (np.abs(gaps - lengths.round() * interval.length / DAY) < 3).all()
            and lengths.min() > 0.9
        ):
            return interval
    if are_weeks_from_new_year(times):
        return Interval(1, "week")
    return Interval(1, "week") if len(gaps) > 1 and not (gaps % 7).any() else Interval(1, "day")


def choose(times: Floats, cases: float, are_dates: bool) -> Interval:
    """The shortest usual interval that suits the records, and gives few enough bars."""
    step = finest(times, are_dates).length
    least = max(step, float(np.ptp(times)) / np.clip(4 * math.sqrt(cases), 15, 70))
    usual = usual_intervals()
    is_weekly = are_dates and step == WEEK and not are_weeks_from_new_year(times)
    if is_weekly and (times[0] - _FIRST_MONDAY) % step:
        # Weekly counts may begin on Sunday, and a week from Monday would misname them.
        usual = [Interval(7 * x.size, "day") if x.unit == "week" else x for x in usual]
    if not are_dates:
        power = 10.0 ** math.floor(math.log10(least or 1))
        multiples = (1, 2, 5, 10, 20, 50)
        usual = [Interval(round(x * (step or power), 12)) for x in multiples]
        usual += [Interval(x * power) for x in multiples if x * power > 50 * step]
    # A length that the step does not divide would give some bars more records than others.
    fitting = (
        x
        for x in usual
        if x.length >= least and not (step and x.unit in ("hour", "day") and x.length % step)
    )
    return next(fitting, usual[-1])
