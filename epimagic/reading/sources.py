"""Takes each kind of source through the reader's stages."""

from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from .._errors import MayBeRowsError, TableError, TooLargeError, quoted
from ..data.counts import Counts, Trace
from . import audit, candidates, limits, sampling
from .cells import arrays, bulk, html_tables, markup, text
from .cells.grid import Row
from .orientation import named_cells, oriented
from .request import NAME_THE_COLUMNS, Evidence, Layout, Request
from .sheet import Draft

_TWO_WAY = (Layout.TEST, Layout.GROUPS, Layout.GRID)


def read_table(data: object, request: Request) -> Counts:
    """One table from text, a worksheet's rows, nested values or a frame."""
    if isinstance(data, list) and request.file:
        return _from_rows(data, request)
    if isinstance(data, str):
        data = text.cleaned(data)
        if request.layout in _TWO_WAY and (named := _from_named_cells(data)):
            return oriented(named, request, Evidence())
        return _from_text(data, request)
    if isinstance(data, Mapping):
        return _from_rows(arrays.dict_rows(data), request)
    if isinstance(data, list | tuple | np.ndarray):
        if arrays.has_text(tables := _blocks(data)):
            return _from_rows(arrays.as_rows(tables), request)
        return _oriented(audit.audit_draft(candidates.of_numbers(tables), request), request)
    return _from_frame(data, request)


def rows_of_values(data: Any) -> list[Row]:
    """A dict or nested lists as rows of cells."""
    return arrays.dict_rows(data) if isinstance(data, Mapping) else arrays.as_rows(_blocks(data))


def _blocks(data: Any) -> list[list[list[Any]]]:
    if isinstance(data, np.ndarray):
        data = np.atleast_1d(data)
    return arrays.blocks(arrays.nested(data))


def _from_frame(data: object, request: Request) -> Counts:
    from .cells import engines, frames  # narwhals is imported only when a frame arrives.

    with engines.without_tracebacks():
        if not engines.is_frame(data):
            raise TableError(
                f"A table cannot be read from a value of type {quoted(type(data).__name__)}. "
                "Give text, nested lists, an array, a Path or a data frame."
            )
        rows = frames.as_rows(engines.with_columns(data), request.layout)
    try:
        return _from_rows(rows, request)
    except MayBeRowsError, TooLargeError:
        raise
    except TableError as error:
        raise MayBeRowsError(f"{error} {NAME_THE_COLUMNS}") from None


def _from_named_cells(data: str) -> Counts | None:
    if not (readings := named_cells.find_counts(data)):
        return None
    with suppress(TableError):
        if tuple(_from_text(data, Request(Layout.TEST)).array().flat) in readings:
            return None  # The names agree with the labels, which are kept.
    return named_cells.place_counts(readings)


def _from_text(data: str, request: Request) -> Counts:
    if (rows := html_tables.parse_rows(data)) is not None:
        return _from_rows(rows, request, is_text=True)
    if len(lines := data.split("\n")) > bulk.MANY_LINES:
        bulk.check_size(lines, request.layout)
        audited = partial(_audited, request=request)
        if request.layout is Layout.STRATA and (found := sampling.regular_strata(lines, audited)):
            return _oriented(found, request)
        sampling.check(lines, request.layout, lambda at: audited("\n".join(lines[i] for i in at)))
    placed = ((f"line {n}", line) for n, line in enumerate(lines, 1))
    return _oriented(_audited(data, request), request, placed)


def _audited(data: str, request: Request) -> audit.Reading:
    lines = text.numbered(data)
    if (rows := markup.latex_rows(data)) is not None:
        return _chosen(candidates.of_rows(rows, request.layout), request)
    return _chosen(candidates.of_lines(lines, request.layout), request)


def _from_rows(rows: list[Row], request: Request, is_text: bool = False) -> Counts:
    limits.check(len(rows), limits.most_rows(request.layout), "rows", NAME_THE_COLUMNS)

    def audited(at: Iterable[int]) -> audit.Reading:
        return _chosen(candidates.of_rows([rows[i] for i in at], request.layout), request)

    sampling.check(["\t".join(row.cells) for row in rows], request.layout, audited)
    placed = ((row.place, "\t".join(row.cells)) for row in rows) if is_text else None
    return _oriented(audited(range(len(rows))), request, placed)


def _chosen(drafts: list[Draft], request: Request) -> audit.Reading:
    return audit.choose(drafts, candidates.bold_readings(drafts), request)


def _oriented(
    reading: audit.Reading, request: Request, lines: Iterable[tuple[str, str]] | None = None
) -> Counts:
    table = reading.table.noted(*reading.ledger.closed())
    table = oriented(table, request, reading.evidence)
    return table if lines is None else replace(table, trace=_trace(tuple(lines), reading))


def _trace(lines: tuple[tuple[str, str], ...], reading: audit.Reading) -> Trace | None:
    """Where the counts and totals stand among these lines; None if they are too many to show."""
    filled = [line for _, line in lines if line.strip()]
    if not limits.can_show(filled):
        return None
    ledger = reading.ledger
    totals = Counter(ledger.counts_and_totals) - Counter(ledger.counts)
    return Trace(lines, tuple(ledger.counts), tuple(totals.elements()))
