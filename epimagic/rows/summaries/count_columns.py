"""Which columns beside a date count cases, as far as their headings tell."""

from collections.abc import Mapping, Sequence

import numpy as np

from ..._errors import TableError, listed, quoted
from ...data import vocabulary as words
from ...data.declarations import as_typed
from ...data.notes import Note, assumed
from .headings import means, mentions
from .running_totals import CUMULATIVE, TOTAL, Series, names_new
from .weeks import WEEK, YEAR

# The first numbers under each heading, with NaN for a blank.
Figures = Mapping[str, np.ndarray]

_LONGEST_FLAG = 200  # Nobody would type a longer list of columns.
_FEWEST_IN_SERIES = 14  # Fewer people may each have a date of their own.

_COUNT = words.Meaning(
    r"(?:new |daily |number (?:of )?|no\.? (?:of )?|n )?(?:cases|deaths|counts?)"
    r"|(?:number|no\.?|n) (?:of )?(?:ill|sick|patients)|(?:case|death|patient) counts?"
)
_PLURAL = words.Meaning(r"\b(?:cases|deaths)\b")
_NEW_CASES = words.Meaning("(?:new|daily) ?cases|cases new")
# "Age 0-4" heads the counts of a band.
_MEASURED = words.Meaning(
    r"\b(?:age(?! ?(?:[\d<>]|under|over))|sex|gender|id|weight|height|kg|bmi|temp|temperature|score"
    r"|duration|household size|days (?:in|of|to)|cholesterol|bilirubin|protein|costs?|charges)\b"
)
# These mostly describe one person. With a label, as in "Ward A", they head the counts of a group.
_DESCRIBED = words.Meaning(
    r"\b(?:ill|case|patient|hour|class|grade|group|ward|room)\b(?! (?:[a-z]|\d+[a-z]?)$)"
)
_CALENDAR = WEEK | YEAR | words.Meaning("days?|month")
_DIAGNOSED = words.Meaning(r"\b(?:confirm|positiv|infected|onsets?$)") | words.CASES
_DEATHS = r"deaths?|died|dead|deceased|fatal\w*|deces|obitos|muertes|fallecidos"
_ACTIVE = r"active(?! (?:tb|tuberculosis))"  # Active tuberculosis is a diagnosis.
_OUTCOME = words.Meaning(
    rf"\b(?:{_DEATHS}|{_ACTIVE}|hospitali[sz]\w+|admissions?|admitted|icu|ventilat\w+"
    r"|recover\w+|discharged|cured)\b"
)
_DENOMINATOR = words.Meaning(
    r"\b(?:tested|tests|samples|specimens|examined|screened|population|vaccinations|doses)\b"
    r"(?! positive)"
)
# Each of these counts some of the cases again, or counts people who are not cases.
_OTHER_MEASURE = _OUTCOME | _DENOMINATOR
# These count who is ill on each day, so that one person is in the count of many days.
_PRESENT = words.Meaning(rf"\b(?:{_ACTIVE}|in (?:bed|hospital|isolation)|convalescent|prevalent)\b")
_IN_CARE = words.Meaning(r"\b(?:hospitali[sz]ed|icu|ventilated)\b")
# Those "not tested" are not among the positive, and a "case report" is only how one was found.
_SHARES_NOBODY = words.Meaning(r"\b(?:not?|non|never)\b|\b(?:report|search|finding|surveillance)$")
_NEGATIVE = words.Meaning(r"(?:\w+ )?negatives?")


def counts_cases(name: str) -> bool:
    """Whether a column's name says that it holds numbers of cases."""
    is_count = means(_COUNT | words.FREQUENCY | words.COUNT, name)
    return is_count and not is_measured(name)


def says_how_many(name: str) -> bool:
    """Whether a column's name is that of a count, or has "cases" or "deaths" in it."""
    return counts_cases(name) or mentions(_PLURAL, name)


def is_measured(name: str) -> bool:
    """Whether a column's name is one that only a line list would have, such as age."""
    return mentions(_MEASURED, name) and not mentions(_PLURAL, name)


def is_of_a_person(name: str) -> bool:
    """Whether a column's name is likelier that of a line list than of counts, such as ward."""
    return mentions(_MEASURED | _DESCRIBED, name) and not says_how_many(name)


def names_cases(name: str) -> bool:
    """Whether a column's name speaks of cases, or of those confirmed or positive."""
    return mentions(_DIAGNOSED, name) and not mentions(_OTHER_MEASURE, name)


def names_counts(name: str) -> bool:
    """Whether a column's name speaks of cases, or of what is reported beside them."""
    is_measure = mentions(_DIAGNOSED | _OTHER_MEASURE, name)
    return counts_cases(name) or (is_measure and not is_of_a_person(name))


def likeliest(headings: Sequence[str], are_running: bool) -> list[str]:
    """The columns to draw: those of one measure, and of running totals only if all must be."""
    usable = [x for x in headings if not means(_CALENDAR, x)]
    # Beside cases, "Died" counts some of them again. Beside "Survived", it is a group of its own.
    unwanted = _OTHER_MEASURE if any(map(_holds_cases, usable)) else _DENOMINATOR
    wanted = [x for x in usable if not (mentions(unwanted, x) or means(_NEGATIVE, x))]
    usable = wanted or usable[:1]
    sums = [x for x in usable if mentions(CUMULATIVE | TOTAL, x)]
    parts = [x for x in usable if x not in sums]
    running = [x for x in sums if not means(words.TOTAL, x)]
    new = [x for x in parts if names_new(x)]
    if are_running:
        usable = running or [x for x in parts if x not in new] or usable
    else:
        usable = new or parts or sums
    usable = [x for x in usable if mentions(words.CASES, x)] or usable
    # "cases_7day" is made from "cases".
    stems = tuple(f"{words.plain(x)} " for x in usable if names_counts(x))
    return [x for x in usable if not words.plain(x).startswith(stems)]


def choose(
    figures: Figures, onset: str, days: np.ndarray, are_running: bool, notes: list[Note]
) -> list[str]:
    """The likeliest columns. A note says which they are: an alert, if they may well be wrong.

    `days` has the date of each row, as a number of days.
    """
    numbering = [x for x, own in figures.items() if is_counter(own) or _numbers_days(own, days)]
    headings = [x for x in figures if names_counts(x) or x not in numbering]
    kept = likeliest(headings, are_running) or likeliest(list(figures), are_running)
    if not kept:
        raise TableError(f"{listed(figures)} holds no cases. Name the counts with --count.")
    if not are_running and all(mentions(CUMULATIVE, x) for x in kept):
        raise TableError(
            f"{listed(kept)} holds sums. If they are running totals, add --cumulative."
        )
    skipped = [x for x in figures if x not in kept and not means(YEAR, x)]
    on_skipped = f" Skipped: {listed(skipped)}." if skipped else ""
    if _is_evident(kept, skipped, figures):
        if skipped:
            notes.append(Note(f"The cases are under {listed(kept)}.{on_skipped}"))
        return kept
    if len(figures) == 1 and len(np.unique(days)) == len(days) >= _FEWEST_IN_SERIES:
        # One number on each of many dates is a series, in whatever language it is headed.
        notes.append(assumed(f"{quoted(kept[0])} counts the cases"))
        return kept

    def flag(names: Sequence[str]) -> str:
        terms = [_as_count(name, figures[name], are_running) for name in names]
        return f"--count “{','.join(terms)}”"  # Never cut short, since it is to be typed.

    settling = f"add {flag(kept)}"
    if len(settling) > _LONGEST_FLAG:
        settling = "name them all with --count"
    said = (
        f"The numbers under {listed(kept)} were added up as cases, which is a guess.{on_skipped} "
        f"If it is right, {settling}."
    )
    if kept[1:]:
        each = " or ".join(flag([name]) for name in kept[:3])
        said += f" If they overlap, or are not all cases, name one, as in {each}."
    elif skipped:
        said += " If not, name the columns of cases in its place."
    if onset and not any(map(names_counts, figures)):
        said += f" If each row is one person, add --onset {quoted(onset)}."
    notes.append(Note(said, alert=True))
    return kept


def _holds_cases(name: str) -> bool:
    return names_cases(name) or (counts_cases(name) and not mentions(_OTHER_MEASURE, name))


def is_counter(numbers: np.ndarray) -> bool:
    """Whether they nearly always go in one same step, as the numbers of rows or of days do."""
    steps = np.diff(numbers)
    if len(steps) < 5:
        return False
    usual = np.median(steps)
    return bool(usual != 0 and np.mean(steps == usual) >= 0.9)


def _numbers_days(numbers: np.ndarray, days: np.ndarray) -> bool:
    """Whether they count the days or weeks gone by, however unevenly the dates are spaced."""
    steps, gaps = np.diff(numbers), np.diff(days)
    if len(steps) < 5 or not gaps.any():
        return False
    return any(np.mean(steps * length == gaps) >= 0.9 for length in (1, 7))


def _is_evident(kept: list[str], skipped: list[str], figures: Figures) -> bool:
    """Whether the table itself shows that these columns hold every case, and each only once."""
    totals = [x for x in skipped if mentions(TOTAL, x)]
    added = np.nansum([figures[x] for x in kept], axis=0)
    if any(np.array_equal(added, np.nan_to_num(figures[x])) for x in totals):
        return True
    name = kept[0]
    if kept[1:] or not names_counts(name):
        return False
    if not _holds_cases(name):  # Such as deaths, which may stand beside their running total.
        return all(mentions(CUMULATIVE | TOTAL | _DENOMINATOR, x) for x in skipped)
    # What else was skipped might hold further cases.
    rivals = [
        x
        for x in skipped
        if not mentions(_OTHER_MEASURE | CUMULATIVE, x) and not means(_CALENDAR | _NEGATIVE, x)
    ]
    if means(_NEW_CASES, name):
        return not any(map(names_new, rivals))
    if counts_cases(name):
        return all(x in totals for x in rivals)
    # A running total has the same cases as the new ones beside it.
    is_running = mentions(CUMULATIVE | TOTAL, name)
    return all(is_running and (names_new(x) or counts_cases(x)) for x in rivals)


def _as_count(name: str, numbers: np.ndarray, are_running: bool) -> str:
    """A column as --count must name it. That option takes no blank among new cases."""
    if np.isnan(numbers).any() and not are_running:
        return f"fill({as_typed(name)}, 0)"
    return as_typed(name) if "," in name else name


def overlap(names: Sequence[str]) -> tuple[str, str] | None:
    """The name of a count of cases, and that of another count which shares people with it."""
    names = [x for x in names if not mentions(_SHARES_NOBODY, x)]
    cases = [x for x in names if names_cases(x)]
    others = [x for x in names if mentions(_OTHER_MEASURE, x)]
    return (cases[0], others[0]) if cases and others else None


def on_overlapping_columns(names: Sequence[str], terms: Sequence[str]) -> list[Note]:
    """An alert if the columns that were added up count some people twice.

    `terms` has each column as --count names it.
    """
    pair = overlap(names)
    sums = [x for x in names if mentions(CUMULATIVE | TOTAL, x)]
    if pair is None and 0 < len(sums) < len(names):
        pair = next(x for x in names if x not in sums), sums[0]
    if pair is None:
        return []
    said = (
        f"{quoted(pair[1])} was added to {quoted(pair[0])}, though one person may be in both. "
        f"Draw one at a time, as in --count “{terms[names.index(pair[0])]}”."
    )
    return [Note(said, alert=True)]


def on_prevalence(names: Sequence[str]) -> list[Note]:
    """An alert if those who were ill on each day were added up as new cases."""
    return _on_present([name for name in names if mentions(_PRESENT, name)])


def on_occupied_beds(every: Sequence[Series]) -> list[Note]:
    """Such as "hospitalized" may count admissions or beds. Only beds change so little by day."""
    names = [x.name for x in every if mentions(_IN_CARE, x.name) and _changes_slowly(x.counts)]
    unclear = [x for x in dict.fromkeys(names) if not (names_new(x) or mentions(_PRESENT, x))]
    return _on_present(unclear)


def _changes_slowly(counts: np.ndarray) -> bool:
    changes = np.abs(np.diff(counts)).sum()
    return len(counts) >= _FEWEST_IN_SERIES and bool(0 < changes < 0.06 * counts.sum())


def _on_present(present: Sequence[str]) -> list[Note]:
    if not present:
        return []
    said = (
        f"{listed(present)} may count everyone who was ill on each date, and not new cases. If so, "
        "the total counts one person many times. Name a column of new cases with --count."
    )
    return [Note(said, alert=True)]
