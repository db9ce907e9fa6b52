"""Step 4: the columns that have been worked out so far, and the questions put to the engine."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import narwhals as nw
import numpy as np

from .._errors import TableError
from ..reading.cells.engines import without_tracebacks
from . import engines, reductions
from .engines import Frame, Lookup, Step
from .loading.source import Loaded
from .reductions import Codes


class SurpriseError(TableError):
    """A later row holds a value that the first rows did not prepare us for."""


class Group(NamedTuple):
    """The rows that share a value in every key."""

    codes: Codes
    rows: int
    sums: tuple[float, ...] = ()


class Extent(NamedTuple):
    present: int
    least: float
    most: float


class Query:
    """Unless it is thorough, it learns of values from the first rows, and checks the others later.

    So a large frame is scanned once, and only a frame whose first rows mislead is scanned again.
    """

    def __init__(self, loaded: Loaded, is_thorough: bool) -> None:
        self.frame: Frame = loaded.frame
        self._loaded, self._is_thorough = loaded, is_thorough
        self._steps: list[Step] = []
        self._surprises: list[nw.Expr] = []
        self._head: Any = None
        self._steps_in_head = 0

    def add(self, step: nw.Expr | Lookup) -> nw.Expr:
        """A new column. An expression that is used twice is added first, lest queries double."""
        return nw.col(self._named(step))

    def _named(self, step: nw.Expr | Lookup) -> str:
        self._steps.append((name := f"v{len(self._steps)}", step))
        return name

    @property
    def steps(self) -> Sequence[Step]:
        """How each column so far is made."""
        return self._steps

    def dtype(self, values: nw.Expr) -> nw.dtypes.DType:
        """The type in which the engine holds these values."""
        found: nw.dtypes.DType = self.head().select(x=values).schema["x"]
        return found

    def lookup(self, values: nw.Expr | str, table: Mapping[Any, float | None]) -> nw.Expr:
        """A number for each value of a text column, given by its name, or of an expression."""
        is_complete = self._is_thorough or (isinstance(values, str) and self.frame.is_in_memory)
        if not isinstance(values, str):
            values, table = (
                self._named(values.cast(nw.Float64)),
                {float(k): table[k] for k in table},
            )
        found = self.add(Lookup(values, table))
        if not is_complete:
            self.expect_never(found == engines.UNSEEN)
        return found

    def expect_never(self, test: nw.Expr) -> None:
        if not self._is_thorough:
            self._surprises.append(test)

    def texts(self, column: str) -> list[str]:
        """The distinct values of a column of text."""
        if isinstance(self.frame, engines.Parts):
            found = (engines.texts_of(part[column]) for part in self.frame.parts)
            return list({text for own in found for text in own})
        return self.distinct(nw.col(column))

    def distinct(self, values: nw.Expr, in_first_rows: bool = False) -> list[Any]:
        """The values that are present, in order: in the first rows, unless this is thorough."""
        if self._is_thorough and not in_first_rows:
            work = partial(reductions.distinct, self._steps, values)
            parts = self._run(work)
            return sorted({value for part in parts for value in part})
        return reductions.distinct_in_order(values, self.head())

    def frequencies(self, values: nw.Expr) -> list[int]:
        """How often each value comes in the first rows."""
        groups = reductions.grouped([], [values], [], [], None, self.head())[0]
        return [rows for value, rows in groups if value is not None]

    def head(self) -> Any:
        """The first rows, with every column so far."""
        with without_tracebacks(), engines.quiet_arithmetic():
            head = self._loaded.head() if self._head is None else self._head
            self._head = engines.with_steps(head, self._steps[self._steps_in_head :])
        self._steps_in_head = len(self._steps)
        return self._head

    def first_rows(
        self, columns: Sequence[nw.Expr], most: int
    ) -> tuple[list[int], list[Sequence[float]]]:
        """The very first rows, which cost no scan: their numbers, and their values."""
        top = self.head()[:most]
        if engines.PLACE not in top.columns:
            top = top.with_row_index(engines.PLACE).with_columns(nw.col(engines.PLACE) + 1)
        with without_tracebacks():
            arrays = reductions.rows([], [nw.col(engines.PLACE), *columns], None, most, top)
        found = np.column_stack(arrays)
        return found[:, 0].astype(int).tolist(), found[:, 1:].tolist()

    def groups(self, keys: Sequence[nw.Expr], sums: Sequence[nw.Expr] = ()) -> list[Group]:
        """For each combination of the keys: how many rows have it, and their sums."""
        if not (keys or sums or self._surprises) and isinstance(self.frame, engines.Parts):
            rows = sum(map(len, self.frame.parts))  # They are in memory, and need no scan.
            return [Group((), rows)] if rows else []
        return self.groups_with_each(keys, [], sums)[0]

    @property
    def can_scan_twice(self) -> bool:
        return self.frame.can_scan_twice and not self._loaded.is_short

    def groups_passing(
        self, tests: Sequence[nw.Expr], keys: Sequence[nw.Expr], sums: Sequence[nw.Expr]
    ) -> list[Group]:
        """The groups of the tests and the keys, but with no keys for the rows that fail a test.

        Those rows are only counted, in a second scan. That takes less time than to group them.
        """
        exits: dict[Codes, nw.Expr] = {}
        for n, test in enumerate(tests):
            # A row leaves at the first test that it fails, or for which it has no value.
            earlier, passed = tests[:n], (True,) * n
            exits[*passed, False] = joined("and", [*earlier, ~test])
            exits[*passed, None] = joined("and", [*earlier, test.is_null()])
        (counted,) = self._run(
            partial(reductions.counts, self._steps, [*exits.values(), *self._surprises])
        )
        if any(counted[len(exits) :]):
            raise SurpriseError("The first rows are unlike the others.")
        width = len(tests) + len(keys)
        work = partial(reductions.grouped, self._steps, keys, [], sums, joined("and", tests))
        ((passing,),) = self._run(work)
        found = [
            x._replace(codes=(*[True] * len(tests), *x.codes)) for x in _merged(passing, len(keys))
        ]
        return found + [
            Group((*codes, *[None] * width)[:width], rows)
            for codes, rows in zip(exits, counted, strict=False)
            if rows
        ]

    def groups_with_each(
        self, keys: Sequence[nw.Expr], others: Sequence[nw.Expr], sums: Sequence[nw.Expr]
    ) -> list[list[Group]]:
        """The groups of the keys and one more, for each of the others, all from one pass."""
        checks = [any_of(self._surprises)] if self._surprises else []
        if not (checks or keys or others):  # An engine needs something to group by.
            checks = [nw.nth(0).is_null() & False]
        keys = [*checks, *keys]
        parts = self._run(partial(reductions.grouped, self._steps, keys, others, sums, None))
        width = len(keys) + bool(others)
        merged = [_merged([row for part in own for row in part], width) for own in zip(*parts)]  # noqa: B905
        if checks and any(group.codes[0] for group in merged[0]):
            raise SurpriseError("The first rows are unlike the others.")
        return [[x._replace(codes=x.codes[len(checks) :]) for x in own] for own in merged]

    def rows(self, columns: Sequence[nw.Expr], where: nw.Expr | None, most: int) -> list[Any]:
        """The first rows that meet a condition, as one array of floats for each column."""
        if self._surprises:
            self.groups([])
        parts = self._run(partial(reductions.rows, self._steps, columns, where, most))
        return [np.concatenate(own)[:most] for own in zip(*parts, strict=True)]

    def tally(
        self, keys: Sequence[nw.Expr], sums: Sequence[nw.Expr], where: nw.Expr | None
    ) -> list[Any]:
        """The groups of keys that may have millions of values, as one array of floats for each.

        A last array holds each group's one sum, or else its rows. A group may come several times.
        """
        if self._surprises:
            self.groups([])
            self._surprises.clear()
        parts = self._run(partial(reductions.tally, self._steps, keys, sums, where))
        found = [np.concatenate(own) for own in zip(*parts, strict=True)]
        reductions.check_tally(len(found[0]))
        return found

    def find(
        self, columns: Sequence[nw.Expr], where: nw.Expr | None, most: int
    ) -> tuple[list[int], list[Sequence[float]]]:
        """The first rows that meet a condition: their numbers (0 if they have none), and values."""
        numbered = self.frame.numbered()
        place = nw.lit(0) if numbered is None else nw.col(engines.PLACE)
        with without_tracebacks():
            work = partial(reductions.rows, self._steps, [place, *columns], where, most)
            parts = (numbered or self.frame).each_part(work)
        found = np.concatenate([np.column_stack(part) for part in parts])[:most]
        return found[:, 0].astype(int).tolist(), found[:, 1:].tolist()

    def extents(self, columns: Sequence[nw.Expr], where: nw.Expr | None) -> list[Extent]:
        """Of each column, in the rows that meet a condition."""
        parts = np.array(self._run(partial(reductions.extents, self._steps, columns, where)))
        return [
            Extent(int(present.sum()), np.fmin.reduce(least), np.fmax.reduce(most))
            for present, least, most in parts.reshape(len(parts), -1, 3).transpose(1, 2, 0)
        ]

    def _run(self, work: Callable[[Any], Any]) -> list[Any]:
        with without_tracebacks():
            if isinstance(self.frame, engines.Parts) and self._loaded.is_short:
                # The first rows are all, and keep each step's column for the next query.
                return [work(self.head())]
            return self._loaded.smallest().each_part(work)


def any_of(tests: Sequence[nw.Expr]) -> nw.Expr:
    """True where any test is, and false elsewhere: never missing."""
    return joined("or", tests).fill_null(False)


def joined(word: str, tests: Sequence[nw.Expr]) -> nw.Expr:
    """Tests joined by "and" or "or". It goes by halves, so that a long list stays shallow."""
    if len(tests) == 1:
        return tests[0]
    left, right = joined(word, tests[: len(tests) // 2]), joined(word, tests[len(tests) // 2 :])
    return left & right if word == "and" else left | right


def _merged(rows: Sequence[Codes], width: int) -> list[Group]:
    totals: dict[Codes, Sequence[Any]] = {}
    for row in rows:
        codes, figures = row[:width], [x or 0 for x in row[width:]]
        if codes in totals:
            figures = [x + y for x, y in zip(figures, totals[codes], strict=True)]
        totals[codes] = figures
    reductions.check_size(len(totals))
    return [Group(codes, int(rows), tuple(sums)) for codes, (rows, *sums) in totals.items()]
