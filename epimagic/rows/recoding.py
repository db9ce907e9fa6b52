"""What the missing, cut and order options do to a typed column."""

from collections.abc import Sequence
from dataclasses import replace

import narwhals as nw

from ..data import vocabulary as words
from ..reading.listed import items
from .columns import dates
from .columns.column import Kind, is_same, level_named
from .columns.numbers import read_number
from .expressions.values import Value
from .query import joined
from .steps import Steps


def without_codes(value: Value, codes: Sequence[str]) -> Value:
    """The same, but missing at these codes or labels, and at any label that means missing."""
    column = value.column
    is_labelled = bool(column.declared.labels)
    dropped = {
        code
        for code, level in column.levels.items()
        if (is_labelled and words.means(words.MISSING, level))
        or any(is_same(level, x) for x in codes)
    }
    if column.kind is Kind.DATE:
        moments = dates.read_dates(codes, column.name, column.date_order).values.values()
        dropped |= set(map(dates.seconds_by_clock, moments))
    elif column.figures is None and column.kind is not Kind.YES_NO:
        dropped |= {column.stored(x) for x in map(read_number, codes) if x is not None}
    if not dropped:
        return value
    met = [x for x in value.seen if x in dropped]
    levels = {code: level for code, level in column.levels.items() if code not in dropped}
    declared = column.declared._replace(
        labels={code: x for code, x in column.declared.labels.items() if x in levels.values()},
        missing=(
            *column.declared.missing,
            *(column.levels[x] for x in dropped & set(column.levels)),
        ),
    )
    is_number = column.kind is Kind.CATEGORY and column.figures is None and not levels
    column = replace(
        column,
        kind=Kind.NUMBER if is_number else column.kind,
        declared=declared,
        levels=levels,
        missing_codes=(*column.missing_codes, *map(column.level, met)),
    )
    is_kept = joined("and", [value.codes != x for x in dropped])

    def kept(expr: nw.Expr) -> nw.Expr:
        return value.query.add(nw.when(is_kept.fill_null(False)).then(expr))

    instants = None if value.instants is None else kept(value.instants)
    return Value(value.query, column, kept(value.codes), instants=instants, gaps=value.gaps)


def as_presented(value: Value, steps: Steps) -> Value:
    """The same, with the bands or the order that a dataset gave it."""
    column = value.column
    if column.name in steps.cuts:
        return replace(value, column=replace(column, edges=steps.cuts[column.name]))
    is_named = column.name in steps.orders
    order = steps.orders.get(column.name if is_named else "")
    if order is None or column.edges or not (levels := levels_in_order(value, order, is_named)):
        return value
    declared = column.declared._replace(levels=levels, is_ordered=True)
    return replace(value, column=replace(column, declared=declared))


def levels_in_order(value: Value, order: str, is_named: bool) -> tuple[str, ...] | None:
    """The levels that an order lists, if it has all this column's and is plainly meant for it."""
    column = value.column
    if column.kind in (Kind.DATE, Kind.TEXT) or len(value.seen) > len(wanted := items(order)):
        return None
    found = [level_named(x, value.known, column.other_names()) for x in wanted]
    used = set(map(column.level, value.seen))
    if not used <= set(found) or (None in found and len(used) < 3 and not is_named):
        return None
    return tuple(dict.fromkeys(level or x for level, x in zip(found, wanted, strict=True)))
