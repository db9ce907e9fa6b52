"""What a recogniser gives back, and the pieces from which it is built."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from ....data.notes import Note
from ...cells import text
from ...cells.figures import Label
from ...cells.grid import Row
from ...cells.text import TextLine


@dataclass(frozen=True)
class Listing:
    """Rows, if the layout fixes every cell; or else lines, rid of what only that program prints."""

    lines: list[TextLine] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    notes: tuple[Note, ...] = ()
    names: tuple[str, str] = ("", "")  # Of the rows' and the columns' variables, from a caption.
    has_codes: bool = False  # Labels 0 and 1 are values, and not the positions of a frame.


def prose(lines: Iterable[TextLine]) -> list[Row]:
    """Text round the table, for the audit to account for."""
    kept = text.content(list(lines))
    return [Row(place, [" ".join(line.split())], "prose") for place, line in kept if line.strip()]


def header(place: str, rows: str | list[str], columns: str, labels: list[str]) -> list[Row]:
    """The column labels under their variable's name, with the rows' variables in the corner."""
    corner = [rows] if isinstance(rows, str) else rows
    above = [Row(place, [""] * len(corner) + [columns] + [""] * (len(labels) - 1), "header")]
    return [*(above if columns else []), Row(place, corner + labels, "header")]


def row(place: str, label: str, figures: Iterable[str]) -> Row:
    return Row(place, [Label(label), *figures])
