"""From two sets of rows and their keys to one set of rows, with the columns of both."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import UTC
from functools import partial

import narwhals as nw

from ..._errors import TableError, every, in_parts, listed, parts_of, quoted
from ...data import vocabulary as words
from ...data.notes import Note
from ...reading.cells.engines import without_tracebacks
from ...reading.cells.names import column_named
from ...reading.request import RowOptions
from ..counting import load
from ..engines import PLACE
from ..expressions.values import Value
from ..loading.joined import Added, Joined
from ..loading.source import Loaded, held_as, instant_of
from ..steps import Rows, Steps, read_steps
from . import keys, moving
from .matching import Match
from .sides import Side, plain_names


def join_rows(
    left: Rows, right: Rows, on: Sequence[tuple[str, str]], options: RowOptions, id: str | None
) -> Rows:
    """Every row of `left`, with the other columns of the row of `right` that has its key.

    `options` and `id` are those of the steps to come. They say which keys are missing, and how
    dates are written.
    """
    on = every(partial(_key_names, left, right, *names) for names in on)
    new_names = _new_names(left.names, right, [name for _, name in on])
    coming = _coming_steps([*left.names, *new_names.values()], options, id or left.id)
    # The order of day and month that an earlier dataset declared is not for these columns.
    is_settled = bool(right.stages) or any(x.date_order for x in left.stages)

    left_keys = {name: name for name, _ in on}
    right_keys = {theirs: ours for ours, theirs in on}
    own_names = [name for name in plain_names(left) if name in left.source.names]
    with without_tracebacks():
        one = Side(_then(left, coming, left_keys), left.source.load(own_names), list(left_keys))
        wanted = [*right_keys, *new_names]
        loaded, skipped = load(right, wanted, [])
        other = Side(_then(right, coming, new_names | right_keys), loaded, wanted)
        pairs = [keys.paired(one, ours, other, theirs) for ours, theirs in on]

        own = _held_columns(one.loaded)
        added, columns = {}, dict[str, nw.Expr]()
        for position, (name, new_name) in enumerate(new_names.items(), len(left.source.names)):
            held = held_as(position)
            if is_settled:
                added[new_name], made = _as_settled(other.scope.column(name), new_name, held)
            else:
                added[new_name], made = _as_stored(other, name, held)
            columns |= made
        both, account = Match(on, pairs).joined(one, own, other, columns)
        frame = moving.as_frame(both)

    notes = [*account, *(note for pair in pairs for note in pair.notes)]
    notes += _on_names(right, new_names, list(right_keys))
    for note in dict.fromkeys([*right.source.notes, *skipped, *other.scope.notes]):
        notes.append(replace(note, text=f"In the joined rows: {note.text}"))
    is_in_memory = left.source.is_in_memory and right.source.is_in_memory
    source = Joined(left.source, one.loaded, added, frame, notes, is_in_memory)
    stages = tuple(_for_these_only(steps, left.names) for steps in left.stages)
    return Rows(source, stages, left.id, left.design or right.design)


def _key_names(left: Rows, right: Rows, ours: str, theirs: str) -> tuple[str, str]:
    names = []
    for rows, name, side in ((left, ours, "the data"), (right, theirs, "the rows to join")):
        try:
            names.append(column_named(name, "on", rows.names))
        except TableError as error:
            opening = (
                f"The key must be a column of {side}. If its names differ, give both, as in "
                "--on site=code. "
            )
            raise in_parts(opening, *parts_of(error)) from None
        if names[-1] not in plain_names(rows):
            raise TableError(f"The key {quoted(name)} holds lists. Name one of plain values.")
    return names[0], names[1]


def _new_names(taken: Sequence[str], right: Rows, key_names: Sequence[str]) -> dict[str, str]:
    """The name that each added column will have. One that is taken gets a number."""
    ours = set(map(words.plain, taken))
    in_use = ours | set(map(words.plain, right.names))
    new_names = {}
    for name in plain_names(right):
        if name in key_names:
            continue
        new_name, number = name, 1
        if words.plain(name) in ours:
            while words.plain(new_name) in in_use:
                number += 1
                new_name = f"{name}_{number}"
            in_use.add(words.plain(new_name))
        new_names[name] = new_name
    return new_names


def _on_names(right: Rows, new_names: Mapping[str, str], key_names: Sequence[str]) -> list[Note]:
    notes = []
    if renamed := {name: new for name, new in new_names.items() if new != name}:
        notes.append(
            Note(
                f"Both sides have {listed(renamed, 30)}. The joined rows gave "
                f"{listed(renamed.values(), 30)}."
            )
        )
    if lost := [x for x in dict.fromkeys(right.names) if x not in (*new_names, *key_names)]:
        notes.append(
            Note(
                "Not joined, since the name stands twice or the values are not plain: "
                f"{listed(lost)}."
            )
        )
    if places := right.source.unnamed:
        columns = ", ".join(map(str, places))
        notes.append(Note(f"Not joined, for want of a heading: column {columns}."))
    return notes


def _coming_steps(names: Sequence[str], options: RowOptions, id: str | None) -> Steps:
    steps = read_steps(RowOptions(dates=options.dates, missing=options.missing), names)
    spared = (name for name in names if id and words.plain(name) == words.plain(id))
    return replace(steps, spared=frozenset(spared))


def _then(rows: Rows, coming: Steps, joined_names: Mapping[str, str]) -> Rows:
    """The rows with the missing codes that these columns will have under their joined names."""
    missing = {name: coming.codes(joined) for name, joined in joined_names.items()}
    return rows.then(replace(coming, missing=missing))


def _for_these_only(steps: Steps, names: Sequence[str]) -> Steps:
    """The steps of an earlier dataset, whose code for every column is none for those added."""
    if "" not in steps.missing:
        return steps
    return replace(steps, missing={name: steps.codes(name) for name in names})


def _held_columns(loaded: Loaded) -> dict[str, nw.Expr]:
    names = [held for held in loaded.storage if held != PLACE]
    zoned = [held for held in names if loaded.declared[held].zone is not None]
    return {held: nw.col(held) for held in (*names, *map(instant_of, zoned))}


def _as_stored(side: Side, name: str, held: str) -> tuple[Added, dict[str, nw.Expr]]:
    """A column as its source holds it, to be typed like any other."""
    source = side.rows.source
    old = source.held_as(name)
    declared, columns = side.loaded.declared[old], {held: nw.col(old)}
    if declared.zone is not None:
        columns[instant_of(held)] = nw.col(instant_of(old))
    return Added(side.loaded.storage[old], declared, source.separator_of(name)), columns


def _as_settled(value: Value, name: str, held: str) -> tuple[Added, dict[str, nw.Expr]]:
    """A column as a dataset leaves it: its codes, and the type that says what they mean."""
    declared, columns = value.column.declared._replace(zone=None), {held: value.codes}
    if value.instants is not None:
        declared = declared._replace(zone=value.column.declared.zone or UTC)
        columns[instant_of(held)] = value.instants
    return Added("number", declared, settled=replace(value.column, name=name, notes=())), columns
