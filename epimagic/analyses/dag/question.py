"""A diagram whose roles are settled, and what follows for the adjustment."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import islice

from ..._errors import unknown
from ...data import vocabulary as words
from ...data.diagrams import Diagram
from ...reading.listed import items
from ...stats.causal import CausalGraph
from ...stats.causal import Path as Path

MOST_SETS, MOST_PATHS = 1000, 200


def find_variable(diagram: Diagram, wanted: str) -> str | None:
    """By its name, in any letter case."""
    alike = [name for name in diagram.names if words.plain(name) == words.plain(wanted)]
    return wanted if wanted in diagram.names else next(iter(alike), None)


def named(diagram: Diagram, value: str | None) -> tuple[str, ...]:
    """The variables that an option lists."""
    found = []
    for item in items(value, lambda whole: find_variable(diagram, whole) is not None):
        if (name := find_variable(diagram, item)) is None:
            raise unknown("variable", item, diagram.names)
        found.append(name)
    return tuple(dict.fromkeys(found))


class CausalQuestion:
    """What must be adjusted for, to find the total effect of the exposure on the outcome."""

    def __init__(self, diagram: Diagram) -> None:
        self.diagram = diagram
        self.exposure, self.outcome = diagram.exposure, diagram.outcome
        self.graph = CausalGraph(diagram.names, diagram.arrows, self.exposure, self.outcome)

    @property
    def candidates(self) -> list[str]:
        """The variables that could be adjusted for."""
        others = (self.exposure, self.outcome, *self.diagram.unmeasured)
        return [name for name in self.diagram.names if name not in others]

    def in_order(self, names: Iterable[str]) -> tuple[str, ...]:
        """That in which the diagram first names them."""
        return tuple(sorted(names, key=self.diagram.names.index))

    @cached_property
    def _listed(self) -> list[frozenset[str]]:
        return list(islice(self.graph.minimal_sets(self.diagram.unmeasured), MOST_SETS + 1))

    @property
    def has_more_sets(self) -> bool:
        return len(self._listed) > MOST_SETS

    @cached_property
    def sets(self) -> list[tuple[str, ...]]:
        """The minimal sufficient sets, from the smallest."""
        found = set(self._listed)
        if self.has_more_sets:
            found.add(self.graph.smallest_set(self.diagram.unmeasured))
        places = [sorted(map(self.diagram.names.index, names)) for names in found]
        places.sort(key=lambda own: (len(own), own))
        return [tuple(self.diagram.names[n] for n in own) for own in places[:MOST_SETS]]

    @cached_property
    def wanting(self) -> tuple[str, ...]:
        """Where no set will do: unmeasured variables that would make one, and none to spare."""
        hidden = list(self.diagram.unmeasured)
        if next(self.graph.minimal_sets([]), None) is None:
            return ()
        still_hidden: list[str] = []
        for name in hidden:
            if next(self.graph.minimal_sets([*still_hidden, name]), None) is not None:
                still_hidden.append(name)
        return self.in_order(set(hidden) - set(still_hidden))

    @property
    def best_attempt(self) -> tuple[str, ...]:
        """The measured part of a set that would do, were the wanting variables measured."""
        hidden = set(self.diagram.unmeasured) - set(self.wanting)
        return self.in_order(next(self.graph.minimal_sets(hidden)) - set(self.wanting))

    @cached_property
    def _routes(self) -> list[tuple[str, ...]]:
        return self.graph.routes(MOST_PATHS + 1)

    @property
    def has_more_paths(self) -> bool:
        return len(self._routes) > MOST_PATHS

    def paths(self, adjusted: Sequence[str]) -> list[Path]:
        return [self.graph.path(route, adjusted) for route in self._routes[:MOST_PATHS]]

    def openers_beside(self, sufficient: Sequence[str]) -> list[str]:
        """The variables, off the causal paths, that would spoil this set if added to it."""
        others = (x for x in self.candidates if x not in (*sufficient, *self.graph.forbidden))
        return [name for name in others if not self.graph.is_sufficient([*sufficient, name])]
