"""Values that look like slips, such as an age of 180."""

from collections.abc import Iterator

import numpy as np

from ..._errors import quoted
from ...data import vocabulary as words
from ...data.notes import Note
from ...data.summaries import Distribution
from ...render import dates
from ...stats.basics import Floats
from ..common import phrases

_AGE = words.Meaning(r"\bage\b(?!.*\b(?:days?|weeks?|wks?|months?|mos?|hours?|gest\w*)\b)")
_POSITIVE = words.Meaning(r"^(?:age|height|weight|bmi|sbp|dbp)$")
_OLDEST, _FEWEST, _MOST_NAMED = 120, 10, 5


def on_slips(column: Distribution) -> Iterator[Note]:
    if column.kind not in ("number", "date") or not len(column.values):
        return
    values, counts = column.values, column.counts.sum(axis=1)
    is_slip = _are_far(values, counts, column.kind == "date") | _are_impossible(column, counts)
    if not is_slip.any() or is_slip.all():
        return

    def text(x: float) -> str:
        return dates.day_text(dates.as_moment(x)) if column.kind == "date" else dates.value_text(x)

    slips, others = values[is_slip], values[~is_slip]
    more = [f"{len(slips) - _MOST_NAMED:,} more"] if len(slips) > _MOST_NAMED else []
    named = phrases.in_series([*map(text, slips[:_MOST_NAMED]), *more])
    yield Note(
        f"In {quoted(column.name)}, {named} may be {'slips' if len(slips) > 1 else 'a slip'}: the "
        f"others run from {text(others[0])} to {text(others[-1])}. The table includes every value.",
        alert=True,
    )


def _are_impossible(column: Distribution, counts: Floats) -> np.ndarray:
    """By its name. If many are so, the name meant something else, such as an age in days."""
    values, found = column.values, np.zeros(len(counts), bool)
    if column.kind == "number" and words.mentions(_AGE, f"{column.name} {column.label}"):
        found |= values > _OLDEST
    if column.kind == "number" and words.mentions(_POSITIVE, column.name):
        found |= values < 0
    are_few = counts @ found <= max(1, counts.sum() / 4)
    return found if are_few else np.zeros_like(found)


def _are_far(values: Floats, counts: Floats, are_dates: bool) -> np.ndarray:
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
