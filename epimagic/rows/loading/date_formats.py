"""The dates and times of Stata, SPSS and SAS: numbers, whose display format says what they count.

pyreadstat converts only the formats on a short list, so we take the numbers and convert them all.
"""

import re
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..columns.column import SECONDS_A_DAY

Floats = NDArray[np.float64]
Program = Literal["Stata", "SPSS", "SAS"]
Unit = Literal["millisecond", "second", "day", "week", "month", "quarter", "half-year"]

_ORIGINS = {"Stata": "1960-01-01", "SAS": "1960-01-01", "SPSS": "1582-10-14"}
_FIRST, _LAST = np.datetime64("0001-01-01", "us"), np.datetime64("9999-12-31T23:59:59.999999")
_MONTHS_IN = {"month": 1, "quarter": 3, "half-year": 6}
_SECONDS_IN = {"millisecond": 0.001, "second": 1, "day": SECONDS_A_DAY}

# Stata's %ty is not here, since its number is the year itself.
_STATA_UNITS: dict[str, Unit] = {
    "d": "day",
    "w": "week",
    "m": "month",
    "q": "quarter",
    "h": "half-year",
}
# The codes of a display format that show a time of day, and those that only separate.
_STATA_CLOCK = re.compile(r"(?:[Hh][Hh]|MM|mm|SS|ss|\.s+|[ap]\.?m\.?|[AP]\.?M\.?|!.|[-+.,:_/\\ ])+")
# A leap second came just before each of these months.
_AFTER_LEAP_SECONDS = np.array(
    [
        *(f"{year}-01" for year in (*range(1973, 1981), 1988, 1990, 1991, 1996, 1999)),
        *(f"{year}-01" for year in (2006, 2009, 2017)),
        *(f"{year}-07" for year in (1972, 1981, 1982, 1983, 1985, 1992, 1993, 1994, 1997)),
        *(f"{year}-07" for year in (2012, 2015)),
    ],
    "datetime64[s]",
)


class DateFormat(NamedTuple):
    program: Program
    unit: Unit
    shows: Literal["date", "date and time", "time of day", "length of time"]
    has_leap_seconds: bool = False

    @property
    def is_period(self) -> bool:
        """Whether each number stands for several days."""
        return self.unit not in _SECONDS_IN


# Each pattern is of a format's name, without its width. SPSS's WKDAY and MONTH hold no dates.
_NAMED_FORMATS = {
    "[AEJS]?DATE|(MO|Q|WK)YR": DateFormat("SPSS", "second", "date"),
    "DATETIME|YMDHMS": DateFormat("SPSS", "second", "date and time"),
    "D?TIME": DateFormat("SPSS", "second", "length of time"),
    (
        "(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|YYQZ|DATE|DAY|DOWNAME|JULDAY|JULIAN"
        "|PDJUL[GI]|MONNAME|MONTH|MONYY|YYMON|QTRR?|YEAR|WEEKDAY|(WEEK|WORD)DAT[EX]|(YY)?WEEK[UVW]"
        "|NENGO|MINGUO|H(EB)?DATE|(B|E|IS)8601DA|NLDATE[A-Z]*|[A-Z]{3}DF(D[DEN]|DWN|M[NY]|W[DK]X)"
    ): DateFormat("SAS", "day", "date"),
    (
        "DATETIME|(DATE|MDY)AMPM|DT(DATE|MONYY|WKDATX|YEAR|YYQC|WEEKV)|(B|E|IS)8601(D[NTXZ]|LX)"
        "|NLDATM[A-Z]*|[A-Z]{3}DFDT"
    ): DateFormat("SAS", "second", "date and time"),
    "TOD|TIMEAMPM": DateFormat("SAS", "second", "time of day"),
    "TIME|HHMM|(B|E|IS)8601TM": DateFormat("SAS", "second", "length of time"),
}


def date_format(program: Program, written: str) -> DateFormat | None:
    """What a display format such as %tdDD/NN/CCYY or DATE11 says, if it is of dates or times."""
    if program == "Stata":
        return _of_stata(written)
    name = written.upper().rstrip("0123456789.")
    for pattern, found in _NAMED_FORMATS.items():
        if found.program == program and re.fullmatch(pattern, name):
            return found
    return None


def _of_stata(written: str) -> DateFormat | None:
    found = re.fullmatch(r"%-?(?:t([cCdwmqh])|d)(.*)", written)
    if found is None:
        return None
    letter, display = found[1] or "d", found[2]
    if letter in _STATA_UNITS:
        return DateFormat("Stata", _STATA_UNITS[letter], "date")
    if _STATA_CLOCK.fullmatch(display):
        return DateFormat("Stata", "millisecond", "time of day", letter == "C")
    return DateFormat("Stata", "millisecond", "date and time", letter == "C")


def is_business_calendar(written: str) -> bool:
    """Whether it is Stata's %tb, which counts the days of a calendar in another file."""
    return written.startswith(("%tb", "%-tb"))


def are_times(numbers: Floats, form: DateFormat) -> bool:
    """Whether they hold no dates. A format that shows only the time of day may hide some."""
    if form.shows == "time of day":
        return not (np.abs(numbers) * _SECONDS_IN[form.unit] > SECONDS_A_DAY).any()
    return form.shows == "length of time"


def as_times(numbers: Floats, form: DateFormat) -> Any:
    """Texts such as 09:30:00, or None. The hours may pass 24."""
    distinct, places = np.unique(numbers * _SECONDS_IN[form.unit], return_inverse=True)
    return np.array([_time_text(seconds) for seconds in distinct], object)[places]


def _time_text(seconds: float) -> str | None:
    if not np.isfinite(seconds):
        return None
    whole, microseconds = divmod(round(abs(seconds) * 1e6), 10**6)
    sign, fraction = "-" if seconds < 0 else "", f".{microseconds:06}" if microseconds else ""
    return f"{sign}{whole // 3600:02}:{whole // 60 % 60:02}:{whole % 60:02}{fraction}"


def as_dates(numbers: Floats, form: DateFormat) -> Any:
    """Dates, of which a period gives its first day. Any outside the years 1 to 9999 is NaT."""
    # No date is as far off as this, and nothing that is nearer overflows.
    most = 500_000 if form.is_period else 1e12 / _SECONDS_IN[form.unit]
    is_known = np.abs(numbers) < most
    numbers = np.where(is_known, numbers, 0)
    moments = _first_days(numbers, form.unit) if form.is_period else _moments(numbers, form)
    moments[~is_known | (moments < _FIRST) | (moments > _LAST)] = np.datetime64("NaT", "us")
    return moments


def _moments(numbers: Floats, form: DateFormat) -> Any:
    origin = np.datetime64(_ORIGINS[form.program], "us")
    seconds = numbers * _SECONDS_IN[form.unit]
    if form.has_leap_seconds:
        leaps = (np.sort(_AFTER_LEAP_SECONDS) - origin) / np.timedelta64(1, "s")
        # On a clock that counts them, each falls later by the number that came before it.
        seconds = seconds - np.searchsorted(leaps + np.arange(len(leaps)), seconds, "right")
    if form.shows == "date":
        seconds = seconds // SECONDS_A_DAY * SECONDS_A_DAY
    # The fraction goes apart, since a float cannot hold the microseconds since 1582.
    whole = np.floor(seconds)
    fraction = np.round((seconds - whole) * 1e6)
    return origin + whole.astype("timedelta64[s]") + fraction.astype("timedelta64[us]")


def _first_days(numbers: Floats, unit: Unit) -> Any:
    """Of Stata's periods, which count from 0 at the start of 1960."""
    periods = np.floor(numbers).astype(np.int64)
    if unit == "week":  # Each year has 52, of which the first begins on 1 January.
        years, weeks = np.divmod(periods, 52)
        months, days = 12 * years, 7 * weeks
    else:
        months, days = periods * _MONTHS_IN[unit], np.zeros_like(periods)
    first = np.datetime64("1960-01") + months.astype("timedelta64[M]")
    return first.astype("datetime64[us]") + days.astype("timedelta64[D]")
