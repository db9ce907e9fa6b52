"""Summaries and tests of numbers that are given as rising values, with how often each comes."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .basics import NO_INTERVAL, NO_TEST, Floats, Interval, Significance, chi_square, critical_t


class Moments(NamedTuple):
    n: float
    mean: float
    variance: float


def moments(values: Floats, counts: Floats) -> Moments:
    if not (n := float(counts.sum())):
        return Moments(0, math.nan, math.nan)
    origin = values[np.flatnonzero(counts)[0]]  # So that equal values have a variance of exactly 0.
    shift = float((values - origin) @ counts) / n
    squares = float((values - origin - shift) ** 2 @ counts)
    return Moments(n, float(origin + shift), squares / (n - 1) if n > 1 else math.nan)


def quantiles(values: Floats, counts: Floats, shares: Sequence[float]) -> list[float]:
    """By NumPy's default, which is R's type 7."""
    below = np.cumsum(counts)
    if not below[-1:].any():
        return [math.nan] * len(shares)
    ranks = (below[-1] - 1) * np.array(shares)
    low, high = (
        values[np.searchsorted(below, x, "right")] for x in (np.floor(ranks), np.ceil(ranks))
    )
    return list((low + (ranks % 1) * (high - low)).tolist())


def welch(groups: Sequence[Moments]) -> Significance:
    """Welch's (1951) F for equal means. With two groups it is the square of his t."""
    if len(groups) < 2 or not all(x.n > 1 for x in groups):
        return NO_TEST
    from scipy.special import fdtrc

    if len(groups) == 2:
        error, df = difference_error(*groups)
        statistic = ((groups[0].mean - groups[1].mean) / error) ** 2 if error else math.nan
    elif all(x.variance for x in groups):
        (n, means, variances), k = np.array(groups).T, len(groups)
        weights = n / variances
        spread = weights @ (means - weights @ means / weights.sum()) ** 2 / (k - 1)
        excess = ((1 - weights / weights.sum()) ** 2 / (n - 1)).sum() / (k**2 - 1)
        statistic, df = spread / (1 + 2 * (k - 2) * excess), 1 / (3 * excess)
    else:
        return NO_TEST
    return Significance(float(fdtrc(len(groups) - 1, df, statistic)), float(statistic), float(df))


def difference_error(first: Moments, second: Moments) -> tuple[float, float]:
    """The standard error of a difference in means, and Satterthwaite's degrees of freedom."""
    a, b = first.variance / first.n, second.variance / second.n
    if not a + b > 0:
        return 0.0, math.nan
    return math.sqrt(a + b), (a + b) ** 2 / (a**2 / (first.n - 1) + b**2 / (second.n - 1))


def mean_difference(first: Moments, second: Moments, level: float) -> Interval:
    """With Welch's limits."""
    if not (first.n and second.n):
        return NO_INTERVAL
    value, (error, df) = first.mean - second.mean, difference_error(first, second)
    margin = critical_t(level, df) * error
    return Interval(value, value - margin, value + margin)


def kruskal_wallis(counts: Floats) -> Significance:
    """With the correction for ties. `counts` has a row for each value, and no empty column."""
    ties, sizes = counts.sum(axis=1), counts.sum(axis=0)
    ranks = np.cumsum(ties) - ties / 2 - sizes.sum() / 2  # Mid-ranks, less their mean.
    if not (squares := ranks**2 @ ties):
        return NO_TEST
    between = ((ranks @ counts) ** 2 / sizes).sum()
    return chi_square((sizes.sum() - 1) * between / squares, len(sizes) - 1)


def standardized_difference(first: Moments, second: Moments) -> float:
    """The first mean less the second, over the root of the mean of the two variances."""
    difference = first.mean - second.mean
    spread = math.sqrt((first.variance + second.variance) / 2)
    if spread == 0:
        return 0.0 if difference == 0 else math.nan
    return difference / spread


def moments_of_share(counts: Floats) -> Moments:
    """Of being at the first level, which has the variance p(1 − p)."""
    n = float(counts.sum())
    share = float(counts[0]) / n
    return Moments(n, share, share * (1 - share))


def distance_of_shares(first: Floats, second: Floats) -> float:
    """Yang and Dalton's (2012) standardized difference, from two groups' counts at each level.

    It is the Mahalanobis distance between their shares, under the mean of their covariances.
    """
    if not (first * second).any():
        # With no level in common it has no bound. A generalized inverse would hide that.
        return math.nan
    is_held = first + second > 0
    # The shares add up to 1, so one level says nothing more.
    p, q = (counts[is_held][1:] / counts.sum() for counts in (first, second))
    covariance = (np.diag(p + q) - np.outer(p, p) - np.outer(q, q)) / 2
    return math.sqrt((p - q) @ np.linalg.solve(covariance, p - q))
