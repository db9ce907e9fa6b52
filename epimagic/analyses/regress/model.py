"""One model of a frame: its design, its family and their fit."""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from ..._errors import TableError, TooLargeError
from ...data.frames import ModelFrame, Term
from ...data.outcomes import Binary, PersonTime
from ...stats import likelihoods
from ...stats.basics import Floats
from ...stats.families import Cox, Family, Gaussian, IndependentRows, Poisson
from ...stats.fitting import Fit, split_directions
from ...stats.newton import Likelihood, NotConvergedError
from ...stats.variances import sandwich
from .design import Design, Setting

_MOST_CELLS = 1_000_000
MOST_MATCHED_WORK = 500_000_000


class Model:
    """`has_products` adds the interaction of the first two terms."""

    def __init__(
        self,
        frame: ModelFrame,
        family_of: Callable[[ModelFrame], Family],
        terms: Sequence[Term],
        has_products: bool = False,
    ) -> None:
        self.rows = rows = _grouped(replace(frame, terms=tuple(terms)))
        self.family = family = family_of(rows)
        self.design = Design(rows.terms, len(family.events), family.has_intercept, has_products)
        self._matrix = family.visible(self.design.matrix)
        _check_work(family.extra_work(), len(self._matrix))
        self._basis, self._aliased = split_directions(family.variance(self._matrix))

    @cached_property
    def plain_fit(self) -> Fit:
        """By maximum likelihood, with the likelihood's own variance."""
        return self._fit_family(self.family)

    @cached_property
    def fit(self) -> Fit:
        """With the variance that is reported."""
        if self.rows.clusters is None:
            return self.unclustered_fit
        fit, df = self.plain_fit, self.residual_df
        covariance, size = self._sandwich(fit, self.family)
        if math.isinf(df):
            return fit.with_variance(covariance, df, size - 1)
        # Stata's further factor for a linear model, (N − 1)/(N − K).
        return fit.with_variance(covariance * (df + fit.rank - 1) / df, size - 1, size - 1)

    @property
    def unclustered_fit(self) -> Fit:
        fit = self.plain_fit
        if not isinstance(self.family, Gaussian):
            return fit
        variance = self.residual_squares / self.residual_df / self.family.scale
        return fit.with_variance(fit.covariance * variance, self.residual_df, math.inf)

    def _sandwich(self, fit: Fit, family: Family) -> tuple[Floats, int]:
        """The covariance that allows for the clusters, and how many of them there are."""
        scores = family.scores(self._matrix, fit.coefficients, self.rows.clusters)
        return sandwich(fit.covariance, scores), scores.shape[1]

    @property
    def residual_df(self) -> float:
        """The people less the coefficients; infinite unless a variance is estimated too."""
        if not isinstance(self.family, Gaussian):
            return math.inf
        return int(self.family.sizes.sum()) - self.plain_fit.rank

    @cached_property
    def residuals(self) -> Floats:
        """Of a linear model: each row's value, less that which is fitted."""
        found: Floats = self.family.events / self.family.sizes - self.predictors
        return found

    @cached_property
    def residual_squares(self) -> float:
        return float(self.family.sizes @ self.residuals**2)

    @cached_property
    def firth(self) -> Fit:
        outcome = self.rows.outcome
        likelihood = likelihoods.firth(self._matrix, outcome.events, outcome.sizes, self._basis)
        return self._maximise(likelihood, self.family.start(len(self._matrix)))

    @cached_property
    def robust_poisson(self) -> tuple[Fit, Floats]:
        """A Poisson fit to a yes/no outcome, and its HC0 covariance (Zou 2004)."""
        events, sizes, matrix = self.rows.outcome.events, self.rows.outcome.sizes, self._matrix
        fit = self._fit_family(Poisson(events, sizes))
        if self.rows.clusters is not None:
            return fit, self._sandwich(fit, Poisson(events, sizes))[0]
        risks = np.exp(fit.coefficients @ matrix)
        squares = events * (1 - risks) ** 2 + (sizes - events) * risks**2
        return fit, fit.covariance @ (matrix * squares) @ matrix.T @ fit.covariance

    def standardized(self, setting: Setting) -> tuple[float, Floats]:
        """The mean fitted risk if everyone had this setting, and its gradient."""
        coefficients, changed = self.fit.coefficients, self.design.changed_by(setting)
        log_odds = self.predictors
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
        assert isinstance(self.family, IndependentRows)
        expected: Floats = self.rows.outcome.sizes * self.family.mean(self.predictors)
        return expected

    @cached_property
    def predictors(self) -> Floats:
        """Each row's log odds, log rate, log hazard or mean."""
        found: Floats = self.plain_fit.coefficients @ self._matrix
        return found

    def predictors_of(self, frame: ModelFrame) -> Floats:
        """Those of other rows, such as the model's own before they were grouped."""
        return self.predictors_if({term.name: term.values for term in frame.terms})

    def predictors_if(self, setting: Mapping[str, Any]) -> Floats:
        """Those that the rows would have, if these terms had these values."""
        changed, coefficients = self.design.changed_by(setting), self.plain_fit.coefficients
        found: Any = 0
        for n, (column, row) in enumerate(zip(self.design.columns, self._matrix, strict=True)):
            found = found + coefficients[n] * (changed.get(n, row) if column else 1)
        return np.asarray(found)

    def _fit_family(self, family: Family) -> Fit:
        start = family.start(len(self._matrix))
        if trial := family.trial(self._matrix):
            with suppress(NotConvergedError):
                rough = Fit(*trial, start, self._basis, self._aliased)
                start = start if rough.runaway.size else rough.coefficients
        return self._maximise(family.likelihood(self._matrix), start)

    def _maximise(self, likelihood: Likelihood, start: Floats) -> Fit:
        try:
            with np.errstate(all="ignore"):
                fit = Fit(likelihood, self._matrix, start, self._basis, self._aliased)
                if not np.isfinite(fit.covariance).all():
                    raise NotConvergedError
            return fit
        except NotConvergedError, np.linalg.LinAlgError:
            if isinstance(self.family, Cox):
                raise TableError(
                    "The model has no finite estimate. Most often its numbers put the events in "
                    "perfect order, which is called separation and comes with few events. Or one "
                    "number lies far from the others. Use fewer terms, or cut numbers into bands."
                ) from None
            raise TableError(
                "The model did not converge, so it gives no estimate. Look for a number that lies "
                "far from the others, or a level that has very few rows, or events in rows with no "
                "person-time; then cut it, merge it or leave it out."
            ) from None


def _grouped(frame: ModelFrame) -> ModelFrame:
    """With the rows that share every level made one, if all terms have levels."""
    shape = [len(term.levels) for term in frame.terms]
    are_apart = frame.sets is not None or frame.clusters is not None
    if are_apart or not isinstance(frame.outcome, Binary | PersonTime):
        return frame
    if not 0 < math.prod(shape) <= _MOST_CELLS:
        return frame
    cells = np.zeros(len(frame.outcome.events), np.intp)
    for term in frame.terms:
        cells = cells * len(term.levels) + term.values
    used = np.flatnonzero(np.bincount(cells))
    events, sizes = (
        np.bincount(cells, x)[used] for x in (frame.outcome.events, frame.outcome.sizes)
    )
    outcome = type(frame.outcome)(events, sizes, frame.outcome.axis)
    places = np.unravel_index(used, shape) if shape else ()
    terms = (replace(term, values=x) for term, x in zip(frame.terms, places, strict=True))
    return replace(frame, terms=tuple(terms), outcome=outcome)


def _check_work(steps: float, width: int) -> None:
    if steps * max(10, width**2) > MOST_MATCHED_WORK:
        raise TooLargeError(
            "The matched sets are too large for the exact conditional likelihood. Sets so large "
            "need none: put their column in adjust_for and categorical."
        )
