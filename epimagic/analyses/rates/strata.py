"""Two rates in each of several strata."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar

from ..._errors import TableError, listed
from ...data.counts import Counts, frozen
from ...data.notes import Note
from ...render.pictures import Forest
from ...render.report import Grid, Prose, Step, say
from ...stats import rate_tables
from ..common import adjusting, answers, forests, phrases
from ..common.measures import Finding, Measure, Method, Test
from ..common.values import Estimate
from . import working
from .paper import StrataPaper
from .study import DIFFERENCE, RATIO, RatesStudy
from .tables import counts_grid, on_order
from .view import RatesView

MOST_SHOWN = 30
ADJUSTED_RATIO = replace(
    RATIO,
    methods={
        "mantel-haenszel": Method("Mantel-Haenszel", rate_tables.ratio),
        "stratified-score": Method("score", rate_tables.ratio_score),
    },
    aliases={},
    fallback="stratified-score",
)
ADJUSTED_DIFFERENCE = replace(
    DIFFERENCE, methods={"mantel-haenszel": Method("Mantel-Haenszel", rate_tables.difference)}
)


class StrataStudy(RatesStudy):
    tests: ClassVar = {
        "mantel-haenszel": Test("Mantel-Haenszel", rate_tables.mantel_haenszel),
        "homogeneity": Test(
            "Equal rate ratios", lambda strata, _: rate_tables.homogeneity(strata), False, False
        ),
    }

    @cached_property
    def groups(self) -> Counts:
        return adjusting.stratum(
            self.table, frozen(self.table.array().sum(axis=0).tolist()), "Crude"
        )

    @property
    def contrasts(self) -> tuple[Measure, Measure]:
        return ADJUSTED_DIFFERENCE, ADJUSTED_RATIO

    @property
    def is_short(self) -> bool:
        return len(self.counts) <= MOST_SHOWN

    @cached_property
    def compared(self) -> dict[str, Any]:
        """The strata in which both groups have person-time, by name."""
        named = zip(self.table.axes[0].named_levels, self.counts, strict=True)
        return {name: rows for name, rows in named if all(time for _, time in rows)}

    @cached_property
    def ratios(self) -> list[Finding]:
        """Each stratum shown, the crude, the adjusted."""
        tables = self.compared.items() if self.is_short else ()
        each = [
            RATIO.finding(counts, self.options, group=name)._replace(role="stratum")
            for name, counts in tables
        ]
        crude = RATIO.finding(self.groups.counts, self.options, group="Crude")
        return [
            *each,
            crude._replace(role="crude"),
            ADJUSTED_RATIO.finding(self.test_input(), self.options),
        ]

    def check(self) -> None:
        if len(levels := self.table.axes[1].levels) != 2:
            raise TableError(
                f"In strata, rates compares two groups, and these are {listed(levels)}. Keep two, "
                "or use standardize."
            )
        super().check()
        adjusting.check_labels(self.table.axes[0].levels)
        if not self.compared:
            raise TableError(
                "No stratum has person-time in both groups, so none compares them. Merge strata, "
                "or leave them out."
            )

    def find_lead(self) -> Sequence[Finding]:
        return self.ratios[-1:]

    def trusted(self, finding: Finding) -> Finding:
        """The finding itself, or the adjusted ratio's score interval where events are few."""
        is_usual = (
            finding.measure is ADJUSTED_RATIO and finding.estimate.method == "mantel-haenszel"
        )
        if is_usual and self.has_few_events and not math.isnan(finding.estimate.lower):
            return finding.by("stratified-score", self.test_input(), self.options)
        return finding

    def test_input(self) -> Any:
        return tuple(self.compared.values())

    def estimate(self, measure: Measure, method: str | None) -> Estimate:
        return measure.estimate(self.test_input(), self.options, method)

    def find(self) -> Sequence[Finding]:
        return [
            *self.ratios,
            ADJUSTED_DIFFERENCE.finding(
                self.test_input(), self.options, label="Adjusted rate difference"
            ),
        ]


class StrataView(RatesView):
    study: StrataStudy
    paper = StrataPaper

    def heading(self) -> str:
        return phrases.comparison(*self.table.axes[1:])

    def context(self) -> Sequence[str]:
        return [f"{super().context()[0]}; {adjusting.layers(self.table.axes[0])}"]

    def answer(self) -> Prose:
        (ratio,), crude = self.study.lead, self.study.ratios[-2]
        if math.isnan(ratio.estimate.value):
            return ["There were no events in either group."]
        by = phrases.subject(self.table.axes[0]) or "the strata"
        group = self.table.axes[1].spoken[0]
        rest = answers.contrast(
            self.quoted_difference(self.study.findings[-1]), ratio, self.figures
        )
        said = say("Adjusted for {}, the rate{} for {} was {}.", by, self.unit, group, rest)
        said.append(adjusting.on_change(crude, ratio, self.figures))
        if any(self._on_modification()):
            said.append(" But the strata differ, so look at each.")
        return [*said, answers.on_cause(self.study.options.design or "cohort")]

    def _on_modification(self) -> Iterator[Note]:
        study, p = self.study, self.study.test("homogeneity").p
        return adjusting.on_modification(study.lead[0], "homogeneity", p, study.options.level)

    def counts_grid(self) -> Grid:
        if self.study.is_short:
            return super().counts_grid()
        return adjusting.summed(counts_grid(self.study.groups, self.figures))

    def grids(self) -> Sequence[Grid]:
        study = self.study
        return [
            self.counts_grid(),
            adjusting.grid(study.ratios, study.lead[0], self.figures, study.options),
            self.measures_grid([study.findings[-1], *study.more_findings]),
        ]

    def remarks(self) -> Iterator[Note]:
        study = self.study
        yield from on_order(self.table)
        if lacking := [x for x in self.table.axes[0].named_levels if x not in study.compared]:
            yield Note(
                f"A group has no person-time in {listed(lacking)}. The crude rates include the "
                "other group there, and the adjusted figures cannot."
            )
        yield from adjusting.on_confounding(study.ratios[-2], study.lead[0])
        yield from self._on_modification()
        if study.lead[0].is_substitute:
            yield Note(
                "A group has under 5 events, so Mantel-Haenszel intervals are unreliable. Use "
                "the adjusted ratio's score interval."
            )
        if not study.is_short:
            yield Note(
                f"Strata are listed only up to {MOST_SHOWN}; all are in the result's strata."
            )

    def why_undefined(self, finding: Finding | None) -> str:
        if finding is None and any(events for events, _ in self.study.groups.counts):
            are_several = sum(any(a for a, _ in rows) for rows in self.study.compared.values()) > 1
            return "a group has no events" if are_several else "fewer than two strata have events"
        return "there are no events"

    def forest(self) -> Forest:
        ratios = forests.in_words(self.study.ratios, self.table.axes[0])
        return adjusting.forest(ratios, self.figures, self.study.options.level)

    def working(self) -> Iterator[Step]:
        study = self.study
        return working.of_strata(
            study.test_input(), study.findings[-2:], study.verdicts, study.options.sides
        )
