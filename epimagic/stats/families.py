"""The families of model. Each holds its rows' outcomes, and gives their likelihood."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from . import likelihoods, matched_sets
from .basics import Floats
from .cox import EventTimes, PartialLikelihood
from .newton import Likelihood, Point
from .spans import Integers
from .variances import summed_by_cluster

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

    @abstractmethod
    def scores(self, design: Floats, coefficients: Floats, clusters: Integers) -> Floats:
        """Each cluster's part in the gradient of the likelihood, as a column."""

    def visible(self, design: Floats) -> Floats:
        """As much of a design as the likelihood can see."""
        return design

    def variance(self, design: Floats) -> Floats:
        """The mean squares and products of a design, which show the terms that are collinear."""
        found: Floats = design @ design.T / design.shape[1]
        return found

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

    def scores(self, design: Floats, coefficients: Floats, clusters: Integers) -> Floats:
        residuals = self.events - self.sizes * self.mean(coefficients @ design)
        return summed_by_cluster(design * residuals, clusters)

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


class Gaussian(IndependentRows):
    """Least squares. The events of a row are the sum of its people's values."""

    def link(self, mean: float) -> float:
        return mean

    def mean(self, predictors: Floats) -> Floats:
        return predictors

    def trial(self, design: Floats) -> None:
        """One step finds the maximum."""

    @cached_property
    def scale(self) -> float:
        """The outcome's variance. The likelihood takes it for the errors', so it has no unit."""
        deviations = self.events / self.sizes - self.start(1)[0]
        return float(self.sizes @ deviations**2 / self.sizes.sum())

    def likelihood(self, design: Floats) -> Likelihood:
        start = self.start(len(design))
        weighted = design if (self.sizes == 1).all() else design * self.sizes
        information = weighted @ design.T / self.scale
        slope = design @ (self.events - self.sizes * start[0]) / self.scale

        def at(coefficients: Floats) -> Point:
            step = coefficients - start
            gradient = slope - information @ step
            value = float(step @ (slope + gradient) - self.sizes.sum()) / 2
            return Point(coefficients, value, gradient, information)

        return at

    def scores(self, design: Floats, coefficients: Floats, clusters: Integers) -> Floats:
        return super().scores(design, coefficients, clusters) / self.scale


@dataclass(frozen=True, eq=False)
class Cox(Family):
    """Proportional hazards, within any strata, which are its sets. A row is one person."""

    exits: Any = None
    entries: Any = None

    has_intercept = False

    @cached_property
    def event_times(self) -> EventTimes:
        return EventTimes(self.entries, self.exits, self.events, self.sets)

    def likelihood(self, design: Floats) -> Likelihood:
        return lambda coefficients: self.weighted(design, coefficients).point()

    def weighted(self, design: Floats, coefficients: Floats) -> PartialLikelihood:
        return PartialLikelihood(self.event_times, design, coefficients)

    def scores(self, design: Floats, coefficients: Floats, clusters: Integers) -> Floats:
        return summed_by_cluster(self.weighted(design, coefficients).scores(), clusters)

    def variance(self, design: Floats) -> Floats:
        """Within the risk sets, since only differences there are seen."""
        information = self.weighted(design, np.zeros(len(design))).information()
        return information / float(self.events.sum())


class Conditional(Family):
    """Logistic, given the number of cases in each matched set. A row is one person."""

    has_intercept = False

    def visible(self, design: Floats) -> Floats:
        is_used = in_informative_sets(self.sets, self.events)
        return matched_sets.within_sets(design[:, is_used], self.sets[is_used])

    def likelihood(self, design: Floats) -> Likelihood:
        is_used = in_informative_sets(self.sets, self.events)
        return matched_sets.conditional(design, self.events[is_used], self.sets[is_used])

    def scores(self, design: Floats, coefficients: Floats, clusters: Integers) -> Floats:
        """Each set must lie within one cluster."""
        is_used = in_informative_sets(self.sets, self.events)
        events, sets, clusters = self.events[is_used], self.sets[is_used], clusters[is_used]
        order = np.argsort(clusters, kind="stable")
        gradients = []
        for rows in np.split(order, np.flatnonzero(np.diff(clusters[order])) + 1):
            own_sets = np.unique(sets[rows], return_inverse=True)[1]
            likelihood = matched_sets.conditional(design[:, rows], events[rows], own_sets)
            gradients.append(likelihood(coefficients).gradient)
        return np.transpose(gradients)

    def extra_work(self) -> float:
        is_used = in_informative_sets(self.sets, self.events)
        return matched_sets.work_of(self.sets[is_used], self.events[is_used])


def in_informative_sets(sets: NDArray[np.intp], is_case: Floats) -> NDArray[np.bool_]:
    """For each person, whether their set has both a case and a control."""
    cases, sizes = np.bincount(sets, is_case), np.bincount(sets)
    found: NDArray[np.bool_] = ((cases > 0) & (cases < sizes))[sets]
    return found
