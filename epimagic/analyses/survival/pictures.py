"""Curves of survival, risk and cumulative hazard, with their numbers at risk."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ..._errors import TableError
from ...render.digits import amount, brief, fixed
from ...render.pictures import Chart, Panel, Range, Series, evenly_spread, round_steps
from ...stats.basics import Floats
from ...stats.survival_curves import Curve
from ..common import phrases
from ..common.figures import Figures
from .study import SurvivalStudy
from .tables import time_text

_MOST_POINTS, _MOST_MARKS, _MOST_BANDS = 2000, 300, 4
_LONGEST_NAME = 48  # It is wrapped to about two lines.


def curves(study: SurvivalStudy, figures: Figures, is_risk: bool) -> Chart:
    level = study.options.level
    has_bands = len(study.curves) <= _MOST_BANDS
    # Every curve has its marks or none has, since a bare curve would seem to have no censoring.
    # With late entries, a row may end only for the same person's next to begin.
    has_marks = not study.has_late_entries and all(
        np.count_nonzero(x.censored) <= _MOST_MARKS and not x.is_life_table for x in study.curves
    )
    drawn = study.curves if is_risk else study.survival_curves
    series: list[Series] = []
    for n, (name, curve) in enumerate(zip(study.groups, drawn, strict=True)):
        own = _of_curve(
            curve, name if study.compared else "", n, level if has_bands else None, has_marks
        )
        series += [x._replace(y=1 - x.y) for x in own] if is_risk else own
    highest = min(1, 1.1 * np.nanmax(np.concatenate([np.ravel(x.y) for x in series]))) or 1
    y_label = "Risk (1 − survival)" if is_risk else "Survival"
    title = "Life-table" if study.is_life_table else "Kaplan-Meier"
    if study.has_competing:
        y_label = "Risk (cumulative incidence)" if is_risk else "Free of either event"
        title = "Aalen-Johansen" if is_risk else title
    panel = Panel(
        series,
        _time_label(study),
        y_label,
        y_scale="percent",
        y_range=(0, 1.02 * (highest if is_risk else 1)),
    )
    panel = _with_numbers_at_risk(panel, study)
    title += " curves" if study.compared else " curve"
    title += f", with {phrases.level_text(level)} limits" if has_bands else ""
    title += "; a tick marks a censored time" if any(x.kind == "ticks" for x in series) else ""
    shown = [
        x for x in (study.risks if is_risk else study.survivals) if not math.isnan(x.estimate.value)
    ]
    said = "; ".join(f"{x.name}: {Figures(places=figures.places).value(x)}" for x in shown)
    return Chart([[panel]], title, f"{title}. {said}.", height=_height(study))


def cumulative_hazards(study: SurvivalStudy) -> Chart:
    series, ends = [], []
    for n, curve in enumerate(study.hazard_curves):
        hazards, label = curve.cumulative_hazard(), study.groups[n] if study.compared else ""
        x, (y,) = _traced(curve, np.r_[curve.start, curve.times], np.r_[0, hazards])
        series.append(_line(x, y, label, n))
        last = np.flatnonzero(~np.isnan(y))[-1]
        ends.append(f"{study.groups[n]}: {brief(y[last], 3)} by {study.when(x[last])}")
    what = "Cause-specific cumulative hazard" if study.has_competing else "Cumulative hazard"
    method = "−ln survival" if study.data.outcome.is_life_table else "Nelson-Aalen"
    title = f"{what} ({method}); its slope is the rate"
    panel = Panel(series, _time_label(study), "Cumulative hazard")
    panel = _with_numbers_at_risk(panel, study)
    return Chart([[panel]], title, f"{title}. {'; '.join(ends)}.", height=_height(study))


def has_log_log(curve: Curve) -> NDArray[np.bool_]:
    """Which of its points are finite on both scales."""
    return (curve.survival > 0) & (curve.survival < 1) & (curve.times > 0)


def log_log(study: SurvivalStudy) -> Chart:
    """Proportional hazards keep these curves one distance apart: the log of their ratio."""
    series, spans = [], []
    for n, curve in enumerate(study.hazard_curves):
        is_finite = has_log_log(curve)
        if not is_finite.any():
            spans.append(f"{study.groups[n]} has no curve")
            continue
        x, (y,) = _traced(curve, curve.times[is_finite], np.log(-np.log(curve.survival[is_finite])))
        line = _line(x, y, study.groups[n] if study.compared else "", n)
        series.append(line if len(x) > 1 else line._replace(kind="points"))
        spans.append(f"{study.groups[n]} runs from {fixed(y[0], 2)} to {fixed(y[-1], 2)}")
    if not series:
        raise TableError(
            "A log-log plot needs a curve that lies between 0 and 1 after time zero, and none "
            "does. Plot the survival instead."
        )
    title = "Cause-specific log-log curves" if study.has_competing else "Log-log survival"
    if study.compared:
        title += "; parallel if hazards are proportional"
    x_label = f"{_time_label(study)} (log scale)"
    y_label = "ln(cumulative hazard)" if study.has_competing else "ln(−ln survival)"
    panel = Panel(series, x_label, y_label, x_scale="log", y_range=(None, None))
    return Chart([[panel]], title, f"{title}. {'; '.join(spans)}.")


def _with_numbers_at_risk(panel: Panel, study: SurvivalStudy) -> Panel:
    start = min(curve.start for curve in study.curves)
    end = max(curve.times[-1] for curve in (*study.curves, *study.hazard_curves)) or 1
    marked = partial(_with_ticks, panel, study)
    x_range = (start, end + 0.02 * (end - start))
    return replace(marked((start, end)), x_range=x_range, for_limits=marked)


def _with_ticks(panel: Panel, study: SurvivalStudy, limits: Range) -> Panel:
    """With round times between the limits, and under each the numbers then at risk."""
    ticks = round_steps(*limits, 7)
    at_risk = [
        (name, [amount(curve.number_at_risk(time)) for time in ticks])
        for name, curve in zip(_short_names(study), study.hazard_curves, strict=True)
    ]
    return replace(
        panel,
        ticks=[(time, time_text(time)) for time in ticks],
        under=("At risk", at_risk),
    )


def _short_names(study: SurvivalStudy) -> Sequence[str]:
    """Long names lose their variable, which the legend gives."""
    if max(map(len, study.groups)) <= _LONGEST_NAME:
        return study.groups
    return study.data.exposure.levels


def _height(study: SurvivalStudy) -> float:
    """With room for each group's numbers at risk."""
    return 1.15 + 0.065 * len(study.groups)


def _time_label(study: SurvivalStudy) -> str:
    outcome = study.data.outcome
    label = outcome.unit.capitalize() or "Time"
    if outcome.origin in ("", "0"):
        return label
    return f"{label} since {phrases.mid_sentence(outcome.origin_label) or outcome.origin}"


def _of_curve(
    curve: Curve, label: str, colour: int, level: float | None, has_marks: bool
) -> list[Series]:
    times = np.r_[curve.start, curve.times]
    x, (y,) = _traced(curve, times, np.r_[1, curve.survival])
    series = [_line(x, y, label, colour)]
    if level is not None:
        limits = (np.r_[1, np.where(curve.survival == 1, 1, own)] for own in curve.limits(level))
        series.append(Series("band", *_traced(curve, times, *limits), colour=colour))
    if has_marks and (marked := np.flatnonzero(curve.censored)).size:
        series.append(Series("ticks", curve.times[marked], curve.survival[marked], colour=colour))
    return series


def _traced(curve: Curve, times: Floats, *heights: Floats) -> tuple[Floats, Floats]:
    """In steps, with a row for each of the heights. A life table's points are joined straight."""
    rows = evenly_spread(len(times), _MOST_POINTS)
    x, y = times[rows], np.array([own[rows] for own in heights])
    if curve.is_life_table:
        return x, y
    return np.repeat(x, 2)[1:], np.repeat(y, 2, axis=1)[:, :-1]


def _line(x: Floats, y: Floats, label: str, colour: int) -> Series:
    return Series("dashed" if colour % 2 else "line", x, y, label, colour)
