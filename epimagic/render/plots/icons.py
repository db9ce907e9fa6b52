"""Icon arrays: one mark for each person."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.patches import Rectangle
from numpy.typing import NDArray

from ..pictures import Icons
from .canvas import PALETTE, Plot, add_title, fit_text, new_plot, text_style

_SHAPES = {100: (10, 10), 1000: (25, 40), 10_000: (100, 100), 100_000: (250, 400)}
_UNMARKED = "#80808047"
_SEED, _MOST_ENLARGED = 1954, 200
_MOST_OUTLINED = 1000  # Smaller dots are a pale field, which has one outline round it.


def draw(icons: Icons) -> Plot:
    rows, columns = _SHAPES[icons.people]
    plot = new_plot(4.25 * len(icons.groups), 1.2 + 3.3 * rows / columns, icons.alt)
    add_title(plot, icons.title)
    panels = plot.subplots(1, len(icons.groups), squeeze=False, gridspec_kw={"wspace": 0.1})[0]
    for axes, (caption, count) in zip(panels, icons.groups, strict=True):
        axes.set_axis_off()
        axes.set_title(fit_text(caption, 36, 2), **text_style(13))
        axes.set(xlim=(-0.7, columns - 0.3), ylim=(rows - 0.3, -0.7), aspect="equal")
        if icons.people <= 10_000:
            _draw_dots(axes, np.arange(icons.people).reshape(rows, columns) < count)
        else:
            _draw_crowd(axes, count, (rows, columns))
        if icons.people > _MOST_OUTLINED:
            field = Rectangle((-1, -1), columns + 1, rows + 1, clip_on=False)
            field.set(fill=False, edgecolor=PALETTE[-1], linewidth=0.8)
            axes.add_patch(field)
    return plot


def _draw_dots(axes: Axes, marked: NDArray[np.bool_]) -> None:
    area = (172 / marked.shape[1]) ** 2
    outline = 0.8 if marked.size <= _MOST_OUTLINED else 0
    for is_marked, fill, edge in ((False, _UNMARKED, PALETTE[-1]), (True, PALETTE[0], PALETTE[0])):
        y, x = np.nonzero(marked == is_marked)
        axes.scatter(x, y, s=area, c=fill, edgecolors=edge, linewidths=outline, marker="o")


def _draw_crowd(axes: Axes, count: int, shape: tuple[int, int]) -> None:
    """Draw a pixel for each person, where there are too many for a dot each.

    The marked are scattered, so that no corner looks like a share.
    """
    rows, columns = shape
    y, x = np.divmod(np.random.default_rng(_SEED).permutation(rows * columns)[:count], columns)
    colours = np.full((rows, columns, 4), to_rgba(_UNMARKED))
    colours[y, x] = to_rgba(PALETTE[0])
    axes.imshow(colours, interpolation="nearest")
    if count <= _MOST_ENLARGED:
        axes.scatter(x, y, s=7, c=PALETTE[0], linewidths=0, marker="o")
    caption = f"The field holds {rows * columns:,}"
    if 0 < count <= _MOST_ENLARGED:
        caption += "; dots are enlarged"
    axes.annotate(
        caption, (0.5, 0), (0, -15), "axes fraction", "offset points", **text_style(11, ha="center")
    )
