"""Value types and tail areas shared by all the statistics."""

import math
from collections.abc import Sequence
from functools import lru_cache
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Fourfold = Sequence[Sequence[int]]


class Interval(NamedTuple):
    value: float
    lower: float = math.nan
    upper: float = math.nan


class Significance(NamedTuple):
    p: float
    statistic: float = math.nan
    df: float = math.nan
    simulation_error: float = math.nan
    residual_df: float = math.nan  # That of the denominator of an F.


NO_INTERVAL = Interval(math.nan)
NO_TEST = Significance(math.nan)


def divide(top: float, bottom: float) -> float:
    """Division in which x/0 is infinite and 0/0 does not exist."""
    if bottom:
        return top / bottom
    return math.inf * top if top else math.nan


def net_sum(terms: Floats) -> float:
    """A sum that is exactly 0 where its terms cancel, and not their rounding error."""
    total = float(terms.sum())
    return total if abs(total) > 1e-14 * float(np.abs(terms).sum()) else 0.0


def net_difference(first: Floats, second: Floats) -> Floats:
    """Differences that are exactly 0 where only rounding parts the two."""
    return np.where(np.abs(first - second) > 1e-14 * np.abs(first), first - second, 0.0)


@lru_cache(maxsize=64)
def critical_z(level: float) -> float:
    return -NormalDist().inv_cdf((1 - level) / 2)


def critical_t(level: float, df: float) -> float:
    """Student's, which is z if the degrees of freedom are infinite."""
    if math.isinf(df):
        return critical_z(level)
    from scipy.special import stdtrit  # Imported on use, as for chi_square.

    return -float(stdtrit(df, (1 - level) / 2)) if df > 0 else math.nan


def linear_interval(value: float, error: float, level: float, floor: float = -1) -> Interval:
    """value ± z × error, kept between floor and 1."""
    margin = critical_z(level) * error
    return Interval(value, max(floor, value - margin), min(1.0, value + margin))


def log_interval(ratio: float, log_error: float, level: float) -> Interval:
    if not (0 < ratio < math.inf and math.isfinite(log_error)):
        return Interval(ratio)
    factor = math.exp(min(700, critical_z(level) * log_error))
    return Interval(ratio, ratio / factor, ratio * factor)


def normal_p(z: float, alternative: str) -> float:
    if alternative == "two-sided":
        return math.erfc(abs(z) / math.sqrt(2))
    return math.erfc((z if alternative == "greater" else -z) / math.sqrt(2)) / 2


def signed_chi_square(statistic: float, direction: float, alternative: str) -> Significance:
    """A chi-square on one degree of freedom; one-sided tests use its signed root."""
    z = math.copysign(math.sqrt(statistic), direction)
    return Significance(normal_p(z, alternative), statistic, 1)


def chi_square(statistic: float, df: int) -> Significance:
    if df < 1 or math.isnan(statistic):
        return NO_TEST
    from scipy.special import chdtrc  # Imported on use: it would triple our import time.

    return Significance(float(chdtrc(df, statistic)), float(statistic), df)


def f_test(statistic: float, df: int, residual_df: float) -> Significance:
    if df < 1 or math.isnan(statistic):
        return NO_TEST
    from scipy.special import fdtrc

    p = float(fdtrc(df, residual_df, statistic))
    return Significance(p, float(statistic), df, residual_df=residual_df)


def from_tails(less: float, greater: float, alternative: str) -> Significance:
    """One tail, or twice the smaller."""
    tails = {"less": less, "greater": greater, "two-sided": 2 * min(less, greater)}
    return Significance(min(1.0, tails[alternative]))


def deviance(observed: float, expected: float, excess: float) -> float:
    """O ln(O/E) − (O − E), without cancellation when O is near E. Pass O − E as excess."""
    if observed == 0:
        return expected
    closeness = excess / (observed + expected)
    if abs(closeness) > 0.1:
        return observed * math.log(observed / expected) - excess
    total, power = excess * closeness, 2 * observed * closeness
    for odd in range(3, 19, 2):
        power *= closeness * closeness
        total += power / odd
    return total


def stirling_remainder(n: int) -> float:
    """ln n! − (n ln n − n)."""
    if n < 30:
        return math.lgamma(n + 1) - n * math.log(n) + n if n else 0.0
    square = n * n
    series = (1 / 12 - (1 / 360 - (1 / 1260 - 1 / 1680 / square) / square) / square) / n
    return math.log(2 * math.pi * n) / 2 + series
