"""A picture with the user's own title, labels, limits and bins. What it cannot take is refused."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from itertools import chain
from typing import Literal

import numpy as np

from .._errors import TableError, counted, quoted
from .digits import brief
from .pictures import Chart, Flow, Forest, ForestPanel, Graph, Icons, Mosaic, Panel, Picture, Range

_Side = Literal["x", "y"]
_NAMES = {
    Forest: "A forest plot",
    Icons: "An icon array",
    Mosaic: "A mosaic",
    Flow: "A flow diagram",
    Graph: "A causal diagram",
}
_EPOCH = datetime(1970, 1, 1)


@dataclass(frozen=True)
class Framing:
    """None leaves a thing as it is. Limits are text, since only the axis knows what they mean."""

    title: str | None = None
    x_label: str | None = None
    y_label: str | None = None
    x_limits: str | None = None  # Two ends, with a comma between them.
    y_limits: str | None = None
    bins: int | None = None


def framed(picture: Picture, framing: Framing) -> Picture:
    if isinstance(picture, Chart):
        picture = _framed_chart(picture, framing)
    elif isinstance(picture, Forest):
        picture = _framed_forest(picture, framing)
    elif isinstance(picture, Mosaic):
        _refuse(picture, framing, ("x_limits", "y_limits", "bins"), "has no scale and no bins")
        picture = replace(picture, x_label=framing.x_label or "", y_label=framing.y_label or "")
    else:
        of_axes = ("x_label", "y_label", "x_limits", "y_limits", "bins")
        _refuse(picture, framing, of_axes, "has no axes")
    if framing.title is None:
        return picture
    alt = f"{framing.title.rstrip('.')}. {picture.alt}" if framing.title else picture.alt
    return replace(picture, title=framing.title, alt=alt)


def _refuse(picture: Picture, framing: Framing, options: Sequence[str], reason: str) -> None:
    for option in options:
        if getattr(framing, option) is not None:
            raise _refusal(option, f"{_NAMES[type(picture)]} {reason}.")


def _refusal(
    option: str, reason: str, mend: str = "Leave the option out, or choose another plot."
) -> TableError:
    return TableError(f"In the {option} option: {reason} {mend}")


# Limits


def _read_limits(typed: str, side: _Side, scale: str) -> Range:
    """From the ends as the axis shows them, to those in which its data are held."""
    option, ends = f"{side}_limits", typed.split(",")
    if scale == "date":
        low, high = _read_date(ends[0], is_last=False), _read_date(ends[1], is_last=True)
    else:
        low, high = (_read_number(end, option, scale) for end in ends)
    if low >= high:
        raise _refusal(option, f"{quoted(typed)} does not rise.", "Give the lower limit first.")
    if scale == "log" and low <= 0:
        reason = f"The axis has a log scale, which cannot reach {ends[0]}."
        raise _refusal(option, reason, "Give limits above 0, such as 0.5,4.")
    return low, high


def _read_number(end: str, option: str, scale: str) -> float:
    is_percent = scale == "percent"
    try:
        number = float(end.removesuffix("%") if is_percent else end)
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        shown = "percentages" if is_percent else "plain numbers"
        reason = f"The axis shows {shown}, and {quoted(end)} is not one."
        raise _refusal(option, reason, "Write the limits as it shows them, as in 0,50.")
    return number / 100 if is_percent else number


def _read_date(end: str, is_last: bool) -> float:
    """In seconds since 1970. A last day with no time is shown whole."""
    try:
        moment = datetime.fromisoformat(end)
    except ValueError:
        moment = None
    if moment is None or moment.tzinfo:
        reason = f"The axis shows dates, and {quoted(end)} cannot be read as one."
        raise _refusal("x_limits", reason, "Put the year first, as in 2024-03-01,2024-04-30.")
    is_whole_day = is_last and len(end) <= len("2024-03-01")
    return (moment - _EPOCH + timedelta(days=is_whole_day)).total_seconds()


def _check_not_empty(side: _Side, limits: Range, drawn: Sequence[float], scale: str) -> None:
    """Limits that miss all that is drawn were probably typed on another scale."""
    if not drawn or (limits[0] <= max(drawn) and min(drawn) <= limits[1]):
        return
    ends = [_as_shown(min(drawn), scale), _as_shown(max(drawn), scale)]
    reason = f"The limits would hide all that is drawn, which runs from {ends[0]} to {ends[1]}."
    raise _refusal(f"{side}_limits", reason, "Write them as the axis shows them.")


def _as_shown(x: float, scale: str) -> str:
    if scale == "date":
        return str((_EPOCH + timedelta(seconds=x)).date())
    return f"{brief(100 * x)}%" if scale == "percent" else brief(x)


# Forests


def _framed_forest(forest: Forest, framing: Framing) -> Forest:
    _refuse(forest, framing, ("y_label", "y_limits"), "has only an x axis")
    _refuse(forest, framing, ("bins",), "has no bins")
    if framing.x_label is None and framing.x_limits is None:
        return forest
    scale, panels = _chosen_scale(forest, framing), []
    for panel in forest.panels:
        if _scale_of(panel) == scale:
            panel = replace(
                panel, label=panel.label if framing.x_label is None else framing.x_label
            )
            if framing.x_limits:
                panel = replace(panel, limits=_forest_limits(panel, framing.x_limits))
        panels.append(panel)
    return replace(forest, panels=panels)


def _scale_of(panel: ForestPanel) -> str:
    if panel.is_log:
        return "log"
    return "percent" if panel.is_percent else "linear"


def _chosen_scale(forest: Forest, framing: Framing) -> str:
    """Of several axes, that of the ratios, unless the limits are written as percentages."""
    scales = [_scale_of(panel) for panel in forest.panels]
    if "percent" in scales and "%" in (framing.x_limits or ""):
        return "percent"
    return "log" if "log" in scales else scales[0]


def _forest_limits(panel: ForestPanel, typed: str) -> Range:
    scale = _scale_of(panel)
    low, high = _read_limits(typed, "x", scale)
    if panel.null is not None and not low <= panel.null <= high:
        null = _as_shown(panel.null, scale)
        reason = f"The limits leave out the dashed line at {null}, which the plot is read against."
        raise _refusal("x_limits", reason, f"Give limits that include {null}.")
    points = chain.from_iterable((tree.value, tree.lower, tree.upper) for tree in panel.trees)
    _check_not_empty("x", (low, high), list(filter(math.isfinite, points)), scale)
    return low, high


# Charts


def _framed_chart(chart: Chart, framing: Framing) -> Chart:
    panels = list(chain.from_iterable(chart.rows))
    if framing.bins is not None and not any(panel.in_bins for panel in panels):
        raise _refusal(
            "bins",
            "This plot has no histogram to divide.",
            "Leave the option out. For an epidemic curve, the interval option sets the bars.",
        )
    x_axes = {(panel.x_label or panel.title, panel.x_scale) for panel in panels}
    y_axes = {(panel.y_label, panel.y_scale) for panel in panels}
    for side, axes in (("x", x_axes), ("y", y_axes)):
        for option in (f"{side}_label", f"{side}_limits"):
            if len(axes) > 1 and getattr(framing, option) is not None:
                raise _refusal(
                    option,
                    f"The {len(panels)} panels have different things on their {side} axes.",
                    "Leave the option out, or draw one panel: in describe, name one column.",
                )
    rows = [[_framed_panel(panel, framing) for panel in row] for row in chart.rows]
    return replace(chart, rows=rows)


def _framed_panel(panel: Panel, framing: Framing) -> Panel:
    x_limits = _x_limits(panel, framing.x_limits) if framing.x_limits else None
    if framing.bins is not None and panel.in_bins:
        panel = panel.in_bins(framing.bins, x_limits)
    if x_limits:
        panel = panel.for_limits(x_limits) if panel.for_limits else panel
        panel = _cropped(_run_to_edges(panel, "x", x_limits), "x", x_limits)
        panel = replace(panel, x_range=x_limits)
    if framing.y_limits:
        y_limits = _y_limits(panel, framing.y_limits)
        panel = _cropped(_run_to_edges(panel, "y", y_limits), "y", y_limits)
        panel = replace(panel, y_range=y_limits)
    if framing.x_label is not None:
        panel = replace(panel, x_label=framing.x_label)
    if framing.y_label is not None:
        panel = replace(panel, y_label=framing.y_label)
    return panel


def _x_limits(panel: Panel, typed: str) -> Range:
    # Ticks that cannot be worked out anew are the names of levels.
    if panel.categories or (panel.ticks and not panel.for_limits):
        raise _refusal("x_limits", "The x axis has categories, and no scale.")
    limits = _read_limits(typed, "x", panel.x_scale)
    _check_not_empty("x", limits, _extremes(panel, "x"), panel.x_scale)
    return limits


def _y_limits(panel: Panel, typed: str) -> Range:
    if panel.y_scale == "hidden":
        raise _refusal("y_limits", "The y axis has no scale.")
    limits = _read_limits(typed, "y", panel.y_scale)
    _check_not_empty("y", limits, _extremes(panel, "y"), panel.y_scale)
    return limits


def _extremes(panel: Panel, side: _Side) -> list[float]:
    """The least and the greatest that each series reaches along an axis."""
    found = []
    for series in panel.series:
        values = np.ravel(getattr(series, side)).astype(float)
        if side == "y" and series.kind == "bars":
            values = np.r_[0, values]
        if len(finite := values[np.isfinite(values)]):
            found += [finite.min(), finite.max()]
    return found


def _run_to_edges(panel: Panel, side: _Side, limits: Range) -> Panel:
    """On a wider axis an endless interval must still reach the edge, or it would seem to end."""
    if panel.endless is None or panel.endless[0] != side:
        return panel
    (low, high), stretched = panel.endless[1], []
    for series in panel.series:
        values = np.array(getattr(series, side), dtype=float)
        values[values == low], values[values == high] = min(low, limits[0]), max(high, limits[1])
        stretched.append(series._replace(x=values) if side == "x" else series._replace(y=values))
    return replace(panel, series=stretched)


def _cropped(panel: Panel, side: _Side, limits: Range) -> Panel:
    """Without the points and guides beyond the limits, and with a note of the points lost."""
    low, high = limits
    kept, lost = [], 0
    for series in panel.series:
        if series.kind in ("points", "dots"):
            values = np.ravel(getattr(series, side))
            is_beyond = (values < low) | (values > high)
            lost += int(is_beyond.sum())
            series = series._replace(
                x=np.ravel(series.x)[~is_beyond], y=np.ravel(series.y)[~is_beyond]
            )
        kept.append(series)
    guides = [guide for guide in panel.guides if guide.axis != side or low <= guide.at <= high]
    notes = [f"{counted(lost, 'point')} beyond the {side} axis"] if lost else []
    return replace(panel, series=kept, guides=guides, notes=(*panel.notes, *notes))
