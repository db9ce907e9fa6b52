"""Brings the two sides of a join into one engine, and hands the result back as a `Frame`."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import narwhals as nw
import numpy as np
import pandas as pd
from pandas.api.types import union_categoricals

from .. import engines
from ..engines import PART_ROWS, PLACE, Frame, Partitions, Parts, Whole
from ..loading.source import normalised


class InDask:
    """A Dask frame with the few members of a narwhals frame that a join needs.

    narwhals has deprecated its own support for Dask.
    """

    implementation = nw.Implementation.DASK

    def __init__(self, native: Any) -> None:
        self._native, self.columns = native, list(native.columns)

    def to_native(self) -> Any:
        return self._native

    def select(self, *names: str) -> InDask:
        return InDask(self._native[list(names)])

    def join(self, other: InDask, on: list[str], how: str) -> InDask:
        return InDask(self._native.merge(other.to_native(), on=on, how=how))


def each_part[Answer](frame: Any, work: Callable[[Any], Answer]) -> list[Answer]:
    """What `work` makes of each partition of a Dask frame, or of the whole of any other."""
    if isinstance(frame, InDask):
        return Partitions(frame.to_native(), pd.DataFrame).each_part(work)
    return [work(frame)]


def gathered(keys: Any) -> Any:
    """The same rows, with all those that are alike in one part."""
    if isinstance(keys, InDask):
        return InDask(keys.to_native().shuffle(keys.columns, ignore_index=True))
    return keys


def has_places(frame: Any) -> bool:
    return PLACE in (frame.columns if isinstance(frame, InDask) else frame.collect_schema())


def as_one_frame(frame: Frame, work: Callable[[Any], Any]) -> Any:
    """What `work` makes of the rows, as a narwhals frame: of pandas, or else a lazy one."""
    if isinstance(frame, Partitions):
        return InDask(frame.mapped(partial(_with_strings, work)))
    parts = frame.each_part(work)
    if isinstance(frame, Parts):
        return nw.from_native(_concatenated([part.to_native() for part in parts]))
    (whole,) = parts
    return nw.from_native(_in_pandas(whole)) if whole.implementation.is_pyarrow() else whole


def _with_strings(work: Callable[[Any], Any], part: Any) -> pd.DataFrame:
    return _without_categories(work(part).to_native())


def _without_categories(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.astype(dict.fromkeys(frame.select_dtypes("category"), "string"))


def _concatenated(parts: Sequence[pd.DataFrame]) -> pd.DataFrame:
    if len(parts) == 1:
        return parts[0]
    columns: dict[str, Any] = {}
    for name in parts[0]:
        pieces = [part[name] for part in parts]
        if all(isinstance(piece.dtype, pd.CategoricalDtype) for piece in pieces):
            columns[str(name)] = union_categoricals(pieces)
        else:
            columns[str(name)] = pd.concat(pieces).array
    return pd.DataFrame(columns, copy=False)


def _in_pandas(frame: Any) -> pd.DataFrame:
    """With nullable columns, so that a long identifier beside a null keeps its digits."""
    if isinstance(frame, InDask):
        frame = nw.from_native(frame.to_native().compute().reset_index(drop=True))
    if isinstance(frame, nw.LazyFrame):
        frame = frame.collect()
    if frame.implementation.is_pandas():
        return frame.to_native()  # type: ignore[no-any-return]
    table = frame.to_arrow().to_pandas(types_mapper=pd.ArrowDtype)
    types = {}
    for name, dtype in frame.schema.items():
        if dtype.is_numeric():
            types[name] = "Int64" if dtype.is_integer() else "Float64"
        else:
            types[name] = "boolean" if dtype == nw.Boolean else "string"
    return table.astype(types)  # type: ignore[no-any-return]


def beside(frame: Any, host: Any) -> Any:
    """The frame in the engine of `host`. One from another engine passes through memory."""
    engine = host.implementation
    if frame.implementation is engine and (not engine.is_duckdb() or _share_database(frame, host)):
        return frame
    table = _in_pandas(frame)
    if engine.is_pandas():
        return nw.from_native(table)
    table = _without_categories(table)
    if engine.is_dask():
        partitions = len(table) // PART_ROWS + 1
        dask = engine.to_native_namespace()
        return InDask(dask.from_pandas(table.reset_index(drop=True), partitions))
    if engine.is_polars():
        return _in_polars(table, nw.get_native_namespace(host))
    if engine.is_duckdb():
        # Only a query of the host's own runs on its connection. It finds `table` by that name.
        return nw.from_native(host.to_native().query("epimagic_host", 'SELECT * FROM "table"'))
    arrow = nw.from_native(table).to_arrow().select(list(table.columns))
    return nw.from_native(host.to_native().sparkSession.createDataFrame(arrow))


def _in_polars(table: pd.DataFrame, polars: Any) -> Any:
    try:
        return nw.from_native(polars.from_pandas(table).lazy())
    except ImportError:  # Polars needs pyarrow for nullable columns, and a user may lack it.
        plain = nw.from_native(table)
        columns = {name: engines.as_list(plain[name]) for name in plain.columns}
        return nw.from_dict(columns, plain.schema, backend="polars").lazy()


def _share_database(frame: Any, host: Any) -> bool:
    """Whether two relations of DuckDB have one connection, which only an attempt can show."""
    try:
        frame.to_native().set_alias("one").cross(host.to_native().set_alias("other"))
    except nw.get_native_namespace(host).Error:
        return False
    return True


def left_join(left: Any, right: Any, keys: Sequence[str]) -> Any:
    """Each row of `left`, with the columns of the row of `right` that has its keys."""
    if left.implementation.is_polars():
        native = left.to_native().join(right.to_native(), keys, "left", maintain_order="left")
        return nw.from_native(native)
    return left.join(right, on=list(keys), how="left")


def as_frame(joined: Any) -> Frame:
    native = joined.to_native()
    if joined.implementation.is_dask():
        return Partitions(native, normalised)
    if joined.implementation.is_pandas():
        starts = range(0, max(1, len(native)), PART_ROWS)
        return Parts([_as_part(native[n : n + PART_ROWS]) for n in starts])
    # Rows that were moved from a file to an engine keep the order of its lines.
    return Whole(joined.sort(PLACE) if has_places(joined) else joined)


def _as_part(frame: pd.DataFrame) -> pd.DataFrame:
    """As `normalised`, but a categorical that needs no change is not read level by level again."""
    ready = {name: frame[name].array for name in frame if _is_as_loaded(frame[name])}
    columns = {name: x.array for name, x in normalised(frame.drop(columns=list(ready))).items()}
    return pd.DataFrame(columns | ready, columns=frame.columns, copy=False)


def _is_as_loaded(values: pd.Series) -> bool:
    """Whether it is a categorical of plain texts, each of which some row has."""
    if not isinstance(values.dtype, pd.CategoricalDtype) or values.cat.categories.dtype != object:
        return False
    codes = values.cat.codes.to_numpy()
    return bool(np.bincount(codes[codes >= 0], minlength=len(values.cat.categories)).all())
