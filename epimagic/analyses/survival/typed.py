"""A study's times, written back as they would be typed."""

from itertools import pairwise

import numpy as np

from ...stats.survival_curves import Curve
from .study import SurvivalStudy

MOST_PEOPLE = 2000


def write(study: SurvivalStudy) -> str:
    """Nothing where they cannot be typed: in strata, or for very many people."""
    if study.data.outcome.origin or study.has_competing:  # Typed times have no way to say these.
        return ""
    pairs = list(zip(study.groups, study.hazard_curves, strict=True))
    if study.data.outcome.is_life_table:
        names = [f"{name}\n" if study.compared else "" for name in study.groups]
        return "\n\n".join(
            name + "\n".join(map(", ".join, life_table(curve)))
            for name, curve in zip(names, study.hazard_curves, strict=True)
        )
    if study.strata > 1 or sum(map(sum, study.counts)) > MOST_PEOPLE:
        return ""
    return "\n".join(f"{name}: {listed_times(curve)}" for name, curve in pairs)


def _number(x: float) -> str:
    return np.format_float_positional(x, trim="-")


def listed_times(curve: Curve) -> str:
    times = []
    for time, events, censored in zip(curve.times, curve.events, curve.censored, strict=True):
        times += [_number(time)] * int(events) + [f"{_number(time)}+"] * int(censored)
    return " ".join(times)


def life_table(curve: Curve) -> list[list[str]]:
    """Its header, and a row for each interval."""
    rows = [["Interval", "At risk", "Events", "Withdrawn"]]
    for n, (start, end) in enumerate(pairwise([0.0, *curve.times])):
        counts = curve.entering[n], curve.events[n], curve.censored[n]
        rows.append([f"{_number(start)}-{_number(end)}", *map(_number, counts)])
    return rows
