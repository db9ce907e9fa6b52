"""Times as a user gives them: numbers in the data's unit, or text such as "5 years"."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from ..._errors import TableError, quoted
from ..common.parsers import number, numbers

# Times with units are held as text, since only the data can tell what they come to.
type Durations = tuple[float, ...] | str

_DAYS = {"days": 1.0, "weeks": 7.0, "months": 365.25 / 12, "years": 365.25}
_SPELLINGS = {
    "days": "d|days?",
    "weeks": "w|wks?|weeks?",
    "months": "mos?|months?",
    "years": "y|yrs?|years?",
}
_UNIT = re.compile(rf"(?<=\d)\s*({'|'.join(_SPELLINGS.values())})\b[\s,;:]*", re.IGNORECASE)


def parse(value: Any, most: int) -> Durations:
    """A unit holds for the numbers before it, as in "6 months, 1, 5 years"."""
    given = value if isinstance(value, Iterable) else [value]
    if not isinstance(given, str | Mapping | set):
        given = list(given)
        if any(isinstance(part, str) and _UNIT.search(part) for part in given):
            given = ",".join(map(str, given))
    held: Durations
    if isinstance(given, str) and _UNIT.search(given):
        pairs = _with_units(given)
        times = tuple(time for time, _ in pairs)
        held = ", ".join(_spoken(time, unit) for time, unit in pairs)
    else:
        held = times = tuple(sorted(set(numbers(given))))
    if not 0 < len(times) <= most or min(times) < 0:
        raise TableError(f"Give up to {most} times that are not negative, as in 1,5.")
    return held


def _spoken(time: float, unit: str) -> str:
    return f"{time:.15g} {unit.removesuffix('s') if time == 1 else unit}"


def _with_units(text: str) -> list[tuple[float, str]]:
    *parts, rest = _UNIT.split(text.strip())
    if rest:
        raise TableError(
            f"{quoted(rest)} has no unit after it. End each time with days, weeks, months or "
            "years, or give only numbers."
        )
    if re.search(r"\d,\d{3}(?!\d)", text):
        raise TableError(
            f"A comma in {quoted(text)} could mark thousands or part two times. Write 1825 for "
            "one time, or put a space after the comma for two."
        )
    if re.search(r"(?i)[a-df-z]\s*\d", text):  # A unit, and a number with no comma before it.
        raise TableError(
            f"{quoted(text)} could be one time or several. Write one as in “18 months”, or put "
            "commas between several."
        )
    pairs = []
    for times, spelt in zip(parts[::2], parts[1::2], strict=True):
        unit = next(x for x, forms in _SPELLINGS.items() if re.fullmatch(forms, spelt.lower()))
        pairs += [(time, unit) for time in numbers(times)]
    return pairs


def in_unit(held: Durations, unit: str) -> tuple[float, ...]:
    """The times in the data's unit, in order."""
    if not isinstance(held, str):
        return held
    if not unit:
        raise TableError(
            f"The data do not say what unit their times are in, so {quoted(held)} cannot be "
            "converted. Give a plain number, in the data's own unit. Or say each time's "
            "unit under %%dataset, as in “label time: Days”."
        )
    # Rounding keeps 12 months from falling a hair short of a year.
    times = (float(f"{x * _DAYS[own] / _DAYS[unit]:.14g}") for x, own in _with_units(held))
    return tuple(sorted(set(times)))


def as_given(held: Durations | None, unit: str) -> dict[float, str]:
    """The user's own words for each time that they gave with a unit, by its value in the data's."""
    if not isinstance(held, str):
        return {}
    spoken = (_spoken(time, own) for time, own in _with_units(held))
    return {in_unit(text, unit)[0]: text for text in spoken}


def one_time(value: Any, unit: str) -> float:
    if isinstance(value, str) and _UNIT.search(value):
        time, *others = in_unit(value, unit)
        if others:
            raise TableError(f"{quoted(value)} is several times. Give one.")
        return time
    return number(value)


def is_converted(held: Durations | None, unit: str) -> bool:
    return isinstance(held, str) and any(own != unit for _, own in _with_units(held))
