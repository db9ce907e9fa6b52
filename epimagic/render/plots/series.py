"""Each kind of line or mark that a panel can hold."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..pictures import Series
from .canvas import INK, colour_of

_DASHES = {"line": "-", "dashed": "--", "dotted": ":"}
_MOST_OUTLINED = 120  # The outlines of more bars than this would hide them.
_RUG_HEIGHT = 0.03  # As a share of the panel's height.


def draw_series(axes: Axes, series: Series) -> Any:
    """Draw the series, and return the artist that stands for it in the legend."""
    kind, x, y, colour = series.kind, series.x, series.y, colour_of(series.colour)
    if kind == "bars":
        width = series.width or (0.9 * np.diff(x).min() if len(x) > 1 else 0.9)
        return axes.bar(x, np.nan_to_num(y), width, color=colour, linewidth=0)
    if kind in ("blocks", "cases"):
        return _draw_blocks(axes, series)
    if kind == "box":
        return _draw_box(axes, x, y, colour)
    if kind == "band":
        return axes.fill_between(x, *y, facecolor=(colour, 0.16), edgecolor=colour, linewidth=0.5)
    if kind == "spans":
        return axes.hlines(y, *x.T, color=colour, linewidth=2.2 if series.colour > 0 else 1.4)
    if kind == "ticks":
        return _draw_ticks(axes, series)
    marker = "oDs^"[series.colour % 4]
    if kind == "dots":
        # Dots that overlap show through a pale fill, and the outline keeps a lone one clear.
        fill: dict[str, Any] = {"markerfacecolor": (colour, 0.5), "markeredgewidth": 0.7}
        return axes.plot(x, y, marker, color=colour, markersize=4.5, **fill)[0]
    if kind == "points":
        return axes.plot(x, y, marker, color=colour, markersize=9, clip_on=False, zorder=5)[0]
    return axes.plot(x, y, _DASHES[kind], color=colour, linewidth=2.2)[0]


def _draw_ticks(axes: Axes, series: Series) -> Any:
    """Grey ticks belong to no curve. They are a rug, which lies on the floor at any limits."""
    style: dict[str, Any] = {"markersize": 11, "markeredgewidth": 1.6}
    heights = series.y
    if series.colour == -1:
        heights = np.full(len(series.x), _RUG_HEIGHT)
        style["transform"] = axes.get_xaxis_transform()
    return axes.plot(series.x, heights, "|", color=colour_of(series.colour), **style)[0]


def _draw_blocks(axes: Axes, series: Series) -> Any:
    """Bars that touch. For cases, each is a stack of boxes one high."""
    (bottoms, tops), colour = series.y, colour_of(series.colour)
    starts, widths, heights = series.x[:-1], np.diff(series.x), tops - bottoms
    if len(starts) > _MOST_OUTLINED and series.kind == "blocks":
        return axes.stairs(tops, series.x, baseline=bottoms, fill=True, color=colour, linewidth=0)
    if series.kind == "cases" and heights.any():
        starts, widths = np.repeat(starts, heights), np.repeat(widths, heights)
        bottoms = np.concatenate(list(map(np.arange, bottoms, tops)))
        heights = np.ones(len(starts))
    style: dict[str, Any] = {"align": "edge", "color": colour, "edgecolor": "white"}
    if series.kind == "cases":
        return axes.bar(starts, heights, widths, bottoms, linewidth=1.2, **style)
    # Bars are parted only at their sides, since an outline would hide a low one.
    axes.vlines(series.x[1:-1], 0, np.minimum(tops[1:], tops[:-1]), color="white", linewidth=0.7)
    return axes.bar(starts, heights, widths, bottoms, linewidth=0, **style)


def _draw_box(axes: Axes, x: float, figures: list[float], colour: str) -> Any:
    low, first, median, third, high = figures
    axes.vlines([x, x], [low, third], [first, high], color=colour, linewidth=1.8)
    axes.hlines(median, x - 0.3, x + 0.3, color=INK, linewidth=2.2, zorder=5)
    axes.use_sticky_edges = False
    return axes.bar(
        x, third - first, 0.6, first, color=(colour, 0.45), edgecolor=colour, linewidth=1.2
    )
