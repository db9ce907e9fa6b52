"""The selected rows become events and person-time."""

from typing import Any

import numpy as np

from ..._errors import quoted
from ...data.counts import EVERYONE, Axis, Counts, frozen
from ...reading.audit.counts import events_and_time
from ...reading.request import Request
from ...reading.sheet import Entry
from ..following import follow
from ..plan import Plan
from ..scope import Scope
from . import tallies


def table_of(scope: Scope, plan: Plan, request: Request) -> Counts:
    followed = follow(scope, plan, request)
    depth, roles = len(followed.plan.strata), tallies.roles_of(followed.plan)
    sums, names, notes = tallies.with_hints_if_refused(
        followed.hinted, lambda: tallies.crossed(followed.spans, depth, roles, request)
    )
    figures, outcomes = sums[..., 1:], None
    if followed.plan.outcomes:
        *names, outcomes = names
        figures = np.stack([sums[..., 0, -2], sums[..., -1].sum(axis=-1)], axis=-1)
    return _rates(figures, names, followed.columns(outcomes)).noted(*notes, *followed.notes())


def _rates(figures: Any, names: list[Axis], columns: Axis) -> Counts:
    if not names:
        figures, names = figures[None], [EVERYONE]
    rates = np.empty(figures.shape, dtype=object)
    for at in np.ndindex(figures.shape[:-1]):
        place = "the rows of " + ", ".join(
            quoted(x.levels[n]) for x, n in zip(names, at, strict=True)
        )
        rates[at] = events_and_time(*(Entry.of(x, place) for x in figures[at]))
    return Counts(frozen(rates.tolist()), (*names, columns))
