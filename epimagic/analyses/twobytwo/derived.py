"""Findings that restate another: the number needed to treat, and risks at an assumed baseline."""

import math
from dataclasses import replace

from ...render.digits import percent
from ...stats import impact
from ...stats.basics import Fourfold, Interval
from ..common.measures import Finding, Scale, transformed
from ..common.options import Options
from ..common.values import Estimate, NumberNeeded
from .measures import NNT, ODDS_RATIO


def number_needed(needed: NumberNeeded, is_lower: bool, is_treatment: bool) -> list[Finding]:
    """One finding, or two where the interval crosses no effect."""
    toward, away = ("fewer", "more") if is_lower else ("more", "fewer")
    method = NNT.methods[needed.method].label
    measure = NNT if is_treatment else replace(NNT, label="Number needed to expose")
    label = f"{measure.label}, one {toward} event"
    found = [Finding(measure, needed, label, method, short_label=measure.label)]
    if not math.isnan(needed.opposite):
        piece = Estimate(math.nan, needed.opposite, math.inf, needed.level, needed.method)
        opposite = replace(NNT, name="nnt_opposite")
        found.append(Finding(opposite, piece, f"or for one {away} event", "", continues=True))
    return found


def at_baseline(table: Fourfold, options: Options, baseline: float | None) -> list[Finding]:
    if baseline is None:
        return []

    def derived(name: str, label: str, scale: Scale, shift: float, unit: float) -> Finding:
        def change(ratio: Interval) -> Interval:
            return Interval(*((impact.risk_at(x, baseline) - shift) / unit for x in ratio))

        measure = transformed(ODDS_RATIO, name, label, scale, change, "from the odds ratio,")
        return measure.finding(table, options, group=f"assuming {percent(baseline)}")

    return [
        derived("assumed_risk", "Risk if exposed", Scale.SHARE, 0, 1),
        derived("assumed_risk_difference", "Risk difference", Scale.DIFFERENCE, baseline, 1),
        derived("assumed_risk_ratio", "Risk ratio", Scale.RATIO, 0, baseline),
    ]
