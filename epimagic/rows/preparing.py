"""Every column of a dataset, as its steps leave it."""

from collections.abc import Iterator
from typing import NamedTuple

import narwhals as nw

from .._errors import TableError, TooLargeError, listed, quoted
from ..data.notes import Note
from . import declaring, recoding
from .amounts import Amounts
from .counting import load, on_unnamed_columns
from .expressions.values import Value
from .scope import Scope, glimpse_of
from .selection import RowFilter, Selection
from .steps import Rows
from .tables import variables


class Prepared(NamedTuple):
    scope: Scope
    selection: Selection
    kept: nw.Expr | None  # The test of a row that is kept, or None if all are.
    values: dict[str, Value]
    notes: list[Note]


def prepare(rows: Rows) -> Prepared:
    """Every column, typed from all of its values."""
    names = glimpse_of(rows).names
    loaded, skipped = load(rows, names, [])
    scope = Scope(rows, loaded, names, is_thorough=True)
    row_filter, values = RowFilter(scope, scope.filters(), Amounts()), _presented(scope, names)
    notes = [*rows.source.notes, *skipped, *_on_columns_left_out(rows, names)]
    selection = row_filter.select([])
    notes += map(Note, selection.undecided)
    return Prepared(scope, selection, row_filter.kept([]), values, notes)


def _on_columns_left_out(rows: Rows, usable: list[str]) -> Iterator[Note]:
    if others := [name for name in dict.fromkeys(rows.names) if name not in usable]:
        yield Note(
            f"Left out, since the name stands twice or the values are not plain: {listed(others)}."
        )
    yield from on_unnamed_columns(rows)


def check_steps(rows: Rows) -> None:
    """Raise for a step that cannot be taken. The first rows usually show that all can."""
    if not rows.names:
        raise TableError("There are no columns. Give rows of data, with a header that names them.")
    try:
        scope, steps = glimpse_of(rows), rows.stages[-1]
        named = [
            name
            for name in scope.names
            if name in {*steps.cuts, *steps.orders, *steps.declarations}
        ]
        _presented(scope, scope.names if "" in steps.orders else named)
        kept = RowFilter(scope, scope.filters(), Amounts()).kept([])
        if kept is None or True in scope.query.distinct(kept, in_first_rows=True):
            return
    except TooLargeError:
        raise
    except TableError:
        pass  # The first rows may have misled: a level that they lack may come later.
    prepare(rows)


def _presented(scope: Scope, names: list[str]) -> dict[str, Value]:
    """These columns with their bands, orders and declarations, each of which must fit."""
    steps = scope.rows.stages[-1]
    found = {name: recoding.as_presented(scope.column(name), steps) for name in names}
    for name in steps.cuts:
        if name not in found:
            raise TableError(f"Only a column can be cut. Name {quoted(name)} in a definition.")
        variables.key_of(found[name], [])
    for name, declaration in steps.declarations.items():
        if name not in found:
            raise TableError(
                f"{quoted(name)} does not hold plain values, so it cannot be declared."
            )
        declaring.check(found[name], declaration)
    for name, order in steps.orders.items():
        own = [found[name]] if name else found.values()
        if not any(recoding.levels_in_order(value, order, bool(name)) for value in own):
            held = f" {found[name].described()}" if name else ""
            raise TableError(
                f"The order {quoted(order)} fits no column. List each level of one.{held}"
            )
    return found
