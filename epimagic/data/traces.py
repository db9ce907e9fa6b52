"""How rows of data were read. A result shows this, and stores only the flow of exclusions."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from .bases import Basis


@dataclass(frozen=True)
class Exclusion:
    """One step in the flow from the rows that were read to those that are analysed."""

    reason: str
    excluded: int
    left: int
    is_for_missing: bool = False  # The rows lacked a value, and failed no condition.
    are_counts: bool = False  # Said of the start: each row stands for several people.


class Contrast(NamedTuple):
    """The levels that were singled out in a variable, and how that was known."""

    part: Literal["event", "compared", "reference"]
    levels: tuple[str, ...]
    others: tuple[str, ...]
    basis: Basis
    competing: tuple[str, ...] = ()  # Levels that are events of another kind.


class VariableRead(NamedTuple):
    option: str  # The one that named it.
    name: str
    levels: tuple[str, ...] = ()  # A number, a date or a variable of many levels has none here.
    contrast: Contrast | None = None


class RowRead(NamedTuple):
    place: int  # Its number in the source, or 0 if it has none.
    values: tuple[str | None, ...]  # None for one that is missing.
    counted_as: tuple[str, ...] = ()
    left_out: str = ""  # The reason, if it was.


class Sample(NamedTuple):
    """A few rows, in some of their columns."""

    unit: str  # What the source calls a place: a row or a line.
    columns: tuple[str, ...]
    rows: tuple[RowRead, ...]


class RowTrace(NamedTuple):
    variables: tuple[VariableRead, ...]
    sample: Sample
    flow: tuple[Exclusion, ...]
