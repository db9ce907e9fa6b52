"""A typed column. Whatever its kind, an engine holds it as numbers, which we call its codes."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta, tzinfo
from enum import Enum
from typing import NamedTuple

import numpy as np

from ...data import vocabulary as words
from ...data.notes import Note
from ...reading.cells.figures import as_text
from .numbers import read_number

EPOCH = datetime(1970, 1, 1)
SECONDS_A_DAY = 86_400
SECONDS_A_YEAR = 365.25 * SECONDS_A_DAY
MOST_LISTED = 10  # More numbers than this are measurements, and no codes.


class Kind(Enum):
    NUMBER = "number"  # The code is the number.
    DATE = "date"  # The code is the seconds since 1970, by the column's own clock.
    YES_NO = "yes/no"  # The code is 1 or 0.
    CATEGORY = "category"  # The code is the source's own, or else the level's position.
    TEXT = "text"  # A category with too many levels to be one.


class Declared(NamedTuple):
    """What a source or a user says of a column, apart from its values."""

    levels: tuple[str, ...] = ()  # Used or not.
    is_ordered: bool = False
    labels: Mapping[str, str] = {}  # Value labels, by the code that the rows hold.
    label: str = ""  # The variable label.
    missing: tuple[str, ...] = ()  # The labels of codes that the source has blanked already.
    is_single: bool = False  # It is stored in four bytes, where 5.8 is 5.8000002.
    zone: tzinfo | None = None
    is_relabelled: bool = False  # The labels are the user's, and not the file's.
    reference: str | None = None  # As the user named it: by its label or its code.
    event: tuple[str, ...] = ()
    notes: tuple[Note, ...] = ()  # On how the source read it, for wherever it is used.

    @property
    def has_roles(self) -> bool:
        """Whether a level is its event or its reference, so that its numbers are codes."""
        return bool(self.event) or self.reference is not None


@dataclass(frozen=True)
class Column:
    name: str
    kind: Kind
    declared: Declared = field(default_factory=Declared)
    levels: Mapping[float, str] = field(default_factory=dict)  # By code; a number needs none.
    # Of a category whose codes are only positions: the number or date of each level that has one.
    figures: Mapping[float, float] | None = None
    figures_are: Kind = Kind.NUMBER
    aliases: Mapping[str, str] = field(default_factory=dict)  # Other spellings of its levels.
    edges: tuple[float, ...] = ()  # Where it is cut into bands.
    is_split: bool = False  # It is a scale of time, whose codes are its bands already.
    missing_words: tuple[str, ...] = ()  # Such as NA.
    missing_codes: tuple[str, ...] = ()  # Those that the user named.
    date_order: str | None = None  # How its dates were written: dmy, mdy or ymd.
    has_short_years: bool = False  # Their centuries were not written.
    is_calculated: bool = False  # Its numbers come from arithmetic, and so are no dates.
    is_declarable: bool = False  # An option named it as it is, so that a declaration would hold.
    refusal: str = ""  # Why it cannot serve as the numbers or dates that it resembles.
    notes: tuple[Note, ...] = ()

    @property
    def has_numbers(self) -> bool:
        """Whether arithmetic can be done with it."""
        if self.figures is not None:
            return bool(self.figures) and self.figures_are is Kind.NUMBER
        return self.kind is not Kind.DATE

    @property
    def has_dates(self) -> bool:
        return self.kind is Kind.DATE or self.figures_are is Kind.DATE

    @property
    def strays(self) -> list[str]:
        """The levels that have no number or date."""
        figures = self.figures
        return [] if figures is None else [x for k, x in self.levels.items() if k not in figures]

    def level(self, code: float) -> str:
        if code in self.levels:
            return self.levels[code]
        if self.kind is Kind.DATE:
            return date_text(code)
        if self.declared.is_single and code % 1:
            return str(np.float32(code))
        return str(as_text(code))

    def stored(self, number: float) -> float:
        """A number as this column would hold it."""
        is_rounded = self.declared.is_single and abs(number) < 1e38
        return float(np.float32(number)) if is_rounded else number

    def known(self, codes: Iterable[float]) -> list[str]:
        """Every level in its order: those that are declared, and those of these codes."""
        every = sorted({*self.levels, *codes})
        found = [self.level(code) for code in every]
        if self.kind is Kind.YES_NO:
            found.sort(key=words.natural)
        if self.declared.labels and self.figures is None and not self.declared.is_ordered:
            return found
        return list(dict.fromkeys([*self.declared.levels, *found]))

    def other_names(self) -> dict[str, str]:
        """The level that each code or other spelling stands for."""
        return {**self.aliases, **self.declared.labels}


def date_text(seconds: float) -> str:
    try:
        return str(EPOCH + timedelta(seconds=round(seconds, 3))).removesuffix(" 00:00:00")
    except OverflowError:
        return "after the year 9999" if seconds > 0 else "before the year 1"


def is_same(one: str, other: str) -> bool:
    """Whether two labels differ only in letter case, or in how a number or a date is written."""
    value = read_number(one)
    if value is not None and value == read_number(other):
        return True
    return words.plain(one).removesuffix(" 00:00:00") == words.plain(other).removesuffix(
        " 00:00:00"
    )


def level_named(wanted: str, levels: Sequence[str], other_names: Mapping[str, str]) -> str | None:
    """The level that a user means: as typed, or else in any letter case, or by its code."""
    if wanted in levels:
        return wanted
    alike = {level for level in levels if is_same(level, wanted)} or {
        level for name, level in other_names.items() if is_same(name, wanted) and level in levels
    }
    return alike.pop() if len(alike) == 1 else None


def is_measured(column: Column, distinct: int) -> bool:
    """Whether a column of so many values holds numbers, of which only a few have a label."""
    is_coded = column.figures is None and not column.edges
    return is_coded and distinct > len(column.levels) + MOST_LISTED


def shown_kind(column: Column, codes: Iterable[float]) -> Kind:
    """A column's kind as its user sees it, given the codes that it holds."""
    if column.edges:
        return Kind.CATEGORY
    levels = [column.level(code) for code in codes]
    is_pair = (
        len(levels) == 2 and all(map(words.is_answer, levels)) and words.are_opposites(*levels)
    )
    return Kind.YES_NO if is_pair else column.kind
