"""Rows or columns that hold the sum of the others, as a country does beside its regions."""

import numpy as np

from ..._errors import quoted
from ...data.notes import Note
from ...data.summaries import Onsets
from .places import Divided, Label, numbered

_TOLERANCE = 0.1  # A total may hold a few cases of no known place, or be reported at another hour.
_FEWEST_CASES = 15  # Smaller counts agree by chance.
_MOST_REPEATS = 20  # A column with more levels names places, and not measures.
_TOLERANCE_OF_TIERS = 0.01
_FEWEST_IN_TIERS = 6  # A total, two parts, and three parts of those.


def level_of_totals(times: np.ndarray, levels: np.ndarray, counts: np.ndarray) -> float | None:
    """The level whose counts are about the sum of all the others', on most dates."""
    codes, places = np.unique(levels, return_inverse=True)
    sizes = np.bincount(places, counts)
    if np.count_nonzero(sizes) < 3:
        return None
    dates = np.unique(times, return_inverse=True)[1]
    # A total that begins late or ends early may be smaller than its largest part.
    for place in np.argsort(-sizes)[:2]:
        is_own = places == place
        total = np.bincount(dates, counts * is_own)
        rest = np.bincount(dates, counts * ~is_own)
        is_reported = (np.bincount(dates, is_own) > 0) & (np.bincount(dates, ~is_own) > 0)
        is_compared = is_reported & (total + rest > 0)
        parts = np.bincount(places, counts * (~is_own & is_compared[dates]))
        # Women are about as many as men and those of unknown sex, and are no total.
        is_divided = parts.max() < 0.9 * parts.sum()
        if _agree(total[is_compared], rest[is_compared], _TOLERANCE if is_divided else 0):
            return float(codes[place]) if np.isfinite(codes[place]) else None
    return None


def level_above_tiers(times: np.ndarray, levels: np.ndarray, counts: np.ndarray) -> float | None:
    """The level that holds the total of two or three tiers, such as continents and countries.

    A large region may well have about a third of the cases, but not so closely on every date.
    """
    codes, places = np.unique(levels, return_inverse=True)
    sizes = np.bincount(places, counts)
    if np.count_nonzero(sizes) < _FEWEST_IN_TIERS:
        return None
    largest = sizes.argmax()
    if not np.isfinite(codes[largest]) or np.count_nonzero(sizes == sizes[largest]) > 1:
        return None
    dates = np.unique(times, return_inverse=True)[1]
    is_own = places == largest
    total, rest = np.bincount(dates, counts * is_own), np.bincount(dates, counts * ~is_own)
    is_compared = (np.bincount(dates, is_own) > 0) & (rest > 0)
    total, rest = total[is_compared], rest[is_compared]
    if len(total) < 6 or total.sum() < _FEWEST_CASES:
        return None
    for tiers in (2, 3):
        if np.mean(np.abs(rest / tiers - total) <= _TOLERANCE_OF_TIERS * total) >= 0.8:
            return float(codes[largest])
    return None


def _agree(total: np.ndarray, rest: np.ndarray, tolerance: float) -> bool:
    is_close = np.abs(total - rest) <= tolerance * total
    if total[is_close].sum() < _FEWEST_CASES:
        return False
    if (total == rest).all():
        return len(total) >= 2
    return bool(is_close.sum() >= 6 and is_close.mean() > 0.5)


def _total_in(label: Label, table: Divided) -> float | None:
    """A file may divide its country by age, but give the regions for all ages only.

    The country is then the sum of the regions only among the rows for all ages.
    """
    code = level_of_totals(table.times, label.codes, table.counts)
    others = [x for x in table.labels if x is not label]
    if code is not None or not others:
        return code
    groups = numbered(others)
    first_rows = np.unique(numbered(table.labels), return_index=True)[1]
    is_divided = (np.bincount(groups[first_rows]) > 1)[groups]
    if is_divided.all() or not is_divided.any():
        return None
    return level_of_totals(
        table.times[is_divided], label.codes[is_divided], table.counts[is_divided]
    )


def on_rows(table: Divided) -> list[Note]:
    """An alert if rows of totals were added to their parts, or rows to their copies."""
    return _on_totals(table) or _on_tiers(table) or _on_repeats(table)


def _repeats_counts(label: Label, table: Divided) -> bool:
    """Whether all its levels have the same count on nearly every date that has cases."""
    dates = np.unique(table.times, return_inverse=True)[1]
    levels = np.unique(label.codes, return_inverse=True)[1]
    if levels.max() >= _MOST_REPEATS:
        return False
    counts = np.zeros((dates.max() + 1, levels.max() + 1))
    np.add.at(counts, (dates, levels), table.counts)
    counts = counts[counts.any(axis=1)]
    is_repeated = np.ptp(counts, axis=1) == 0
    repeated = counts[is_repeated, 0]
    is_no_chance = len(np.unique(repeated)) >= 4 and repeated.sum() >= _FEWEST_CASES
    return bool(is_no_chance and is_repeated.mean() >= 0.9)


def _on_repeats(table: Divided) -> list[Note]:
    for label in table.labels:
        if _repeats_counts(label, table):
            said = (
                "The rows of each date repeat the same counts for every level of "
                f"{quoted(label.column.name)}. If they are the same cases, each was counted more "
                f'than once: add --where "{label.condition(label.codes.min())}".'
            )
            return [Note(said, alert=True)]
    return []


def _on_tiers(table: Divided) -> list[Note]:
    for label in table.labels:
        code = level_above_tiers(table.times, label.codes, table.counts)
        if code is not None:
            said = (
                f"The rows with {quoted(label.column.level(code))} in {quoted(label.column.name)} "
                "seem to be the total of several tiers, such as continents and their countries. "
                "If so, each case was counted once in every tier: add "
                f'--where "{label.condition(code)}".'
            )
            return [Note(said, alert=True)]
    return []


def _on_totals(table: Divided) -> list[Note]:
    found, conditions = [], []
    for label in table.labels:
        code = _total_in(label, table)
        if code is not None:
            found.append(f"{quoted(label.column.level(code))} in {quoted(label.column.name)}")
            # Whoever stacks the bars wants the parts.
            conditions.append(label.condition(code, "!=" if label.is_drawn else "="))
    if not found:
        return []
    said = (
        f"The rows with {' and those with '.join(found)} hold about the sum of the others on most "
        "dates. If they are totals, each case was counted more than once: add "
        f'--where "{" and ".join(conditions)}".'
    )
    return [Note(said, alert=True)]


def on_columns(onsets: Onsets, names: list[str], terms: list[str]) -> list[Note]:
    """An alert if a column of totals was stacked on its parts.

    `names` are those of the groups, and `terms` has each as --count names it.
    """
    group = level_of_totals(onsets.times, onsets.groups, onsets.cases)
    if group is None:
        return []
    name = names[int(group)]
    said = (
        f"The column {quoted(name)} holds about the sum of the others on most dates. If it is "
        "their total, each case was counted twice: draw it alone, with "
        f"--count “{terms[int(group)]}”."
    )
    return [Note(said, alert=True)]
