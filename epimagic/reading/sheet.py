"""A block of cells with its labels, as it passes from stage to stage."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ..data.notes import Note
from .cells.figures import Figure
from .cells.grid import Row

Key = tuple[str, ...]  # The labels of one row or column, outermost first.


class Entry(NamedTuple):
    text: str
    place: str
    figure: Figure | None
    is_typed: bool = True

    @classmethod
    def of(cls, value: float, place: str) -> "Entry":
        """For a number that was worked out, and not typed."""
        return cls(f"{value:.15g}", place, Figure("number", float(value)), False)

    @property
    def value(self) -> float | None:
        return self.figure.value if self.figure and self.figure.kind == "number" else None

    @property
    def size(self) -> float | None:
        return self.figure.size if self.figure else None

    @property
    def percent(self) -> float | None:
        return self.figure.percent if self.figure else None

    @property
    def shows_its_base(self) -> bool:
        """Whether it has a denominator or a percentage beside its count."""
        return self.size is not None or self.percent is not None


@dataclass(frozen=True)
class Sheet:
    cells: list[list[Entry]]
    rows: list[Key]
    columns: list[Key]
    row_names: Key = ()
    column_names: Key = ()
    title: str = ""
    groups_in_columns: bool | None = None  # Known only where group sizes were given.

    @property
    def entries(self) -> list[Entry]:
        return [entry for row in self.cells for entry in row]

    @property
    def headings(self) -> list[str]:
        """The whole label of each column."""
        return [label(key) for key in self.columns]

    @property
    def caption(self) -> str:
        """All that is said of the whole sheet."""
        return label((self.title, *self.row_names, *self.column_names))

    def typed_cells(self) -> list[tuple[str, str]]:
        """The place and text of each cell that the input holds."""
        return [(x.place, x.text) for x in self.entries if x.is_typed and x.text]

    def transposed(self) -> "Sheet":
        cells = [list(column) for column in zip(*self.cells, strict=True)]
        known = None if self.groups_in_columns is None else not self.groups_in_columns
        labels = self.columns, self.rows, self.column_names, self.row_names
        return Sheet(cells or [[] for _ in self.columns], *labels, self.title, known)

    def with_figures(self, change: Callable[[Figure], Figure]) -> "Sheet":
        rows = [[x._replace(figure=x.figure and change(x.figure)) for x in r] for r in self.cells]
        return replace(self, cells=rows)

    def with_rows(self, kept: Iterable[int]) -> "Sheet":
        kept = list(kept)
        return replace(self, cells=[self.cells[i] for i in kept], rows=[self.rows[i] for i in kept])

    def with_columns(self, kept: Iterable[int]) -> "Sheet":
        return self.transposed().with_rows(kept).transposed()

    def without_row_level(self, level: int) -> "Sheet":
        names, *rows = (key[:level] + key[level + 1 :] for key in (self.row_names, *self.rows))
        return replace(self, rows=rows, row_names=names)


@dataclass(frozen=True)
class Draft:
    """One candidate reading of the whole input."""

    sheets: list[Sheet]
    leftovers: list[Row] = field(default_factory=list)  # Everything that is in no sheet.
    separator: str = ""
    notes: list[Note] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)  # Guesses that the audit may bear out.
    has_codes: bool = False  # Labels 0 and 1 are known to be values, and not positions.
    is_bare: bool = False  # Numbers from a program, which passes no totals by accident.
    guessed_labels: frozenset[str] = frozenset()  # Single spaces could divide them otherwise.


def label(key: Sequence[str]) -> str:
    return " ".join(filter(None, key))


def innermost(key: Key) -> str:
    return next((part for part in reversed(key) if part), "")
