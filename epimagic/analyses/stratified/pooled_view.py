"""The report of pooled trials, with a line for each, as in a Cochrane review."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from ...data.notes import Note
from ...render.digits import amount, percent
from ...render.pictures import Forest
from ...render.report import Cell, Grid, Prose, Step, Strong, say
from ...stats import strata
from ...stats.basics import Fourfold
from ..common import answers, cautions, designs, forests, grids, phrases
from ..common.measures import Finding, Scale
from . import notes, working
from .measures import RANDOM
from .paper import PooledPaper
from .study import MOST_POOLED_SHOWN
from .view import StratifiedView


class PooledView(StratifiedView):
    """It shows no crude ratio, since adding trials together would undo their randomisation."""

    paper = PooledPaper

    @property
    def _unit(self) -> str:
        return self.study.pooled_unit[0]

    @property
    def _units(self) -> str:
        return self.study.pooled_unit[1]

    @cached_property
    def _labels(self) -> list[str]:
        return self.study.labels_as(self._unit)

    @cached_property
    def _each(self) -> list[Finding]:
        return self.study.each_ratio(self._labels)

    @property
    def _prediction(self) -> Finding | None:
        if self.study.options.method not in RANDOM:
            return None
        label = f"{self.study.lead[0].label} in a new {self._unit}"
        return self.study.differences[-1]._replace(label=label, group="")

    @property
    def _spread(self) -> list[Finding]:
        """τ² and I², under random effects."""
        return [finding._replace(group="") for finding in self.study.differences[:-1]]

    @property
    def _other_ways(self) -> list[Finding]:
        """The pooled ratio by each method, if all are asked for."""
        label = f"Pooled {self.study.lead[0].label.lower()}"
        shown = filter(self.study.is_shown, self.study.other_methods)
        return [finding._replace(label=label) for finding in shown]

    def context(self) -> Sequence[str]:
        study, number = self.study, len(self.study.counts)
        people = phrases.people(sum(map(sum, study.crude.counts)))
        size = f"{people} in {number:,} {self._unit if number == 1 else self._units}"
        if study.options.design is None and study.has_risks:
            return [size]
        return [designs.context(self.table, study.options, size)]

    def answer(self) -> Prose:
        study, (ratio,), reach = self.study, self.study.lead, self._prediction
        if math.isnan(ratio.estimate.value):
            return [f"These {self._units} give no pooled {ratio.label.lower()}."]
        word = "odds" if study.is_of_odds else designs.risk_word(study.design).lower()
        said = say(
            "Pooled over the {}, {} had {}{}.",
            self._units,
            self.table.axes[1].spoken[0],
            answers.contrast(None, ratio, self.figures, f"the {word}"),
            " on average" if reach else "",
        )
        if reach and not math.isnan(reach.estimate.lower):
            limits = Strong(self.figures.interval(reach))
            said += say(
                " The true ratio in a new {} is predicted to lie from {}.", self._unit, limits
            )
        return [*said, answers.on_cause(study.design)]

    def grids(self) -> Sequence[Grid]:
        study, found = self.study, [self._lines()]
        if self._spread:
            found.append(self._spread_grid())
        if self._other_ways:
            found.append(self.measures_grid([*self._other_ways, *study.more_findings]))
        return found

    def _spread_grid(self) -> Grid:
        rows = [
            [
                grids.label(f.label),
                Cell(self.figures.value(f), aligned=False),
                grids.aside(f.method_label),
            ]
            for f in self._spread
        ]
        header = (f"How much the {self._units} differ", "Estimate", "Method")
        return Grid(list(map(grids.label, header)), rows)

    def _lines(self) -> Grid:
        study, figures, (pooled,) = self.study, self.figures, self.study.lead
        sides = self.table.axes[1 if study.has_risks else 2].named_levels
        level = phrases.level_text(study.options.level)
        header = [self._unit.capitalize(), *sides, "Weight", pooled.label, f"{level} interval"]

        def line(name: Cell, table: Fourfold, weight: str, finding: Finding) -> list[Cell]:
            rows = table if study.has_risks else zip(*table, strict=True)
            return [
                name,
                *(Cell(f"{amount(a)}/{amount(a + b)}", aligned=False) for a, b in rows),
                Cell(weight, tone="quiet"),
                Cell(figures.value(finding), tone="plain" if finding.group else "key"),
                Cell(figures.interval(finding)),
            ]

        each = zip(self._each, study.counts, study.weights, strict=False)
        rows = [
            line(grids.label(f.group), table, "" if math.isnan(x) else percent(x), f)
            for f, table, x in each
        ]
        rows.append(line(Cell("Pooled", "label", "key"), study.crude.counts, "", pooled))
        marks = [grids.mark(f, is_muted=bool(f.group)) for f in (*self._each, pooled)]
        if reach := self._prediction:
            name = grids.label(f"A new {self._unit}")
            rows.append([name, *[Cell("")] * 4, Cell(figures.interval(reach))])
            marks.append(grids.mark(reach, is_muted=True))
        if all(map(math.isnan, study.weights)):
            del header[3]
            rows = [[*row[:3], *row[4:]] for row in rows]
        rules = [len(self._each)] if self._each else []
        return Grid(list(map(grids.label, header)), rows, self._caption(), rules, marks)

    def _caption(self) -> str:
        study = self.study
        first = self.table.axes[2 if study.has_risks else 1].named_levels[0]
        said = f"{phrases.over_total(first)}. Pooled: {study.lead[0].method_label}."
        return (
            f"{said} Each {self._unit}: {phrases.methods_of(self._each)}." if self._each else said
        )

    def remarks(self) -> Iterator[Note]:
        study, (lead,), name = self.study, self.study.lead, self.study.homogeneity
        alpha = 1 - study.options.level
        if name and not self._prediction and (p := study.test(name).p) < alpha:
            measure = " --measure odds-ratio" if study.is_of_odds and study.has_risks else ""
            yield Note(
                f"The {lead.label.lower()} differs between the {self._units} "
                f"({phrases.p_is(p, alpha)}), so one common effect may mislead. To allow for this "
                f"heterogeneity, use random effects (--method reml{measure})."
            )
        yield from self._on_wide_prediction()
        yield from notes.on_method_of_each(study, self._unit, "pooled")
        yield from notes.on_narrow_hartung_knapp(study, self.figures, self._units)
        yield from notes.on_strata(study, self._labels, self._units)
        yield from notes.on_correction(study, self._labels)
        if not self._each:
            yield Note(
                f"Only up to {MOST_POOLED_SHOWN} are listed; all are in the result's strata."
            )
        each = zip(self._each, study.counts, strict=False)
        if any(f.is_wald and min(map(min, table)) < 5 for f, table in each):
            yield Note(
                f"A {self._unit} has a count under 5, so its own Wald interval is unreliable."
            )
        if study.more_findings and not study.has_risks:
            yield Note("The E-value holds only if the outcome is rare.")
        if self._unit == "trial" and study.options.design is None:
            yield Note("If the trials were randomised, say so with --design trial.")
        yield from designs.notes(self.table, study.design)

    def _on_wide_prediction(self) -> Iterator[Note]:
        size = sum(map(strata.is_informative, self.study.counts))
        if self._prediction and size in (3, 4):
            yield Note(
                f"The interval for a new {self._unit} uses t on {size - 2} df, so with {size} "
                f"{self._units} it is wide even where they agree."
            )

    def cautions(self) -> Iterator[Note]:
        study = self.study
        shown = [*self._each, *study.lead, *self._spread, *self._other_ways]
        if self._prediction:
            shown.append(self._prediction)
        yield from cautions.on_fallbacks(study.lead, study.options)
        yield from cautions.on_dashes(shown, study.verdicts, self.why_undefined)
        yield from cautions.on_disagreement(study.lead, study, "")

    def why_undefined(self, finding: Finding | None) -> str:
        if finding is not None and finding.group:
            return "too many counts are 0"
        return f"too few {self._units} carry information"

    def working(self) -> Iterator[Step]:
        study = self.study
        return working.steps(
            study.counts, study.lead, study.verdicts, study.options.sides, self._unit
        )

    def forest(self) -> Forest:
        study, figures, (pooled,) = self.study, self.figures, self.study.lead
        trees = []
        each = forests.in_words(self._each, self.table.axes[0])
        for finding, weight in zip(each, study.weights, strict=False):
            tree = forests.tree(finding, finding.group, figures)
            if not math.isnan(weight):
                tree = tree._replace(text=f"{tree.text}, weight {percent(weight)}", weight=weight)
            trees.append(tree)
        trees.append(forests.tree(pooled, "Pooled", figures, True))
        if reach := self._prediction:
            trees.append(forests.tree(reach, f"A new {self._unit}", figures, True))
        panels = [replace(forests.panel(trees, Scale.RATIO), label=pooled.label)]
        return forests.forest(panels, f"{pooled.label}s", study.options.level)
