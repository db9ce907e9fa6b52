"""Events and person-time on the page, in groups or in strata."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from ..._errors import quoted
from ...data import vocabulary
from ...data.counts import Counts
from ...data.notes import Note, assumed
from ...render.digits import evenly
from ...render.report import Cell, CountSlot, Grid
from ...stats.basics import divide
from ..common import grids, phrases
from ..common.figures import Figures


def per_time(table: Counts, figures: Figures) -> str:
    """ " per 1,000 person-years"."""
    time = phrases.mid_sentence(table.axes[-1].spoken[1])
    if figures.per > 1:
        return f" per {figures.per:,} {'units of ' if time == 'person-time' else ''}{time}"
    if re.search(r"(?:year|month|week|day|hour)s$", time):
        return f" per {time.removesuffix('s')}"
    return f" per unit of {time}"


def counts_grid(table: Counts, figures: Figures, reference: int | None = 1) -> Grid:
    """With a bar for each rate. That of the reference group is grey."""
    *outer, columns = table.axes
    array = table.array()
    places = list(np.ndindex(array.shape[:-1]))
    lines = [list(array[at]) for at in places]
    has_total = len(outer) == 1 and len(lines) > 1
    if has_total:
        lines.append(list(array.reshape(-1, 2).sum(axis=0)))
    times, rows = evenly([time for _, time in lines]), []
    for at, (events, _), time in zip(places, lines, times, strict=False):
        names = [_name(table, axis, at) for axis in range(len(outer))]
        rows.append(
            [*names, grids.count_cell(events, *at, 0), Cell(time, slot=CountSlot((*at, 1)))]
        )
    if has_total:
        rows.append(
            [grids.aside("Total"), grids.total_cell(lines[-1][0]), Cell(times[-1], tone="quiet")]
        )
    header = [
        *(grids.label(grids.title_of(axis)) for axis in outer),
        *(grids.level_cell(table, len(outer), j) for j in range(len(columns.levels))),
    ]
    rules = [n for n, at in enumerate(places) if len(at) > 1 and at[0] and not at[1]]
    muted = [n for n, at in enumerate(places) if at[-1] == reference]
    rates = [divide(events, time) for events, time in lines]
    return grids.with_bars(Grid(header, rows, rules=rules), "Rate", rates, figures, muted)


def _name(table: Counts, axis: int, at: Sequence[int]) -> Cell:
    """A label is editable where it first stands, and a stratum's stands only there."""
    if not any(x for n, x in enumerate(at) if n != axis):
        return grids.level_cell(table, axis, at[axis])
    return grids.label(table.axes[axis].levels[at[axis]] if axis else "")


def on_order(table: Counts) -> Iterator[Note]:
    rows, (first, second) = table.array().reshape(-1, 2), table.axes[-1].levels
    if vocabulary.are_opposites(first, second):
        mend = "If it counts people without the event, use twobytwo or crosstab."
        yield Note(f"{quoted(second)} was read as person-time. {mend}", True)
    elif all(events > time for events, time in rows if time) and not _names_time(second):
        yield Note(
            "There are more events than units of person-time. Each row must hold events first, "
            "then person-time.",
            True,
        )
    elif not table.axes[-1].wording and not any(  # Named columns have wording, and no doubt.
        vocabulary.mentions(kind, second) for kind in (vocabulary.TIME, vocabulary.POPULATION)
    ):
        yield assumed(f"{quoted(second)} is person-time", "To change that, use --event.")


def _names_time(label: str) -> bool:
    return label != "Person-time" and vocabulary.mentions(vocabulary.TIME, label)
