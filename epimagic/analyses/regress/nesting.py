"""The models that one frame gives: the full one, the crude one, and those that tests need."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from ...data.frames import ModelFrame, Term
from ...stats.families import Family
from .model import Model


class Models:
    """Each is built on first use."""

    def __init__(self, frame: ModelFrame, family: type[Family]) -> None:
        self._frame, self._family = frame, family

    def adjusted_for(self, covariates: Sequence[Term]) -> Model:
        exposure, modifier = self._frame.exposure, self._frame.modifier
        own = [exposure, *filter(None, [modifier]), *covariates]
        return Model(self._frame, self._family, own, has_products=modifier is not None)

    @cached_property
    def full(self) -> Model:
        return self.adjusted_for(self._frame.covariates)

    @cached_property
    def crude(self) -> Model:
        return self.adjusted_for([]) if self._frame.covariates else self.full

    @cached_property
    def without_interaction(self) -> Model:
        return self._with_exposure(self._frame.exposure) if self._frame.modifier else self.full

    @cached_property
    def as_line_and_levels(self) -> tuple[Model, Model]:
        """The two models of an ordered exposure."""
        exposure = self._frame.exposure
        other = self._with_exposure(replace(exposure, is_scored=not exposure.is_scored))
        return (self.full, other) if exposure.is_scored else (other, self.full)

    def nested(self, test: str) -> tuple[Model, Model]:
        """The larger and the smaller model that a likelihood-ratio test compares."""
        if test == "likelihood-ratio":
            return self.full, self._without_exposure
        if test == "interaction":
            return self.full, self.without_interaction
        line, levels = self.as_line_and_levels
        return (line, self._without_exposure) if test == "trend" else (levels, line)

    @cached_property
    def _without_exposure(self) -> Model:
        return self._with_exposure(None)

    def _with_exposure(self, exposure: Term | None) -> Model:
        """A model with no interaction, and with the exposure in this form, or without it."""
        frame = self._frame
        terms = [*filter(None, [exposure, frame.modifier]), *frame.covariates]
        return Model(frame, self._family, terms)
