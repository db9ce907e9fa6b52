"""The families of model. Each holds its rows' outcomes, and gives their likelihood."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from . import likelihoods, matched_sets
from .basics import Floats
from .newton import Likelihood

_TRIAL_ROWS = 30_000  # A fit to so many rows is a good start for a fit to all.


@dataclass(frozen=True, eq=False)
class Family(ABC):
    """A design has a row for each coefficient, and a column for each row of data."""

    events: Floats
    sizes: Floats  # People, or person-time.
    sets: Any = None

    has_intercept: ClassVar[bool] = True

    @abstractmethod
    def likelihood(self, design: Floats) -> Likelihood:
        """Of a design that has been through `visible`."""

    def visible(self, design: Floats) -> Floats:
        """As much of a design as the likelihood can see."""
        return design

    def start(self, width: int) -> Floats:
        """The coefficients of the model in which no term matters."""
        return np.zeros(width)

    def trial(self, design: Floats) -> tuple[Likelihood, Floats] | None:
        """The likelihood and design of a share of the rows, where they are very many."""
        return None

    def extra_work(self) -> float:
        """The steps of any recursion in the likelihood, for each pair of coefficients."""
        return 0


class IndependentRows(Family):
    """A generalized linear model. The link takes a mean to the linear predictor."""

    @abstractmethod
    def link(self, mean: float) -> float: ...

    @abstractmethod
    def mean(self, predictors: Floats) -> Floats: ...

    def start(self, width: int) -> Floats:
        start = np.zeros(width)
        start[0] = self.link(self.events.sum() / self.sizes.sum())
        return start

    def trial(self, design: Floats) -> tuple[Likelihood, Floats] | None:
        stride = len(self.events) // _TRIAL_ROWS
        if stride <= 2:
            return None
        few, events, sizes = (
            np.ascontiguousarray(x[..., ::stride]) for x in (design, self.events, self.sizes)
        )
        return replace(self, events=events, sizes=sizes).likelihood(few), few


class Logistic(IndependentRows):
    def link(self, mean: float) -> float:
        return math.log(mean / (1 - mean))

    def mean(self, predictors: Floats) -> Floats:
        return likelihoods.risks_of(predictors)

    def likelihood(self, design: Floats) -> Likelihood:
        return likelihoods.of_rows(likelihoods.binomial, design, self.events, self.sizes)


class Poisson(IndependentRows):
    def link(self, mean: float) -> float:
        return math.log(mean)

    def mean(self, predictors: Floats) -> Floats:
        return np.exp(predictors)

    def likelihood(self, design: Floats) -> Likelihood:
        return likelihoods.of_rows(likelihoods.poisson, design, self.events, self.sizes)


class Conditional(Family):
    """Logistic, given the number of cases in each matched set. A row is one person."""

    has_intercept = False

    def visible(self, design: Floats) -> Floats:
        is_used = in_informative_sets(self.sets, self.events)
        return matched_sets.within_sets(design[:, is_used], self.sets[is_used])

    def likelihood(self, design: Floats) -> Likelihood:
        is_used = in_informative_sets(self.sets, self.events)
        return matched_sets.conditional(design, self.events[is_used], self.sets[is_used])

    def extra_work(self) -> float:
        is_used = in_informative_sets(self.sets, self.events)
        return matched_sets.work_of(self.sets[is_used], self.events[is_used])


def in_informative_sets(sets: NDArray[np.intp], is_case: Floats) -> NDArray[np.bool_]:
    """For each person, whether their set has both a case and a control."""
    cases, sizes = np.bincount(sets, is_case), np.bincount(sets)
    found: NDArray[np.bool_] = ((cases > 0) & (cases < sizes))[sets]
    return found
