"""The measures and default methods of Stata's commands."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, ClassVar, Literal

from ...stats import hypergeometric, impact, odds_ratio, pairs, person_time
from ..common.attributable import fractions
from ..common.declaring import Option, choice
from ..common.measures import Finding, Measure, Method, Scale, Test
from ..common.parsers import switch
from ..paired import study as paired
from ..rates import study as rates
from ..twobytwo import measures
from ..twobytwo.study import TwoByTwoOptions, TwoByTwoStudy


class EpitabOptions(TwoByTwoOptions):
    odds_method: Option[str, str | None] = choice(
        None, Literal["score", "wald", "exact"], "interval of the odds ratio"
    )
    shown_test: Option[str, str | None] = choice(
        None, Literal["fisher"], "test to show instead of the chi-square"
    )
    hides_odds: Option[bool, bool] = Option(False, switch, "leave the odds ratio out of the report")


def _one_sided_fisher(table: Any, _: str) -> Any:
    return min(hypergeometric.fisher(table, side) for side in ("less", "greater"))


class EpitabStudy(TwoByTwoStudy):
    options: EpitabOptions
    tests: ClassVar = {
        **measures.TESTS,
        "fisher-one-sided": Test("Fisher exact, smaller tail", _one_sided_fisher, False, False),
    }

    @cached_property
    def odds_measure(self) -> Measure:
        """Stata's estimate is ad/bc, whichever interval goes with it."""
        if self.options.method is not None:
            return measures.ODDS_RATIO
        key = self.options.odds_method or "score"
        if key == "exact" and not all(map(all, self.counts)):
            key = "score"  # As Stata does.
        label, compute, *_ = measures.ODDS_RATIO.methods[key]
        method = Method(
            "exact" if key == "exact" else label,
            lambda table, level: compute(table, level)._replace(value=odds_ratio.value(table)),
        )
        return Measure("odds_ratio", "Odds ratio", Scale.RATIO, {key: method})

    def find(self) -> Sequence[Finding]:
        if self.options.method is not None:
            return super().find()
        if not self.has_risks:
            return [self.odds_ratio, *self.fraction_findings()]
        odds = [self.odds_ratio] if self.options.odds_method and not self.options.hides_odds else []
        return [self.risk_difference, self.risk_ratio, *self.fraction_findings(), *odds]

    def usual_tests(self) -> Sequence[str]:
        return ["fisher-one-sided", "fisher"] if self.options.shown_test else ["pearson"]


_RELATIVE = Measure(
    "relative_difference",
    "Relative difference",
    Scale.DIFFERENCE,
    {"wald": Method("Wald", pairs.relative_difference)},
)


class McciStudy(paired.PairedStudy):
    def difference_method(self, method: str | None) -> str | None:
        return method or (None if self.options.method else "wald-corrected")

    def find(self) -> Sequence[Finding]:
        if self.options.method is not None:
            return super().find()
        counts, options = self.counts, self.options
        return [
            paired.DIFFERENCE.finding(
                counts, options, "wald-corrected", "Difference in share exposed"
            ),
            paired.RATIO.finding(counts, options, None, "Ratio of shares exposed"),
            *(measure.finding(counts, options) for measure in (_RELATIVE, paired.ODDS_RATIO)),
        ]

    def is_shown(self, finding: Finding) -> bool:
        """Stata also compares the shares exposed, and course notes are checked against it."""
        return self.options.method is None or super().is_shown(finding)


class IriStudy(rates.RatesStudy):
    def find(self) -> Sequence[Finding]:
        (a, first), (b, second) = self.counts
        kind = "prevented" if a * second < b * first else "attributable"
        found = fractions(
            rates.RATIO,
            self.options,
            person_time.population_ratio,
            lambda _, value, ratio: impact.substituted(value, ratio, first / (first + second)),
        )
        return [
            *super().find(),
            *(
                measure.finding(self.counts, self.options)
                for name, measure in found.items()
                if kind in name
            ),
        ]
