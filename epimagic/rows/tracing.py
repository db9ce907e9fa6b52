"""How an analysis read its rows: each variable's part, a few rows, and the flow of exclusions."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..data.traces import RowRead, RowTrace, Sample, VariableRead
from ..reading.request import Layout, Request, Role
from . import samples
from .expressions.syntax import Expression
from .expressions.values import Value
from .plan import Plan
from .scope import Scope
from .selection import Selection, at_another_level, lacking_a_value
from .tables import variables
from .tables.axes import Placement

_LOOKED_AT, _MOST_ROWS, _MOST_COLUMNS = 200, 6, 7


class _Term(NamedTuple):
    """A variable of the analysis, with its key in each of the first rows."""

    value: Value
    placement: Placement | None
    keys: Sequence[float]


def trace_of(scope: Scope, plan: Plan, request: Request, sample: Sample | None = None) -> RowTrace:
    """Of a scope whose rows have been analysed. Its first selection is that of the people.

    `sample` holds the rows to show, if they have been chosen already.
    """
    selection: Selection = scope.selections[0]
    placements: dict[str, Placement] = scope.placements
    is_by_line = request.layout is Layout.LINES  # Each line then loses rows of its own.
    read = []
    for option, term in _named(plan):
        placement = placements.get(term.text)
        levels = placement.axis.levels if placement else ()
        part = str(option)
        if option is Role.COUNT and plan.onset:
            part = "cumulative" if request.by_date.cumulative else "cases"
        elif term.text in (x.text for x in plan.splines):
            part = "curved exposure" if option is Role.EXPOSURE else "curved covariate"
        elif option is Role.OUTCOME and request.model == "linear":
            part = "measured outcome"
        read.append(VariableRead(part, term.text, levels, placement and placement.contrast))
    flow = selection.flow[: 1 + len(selection.row_filter.filters)] if is_by_line else selection.flow
    terms = [] if is_by_line else [x for x in plan.terms if not plan.splits.keys() & {*x.columns}]
    sample = sample or _sample(scope, selection, plan, [(x, placements.get(x.text)) for x in terms])
    start = replace(flow[0], are_counts=bool(plan.tallied))
    return RowTrace(tuple(read), sample, (start, *flow[1:]))


def _named(plan: Plan) -> Iterator[tuple[Role, Expression]]:
    several = {
        Role.OUTCOME: plan.outcomes,
        Role.EXPOSURE: plan.exposures,
        Role.STRATUM: plan.strata,
        Role.MODIFIER: plan.modifiers,
        Role.COVARIATE: plan.covariates,
        Role.COUNT: plan.counts,
        Role.BASELINE: plan.baselines,
    }
    single = {
        Role.SIZE: plan.size,
        Role.TIME: plan.time,
        Role.ENTRY: plan.entry,
        Role.EXIT: plan.exit,
        Role.BIRTH: plan.birth,
        Role.ORIGIN: plan.origin,
        Role.ONSET: plan.onset,
        Role.PAIR: plan.pair,
        Role.MATCHED: plan.matched,
        Role.CLUSTER: plan.cluster,
    }
    for role, terms in several.items():
        yield from ((role, term) for term in terms)
    yield from ((role, term) for role, term in single.items() if term)


def _sample(
    scope: Scope,
    selection: Selection,
    plan: Plan,
    placed: Sequence[tuple[Expression, Placement | None]],
) -> Sample:
    """The first row of each kind: those counted in different ways, and those left out."""
    row_filter = selection.row_filter
    names = [*plan.columns, *plan.candidates, *scope.rows.filtered]
    names = [x for x in names if x not in plan.splits]
    # A condition of an earlier dataset may name a column that a later one has replaced.
    names = [x for x in dict.fromkeys(names) if x in scope.names or x in scope.typed]
    shown = [scope.column(name) for name in names[:_MOST_COLUMNS]]
    values = [scope.value(term) for term, _ in placed]
    needed = [*row_filter.amounts.needed, *([scope.value(plan.onset)] if plan.onset else [])]
    groups = [
        [variables.key_of(value, []) for value in shown],
        [variables.key_of(value, []) for value in values],
        [own.test.codes for own in row_filter.filters],
        [value.codes for value in needed],
    ]
    wanted = [x for group in groups for x in group]
    places, found = scope.query.first_rows(wanted, _LOOKED_AT)
    columns = iter(np.reshape(found, (len(places), len(wanted))).T.tolist())
    shown_keys, keys, tests, amounts = ([next(columns) for _ in group] for group in groups)
    terms = [_Term(x, where, own) for x, (_, where), own in zip(values, placed, keys, strict=True)]
    levels = list(map(_levels_of, terms))

    def why_left_out(n: int) -> str:
        for condition, passes in zip(row_filter.filters, tests, strict=True):
            if passes[n] != 1:
                return condition.reason
        for value, own in zip([*values, *needed], [*keys, *amounts], strict=True):
            if math.isnan(own[n]):
                return lacking_a_value([value.column]).heading
        for term, placed_at in zip(terms, levels, strict=True):
            if term.placement and placed_at[n] is None:
                return at_another_level(term.value.column.name).heading
        return ""

    # With no variable to tell of, what matters is that a row was not taken for a count.
    unit = [] if placed or plan.tallied else ["One case" if plan.onset else "One person"]
    kinds: dict[tuple[str, tuple[str, ...]], list[int]] = {}
    for n in range(len(places)):
        reason = why_left_out(n)
        counted_as = () if reason else (*unit, *filter(None, (own[n] for own in levels)))
        kinds.setdefault((reason, counted_as), []).append(n)
    rows = [
        RowRead(places[n], samples.texts_of(shown, [x[n] for x in shown_keys]), counted_as, reason)
        for n, (reason, counted_as) in _one_of_each(kinds)
    ]
    return Sample(scope.source.unit, tuple(names[:_MOST_COLUMNS]), tuple(rows))


def _levels_of(term: _Term) -> list[str | None]:
    """The level of the analysis that each row went to, if the variable has levels there."""
    if term.placement is None:
        return [None] * len(term.keys)
    present = {key for key in term.keys if not math.isnan(key)}
    by_code = variables.variable_of(term.value, present).by_code
    spoken, places = term.placement.axis.spoken, term.placement.places
    if (contrast := term.placement.contrast) and contrast.part == "event":
        # Its own words may be only the codes again.
        spoken = ["event", "no event", "competing event"]
    found = {key: spoken[places[by_code[key]]] for key in present if by_code[key] in places}
    return [found.get(key) for key in term.keys]


def _one_of_each[Kind: tuple[str, tuple[str, ...]]](
    kinds: dict[Kind, list[int]],
) -> list[tuple[int, Kind]]:
    """The first row of each kind, in the file's order. Where kinds are few, more of each."""
    left_out = [kind for kind in kinds if kind[0]][: _MOST_ROWS // 2]
    counted = [kind for kind in kinds if not kind[0]][: _MOST_ROWS - len(left_out)]
    each = max(1, (_MOST_ROWS - len(left_out) - 1) // max(1, len(counted)))
    chosen = [(kinds[kind][0], kind) for kind in left_out]
    chosen += [(n, kind) for kind in counted for n in kinds[kind][:each]]
    return sorted(chosen)
