"""The report of one list of counts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import ClassVar

import numpy as np

from ...data.notes import Note
from ...render.digits import amount, brief
from ...render.pictures import Chart, Panel, Series
from ...render.report import Cell, Grid, Prose, Step
from ..common import answers, cautions, grids, phrases, working
from ..common.view import View
from .paper import FitPaper
from .study import FitStudy


class FitView(View[FitStudy]):
    paper = FitPaper
    plots: ClassVar = {"bars": lambda view: view.bars()}
    swaps: ClassVar = {}

    def heading(self) -> str:
        weights = self.study.weights
        shares = ":".join(map(brief, weights[:12])) + (":…" if len(weights) > 12 else "")
        against = f"the shares {shares}" if self.study.options.expected else "equal shares"
        return f"{phrases.subject(self.table.axes[0]) or 'Counts'} compared with {against}"

    def context(self) -> Sequence[str]:
        counts = self.study.counts
        size = f"{sum(counts):,} in {len(counts):,} categories"
        if self.study.options.expected:
            return [size]
        return [f"{size}; equal shares are assumed (--expected gives others)"]

    def answer(self) -> Prose:
        study, null = self.study, "if the expected shares were true"
        said = answers.on_p(study.test("pearson"), study.options, null)
        at = int(np.abs(study.residuals).argmax())
        if study.test("pearson").p < 1 - study.options.level:
            level = self.table.axes[0].spoken[at]
            said += answers.on_largest_gap(
                level, study.counts[at], self.figures.number(study.expected[at])
            )
        return said

    def counts_grid(self) -> Grid:
        study, number = self.study, self.figures.number
        header = (self.table.axes[0].name, "Observed", "Expected", "Residual", "Contribution")
        lines = zip(study.counts, study.expected.tolist(), study.residuals.tolist(), strict=True)
        rows = [
            [
                grids.level_cell(self.table, 0, i),
                grids.count_cell(observed, i),
                Cell(number(expected)),
                Cell(number(residual), tone="marked" if abs(residual) > 2 else "plain"),
                Cell(number(residual**2)),
            ]
            for i, (observed, expected, residual) in enumerate(lines)
        ]
        total = sum(study.counts)
        totals = amount(total), number(total), "", number(study.test("pearson").statistic)
        rows.append([grids.aside("Total"), *(Cell(text, tone="quiet") for text in totals)])
        caption = "Residuals are (O − E)/√E; any beyond ±2 are marked"
        return Grid(list(map(grids.label, header)), rows, caption)

    def grids(self) -> Sequence[Grid]:
        study = self.study
        shares = self.measures_grid(study.findings)
        expected = dict(
            zip(self.table.axes[0].levels, study.expected / sum(study.counts), strict=True)
        )
        marks = [
            mark._replace(null=expected[f.group]) if mark else None
            for mark, f in zip(shares.marks, study.findings, strict=True)
        ]
        return [
            self.counts_grid(),
            replace(shares, marks=marks, on_marks="Upright lines mark the expected shares"),
        ]

    def remarks(self) -> Iterator[Note]:
        total = sum(self.study.weights)
        if max(self.study.weights) < 1 and abs(total - 1) > 0.005:
            yield Note(
                f"The expected fractions add up to {brief(total)}, not 1, and were rescaled.", True
            )
        yield from cautions.on_small_expected(
            self.study.expected.tolist(), "Merge small categories"
        )

    def bars(self) -> Chart:
        axis, places = self.table.axes[0], list(range(len(self.study.counts)))
        series = [
            Series("bars", places, self.study.counts, "Observed"),
            Series("points", places, self.study.expected, "Expected", 1),
        ]
        figures = "; ".join(
            f"{name} {o:,} against {brief(e)}"
            for name, o, e in zip(axis.levels, self.study.counts, self.study.expected, strict=True)
        )
        return Chart(
            [[Panel(series, axis.label or axis.name, "Count", categories=axis.levels)]],
            self.heading(),
            f"Bar chart of observed against expected counts. {figures}.",
        )

    def working(self) -> Sequence[Step]:
        test, weights = self.study.test("pearson"), self.study.weights
        values = {"N": sum(self.study.counts), "share": weights[0] / sum(weights)}
        sizes = {"categories": len(weights), "fitted_parameters": self.study.options.fitted}
        before = [
            working.line("df", "categories - 1 - fitted_parameters", sizes, test.df),
            working.line("first E", "N*share", values, self.study.expected[0]),
        ]
        cells = zip(self.study.counts, self.study.expected, strict=True)
        return [working.pearson(cells, before, test, "two-sided")]
