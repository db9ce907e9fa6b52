"""A sheet of bare counts becomes a table of the layout asked for."""

import re

from ..._errors import MayBeRowsError, TableError, counted, quoted
from ...data import vocabulary as words
from ...data.counts import Axis, Counts
from .. import limits
from ..request import Layout, Request
from ..sheet import Key, Sheet, label
from . import suitability
from .counts import count, events_and_time
from .timed import time_columns


def build_table(sheet: Sheet, request: Request) -> Counts:
    layout = request.layout
    if layout is Layout.LIST and len(sheet.rows) == 1:
        sheet = sheet.transposed()
    elif layout is not Layout.GRID and _is_four_in_a_line(sheet):
        a, b, c, d = sheet.cells[0]
        sheet = Sheet([[a, b], [c, d]], [(), ()], [(), ()], title=sheet.title)
    limits.check_levels(max(len(sheet.rows), len(sheet.columns)), "rows or columns")
    if layout is Layout.RATES:
        return _rates(sheet, request)
    counts = tuple(tuple(map(count, row)) for row in sheet.cells)
    _check_shape(sheet, request)
    axes = (_axis(sheet.rows, sheet.row_names), _axis(sheet.columns, sheet.column_names))
    if layout is Layout.LIST:
        return Counts(tuple(row[0] for row in counts), axes[:1], title=sheet.title)
    return Counts(counts, axes, title=sheet.title)


def _is_four_in_a_line(sheet: Sheet) -> bool:
    unlabelled = not any(map(any, sheet.rows + sheet.columns))
    return unlabelled and (len(sheet.rows), len(sheet.columns)) == (1, 4)


def _check_shape(sheet: Sheet, request: Request) -> None:
    shape = rows, columns = len(sheet.rows), len(sheet.columns)
    fits = {
        Layout.GRID: min(shape) >= 2,
        Layout.LIST: rows >= 2 and columns == 1,
        Layout.RATES: columns == 2,
    }
    if not fits.get(request.layout, shape == (2, 2)):
        first, hint = sheet.cells[0], request.call.shape_hint
        is_stratum = request.layout is Layout.STRATA and sheet.title
        what = f"the stratum {quoted(sheet.title)}" if is_stratum else "this"
        if sorted(shape) == [1, 2] and request.layout is Layout.GROUPS:
            hint = "If these are the events, add the size of each group, as in 11/20."
        if columns == 1 and rows > 3:
            hint = "If each row is one cell, name the columns with exposure, outcome and count."
        raise TableError(
            f"From {first[0].place} on, {what} reads as {counted(rows, 'row')} and "
            f"{counted(columns, 'column')} of counts, starting "
            f"{quoted(' | '.join(entry.text for entry in first[:8]))}. It must be "
            f"{request.layout.value}; label any totals Total. {hint}"
        )
    zero_one = all(entry.text in ("0", "1") for row in sheet.cells for entry in row)
    has_answers = rows >= 20 and any(
        any(key) and {entry.text for entry in column} == {"0", "1"}
        for key, column in zip(sheet.columns, sheet.transposed().cells, strict=True)
    )
    if (zero_one or has_answers) and rows > 4 and columns > 1 and not any(map(any, sheet.rows)):
        raise MayBeRowsError(
            f"{'Every cell' if zero_one else 'A whole column'} is 0 or 1, so this looks like one "
            "row per person. Name the columns with exposure and outcome; or label the rows if "
            "they are counts."
        )


def _axis(keys: list[Key], names: Key) -> Axis:
    levels = tuple(map(label, keys))
    seen = set()
    for level in filter(None, levels):
        if level in seen:
            raise TableError(
                f"The label {quoted(level)} is used twice. Give each row and each column a label "
                "of its own; for several tables, use stratified."
            )
        seen.add(level)
    return Axis(levels, label(names))


def _rates(sheet: Sheet, request: Request) -> Counts:
    """Person-time is the one column that may be fractional, so it is found before counting."""

    in_rows = [i for i in time_columns(sheet.rows) if not re.search(r"\d", label(sheet.rows[i]))]
    if request.as_typed or len(time_columns(sheet.columns)) != 1:
        is_turned = request.transpose or (len(in_rows) == 1 and not request.as_typed)
        sheet = sheet.transposed() if is_turned else sheet
    _check_shape(sheet, request)
    values = [[entry.value for entry in row] for row in sheet.cells]
    if values[1:] == values[:1] and words.means(words.TOTAL, label(sheet.rows[1])):
        sheet = sheet.with_rows([0])
    names = [words.plain(label(key)) for key in sheet.columns]
    time_first = time_columns(sheet.columns) == [0] and not request.as_typed
    if request.event is not None:
        if words.plain(request.event) not in names:
            raise TableError(
                f"No column is labelled {quoted(request.event)}. Give the label of the events."
            )
        time_first = words.plain(request.event) == names[1]
    if time_first:
        sheet = sheet.with_columns([1, 0])
    suitability.check_events(sheet)
    counts = tuple(events_and_time(events, time) for events, time in sheet.cells)
    axes = (_axis(sheet.rows, sheet.row_names), _axis(sheet.columns, ()))
    return Counts(counts, axes, title=sheet.title)
