"""Workbooks, through calamine: the one sheet that is meant, as rows."""

import io
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ... import _progress as progress
from ..._errors import TableError, listed, quoted, unknown
from ...data.notes import Note
from ..request import Request
from . import open_document
from .figures import as_text
from .grid import Row
from .open_document import Corner

_FAR = 1000  # After so many empty rows, a cell is a stray and no part of the table.


def rows(data: bytes, path: Path, request: Request, notes: list[Note]) -> list[Row]:
    try:
        from python_calamine import CalamineError, CalamineWorkbook
    except ImportError:
        raise TableError(
            "Reading a workbook needs the excel extra: pip install python-calamine. Or save the "
            "sheet as CSV."
        ) from None
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheet = _chosen(book, request.rows.sheet, notes)
        cells = _filled_rows(sheet) if sheet else {}
    except CalamineError as error:
        raise _refusal(path, error) from None
    if cells and request.names_columns:  # In a table, a merged cell is a heading over blanks.
        _fill_merged(cells, sheet, _merged_ranges(sheet, data))
    return _with_gaps(cells)


def _refusal(path: Path, error: Exception) -> TableError:
    if _is_locked(path):
        return TableError(
            f"{quoted(path)} is locked with a password. Open it, and save a copy without one."
        )
    is_vast = "limit" in str(error)
    mend = "Delete any stray cell far from the table." if is_vast else "Save it as xlsx or CSV."
    return TableError(f"{quoted(path)} cannot be read as a workbook ({error}). {mend}")


def _is_locked(path: Path) -> bool:
    """Calamine tells of a password only when it opens the file by its name."""
    from python_calamine import CalamineError, CalamineWorkbook, PasswordError

    try:
        CalamineWorkbook.from_path(path).close()
    except (CalamineError, OSError) as error:
        return isinstance(error, PasswordError)
    return False


def _chosen(book: Any, wanted: str | None, notes: list[Note]) -> Any:
    from python_calamine import SheetTypeEnum, SheetVisibleEnum

    charts = [s.name for s in book.sheets_metadata if s.typ == SheetTypeEnum.ChartSheet]
    names = [name for name in book.sheet_names if name not in charts]
    if wanted in charts or (charts and not names):
        mend = f"Choose from {listed(names)}." if names else "Give the workbook with its data."
        raise TableError(
            f"The sheet {quoted(wanted or charts[0])} is a chart, with no cells. {mend}"
        )
    if wanted is not None:
        if wanted not in names:
            raise unknown("sheet", wanted, names)
        return _load_sheet(book, wanted)
    visible = {s.name for s in book.sheets_metadata if s.visible == SheetVisibleEnum.Visible}
    hidden = [name for name in names if name not in visible]
    sheets = (_load_sheet(book, name) for name in names if name in visible)
    filled = [sheet for sheet in sheets if sheet.height]
    if len(filled) > 1 or (hidden and not filled):
        names = [sheet.name for sheet in filled] or hidden
        raise TableError(
            f"The workbook has the sheets {listed(names)}. Choose one with the sheet option."
        )
    if hidden:
        text = f"The sheet {quoted(filled[0].name)} was read, and not the hidden {listed(hidden)}."
        notes.append(Note(text))
    return filled[0] if filled else None


def _load_sheet(book: Any, name: str) -> Any:
    """The sheet, with its merged ranges if calamine reads them in this kind of workbook."""
    from python_calamine import MergedCellsNotSupported

    try:
        return book.get_sheet_by_name(name, load_merged_cells=True)
    except MergedCellsNotSupported:
        return book.get_sheet_by_name(name, load_merged_cells=False)


def _merged_ranges(sheet: Any, data: bytes) -> Iterable[tuple[Corner, Corner]]:
    from python_calamine import MergedCellsNotSupported

    try:
        return list(sheet.merged_cell_ranges)
    except MergedCellsNotSupported:
        return open_document.merged_ranges(data, sheet.name)


def _filled_rows(sheet: Any) -> dict[int, list[str]]:
    """The rows that hold anything, by their position."""
    blank = [""] * sheet.width
    if not sheet.height:
        return {}
    found = enumerate(progress.tracked(sheet.iter_rows(), "Reading", sheet.end[0]))
    return {i: list(map(as_text, row)) for i, row in found if row != blank}


def _fill_merged(
    cells: dict[int, list[str]], sheet: Any, ranges: Iterable[tuple[Corner, Corner]]
) -> None:
    """A cell that is merged downwards holds the value of each row that it covers."""
    for (top, left), (bottom, _) in ranges:
        j = left - sheet.start[1]
        if top in cells and 0 <= j < sheet.width:
            for i in filter(cells.__contains__, range(top + 1, min(bottom, sheet.end[0]) + 1)):
                cells[i][j] = cells[top][j]


def _with_gaps(cells: dict[int, list[str]]) -> list[Row]:
    """One empty row stands for each run of them."""
    found: list[Row] = []
    last = next(iter(cells), 0)
    for i, row in cells.items():
        if i > last + 1:
            found.append(Row(f"row {i}", []))
        if i > last + _FAR and sum(map(bool, row)) == 1:
            found.append(Row(f"row {i + 1}", ["".join(row)], "prose"))
        else:
            found.append(Row(f"row {i + 1}", row))
        last = i
    return found
