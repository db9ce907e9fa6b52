"""Exercises on a ratio that is adjusted or corrected: in strata, by a model, or for a bias."""

import math
from collections.abc import Collection, Hashable, Iterator, Sequence
from dataclasses import replace

from ...analyses.common import adjusting, phrases
from ...analyses.common.measures import Finding
from ...render.report import Grid
from .. import meanings
from ..meanings import Comparison
from ..questions import Calculation, Choice, Option
from ..slips import Slip
from .models import slips_on_a_coefficient
from .topic import Topic, calculation, stance
from .two_groups import FORMULAS, MCNEMAR, TwoGroups, cells_of

_FEW_STRATA = 4  # With more, each one's direction is noise, and is not a teaching point.
_ALPHA = 0.05


def _of_table(
    topic: Topic, name: str, what: str, measure: str, counts: Sequence[Sequence[float]]
) -> Calculation | None:
    """A measure of one 2×2 table."""
    unit = topic.shown.figures.per if measure == "risk_difference" else 1
    return calculation(name, what, *FORMULAS[measure], cells_of(measure, counts), unit)


class Adjusted(TwoGroups):
    """A table in strata, whose ratio is read against the crude one."""

    @property
    def crude(self) -> Finding | None:
        name = self.lead_name
        return self.finding(name, "crude") or self.finding(f"crude_{name}")

    @property
    def is_pooled(self) -> bool:
        return bool(getattr(self.study, "is_pooled", False))

    def words(self) -> Comparison:
        opening = (
            "Taking the studies together, " if self.is_pooled else "Comparing like with like, "
        )
        if not self.shown.table.axes[2:]:
            return super().words()
        return (
            super()
            .words()
            ._replace(opening=opening, kind="Pooled " if self.is_pooled else "Adjusted ")
        )

    def misreadings(self, ratio: Finding, figure: str) -> Iterator[Option]:
        yield from super().misreadings(ratio, figure)
        crude, name = self.crude, ratio.measure.name
        is_its_crude = crude and name == self.lead_name and not self.is_pooled
        if crude and is_its_crude and meanings.differ(ratio.estimate.value, crude.estimate.value):
            words = self.words()._replace(opening="With the strata added into one table, ")
            why = "That reads the crude ratio, which is another figure here."
            yield Option(words.times(self.quantity(name), figure), why)

    @property
    def is_changed(self) -> bool:
        crude = self.crude
        return bool(crude and self.study.lead and adjusting.is_changed(crude, self.study.lead[0]))

    def point(self) -> Hashable:
        crude, counts = self.crude, self.shown.table.array()
        each = []
        if counts.ndim == 3 and len(counts) <= _FEW_STRATA:
            each = [a * d > b * c for (a, b), (c, d) in counts]
        return super().point(), crude and stance(crude)[0], self.is_changed, tuple(each)


class Strata(Adjusted):
    def more_calculations(self) -> Iterator[Calculation | None]:
        table = self.shown.table
        summed = table.array().sum(axis=0).tolist()
        for measure in FORMULAS:
            if not (finding := self.finding(measure, "crude")):
                continue
            label = finding.label.lower()
            yield _of_table(self, f"crude_{measure}", f"crude {label}", measure, summed)
            strata = zip(table.axes[0].spoken, table.counts, strict=True)
            for number, (stratum, counts) in enumerate(strata, 1):
                name = f"{measure}.stratum_{number}"
                yield _of_table(self, name, f"{label} in {stratum}", measure, counts)

    def slips(self, question: Calculation) -> Iterator[Slip]:
        each = [
            f.estimate.value
            for f in self.study.findings
            if f.measure.name == question.name and f.role == "stratum"
        ]
        if each:
            message = "That is the plain mean of the strata. Larger ones should weigh more."
            yield message, [sum(each) / len(each)]

    @property
    def homogeneity_p(self) -> float:
        name = getattr(self.study, "homogeneity", "homogeneity")
        return float(self.study.test(name).p) if name else math.nan

    def point(self) -> Hashable:
        return super().point(), self.homogeneity_p < _ALPHA

    def choices(self, hidden: Collection[str]) -> Iterator[Choice]:
        yield from super().choices(hidden)
        if self.is_pooled:
            return
        yield meanings.of_test(
            Option("The Mantel-Haenszel test", "It compares the groups within each stratum."),
            Option(
                "A chi-square test of the strata added together",
                "That tests the crude association, confounding and all.",
            ),
            MCNEMAR,
        )
        # Adjusting moves the odds ratio of a common outcome even with no confounding.
        can_tell = self.lead_name != "odds_ratio" or not self.study.has_risks
        crude, adjusted = self.crude, self.finding(self.lead_name)
        if crude and adjusted and can_tell and self.homogeneity_p >= 0:
            yield self._on_strata(crude, adjusted, hidden)

    def _on_strata(self, crude: Finding, adjusted: Finding, hidden: Collection[str]) -> Choice:
        name, figures, p = self.lead_name, self.shown.figures, self.homogeneity_p
        label = adjusted.label.lower()
        prompt = f"The crude {label} is {figures.value(crude)}, "
        prompt += f"and the adjusted one {figures.value(adjusted)}."
        if name in hidden or f"crude_{name}" in hidden:
            prompt = f"Set the crude {label} beside the adjusted one."
        prompt += (
            f" The test that the strata share one {label} gives {phrases.p_is(p)}. By the usual "
            "rules (p < 0.05, and a change of over 10% of the crude ratio), what do the "
            "strata show?"
        )
        is_modified = p < _ALPHA
        options = [
            Option(
                "Effect modification, with or without confounding: give each stratum's own ratio",
                "Its sign is that the strata's ratios differ by more than chance would explain.",
                is_modified,
            ),
            Option(
                "Confounding, and no clear effect modification: give the adjusted ratio",
                "Its sign is that the strata are alike, and adjusting changes the ratio.",
                self.is_changed and not is_modified,
            ),
            Option(
                "No clear sign of either: the crude ratio will do",
                "That needs strata that are alike, and a ratio that adjusting hardly changes.",
                not (self.is_changed or is_modified),
            ),
        ]
        return Choice("strata.meaning", prompt, options)

    def usual(self, offered: Collection[str]) -> list[str]:
        lead = self.lead_name
        if self.is_pooled:
            # Other ways of pooling take a search, and too many sums for a handful of questions.
            is_by_hand = self.study.lead[0].estimate.method == "mantel-haenszel"
            pooled = lead if is_by_hand else f"{lead}.stratum_2"
            return [f"{lead}.stratum_1", pooled, f"{lead}.meaning", f"{lead}.interval.meaning"]
        each = [f"{lead}.stratum_1", f"{lead}.stratum_2"]
        return [f"crude_{lead}", *each, lead, "strata.meaning", f"{lead}.meaning"]


class Regression(Adjusted):
    def adapted(self, line: Calculation) -> Calculation:
        if line.step.key == "crude_odds_ratio":
            prompt = "Work out the crude odds ratio, from the counts."
            return replace(line, name="crude_odds_ratio", prompt=prompt, shows_formula=False)
        if line.step.key == "from_odds_back_to_risks":
            name = {"RD": "risk_difference", "RR": "risk_ratio"}[line.equation.name]
            prompt = f"From the model's two mean risks, work out the {name.replace('_', ' ')}."
            unit = self.shown.figures.per if name == "risk_difference" else 1
            return replace(line, name=name, prompt=prompt, unit=unit, shows_formula=False)
        if line.equation.formula == "exp(b)":
            return replace(line, prompt=f"The model's coefficient is b. {line.prompt}")
        return line

    def slips(self, question: Calculation) -> Iterator[Slip]:
        return slips_on_a_coefficient(question)

    def usual(self, offered: Collection[str]) -> list[str]:
        lead = self.lead_name
        return [f"crude_{lead}", lead, f"{lead}.interval", f"{lead}.meaning"]


class Bias(TwoGroups):
    def grids(self) -> Sequence[Grid]:
        _counts, _measures, *assumptions = self.shown.report(working=False).grids
        return [*super().grids(), *assumptions]

    def words(self) -> Comparison:
        return super().words()._replace(opening="If the assumptions hold, ", kind="Corrected ")

    def more_calculations(self) -> Iterator[Calculation | None]:
        for measure in FORMULAS:
            if self.finding(f"observed_{measure}"):
                what = f"observed {measure.replace('_', ' ')}"
                yield _of_table(self, f"observed_{measure}", what, measure, self.study.counts)

    def misreadings(self, ratio: Finding, figure: str) -> Iterator[Option]:
        yield Option(
            f"The bias is now removed, so the true {ratio.label.lower()} is known to be {figure}.",
            "The correction is only as good as its assumptions, and chance remains.",
        )

    def point(self) -> Hashable:
        name = self.lead_name
        corrected, observed = self.finding(name), self.finding(f"observed_{name}")
        is_raised = corrected and observed and corrected.estimate.value > observed.estimate.value
        return super().point(), is_raised, observed and stance(observed)

    def usual(self, offered: Collection[str]) -> list[str]:
        return [f"observed_{self.lead_name}", self.lead_name, f"{self.lead_name}.meaning"]
