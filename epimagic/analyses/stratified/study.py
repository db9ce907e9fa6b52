"""The numbers of a 2×2 table in each of several strata."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Literal

from ..._errors import unknown
from ...data import vocabulary
from ...data.counts import Counts, frozen
from ...reading.request import Role
from ...stats import pooling, strata
from ...stats.basics import Fourfold, divide
from ..common import adjusting, designs
from ..common.attributable import e_value
from ..common.declaring import Option, choice
from ..common.measures import CORRECTED, Finding, Measure, Test
from ..common.options import Designed, Fourfolds, Labels
from ..common.parsers import canonical
from ..common.row_options import several_columns
from ..common.values import Estimate
from ..twobytwo import measures as single
from ..twobytwo.study import TwoByTwoOptions, TwoByTwoStudy
from .measures import (
    ODDS_RATIO,
    POOLINGS,
    RANDOM,
    RISK_DIFFERENCE,
    RISK_RATIO,
    TESTS,
    heterogeneity,
    homogeneity_test,
    overall_effect,
)

MOST_SHOWN, MOST_POOLED_SHOWN = 20, 60
Pooling = Literal[
    "wald",
    "score",
    "exact",
    "all",
    "mantel-haenszel",
    "inverse-variance",
    "dersimonian-laird",
    "reml",
    "hartung-knapp",
    "peto",
    "woolf",
    "logistic",
    "stratified-score",
]
# What a table of separate studies calls its strata. "Study site" and "Study year" are not such.
_CITATION = r"(?: ?(?:name|id|no\.?|number|or subgroup))?(?:(?:, ?| and | ?/ ?)year| ?\(.*\))?"
_TRIALS = vocabulary.Meaning(rf"(?:trials?|rcts?|ensayos?|essais?){_CITATION}")
_STUDIES = vocabulary.Meaning(
    rf"(?:stud(?:y|ies)|studlab|(?:first )?authors?(?: year)?|estudios?|etudes?){_CITATION}"
)


class StratifiedOptions(Fourfolds, Designed):
    method: Option[Pooling, str | None] = choice(
        None, Pooling, "kind of interval, or way of pooling", editable=True
    )
    by: Option[Labels, str | None] = several_columns(
        Role.STRATUM, "column of the strata, or several", for_rows=False
    )


_UNSTRATIFIED = {m.name: m for m in (single.ODDS_RATIO, single.RISK_RATIO, single.RISK_DIFFERENCE)}


class StratifiedStudy(designs.DesignedStudy[StratifiedOptions]):
    tests = TESTS

    @property
    def tests_offered(self) -> Mapping[str, Test]:
        if (method := self.options.method) not in POOLINGS:
            return TESTS
        return {**TESTS, "overall-effect": overall_effect(str(method), self.is_of_odds)}

    def single(self, counts: object, title: str) -> Counts:
        return adjusting.stratum(self.table, counts, title)

    @cached_property
    def crude(self) -> Counts:
        return self.single(frozen(self.table.array().sum(axis=0).tolist()), "Crude")

    @cached_property
    def labels(self) -> list[str]:
        return self.table.axes[0].named_levels

    def labels_as(self, unit: str) -> list[str]:
        """Those of the user, or else such as "Trial 1"."""
        return [
            f"{unit.capitalize()} {n}" if label == f"Stratum {n}" else label
            for n, label in enumerate(self.labels, 1)
        ]

    @property
    def most_shown(self) -> int:
        """The most strata that have rows of their own in the records and the editor."""
        return MOST_POOLED_SHOWN if self.options.method in POOLINGS else MOST_SHOWN

    @property
    def is_short(self) -> bool:
        return len(self.counts) <= self.most_shown

    @cached_property
    def ratio(self) -> Measure:
        """The lead measure. Confounding and homogeneity are judged on it."""
        return self.choose_ratio(RISK_RATIO, ODDS_RATIO)

    @property
    def is_of_odds(self) -> bool:
        return self.ratio is ODDS_RATIO

    @property
    def is_pooled(self) -> bool:
        """Whether the strata are separate studies, to be pooled and not adjusted for."""
        method, name = self.options.method, self.table.axes[0].name
        is_named = vocabulary.means(_TRIALS, name) or vocabulary.means(_STUDIES, name)
        return is_named or method in (*POOLINGS, "peto")

    @property
    def pooled_unit(self) -> tuple[str, str]:
        """What one of the pooled tables is called, and what several are."""
        name, design = self.table.axes[0].name, self.options.design
        is_trial = design == "trial" or (design is None and self.has_risks and not name)
        if is_trial or vocabulary.means(_TRIALS, name):
            return "trial", "trials"
        if not name or vocabulary.means(_STUDIES, name):
            return "study", "studies"
        return "stratum", "strata"

    @cached_property
    def weights(self) -> list[float]:
        """Each stratum's share of the pooled ratio; nan where its method gives none."""
        method = self.lead[0].estimate.method.removesuffix(CORRECTED)
        if method in ("exact", "logistic", "woolf"):
            return [math.nan] * len(self.counts)
        if method in POOLINGS:
            effects = pooling.Effects.of(self.counts, self.is_of_odds)
            own = iter(effects.weights(pooling.SPREADS[method](effects)).tolist())
            raw = [next(own) if strata.is_informative(table) else 0 for table in self.counts]
        elif method == "peto":
            raw = [strata.cmh_parts([table])[1] for table in self.counts]
        else:
            sums = strata.odds_ratio_sums if self.is_of_odds else strata.risk_ratio_sums
            raw = [sums([table])[1] for table in self.counts]
        total = sum(raw)
        return [divide(weight, total) for weight in raw]

    def of_heterogeneity(self, name: str, method: str | None, measure: str | None) -> Estimate:
        names = {"odds-ratio": True, "risk-ratio": False}
        if measure is not None and canonical(measure) not in names:
            raise unknown("measure", measure, ("odds_ratio", "risk_ratio"))
        wanted = measure or self.options.measure
        of_odds = not self.has_risks if wanted is None else names[canonical(wanted)]
        if not of_odds:
            designs.require_risks(self.design)
        return self.estimate(heterogeneity(of_odds)[name], method)

    def e_value(self, is_rare: bool = True) -> Measure:
        """That of the risk ratio, or for case-control data of the odds ratio."""
        return e_value(RISK_RATIO if self.has_risks else ODDS_RATIO, is_rare)

    @cached_property
    def differences(self) -> list[Finding]:
        """τ², I² and the prediction interval, under random effects."""
        if self.options.method not in (*RANDOM, "all"):
            return []
        measures = heterogeneity(self.is_of_odds).values()
        group = self.own_ratios[0].label.lower()
        return [m.finding(self.counts, self.options, group=group) for m in measures]

    @cached_property
    def columns(self) -> dict[str, list[Finding]]:
        """For each measure that the design allows: each stratum shown, the crude, the adjusted."""
        tables = list(zip(self.labels, self.counts, strict=True)) if self.is_short else []
        measures = [ODDS_RATIO, RISK_RATIO, RISK_DIFFERENCE] if self.has_risks else [ODDS_RATIO]
        if self.options.method in POOLINGS:  # The rest would be pooled in another way.
            measures = [self.ratio]
        found = {}
        for measure in measures:
            label = designs.label(measure, self.design)
            each = [self.unstratified(measure, name, counts) for name, counts in tables]
            crude = self.unstratified(measure, "Crude", self.crude.counts)._replace(role="crude")
            adjusted = measure.finding(self.counts, self.options, None, label)
            found[measure.name] = [*each, crude, adjusted]
        return found

    def unstratified(self, measure: Measure, group: str, counts: Fourfold) -> Finding:
        """A measure of one 2×2 table."""
        label = designs.label(measure, self.design)
        found = _UNSTRATIFIED[measure.name].finding(counts, self.options, None, label, group)
        return found._replace(role="stratum")

    def each_ratio(self, labels: Sequence[str]) -> list[Finding]:
        """The ratio of each pooled table under its label, unless there are too many to list."""
        if len(self.counts) > MOST_POOLED_SHOWN:
            return []
        named = zip(labels, self.counts, strict=True)
        if self.lead[0].estimate.method == "peto":
            return [self.ratio.finding([table], self.options, group=x) for x, table in named]
        return [self.unstratified(self.ratio, label, table) for label, table in named]

    @property
    def own_ratios(self) -> list[Finding]:
        """The column of the lead measure."""
        return self.columns[self.ratio.name]

    def find_lead(self) -> Sequence[Finding]:
        return self.own_ratios[-1:]

    @cached_property
    def other_methods(self) -> list[Finding]:
        if self.options.method != "all":
            return []
        return [
            finding
            for measure in ((ODDS_RATIO, RISK_RATIO) if self.has_risks else (ODDS_RATIO,))
            for finding in measure.findings(
                self.counts, self.options, f"Adjusted {designs.label(measure, self.design).lower()}"
            )
        ]

    def check(self) -> None:
        TwoByTwoStudy(self.crude, TwoByTwoOptions.holding({"design": self.options.design})).check()
        adjusting.check_labels(self.labels)
        super().check()

    def find(self) -> Sequence[Finding]:
        rows = zip(*self.columns.values(), strict=True)
        return [finding for row in rows for finding in row] + self.other_methods + self.differences

    def find_more(self) -> Sequence[Finding]:
        if self.options.method != "all":
            return []
        return [self.e_value().finding(self.counts, self.options, label="E-value, adjusted")]

    def is_shown(self, finding: Finding) -> bool:
        if not self.is_pooled:
            return True
        is_lead = finding.measure.name == self.ratio.name and finding.role != "crude"
        return is_lead or finding in (*self.differences, *self.more_findings)

    @property
    def homogeneity(self) -> str | None:
        """The test of whether the strata share one value of the lead measure, if one holds."""
        if self.options.method in POOLINGS:
            return "q" if self.is_of_odds else "q-risk-ratio"
        return homogeneity_test(self.counts, self.is_of_odds)

    def tests_shown(self) -> Sequence[str]:
        return [x for x in super().tests_shown() if self.has_risks or x != "q-risk-ratio"]

    def usual_tests(self) -> Sequence[str]:
        is_weighted = self.options.method in POOLINGS
        names = (self.homogeneity, "overall-effect") if is_weighted else ("cmh", self.homogeneity)
        return list(filter(None, names))

    def tests_recorded(self) -> Sequence[str]:
        """As released: Breslow and Day's test, also where the risk ratio leads."""
        if self.options.method in (*POOLINGS, "all") or self.homogeneity != "q-risk-ratio":
            return [name for name in self.tests_shown() if name != "overall-effect"]
        return ["cmh", "breslow-day"]
