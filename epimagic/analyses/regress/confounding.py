"""What is said of a model's E-value."""

from collections.abc import Sequence

from ...render.digits import percent
from ..common import designs, phrases
from ..common.attributable import AS_RISK_RATIO
from .study import RARE, RegressStudy

MEANING = (
    "The E-value is the least risk ratio that an unmeasured confounder would need to have with "
    "both the exposure and the outcome, to explain the ratio away. Its lower figure is that for "
    "the limit nearer 1."
)


def on_rarity(models: Sequence[RegressStudy]) -> list[str]:
    """Sentences on what stood for the risk ratio. Where that differs, they name the models."""
    subjects: dict[str, list[str]] = {}
    for study in models:
        subjects.setdefault(_on_rarity(study), []).append((study.modifier or study.exposure).label)
    if len(subjects) == 1:
        return list(filter(None, subjects))
    return [
        f"For {phrases.in_series(labels)}, {phrases.mid_sentence(said)}"
        for said, labels in subjects.items()
    ]


def _on_rarity(study: RegressStudy) -> str:
    """A sentence on how an odds or hazard ratio stood for the risk ratio; else nothing."""
    if study.ratio.name not in AS_RISK_RATIO:
        return ""
    name = study.ratio.label.lower()
    if study.design == designs.CASE_CONTROL:
        return f"The outcome was assumed to be rare, so that the {name} stands for the risk ratio."
    limit = percent(RARE, 0)
    if study.is_rare:
        return (
            f"At most {limit} of any group had the outcome, so the {name} stood for the risk ratio."
        )
    return f"The outcome was common, so the {name} was first made an approximate risk ratio."
