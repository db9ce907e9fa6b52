"""Dates that are written as text or as numbers.

dateutil and pandas settle the order of day and month value by value, so that 02/06 and 28/05 in
one column come out in different orders. Here the column settles it.
"""

import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta, timezone, tzinfo
from typing import NamedTuple

from ..._errors import quoted
from ...data import vocabulary as words
from ...data.notes import Note
from .column import EPOCH, SECONDS_A_DAY

_SERIAL_OF_1970 = 25_569
_SERIALS = (367, 80_000)  # The years 1901 to 2119.
_MONTHS = (
    "jan(?:uary|vier|v|uar|eiro)?|ene(?:ro)?|gen(?:naio)?",
    "feb(?:ruary|ruar|rero|braio)?|fev(?:rier|r|ereiro)?",
    "mar(?:ch|s|z|zo|co)?|mrz",
    "apr(?:il|ile)?|avr(?:il)?|abr(?:il)?",
    "may|mai|mayo|maio|mag(?:gio)?",
    "jun(?:e|i|io|ho)?|juin|giu(?:gno)?",
    "jul(?:y|i|io|ho)?|juil(?:let)?|lug(?:lio)?",
    "aug(?:ust)?|aout|ago(?:sto)?",
    "sep(?:t|tember|tembre|tiembre)?|set(?:embro|tembre)?",
    "oct(?:ober|obre|ubre)?|okt(?:ober)?|out(?:ubro)?|ott(?:obre)?",
    "nov(?:ember|embre|iembre|embro)?",
    "dec(?:ember|embre)?|dez(?:ember|embro)?|dic(?:iembre|embre)?",
)
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
_CLOCK = (
    r"(?:(?:,? (?:at )?|[t:])(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?"
    r" ?(?P<half>[ap]\.?m\.?)? ?(?P<zone>z|utc|gmt|(?:utc|gmt)?[-+]\d\d(?::?\d\d)?)?)?"
)
_GAP = r"(?:[-/.,] ?| (?:de |of )?)"
_DAY, _YEAR = r"(?P<day>\d\d?)(?:st|nd|rd|th|er)?", r"(?P<year>\d{4}|\d\d)"
_SPELLINGS = [
    re.compile(_WEEKDAY + pattern + _CLOCK)
    for pattern in (
        r"(?P<year>\d{4})(?P<gap>[-/.]) ?(?P<month>\d\d?|[a-z]{3,9})(?P=gap) ?(?P<day>\d\d?)\.?",
        r"(?P<first>\d\d?)(?P<gap>[-/.]) ?(?P<middle>\d\d?)(?P=gap) ?" + _YEAR,
        rf"{_DAY}{_GAP}?(?P<month>[a-z]{{3,10}})\.?{_GAP}?{_YEAR}",
        rf"(?P<month>[a-z]{{3,10}})\.?{_GAP}{_DAY}{_GAP}{_YEAR}",
    )
]


class Dates(NamedTuple):
    values: dict[str, datetime]  # Of each text that is a date.
    day_first: bool | None = None
    notes: tuple[Note, ...] = ()
    refusal: str = ""
    has_short_years: bool = False


def read_dates(texts: Iterable[str], name: str, day_first: bool | None) -> Dates:
    """The dates among a column's values. `day_first` is the user's word, if they gave one."""
    found = {text: parts for text in texts if (parts := _parts(text))}
    pairs = {x: (int(p["first"]), int(p["middle"])) for x, p in found.items() if "first" in p}
    by_day = next((text for text, (a, b) in pairs.items() if 31 >= a > 12 >= b), None)
    by_month = next((text for text, (a, b) in pairs.items() if 31 >= b > 12 >= a), None)
    if by_day and by_month:
        return Dates(
            {},
            refusal=f"The dates in {quoted(name)} are in two orders: {quoted(by_day)} has its day "
            f"first, and {quoted(by_month)} its month. Correct those that are wrong.",
        )
    if by_day or by_month:
        day_first = bool(by_day)
    unclear = next((text for text, (a, b) in pairs.items() if a != b and max(a, b) <= 12), None)
    if day_first is None and unclear:
        return Dates({}, refusal=f"In {quoted(name)}, {ask_for_order(unclear)}")
    values = {x: when for x, parts in found.items() if (when := _moment(parts, day_first))}
    notes = []
    if short := [when.year for text, when in values.items() if len(found[text]["year"]) == 2]:
        span = " to ".join(map(str, sorted({min(short), max(short)})))
        notes.append(Note(f"In {quoted(name)}, years of two digits were read as {span}."))
    if unclear in values:
        notes.append(
            Note(
                f"In {quoted(name)}, the {'day' if day_first else 'month'} comes first: "
                f"{quoted(unclear)} is {values[unclear].day} {values[unclear]:%B %Y}."
            )
        )
    return Dates(values, day_first, tuple(notes), has_short_years=bool(short))


def looks_like_date(text: str) -> bool:
    return _parts(text) is not None


def ask_for_order(text: str) -> str:
    return (
        f"the date {quoted(text)} may have its day or its month first. Add --dates dmy if it is "
        "the day, or --dates mdy."
    )


def usual_zone(moments: Iterable[datetime]) -> tzinfo | None:
    zones = Counter(when.tzinfo for when in moments if when.tzinfo)
    return zones.most_common(1)[0][0] if zones else None


def seconds_by_clock(when: datetime) -> float:
    return (when.replace(tzinfo=None) - EPOCH).total_seconds()


def seconds_of_serial(number: float) -> float | None:
    """The date that Excel stores as this number, if it is a likely one."""
    if not _SERIALS[0] <= number <= _SERIALS[1]:
        return None
    return round((number - _SERIAL_OF_1970) * SECONDS_A_DAY)


def seconds_of_digits(number: float) -> float | None:
    """The date of a number such as 20240528, if it is one."""
    if not (18_000_101 <= number <= 20_991_231 and number % 1 == 0):
        return None
    try:
        return seconds_by_clock(datetime.strptime(str(int(number)), "%Y%m%d"))
    except ValueError:
        return None


def _parts(text: str) -> dict[str, str] | None:
    if not 6 <= len(text) <= 60 or text.isalpha():
        return None
    folded = " ".join(words.without_accents(text.lower()).split())
    folded = re.sub(r"(?<=\dt\d\d)$", ":00", folded)  # ISO lets the minutes go.
    if week := re.fullmatch(r"(\d{4})-w(\d\d)-(\d)", folded):
        with suppress(ValueError):
            folded = date.fromisocalendar(*map(int, week.groups())).isoformat()
    for spelling in _SPELLINGS:
        if match := spelling.fullmatch(folded):
            parts = {key: value for key, value in match.groupdict().items() if value}
            if parts.get("month", "").isalpha():
                months = (n for n, x in enumerate(_MONTHS, 1) if re.fullmatch(x, parts["month"]))
                parts["month"] = str(next(months, 0))
            return None if parts.get("month") == "0" else parts
    return None


def _moment(parts: dict[str, str], day_first: bool | None) -> datetime | None:
    """The moment that the parts spell, or None if there is no such day or time."""
    if "first" not in parts:
        day, month = parts["day"], parts["month"]
    elif day_first:
        day, month = parts["first"], parts["middle"]
    else:
        month, day = parts["first"], parts["middle"]
    year, hour = int(parts["year"]), int(parts.get("hour", 0))
    if len(parts["year"]) == 2:  # Data are of the past, so it is the latest year that has begun.
        year = date.today().year - (date.today().year - year) % 100
    if "half" in parts:
        hour = hour % 12 + (12 if parts["half"][0] == "p" else 0)
    minute, second = int(parts.get("minute", 0)), float(parts.get("second", "0").replace(",", "."))
    if hour > 24 or minute > 59 or second > 60 or year < 1000:
        return None
    try:
        midnight = datetime(year, int(month), int(day), tzinfo=_zone(parts.get("zone")))
        return midnight + timedelta(hours=hour, minutes=minute, seconds=second)
    except ValueError, OverflowError:
        return None


def _zone(text: str | None) -> tzinfo | None:
    if text is None:
        return None
    digits = re.sub(r"\D", "", text).ljust(4, "0")
    offset = timedelta(hours=int(digits[:2]), minutes=int(digits[2:]))
    return timezone(-offset if "-" in text else offset)
