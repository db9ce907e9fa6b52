"""Mosaic plots: areas show counts, and shading shows residuals."""

import numpy as np
from matplotlib.patches import Patch

from ..pictures import Mosaic
from .canvas import PALETTE, Plot, add_title, fit_text, new_plot, style_axes, text_style

_SHADES = {
    "▲ More than expected (residual > 2)": "#7fb8d8",
    "Near expected": "#d2d2d2",
    "▼ Fewer (residual < −2)": "#f0b98d",
}


def draw(mosaic: Mosaic) -> Plot:
    counts = np.asarray(mosaic.counts, dtype=float)
    plot = new_plot(8.5, 4.6, mosaic.alt)
    add_title(plot, mosaic.title)
    axes = plot.subplots()
    style_axes(axes)
    heights = counts.sum(axis=1) / counts.sum()
    widths = counts / counts.sum(axis=1, keepdims=True)
    lefts, middles = widths.cumsum(axis=1) - widths, heights.cumsum() - heights / 2
    more, near, fewer = _SHADES.values()
    shades = np.select([mosaic.residuals > 2, mosaic.residuals < -2], [more, fewer], near)
    for i, y in enumerate(middles):
        # Gaps are left empty, and not drawn in white, so that they suit either theme.
        across, down = (
            np.minimum(gap, x / 4) for gap, x in ((0.005, widths[i]), (0.012, heights[i]))
        )
        boxes = np.column_stack([lefts[i], widths[i] - across]).tolist()
        span = y - heights[i] / 2, heights[i] - down
        axes.broken_barh(
            boxes, span, facecolors=shades[i].tolist(), edgecolor=PALETTE[-1], linewidth=0.8
        )
        for j in np.flatnonzero((widths[i] > 0.045) & (heights[i] > 0.06)):
            text = f"{counts[i, j]:,.0f}{_arrow(mosaic.residuals[i, j])}"
            axes.text(
                lefts[i, j] + widths[i, j] / 2,
                y,
                text,
                **text_style(12, ha="center", va="center", color="black"),
            )
    # Column labels follow the first row, or the row whose narrowest tile is widest.
    guide = 0 if widths[0].min() > 0.04 else int(widths.min(axis=1).argmax())
    crowded = len(mosaic.columns) > 6 or widths[guide].min() < 0.05
    labels = [fit_text(text, 14, 1 if crowded else 2) for text in mosaic.columns]
    axes.set_xticks(
        lefts[guide] + widths[guide] / 2, labels, **text_style(12, rotation=45 if crowded else 0)
    )
    axes.set_yticks(middles, [fit_text(text, 18, 2) for text in mosaic.rows], **text_style(12))
    axes.set(xlim=(0, 1), ylim=(1, 0))
    axes.tick_params(length=0, labeltop=True, labelbottom=False, labelsize=12)
    axes.xaxis.set_label_position("top")
    axes.set_xlabel(fit_text(mosaic.x_label, 78, 2), **text_style())
    axes.set_ylabel(fit_text(mosaic.y_label, 32, 2), **text_style())
    _add_legend(plot)
    return plot


def _arrow(residual: float) -> str:
    """What follows a count that is well above or below its expected value."""
    if residual > 2:
        return " ▲"
    if residual < -2:
        return " ▼"
    return ""


def _add_legend(plot: Plot) -> None:
    patches = [
        Patch(facecolor=shade, edgecolor=PALETTE[-1], label=name) for name, shade in _SHADES.items()
    ]
    legend = plot.legend(
        handles=patches,
        loc="outside lower center",
        ncols=3,
        frameon=False,
        fontsize=11,
    )
    for entry in legend.get_texts():
        entry.set(**text_style(11))
