"""Forest plots. The editor redraws these as counts change, so all is laid out on one axes."""

import math

from matplotlib.axes import Axes

from ..digits import brief
from ..pictures import Forest, ForestPanel, Tree, round_steps
from .canvas import INK, PALETTE, RULE, TITLE, Plot, fit_text, new_plot, text_style
from .scales import log_ticks, share_along

_ROW, _SCALE, _TITLE, _LINE = 0.31, 0.42, 0.36, 0.2  # Heights, in inches.
_TRACK, _LETTER = 3.3, 0.1  # Widths.
_LONGEST_LABEL = 48


def draw(forest: Forest) -> Plot:
    trees = [tree for panel in forest.panels for tree in panel.trees]
    longest = max(16, *(len(tree.label) + (3 if tree.depth else 0) for tree in trees))
    left = 0.45 + _LETTER * min(_LONGEST_LABEL, longest)
    width = left + _TRACK + 0.4 + 0.092 * max(26, *(len(tree.text) for tree in trees))
    title = fit_text(forest.title, int(11 * width), 3)
    top = _TITLE + _LINE * title.count("\n")
    height = top + sum(map(_height, forest.panels))
    plot = new_plot(width, height, forest.alt, constrained=False)
    axes = plot.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(height, 0))
    axes.set_axis_off()
    axes.text(0.12, top - 0.12, title, **text_style(11, gid=TITLE))
    plot.caption = forest.title
    for panel in forest.panels:
        _draw_panel(axes, panel, left, top)
        top += _height(panel)
    return plot


def _axis_label(panel: ForestPanel) -> str:
    return fit_text(panel.label, 60, 3)


def _height(panel: ForestPanel) -> float:
    label = _LINE * (len(_axis_label(panel).splitlines()) + 0.5) if panel.label else 0
    return _ROW * len(panel.trees) + _SCALE + label


def _draw_panel(axes: Axes, panel: ForestPanel, left: float, top: float) -> None:
    """Draw the estimates that share one axis, with its ticks and null line."""
    bottom, reach = top + _ROW * len(panel.trees), panel.reach

    def place(x: float) -> float:
        if panel.limits:
            return left + _TRACK * share_along(x, panel.limits, panel.is_log)
        if panel.starts_at_zero:
            return left + _TRACK * x / (panel.held_reach or 1)
        position = x
        if panel.is_log:
            position = math.log10(x) if x else -math.inf
        return left + _TRACK * (position / reach + 1) / 2

    ticks = _ticks(panel)
    xs, ys = [left, left + _TRACK], [bottom, bottom]
    for tick in ticks:
        xs += [math.nan, place(tick), place(tick)]
        ys += [math.nan, bottom, bottom + 0.05]
        text = f"{brief(100 * tick)}%" if panel.is_percent else brief(tick)
        axes.text(place(tick), bottom + 0.22, text, **text_style(10, ha="center"))
    axes.plot(xs, ys, color=RULE, linewidth=0.9, linestyle="-")
    if panel.label:
        style = text_style(11, ha="center", va="top")
        axes.text(left + _TRACK / 2, bottom + 0.32, _axis_label(panel), **style)
    if panel.null is not None:
        axes.plot([place(panel.null)] * 2, [top, bottom], color=INK, linewidth=1, linestyle="--")
    for n, tree in enumerate(panel.trees):
        y, indent = top + _ROW * (n + 0.5), 0.25 if tree.depth == "indented" else 0
        weight = "bold" if tree.is_summary or tree.depth == "heading" else "normal"
        label = fit_text(tree.label, _LONGEST_LABEL - (3 if tree.depth else 0))
        axes.text(0.12 + indent, y + 0.06, label, **text_style(12, weight=weight))
        axes.text(left + _TRACK + 0.25, y + 0.06, tree.text, **text_style(12))
        _draw_tree(axes, tree, [place(x) for x in (tree.value, tree.lower, tree.upper)], y, left)


def _draw_tree(axes: Axes, tree: Tree, places: list[float], y: float, left: float) -> None:
    """Draw one estimate and its interval. `places` holds the x of its value and limits."""
    colour = PALETTE[1] if tree.is_summary else PALETTE[0]
    right = left + _TRACK
    value, lower, upper = places
    if not math.isnan(lower + upper) or (lower, upper) == (-math.inf, math.inf):
        ends = [min(max(x, left), right) for x in (lower, upper)]
        axes.plot(ends, [y, y], color=colour, linewidth=2.4, linestyle="-", solid_capstyle="butt")
        for is_cut, x, arrow in ((lower < left, left, "<"), (upper > right, right, ">")):
            if is_cut:
                axes.plot(x, y, marker=arrow, color=colour, markersize=8)
    if left <= value <= right:
        size = 9 if tree.weight is None else min(20, 32 * math.sqrt(tree.weight))
        axes.plot(value, y, marker="D" if tree.is_summary else "s", color=colour, markersize=size)


def _ticks(panel: ForestPanel) -> list[float]:
    if panel.limits:
        return log_ticks(panel.limits) if panel.is_log else round_steps(*panel.limits, 5)
    if panel.starts_at_zero:
        if panel.held_reach:
            return [share * panel.held_reach for share in (0, 0.5, 1)]
        return [0, 0.25, 0.5, 0.75, 1]
    reach = panel.reach
    if not panel.is_log:
        return [reach * share for share in ((-1, -0.5, 0, 0.5, 1) if reach >= 0.02 else (-1, 0, 1))]
    if reach <= 1:
        return [0.25, 0.5, 1, 2, 4] if reach < 1 else [0.1, 0.3, 1, 3, 10]
    top = int(reach)
    return [10.0**power for power in (range(-top, top + 1) if top <= 2 else (-top, 0, top))]
