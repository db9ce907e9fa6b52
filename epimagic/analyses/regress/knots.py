"""Where the knots of each spline lie."""

from dataclasses import replace

import numpy as np

from ..._errors import TableError, quoted
from ...data.frames import ModelFrame, Term
from ...data.outcomes import PersonTime
from ...stats.splines import FEWEST_KNOTS, USUAL_CENTILES
from ...stats.summaries import quantiles


def with_knots(frame: ModelFrame) -> ModelFrame:
    """The user's, or else those at the usual centiles of the rows that are analysed."""
    if not any(term.is_spline for term in frame.terms):
        return frame
    terms = (replace(x, knots=_knots_of(x, frame)) if x.is_spline else x for x in frame.terms)
    return replace(frame, terms=tuple(terms))


def centiles(term: Term, frame: ModelFrame, shares: tuple[float, ...]) -> list[float]:
    """Of the people; or of the rows, where their sizes are person-time."""
    order = np.argsort(term.values)
    is_by_row = isinstance(frame.outcome, PersonTime)
    people = np.ones(len(order)) if is_by_row else frame.people[order]
    return quantiles(term.values[order], people, shares)


def _knots_of(term: Term, frame: ModelFrame) -> tuple[float, ...]:
    name, values = quoted(term.name), np.unique(term.values)
    knots = term.knots or tuple(sorted(set(centiles(term, frame, USUAL_CENTILES))))
    if not FEWEST_KNOTS <= len(knots) <= len(values):
        raise TableError(
            f"{name} has too few different values for a spline, or most rows share one. Cut it "
            f"into bands, or give three knots, as in --spline {term.name}=1,5,20."
        )
    if not (values[0] < knots[1] and knots[-2] < values[-1]):
        raise TableError(
            f"{name} runs from {values[0]:.6g} to {values[-1]:.6g}, so some of its knots have no "
            "data between them. Give knots within that range."
        )
    return knots
