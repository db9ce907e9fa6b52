"""The pictures of a Cox model: adjusted curves, and the hazard ratio over time."""

from dataclasses import replace

import numpy as np

from ...._errors import TableError
from ....reading.limits import MOST_CURVES, check
from ....render.digits import brief, percent
from ....render.pictures import Chart, Guide, Panel, Series, evenly_spread
from ....stats.basics import Floats, critical_z
from ....stats.splines import USUAL_CENTILES, bend
from ...common import phrases
from .. import terms
from ..design import Setting
from .study import CoxStudy

_MOST_TIMES, _MOST_AVERAGED, _MOST_PANELS, _FEWEST_EVENTS = 300, 10_000, 3, 5
_ENOUGH_AT_RISK = 10


def adjusted_survival(study: CoxStudy, setting: Setting, start: float, times: Floats) -> Floats:
    """The mean of the rows' fitted curves from the start, if all had this setting."""
    rows = evenly_spread(len(study.outcome.times), _MOST_AVERAGED)
    strata = np.zeros(len(rows), int) if study.frame.sets is None else study.frame.sets[rows]
    used, places = np.unique(strata, return_inverse=True)
    baselines = study.fitted.cumulative_hazards(used, np.r_[start, times])
    baselines = (baselines[:, 1:] - baselines[:, :1])[places]
    log_hazards = np.broadcast_to(study.model.predictors_if(setting), len(study.outcome.times))
    hazards = np.exp(log_hazards[rows] - study.fitted.shift)
    found: Floats = np.exp(-baselines * hazards[:, None]).mean(axis=0)
    return found


def adjusted_curves(study: CoxStudy) -> Chart:
    term, outcome = study.exposure, study.outcome
    if study.dependence:
        raise TableError(f"{study.dependence} So there are no adjusted curves. Leave it out.")
    if study.has_periods:
        raise TableError("Adjusted curves are not drawn for periods. Leave out the split.")
    shown = terms.values_shown(term, study.frame)
    check(len(shown), MOST_CURVES, "curves", "Merge levels.")
    start, times = -1.0, np.unique(study.fitted.sets.times)
    if outcome.entries is not None:
        # One event among the first few to enter would pull the whole curve down.
        start = np.sort(outcome.entries)[min(_ENOUGH_AT_RISK - 1, len(outcome.entries) // 10)]
    times = times[times > start]
    times = times[evenly_spread(len(times), _MOST_TIMES)]
    x = np.repeat(np.r_[max(0, start), times, outcome.times.max()], 2)[1:-1]
    series, ends = [], []
    for colour, (value, label) in enumerate(shown):
        survival = adjusted_survival(study, {term.name: value}, start, times)
        y = np.repeat(np.r_[1, survival], 2)
        series.append(Series("dashed" if colour % 2 else "line", x, y, label, colour))
        ends.append(f"{label} {percent(y[-1])}")
    title = f"{'Adjusted' if study.covariates else 'Fitted'} survival, if everyone had each value"
    if start > 0:
        title += f", among those still at risk at {brief(start, 3)}"
    if len(outcome.times) > _MOST_AVERAGED:
        title += f" (the mean of {_MOST_AVERAGED:,} rows, taken evenly)"
    panel = Panel(series, _time_label(study), "Survival", y_scale="percent", y_range=(0, 1.02))
    return Chart([[panel]], title, f"Line chart. {title}. At the end: {'; '.join(ends)}.")


def ratio_over_time(study: CoxStudy) -> Chart:
    """From the scaled Schoenfeld residuals, whose mean at a time is about the log ratio then."""
    fit, sets = study.model.plain_fit, study.fitted.sets
    pairs = [x for x in study.comparisons(study.model) if fit.is_finite(x.contrast)][:_MOST_PANELS]
    if not pairs or len(np.unique(sets.times)) < _FEWEST_EVENTS:
        raise TableError(
            f"The plot needs a finite hazard ratio, and events at {_FEWEST_EVENTS} or more times. "
            "Choose the forest plot."
        )
    times, ranks = sets.times, sets.rank_scale
    residuals, order = study.fitted.schoenfeld(), np.argsort(times)
    along = order[evenly_spread(len(order), _MOST_TIMES)]
    # A spline in the scale of the test smooths them.
    knots = np.unique(np.quantile(ranks, USUAL_CENTILES)).tolist()
    bends = (bend(ranks, knots, n) for n in range(1, len(knots) - 1))
    basis = np.linalg.qr(np.column_stack([np.ones(len(ranks)), ranks, *bends]))[0]
    panels = []
    for pair in pairs:
        b = fit.estimate(pair.contrast)
        scaled = b + len(times) * (pair.contrast @ fit.covariance) @ residuals
        smooth = basis[along] @ (basis.T @ scaled)
        errors = fit.error(pair.contrast) * np.sqrt(len(times) * (basis[along] ** 2).sum(axis=1))
        margins = critical_z(study.options.level) * np.array([-errors, errors])
        with np.errstate(over="ignore"):
            ratios, band = np.exp(smooth), np.exp(np.clip(smooth + margins, -50, 50))
        series = [
            Series("line", times[along], ratios, "Smoothed"),
            Series("band", times[along], band),
            Series("dashed", times[along][[0, -1]], np.exp([b, b]), "The model's one ratio", 1),
        ]
        panel = Panel(series, _time_label(study), "Hazard ratio", pair.group, [Guide("y", 1)])
        panels.append(replace(panel, y_scale="log", y_range=(None, None)))
    title = (
        f"The hazard ratio over time, with {phrases.level_text(study.options.level)} limits; it is "
        "flat if hazards are proportional"
    )
    ends = f"The last curve runs from {brief(ratios[0], 2)} to {brief(ratios[-1], 2)}"
    return Chart([panels], title, f"Line chart. {title}. {ends}.")


def _time_label(study: CoxStudy) -> str:
    outcome = study.outcome
    label = outcome.unit.capitalize() or "Time"
    origin = outcome.origin_label or outcome.origin
    return label if outcome.origin in ("", "0") else f"{label} since {origin}"
