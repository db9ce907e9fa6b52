"""The kinds of model: each one's family, its ratio, and the words in which it is reported."""

from typing import NamedTuple

from ...data.frames import ModelFrame
from ...data.outcomes import PersonTime
from ...stats.families import Conditional, Family, Logistic, Poisson
from ..common.measures import Measure
from . import measures


class ModelKind(NamedTuple):
    name: str
    family: type[Family]
    ratio: Measure  # The lead measure.
    symbol: str  # The ratio's, in the working.
    quantity: str  # What the ratio compares.
    verb: str  # The quantity's.
    why_no_risks: str = ""
    condition: str = ""  # What it allows for, whatever its terms.


LOGISTIC = ModelKind("Logistic regression", Logistic, measures.ODDS_RATIO, "OR", "odds", "were")
POISSON = ModelKind(
    "Poisson regression",
    Poisson,
    measures.RATE_RATIO,
    "RR",
    "rate",
    "was",
    why_no_risks="A model of person-time gives no risks. Use rate_ratio.",
)
CONDITIONAL = LOGISTIC._replace(
    name="Conditional logistic regression",
    family=Conditional,
    ratio=measures.MATCHED_ODDS_RATIO,
    why_no_risks="Matched sets give no risks, so the odds ratio is the measure.",
    condition="within matched sets",
)


def kind_of(frame: ModelFrame) -> ModelKind:
    if isinstance(frame.outcome, PersonTime):
        return POISSON
    return LOGISTIC if frame.sets is None else CONDITIONAL
