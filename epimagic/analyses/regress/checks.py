"""What makes a model impossible, and what lies behind an estimate that is missing or infinite."""

from collections.abc import Iterator
from itertools import product

import numpy as np
from numpy.typing import NDArray

from ..._errors import TableError, listed, quoted
from ...data.frames import ModelFrame, Term
from ...data.outcomes import Binary, Continuous, PersonTime, TimeToEvent
from ...reading import limits
from ...render.digits import brief
from ...stats.basics import Floats
from ...stats.families import in_informative_sets
from ..common import phrases
from .model import Model

_ROWS_LOOKED_AT, _FEWEST_TO_TELL = 10_000, 10
_MOST_MATCHED_CLUSTERS = 20_000  # Each has its likelihood worked out apart.


def in_useful_sets(frame: ModelFrame) -> ModelFrame:
    """The people whose matched set has both a case and a control."""
    return frame.with_rows(in_informative_sets(frame.sets, frame.outcome.events))


def is_matched(frame: ModelFrame) -> bool:
    """Whether its sets are of cases and controls, and not the strata of a Cox model."""
    return frame.sets is not None and isinstance(frame.outcome, Binary)


def count_clusters(frame: ModelFrame) -> int:
    rows = in_useful_sets(frame) if is_matched(frame) else frame
    return int(np.count_nonzero(np.bincount(rows.clusters)))


def fewest_clusters(frame: ModelFrame) -> tuple[int, str]:
    """Of the groups that are compared, that which is in the fewest clusters: how many, and who."""
    terms = [x for x in (frame.exposure, frame.modifier) if x and not x.is_continuous]
    cells = np.zeros(len(frame.clusters), np.intp)
    for term in terms:
        cells = cells * len(term.levels) + term.values
    width = int(frame.clusters.max()) + 1
    found, sizes = np.unique(np.unique(cells * width + frame.clusters) // width, return_counts=True)
    row = int(np.argmax(cells == found[sizes.argmin()]))
    return int(sizes.min()), " and ".join(quoted(x.phrases[x.values[row]]) for x in terms)


def check_clusters(frame: ModelFrame) -> None:
    if frame.clusters is None:
        return
    name, size = quoted(frame.clusters_name), count_clusters(frame)
    if size < 2:
        raise TableError(f"{name} makes only one cluster. Name a column that makes many.")
    fewest, who = fewest_clusters(frame)
    if fewest == 1:
        raise TableError(
            f"The rows with {who} are all in one cluster of {name}, so nothing shows how such "
            "clusters vary. Merge that level with another, or leave it out with where."
        )
    if not is_matched(frame):
        return
    if differs_from_its_set(frame.clusters, frame.sets).any():
        raise TableError(
            f"Some matched sets have rows in several clusters of {name}. Name a column that is "
            "the same for all of a set."
        )
    limits.check(size, _MOST_MATCHED_CLUSTERS, "clusters of matched sets", "Leave out cluster.")


def check_outcome(frame: ModelFrame) -> None:
    outcome = frame.outcome
    if not outcome.sizes.any():
        raise TableError(f"These rows hold no {outcome.unit}. Check the counts, and any filter.")
    events = outcome.events.any()
    # In a Cox model everyone may have the event, since it is their order that is compared.
    others = isinstance(outcome, TimeToEvent) or outcome.columns[-1].any()
    if isinstance(outcome, Continuous):
        if not np.ptp(outcome.values):
            raise TableError(
                f"Everyone has the same {quoted(outcome.axis.name)}, so there is nothing to "
                "model. Check the outcome, and any filter."
            )
    elif not (events and others):
        raise TableError(
            f"{'Everyone' if events else 'No one'} had {quoted(outcome.axis.named_levels[0])}, so "
            "there is nothing to model. Check the outcome, and any filter."
        )
    if is_matched(frame) and not in_useful_sets(frame).sets.size:
        raise TableError(
            f"No set of {quoted(frame.sets_name)} has both a case and a control. Name the column "
            "that each case shares with its controls."
        )
    exposure = frame.exposure
    is_absent = exposure.levels and exposure.reference not in exposure.present
    if is_absent or exposure.values.min() == exposure.values.max():
        raise TableError(
            f"{quoted(exposure.name)} has one value, or an empty reference level, in the rows that "
            "are analysed. So there is nothing to compare. Check the counts, and any filter."
        )


def check_exposure(frame: ModelFrame, model: Model) -> None:
    """Refuse an exposure that the matching or the other terms leave nothing of."""
    name = frame.exposure.name
    if not all(map(model.plain_fit.is_aliased, model.design.units_of(name))):
        return
    if others := [x for x in find_collinear(model) if x != name and not is_matched_on(model, x)]:
        raise TableError(
            f"{quoted(name)} can be worked out from {listed(others)}, so their effects cannot be "
            "told apart. This is called collinearity. Leave one of them out."
        )
    if isinstance(frame.outcome, TimeToEvent):
        raise TableError(
            f"{quoted(name)} is the same for all who were at risk at each event, so there is no "
            "one to compare. Check any strata and filter, and that it does not follow from time."
        )
    raise TableError(
        f"{quoted(name)} is the same for the cases and controls of every set, so the sets say "
        "nothing of it. A variable that was matched on can only be an interaction."
    )


def check_time(rows: ModelFrame) -> None:
    """Refuse a group that has events and no person-time, since its rate is infinite."""
    if not isinstance(rows.outcome, PersonTime):
        return
    is_timeless = (rows.outcome.events > 0) & (rows.outcome.sizes == 0)
    if is_timeless.any() and all(term.levels for term in rows.terms):
        row = int(is_timeless.argmax())
        who = " and ".join(quoted(term.phrases[term.values[row]]) for term in rows.terms)
        raise TableError(
            f"The rows with {who} have events but no person-time. Correct their time, merge "
            "levels, or leave those rows out with the where option."
        )


def explain_dependence(frame: ModelFrame) -> str:
    """A sentence on the first covariate that must change when the exposure does; else nothing."""
    exposure, rows = frame.exposure, slice(_ROWS_LOOKED_AT)
    for term in (term for term in frame.covariates if not term.levels):
        if not exposure.levels and _is_curve(exposure.values[rows], term.values[rows]):
            cause = f"follows from {quoted(exposure.name)}"
        elif exposure.levels and (level := _level_with_one_value(exposure, term)):
            cause = f"is the same for all with {quoted(level)}"
        else:
            continue
        return f"{quoted(term.name)} {cause}, so it cannot stay put while the exposure changes."
    return ""


def _is_curve(x: Floats, y: Floats) -> bool:
    """Whether y is a function of x that turns at most once, as a square or a log does."""
    places, first, positions = np.unique(x, return_index=True, return_inverse=True)
    if len(places) < _FEWEST_TO_TELL or (y[first][positions] != y).any():
        return False
    slopes = np.sign(np.diff(y[first]))
    slopes = slopes[slopes != 0]
    return 2 * len(slopes) >= len(places) and int(np.count_nonzero(np.diff(slopes))) <= 1


def _level_with_one_value(exposure: Term, term: Term) -> str:
    """A level at which a number never varies, as with cigarettes a day among non-smokers."""
    first = term.values[:_ROWS_LOOKED_AT]
    for level in exposure.present:
        few = first[exposure.values[:_ROWS_LOOKED_AT] == level]
        if len(few) >= _FEWEST_TO_TELL and not np.ptp(few) and np.ptp(first):
            return "" if np.ptp(term.values[exposure.values == level]) else exposure.phrases[level]
    return ""


def count_discordant(frame: ModelFrame) -> int:
    """How many sets with a case and a control differ in the exposure."""
    rows = in_useful_sets(frame)
    return len(np.unique(rows.sets[differs_from_its_set(rows.exposure.values, rows.sets)]))


def differs_from_its_set(values: Floats, sets: NDArray[np.intp]) -> NDArray[np.bool_]:
    """For each person, whether their value is unlike that of one chosen member of their set."""
    chosen = np.zeros(sets.max() + 1)
    chosen[sets] = values
    found: NDArray[np.bool_] = chosen[sets] != values
    return found


def find_collinear(model: Model) -> list[str]:
    """The terms that have a coefficient which the others hide."""
    units = zip(model.design.columns, np.eye(len(model.design.columns)), strict=True)
    hidden = (
        x[0].term.name for x, unit in units if len(x) == 1 and model.plain_fit.is_aliased(unit)
    )
    return list(dict.fromkeys(hidden))


def is_matched_on(model: Model, name: str) -> bool:
    """Whether a term never varies within a stratum, or a set that has a case and a control."""
    if model.rows.sets is None:
        return False
    rows = in_useful_sets(model.rows) if is_matched(model.rows) else model.rows
    values = next(term.values for term in rows.terms if term.name == name)
    return not differs_from_its_set(values, rows.sets).any()


def explain_separation(model: Model, event: str, names: set[str]) -> str:
    """Why estimates run away, as a clause. It tells of the terms that are named, if they do."""
    rows, fit = model.rows, model.fit
    units = zip(model.design.columns, np.eye(len(model.design.columns)), strict=True)
    running = [x for x, unit in units if not (fit.is_finite(unit) or fit.is_aliased(unit))]
    involved = {factor.term.name: factor.term for column in running for factor in column}
    terms = [term for name, term in involved.items() if name in names] or list(involved.values())
    causes: list[str] = []
    if not is_matched(rows):
        for suspects in (terms, involved.values()):
            causes = causes or [x for term in suspects for x in _causes_in(rows, [term], event)]
        if not causes and any(len(column) == 2 for column in model.design.columns):
            causes = list(_causes_in(rows, list(rows.terms[:2]), event))
    if causes:
        more = f", and likewise for {len(causes) - 3:,} more" if causes[3:] else ""
        return phrases.in_series(causes[:3]) + more
    if isinstance(rows.outcome, TimeToEvent):
        return f"at every event, {listed(involved)} pointed the same way among those at risk"
    if rows.sets is not None and len(involved) == 1:
        return f"every set that differs in {listed(involved)} points the same way"
    return f"taken together, {listed(involved)} tell some rows' outcomes for certain"


def _causes_in(rows: ModelFrame, terms: list[Term], event: str) -> Iterator[str]:
    """The cells of these terms that have no events, or nothing else; or a number that divides."""
    is_timed = isinstance(rows.outcome, TimeToEvent)
    if len(terms) == 1 and terms[0].is_continuous and not is_timed:
        yield from _on_threshold(rows, terms[0], event)
    elif not any(term.is_continuous for term in terms):
        for cell in product(*(term.present for term in terms)):
            is_in = np.all([term.values == n for term, n in zip(terms, cell, strict=True)], axis=0)
            events, others = (column[is_in].sum() for column in rows.outcome.columns)
            who = " and ".join(quoted(term.phrases[n]) for term, n in zip(terms, cell, strict=True))
            if rows.outcome.sizes[is_in].any() and not (events and (others or is_timed)):
                is_binary = isinstance(rows.outcome, Binary)
                counts = f" ({events:,.0f} of {events + others:,.0f})" if is_binary else ""
                yield f"{'everyone' if events else 'no one'} with {who} had {quoted(event)}{counts}"


def _on_threshold(rows: ModelFrame, term: Term, event: str) -> Iterator[str]:
    with_it = term.values[rows.outcome.events > 0]
    others = term.values[rows.outcome.columns[-1] > 0]
    for side, edge, is_apart in (
        ("below", with_it.min(), others.max() <= with_it.min()),
        ("above", with_it.max(), others.min() >= with_it.max()),
    ):
        if is_apart:
            shown = quoted(term.levels[int(edge)]) if term.levels else brief(edge, 6)
            name = quoted(term.name)
            yield f"{name} parts those with {quoted(event)} from the rest, with none {side} {shown}"
