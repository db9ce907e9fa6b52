"""A dataset's codebook, as a report."""

import math

from .._errors import counted, cut_short
from ..render import rows_read
from ..render.report import Cell, Grid, Report
lazy from ..rows.codebook import Codebook, Entry, Level

_MOST_LEVELS, _EXAMPLES, _LONGEST_LEVEL = 12, 3, 40
_BARS = "·▁▂▃▄▅▆▇"  # Only an empty bin has no bar, so that one stray value shows.


def report(book: Codebook, title: str) -> Report:
    size = f"{counted(book.flow[-1].left, 'row')} and {counted(len(book.entries), 'column')}"
    flow = [rows_read.flow_grid(book.flow)] if len(book.flow) > 1 else []
    first_rows = [_first_rows(book)] if book.sample.rows and book.sample.columns else []
    return Report(
        alerts=[note.text for note in book.notes if note.alert],
        headings=[f"{title}: {size}" if title else size],
        context=[f"Design: {book.design}"] if book.design else [],
        grids=[*flow, *first_rows, _columns(book)],
        notes=[note.text for note in book.notes if not note.alert],
    )


def _first_rows(book: Codebook) -> Grid:
    shown, caption = len(book.sample.columns), "The first rows, as they were read"
    if shown < len(book.entries):
        caption += f", in {shown} of the columns. The dataset's rows() shows them all."
    return rows_read.sample_grid(book.sample, caption)


def _columns(book: Codebook) -> Grid:
    texts = {
        "Column": [entry.name for entry in book.entries],
        "Meaning": list(map(_meaning, book.entries)),
        "Kind": [entry.kind for entry in book.entries],
        "Shape": list(map(_shape, book.entries)),
        "Values (rows)": [_values(entry, book) for entry in book.entries],
        "Declared": [_declared(entry, book) for entry in book.entries],
    }
    shown = {
        heading: [Cell(text, "label") for text in own] for heading, own in texts.items() if any(own)
    }
    shown["Missing"] = [
        Cell(f"{entry.missing:,}", tone="plain" if entry.missing else "quiet")
        for entry in book.entries
    ]
    return Grid(list(map(Cell, shown)), list(zip(*shown.values(), strict=True)))


def _shape(entry: Entry) -> str:
    """A bar for each level or bin. It is text, so that it shows wherever the codebook does."""
    heights = entry.histogram or [level.rows or 0 for level in entry.levels]
    if not 1 < len(heights) <= _MOST_LEVELS or not (tallest := max(heights)):
        return ""
    return "".join(_BARS[math.ceil((len(_BARS) - 1) * rows / tallest)] for rows in heights)


def _values(entry: Entry, book: Codebook) -> str:
    if entry.extent:
        least, most = entry.extent
        return least if least == most else f"{least} to {most}"
    shown = entry.levels if len(entry.levels) <= _MOST_LEVELS else entry.levels[:_EXAMPLES]
    more = len(entry.levels) - len(shown)
    text = ", ".join(map(_level, shown)) + (f" and {more:,} more" if more else "")
    # The values of free text are not counted, so those of rows that were left out are among them.
    is_of_all = shown and shown[0].rows is None and book.flow[-1].left < book.flow[0].left
    return f"{text}, before the exclusions" if is_of_all else text


def _level(level: Level) -> str:
    text = level.label if level.code == level.label else f"{level.code} = {level.label}"
    text = cut_short(text, _LONGEST_LEVEL)
    return text if level.rows is None else f"{text} ({level.rows:,})"


def _meaning(entry: Entry) -> str:
    return f"{entry.label} = {entry.definition}".strip() if entry.definition else entry.label


def _declared(entry: Entry, book: Codebook) -> str:
    said = ["identifier"] if entry.name == book.id else []
    if event := [level.label for level in entry.levels if level.is_event]:
        said.append(f"event: {', '.join(event)}")
    said += [f"reference: {level.label}" for level in entry.levels if level.is_reference]
    return "; ".join(said)
