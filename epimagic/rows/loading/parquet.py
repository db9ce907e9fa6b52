"""Parquet files, through pyarrow: only the columns that are needed, a part at a time."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

import pandas as pd

from ... import _progress as progress
from ..._errors import TableError, quoted
from ...reading import limits
from ...reading.cells.files import needs_extra
from ..columns.column import Declared
from ..engines import PART_ROWS
from . import source
from .source import Loaded, Source

_PEEKED_ROWS = 500  # Few, since a column of remarks may be vast once unpacked.


class ParquetFile(Source):
    def __init__(self, path: Path) -> None:
        try:
            import pyarrow
            from pyarrow import parquet
        except ImportError:
            raise needs_extra("Parquet", "pyarrow") from None
        self._arrow, self._path, self.notes = pyarrow, path, []
        # In nanoseconds, which are the default, Spark's INT96 dates wrap round after 2262.
        self._open = partial(parquet.ParquetFile, coerce_int96_timestamp_unit="us")
        with self._guarded():
            self._file = self._open(path)
        self.size, self._schema = self._file.metadata.num_rows, self._file.schema_arrow
        self.names = list(self._schema.names)
        self._nested = {x.name for x in self._schema if pyarrow.types.is_nested(x.type)}

    def snapshot(self) -> Source:
        with self._guarded():
            self._file = self._open(self._arrow.BufferReader(self._path.read_bytes()))
        return self

    def as_table(self) -> pd.DataFrame:
        """The whole file with its index, for one that is itself a table of counts."""
        with self._guarded():
            return self._file.read().to_pandas()  # type: ignore[no-any-return]

    def load(self, names: Sequence[str]) -> Loaded:
        for name in names:
            if name in self._nested:
                raise source.not_plain(name)
        limits.check_values(self.size * len(names))
        rows = max(source.HEAD_ROWS + 1, min(PART_ROWS, 8 * PART_ROWS // len(names)))
        with self._guarded():
            batches = self._file.iter_batches(rows, columns=names, use_threads=False)
            return self._loaded(progress.tracked(batches, "Reading", self.size // rows), names)

    def peek(self) -> Loaded:
        names = [name for name in self.names if name not in self._nested]
        with self._guarded():
            batches = self._file.iter_batches(_PEEKED_ROWS, columns=names, use_threads=False)
            return self._loaded(islice(batches, 1), names)

    def _loaded(self, batches: Iterable[Any], names: Sequence[str]) -> Loaded:
        batches = batches if self.size else [self._schema.empty_table()]
        frames = (
            pd.DataFrame({self.held_as(x): self._column(b[x]) for x in names}) for b in batches
        )
        # Only pandas stores the order of a categorical's levels. Other writers list them as met.
        plain = [] if self._schema.pandas_metadata else [x for x in names if self._is_unordered(x)]
        return source.from_pandas(frames, {self.held_as(name): Declared() for name in plain})

    def _is_unordered(self, name: str) -> bool:
        return getattr(self._schema.field(name).type, "ordered", None) is False

    def _column(self, values: Any) -> Any:
        arrow = self._arrow
        if arrow.types.is_decimal(values.type):  # A direct cast can miss the nearest float to 6.1.
            values = values.cast(arrow.string()).cast(arrow.float64())
        nullable = {arrow.bool_(): pd.BooleanDtype(), arrow.int64(): pd.Int64Dtype()}
        is_plain = values.type == arrow.int64() and not values.null_count
        return values.to_pandas(
            date_as_object=False, types_mapper=None if is_plain else nullable.get
        )

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        try:
            yield
        except (self._arrow.ArrowException, OSError) as error:
            raise TableError(
                f"{quoted(self._path)} cannot be read as Parquet ({error}). Save it again."
            ) from None
