"""A dataset's rows as a pandas frame, with each column in the type of its kind."""

from itertools import batched
from typing import Any

import narwhals as nw
import numpy as np
import pandas as pd

from ..data import roles
from ..data import vocabulary as words
from ..reading import limits
from . import samples
from .columns.column import Column, Kind, is_measured, shown_kind
from .expressions.values import Value
from .preparing import Prepared, prepare
from .steps import Rows
from .tables import variables

_PART = 2**20


def to_pandas(rows: Rows) -> pd.DataFrame:
    """The rows that are kept."""
    prepared = prepare(rows)
    return _frame_of(prepared, prepared.selection.analysed)


def first_rows(rows: Rows, most: int) -> pd.DataFrame:
    """The first rows that are kept, with their numbers in the source as the index."""
    prepared = prepare(rows)
    frame = _frame_of(prepared, min(most, prepared.selection.analysed))
    places, _ = samples.numbered_keys(prepared.scope, [], prepared.kept, len(frame))
    if all(places):  # The rows of a lazy frame may have none.
        frame.index = pd.Index(places, name=rows.source.unit)
    return frame


def _frame_of(prepared: Prepared, size: int) -> pd.DataFrame:
    scope, _, kept, found, _ = prepared
    limits.check_values(size * len(found))
    keys = [variables.key_of(value, []) for value in found.values()]
    zoned = {name: x.instants for name, x in found.items() if x.instants is not None}
    wanted = [*keys, *zoned.values()]
    arrays = scope.query.rows(wanted, kept, size)
    pairs = zip(found.items(), arrays, strict=False)
    long = {name: value for (name, value), codes in pairs if _holds_long_integers(value, codes)}
    halves = []
    if long:
        # All are fetched again, since an engine may give joined rows in another order each time.
        more = [half for value in long.values() for half in _halves(value)]
        arrays = scope.query.rows([*wanted, *more], kept, size)
        arrays, halves = arrays[: len(wanted)], arrays[len(wanted) :]
    instants = dict(zip(zoned, arrays[len(keys) :], strict=True))
    columns = {
        name: _series(value, instants.get(name, codes))
        for (name, value), codes in zip(found.items(), arrays, strict=False)
    }
    for name, (high, low) in zip(long, batched(halves, 2, strict=True), strict=True):
        columns[name] = pd.Series(high).astype("Int64") * _PART + pd.Series(low).astype("Int64")
    return pd.DataFrame(columns)


def _holds_long_integers(value: Value, codes: Any) -> bool:
    """Whether it has whole numbers that a float would round, as identifiers may be."""
    if value.column.kind is not Kind.NUMBER or not (np.abs(codes) >= 2**53).any():
        return False
    return bool(value.query.head().select(x=value.codes).schema["x"].is_integer())


def _halves(value: Value) -> tuple[nw.Expr, nw.Expr]:
    """Long integers leave the engine in two parts, each of which a float can hold."""
    high = value.codes // _PART
    return high, value.codes - high * _PART


def _series(value: Value, codes: Any) -> Any:
    column, is_missing = value.column, np.isnan(codes)
    is_mended = (
        column.figures
        and column.strays
        and all(words.means(words.UNKNOWN, x) for x in column.strays)
    )
    if is_mended and not column.edges:
        figures = pd.Series(codes).map(column.figures or {}).to_numpy(float)
        return _series(
            Value(value.query, Column(column.name, column.figures_are), value.expr), figures
        )
    if column.kind is Kind.DATE:
        moments = pd.Series(np.round(codes * 1e3)).astype("datetime64[ms]")
        if value.instants is None:
            return moments
        return moments.dt.tz_localize("UTC").dt.tz_convert(column.declared.zone or "UTC")
    present = np.unique(codes[~is_missing]).tolist()
    is_padded = column.kind is Kind.NUMBER and column.levels and not column.edges
    if is_padded:  # As a number, the postcode 01234 would lose its 0.
        return pd.Series(codes).map({x: column.level(x) for x in present}).astype("string")
    if not column.edges and (column.kind is Kind.NUMBER or is_measured(column, len(present))):
        if column.declared.is_single:
            return codes.astype(np.float32)
        is_whole = not is_missing.any() and all(x % 1 == 0 and abs(x) < 2**53 for x in present)
        return codes.astype(np.int64) if is_whole else codes
    if shown_kind(column, present) is Kind.YES_NO:
        answers = {code: words.means(words.YES, column.level(code)) for code in present}
        return pd.Series(codes).map(answers).astype("boolean")
    variable = variables.variable_of(value, present)
    levels = pd.Series(codes).map(variable.by_code)
    if column.kind is Kind.TEXT:
        return levels.astype("string")
    order, basis = roles.order(variable, list(variable.by_code.values()))
    is_given = variable.order is not None and variable.order.basis != "guessed"
    return pd.Categorical(levels, order, is_given or (basis is not None and len(order) > 2))
