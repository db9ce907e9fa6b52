"""Rows in their engine, as narwhals frames whose columns are numbers or text, with true nulls.

pandas has no null among plain numbers, so its columns become nullable ones, for which "true or
missing" is true as in the other engines. pandas and Dask work through parts of the rows in turn.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from math import inf
from typing import Any, NamedTuple

import narwhals as nw
import numpy as np
import pandas as pd

from .. import _progress as progress

PART_ROWS = 1_000_000
PLACE = "place"  # The column of line or row numbers, in a frame that has one.
UNSEEN = inf  # What a lookup gives for a value that it was not told of.
_FEW = 4  # So few values are found sooner by comparing than by hashing.


class Lookup(NamedTuple):
    """A number, or None, for each value of a column."""

    column: str
    table: Mapping[Any, float | None]


Step = tuple[str, "nw.Expr | Lookup"]  # The name of a new column, and how it is made.


class Frame:
    """The columns that an analysis needs, of all rows."""

    is_in_memory = False  # If so, one more pass over a column costs little.
    can_scan_twice = False  # Whether its engine reads the rows faster than it groups them.

    def each_part[Answer](self, work: Callable[[Any], Answer]) -> list[Answer]:
        """What `work` makes of each part of the rows, given as a narwhals frame."""
        raise NotImplementedError

    def head(self, rows: int) -> Any:
        """The first rows, as an eager narwhals frame."""
        raise NotImplementedError

    def numbered(self) -> "Frame | None":
        """The same with a column of row numbers, if its rows have an order."""
        return None

    def without(self, labels: Mapping[str, Sequence[str]]) -> "Frame":
        """The same, less the rows that hold any of these texts in its column."""
        raise NotImplementedError


class Whole(Frame):
    """A Polars, Arrow, DuckDB or Spark frame, which its engine divides up for itself."""

    def __init__(self, frame: Any, can_scan_twice: bool = False) -> None:
        self._frame, self.can_scan_twice = frame, can_scan_twice

    def each_part[Answer](self, work: Callable[[Any], Answer]) -> list[Answer]:
        return [work(self._frame)]

    def head(self, rows: int) -> Any:
        return fetch(self._frame, rows)

    def numbered(self) -> Frame | None:
        if PLACE in self._frame.collect_schema():
            return self
        if not self._frame.implementation.is_polars():
            return None
        return Whole(nw.from_native(self._frame.to_native().with_row_index(PLACE, offset=1)))

    def without(self, labels: Mapping[str, Sequence[str]]) -> Frame:
        frame = (self.numbered() or self).each_part(lambda whole: whole)[0]
        return Whole(frame.filter(*(~nw.col(x).is_in(labels[x]).fill_null(False) for x in labels)))


class Parts(Frame):
    """pandas frames, one after another. Text is held as categoricals, unless it identifies."""

    is_in_memory = True

    def __init__(self, parts: Sequence[pd.DataFrame]) -> None:
        self.parts = parts

    def each_part[Answer](self, work: Callable[[Any], Answer]) -> list[Answer]:
        return [_in_pandas(work, part) for part in progress.tracked(self.parts, "Counting")]

    def head(self, rows: int) -> Any:
        return _in_pandas(lambda top: top, self.parts[0][:rows])

    def numbered(self) -> "Parts":
        if PLACE in self.parts[0]:
            return self
        ends = np.cumsum([len(part) for part in self.parts])
        pairs = zip(self.parts, ends, strict=True)
        return Parts([x.assign(**{PLACE: np.arange(end - len(x), end) + 1}) for x, end in pairs])

    def without(self, labels: Mapping[str, Sequence[str]]) -> Frame:
        return Parts([_without(labels, part) for part in self.numbered().parts])


class Partitions(Frame):
    """A Dask frame. Its workers run the same pandas code on each partition."""

    def __init__(self, frame: Any, prepare: Callable[[pd.DataFrame], pd.DataFrame]) -> None:
        self._frame, self._prepare = frame, prepare

    def each_part[Answer](self, work: Callable[[Any], Answer]) -> list[Answer]:
        from dask.base import compute
        from dask.delayed import delayed

        prepare, reduce = delayed(self._prepare), delayed(partial(_in_pandas, work))
        return list(compute(*(reduce(prepare(part)) for part in self._frame.to_delayed())))

    def mapped(self, work: Callable[[Any], pd.DataFrame]) -> Any:
        """The Dask frame of what `work` makes of each partition. Nothing is computed."""
        prepare = self._prepare

        def of_partition(part: pd.DataFrame) -> pd.DataFrame:
            return _in_pandas(work, prepare(part))

        empty = pd.DataFrame({name: pd.Series(dtype=x) for name, x in self._frame.dtypes.items()})
        return self._frame.clear_divisions().map_partitions(of_partition, meta=of_partition(empty))

    def head(self, rows: int) -> Any:
        # The first partition is usually enough, and the others may take long to compute.
        top = self._prepare(self._frame.partitions[0].head(rows, npartitions=-1))
        if len(top) < rows:
            top = self._prepare(self._frame.head(2 * rows, npartitions=-1))
        return _in_pandas(lambda part: part, top[:rows])

    def without(self, labels: Mapping[str, Sequence[str]]) -> Frame:
        prepare = self._prepare
        return Partitions(self._frame, lambda part: _without(labels, prepare(part)))


def texts_of(values: pd.Series) -> list[str]:
    """The distinct values of a part's column of text."""
    if isinstance(values.dtype, pd.CategoricalDtype):
        return list(values.cat.categories)
    return list(values.dropna().drop_duplicates().tolist())


def _without(labels: Mapping[str, Sequence[str]], part: pd.DataFrame) -> pd.DataFrame:
    kept = part[~part[list(labels)].isin(labels).any(axis=1)]
    texts = kept.select_dtypes("category")
    return kept.assign(**{str(name): texts[name].cat.remove_unused_categories() for name in texts})


def _in_pandas[Answer](work: Callable[[Any], Answer], part: pd.DataFrame) -> Answer:
    columns = {name: _nullable(part[name].array) for name in part.columns}
    return work(nw.from_native(pd.DataFrame(columns, copy=False)))


def _nullable(values: Any) -> Any:
    if not isinstance(values, pd.arrays.NumpyExtensionArray):
        return values
    plain = np.asarray(values)
    if plain.dtype.kind == "O":
        return pd.array(plain, dtype="Float64")
    if plain.dtype.kind == "f":
        return pd.arrays.FloatingArray(plain.astype(float, copy=False), np.isnan(plain))
    kind = pd.arrays.BooleanArray if plain.dtype.kind == "b" else pd.arrays.IntegerArray
    return kind(plain, np.zeros(len(plain), bool))


def with_steps(frame: Any, steps: Sequence[Step]) -> Any:
    """The frame with the column of each step added."""
    if frame.implementation.is_pandas():
        return _with_steps_in_pandas(frame, steps)
    for name, step in steps:
        if isinstance(step, Lookup):
            frame = _with_lookup(frame, name, step)
        else:
            frame = frame.with_columns(step.alias(name))
    return frame


def _with_steps_in_pandas(frame: Any, steps: Sequence[Step]) -> Any:
    """New columns wait until an expression may need them, since a wide frame is slow to extend."""
    waiting: dict[str, Any] = {}
    for name, step in steps:
        if name in frame.to_native():
            continue
        if isinstance(step, Lookup):
            is_waiting = step.column in waiting
            column = waiting[step.column] if is_waiting else frame.to_native()[step.column].array
            made = _looked_up(column, step.table)
        else:
            frame, waiting = _extended(frame, waiting), {}
            made = frame.with_columns(step.alias(name)).to_native()[name].array
        waiting[name] = _nullable(made)
    return _extended(frame, waiting)


def _looked_up(column: Any, table: Mapping[Any, float | None]) -> Any:
    is_text = isinstance(column, pd.Categorical)
    places, values = (column.codes, column.categories) if is_text else column.factorize()
    found = [table.get(value, UNSEEN) for value in values.tolist()]
    return pd.array(np.array([*found, None], dtype=float)[places], dtype=float, copy=False)


def _extended(frame: Any, columns: Mapping[str, Any]) -> Any:
    if not columns:
        return frame
    added = pd.DataFrame(columns, copy=False)
    return nw.from_native(pd.concat([frame.to_native(), added], axis=1))


def _with_lookup(frame: Any, name: str, lookup: Lookup) -> Any:
    column, null = nw.col(lookup.column), nw.lit(None, nw.Float64)
    table = {key: x if x is None else float(x) for key, x in lookup.table.items()}
    if len(table) <= _FEW:
        found: nw.Expr = nw.when(~column.is_null()).then(nw.lit(UNSEEN))
        for key, x in table.items():
            value = null if x is None else nw.lit(x)
            found = nw.when(column == nw.lit(key)).then(value).otherwise(found)
    else:
        found = column.replace_strict(table, default=UNSEEN, return_dtype=nw.Float64)
        found = nw.when(~column.is_null()).then(found)
    return frame.with_columns(found.cast(nw.Float64).alias(name))


def fetch(frame: Any, most: int) -> Any:
    """The first rows of a frame, as an eager one."""
    top = frame.head(most)
    return top.collect() if isinstance(top, nw.LazyFrame) else top


def as_list(series: Any) -> list[Any]:
    """Plain Python values, with None for a missing one."""
    native = series.to_native()
    if isinstance(native, pd.Series):
        return list(native.astype(object).where(native.notna(), None))
    return list(series.to_list())


def as_floats(series: Any) -> Any:
    """A NumPy array, with NaN for a missing value."""
    native = series.to_native()
    if isinstance(native, pd.Series):
        return native.to_numpy(float, na_value=np.nan)
    return np.asarray(series.cast(nw.Float64).to_numpy(), dtype=float)


@contextmanager
def quiet_arithmetic() -> Iterator[None]:
    """NumPy would warn of what lies under a null, such as the log of 0."""
    with np.errstate(all="ignore"):
        yield
