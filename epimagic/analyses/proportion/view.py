"""The report of one proportion."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import ClassVar

from ...data.notes import Note
from ...render.digits import amount, brief
from ...render.marks import round_reach
from ...render.pictures import Chart, Forest, ForestPanel, Icons
from ...render.report import Grid, Prose, Step, Strong, say
from ...stats import support
from .. import likelihood_curves
from ..common import answers, cautions, forests, grids, phrases, working
from ..common.figures import Figures, unit_for
from ..common.icons import icons_of
from ..common.view import SWAPS, View
from .paper import ProportionPaper
from .study import RISK, SUPPORTED_RANGE, ProportionStudy


class ProportionView(View[ProportionStudy]):
    paper = ProportionPaper
    plots: ClassVar = {
        "forest": lambda view: view.forest(),
        "icons": lambda view: view.icons(),
        "likelihood": lambda view: view.likelihood(),
    }
    swaps: ClassVar = {"Swap outcomes": SWAPS["Swap outcomes"]}

    @property
    def _share(self) -> float:
        return float(self.study.counts[0] / sum(self.study.counts))

    @cached_property
    def figures(self) -> Figures:
        options = self.study.options
        return Figures(unit_for([self._share, options.null or 0]), options.digits)

    def heading(self) -> str:
        return f"{self.table.axes[0].spoken[0]}: one proportion"

    def context(self) -> Sequence[str]:
        return [phrases.people(sum(self.study.counts))]

    def answer(self) -> Prose:
        study, figures, options = self.study, self.figures, self.study.options
        (found,) = study.lead
        said = say(
            "{} of {} is {} ({} {}).",
            amount(study.counts[0]),
            amount(sum(study.counts)),
            Strong(figures.value(found) + figures.suffix),
            answers.interval_name(found),
            figures.interval(found),
        )
        if options.null is not None:
            null = f"if the truth were {figures.share(options.null)}{figures.suffix}"
            test, source = study.test("score"), ""
            if cautions.are_small(study.expected):
                test, source = study.test("exact"), "exact "
            said += [" ", *answers.on_p(test, options, null, source)]
        return said

    def counts_grid(self) -> Grid:
        header = [grids.label(self.table.axes[0].name), grids.label("Count")]
        rows = [
            [grids.level_cell(self.table, 0, i), grids.count_cell(x, i)]
            for i, x in enumerate(self.study.counts)
        ]
        return Grid(
            header, [*rows, [grids.aside("Total"), grids.total_cell(sum(self.study.counts))]]
        )

    def grids(self) -> Sequence[Grid]:
        counts, measures = super().grids()
        if (null := self.study.options.null) is not None:
            marks = [mark._replace(null=null) if mark else None for mark in measures.marks]
            measures = replace(measures, marks=marks, on_marks="The upright line marks the null")
            name = f"Null value{self.figures.suffix}"
            measures = grids.with_figure(measures, name, self.figures.share(null))
        return [counts, measures]

    def remarks(self) -> Iterator[Note]:
        study, null = self.study, self.study.options.null
        if study.lead[0].is_substitute:
            yield cautions.on_doubtful_wald("A count is under 5", " that stand under them")
        yield from cautions.on_small_expected(study.expected, "Use the exact p")
        if null is not None:
            tested = [f._replace(measure=replace(RISK, null=null)) for f in study.findings]
            remedy = " Wilson's interval always agrees with the score test."
            yield from cautions.on_disagreement(tested, study, remedy)

    def working(self) -> Iterator[Step]:
        study, options = self.study, self.study.options
        values = {"x": study.counts[0], "n": sum(study.counts)}
        yield working.legend(options.level, values)
        yield working.share(study.findings[0], "x/n", values, values["n"])
        for finding in study.more_findings:
            yield likelihood_curves.step(
                finding,
                "At a true proportion π, the log likelihood ratio is "
                "x ln(π/p) + (n − x) ln((1 − π)/(1 − p)).",
            )
        if options.null is not None:
            score, second = study.verdicts[:2]
            formula = "(x - n*p0)**2/(n*p0*(1 - p0))"
            statistic = working.line(
                "χ²", formula, {**values, "p0": options.null}, score.result.statistic
            )
            yield working.chi_square(score.test.label, [statistic], score.result, options.sides)
            null = f"If the truth is p₀ = {brief(options.null)}, x is binomial"
            half = ", counting half of x itself" if second.result.method == "mid-p" else ""
            yield working.binomial(second.test.label, [], null + half, second.result, options.sides)

    def forest(self) -> Forest:
        study = self.study
        found = [RISK.finding(study.counts, study.options, key) for key in RISK.methods]
        trees = [forests.tree(f, f.method_label, self.figures) for f in found]
        reach = round_reach(max(study.options.null or 0, *(tree.upper for tree in trees)))
        panel = ForestPanel(
            trees, study.options.null, is_percent=True, starts_at_zero=True, held_reach=reach
        )
        return forests.forest(
            [panel], "The proportion by each method,", study.options.level, "the null"
        )

    def icons(self) -> Icons:
        name = self.table.axes[0].spoken[0]
        return icons_of([name], [self._share], "The events, in blue")

    def likelihood(self) -> Chart:
        counts, options = self.study.counts, self.study.options
        curve = likelihood_curves.Curve(
            SUPPORTED_RANGE.finding(counts, options), partial(support.binomial_log_ratio, *counts)
        )
        x_label = f"True proportion{self.figures.suffix}"
        return likelihood_curves.chart([curve], self.figures, x_label, options.null)
