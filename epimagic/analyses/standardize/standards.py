"""Standard populations, and how a table's bands are matched to one."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import compress, pairwise
from typing import Any, NamedTuple

from ..._errors import TableError, listed, quoted, unknown
from ...data.counts import Axis
from ...data.notes import Note
from ...reading.orientation import position
from ...reading.orientation.bands import ages
from ..common.parsers import numbers

_FIVES = tuple(range(5, 105, 5))
ByBand = tuple[float, ...] | tuple[tuple[str, float], ...]


class Standard(NamedTuple):
    title: str
    starts: Sequence[int]  # The first age of each band; the last band is open.
    weights: Sequence[float]


# fmt: off
NAMED = {
    # Ahmad and others (2001), in percent; the published figures add up to 100.035.
    "who": Standard("WHO 2000–2025", (0, *_FIVES), (
        8.86, 8.69, 8.60, 8.47, 8.22, 7.93, 7.61, 7.15, 6.59, 6.04, 5.37, 4.55, 3.72, 2.96, 2.21,
        1.52, 0.91, 0.44, 0.15, 0.04, 0.005,
    )),
    # Eurostat (2013).
    "european": Standard("European 2013", (0, 1, *_FIVES[:19]), (
        1000, 4000, 5500, 5500, 5500, 6000, 6000, 6500, 7000, 7000, 7000, 7000, 6500, 6000, 5500,
        5000, 4000, 2500, 1500, 800, 200,
    )),
    # The standard million of the US National Center for Health Statistics.
    "us": Standard("US 2000", (0, 1, *_FIVES[:17]), (
        13818, 55317, 72533, 73032, 72169, 66478, 64529, 71044, 80762, 81851, 72118, 62716, 48454,
        38793, 34264, 31773, 26999, 17842, 15508,
    )),
}
# fmt: on
_SPELLINGS = {
    "who": "who(2000(2025)?)?",
    "european": "(european|europe|esp)(2013)?",
    "us": "usa?(2000)?",
}


def by_band(value: Any) -> ByBand:
    """Figures in the order of the bands, or each with its band's label."""
    if isinstance(value, str) and re.search(r"[^<>]=", value):
        value = dict(part.rpartition("=")[::2] for part in re.split(r"[;,]", value))
    labels = [str(label).strip() for label in value.keys()] if hasattr(value, "keys") else []  # noqa: SIM118
    if labels and isinstance(value, Mapping):
        value = value.values()
    elif labels == list(map(str, range(len(labels)))):
        labels = []  # A Series with no index of its own.
    figures = numbers(value if isinstance(value, Iterable) else [value])
    if not (all(0 <= x < 1e100 for x in figures) and sum(figures) > 1e-100):
        raise TableError(f"{quoted(value)} must hold figures of 0 or more, and not only 0.")
    return tuple(zip(labels, figures, strict=True)) if labels else figures


def standard(value: Any) -> str | ByBand:
    if not (isinstance(value, str) and value[:1].isalpha() and "=" not in value):
        return by_band(value)
    plain = re.sub(r"[\W_]", "", value.lower())
    if name := next((x for x, pattern in _SPELLINGS.items() if re.fullmatch(pattern, plain)), None):
        return name
    raise unknown("standard", value, NAMED)


def lined_up(given: ByBand, bands: Axis, option: str) -> list[float]:
    if len(given) != len(bands.levels):
        raise TableError(
            f"The {option} option lists {len(given)}, for the {len(bands.levels)} bands "
            f"{listed(bands.levels)}. Give one for each."
        )
    found: dict[int | None, float] = {}
    for n, item in enumerate(given):
        label, figure = item if isinstance(item, tuple) else (None, item)
        at = n if label is None else position(bands, label)
        if at is None or at in found:
            raise TableError(
                f"In the {option} option, {quoted(label)} is not one of the bands "
                f"{listed(bands.levels)}, or stands twice. Label both alike."
            )
        found[at] = figure
    return [found[n] for n in range(len(given))]


Span = tuple[float, float, int]  # The first age, the age after the last, and the row.


class Matching(NamedTuple):
    """Each band of the analysis has one weight, and holds one row of the table or more."""

    rows: Sequence[Sequence[int]]
    weights: Sequence[float]
    notes: Sequence[Note] = ()
    ages: Sequence[tuple[float, float]] = ()  # Where each band starts and ends, if that is known.


def without_bands(matching: Matching, has_rates: Sequence[bool], bands: Axis) -> Matching:
    """The same, less the bands that give no rate in some population."""
    rows, weights = (
        list(compress(matching.rows, has_rates)),
        list(compress(matching.weights, has_rates)),
    )
    if not any(weights):
        raise TableError("No band has person-time in every population. Merge bands.")
    used = {n for own in rows for n in own}
    notes = [*matching.notes, *_on_ages(list(compress(matching.ages, has_rates)))]
    if lost := [level for n, level in enumerate(bands.levels) if n not in used]:
        notes.append(
            Note(
                f"A population has no person-time in {listed(lost)}, so the standardized rate is "
                "for the other bands only. The crude rate includes every band."
            )
        )
    return Matching(rows, weights, notes)


def _on_ages(ages: Sequence[tuple[float, float]]) -> Iterator[Note]:
    first, last = (ages[0][0], ages[-1][1]) if ages else (0, math.inf)
    if first or last < math.inf:
        reach = f"{first:g} and over" if last == math.inf else f"{first:g} to {last - 1:g}"
        yield Note(f"The rate is for ages {reach} only. Do not compare it with rates for all ages.")


def matched(bands: Axis, name: str, empty: Sequence[int]) -> Matching:
    """The bands of a named standard. Empty bands that do not fit it are passed over."""
    with suppress(TableError):
        return _matched(bands, name, ())
    return _matched(bands, name, empty)


def _matched(bands: Axis, name: str, ignored: Sequence[int]) -> Matching:
    title, starts, weights = NAMED[name]
    written = _spans(bands, title, ignored)
    edges, spans = [*starts, math.inf], _with_shared_ends(written)
    _check_unbroken(spans, bands)
    rows: list[list[int]] = []
    shares, spans_of_rows, waiting, begun = [], [], [], spans[0][0]
    for start, end, n in spans:
        waiting.append(n)
        is_inside = not any(start < edge < end for edge in edges)
        if begun not in edges or not (is_inside or (start in edges and end in edges)):
            raise _mismatch(bands.levels[n], title, starts)
        if end in edges:
            rows.append(waiting)
            shares.append(sum(weights[edges.index(begun) : edges.index(end)]))
            spans_of_rows.append((begun, end))
            waiting, begun = [], end
    if waiting:
        raise _mismatch(bands.levels[waiting[-1]], title, starts)
    notes = []
    if spans != written:
        start, end, n = next(x for x, was in zip(spans, written, strict=True) if x != was)
        reach = f"{start:g} and over" if end == math.inf else f"{start:g} to {end - 1:g}"
        said = f"An age at which two bands meet is in the older, so {quoted(bands.levels[n])} is"
        notes.append(Note(f"{said} {reach}."))
    if merged := [bands.levels[n] for group in rows if len(group) > 1 for n in group]:
        notes.append(Note(f"{listed(merged)} were merged, to fit the bands of the standard."))
    first, last = spans[0][0], spans[-1][1]
    if len(rows) < edges.index(last) - edges.index(first):
        notes.append(Note("The standard's bands were merged, to fit those of the table."))
    return Matching(rows, shares, notes, spans_of_rows)


def _spans(bands: Axis, title: str, ignored: Sequence[int]) -> list[Span]:
    spans = []
    for n, label in enumerate(bands.levels):
        if n in ignored and len(ignored) < len(bands.levels):
            continue
        if (span := ages(label)) is None or span[0] >= span[1]:
            raise TableError(
                f"The {title} standard needs bands of age, and {quoted(label)} is not one. Label "
                "them like 0-4 and 85+, or give the standard option a weight for each band. From "
                "rows, name the bands as in --by age."
            )
        spans.append((*span, n))
    return sorted(spans)


def _with_shared_ends(spans: Sequence[Span]) -> list[Span]:
    """Bands such as 10-20, 20-40 and "over 40" meet at round ages, which begin the older band."""
    found = list(spans)
    for n, ((_, end, _), (start, last, _)) in enumerate(pairwise(spans)):
        edge = end - end % 5
        is_open = last == math.inf and start == edge + 1 and (end == edge or found != spans)
        if (end, start) == (edge + 1, edge) or (is_open and end <= edge + 1):
            found[n], found[n + 1] = (found[n][0], edge, found[n][2]), (edge, *found[n + 1][1:])
    start, end, n = found[-1]
    if found != spans and end % 5 == 1:
        found[-1] = start, end - 1, n
    return found


def _check_unbroken(spans: Sequence[Span], bands: Axis) -> None:
    for (_, end, before), (start, _, after) in pairwise(spans):
        if end != start:
            raise TableError(
                f"The bands {quoted(bands.levels[before])} and {quoted(bands.levels[after])} "
                f"{'overlap' if end > start else 'leave a gap'}. Give every age one band, as in "
                "0-4 and 5-9."
            )


def _mismatch(label: str, title: str, starts: Sequence[int]) -> TableError:
    return TableError(
        f"The band {quoted(label)} does not fit the {title} standard, whose bands start at "
        f"{', '.join(map(str, starts[:4]))} and so on, up to {starts[-1]}. Regroup the ages, or "
        "give the standard option a weight for each band."
    )
