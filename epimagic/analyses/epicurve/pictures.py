"""An epidemic curve as touching bars, or as a box for each case."""

import math
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from ..._errors import TooLargeError, counted
from ...data.summaries import NO_GROUP
from ...render import dates
from ...render.pictures import Chart, Panel, Range, Series, round_steps
from . import intervals
from .intervals import DAY, WEEK, Interval
from .study import CurveStudy

_MOST_TICKS, _MOST_BOXES = 9, 3000


def curve(study: CurveStudy, has_boxes: bool | None) -> Chart:
    """With None, a small outbreak gets boxes."""
    own, totals = study.data, study.bars.sum(axis=1)
    if has_boxes is None:
        has_boxes = totals.sum() <= 150 and totals.max() <= 25 and len(totals) <= 60
    if has_boxes and totals.sum() > _MOST_BOXES:
        raise TooLargeError(f"There is a box for at most {_MOST_BOXES:,} cases. Choose the bars.")
    tops = np.cumsum(study.bars, axis=1)
    series = [
        Series(
            "cases" if has_boxes else "blocks",
            study.edges,
            np.array([tops[:, n] - study.bars[:, n], tops[:, n]]),
            label,
            -1 if label == NO_GROUP else n,
        )
        for n, label in enumerate(own.group_levels or [""])
    ]
    # Empty intervals on each side show that the curve has begun, and ended.
    margin = max(1, (7 - len(totals)) // 2) * study.interval.length
    low, high = study.edges[0] - margin, study.edges[-1] + margin
    label = (
        "Week ending" if own.week_names == "ending" and study.interval.unit == "week" else own.label
    )
    bare = Panel(
        series, label, "Cases", x_scale="date" if own.are_dates else "linear", y_scale="whole"
    )
    marked = partial(_with_ticks, bare, study)
    panel = replace(marked((low, high)), for_limits=marked)
    title = f"{counted(int(totals.sum()), 'case')}, in intervals of {study.interval}"
    title += f", by {own.group_label}" if own.group_levels else ""
    if absent := own.undated + study.far_cases:
        title += f"; {absent:,} more not shown"
    names, peak = study.table.axes[0].levels, study.peaks[0]
    first, last = map(study.time_text, study.times[[0, -1]])
    alt = f"Epidemic curve of {title}, with onsets from {first} to {last}."
    alt += f" The most are {totals[peak]:,}, in {names[peak]}."
    if len(totals) <= 40:
        alt += f" In order the counts are {', '.join(map(str, totals))}."
    return Chart([[panel]], title, alt, height=1.1)


def _with_ticks(panel: Panel, study: CurveStudy, limits: Range) -> Panel:
    """With the ticks between the limits, and a note of any cases in bars beyond them."""
    low, high = limits
    if study.interval.unit == "week" and study.data.week_names != "beginning":
        ticks = _week_ticks(study, low, high)
    elif study.data.are_dates:
        ticks = _date_ticks(study, low, high)
    else:
        ticks = _number_ticks(study, low, high)
    is_beyond = (study.edges[1:] <= low) | (study.edges[:-1] >= high)
    hidden = int(study.bars[is_beyond].sum())
    notes = [f"{counted(hidden, 'case')} beyond the x axis"] if hidden else []
    return replace(panel, x_range=limits, ticks=ticks, notes=notes)


def _number_ticks(study: CurveStudy, low: float, high: float) -> list[tuple[float, str]]:
    places = [x for x in study.edges.tolist() if low <= x <= high]
    # The edges of the bars serve if they are few, and have room.
    if not 2 <= len(places) <= 14 or high - low > 16 * study.interval.length:
        places = round_steps(low, high, _MOST_TICKS)
    return [(x, dates.value_text(x)) for x in places]


def _week_ticks(study: CurveStudy, low: float, high: float) -> list[tuple[float, str]]:
    """A week is named at its middle, by its number or its last day, over any new year."""
    starts = study.edges[:-1]
    starts = starts[(low <= starts + WEEK / 2) & (starts + WEEK / 2 <= high)]
    bars_shown = max(len(starts), (high - low) / study.interval.length - 6)  # Less the margins.
    ticks, year_before = [], ""
    for start in starts[:: max(1, math.ceil(bars_shown / _MOST_TICKS))]:
        if study.has_week_numbers:
            week = intervals.week_of(start, study.data.first_weekday)
            top, year = f"W{week.week:02}", str(week.year)
        else:
            top, year = _tick_lines(start + 6 * DAY, study.interval)
        ticks.append((float(start + WEEK / 2), top if year == year_before else f"{top}\n{year}"))
        year_before = year
    return ticks


def _date_ticks(study: CurveStudy, low: float, high: float) -> list[tuple[float, str]]:
    """Each has a second line with the day, the month or the year, where that changes."""
    least = max((high - low) / _MOST_TICKS, study.interval.length)
    steps = [
        *intervals.usual_intervals(),
        Interval(6, "month"),
        Interval(2, "year"),
        Interval(20, "year"),
    ]
    steps.sort(key=lambda step: step.length)
    step = next((x for x in steps if x.length >= least * 0.999), steps[-1])
    if study.interval.length >= least:
        step = study.interval
    first = study.times[0]
    ends = step.number_each(np.array([low, high]), first)
    starts = step.starts(np.arange(ends[0], ends[1] + 2), first)
    ticks, before = [], ""
    for start, end in pairwise(starts):
        # A bar that is one day, month or year is named at its middle, and any other at its edge.
        is_whole = (
            step == study.interval and step.size == 1 and step.unit in ("day", "month", "year")
        )
        place = (start + end) / 2 if is_whole else start
        if low <= place <= high:
            top, bottom = _tick_lines(start, step)
            ticks.append((float(place), top if bottom == before else f"{top}\n{bottom}"))
            before = bottom
    return ticks


def _tick_lines(time: float, step: Interval) -> tuple[str, str]:
    moment = dates.as_moment(time)
    month = dates.month_text(moment)
    if step.length < DAY or time % DAY:
        return f"{moment:%H:%M}", f"{moment.day} {month}"
    if step.unit == "year":
        return str(moment.year), ""
    return (month if step.unit == "month" else f"{moment.day} {month}"), str(moment.year)
