"""The report of a stratified table."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from ...data.notes import Note
from ...render.digits import amount
from ...render.pictures import Forest
from ...render.report import Cell, Grid, Prose, Step, say
from ...stats import strata
from ...stats.basics import divide
from ..common import adjusting, answers, designs, forests, grids, phrases
from ..common.figures import Figures, unit_for
from ..common.measures import Finding, Scale
from ..common.view import View
from . import notes, working
from .paper import StratifiedPaper
from .study import StratifiedStudy


def _method_in_brief(finding: Finding) -> str:
    """A row has several measures, and one name stands for each one's Wald or score method."""
    if finding.estimate.method in ("wald", "score", "stratified-score", "mantel-haenszel"):
        return finding.method_name
    return finding.method_label


class StratifiedView(View[StratifiedStudy]):
    paper = StratifiedPaper

    @cached_property
    def figures(self) -> Figures:
        study = self.study
        tables = study.counts if study.is_short else [study.crude.counts]
        risks = (divide(row[0], sum(row)) for table in tables for row in table)
        return Figures(unit_for(risks), study.options.digits)

    def heading(self) -> str:
        return phrases.comparison(*self.table.axes[1:])

    def context(self) -> Sequence[str]:
        axis, size = self.table.axes[0], sum(map(sum, self.study.crude.counts))
        where = f"{phrases.people(size)} in {adjusting.layers(axis)}"
        return [designs.context(self.table, self.study.options, where)]

    def answer(self) -> Prose:
        study, (ratio,), crude = self.study, self.study.lead, self.study.own_ratios[-2]
        difference = None if study.is_of_odds else study.columns["risk_difference"][-1]
        if math.isnan((difference or ratio).estimate.value):
            return [f"These strata give no adjusted {ratio.label.lower()}."]
        by = phrases.subject(self.table.axes[0]) or "the strata"
        group = self.table.axes[1].spoken[0]
        rest = answers.contrast(difference, ratio, self.figures)
        if difference is None:
            said = say("Adjusted for {}, {} had {}.", by, group, rest)
        else:
            word = designs.risk_word(study.design).lower()
            said = say("Adjusted for {}, the {} for {} was {}.", by, word, group, rest)
        said.append(adjusting.on_change(crude, ratio, self.figures))
        if any(self._on_modification()):
            said.append(" But the strata differ, so look at each.")
        return [*said, answers.on_cause(study.design)]

    def counts_grid(self) -> Grid:
        table, study = self.table, self.study
        if study.is_short:
            header = [
                grids.label(table.axes[0].name),
                grids.corner(*table.axes[1:]),
                *(grids.level_cell(table, 2, j) for j in (0, 1)),
                grids.label("Total"),
            ]
            rows = [
                [
                    grids.label("") if i else grids.level_cell(table, 0, k),
                    grids.label(table.axes[1].levels[i]) if k else grids.level_cell(table, 1, i),
                    *(grids.count_cell(row[j], k, i, j) for j in (0, 1)),
                    Cell(amount(sum(row))),
                ]
                for k, counts in enumerate(study.counts)
                for i, row in enumerate(counts)
            ]
            grid = Grid(header, rows, rules=range(2, len(rows), 2), has_row_totals=True)
            lines = [row for counts in study.counts for row in counts]
        else:
            grid = adjusting.summed(grids.counts(study.crude))
            lines = [*study.crude.counts, [sum(x) for x in zip(*study.crude.counts, strict=True)]]
        if not study.has_risks:
            return grid
        risks, word = [divide(row[0], sum(row)) for row in lines], designs.risk_word(study.design)
        return grids.with_bars(grid, word, risks, self.figures, range(1, len(risks), 2))

    def grids(self) -> Sequence[Grid]:
        study, (lead,) = self.study, self.study.lead
        found = [
            self.counts_grid(),
            adjusting.grid(study.own_ratios, lead, self.figures, study.options),
        ]
        if study.differences:
            found.append(self.measures_grid(study.differences))
        if len(study.columns) > 1:
            found.append(self._others_grid())
        if study.other_methods:
            found.append(self.measures_grid([*study.other_methods, *study.more_findings]))
        return found

    def _others_grid(self) -> Grid:
        figures, level = self.figures, phrases.level_text(self.study.options.level)
        columns = [
            x for x in reversed(self.study.columns.values()) if x is not self.study.own_ratios
        ]
        header = ["", *(f"{figures.label(x[0])} ({level} interval)" for x in columns), "Method"]
        rows = []
        for row in zip(*columns, strict=True):
            methods = dict.fromkeys(map(_method_in_brief, row))
            cells = (Cell(figures.text(f)) for f in row)
            rows.append([adjusting.row_name(row[0]), *cells, grids.aside(", ".join(methods))])
        return Grid(list(map(grids.label, header)), rows, rules=adjusting.rules(columns[0]))

    def _on_modification(self) -> Iterator[Note]:
        study = self.study
        if name := study.homogeneity:
            test = "Breslow-Day" if name == "breslow-day" else "Cochran's Q"
            yield from adjusting.on_modification(
                study.lead[0], test, study.test(name).p, study.options.level
            )

    def remarks(self) -> Iterator[Note]:
        study = self.study
        yield from notes.on_paradox(study)
        yield from self._on_modification()
        yield from notes.on_change(study)
        if not any(self._on_modification()):
            yield from notes.on_unlike_differences(study, self.figures)
        yield from notes.on_method_of_each(study, "stratum", "adjusted")
        yield from notes.on_narrow_hartung_knapp(study, self.figures, "strata")
        yield from notes.on_strata(study, study.labels, "strata")
        yield from notes.on_correction(study, study.labels)
        if not study.is_short:
            yield Note(
                f"Strata are listed only up to {study.most_shown}; all are in the result's strata."
            )
        elif any(
            column[k].is_wald and min(map(min, table)) < 5
            for column in study.columns.values()
            for k, table in enumerate(study.counts)
        ):
            yield Note(
                "A stratum has a count under 5, so its own Wald intervals are unreliable. Use the "
                "score intervals (--method score)."
            )
        if study.more_findings and not study.has_risks:
            yield Note("The E-value holds only if the outcome is rare.")
        yield from designs.notes(self.table, study.design)

    def why_undefined(self, finding: Finding | None) -> str:
        if finding in self.study.differences:
            return "too few strata carry information"
        if finding is not None and finding.estimate.method == "woolf":
            return "a stratum has a count of 0"
        if finding is not None and finding.group:
            return "too many counts are 0"
        informative = sum(map(strata.is_informative, self.study.counts))
        return (
            "fewer than two strata carry information"
            if informative < 2 and finding is None
            else "too many counts are 0"
        )

    def working(self) -> Iterator[Step]:
        study = self.study
        adjusted = [column[-1] for column in study.columns.values()]
        adjusted.sort(key=lambda finding: finding is not study.own_ratios[-1])
        return working.steps(study.counts, adjusted, study.verdicts, study.options.sides)

    def forest(self) -> Forest:
        ratios = forests.in_words(self.study.own_ratios, self.table.axes[0])
        trees = adjusting.trees(ratios, self.figures)
        if self.study.differences:
            trees.append(
                forests.tree(self.study.differences[-1], "A new stratum", self.figures, True)
            )
        panels = [replace(forests.panel(trees, Scale.RATIO), label=ratios[0].label)]
        return forests.forest(panels, f"{ratios[0].label}s", self.study.options.level)
