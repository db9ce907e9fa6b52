"""A study's times, written back as they would be typed."""

import numpy as np

from ...stats.survival import Curve
from .study import SurvivalStudy

MOST_PEOPLE = 2000


def write(study: SurvivalStudy) -> str:
    """Nothing where they cannot be typed: in strata, or for very many people."""
    pairs = list(zip(study.groups, study.curves, strict=True))
    if study.data.outcome.is_life_table:
        names = [f"{name}\n" if study.compared else "" for name in study.groups]
        return "\n\n".join(
            name + _life_table(curve) for name, (_, curve) in zip(names, pairs, strict=True)
        )
    if study.strata > 1 or sum(map(sum, study.counts)) > MOST_PEOPLE:
        return ""
    return "\n".join(f"{name}: {_listed(curve)}" for name, curve in pairs)


def _number(x: float) -> str:
    return np.format_float_positional(x, trim="-")


def _listed(curve: Curve) -> str:
    times = []
    for time, events, censored in zip(curve.times, curve.events, curve.censored, strict=True):
        times += [_number(time)] * int(events) + [f"{_number(time)}+"] * int(censored)
    return " ".join(times)


def _life_table(curve: Curve) -> str:
    lines = ["Interval, At risk, Events, Withdrawn"]
    rows = zip(
        [0.0, *curve.times], curve.times, curve.entering, curve.events, curve.censored, strict=False
    )
    for start, end, *counts in rows:
        lines.append(", ".join([f"{_number(start)}-{_number(end)}", *map(_number, counts)]))
    return "\n".join(lines)
