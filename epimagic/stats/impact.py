"""Measures of impact that follow from a ratio or a difference."""

import math
from fractions import Fraction
from typing import NamedTuple

from . import risk_difference
from .basics import NO_INTERVAL, Fourfold, Interval, divide, linear_interval, log_interval


class NumberNeeded(NamedTuple):
    interval: Interval
    rounded: float
    opposite: float


def number_needed(exact: Fraction, difference: Interval) -> NumberNeeded:
    """1 / |difference|. Across zero the interval is [lower, ∞) and [opposite, ∞) the other way."""
    near, far = difference.lower, difference.upper
    if exact < 0:
        near, far = -far, -near
    value = 1 / abs(exact) if exact else math.inf
    return NumberNeeded(
        Interval(float(value), divide(1, far), 1 / near if near > 0 else math.inf),
        math.ceil(value) if exact else math.inf,
        -1 / near if near < 0 else math.nan,
    )


def risk_at(odds_ratio: float, baseline: float) -> float:
    """The risk whose odds are this many times the odds of the baseline risk."""
    if odds_ratio == math.inf:
        return 1.0
    return odds_ratio * baseline / (1 - baseline + odds_ratio * baseline)


def attributable(ratio: Interval) -> Interval:
    return Interval(*(1 - divide(1, x) for x in ratio))


def prevented(ratio: Interval) -> Interval:
    return Interval(1 - ratio.value, 1 - ratio.upper, 1 - ratio.lower)


def population_ratio(table: Fourfold, level: float) -> Interval:
    """Overall risk over unexposed risk, with multinomial delta-method limits on its log."""
    (a, b), (c, d) = table
    size, events = a + b + c + d, a + c
    ratio = divide(events * (c + d), size * c)
    if not c:
        return Interval(ratio)
    variance = Fraction(b * events * (c + d) + (a * d - b * c) * (a + d), events * (c + d))
    return log_interval(ratio, math.sqrt(variance / (size * c)), level)


def population_difference(table: Fourfold, level: float) -> Interval:
    """Overall risk less unexposed risk, with multinomial delta-method limits.

    It is the share exposed times the risk difference, and the two are uncorrelated.
    200 138 / 14 22 gives 0.183.
    """
    size = sum(map(sum, table))
    share, difference = sum(table[0]) / size, float(risk_difference.exact_value(table))
    variance = (share * risk_difference.standard_error(table)) ** 2
    variance += difference**2 * share * (1 - share) / size
    return linear_interval(share * difference, math.sqrt(variance), level)


def population_difference_substituted(table: Fourfold, level: float) -> Interval:
    """The same, as the share exposed times the score limits of the difference (Daly 1998)."""
    share = sum(table[0]) / sum(map(sum, table))
    return Interval(*(share * x for x in risk_difference.score(table, level)))


def population_ratio_case_control(table: Fourfold, level: float) -> Interval:
    """The same ratio for a rare outcome: unexposed share of controls over that of cases."""
    (a, b), (c, d) = table
    if not (a + c and b + d):
        return NO_INTERVAL
    variance = divide(a, c * (a + c)) + divide(b, d * (b + d))
    return log_interval(divide(d * (a + c), c * (b + d)), math.sqrt(variance), level)


def substituted(value: float, ratio: Interval, exposed_share: float) -> Interval:
    """A population ratio, 1 + share × (ratio − 1), at each limit of the ratio (Daly 1998)."""
    return _around(value, *(1 + exposed_share * (x - 1) for x in ratio[1:]))


def substituted_case_control(table: Fourfold, value: float, ratio: Interval) -> Interval:
    (a, b), (c, d) = table
    if b:
        return substituted(value, ratio, b / (b + d))
    # With no control exposed, the cases' share gives the same ratio.
    return _around(value, *(divide(a + c, c + divide(a, x)) for x in ratio[1:]))


def _around(value: float, lower: float, upper: float) -> Interval:
    """A limit that equals the value on paper must not pass it by rounding."""
    return Interval(value, min(lower, value), max(upper, value))


def e_value(ratio: Interval) -> Interval:
    """VanderWeele and Ding (2017). The lower figure is that of the limit nearer 1."""

    def of(x: float) -> float:
        x = divide(1, x) if x < 1 else x
        return x + math.sqrt(x * (x - 1))

    if math.isnan(ratio.lower):
        return Interval(of(ratio.value))
    return Interval(of(ratio.value), of(min(max(1.0, ratio.lower), ratio.upper)), math.inf)


def risk_ratio_of_hazards(hazard_ratio: float) -> float:
    """VanderWeele's approximation for a common outcome: (1 − 0.5^√HR)/(1 − 0.5^√(1/HR))."""
    if not 0 < hazard_ratio < math.inf:
        return hazard_ratio
    root = math.sqrt(hazard_ratio)
    return math.expm1(-math.log(2) * root) / math.expm1(-math.log(2) / root)
