"""What the audit of one candidate has found."""

import re
from dataclasses import dataclass, field

from ..._errors import listed
from ...data.notes import Note

_PARTICULARS = re.compile(r"“[^”]*”|\d[\d,]*")


@dataclass
class Ledger:
    notes: list[Note] = field(default_factory=list)
    proofs: int = 0  # How many totals, sizes and percentages agree with the counts.
    shares_of_columns: int = 0  # Percentages that are of their columns, and not of their rows.
    skipped: list[str] = field(default_factory=list)  # Labels of derived rows and columns.
    doubts: list[str] = field(default_factory=list)
    # As places and texts: the cells that became counts, and those before the totals were removed.
    counts: list[tuple[str, str]] = field(default_factory=list)
    counts_and_totals: list[tuple[str, str]] = field(default_factory=list)

    def note(self, text: str, alert: bool = False) -> None:
        self.notes.append(Note(text, alert))

    def alert(self, text: str) -> None:
        self.note(text, alert=True)

    def doubt(self, text: str) -> None:
        """An alert, unless totals or percentages bear the reading out."""
        self.doubts.append(text)

    def extend(self, other: "Ledger") -> None:
        """Take in what the audit of one part has found."""
        for name, found in vars(other).items():
            setattr(self, name, getattr(self, name) + found)

    def closed(self) -> list[Note]:
        """Every note, with all that was skipped told in one."""
        notes = _one_of_each_kind(self.notes) + [
            Note(text, not self.is_proved) for text in self.doubts
        ]
        if not self.skipped:
            return notes
        names = [name for name in dict.fromkeys(self.skipped) if name]
        which = f": {listed(names, 6)}" if names else ""
        return [*notes, Note(f"Percentages and other derived figures were skipped{which}.")]

    @property
    def is_clean(self) -> bool:
        return not any(note.alert for note in self.notes)

    @property
    def is_proved(self) -> bool:
        return self.is_clean and self.proofs >= 2  # One sum can come right by chance.


def _one_of_each_kind(notes: list[Note]) -> list[Note]:
    """The notes, with the first of several that differ only in their figures speaking for all."""
    kinds: dict[str, list[Note]] = {}
    for note in dict.fromkeys(notes):
        kinds.setdefault(_PARTICULARS.sub("", note.text), []).append(note)
    found = []
    for first, *others in kinds.values():
        if len(others) > 1:  # Two may be a row and a column, which meet at the wrong count.
            found.append(Note(f"{first.text} There are {len(others)} more like it.", first.alert))
        else:
            found += [first, *others]
    return found
