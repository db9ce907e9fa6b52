"""The report of a Table 1."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import ClassVar

from ..._errors import listed
from ...data.notes import Note
from ...data.summaries import Distribution
from ...render.digits import DASH, worked
from ...render.report import Grid, Prose, Step
from ...stats import summaries
from ..common.view import View
from ..common.working import line, of_test, stated
from . import comparisons, pictures, table, wording
from .paper import DescribePaper
from .study import AVERAGES, DescribeStudy, Stratum


class DescribeView(View[DescribeStudy]):
    paper = DescribePaper
    has_exercises = False
    swaps: ClassVar = {}
    plots: ClassVar = {
        "each": lambda view: pictures.of_each(view.study, ("number", "category", "yes/no")),
        "histogram": lambda view: pictures.of_each(view.study, ("number",)),
        "bars": lambda view: pictures.of_each(view.study, ("category", "yes/no")),
        "box": lambda view: pictures.box_plots(view.study),
        "scatter": lambda view: pictures.scatter(view.study),
    }

    def heading(self) -> str:
        return wording.heading(self.study)

    def context(self) -> Sequence[str]:
        return []

    def answer(self) -> Prose:
        return []

    def counts_grid(self) -> Grid:
        grid = table.build(self.study, AVERAGES)
        return replace(grid, caption=" ".join(wording.on_table(self.study)))

    def grids(self) -> Sequence[Grid]:
        found = [self.counts_grid()]
        if self.study.options.tests:
            found.append(comparisons.of_tests(self.study))
            if len(self.study.compared_groups) == 2:
                found.append(comparisons.of_differences(self.study))
        return [grid for grid in found if grid.rows]

    def remarks(self) -> Iterator[Note]:
        study = self.study
        yield from map(Note, wording.on_ungrouped(study))
        if study.options.smd:
            if sentences := list(wording.on_standardized_differences(study)):
                yield Note(" ".join(sentences))
            yield from self._on_undefined_differences()
        if study.options.tests:
            yield from self._on_tests()

    def _on_undefined_differences(self) -> Iterator[Note]:
        study, undefined = self.study, []
        for column, stratum in product(study.data.columns, study.strata):
            if column.kind != "date" and math.isnan(study.standardized_difference(column, stratum)):
                undefined.append(column.name)
        if undefined:
            yield Note(
                f"An SMD of {listed(dict.fromkeys(undefined))} cannot be worked out ({DASH}), "
                "because there are too few values, or two groups have none in common."
            )

    def _on_tests(self) -> Iterator[Note]:
        study = self.study
        tests = comparisons.each_test(study, AVERAGES)
        if untested := dict.fromkeys(x.column.name for x in tests if math.isnan(x.result.p)):
            yield Note(
                f"A test of {listed(untested)} cannot be worked out ({DASH}), because there are "
                "too few values, or they do not vary."
            )
        yield Note(
            "Each test ignores the others, so among many a p may be small by "
            "chance. A p does not say whether a variable confounds; and at the start of a "
            "randomised trial, every difference is due to chance."
        )

    def working(self) -> Iterator[Step]:
        """Of the first number and the first category, for everyone; and the first t test."""
        study = self.study
        numbers = (x for x in study.data.columns if x.kind == "number" and len(x.counts) > 1)
        if column := next(numbers, None):
            own = study.summary(column, None)
            values = {"n": own.n, "sum": own.mean * own.n, "squares": own.sd**2 * (own.n - 1)}
            lines = [
                line("mean", "sum/n", values, own.mean),
                line("SD", "sqrt(squares/(n - 1))", values, own.sd),
                line("rank of the lower quartile", "1 + (n - 1)/4", values, 1 + (own.n - 1) / 4),
                stated("lower quartile", worked(own.q1)),
            ]
            remark = (
                "The squares are those of each value's distance from the mean. A rank between two "
                "values gives a quartile that far between them."
            )
            yield Step(f"{column.label}, overall", lines, remark, key="mean")
        if column := next((x for x in study.data.columns if x.levels), None):
            yield self._share(study.with_missing_level(column))
        if study.options.tests and len(study.compared_groups) == 2:
            for test in comparisons.each_test(study, AVERAGES):
                if test.name == "welch" and not math.isnan(test.result.p):
                    yield self._t_test(test.column, test.stratum)
                    break

    def _share(self, column: Distribution) -> Step:
        study, title = self.study, f"{column.label}: {column.levels[0]}"
        if study.options.percent == "row":
            for stratum in study.strata:
                counts = column.counts[0, list(stratum.groups)]
                if total := int(counts.sum()):
                    values = {"count": int(counts[0]), "total": total}
                    lines = [line("share", "count/total", values, counts[0] / total)]
                    remark = "The total is that of the row, over the groups that are compared."
                    group = study.groups[stratum.groups[0]]
                    return Step(f"{title}, {group}", lines, remark, key="share")
        count, missing = int(column.counts[0].sum()), study.missing(column, None)
        values = {"count": count, "N": study.size(None), "missing": missing}
        share = count / (study.size(None) - missing)
        formula = "count/N" if study.options.missing_level else "count/(N - missing)"
        return Step(f"{title}, overall", [line("share", formula, values, share)], key="share")

    def _t_test(self, column: Distribution, stratum: Stratum) -> Step:
        study = self.study
        first, second = study.moments(column, stratum)
        names = [study.groups[n] for n in stratum.groups]
        test = study.comparison(column, "welch", stratum)
        error, _ = summaries.difference_error(first, second)
        values = {"m1": first.mean, "v1": first.variance, "n1": int(first.n), "SE": error}
        values |= {"m2": second.mean, "v2": second.variance, "n2": int(second.n)}
        lines = [
            line("SE", "sqrt(v1/n1 + v2/n2)", values, error),
            line("t", "(m2 - m1)/SE", values, study.welch_t(column, stratum)),
            line(
                "df",
                "(v1/n1 + v2/n2)**2/((v1/n1)**2/(n1 - 1) + (v2/n2)**2/(n2 - 1))",
                values,
                test.df,
            ),
        ]
        remark = (
            f"Group 1 is {names[0]}, and group 2 is {names[1]}. Each has n values, "
            "with the mean m and the variance v, which is SD². p comes from the t distribution."
        )
        return of_test(f"{column.label}: Welch's t test", lines, test, remark)
