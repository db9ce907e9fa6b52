"""Time zero, and each row's time at risk as it is counted from there."""

from collections.abc import Iterator
from typing import Any

import narwhals as nw
import numpy as np

from ..._errors import TableError, quoted
from ...data import vocabulary as words
from ...data.notes import Note
from .. import checks
from ..checks.inspected import first_rows
from ..person_time import FollowUp
from ..plan import Plan
from ..scope import Scope
from ..selection import Reason
from ..tables import wording

NO_TIME_AT_RISK = Reason("have", "has", "no time between entry and exit", "No time at risk")
_AGE = words.Meaning(r"\bage(?!n)")
_SHORTER_UNIT = words.Meaning(r"\b(?:day|week|month)")
_UNITS = ("years", "months", "weeks", "days")
_YOUNGEST_ADULT, _OLDEST = 10, 120


def since_origin(span: FollowUp) -> tuple[nw.Expr, nw.Expr]:
    """The entry and the exit on the scale that starts at the origin."""
    origin = 0 if span.birth is None else span.birth
    return (span.entry - origin) / span.unit, (span.exit - origin) / span.unit


def name_of_origin(plan: Plan) -> str:
    """As the data keep it: blank if time runs from each person's entry."""
    return plan.origin.text if plan.origin else ""


def unit_of(scope: Scope, plan: Plan, span: FollowUp) -> str:
    """Such as "weeks", from the times' names or labels. It is blank unless they tell, and agree."""
    if span.are_dates:
        return "years"
    columns = [scope.value(term).column for term in (plan.time, plan.entry, plan.exit) if term]
    found = {wording.time_unit(x.name, x.declared.label).lower() for x in columns}
    unit, *others = {unit.removeprefix("person-") for unit in found}
    return unit if unit in _UNITS and not others else ""


def without_noise(times: Any) -> Any:
    """Rounded to 12 figures, so that 50.1 − 45.1 and 55.2 − 50.2 are one time."""
    if not np.isfinite(times).all():
        raise TableError("A time is infinite. Correct it, or leave that row out with where.")
    return np.round(times, 12 - int(np.ceil(np.log10(times.max(initial=0) or 1))))


def on_entries(scope: Scope, plan: Plan, span: FollowUp) -> Iterator[Note]:
    """With no origin, an entry only starts its own row's clock."""
    if plan.origin or plan.entry is None:
        return
    if checks.have_spans(scope, plan):
        origin = "--origin with a column such as the date of birth, or of each person's first entry"
        yield Note(
            "Some people have several rows, one after another, but each row's time was counted "
            f"from its own entry. Add {origin if span.are_dates else f'--origin 0, or {origin}'}.",
            alert=True,
        )
        return
    if span.are_dates:
        return
    entries, exits = first_rows(scope, [span.entry, span.exit], None)
    is_known = np.isfinite(entries + exits)
    entries, exits = entries[is_known], exits[is_known]
    later = entries[entries > 0]
    said = "Each person's time runs from their own entry, so no entry is delayed."
    if not len(later) or not np.ptp(entries):
        yield Note(said)
        return
    are_ages = words.mentions(_AGE, plan.entry.text)
    if not words.mentions(_SHORTER_UNIT, plan.entry.text):
        are_ages |= bool(entries.min() >= _YOUNGEST_ADULT and exits.max() <= _OLDEST)
    are_exits = np.mean(entries == 0) > 0.1 and np.isin(later, exits).mean() > 0.9
    if not (are_ages or are_exits):
        yield Note(said)
        return
    yield Note(
        f"The entries in {quoted(plan.entry.text)} look like "
        f"{'ages' if are_ages else 'the exits of earlier rows'}, but each row's time was counted "
        "from its own entry. To take entries and exits as they stand, add --origin 0. To keep the "
        f"time since entry, add --origin {quoted(plan.entry.text)}.",
        alert=True,
    )
