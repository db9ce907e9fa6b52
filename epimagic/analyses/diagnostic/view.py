"""The report of a diagnostic test."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import groupby
from typing import ClassVar

from ..._errors import quoted
from ...data import vocabulary
from ...data.notes import Note
from ...render.digits import amount, percent
from ...render.pictures import Chart, Forest, Panel, Series
from ...render.report import Grid, Prose, Step, Strong, say
from ...stats import impact
from ..common import cautions, forests, grids, phrases
from ..common.measures import Finding
from ..common.view import SWAPS, View
from . import working
from .paper import DiagnosticPaper
from .study import DiagnosticStudy


class DiagnosticView(View[DiagnosticStudy]):
    paper = DiagnosticPaper
    plots: ClassVar = {
        "forest": lambda view: view.forest(),
        "prevalence": lambda view: view.by_prevalence(),
    }
    swaps: ClassVar = dict(
        zip(("Swap rows", "Swap columns", "Transpose"), SWAPS.values(), strict=True)
    )

    def heading(self) -> str:
        test, truth = (axis.spoken[0] for axis in self.table.axes)
        return f"{test} (rows) as a test for {truth} (columns)"

    def context(self) -> Sequence[str]:
        is_given = self.study.options.prevalence is not None
        return [
            f"{phrases.people(sum(map(sum, self.study.counts)))}; prevalence "
            f"{percent(self.study.prevalence)} {'as given' if is_given else 'in this sample'}"
        ]

    @cached_property
    def _in_whole_people(self) -> tuple[tuple[int, int], tuple[int, int]]:
        """The table of a round number of people, at the prevalence."""
        found, cleared = (finding.estimate.value for finding in self.study.lead)
        prevalence = self.study.prevalence
        people = 10 ** max(3, math.ceil(math.log10(50 / min(prevalence, 1 - prevalence))))
        diseased = round(people * prevalence)
        true, false = round(diseased * found), round((people - diseased) * (1 - cleared))
        return (true, false), (diseased - true, people - diseased - false)

    def answer(self) -> Prose:
        (true, false), (missed, cleared) = self._in_whole_people
        results, truth = self.table.axes
        positive, negative, verb = "positive", "negative", "test positive"
        if vocabulary.first_level(results.levels) != 0:
            positive, negative = map(quoted, results.named_levels)
            verb = f"be {positive}"
        sensitivity, specificity = (Strong(self.figures.value(f)) for f in self.study.lead)
        return say(
            "The result was {} in {} of those with {}, and {} in {} of the others. Among {} people "
            "of whom {} have it, about {} would {}, and {} of those would have it.",
            positive,
            sensitivity,
            truth.named_levels[0],
            negative,
            specificity,
            amount(true + false + missed + cleared),
            amount(true + missed),
            Strong(amount(true + false)),
            verb,
            Strong(amount(true)),
        )

    def counts_grid(self) -> Grid:
        return grids.counts(self.table)

    def grids(self) -> Sequence[Grid]:
        runs = groupby(self.study.findings_shown, lambda finding: finding.measure.scale)
        caption = f"To be expected at a prevalence of {percent(self.study.prevalence)}"
        expected = grids.counts(replace(self.table, counts=self._in_whole_people))
        measures = [self.measures_grid(list(run)) for _, run in runs]
        return [self.counts_grid(), *measures, grids.read_only(expected, caption)]

    def remarks(self) -> Iterator[Note]:
        (tp, fp), (fn, tn) = self.study.counts
        if tp * tn < fp * fn:
            yield Note(
                "The test is positive less often with the disease than without it. If rows or "
                "columns are swapped, set exposed (the positive result) and event (the disease).",
                True,
            )
        if self.study.options.prevalence is None:
            yield Note(
                "The predictive values hold only at this sample's prevalence. Give another with "
                "--prevalence."
            )
        if min(tp, fp, fn, tn) < 5 and any(f.is_wald for f in self.study.findings_shown):
            yield cautions.on_doubtful_wald("A count is under 5", self.flag("--method score"))

    def why_undefined(self, finding: Finding | None) -> str:
        return (
            "a count is 0"
            if all(map(any, self.study.counts))
            else "everyone had the same test result"
        )

    def working(self) -> Iterator[Step]:
        study = self.study
        yield from working.steps(study.counts, study.findings, study.options.prevalence)
        yield working.of_odds_ratio(study.counts, study.more_findings[0])

    def forest(self) -> Forest:
        return forests.of_findings(self.study.findings, self.figures, self.study.options)

    def by_prevalence(self) -> Chart:
        positive, negative = (
            self.study.named("positive_likelihood_ratio").value,
            self.study.named("negative_likelihood_ratio").value,
        )
        grid, at = [(n + 0.01) / 200.02 for n in range(201)], self.study.prevalence
        values = (
            self.study.named("positive_predictive_value").value,
            self.study.named("negative_predictive_value").value,
        )
        series = [
            Series("line", grid, [impact.risk_at(positive, p) for p in grid], "Positive result"),
            Series(
                "dashed",
                grid,
                [1 - impact.risk_at(negative, p) for p in grid],
                "Negative result",
                1,
            ),
            Series("points", [at, at], values, f"At {percent(at)}", 2),
        ]
        title = "How often a result is right depends on the prevalence"
        panel = Panel(
            series,
            "Prevalence",
            "Predictive value",
            x_scale="percent",
            y_scale="percent",
            y_range=(0, 1.02),
        )
        return Chart(
            [[panel]],
            title,
            f"Line chart. {title}. At {percent(at)}: positive {percent(values[0])}, negative "
            f"{percent(values[1])}.",
        )
