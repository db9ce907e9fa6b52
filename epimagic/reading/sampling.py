"""Long input: a sample goes through the stages first, to speak for the rest or to refuse it."""

from collections.abc import Callable
from dataclasses import replace

from .._errors import MayBeRowsError, TableError
from ..data import vocabulary as words
from ..data.counts import Axis
from . import limits
from .audit import Reading
from .cells import bulk
from .request import NAME_THE_COLUMNS, Layout

_MOST_UNSAMPLED = {Layout.GRID: 1000, Layout.STRATA: 5000}


def regular_strata(lines: list[str], audited: Callable[[str], Reading]) -> Reading | None:
    """None if the strata are not all alike."""
    found = bulk.repeats(lines)
    return _extended(found, audited) if found else None


def _extended(found: bulk.Repeats, audited: Callable[[str], Reading]) -> Reading | None:
    try:
        reading = audited(found.sample)
    except TableError:
        return None
    table, size = reading.table, len(reading.table.counts)
    read, names = table.axes[0].levels, found.names
    # A heading may have lost a fixed start, such as "site = ".
    start = names[0].removesuffix(read[1]) if size > 1 else ""
    if not all(name.startswith(start) for name in names):
        return None
    names = [read[0], *(name.removeprefix(start) for name in names)]
    is_as_found = list(table.counts) == found.counts[:size] and list(read) == names[:size]
    if not is_as_found or size < 2 or reading.evidence.groups_in_columns is not None:
        return None
    if any(names) and (len(set(map(str.casefold, names))) < len(names) or _has_totals(names)):
        return None
    limits.check_levels(len(names), "strata", strata=True)
    axes = (Axis(tuple(names), table.axes[0].name), *table.axes[1:])
    return reading._replace(table=replace(table, counts=tuple(found.counts), axes=axes))


def _has_totals(names: list[str]) -> bool:
    wordy = (name for name in names if not name[-1:].isdecimal())
    return any(words.means(words.ANY_TOTAL, name) for name in wordy)


def check(lines: list[str], layout: Layout, audited: Callable[[list[int]], Reading]) -> None:
    """Refuse a long table of which no sample can be read. `audited` reads the lines given."""
    if sum(map(bool, lines)) <= _MOST_UNSAMPLED.get(layout, len(lines)):
        return
    reason = ""
    for sample in bulk.samples(lines, layout):
        try:
            table = audited(sample).table
        except TableError as refusal:
            reason = reason or str(refusal)
            continue
        if layout is Layout.STRATA and (header := len(sample) - len(table.counts)) < 5:
            rows = sum(map(bool, lines)) - header  # Each is a whole stratum, or their total.
            has_total = words.mentions(words.TOTAL, " ".join(lines[-2:]))
            limits.check_levels(rows - has_total, "strata", strata=True)
        if layout is Layout.STRATA or len(table.counts) < len(sample) - 5:  # It is in long form.
            return
        reason = f"There are {len(lines):,} rows, and the limit is {limits.MOST_LEVELS} levels."
    raise MayBeRowsError(f"{reason} {NAME_THE_COLUMNS}")
