"""Places and ticks on an axis whose limits the user chose."""

import math

from ..pictures import Range, round_steps

_MOST_TICKS = 7


def share_along(x: float, limits: Range, is_log: bool) -> float:
    """Where a value lies on an axis, from 0 at its lower limit to 1 at its upper."""
    low, high = limits
    if is_log:
        return math.log(x / low) / math.log(high / low) if x else -math.inf
    return (x - low) / (high - low)


def log_ticks(limits: Range) -> list[float]:
    """Both limits, and the round ratios between them that have room. 1 has the first claim."""
    low, high = limits
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    rounds = [digit * 10.0**power for digit in (1, 5, 2) for power in powers]
    ticks: list[float] = []
    for tick in (1, low, high, *rounds, *round_steps(low, high, _MOST_TICKS)):
        share = share_along(tick, limits, is_log=True)
        gaps = [abs(share - share_along(other, limits, is_log=True)) for other in ticks]
        if 0 <= share <= 1 and min(gaps, default=1) >= 1 / _MOST_TICKS:
            ticks.append(tick)
    return sorted(ticks)
