"""Tables whose numbers are not people counted once each. They need another analysis, or counts."""

import re

from ..._errors import TableError, listed, quoted
from ...data import vocabulary as words
from ..cells.grid import is_total
from ..request import Layout
from ..sheet import Sheet, innermost, label
from .ledger import Ledger

_RATE_OR_LEVEL = re.compile(r"(?i)\b(?:per|rate|incidence)\b|/|^\W*\d")
_TWO_LEVELS = re.compile(r"\b([^\W\d]+) ?/ ?([^\W\d]+)\b")
_BASE = words.RATE | words.PERSON_TIME | words.POPULATION
_EVENT = words.OUTCOME_LIKE | words.CASES
_LEVEL = words.GRADED | words.Meaning("[<>≤≥]")  # As of a heart rate.
MAY_BE_PERCENTAGES = (
    "The text speaks of percentages, but the figures were read as counts. If they are percentages, "
    "give the counts instead."
)
_MEND = "Give the number of events, which is each rate times its population."
_MOST_MISSING = 0.1  # Of a group. With more unaccounted for, the rows do not divide it.


def check(sheet: Sheet, layout: Layout, ledger: Ledger) -> None:
    """Refuse, or alert to, figures that the labels show to be no counts."""
    _check_no_rates(sheet, ledger)
    if layout is Layout.RATES:
        return
    for view in (sheet, sheet.transposed()):
        if layout is not Layout.LIST:
            _check_no_person_time(view)
        _check_no_percentages(view, ledger)
        _check_no_pairs_of_counts(view)
        _check_no_summaries(view)


def _check_no_rates(sheet: Sheet, ledger: Ledger) -> None:
    """Whole rates look just like counts. Only the caption or the headings say what they are."""
    has_base = words.any_mentions(_BASE, [*sheet.headings, *map(label, sheet.rows[:50])])
    names = [name for name in sheet.headings if not words.mentions(_LEVEL, name)]
    are_named = sum(words.mentions(words.RATE, name) for name in names) == len(sheet.columns)
    are_rates = are_named or (words.mentions(words.PER, sheet.caption) and not has_base)
    if are_rates and not any(entry.shows_its_base for entry in sheet.cells[0]):
        ledger.alert(f"The heading speaks of rates, but they were read as counts. {_MEND}")


def check_events(sheet: Sheet) -> None:
    """Refuse a first column of rates, or the population that is left when rates are skipped."""
    name, (_, time) = sheet.headings[0], sheet.cells[0]
    is_base = words.mentions(_BASE, name) and not words.mentions(_EVENT, name)
    is_size = words.means(words.DENOMINATOR, innermost(sheet.columns[0]))
    if time.is_typed and (words.mentions(words.RATE, name) or is_base or is_size):
        raise TableError(f"{quoted(name)} is no count of events, and no other column is. {_MEND}")


def _check_no_summaries(sheet: Sheet) -> None:
    names = [name for name in map(innermost, sheet.rows[:20]) if not is_total(name)]
    if len(names) > 1 and all(words.means(words.SUMMARY, name) for name in names):
        raise TableError(
            f"{listed(names, 3)} sum up a measurement, and count no people. Give the number of "
            "people in each category."
        )


def _check_no_person_time(sheet: Sheet) -> None:
    for name in dict.fromkeys(map(innermost, sheet.rows)):
        # A rate per person-year is derived, and "<5 person-years" is a level.
        if words.mentions(words.PERSON_TIME, name) and not _RATE_OR_LEVEL.search(name):
            raise TableError(
                f"{quoted(name)} is person-time, and no count of people. To compare events over "
                "person-time, use rates."
            )


def _check_no_percentages(sheet: Sheet, ledger: Ledger) -> None:
    """Rows that are all labelled as percentages, or that add up to 100 under such a caption."""
    kept = [i for i, key in enumerate(sheet.rows[:50]) if not is_total(innermost(key))]
    names = [innermost(sheet.rows[i]) for i in kept]
    if any(words.means(words.COUNT, name) for name in names):
        return
    entries = [sheet.cells[i] for i in kept]
    figures = [entry for row in entries for entry in row if entry.figure]
    if not figures or any(entry.shows_its_base for entry in figures):
        return
    are_labelled = all(
        words.mentions(words.SHARE, name) and not any(map(str.isdigit, name)) for name in names
    )
    if not (are_labelled or words.mentions(words.PERCENT_WORD, sheet.caption)):
        return
    make_100 = any(
        len(lines[0]) > 1
        and all(abs(sum(e.value or 0 for e in line) - 100) <= 1 for line in lines[:2])
        for lines in (entries, list(zip(*entries, strict=True)))
    )
    if are_labelled and (make_100 or len(names) == 1):
        raise TableError(
            f"The figures under {listed(names, 3)} are percentages, which do not say how many "
            "people there were. Give the counts, or a form like 11/20."
        )
    if are_labelled or make_100:
        ledger.alert(MAY_BE_PERCENTAGES)


def _check_no_pairs_of_counts(sheet: Sheet) -> None:
    """Under "Sex (M/F)", 12/18 is twelve men and eighteen women, not twelve of eighteen."""
    for key, row in zip(sheet.rows[:4], sheet.cells, strict=False):
        levels = _TWO_LEVELS.search(innermost(key))
        fractions = [e for e in row if e.size is not None and e.percent is None]
        if not (levels and fractions):
            continue
        first, second = levels.groups()
        are_sexes = all(words.mentions(words.SEX, level) for level in levels.groups())
        are_initials = len(first) == len(second) == 1 and "n" not in (first + second).lower()
        if are_sexes or are_initials or words.are_opposites(first, second):
            raise TableError(
                f"Under {quoted(innermost(key))}, {quoted(fractions[0].text)} looks like two "
                "counts, not events out of a total. Give each count a cell of its own."
            )


def check_one_outcome(sheet: Sheet, parts: list[int], totals: list[int], groups: list[int]) -> None:
    """Rows that fill no group of the stated size are separate outcomes."""
    sizes = [i for i in totals if not words.means(words.TOTAL, innermost(sheet.rows[i]))]
    names = [innermost(sheet.rows[i]) for i in parts]
    if len(parts) < 2 or not sizes or words.first_level(names) is not None:
        return
    stated = [sheet.cells[sizes[0]][j].value or 0 for j in groups]
    summed = [sum(sheet.cells[i][j].value or 0 for i in parts) for j in groups]
    gaps = [abs(size - total) / max(size, 1) for size, total in zip(stated, summed, strict=True)]
    if min(gaps) > 0 and max(gaps) > _MOST_MISSING and any(names):
        raise TableError(
            f"{listed(names, 4)} add up to {summed[0]:,.15g} in a group of {stated[0]:,.15g}, so "
            "they look like separate outcomes. Give one at a time, or use compare. If they do "
            "divide each group, remove the sizes."
        )
