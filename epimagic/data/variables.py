"""A variable with levels, and what is known of the part that each level plays."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

from .bases import Basis


class Known[Fact](NamedTuple):
    """A fact about the data, and how we know it."""

    value: Fact
    basis: Basis


@dataclass(frozen=True)
class Variable:
    """What the user, the source and the variable's own making say. `roles` settles the rest."""

    name: str  # Blank for a condition, whose levels say it all.
    levels: tuple[str, ...]  # With any that are declared, and that no row is in.
    label: str = ""
    aliases: Mapping[str, str] = field(default_factory=dict)  # The level of each code or spelling.
    event: Known[tuple[str, ...]] | None = None  # Of an exposure, these levels are the exposed.
    reference: Known[str] | None = None
    order: Known[tuple[str, ...]] | None = None

    @property
    def declared_event(self) -> tuple[str, ...]:
        return self.event.value if self.event and self.event.basis == "declared" else ()

    @property
    def declared_reference(self) -> str | None:
        reference = self.reference
        return reference.value if reference and reference.basis == "declared" else None

    def led_by(self, level: str) -> Self:
        """With this level as the event or the exposed group, unless a declaration says another."""
        return self if self.declared_event else replace(self, event=Known((level,), "evident"))
