"""The kinds of model: each one's family, its ratio, and the words in which it is reported."""

from typing import NamedTuple

from ...data.frames import ModelFrame
from ...data.outcomes import Continuous, PersonTime, TimeToEvent
from ...stats.families import Conditional, Cox, Family, Gaussian, Logistic, Poisson
from ..common.measures import Measure
from . import measures


class ModelKind(NamedTuple):
    name: str
    family: type[Family]
    ratio: Measure  # Its own measure, which in a linear model is a difference.
    symbol: str  # The ratio's, in the working.
    quantity: str  # What the ratio compares.
    verb: str  # The quantity's.
    why_no_risks: str = ""
    condition: str = ""  # What it allows for, whatever its terms.
    noun: str = "ratio"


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
COX = ModelKind(
    "Cox regression",
    Cox,
    measures.HAZARD_RATIO,
    "HR",
    "hazard",
    "was",
    why_no_risks="A Cox model gives a hazard ratio. For risks by a time, use survival.",
)
LINEAR = ModelKind(
    "Linear regression",
    Gaussian,
    measures.MEAN_DIFFERENCE,
    "b",
    "mean",
    "was",
    why_no_risks="A linear model gives no risks. Use mean_difference.",
    noun="difference",
)


def kind_of(frame: ModelFrame) -> ModelKind:
    by_outcome = {PersonTime: POISSON, TimeToEvent: COX, Continuous: LINEAR}
    return by_outcome.get(type(frame.outcome)) or (LOGISTIC if frame.sets is None else CONDITIONAL)


def family_of(rows: ModelFrame) -> Family:
    outcome = rows.outcome
    if isinstance(outcome, TimeToEvent):
        return Cox(outcome.events, outcome.sizes, rows.sets, outcome.times, outcome.entries)
    return kind_of(rows).family(outcome.events, outcome.sizes, rows.sets)
