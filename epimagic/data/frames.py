"""The rows that a model is fitted to. Equal rows may be grouped into one."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, Self

import numpy as np

from .base import Observations
from .counts import Axis, Counts
from .diagrams import Diagram
from .outcomes import Outcome, TimeToEvent

TermRole = Literal["exposure", "covariate", "modifier", "unused"]
SetKind = Literal["separate", "mutual", "subgroups"]
_LONGEST_LABEL = 60


@dataclass(frozen=True, eq=False)
class Term:
    """A variable of a model, with its value in each row: a number, or a level's position."""

    name: str
    axis: Axis  # That of a number has no levels.
    values: Any
    role: TermRole = "exposure"
    reference: int = 0
    aliases: tuple[tuple[str, str], ...] = ()  # Codes and other names, each with its level.
    is_scored: bool = False  # Its levels enter as one line, scored 1 to k.
    knots: tuple[float, ...] | None = None  # Of a spline. If it is empty, they are the usual ones.

    @property
    def levels(self) -> tuple[str, ...]:
        return self.axis.levels

    @cached_property
    def phrases(self) -> list[str]:
        return self.axis.spoken

    @cached_property
    def present(self) -> list[int]:
        """The positions of the levels that have rows."""
        return np.flatnonzero(np.bincount(self.values)).tolist()

    @property
    def label(self) -> str:
        return self.axis.label or self.name

    @property
    def short_label(self) -> str:
        """Its label, or its name where the label is too long to repeat."""
        if len(self.label) <= _LONGEST_LABEL:
            return self.label
        return min(self.name, self.label, key=len)

    @property
    def is_ordered(self) -> bool:
        return self.axis.is_ordered and len(self.levels) > 2

    @property
    def is_continuous(self) -> bool:
        return self.is_scored or not self.levels

    @property
    def is_spline(self) -> bool:
        return self.knots is not None

    @property
    def is_line(self) -> bool:
        """Whether one ratio tells all of it."""
        return self.is_continuous and not self.is_spline

    @property
    def step(self) -> str:
        """What the ratio of a continuous term is per."""
        return "step" if self.is_scored else "unit"


@dataclass(frozen=True, eq=False)
class ModelFrame[Kind: Outcome = Outcome](Observations):
    """An outcome and its terms, of which the exposure is the first."""

    outcome: Kind
    terms: tuple[Term, ...]
    sets: Any = None  # Each row's matched set or stratum, numbered from 0.
    sets_name: str = ""
    title: str = ""
    case_control: bool = False
    clusters: Any = None  # Each row's, numbered from 0.
    clusters_name: str = ""
    beginnings: Any = None  # Once time is split, 1 for each row's first span and 0 for the others.
    diagram: Diagram | None = None  # That which the adjustment is to be judged by.
    # The diagram's variable for each term, or name of sets, that stands for one.
    in_diagram: tuple[tuple[str, str], ...] = ()

    @property
    def people(self) -> Any:
        """How many each row stands for. A person whose time was split counts once."""
        return self.outcome.sizes if self.beginnings is None else self.beginnings

    @property
    def exposure(self) -> Term:
        return self.terms[0]

    @property
    def modifier(self) -> Term | None:
        return next((term for term in self.terms if term.role == "modifier"), None)

    @property
    def covariates(self) -> list[Term]:
        return [term for term in self.terms if term.role == "covariate"]

    def with_covariates(self, names: set[str]) -> Self:
        """The same rows, with only these of the covariates in the model."""
        terms = list(self.terms)
        for n, term in enumerate(terms):
            if term.role in ("covariate", "unused"):
                terms[n] = replace(term, role="covariate" if term.name in names else "unused")
        return replace(self, terms=tuple(terms))

    def with_rows(self, rows: Any) -> Self:
        """Only these rows, given by a mask, a slice or their numbers."""
        terms = tuple(replace(term, values=term.values[rows]) for term in self.terms)
        sets = None if self.sets is None else self.sets[rows]
        clusters = None if self.clusters is None else self.clusters[rows]
        outcome: Any = self.outcome.with_rows(rows)
        beginnings = None if self.beginnings is None else self.beginnings[rows]
        return replace(
            self, outcome=outcome, terms=terms, sets=sets, clusters=clusters, beginnings=beginnings
        )

    def as_counts(self) -> Counts:
        """The exposure by the outcome. An exposure that is a number has one row."""
        groups, columns = self.exposure.axis, self.outcome.columns
        if groups.levels:
            sums = [np.bincount(self.exposure.values, x, len(groups.levels)) for x in columns]
        else:
            groups = replace(groups, levels=(self.exposure.label,))
            sums = [column.sum(keepdims=True) for column in columns]
        rows = tuple(self.outcome.cells(*row) for row in np.transpose(sums).tolist())
        return Counts(rows, (groups, self.outcome.axis), self.notes, self.title, self.case_control)


class FollowUp(ModelFrame[TimeToEvent]):
    """Times to an event, in groups, which are its one term."""

    @classmethod
    def of(
        cls, outcome: TimeToEvent, axis: Axis, groups: Any, strata: Any = None, name: str = ""
    ) -> Self:
        """`groups` are positions on the axis, which has its reference in place already."""
        term = Term(axis.name, axis, groups, reference=reference_among(len(axis.levels)))
        return cls(outcome, (term,), np.zeros_like(groups) if strata is None else strata, name)


def reference_among(groups: int) -> int:
    """The position of a follow-up's reference: second of two, as in a 2×2 table, and else first."""
    return 1 if groups == 2 else 0


@dataclass(frozen=True, eq=False)
class ModelSet(Observations):
    """The frames of several models that are reported in one table.

    Each frame is led by one exposure. Of subgroups, the first frame is of everyone, and each of
    the others has one subgroup variable as its modifier.
    """

    frames: tuple[ModelFrame, ...]
    kind: SetKind

    def as_counts(self) -> Counts:
        """The levels of every exposure in turn, by the outcome."""
        first = replace(self.frames[0].as_counts(), notes=self.notes)
        if self.kind == "subgroups":
            return first
        tables = [frame.as_counts() for frame in self.frames]
        levels = tuple(level for table in tables for level in table.axes[0].named_levels)
        rows = tuple(row for table in tables for row in table.counts)
        return replace(first, counts=rows, axes=(Axis(levels, order=None), first.axes[1]))
