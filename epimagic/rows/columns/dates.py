"""Dates that are written as text or as numbers.

dateutil and pandas settle the order of day and month value by value, so that 02/06 and 28/05 in
one column come out in different orders. Here the column settles it.
"""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import date, datetime, timedelta, timezone, tzinfo
from typing import NamedTuple

from ..._errors import counted, listed, quoted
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
        rf"(?P<leading_day>{_DAY}){_GAP}?(?P<month>[a-z]{{3,10}})\.?{_GAP}?{_YEAR}",
        rf"(?P<month>[a-z]{{3,10}})\.?{_GAP}{_DAY}{_GAP}{_YEAR}",
    )
]
_IN_FIGURES = re.compile(r"\d\d?[-/.] ?\d\d?[-/.]")  # The year comes last.
_FIRST_PART = {"dmy": "day", "mdy": "month"}
_OTHER_ORDER = {"dmy": "mdy", "mdy": "dmy"}

type _Parts = dict[str, str]  # By the names of the groups in the spellings.


class Dates(NamedTuple):
    values: dict[str, datetime]  # Of each text that is a date.
    date_order: str | None = None
    notes: tuple[Note, ...] = ()
    refusal: str = ""
    has_short_years: bool = False


def read_dates(texts: Iterable[str], name: str, declared: str | None) -> Dates:
    """The dates among a column's values. `declared` is the user's order, if they gave one."""
    found = {text: parts for text in texts if (parts := _parts(text))}
    has_year_first = declared == "ymd"
    if has_year_first:
        found = _as_year_first(found)
        declared = None  # It says nothing of a date that ends in a year of four digits.
    pairs = {x: (int(p["first"]), int(p["middle"])) for x, p in found.items() if "first" in p}
    proofs = {
        "dmy": [text for text, (a, b) in pairs.items() if 31 >= a > 12 >= b],
        "mdy": [text for text, (a, b) in pairs.items() if 31 >= b > 12 >= a],
    }
    unclear = [text for text, (a, b) in pairs.items() if a != b and max(a, b) <= 12]
    proven = [order for order, proof in proofs.items() if proof]
    if declared is None and len(proven) == 2:
        usual = max(proofs, key=lambda order: len(proofs[order]))
        return Dates(
            {},
            refusal=f"The dates in {quoted(name)} are in two orders: {quoted(proofs['dmy'][0])} "
            f"has its day first, and {quoted(proofs['mdy'][0])} its month. Correct those that are "
            f"wrong, or give the order of the rest with --dates {usual}.",
        )
    if declared is None and unclear and not proven:
        return Dates({}, refusal=f"In {quoted(name)}, {ask_for_order(unclear[0])}")
    order, notes = next(iter(proven), None), list[Note]()
    if declared:
        order, notes = _order_given(declared, proofs, len(pairs), name)
    values = _moments(found, order)
    if declared is None and not has_year_first:
        notes += _on_year_first(found, values, name)
        if order and len(proofs[order]) == 1:
            notes += _on_lone_proof(proofs[order][0], {x: found[x] for x in unclear}, order, name)
    if short := [when.year for text, when in values.items() if len(found[text]["year"]) == 2]:
        span = " to ".join(map(str, sorted({min(short), max(short)})))
        notes.append(Note(f"In {quoted(name)}, years of two digits were read as {span}."))
    if unclear and unclear[0] in values:
        notes.append(
            Note(
                f"In {quoted(name)}, the {_FIRST_PART[order or 'mdy']} comes first: "
                f"{quoted(unclear[0])} is {_in_words(values[unclear[0]])}."
            )
        )
    if has_year_first and not pairs:
        order = "ymd"
    return Dates(values, order, tuple(notes), has_short_years=bool(short))


def _as_year_first(found: dict[str, _Parts]) -> dict[str, _Parts]:
    """One option serves every column, so 28-May-24 stays as it is if that makes far more sense."""
    turned = {text: _with_year_first(parts) for text, parts in found.items()}
    if any("first" in parts for parts in found.values()):
        return turned
    as_written, otherwise = (_moments(x, None).values() for x in (found, turned))
    if len(as_written) < max(2, len(otherwise)):
        return turned
    is_likelier = len(otherwise) < len(as_written) or _span(otherwise) > 5 * _span(as_written)
    return found if is_likelier else turned


def _order_given(
    declared: str, proofs: dict[str, list[str]], dates: int, name: str
) -> tuple[str, list[Note]]:
    """The order of a column of so many dates, with an alert on any that go against the user's."""
    other = _OTHER_ORDER[declared]
    contrary = proofs[other]
    if not contrary:
        return declared, []
    said = (
        f"In {quoted(name)}, {listed(contrary, 3)} cannot have the {_FIRST_PART[declared]} first, "
        f"as --dates {declared} says."
    )
    # One option serves every column, and a file may have a whole column in the other order.
    if not proofs[declared] and len(contrary) >= max(3, dates / 3):
        said += (
            f" No date there needs that order, so the {_FIRST_PART[other]} was taken first in this "
            f"column. If that holds for every column, write --dates {other}."
        )
        return other, [Note(said, alert=True)]
    said += (
        f" Such a value is no date. Correct it, or add --missing {quoted(contrary[0])}. If the "
        f"{_FIRST_PART[other]} always comes first, write --dates {other}."
    )
    return declared, [Note(said, alert=True)]


def _on_lone_proof(proof: str, unclear: dict[str, _Parts], order: str, name: str) -> list[Note]:
    """An alert if one value settled the order, and the other order would make a run of days."""
    other = _OTHER_ORDER[order]
    as_read, otherwise = _moments(unclear, order), _moments(unclear, other)
    if len(otherwise) < 4 or _span(as_read.values()) <= 10 * _span(otherwise.values()):
        return []
    said = (
        f"In {quoted(name)}, only {quoted(proof)} shows that the {_FIRST_PART[order]} comes first, "
        "and that order spreads the other dates over months. If that value is a slip, correct it "
        f"and add --dates {other}. If it is right, add --dates {order}."
    )
    return [Note(said, alert=True)]


def _on_year_first(found: dict[str, _Parts], values: dict[str, datetime], name: str) -> list[Note]:
    """An alert if dates such as 24-05-27 lie far closer together with their years first."""
    if len(values) < 3 or any(len(parts["year"]) > 2 for parts in found.values()):
        return []
    turned = _moments({text: _with_year_first(parts) for text, parts in found.items()}, None)
    if len(turned) < len(found) or min(when.year for when in turned.values()) < 2000:
        return []
    if _span(values.values()) <= 5 * _span(turned.values()):
        return []
    text = max(values)
    said = (
        f"In {quoted(name)}, {quoted(text)} was read as {_in_words(values[text])}. If the year "
        f"comes first, so that it is {_in_words(turned[text])}, add --dates ymd. If not, add "
        "--dates dmy or --dates mdy."
    )
    return [Note(said, alert=True)]


def on_half_swapped(clocks: Mapping[str, float], name: str) -> list[Note]:
    """An alert if a spreadsheet seems to have exchanged day and month wherever it could.

    One that expects the month first makes 8 May, typed 08/05, into 5 August, and leaves 13/05
    as text. `clocks` holds the seconds of each value.
    """
    typed = {text: x for text, x in clocks.items() if _IN_FIGURES.match(text)}
    if not 0 < len(typed) < len(clocks):
        return []
    as_text = [EPOCH + timedelta(seconds=x) for x in typed.values()]
    stored = [EPOCH + timedelta(seconds=x) for text, x in clocks.items() if text not in typed]
    if any(when.day <= 12 for when in as_text) or any(when.day > 12 for when in stored):
        return []
    swapped = [when.replace(month=when.day, day=when.month) for when in stored]
    as_read, otherwise = _span([*as_text, *stored]), _span([*as_text, *swapped])
    # Over a year or more both spans are alike, but so neat a division is then no chance.
    is_no_chance = min(len(stored), len(as_text)) >= 5 and otherwise < 1.5 * as_read
    changed = [(was, meant) for was, meant in zip(stored, swapped, strict=True) if was != meant]
    if not changed or not (otherwise < as_read or is_no_chance):
        return []
    was, meant = max(changed, key=lambda pair: abs(pair[0] - pair[1]))
    said = (
        f"In {quoted(name)}, a spreadsheet seems to have exchanged day and month in "
        f"{counted(len(changed), 'date')}: only those with a day over 12, such as "
        f"{quoted(next(iter(typed)))}, are still as typed. So {_in_words(was)}, as it was read, "
        f"may be {_in_words(meant)}. Retype those cells, or import the original file again with "
        "this column as text."
    )
    return [Note(said, alert=True)]


def _span(moments: Iterable[datetime]) -> float:
    seconds = list(map(seconds_by_clock, moments))
    return max(seconds, default=0) - min(seconds, default=0)


def _in_words(when: datetime) -> str:
    return f"{when.day} {when:%B %Y}"


def looks_like_date(text: str) -> bool:
    return _parts(text) is not None


def ask_for_order(text: str) -> str:
    said = (
        f"the date {quoted(text)} may have its day or its month first. Add --dates dmy if it is "
        "the day, or --dates mdy."
    )
    has_short_year = len((_parts(text) or {}).get("year", "")) == 2
    return f"{said} If the year is first, add --dates ymd." if has_short_year else said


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


def _parts(text: str) -> _Parts | None:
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


def _with_year_first(parts: _Parts) -> _Parts:
    """The parts of a date such as 24-05-27 or 24-May-27, if its first figures are its year."""
    leading = parts.get("first") or parts.get("leading_day", "")
    if len(leading) != 2 or len(parts["year"]) != 2:
        return parts
    turned = {**parts, "year": leading, "day": parts["year"]}
    if turned.pop("first", None):
        turned["month"] = parts["middle"]
    return turned


def _moments(found: Mapping[str, _Parts], order: str | None) -> dict[str, datetime]:
    return {text: when for text, parts in found.items() if (when := _moment(parts, order))}


def _moment(parts: _Parts, order: str | None) -> datetime | None:
    """The moment that the parts spell, or None if there is no such day or time."""
    if "first" not in parts:
        day, month = parts["day"], parts["month"]
    elif order == "dmy":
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
