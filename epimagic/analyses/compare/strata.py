"""Many comparisons, each adjusted for the same strata."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from ..._errors import listed
from ...data.counts import frozen
from ...data.notes import Note
from ...render.report import Cell, Grid, Step
from ...stats import strata
from ...stats.basics import Fourfold
from ..common import adjusting, designs, grids, phrases, working
from ..common.measures import Finding, Measure, Test
from ..stratified import measures
from ..stratified.working import adjusted_step
from ..twobytwo.measures import ODDS_RATIO, RISK_RATIO
from . import tables
from .paper import StrataPaper
from .study import CompareStudy
from .view import CompareView


class StrataStudy(CompareStudy):
    @property
    def adjusted_ratio(self) -> Measure:
        return self.choose_ratio(measures.RISK_RATIO, measures.ODDS_RATIO)

    @property
    def ratio(self) -> Measure:
        return ODDS_RATIO if self.adjusted_ratio is measures.ODDS_RATIO else RISK_RATIO

    @property
    def line_test(self) -> tuple[str, Test]:
        return "cmh", measures.TESTS["cmh"]

    def crude_counts(self, counts: Any) -> Fourfold:
        table: Fourfold = frozen(np.array(counts, dtype=object).sum(axis=0).tolist())
        return table

    def ratio_of(self, label: str, counts: Any) -> Finding:
        adjusted = self.adjusted_ratio
        name = f"Adjusted {designs.label(adjusted, self.design).lower()}"
        return adjusted.finding(counts, self.options, None, name, label)

    @cached_property
    def strata_of(self) -> dict[str, strata.Strata]:
        """Each line's tables, by its label."""
        return dict(zip(self.table.axes[0].levels, self.counts, strict=True))

    @cached_property
    def crude(self) -> list[Finding]:
        """The ratio of each line before adjusting."""
        found = [CompareStudy.ratio_of(self, line.label, line.counts) for line in self.lines]
        return [
            f._replace(measure=replace(f.measure, name=f"crude_{f.measure.name}")) for f in found
        ]

    @cached_property
    def others(self) -> list[list[Finding]]:
        return []

    def find_more(self) -> Sequence[Finding]:
        return self.crude

    def is_shown(self, finding: Finding) -> bool:
        return finding not in self.crude  # Only their values are shown.

    def is_modified(self, label: str) -> bool:
        own = self.strata_of[label]
        if name := measures.homogeneity_test(own, self.ratio is ODDS_RATIO):
            return measures.TESTS[name].compute(own, "two-sided").p < 1 - self.options.level
        return False


class StrataView(CompareView):
    study: StrataStudy
    paper = StrataPaper
    swaps: ClassVar = {}
    why_not_editable = (
        "The editor takes one line in strata at a time. Give it one of the result's comparisons, "
        "or use stratified."
    )

    def heading(self) -> str:
        return f"{super().heading()}, adjusted for {phrases.subject(self.table.axes[1])}"

    def context(self) -> Sequence[str]:
        return [f"{super().context()[0]}; {adjusting.layers(self.table.axes[1])}"]

    def counts_grid(self) -> Grid:
        shares = tables.of_shares(self.study, self.figures)
        caption = ". ".join(filter(None, ("All strata together, not adjusted", shares.caption)))
        return replace(shares, caption=caption)

    def grids(self) -> Sequence[Grid]:
        crude = [Cell(self.figures.value(finding)) for finding in self.study.crude]
        ratios = tables.of_ratios(self.study, self.figures)
        header = [ratios.header[0], grids.label("Crude"), *ratios.header[1:]]
        rows = [[row[0], cell, *row[1:]] for row, cell in zip(ratios.rows, crude, strict=True)]
        return [replace(ratios, header=header, rows=rows), self.counts_grid()]

    def cautions(self) -> Iterator[Note]:
        yield from super().cautions()
        if self.study.options.method == "all":
            yield Note("For every method of one line, use stratified with --method all.")
        if modified := list(filter(self.study.is_modified, self.study.strata_of)):
            yield Note(
                f"For {listed(modified)}, the {self.study.ratio.label.lower()} differs between the "
                "strata. This is called effect modification, so see each stratum with stratified."
            )

    def ratio_steps(self) -> Iterator[Step]:
        """The first line stands for all."""
        line = self.study.lines[0]
        remark = "Each stratum has rows a b and c d, with totals n₁ and n₀, and n in all."
        yield working.legend(self.study.options.level, {}, remark)
        yield adjusted_step(
            self.study.strata_of[line.label], line.ratio._replace(label=line.ratio.name)
        )
