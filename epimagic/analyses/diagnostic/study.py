"""The numbers of a test's results against the true state."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, Literal

from ..._errors import TableError, quoted
from ...render.digits import percent
from ...stats import impact
from ...stats.basics import Interval
from ..common.declaring import Option, choice
from ..common.measures import Finding, Measure, Scale, share_measure, transformed
from ..common.options import Fourfolds, Number
from ..common.parsers import probability
from ..common.study import Study
from ..common.values import Estimate
from ..twobytwo.measures import ODDS_RATIO, RISK_RATIO

DiagnosticMethod = Literal[
    "wald", "score", "exact", "all", "wilson", "miettinen-nurminen", "chan-zhang"
]


class DiagnosticOptions(Fourfolds):
    method: Option[DiagnosticMethod, str | None] = choice(
        None, DiagnosticMethod, "kind of interval", editable=True
    )
    prevalence: Option[Number, float | None] = Option(
        None, probability, "prevalence for the predictive values, as 0.02 or 2%", editable=True
    )


_NAMES = ("sensitivity", "specificity", "positive_predictive_value", "negative_predictive_value")
_SHARES = {name: share_measure(name, name.replace("_", " ").capitalize()) for name in _NAMES}
_RATIOS = [
    replace(RISK_RATIO, name=f"{sign}_likelihood_ratio", label=f"{sign.title()} likelihood ratio")
    for sign in ("positive", "negative")
]
DIAGNOSTIC_ODDS_RATIO = replace(
    ODDS_RATIO,
    name="diagnostic_odds_ratio",
    label="Diagnostic odds ratio",
    methods={
        key: ODDS_RATIO.methods[key] for key in ("wald", "score", "miettinen-nurminen", "exact")
    },
)


class DiagnosticStudy(Study[DiagnosticOptions]):
    @cached_property
    def measures(self) -> dict[str, tuple[Measure, Any]]:
        """Each measure with the counts that it reads."""
        (tp, fp), (fn, tn) = self.counts
        ratios = list(zip(_RATIOS, ([(tp, fn), (fp, tn)], [(fn, tp), (tn, fp)]), strict=True))
        shares: list[tuple[Measure, Any]] = list(
            zip(_SHARES.values(), ((tp, fn), (tn, fp), (tp, fp), (tn, fn)), strict=True)
        )
        if (prevalence := self.options.prevalence) is not None:
            shares[2:] = [
                (_by_bayes(own, ratio, prevalence), counts)
                for (own, _), (ratio, counts) in zip(shares[2:], ratios, strict=True)
            ]
        return {measure.name: (measure, counts) for measure, counts in shares + ratios}

    @property
    def prevalence(self) -> float:
        (tp, fp), (fn, tn) = self.counts
        return self.options.prevalence or float((tp + fn) / (tp + fp + fn + tn))

    @property
    def by_truth(self) -> Any:
        """The counts with a row for each true state, since neither of those can be empty."""
        return self.table.transposed().counts

    def named(self, name: str, method: str | None = None) -> Estimate:
        measure, counts = self.measures[name]
        return measure.estimate(counts, self.options, method)

    def check(self) -> None:
        for level, column in zip(
            self.table.axes[1].levels, zip(*self.counts, strict=True), strict=True
        ):
            if not any(column):
                raise TableError(
                    f"The column {quoted(level)} is empty. Judging a test needs people with the "
                    "disease and without it."
                )

    def find_lead(self) -> Sequence[Finding]:
        own = (self.measures[name] for name in ("sensitivity", "specificity"))
        return [measure.finding(counts, self.options) for measure, counts in own]

    def find(self) -> Sequence[Finding]:
        measures = self.measures.values()
        return [f for measure, counts in measures for f in measure.findings(counts, self.options)]

    def find_more(self) -> Sequence[Finding]:
        return DIAGNOSTIC_ODDS_RATIO.findings(self.by_truth, self.options)

    def more_recorded(self) -> Sequence[Finding]:
        return self.more_findings if self.options.method == "all" else []


def _by_bayes(own: Measure, ratio: Measure, prevalence: float) -> Measure:
    """A predictive value: the odds of disease are multiplied by the likelihood ratio."""

    def change(ratios: Interval) -> Interval:
        diseased = Interval(*(impact.risk_at(x, prevalence) for x in ratios))
        return diseased if own.name.startswith("positive") else impact.prevented(diseased)

    label, source = f"{own.label} at {percent(prevalence)}", "from the likelihood ratio,"
    measure = transformed(ratio, own.name, label, Scale.SHARE, change, source)
    return replace(measure, aliases={"wilson": "score"})
