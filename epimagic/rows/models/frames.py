"""The way from rows to the frame of a regression."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ..._errors import quoted
from ...data.counts import Axis
from ...data.frames import ModelFrame, TermRole
from ...data.notes import Note
from ...data.outcomes import Binary, Continuous, Outcome, PersonTime, TimeToEvent
from ...reading import limits
from ...reading.audit.counts import count, events_and_time
from ...reading.orientation.roles import holds_cases_and_controls
from ...reading.request import Request, Role
from ...reading.sheet import Entry
from .. import checks, hints, person_time
from ..amounts import counts_of
from ..following import check_not_a_date, follow
from ..plan import Plan, check_cuts
from ..scope import Scope
from ..selection import Selection, at_another_level
from ..tables import sides, tallies, variables, wording
from . import periods, terms, time_zero
from .gathering import Gatherer, Levels, ModelRows, Numbers
from .terms import LEFT_OUT


def frame_of(scope: Scope, plan: Plan, request: Request) -> ModelFrame:
    """The request names its model."""
    build = {"poisson": _of_person_time, "cox": _of_follow_up}.get(str(request.model), _of_people)
    return build(scope, plan, request, Gatherer(plan, request))


def _of_people(scope: Scope, plan: Plan, request: Request, gatherer: Gatherer) -> ModelFrame:
    check_cuts(plan, plan.terms)
    selection = gatherer.select(scope, scope.filters(), counts_of(scope, plan), plan.terms)
    selection.check_any()
    hinted = list(checks.on_columns_used([selection], plan, request))
    gathered = _in_order(gatherer.gather(selection), plan, request)
    outcome: Binary | Continuous
    notes: tuple[Note, ...] = ()
    if request.model == "linear":
        outcome = _measurement(gathered, plan)
    elif plan.outcomes:
        is_event, outcomes, notes = _find_events(scope, gathered, plan, request, hinted)
        outcome = Binary(gathered.figures[-1] * is_event, gathered.figures[-1], outcomes)
    else:
        sums = np.column_stack(gathered.figures[1:])
        sums, where = tallies.side_by_side(sums, plan, Role.OUTCOME, request)
        outcome, notes = Binary(sums[:, 0], sums.sum(axis=1), where.axis), where.notes
    frame = _assemble(selection, gathered, outcome, plan, request)
    if isinstance(outcome, Binary):
        frame = replace(frame, case_control=holds_cases_and_controls(outcome.axis))
    return frame.noted(*notes, *selection.account(), *hinted, *_on_counts(selection, plan))


def _measurement(gathered: ModelRows, plan: Plan) -> Continuous:
    measured, sizes = gathered.terms[plan.outcomes[0].text], gathered.figures[-1]
    assert isinstance(measured, Numbers)
    label = wording.readable(measured.column.name, measured.column.declared.label)
    is_column = measured.column.is_declarable
    axis = Axis((label,), plan.outcomes[0].text, wording=((label, label),), is_column=is_column)
    return Continuous(measured.values * sizes, sizes, axis)


def _on_counts(selection: Selection, plan: Plan) -> Iterator[Note]:
    if plan.tallied:
        return hints.on_totals_counted(selection)
    others = [name for name in selection.scope.source.names if name not in plan.columns]
    return hints.on_unnamed_counts(others, selection.tallies, cells=0)


def _of_follow_up(scope: Scope, plan: Plan, request: Request, gatherer: Gatherer) -> ModelFrame:
    """With a row for each person, in the order of their exits."""
    plan = periods.without_periods(plan)
    check_cuts(plan, plan.terms)
    check_not_a_date(scope.value(plan.outcomes[0]))
    amounts = counts_of(scope, plan)
    span = person_time.add_person_time(amounts, scope, plan)
    selection = gatherer.select(scope, scope.filters(), amounts, plan.terms)
    selection.check_any()
    hinted = list(checks.on_columns_used([selection], plan, request))
    on_scale = time_zero.since_origin(span) if plan.origin else ()
    gathered = _in_order(gatherer.gather(selection, on_scale), plan, request)
    is_event, outcomes, notes = _find_events(scope, gathered, plan, request, hinted)
    times = time_zero.without_noise(np.array(gathered.figures[-2 if plan.origin else -1 :]))
    sizes = gathered.figures[1 if plan.counts else 0]
    if plan.origin:
        has_time = times[0] < times[1]
        sizes, gathered.figures[0] = sizes * has_time, gathered.figures[0] * has_time
        selection.keep(int(has_time.sum()), time_zero.NO_TIME_AT_RISK)
    outcome = TimeToEvent(
        times[-1],
        sizes * is_event,
        sizes * ~is_event,
        event=outcomes.spoken[0],
        unit=time_zero.unit_of(scope, plan, span),
        entries=times[0] if plan.origin else None,
        origin=time_zero.name_of_origin(plan),
        origin_label=scope.value(plan.origin).column.declared.label if plan.origin else "",
    )
    frame = _assemble(selection, gathered, outcome, plan, request)
    if plan.splits:
        frame = periods.in_periods(frame, plan.splits[periods.SCALE])
    assert isinstance(frame.outcome, TimeToEvent)
    frame = frame.with_rows(np.argsort(frame.outcome.times))  # Its sums then run through memory.
    hinted += [*time_zero.on_entries(scope, plan, span), *_on_counts(selection, plan)]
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
    spread = tuple(gathered.figures[1:-2]) if gatherer.has_spread else None
    outcome = PersonTime(events, times, followed.columns(outcomes), spread)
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
    kinds: dict[str | None, type[Outcome]] = {"poisson": PersonTime, "cox": TimeToEvent}
    found, kind = terms.levels_found(outcome), kinds.get(request.model, Binary)
    where = tallies.with_hints_if_refused(
        hinted, lambda: sides.by_event(outcome.variable, found, request, kind)
    )
    scope.placements[plan.outcomes[0].text] = where
    is_event = terms.positions_in(where, outcome) == 0
    return is_event, where.axis, (*outcome.variable.notes, *where.notes)


def _assemble(
    selection: Selection,
    gathered: ModelRows,
    outcome: Outcome,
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
    is_kept = (outcome.events != 0) | (outcome.sizes > 0)
    if exposure.levels:
        is_picked = exposure.values != LEFT_OUT
        rows_left = int(gathered.figures[0] @ is_picked)
        selection.keep(rows_left, at_another_level(exposure.name))
        is_kept &= is_picked
    frame: ModelFrame = ModelFrame(
        outcome,
        tuple(x.term for x in placed),
        gathered.sets,
        " and ".join(x.text for x in (*plan.baselines, plan.matched) if x),
        clusters=gathered.clusters,
        clusters_name=plan.cluster.text if plan.cluster else "",
    )
    if not is_kept.all():
        frame = frame.with_rows(is_kept)
    if plan.tallied and (plan.matched or isinstance(outcome, TimeToEvent)):
        frame = _one_row_a_person(frame)
    if isinstance(outcome, Binary | PersonTime):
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
    limits.check(people, limits.MOST_ROWS_COLLECTED, "people to hold one by one", mend)
    rows = np.repeat(np.arange(len(sizes)), sizes)
    is_case = np.arange(people) - (np.cumsum(sizes) - sizes)[rows] < events[rows]
    frame, events = frame.with_rows(rows), is_case.astype(float)
    if isinstance(frame.outcome, TimeToEvent):
        return replace(frame, outcome=replace(frame.outcome, events=events, censored=1 - events))
    return replace(frame, outcome=Binary(events, np.ones(people), frame.outcome.axis))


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
