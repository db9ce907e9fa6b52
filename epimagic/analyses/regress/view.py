"""The report of a regression."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import ClassVar

import numpy as np

from ..._errors import TableError, counted
from ...data.counts import Counts
from ...data.frames import ModelFrame
from ...data.notes import Note
from ...data.outcomes import TimeToEvent
from ...data.variables import Known
from ...render.digits import brief
from ...render.pictures import Chart
from ...render.report import Grid, Prose, Step
from ...stats.basics import divide
from ..common import cautions, designs, levels, phrases
from ..common.figures import Figures, of_rates, unit_for
from ..common.measures import Finding
from ..common.view import View
from ..stratified.study import StratifiedOptions, StratifiedStudy
from ..stratified.view import StratifiedView
from . import answer, confounding, curves, notes, pictures, tables, terms, working
from .diagrams import Judgement
from .kinds import CONDITIONAL, LOGISTIC, POISSON
from .paper import ModelPaper
from .study import RegressStudy


class RegressView[Numbers: RegressStudy](View[Numbers]):
    """Of a logistic, conditional or Poisson model. The other kinds extend it."""

    paper = ModelPaper
    plots: ClassVar = {
        "forest": lambda view: pictures.crude_and_adjusted(view.study, view.figures),
        "steps": lambda view: pictures.as_covariates_are_added(view.study, view.figures),
        "fit": lambda view: view.fit_plot(),
        "curve": lambda view: curves.of_number(view.study, view.figures),
        "residuals": lambda view: view.residuals_plot(),
        "survival": lambda view: view.survival_plot(),
    }

    def __init__(self, study: Numbers) -> None:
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
        return tables.with_places_for(self.study, found)

    def fit_plot(self) -> Chart:
        return pictures.fitted_and_observed(self.study, self.figures)

    def residuals_plot(self) -> Chart:
        raise TableError("Residuals are drawn for linear and Cox models. Choose the fit plot.")

    def survival_plot(self) -> Chart:
        raise TableError("Only a Cox model has adjusted curves of survival. Add --model cox.")

    def plots_offered(self) -> list[str]:
        study = self.study
        kinds = ["forest", "steps", *([] if study.kind is CONDITIONAL else ["fit"])]
        if study.exposure.is_spline:
            return ["curve", *kinds]
        has_curve = not study.exposure.levels or any(x.is_spline for x in study.covariates)
        return [*kinds, "curve"] if has_curve else kinds

    def fits_method(self, method: str) -> bool:
        if self.study.kind is LOGISTIC:  # Its editor can change the design, and so the measures.
            return not (self.study.is_clustered and method in ("profile", "firth"))
        methods = self.study.own_ratio.methods
        return len(methods) > 1 and method in (*methods, "all")

    def is_plot_wanted(self) -> bool:
        return self.study.exposure.is_spline

    def heading(self) -> str:
        term, event = self.study.exposure, self.table.axes[-1].spoken[0]
        if term.is_spline:
            said = f"{event}: a curve in {term.label}"
        elif term.is_continuous:
            said = f"{event}: per {term.step} of {term.label}"
        else:
            high = term.phrases[0] if len(term.levels) == 2 else f"each level of {term.label}"
            said = f"{event}: {high} compared with {term.phrases[term.reference]}"
        return f"{said}, by {self.study.modifier.label}" if self.study.modifier else said

    def context(self) -> Sequence[str]:
        return [f"{self.study.kind.name}; {phrases.mid_sentence(self.size())}"]

    def people(self) -> str:
        """Rows in clusters, and spans of time, may be several to a person."""
        frame = self.study.frame
        size = int(frame.people.sum())
        has_origin = isinstance(frame.outcome, TimeToEvent) and bool(frame.outcome.origin)
        if has_origin or frame.clusters is not None:
            return counted(size, "row")
        return phrases.people(size)

    def size(self) -> str:
        study, frame = self.study, self.study.frame
        events = counted(int(frame.outcome.events.sum()), "event")
        people = self.people()
        if study.kind is POISSON:
            return events
        if study.kind is CONDITIONAL:
            return f"{people} in {counted(len(np.unique(frame.sets)), 'matched set')}"
        return designs.context(self.table, study.options, f"{people}, {events}")

    def assumptions(self) -> Iterator[Note]:
        if self._pair:
            yield from levels.on_guessed_reference(self.study.exposure.axis, Known(1, "guessed"))

    def answer(self) -> Prose:
        return answer.write_answer(self.study, self.figures, [])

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
        rest = (study.of_risks, study.excess, study.other_methods, study.e_values)
        return [*found, *map(self.measures_grid, filter(None, rest))]

    def asides(self) -> Sequence[tuple[str, Grid]]:
        if not self.study.covariates:
            return ()
        return [("The other terms", tables.of_other_terms(self.study, self.figures))]

    def doubts(self) -> Iterator[Note]:
        """The remarks that a table of several models must pass on too."""
        if self.study.frame.diagram:
            yield from Judgement(self.study.frame).notes()
        yield from notes.doubts(self.study)

    def remarks(self) -> Iterator[Note]:
        yield from self.doubts()
        yield from notes.remarks(self.study)
        if self.study.e_values:
            yield Note(" ".join([confounding.MEANING, *confounding.on_rarity([self.study])]))
        if self._pair and (gap := self._pair[1] - self._pair[0]) != 1:
            yield Note(
                f"The two groups are {brief(gap, 6)} units apart. In Python, "
                f"{self.study.ratio.name}() and the records give the {self.study.kind.noun} per "
                "unit."
            )

    def cautions(self) -> Iterator[Note]:
        return self.cautions_on(self.study.findings)

    def cautions_on(self, findings: Sequence[Finding]) -> Iterator[Note]:
        study = self.study
        yield from cautions.on_fallbacks(findings, study.options)
        yield from cautions.on_dashes(findings, study.verdicts, self.why_undefined)
        yield from cautions.on_disagreement(study.lead, study, self._on_agreeing)

    @property
    def _on_agreeing(self) -> str:
        if self.study.lead[0].estimate.method != "wald" or self.study.is_clustered:
            return ""
        return " The profile interval (--method profile) agrees with the likelihood-ratio test."

    def why_undefined(self, finding: Finding | None) -> str:
        if self.study.model.fit.runaway.size:
            return "of separation"
        return "the rows lack some pairs of levels, or the terms are collinear"

    def working(self) -> Iterator[Step]:
        return working.steps(self.study)
