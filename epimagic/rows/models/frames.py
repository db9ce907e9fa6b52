"""The way from rows to the frame of a regression."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ..._errors import TableError, quoted
from ...data.counts import Axis
from ...data.frames import ModelFrame, TermRole
from ...data.notes import Note
from ...data.outcomes import Binary, PersonTime
from ...reading import limits
from ...reading.audit.counts import count, events_and_time
from ...reading.orientation.roles import holds_cases_and_controls
from ...reading.request import Request, Role
from ...reading.sheet import Entry
from .. import checks, hints
from ..amounts import counts_of
from ..following import follow
from ..plan import Plan, check_cuts
from ..scope import Scope
from ..selection import Selection, at_another_level
from ..tables import sides, tallies, variables
from . import terms
from .gathering import Gatherer, Levels, ModelRows
from .terms import LEFT_OUT


def frame_of(scope: Scope, plan: Plan, request: Request) -> ModelFrame:
    _check_options(plan)
    build = _of_person_time if plan.timed else _of_people
    return build(scope, plan, request, Gatherer(plan, request))


def _check_options(plan: Plan) -> None:
    (exposure,) = plan.exposures
    for term in (*plan.covariates, *plan.modifiers):
        if set(exposure.columns) <= set(term.columns):
            raise TableError(
                f"{quoted(term.text)} is made from the exposure, so it cannot stay put while that "
                "changes. Leave it out. For a curve, cut the exposure into bands; for a product, "
                "name the other variable with the interaction option."
            )
    if len(plan.modifiers) > 1:
        raise TableError("The interaction option takes one variable. Put the others in adjust_for.")
    if plan.timed and plan.matched:
        raise TableError(
            "Matched sets take no person-time. Leave out time, or put the sets in adjust_for."
        )
    if plan.timed and plan.tallied:
        raise TableError(
            "With person-time, name the events with outcome, and leave out count and size."
        )
    if len(plan.tallied) > 1 and plan.outcomes:
        raise TableError("The columns of counts are the outcome. Leave out the outcome option.")


def _of_people(scope: Scope, plan: Plan, request: Request, gatherer: Gatherer) -> ModelFrame:
    check_cuts(plan, plan.terms)
    selection = gatherer.select(scope, scope.filters(), counts_of(scope, plan), plan.terms)
    selection.check_any()
    hinted = list(checks.on_columns_used([selection], plan, request))
    gathered = _in_order(gatherer.gather(selection), plan, request)
    if plan.outcomes:
        is_event, outcomes, notes = _find_events(scope, gathered, plan, request, hinted)
        sizes = gathered.figures[-1]
        events = sizes * is_event
    else:
        sums = np.column_stack(gathered.figures[1:])
        sums, where = tallies.side_by_side(sums, plan, Role.OUTCOME, request)
        events, sizes, outcomes, notes = sums[:, 0], sums.sum(axis=1), where.axis, where.notes
    frame = _assemble(selection, gathered, Binary(events, sizes, outcomes), plan, request)
    frame = replace(frame, case_control=holds_cases_and_controls(outcomes))
    if plan.tallied:
        hinted += hints.on_totals_counted(selection)
    else:
        others = [name for name in scope.source.names if name not in plan.columns]
        hinted += hints.on_unnamed_counts(others, selection.tallies, cells=0)
    return frame.noted(*notes, *selection.account(), *hinted)


def _of_person_time(scope: Scope, plan: Plan, request: Request, gatherer: Gatherer) -> ModelFrame:
    followed = follow(scope, plan, request, gatherer.select)
    followed.spans.check_any()
    gathered = _in_order(gatherer.gather(followed.spans), plan, request)
    events, times = gathered.figures[-2:]
    outcomes: Axis | None = None
    notes: tuple[Note, ...] = ()
    if followed.plan.outcomes:
        is_event, outcomes, notes = _find_events(scope, gathered, plan, request, followed.hinted)
        events = events * is_event
    outcome = PersonTime(events, times, followed.columns(outcomes))
    frame = _assemble(followed.spans, gathered, outcome, plan, request)
    return frame.noted(*notes, *followed.notes())


def _in_order(gathered: ModelRows, plan: Plan, request: Request) -> ModelRows:
    """With the user's order given to each variable that has those levels."""
    if request.order is None:
        return gathered
    own = {text: x for text, x in gathered.terms.items() if isinstance(x, Levels)}
    found = list(map(terms.levels_found, own.values()))
    ordered = variables.in_order([x.variable for x in own.values()], found, request.order, False)
    changed, outcomes = dict(gathered.terms), [term.text for term in plan.outcomes]
    for (text, levels), variable in zip(own.items(), ordered, strict=True):
        if variable.name and text not in outcomes:  # A term's order starts from its reference.
            variable = replace(variable, event=levels.variable.event)
        changed[text] = levels._replace(variable=variable)
    return gathered._replace(terms=changed)


def _find_events(
    scope: Scope, gathered: ModelRows, plan: Plan, request: Request, hinted: list[Note]
) -> tuple[Any, Axis, tuple[Note, ...]]:
    """Whether each row had the event; and the outcome's two sides, with any notes on them."""
    outcome = gathered.terms[plan.outcomes[0].text]
    assert isinstance(outcome, Levels)
    found, kind = terms.levels_found(outcome), PersonTime if plan.timed else Binary
    where = tallies.with_hints_if_refused(
        hinted, lambda: sides.by_event(outcome.variable, found, request, kind)
    )
    scope.placements[plan.outcomes[0].text] = where
    is_event = terms.positions_in(where, outcome) == 0
    return is_event, where.axis, (*outcome.variable.notes, *where.notes)


def _assemble(
    selection: Selection,
    gathered: ModelRows,
    outcome: Binary | PersonTime,
    plan: Plan,
    request: Request,
) -> ModelFrame:
    roles: dict[str, TermRole] = {plan.exposures[0].text: "exposure"}
    roles |= {term.text: "modifier" for term in plan.modifiers}
    roles |= {term.text: "covariate" for term in plan.covariates}
    placed = [
        terms.place_term(text, gathered.terms[text], role, plan, request)
        for text, role in roles.items()
    ]
    selection.scope.placements |= {x.term.name: x.placement for x in placed if x.placement}
    exposure = placed[0].term
    is_kept = (outcome.events > 0) | (outcome.sizes > 0)
    if exposure.levels:
        is_picked = exposure.values != LEFT_OUT
        rows_left = int(gathered.figures[0] @ is_picked)
        selection.keep(rows_left, at_another_level(exposure.name))
        is_kept &= is_picked
    matched_by = plan.matched.text if plan.matched else ""
    frame = ModelFrame(outcome, tuple(x.term for x in placed), gathered.sets, matched_by)
    if not is_kept.all():
        frame = frame.with_rows(is_kept)
    if plan.matched and plan.tallied:
        frame = _one_row_a_person(frame)
    _check_sums(frame)
    return frame.noted(*(note for x in placed for note in x.notes), *_on_formulas(plan))


def _on_formulas(plan: Plan) -> Iterator[Note]:
    """An alert on what R's formulas take as several terms, and an expression as one number."""
    for term in plan.covariates:
        names = [name.strip() for name in re.split(r"[+*]", term.text)]
        if len(names) > 1 and set(names) <= set(term.columns):
            yield Note(
                f"{quoted(term.text)} was worked out as one number. For separate terms, write "
                f"{','.join(names)}. If one number is meant, put it in brackets.",
                alert=True,
            )


def _one_row_a_person(frame: ModelFrame) -> ModelFrame:
    events, sizes = frame.outcome.events, frame.outcome.sizes.astype(np.intp)
    people, mend = int(sizes.sum()), "For large strata, put them in adjust_for."
    limits.check(people, limits.MOST_ROWS_COLLECTED, "people in matched sets", mend)
    rows = np.repeat(np.arange(len(sizes)), sizes)
    is_case = np.arange(people) - (np.cumsum(sizes) - sizes)[rows] < events[rows]
    outcome = Binary(is_case.astype(float), np.ones(people), frame.outcome.axis)
    return replace(frame.with_rows(rows), outcome=outcome)


def _check_sums(frame: ModelFrame) -> None:
    """Each level's sums are held to the limits of a typed table's."""
    table = frame.as_counts()
    for level, row in zip(table.axes[0].levels, table.counts, strict=True):
        events, others = (Entry.of(x, f"the rows of {quoted(level)}") for x in row)
        if isinstance(frame.outcome, PersonTime):
            events_and_time(events, others)
        else:
            count(events)
            count(others)
