"""The report of many 2×2 tables."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import ClassVar

from ..._errors import TooLargeError, counted
from ...data import vocabulary
from ...data.notes import Note
from ...render.pictures import Forest
from ...render.report import Grid, Prose, Step
from ...stats import odds_ratio, risk_ratio
from ...stats.basics import divide
from ..common import designs, forests, multiplicity, working
from ..common.figures import PERCENT, Figures, unit_for
from ..common.measures import Scale
from ..common.view import SWAPS, View
from ..twobytwo.measures import ODDS_RATIO
from ..twobytwo.working import symbols
from . import labels, tables, wording
from .paper import ComparePaper
from .study import CompareStudy

MOST_PLOTTED = 60


class CompareView(View[CompareStudy]):
    paper = ComparePaper
    swaps: ClassVar = {name: SWAPS[name] for name in ("Swap groups", "Swap outcomes")}

    @cached_property
    def figures(self) -> Figures:
        study = self.study
        risks = (divide(row[0], sum(row)) for line in study.lines for row in line.counts)
        return Figures(unit_for(risks) if study.has_risks else PERCENT, study.options.digits)

    def heading(self) -> str:
        compared = "{} compared with {}".format(*labels.of_groups(self.table))
        outcomes = self.table.axes[-1]
        if not self.study.are_outcomes:
            return f"{outcomes.spoken[0]}: {compared}"
        if labels.is_reversed(outcomes):
            return f"Without each outcome: {compared}"
        is_plain = vocabulary.first_level(outcomes.levels) == 0
        return compared if is_plain else f"{outcomes.spoken[0]}: {compared}"

    def context(self) -> Sequence[str]:
        study = self.study
        size = counted(len(study.lines), "outcome" if study.are_outcomes else "exposure")
        if not study.are_outcomes and len(study.lines) > 1:
            size += ", the highest ratio first"
        return [designs.context(self.table, study.options, size)]

    def answer(self) -> Prose:
        return wording.answer(self.study, self.figures)

    def counts_grid(self) -> Grid:
        return tables.of_counts(self.table)

    def grids(self) -> Sequence[Grid]:
        study = self.study
        found = [tables.of_ratios(study, self.figures), tables.of_shares(study, self.figures)]
        if study.others:
            found.append(tables.of_others(self.table, study.others, self.figures))
        return found

    def remarks(self) -> Iterable[Note]:
        return designs.notes(self.table, self.study.design)

    def cautions(self) -> Iterator[Note]:
        return wording.remarks(self.study)

    def working(self) -> Iterator[Step]:
        yield from self.ratio_steps()
        if adjust := self.study.options.adjust:
            yield multiplicity.step([line.tested for line in self.study.lines], adjust)

    def ratio_steps(self) -> Iterator[Step]:
        """The working of each line's ratio."""
        lines, names = self.study.lines, labels.of_lines(self.table)
        formula, value = "(a/n1)/(c/n0)", risk_ratio.value
        if self.study.ratio is ODDS_RATIO:
            formula, value = "a*d/(b*c)", odds_ratio.value
        ratios = []
        for line in lines:
            name = names[line.label]
            ratio = working.line(name, formula, symbols(line.counts), value(line.counts))
            ratios.append(ratio._replace(group=name))
        remark = "Each line's full working is in its own result, under comparisons."
        yield Step(lines[0].ratio.label, ratios, remark, key=self.study.ratio.name)

    def forest(self) -> Forest:
        lines, names = self.study.lines, labels.of_lines(self.table)
        if len(lines) > MOST_PLOTTED:
            raise TooLargeError(f"The plot takes at most {MOST_PLOTTED} lines. Compare fewer.")
        trees = [forests.tree(x.ratio, names[x.label], self.figures) for x in lines]
        panel = forests.panel(trees, Scale.RATIO)
        panel = replace(panel, label=lines[0].ratio.label)
        return forests.forest([panel], f"{lines[0].ratio.label}s", self.study.options.level)
