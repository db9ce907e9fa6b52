"""What lies behind a table's counts, where an analysis needs more than those: times or values.

Their fields are stored in pickles by name. A new field needs a default, and none may be renamed.
"""

import hashlib
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, Literal

import numpy as np

NO_GROUP = "(missing)"  # The label of those who lack one.


@dataclass(frozen=True, eq=False)
class Detail:
    """It holds arrays, plain values, and tuples of other details."""

    def as_plain(self) -> dict[str, Any]:
        """Its stored form, which needs no version of NumPy."""
        own = {field.name: _as_plain(getattr(self, field.name)) for field in fields(self)}
        return {"detail": type(self).__name__, "fields": own}

    @cached_property
    def _digest(self) -> bytes:
        return hashlib.sha256(repr(self.as_plain()).encode()).digest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Detail) and self._digest == other._digest

    def __hash__(self) -> int:
        return hash(self._digest)


@dataclass(frozen=True, eq=False)
class FollowUp(Detail):
    """Each row counts those of one group and stratum who left at one time."""

    times: Any
    groups: Any  # Positions on the table's first axis.
    strata: Any
    events: Any
    censored: Any
    unit: str = ""  # Such as "weeks".
    strata_name: str = ""
    is_life_table: bool = False  # Each time then ends an interval, which begins at the one before.


def reference_among(groups: int) -> int:
    """The position of a follow-up's reference: second of two, as in a 2×2 table, and else first."""
    return 1 if groups == 2 else 0


@dataclass(frozen=True, eq=False)
class Onsets(Detail):
    """Each row counts the cases of one group that began at one time."""

    times: Any  # For dates, seconds since 1970.
    groups: Any
    cases: Any
    undated: int
    are_dates: bool
    label: str
    group_levels: tuple[str, ...] = ()  # There are none if the cases are not divided.
    group_label: str = ""


@dataclass(frozen=True, eq=False)
class Distribution(Detail):
    """How often a column holds each of its values, in each group and then among those in none."""

    name: str
    label: str
    kind: Literal["number", "date", "category", "yes/no"]  # As it is shown.
    counts: Any  # By value and group. For yes/no, yes comes first.
    values: Any = None  # Its numbers or dates, if it has any.
    levels: tuple[str, ...] = ()  # Its labels, if it has few values.


@dataclass(frozen=True, eq=False)
class Profile(Detail):
    """The columns of a Table 1."""

    columns: tuple[Distribution, ...]
    ungrouped: int  # People who lack a group.
    aliases: tuple[tuple[str, str], ...] = ()  # The groups' codes, each with its label.
    points: Any = None  # For some people: their first two numbers, and their group.


_KINDS = {kind.__name__: kind for kind in (FollowUp, Onsets, Distribution, Profile)}


def _as_plain(value: Any) -> Any:
    if isinstance(value, Detail):
        return value.as_plain()
    if isinstance(value, np.ndarray):
        kind = "<i8" if value.dtype.kind in "iu" else "<f8"
        return {"array": value.astype(kind).tobytes(), "type": kind, "shape": value.shape}
    if isinstance(value, tuple):
        return tuple(map(_as_plain, value))
    return str(value) if isinstance(value, str) else value


def from_plain(plain: Any) -> Any:
    """A detail, or a part of one, from its stored form."""
    if isinstance(plain, tuple):
        return tuple(map(from_plain, plain))
    if not isinstance(plain, dict):
        return plain
    if "array" in plain:
        return np.frombuffer(plain["array"], plain["type"]).reshape(plain["shape"])
    return _KINDS[plain["detail"]](**{x: from_plain(own) for x, own in plain["fields"].items()})
