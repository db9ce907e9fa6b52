"""A table of counts, with the labels of its axes."""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from . import vocabulary as words
from .bases import Basis
from .notes import Note
from .traces import Exclusion, RowTrace


@dataclass(frozen=True)
class Axis:
    """A variable and its levels; either may be blank."""

    levels: tuple[str, ...]
    name: str = ""
    order: Basis | None = "guessed"  # How the order of its levels is known, if they have one.
    is_outcome: bool = False  # The user named it as the outcome; of lines, each is an outcome.
    # From rows of data: the variable, and some of its levels, as a sentence has them.
    label: str = ""
    wording: tuple[tuple[str, str], ...] = ()
    reference: str = ""  # The level that the user says the others are compared with.
    is_column: bool = (
        False  # It is a column as it stands, which a dataset can make declarations of.
    )

    @property
    def is_ordered(self) -> bool:
        return self.order is not None

    @property
    def is_scale(self) -> bool:
        """Whether it has several levels whose order is no guess, so that they may show a trend."""
        if len(self.levels) < 3 or self.order is None:
            return False
        if self.order == "declared":
            return True
        is_typed = not self.label  # The order of rows' levels has been weighed already.
        is_known = self.order == "evident" or (is_typed and bool(words.in_order(self.levels)))
        return is_known and not self.is_nominal

    @property
    def is_nominal(self) -> bool:
        """Whether the levels are such as blood groups or regions, which have no order."""
        if all(words.means(words.NOMINAL_LEVEL, level) for level in self.levels):
            return True
        are_codes = all(level.isdecimal() for level in self.levels)
        if not are_codes and words.in_order(self.levels):
            return False  # Ranked words and bands say more than a name does.
        return words.any_mentions(words.NOMINAL, (self.name, self.label))

    @property
    def named_levels(self) -> list[str]:
        """The levels, with their variable if any says nothing alone: "smoker = Yes"."""
        found = [words.with_name(self.name, level) for level in self.levels]
        in_full = [f"{self.name} = {level}" for level in self.levels]
        return in_full if any(map(str.__eq__, found, in_full)) else found

    @property
    def spoken(self) -> list[str]:
        """The levels as a heading or a sentence has them: "no ice cream" for "ice.cream = N"."""
        wording = dict(self.wording)
        if wording.keys() >= set(self.levels):
            return [wording[level] for level in self.levels]
        return self.named_levels


EVERYONE = Axis(("Everyone",))  # That of people who are not divided into groups.


class Trace(NamedTuple):
    """Where in a short text the reader found each count and total, as (place, cell) pairs."""

    lines: tuple[tuple[str, str], ...]  # Each with its place.
    counts: tuple[tuple[str, str], ...]
    totals: tuple[tuple[str, str], ...]  # Group sizes too.


@dataclass(frozen=True)
class Counts:
    """Counts as nested tuples, with one axis for each level of nesting."""

    counts: Any
    axes: tuple[Axis, ...]
    notes: tuple[Note, ...] = ()
    title: str = ""
    case_control: bool = False
    flow: tuple[Exclusion, ...] = field(default=(), compare=False, repr=False, kw_only=True)
    # It is never stored.
    trace: Trace | RowTrace | None = field(default=None, compare=False, repr=False)

    def as_counts(self) -> "Counts":
        return self

    def array(self) -> Any:
        """The counts in an object array, which keeps integers and person-time as they are."""
        return np.array(self.counts, dtype=object)

    def with_counts(self, array: Any) -> "Counts":
        return replace(self, counts=frozen(array.tolist()))

    def with_axis(self, index: int, axis: Axis) -> "Counts":
        axes = list(self.axes)
        axes[index] = axis
        return replace(self, axes=tuple(axes))

    def reversed(self, index: int) -> "Counts":
        axis = self.axes[index]
        flipped = self.with_counts(np.flip(self.array(), index))
        return flipped.with_axis(index, replace(axis, levels=axis.levels[::-1]))

    def transposed(self) -> "Counts":
        swapped = self.with_counts(self.array().swapaxes(-1, -2))
        return replace(swapped, axes=(*self.axes[:-2], self.axes[-1], self.axes[-2]))

    def noted(self, *notes: Note) -> "Counts":
        return replace(self, notes=tuple(dict.fromkeys((*self.notes, *notes))))


def frozen(nested: Any) -> Any:
    return tuple(map(frozen, nested)) if isinstance(nested, list | tuple) else nested
