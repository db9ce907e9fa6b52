"""The numbers of a 2×2 table."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Literal

from ..._errors import TableError, quoted
from ...data import vocabulary
from ...reading.orientation import no_such_level, position
from ...stats import impact, risk_difference
from ...stats.basics import Fourfold, Interval, divide
from ..common import designs
from ..common.attributable import e_value, fractions
from ..common.declaring import Option, choice
from ..common.measures import Finding, Measure
from ..common.options import Designed, Fourfolds, Number, RatioMethod
from ..common.parsers import probability
from ..common.values import Estimate, NumberNeeded
from . import derived
from .measures import ODDS, ODDS_RATIO, POPULATION_RISK, RISK, RISK_DIFFERENCE, RISK_RATIO, TESTS

GROUPS, OUTCOMES = ("Exposed", "Unexposed"), ("Event", "No event")
FourfoldMethod = Literal[
    RatioMethod, "newcombe", "agresti-caffo", "mee", "wilson", "clopper-pearson", "substitution"
]
# The test that agrees with a method's interval, where that is not shown anyway.
_TESTS_OF_METHODS = {"mid-p": "mid-p", "miettinen-nurminen": "n-1"}


class TwoByTwoOptions(Fourfolds, Designed):
    method: Option[FourfoldMethod, str | None] = choice(
        None, FourfoldMethod, "kind of interval", editable=True
    )
    baseline_risk: Option[Number, float | None] = Option(
        None, probability, "assumed risk of the unexposed, to read the odds ratio as risks"
    )


class TwoByTwoStudy(designs.DesignedStudy[TwoByTwoOptions]):
    tests = TESTS
    counts: Fourfold

    @property
    def odds_measure(self) -> Measure:
        return ODDS_RATIO

    @property
    def risks(self) -> list[float]:
        return [divide(events, events + others) for events, others in self.counts]

    @property
    def groups(self) -> list[str]:
        return self.table.axes[0].named_levels

    @property
    def outcomes(self) -> list[str]:
        return self.table.axes[1].named_levels

    @property
    def sampled(self) -> Fourfold:
        """The table with the groups whose sizes were fixed in its rows."""
        return self.counts if self.has_risks else list(zip(*self.counts, strict=True))

    @property
    def has_number_needed(self) -> bool:
        return self.design in ("cohort", "trial")

    @property
    def is_of_treatment(self) -> bool:
        """Whether the design or the labels show that somebody was treated."""
        groups = self.table.axes[0]
        texts = (groups.name, groups.label, *groups.levels)
        return self.design == "trial" or any(
            vocabulary.mentions(vocabulary.TREATED, x) for x in texts
        )

    @property
    def expected(self) -> list[float]:
        (a, b), (c, d) = self.counts
        size = a + b + c + d
        return [row * column / size for row in (a + b, c + d) for column in (a + c, b + d)]

    # The table, sentences, working and pictures all quote these, so each is solved once.

    @cached_property
    def risk_difference(self) -> Finding:
        return self.finding(RISK_DIFFERENCE)

    @cached_property
    def risk_ratio(self) -> Finding:
        return self.finding(RISK_RATIO)

    @cached_property
    def odds_ratio(self) -> Finding:
        return self.finding(self.odds_measure)

    @property
    def comparisons(self) -> list[Finding]:
        """Those of the three that the design allows."""
        risks = [self.risk_difference, self.risk_ratio] if self.has_risks else []
        return [*risks, self.odds_ratio]

    @cached_property
    def fractions(self) -> dict[str, Measure]:
        if self.has_risks:
            return fractions(RISK_RATIO, self.options, impact.population_ratio, _substituted)
        population = impact.population_ratio_case_control
        return fractions(
            self.odds_measure, self.options, population, impact.substituted_case_control
        )

    def finding(self, measure: Measure, method: str | None = None) -> Finding:
        return measure.finding(
            self.counts, self.options, method, designs.label(measure, self.design)
        )

    @property
    def has_small_count(self) -> bool:
        return min(map(min, self.counts)) < 5 and all(map(any, self.counts))

    def trusted(self, finding: Finding) -> Finding:
        """The finding itself, or its score interval where Wald's is doubtful."""
        scored = {x.name: x for x in (RISK_DIFFERENCE, RISK_RATIO, ODDS_RATIO, POPULATION_RISK)}
        if not (finding.is_wald and self.has_small_count and finding.measure.name in scored):
            return finding
        finding = finding._replace(measure=scored[finding.measure.name])
        return finding.by("score", self.counts, self.options)

    def find_lead(self) -> Sequence[Finding]:
        is_odds = self.choose_ratio(RISK_RATIO, ODDS_RATIO) is ODDS_RATIO
        return [self.odds_ratio if is_odds else self.risk_ratio]

    def e_value(self, is_rare: bool = True) -> Measure:
        """That of the risk ratio, or for case-control data of the odds ratio."""
        return e_value(RISK_RATIO if self.has_risks else ODDS_RATIO, is_rare)

    def of_risks(
        self, measure: Measure, method: str | None, group: str | int | None = None
    ) -> Estimate:
        designs.require_risks(self.design)
        counts = self.counts[self._row(group)] if measure in (RISK, ODDS) else self.counts
        return measure.estimate(counts, self.options, method)

    def estimate_odds_ratio(self, method: str | None) -> Estimate:
        return self.estimate(self.odds_measure if method is None else ODDS_RATIO, method)

    def fraction(self, name: str, method: str | None) -> Estimate:
        return self.estimate(self.fractions[name], method)

    def number_needed(self, method: str | None = None) -> NumberNeeded:
        e = self.of_risks(RISK_DIFFERENCE, method)
        if math.isnan(e.value):
            return NumberNeeded(e.value, e.lower, e.upper, e.level, e.method, math.nan, math.nan)
        exact = risk_difference.exact_value(self.counts)
        interval, rounded, opposite = impact.number_needed(
            exact, Interval(e.value, e.lower, e.upper)
        )
        return NumberNeeded(*interval, e.level, e.method, rounded, opposite)

    def _row(self, group: object) -> int:
        axis = self.table.axes[0]
        by_label = position(axis, str(group))
        if not isinstance(group, str) and group in (0, 1):
            if by_label not in (None, group):
                raise TableError(
                    f"{group} is both a row number and the label of the other row. Ask for "
                    "“exposed” or “unexposed”."
                )
            return int(group == 1)
        row = (
            {"exposed": 0, "unexposed": 1}.get(str(group).lower()) if by_label is None else by_label
        )
        if row is None:
            raise no_such_level(str(group), axis)
        return row

    def check(self) -> None:
        sides = self.groups if self.has_risks else self.outcomes
        for name, row in zip((*self.groups, *sides), (*self.counts, *self.sampled), strict=True):
            if not any(row):
                raise TableError(
                    f"The group {quoted(name)} is empty: both its counts are 0. Each group needs "
                    "at least one person."
                )
        super().check()

    def usual_tests(self) -> Sequence[str]:
        method, names = self.options.method or "", ["pearson", "fisher"]
        if method == "exact" and self.options.sides == "two-sided":
            names.append("fisher-central")
        if method in _TESTS_OF_METHODS:
            names.append(_TESTS_OF_METHODS[method])
        return names

    def find(self) -> Sequence[Finding]:
        options, everything = self.options, self.options.method == "all"
        found: list[Finding] = []
        if self.has_risks and options.method in ("all", "wilson", "clopper-pearson"):
            for group, row in zip(self.groups, self.counts, strict=True):
                found += RISK.findings(row, options, designs.risk_word(self.design), group)
        for usual in self.comparisons:
            found += (
                usual.measure.findings(self.counts, options, usual.label, slow_too=True)
                if everything
                else [usual]
            )
        if self.has_number_needed and not self.risk_difference.refusal:
            found += self.number_needed_findings()
        if options.method in ("all", "substitution"):
            found += self.fraction_findings()
        if everything and self.has_risks:
            found.append(self.finding(self.e_value()))
        return found + derived.at_baseline(self.counts, options, options.baseline_risk)

    def number_needed_findings(self, method: str | None = None) -> list[Finding]:
        is_lower = self.risks[0] < self.risks[1]
        return derived.number_needed(self.number_needed(method), is_lower, self.is_of_treatment)

    def find_more(self) -> Sequence[Finding]:
        if self.has_risks and self.options.method in ("all", "substitution"):
            return [self.finding(POPULATION_RISK)]
        return [self.finding(self.e_value())] if self.options.method == "all" else []

    def fraction_findings(self) -> list[Finding]:
        (a, b), (c, d) = self.counts
        kind = "prevented" if a * d < b * c else "attributable"
        return [self.finding(measure) for name, measure in self.fractions.items() if kind in name]


def _substituted(table: Fourfold, value: float, ratio: Interval) -> Interval:
    return impact.substituted(value, ratio, divide(sum(table[0]), sum(map(sum, table))))
