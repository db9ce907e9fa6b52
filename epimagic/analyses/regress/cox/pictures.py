"""The pictures of a Cox model: adjusted curves, and the hazard ratio over time."""

import numpy as np

from ...._errors import TableError
from ....reading.limits import MOST_CURVES, MOST_POINTS, check
from ....render.digits import brief, percent
from ....render.pictures import Chart, Guide, Panel, Series
from ....stats.basics import Floats, critical_z
from ....stats.splines import USUAL_CENTILES, bend
from ...common import phrases
from .. import terms
from ..curves import evenly_spread
from ..design import Setting
from .study import CoxStudy

_MOST_TIMES, _MOST_AVERAGED, _MOST_PANELS, _FEWEST_EVENTS = 300, 10_000, 3, 5


def adjusted_survival(study: CoxStudy, setting: Setting, times: Floats) -> Floats:
    """The mean of the rows' fitted curves, if all had this setting."""
    rows = evenly_spread(len(study.outcome.times), _MOST_AVERAGED)
    strata = np.zeros(len(rows), int) if study.frame.sets is None else study.frame.sets[rows]
    used, places = np.unique(strata, return_inverse=True)
    baselines = study.fitted.cumulative_hazards(used, times)[places]
    log_hazards = np.broadcast_to(study.model.predictors_if(setting), len(study.outcome.times))
    hazards = np.exp(log_hazards[rows] - study.fitted.shift)
    found: Floats = np.exp(-baselines * hazards[:, None]).mean(axis=0)
    return found


def adjusted_curves(study: CoxStudy) -> Chart:
    term, outcome = study.exposure, study.outcome
    if study.dependence:
        raise TableError(f"{study.dependence} So there are no adjusted curves. Leave it out.")
    shown = terms.values_shown(term, study.frame)
    check(len(shown), MOST_CURVES, "curves", "Merge levels.")
    times = np.unique(study.fitted.sets.times)
    times = times[evenly_spread(len(times), _MOST_TIMES)]
    start = 0 if outcome.entries is None else outcome.entries.min()
    x = np.repeat(np.r_[start, times, outcome.times.max()], 2)[1:-1]
    series, ends = [], []
    for colour, (value, label) in enumerate(shown):
        survival = adjusted_survival(study, {term.name: value}, times)
        y = np.repeat(np.r_[1, survival], 2)
        series.append(Series("dashed" if colour % 2 else "line", x, y, label, colour))
        ends.append(f"{label} {percent(survival[-1])}")
    title = f"{'Adjusted' if study.covariates else 'Fitted'} survival, if everyone had each value"
    if len(outcome.times) > _MOST_AVERAGED:
        title += f" (the mean of {_MOST_AVERAGED:,} rows, taken evenly)"
    panel = Panel(series, _time_label(study), "Survival", y_scale="percent", y_range=(0, 1.02))
    return Chart([[panel]], title, f"Line chart. {title}. At the end: {'; '.join(ends)}.")


def ratio_over_time(study: CoxStudy) -> Chart:
    """Scaled Schoenfeld residuals, whose mean at a time is about the log ratio then."""
    fit, sets = study.model.plain_fit, study.fitted.sets
    pairs = [x for x in study.comparisons(study.model) if fit.is_finite(x.contrast)][:_MOST_PANELS]
    if not pairs or len(np.unique(sets.times)) < _FEWEST_EVENTS:
        raise TableError(
            f"The plot needs a finite hazard ratio, and events at {_FEWEST_EVENTS} or more times. "
            "Choose the forest plot."
        )
    times, ranks = sets.times, sets.rank_scale
    residuals, order = study.fitted.schoenfeld(), np.argsort(times)
    dots, along = (order[evenly_spread(len(order), most)] for most in (MOST_POINTS, _MOST_TIMES))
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
        series = [
            Series("dots", times[dots], scaled[dots], colour=-1),
            Series("line", times[along], smooth, "Smoothed"),
            Series("band", times[along], smooth + margins),
            Series("dashed", times[along][[0, -1]], [b, b], "The model's one ratio", 1),
        ]
        label, guides = _time_label(study), [Guide("y", 0)]
        panels.append(
            Panel(series, label, "ln(hazard ratio)", pair.group, guides, y_range=(None, None))
        )
    title = (
        f"The hazard ratio over time, with {phrases.level_text(study.options.level)} limits; it is "
        "flat if hazards are proportional"
    )
    ends = f"The last log ratio runs from {brief(smooth[0], 2)} to {brief(smooth[-1], 2)}"
    return Chart([panels], title, f"Scaled Schoenfeld residuals. {title}. {ends}.")


def _time_label(study: CoxStudy) -> str:
    outcome = study.outcome
    label = outcome.unit.capitalize() or "Time"
    return label if outcome.origin in ("", "0") else f"{label} since {outcome.origin}"
