"""Survival curves, with their limits, censoring marks and numbers at risk."""

import math

import numpy as np

from ...render.digits import amount
from ...render.pictures import Chart, Panel, Series, round_steps
from ...stats.survival_curves import Curve
from ..common import phrases
from ..common.figures import Figures
from .study import SurvivalStudy
from .tables import time_text

_MOST_POINTS, _MOST_MARKS, _MOST_BANDS = 2000, 300, 4


def curves(study: SurvivalStudy, figures: Figures, is_risk: bool) -> Chart:
    end, level = max(curve.times[-1] for curve in study.curves) or 1, study.options.level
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
    start = min(curve.start for curve in study.curves)
    ticks = round_steps(start, end, 7)
    at_risk = [
        (name, [amount(curve.number_at_risk(time)) for time in ticks])
        for name, curve in zip(study.groups, study.curves, strict=True)
    ]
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
        x_range=(start, end + 0.02 * (end - start)),
        ticks=[(time, time_text(time)) for time in ticks],
        under=("At risk", at_risk),
    )
    title += " curves" if study.compared else " curve"
    title += f", with {phrases.level_text(level)} limits" if has_bands else ""
    title += "; a tick marks a censored time" if any(x.kind == "ticks" for x in series) else ""
    shown = [
        x for x in (study.risks if is_risk else study.survivals) if not math.isnan(x.estimate.value)
    ]
    said = "; ".join(f"{x.name}: {Figures(places=figures.places).value(x)}" for x in shown)
    return Chart([[panel]], title, f"{title}. {said}.", height=1.15 + 0.065 * len(at_risk))


def _time_label(study: SurvivalStudy) -> str:
    outcome = study.data.outcome
    label = outcome.unit.capitalize() or "Time"
    return label if outcome.origin in ("", "0") else f"{label} since {outcome.origin}"


def _of_curve(
    curve: Curve, label: str, colour: int, level: float | None, has_marks: bool
) -> list[Series]:
    rows = np.unique(np.linspace(0, len(curve.times) - 1, _MOST_POINTS).astype(int))

    def traced(*columns: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """From its start, in steps; a life table's points are joined by straight lines."""
        x, y = (
            np.r_[curve.start, curve.times[rows]],
            np.array([np.r_[1, own[rows]] for own in columns]),
        )
        if curve.is_life_table:
            return x, y
        return np.repeat(x, 2)[1:], np.repeat(y, 2, axis=1)[:, :-1]

    x, (y,) = traced(curve.survival)
    series = [Series("dashed" if colour % 2 else "line", x, y, label, colour)]
    if level is not None:
        limits = (np.where(curve.survival == 1, 1, own) for own in curve.limits(level))
        series.append(Series("band", *traced(*limits), colour=colour))
    if has_marks and (marked := np.flatnonzero(curve.censored)).size:
        series.append(Series("ticks", curve.times[marked], curve.survival[marked], colour=colour))
    return series
