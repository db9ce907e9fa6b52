"""Rows become times to an event. The engine counts those who leave at each time."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..._errors import TableError, quoted
from ...data import vocabulary as words
from ...data.counts import Axis
from ...data.frames import FollowUp
from ...data.notes import Note, assumed
from ...data.outcomes import TimeToEvent
from ...reading import limits
from ...reading.request import Request
from ...times.groups import with_reference_placed
from .. import hints, person_time
from ..amounts import counts_of
from ..plan import Plan, check_cuts
from ..scope import Scope
from ..selection import Selection, Sieve
from ..tables import grouping, sides, tallies, variables, wording
from ..tables.axes import Placement
from ..tables.variables import Variable

_STILL_WELL = words.Meaning(r"cens|\b(?:alive|living|lost|withdr|surviv)")


def follow_up_of(scope: Scope, plan: Plan, request: Request) -> FollowUp:
    grouping.only_one(plan.counts, "count")
    if plan.strata and not plan.exposures:  # With nothing to compare within them, they are groups.
        plan = replace(plan, exposures=plan.strata[:1], strata=plan.strata[1:])
    check_cuts(plan, plan.terms)
    if (outcome := scope.value(plan.outcomes[0])).column.has_dates:
        name = outcome.column.name
        raise TableError(
            f"The outcome {quoted(name)} is a date. If those who have one had the event, write "
            f'--outcome "{name} is not missing".'
        )
    amounts = counts_of(scope, plan)
    span = person_time.add_person_time(amounts, scope, plan)
    selection = Sieve(scope, scope.filters(), amounts).select(list(map(scope.value, plan.terms)))
    selection.check_any()
    hinted = list(hints.on_codes([selection], plan, request))
    outcomes = tallies.with_hints_if_refused(hinted, lambda: _place_outcome(selection, request))
    where = _place_groups(selection, request) if plan.exposures else None
    keys = [variables.key_of(term, []) for term in selection.terms]
    *codes, times, sizes = scope.query.tally(
        [*keys, amounts.sums[-1]], amounts.sums[:-1], selection.sieve.kept(selection.terms)
    )
    is_event = grouping.positions(codes[-1], selection.variables[-1], outcomes) == 0
    groups = np.zeros(len(times), int)
    if where:
        groups = grouping.positions(codes[-2], selection.variables[-2], where)
    strata = _numbered(codes[: len(plan.strata)], len(times))
    label = amounts.needed[-1].column.declared.label if plan.time else ""
    unit = wording.time_unit(amounts.labels[-1], label).lower().removeprefix("person-")
    exits = TimeToEvent(
        _without_noise(times),
        sizes * is_event,
        sizes * ~is_event,
        event=outcomes.axis.spoken[0],
        unit=unit if unit in ("years", "months", "weeks", "days") else "",
    )
    axis = where.axis if where else Axis(("Everyone",))
    strata_name = " and ".join(term.text for term in plan.strata)
    follow_up = FollowUp.of(exits, axis, groups, strata, strata_name)
    follow_up = follow_up.with_rows((groups != grouping.NOWHERE) & (sizes > 0))
    notes = [*outcomes.notes, *_on_censoring(outcome.column.name), *(where.notes if where else ())]
    if plan.entry and not span.are_dates:
        notes.append(Note("Each person's time runs from their own entry, so no entry is delayed."))
    if not plan.counts:
        others = [name for name in scope.source.names if name not in plan.columns]
        hinted += hints.on_unnamed_counts(others, selection.tallies, cells=0)
    return follow_up.noted(*notes, *selection.account(), *hinted)


def _place_outcome(selection: Selection, request: Request) -> Placement:
    variable, found = selection.variables[-1], {x.levels[-1] for x in selection.tallies}
    event, others = request.event, sorted(x for x in found if not words.mentions(_STILL_WELL, x))
    is_plain = len(found) == 2 and (variable.first or words.first_level(sorted(found)) is not None)
    if event is None and len(others) == 1 < len(found):
        event = others[0]
    elif event is None and len(found) > 1 and not is_plain:
        example = quoted(variable.known[-1] if len(found) == 2 else (others or [""])[0])
        raise TableError(
            f"{variable.described} Say which is the event with the event option, as in --event "
            f"{example}. Any other is then taken as censored."
        )
    where = sides.divided(variable, found, "event", (event, None), request)
    return where._replace(notes=(*variable.notes, *where.notes))


def _on_censoring(outcome: str) -> list[Note]:
    if not words.mentions(words.Meaning(r"cens|\balive\b"), outcome):
        return []
    said = (
        f"The outcome is named {quoted(outcome)}, and such columns are coded both ways. Check that "
        "the events below are the events, or else name the other level with --event."
    )
    return [Note(said, alert=True)]


def _place_groups(selection: Selection, request: Request) -> Placement:
    variable, found = selection.variables[-2], {x.levels[-2] for x in selection.tallies}
    if request.exposed is None and request.unexposed is None:
        where = grouping.of_every_level(variable, found, limits.MOST_CURVES, request)
        return _with_reference(where, variable, request)
    where = sides.divided(variable, found, "exposed", (request.exposed, request.unexposed), request)
    rows = sum(x.rows for x in selection.tallies if x.levels[-2] in where.places)
    selection.keep(rows, f"are at another level of {quoted(variable.name)}")
    return where


def _with_reference(where: Placement, variable: Variable, request: Request) -> Placement:
    levels, notes = list(where.axis.levels), where.notes
    if request.reference is not None:
        reference = variable.picked(request.reference, "reference")[0]
        if reference not in levels:
            raise TableError(
                f"Nobody is in the reference group, {quoted(reference)}. Name another."
            )
    elif len(levels) == 2 and (request.order or not variable.name):
        reference = levels[1]
    elif len(levels) == 2 and (first := words.first_level(levels)) is not None:
        reference = levels[1 - first]
    else:
        reference = next(filter(words.is_reference, levels), levels[0])
        if levels[1:] and not words.is_reference(reference):
            level = quoted(words.with_name(variable.name, reference))
            notes += (assumed(f"{level} is the reference", "To change that, use --reference."),)
    levels = with_reference_placed(levels, levels.index(reference))
    axis = replace(where.axis, levels=tuple(levels))
    return Placement(axis, {level: n for n, level in enumerate(levels)}, notes)


def _numbered(keys: list[Any], rows: int) -> Any:
    """A number for each combination of the keys."""
    found = np.zeros(rows, int)
    for key in keys:
        codes, places = np.unique(key, return_inverse=True)
        found = np.unique(found * len(codes) + places, return_inverse=True)[1]
    return found


def _without_noise(times: Any) -> Any:
    """Rounded to 12 figures, so that 50.1 − 45.1 and 55.2 − 50.2 are one time."""
    if not np.isfinite(times).all():
        raise TableError("A time is infinite. Correct it, or leave that row out with where.")
    return np.round(times, 12 - int(np.ceil(np.log10(times.max(initial=0) or 1))))
