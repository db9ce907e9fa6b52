"""The picture of a number's effect: a curve with its limits, and the data's spread under it."""

import math

import numpy as np

from ..._errors import TableError, TooLargeError, quoted
from ...data.frames import Term
from ...render.dates import value_text
from ...render.pictures import Chart, Guide, Panel, Series
from ..common import phrases
from ..common.figures import Figures
from ..common.measures import Scale
from . import comparisons, terms
from .knots import centiles
from .measures import Comparison
from .study import RegressStudy

_POINTS, _MOST_LAYERS, _MOST_TICKS = 80, 12, 200
_ONE_LAYER = terms.TermValue(0, "")
_DRAWN = (0.01, 0.99)  # Beyond these centiles the limits would dwarf the rest.


def of_number(study: RegressStudy, figures: Figures) -> Chart:
    """Along the exposure if it is a number, and otherwise along the first spline."""
    term = _term_to_draw(study)
    (low, high), median = centiles(term, study.frame, _DRAWN), terms.median_of(term, study.frame)
    places = np.linspace(low, high, _POINTS)
    layers = layers_of(study) if term is study.exposure else [_ONE_LAYER]
    measure, series = study.own_ratio, []
    for colour, layer in enumerate(layers):
        others = {study.modifier.name: layer.value} if study.modifier and layer.label else {}
        base = {**others, term.name: median}
        pairs = (Comparison(study.model, {**others, term.name: x}, base) for x in places)
        found = [measure.estimate(pair, study.options, measure.default) for pair in pairs]
        values, *limits = np.array([(x.value, x.lower, x.upper) for x in found]).T
        series.append(
            Series("dashed" if colour % 2 else "line", places, values, layer.label, colour)
        )
        series.append(Series("band", places, np.array(limits), colour=colour))
    is_ratio = measure.scale is Scale.RATIO
    bottom, top = _heights(series, is_ratio)
    spread = np.array(centiles(term, study.frame, tuple(np.linspace(*_DRAWN, _MOST_TICKS))))
    series.append(Series("ticks", spread, np.full(len(spread), bottom), colour=-1))
    panel = Panel(
        series,
        term.label,
        measure.label,
        guides=[Guide("y", 1 if is_ratio else 0)],
        y_scale="log" if is_ratio else "linear",
        y_range=(bottom, top),
    )
    title = (
        f"{measure.label} against {term.short_label} = {value_text(median)}, with "
        f"{phrases.level_text(study.options.level)} limits; the ticks show where the data lie"
    )
    ends = (figures.show(series[0].y[n], measure.scale) for n in (0, -1))
    alt = f"It runs from {next(ends)} at {value_text(low)} to {next(ends)} at {value_text(high)}"
    return Chart([[panel]], title, f"Line chart. {title}. {alt}.")


def layers_of(study: RegressStudy) -> list[terms.TermValue]:
    """The values of any modifier, each of which gets a line in a colour of its own."""
    layers = comparisons.modifier_values(study.frame)
    if study.modifier and len(layers) > _MOST_LAYERS:
        raise TooLargeError(
            f"This plot takes at most {_MOST_LAYERS} levels of {quoted(study.modifier.name)}. "
            "Choose the forest plot."
        )
    return layers or [_ONE_LAYER]


def _term_to_draw(study: RegressStudy) -> Term:
    if not study.exposure.levels:
        return study.exposure
    if term := next((x for x in study.covariates if x.is_spline), None):
        return term
    raise TableError(
        "The curve plot needs an exposure that is a number, or a covariate that is a spline. "
        "Choose the forest plot."
    )


def _heights(series: list[Series], is_ratio: bool) -> tuple[float, float]:
    """The bottom and the top of the axis, with room for the ticks under the curves."""
    drawn = np.concatenate([np.ravel(x.y) for x in series])
    with np.errstate(divide="ignore"):
        drawn = np.log(drawn) if is_ratio else drawn
    if not np.isfinite(drawn).all():
        raise TableError("The curve has no finite estimate. Use fewer knots, or fewer terms.")
    low, reach = drawn.min(), float(np.ptp(drawn)) or 1
    heights = low - 0.12 * reach, low + 1.04 * reach
    bottom, top = (math.exp(x) if is_ratio else float(x) for x in heights)
    return bottom, top
