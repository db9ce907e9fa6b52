"""A Table 1 as a paper has it."""

import math
from collections.abc import Iterator
from dataclasses import replace

from ..._errors import counted
from ...render.digits import DASH
from ...render.report import Grid
from ..common import phrases
from ..common.paper import Paper, reasons_of
from . import comparisons, table, wording
from .comparisons import Comparison
from .study import AVERAGES, Average, DescribeStudy

# A paper gives one summary of a number. The median is fair to any shape, and is gtsummary's too.
_UNCHOSEN: tuple[Average, ...] = ("median",)
_SUMMARIES = {"mean": "the mean and standard deviation", "median": "the median and quartiles"}


class DescribePaper(Paper[DescribeStudy]):
    def caption(self) -> str:
        return wording.heading(self.study)

    def table(self) -> Grid:
        return replace(table.build(self.study, _UNCHOSEN), rules=())

    def footnotes(self) -> Iterator[str]:
        study = self.study
        if self._summed_up_by("mean"):
            yield "SD is the standard deviation."
        yield from wording.on_table(study)
        if study.options.smd:
            yield from wording.on_standardized_differences(study)
        yield from self._on_tests()
        if wording.has_missing_level(study) and (study.options.tests or study.options.smd):
            yield "Where categories were compared, missing values counted as a level."
        if any(DASH in cell.text for row in self.table().rows for cell in row[1:]):
            yield f"A dash ({DASH}) marks a figure that could not be calculated."

    def design(self) -> Iterator[str]:
        study = self.study
        said = f"The characteristics of {phrases.people(study.size_shown)} were described"
        if not study.groups:
            yield f"{said}."
        elif study.options.no_overall:
            yield f"{said} by {wording.grouping(study)}."
        else:
            yield f"{said} overall and by {wording.grouping(study)}."

    def rows(self) -> Iterator[str]:
        data = self.study.data
        # "All were analysed" would be false of a table that then leaves some out.
        leaves_some_out = self.study.size_shown < self.study.size(None)
        has_exclusions = any(step.excluded for step in data.flow)
        if data.is_counted or (leaves_some_out and has_exclusions):
            yield from self._on_rows_kept()
        elif not leaves_some_out:
            yield from super().rows()
        if data.ungrouped:
            fate = "left out" if leaves_some_out else "counted only in the overall figures"
            were = "was" if data.ungrouped == 1 else "were"
            yield f"For want of a group, {phrases.people(data.ungrouped)} {were} {fate}."

    def _on_rows_kept(self) -> Iterator[str]:
        flow, is_counted = self.study.data.flow, self.study.data.is_counted
        if not flow:
            return
        read, left = flow[0].left, flow[-1].left
        rows = f"{counted(read, 'row')} of counts" if is_counted else counted(read, "record")
        if read == left:
            yield f"The data were {rows}."
            return
        were = "was" if read - left == 1 else "were"
        yield f"Of {rows}, {read - left:,} {were} left out ({reasons_of(flow)})."

    def analysis(self) -> Iterator[str]:
        study = self.study
        yield from self._on_numbers()
        if any(column.levels for column in study.data.columns):
            across = " across the groups" if study.options.percent == "row" else ""
            yield f"Categorical variables were summarized by counts and percentages{across}."
        if any(column.kind == "date" for column in study.data.columns):
            yield "Dates were summarized by their range."
        if not (study.options.tests or study.options.smd):
            return
        yield from wording.on_strata(study)
        yield from self._on_tests()
        if study.options.smd:
            yield from wording.on_standardized_differences(study)

    def missing_values(self) -> Iterator[str]:
        study = self.study
        lacking = [column for column in study.data.columns if table.has_missing(study, column)]
        if wording.has_missing_level(study):
            yield "Missing values of a categorical variable were counted as a level of their own."
            if not all(column.levels for column in lacking):
                yield "Every other variable was summarized among those who had a value."
        elif lacking:
            yield "Each variable was summarized among those who had a value."

    def _summed_up_by(self, average: Average) -> list[str]:
        """The labels of the numbers that the table gives this average of."""
        study = self.study
        return [x.label for x in study.numbers if average in (study.averages_of(x) or _UNCHOSEN)]

    def _on_numbers(self) -> Iterator[str]:
        clauses = []
        for average in AVERAGES:
            labels = self._summed_up_by(average)
            if labels and len(labels) == len(self.study.numbers):
                clauses.append(f"by {_SUMMARIES[average]}")
            elif labels:
                clauses.append(f"by {_SUMMARIES[average]} for {phrases.in_series(labels)}")
        if clauses:
            have_both = set(self._summed_up_by("mean")) & set(self._summed_up_by("median"))
            link = ", and also " if have_both else ", and "
            yield f"Continuous variables were summarized {link.join(clauses)}."
            if self.study.options.range:
                yield "Their ranges were also given."

    def _on_tests(self) -> Iterator[str]:
        """Only the tests that gave a p are named."""
        if not self.study.options.tests:
            return
        tests = comparisons.each_test(self.study, _UNCHOSEN)
        done = [test for test in tests if not math.isnan(test.result.p)]
        names = {test.name for test in done}
        if "welch" in names:
            kind = "t test" if len(self.study.compared_groups) == 2 else "analysis of variance"
            yield f"Means were compared by Welch's {kind}."
        if "kruskal-wallis" in names:
            yield "Variables shown as medians were compared by the Kruskal-Wallis rank test."
        exact = [test for test in done if test.name == "fisher"]
        pearson = "Pearson's chi-square test without continuity correction"
        if exact and "pearson" in names:
            yield (
                f"Proportions were compared by {pearson}, or by Fisher's exact test for "
                f"{_listed(exact)}, where an expected count was under 5."
            )
        elif exact:
            yield "Proportions were compared by Fisher's exact test."
        elif "pearson" in names:
            yield f"Proportions were compared by {pearson}."
        if simulated := [test for test in exact if test.is_simulated]:
            yield f"Fisher's p was estimated by simulation for {_listed(simulated)}."
        if done:
            yield "Tests were two-sided, with no correction for multiple comparisons."


def _listed(tests: list[Comparison]) -> str:
    return phrases.in_series(comparisons.label_of(test.column, test.stratum) for test in tests)
