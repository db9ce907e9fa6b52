"""A Cox model's time in periods, so that the exposure may have a ratio in each."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..._errors import TableError
from ...data.counts import Axis
from ...data.frames import ModelFrame, Term
from ...data.outcomes import TimeToEvent
from ...reading import limits
from ...reading.cells.figures import as_text
from ..plan import Plan

SCALE = "followup"


def without_periods(plan: Plan) -> Plan:
    """The plan of the rows as they are read. The periods are made from those afterwards."""
    if not plan.splits:
        return plan
    others = [x for x in plan.expressions if x not in plan.modifiers]
    is_for_ratios = [*plan.splits] == [x.text for x in plan.modifiers] == [SCALE]
    if not is_for_ratios or any(SCALE in x.columns for x in others):
        raise TableError(
            "A Cox model splits its time only to give a ratio in each period, as in --split "
            "followup=1,5 --interaction followup. For the scale of age, name the date of birth "
            "with --origin."
        )
    return replace(plan, modifiers=())


def in_periods(frame: ModelFrame, edges: tuple[float, ...]) -> ModelFrame:
    """With a row for each period in which a person was at risk, and the period as the modifier."""
    outcome = frame.outcome
    assert isinstance(outcome, TimeToEvent)
    # With no origin, even a time of 0 is at risk.
    entries = np.full(len(outcome.times), -1.0) if outcome.entries is None else outcome.entries
    start, end = max(0, entries.min()), outcome.times.max()
    if not (edges := tuple(edge for edge in edges if start < edge < end)):
        raise TableError(
            f"The times run from {start:.6g} to {end:.6g}, counted from time zero. Split "
            "followup within that range."
        )
    first, last = np.searchsorted(edges, entries, "right"), np.searchsorted(edges, outcome.times)
    sizes = last - first + 1
    limits.check(
        int(sizes.sum()), limits.MOST_ROWS_COLLECTED, "spans of time", "Use fewer periods."
    )
    rows = np.repeat(np.arange(len(sizes)), sizes)
    periods = first[rows] + np.arange(len(rows)) - (np.cumsum(sizes) - sizes)[rows]
    bounds = np.r_[-np.inf, edges, np.inf]
    events = outcome.events[rows] * (periods == last[rows])
    spans = replace(
        outcome,
        times=np.minimum(outcome.times[rows], bounds[periods + 1]),
        entries=np.maximum(entries[rows], bounds[periods]),
        events=events,
        censored=1 - events,
    )
    # An event at a cut belongs to the period before it.
    cuts = list(map(as_text, edges))
    between = (f"{low} to {high}" for low, high in pairwise(cuts))
    labels = (f"up to {cuts[0]}", *between, f"after {cuts[-1]}")
    axis = Axis(labels, SCALE, wording=tuple((x, f"{SCALE} {x}") for x in labels))
    term = Term(SCALE, axis, periods, "modifier", reference=int(periods.min()))
    exposure, *others = (frame := frame.with_rows(rows)).terms
    beginnings = (periods == first[rows]).astype(float)
    return replace(frame, outcome=spans, terms=(exposure, term, *others), beginnings=beginnings)
