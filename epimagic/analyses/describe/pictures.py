"""Histograms, bars, box plots and a scatter of the columns of a Table 1."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ..._errors import TableError, TooLargeError
from ...data.summaries import NO_GROUP, Distribution
from ...reading import limits
from ...render.digits import brief, percent
from ...render.pictures import Chart, Panel, Range, Series, evenly_spread, round_steps
from ..common import phrases
from .study import DescribeStudy

MOST_PANELS, _MOST_OUTLIERS = 12, 500


def _columns(study: DescribeStudy, kinds: Sequence[str]) -> list[Distribution]:
    if found := [x for x in study.data.columns if x.kind in kinds and len(x.counts)]:
        return found
    what = "a number" if kinds == ("number",) else "a category"
    raise TableError(f"This plot needs {what}. Name one with columns, or choose another plot.")


def _chart(panels: Sequence[Panel], alts: Sequence[str], title: str, columns: int) -> Chart:
    if columns > len(panels):
        title += f" (the first {len(panels)} of {columns} columns; --columns chooses)"
    across = 2 if len(panels) == 4 else min(3, len(panels))
    rows = [panels[start : start + across] for start in range(0, len(panels), across)]
    return Chart(rows, title, f"{title}. {' '.join(alts)}")


def _shown_groups(study: DescribeStudy) -> list[tuple[int | None, str]]:
    return list(enumerate(study.groups)) or [(None, "")]


def of_each(study: DescribeStudy, kinds: Sequence[str]) -> Chart:
    """A histogram of each number, and bars of each category."""
    every = _columns(study, kinds)
    drawn = [(_bars if x.levels else _histogram)(study, x) for x in every[:MOST_PANELS]]
    panels, alts = zip(*drawn, strict=True)
    title = (
        "Histograms stack the groups; bars are shares of each" if study.groups else "Distributions"
    )
    if study.groups and len({bool(x.levels) for x in every[:MOST_PANELS]}) == 1:
        title = "Shares of each group" if every[0].levels else "Histograms, with the groups stacked"
    return _chart(panels, alts, title, len(every))


def _histogram(study: DescribeStudy, column: Distribution) -> tuple[Panel, str]:
    own, values = study.summary(column, None), column.values
    bins = int(np.clip(2 * own.n ** (1 / 3) + 4, 5, 50))
    ticks = round_steps(own.min, own.max, bins)
    width = ticks[1] - ticks[0] if ticks[1:] else (own.max - own.min) or 1
    width = max(width, 1e-9 * abs(own.max)) if (values % 1).any() else max(1, width)
    places = np.floor(np.round(values / width, 9)).astype(np.int64)
    edges = np.arange(places[0], places[-1] + 2) * width
    panel = _in_blocks(study, column, edges, places - places[0])
    ends = f"from {brief(own.min)} to {brief(own.max)}"
    alt = f"Histogram of {column.label}, {ends}, with a median of {brief(own.median)}."
    in_bins = partial(_in_equal_bins, study, column)
    noted = partial(_with_people_beyond, panel, column)
    return replace(panel, in_bins=in_bins, for_limits=noted), alt


def _with_people_beyond(panel: Panel, column: Distribution, limits: Range) -> Panel:
    low, high = limits
    hidden = int(column.counts[(column.values < low) | (column.values > high)].sum())
    return replace(panel, notes=[f"{phrases.people(hidden)} beyond the x axis"] if hidden else [])


def _in_equal_bins(
    study: DescribeStudy, column: Distribution, bins: int, ends: Range | None
) -> Panel:
    """Each bin holds its lower edge, and the last its upper edge too."""
    values = column.values
    low, high = ends or (values[0], values[-1])
    if low == high:
        low, high = low - 0.5, high + 0.5
    places = np.floor(np.round((values - low) / (high - low) * bins, 9))
    places[values == high] = bins - 1
    is_shown = (places >= 0) & (places < bins)
    shown = replace(column, counts=column.counts[is_shown])
    panel = _in_blocks(study, shown, np.linspace(low, high, bins + 1), places[is_shown].astype(int))
    return _with_people_beyond(panel, column, (low, high))


def _in_blocks(study: DescribeStudy, column: Distribution, edges: Any, places: Any) -> Panel:
    """A histogram with its groups stacked. `places` holds the bin of each value."""
    labels = [*study.groups, NO_GROUP] if study.groups else ["", ""]
    series, below = [], np.zeros(len(edges) - 1)
    for n, (label, counts) in enumerate(zip(labels, column.counts.T, strict=True)):
        if counts.any():
            tops = below + np.bincount(places, counts, len(below))
            colour = -1 if n == len(labels) - 1 else n
            series.append(Series("blocks", edges, np.array([below, tops]), label, colour))
            below = tops
    return Panel(series, column.label, "People", y_scale="whole")


def _bars(study: DescribeStudy, column: Distribution) -> tuple[Panel, str]:
    groups, series = _shown_groups(study), []
    width = 0.8 / len(groups)
    for n, (group, label) in enumerate(groups):
        counts = study.counts_of(column, group)
        places = np.arange(len(counts)) - 0.4 + width * (n + 0.5)
        series.append(Series("bars", places, counts / (counts.sum() or math.nan), label, n, width))
    overall = study.counts_of(column, None)
    shares = (
        f"{x} {percent(n / overall.sum(), 0)}"
        for x, n in zip(column.levels[:12], overall, strict=False)
    )
    alt = f"Bars of {column.label}: overall {', '.join(shares)}."
    return Panel(series, column.label, y_scale="percent", categories=column.levels), alt


def box_plots(study: DescribeStudy) -> Chart:
    every, groups = _columns(study, ("number",)), _shown_groups(study)
    panels, alts = [], []
    for column in every[:MOST_PANELS]:
        series, medians = [], []
        for n, (group, label) in enumerate(groups):
            if (own := study.summary(column, group)).n:
                values = column.values[study.counts_of(column, group) > 0]
                reach = 1.5 * (own.q3 - own.q1)
                is_near = (values >= own.q1 - reach) & (values <= own.q3 + reach)
                near, far = np.r_[values[is_near], own.q1, own.q3], values[~is_near]
                far = far[evenly_spread(len(far), _MOST_OUTLIERS)]
                series.append(
                    Series("box", n, [near.min(), own.q1, own.median, own.q3, near.max()], colour=n)
                )
                series.append(Series("dots", np.full(len(far), n), far, colour=n))
                medians.append(f"{brief(own.median)} for {label or 'everyone'}")
        names = [label or "Everyone" for _, label in groups]
        panels.append(
            Panel(
                series,
                "",
                column.label,
                y_range=(None, None),
                x_range=(-0.6, len(groups) - 0.4),
                categories=names,
            )
        )
        alts.append(f"The median of {column.label} is {', '.join(medians)}.")
    title = "Medians and quartiles, with whiskers to the last value within 1.5 box lengths"
    return _chart(panels, alts, title, len(every))


def scatter(study: DescribeStudy) -> Chart:
    points, numbers = study.data.points, [x for x in study.data.columns if x.kind == "number"]
    if points is None and study.data.paired_rows:
        raise TooLargeError("There are too many rows for a scatter. Select fewer with where.")
    if points is None or not len(points):
        raise TableError(
            "A scatter needs two numbers, and people with both. Name them with columns."
        )
    labels = [*study.groups, NO_GROUP] if study.groups else [""]
    series = [
        Series("dots", *points[points[:, 2] == n, :2].T, label, -1 if label == NO_GROUP else n)  # type: ignore[call-arg]
        for n, label in enumerate(labels)
        if (points[:, 2] == n).any()
    ]
    x, y = numbers[:2]
    title, notes = f"{y.label} against {x.label}", _on_sample(len(points), study.data.paired_rows)
    title += "" if notes else f", in {len(points):,} rows"
    ranges = (
        f"{own.label} runs from {brief(v.min())} to {brief(v.max())}"
        for own, v in zip((x, y), points.T, strict=False)
    )
    panel = Panel(series, x.label, y.label, y_range=(None, None), notes=notes)
    alt = ". ".join([f"Scatter of {title}", *notes, "; ".join(ranges)])
    return Chart([[panel]], title, f"{alt}.", height=1.2)


def _on_sample(drawn: int, rows: int | None) -> list[str]:
    """Which rows a scatter shows, if it does not show them all."""
    if rows is None:  # A result that an earlier release stored.
        return [f"The first {drawn:,} rows that have both"] if drawn >= limits.MOST_POINTS else []
    return (
        [f"A random sample of {drawn:,} of the {rows:,} rows that have both"]
        if drawn < rows
        else []
    )
