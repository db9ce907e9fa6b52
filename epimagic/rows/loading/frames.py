"""A user's data frame, which stays in its own engine."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, tzinfo
from typing import Any
from zoneinfo import ZoneInfo

import narwhals as nw
import pandas as pd

from ..._errors import TableError, quoted
from ...data.notes import Note
from ...reading.cells import engines as native
from ...reading.cells.figures import as_text
from ..columns import dates
from ..columns.column import SECONDS_A_DAY, Declared
from ..columns.settle import Storage
from ..engines import PART_ROWS, Partitions, Whole
from . import source
from .headers import HEADER_SEARCH, further_headers, on_skipped
from .source import Loaded, Source, instant_of


def open_frame(data: Any) -> Source:
    with native.without_tracebacks():
        data = native.with_columns(data)
        engine = native.engine_of(data)
        if engine == "dask":
            return DaskFrame(data)
        data, notes = _without_further_headers(data)
        opened = PandasFrame(data) if engine == "pandas" else EngineFrame(data)
        opened.notes += notes
        return opened


def _without_further_headers(data: Any) -> tuple[Any, list[Note]]:
    """A lazy frame has no first rows to skip, and gets an alert from the checks instead."""
    if native.engine_of(data) == "pandas":
        first = data.iloc[:HEADER_SEARCH].astype(object)
        rows, top = data.iloc, first.where(first.notna(), None).to_numpy().tolist()
    elif hasattr(data, "__len__") and hasattr(data, "slice"):  # Polars and Arrow.
        rows, top = data, native.picked(data[:HEADER_SEARCH], range(len(data.columns))).rows()
    else:
        return data, []
    if not top or not all(cell is None or isinstance(cell, str) for cell in top[0]):
        return data, []
    body = [list(map(as_text, row)) for row in top]
    extra = further_headers(native.column_names(data), body)
    if not extra:
        return data, []
    return rows[extra:], [
        on_skipped("the first row" if extra == 1 else "the first two rows", body[0])
    ]


class PandasFrame(Source):
    def __init__(self, data: pd.DataFrame) -> None:
        is_labelled = all(x is not None and x not in data.columns for x in data.index.names)
        self._data, self.notes = data.reset_index() if is_labelled else data, []
        self.names = list(map(str, self._data.columns))

    def load(self, names: Sequence[str]) -> Loaded:
        with native.without_tracebacks():
            return self._loaded(self._data, names)

    def snapshot(self) -> Source:
        # pandas copies a column when it is written to.
        copy = PandasFrame(self._data.copy(deep=False))
        copy.notes += self.notes
        return copy

    def peek(self) -> Loaded:
        size = len(self._data)
        ends = sorted({*range(min(size, source.HEAD_ROWS)), *range(max(0, size - 5), size)})
        rows = self._data.iloc[ends]
        is_plain = [not _holds_lists(rows.iloc[:, n]) for n in range(len(self.names))]
        return self._loaded(rows, [x for x, ok in zip(self.names, is_plain, strict=True) if ok])

    def _loaded(self, data: pd.DataFrame, names: Sequence[str]) -> Loaded:
        columns = {self.held_as(x): _plain(data.iloc[:, self.names.index(x)], x) for x in names}
        frame = pd.DataFrame({name: x.array for name, x in columns.items()}, copy=False)
        starts = range(0, max(1, len(frame)), PART_ROWS)
        return source.from_pandas((frame[n : n + PART_ROWS] for n in starts), {})


def _holds_lists(values: pd.Series) -> bool:
    return values.dtype.kind == "O" and not all(map(pd.api.types.is_scalar, values[:100]))


def _plain(values: pd.Series, name: str) -> pd.Series:
    if _holds_lists(values):
        raise _nested(name)
    if isinstance(values.dtype, pd.ArrowDtype) and values.dtype.kind in "OMm":
        import pyarrow

        values = pyarrow.array(values).to_pandas(date_as_object=False)
    return values


def _nested(name: str) -> TableError:
    return TableError(f"The column {quoted(name)} holds lists. Name one of plain values.")


class DaskFrame(Source):
    is_in_memory = False

    def __init__(self, data: Any) -> None:
        self._data, self.notes, self.names = data, [], list(map(str, data.columns))

    def load(self, names: Sequence[str]) -> Loaded:
        frame = self._data.iloc[:, [self.names.index(name) for name in names]]
        frame.columns = list(map(self.held_as, names))
        storage, declared = dict[str, Storage](), {}
        for name, dtype in frame.dtypes.items():
            is_unknown = isinstance(dtype, pd.CategoricalDtype) and not frame[name].cat.known
            storage[name], declared[name] = (
                ("text", Declared()) if is_unknown else source.describe(dtype)
            )

        return Loaded(Partitions(frame, source.normalised), storage, declared)

    def peek(self) -> Loaded:
        return self.load(self.names)


class EngineFrame(Source):
    """Polars, Arrow, DuckDB and Spark."""

    def __init__(self, data: Any) -> None:
        self.notes, self.names = [], native.column_names(data)
        self._engine = native.engine_of(data)
        self._frame = native.picked(data, range(len(self.names)))
        self._schema = self._frame.collect_schema()
        self.is_in_memory = not isinstance(self._frame, nw.LazyFrame)

    def load(self, names: Sequence[str]) -> Loaded:
        for name in names:
            if self._schema[self.held_as(name)].is_nested():
                raise _nested(name)
        with native.without_tracebacks():
            # Once it has been glimpsed, a lazy frame's first rows need no second scan.
            if not self.is_in_memory and "glimpse" in vars(self):
                return self.glimpse
            return self._loaded(self._frame.select(*map(self.held_as, names)))

    def peek(self) -> Loaded:
        with native.without_tracebacks():
            frame = self._frame.select(
                x for x, dtype in self._schema.items() if not dtype.is_nested()
            )
            if self.is_in_memory and len(frame) > source.HEAD_ROWS:
                frame = nw.concat([frame.head(source.HEAD_ROWS - 5), frame.tail(5)])
            return self._loaded(frame)

    def _loaded(self, frame: Any) -> Loaded:
        columns = frame.collect_schema().names()
        frame = frame.lazy() if frame.implementation.is_polars() else frame
        storage, declared = dict[str, Storage](), {}
        for name in columns:
            dtype, column = self._schema[name], nw.col(name)
            declared[name] = Declared(is_single=dtype == nw.Float32)
            if dtype in (nw.Date, nw.Datetime):
                zone = getattr(dtype, "time_zone", None)
                storage[name], declared[name] = "date", Declared(zone=zone and _zone(zone))
                frame = self._with_seconds(frame, name, bool(zone))
                continue
            if dtype == nw.Boolean:
                storage[name], column = "boolean", column.cast(nw.Int8)
            elif dtype == nw.Duration:
                storage[name], frame = "number", self._with_days(frame, name)
            elif dtype == nw.Decimal:  # A direct cast can miss the nearest float to 6.1.
                storage[name], column = "number", column.cast(nw.String).cast(nw.Float64)
            elif dtype.is_float():  # NaN is above every number in some engines.
                storage[name], column = "number", column.cast(nw.Float64).fill_nan(None)
            elif dtype.is_numeric():
                storage[name] = "number"
            else:
                storage[name], column = "text", column.cast(nw.String)
                declared[name] = self._categories(name)
            frame = frame.with_columns(column)
        return Loaded(Whole(frame, can_scan_twice=self.is_in_memory), storage, declared)

    def _categories(self, name: str) -> Declared:
        dtype = self._schema[name]
        if self._engine == "pyarrow" and dtype == nw.Categorical:
            column = self._frame.to_native()[name].combine_chunks()
            levels = tuple(str(as_text(x)) for x in column.dictionary.to_pylist())
            # Arrow's own encoding lists values as they come, which is no order of the user's.
            is_own = column.type.ordered or self._frame.to_native().schema.pandas_metadata
            return Declared(levels if is_own else tuple(sorted(levels)), column.type.ordered)
        if dtype == nw.Enum:  # DuckDB's may come from an ordered categorical or an unordered one.
            return Declared(tuple(dtype.categories), self._engine != "duckdb")
        return Declared()

    def _with_seconds(self, frame: Any, name: str, has_zone: bool) -> Any:
        """The frame with a column of dates as seconds. narwhals lacks that for DuckDB and Spark."""
        made = {name: name, instant_of(name): name} if has_zone else {name: name}
        if self._engine == "duckdb":
            clock, instant = f"epoch({name}::TIMESTAMP)", f"epoch({name})"
            return self._with_sql(frame, dict(zip(made, (clock, instant), strict=False)))
        if self._engine == "pyspark":
            clock = f"timestampdiff(MILLISECOND, TIMESTAMP_NTZ'1970-01-01', {name}::TIMESTAMP_NTZ)"
            sql = f"{clock} / 1e3", f"CAST({name} AS DOUBLE)"
            return self._with_sql(frame, dict(zip(made, sql, strict=False)))
        column = nw.col(name)
        views = (column.dt.replace_time_zone(None), column) if has_zone else (column,)
        seconds = (view.dt.timestamp("ms").cast(nw.Float64) / 1e3 for view in views)
        return frame.with_columns(**dict(zip(made, seconds, strict=True)))

    def _with_days(self, frame: Any, name: str) -> Any:
        if self._engine == "duckdb":
            return self._with_sql(frame, {name: f"epoch({name}) / {SECONDS_A_DAY}"})
        if self._engine == "pyspark":
            return self._with_sql(frame, {name: f"{name} / INTERVAL '1' DAY"})
        return frame.with_columns(nw.col(name).dt.total_milliseconds() / (1e3 * SECONDS_A_DAY))

    def _with_sql(self, frame: Any, made: dict[str, str]) -> Any:
        """The SQL is ours, and holds only the engine's names of columns."""
        parts = [name for name in frame.collect_schema() if name not in made]
        parts += [f"{sql} AS {name}" for name, sql in made.items()]
        data = frame.to_native()
        is_duck = self._engine == "duckdb"
        return nw.from_native(
            data.project(", ".join(parts)) if is_duck else data.selectExpr(*parts)
        )


def _zone(name: str) -> tzinfo:
    with suppress(KeyError, ValueError, OSError):
        return ZoneInfo(name)
    offset = dates.read_dates([f"2000-01-01 00:00{name}"], "", None).values.values()
    return dates.usual_zone(offset) or UTC
