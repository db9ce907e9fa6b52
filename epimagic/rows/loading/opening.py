"""Which source reads a given input."""

import re
from collections.abc import Iterable
from pathlib import Path

from ..._errors import TableError, quoted
from ...data import vocabulary as words
from ...reading import listed
from ...reading.cells import engines
from ...reading.request import Request
from . import frames, r_files, records, statistical
from .parquet import ParquetFile
from .source import Source
from .text import Text


def open_data_file(path: Path, request: Request) -> Source:
    """A file of Stata, SPSS, SAS, R or Parquet."""
    suffix = path.suffix.lower()
    if suffix in statistical.READERS:
        return statistical.StatisticalFile(path, request.rows.encoding)
    if suffix in r_files.SUFFIXES:
        return r_files.RFile(path, request.rows.sheet, request.rows.encoding)
    return ParquetFile(path)


def open_source(data: object, request: Request, expressions: Iterable[str] = ()) -> Source:
    """Text, the rows of a worksheet or of lists, or a frame. Names in use help to find a header."""
    if isinstance(data, Source):
        return data
    wanted = _names_in([*request.columns.values(), *expressions])
    if isinstance(data, str):
        return Text(data, wanted)
    if isinstance(data, list):
        return records.open_rows(data, wanted)
    with engines.without_tracebacks():
        is_frame = engines.is_frame(data)
    if not is_frame:
        raise TableError(
            f"Rows cannot be read from a value of type {quoted(type(data).__name__)}. Give text, "
            "a Path or a data frame."
        )
    return frames.open_frame(data)


def _names_in(texts: Iterable[str]) -> set[str]:
    parts = [part for text in texts if text for part in (text, *listed.items(text))]
    unquoted = (
        re.sub(r"'[^']*'|\"[^\"]*\"", "", part)
        for part in parts
        if re.search("[-+*/<>=(]| i[ns] ", part)
    )
    inside = [name for part in unquoted for name in re.findall(r"[^\W\d][\w.]*", part)]
    return set(map(words.plain, parts + inside))
