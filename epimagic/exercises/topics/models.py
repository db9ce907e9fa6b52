"""Exercises on a linear or a Cox model. A calculator cannot fit one, but it can read one."""

import random
from collections.abc import Collection, Hashable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from ..._errors import TableError
from ...analyses.common import phrases
from ...analyses.common.result import Result
from ...render.report import Grid
from ..questions import Calculation
from ..slips import Slip
from .topic import Topic, stance

_MOST_ROWS = 20_000  # New numbers take a new fit for each try.
_T_TEST = {
    "d": ("crude_mean_difference", "Work out the crude difference in means."),
    "s": ("pooled_sd", "Work out the pooled SD of the two groups."),
    "SE": ("crude_mean_difference.error", "Work out the standard error of the crude difference."),
    "t": ("crude_t", "Work out the two-sample t."),
}


def slips_on_a_coefficient(question: Calculation) -> Iterator[Slip]:
    if question.equation.formula == "exp(b)":
        b = question.equation.values["b"]
        yield "That is the coefficient, which is the ratio's log. Take exp of it.", [b]
        yield "You raised 10 to the coefficient. It is a natural log, so take exp.", [10**b]


class FittedModel(Topic):
    def grids(self) -> Sequence[Grid]:
        """Each group's size, with its mean or its events."""
        study, ratios = self.study, self.shown.counts_grid()
        if len(study.lead) > 1 or len(study.frame.outcome.events) > _MOST_ROWS:
            raise TableError(
                "Practice needs a model with one figure for its exposure, on up to "
                f"{_MOST_ROWS:,} rows. Compare two groups or use a line, with no interaction."
            )
        width = len(ratios.header) - (3 if study.covariates else 1)
        rows = [row[:width] for row in ratios.rows[: len(study.exposure.levels) or 1]]
        caption = ""
        if study.covariates:
            adjusted = phrases.in_series(term.short_label for term in study.covariates)
            caption = f"These figures are crude. The model, and its b, are adjusted for {adjusted}."
        return [Grid(ratios.header[:width], rows[::-1], caption)]  # The exposed come first.

    def adapted(self, line: Calculation) -> Calculation:
        step, equation = line.step, line.equation
        if step.key == "crude_mean_difference":
            name, prompt = _T_TEST[equation.name]
            return replace(line, name=name, prompt=prompt, shows_formula=True)
        if step.key == "risk_set":
            prompt = "Work out the share of the likelihood that this event gives."
            return replace(line, name="risk_set", prompt=prompt, shows_formula=True)
        if step.key == "t":
            return replace(line, name="t", prompt="Work out t for the model's coefficient, b.")
        if equation.formula == "exp(b)":
            return replace(line, prompt=f"The model's coefficient is b. {line.prompt}")
        return (
            replace(line, prompt=line.prompt.replace("(Wald)", "(Student's)"))
            if self._is_linear
            else line
        )

    @property
    def _is_linear(self) -> bool:
        return bool(self.study.ratio.name == "mean_difference")

    def slips(self, question: Calculation) -> Iterator[Slip]:
        return slips_on_a_coefficient(question)

    def usual(self, offered: Collection[str]) -> list[str]:
        lead = self.study.ratio.name
        first = ["crude_mean_difference", "t"] if self._is_linear else [lead]
        return [*first, f"{lead}.interval", f"{lead}.interval.meaning"]

    def point(self) -> Hashable:
        study = self.study
        return tuple(map(stance, study.lead)), study.test().p < 1 - study.options.level

    def varied(self, generator: random.Random, spread: float) -> Result[Any]:
        """The same model of rows that are drawn from these, with replacement."""
        frame = self.study.frame
        size = len(frame.outcome.events)
        return self.analysed(frame.with_rows(sorted(generator.choices(range(size), k=size))))
