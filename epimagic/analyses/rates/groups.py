"""One rate, or three or more against a reference."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice
from typing import Any, ClassVar

from ..._errors import TableError
from ...data.counts import Counts
from ...data.notes import Note
from ...render.pictures import Forest
from ...render.report import Grid, Prose, Step, Strong, say
from ...stats import frequencies, rate_tables
from ...stats.basics import Significance
from .. import likelihood_curves
from ..common import answers, cautions, forests, working
from ..common.levels import against, check_scores, on_reference, on_trend, reference, shows_order
from ..common.measures import Finding, Measure, Test
from ..common.values import TestResult
from ..common.view import SWAPS
from .paper import GroupsPaper
from .study import RATE, RATIO, SUPPORTED_RANGE, RatesStudy, check_person_time
from .tables import counts_grid
from .view import RatesView
from .working import rate_step, ratio_step, tests_of_groups


def _departure(data: Any, _: str) -> Significance:
    counts, scores = data
    linear = rate_tables.trend(counts, scores, "two-sided")
    return frequencies.departure(rate_tables.equal_rates(counts), linear)


class GroupsStudy(RatesStudy):
    tests: ClassVar = {
        "pearson": Test(
            "Equal rates (Pearson)", lambda data, _: rate_tables.equal_rates(data[0]), False
        ),
        "trend": Test("Trend", lambda data, sides: rate_tables.trend(data[0], data[1], sides)),
        "departure-from-trend": Test("Departure from trend", _departure, False, False),
    }

    @property
    def contrasts(self) -> tuple[Measure, Measure]:
        raise TableError(
            "A difference or a ratio needs two groups. Among more, use comparisons[label]; for "
            "one, use rate."
        )

    @property
    def reference(self) -> int:
        return reference(self.table, self.options.reference)

    @property
    def scores(self) -> Sequence[float]:
        return self.options.scores or range(1, len(self.counts) + 1)

    @cached_property
    def pairs(self) -> Mapping[str, Counts]:
        return against(self.table, self.reference)

    @cached_property
    def rates(self) -> list[Finding]:
        groups = self.table.axes[0].levels if self.pairs else [""]
        return [
            finding
            for row, group in zip(self.counts, groups, strict=True)
            for finding in RATE.findings(row, self.options, group=group)
        ]

    @cached_property
    def ratios(self) -> list[Finding]:
        return [
            f
            for name, pair in self.pairs.items()
            for f in RATIO.findings(pair.counts, self.options, group=name)
        ]

    def check(self) -> None:
        check_person_time(self.table)
        if not self.pairs:
            super().check()
        check_scores(self.options.scores, self.table.axes[0])

    def find(self) -> Sequence[Finding]:
        return [*self.rates, *self.ratios]

    def find_more(self) -> Sequence[Finding]:
        """The supported range of one rate, among all its other intervals."""
        if self.pairs or self.options.method != "all":
            return []
        return [SUPPORTED_RANGE.finding(self.counts[0], self.options)]

    def tests_shown(self) -> Sequence[str]:
        options, axis = self.options, self.table.axes[0]
        is_asked = axis.is_ordered and (options.sides != "two-sided" or options.method == "all")
        if not self.pairs:
            return []
        if options.scores or is_asked or shows_order(axis):
            return list(self.tests)
        return ["pearson"]

    def tests_recorded(self) -> Sequence[str]:
        if self.options.method == "all" or not self.pairs:
            return self.tests_shown()
        has_order = self.table.axes[0].is_ordered or bool(self.options.scores)
        return ["pearson", "trend"] if has_order else ["pearson"]

    def find_lead(self) -> Sequence[Finding]:
        """One rate. Among several groups the answer is a test."""
        return [] if self.pairs else [RATE.finding(self.counts[0], self.options)]

    def trusted(self, finding: Finding) -> Finding:
        if finding.is_wald and self.has_few_events and not self.pairs:
            return finding.by("exact", self.counts[0], self.options)
        return finding

    def test(self, name: str | None = None) -> TestResult:
        if not self.pairs:
            raise TableError(
                "One rate has no tests. To compare it with an expected count, use standardize."
            )
        return super().test(name)

    def test_input(self) -> Any:
        return self.counts, self.scores


class GroupsView(RatesView):
    study: GroupsStudy
    paper = GroupsPaper
    swaps: ClassVar = {"Reverse groups": SWAPS["Swap groups"]}

    def heading(self) -> str:
        groups, (events, _) = (axis.spoken for axis in self.table.axes)
        if not self.study.pairs:
            return f"{events}: one rate"
        return f"{events}: each group compared with {groups[self.study.reference]}"

    def assumptions(self) -> Iterator[Note]:
        if self.study.pairs:
            yield from on_reference(self.table, self.study.options.reference)

    def answer(self) -> Prose:
        study, figures = self.study, self.figures
        if not study.pairs:
            (rate,) = study.lead
            limits = answers.with_interval(rate, figures)
            return say("The rate was {}{}{}.", Strong(figures.value(rate)), self.unit, limits)
        ranked = sorted(
            zip(
                (x / time for x, time in study.counts),
                self.table.axes[0].spoken,
                strict=True,
            )
        )
        (low, first), (high, last) = ranked[0], ranked[-1]
        if not high:
            return ["There were no events in any group."]
        said = say(
            "The rate ran from {}{} for {} to {} for {}. ",
            Strong(figures.share(low)),
            self.unit,
            first,
            Strong(figures.share(high)),
            last,
        )
        overall = study.test("pearson")
        return [
            *said,
            *answers.on_p(overall, study.options, "if the rates were equal"),
            *answers.on_trend(study.verdicts, overall, study.options),
        ]

    def counts_grid(self) -> Grid:
        return counts_grid(
            self.table, self.figures, self.study.reference if self.study.pairs else None
        )

    def grids(self) -> Sequence[Grid]:
        study = self.study
        rates = [*study.rates, *study.more_findings]
        return [self.counts_grid(), *map(self.measures_grid, filter(None, (study.ratios, rates)))]

    def remarks(self) -> Iterator[Note]:
        study = self.study
        yield from super().remarks()
        if study.pairs:
            expected = rate_tables.expected_if_equal(study.counts).tolist()
            yield from cautions.on_small_expected(expected, "Go by the rate ratios' intervals")
            has_trend = "trend" in study.tests_shown()
            yield from on_trend(self.table.axes[0], study.options.scores, has_trend)

    def forest(self) -> Forest:
        return forests.of_findings(
            self.study.ratios or self.study.rates, self.figures, self.study.options
        )

    def working(self) -> Iterator[Step]:
        study = self.study
        yield working.legend(study.options.level, {}, "A group has a events in the person-time T.")
        a, time = study.counts[0]
        yield rate_step(study.rates[0], a, time)
        for finding in study.more_findings:
            log_ratio = "At a true rate λ, the log likelihood ratio is a ln(λT/a) − (λT − a)."
            yield working.per_unit_of_time(likelihood_curves.step(finding, log_ratio))
        for level, pair in islice(study.pairs.items(), 1):
            yield ratio_step(pair.counts, study.ratios[0]._replace(label=f"Rate ratio, {level}"))
        if study.pairs and not math.isnan(study.verdicts[0].result.p):
            yield from tests_of_groups(
                study.counts, study.scores, study.verdicts, study.options.sides
            )
