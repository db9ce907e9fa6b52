"""A cell of %%dataset as a value, so that an editor can change what it declares."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ..data.declarations import Declaration
from ..reading.cells.names import column_named
from .dataset import Dataset, dataset
from .lines import read_lines, split_lines


@dataclass(frozen=True)
class DatasetCell:
    data: object
    options: Mapping[str, Any]  # As its flags gave them.
    statements: str  # Its lines, less any rows that were pasted above them.
    joined: object = None  # The rows that its --join names.

    def run(self) -> Dataset:
        return dataset(self.data, self.statements, **{**self.options, "join": self.joined})

    def declarations(self, columns: tuple[str, ...]) -> dict[str, Declaration]:
        """What its lines declare, by each column's own spelling."""
        found: dict[str, Declaration] = {}
        for typed, declaration in read_lines(self.statements).declarations:
            name = column_named(typed, "", columns)
            found[name] = found.get(name, Declaration()).then(declaration)
        return found

    def declaring(self, declarations: Mapping[str, Declaration]) -> "DatasetCell":
        """With these in place of its own. Its definitions and comments stay as they were typed."""
        kept = "\n".join(split_lines(self.statements)[0]).strip("\n").splitlines()
        lines = [line for name, said in declarations.items() for line in said.as_lines(name)]
        return replace(self, statements="\n".join([*kept, *lines]))

    def with_option(self, name: str, value: str | None) -> "DatasetCell":
        options = {**self.options, name: value}
        return replace(self, options={key: x for key, x in options.items() if x is not None})
