"""The models that one frame gives: the full one, the crude one, and those that tests need."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...data.frames import ModelFrame, Term
from ...stats.basics import Floats
from .kinds import family_of
from .model import Model


class Models:
    """Each is built on first use."""

    def __init__(self, frame: ModelFrame) -> None:
        self._frame = frame
        # Rows that no model groups have one family, so a Cox model's are sorted only once.
        whole = family_of(frame)
        self._family = lambda rows: whole if rows.outcome is frame.outcome else family_of(rows)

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
        if test in ("likelihood-ratio", "f"):
            return self.full, self._without_exposure
        if test == "interaction":
            return self.full, self.without_interaction
        if self._frame.exposure.is_spline:
            return self.without_interaction, self._as_line
        line, levels = self.as_line_and_levels
        return (line, self._without_exposure) if test == "trend" else (levels, line)

    def tested(self, test: str) -> tuple[Model, Floats]:
        """The larger model of a test, and the contrasts that are 0 in the smaller."""
        exposure = self._frame.exposure
        if test == "interaction":
            return self.full, self.full.design.units_where(lambda column: len(column) == 2)
        if test == "linearity" and exposure.is_spline:
            model = self.without_interaction
            bends = model.design.units_where(
                lambda column: any(x.bend and x.term.name == exposure.name for x in column)
            )
            return model, bends
        if test == "linearity":
            model, scores = self.as_line_and_levels[1], exposure.present
            rows = np.array([model.design.at({exposure.name: score}) for score in scores])
            slopes = np.diff(rows, axis=0) / np.diff(scores)[:, None]
            return model, np.diff(slopes, axis=0)
        model = self.as_line_and_levels[0] if test == "trend" else self.full
        return model, model.design.units_of(exposure.name)

    @cached_property
    def _as_line(self) -> Model:
        return self._with_exposure(replace(self._frame.exposure, knots=None))

    @cached_property
    def _without_exposure(self) -> Model:
        return self._with_exposure(None)

    def _with_exposure(self, exposure: Term | None) -> Model:
        """A model with no interaction, and with the exposure in this form, or without it."""
        frame = self._frame
        terms = [*filter(None, [exposure, frame.modifier]), *frame.covariates]
        return Model(frame, self._family, terms)
