"""Paths and adjustment sets of a causal diagram, for the total effect of one exposure."""

from collections import deque
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import combinations, islice, pairwise
from typing import NamedTuple

lazy import networkx as nx

type Names = frozenset[str]


class Path(NamedTuple):
    """One way from the exposure to the outcome, under some adjustment."""

    names: tuple[str, ...]
    forward: tuple[bool, ...]  # For each arrow, whether it points towards the outcome.
    blocker: str | None  # The first variable that closes it.
    opened: tuple[tuple[str, str], ...]  # Each collider that is open, and what opened it.

    @property
    def is_causal(self) -> bool:
        return all(self.forward)

    @property
    def is_open(self) -> bool:
        return self.blocker is None

    @property
    def colliders(self) -> list[str]:
        turns = zip(self.names[1:], pairwise(self.forward), strict=False)
        return [name for name, (comes_in, goes_on) in turns if comes_in and not goes_on]


class CausalGraph:
    def __init__(
        self, names: Sequence[str], arrows: Iterable[tuple[str, str]], exposure: str, outcome: str
    ) -> None:
        self._graph: nx.DiGraph[str] = nx.DiGraph()
        self._graph.add_nodes_from(names)
        self._graph.add_edges_from(arrows)
        self.exposure, self.outcome = exposure, outcome

    @cached_property
    def _descendants(self) -> dict[str, set[str]]:
        return {name: nx.descendants(self._graph, name) for name in self._graph}

    def causes(self, cause: str, effect: str) -> bool:
        return effect in self._descendants[cause]

    @cached_property
    def mediators(self) -> Names:
        return frozenset(
            x for x in self._descendants[self.exposure] if self.causes(x, self.outcome)
        )

    @cached_property
    def forbidden(self) -> Names:
        """The variables on a causal path, but for the exposure, and all that they cause."""
        if not self.causes(self.exposure, self.outcome):
            return frozenset()
        on_paths = self.mediators | {self.outcome}
        return on_paths.union(*(self._descendants[name] for name in on_paths))

    @cached_property
    def _back_doors(self) -> "nx.DiGraph[str]":
        """The graph without the first arrow of any causal path."""
        graph = self._graph.copy()
        graph.remove_edges_from((self.exposure, x) for x in (*self.mediators, self.outcome))
        return graph

    def is_sufficient(self, adjusted: Collection[str]) -> bool:
        """By the adjustment criterion of Shpitser, VanderWeele and Robins (2010)."""
        if not self.forbidden.isdisjoint(adjusted):
            return False
        return nx.is_d_separator(self._back_doors, self.exposure, self.outcome, set(adjusted))

    # Adjustment sets

    def minimal_sets(self, unmeasured: Collection[str]) -> Iterator[Names]:
        """Each is a minimal separator of one graph (van der Zander and others, 2014).

        networkx finds only one separator, so they are listed here, by Berry's closure.
        """
        graph = self._to_separate(unmeasured)
        if graph.has_edge(self.exposure, self.outcome):
            return
        around = {name: frozenset(graph[name]) for name in graph}
        first = _border(around, self.outcome, around[self.exposure])
        seen, waiting = {first}, deque([first])
        while waiting:
            yield (separator := waiting.popleft())
            for name in sorted(separator - around[self.outcome]):
                further = _border(around, self.outcome, separator | around[name])
                if further not in seen:
                    seen.add(further)
                    waiting.append(further)

    def smallest_set(self, unmeasured: Collection[str]) -> Names:
        """One with the fewest variables, where there are too many to list."""
        graph = self._to_separate(unmeasured)
        return frozenset(nx.minimum_node_cut(graph, self.exposure, self.outcome))

    def _to_separate(self, unmeasured: Collection[str]) -> "nx.Graph[str]":
        """The moral graph of the ancestors, bridged over each that cannot be adjusted for."""
        doors, ends = self._back_doors, {self.exposure, self.outcome}
        ancestors = ends.union(*(nx.ancestors(doors, end) for end in ends))
        graph = nx.moral_graph(nx.DiGraph(doors.subgraph(ancestors)))
        for name in (ancestors - ends) & {*unmeasured, *self.forbidden}:
            graph.add_edges_from(combinations(list(graph[name]), 2))
            graph.remove_node(name)
        return graph

    # Paths

    def routes(self, most: int) -> list[tuple[str, ...]]:
        """The variables of so many paths, from the shortest."""
        skeleton = self._graph.to_undirected()
        if not nx.has_path(skeleton, self.exposure, self.outcome):
            return []
        every = nx.shortest_simple_paths(skeleton, self.exposure, self.outcome)
        return list(map(tuple, islice(every, most)))

    def path(self, names: tuple[str, ...], adjusted: Sequence[str]) -> Path:
        forward = tuple(self._graph.has_edge(*pair) for pair in pairwise(names))
        colliders = Path(names, forward, None, ()).colliders
        openers = {name: self._opener(name, adjusted) for name in colliders}
        closing = (x for x in names[1:-1] if (not openers[x] if x in openers else x in adjusted))
        opened = tuple((name, opener) for name, opener in openers.items() if opener)
        return Path(names, forward, next(closing, None), opened)

    def _opener(self, collider: str, adjusted: Sequence[str]) -> str | None:
        if collider in adjusted:
            return collider
        return next((name for name in adjusted if self.causes(collider, name)), None)

    def open_paths(self, adjusted: Sequence[str], most_steps: int) -> Iterator[Path]:
        """Those that a search finds in so many steps. It never goes on past a closed variable."""
        waiting = deque[tuple[str, ...]]([(self.exposure,)])
        for _ in range(most_steps):
            if not waiting:
                return
            names = waiting.popleft()
            if names[-1] == self.outcome:
                yield self.path(names, adjusted)
                continue
            for name in nx.all_neighbors(self._graph, names[-1]):
                # Only the last variable that was passed has not been judged yet.
                if name not in names and self.path((*names[-2:], name), adjusted).is_open:
                    waiting.append((*names, name))

    def open_back_door(self, adjusted: Sequence[str]) -> Path | None:
        """The shortest open path that is not causal, if there is one."""
        doors = self._back_doors
        # A variable has two states, since an arrow that points into it may make it a collider.
        waiting = deque[tuple[tuple[str, ...], bool]]([((self.exposure,), False)])
        seen = {(self.exposure, False), (self.exposure, True)}
        while waiting:
            names, came_in = waiting.popleft()
            if (last := names[-1]) == self.outcome:
                return self.path(names, adjusted)
            goes_down = last not in adjusted
            goes_up = bool(self._opener(last, adjusted)) if came_in else goes_down
            steps = [(name, True) for name in doors.successors(last) if goes_down]
            steps += [(name, False) for name in doors.predecessors(last) if goes_up]
            for name, comes_in in steps:
                if (name, comes_in) not in seen:
                    seen.add((name, comes_in))
                    waiting.append(((*names, name), comes_in))
        return None

    def in_causal_order(self) -> list[tuple[str, list[str]]]:
        """Each variable with its direct causes, all of which come before it."""
        return [(x, list(self._graph.predecessors(x))) for x in nx.topological_sort(self._graph)]


def _border(around: dict[str, Names], start: str, barred: Names) -> Names:
    """Those of the barred variables that can be reached from the start, through no other."""
    reached, waiting = {start}, [start]
    while waiting:
        fresh = around[waiting.pop()] - reached
        reached |= fresh
        waiting += fresh - barred
    return barred & reached
