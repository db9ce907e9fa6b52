"""The report of a Cox model."""

import math
from collections.abc import Iterator, Sequence
from typing import ClassVar

import numpy as np

from ...._errors import counted, listed
from ....data.notes import Note
from ....render.digits import amount, brief, p_value, worked
from ....render.pictures import Chart
from ....render.report import Cell, Grid, Prose, Step, Strong, say
from ...common import grids, phrases
from ...common import working as common_working
from ...common.figures import p_text
from ...common.measures import Finding
from ...common.working import line, stated
from .. import answer, checks, working
from ..view import RegressView
from . import pictures
from .study import PROPORTIONAL, CoxStudy


class CoxView(RegressView[CoxStudy]):
    swaps: ClassVar = {}

    def plots_offered(self) -> list[str]:
        kinds = [x for x in super().plots_offered() if x != "fit"]
        return kinds if self.study.has_periods else [*kinds, "survival", "residuals"]

    def fit_plot(self) -> Chart:
        return self.survival_plot()

    def survival_plot(self) -> Chart:
        return pictures.adjusted_curves(self.study)

    def residuals_plot(self) -> Chart:
        return pictures.ratio_over_time(self.study)

    def size(self) -> str:
        return f"{self.people()}, {counted(int(self.study.outcome.events.sum()), 'event')}"

    def context(self) -> Sequence[str]:
        return [*super().context(), phrases.time_zero(self.study.outcome.origin)]

    def answer(self) -> Prose:
        return answer.write_answer(self.study, self.figures, self._on_proportion())

    def _on_proportion(self) -> Prose:
        study = self.study
        test = study.test(PROPORTIONAL)
        if math.isnan(test.p) or study.has_periods:
            return []
        p = Strong(phrases.p_equals(p_text(test, study.options)))
        if test.p >= 1 - study.options.level:
            return say(" There was no clear sign that the ratio changes with time ({}).", p)
        way = "changed"
        if test.df == 1 and len(pairs := study.comparisons(study.model)) == 1:
            way = "rose" if pairs[0].contrast @ study.drift.scores > 0 else "fell"
        return say(" But the ratio {} with time ({}), so one figure is only an average.", way, p)

    def asides(self) -> Sequence[tuple[str, Grid]]:
        if len(self.study.model.rows.terms) == 1:
            return ()
        rows = []
        for term in self.study.model.rows.terms:
            test = self.study.test_drift(term.name)
            figures = brief(test.statistic, 3), brief(test.df), p_value(test.p)
            rows.append([grids.label(term.short_label), *map(Cell, figures)])
        header = list(map(grids.label, ("Term", "χ²", "df", "p")))
        caption = "A small p suggests that the term's ratio changes with time"
        return [
            *super().asides(),
            ("Proportional hazards, term by term", Grid(header, rows, caption)),
        ]

    def doubts(self) -> Iterator[Note]:
        study, alpha = self.study, 1 - self.study.options.level
        if study.test(PROPORTIONAL).p < alpha and not study.modifier:
            yield Note(
                "The hazards do not look proportional. To see how the ratio changes, add --plot "
                "residuals. For a ratio before and after a time, add such as --split "
                f"followup={brief(float(np.median(study.fitted.sets.times)), 2).replace(',', '')} "
                "--interaction followup."
            )
        # Among many covariates, one would often fail by chance.
        strict = alpha / max(1, len(study.covariates))
        if drifting := [x.name for x in study.covariates if study.test_drift(x.name).p < strict]:
            yield Note(
                f"The ratio of {listed(drifting)} seems to change with time. Such a covariate can "
                "go in --strata instead, once any number is cut into bands."
            )
        yield from self._on_strata()
        yield from super().doubts()

    def _on_strata(self) -> Iterator[Note]:
        frame = self.study.frame
        if frame.sets is None:
            return
        has_others = np.bincount(
            frame.sets, checks.differs_from_its_set(frame.exposure.values, frame.sets)
        )
        events = frame.outcome.events
        if lost := int(events[has_others[frame.sets] == 0].sum()):
            yield Note(
                f"There are {len(np.unique(frame.sets)):,} strata, and {lost:,} of the "
                f"{events.sum():,.0f} events are in one where all have the same exposure, and so "
                "say nothing of it. If the strata are a number's values, give it a --cut."
            )

    def why_undefined(self, finding: Finding | None) -> str:
        if finding is None and not self.study.model.fit.runaway.size:
            return "there are too few events or clusters, or the terms are collinear"
        return super().why_undefined(finding)

    def working(self) -> Iterator[Step]:
        study = self.study
        yield common_working.legend(study.options.level, {})
        yield working.equation(study, study.model.fit)
        yield from self._one_risk_set()
        yield from working.ratios(study, study.model.fit)
        yield from working.tests(study)

    def _one_risk_set(self) -> Iterator[Step]:
        """One event's share of the likelihood: that of the first with the fewest ties."""
        study, sets = self.study, self.study.fitted.sets
        if study.model.fit.runaway.size:
            return
        at = int(sets.ties.argmin())
        is_at_risk = (sets.quick.first <= at) & (at < sets.quick.end)
        usual = study.model.design.at({}) @ study.model.fit.coefficients
        hazards = np.exp(study.model.predictors - usual)
        own, total = hazards[sets.failed[at]], hazards[is_at_risk].sum()
        lines = [stated("h", worked(own)), stated("H", worked(total))]
        lines.append(line("share", "h/H", {"h": own, "H": total}, own / total))
        remark = (
            f"At time {brief(sets.times[at], 6)}, {amount(int(is_at_risk.sum()))} were at risk"
            f"{' in one stratum' if study.frame.sets is not None else ''}. h is the hazard of one "
            "who had the event then, against someone at every reference level and every number's "
            "mean. H adds up those of all at risk, so the baseline hazard cancels. The partial "
            "likelihood is the product of such shares over all the events."
        )
        if sets.tied.size:
            remark += " Events at one time are handled by Efron's method."
        yield Step("One risk set", lines, remark, key="risk_set")
