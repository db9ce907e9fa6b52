"""What the checks are shown of a column, and how many rows are searched for it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import narwhals as nw
import numpy as np

from .. import engines, reductions
from ..columns.column import Column
from ..columns.numbers import read_number
from ..expressions.syntax import Expression, Node
from ..query import joined
from ..scope import Scope

MOST_SEARCHED = 200_000  # Of more rows than this, a check that would cost a scan reads the first.


class Frequencies(NamedTuple):
    """A column's distinct codes in order, how many rows have each, and how many have none."""

    codes: Any
    rows: Any
    blank: int = 0

    @classmethod
    def of(cls, codes: Any, rows: Any = None) -> "Frequencies":
        """From codes in any order, with NaN for a blank. Each stands for one row, or for `rows`."""
        codes = np.asarray(codes, float)
        rows = np.ones(len(codes)) if rows is None else np.asarray(rows, float)
        is_finite = np.isfinite(codes)
        distinct, places = np.unique(codes[is_finite], return_inverse=True)
        blank = int(rows[np.isnan(codes)].sum())
        return cls(distinct, np.bincount(places, rows[is_finite], len(distinct)), blank)


@dataclass(frozen=True)
class Inspected:
    """A column of the source, with what it holds and how it is used."""

    column: Column
    numbers: Sequence[float]  # Its distinct numbers in order, also of rows that are left out.
    known: set[float | None]  # Those that the user has named, and so has seen.
    is_sure: bool  # Whether a doubt about a code is worth an alert.
    found: Frequencies = field(default_factory=lambda: Frequencies.of([]))  # In the rows kept.
    operations: set[str] = field(default_factory=set)  # Those that expressions apply to it.
    may_lie_far: bool = False  # It is added up, counted by level or filtered by, and not averaged.
    is_averaged: bool = False  # It is summarised or modelled as a measurement.
    is_recoded: bool = False  # It is used only through an expression that replaces some values.

    @property
    def has_blanks_settled(self) -> bool:
        """Whether an expression says what its blanks mean."""
        return bool(self.operations & {"is missing", "is not missing", "fill"})


def numbers_among(column: Column, codes: Iterable[float]) -> list[float]:
    """The numbers that these distinct codes stand for, in order."""
    if not column.has_numbers:
        return []
    figures = column.figures
    return sorted(codes if figures is None else {figures[x] for x in codes if x in figures})


def _uses_of(name: str, scope: Scope, others: Iterable[Expression]) -> Iterator[Node]:
    """The operations on a column, in these expressions or in any step."""
    expressions = list(others)
    for steps in scope.rows.stages:
        expressions += filter(None, [steps.where, *dict(steps.definitions).values()])
    for expression in expressions:
        for node in expression.tree.walk():
            if any(part.text == name for part in node.parts):
                yield node


def compared_with(name: str, scope: Scope, others: Iterable[Expression] = ()) -> set[float | None]:
    """The numbers that a column is compared with, in these expressions or in any step."""
    parts = (part for node in _uses_of(name, scope, others) for part in node.parts)
    return {read_number(part.text) for part in parts if part.kind != "column"}


def operations_on(name: str, scope: Scope, others: Iterable[Expression] = ()) -> set[str]:
    """The operators and functions that take a column, in these expressions or in any step."""
    return {node.text for node in _uses_of(name, scope, others)}


def is_recoded(name: str, scope: Scope, used: Sequence[Expression]) -> bool:
    """Whether these expressions see a column only after some of its values have been replaced."""
    is_redefined = any(name in dict(steps.definitions) for steps in scope.rows.stages)
    is_used_plainly = not is_redefined and any(x.name == name for x in used)
    return not is_used_plainly and bool(operations_on(name, scope, used) & {"if", "min", "max"})


def size_if_searched(scope: Scope) -> int | None:
    """How many rows there are, if they are at hand and few enough to search them all."""
    frame = scope.query.frame
    if isinstance(frame, engines.Parts):
        size = sum(len(part) for part in frame.parts)
    elif frame.can_scan_twice:
        size = frame.each_part(lambda whole: engines.fetch(whole.select(nw.len()), 1).item())[0]
    else:
        return None
    return size if size <= MOST_SEARCHED else None


def passing(scope: Scope, *more: nw.Expr) -> nw.Expr | None:
    """The test of a row that meets every condition, and these too; None if all rows do."""
    tests = [*(own.test.expr for own in scope.filters()), *more]
    return joined("and", tests) if tests else None


def first_rows(scope: Scope, columns: Sequence[nw.Expr], where: nw.Expr | None) -> list[Any]:
    """An array for each column, of those first rows that meet a condition. It costs no scan."""
    head = scope.query.head()
    return list(reductions.rows([], columns, where, len(head), head))


def searched_groups(scope: Scope, columns: Sequence[nw.Expr], where: nw.Expr | None) -> list[Any]:
    """An array for each column, and a last one of how many rows have those values.

    The engine groups all rows, if they are few and at hand. Otherwise these are the first rows.
    """
    size = size_if_searched(scope)
    if size is None or size <= len(scope.query.head()):
        arrays = first_rows(scope, columns, where)
        return [*arrays, np.ones(len(arrays[0]))]
    return scope.query.tally(columns, [], where)
