"""The numbers of many 2×2 tables, one a line."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

from ..._errors import TableError, listed
from ...data.counts import Counts
from ...reading.request import Role
from ...stats.basics import Fourfold
from ..common import designs, multiplicity
from ..common.declaring import Option, choice
from ..common.measures import Finding, Measure, Test
from ..common.multiplicity import Adjustable, CorrectedTest
from ..common.options import Designed, Labels, RatioMethod, Sized, TwoGroups
from ..common.row_options import several_columns
from ..common.values import TestResult
from ..twobytwo.measures import ODDS_RATIO, RISK_DIFFERENCE, RISK_RATIO, TESTS


class CompareOptions(TwoGroups, Sized, Designed, Adjustable):
    method: Option[RatioMethod, str | None] = choice(
        None, RatioMethod, "kind of interval", editable=True
    )
    by: Option[Labels, str | None] = several_columns(
        Role.STRATUM, "from rows: column of the strata to adjust each line for", for_rows=False
    )


class Line(NamedTuple):
    """The figures of one line, which the table, the sentences and the plot all quote."""

    label: str
    counts: Fourfold  # Over all strata.
    usual: Finding  # The lead ratio by its usual method, as the records have it.
    ratio: Finding  # The same as it is shown: with a score interval where Wald's is doubtful.
    tested: CorrectedTest


class CompareStudy(designs.DesignedStudy[CompareOptions]):
    @property
    def ratio(self) -> Measure:
        """The lead measure of one 2×2 table."""
        return self.choose_ratio(RISK_RATIO, ODDS_RATIO)

    @property
    def are_outcomes(self) -> bool:
        """Whether each line is an outcome, and not an exposure."""
        return self.table.axes[0].is_outcome

    @property
    def has_strata(self) -> bool:
        return has_strata(self.table)

    @property
    def line_test(self) -> tuple[str, Test]:
        """One test for all lines, so that their p-values can be ranked and corrected."""
        name = "fisher" if self.options.method == "exact" else "pearson"
        return name, TESTS[name]

    def is_modified(self, label: str) -> bool:
        """Whether a line has strata that differ in the lead measure."""
        return False

    def crude_counts(self, counts: Any) -> Fourfold:
        """One line's counts as a 2×2 table."""
        table: Fourfold = counts
        return table

    def ratio_of(self, label: str, counts: Any) -> Finding:
        return self.ratio.finding(
            counts, self.options, None, designs.label(self.ratio, self.design), label
        )

    @cached_property
    def lines(self) -> list[Line]:
        """Exposures come with the highest ratio first; outcomes keep their order."""
        labels = self.table.axes[0].levels
        tests = multiplicity.corrected(
            labels, list(map(self._test, self.counts)), self.options.adjust
        )
        lines = []
        for label, counts, tested in zip(labels, self.counts, tests, strict=True):
            usual, crude = self.ratio_of(label, counts), self.crude_counts(counts)
            shown = usual
            if (
                usual.is_wald
                and has_small_count(crude)
                and not usual.measure.method_asked(self.options)
            ):
                shown = usual.by("score", counts, self.options)
            lines.append(Line(label, crude, usual, shown, tested))
        return lines if self.are_outcomes else sorted(lines, key=_rank)

    def _test(self, counts: Any) -> TestResult:
        name, test = self.line_test
        if not all(map(any, self.crude_counts(counts))):
            return TestResult(math.nan, math.nan, math.nan, name)
        return test.result(name, counts, self.options.sides)

    @cached_property
    def others(self) -> list[list[Finding]]:
        """For each line, what the method "all" adds to its ratio."""
        if self.options.method != "all":
            return []
        return [self._other_findings(line) for line in self.lines]

    def _other_findings(self, line: Line) -> list[Finding]:
        wanted: list[tuple[Measure, str | None]] = [(ODDS_RATIO, "score")]
        if self.has_risks:
            wanted = [(RISK_DIFFERENCE, None), (RISK_RATIO, "score"), (ODDS_RATIO, None)]
        return [
            measure.finding(
                line.counts, self.options, method, designs.label(measure, self.design), line.label
            )
            for measure, method in [*wanted, (ODDS_RATIO, "exact")]
        ]

    def single(self, label: str, counts: Any) -> Counts:
        """One line, as a table of its own."""
        return replace(self.table, counts=counts, axes=self.table.axes[1:], notes=(), title=label)

    def check(self) -> None:
        super().check()
        labels = self.table.axes[0].levels
        if twice := sorted({label for label in labels if labels.count(label) > 1}):
            raise TableError(f"Two lines are labelled {listed(twice)}. Give each its own label.")
        if self.options.by is not None and not self.has_strata:
            raise TableError(
                "The by option needs one row a person. Name the outcome's column too, or use "
                "stratified on each line's tables."
            )

    def find(self) -> Sequence[Finding]:
        return [line.usual for line in self.lines] + [f for row in self.others for f in row]

    def find_lead(self) -> Sequence[Finding]:
        return [line.ratio for line in self.lines]

    def records(self) -> list[dict[str, Any]]:
        tests = [line.tested for line in self.lines]
        return [*super().records(), *multiplicity.records(tests, self.options.adjust)]


def has_strata(table: Counts) -> bool:
    """Whether each line is a set of 2×2 tables, and not one."""
    return len(table.axes) == 4


def has_small_count(table: Fourfold) -> bool:
    return min(map(min, table)) < 5


def _rank(line: Line) -> tuple[bool, float, float]:
    """A key that puts the highest ratio first.

    An infinite ratio whose interval covers 1, as from a group of one, ranks by its lower limit.
    """
    e = line.usual.estimate
    if math.isnan(e.value):
        return True, 0, 0
    if e.value < math.inf:
        return False, -e.value, -e.lower
    score = line.usual.measure.methods.get("score")
    lower = score.compute(line.counts, e.level).lower if score else e.lower
    return False, -math.inf if lower > 1 else -lower, -lower
