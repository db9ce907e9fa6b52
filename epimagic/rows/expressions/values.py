"""What an expression gives, and how it is taken as a number, a date or a test."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import narwhals as nw

from ..._errors import TableError, listed, quoted
from ...data import vocabulary as words
from ...data.declarations import as_typed
from ...data.notes import Note
from ..columns.column import Column, Kind, is_same
from ..query import Query

YES_NO = {0.0: "no", 1.0: "yes"}


class MisuseError(TableError):
    """A value of the wrong kind. The compiler adds the place where it stands."""


class Constant(NamedTuple):
    """A value as the user wrote it. The other side of its operator says what it means."""

    text: str | None  # None for "missing".
    number: float | None = None
    is_quoted: bool = False


@dataclass(frozen=True, eq=False)
class Value:
    """A typed column, named or worked out, with the expression for its codes."""

    query: Query
    column: Column
    expr: nw.Expr
    is_test: bool = False  # The expression is true or false, and not yet 1 or 0.
    instants: nw.Expr | None = None  # Of dates with a time zone: the seconds in UTC.
    opposite: str = ""  # Of a condition that has no name: words for those who do not meet it.
    # The columns that can make it missing; None for itself.
    gaps: tuple["Value", ...] | None = None

    @property
    def codes(self) -> nw.Expr:
        return self.expr.cast(nw.Int8) if self.is_test else self.expr

    @property
    def sources(self) -> tuple["Value", ...]:
        return (self,) if self.gaps is None else self.gaps

    @cached_property
    def seen(self) -> list[float]:
        """Its codes, as far as the query has looked."""
        return self.query.distinct(self.codes)

    @cached_property
    def first_seen(self) -> list[float]:
        """Its codes in the first rows, which cost no scan."""
        return self.query.distinct(self.codes, in_first_rows=True)

    @cached_property
    def known(self) -> list[str]:
        return self.column.known(self.seen)

    @property
    def is_yes_no(self) -> bool:
        """Whether it holds only yes and no, or only 1 and 0."""
        if self.column.kind is Kind.YES_NO:
            return True
        if self.column.figures is not None or self.column.kind is Kind.DATE:
            return False
        is_labelled = self.column.levels and all(map(words.is_answer, self.known))
        return bool(is_labelled) or (len(self.seen) <= 2 and set(self.seen) <= {0, 1})

    def described(self) -> str:
        """A sentence that says what it holds."""
        name, kind = quoted(self.column.name), self.column.kind
        if kind in (Kind.NUMBER, Kind.DATE) and len(self.seen) > 20:
            low, high = map(self.column.level, (self.seen[0], self.seen[-1]))
            return f"The column {name} holds {kind.value}s, from {low} to {high}."
        return describe_levels(self.column, self.known)


def describe_levels(column: Column, known: list[str]) -> str:
    codes = {label: f"{code} = " for code, label in column.declared.labels.items()}
    found = listed((codes.get(level, "") + level for level in known), 20)
    return f"The column {quoted(column.name)} holds {found or 'no values'}."


def kind_of(column: Column) -> str:
    """Its kind, as it follows "is"."""
    return (
        column.kind.value if column.kind in (Kind.YES_NO, Kind.TEXT) else f"a {column.kind.value}"
    )


def as_test(value: Value) -> nw.Expr:
    if value.is_test:
        return value.expr
    if not value.is_yes_no:
        raise MisuseError(
            f"{quoted(value.column.name)} is {kind_of(value.column)}, and not yes or no. "
            f"{value.described()} Compare it with one of them."
        )
    levels = value.column.levels
    if levels and all(map(words.is_answer, value.known)):
        answers = {
            code: words.means(words.YES, value.column.level(code))
            for code in {*levels, *value.seen}
        }
        if answers != {0: False, 1: True}:
            return value.query.lookup(value.expr, answers) == 1
    if value.column.kind is not Kind.YES_NO:
        value.query.expect_never((value.expr != 0) & (value.expr != 1))
    return value.expr == 1


def as_quantity(value: Value, notes: list[Note], named: Collection[str] = ()) -> nw.Expr:
    """Its numbers for a sum, in which yes is 1 and no is 0 whatever their codes."""
    column = value.column
    if not column.declared.labels or column.figures is not None:
        return as_numbers(value, notes, named)
    if answers := labelled_answers(value):
        notes += on_unknown_levels(column, value.known)
        return value.query.lookup(value.expr, answers)
    if all(code in column.levels for code in value.first_seen):
        said = f"The codes of {quoted(column.name)} were used as numbers. {value.described()}"
        notes.append(Note(said, alert=any(words.means(words.UNKNOWN, x) for x in value.known)))
    return value.codes


def labelled_answers(value: Value) -> dict[float, bool | None]:
    """Whether each code means yes, if the labels are only yes, no and unknown. Else it is empty."""
    column = value.column
    if not column.declared.labels or column.figures is not None:
        return {}
    levels = {code: column.level(code) for code in {*column.levels, *value.first_seen}}
    known = {code: x for code, x in levels.items() if not words.means(words.UNKNOWN, x)}
    if not all(code in column.levels and words.is_answer(x) for code, x in known.items()):
        return {}
    answers = {code: words.means(words.YES, x) for code, x in known.items()}
    return dict.fromkeys(levels) | answers if len(set(answers.values())) == 2 else {}


def as_numbers(value: Value, notes: list[Note], named: Collection[str] = ()) -> nw.Expr:
    """Its numbers, or a labelled column's codes. The words that are `named` give none."""
    column = value.column
    if column.refusal:
        raise MisuseError(column.refusal)
    if column.has_dates:
        raise MisuseError(
            f"{quoted(column.name)} is a date, and a number is needed. Subtract another date to "
            "get days, or use year()."
        )
    return figures_of(value, "number", notes, named)


def figures_of(value: Value, noun: str, notes: list[Note], named: Collection[str] = ()) -> nw.Expr:
    """The numbers or dates of a column that may hold words too.

    Only the words that are named, and those for unknown, are let by. They give a missing value.
    """
    column = value.column
    if column.figures is None:
        return value.codes
    for stray in column.strays:
        is_named = column.figures and any(is_same(stray, x) for x in named)
        if not (is_named or words.means(words.UNKNOWN, stray)):
            raise MisuseError(_on_stray(column, stray, noun))
    notes += on_unknown(column)
    return lenient_figures(value)


def _on_stray(column: Column, stray: str, noun: str) -> str:
    is_mostly_figures = len(column.figures or ()) > len(column.strays)
    opening = "" if is_mostly_figures else f"{quoted(column.name)} is {kind_of(column)}. "
    mend = "Compare it with = or in."
    if column.figures:
        name, example = as_typed(column.name), "0" if noun == "number" else "'2024-05-28'"
        mend = (
            f"Correct it, or add --missing {quoted(stray)}, or give it a value as in "
            f"if({name} = '{stray}', {example}, {name})."
        )
        if others := [x for x in column.strays if x != stray and not words.means(words.UNKNOWN, x)]:
            mend += f" It also holds {listed(others, 20)}."
    return (
        f"{opening}The column {quoted(column.name)} holds {quoted(stray)}, which is not a {noun}. "
        f"{mend}"
    )


def lenient_figures(value: Value) -> nw.Expr:
    """Its numbers or dates, missing wherever it holds a word."""
    figures = value.column.figures
    if figures is None:
        return value.codes
    return value.query.lookup(value.expr, {code: figures.get(code) for code in value.column.levels})


def on_unknown(column: Column) -> list[Note]:
    """A note on the words for unknown among a column's numbers or dates, if it has any."""
    return on_unknown_levels(column, column.strays)


def on_unknown_levels(column: Column, levels: Iterable[str]) -> list[Note]:
    unknown = [level for level in levels if words.means(words.UNKNOWN, level)]
    return (
        [Note(f"In {quoted(column.name)}, {listed(unknown)} counted as missing.")]
        if unknown
        else []
    )


def on_labelled_numbers(column: Column) -> list[Note]:
    """An alert where a measurement has a few labelled codes, which may be no measurements."""
    labels = listed(f"{code} = {label}" for code, label in column.declared.labels.items())
    said = f"{quoted(column.name)} was used as a number, with its labelled values: {labels}."
    return [Note(f"{said} If any means missing, add --missing with its code.", alert=True)]


def known_codes(value: Value, notes: list[Note]) -> nw.Expr:
    """Its codes, missing wherever it holds a word for unknown."""
    levels = value.column.levels
    notes += on_unknown(value.column)
    table = {code: None if words.means(words.UNKNOWN, x) else code for code, x in levels.items()}
    return value.query.lookup(value.expr, table)
