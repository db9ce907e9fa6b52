"""The logistic and Poisson likelihoods. A design has a row for each coefficient."""

from collections.abc import Callable

import numpy as np

from .basics import Floats
from .newton import Likelihood, Point

_BLOCK = 16_384  # So many people's figures stay in the processor's cache.
# From linear predictors, events and sizes: the log likelihood, residuals and weights.
RowScores = Callable[[Floats, Floats, Floats], tuple[float, Floats, Floats]]


def risks_of(log_odds: Floats) -> Floats:
    with np.errstate(over="ignore"):
        risks: Floats = 1 / (1 + np.exp(-log_odds))
    return risks


def binomial(log_odds: Floats, events: Floats, sizes: Floats) -> tuple[float, Floats, Floats]:
    """It works from the rarer outcome, so that a risk near 1 loses no digits."""
    distance, is_likely = np.abs(log_odds), log_odds > 0
    odds = np.exp(-distance)
    rarer = odds / (1 + odds)
    surprises = np.where(is_likely, sizes - events, events)
    excess = surprises - sizes * rarer
    value = -float(surprises @ distance + sizes @ np.log1p(odds))
    return value, np.where(is_likely, -excess, excess), sizes * rarer * (1 - rarer)


def poisson(log_rates: Floats, events: Floats, times: Floats) -> tuple[float, Floats, Floats]:
    """It takes no log of the time, so a person whose event comes at entry still counts."""
    expected = times * np.exp(log_rates)
    return float(events @ log_rates - expected.sum()), events - expected, expected


def of_rows(scores: RowScores, design: Floats, events: Floats, sizes: Floats) -> Likelihood:
    """The likelihood of independent rows, each with its events and its people or person-time."""

    def at(coefficients: Floats) -> Point:
        width = len(coefficients)
        value, gradient, information = 0.0, np.zeros(width), np.zeros((width, width))
        for start in range(0, len(events), _BLOCK):
            rows = slice(start, start + _BLOCK)
            block = design[:, rows]
            part, residuals, weights = scores(coefficients @ block, events[rows], sizes[rows])
            value += part
            gradient += block @ residuals
            information += (block * weights) @ block.T
        return Point(coefficients, value, gradient, information)

    return at


def firth(design: Floats, events: Floats, sizes: Floats, basis: Floats) -> Likelihood:
    """The logistic likelihood with the penalty of Firth (1993): half the log of |information|."""
    whitened = basis.T @ design

    def at(coefficients: Floats) -> Point:
        log_odds = coefficients @ design
        value, residuals, weights = binomial(log_odds, events, sizes)
        information = (whitened * weights) @ whitened.T
        sign, log_determinant = np.linalg.slogdet(information)
        if not sign > 0:
            return Point(coefficients, -np.inf, coefficients, information)
        leverages = weights * (whitened * np.linalg.solve(information, whitened)).sum(axis=0)
        gradient = design @ (residuals + leverages * (0.5 - risks_of(log_odds)))
        # The penalty acts as extra people. With them, a step is exact for a saturated model.
        curvature = (design * (weights * (1 + leverages / sizes))) @ design.T
        return Point(coefficients, value + log_determinant / 2, gradient, curvature)

    return at
