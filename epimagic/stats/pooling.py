"""Pooling log ratios by inverse variance, with one common effect or with random effects."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from . import strata
from .basics import (
    NO_INTERVAL,
    NO_TEST,
    Floats,
    Fourfold,
    Interval,
    Significance,
    chi_square,
    critical_t,
    critical_z,
    divide,
    from_tails,
    log_interval,
    net_difference,
    net_sum,
    normal_p,
)
from .roots import crossing


class Effects(NamedTuple):
    """The log ratio and its variance, of each stratum that has one."""

    logs: Floats
    variances: Floats

    @classmethod
    def of(cls, tables: strata.Strata, of_odds: bool) -> "Effects":
        cells = strata.cells_of(tables)
        a, b, c, d = cells + 0.5 * ~cells.all(axis=0)
        if of_odds:
            return cls(np.log(a * d / (b * c)), 1 / a + 1 / b + 1 / c + 1 / d)
        return cls(np.log(a * (c + d) / (c * (a + b))), b / a / (a + b) + d / c / (c + d))

    def weights(self, spread: float) -> Floats:
        """`spread` is τ², the variance between strata."""
        return 1 / (self.variances + spread)

    def mean(self, spread: float) -> float:
        weights = self.weights(spread)
        return net_sum(weights * self.logs) / float(weights.sum())

    def q(self, spread: float = 0) -> float:
        gaps = net_difference(self.logs, np.array(self.mean(spread)))
        return float(self.weights(spread) @ gaps**2)


def needs_correction(table: Fourfold) -> bool:
    return strata.is_informative(table) and not all(map(all, table))


def dersimonian_laird(effects: Effects) -> float:
    """τ², by DerSimonian and Laird (1986)."""
    w, df = effects.weights(0), len(effects.logs) - 1
    return max(0.0, (effects.q() - df) / float(w.sum() - w @ w / w.sum())) if df > 0 else 0.0


def reml(effects: Effects) -> float:
    """τ², by restricted maximum likelihood. A grid comes first, as there may be two peaks."""
    if len(effects.logs) < 2 or not effects.q():
        return 0.0

    def deviance(spread: float) -> float:
        w = effects.weights(spread)
        return float(np.log(w.sum()) - np.log(w).sum()) + effects.q(spread)

    def slope(spread: float) -> float:
        w = effects.weights(spread)
        return float(w.sum() - w @ w / w.sum() - w**2 @ (effects.logs - effects.mean(spread)) ** 2)

    grid = [
        0.0,
        *np.geomspace(1e-3 * effects.variances.min(), 4 * np.ptp(effects.logs) ** 2 + 1, 80),
    ]
    best = int(np.argmin(list(map(deviance, grid))))
    if best == 0 and slope(0) >= 0:
        return 0.0
    return float(crossing(slope, grid[max(0, best - 1)], grid[min(len(grid) - 1, best + 1)]))


SPREADS: dict[str, Callable[[Effects], float]] = {
    "inverse-variance": lambda effects: 0.0,
    "dersimonian-laird": dersimonian_laird,
    "reml": reml,
    "hartung-knapp": reml,
}


def log_error(effects: Effects, spread: float, method: str) -> float:
    """Hartung and Knapp (2001) scale it by the scatter that is seen, even downwards."""
    scale = divide(effects.q(spread), len(effects.logs) - 1) if method == "hartung-knapp" else 1
    return math.sqrt(scale / effects.weights(spread).sum())


def pooled(effects: Effects, level: float, method: str) -> Interval:
    if not len(effects.logs):
        return NO_INTERVAL
    spread = SPREADS[method](effects)
    value, error = math.exp(effects.mean(spread)), log_error(effects, spread, method)
    if method == "hartung-knapp":
        error *= critical_t(level, len(effects.logs) - 1) / critical_z(level)
    return log_interval(value, error, level)


def overall_effect(effects: Effects, method: str, alternative: str) -> Significance:
    """The pooled log ratio over its standard error: z, or t for Hartung and Knapp.

    For the BCG trials by REML, metafor gives z = −3.9744.
    """
    if not len(effects.logs):
        return NO_TEST
    spread = SPREADS[method](effects)
    error = log_error(effects, spread, method)
    if not error > 0:
        return NO_TEST
    statistic = effects.mean(spread) / error
    if method != "hartung-knapp":
        return Significance(normal_p(statistic, alternative), statistic)
    from scipy.special import stdtr

    df = len(effects.logs) - 1
    p = from_tails(float(stdtr(df, statistic)), float(stdtr(df, -statistic)), alternative).p
    return Significance(p, statistic, df)


def prediction(effects: Effects, level: float, method: str) -> Interval:
    """Where a new stratum's true ratio may lie (Higgins, Thompson and Spiegelhalter 2009)."""
    if not len(effects.logs):
        return NO_INTERVAL
    spread = SPREADS[method](effects)
    error = math.sqrt(spread + log_error(effects, spread, method) ** 2)
    stretch = critical_t(level, len(effects.logs) - 2) / critical_z(level)
    return log_interval(math.exp(effects.mean(spread)), error * stretch, level)


def q_test(effects: Effects) -> Significance:
    """Cochran (1954)."""
    return chi_square(effects.q(), len(effects.logs) - 1) if len(effects.logs) else NO_TEST


def i_squared(effects: Effects) -> float:
    """Higgins and Thompson (2002)."""
    df = len(effects.logs) - 1
    return 1 - df / max(df, effects.q()) if df > 0 else math.nan


def peto(tables: strata.Strata, level: float) -> Interval:
    """Yusuf, Peto and others (1985). Zeros need no correction."""
    excess, variance = strata.cmh_parts(tables)
    if not variance:
        return NO_INTERVAL
    return log_interval(math.exp(min(700, excess / variance)), variance**-0.5, level)
