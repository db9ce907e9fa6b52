"""A dataset's codebook, as a report."""

from typing import TYPE_CHECKING

from .._errors import counted
from ..render.report import Cell, Grid, Report

if TYPE_CHECKING:
    from ..rows.codebook import Codebook, Entry

_MOST_LEVELS, _EXAMPLES, _LONGEST_LEVEL = 12, 3, 40


def report(book: "Codebook", title: str) -> Report:
    size = f"{counted(book.steps[-1][1], 'row')} and {counted(len(book.entries), 'column')}"
    return Report(
        alerts=[note.text for note in book.notes if note.alert],
        headings=[f"{title}: {size}" if title else size],
        context=[f"Design: {book.design}"] if book.design else [],
        grids=[*([_steps(book)] if len(book.steps) > 1 else []), _columns(book)],
        notes=[note.text for note in book.notes if not note.alert],
    )


def _steps(book: "Codebook") -> Grid:
    rows = [[Cell(step, "label"), Cell(f"{left:,}")] for step, left in book.steps]
    return Grid([Cell("Step"), Cell("Rows left")], rows)


def _columns(book: "Codebook") -> Grid:
    texts = {
        "Column": [entry.name for entry in book.entries],
        "Meaning": [entry.label for entry in book.entries],
        "Kind": [entry.kind for entry in book.entries],
        "Values (rows)": list(map(_values, book.entries)),
        "Declared": [entry.declared for entry in book.entries],
    }
    shown = {
        heading: [Cell(text, "label") for text in own] for heading, own in texts.items() if any(own)
    }
    shown["Missing"] = [
        Cell(f"{entry.missing:,}", tone="plain" if entry.missing else "quiet")
        for entry in book.entries
    ]
    return Grid(list(map(Cell, shown)), list(zip(*shown.values(), strict=True)))


def _values(entry: "Entry") -> str:
    if entry.extent:
        least, most = entry.extent
        return least if least == most else f"{least} to {most}"
    shown = entry.levels if len(entry.levels) <= _MOST_LEVELS else entry.levels[:_EXAMPLES]
    texts = [
        _shortened(level) if rows is None else f"{_shortened(level)} ({rows:,})"
        for level, rows in shown
    ]
    more = len(entry.levels) - len(shown)
    return ", ".join(texts) + (f" and {more:,} more" if more else "")


def _shortened(level: str) -> str:
    return level if len(level) <= _LONGEST_LEVEL else level[: _LONGEST_LEVEL - 1] + "…"
