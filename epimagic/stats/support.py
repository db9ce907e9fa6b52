"""Log likelihood ratios of one proportion or one rate, and the range that they support."""

import math

from .basics import Interval, critical_z, deviance
from .roots import crossing


def cut_off(level: float) -> float:
    """Minus half of the chi-square point. Clayton and Hills (1993) use −1.353, for 90%."""
    return -(critical_z(level) ** 2) / 2


def _fall(observed: float, expected: float) -> float:
    """How far a Poisson count's log likelihood is below its peak, at this expected count."""
    if observed and not expected:
        return math.inf
    return deviance(observed, expected, observed - expected)


def binomial_log_ratio(events: int, others: int, risk: float) -> float:
    size = events + others
    return -_fall(events, size * risk) - _fall(others, size * (1 - risk))


def poisson_log_ratio(events: float, time: float, rate: float) -> float:
    return -_fall(events, rate * time)


def binomial_range(events: int, others: int, level: float) -> Interval:
    """4 of 10 gives 0.178 to 0.655 at 90%."""
    best, cut = events / (events + others), cut_off(level)

    def margin(risk: float) -> float:
        return binomial_log_ratio(events, others, risk) - cut

    lower = crossing(margin, 0, best) if events else 0.0
    upper = crossing(lambda risk: -margin(risk), best, 1) if others else 1.0
    return Interval(best, lower, upper)


def poisson_range(events: float, time: float, level: float) -> Interval:
    """7 events in 500 years give 0.0070 to 0.0246 at 90%."""
    best, cut, z = events / time, cut_off(level), critical_z(level)

    def margin(rate: float) -> float:
        return poisson_log_ratio(events, time, rate) - cut

    beyond = (events + z * math.sqrt(events) + z * z) / time  # It is past the upper limit.
    lower = crossing(margin, 0, best) if events else 0.0
    return Interval(best, lower, crossing(lambda rate: -margin(rate), best, beyond))
