"""The table that the picks make."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .._errors import TableError, listed, quoted
from ..data.counts import Axis, Counts, frozen
from ..data.notes import Note
from ..data.vocabulary import opposite
from ..reading.audit.counts import count, events_and_time, person_time
from ..reading.cells.figures import as_decimal, parse
from ..reading.orientation import oriented
from ..reading.request import Evidence, Layout, Request
from ..reading.sheet import Entry
from ..render.report import CountSlot, LabelSlot
from .labels import find_labels, name_rows
from .picks import Picks
from .repeats import lines_left_out

_WITH_RISKS = (Layout.GROUPS, Layout.STRATA, Layout.LINES)
_AS_PICKED = (Layout.LIST, Layout.SHARE, Layout.SQUARE, Layout.BANDS)


def is_complete(picks: Picks) -> bool:
    """Whether every row that is begun is full, and there are enough of them."""
    begun = [row for row in picks.rows if not row.is_blank]
    least = 1 if picks.layout.has_time or picks.layout is Layout.LINES else 2
    return len(begun) >= least and not any(row.gaps for row in begun)


def outline(picks: Picks) -> Counts:
    """A table of the picks' shape and labels, whose counts are all 0."""
    labels = find_labels(picks)
    if picks.has_sizes:
        labels[picks.size_slot] = opposite(labels[picks.size_slot._replace(level=0)])
    axes = []
    for axis, size in enumerate(picks.shape):
        source = 0 if picks.layout is Layout.SQUARE else axis
        axes.append(Axis(tuple(labels.get(LabelSlot(source, n), "") for n in range(size))))
    return Counts(frozen(np.zeros(picks.shape, dtype=int).tolist()), tuple(axes))


def make_table(picks: Picks, request: Request) -> Counts:
    """The table of complete picks. Plain labels and the user's options still set its order."""
    table, begun = outline(picks), [n for n, row in enumerate(picks.rows) if not row.is_blank]
    counts = table.array()
    entries = {
        slot.position: _entry(pick.text, slot, picks.layout)
        for slot, pick in picks.counts()
        if pick and slot.position[0] in begun
    }
    for (*pair, place), entry in entries.items():
        if place == 1 and picks.layout.has_time:
            counts[tuple(pair)] = events_and_time(entries[(*pair, 0)], entry)
        elif place == 1 and picks.has_sizes:
            counts[(*pair, 1)] = _non_events(entries[(*pair, 0)], entry)
        else:
            counts[(*pair, place)] = count(entry)
    rows = Axis(tuple(table.axes[0].levels[n] for n in begun), name_rows(picks))
    table = table.with_counts(counts[begun]).with_axis(0, rows)
    if picks.layout is Layout.SQUARE:
        _check_square(*counts[begun].shape)
    if picks.layout not in _AS_PICKED:
        table = oriented(table, request, Evidence(groups_in_columns=False))
    if picks.layout is Layout.LINES and _shares_sizes(picks):
        table = table.with_axis(0, replace(table.axes[0], is_outcome=True))
    return table.noted(*_on_doubts(picks, table, request))


def _shares_sizes(picks: Picks) -> bool:
    """Whether each group has one size for all lines, as it does where the lines are outcomes."""
    sizes = {row.cells[1::2] for row in picks.rows if not row.is_blank}
    return picks.has_sizes and len(sizes) == 1 and len(picks.rows) > 1


def _on_doubts(picks: Picks, table: Counts, request: Request) -> Iterator[Note]:
    """Alerts on what the picks may have missed, or taken by mistake."""
    if left := lines_left_out(picks):
        texts = listed((" ".join(line.text.split()) for line in left), 3)
        yield Note(f"These lines are not in the table: {texts}. If they belong, pick them.", True)
    *above, last = table.array()
    if len(above) > 1 and picks.rows[-1].is_repeat and np.all(sum(above) == last):
        yield Note("The last row is the sum of the others. If it is their total, remove it.", True)
    text = " ".join(line.text for line in picks.lines)
    has_both = all(re.search(rf"\b{word}\b", text, re.I) for word in ("cases", "controls"))
    is_open = picks.layout in _WITH_RISKS and request.design is None and not table.case_control
    if has_both and is_open:
        yield Note(
            "The text speaks of cases and controls, which give no risks. If these are such, label "
            "the columns Cases and Controls.",
            alert=True,
        )


def check_number(text: str, slot: CountSlot, layout: Layout) -> None:
    """Raise a TableError if a number cannot go in this cell."""
    entry = _entry(text, slot, layout)._replace(place="the text")
    if not _is_time(slot, layout):
        count(entry)
    elif entry.value != 0:
        person_time(entry)


def _is_time(slot: CountSlot, layout: Layout) -> bool:
    return layout.has_time and slot.position[-1] == 1


def _entry(text: str, slot: CountSlot, layout: Layout) -> Entry:
    figure, place = parse(text.strip()), f"row {slot.position[0] + 1}"
    if figure and figure.size is not None:
        raise TableError(f"{quoted(text)} in {place} is two numbers. Put one in each box.")
    if figure and figure.mark == "." and _is_time(slot, layout):
        figure = as_decimal(figure)  # As the reader has it.
    return Entry(text, place, figure)


def _non_events(events: Entry, size: Entry) -> int:
    if count(events) > count(size):
        raise TableError(
            f"In {size.place}, {events.text} events are more than the size of {size.text}. Pick "
            "the events first, or choose events and non-events."
        )
    return count(size) - count(events)


def _check_square(rows: int, columns: int) -> None:
    if rows != columns:
        raise TableError(
            f"There are {rows} rows and {columns} columns, and there must be as many of each. "
            "Pick more counts, or remove a row."
        )
