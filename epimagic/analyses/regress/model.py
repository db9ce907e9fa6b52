"""One model of a sample: logistic, Poisson or conditional logistic."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..._errors import TableError, TooLargeError
from ...data.frames import Sample, Term
from ...stats import likelihoods, matched_sets
from ...stats.basics import Floats
from ...stats.fitting import Fit, split_directions
from ...stats.newton import Likelihood, NotConvergedError
from .design import Design, Setting

_TRIAL_ROWS = 30_000  # A fit to so many rows is a good start for a fit to all.
_MOST_CELLS = 1_000_000
MOST_MATCHED_WORK = 500_000_000


class Model:
    """`has_products` adds the interaction of the first two terms."""

    def __init__(self, sample: Sample, terms: Sequence[Term], has_products: bool = False) -> None:
        self.rows = rows = _grouped(replace(sample, terms=tuple(terms)))
        self.design = Design(rows.terms, len(rows.events), rows.sets is None, has_products)
        self._matrix = self.design.matrix
        self._family = likelihoods.poisson if rows.has_time else likelihoods.binomial
        if rows.sets is not None:
            is_used = in_informative_sets(rows)
            self._sets, self._is_case = rows.sets[is_used], rows.events[is_used]
            self._matrix = matched_sets.within_sets(self._matrix[:, is_used], self._sets)
            _check_work(matched_sets.work_of(self._sets, self._is_case), len(self._matrix))
        self._basis, self._aliased = split_directions(self._matrix)

    @cached_property
    def fit(self) -> Fit:
        """By maximum likelihood."""
        rows = self.rows
        if rows.sets is not None:
            likelihood = matched_sets.conditional(self._matrix, self._is_case, self._sets)
            return self._maximise(likelihood, np.zeros(len(self._matrix)))
        return self._fit_rows(self._family)

    @cached_property
    def firth(self) -> Fit:
        rows = self.rows
        likelihood = likelihoods.firth(self._matrix, rows.events, rows.sizes, self._basis)
        return self._maximise(likelihood, self._start(likelihoods.binomial))

    @cached_property
    def robust_poisson(self) -> tuple[Fit, Floats]:
        """A Poisson fit to a yes/no outcome, and its HC0 covariance (Zou 2004)."""
        fit, matrix, rows = self._fit_rows(likelihoods.poisson), self._matrix, self.rows
        risks = np.exp(fit.coefficients @ matrix)
        squares = rows.events * (1 - risks) ** 2 + (rows.sizes - rows.events) * risks**2
        return fit, fit.covariance @ (matrix * squares) @ matrix.T @ fit.covariance

    def standardized(self, setting: Setting) -> tuple[float, Floats]:
        """The mean fitted risk if everyone had this setting, and its gradient."""
        coefficients, changed = self.fit.coefficients, self.design.changed_by(setting)
        log_odds = self._log_odds
        for n, row in changed.items():
            log_odds = log_odds + coefficients[n] * (row - self._matrix[n])
        shares = self.rows.sizes / self.rows.sizes.sum()
        risks = likelihoods.risks_of(log_odds)
        slopes = shares * risks * (1 - risks)
        gradient = self._matrix @ slopes
        for n, row in changed.items():
            gradient[n] = np.sum(row * slopes)
        return float(shares @ risks), gradient

    def fitted(self) -> Floats:
        """The events that it expects in each of its rows."""
        mean = np.exp if self.rows.has_time else likelihoods.risks_of
        expected: Floats = self.rows.sizes * mean(self._log_odds)
        return expected

    @cached_property
    def _log_odds(self) -> Floats:
        """Or for person-time, the log rates."""
        found: Floats = self.fit.coefficients @ self._matrix
        return found

    def _fit_rows(self, family: likelihoods.Family) -> Fit:
        matrix, rows, start = self._matrix, self.rows, self._start(family)
        if (stride := len(rows.events) // _TRIAL_ROWS) > 2:
            few = [
                np.ascontiguousarray(x[..., ::stride]) for x in (matrix, rows.events, rows.sizes)
            ]
            with suppress(NotConvergedError):
                trial = Fit(
                    likelihoods.of_rows(family, *few), few[0], start, self._basis, self._aliased
                )
                start = start if trial.runaway.size else trial.coefficients
        return self._maximise(likelihoods.of_rows(family, matrix, rows.events, rows.sizes), start)

    def _start(self, family: likelihoods.Family) -> Floats:
        """The model in which no term matters."""
        events, size = self.rows.events.sum(), self.rows.sizes.sum()
        start = np.zeros(len(self._matrix))
        start[0] = math.log(events / (size - events if family is likelihoods.binomial else size))
        return start

    def _maximise(self, likelihood: Likelihood, start: Floats) -> Fit:
        try:
            return Fit(likelihood, self._matrix, start, self._basis, self._aliased)
        except NotConvergedError, np.linalg.LinAlgError:
            cause = "events in rows with no person-time" if self.rows.has_time else "very few rows"
            raise TableError(
                "The model did not converge, so it gives no estimate. Look for a number that lies "
                f"far from the others, or a level that has {cause}; then cut it, merge it or leave "
                "it out."
            ) from None


def in_informative_sets(sample: Sample) -> NDArray[np.bool_]:
    """For each person, whether their set has both a case and a control."""
    cases, sizes = np.bincount(sample.sets, sample.events), np.bincount(sample.sets)
    found: NDArray[np.bool_] = ((cases > 0) & (cases < sizes))[sample.sets]
    return found


def _grouped(sample: Sample) -> Sample:
    """With the rows that share every level made one, if all terms have levels."""
    shape = [len(term.levels) for term in sample.terms]
    if sample.sets is not None or not 0 < math.prod(shape) <= _MOST_CELLS:
        return sample
    cells = np.zeros(len(sample.events), np.intp)
    for term in sample.terms:
        cells = cells * len(term.levels) + term.values
    used = np.flatnonzero(np.bincount(cells))
    events, sizes = (np.bincount(cells, x)[used] for x in (sample.events, sample.sizes))
    places = np.unravel_index(used, shape) if shape else ()
    terms = (replace(term, values=x) for term, x in zip(sample.terms, places, strict=True))
    return replace(sample, terms=tuple(terms), events=events, sizes=sizes)


def _check_work(steps: float, width: int) -> None:
    if steps * max(10, width**2) > MOST_MATCHED_WORK:
        raise TooLargeError(
            "The matched sets are too large for the exact conditional likelihood. Sets so large "
            "need none: put their column in adjust_for and categorical."
        )
