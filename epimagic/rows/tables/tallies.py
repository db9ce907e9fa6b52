"""The selected rows become a table. Every source and every layout ends here."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ..._errors import TableError, every, listed
from ...data import roles
from ...data import vocabulary as words
from ...data.counts import Axis, Counts, frozen
from ...data.notes import Note
from ...data.outcomes import Binary, PersonTime
from ...data.variables import Known
from ...reading import limits
from ...reading.audit.counts import count
from ...reading.request import Layout, Request, Role
from ...reading.sheet import Entry
from .. import checks, hints
from ..amounts import counts_of
from ..needs import are_rows_strata
from ..plan import Plan, check_cuts
from ..scope import Scope
from ..selection import RowFilter, Selection, at_another_level, count_rows
from . import axes, guesses, sides, variables
from .axes import Placement
from .variables import CodedVariable


def table_of(scope: Scope, plan: Plan, request: Request) -> Counts:
    """The table of an analysis that counts people."""
    check_cuts(plan, plan.terms)
    row_filter = RowFilter(scope, scope.filters(), counts_of(scope, plan))
    selection = row_filter.select(list(map(scope.value, plan.terms)))
    selection.check_any()
    hinted = list(checks.on_columns_used([selection], plan, request))
    if are_rows_strata(plan, request.layout):
        table = _with_a_stratum_a_row(row_filter, selection, plan, request)
    else:
        table = with_hints_if_refused(hinted, lambda: counted_table(selection, plan, request))
    if len(plan.counts) == 4 and len(plan.terms) == len(plan.strata) > 0:
        hinted += hints.on_merged_tables(selection.tallies)
    elif len(plan.counts) == 4 and not plan.terms and len(table.axes) == 2:
        hinted += hints.on_summed_tables(selection.analysed)
    if plan.tallied:
        hinted += hints.on_totals_counted(selection)
    else:
        used = {name for term in plan.terms for name in term.columns}
        others = [name for name in scope.source.names if name not in used]
        hinted += hints.on_unnamed_counts(others, selection.tallies, table.array().size)
    return table.noted(*selection.account(), *hinted)


def with_hints_if_refused[Made](hinted: Sequence[Note], make: Callable[[], Made]) -> Made:
    try:
        return make()
    except TableError as error:
        raise type(error)(" ".join([str(error), *map(str, hinted)])) from None


def roles_of(plan: Plan) -> list[Role]:
    """The role of each term after the strata."""
    return [
        role
        for role, terms in ((Role.EXPOSURE, plan.exposures), (Role.OUTCOME, plan.outcomes))
        if terms
    ]


def counted_table(selection: Selection, plan: Plan, request: Request) -> Counts:
    term_roles = roles_of(plan)
    sums, names, notes = crossed(selection, len(plan.strata), term_roles, request)
    return _shaped(sums, names, plan, term_roles, request).noted(*notes)


def crossed(
    selection: Selection, depth: int, term_roles: list[Role], request: Request
) -> tuple[Any, list[Axis], list[Note]]:
    """An array with an axis for the strata and each role, and a last one of rows and then sums."""
    tallies, own = selection.tallies, selection.variables
    found = [{tally.levels[i] for tally in tallies} for i in range(len(own))]
    if request.order is not None:
        own = variables.in_order(own, found, request.order, request.is_square)
    placed = every(
        partial(_placement, variable, levels, role, request, own[depth:])
        for variable, levels, role in zip(own[depth:], found[depth:], term_roles, strict=True)
    )
    for i, (variable, where) in enumerate(zip(own[depth:], placed, strict=True), depth):
        tallies = [tally for tally in tallies if tally.levels[i] in where.places]
        selection.keep(count_rows(tallies), at_another_level(variable.name))
        selection.scope.placements[selection.terms[i].column.name] = where
    names = [where.axis for where in placed]
    at = [[p.places[t.levels[i]] for t in tallies] for i, p in enumerate(placed, depth)]
    if depth:
        keys = {tally.levels[:depth] for tally in tallies}
        per_band = (
            request.per_level.standard,
            request.per_level.reference_rates,
            request.per_level.expected,
        )
        if depth == 1 and any(
            isinstance(x, tuple) and len(x) == len(own[0].levels) for x in per_band
        ):
            keys |= {(level,) for level in own[0].levels}  # Empty bands have their figures too.
        strata, places = axes.of_strata(own[:depth], keys)
        names, at = [strata, *names], [[places[t.levels[:depth]] for t in tallies], *at]
    sums = np.zeros([1, *(len(axis.levels) for axis in names), 1 + len(selection.amounts.sums)])
    figures = np.reshape([(t.rows, *t.sums) for t in tallies], (-1, sums.shape[-1]))
    np.add.at(sums, ([0] * len(tallies), *at), figures)
    return sums[0], names, [note for x in (*own, *placed) for note in x.notes]  # type: ignore[attr-defined]


def _placement(
    variable: CodedVariable,
    found: set[str],
    role: Role,
    request: Request,
    both: Sequence[CodedVariable] = (),
) -> Placement:
    layout, event = request.layout, request.event
    if layout in (Layout.GRID, Layout.LIST):
        # An event may name a level of either variable. It merges only among many outcomes.
        is_elsewhere = event is not None and variable.find(event) is None
        is_elsewhere = is_elsewhere and any(other.find(event or "") for other in both)
        has_event = layout is Layout.GRID and not request.is_square and len(found) > 2
        merges = event is not None or (has_event and bool(variable.declared_event))
        if (
            role is Role.EXPOSURE
            or not merges
            or is_elsewhere
            or _is_one_of_two(found, event or "")
        ):
            is_outcome = role is Role.OUTCOME and layout is Layout.GRID
            where = axes.of_every_level(variable, found, is_outcome, request)
            is_open = is_outcome and event is None and not request.is_square
            return _with_event(where, variable) if is_open else where
        merged = sides.by_event(variable, found, request)
        return merged._replace(axis=replace(merged.axis, is_outcome=True))
    if layout is Layout.PAIRS:
        pick = event if event is not None else request.exposed
        has_it = [any(map(v.find, v.items(pick))) for v in (variable, *both)]
        pick = None if any(has_it) and not has_it[0] else pick
        return sides.by_event(
            variable, found, replace(request, event=pick), Binary, request.unexposed
        )
    if role is Role.OUTCOME:
        return sides.by_event(variable, found, request, PersonTime if layout.has_time else Binary)
    picks = (request.exposed, request.unexposed)
    fewest = 1 if request.keeps_order else 3
    # Rates in strata compare two groups, which a declaration can make of more.
    is_declared = bool(variable.declared_event or variable.declared_reference)
    is_in_two = is_declared and request.by is not None and not request.keeps_order
    if layout is Layout.RATES and picks == (None, None) and len(found) >= fewest and not is_in_two:
        return axes.of_every_level(variable, found, False, request)
    return sides.by_exposure(variable, found, request, may_be_one=layout is Layout.LINES)


def _with_event(where: Placement, variable: CodedVariable) -> Placement:
    """Of two outcomes a cross-table counts the first, unless their words or the user say not."""
    levels = where.axis.levels
    if len(levels) != 2:
        return where
    event = roles.event(variable, levels)
    is_flag = roles.zero_is_event(variable, Binary) or any(map(words.says_censored, levels))
    if event and (event.basis == "declared" or is_flag or variable.is_relabelled):
        others = [level for level in levels if level not in event.value]
        where = where._replace(axis=replace(where.axis, reference=others[0] if others else ""))
    elif event is None or (event.basis == "guessed" and words.first_level(levels) is None):
        likelier = event.value[0] if event else next(filter(words.says_event, levels), levels[0])
        if likelier != levels[0]:
            return where._replace(
                notes=(*where.notes, guesses.on_first(variable, levels, likelier))
            )
        event = Known((levels[0],), "guessed")
    return where._replace(notes=(*where.notes, *guesses.on_event(variable, levels, event)))


def _is_one_of_two(found: set[str], event: str) -> bool:
    return len(found) == 2 and any(words.plain(event) == words.plain(level) for level in found)


def _with_a_stratum_a_row(
    row_filter: RowFilter, selection: Selection, plan: Plan, request: Request
) -> Counts:
    limits.check_levels(selection.analysed, "strata", strata=True)
    cells = row_filter.scope.query.rows(
        row_filter.amounts.sums, row_filter.kept([]), limits.MOST_STRATA
    )
    sums = np.column_stack([np.ones(len(cells[0])), *cells])
    table = _shaped(sums, [Axis(("",) * len(sums), order=None)], plan, [], request)
    return table.noted(Note("Each row is a stratum. To label them, name a column with --by."))


def _shaped(
    sums: Any, names: list[Axis], plan: Plan, term_roles: list[Role], request: Request
) -> Counts:
    notes: tuple[Note, ...] = ()
    if len(plan.tallied) < 2:
        counts = sums[..., -1]
    elif not term_roles and request.layout.dimensions > 1:
        counts = sums[..., 1:].reshape(*sums.shape[:-1], 2, 2)
        names = [*names, Axis(("", "")), Axis(("", ""))]
        notes = (_on_four([x.text for x in plan.counts], request),)
    else:
        role = Role.EXPOSURE if Role.OUTCOME in term_roles else Role.OUTCOME
        counts, where = side_by_side(sums[..., 1:], plan, role, request)
        names, notes = [*names, where.axis], where.notes
        if role is Role.EXPOSURE:
            counts, names[-2:] = counts.swapaxes(-1, -2), names[:-3:-1]
    count(Entry.of(counts.max(initial=0), "the summed rows"))
    return Counts(frozen(counts.astype(np.int64).tolist()), tuple(names), notes)


def _on_four(columns: Sequence[str], request: Request) -> Note:
    if {request.exposed, request.unexposed, request.event} != {None}:
        raise TableError(
            "Four columns of counts have no levels to pick. List them in the order a, b, c, d."
        )
    return Note(f"The first row is {listed(columns[:2])}, and the second {listed(columns[2:])}.")


def side_by_side(sums: Any, plan: Plan, role: Role, request: Request) -> tuple[Any, Placement]:
    labels = [x.text for x in plan.counts]
    if plan.size is not None:
        labels.append(words.opposite(labels[0]))
        sums[..., 1] -= sums[..., 0]
    where = _placement(variables.of_names(labels), set(labels), role, request)
    merging = np.zeros((len(labels), len(where.axis.levels)))
    for n, label in enumerate(labels):
        if label in where.places:
            merging[n, where.places[label]] = 1
    return sums @ merging, where
