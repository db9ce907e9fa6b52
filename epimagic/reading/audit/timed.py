"""Events and person-time in strata: as blocks, with a stratum column, or one stratum to a row."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, permutations, product

from ..._errors import TableError, listed, quoted
from ...data import vocabulary as words
from ..cells.figures import parse, point_as_decimal
from ..cells.grid import is_total
from ..sheet import Entry, Key, Sheet, label
from . import strata
from .folding import fold
from .ledger import Ledger


def time_columns(keys: Sequence[Key]) -> list[int]:
    """A population stands for person-time only where nothing is called that."""
    names = {n: x for n, x in enumerate(map(label, keys)) if not words.mentions(words.RATE, x)}
    timed = [n for n, name in names.items() if words.mentions(words.TIME, name)]
    plainest = [n for n in timed if words.mentions(words.PERSON_TIME, names[n])]
    sized = [n for n, name in names.items() if words.mentions(words.POPULATION, name)]
    counted = [n for n, name in names.items() if words.means(words.SIZE, name) and name != "n"]
    if len(keys) != 2 or len(counted) > 1:
        counted = []
    return plainest or timed or sized or counted


def split(sheets: list[Sheet], by: str | None, ledger: Ledger) -> tuple[list[Sheet], str]:
    """One sheet for each stratum, or just the one given; and the stratifying variable's name."""
    sheet = sheets[0]
    _check_headings(sheet)
    if len(sheets) == 1 and (keys := _side_by_side(sheet)):
        if len(keys) < len(sheet.columns):
            ledger.note("The columns of rates were skipped, and are worked out again.")
        sheet = replace(sheet.with_columns(keys), columns=list(keys.values()))
        parts = [fold(sheet, n, len(keys) // 2) for n in range(len(sheet.rows))]
        return parts, label(sheet.row_names)
    keys_within = [key for key in sheet.rows if len(key) > 1 and not any(map(is_total, key))]
    inner = [words.plain(key[-1]) for key in keys_within]
    are_fractions = len(sheet.columns) == 2 and all(e.size is not None for e in sheet.entries)
    if len(sheets) > 1 or by is not None or are_fractions or 2 * len(set(inner)) <= len(inner) > 3:
        return strata.split(sheets, by, ledger)
    return sheets, ""


def _check_headings(sheet: Sheet) -> None:
    """Refuse headings that call the base of a rate a rate, or the rate itself person-time."""
    if len(sheet.rows) < 2 or len(sheet.columns) > 12:
        return
    times, columns = time_columns(sheet.columns), sheet.transposed().cells
    trios = permutations(range(len(columns)), 3)
    found = [trio for trio in trios if all(map(_is_rate, *(columns[j] for j in trio)))]
    if any(time in times for _, time, _ in found):
        return
    for events, time, rate in found:
        if rate in times or words.mentions(words.RATE, sheet.headings[time]):
            top, base, shown = (quoted(columns[j][0].text) for j in (events, time, rate))
            raise TableError(
                f"The headings do not fit the columns: {shown} is the rate of {top} in {base}. "
                "Type one heading over each column, with tabs or commas between them."
            )


def _is_rate(events: Entry, time: Entry, rate: Entry) -> bool:
    """Whether the last cell starts with the first over the second, per some power of ten."""
    figure = parse(rate.text.partition(" (")[0])
    if not (figure and events.value is not None and time.value and time.value >= events.value):
        return False
    figure = point_as_decimal(figure)
    gaps = (abs(10**n * events.value / time.value - figure.value) for n in range(6))
    return min(gaps) < 10.0**-figure.places <= 0.1


def _side_by_side(sheet: Sheet) -> dict[int, Key]:
    """For groups side by side, the columns of each one's events and person-time, by position."""
    times = time_columns(sheet.columns)
    rates = [n for n, name in enumerate(sheet.headings) if words.mentions(words.RATE, name)]
    events = [n for n in range(len(sheet.columns)) if n not in times + rates]
    if len(times) < 2 or len(events) != len(times):
        return {}
    of_events, of_times = (_groups([sheet.columns[n] for n in own]) for own in (events, times))
    are_adjacent = all(abs(x - y) == 1 for x, y in zip(events, times, strict=True))
    if sorted(of_events) == sorted(of_times) and len(set(of_events)) == len(events):
        times = [times[of_times.index(name)] for name in of_events]
    elif not are_adjacent or all(of_events + of_times):
        raise TableError(
            f"The events are for {listed(of_events)}, and the person-time for {listed(of_times)}. "
            "Name each group alike in both."
        )
    names = [of_events[n] or of_times[n] or f"Group {n + 1}" for n in range(len(events))]
    own = {words.plain(x) for x in (names[0], *names[0].split())}
    first = [_words_of(sheet.columns[n]) for n in (events[0], times[0])]
    counts = [" ".join(x for x in heading if words.plain(x) not in own) for heading in first]
    return dict(zip(chain(*zip(events, times, strict=True)), product(names, counts), strict=True))


def _words_of(key: Key) -> list[str]:
    return list(filter(None, key)) if len(key) > 1 else re.findall(r"[^\s_(),:]+", label(key))


def _groups(keys: Sequence[Key]) -> list[str]:
    """What is left of each heading without the words that all of them have."""
    shared = set.intersection(*({words.plain(x) for x in _words_of(key)} for key in keys))
    return [" ".join(x for x in _words_of(key) if words.plain(x) not in shared) for key in keys]
