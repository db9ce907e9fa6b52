"""Numbers and dates that are no real values: slips, placeholders, sums and misread thousands."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..._errors import quoted
from ...data import vocabulary as words
from ...data.declarations import as_typed
from ...data.notes import Note
from ...data.summaries import Profile
from ..columns.column import SECONDS_A_YEAR, Column, Declared, Kind, date_text
from ..scope import Scope
from .codes import codes_apart, for_columns
from .inspected import Frequencies, Inspected
from .labels import holds_labels

_AGE = words.Meaning(r"(?:\S+ )?age(?: (?:at|of|in|on) .*| [a-z(]\S*)?")
_NOT_IN_YEARS = words.Meaning(r"\b(?:days?|weeks?|wks?|months?|mos?|hours?|gest\w*|adjusted)\b")
_POSITIVE = words.Meaning(
    r"(?:(?:patient|maternal|mother|body|birth) ?)?"
    r"(?:age|edad|idade|height|weight|ht|wt|bmi|sbp|dbp)"
    r"(?:[ .]?\(?(?:in )?(?:years?|yrs?|y|months|days|kg|g|lbs?|cm|m)\)?| at \w+)?"
)
_UNEVEN = words.IDENTIFIER | words.ANY_SIZE | words.FREQUENCY | words.POPULATION | words.CASES
_EVENTS = words.Meaning(r"\b(?:cases|deaths)\b")
# The ends of time in databases, and day zero of Excel, SQL Server, Stata, SAS, SPSS and Unix.
_PLACEHOLDER = words.Meaning(
    r"(?:2099|2[1-9]\d\d|[3-9]\d{3})-(?:12-31|01-01|09-09)(?: 23:59:59.*)?|1999-09-09|1899-12-3[01]"
    r"|1582-10-14|(?:0001|1753|1800|1900|1901|1904|1960|1970)-01-01"
)
# Real tails reach far: the 23 times of R's `aml` end in 48 and 161 weeks. Such a gap gets only a
# note, and an alert needs one of so many times the range of the other values.
_FAR_BEYOND_DOUBT = 3
_OLDEST, _FEWEST, _MOST_NAMED, _FEWEST_SUMMED, _LONGEST_SHOWN = 120, 10, 5, 5, 12


def on_odd_values(inspected: Sequence[Inspected], scope: Scope) -> Iterator[Note]:
    """For each column, the first explanation that fits. A sum would also pass for a slip."""
    for own in inspected:
        if own.column.kind not in (Kind.NUMBER, Kind.DATE) or len(own.found.codes) < 2:
            continue
        if own.is_recoded or holds_labels(own.column, own.found.codes):
            continue
        for explain in _EXPLANATIONS:
            if note := explain(own):
                yield note
                break


def with_slips_noted(stored: Profile) -> Profile:
    """A Table 1 that an earlier release stored, with the doubts that its report then showed."""
    notes = []
    for own in stored.columns:
        if own.kind in ("number", "date") and len(own.values) > 1:
            column = Column(own.name, Kind(own.kind), Declared(label=own.label), is_declarable=True)
            found = Frequencies.of(own.values, own.counts.sum(axis=1))
            notes.append(_as_slip(Inspected(column, [], set(), is_sure=True, found=found)))
    return replace(stored, is_checked=True).noted(*filter(None, notes))


def _as_sum(own: Inspected) -> Note | None:
    """A row of totals with no label holds the sum of all the others."""
    values, rows = own.found.codes, own.found.rows
    if own.column.kind is Kind.DATE or values[0] < 0 or rows[-1] != 1:
        return None
    others, total = values[:-1], values[-1]
    # One of a few values may be the sum of the rest by chance.
    if rows[:-1] @ (others > 0) < _FEWEST_SUMMED or others[-1] > total / 2:
        return None
    if abs(others @ rows[:-1] - total) > 1e-4 * total:
        return None
    name, text = own.column.name, own.column.level(total)
    limit = np.ceil(others[-1]) if np.ceil(others[-1]) < total else others[-1]
    return Note(
        f"In {quoted(name)}, one row holds {text}, which is the sum of all the others. If it is a "
        f'row of totals, leave it out with --where "fill({as_typed(name)}, 0) <= {limit:.15g}".',
        alert=True,
    )


def _as_placeholder(own: Inspected) -> Note | None:
    """A date such as 2099-12-31 that stands for none, years away from the real ones."""
    if own.column.kind is not Kind.DATE:
        return None
    values, name = own.found.codes, own.column.name
    is_usual = np.zeros(len(values), bool)
    for n in (0, 1, -2, -1):
        is_usual[n] = words.means(_PLACEHOLDER, date_text(values[n]))
    real = values[~is_usual]
    if not len(real):
        return None
    # In a series by decade, 1900-01-01 is as far from the next date as any other is.
    apart = max(5 * SECONDS_A_YEAR, 1.5 * np.diff(real).max(initial=0))
    is_late, is_early = values > real[-1] + apart, values < real[0] - apart
    if not (found := [date_text(x) for x in values[is_late | is_early]]):
        return None
    first, last = date_text(real[0]), date_text(real[-1])
    said = (
        f"In {quoted(name)}, {' and '.join(found)} may stand for no date: the others run from "
        f"{first} to {last}. If that means missing, add --missing {for_columns([name], found)}."
    )
    if is_late.any():
        said += (
            " If it means still followed, give the study's last day in place of the name, as in "
            f"\"min({as_typed(name)}, '{last}')\"."
        )
    return Note(said, alert=True)


def _as_thousands(own: Inspected) -> Note | None:
    """Where a point marks thousands, 1.065 is the neighbour of 850."""
    values, column = own.found.codes, own.column
    if column.kind is Kind.DATE or any(note.alert for note in column.notes):
        return None
    pointed = values[np.floor(values) != values]
    if not len(pointed) or pointed[0] < 1 or not 100 <= values[-1] < 1000:
        return None
    limit, thousands = int(pointed[-1]) + 1, pointed * 1000
    whole = values[values >= limit]
    have_three_places = np.allclose(thousands, thousands.round(), rtol=0, atol=1e-3)
    need_three = pointed[thousands.round() % 10 != 0]
    if not (have_three_places and len(need_three) and len(whole)) or np.median(whole) < 20 * limit:
        return None
    name, example = as_typed(column.name), need_three[0]
    return Note(
        f"In {quoted(column.name)}, {example:.3f} was read as a decimal, beside whole numbers such "
        f"as {whole[-1]:.0f}. If it means {example * 1000:.0f}, write in %%dataset: "
        f"{name} = if({name} < {limit}, floor({name} * 1000 + 0.5), {name})",
        alert=True,
    )


def _as_codes(own: Inspected) -> Note | None:
    """A few whole numbers that many rows share, far above a measurement: 80 and 90 over 0 to 20."""
    column, values, rows = own.column, own.found.codes, own.found.rows
    if column.kind is Kind.DATE or own.may_lie_far or codes_apart(own.numbers):
        return None
    for size in (3, 2, 1):
        others, codes = values[:-size], values[-size:]
        if len(others) < _FEWEST or (codes % 1).any() or own.known & set(codes.tolist()):
            continue
        is_far = codes[0] - others[-1] > 2 * np.ptp(others)
        if is_far and rows[-size:].max() >= _FEWEST and rows[-size:].sum() < rows.sum() / 2:
            named, many = list(map(column.level, codes)), rows[-size:].sum()
            return Note(
                f"In {quoted(column.name)}, {many:,.0f} rows hold {' or '.join(named)}, "
                f"far above the others, which end at {column.level(others[-1])}. If that means "
                f"missing, add --missing {for_columns([column.name], named)}.",
                alert=True,
            )
    return None


def _as_slip(own: Inspected) -> Note | None:
    """Values that the column's name rules out, or that lie far from the rest."""
    column, values, rows = own.column, own.found.codes, own.found.rows
    is_slip = is_impossible = _are_impossible(own)
    is_uneven = words.means(_UNEVEN, column.name) or words.mentions(_EVENTS, column.name)
    if not (own.may_lie_far or column.declared.has_roles or is_uneven):
        is_slip = is_slip | _are_far(values, rows, column.kind is Kind.DATE)
    others = values[~is_slip]
    # A code such as 999 has an alert of its own.
    codes = [float(code) for code in codes_apart(own.numbers)]
    slips = values[is_slip & ~np.isin(values, codes)]
    if not len(slips) or not len(others):
        return None
    text = date_text if column.kind is Kind.DATE else column.level
    named, first, last = list(map(text, slips)), text(others[0]), text(others[-1])
    if column.kind is Kind.NUMBER and max(len(first), len(last)) > _LONGEST_SHOWN:
        first, last = f"{others[0]:.6g}", f"{others[-1]:.6g}"
    mend = f"--missing {for_columns([column.name], named)}"
    is_long = any(float(f"{x:.12g}") != x for x in slips)
    if len(named) > _MOST_NAMED or is_long or not column.is_declarable:
        mend = f'--where "{_within(own, others, slips)}"'
    if is_long and column.kind is Kind.NUMBER:  # They are not to be typed, so they may be rounded.
        named = [f"{x:.6g}" for x in slips]
    if len(named) > _MOST_NAMED:
        named[_MOST_NAMED:] = [f"{len(named) - _MOST_NAMED:,} more"]
    series = " and ".join(filter(None, [", ".join(named[:-1]), named[-1]]))
    gaps = np.maximum(slips - others[-1], others[0] - slips)
    verdict, them = ("slips", "them") if len(slips) > 1 else ("a slip", "it")
    return Note(
        f"In {quoted(column.name)}, {series} may be {verdict}: the others run from {first} to "
        f"{last}. Every value was kept. Correct {them}, or leave {them} out with {mend}.",
        alert=bool(is_impossible.any() or gaps.max() > _FAR_BEYOND_DOUBT * np.ptp(others)),
    )


def _within(own: Inspected, others: Any, slips: Any) -> str:
    """The condition that keeps the other values. Each limit lies in a gap, so it may be rounded."""
    column, limits = own.column, []
    name = as_typed(column.name) if column.is_declarable else f"({column.name})"
    below, above = slips[slips < others[0]], slips[slips > others[-1]]
    for sign, near, kept in ((">=", below[-1:], others[0]), ("<=", above[:1], others[-1])):
        if not len(near):
            continue
        if column.kind is Kind.DATE:
            limits.append(f"{name} {sign} '{date_text(kept)}'")
        elif near[0] < 0 <= kept:
            limits.append(f"{name} >= 0")
        else:
            limits.append(f"{name} {sign} {(kept + near[0]) / 2:.6g}")
    return " and ".join(limits)


_EXPLANATIONS: list[Callable[[Inspected], Note | None]] = [
    _as_sum,
    _as_placeholder,
    _as_thousands,
    _as_codes,
    _as_slip,
]


def _are_impossible(own: Inspected) -> Any:
    """By its name. If many are so, the name meant something else, such as an age in days."""
    column, values, rows = own.column, own.found.codes, own.found.rows
    found = np.zeros(len(values), bool)
    if column.kind is not Kind.NUMBER:
        return found
    # Ages that run on past the oldest with no gap are in months or days.
    runs_on = np.sum((values > _OLDEST - 10) & (values < _OLDEST + 10)) >= 3
    names = (column.name, column.declared.label)
    is_age = any(words.means(_AGE, name) for name in names)
    if is_age and not (runs_on or words.mentions(_NOT_IN_YEARS, " ".join(names))):
        found |= values > _OLDEST
    if words.means(_POSITIVE, column.name):
        found |= values < 0
    is_one_code = found.sum() == 1 and values[0] == -1 and found[0] and len(values) > _FEWEST
    are_few = rows @ found <= max(1, rows.sum() / 4)
    return found if are_few or is_one_code else np.zeros_like(found)


def _are_far(values: Any, counts: Any, are_dates: bool) -> np.ndarray:
    """The few at either end that a gap wider than the range of the rest parts from those."""
    found = np.zeros(len(values), bool)
    if counts.sum() < _FEWEST or len(values) < _FEWEST / 2:
        return found
    below, few = np.r_[0, np.cumsum(counts)], min(counts.sum() / 8, max(3, counts.sum() / 200))
    first = int(np.searchsorted(below, few, "right")) - 1
    last = int(np.searchsorted(below, below[-1] - few)) - 1
    # A long tail is no slip, so a gap among sizes must be wide on the log scale too.
    is_size = not are_dates and values[first] >= 0
    logs = np.log(np.maximum(values, 0) + values[values > 0].min(initial=1)) if is_size else values
    gaps, log_gaps = np.diff(values), np.diff(logs)
    for n in range(last, len(gaps)):
        if gaps[n] > values[n] - values[first] > 0 and log_gaps[n] > (logs[n] - logs[first]) / 2:
            found[n + 1 :] = True
            break
    for n in reversed(range(first)):
        if gaps[n] > values[last] - values[n + 1] > 0:
            found[: n + 1] = True
            break
    return found
