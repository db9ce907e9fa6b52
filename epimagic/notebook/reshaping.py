"""The editor's changes to a whole table: scaling it, turning it, and adding or removing levels."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from .._errors import TableError, listed
from ..data.counts import Counts
from ..data.notes import Note
from ..reading.orientation import position
from ..reading.orientation.roles import are_transposed
from ..reading.request import Layout, Request

FOR_EACH_LEVEL = ("scores", "expected", "standard", "reference_rates")  # They go by position.


class Growth(NamedTuple):
    """A way in which a table can grow: the axes that gain a level, and what that is called."""

    noun: str
    axes: tuple[int, ...]
    least: int


def ways_to_grow(table: Counts, layout: Layout) -> list[Growth]:
    has_three_axes = len(table.axes) == 3
    if layout is Layout.RATES:
        return [Growth("stratum" if has_three_axes else "group", (0,), 1)]
    if layout is Layout.BANDS and has_three_axes:
        return [Growth("band", (0,), 1), Growth("population", (1,), 2)]
    ways = {
        Layout.GRID: [Growth("row", (0,), 2), Growth("column", (1,), 2)],
        Layout.SQUARE: [Growth("category", (0, 1), 2)],
        Layout.LIST: [Growth("category", (0,), 2)],
        Layout.STRATA: [Growth("stratum", (0,), 1)],
        Layout.LINES: [Growth("line", (0,), 1)],
        Layout.BANDS: [Growth("band", (0,), 1)],
    }
    return ways.get(layout, [])


def add_level(table: Counts, growth: Growth) -> Counts:
    """The table with one more level at the end, whose counts are 0."""
    taken = table.axes[growth.axes[0]].levels
    names = (f"{growth.noun.capitalize()} {n}" for n in count(len(taken) + 1))
    name = next(name for name in names if name not in taken)
    for index in growth.axes:
        axis = table.axes[index]
        table = table.with_counts(np.insert(table.array(), len(axis.levels), 0, index))
        table = table.with_axis(index, replace(axis, levels=(*axis.levels, name)))
    return table


def remove_level(table: Counts, growth: Growth, at: int) -> Counts:
    if len(table.axes[growth.axes[0]].levels) <= growth.least:
        raise TableError(f"That {growth.noun} cannot go, as this analysis needs {growth.least}.")
    for index in growth.axes:
        axis = table.axes[index]
        table = table.with_counts(np.delete(table.array(), at, index))
        levels = (*axis.levels[:at], *axis.levels[at + 1 :])
        table = table.with_axis(index, replace(axis, levels=levels))
    return table


def options_after_removing(
    settings: Mapping[str, Any], table: Counts, growth: Growth, at: int
) -> dict[str, Any]:
    """The options that change as a level goes: lists lose its figure, and its name is dropped."""
    axis = growth.axes[0]
    levels = table.axes[axis].levels
    changed: dict[str, Any] = {
        name: None
        for name in ("reference", "event")
        if name in settings and position(table.axes[axis], settings[name]) == at
    }
    for name, figures in by_position(settings).items():
        # Scores are of the variable that stands against one of two levels.
        is_of_axis = len(table.axes[1 - axis].levels) == 2 if name == "scores" else axis == 0
        if is_of_axis and len(figures) == len(levels):
            changed[name] = (*figures[:at], *figures[at + 1 :])
    return changed


def by_position(settings: Mapping[str, Any]) -> dict[str, tuple[float, ...]]:
    """The options that list one figure for each level, with no labels."""
    lists = {name: settings[name] for name in FOR_EACH_LEVEL if name in settings}
    return {name: figures for name, figures in lists.items() if isinstance(figures[0], float)}


def scale(table: Counts, layout: Layout, up: bool) -> Counts:
    """The table with its counts multiplied by 10, or divided by 10 and rounded."""
    exact = table.array()
    scaled = exact * 10 if up else (exact + 5) // 10
    if layout.has_time:
        scaled[..., 1] = exact[..., 1] * 10 if up else exact[..., 1] / 10
        exact = exact[..., 0]
    table = table.with_counts(scaled)
    if up or not (exact % 10).any():
        return table
    return table.noted(Note("Dividing by 10 left fractions, which were rounded to whole counts."))


def with_alert_on_turning(table: Counts, layout: Layout) -> Counts:
    """A transposed table, with an alert if its labels plainly belong the other way round."""
    wanted = {Layout.GROUPS: "groups", Layout.STRATA: "groups", Layout.TEST: "test's results"}
    rows, columns = table.axes[-2:]
    with suppress(TableError):  # The labels settle nothing.
        if layout in wanted and are_transposed(rows, columns, Request(layout)):
            return table.noted(
                Note(
                    f"{listed(rows.levels)} now stand where the {wanted[layout]} should, so these "
                    "figures may mean nothing. Transpose again to go back.",
                    alert=True,
                )
            )
    return table
