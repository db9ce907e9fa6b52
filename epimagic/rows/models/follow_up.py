"""Rows become times to an event. The engine counts those who leave at each time."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import narwhals as nw
import numpy as np

from ..._errors import TableError, listed, quoted
from ...data import roles
from ...data.counts import EVERYONE
from ...data.declarations import as_typed
from ...data.frames import FollowUp
from ...data.outcomes import TimeToEvent
from ...reading import limits
from ...reading.request import Request
from ...times.groups import with_reference_placed
from .. import checks, hints, person_time
from ..amounts import counts_of
from ..following import check_not_a_date
from ..plan import Plan, check_cuts
from ..scope import Scope
from ..selection import RowFilter, Selection, at_another_level
from ..tables import grouping, guesses, sides, tallies, variables
from ..tables.axes import Placement, axis_of
from ..tables.variables import CodedVariable
from . import references, time_zero

_EVENT, _COMPETING = 0, 2  # Places among the outcome's sides.


class _Tally(NamedTuple):
    """The rows, with those that are alike counted together."""

    codes: list[Any]  # Of the strata, the exposure and the outcome.
    groups: Any
    times: Any  # A row of exits, after one of entries if there is an origin.
    sizes: Any

    @property
    def lacks_time(self) -> Any:
        """With an origin, those of any group who leave as they enter, and are never at risk."""
        return (self.times[0] >= self.times[-1]) & (self.groups != grouping.NOWHERE)


def follow_up_of(scope: Scope, plan: Plan, request: Request) -> FollowUp:
    grouping.only_one(plan.counts, "count")
    if plan.strata and not plan.exposures:  # With nothing to compare within them, they are groups.
        plan = replace(plan, exposures=plan.strata[:1], strata=plan.strata[1:])
    check_cuts(plan, plan.terms)
    check_not_a_date(scope.value(plan.outcomes[0]))
    amounts = counts_of(scope, plan)
    span = person_time.add_person_time(amounts, scope, plan)
    selection = RowFilter(scope, scope.filters(), amounts).select(
        list(map(scope.value, plan.terms))
    )
    selection.check_any()
    hinted = list(checks.on_columns_used([selection], plan, request))
    outcomes = tallies.with_hints_if_refused(hinted, lambda: _place_outcome(selection, request))
    where = _place_groups(selection, request) if plan.exposures else None
    scope.placements[plan.outcomes[0].text] = outcomes
    scope.placements |= {plan.exposures[0].text: where} if where else {}
    keys = [variables.key_of(term, []) for term in selection.terms]
    on_scale = time_zero.since_origin(span) if plan.origin else amounts.sums[-1:]
    kept = selection.row_filter.kept(selection.terms)

    def tally(counts: Sequence[nw.Expr]) -> _Tally:
        *columns, sizes = scope.query.tally([*keys, *on_scale], counts, kept)
        codes, times = columns[: len(keys)], np.array(columns[len(keys) :])
        groups = np.zeros(len(sizes), int)
        if where:
            groups = grouping.positions(codes[-2], selection.variables[-2], where)
        return _Tally(codes, groups, time_zero.without_noise(times), sizes)

    found = tally(amounts.sums[:-1])
    codes, groups, times, sizes = found
    if plan.origin and found.lacks_time.any():
        rows = tally([]) if plan.counts else found  # The flow is of rows, and not of people.
        lost = int(rows.sizes @ rows.lacks_time)
        selection.keep(selection.analysed - lost, time_zero.NO_TIME_AT_RISK)
        sizes = sizes * ~found.lacks_time
    endings = grouping.positions(codes[-1], selection.variables[-1], outcomes)
    is_event = endings == _EVENT
    strata = grouping.numbered(codes[: len(plan.strata)], len(sizes))
    exits = TimeToEvent(
        times[-1],
        sizes * is_event,
        sizes * ~is_event,
        event=outcomes.axis.spoken[0],
        unit=time_zero.unit_of(scope, plan, span),
        entries=times[0] if plan.origin else None,
        origin=time_zero.name_of_origin(plan),
        origin_label=scope.value(plan.origin).column.declared.label if plan.origin else "",
    )
    if outcomes.contrast and (competing := outcomes.contrast.competing):
        named = axis_of(selection.variables[-1], (" or ".join(competing), *outcomes.axis.levels))
        exits = replace(
            exits, competing=sizes * (endings == _COMPETING), competing_event=named.spoken[0]
        )
    axis = where.axis if where else EVERYONE
    strata_name = " and ".join(term.text for term in plan.strata)
    follow_up = FollowUp.of(exits, axis, groups, strata, strata_name)
    follow_up = follow_up.with_rows((groups != grouping.NOWHERE) & (sizes > 0))
    notes = [*outcomes.notes, *(where.notes if where else ())]
    notes += time_zero.on_entries(scope, plan, span)
    if not plan.counts:
        others = [name for name in scope.source.names if name not in plan.columns]
        hinted += hints.on_unnamed_counts(others, selection.tallies, cells=0)
    return follow_up.noted(*notes, *selection.account(), *hinted)


def _place_outcome(selection: Selection, request: Request) -> Placement:
    variable, found = selection.variables[-1], {x.levels[-1] for x in selection.tallies}
    if (name := request.competing or "") in selection.scope.rows.names and not variable.find(name):
        first, second = map(as_typed, (variable.name, name))
        raise TableError(
            f"{quoted(name)} is a column, and competing takes a level of the outcome. "
            f'For two columns of 0 and 1, write --outcome "if({first}, 1, if({second}, 2, 0))" '
            "--event 1 --competing 2."
        )
    competing = variable.picked(request.competing, "competing")
    if competing and found <= set(competing):
        raise TableError(
            f"Every row has the competing event, {listed(competing)}. Leave out the competing "
            "option, or check any filter."
        )
    where = sides.by_event(variable, found - set(competing), request, TimeToEvent)
    where = _with_competing(where, variable, competing) if competing else where
    return where._replace(notes=(*variable.notes, *where.notes))


def _with_competing(where: Placement, variable: CodedVariable, competing: list[str]) -> Placement:
    """With a third side, after the event and the censored."""
    assert where.contrast is not None
    if both := [level for level in competing if level in where.contrast.levels]:
        raise TableError(
            f"{listed(both)} cannot be both the event and a competing event. {variable.described} "
            "Name one with the event option, and another with the competing option."
        )
    censored = tuple(level for level in where.contrast.others if level not in competing)
    return where._replace(
        places={**where.places, **dict.fromkeys(competing, _COMPETING)},
        contrast=where.contrast._replace(others=censored, competing=tuple(competing)),
    )


def _place_groups(selection: Selection, request: Request) -> Placement:
    variable, found = selection.variables[-2], {x.levels[-2] for x in selection.tallies}
    if request.exposed is None and request.unexposed is None:
        where = grouping.of_every_level(variable, found, limits.MOST_CURVES, request)
        return _with_reference(where, variable, request)
    where = sides.by_exposure(variable, found, request)
    rows = sum(x.rows for x in selection.tallies if x.levels[-2] in where.places)
    selection.keep(rows, at_another_level(variable.name))
    return where


def _with_reference(where: Placement, variable: CodedVariable, request: Request) -> Placement:
    levels, notes = list(where.axis.levels), where.notes
    led = variable.led_by(levels[0]) if request.order else variable
    known = references.settle(led, levels, request.reference, roles.Fallback.FIRST)
    notes += tuple(guesses.on_reference(variable, known)) if levels[1:] else ()
    levels = with_reference_placed(levels, levels.index(known.value))
    axis = replace(where.axis, levels=tuple(levels))
    return Placement(axis, {level: n for n, level in enumerate(levels)}, notes).against(known)
