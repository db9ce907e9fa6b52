"""Remarks on how data were read, and on what was found."""

from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True)
class Note:
    """A remark on a result or a dataset. ``str(note)`` gives its text.

    Attributes
    ----------
    text : str
        The remark, as the report words it.
    alert : bool
        Whether it says that the input may be wrong. A report shows alerts at the top.
    kind : str
        "assumption" for a guess about the data, which a report shows under its heading.
        Any other note is a "remark".
    advice : str
        The end of an assumption's text, which says how to change it.

    Examples
    --------
    The total of the first row is wrong, which raises an alert.

    >>> import epimagic
    >>> table = '''
    ...            Ill  Well  Total
    ... Exposed    200   138    383
    ... Unexposed   14    22     36
    ... '''
    >>> [note.text for note in epimagic.twobytwo(table).notes if note.alert]
    ['The total 383 in line 3 is wrong: its counts add up to 338. The counts were used.']
    """

    __module__ = "epimagic"

    text: str
    alert: bool = False
    kind: Literal["remark", "assumption"] = field(default="remark", compare=False, repr=False)
    advice: str = field(default="", compare=False, repr=False)

    def __str__(self) -> str:
        return self.text


def assumed(guess: str, advice: str = "") -> Note:
    """The note on a guess. `guess` is a clause with no full stop, and `advice` whole sentences."""
    return Note(f"Assumed: {guess}. {advice}".rstrip(), kind="assumption", advice=advice)
