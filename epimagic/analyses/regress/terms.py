"""Finding terms and levels by name, and the values at which a term is shown."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..._errors import TableError, listed, quoted, unknown
from ...data import vocabulary as words
from ...data.counts import Axis, Counts
from ...data.frames import ModelFrame, Term, TermRole
from ...data.outcomes import Binary
from ...reading import limits
from ...reading.orientation import position
from ...render.dates import value_text
from ..common.parsers import number, text
from .knots import centiles

QUARTILES = (0.25, 0.75)
_ALONG_A_CURVE = (0.05, 0.25, 0.75, 0.95)


class TermValue(NamedTuple):
    """A level of a term, or one value of a number."""

    value: float
    label: str


def values_shown(
    term: Term, frame: ModelFrame, shares: tuple[float, ...] = QUARTILES
) -> list[TermValue]:
    """Its levels, with the reference first if there are two; for a number, these quantiles."""
    if term.levels:
        found = [TermValue(n, term.phrases[n]) for n in term.present]
        return found[::-1] if len(found) == 2 and term.reference == found[1].value else found
    if term.is_spline and shares == QUARTILES:
        return along_curve(term, frame)
    values = dict.fromkeys(find_quantiles(term, frame, shares))
    if len(values) == 1:  # Most share one value, so it is set against a usual one of the rest.
        (common,) = values
        rest = term.values[term.values != common]
        values[np.quantile(rest, 0.5, method="inverted_cdf") if rest.size else common + 1] = None
    return [TermValue(float(x), f"{term.short_label} = {value_text(x)}") for x in sorted(values)]


def find_quantiles(term: Term, frame: ModelFrame, shares: tuple[float, ...]) -> list[float]:
    """Values that occur, and that have these shares of the people or person-time below them."""
    if frame.people.min() == frame.people.max():
        return list(np.quantile(term.values, shares, method="inverted_cdf").tolist())
    order = np.argsort(term.values)
    below = np.cumsum(frame.people[order])
    return list(term.values[order[np.searchsorted(below, np.array(shares) * below[-1])]].tolist())


def along_curve(term: Term, frame: ModelFrame) -> list[TermValue]:
    """The values at which a spline is shown. The others are set against its median."""
    values = sorted({*centiles(term, frame, _ALONG_A_CURVE)})
    median = median_of(term, frame)
    # Rounded, so that a reader can ask for the same values again.
    places = 2 - math.floor(math.log10(values[-1] - values[0] or 1))
    shown = sorted({median, *(round(x, places) for x in values if x != median)})
    return [TermValue(x, f"{term.short_label} = {value_text(x)}") for x in shown]


def median_of(term: Term, frame: ModelFrame) -> float:
    return centiles(term, frame, (0.5,))[0]


def reference_of(term: Term, frame: ModelFrame) -> float:
    return median_of(term, frame) if term.is_spline else term.reference


def find_term(frame: ModelFrame, column: object) -> Term:
    return find_named([term for term in frame.terms if term.role != "unused"], column, "term")


def find_named(among: Iterable[Term], column: object, noun: str) -> Term:
    terms = {term.name: term for term in among}
    wanted = "".join(words.plain(text(column)).split())
    alike = [x for name, x in terms.items() if "".join(words.plain(name).split()) == wanted]
    if text(column) not in terms and len(alike) != 1:
        raise unknown(noun, column, terms)
    return terms.get(text(column)) or alike[0]


def find_value(term: Term, wanted: object) -> float:
    """A level's position, by its label or its code; for a number, the number."""
    if not term.levels:
        return number(wanted)
    axis, aliases = Axis(term.levels), dict(term.aliases)
    at = position(axis, text(wanted))
    if at is None and (level := aliases.get(words.plain(text(wanted)))):
        at = position(axis, level)
    if at is None or at not in term.present:
        known = listed(term.levels[n] for n in term.present)
        raise TableError(f"{quoted(term.name)} has no level {quoted(wanted)}. It has {known}.")
    return at


def with_pairs_as_groups(frame: ModelFrame) -> ModelFrame:
    """With each number that has two values made two groups, of which the lower is the reference."""
    terms = tuple(map(_as_two_groups, frame.terms))
    return frame if terms == frame.terms else replace(frame, terms=terms)


def two_values(term: Term) -> tuple[float, float] | None:
    """The lower and the higher value of a number that has no others."""
    if term.levels or len(np.unique(term.values[:100])) > 2:
        return None
    low, high = float(term.values.min()), float(term.values.max())
    return (low, high) if low < high and np.isin(term.values, (low, high)).all() else None


def _as_two_groups(term: Term) -> Term:
    if (pair := two_values(term)) is None:
        return term
    levels = tuple(map(value_text, pair[::-1]))
    wording = tuple((level, f"{term.short_label} = {level}") for level in levels)
    axis = replace(term.axis, levels=levels, wording=wording)
    return replace(term, axis=axis, values=(term.values == pair[0]).astype(np.intp), reference=1)


def frame_of(table: Counts) -> ModelFrame:
    """That of a table in strata, which are its one covariate."""
    (strata, groups, outcomes), counts = table.axes, np.array(table.counts, dtype=float)
    limits.check(len(counts), limits.MOST_LEVELS, "strata for a model", "Use stratified.")
    layer, group = np.indices(counts.shape[:2]).reshape(2, -1)
    sizes = counts.sum(axis=2).ravel()

    terms = [_term_of(groups, "group", group, "exposure", reference=1)]
    if len(filled := np.flatnonzero(counts.any(axis=(1, 2)))) > 1:
        terms.append(_term_of(strata, "stratum", layer, "covariate", reference=int(filled[0])))
    outcome = Binary(counts[..., 0].ravel(), sizes, outcomes)
    frame = ModelFrame(outcome, tuple(terms), title=table.title, case_control=table.case_control)
    return frame.with_rows(sizes > 0).noted(*table.notes)


def _term_of(axis: Axis, usual_name: str, values: object, role: TermRole, reference: int) -> Term:
    return Term(axis.name or usual_name, replace(axis, order=None), values, role, reference)
