"""Panels of lines, bars and points."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import (
    FixedLocator,
    FuncFormatter,
    Locator,
    LogLocator,
    MaxNLocator,
    NullLocator,
)

from ... import _progress as progress
from ..digits import brief
from ..pictures import Chart, Guide, Panel, Range
from .canvas import INK, Plot, add_title, fit_text, new_plot, style_axes, text_colour_of, text_style
from .scales import log_ticks
from .series import draw_series

_LINE_UNDER = 16  # The height of a line under the ticks, in points.


def draw(chart: Chart) -> Plot:
    rows, columns = len(chart.rows), len(chart.rows[0])
    plot = new_plot((7.5, 9.5, 10.5)[columns - 1], _height(chart), chart.alt)
    add_title(plot, chart.title)
    handles: dict[str, Any] = {}
    for axes_row, panels in zip(
        plot.subplots(rows, columns, squeeze=False), chart.rows, strict=True
    ):
        for spare in axes_row[len(panels) :]:
            spare.set_axis_off()
        for axes, panel in zip(axes_row, panels, strict=False):
            for series in panel.series:
                progress.check_wanted()
                handles.setdefault(series.label, draw_series(axes, series))
            for guide in panel.guides:
                _draw_guide(axes, guide)
            _label_and_scale(axes, panel, 70 // columns + 8)
            _draw_rows_under(axes, panel)
    handles.pop("", None)
    if handles:
        _add_legend(plot, handles)
    return plot


def _add_legend(plot: Plot, handles: dict[str, Any]) -> None:
    legend = plot.legend(
        handles.values(),
        ["-"] * len(handles),
        loc="outside lower center",
        ncols=max(1, min(4, int(9 * plot.get_figwidth()) // (min(40, max(map(len, handles))) + 6))),
        frameon=False,
        fontsize=12,
    )
    for text, label in zip(legend.get_texts(), handles, strict=True):
        text.set(text=fit_text(label, 40), **text_style(12))


def _draw_guide(axes: Axes, guide: Guide) -> None:
    style: dict[str, Any] = {"color": INK, "linewidth": 0.9, "linestyle": (0, (4, 3))}
    if guide.axis == "x":
        axes.axvline(guide.at, **style)
        at, frame, anchor = (guide.at, 1.0), axes.get_xaxis_transform(), {"ha": "center"}
    else:
        axes.axhline(guide.at, **style)
        at, frame, anchor = (1.0, guide.at), axes.get_yaxis_transform(), {"ha": "right"}
    if guide.label:
        axes.annotate(guide.label, at, (0, 3), frame, "offset points", **text_style(10.5, **anchor))


def _label_and_scale(axes: Axes, panel: Panel, letters: int) -> None:
    """`letters` is how many fit under the panel."""
    spines = ["bottom"] if panel.y_scale == "hidden" else ["bottom", "left"]
    style_axes(axes, *spines)
    axes.set_xlabel(fit_text(panel.x_label, letters, 2), **text_style())
    axes.set_ylabel(fit_text(panel.y_label, 28, 3), **text_style())
    axes.set_title(panel.title, pad=18, **text_style())
    if panel.notes:
        notes = fit_text("; ".join(panel.notes), int(1.2 * letters), 2)
        axes.annotate(
            notes, (1, 1), (0, 4), "axes fraction", "offset points", **text_style(10, ha="right")
        )
    if panel.y_scale == "log":
        axes.set_yscale("log")
    axes.set_ylim(*panel.y_range)
    if panel.y_scale == "log":
        axes.yaxis.set_major_locator(_log_locator(axes.get_ylim()))
        axes.yaxis.set_minor_locator(NullLocator())
    if panel.x_scale == "log":
        axes.set_xscale("log")
        axes.set_xlim(panel.x_range)  # The ticks depend on it.
        axes.xaxis.set_major_locator(_log_locator(axes.get_xlim()))
        axes.xaxis.set_minor_locator(NullLocator())
    else:
        axes.xaxis.set_major_locator(
            MaxNLocator("auto", integer=panel.x_scale == "whole", steps=[1, 2, 5, 10])
        )
    for axis, scale in ((axes.xaxis, panel.x_scale), (axes.yaxis, panel.y_scale)):
        axis.set_major_formatter(FuncFormatter(_percent_tick if scale == "percent" else _tick))
    if panel.y_scale == "hidden":
        axes.set_yticks([])
    if panel.y_scale == "whole":
        axes.yaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    if panel.ticks:
        places, labels = zip(*panel.ticks, strict=True)
        axes.set_xticks(places, labels, **text_style(11))
    if panel.categories:
        room = min(14, letters // len(panel.categories))
        many = room < min(
            10, max(len(word) for text in panel.categories for word in [*text.split(), ""])
        )
        names = [
            fit_text(text, 14 if many else max(room, 4), 1 if many else 3)
            for text in panel.categories
        ]
        axes.set_xticks(range(len(names)), names, **text_style(11, rotation=90 if many else 0))
    if panel.x_range:
        axes.set_xlim(*panel.x_range)


def _draw_rows_under(axes: Axes, panel: Panel) -> None:
    if panel.under is None:
        return
    title, rows = panel.under
    frame = axes.get_xaxis_transform()

    def write(text: str, x: float, line: int, left: int = 0, **style: Any) -> None:
        offset = (-left, -50 - _LINE_UNDER * line)
        axes.annotate(text, (x, 0), offset, frame, "offset points", **text_style(11, **style))

    start = panel.x_range[0] if panel.x_range else panel.ticks[0][0]
    widest = max(len(figures[0]) for _, figures in rows)
    write(title, start, 0, 8 + 4 * widest, ha="right", weight="bold")
    line = 1
    for n, (name, figures) in enumerate(rows):
        for (x, _), figure in zip(panel.ticks, figures, strict=True):
            write(figure, x, line, ha="center")
        for part in _lines_of_name(name):
            write(part, start, line, 8 + 4 * widest, ha="right", color=text_colour_of(n))
            line += 1


def _lines_of_name(name: str) -> list[str]:
    """The name of a row under the ticks, wrapped so that it leaves the panel its width."""
    return fit_text(name, 24, 4).splitlines() or [""]


def _height(chart: Chart) -> float:
    """In inches, with room for the names that are wrapped."""
    rows_under = [panel.under[1] for row in chart.rows for panel in row if panel.under]
    wrapped = sum(len(_lines_of_name(name)) - 1 for rows in rows_under for name, _ in rows)
    return (1.7 + 2.3 * len(chart.rows)) * chart.height + wrapped * _LINE_UNDER / 72


def _log_locator(limits: Range) -> Locator:
    """Ticks for a log axis. Limits that are round, as a user's are, have ticks too."""
    if all(float(f"{end:.6g}") == end for end in limits):
        return FixedLocator(log_ticks(limits))
    decades = np.ptp(np.log10(limits))
    if decades > 2.6:
        return LogLocator(subs=(1.0,), numticks=6)
    if decades > 1.5:
        return LogLocator(subs=(1.0, 3.0), numticks=6)
    if decades > 0.8:
        return LogLocator(subs=(1.0, 2.0, 5.0), numticks=6)
    return MaxNLocator(4)


def _tick(x: float, _: object) -> str:
    progress.check_wanted()  # matplotlib calls this all through its layout and drawing.
    return brief(round(x, 14), 6)


def _percent_tick(x: float, _: object) -> str:
    return _tick(100 * x, None) + "%"
