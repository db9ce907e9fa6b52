"""What an engine does with one part of the rows, to answer a query."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import product
from math import prod
from typing import Any

import narwhals as nw
import numpy as np

from .._errors import TooLargeError
from ..reading import limits
from . import engines
from .engines import Step

Codes = tuple[Any, ...]
_MANY_ROWS, _MOST_CELLS = 20_000, 10_000


def _selected(
    frame: Any, steps: Sequence[Step], columns: Mapping[str, nw.Expr], where: nw.Expr | None = None
) -> Any:
    frame = frame.lazy() if frame.implementation.is_polars() else frame  # It copies less.
    with engines.quiet_arithmetic():
        frame = engines.with_steps(frame, steps)
        if where is not None:
            frame = frame.filter(where.fill_null(False))
        if frame.implementation.is_pandas():
            # pandas would copy every column to add one. The first gives constants their length.
            return frame.select(nw.col(frame.columns[0]).alias("first"), **columns).drop("first")
        return frame.with_columns(**columns).select(*columns)


def distinct(steps: Sequence[Step], values: nw.Expr, frame: Any) -> list[Any]:
    unique = _selected(frame, steps, {"x": values}).drop_nulls().unique()
    return engines.as_list(engines.fetch(unique, limits.MOST_COMBINATIONS)["x"])


def distinct_in_order(values: nw.Expr, head: Any) -> list[Any]:
    """Of an eager frame. NumPy sorts a few thousand numbers sooner than an engine plans a query."""
    column = engines.fetch(_selected(head, [], {"x": values}), len(head))["x"].drop_nulls()
    if column.dtype.is_numeric():
        return list(np.unique(column.to_numpy()).tolist())
    return sorted(engines.as_list(column.unique()))


def rows(
    steps: Sequence[Step], columns: Sequence[nw.Expr], where: nw.Expr | None, most: int, frame: Any
) -> list[Any]:
    found = engines.fetch(_filtered(frame, steps, columns, where), most)
    return [engines.as_floats(found[f"x{n}"]) for n in range(len(columns))]


def counts(steps: Sequence[Step], tests: Sequence[nw.Expr], frame: Any) -> list[int]:
    """How many rows meet each test."""
    named = {f"x{n}": test for n, test in enumerate(tests)}
    query = _selected(frame, steps, named).select(nw.col(x).sum() for x in named)
    return [int(x or 0) for x in engines.fetch(query, 1).row(0)]


def extents(
    steps: Sequence[Step], columns: Sequence[nw.Expr], where: nw.Expr | None, frame: Any
) -> list[float]:
    names = [nw.col(f"x{n}") for n in range(len(columns))]
    figures = [figure for x in names for figure in (x.count(), x.min(), x.max())]
    query = _filtered(frame, steps, columns, where).select(
        *(x.alias(f"y{n}") for n, x in enumerate(figures))
    )
    found = engines.fetch(query, 1)
    return [engines.as_floats(found[name])[0] for name in found.columns]


def _filtered(
    frame: Any, steps: Sequence[Step], columns: Sequence[nw.Expr], where: nw.Expr | None
) -> Any:
    named = {f"x{n}": column for n, column in enumerate(columns)}
    if not frame.implementation.is_pyarrow():
        return _selected(frame, steps, {k: x.cast(nw.Float64) for k, x in named.items()}, where)
    # Through narwhals, Arrow refuses to round a long integer, such as an identifier.
    table = _selected(frame, steps, named, where).to_native()
    return nw.from_dict(
        {name: table[name].cast("float64", safe=False) for name in named}, backend="pyarrow"
    )


def grouped(
    steps: Sequence[Step],
    keys: Sequence[nw.Expr],
    others: Sequence[nw.Expr],
    sums: Sequence[nw.Expr],
    where: nw.Expr | None,
    frame: Any,
) -> list[list[Codes]]:
    """For each of the others, rows of: the keys, its value, how many rows, and the sums."""
    by = {f"k{n}": key for n, key in enumerate(keys)}
    added = {f"s{n}": x.cast(nw.Float64) for n, x in enumerate(sums)}
    each = {f"o{n}": x.cast(nw.Float64) if others[1:] else x for n, x in enumerate(others)}
    frame = _selected(frame, steps, by | added | each, where)

    def totals(source: Any, *more: str) -> list[Codes]:
        if not added and (quick := _tally_of_codes(source, [*by, *more])) is not None:
            return quick
        query = source.group_by(*by, *more).agg(nw.len(), *(nw.col(name).sum() for name in added))
        found = engines.fetch(query, limits.MOST_COMBINATIONS + 1)
        check_size(len(found))
        return list(zip(*(engines.as_list(found[name]) for name in found.columns), strict=True))

    if not others:
        return [totals(frame)]
    if len(others) == 1 or not isinstance(frame, nw.LazyFrame):
        return [totals(frame, name) for name in each]
    # A lazy frame would be computed anew for each query, so its columns are stacked for one.
    stacked = defaultdict(list)
    for row in totals(frame.unpivot(list(each), index=[*by, *added]), "variable", "value"):
        stacked[row[len(by)]].append(row[: len(by)] + row[len(by) + 1 :])
    return [stacked[name] for name in each]


def tally(
    steps: Sequence[Step],
    keys: Sequence[nw.Expr],
    sums: Sequence[nw.Expr],
    where: nw.Expr | None,
    frame: Any,
) -> list[Any]:
    """An array for each key, and a last of each group's one sum or else its rows."""
    frame, names = (
        _filtered(frame, steps, [*keys, *sums], where),
        [f"x{n}" for n in range(len(keys))],
    )
    if frame.implementation.is_pandas() and len(frame) <= limits.MOST_ROWS_COLLECTED:
        # They are in memory already, and NumPy will group them sooner than pandas would.
        columns = [engines.as_floats(frame[name]) for name in frame.columns]
        return columns if sums else [*columns, np.ones(len(frame))]
    size = nw.col(f"x{len(keys)}").sum() if sums else nw.len()
    found = engines.fetch(
        frame.group_by(*names).agg(size.alias("n")), limits.MOST_ROWS_COLLECTED + 1
    )
    return [engines.as_floats(found[name]) for name in (*names, "n")]


def check_tally(groups: int) -> None:
    mend = "Round them, as in floor(days), or select fewer rows."
    limits.check(groups, limits.MOST_ROWS_COLLECTED, "or more different values", mend)


def _tally_of_codes(frame: Any, keys: Sequence[str]) -> list[Codes] | None:
    """The groups of a pandas frame whose keys are small whole numbers; otherwise None.

    pandas hashes each nullable key, which takes four times as long as to count in an array.
    """
    if not frame.implementation.is_pandas() or len(frame) < _MANY_ROWS:
        return None
    cells, spans = np.zeros(len(frame), np.int32), list[list[int | None]]()
    for key in keys:
        values = frame.to_native()[key].array
        numbers = values.to_numpy(values.dtype.numpy_dtype, na_value=0)
        least, most = float(numbers.min()), float(numbers.max())
        size = (most - least + 2) * prod(len(span) for span in spans)
        if not max(size, most, -least) < _MOST_CELLS:
            return None
        if not np.array_equal(whole := numbers.astype(np.int32), numbers):
            return None
        spans.append([*range(int(least), int(most) + 1), None])
        whole -= int(least)
        whole[values.isna()] = len(spans[-1]) - 1
        cells = cells * len(spans[-1]) + whole
    rows = np.bincount(cells, minlength=prod(len(span) for span in spans)).tolist()
    return [(*codes, n) for codes, n in zip(product(*spans), rows, strict=True) if n]


def check_size(groups: int) -> None:
    if groups > limits.MOST_COMBINATIONS:
        raise TooLargeError(
            f"The columns have more than {limits.MOST_COMBINATIONS:,} combinations of values. Name "
            "categorical columns, or use cut or a condition on those that hold numbers."
        )
