"""One side of a join: its rows, as any steps of its own leave them."""

from collections import Counter
from collections.abc import Sequence

from ..amounts import Amounts
from ..expressions.values import Value
from ..loading.source import Loaded
from ..scope import Scope
from ..selection import RowFilter
from ..steps import Rows


class Side:
    """`loaded` holds the columns of the source, and `names` are those that will be asked for."""

    def __init__(self, rows: Rows, loaded: Loaded, names: Sequence[str]) -> None:
        self.rows, self.loaded = rows, loaded
        self.scope = Scope(rows, loaded, names, is_thorough=True)
        self.kept = RowFilter(self.scope, self.scope.filters(), Amounts()).kept([])

    def is_stored_as_text(self, name: str) -> bool:
        """Whether it is a column of text in the source, which no step has replaced or cut."""
        for steps in self.rows.stages:
            if name in steps.cuts or name in dict(steps.definitions):
                return False
        return self.loaded.storage[self.rows.source.held_as(name)] == "text"

    def glimpsed(self, name: str) -> Value:
        """A column as its first rows show it, which spares settling a million identifiers."""
        return Scope(self.rows, self.rows.source.glimpse, [name]).column(name)

    def missing_codes(self, name: str) -> list[str]:
        return [code for steps in self.rows.stages for code in steps.codes(name)]


def plain_names(rows: Rows) -> list[str]:
    """The columns that hold plain values and have a name of their own."""
    source = rows.source
    uses = Counter(source.names)
    unusable = {x for x in uses if uses[x] > 1 or source.held_as(x) not in source.glimpse.storage}
    return [name for name in rows.names if name not in unusable]
