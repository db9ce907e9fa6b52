"""The measures of a model, with the names of their methods."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...stats.basics import NO_INTERVAL, Floats, Interval, critical_z, linear_interval, log_interval
from ..common.measures import Measure, Method, Scale
from .design import Setting
from .model import Model


class Comparison(NamedTuple):
    """Two settings of a model's terms, whose ratio is wanted."""

    model: Model
    high: Setting
    low: Setting
    group: str = ""

    @property
    def contrast(self) -> Floats:
        return self.model.design.contrast(self.high, self.low)


def _as_ratio(logs: Interval) -> Interval:
    with np.errstate(over="ignore"):
        return Interval(*np.exp(logs).tolist())


def _wald(x: Comparison, level: float) -> Interval:
    return _as_ratio(x.model.fit.wald(x.contrast, level))


def _profile(x: Comparison, level: float) -> Interval:
    return _as_ratio(x.model.fit.profile(x.contrast, level))


def _firth(x: Comparison, level: float) -> Interval:
    return _as_ratio(x.model.firth.profile(x.contrast, level))


def _robust_poisson(x: Comparison, level: float) -> Interval:
    (fit, covariance), contrast = x.model.robust_poisson, x.contrast
    if not fit.is_finite(contrast):
        return NO_INTERVAL
    error = math.sqrt(max(0.0, float(contrast @ covariance @ contrast)))
    return log_interval(math.exp(fit.estimate(contrast)), error, level)


def _risk_difference(x: Comparison, level: float) -> Interval:
    if not has_risks_for(x.model, x.high):
        return NO_INTERVAL
    (high, up), (low, down) = map(x.model.standardized, (x.high, x.low))
    difference = high - low if abs(high - low) > 1e-12 * low else 0.0
    return linear_interval(difference, x.model.fit.error(up - down), level)


def _risk_ratio(x: Comparison, level: float) -> Interval:
    if not has_risks_for(x.model, x.high):
        return NO_INTERVAL
    (high, up), (low, down) = map(x.model.standardized, (x.high, x.low))
    return log_interval(high / low, x.model.fit.error(up / high - down / low), level)


def _risk(x: Comparison, level: float) -> Interval:
    """That of the first setting. Its limits are found on the scale of the log odds."""
    if not has_risks_for(x.model, x.high):
        return NO_INTERVAL
    risk, gradient = x.model.standardized(x.high)
    if not 0 < risk < 1:
        return Interval(risk)
    odds = log_interval(risk / (1 - risk), x.model.fit.error(gradient) / risk / (1 - risk), level)
    return Interval(risk, *(limit / (1 + limit) for limit in odds[1:]))


def has_risks_for(model: Model, setting: Setting) -> bool:
    """Whether the coefficients that this setting calls on all have finite estimates."""
    return all(model.fit.is_finite(x) for name in setting for x in model.design.units_of(name))


def _reri(cells: Sequence[Comparison], level: float, of_risks: bool) -> Interval:
    """`cells` compare both exposures, and then each alone, with neither."""
    model = cells[0].model
    if not all(model.fit.is_finite(cell.contrast) for cell in cells):
        return NO_INTERVAL
    if of_risks:
        base, down = model.standardized(cells[0].low)
        risks = [model.standardized(cell.high) for cell in cells]
        parts = [(risk / base, up / base - risk * down / base**2) for risk, up in risks]
    else:
        ratios = [math.exp(model.fit.estimate(cell.contrast)) for cell in cells]
        parts = [(ratio, ratio * cell.contrast) for ratio, cell in zip(ratios, cells, strict=True)]
    (both, first, second), gradients = zip(*parts, strict=True)
    value = both - first - second + 1
    margin = critical_z(level) * model.fit.error(gradients[0] - gradients[1] - gradients[2])
    return Interval(value, value - margin, value + margin)


_BY_LIKELIHOOD = {
    "wald": Method("Wald", _wald),
    "profile": Method("profile likelihood", _profile),
}
MATCHED_ODDS_RATIO = Measure(
    "odds_ratio", "Odds ratio", Scale.RATIO, _BY_LIKELIHOOD, fallback="profile"
)
ODDS_RATIO = replace(
    MATCHED_ODDS_RATIO,
    methods={**_BY_LIKELIHOOD, "firth": Method("Firth, penalised profile likelihood", _firth)},
)
RATE_RATIO = replace(MATCHED_ODDS_RATIO, name="rate_ratio", label="Rate ratio")

HAZARD_RATIO = replace(MATCHED_ODDS_RATIO, name="hazard_ratio", label="Hazard ratio")


def _difference(x: Comparison, level: float) -> Interval:
    return x.model.fit.wald(x.contrast, level)


def _mean(x: Comparison, level: float) -> Interval:
    """That of the first setting, with everyone keeping their other terms."""
    sizes = x.model.rows.outcome.sizes
    return x.model.fit.wald(x.model.design.mean_at(x.high, sizes / sizes.sum()), level)


MEAN_DIFFERENCE = Measure(
    "mean_difference",
    "Mean difference",
    Scale.DIFFERENCE,
    {"student": Method("Student's t", _difference)},
)
MEAN = Measure("mean", "Mean", Scale.NUMBER, {"student": Method("Student's t", _mean)})


def clustered(measure: Measure) -> Measure:
    """With only the methods that rest on a variance, since the likelihood ignores clusters."""
    methods = {
        key: method._replace(label=f"{method.label.removesuffix(', robust (HC0)')}, clustered")
        for key, method in measure.methods.items()
        if key not in ("profile", "firth")
    }
    return replace(measure, methods=methods, fallback=None)


_STANDARDIZED = "standardized, delta method"
RISK = Measure("risk", "Risk", Scale.SHARE, {"standardized": Method(_STANDARDIZED, _risk)})
RISK_DIFFERENCE = Measure(
    "risk_difference",
    "Risk difference",
    Scale.DIFFERENCE,
    {"standardized": Method(_STANDARDIZED, _risk_difference)},
)
RISK_RATIO = Measure(
    "risk_ratio",
    "Risk ratio",
    Scale.RATIO,
    {
        "standardized": Method(_STANDARDIZED, _risk_ratio),
        "robust-poisson": Method("Poisson, robust (HC0)", _robust_poisson),
    },
)


def reri(ratio: Measure, of_risks: bool) -> Measure:
    """The relative excess risk due to interaction (Hosmer and Lemeshow 1992)."""

    def compute(cells: Sequence[Comparison], level: float) -> Interval:
        return _reri(cells, level, of_risks)

    source = "standardized risks" if of_risks else f"{ratio.label.lower()}s"
    method = Method(f"from the {source}, delta method", compute)
    return Measure("reri", "RERI", Scale.NUMBER, {"wald": method})
