"""Matches the rows of two sides, refuses a key that repeats, and accounts for every row."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any
from warnings import catch_warnings

import narwhals as nw

from ..._errors import TableError, counted, listed, quoted
from ...data.notes import Note
from ...reading.cells.figures import as_text
from .. import engines
from ..columns.column import date_text
from ..engines import PLACE
from ..query import any_of
from . import moving
from .keys import KeyPair, with_spellings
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


class Match:
    """`on` has the two names of each key, and `pairs` the way to compare them."""

    def __init__(self, on: Sequence[tuple[str, str]], pairs: Sequence[KeyPair]) -> None:
        self._on, self._pairs = on, pairs
        self._texts = [n for n, pair in enumerate(pairs) if pair.is_text]
        self._shown = [_written(n) if x.is_text else _loose(n) for n, x in enumerate(pairs)]

    def joined(
        self,
        left: Side,
        own: Mapping[str, nw.Expr],
        right: Side,
        added: Mapping[str, nw.Expr],
    ) -> tuple[Any, list[Note]]:
        """A narwhals frame of the columns `own` and `added`, and notes on what matched."""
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
        shown = self._shown

        def with_keys(part: Any) -> Any:
            places = [PLACE] if is_left and moving.has_places(part) else []
            with engines.quiet_arithmetic():
                part = engines.with_steps(part, steps).with_columns(**wanted)
            part = part.select(*wanted, *places)
            for n in texts:
                part = with_spellings(part, _written(n), _loose(n), keys[n], pairs[n].has_numerals)
            if is_left:
                return part
            if _KEPT in wanted:
                part = part.filter(nw.col(_KEPT))
            theirs = {_theirs(n): nw.col(_written(n)) for n in texts}
            return part.drop_nulls(shown).with_columns(**theirs, **{_FOUND: nw.lit(1.0)})

        return moving.as_one_frame(side.loaded.frame, with_keys)

    def _distinguishing(self, other: Any) -> list[str]:
        """The columns to match by. Spelling counts only if the other rows need it to differ."""
        by = [_written(n) if x.is_strict else _loose(n) for n, x in enumerate(self._pairs)]
        repeats = _repeats(other, by)
        if repeats and by != self._shown:
            by, repeats = self._shown, _repeats(other, self._shown)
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
        def first(query: Callable[[Any], Any], rows: int) -> list[tuple[Any, ...]]:
            """The first rows that a query gives in each part, of those that the data keep."""

            def work(part: Any) -> list[tuple[Any, ...]]:
                return _first(query(part.filter(nw.col(_KEPT)) if is_filtered else part), rows)

            return [row for found in moving.each_part(both, work) for row in found]

        def examples_of(test: nw.Expr, names: Sequence[str]) -> list[tuple[Any, ...]]:
            found = first(lambda part: part.filter(test).select(*names).unique(), _KEYS_SHOWN)
            return sorted(set(found))[:_KEYS_SHOWN]

        is_unmatched = nw.col(_FOUND).is_null()
        lacks_key = any_of([nw.col(name).is_null() for name in self._shown])
        tests = {"unmatched": is_unmatched, "keyless": lacks_key}
        for n in self._texts:
            tests[_theirs(n)] = (nw.col(_written(n)) != nw.col(_theirs(n))).fill_null(False)
        sums = [test.cast(nw.Int64).sum().alias(name) for name, test in tests.items()]
        counts = zip(*first(lambda part: part.select(nw.len(), *sums), 1), strict=True)
        rows, unmatched, keyless, *respelled = (int(sum(filter(None, x))) for x in counts)
        examples = []
        if unmatched > keyless and _is_most(unmatched, rows):
            examples = list(map(self._as_text, examples_of(is_unmatched & ~lacks_key, self._shown)))
        notes = [self._on_unmatched(rows, unmatched, keyless, examples)]
        for n, size in zip(self._texts, respelled, strict=True):
            if size:
                ours, theirs = examples_of(tests[_theirs(n)], [_written(n), _theirs(n)])[0]
                said = (
                    f"{counted(size, 'row')} matched a key in {quoted(self._on[n][0])} that is "
                    f"written another way, as {quoted(ours)} matched {quoted(theirs)}."
                )
                notes.append(Note(said))
        return notes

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


def _repeats(frame: Any, by: Sequence[str]) -> list[tuple[Any, ...]]:
    """A key that several rows have, with their number; or nothing."""
    keys = frame.select(*by)
    if isinstance(keys, moving.InDask):
        sizes = keys.to_native().groupby(list(by)).size()
        repeated = sizes[sizes > 1].head(1, npartitions=-1, compute=False)
        with catch_warnings(action="ignore", category=UserWarning):  # Dask warns if it finds none.
            return _first(nw.from_native(repeated.compute().rename("len").reset_index()), 1)
    # pandas sees that there is none in a fraction of the time that it takes to count.
    if frame.implementation.is_pandas() and not keys.to_native().duplicated().any():
        return []
    return _first(keys.group_by(*by).agg(nw.len()).filter(nw.col("len") > 1), 1)


def _first(frame: Any, rows: int) -> list[tuple[Any, ...]]:
    found = engines.fetch(frame, rows)
    return list(zip(*(engines.as_list(found[name]) for name in found.columns), strict=True))
