"""The pictures of a linear model."""

from statistics import NormalDist

import numpy as np

from ....reading.limits import MOST_POINTS
from ....render.digits import brief
from ....render.pictures import Chart, Guide, Panel, Series, SeriesKind, evenly_spread, round_steps
from ...common import phrases
from .. import curves
from .study import LinearStudy

_POINTS, _FREE = 60, (None, None)


def through_the_data(study: LinearStudy) -> Chart:
    """The fitted line or means, over a dot for each row."""
    term, model, level = study.exposure, study.model, study.options.level
    rows, sampled = _sample(study)
    if term.levels:
        places = np.array(term.present, float)
        # The golden ratio spreads the dots evenly, and the same way every time.
        x = term.values[rows] + 0.3 * (rows * 0.6180339887 % 1 - 0.5)
    else:
        places, x = np.linspace(term.values.min(), term.values.max(), _POINTS), term.values[rows]
    series = [Series("dots", x, study.outcome.values[rows], colour=-1)]
    shares = study.outcome.sizes / study.outcome.sizes.sum()
    for colour, layer in enumerate(curves.layers_of(study)):
        others = {study.modifier.name: layer.value} if study.modifier else {}
        means = (model.design.mean_at({**others, term.name: at}, shares) for at in places)
        values, *limits = np.array([model.fit.wald(mean, level) for mean in means]).T
        if term.levels:
            series.append(Series("points", places, values, layer.label, colour))
            for at, *ends in zip(places, *limits, strict=True):
                series.append(Series("line", [at, at], ends, colour=colour))
        else:
            kind: SeriesKind = "dashed" if colour % 2 else "line"
            series.append(Series(kind, places, values, layer.label, colour))
            series.append(Series("band", places, np.array(limits), colour=colour))
    outcome = study.outcome.axis.levels[0]
    what = "adjusted" if study.covariates else "fitted"
    title = f"The data, and the {what} mean with its {phrases.level_text(level)} limits{sampled}"
    panel = Panel(
        series,
        term.label,
        outcome,
        y_range=_FREE,
        categories=term.phrases if term.levels else (),
        x_range=(-0.5, len(term.levels) - 0.5) if term.levels else None,
    )
    alt = f"Scatter plot of {outcome} by {term.label}. {title}."
    return Chart([[panel]], title, f"{alt} It runs from {brief(values[0])} to {brief(values[-1])}.")


def residuals(study: LinearStudy) -> Chart:
    rows, sampled = _sample(study)
    found, fitted = study.model.residuals[rows], study.model.predictors[rows]
    normal = NormalDist(0, study.residual_sd)
    expected = np.array([normal.inv_cdf((n + 0.5) / len(rows)) for n in range(len(rows))])
    against_fit = Panel(
        [Series("dots", fitted, found)],
        "Fitted value",
        "Residual",
        "Look for a curve or a fan",
        [Guide("y", 0)],
        y_range=_FREE,
    )
    ends = expected[[0, -1]]
    against_normal = Panel(
        [Series("dots", expected, np.sort(found)), Series("dashed", ends, ends, colour=-1)],
        "If they were normal",
        "Residual",
        "Look for dots off the line",
        ticks=[(x, brief(x)) for x in round_steps(ends[0], ends[1], 4)],
        y_range=_FREE,
    )
    title = f"Residuals{sampled}"
    reach = f"They run from {brief(found.min())} to {brief(found.max())}"
    alt = f"Two scatter plots. {title}, against the fitted values and a normal sample. {reach}."
    return Chart([[against_fit, against_normal]], title, alt)


def _sample(study: LinearStudy) -> tuple[np.ndarray, str]:
    """The row of each person who is drawn, and the words for a title if that is not everyone."""
    people = int(study.spread.n)
    drawn = evenly_spread(people, MOST_POINTS)
    rows = np.searchsorted(np.cumsum(study.outcome.sizes), drawn, "right")
    return rows, f" ({len(rows):,} of {people:,} people, taken evenly)" if len(
        rows
    ) < people else ""
