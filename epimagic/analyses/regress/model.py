"""One model of a frame: its design, its family and their fit."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..._errors import TableError, TooLargeError
from ...data.frames import ModelFrame, Term
from ...stats import likelihoods
from ...stats.basics import Floats
from ...stats.families import Family, IndependentRows, Poisson
from ...stats.fitting import Fit, split_directions
from ...stats.newton import Likelihood, NotConvergedError
from .design import Design, Setting

_MOST_CELLS = 1_000_000
MOST_MATCHED_WORK = 500_000_000


class Model:
    """`has_products` adds the interaction of the first two terms."""

    def __init__(
        self,
        frame: ModelFrame,
        family: type[Family],
        terms: Sequence[Term],
        has_products: bool = False,
    ) -> None:
        self.rows = rows = _grouped(replace(frame, terms=tuple(terms)))
        events, sizes = rows.outcome.events, rows.outcome.sizes
        self._family = family(events, sizes, rows.sets)
        self.design = Design(rows.terms, len(events), family.has_intercept, has_products)
        self._matrix = self._family.visible(self.design.matrix)
        _check_work(self._family.extra_work(), len(self._matrix))
        self._basis, self._aliased = split_directions(self._matrix)

    @cached_property
    def fit(self) -> Fit:
        """By maximum likelihood."""
        return self._fit_family(self._family)

    @cached_property
    def firth(self) -> Fit:
        outcome = self.rows.outcome
        likelihood = likelihoods.firth(self._matrix, outcome.events, outcome.sizes, self._basis)
        return self._maximise(likelihood, self._family.start(len(self._matrix)))

    @cached_property
    def robust_poisson(self) -> tuple[Fit, Floats]:
        """A Poisson fit to a yes/no outcome, and its HC0 covariance (Zou 2004)."""
        events, sizes, matrix = self.rows.outcome.events, self.rows.outcome.sizes, self._matrix
        fit = self._fit_family(Poisson(events, sizes))
        risks = np.exp(fit.coefficients @ matrix)
        squares = events * (1 - risks) ** 2 + (sizes - events) * risks**2
        return fit, fit.covariance @ (matrix * squares) @ matrix.T @ fit.covariance

    def standardized(self, setting: Setting) -> tuple[float, Floats]:
        """The mean fitted risk if everyone had this setting, and its gradient."""
        coefficients, changed = self.fit.coefficients, self.design.changed_by(setting)
        log_odds = self._predictors
        for n, row in changed.items():
            log_odds = log_odds + coefficients[n] * (row - self._matrix[n])
        shares = self.rows.outcome.sizes / self.rows.outcome.sizes.sum()
        risks = likelihoods.risks_of(log_odds)
        slopes = shares * risks * (1 - risks)
        gradient = self._matrix @ slopes
        for n, row in changed.items():
            gradient[n] = np.sum(row * slopes)
        return float(shares @ risks), gradient

    def fitted(self) -> Floats:
        """The events that it expects in each of its rows."""
        assert isinstance(self._family, IndependentRows)
        expected: Floats = self.rows.outcome.sizes * self._family.mean(self._predictors)
        return expected

    @cached_property
    def _predictors(self) -> Floats:
        """Each row's log odds, or its log rate."""
        found: Floats = self.fit.coefficients @ self._matrix
        return found

    def _fit_family(self, family: Family) -> Fit:
        start = family.start(len(self._matrix))
        if trial := family.trial(self._matrix):
            with suppress(NotConvergedError):
                rough = Fit(*trial, start, self._basis, self._aliased)
                start = start if rough.runaway.size else rough.coefficients
        return self._maximise(family.likelihood(self._matrix), start)

    def _maximise(self, likelihood: Likelihood, start: Floats) -> Fit:
        try:
            return Fit(likelihood, self._matrix, start, self._basis, self._aliased)
        except NotConvergedError, np.linalg.LinAlgError:
            raise TableError(
                "The model did not converge, so it gives no estimate. Look for a number that lies "
                "far from the others, or a level that has very few rows, or events in rows with no "
                "person-time; then cut it, merge it or leave it out."
            ) from None


def _grouped(frame: ModelFrame) -> ModelFrame:
    """With the rows that share every level made one, if all terms have levels."""
    shape = [len(term.levels) for term in frame.terms]
    if frame.sets is not None or not 0 < math.prod(shape) <= _MOST_CELLS:
        return frame
    cells = np.zeros(len(frame.outcome.events), np.intp)
    for term in frame.terms:
        cells = cells * len(term.levels) + term.values
    used = np.flatnonzero(np.bincount(cells))
    events, sizes = (
        np.bincount(cells, x)[used] for x in (frame.outcome.events, frame.outcome.sizes)
    )
    outcome = replace(frame.outcome, events=events, sizes=sizes)
    places = np.unravel_index(used, shape) if shape else ()
    terms = (replace(term, values=x) for term, x in zip(frame.terms, places, strict=True))
    return replace(frame, terms=tuple(terms), outcome=outcome)


def _check_work(steps: float, width: int) -> None:
    if steps * max(10, width**2) > MOST_MATCHED_WORK:
        raise TooLargeError(
            "The matched sets are too large for the exact conditional likelihood. Sets so large "
            "need none: put their column in adjust_for and categorical."
        )
