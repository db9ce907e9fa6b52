"""An estimate at each level of a variable, drawn with its limits: odds, or rates."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from .._errors import TableError
from ..render.pictures import Chart, Panel, Series, Tree
from .common.phrases import level_text

MOST_LEVELS, MOST_LABELS = 200, 24
_APART = 0.2  # How far apart two groups stand at one level, where levels are 1 apart.

# For each group, its estimate at each level, or None. A lone group has no name.
Estimates = Mapping[str, Sequence[Tree | None]]


def chart(
    estimates: Estimates,
    levels: Sequence[str],
    *,
    subject: str,
    x_label: str,
    y_label: str,
    confidence: float,
    is_log: bool = True,
) -> Chart:
    """`subject` opens the title. With `is_log` false, the estimates are logs already."""
    if len(levels) > MOST_LEVELS:
        raise TableError(
            f"This plot has room for {MOST_LEVELS} levels, and there are {len(levels):,}. Merge "
            "them into wider bands."
        )
    trees = [tree for own in estimates.values() for tree in own if tree]
    reach = _reach(trees, is_log)
    series = []
    for colour, (group, own) in enumerate(estimates.items()):
        shift = _APART * (colour - (len(estimates) - 1) / 2)
        placed = {n + shift: tree for n, tree in enumerate(own) if tree}
        series += _marks(placed, reach, group, colour)
    title = f"{subject}, with {level_text(confidence)} intervals"
    if is_log:
        title += ", on a log scale"
    if any(not reach[0] < tree.value < reach[1] for tree in trees):
        title += ". A count of 0 puts an estimate off the scale, and its interval runs off too"
    panel = Panel(
        series,
        x_label,
        y_label,
        y_scale="log" if is_log else "linear",
        y_range=reach,
        endless=("y", reach),
        x_range=(-0.5, len(levels) - 0.5),
    )
    figures = "; ".join(f"{tree.label} {tree.text}" for tree in trees)
    alt = f"Point chart. {title}. {y_label}: {figures}."
    return Chart([[_labelled(panel, levels)]], title, alt, 1.15)


def _reach(trees: Sequence[Tree], is_log: bool) -> tuple[float, float]:
    """The ends of an axis that holds every figure that it can, with room to spare."""
    figures = [x for tree in trees for x in (tree.value, tree.lower, tree.upper)]
    if is_log:
        figures = [math.log(x) for x in figures if x > 0]
    finite = list(filter(math.isfinite, figures)) or [0.0]
    low, high = min(finite), max(finite)
    room = 0.12 * (high - low) or 1.0
    low, high = low - room, high + room
    return (math.exp(low), math.exp(high)) if is_log else (low, high)


def _marks(
    placed: Mapping[float, Tree], reach: tuple[float, float], group: str, colour: int
) -> list[Series]:
    """A point for each estimate, and a line for its interval, which may run to the axis's end."""
    bottom, top = reach
    xs, ends = [], []
    for x, tree in placed.items():
        if not math.isnan(tree.lower):
            xs += [x, x, math.nan]  # A nan lifts the pen between two intervals.
            ends += [max(bottom, tree.lower), min(top, tree.upper), math.nan]
    points = {x: tree.value for x, tree in placed.items() if bottom < tree.value < top}
    return [
        Series("line", xs, ends, colour=colour),
        Series("points", list(points), list(points.values()), group, colour),
    ]


def _labelled(panel: Panel, levels: Sequence[str]) -> Panel:
    """Where the labels would overlap, only every second or third level has one."""
    step = math.ceil(len(levels) / MOST_LABELS)
    return replace(panel, categories=["" if n % step else x for n, x in enumerate(levels)])
