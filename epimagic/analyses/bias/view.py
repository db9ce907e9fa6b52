"""The report of a bias analysis."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from typing import ClassVar

from ...data.notes import Note
from ...render.digits import brief, fixed, percent
from ...render.pictures import Picture
from ...render.report import Cell, Grid, Prose, Quiet, Step, Strong, say
from ...stats import bias
from ...stats.basics import divide
from ..common import answers, cautions, designs, forests, grids, phrases
from ..common.figures import Figures, unit_for
from ..common.measures import Finding
from ..common.view import View
from . import tipping, working
from .options import DIALS
from .paper import BiasPaper
from .study import RISK_RATIO, BiasStudy


def _against(name: str | None, view: "BiasView") -> Picture:
    return tipping.picture(view.study, name)


def _as_given(chance: float) -> str:
    """A percentage that keeps the figures that the user typed."""
    return f"{100 * chance:.6g}%"


class BiasView(View[BiasStudy]):
    paper = BiasPaper
    swaps: ClassVar = {}  # The assumptions go by position, and would not turn with the table.
    dials = DIALS
    plots: ClassVar = {
        "tipping": partial(_against, None),
        **{x.option.replace("_", "-"): partial(_against, x.option) for x in DIALS},
        "forest": lambda view: view.beside_observed(),
    }

    @cached_property
    def figures(self) -> Figures:
        risks = (divide(row[0], sum(row)) for row in self.study.counts)
        return Figures(unit_for(risks), self.study.options.digits)

    def heading(self) -> str:
        return f"{phrases.comparison(*self.table.axes)}, corrected for bias"

    def context(self) -> Sequence[str]:
        size = phrases.people(sum(map(sum, self.study.counts)))
        return [designs.context(self.table, self.study.options, size)]

    def answer(self) -> Prose:
        study, figures = self.study, self.figures
        (ratio,), observed = study.lead, study.as_observed[0]
        name = ratio.label.lower()
        if not study.given:
            return say(
                "No bias is assumed, so the {} stays at {}. Give an assumption to correct it.",
                name,
                Strong(figures.value(observed)),
            )
        if math.isnan(ratio.estimate.value):
            return [f"Under these assumptions the table gives no {name}."]
        said = say(
            "If the assumptions below hold, the {} is {}{}, where {} was observed.",
            name,
            Strong(figures.value(ratio)),
            answers.with_interval(ratio, figures),
            figures.value(observed),
        )
        caution = Quiet(" This result is only as good as its assumptions.")
        return [*said, self._on_direction(observed, ratio), caution]

    def _on_direction(self, observed: Finding, ratio: Finding) -> str:
        before, after = observed.estimate.value, ratio.estimate.value
        if not (0 < before < math.inf and 0 < after < math.inf):
            return ""
        if phrases.times(before) == phrases.times(after):
            return " So this bias would make no difference to it."
        had_none, has_none = (f.estimate.lower <= 1 <= f.estimate.upper for f in (observed, ratio))
        before, after = math.log(before), math.log(after)
        if has_none and not had_none and (abs(after) < abs(before) or before * after < 0):
            return " So this bias could explain the association."
        if has_none and before * after < 0:
            return " Neither interval excludes 1."
        if before * after < -1e-12:
            return " So the bias would have reversed the association."
        if abs(before) < abs(after):
            return " So the bias would have hidden some of the association."
        return " So the bias would have exaggerated the association."

    def counts_grid(self) -> Grid:
        table, corrected = self.table, self.study.corrected.reshape(2, 2)
        header = [grids.corner(*table.axes), *(grids.level_cell(table, 1, j) for j in (0, 1))]
        header += [grids.label(f"{level}, corrected") for level in table.axes[1].levels]
        rows = [
            [
                grids.level_cell(table, 0, i),
                *(grids.count_cell(x, i, j) for j, x in enumerate(row)),
                *(Cell(fixed(x, 1), tone="key") for x in corrected[i]),
            ]
            for i, row in enumerate(table.counts)
        ]
        return Grid(header, rows)

    def grids(self) -> Sequence[Grid]:
        found = [self.counts_grid(), self._measures()]
        if self.study.has_selection:
            found.append(self._chances_of_selection())
        if others := [name for name in self.study.given if name != "selection"]:
            found.append(self._assumptions(others))
        return found

    def _measures(self) -> Grid:
        study, figures = self.study, self.figures
        pairs = list(zip(study.findings, study.as_observed, strict=False))
        rows = [
            [
                grids.label(figures.label(corrected)),
                Cell(figures.text(observed)),
                Cell(figures.text(corrected), tone="plain" if n else "key"),
            ]
            for n, (corrected, observed) in enumerate(pairs)
        ]
        level = phrases.level_text(study.options.level)
        usual = " and ".join(dict.fromkeys(f.method_name for f in study.as_observed))
        caption = f"With {level} intervals. Observed: {usual}. Corrected: {self._method}."
        header = list(map(grids.label, ("Measure", "Observed", "Corrected")))
        return Grid(header, rows, caption, marks=[grids.mark(corrected) for corrected, _ in pairs])

    @property
    def _method(self) -> str:
        study = self.study
        (ratio,) = study.lead
        if study.has_errors or ratio.estimate.method == "delta":
            return "delta method"
        return "the ratio's limits are scaled" if study.given else "Wald"

    def _chances_of_selection(self) -> Grid:
        """Each in its cell, under the table's own labels, where a slip in their order shows."""
        groups, outcomes = self.table.axes
        a, b, c, d = (Cell(_as_given(x)) for x in self.study.assumed.selection)
        first, second = map(grids.label, groups.levels)
        header = [grids.label("Chance of selection"), *map(grids.label, outcomes.levels)]
        return Grid(header, [[first, a, b], [second, c, d]])

    def _assumptions(self, options: Sequence[str]) -> Grid:
        rows: list[list[Cell]] = []
        group = ""
        for dial in (dial for dial in DIALS if dial.option in options):
            given = self.study.given[dial.option]
            names = dial.names if len(given) == len(dial.names) else [dial.shared_name]
            for name, x in zip(names, given, strict=True):
                text = brief(x) if dial.option == "confounder_ratio" else _as_given(x)
                is_first, group = dial.group != group, dial.group
                rows.append(
                    [grids.label(dial.group if is_first else ""), grids.label(name), Cell(text)]
                )
        return Grid(list(map(grids.label, ("Assumed", "Figure", "Value"))), rows)

    def remarks(self) -> Iterator[Note]:
        study, given = self.study, self.study.given
        if not given:
            yield Note(
                "Name an assumption, such as --exposure-sensitivity 0.9; or use --edit, which has "
                "a slider for each."
            )
        else:
            yield Note(
                "The intervals take the assumed figures as known exactly, so they are too narrow. "
                "Try other figures, or see them all with --plot."
            )
        if not study.has_risks and study.has_outcome_errors:
            yield Note(
                "Among cases and controls, errors in the outcome depend on how each were sampled. "
                "This correction holds only if the figures describe these very people.",
                alert=True,
            )
        if study.has_selection:
            yield from self._on_selection()
        if study.has_confounder:
            yield from self._on_confounder()
        if 0 < min(study.cells.min(), bias.reclassified(study.cells, study.assumed).min()) < 5:
            yield Note(
                "An observed or reclassified count is under 5, so the intervals are unreliable."
            )
        yield from designs.notes(self.table, study.design)

    def _on_selection(self) -> Iterator[Note]:
        yield Note("The corrected counts are of everyone who could have been selected.")
        if RISK_RATIO in self.study.measures:
            scaled, delta = (
                self.figures.interval(self.study.finding(RISK_RATIO, x)) for x in ("wald", "delta")
            )
            if scaled != delta:
                yield Note(
                    f"Textbooks scale the observed risk ratio's limits, which gives {scaled}. The "
                    f"delta method gives {delta}, and is the one to trust."
                )

    def _on_confounder(self) -> Iterator[Note]:
        study, (ratio,) = self.study, self.study.assumed.confounder_ratio
        name = study.lead[0].label.lower()
        among = " Its shares are those among people without the event." if study.is_of_odds else ""
        yield Note(
            f"The confounder's ratio is taken as its {name}, the same in both groups.{among} The "
            "corrected second row is as it would be with the first row's share of the confounder."
        )
        source = bias.in_source(study.cells, study.assumed).reshape(2, 2)
        for row, share in zip(source, study.assumed.confounder_prevalence, strict=True):
            without = row[0] / row.sum() / (1 + share * (ratio - 1))
            highest = max(without * ratio if share else 0, without if share < 1 else 0)
            if highest > 1 + 1e-9 and not study.is_of_odds:
                yield Note(
                    f"These figures give some people a risk of {percent(highest, 0)}, which cannot "
                    "be. Bring the confounder's ratio nearer to 1.",
                    alert=True,
                )
                return

    def cautions(self) -> Iterator[Note]:
        yield from cautions.on_fallbacks(self.study.findings, self.study.options)
        yield from cautions.on_dashes(self.study.findings, (), self.why_undefined)

    def why_undefined(self, finding: Finding | None) -> str:
        return "a cell is 0"

    def working(self) -> Iterator[Step]:
        return working.steps(self.study)

    def beside_observed(self) -> Picture:
        study = self.study
        pairs = zip(study.as_observed, study.findings, strict=False)
        found = [
            x
            for old, new in pairs
            for x in (old, new._replace(label=f"Corrected {new.label.lower()}"))
        ]
        return forests.of_findings(found, self.figures, study.options.changed(method=None))
