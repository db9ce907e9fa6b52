"""The report of a linear model."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import ClassVar

from ....data.notes import Note
from ....render.digits import percent
from ....render.pictures import Chart
from ....render.report import Cell, Grid, Prose, Step, Strong, say
from ...common import grids, phrases
from ...common.figures import PLAIN, Figures
from ...common.measures import Scale
from .. import answer
from ..view import RegressView
from . import notes, pictures, working
from .study import LinearStudy

_LARGEST_LOG = 700  # Its exp is still a float.


class LinearView(RegressView[LinearStudy]):
    swaps: ClassVar = {}

    @cached_property
    def figures(self) -> Figures:
        """To a hundredth of the outcome's SD or so, and at least one decimal place."""
        places = max(1, 2 - math.floor(math.log10(self.study.spread.variance) / 2))
        return Figures(PLAIN, self.study.options.digits, rate_places=places)

    def plots_offered(self) -> list[str]:
        return [*super().plots_offered(), "residuals"]

    def fit_plot(self) -> Chart:
        return pictures.through_the_data(self.study)

    def residuals_plot(self) -> Chart:
        return pictures.residuals(self.study)

    def size(self) -> str:
        return self.people()

    def answer(self) -> Prose:
        return answer.write_answer(self.study, self.figures, self._on_means())

    def _on_means(self) -> Prose:
        means = self.study.means
        if len(means) != 2 or not self.study.exposure.levels:
            return []
        low, high = (Strong(self.figures.size(x.estimate.value)) for x in means)
        subject = "The adjusted mean" if self.study.covariates else "The mean"
        template = " {} was {} for {} and {} for {}."
        return say(template, subject, high, means[1].group, low, means[0].group)

    def grids(self) -> Sequence[Grid]:
        return [self.counts_grid(), *([self._of_means()] if self.study.means else [])]

    def _of_means(self) -> Grid:
        study, figures = self.study, self.figures
        header = [
            study.exposure.short_label,
            "Adjusted mean" if study.covariates else "Fitted mean",
            f"{phrases.level_text(study.options.level)} interval",
        ]
        rows = []
        for mean in study.means:
            e = mean.estimate
            limits = figures.between(e.lower, e.upper, Scale.DIFFERENCE)
            rows.append(
                [grids.label(mean.group), Cell(figures.size(e.value), tone="key"), Cell(limits)]
            )
        caption = "The mean that the model gives these people, if all had each value"
        return Grid(list(map(grids.label, header)), rows, caption if study.covariates else "")

    def doubts(self) -> Iterator[Note]:
        yield from notes.remarks(self.study, self.figures)
        yield from super().doubts()

    def remarks(self) -> Iterator[Note]:
        yield from self._on_logs()
        yield from super().remarks()
        yield Note(
            f"The model accounts for {percent(self.study.r_squared, 0)} of the outcome's variance "
            f"(R²). About the fitted values, the SD is {self.figures.size(self.study.residual_sd)}."
        )

    def _on_logs(self) -> Iterator[Note]:
        """A difference in logs is the log of a ratio."""
        study = self.study
        if re.fullmatch(r"(?:log|ln)\([^()]*\)", study.outcome.axis.name) and len(study.lead) == 1:
            e = study.lead[0].estimate
            if max(abs(e.lower), abs(e.upper)) < _LARGEST_LOG:
                value, lower, upper = (
                    phrases.times(math.exp(x)) for x in (e.value, e.lower, e.upper)
                )
                yield Note(
                    f"The outcome is a log, so exp of the difference is a ratio of geometric "
                    f"means: {value} ({lower} to {upper})."
                )

    def working(self) -> Iterator[Step]:
        return working.steps(self.study)
