"""The measures of a survival analysis, with the names of their methods."""

from dataclasses import replace

from ...stats import survival
from ...stats.basics import Interval
from ...stats.survival_curves import Curve, risk_difference
from ..common.measures import Measure, Method, Scale

_LOG_LOG = "Greenwood, log-log"


def _survival(given: tuple[Curve, float], level: float) -> Interval:
    curve, time = given
    return curve.at(time, level)


def _risk(given: tuple[Curve, float], level: float) -> Interval:
    value, lower, upper = _survival(given, level)
    return Interval(1 - value, 1 - upper, 1 - lower)


def _difference(given: tuple[Curve, Curve, float], level: float) -> Interval:
    return risk_difference(*given, level)


SURVIVAL = Measure("survival", "Survival", Scale.SHARE, {"log-log": Method(_LOG_LOG, _survival)})
RISK = Measure("risk", "Risk", Scale.SHARE, {"log-log": Method(_LOG_LOG, _risk)})
MEDIAN = Measure("median", "Median", Scale.NUMBER, {"log-log": Method(_LOG_LOG, Curve.median)})
MEDIAN_FOLLOW_UP = replace(MEDIAN, name="median_follow_up", label="Median follow-up")
RISK_DIFFERENCE = Measure(
    "risk_difference",
    "Risk difference",
    Scale.DIFFERENCE,
    {"wald": Method("Wald, Greenwood", _difference)},
)
HAZARD_RATIO = Measure(
    "hazard_ratio",
    "Hazard ratio",
    Scale.RATIO,
    {
        "mantel-haenszel": Method("Mantel-Haenszel", survival.hazard_ratio),
        "score": Method("Mantel-Haenszel, score", survival.score_hazard_ratio),
    },
    fallback="score",
)

# Where other events compete, these take the places of the measures of the same names.
WITH_COMPETING = {
    measure.name: measure
    for measure in (
        replace(SURVIVAL, label="Event-free survival"),
        replace(RISK, methods={"aalen-johansen": Method("Aalen-Johansen, log-log", _risk)}),
        replace(MEDIAN, methods={"aalen-johansen": Method("Aalen-Johansen", Curve.median)}),
        replace(RISK_DIFFERENCE, methods={"wald": Method("Wald, Aalen-Johansen", _difference)}),
        replace(HAZARD_RATIO, label="Cause-specific hazard ratio"),
    )
}
