"""What every type of data shares: its notes, and a plain form to compare and to store."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field, fields, is_dataclass, replace
from typing import Any, Self

import numpy as np

from .counts import Counts
from .notes import Note
from .traces import Exclusion, RowTrace


@dataclass(frozen=True, eq=False)
class Observations(ABC):
    """Data that a table of counts cannot hold, such as times or measurements."""

    notes: tuple[Note, ...] = field(default=(), kw_only=True)
    flow: tuple[Exclusion, ...] = field(default=(), kw_only=True, repr=False)  # If read from rows.
    trace: RowTrace | None = field(default=None, kw_only=True, repr=False)  # It is never stored.

    @abstractmethod
    def as_counts(self) -> Counts:
        """The table that a result gives as its `counts` and `labels`."""

    def noted(self, *notes: Note) -> Self:
        return replace(self, notes=tuple(dict.fromkeys((*self.notes, *notes))))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Observations):
            return False
        return bool(as_plain(replace(self, flow=())) == as_plain(replace(other, flow=())))

    def __hash__(self) -> int:
        return hash(self.as_counts())


type Data = Counts | Observations


def as_plain(value: Any) -> Any:
    """Data, or any part of them, in Python's own types, which need no version of NumPy."""
    if isinstance(value, tuple):
        return tuple(map(as_plain, value))
    if isinstance(value, str):
        return str(value)
    if isinstance(value, np.ndarray):
        kind = "<i8" if value.dtype.kind in "iu" else "<f8"
        return {"array": value.astype(kind).tobytes(), "type": kind, "shape": value.shape}
    if is_dataclass(value):
        names = [part.name for part in fields(value) if part.name != "trace"]
        parts = {name: as_plain(getattr(value, name)) for name in names}
        return {"class": type(value).__name__, "fields": parts}
    return value
