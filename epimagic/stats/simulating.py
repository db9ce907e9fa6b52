"""Data that follow a causal diagram, in which the true effect is known."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from .basics import Floats, Interval, critical_z
from .causal import CausalGraph


def _weight(causes: Sequence[str]) -> float:
    """That of each arrow into a variable. It is under 1 where many would make the values vast."""
    return min(1, 2 / len(causes)) if causes else 0


def draw(
    graph: CausalGraph, size: int, seed: int | None, is_exact: bool = False
) -> dict[str, Floats]:
    """Each variable is the weighted sum of its causes, and standard normal noise.

    Exact noise has no chance correlations, so only bias parts an estimate from the truth.
    """
    order = graph.in_causal_order()
    noise = np.random.default_rng(seed).standard_normal((size, len(order)))
    if is_exact:
        noise = np.linalg.qr(noise - noise.mean(axis=0)).Q * math.sqrt(size)
    values: dict[str, Floats] = {}
    for own, (name, causes) in zip(noise.T, order, strict=True):
        values[name] = own + _weight(causes) * sum(values[cause] for cause in causes)
    return values


def true_effect(graph: CausalGraph) -> float:
    """What a unit of the exposure adds to the outcome: the causal paths' products, summed."""
    effects: dict[str, float] = {}
    for name, causes in graph.in_causal_order():
        passed_on = _weight(causes) * sum(effects[cause] for cause in causes)
        effects[name] = 1 if name == graph.exposure else passed_on
    return float(effects[graph.outcome])


def slope(
    values: Mapping[str, Floats], graph: CausalGraph, adjusted: Sequence[str], level: float
) -> Interval:
    """Of the outcome on the exposure, by least squares. So many rows allow normal limits."""
    pair = np.column_stack([values[graph.exposure], values[graph.outcome]])
    others = np.column_stack([np.ones(len(pair)), *(values[name] for name in adjusted)])
    x, y = (pair - others @ np.linalg.lstsq(others, pair)[0]).T
    found = round(float(x @ y / (x @ x)), 10)  # No effect must not show as 10⁻¹⁷.
    variance = np.sum((y - found * x) ** 2) / (len(x) - others.shape[1] - 1)
    margin = critical_z(level) * math.sqrt(variance / (x @ x))
    return Interval(found, found - margin, found + margin)
