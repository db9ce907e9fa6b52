"""A causal diagram, as it was read."""

from dataclasses import dataclass

from .base import Observations
from .counts import Axis, Counts

type Arrow = tuple[str, str]  # A cause, and its effect.


@dataclass(frozen=True, eq=False)
class Diagram(Observations):
    """Variables and arrows, with no cycle. The roles are those that its text marks, if any."""

    names: tuple[str, ...]
    arrows: tuple[Arrow, ...]
    exposure: str = ""
    outcome: str = ""
    unmeasured: tuple[str, ...] = ()
    adjusted: tuple[str, ...] = ()
    positions: tuple[tuple[str, float, float], ...] = ()  # DAGitty's, in which y runs down.

    def effects_of(self, name: str) -> list[str]:
        return [effect for cause, effect in self.arrows if cause == name]

    def as_counts(self) -> Counts:
        """A row for each cause, with a 1 under each of its direct effects."""
        arrows = set(self.arrows)
        rows = tuple(tuple(int((x, y) in arrows) for y in self.names) for x in self.names)
        return Counts(rows, (Axis(self.names, "cause"), Axis(self.names, "effect")), self.notes)
