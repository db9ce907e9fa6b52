"""One side of a join: its rows, as any steps of its own leave them."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from ..amounts import Amounts
from ..columns.dates import read_dates
from ..columns.numbers import read_number
from ..expressions.values import Value
from ..loading.source import Loaded, from_pandas
from ..query import Query
from ..scope import Scope
from ..selection import RowFilter
from ..steps import Rows

# It has a digit, and a letter that is not the e of 1e5: it is no number, and no missing value.
_IDENTIFIER = re.compile(r"(?=.*[0-9])(?=.*[a-df-zA-DF-Z])[\w-]+", re.ASCII)
_IDENTIFIERS_TYPED = 200


class Side:
    """`loaded` holds the columns of the source, and `names` are those that will be asked for."""

    def __init__(self, rows: Rows, loaded: Loaded, names: Sequence[str]) -> None:
        self.rows, self.loaded = rows, loaded
        self.scope = Scope(rows, loaded, names, is_thorough=True)
        self.kept = RowFilter(self.scope, self.scope.filters(), Amounts()).kept([])
        self._first_texts: dict[str, list[str]] = {}

    def is_stored_as_text(self, name: str) -> bool:
        """Whether it is a column of text in the source, which no step has replaced or cut."""
        for steps in self.rows.stages:
            if name in steps.cuts or name in dict(steps.definitions):
                return False
        return self.loaded.storage[self.rows.source.held_as(name)] == "text"

    def glimpsed(self, name: str) -> Value:
        """A column as its first rows show it, which spares settling a million identifiers."""
        return Scope(self.rows, self.rows.source.glimpse, [name]).column(name)

    def first_texts(self, name: str) -> list[str]:
        """The different values in the first rows of a column that is stored as text."""
        if name not in self._first_texts:
            query = Query(self.rows.source.glimpse, is_thorough=False)
            self._first_texts[name] = query.texts(self.rows.source.held_as(name))
        return self._first_texts[name]

    def sampled(self, name: str) -> Value:
        """As `glimpsed`, but identifiers such as P001 are left out, except for a sample.

        To type thousands of them takes as long as to join a million rows, and tells no more.
        """
        held = self.rows.source.held_as(name)
        declared = self.rows.source.glimpse.declared[held]
        identifiers, others = list[str](), list[str]()
        for text in sorted(self.first_texts(name)):
            (identifiers if _IDENTIFIER.fullmatch(text) else others).append(text)
        step = len(identifiers) // _IDENTIFIERS_TYPED
        if step < 2 or declared.labels or declared.missing or self._may_name_identifiers(name):
            return self.glimpsed(name)
        sample = identifiers[::step]
        dates = read_dates(sample, name, None)  # 01Jan2024 looks like an identifier.
        if dates.values or dates.refusal:
            return self.glimpsed(name)
        loaded = from_pandas([pd.DataFrame({held: [*sample, *others]})], {held: declared})
        stages = tuple(replace(steps, conditions=()) for steps in self.rows.stages)
        return Scope(replace(self.rows, stages=stages), loaded, [name]).column(name)

    def _may_name_identifiers(self, name: str) -> bool:
        """Whether a step may speak of one value of this column, which a sample could lack."""
        if any(name in steps.declarations or steps.orders for steps in self.rows.stages):
            return True
        worded = [code for code in self.missing_codes(name) if read_number(code) is None]
        return any(map(str.isdecimal, "".join(worded)))

    def missing_codes(self, name: str) -> list[str]:
        return [code for steps in self.rows.stages for code in steps.codes(name)]


def plain_names(rows: Rows) -> list[str]:
    """The columns that hold plain values and have a name of their own."""
    source = rows.source
    uses = Counter(source.names)
    unusable = {x for x in uses if uses[x] > 1 or source.held_as(x) not in source.glimpse.storage}
    return [name for name in rows.names if name not in unusable]
