"""The neutral report. All its text is plain; each renderer escapes it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby, zip_longest
from typing import Literal, NamedTuple

from .formula import Equation
from .marks import Mark

_WHOLE_PART = re.compile(r"^[^.]*[\d∞—]")


class CountSlot(NamedTuple):
    """Where a cell's count stands in the table, so that an editor can put a box there."""

    position: tuple[int, ...]


class LabelSlot(NamedTuple):
    """Which level of which axis a cell names, so that an editor can put a box there."""

    axis: int
    level: int


class Cell(NamedTuple):
    """A table's cell. A key cell holds a finding; a marked one is singled out, even in text."""

    text: str
    role: Literal["number", "label"] = "number"
    tone: Literal["plain", "key", "marked", "quiet", "heading"] = "plain"
    slot: CountSlot | LabelSlot | None = None
    aligned: bool = True  # False for a number of another kind than those above it.
    is_indented: bool = False  # As a level is, under the heading that names its variable.


@dataclass(frozen=True)
class Grid:
    """A table as it is shown: formatted cells, and any marks beside its rows."""

    header: Sequence[Cell]
    rows: Sequence[Sequence[Cell]]
    caption: str = ""
    rules: Sequence[int] = ()  # Rows with a light rule above them.
    marks: Sequence[Mark | None] = ()  # One for each row; only HTML draws them.
    after_marks: int = 0  # How many columns follow the marks.
    on_marks: str = ""  # A caption that goes with them.
    null_name: str = "no effect"
    has_row_totals: bool = False  # Whether a column of totals follows its counts.
    # A heading above each column's own, or blank. Neighbours that have the same one share it.
    spanners: Sequence[str] = ()

    def spans(self) -> list[tuple[str, int]]:
        """Each upper heading, with the number of columns that it covers."""
        return [(text, len(list(run))) for text, run in groupby(self.spanners)]

    def with_one_header(self) -> "Grid":
        """For a format whose cells cannot span columns: each heading also says what is above it."""
        header = [
            cell._replace(text=f"{above}: {cell.text}") if above else cell
            for cell, above in zip_longest(self.header, self.spanners)
        ]
        return replace(self, header=header, spanners=())

    def with_starts_from(self, earlier: Sequence["Grid"]) -> "Grid":
        """This grid, with each mark that has moved showing its value in the earlier grids."""
        starts = {(m.key, m.kind): m.value for grid in earlier for m in grid.marks if m}

        def moved(mark: Mark) -> Mark:
            start = starts.get((mark.key, mark.kind), mark.value)
            return mark if start == mark.value else mark._replace(start=start)

        return replace(self, marks=[moved(mark) if mark else None for mark in self.marks])

    def flush_right(self) -> list[bool]:
        """For each column, whether it is aligned to the right, as any with a number is."""
        return [any(cell.role == "number" for cell in column) for column in self._columns()]

    def padding(self) -> list[list[str]]:
        """For each cell, the characters whose width after it would line up its column's digits."""
        columns = []
        for column in self._columns():
            tails = [
                _tail(cell.text) if cell.role == "number" and cell.aligned else None
                for cell in column
            ]
            longest = max((tail for tail in tails if tail), key=len, default="")
            columns.append(["" if t is None else _shortfall(t, longest) for t in tails])
        return [list(row) for row in zip(*columns, strict=True)]

    def _columns(self) -> list[tuple[Cell, ...]]:
        return list(zip(*self.rows, strict=True))


def _shortfall(tail: str, longest: str) -> str:
    """Digits and points as wide as the difference; a point is narrower than a digit."""
    missing = len(longest) - len(tail)
    points = min(missing, sum(map(longest.count, ".,")) - sum(map(tail.count, ".,")))
    return ("." * points).ljust(missing, "0")


def _tail(text: str) -> str | None:
    """What follows the point of alignment: a bracket, an interval's "to", or the units digit."""
    if "×" in text:
        return None
    if "(" in text:
        return text[text.index("(") :]
    if " to " in text:
        return text.rpartition(" to ")[2]
    return _WHOLE_PART.sub("", text, count=1)


class Step(NamedTuple):
    """One titled part of the working, such as the risk ratio with its limits.

    Exercises name their questions by its key and group, so a released key never changes.
    """

    title: str
    equations: Sequence[Equation]
    remark: str = ""
    key: str = ""  # The name of the measure or test that it works out, or else one of its own.
    group: str = ""  # The group of that measure's finding.
    quantity: str = ""  # What a question calls the thing worked out, if the title will not do.
    glossary: str = ""  # The part of the remark that says what the symbols stand for.


class Strong(str):
    """A piece of a sentence that holds a finding."""


class Quiet(str):
    """A piece of a sentence that may be passed over."""


Prose = list[str]


def say(template: str, *parts: str | Prose) -> Prose:
    """Put parts at each {} of a template. Users' text goes only in the parts."""
    first, *rest = template.split("{}")
    pieces = [first]
    for part, after in zip(parts, rest, strict=True):
        if isinstance(part, str):
            pieces.append(part)
        else:
            pieces += part
        pieces.append(after)
    return list(filter(None, pieces))


Role = Literal["plain", "count", "label", "total", "skipped"]


class Span(NamedTuple):
    """A piece of the user's input, and what it was read as."""

    text: str
    role: Role


@dataclass(frozen=True)
class Report:
    """All that is shown of a result, in order and in no particular format."""

    alerts: Sequence[str] = ()
    headings: Sequence[str] = ()  # The user's title, if any, and how the table was read.
    context: Sequence[str] = ()  # Quiet lines: the design, the size and anything assumed.
    answer: Sequence[str] = ()
    grids: Sequence[Grid] = ()
    tests: Sequence[Prose] = ()  # As one line, where they are too few for a grid.
    notes: Sequence[str] = ()
    asides: Sequence[tuple[str, Grid]] = ()  # Named tables that are folded, as the working is.
    working: Sequence[Step] = ()
    reading: Sequence[Sequence[Span]] = ()  # The input's lines; only a notebook shows them.
    rows_read: Sequence[Grid] = ()  # The same for rows of data.

    @property
    def tables(self) -> list[Grid]:
        """Every table, for a format that can fold none."""
        return [*self.grids, *(grid for _, grid in self.asides)]

    def without_marks(self) -> "Report":
        """The report with no column of bars or marks, which another program would take as cells."""
        return replace(self, grids=[replace(x, marks=(), on_marks="") for x in self.grids])


WORKING, READING = "The working", "How it was read"
