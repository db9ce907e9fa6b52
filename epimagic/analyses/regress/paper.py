"""A model in a paper."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from ...render.digits import DASH
from ...render.report import Grid
from ..common import phrases
from ..common.paper import Paper
from ..common.study import Study
from . import answer, main_table, statements
from .diagrams import Judgement
from .study import RegressStudy


class PaperOfModels[Numbers: Study[Any, Any]](Paper[Numbers]):
    """What one model and several have in common."""

    @property
    def models(self) -> Sequence[RegressStudy]:
        raise NotImplementedError

    def adjustment(self) -> str:
        """A phrase such as "adjusted for age", or nothing."""
        labels = [term.label for term in self.models[0].covariates]
        return f"adjusted for {phrases.in_series(labels)}" if labels else ""

    def exposures(self) -> str:
        """What the estimates compare, to follow their name."""
        first = self.models[0]
        if first.exposure.is_line or len(first.exposure.levels) == 2:
            return answer.contrast_of(first)
        return f"for {first.exposure.label}, {answer.contrast_of(first)}"

    @property
    def _modifiers(self) -> list[str]:
        return [study.modifier.label for study in self.models if study.modifier]

    def caption(self) -> str:
        first = self.models[0]
        outcome, name = first.table.axes[-1].spoken[0], f"{first.ratio.label.lower()}s"
        if self._modifiers:
            return f"{outcome}: {name} {self.exposures()}, by {phrases.in_series(self._modifiers)}"
        return f"{outcome}: {'crude and adjusted ' if self.adjustment() else ''}{name}"

    def table(self) -> Grid:
        build = main_table.of_subgroups if self._modifiers else main_table.of_exposures
        return build(self.models, self.figures)

    def on_figures(self) -> Iterator[str]:
        """How the table's intervals and p-values were found."""
        yield f"Confidence intervals (CI) were found {statements.interval_methods(self.models)}."
        yield from statements.on_tests(self.models)

    def footnotes(self) -> Iterator[str]:
        first = self.models[0]
        allowed_for = ", ".join(filter(None, [first.condition, self.adjustment()]))
        is_robust = first.lead[0].estimate.method == "robust-poisson"
        model = "Poisson regression with robust errors" if is_robust else first.kind.name
        if first.leads_with_risks and not is_robust:
            model += " with standardized risks"
        yield f"{model}, {allowed_for or 'with no adjustment'}."
        yield from self.on_figures()
        yield from statements.on_shapes(self.models)
        yield from statements.on_sets(self.models)
        yield from statements.on_clusters(self.models)
        yield from statements.on_proportion(self.models)
        yield from statements.on_e_values(self.models)
        if any(math.isnan(x.estimate.lower) for study in self.models for x in study.ratios):
            yield f"A dash ({DASH}) could not be estimated from these data."

    def design(self) -> Iterator[str]:
        return statements.on_design(self.models[0])

    def analysis(self) -> Iterator[str]:
        models, adjustment = self.models, self.adjustment()
        subject = f"{self.exposures()}, {adjustment or 'with no adjustment'},"
        yield from statements.on_model(models, subject)
        if self._modifiers:
            each = ", in a model for each" if self._modifiers[1:] else ""
            yield (
                f"Estimates by {phrases.in_series(self._modifiers)} came from product terms with "
                f"the exposure{each}."
            )
        elif adjustment:
            yield "Crude estimates came from the same records."
        if models[0].frame.diagram:
            yield from Judgement(models[0].frame).statements()
        yield from statements.on_terms(models)
        yield from statements.on_intervals(models)
        yield from statements.on_tests(models)
        yield from statements.on_proportion(models)
        yield from statements.on_e_values(models)


class ModelPaper(PaperOfModels[RegressStudy]):
    @property
    def models(self) -> Sequence[RegressStudy]:
        return [self.study]
