"""The report of a regression."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import ClassVar

import numpy as np

from ..._errors import counted
from ...data.counts import Counts
from ...data.frames import ModelFrame
from ...data.notes import Note
from ...data.variables import Known
from ...render.digits import brief
from ...render.report import Grid, Prose, Step
from ...stats.basics import divide
from ..common import cautions, designs, levels, phrases
from ..common.figures import Figures, of_rates, unit_for
from ..common.measures import Finding
from ..common.view import View
from ..stratified.study import StratifiedOptions, StratifiedStudy
from ..stratified.view import StratifiedView
from . import answer, notes, pictures, tables, terms, working
from .kinds import CONDITIONAL, POISSON
from .study import RegressStudy


class RegressView(View[RegressStudy]):
    plots: ClassVar = {
        "forest": lambda view: pictures.crude_and_adjusted(view.study, view.figures),
        "steps": lambda view: pictures.as_covariates_are_added(view.study, view.figures),
        "fit": lambda view: pictures.fitted_and_observed(view.study, view.figures),
    }

    def __init__(self, study: RegressStudy) -> None:
        super().__init__(study.reported)
        self.data = study.data
        self._pair = terms.two_values(study.exposure)

    @cached_property
    def figures(self) -> Figures:
        counts, places = self.study.crude_counts, self.study.options.digits
        if self.study.kind is POISSON:
            found = of_rates([events / time for events, time in counts if time], None, places)
        else:
            found = Figures(unit_for(divide(row[0], sum(row)) for row in counts), places)
        are_near_1 = all(0.9 < f.estimate.value < 1.1 for f in self.study.lead)
        is_per_unit = bool(self.study.wide_ratios or not self.study.changes)
        is_fine = are_near_1 and is_per_unit and not self.study.exposure.levels
        return found._replace(ratio_places=3) if is_fine else found

    def heading(self) -> str:
        term, event = self.study.exposure, self.table.axes[-1].spoken[0]
        if term.is_continuous:
            said = f"{event}: per {term.step} of {term.label}"
        else:
            high = term.phrases[0] if len(term.levels) == 2 else f"each level of {term.label}"
            said = f"{event}: {high} compared with {term.phrases[term.reference]}"
        return f"{said}, by {self.study.modifier.label}" if self.study.modifier else said

    def context(self) -> Sequence[str]:
        study, frame = self.study, self.study.frame
        events = counted(int(frame.outcome.events.sum()), "event")
        people = phrases.people(int(frame.outcome.sizes.sum()))
        if study.kind is POISSON:
            size = events
        elif study.kind is CONDITIONAL:
            size = f"{people} in {counted(len(np.unique(frame.sets)), 'matched set')}"
        else:
            size = designs.context(self.table, study.options, f"{people}, {events}")
        return [f"{study.kind.name}; {phrases.mid_sentence(size)}"]

    def assumptions(self) -> Iterator[Note]:
        if self._pair:
            yield from levels.on_guessed_reference(self.study.exposure.axis, Known(1, "guessed"))

    def answer(self) -> Prose:
        return answer.write_answer(self.study, self.figures)

    def counts_grid(self) -> Grid:
        if isinstance(self.study.data, ModelFrame):
            return tables.of_ratios(self.study, self.figures)
        options = StratifiedOptions.holding({"design": self.study.options.design})
        return StratifiedView(StratifiedStudy(self.table, options)).counts_grid()

    def grids(self) -> Sequence[Grid]:
        study, figures = self.study, self.figures
        found = [self.counts_grid()]
        if isinstance(study.data, Counts):
            found.append(tables.of_ratios(study, figures))
        if study.risks:
            found.append(tables.of_risks(study, figures))
        if study.four_cells:
            found.append(tables.of_four_cells(study, figures))
        rest = (study.of_risks, study.excess, study.other_methods)
        return [*found, *map(self.measures_grid, filter(None, rest))]

    def asides(self) -> Sequence[tuple[str, Grid]]:
        if not self.study.covariates:
            return ()
        return [("The other terms", tables.of_other_terms(self.study, self.figures))]

    def remarks(self) -> Iterator[Note]:
        yield from notes.remarks(self.study)
        if self._pair and (gap := self._pair[1] - self._pair[0]) != 1:
            yield Note(
                f"The two groups are {brief(gap, 6)} units apart. In Python, "
                f"{self.study.ratio.name}() and the records give the ratio per unit."
            )

    def cautions(self) -> Iterator[Note]:
        study = self.study
        yield from cautions.on_fallbacks(study.findings, study.options)
        yield from cautions.on_dashes(study.findings, study.verdicts, self.why_undefined)
        yield from cautions.on_disagreement(study.lead, study, self._on_agreeing)

    @property
    def _on_agreeing(self) -> str:
        if self.study.lead[0].estimate.method != "wald":
            return ""
        return " The profile interval (--method profile) agrees with the likelihood-ratio test."

    def why_undefined(self, finding: Finding | None) -> str:
        if self.study.model.fit.runaway.size:
            return "of separation"
        return "the rows lack some pairs of levels, or the terms are collinear"

    def working(self) -> Iterator[Step]:
        return working.steps(self.study)
