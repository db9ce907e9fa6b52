"""The one state from which an editor's result, Cell text and saved copy all come."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

NO_PLOT = "none"


@dataclass(frozen=True)
class State[Held]:
    """All that Undo brings back."""

    held: Held  # The data, in the form in which the editor's inputs hold them.
    chosen: Mapping[str, Any]  # The options of the analysis. None stands for the default.
    plot: str | None = None  # The kind that was asked for, or NO_PLOT. None gives the usual one.

    def choosing(self, changes: Mapping[str, Any]) -> Self:
        return replace(self, chosen={**self.chosen, **changes})

    def holding(self, held: Held) -> Self:
        return replace(self, held=held)
