"""Matches the rows of two sides, refuses a key that repeats, and accounts for every row."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import narwhals as nw
import numpy as np
import pandas as pd

from ..._errors import TableError, counted, listed, quoted
from ...data.notes import Note
from ...reading.cells.figures import as_text
from .. import engines
from ..columns.column import date_text
from ..engines import PLACE
from ..query import any_of
from . import moving
from .keys import KeyPair, is_missing_word, with_spellings, without_missing
from .patterns import breaks, in_case
from .sides import Side

# The engine's names for columns that only the join uses.
_KEPT, _FOUND = "kept", "found"
_KEYS_SHOWN = 3


def _loose(n: int) -> str:
    return f"key{n}"


def _written(n: int) -> str:
    return f"written{n}"


def _theirs(n: int) -> str:
    return f"theirs{n}"


class _MisfitError(Exception):
    """A later key breaks the pattern of the first ones, so the keys must be tidied after all."""


class Match:
    """`on` has the two names of each key, and `pairs` the way to compare them."""

    def __init__(self, on: Sequence[tuple[str, str]], pairs: Sequence[KeyPair]) -> None:
        self._on, self._pairs = on, pairs
        # Keys of text are tidied, unless they follow a pattern.
        self._texts = [n for n, pair in enumerate(pairs) if pair.is_text and not pair.pattern]
        self._recased = {n: pair.case for n, pair in enumerate(pairs) if pair.case}
        self._shown = [_written(n) if x.is_text else _loose(n) for n, x in enumerate(pairs)]

    def joined(
        self,
        left: Side,
        own: Mapping[str, nw.Expr],
        right: Side,
        added: Mapping[str, nw.Expr],
    ) -> tuple[Any, list[Note]]:
        """A narwhals frame of the columns `own` and `added`, and notes on what matched."""
        try:
            return self._joined(left, own, right, added)
        except _MisfitError:
            pairs = [replace(pair, pattern=None, case=None) for pair in self._pairs]
            return Match(self._on, pairs).joined(left, own, right, added)

    def _joined(
        self, left: Side, own: Mapping[str, nw.Expr], right: Side, added: Mapping[str, nw.Expr]
    ) -> tuple[Any, list[Note]]:
        one, other = self._keyed(left, own, is_left=True), self._keyed(right, added, is_left=False)
        by = self._distinguishing(other)
        other = other.select(*by, *added, *map(_theirs, self._texts), _FOUND)
        is_right_lazy = not right.rows.source.is_in_memory
        if is_right_lazy and left.rows.source.is_in_memory:
            one = moving.beside(one, other)
        else:
            other = moving.beside(other, one)
        both = moving.left_join(one, other, by)
        notes = self._account(both, is_filtered=left.kept is not None)
        places = [PLACE] if moving.has_places(both) else []
        return both.select(*own, *added, *places), notes

    def _keyed(self, side: Side, columns: Mapping[str, nw.Expr], is_left: bool) -> Any:
        keys = [pair.left if is_left else pair.right for pair in self._pairs]
        wanted = {
            **columns,
            **{name: key.expr for name, key in zip(self._shown, keys, strict=True)},
        }
        if side.kept is not None:
            wanted[_KEPT] = side.kept.fill_null(False)
        steps, pairs, texts = list(side.scope.query.steps), self._pairs, self._texts
        shown, recased = self._shown, self._recased

        def with_keys(part: Any) -> Any:
            places = [PLACE] if is_left and moving.has_places(part) else []
            with engines.quiet_arithmetic():
                part = engines.with_steps(part, steps).with_columns(**wanted)
            part = part.select(*wanted, *places)
            for n in texts:
                part = with_spellings(part, _written(n), _loose(n), keys[n], pairs[n].has_numerals)
            for n, pair in enumerate(pairs):
                if pair.pattern:
                    part = without_missing(part, _written(n), keys[n])
            for n, case in recased.items():
                text = nw.col(_written(n))
                part = part.with_columns(text.str.strip_chars()) if is_left else part
                part = part.with_columns(
                    (in_case(text, case) if is_left else text).alias(_loose(n))
                )
            if is_left:
                return part
            if _KEPT in wanted:
                part = part.filter(nw.col(_KEPT))
            theirs = {_theirs(n): nw.col(_written(n)) for n in texts}
            return part.drop_nulls(shown).with_columns(**theirs, **{_FOUND: nw.lit(1.0)})

        return moving.as_one_frame(side.loaded.frame, with_keys)

    def _distinguishing(self, other: Any) -> list[str]:
        """The columns to match by. Spelling counts only if the other rows need it to differ."""
        by = [
            _written(n) if not pair.case and (pair.is_strict or pair.pattern) else _loose(n)
            for n, pair in enumerate(self._pairs)
        ]
        patterns = {name: x.pattern for name, x in zip(by, self._pairs, strict=True) if x.pattern}
        repeats = _faulty_keys(other, by, patterns)
        if repeats and patterns:
            raise _MisfitError  # Or a key repeats, and only tidy keys can tell how often.
        if repeats and by != self._shown:
            by, repeats = self._shown, _faulty_keys(other, self._shown, {})
        if repeats:
            *key, rows = repeats[0]
            names = listed(name for _, name in self._on)
            raise TableError(
                f"The key {names} repeats in the rows to join: {rows:,} of them have "
                f"{quoted(self._as_text(key))}. A join would count a person once for each. Add "
                "a key that tells them apart, or keep one with where in a dataset and join that, "
                "or swap the two sides."
            )
        return by

    def _as_text(self, key: Sequence[Any]) -> str:
        parts = zip(self._pairs, key, strict=True)
        return ", ".join(date_text(x) if pair.is_date else str(as_text(x)) for pair, x in parts)

    def _account(self, both: Any, is_filtered: bool) -> list[Note]:
        kept = [_KEPT] if is_filtered else []
        # The name of each key's column as the other side writes it, where that may differ.
        theirs = {n: _theirs(n) for n in self._texts} | {n: _loose(n) for n in self._recased}
        both = both.select(*self._shown, *theirs.values(), _FOUND, *kept)

        def first(query: Callable[[Any], Any], rows: int) -> list[tuple[Any, ...]]:
            """The first rows that a query gives in each part, of those that the data keep."""

            def work(part: Any) -> list[tuple[Any, ...]]:
                return _first(query(part.filter(nw.col(_KEPT)) if is_filtered else part), rows)

            return [row for found in moving.each_part(both, work) for row in found]

        def examples_of(test: nw.Expr, names: Sequence[str]) -> list[tuple[Any, ...]]:
            found = first(lambda part: part.filter(test).select(*names).unique(), _KEYS_SHOWN)
            return sorted(set(found))[:_KEYS_SHOWN]

        is_unmatched = nw.col(_FOUND).is_null()
        lacks_key = any_of([self._lacks_key(n, is_unmatched) for n in range(len(self._pairs))])
        # A key that found a match is one of the other side's, which all fit their pattern.
        misfit_tests = [
            breaks(nw.when(is_unmatched).then(nw.col(_written(n))), pair.pattern)
            for n, pair in enumerate(self._pairs)
            if pair.pattern and not pair.case
        ]
        is_misfit = any_of(misfit_tests or [is_unmatched & False])
        tests = {"unmatched": is_unmatched, "keyless": lacks_key, "misfits": is_misfit}
        for n, name in theirs.items():
            tests[name] = (~is_unmatched & (nw.col(_written(n)) != nw.col(name))).fill_null(False)
        sums = [test.cast(nw.Int64).sum().alias(name) for name, test in tests.items()]
        # A lazy frame joins again for each scan, so this one finds an example where it can.
        sums += [
            nw.when(tests[_loose(n)]).then(nw.col(_written(n))).min().alias(_written(n))
            for n in self._recased
        ]
        figures = list(zip(*first(lambda part: part.select(nw.len(), *sums), 1), strict=True))
        counts = (int(sum(filter(None, x))) for x in figures[: 1 + len(tests)])
        rows, unmatched, keyless, misfits, *respelled = counts
        recased = dict(zip(self._recased, figures[1 + len(tests) :], strict=True))
        if misfits:
            raise _MisfitError
        examples = []
        if unmatched > keyless and _is_most(unmatched, rows):
            examples = list(map(self._as_text, examples_of(is_unmatched & ~lacks_key, self._shown)))
        notes = [self._on_unmatched(rows, unmatched, keyless, examples)]
        for (n, name), size in zip(theirs.items(), respelled, strict=True):
            if not size:
                continue
            if n in recased:
                ours = min(filter(None, recased[n]))
                match = ours.upper() if self._recased[n] == "upper" else ours.lower()
            else:
                ours, match = examples_of(tests[name], [_written(n), name])[0]
            said = (
                f"{counted(size, 'row')} matched a key in {quoted(self._on[n][0])} that is "
                f"written another way, as {quoted(ours)} matched {quoted(match)}."
            )
            notes.append(Note(said))
        return notes

    def _lacks_key(self, n: int, is_unmatched: nw.Expr) -> nw.Expr:
        key = nw.col(self._shown[n])
        if n not in self._recased:
            return key.is_null()
        # No word for a missing value fits the other side's pattern, so only these need a look.
        lowered = nw.when(is_unmatched).then(key).str.to_lowercase()
        return key.is_null() | is_missing_word(lowered, self._pairs[n].left)

    def _on_unmatched(self, rows: int, unmatched: int, keyless: int, examples: list[str]) -> Note:
        names = listed(name for name, _ in self._on)
        if not unmatched:
            return Note(f"Joined on {names}: every row found a match.")
        said = f"Joined on {names}: {unmatched:,} of {counted(rows, 'row')} found no match"
        if keyless:
            said += f" ({keyless:,} for want of a key)"
        said += ". The added columns are missing there."
        if examples:
            said += f" Check that both sides write the key alike: {listed(examples)} found none."
        return Note(said, alert=_is_most(unmatched, rows))


def _is_most(some: int, rows: int) -> bool:
    return some > rows / 2


def _faulty_keys(
    frame: Any, by: Sequence[str], patterns: Mapping[str, str]
) -> list[tuple[Any, ...]]:
    """A key that repeats or breaks its column's pattern, with its number of rows; or nothing."""
    misfit_tests = [breaks(nw.col(name), pattern) for name, pattern in patterns.items()]

    def in_part(keys: Any) -> list[tuple[Any, ...]]:
        # pandas sees that there is none in a fraction of the time that it takes to count.
        is_distinct = keys.implementation.is_pandas() and _are_distinct(keys.to_native())
        if is_distinct and not any(keys.select(test.any()).item() for test in misfit_tests):
            return []
        is_faulty = any_of([nw.col("len") > 1, *misfit_tests])
        return _first(keys.group_by(*by).agg(nw.len()).filter(is_faulty), 1)

    found = moving.each_part(moving.gathered(frame.select(*by)), in_part)
    return [key for part in found for key in part][:1]


def _are_distinct(keys: pd.DataFrame) -> bool:
    """Whether no row repeats, by the quickest way for their type. No key is missing."""
    if len(keys.columns) > 1:
        return not keys.duplicated().any()
    key = keys.iloc[:, 0]
    if not pd.api.types.is_numeric_dtype(key):
        return len(key.unique()) == len(key)
    ordered = np.sort(key.to_numpy())
    return not (ordered[1:] == ordered[:-1]).any()


def _first(frame: Any, rows: int) -> list[tuple[Any, ...]]:
    found = engines.fetch(frame, rows)
    return list(zip(*(engines.as_list(found[name]) for name in found.columns), strict=True))
