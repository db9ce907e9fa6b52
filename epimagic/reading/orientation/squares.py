"""Two ratings on one scale: the columns are put in the order of the rows, by their labels."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..._errors import TableError, listed, quoted
from ...data import vocabulary as words
from ...data.bases import Basis
from ...data.counts import Axis, Counts
from ...data.notes import Note
from ..request import Request


def matched(table: Counts, request: Request) -> Counts:
    rows, columns = table.axes
    table = replace(table, case_control=False)
    if not (all(rows.levels) and all(columns.levels)):
        return _by_position(table)
    down, across = rows.levels, columns.levels
    notes: list[Note] = []
    if not _shared(down, across):
        rows, columns = _without_rater(rows), _without_rater(columns)
        down, across = rows.levels, columns.levels
    if not _shared(down, across):
        down, across, notes = _as_answers(down, across)
    spelled = words.spellings([*down, *across])
    down, across = (tuple(spelled[x] for x in levels) for levels in (down, across))
    if len(set(down)) < len(down) or len(set(across)) < len(across):
        raise TableError(
            f"Two of the labels {listed([*down, *across])} are spelled alike. Give each its own."
        )
    levels, order = _merged(replace(rows, levels=down), replace(columns, levels=across))
    counts = np.zeros((len(levels), len(levels)), dtype=object)
    counts[np.ix_(*([levels.index(x) for x in own] for own in (down, across)))] = table.array()
    if lone := [x for x in levels if (x in down) != (x in across)]:
        text = f"Only one side uses {listed(lone)}. If that is a slip, mend the labels."
        notes.append(Note(text, not request.names_columns))
    elif down != across:
        notes.append(Note("The columns were put in the order of the rows."))
    notes += _on_gaps(levels) if request.names_columns and request.order is None else []
    axes = tuple(Axis(levels, axis.name, order, label=axis.label) for axis in (rows, columns))
    return replace(table.with_counts(counts), axes=axes).noted(*notes)


def _on_gaps(levels: Sequence[str]) -> list[Note]:
    """Weights go by position, so 2 and 4 are neighbours unless 3 is on the scale."""
    if len(levels) < 3 or not all(level.isdecimal() and len(level) < 3 for level in levels):
        return []
    scale = list(map(str, range(min(map(int, levels)), max(map(int, levels)) + 1)))
    if not len(levels) < len(scale) <= 11:
        return []
    unused = listed(point for point in scale if point not in levels)
    mend = f"If it is on the scale, weighted kappa needs --order {','.join(scale)}."
    return [Note(f"Nobody used {unused}. {mend}")]


def _shared(down: Sequence[str], across: Sequence[str]) -> bool:
    return bool(set(map(words.plain, down)) & set(map(words.plain, across)))


def _by_position(table: Counts) -> Counts:
    rows, columns = table.axes
    if len(rows.levels) != len(columns.levels):
        raise TableError(
            f"There are {len(rows.levels)} rows and {len(columns.levels)} columns. Give both the "
            "same categories, or label them all so that they can be matched."
        )
    levels = rows.levels if all(rows.levels) else columns.levels
    side = "rows" if all(rows.levels) else "columns"
    if all(levels):
        text = f"Only the {side} have labels. Check that the other side is in the same order."
        table = table.noted(Note(text, alert=True))
    return replace(table, axes=tuple(replace(axis, levels=levels) for axis in table.axes))


def _without_rater(axis: Axis) -> Axis:
    """Words that open or close every label, as in "Nurse yes" and "Nurse no", name the rater."""
    parts, name = [re.findall(r"[^\s:=_]+", level) for level in axis.levels], []
    for end in (0, -1):
        while all(len(x) > 1 for x in parts) and len({x[end] for x in parts}) == 1:
            name.append(parts[0][end])
            parts = [x[1:] if end == 0 else x[:-1] for x in parts]
    if not name:
        return axis
    return replace(axis, levels=tuple(map(" ".join, parts)), name=axis.name or " ".join(name))


def _as_answers(
    down: tuple[str, ...], across: tuple[str, ...]
) -> tuple[tuple[str, ...], tuple[str, ...], list[Note]]:
    """Positive and Negative go with Yes and No."""
    firsts = [words.first_level(x) if len(x) == 2 else None for x in (down, across)]
    if None in firsts:
        raise TableError(
            f"The rows are {listed(down)}, and the columns {listed(across)}. Agreement needs the "
            "same labels on both. For two different variables, use crosstab."
        )
    same = down if firsts[0] == firsts[1] else down[::-1]
    pairs = "; ".join(f"{quoted(x)} as {quoted(y)}" for x, y in zip(across, same, strict=True))
    return down, same, [Note(f"The columns were matched by meaning: {pairs}.")]


def _merged(rows: Axis, columns: Axis) -> tuple[tuple[str, ...], Basis | None]:
    """Every category, and how their order is known."""
    every = list(dict.fromkeys([*rows.levels, *columns.levels]))
    if whole := [axis for axis in (rows, columns) if len(axis.levels) == len(every)]:
        best = max(whole, key=lambda axis: axis.is_ordered)
        return best.levels, best.order
    ranked = words.in_order(every)
    return (tuple(ranked), "evident") if ranked else (tuple(every), None)
