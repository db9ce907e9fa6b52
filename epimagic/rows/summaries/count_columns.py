"""Which columns beside a date count cases, as far as their headings tell."""

from collections.abc import Sequence

from ..._errors import TableError, listed, quoted
from ...data import vocabulary as words
from ...data.notes import Note, assumed
from .running_totals import CUMULATIVE, NEW, TOTAL
from .weeks import WEEK, YEAR

_COUNT = words.Meaning(r"(?:new |daily |number of |no\.? of |n )?(?:cases|deaths|counts?)")
_OF_A_PERSON = words.Meaning(
    r"\b(?:age|sex|gender|id|ill|case|patient|hour|class|grade|group|ward"
    r"|weight|height|kg|bmi|temp|temperature|score|duration|household size|days (?:in|of|to))\b"
)
_CALENDAR = WEEK | YEAR | words.Meaning("days?|month")
_DIAGNOSED = words.Meaning(r"\b(?:confirm|positiv|infected|onsets?$)") | words.CASES
# Each of these counts some of the cases again, or counts people who are not cases.
_OTHER_MEASURES = (
    words.Meaning(r"\b(?:deaths?|died|dead|deceased|fatal\w*|deces|obitos|muertes|fallecidos)\b"),
    words.Meaning(r"\b(?:hospitali[sz]\w+|admissions?|admitted)\b"),
    words.Meaning(r"\b(?:icu|ventilat\w+)\b"),
    words.Meaning(r"\b(?:recover\w+|discharged|cured)\b"),
    words.Meaning(r"\bactive\b"),
    words.Meaning(r"\b(?:tested|tests|samples|specimens|examined|screened)\b(?! positive)"),
    words.Meaning(r"\b(?:population|vaccinations|doses)\b"),
)
# These count who is ill on each day, so that one person is in the count of many days.
_PRESENT = words.Meaning(r"\b(?:active|in (?:bed|hospital|isolation)|convalescent|prevalent)\b")
_DENIAL = words.Meaning(r"\b(?:not?|non|never)\b")  # Those "not tested" are not among the positive.
_NEGATIVE = words.Meaning(r"(?:\w+ )?negatives?")


def counts_cases(name: str) -> bool:
    """Whether a column's name says that it holds numbers of cases."""
    is_count = words.means(_COUNT | words.FREQUENCY | words.COUNT, name)
    return is_count and not words.mentions(_OF_A_PERSON, name)


def is_of_a_person(name: str) -> bool:
    """Whether a column's name is one that a line list would have, such as age."""
    is_plural = words.mentions(words.Meaning(r"\b(?:cases|deaths)\b"), name)
    return words.mentions(_OF_A_PERSON, name) and not is_plural


def names_cases(name: str) -> bool:
    """Whether a column's name speaks of cases, or of those confirmed or positive."""
    return words.mentions(_DIAGNOSED, name) and _measure_of(name) is None


def names_counts(name: str) -> bool:
    """Whether a column's name speaks of cases, or of what is reported beside them."""
    is_measure = words.mentions(_DIAGNOSED, name) or _measure_of(name) is not None
    return counts_cases(name) or (is_measure and not is_of_a_person(name))


def likeliest(headings: Sequence[str], are_running: bool) -> list[str]:
    """The columns to draw: those of one measure, and of running totals only if all must be."""
    usable = [x for x in headings if not words.means(_CALENDAR, x)]
    if cases := [x for x in usable if _measure_of(x) is None and not words.means(_NEGATIVE, x)]:
        usable = cases
    else:
        usable = [x for x in usable if _measure_of(x) == _measure_of(usable[0])]
    sums = [x for x in usable if words.mentions(CUMULATIVE | TOTAL, x)]
    parts = [x for x in usable if x not in sums]
    running = [x for x in sums if not words.means(words.TOTAL, x)]
    new = [x for x in parts if words.mentions(NEW, x)]
    if are_running:
        usable = running or [x for x in parts if x not in new] or usable
    else:
        usable = new or parts or sums
    return [x for x in usable if words.mentions(words.CASES, x)] or usable


def choose(headings: Sequence[str], are_running: bool, notes: list[Note]) -> list[str]:
    """The likeliest columns, with notes that say which they are."""
    kept = likeliest(headings, are_running)
    if not kept:
        raise TableError(f"{listed(headings)} holds no cases. Name the counts with --count.")
    if not are_running and all(words.mentions(CUMULATIVE, x) for x in kept):
        raise TableError(
            f"{listed(kept)} holds sums. If they are running totals, add --cumulative."
        )
    if skipped := [x for x in headings if x not in kept and not words.means(YEAR, x)]:
        notes.append(Note(f"The cases are under {listed(kept)}. Skipped: {listed(skipped)}."))
    if not (words.mentions(words.CASES, kept[0]) or counts_cases(kept[0])):
        notes.append(assumed(f"cases are counted under {listed(kept)}"))
    return kept


def overlap(names: Sequence[str]) -> tuple[str, str] | None:
    """The name of a count of cases, and that of another count which shares people with it."""
    names = [x for x in names if not words.mentions(_DENIAL, x)]
    cases = [x for x in names if names_cases(x)]
    others = [x for x in names if _measure_of(x) is not None]
    return (cases[0], others[0]) if cases and others else None


def on_overlapping_columns(names: Sequence[str]) -> list[Note]:
    """An alert if the columns that were added up count some people twice."""
    pair = overlap(names)
    sums = [x for x in names if words.mentions(CUMULATIVE | TOTAL, x)]
    if pair is None and 0 < len(sums) < len(names):
        pair = next(x for x in names if x not in sums), sums[0]
    if pair is None:
        return []
    said = (
        f"{quoted(pair[1])} was added to {quoted(pair[0])}, though one person may be in both. "
        f"Draw one at a time, as in --count {quoted(pair[0])}."
    )
    return [Note(said, alert=True)]


def on_prevalence(names: Sequence[str]) -> list[Note]:
    """An alert if those who were ill on each day were added up as new cases."""
    if not (present := [name for name in names if words.mentions(_PRESENT, name)]):
        return []
    said = (
        f"{listed(present)} may count everyone who was ill on each date, and not new cases. If so, "
        "the total counts one person many times. Name a column of new cases with --count."
    )
    return [Note(said, alert=True)]


def _measure_of(name: str) -> int | None:
    """Which of the measures other than cases a name speaks of."""
    return next((n for n, x in enumerate(_OTHER_MEASURES) if words.mentions(x, name)), None)
