"""The pictures of a causal diagram."""

import math
from collections.abc import Sequence
from itertools import pairwise

from ...render.digits import fixed
from ...render.pictures import Edge, Forest, ForestPanel, Graph, Node, Tree
from . import wording
from .question import CausalQuestion
from .study import SIMULATED_ROWS, DagStudy

_MOST_STEPS = 10_000  # Of the search for open paths that are too long to be listed.


def diagram(question: CausalQuestion) -> Graph:
    drawn = question.diagram
    roles = dict.fromkeys(drawn.unmeasured, "unmeasured") | dict.fromkeys(
        drawn.adjusted, "adjusted"
    )
    roles |= {drawn.exposure: "exposure", drawn.outcome: "outcome"}
    positions = {name: (x, y) for name, x, y in drawn.positions}
    nodes = [Node(name, roles.get(name, "other"), positions.get(name)) for name in drawn.names]  # type: ignore[arg-type]
    paths = question.paths(drawn.adjusted)
    if question.has_more_paths:
        paths += question.graph.open_paths(drawn.adjusted, _MOST_STEPS)
        paths += filter(None, [question.graph.open_back_door(drawn.adjusted)])
    open_paths = [path for path in paths if path.is_open]
    biasing = {
        frozenset(x) for path in open_paths if not path.is_causal for x in pairwise(path.names)
    }
    causal = {frozenset(x) for path in open_paths if path.is_causal for x in pairwise(path.names)}
    edges = [
        Edge(*arrow, frozenset(arrow) in causal, frozenset(arrow) in biasing)
        for arrow in drawn.arrows
    ]
    title = f"The effect of {drawn.exposure} on {drawn.outcome}"
    if drawn.adjusted:
        title += f", adjusted for {wording.in_words(drawn.adjusted)}"
    return Graph(nodes, edges, title, f"Causal diagram. {title}. {_in_words(question)}")


def _in_words(question: CausalQuestion) -> str:
    drawn, sentences = question.diagram, []
    for name in drawn.names:
        if effects := drawn.effects_of(name):
            sentences.append(f"Arrows lead from {name} to {wording.in_full(effects)}.")
    if drawn.unmeasured:
        sentences.append(f"Unmeasured: {wording.in_full(drawn.unmeasured)}.")
    biasing = (x for x in question.paths(drawn.adjusted) if x.is_open and not x.is_causal)
    if path := next(biasing, None) or question.graph.open_back_door(drawn.adjusted):
        sentences.append(f"The path {wording.drawn(path)} is open, and is not causal.")
    else:
        sentences.append("Every path that is not causal is closed.")
    return " ".join(sentences)


def name_of(adjusted: Sequence[str]) -> str:
    return f"Adjusted for {wording.in_words(adjusted)}" if adjusted else "Crude"


def simulation(study: DagStudy) -> Forest:
    truth = study.true_effect
    trees = [Tree("True effect", truth, math.nan, math.nan, fixed(truth, 2), is_summary=True)]
    for adjusted, estimate in study.simulated:
        text = "{} ({} to {})".format(*(fixed(x, 2, 1) for x in estimate))
        trees.append(Tree(name_of(adjusted), *estimate, text))
    label = f"Effect of one unit of {study.question.exposure} on {study.question.outcome}"
    title = f"Simulated, and not real: {SIMULATED_ROWS:,} rows. The dashed line is the true effect"
    figures = "; ".join(f"{tree.label} {tree.text}" for tree in trees)
    return Forest(
        [ForestPanel(trees, truth, label=label)], title, f"Forest plot. {title}. {figures}."
    )
