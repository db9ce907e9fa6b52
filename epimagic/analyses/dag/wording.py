"""Paths, variables and sets, in the words of a course."""

from collections.abc import Iterator, Sequence

from ..._errors import quoted
from ...stats.causal import Path
from ..common import phrases
from .question import CausalQuestion

_MOST_NAMED, _MOST_EXPLAINED = 6, 3


def in_words(names: Sequence[str], link: str = "and") -> str:
    """Of many, the first few."""
    if len(names) <= _MOST_NAMED + 1:
        return phrases.in_series(names, link) if names else "nothing"
    return f"{', '.join(names[:_MOST_NAMED])} {link} {len(names) - _MOST_NAMED} more"


def in_full(names: Sequence[str]) -> str:
    return phrases.in_series(names) if names else "nothing"


def drawn(path: Path) -> str:
    """As in "smoke ← race → low"."""
    steps = zip(path.forward, path.names[1:], strict=True)
    return path.names[0] + "".join(f" {'→' if on else '←'} {name}" for on, name in steps)


def kind_of(path: Path) -> str:
    if path.is_causal:
        return "causal"
    return "not causal" if path.forward[0] else "back door"


def why(path: Path) -> str:
    """A clause on what makes the path open or closed."""
    if path.blocker in path.colliders:
        return f"{path.blocker} is a collider, and is not adjusted for"
    if path.blocker:
        return f"{path.blocker} is adjusted for"
    if not path.opened:
        return "nothing on it is adjusted for"
    return phrases.in_series(map(_on_opened, path.opened))


def _on_opened(opened: tuple[str, str]) -> str:
    collider, opener = opened
    if opener == collider:
        return f"the collider {collider} is adjusted for"
    return f"{opener}, which the collider {collider} causes, is adjusted for"


def why_forbidden(name: str, question: CausalQuestion) -> str:
    """A clause on a variable that lies on a causal path, or follows from one."""
    graph = question.graph
    if name in graph.mediators:
        said = "is a mediator, so adjusting for it hides a part of the effect"
        smallest = next(iter(question.sets), ())
        opened = (x for x in question.paths([*smallest, name]) if x.is_open and name in x.colliders)
        if path := next(opened, None):
            said += f", and opens {drawn(path)}, on which it is a collider"
        return said
    if graph.causes(question.outcome, name):
        return "follows from the outcome, so adjusting for it distorts the effect"
    mediator = question.in_order(x for x in graph.mediators if graph.causes(x, name))[0]
    return f"follows from the mediator {mediator}, so adjusting for it hides a part of the effect"


def mediators_first(names: Sequence[str], question: CausalQuestion) -> list[str]:
    """What is said of the others refers to them."""
    return sorted(names, key=lambda name: name not in question.graph.mediators)


def faults_of(adjusted: Sequence[str], question: CausalQuestion) -> Iterator[str]:
    """A sentence on each thing that keeps this set from being sufficient."""
    forbidden = mediators_first([x for x in adjusted if x in question.graph.forbidden], question)
    for name in forbidden[:_MOST_EXPLAINED]:
        yield f"{quoted(name)} {why_forbidden(name, question)}."
    if others := forbidden[_MOST_EXPLAINED:]:
        yield f"Nor may {in_words(others, 'or')} be adjusted for."
    if path := question.graph.open_back_door(adjusted):
        if path.opened:
            yield f"The path {drawn(path)} is open, because {why(path)}."
        else:
            yield f"The back door {drawn(path)} is open."
        biasing = [x for x in question.paths(adjusted) if x.is_open and not x.is_causal]
        if others := [drawn(x) for x in biasing if x.names != path.names]:
            yield f"Also open: {in_words(others)}."


def why_no_set(question: CausalQuestion) -> str:
    """A clause, with its full stop, on a diagram in which nothing that is measured will do."""
    if not (wanting := question.wanting):
        return f"the diagram has {question.outcome} as a direct cause of {question.exposure}."
    graph, attempt = question.graph, question.best_attempt
    first, left = graph.open_back_door([]), graph.open_back_door(attempt)
    assert first is not None
    assert left is not None
    cause = f"{in_words(wanting)} {'are' if wanting[1:] else 'is'} unmeasured"
    if left.opened:
        return (
            f"{drawn(first)} is open, but adjusting for {in_words(attempt)} opens {drawn(left)}, "
            f"and {cause}."
        )
    return f"{cause}, and no set that is free of other bias closes {drawn(left)}."
