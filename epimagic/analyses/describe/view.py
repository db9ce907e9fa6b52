"""The report of a Table 1."""

import math
from collections.abc import Iterator, Sequence
from typing import ClassVar

from ..._errors import listed
from ...data.notes import Note
from ...data.summaries import Distribution
from ...render.digits import DASH, worked
from ...render.report import Grid, Prose, Step
from ...stats import summaries
from ..common import phrases
from ..common.view import View
from ..common.working import line, of_test, stated
from . import pictures, table
from .study import DescribeStudy, moments_by_group


class DescribeView(View[DescribeStudy]):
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
        axis = self.table.axes[0]
        said = f"Characteristics of {phrases.people(self.study.size(None))}"
        return (
            f"{said}, by {phrases.subject(axis) or axis.levels[0]}" if self.study.groups else said
        )

    def context(self) -> Sequence[str]:
        return []

    def answer(self) -> Prose:
        return []

    def counts_grid(self) -> Grid:
        return table.build(self.study)

    def grids(self) -> Sequence[Grid]:
        study = self.study
        has_means = any(column.kind == "number" for column in study.data.columns)
        if study.options.tests and has_means and len(study.groups) == 2:
            return [self.counts_grid(), table.of_differences(study)]
        return [self.counts_grid()]

    def remarks(self) -> Iterator[Note]:
        study = self.study
        if ungrouped := study.data.ungrouped:
            yield Note(
                f"Overall includes {phrases.people(ungrouped)} in no group, for want of a value."
            )
        if study.options.tests:
            yield from self._on_tests()

    def _on_tests(self) -> Iterator[Note]:
        study = self.study
        results = [
            (column.name, study.comparison(column, name))
            for column in study.data.columns
            for name in study.usual_tests_of(column)
        ]
        if untested := dict.fromkeys(name for name, result in results if math.isnan(result.p)):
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
            count, missing = int(column.counts[0].sum()), study.missing(column, None)
            values = {"count": count, "N": study.size(None), "missing": missing}
            share = count / (study.size(None) - missing)
            lines = [line("share", "count/(N - missing)", values, share)]
            yield Step(f"{column.label}: {column.levels[0]}, overall", lines, key="share")
        if study.options.tests and len(study.groups) == 2:
            for column in study.data.columns:
                if column.kind == "number" and not math.isnan(study.welch_t(column)):
                    yield self._t_test(column)
                    break

    def _t_test(self, column: Distribution) -> Step:
        study, (first, second) = self.study, moments_by_group(column)
        test, (error, _) = (
            study.comparison(column, "welch"),
            summaries.difference_error(first, second),
        )
        values = {"m1": first.mean, "v1": first.variance, "n1": int(first.n), "SE": error}
        values |= {"m2": second.mean, "v2": second.variance, "n2": int(second.n)}
        lines = [
            line("SE", "sqrt(v1/n1 + v2/n2)", values, error),
            line("t", "(m2 - m1)/SE", values, study.welch_t(column)),
            line(
                "df",
                "(v1/n1 + v2/n2)**2/((v1/n1)**2/(n1 - 1) + (v2/n2)**2/(n2 - 1))",
                values,
                test.df,
            ),
        ]
        remark = (
            f"Group 1 is {study.groups[0]}, and group 2 is {study.groups[1]}. Each has n values, "
            "with the mean m and the variance v, which is SD². p comes from the t distribution."
        )
        return of_test(f"{column.label}: Welch's t test", lines, test, remark)
