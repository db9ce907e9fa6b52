"""Events and person-time by band, in one population or several; or observed and expected alone."""

import math
import re
from collections.abc import Callable
from dataclasses import replace
from numbers import Number

import numpy as np

from ..._errors import TableError, listed
from ...data import vocabulary as words
from ...data.counts import Axis, Counts
from ...data.notes import Note
from ..audit.counts import count, person_time
from ..cells.figures import Exact, as_text, parse
from ..request import Request
from ..sheet import Entry

_FIGURE = r"\d[\d,]*(?:\.\d+)?"
_BOTH = (
    rf"obs\w*\W+({_FIGURE})\W+exp\w*\W+({_FIGURE})",
    rf"obs\w*\W+exp\w*\W+({_FIGURE})[\s,;]+({_FIGURE})",
)
_AGE = r"(\d{1,3})"
_SPANS: dict[str, Callable[..., tuple[float, float]]] = {
    rf"{_AGE} ?(?:to under|to <|- ?<) ?{_AGE}": lambda x, y: (x, y),
    rf"\[{_AGE}, ?{_AGE}\)": lambda x, y: (x, y),
    rf"{_AGE} ?(?:-|to) ?{_AGE}": lambda x, y: (x, y + 1),
    rf"(?:<|under|less than|below) ?{_AGE}": lambda x: (0, x),
    rf"(?:≤|<=) ?{_AGE}": lambda x: (0, x + 1),
    rf"{_AGE} ?(?:\+|plus|(?:and|or|&) (?:over|older|above|more))": lambda x: (x, math.inf),
    rf"(?:≥|>=) ?{_AGE}": lambda x: (x, math.inf),
    rf"(?:>|over|above) ?{_AGE}": lambda x: (x + 1, math.inf),
    _AGE: lambda x: (x, x + 1),
}


def ages(label: str) -> tuple[float, float] | None:
    """From the first birthday in a band to the first after it: "5-9" is 5 to 10."""
    text = re.sub(r"(?i)\b(?:aged?|ages|years?|yrs?|old)\b|(?<=\d)y\b", " ", words.plain(label))
    text = " ".join(re.sub(r"^[^\d(]+\((.*)\)$", r"\1", text).lower().split())  # Adults (20-64)
    found = ((re.fullmatch(pattern, text), span) for pattern, span in _SPANS.items())
    return next((span(*map(int, match.groups())) for match, span in found if match), None)


def of_totals(data: object, request: Request) -> Counts | None:
    if isinstance(data, list | tuple) and len(data) == 1:
        data = data[0]
    if not isinstance(data, str | Number) or len(text := as_text(data)) > 100:
        return None
    both = next(filter(None, (re.fullmatch(pattern, text, re.I) for pattern in _BOTH)), None)
    if both:
        observed, expected = both.groups()
    elif not re.fullmatch(f"-?{_FIGURE}", text):
        return None
    elif request.per_level.expected and len(request.per_level.expected) == 1:
        observed, expected = text, as_text(request.per_level.expected[0])
    else:
        raise TableError("One count needs one expected count. Give it with the expected option.")
    events = count(Entry(observed, "the observed count", parse(observed)))
    figure = parse(Exact(expected.replace(",", "")))
    row = events, person_time(Entry(expected, "the expected count", figure))
    return Counts((row,), (Axis(("All",)), Axis(("Observed", "Expected"))))


def with_bands_first(table: Counts, request: Request) -> Counts:
    if len(table.axes) == 2 or request.by is not None:
        return table
    outer, inner, last = table.axes
    if all(map(ages, inner.levels)) and not all(map(ages, outer.levels)):
        return replace(table.with_counts(table.array().swapaxes(0, 1)), axes=(inner, outer, last))
    return table


def holds_expected(table: Counts) -> bool:
    return words.mentions(words.EXPECTED, table.axes[-1].levels[1])


def without_empty(table: Counts) -> Counts:
    """Rates less any stratum, or any of several groups, that has no person-time."""
    array, axis = table.array(), table.axes[0]
    is_filled = array.reshape(len(array), -1).astype(bool).any(axis=1)
    if is_filled.all() or not is_filled.any() or array.shape == (2, 2):
        return table
    levels = np.array([level or str(n) for n, level in enumerate(axis.levels, 1)], dtype=object)
    table = table.with_counts(array[is_filled])
    table = table.with_axis(0, replace(axis, levels=tuple(levels[is_filled])))
    return table.noted(Note(f"Left out, for lack of person-time: {listed(levels[~is_filled])}."))
