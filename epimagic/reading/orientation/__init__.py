"""Stage four: put groups in rows and outcomes in columns, exposed and event first."""

from dataclasses import replace

from ..._errors import TableError, listed, quoted, suggestion
from ...data import vocabulary as words
from ...data.counts import Axis, Counts
from ...data.notes import Note
from ..moved_cells import on_moved_cells
from ..request import Evidence, Layout, Request
from . import doubts, lines, roles

ROWS, COLUMNS = -2, -1


def oriented(table: Counts, request: Request, evidence: Evidence) -> Counts:
    """The table with its groups in rows, and with the exposed group and the event first."""
    if request.layout is Layout.RATES and (
        request.keeps_order or len(table.axes[ROWS].levels) != 2
    ):
        if {request.exposed, request.unexposed} != {None}:
            raise TableError(
                "The exposed and unexposed options are for two groups. Among more, name one with "
                "the reference option."
            )
        return table
    request = _with_exposed_from_reference(table, request)
    layout, groups_in_columns = request.layout, evidence.groups_in_columns
    if layout is Layout.LINES:
        return _lines(table, request)
    is_unlabelled = not any(axis.name or any(axis.levels) for axis in table.axes)
    is_steered = request.transpose or {request.exposed, request.event} != {None}
    if layout is Layout.LIST or (is_unlabelled and not (is_steered or groups_in_columns)):
        return table
    if layout is Layout.GRID:
        return roles.with_design_implied(table.transposed() if request.transpose else table, layout)
    if layout is Layout.RATES:
        return _with_first(table, ROWS, request.exposed, request)
    if layout is Layout.PAIRS:
        return _pairs(table.transposed() if request.transpose else table, request, evidence)
    typed_axes, guessed = table.axes, evidence.guessed_labels
    if is_transposed := _needs_transposing(table, request, groups_in_columns, guessed):
        table = table.transposed()
        if not request.transpose:
            what = "test results" if layout is Layout.TEST else "groups"
            table = table.noted(Note(f"The {what} were given in columns; they are shown in rows."))
    table = _with_first(table, ROWS, request.exposed, request, guessed)
    table = _with_first(table, COLUMNS, request.event, request, guessed)
    if is_transposed or table.axes != typed_axes:
        table = table.noted(*on_moved_cells(request))
    table = roles.with_design_implied(table, layout)
    return table.noted(*doubts.list_doubts(table, request, evidence))


def _with_exposed_from_reference(table: Counts, request: Request) -> Request:
    if (wanted := request.unexposed) is None:
        return request
    for axis in table.axes[ROWS:]:
        if (at := position(axis, wanted)) is not None:
            if request.exposed is not None and position(axis, request.exposed) == at:
                raise TableError(f"{quoted(wanted)} is both exposed and unexposed. Keep it in one.")
            return replace(request, exposed=request.exposed or axis.levels[1 - at])
    raise no_such_level(wanted, *table.axes[ROWS:])


def as_settled(table: Counts, request: Request) -> Counts:
    """A table from named columns is in order already. Its labels may still show a design."""
    table = roles.with_design_implied(table, request.layout)
    if request.layout not in (Layout.GROUPS, Layout.TEST, Layout.STRATA):
        return table
    return table.noted(*doubts.list_doubts(table, request, Evidence(False, has_codes=True)))


def position(axis: Axis, wanted: str) -> int | None:
    """Where a label stands: as typed, or else in any letter case."""
    if wanted in axis.levels:
        return axis.levels.index(wanted)
    same = {"true": "1", "false": "0"}
    plain = [same.get(words.plain(level), words.plain(level)) for level in axis.levels]
    key = same.get(words.plain(wanted), words.plain(wanted))
    return plain.index(key) if plain.count(key) == 1 else None


def no_such_level(wanted: str, *axes: Axis) -> TableError:
    levels = [level for axis in axes for level in axis.levels if level]
    known = f"The labels are {listed(levels)}." if levels else "Add labels to the table."
    return TableError(f"No level is labelled {quoted(wanted)}.{suggestion(wanted, levels)} {known}")


def _without_guesses(axis: Axis, guessed: frozenset[str]) -> Axis:
    """The axis with blanks for a name and for labels that are only guessed."""
    levels = ("",) * len(axis.levels) if guessed.intersection(axis.levels) else axis.levels
    return replace(axis, levels=levels, name="" if axis.name in guessed else axis.name)


def _needs_transposing(
    table: Counts,
    request: Request,
    groups_in_columns: bool | None,
    guessed: frozenset[str] = frozenset(),
) -> bool:
    rows, columns = table.axes[ROWS:]
    told = set()
    for wanted, home, away in ((request.exposed, rows, columns), (request.event, columns, rows)):
        if wanted is not None:
            found = [position(axis, wanted) is not None for axis in (home, away)]
            if not any(found):
                raise no_such_level(wanted, rows, columns)
            if not all(found):
                told.add(found[1])
    if len(told) > 1:
        raise TableError(
            f"{quoted(request.exposed)} and {quoted(request.event)} are levels of the same "
            "variable. Give a group as exposed and an outcome as event."
        )
    if told:
        return told.pop()
    if request.transpose or request.as_typed:
        return request.transpose
    if groups_in_columns is not None:
        return groups_in_columns
    # The labels that are sure must call for the turn, and those that are guessed not forbid it.
    sure = _without_guesses(rows, guessed), _without_guesses(columns, guessed)
    return roles.are_transposed(*sure, request) and roles.are_transposed(rows, columns, request)


def _with_first(
    table: Counts,
    index: int,
    wanted: str | None,
    request: Request,
    guessed: frozenset[str] = frozenset(),
) -> Counts:
    axis = table.axes[index]
    if wanted is not None:
        first = position(axis, wanted)
        if first is None:
            raise no_such_level(wanted, axis)
        return table.reversed(index) if first else table
    if request.as_typed or not words.first_level(axis.levels):
        return table
    if guessed.intersection(axis.levels):
        return table.noted(doubts.on_guessed_order(axis))
    return table.reversed(index)


def _lines(table: Counts, request: Request) -> Counts:
    is_turned = _needs_transposing(table, request, None)
    table = table.transposed() if is_turned else table
    table = _with_first(table, ROWS, request.exposed, request)
    table = _with_first(table, COLUMNS, request.event, request)
    return lines.with_kind(roles.with_design_implied(table, request.layout), is_turned, request)


def _pairs(table: Counts, request: Request, evidence: Evidence) -> Counts:
    """Both axes hold the same two results, so they must end in the same order."""
    wanted = request.event if request.event is not None else request.exposed
    rows, columns = table.axes
    if wanted is not None and position(rows, wanted) is None and position(columns, wanted) is None:
        raise no_such_level(wanted, rows, columns)
    is_ordered = []
    for index in (ROWS, COLUMNS):
        has_it = wanted is not None and position(table.axes[index], wanted) is not None
        sure = _without_guesses(table.axes[index], evidence.guessed_labels)
        is_ordered.append(has_it or words.first_level(sure.levels) is not None)
        table = _with_first(
            table, index, wanted if has_it else None, request, evidence.guessed_labels
        )
    if (
        table.axes != (rows, columns)
        and not all(is_ordered)
        and set(rows.levels) != set(columns.levels)
    ):
        # Labels turned one axis, and the other was most likely typed in the same order.
        table = table.reversed(other := is_ordered.index(False))
        if any(levels := table.axes[other].levels):
            said = (
                f"{quoted(levels[0])} was taken to match {quoted(table.axes[1 - other].levels[0])}."
            )
            table = table.noted(Note(f"{said} If not, label both sides alike.", alert=True))
    down, across = ([words.plain(level) for level in axis.levels] for axis in table.axes)
    if down != across and down[::-1] == across and not request.as_typed:
        return table.reversed(COLUMNS)
    return table
