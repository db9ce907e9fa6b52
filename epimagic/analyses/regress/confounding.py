"""What is said of a model's E-value."""

from collections.abc import Sequence

from ...render.digits import percent
from ..common import designs
from ..common.attributable import AS_RISK_RATIO
from .study import RARE, RegressStudy

MEANING = (
    "The E-value is the least risk ratio that an unmeasured confounder would need to have with "
    "both the exposure and the outcome, to explain the ratio away. Its lower figure is that for "
    "the limit nearer 1."
)


def on_rarity(models: Sequence[RegressStudy]) -> list[str]:
    """Any sentence on how an odds or hazard ratio stood for the risk ratio."""
    first, limit = models[0], percent(RARE, 0)
    if first.ratio.name not in AS_RISK_RATIO:
        return []
    name = first.ratio.label.lower()
    if first.design == designs.CASE_CONTROL:
        return [f"The outcome was assumed to be rare, so the {name} stood for the risk ratio."]
    are_rare = {study.is_rare(x) for study in models for x in study.comparisons(study.model)}
    if all(are_rare):
        cause = f"At most {limit} of any group had the outcome"
        return [f"{cause}, so the {name} stood for the risk ratio."]
    cause = "As the outcome was common"
    if any(are_rare):
        cause = f"Where over {limit} of a group had the outcome"
    return [f"{cause}, the {name} was first made an approximate risk ratio."]
