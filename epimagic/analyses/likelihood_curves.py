"""The supported range of a proportion or a rate: its measure, its working and its plot."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._errors import cut_short
from ..render.digits import fixed, worked
from ..render.pictures import Chart, Guide, Panel, Series
from ..render.report import Step
from ..stats import support
from ..stats.basics import Interval, critical_z
from .common import working
from .common.figures import Figures
from .common.measures import Finding, Measure, Method, Scale, of_pair
from .common.phrases import level_text

_POINTS = 101  # On each side of a curve's peak.
_LONGEST_NAME = 20  # The legend must have room for the range too.
_DEPTH = 2.5  # The plot goes down to this many times the cut-off.


def supported_range(scale: Scale, compute: Callable[[Any, Any, float], Interval]) -> Measure:
    """A measure of its own, since a further method would add a line to the default forest plot."""
    methods = {"likelihood": Method("likelihood ratio", of_pair(compute))}
    return Measure("supported_range", "Supported range", scale, methods)


def step(finding: Finding, log_ratio: str) -> Step:
    """`log_ratio` is a sentence with the formula of the log likelihood ratio."""
    e = finding.estimate
    cut = support.cut_off(e.level)
    lines = [
        working.line("drop from the peak", "z**2/2", {"z": critical_z(e.level)}, -cut),
        working.stated("cut-off", worked(cut)),
        working.stated("limits", working.limits_text(e.lower, e.upper)),
    ]
    remark = (
        f"{log_ratio} Its peak is 0. The limits are the values at which it falls to the cut-off; "
        "they are found by search."
    )
    return working.of_finding(finding, lines, remark)


class Curve(NamedTuple):
    """One group's supported range, and its log likelihood ratio at any true value."""

    finding: Finding
    log_ratio: Callable[[float], float]


def chart(
    curves: Sequence[Curve], figures: Figures, x_label: str, null: float | None = None
) -> Chart:
    level = curves[0].finding.estimate.level
    cut, unit = support.cut_off(level), 1 if figures.is_percent else figures.per
    series = []
    for colour, curve in enumerate(curves):
        e, values = curve.finding.estimate, _true_values(curve.finding)
        heights = [max(curve.log_ratio(x), 10 * _DEPTH * cut) for x in values]  # Not −∞.
        ends = [e.lower, e.upper]
        name = cut_short(curve.finding.group, _LONGEST_NAME)
        label = ", ".join(filter(None, (name, figures.interval(curve.finding))))
        series += [
            Series("line", np.multiply(values, unit), heights, colour=colour),
            Series(
                "points", np.multiply(ends, unit), list(map(curve.log_ratio, ends)), label, colour
            ),
        ]
    guides = [Guide("y", cut, fixed(cut, 3))]
    if null is not None:
        guides.append(Guide("x", null * unit, "Null"))
    panel = Panel(
        series,
        x_label,
        "Log likelihood ratio",
        guides=guides,
        x_scale="percent" if figures.is_percent else "linear",
        y_range=(_DEPTH * cut, -0.1 * cut),
    )
    title = (
        f"The {level_text(level)} supported range: where the log likelihood ratio is above "
        f"{fixed(cut, 3)}"
    )
    each = "; ".join(f"{x.finding.group} {figures.text(x.finding)}".strip() for x in curves)
    return Chart([[panel]], title, f"Line chart. {title}. {x_label}: {each}.")


def _true_values(finding: Finding) -> list[float]:
    """The values at which to draw a curve: far enough each way for it to leave the plot."""
    e = finding.estimate
    most = 1 if finding.measure.scale is Scale.SHARE else math.inf
    # The curve bends down, so at _DEPTH times a limit's distance it is at least that much lower.
    low = max(0, e.value - _DEPTH * (e.value - e.lower))
    high = min(most, e.value + _DEPTH * (e.upper - e.value))
    below, above = np.linspace(low, e.value, _POINTS), np.linspace(e.value, high, _POINTS)
    return [*below.tolist(), *above.tolist()]
