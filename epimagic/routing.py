"""Sends each input to the reader of tables, of typed times or of rows."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from . import _progress as progress
from . import reading
from ._errors import (
    ColumnsWantedError,
    MayBeRowsError,
    TableError,
    TooLargeError,
    UnreadTextError,
    quoted,
)
from .data.base import Data
from .data.counts import Counts
from .data.diagrams import Diagram
from .data.frames import FollowUp, ModelFrame
from .data.notes import Note
from .data.summaries import Onsets, Profile
from .pasting.clean_table import suggest_table
from .pasting.tokens import split_text
from .reading import limits
from .reading.audit import strata
from .reading.audit.ledger import Ledger
from .reading.cells import arrays, files, markup
from .reading.diagrams import read_diagram
from .reading.listed import Listed
from .reading.orientation import bands, one_group, squares
from .reading.orientation.lines import with_kind
from .reading.request import Layout, Request, Role
from .times import read_times

# The package of rows imports pandas, which a pasted table does not need.
lazy from .rows.checks.slips import with_slips_noted
lazy from .rows.counting import gather
lazy from .rows.expressions.parser import parse_term
lazy from .rows.loading.opening import open_data_file, open_source
lazy from .rows.loading.parquet import ParquetFile
lazy from .rows.overview import Choices, ask_for_columns, explain_refusal, list_choices
lazy from .rows.steps import Rows
lazy from .rows.summaries.dated_counts import as_rows
lazy from .rows.summaries.likely_columns import with_likely_columns

_MOST_NOTES, _LONGEST_DIAGRAM = 12, 200_000


class HoldsRows:
    """The base of Dataset: something whose rows are open already."""

    _rows: Rows


def read(data: object, request: Request) -> Data:
    """The type of data that the request takes, with its alerts first among its notes."""
    if isinstance(data, PathLike):
        request = replace(request, file=str(Path(data)))
    notes: list[Note] = []
    with progress.one_wait():
        found = _READERS[request.takes](data, request, notes)
    remarks = sorted(dict.fromkeys((*notes, *found.notes)), key=lambda note: not note.alert)
    if len(remarks) > _MOST_NOTES:
        rest = remarks[_MOST_NOTES:]
        remarks[_MOST_NOTES:] = [
            Note(f"{len(rest):,} more remarks like these are not shown.", rest[0].alert)
        ]
    return replace(found, notes=tuple(remarks))


def with_clean_table(
    error: TableError, data: object, request: Request, try_plainly: Callable[[], object]
) -> TableError:
    """The refusal, ending with a table to edit if the fault lies in pasted text.

    `try_plainly` runs the analysis without the user's options.
    """
    has_other_mend = isinstance(error, TooLargeError | ColumnsWantedError) or request.names_columns
    if has_other_mend or not isinstance(data, str):
        return error
    lines = split_text(data)
    if not lines or sum(len(line.numbers) for line in lines) < 2:
        return error
    with suppress(TableError):
        try_plainly()
        return error  # The text can be used, so an option is at fault.
    refusal = UnreadTextError(f"{error}\n{suggest_table(lines, request.layout)}".rstrip())
    refusal.text = data
    return refusal


def open_rows(data: object, request: Request, expressions: Iterable[str] = ()) -> Rows:
    """Any input as rows of data. The names in these expressions help to find its header."""
    if isinstance(data, HoldsRows):
        return data._rows
    notes: list[Note] = []
    if isinstance(data, PathLike):
        data = _contents(files.checked(Path(data)), request, notes)
    elif isinstance(data, str):
        data = _checked_text(data)
    elif isinstance(data, Mapping) and _are_columns(data):
        data = reading.rows_of_values([list(data), *map(list, zip(*data.values(), strict=True))])
    elif isinstance(data, Mapping | list | tuple | np.ndarray):
        data = reading.rows_of_values(data)
    source = open_source(data, request, expressions)
    source.notes[:0] = notes
    return Rows(source)


def as_checked(stored: Data) -> Data:
    """Stored data, with any doubts that their release left to its reports."""
    if isinstance(stored, Profile) and not stored.is_checked:
        return with_slips_noted(stored)
    return stored


def declared_design(data: object) -> str | None:
    return data._rows.design if isinstance(data, HoldsRows) else None


def describe_columns(data: object, request: Request) -> Choices:
    """The columns of rows of people, for a user to choose from."""
    if request.layout is Layout.BANDS:
        request = replace(request, layout=Layout.RATES, keeps_order=True)
    return list_choices(open_rows(data, request), request)


def columns_used(expression: str, names: Sequence[str]) -> tuple[str, ...]:
    """The columns that a term or a condition rests on; none if it cannot be read."""
    with suppress(TableError):
        return tuple(parse_term(expression, names).columns)
    return ()


def _are_columns(data: Mapping[object, Any]) -> bool:
    """Whether a dict holds lists of one length, as pandas takes them."""
    are_lists = all(isinstance(x, list | tuple | range | np.ndarray) for x in data.values())
    return are_lists and len(set(map(len, data.values()))) == 1


def column_names(data: object) -> list[str]:
    """Of a frame or a dataset; anything else has none."""
    if isinstance(data, HoldsRows) or hasattr(type(data), "columns"):
        with suppress(TableError):
            return open_rows(data, Request()).names
    return []


def _read_counts(data: object, request: Request, notes: list[Note]) -> Counts:
    """Some layouts are read as a plainer one, and then finished."""
    if request.layout is Layout.SHARE and not request.names_columns:
        if isinstance(data, str) and (table := one_group.of_fraction(data)):
            return table
        plainer = replace(request, layout=Layout.LIST, event=None)
        return one_group.of_list(_from_any(data, plainer, notes), request, isinstance(data, str))
    if request.layout is Layout.BANDS:
        plainer = replace(request, layout=Layout.RATES, keeps_order=True)
        return bands.of_totals(data, request) or bands.with_bands_first(
            _from_any(data, plainer, notes), request
        )
    if request.layout is Layout.SQUARE:
        table = _from_any(data, replace(request, layout=Layout.GRID, is_square=True), notes)
        return squares.matched(table, request)
    if request.layout is Layout.RATES:
        return bands.without_empty(_from_any(data, request, notes))
    return _from_any(data, request, notes)


def _read_model(data: object, request: Request, notes: list[Note]) -> Data:
    """A typed table stays one, so that its counts can be edited."""
    if _are_rows(data, request):
        return _from_rows(data, request)
    if Role.TIME in request.columns:
        raise TableError("The time option is for rows of data. For a typed table, use rates.")
    if request.model not in (None, "logistic"):
        raise TableError(
            f"A {request.model} model is for rows of data. Name their columns with exposure and "
            "outcome, or leave out the model option."
        )
    unexposed = request.reference or request.unexposed
    return _from_any(data, replace(request, unexposed=unexposed), notes)


def _read_onsets(data: object, request: Request, notes: list[Note]) -> Data:
    """Pasted dates become rows. The onset need not be named, if only one column can be it."""
    text = data if isinstance(data, str) else ""
    if not request.columns:
        text = _checked_text(text)
    elif set(request.columns) != {Role.COUNT} or len(text) > limits.MOST_CHARACTERS:
        text = ""
    if text and (pasted := as_rows(text, request)):
        data, request, said = pasted
        notes += said
    rows = open_rows(data, request)
    request, said = with_likely_columns(rows, request)
    notes += said
    return gather(rows, request)


def _read_profile(data: object, request: Request, notes: list[Note]) -> Data:
    return gather(open_rows(data, request), request)


def _read_diagram(data: object, request: Request, notes: list[Note]) -> Data:
    if isinstance(data, PathLike):
        data = files.contents(files.checked(Path(data)), request, notes)
    if not isinstance(data, str):
        raise TableError("A diagram is text. Write each arrow on a line, as in smoking -> cancer.")
    limits.check(len(data), _LONGEST_DIAGRAM, "characters in the diagram", "Leave some of it out.")
    return read_diagram(data)


def _read_follow_up(data: object, request: Request, notes: list[Note]) -> Data:
    """From rows if their columns are named, and otherwise from typed times."""
    if request.names_columns or Role.TIME in request.columns:
        return gather(open_rows(data, request), request)
    text = (
        _contents(files.checked(Path(data)), request, notes) if isinstance(data, PathLike) else data
    )
    if not isinstance(text, str):
        raise _ask_for_columns(data, request)
    try:
        follow_up = read_times(_checked_text(text), request)
    except TableError as error:
        if not (isinstance(error, MayBeRowsError) or request.file):
            raise
        with suppress(TableError):
            listing = _ask_for_columns(data, request)
            why = "" if request.file else f"\nAs typed times, it was refused: {error}"
            error = ColumnsWantedError(f"{listing}{why}")
        raise error from None
    _check_no_options_for_rows(request, "by", "event")
    return follow_up


_READERS: dict[type, Callable[[object, Request, list[Note]], Data]] = {
    Counts: _read_counts,
    ModelFrame: _read_model,
    FollowUp: _read_follow_up,
    Onsets: _read_onsets,
    Profile: _read_profile,
    Diagram: _read_diagram,
}


def _are_rows(data: object, request: Request) -> bool:
    return request.names_columns and arrays.strata(_as_value(data)) is None


def _from_rows(data: object, request: Request) -> Data:
    return gather(open_rows(_as_value(data), request), request)


def _as_value(data: object) -> object:
    """The lists or the dict that a text spells out, if it does; else the data as they are."""
    value = markup.literal(data) if isinstance(data, str) else None
    return data if value is None else value


def _from_any(data: object, request: Request, notes: list[Note]) -> Counts:
    if isinstance(data, PathLike):  # Each stratum may be a file of its own.
        request = replace(request, file=str(Path(data)))
    if _are_rows(data, request):
        return _from_rows(data, request).as_counts()
    if isinstance(data, PathLike):
        data = _contents(files.checked(Path(data)), request, notes)
        data = _as_table(data, request)
    if isinstance(data, HoldsRows):
        raise _ask_for_columns(data, request)
    try:
        if isinstance(data, str):
            data = markup.literal(_checked_text(data)) or data
        if not (isinstance(data, list) and request.file) and (parts := arrays.strata(data)):
            return _from_strata(parts, request, notes)
        table = reading.read_table(data, request)
    except TableError as error:
        raise _explained(error, data, request) from None
    _check_no_options_for_rows(request)
    return table


def _contents(path: Path, request: Request, notes: list[Note]) -> object:
    """Text, the rows of a worksheet, or a source of typed columns."""
    if path.suffix.lower() not in files.DATA_SUFFIXES:
        return files.contents(path, request, notes)
    return open_data_file(path, request)


def _as_table(contents: object, request: Request) -> object:
    """What the reader of tables can take of a file's contents. Most typed files hold only rows."""
    if isinstance(contents, str | list):
        return contents
    if isinstance(contents, ParquetFile) and contents.size <= limits.most_rows(request.layout):
        return contents.as_table()
    raise _ask_for_columns(contents, request)


def _ask_for_columns(data: object, request: Request) -> TableError:
    return ask_for_columns(open_rows(data, request), request)


def _explained(error: TableError, data: object, request: Request) -> TableError:
    """The refusal of a table, with a way forward if it may be rows of people."""
    is_sheet = isinstance(data, list) and bool(request.file)
    is_text = isinstance(data, str) and (bool(request.file) or data.count("\n") >= 20)
    if request.names_columns or not (is_sheet or is_text or hasattr(type(data), "columns")):
        return error
    try:
        return explain_refusal(error, Rows(open_source(data, request)), request)
    except TableError:
        return error


def _checked_text(data: str) -> str:
    mend = "Load the data as a data frame and pass that."
    limits.check(len(data), limits.MOST_CHARACTERS, "characters", mend)
    if files.looks_like_file_name(data.strip()):
        raise TableError(
            f"No counts or rows were found in {quoted(data.strip())}, since a string is read as "
            f"the table "
            "itself. For a file, pass pathlib.Path(name), or use --file in a magic."
        )
    return data


def _from_strata(parts: list[tuple[str, object]], request: Request, notes: list[Note]) -> Counts:
    """Each stratum is read as a table of its own, and then they are lined up by their labels."""
    if request.layout not in (Layout.STRATA, Layout.LINES, Layout.RATES):
        raise TableError(f"There are {len(parts)} tables here. Give one, or use stratified.")
    limits.check_levels(len(parts), "strata", strata=True)
    inner = Layout.RATES if request.layout is Layout.RATES else Layout.GROUPS
    call = request.call._replace(shape_hint="")
    single, tables = replace(request.by_column(None), layout=inner, call=call), []
    for n, (name, data) in enumerate(progress.tracked(parts, "Reading"), 1):
        try:
            tables.append(replace(_from_any(data, single, notes), title=name))
        except TableError as error:
            raise type(error)(f"In stratum {quoted(name) if name else n}: {error}") from None
        notes += tables[-1].notes
    stack = strata.stacked(tables, request.by or "", Ledger(notes))
    stack = replace(stack, case_control=tables[0].case_control)
    if request.layout is Layout.LINES:
        limits.check_lines(len(tables))
        return with_kind(stack, False, replace(request, as_typed=True))
    return stack


def _check_no_options_for_rows(request: Request, *more: str) -> None:
    given = [x.name for x in request.call.options if x.is_for_rows or x.name in more]
    picks = {"exposed": request.exposed, "unexposed": request.unexposed, "event": request.event}
    given += [name for name, x in picks.items() if isinstance(x, Listed) and len(x.items) > 1]
    if given:
        raise TableError(
            f"The {given[0]} option, as given, is for rows of data. Name their columns with "
            "exposure and outcome or count, or leave it out."
        )
