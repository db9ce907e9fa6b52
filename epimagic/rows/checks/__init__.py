"""The doubts about a file, which the codebook and every analysis share.

A check is a function that yields notes. To add one, write it in a module here and put it in a list
below. Its alert names the place, the cause and a mend that works when followed.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import narwhals as nw
import numpy as np

from ...data.notes import Note
from ...reading.listed import items
from ...reading.request import Request
from ..columns.column import MOST_LISTED
from ..columns.numbers import read_number
from ..expressions.values import Value
from ..plan import Plan
from ..query import Extent, joined
from ..scope import Scope
from ..selection import Selection
from . import codes, exits, labels, repeats, slips, spans, surveys
from .codes import codes_apart as codes_apart
from .inspected import Frequencies as Frequencies
from .inspected import Inspected as Inspected
from .inspected import compared_with as compared_with
from .inspected import is_recoded, passing, searched_groups
from .inspected import numbers_among as numbers_among
from .inspected import operations_on as operations_on
from .labels import holds_labels as holds_labels
from .repeats import have_spans as have_spans
from .repeats import looks_for_repeats as looks_for_repeats

OF_COLUMNS: list[Callable[[Sequence[Inspected], Scope], Iterable[Note]]] = [
    codes.on_codes_apart,
    codes.on_values_lost,
    codes.on_dashes,
    slips.on_odd_values,
    labels.on_flags,
    labels.on_headings,
    labels.on_labels_averaged,
]
OF_ROWS: list[Callable[[Scope, Plan, Request], Iterable[Note]]] = [
    repeats.in_analysis,
    exits.on_blank_exits,
    spans.on_immortal_time,
    surveys.on_weights,
]


def on_columns(inspected: Sequence[Inspected], scope: Scope) -> Iterator[Note]:
    """The doubts about these columns."""
    for check in OF_COLUMNS:
        yield from check(inspected, scope)


def on_rows(scope: Scope, plan: Plan, request: Request) -> Iterator[Note]:
    """The doubts about the rows that an analysis has taken for people."""
    for check in OF_ROWS:
        yield from check(scope, plan, request)


def on_columns_used(
    selections: Sequence[Selection], plan: Plan, request: Request
) -> Iterator[Note]:
    """The doubts about an analysis's columns. A code that any option names is known to the user."""
    scope, row_filter = selections[0].scope, selections[0].row_filter
    picks = (request.exposed, request.unexposed, request.event, request.order)
    picked = {read_number(item) for pick in picks for item in items(pick)}
    counted = {x.name: x.codes for own in selections for x in own.variables if x.codes is not None}
    filtered = scope.rows.filtered
    keys = {name for x in plan.keys for name in x.columns}
    tallied = {name for x in plan.tallied for name in x.columns}
    amounts = tallied | {x.name for x in (plan.time, *plan.outcomes) if x and plan.time}
    modelled = {x.column.name for x in row_filter.amounts.needed} - amounts
    used = {name: value for name, value in scope.typed.items() if name not in keys}
    tests = [own.test.expr for own in row_filter.filters]
    frequencies = scope.learnt.frequencies
    uncounted = {name: value for name, value in used.items() if name not in frequencies}
    frequencies |= _frequencies(scope, uncounted, joined("and", tests) if tests else None)
    inspected = []
    for name, value in used.items():
        found = frequencies[name]
        if name in filtered or any(x.has_lost_many for x in selections):
            found = found._replace(blank=0)  # The blanks were meant to go, or have their own alert.
        own = Inspected(
            value.column,
            [] if name in tallied else numbers_among(value.column, counted.get(name) or value.seen),
            known=picked | compared_with(name, scope, plan.expressions),
            is_sure=not (value.column.declared.labels or name in filtered),
            found=found,
            operations=operations_on(name, scope, plan.expressions),
            is_recoded=is_recoded(name, scope, plan.expressions),
            may_lie_far=name in amounts or name in counted or name in filtered,
            is_averaged=name in modelled and not any(name in x.columns for x in plan.timed),
        )
        inspected.append(_with_figures(own))
    yield from on_columns(inspected, scope)


def on_dataset(
    scope: Scope,
    columns: Mapping[str, Value],
    tallies: Mapping[str, Mapping[float, int]],
    extents: Mapping[str, Extent],
    histograms: Mapping[str, Sequence[int]],
    arrays: Mapping[str, np.ndarray],
    size: int,
) -> Iterator[Note]:
    """The doubts about a dataset's rows, and about the columns that it has as they were read.

    `tallies` and the three after it are what the codebook has found in all `size` rows.
    """
    yield from repeats.in_codebook(scope, arrays)
    yield from surveys.on_weights(scope)
    uncounted = {x: own for x, own in columns.items() if x not in tallies or own.column.edges}
    frequencies = _frequencies(scope, uncounted, passing(scope))
    inspected = []
    for name, value in columns.items():
        column, extent, is_filled_in = value.column, extents[name], False
        if name in uncounted:
            found, seen = frequencies[name], value.first_seen
            if not column.edges and extent.present > found.rows.sum():
                found, bars = _with_ends(found, extent), histograms.get(name, ())
                # In a sorted file, the later rows fill the gap between the first rows and an end.
                is_filled_in = 2 * sum(map(bool, bars)) > len(bars)
        else:
            seen = list(tallies[name])
            found = Frequencies.of(seen, list(tallies[name].values()))
        own = Inspected(
            column,
            numbers_among(column, seen),
            known=compared_with(name, scope),
            is_sure=not column.declared.labels,
            found=found._replace(blank=size - extent.present),
            operations=operations_on(name, scope),
            may_lie_far=is_filled_in,
        )
        inspected.append(_with_figures(own))
    yield from on_columns(inspected, scope)


def _frequencies(
    scope: Scope, columns: Mapping[str, Value], kept: nw.Expr | None
) -> dict[str, Frequencies]:
    return {
        name: Frequencies.of(*searched_groups(scope, [value.codes], kept))
        for name, value in columns.items()
    }


def _with_ends(found: Frequencies, extent: Extent) -> Frequencies:
    """With the least and the greatest of all rows, where only the first were searched."""
    ends = np.setdiff1d([extent.least, extent.most], found.codes)
    return Frequencies.of(np.r_[found.codes, ends], np.r_[found.rows, np.ones(len(ends))])


def _with_figures(own: Inspected) -> Inspected:
    """A column of numbers or dates with a few words among them, as its numbers or dates alone."""
    column, figures = own.column, own.column.figures
    if not figures or len(figures) <= max(MOST_LISTED, len(column.strays)):
        return own
    found = Frequencies.of([figures.get(x, np.nan) for x in own.found.codes], own.found.rows)
    plain = replace(column, kind=column.figures_are, levels={}, figures=None)
    return replace(own, column=plain, found=found)
