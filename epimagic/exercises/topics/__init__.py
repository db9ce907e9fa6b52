"""What each analysis adds to its working, to make an exercise of it."""

from typing import Any

from ..._errors import TableError
from ...analyses.common.analysis import analysis_of
from ...analyses.common.result import Result, presentation_of
from ...data.frames import ModelFrame, ModelSet
from ...data.outcomes import Continuous, TimeToEvent
from .adjusted import Bias, Regression, Strata
from .diagrams import Diagrams
from .models import FittedModel
from .planning import Power
from .screening import Agreement, Diagnostic
from .standardized import Standardized
from .survival import Survival
from .topic import Topic
from .two_groups import Comparisons, Pairs, Rates, RatesOfGroups, TwoByTwo

_TOPICS: dict[str, type[Topic]] = {
    "agreement": Agreement,
    "bias": Bias,
    "compare": Comparisons,
    "dag": Diagrams,
    "diagnostic": Diagnostic,
    "paired": Pairs,
    "power": Power,
    "rates": Rates,
    "rates of groups": RatesOfGroups,
    "rates in strata": Strata,
    "regress": Regression,
    "standardize": Standardized,
    "standardize several": Standardized,
    "stratified": Strata,
    "survival": Survival,
    "twobytwo": TwoByTwo,
}


def topic_of(result: Result[Any]) -> Topic:
    kind = analysis_of(presentation_of(result))
    if not kind.view.has_exercises:
        raise TableError(f"{kind.name} has no exercises. Give the result of another analysis.")
    data = presentation_of(result).data
    if isinstance(data, ModelSet):
        raise TableError("An exercise is on one model. Name one exposure, or use part(name).")
    if (
        kind.name == "regress"
        and isinstance(data, ModelFrame)
        and isinstance(data.outcome, Continuous | TimeToEvent)
    ):
        return FittedModel(result)
    return _TOPICS.get(kind.name, Topic)(result)
