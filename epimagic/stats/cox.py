"""Cox's partial likelihood, with Efron's handling of ties, delayed entry and strata."""

from functools import cached_property
from typing import Any

import numpy as np

from .basics import NO_TEST, Floats, Significance, chi_square
from .newton import Point
from .spans import Integers, RunningSums, TreeSums

_FEW_ROWS = 20_000  # For so few, the sums that never subtract cost nothing to speak of.
_LEAST_SHARE = 1e-8  # A risk set with less of all the weight than this would lose its digits.
_BLOCK = 16_384  # So many rows' figures stay in the processor's cache.


class EventTimes:
    """A risk set for each event, in order of stratum and time. A row is one person.

    A row is at risk after its entry, and up to and at its exit.
    """

    def __init__(
        self, entries: Floats | None, exits: Floats, events: Floats, strata: Integers | None
    ) -> None:
        self.entries, self.exits, self.events = entries, exits, events
        strata = np.zeros(len(exits), np.intp) if strata is None else strata
        failed = np.flatnonzero(events)
        self._distinct = np.unique(exits[failed])
        ends = self._keys_of(strata, exits)
        self.failed = failed[np.argsort(ends[failed], kind="stable")]  # The row of each event.
        self.times, self._keys = exits[self.failed], ends[self.failed]
        _, starts, sizes = np.unique(self._keys, return_index=True, return_counts=True)
        self.ties = np.repeat(sizes, sizes)  # How many events share each one's risk set.
        self.tied, self._tie_sizes = np.flatnonzero(self.ties > 1), sizes[sizes > 1]
        # Each of d tied events is taken to follow another dth part of them out of the set.
        self.shares_gone = (self.tied - np.repeat(starts, sizes)[self.tied]) / self.ties[self.tied]
        first = self.sets_up_to(strata, entries)
        spans = first, np.searchsorted(self._keys, ends, "right"), len(failed)
        self.quick, self.exact = RunningSums(*spans), TreeSums(*spans)

    def _keys_of(self, strata: Any, times: Any) -> Any:
        """Whole numbers that sort by stratum, and then by the events' times so far."""
        so_far = 0 if times is None else np.searchsorted(self._distinct, times, "right")
        return strata * (len(self._distinct) + 1) + so_far

    def sets_up_to(self, strata: Any, times: Any) -> Any:
        """How many risk sets come no later than these times; with none, than the strata's start."""
        return np.searchsorted(self._keys, self._keys_of(strata, times), "right")

    def over_ties(self, figures: Floats) -> Floats:
        """For each tied event, the sum of a figure over the events of its time."""
        starts = np.cumsum(self._tie_sizes) - self._tie_sizes
        return np.repeat(np.add.reduceat(figures, starts, axis=-1), self._tie_sizes, axis=-1)

    @cached_property
    def rank_scale(self) -> Floats:
        """For each risk set, the Kaplan-Meier risk of everyone just before its time."""
        at_risk = len(self.exits) - np.searchsorted(np.sort(self.exits), self._distinct)
        if self.entries is not None:
            at_risk -= len(self.exits) - np.searchsorted(np.sort(self.entries), self._distinct)
        places = np.searchsorted(self._distinct, self.times)
        survival = np.cumprod(1 - np.bincount(places) / at_risk)
        found: Floats = 1 - np.r_[1, survival][places]
        return found


class PartialLikelihood:
    """The risk sets, with each row weighted by its hazard under some coefficients."""

    def __init__(self, sets: EventTimes, design: Floats, coefficients: Floats) -> None:
        self.sets, self._design, self._coefficients = sets, design, coefficients
        log_hazards = coefficients @ design
        self.shift = float(log_hazards.max())  # Taken off them all, so that none overflows.
        self._log_hazards = log_hazards - self.shift
        self.hazards = np.exp(self._log_hazards)
        self._sums = sets.quick
        if sets.quick.subtracts:
            is_lossy = len(log_hazards) <= _FEW_ROWS or (
                sets.quick.over_rows(self.hazards).min() < _LEAST_SHARE * self.hazards.sum()
            )
            self._sums = sets.exact if is_lossy else sets.quick
        self.totals = self._at_each_event(self.hazards)

    def _at_each_event(self, figures: Floats) -> Floats:
        """The sum of a figure over those who are at risk, less Efron's share of the tied."""
        sets, sums = self.sets, self._sums.over_rows(figures)
        sums[sets.tied] -= sets.shares_gone * sets.over_ties(figures[sets.failed[sets.tied]])
        return sums

    def _for_each_row(self, figures: Floats) -> Floats:
        """The sum of a figure of the events, each times the row's share of that risk set."""
        sets, figures = self.sets, figures / self.totals
        sums = self._sums.over_sets(figures)
        sums[sets.failed[sets.tied]] -= sets.over_ties(sets.shares_gone * figures[sets.tied])
        sums *= self.hazards
        return sums

    @cached_property
    def _means(self) -> Floats:
        """For each event, the design's weighted mean among those at risk."""
        means = np.empty((len(self._design), len(self.totals)))
        for row, mean in zip(self._design, means, strict=True):
            np.divide(self._at_each_event(row * self.hazards), self.totals, out=mean)
        return means

    @cached_property
    def _expected(self) -> Floats:
        """The events that the model expects of each row."""
        return self._for_each_row(np.ones(len(self.totals)))

    def information(self, weights: Floats | None = None) -> Floats:
        """The sum of the design's variances in the risk sets, with any weight for each event."""
        of_rows = self._expected if weights is None else self._for_each_row(weights)
        of_means = self._means if weights is None else self._means * weights
        found: Floats = -of_means @ self._means.T
        for start in range(0, len(of_rows), _BLOCK):
            block = self._design[:, start : start + _BLOCK]
            found += (block * of_rows[start : start + _BLOCK]) @ block.T
        return found

    def point(self) -> Point:
        value = float(self._log_hazards[self.sets.failed].sum() - np.log(self.totals).sum())
        gradient = self._design @ (self.sets.events - self._expected)
        # A risk set whose hazards all underflow would make the likelihood infinite.
        value = value if np.isfinite(value) else -np.inf
        return Point(self._coefficients, value, gradient, self.information())

    def schoenfeld(self) -> Floats:
        """For each event, how far its row lies from the mean of those at risk."""
        sets, means = self.sets, self._means.copy()
        means[:, sets.tied] = sets.over_ties(means[:, sets.tied]) / sets.ties[sets.tied]
        found: Floats = np.take(self._design, sets.failed, axis=1) - means
        return found

    def scores(self) -> Floats:
        """Each row's part in the gradient."""
        scores = np.reshape([self._for_each_row(x) for x in self._means], self._design.shape)
        scores -= self._design * self._expected
        scores[:, self.sets.failed] += self.schoenfeld()
        return scores

    def cumulative_hazards(self, strata: Integers, times: Floats) -> Floats:
        """That of a row whose hazard is 1: a row for each stratum, and a column for each time."""
        rises = 1 / self.totals
        ends = self.sets.sets_up_to(strata[:, None], times[None])
        starts = np.repeat(self.sets.sets_up_to(strata, None), len(times))
        sums = TreeSums(starts, ends.ravel(), len(rises)).over_sets(rises)
        return sums.reshape(ends.shape)


class Drift:
    """Whether coefficients change with time (Grambsch and Therneau 1994), as R's cox.zph has it."""

    def __init__(self, fitted: PartialLikelihood, covariance: Floats) -> None:
        scale = fitted.sets.rank_scale
        scale = scale - scale.mean()
        self.scores = fitted.schoenfeld() @ scale  # Positive where a coefficient rises.
        shared, self._whole = fitted.information(scale), fitted.information(scale**2)
        self._variance = self._whole - shared @ covariance @ shared

    def test(self, columns: Floats) -> Significance:
        """The score test of adding these columns, each times the scale of time.

        R's lung cancer patients give 2.55 for sex, beside age and weight loss.
        """
        sizes, directions = np.linalg.eigh(columns @ self._variance @ columns.T)
        is_used = sizes > 1e-9 * np.trace(self._whole) + 1e-12
        if not is_used.any():
            return NO_TEST
        scores = (columns @ self.scores) @ directions[:, is_used]
        return chi_square(float(scores**2 @ (1 / sizes[is_used])), int(is_used.sum()))
