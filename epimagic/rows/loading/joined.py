"""The source that a join makes: the columns of one source, and then those that were added."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import pandas as pd

from ...data.notes import Note
from ..columns.column import Column, Declared
from ..columns.settle import Storage
from ..engines import Frame, Parts
from . import source
from .source import Loaded, Source


class Added(NamedTuple):
    """What is known of a column from the other side."""

    storage: Storage
    declared: Declared
    separator: str = ""  # Of the text that it came from, if it did.
    settled: Column | None = None  # If a dataset has typed it, so that it holds codes.


class Joined(Source):
    """`frame` holds the columns of `loaded`, which are those of `first`, and the added ones."""

    def __init__(
        self,
        first: Source,
        loaded: Loaded,
        added: Mapping[str, Added],
        frame: Frame,
        notes: Sequence[Note],
        is_in_memory: bool,
    ) -> None:
        self._first, self._added, self.is_in_memory = first, added, is_in_memory
        self.names, self.notes = [*first.names, *added], [*first.notes, *notes]
        self.unnamed, self.unit, self.separator = first.unnamed, first.unit, first.separator
        storage, declared = dict(loaded.storage), dict(loaded.declared)
        for name, column in added.items():
            storage[self.held_as(name)] = column.storage
            declared[self.held_as(name)] = column.declared
        self._loaded = Loaded(frame, storage, declared)

    def load(self, names: Sequence[str]) -> Loaded:
        if unread := [name for name in names if self.held_as(name) not in self._loaded.storage]:
            self._first.load(unread)  # It says why they cannot be used.
        return self._loaded

    def peek(self) -> Loaded:
        loaded = self._loaded
        if not isinstance(loaded.frame, Parts):
            return loaded
        parts = loaded.frame.parts
        ends = [parts[0][: source.HEAD_ROWS - 5]]
        ends.append(parts[-1][source.HEAD_ROWS - 5 if len(parts) == 1 else 0 :][-5:])
        top = source.normalised(pd.concat(map(_without_categories, ends)))
        return Loaded(Parts([top]), loaded.storage, loaded.declared)

    def separator_of(self, name: str) -> str:
        if name in self._added:
            return self._added[name].separator
        return self._first.separator_of(name)

    def settled(self, name: str) -> Column | None:
        return self._added[name].settled if name in self._added else self._first.settled(name)


def _without_categories(rows: pd.DataFrame) -> pd.DataFrame:
    """A few rows would otherwise bring along the million identifiers of the others."""
    return rows.astype(dict.fromkeys(rows.select_dtypes("category"), object))
