"""The rows that a model is fitted to. Equal rows may be grouped into one."""

import hashlib
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np

Role = Literal["exposure", "covariate", "modifier", "unused"]
_LONGEST_LABEL = 24


@dataclass(frozen=True, eq=False)
class Term:
    """A variable of a model, with its value in each row: a number, or a level's position."""

    name: str
    label: str  # As a sentence has it.
    values: Any
    role: Role
    levels: tuple[str, ...] = ()  # A number has none.
    phrases: tuple[str, ...] = ()  # The levels as a sentence has them.
    aliases: tuple[tuple[str, str], ...] = ()  # Codes and other names, each with its level.
    reference: int = 0
    is_ordered: bool = False
    is_scored: bool = False  # Its levels enter as one line, scored 1 to k.

    @property
    def is_line(self) -> bool:
        return self.is_scored or not self.levels

    @property
    def short_label(self) -> str:
        """Its label, or its name where the label is too long to repeat."""
        return (
            self.label if len(self.label) <= _LONGEST_LABEL else min(self.name, self.label, key=len)
        )


@dataclass(frozen=True, eq=False)
class Sample:
    """The exposure is the first term. `sizes` holds people, or else person-time."""

    terms: tuple[Term, ...]
    events: Any
    sizes: Any
    has_time: bool = False
    sets: Any = None  # Each person's matched set, numbered from 0.
    matched_by: str = ""

    @property
    def exposure(self) -> Term:
        return self.terms[0]

    @property
    def modifier(self) -> Term | None:
        return next((term for term in self.terms if term.role == "modifier"), None)

    @property
    def covariates(self) -> list[Term]:
        return [term for term in self.terms if term.role == "covariate"]

    def with_covariates(self, names: set[str]) -> "Sample":
        """The same rows, with only these of the covariates in the model."""
        terms = (
            replace(term, role="covariate" if term.name in names else "unused")
            if term.role in ("covariate", "unused")
            else term
            for term in self.terms
        )
        return replace(self, terms=tuple(terms))

    def with_rows(self, rows: Any) -> "Sample":
        """Only these rows, given by a mask, a slice or their numbers."""
        terms = tuple(replace(term, values=term.values[rows]) for term in self.terms)
        sets = None if self.sets is None else self.sets[rows]
        return replace(
            self, terms=terms, events=self.events[rows], sizes=self.sizes[rows], sets=sets
        )

    def as_plain(self) -> dict[str, Any]:
        """Its stored form, which needs no version of NumPy."""
        arrays = {name: _as_bytes(getattr(self, name)) for name in ("events", "sizes", "sets")}
        terms = [vars(term) | {"values": _as_bytes(term.values)} for term in self.terms]
        return {"terms": terms, "has_time": self.has_time, "matched_by": self.matched_by, **arrays}

    @classmethod
    def from_plain(cls, plain: dict[str, Any]) -> "Sample":
        terms = (
            Term(**term | {"values": _as_array(term["values"], are_whole=bool(term["levels"]))})
            for term in plain["terms"]
        )
        events, sizes = _as_array(plain["events"]), _as_array(plain["sizes"])
        sets = _as_array(plain["sets"], are_whole=True)
        return cls(tuple(terms), events, sizes, plain["has_time"], sets, plain["matched_by"])

    @cached_property
    def _digest(self) -> bytes:
        plain, digest = self.as_plain(), hashlib.sha256()
        for part in (*plain.pop("terms"), plain):
            for value in part.values():
                digest.update(value if isinstance(value, bytes) else repr(value).encode())
        return digest.digest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sample) and self._digest == other._digest

    def __hash__(self) -> int:
        return hash(self._digest)


def _as_bytes(values: Any) -> bytes | None:
    return None if values is None else np.asarray(values, "<f8").tobytes()


def _as_array(stored: bytes | None, are_whole: bool = False) -> Any:
    if stored is None:
        return None
    return np.frombuffer(stored, "<f8").astype(np.intp if are_whole else float)
