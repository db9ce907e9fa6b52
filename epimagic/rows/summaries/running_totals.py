"""Counts by date that are not simply new cases: running totals, and negative corrections."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..._errors import TableError, counted, quoted
from ...data import vocabulary as words
from ...data.notes import Note, assumed
from ...data.summaries import Onsets
from ..columns.column import date_text
from .headings import mentions

CUMULATIVE = words.Meaning(r"\bcum(?!b)|cumul|kumul|\bto date\b|\brunning\b")
TOTAL = words.Meaning(r"\btot(?:al|ale)?\b")
# "New" must end the heading or say what is new, since New York and Nuevo León are places.
_NEW = words.Meaning(
    r"\b(?:daily|weekly|monthly|inciden\w+)\b"
    r"|\b(?:new|nuev[oa]s|nov[oa]s|nouveaux?|neue|nuovi)(?:$| ?(?:{cases}\b|count|death|confirm"
    r"|positiv|probable|suspect|infect|diagnos|report|admi|hospitali))"
)
_CODES_FOR_MISSING = (-9, -88, -99, -999, -9999)


class Series(NamedTuple):
    """The counts of one column in one group."""

    name: str  # The column's.
    group: int
    place: str  # The column and any group, in words.
    times: Any  # Distinct, and in order.
    counts: Any
    are_dates: bool
    before: float = 0  # The running total just before these times, if a filter left it out.

    def when(self, at: int) -> str:
        return f"on {date_text(self.times[at])}" if self.are_dates else f"at {self.times[at]:.12g}"


def names_new(name: str) -> bool:
    """Whether a heading says that its counts are new on each date. "Cumulative" outranks that."""
    return mentions(_NEW, name) and not mentions(CUMULATIVE, name)


def summed_by_time(times: Any, counts: Any) -> tuple[Any, Any]:
    distinct, places = np.unique(times, return_inverse=True)
    return distinct, np.bincount(places, counts, len(distinct))


def series_of(onsets: Onsets, names: list[str]) -> list[Series]:
    """`names` are those of the columns of counts: one for all groups, or one for each."""
    found = []
    for group in np.unique(onsets.groups).tolist():
        name = names[group] if names[1:] else names[0]
        place = quoted(name)
        if onsets.group_levels and not names[1:]:
            place += f" for {quoted(onsets.group_levels[group])}"
        is_own = onsets.groups == group
        times, counts = summed_by_time(onsets.times[is_own], onsets.cases[is_own])
        found.append(Series(name, group, place, times, counts, onsets.are_dates))
    return found


def looks_running(name: str, counts: Any) -> bool:
    """Whether counts, in the order of their dates, seem to be running totals.

    New cases rise too, early in an outbreak, so it takes a name or a long rise.
    """
    if names_new(name):
        return False
    if mentions(CUMULATIVE, name):
        return True
    if np.count_nonzero(counts) >= 8:
        counts = counts[counts != 0]  # Days with no report are often filled in with 0.
    is_named = mentions(TOTAL, name)
    if len(counts) < (3 if is_named else 6) or counts[-1] < 5:
        return False
    changes = np.diff(counts)
    rises, falls = changes[changes > 0], -changes[changes < 0]
    if len(rises) < 2 or (len(falls) and len(counts) < 8 and not is_named):
        return False
    # Totals fall back a little as cases are ruled out: often by very few, or seldom by more.
    are_slight = len(falls) <= len(changes) / 3 and falls.sum() <= rises.sum() / 10
    are_rare = len(falls) <= len(changes) / 5 and falls.sum() <= rises.sum() / 5
    return bool(are_slight or are_rare)


def on_running_totals(every: list[Series]) -> list[Note]:
    """An alert if counts that were added up seem to be totals already."""
    running = [x for x in every if looks_running(x.name, x.counts)]
    share = sum(x.counts.sum() for x in running) / max(1, sum(x.counts.sum() for x in every))
    if len(every) > 4 and share < 1 / 4:
        return []  # Among many groups, one may rise by chance.
    if not running:
        return []
    largest = max(running, key=lambda x: x.counts.sum())
    where = largest.place
    if running[1:]:
        where += f" and {len(running) - 1:,} more"
    # The flag would hold for every series, so these are the figures of the whole curve.
    last, added = sum(x.counts[-1] for x in every), sum(x.counts.sum() for x in every)
    said = (
        f"The counts in {where} look like running totals, but were added up as new cases. "
        f"If they are totals, add --cumulative: that gives {last:,.0f} in place of "
        f"{added:,.0f}. If they are new cases, name the column “new cases”."
    )
    return [Note(said, alert=True)]


def after_earlier(every: list[Series], unfiltered: list[Series]) -> list[Series]:
    """Each with the total from which it starts. `unfiltered` also has the dates left out."""
    whole = {series.place: series for series in unfiltered}
    found = []
    for series in every:
        own = whole[series.place]
        earlier = own.counts[own.times < series.times[0]].tolist()
        # A total far above the later ones is a slip, which the filter was there to leave out.
        sound = [x for x in earlier if x >= 0 and not _is_large(x - series.counts[0], x)]
        before = min(sound[-1], series.counts.min()) if sound else 0
        found.append(series._replace(before=before))
    return found


def from_totals(onsets: Onsets, every: list[Series]) -> Onsets:
    """The new cases of each date, from running totals."""
    notes = []
    for series in every:
        if (series.counts < 0).any():
            at = int(series.counts.argmin())
            raise TableError(
                f"The running total in {series.place} is {series.counts[at]:,.0f} "
                f"{series.when(at)}. Correct that row, or leave it out with where."
            )
        notes += _on_falls(series) + _on_first_total(series)
    said = "The counts are running totals, so each date has the rise since the report before it."
    if before := int(sum(series.before for series in every)):
        said += f" The curve leaves out the {counted(before, 'case')} before the dates chosen."
    return _with_rises(onsets, every).noted(Note(said), *notes)


def corrected(onsets: Onsets, every: list[Series]) -> Onsets:
    """The cases, with each negative count taken off the latest dates before it."""
    totals, notes = [x._replace(counts=np.cumsum(x.counts)) for x in every], []
    for series, total in zip(every, totals, strict=True):
        at = int(series.counts.argmin())
        least = series.counts[at]
        if total.counts.min() < 0:
            at = int(np.argmax(total.counts < 0))
            raise TableError(
                f"In {series.place}, {series.counts[at]:,.0f} {series.when(at)} is negative, and "
                "more than the cases before it. Correct that row, or leave it out with where."
            )
        if least < 0:
            others = int((series.counts < 0).sum()) - 1
            said = (
                f"In {series.place}, the negative count {least:,.0f} {series.when(at)} was read as "
                "a correction, and taken off the latest cases before it"
                f"{f', as were {others:,} more' if others else ''}. If it means missing, leave "
                "that row out with --where."
            )
            is_doubtful = least in _CODES_FOR_MISSING or _is_large(-least, total.counts[at - 1])
            notes.append(Note(said, alert=is_doubtful))
    return _with_rises(onsets, totals).noted(*notes)


def on_rows_of_each_date(rows: list[Series]) -> list[Note]:
    """Totals of several places add up only if every place reports on every date.

    Each series counts the rows that hold a total.
    """
    mend = "Name the column that tells them apart with --by, or choose one series with --where."
    for series in rows:
        changes = np.diff(series.counts)
        if (changes < 0).any():
            at = int(np.argmax(changes < 0))
            raise TableError(
                f"There are {series.counts[at]:,.0f} running totals in {series.place} "
                f"{series.when(at)}, but {series.counts[at + 1]:,.0f} {series.when(at + 1)}, so "
                f"they cannot be added up. {mend}"
            )
    for series in rows:
        if series.counts[-1] > 1:
            guess = (
                f"the {series.counts[-1]:,.0f} running totals in {series.place} {series.when(-1)} "
                "are of different people, and can be added up"
            )
            note = assumed(guess, f"If not: {mend[0].lower()}{mend[1:]}")
            is_only_last = len(series.counts) > 1 and series.counts[-2] == 1
            return [Note(note.text, alert=True) if is_only_last else note]
    return []


def _with_rises(onsets: Onsets, totals: list[Series]) -> Onsets:
    """A later report is the better informed, so no total may stand above a later one."""
    times, groups, cases = [], [], []
    for series in totals:
        revised = np.minimum.accumulate(series.counts[::-1])[::-1]
        times.append(series.times)
        groups.append(np.full(len(revised), series.group))
        cases.append(np.diff(revised, prepend=series.before))
    return replace(
        onsets,
        times=np.concatenate(times),
        groups=np.concatenate(groups),
        cases=np.concatenate(cases),
    )


def _is_large(fall: float, total: float) -> bool:
    """Whether it is more than the few cases that a laboratory rules out."""
    return bool(fall >= 10 and fall > total / 5)


def _on_falls(series: Series) -> list[Note]:
    falls = -np.diff(series.counts)
    if not (times := int((falls > 0).sum())):
        return []
    at = int(falls.argmax())
    said = (
        f"The total in {series.place} falls {'once,' if times == 1 else f'{times:,} times, most'} "
        f"from {series.counts[at]:,.0f} to {series.counts[at + 1]:,.0f} {series.when(at + 1)}. A "
        "fall was taken off the latest cases before it, so the curve adds up to the last total."
    )
    if times >= max(2, len(falls) / 3) and falls[falls > 0].sum() > series.counts.max() / 5:
        return [Note(f"{said} If these are new cases, leave out --cumulative.", alert=True)]
    if _is_large(falls[at], series.counts[at]):
        return [
            Note(f"{said} If either total is a slip, leave its row out with --where.", alert=True)
        ]
    return [Note(said)]


def _on_first_total(series: Series) -> list[Note]:
    """The first report holds every case until then, which can make a false peak."""
    first, rises = int(series.counts[0]), np.diff(series.counts)
    if series.before or not len(rises) or first <= max(rises.max(), 10):
        return []
    said = (
        f"The first total in {series.place}, {counted(first, 'case')}, was drawn {series.when(0)}, "
        "but holds all cases until then. It is no true peak. To spread them, add earlier reports."
    )
    return [Note(said, alert=first > max(50, 2 * rises.max()))]
