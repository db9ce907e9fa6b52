"""Risk sets, and the comparison of groups over them."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .basics import (
    NO_INTERVAL,
    NO_TEST,
    Floats,
    Interval,
    Significance,
    chi_square,
    critical_z,
    divide,
    log_interval,
)

ROWS_AT_ONCE = 100_000


class RiskSets(NamedTuple):
    """Each array but the first has a row for each time, and a column for each group."""

    times: Floats
    at_risk: Floats
    events: Floats
    censored: Floats

    def of_group(self, group: int) -> "RiskSets":
        """One column, while anyone in it is at risk."""
        rows = self.at_risk[:, group] > 0
        return RiskSets(self.times[rows], *(x[rows, group : group + 1] for x in self[1:]))

    def with_events(self) -> "RiskSets":
        rows = self.events.any(axis=1)
        return RiskSets(*(x[rows] for x in self))

    def entered(self, entries: Sequence["Entries"]) -> "RiskSets":
        """Without those of each group who have yet to enter."""
        waiting = np.column_stack([group.waiting(self.times) for group in entries])
        return self._replace(at_risk=self.at_risk - waiting)

    def actuarial(self) -> "RiskSets":
        """With those who were censored in an interval at risk for half of it."""
        return self._replace(at_risk=self.at_risk - self.censored / 2)


class Entries:
    """When the people of one group came under observation, where that may be after time zero."""

    def __init__(self, times: Floats, sizes: Floats) -> None:
        self.times, rows = np.unique(times, return_inverse=True)
        self._from_each = np.r_[np.cumsum(np.bincount(rows, sizes)[::-1])[::-1], 0]

    def waiting(self, times: Floats | float) -> Floats:
        """How many have yet to enter. Someone who enters at the time of an event is not at risk."""
        found: Floats = self._from_each[np.searchsorted(self.times, times)]
        return found


def risk_sets(
    times: Floats, groups: Floats, events: Floats, censored: Floats, width: int
) -> RiskSets:
    """Someone who is censored at the time of an event is at risk of it."""
    distinct, rows = np.unique(times, return_inverse=True)
    cells, size = rows * width + groups.astype(np.intp), len(distinct) * width
    died, left = (np.bincount(cells, x, size).reshape(-1, width) for x in (events, censored))
    at_risk = np.cumsum((died + left)[::-1], axis=0)[::-1]
    # Those who outlast a life table leave at infinity.
    return RiskSets(
        *(x[np.isfinite(distinct)].astype(float) for x in (distinct, at_risk, died, left))
    )


def risk_sets_in_parts(
    times: Floats, groups: Floats, events: Floats, censored: Floats, width: int
) -> Iterator[RiskSets]:
    """The risk sets of the events, in order, a stretch of time at once.

    All together, those of five million times in twelve groups would fill gigabytes.
    """
    if len(times) <= ROWS_AT_ONCE:
        yield risk_sets(times, groups, events, censored, width).with_events()
        return
    order = np.argsort(times)
    in_order = times[order]
    # Each part starts at the first row of a time, so that no tie is divided.
    starts = np.unique(np.searchsorted(in_order, in_order[::ROWS_AT_ONCE]))
    places, sizes = groups.astype(np.intp), events + censored
    later = np.bincount(places, sizes, width)
    for rows in np.split(order, starts[1:]):
        later -= np.bincount(places[rows], sizes[rows], width)
        sets = risk_sets(times[rows], groups[rows], events[rows], censored[rows], width)
        sets = sets.with_events()
        yield sets._replace(at_risk=sets.at_risk + later)


def joined(parts: Iterable[RiskSets]) -> RiskSets:
    """The risk sets of all these parts, one after another."""
    return RiskSets(*map(np.concatenate, zip(*parts, strict=True)))


def _gathered(parts: Iterable[RiskSets]) -> Iterator[RiskSets]:
    """Small parts joined into larger ones, since there may be thousands of small strata."""
    waiting, rows = [], 0
    for part in parts:
        waiting.append(part)
        rows += len(part.times)
        if rows >= ROWS_AT_ONCE:
            yield joined(waiting)
            waiting, rows = [], 0
    if waiting:
        yield joined(waiting)


def expected(sets: RiskSets) -> Floats:
    """The events of each time, shared out in proportion to the numbers at risk."""
    shares = sets.at_risk / sets.at_risk.sum(axis=1, keepdims=True)
    found: Floats = shares * sets.events.sum(axis=1, keepdims=True)
    return found


def covariance_weights(sets: RiskSets) -> Floats:
    """For each time, the hypergeometric factor d(n − d)/(n − 1)."""
    n, d = sets.at_risk.sum(axis=1), sets.events.sum(axis=1)
    found: Floats = d * (n - d) / np.where(n > 1, n - 1, np.inf)
    return found


class Comparison(NamedTuple):
    """Sums over the risk sets, for each group. They are all that the test and the ratios need."""

    observed: Floats
    expected: Floats
    covariance: Floats
    ratio_sums: Floats  # A row of Q, R and V for each group, against the reference.


def compare(parts: Iterable[RiskSets], reference: int) -> Comparison:
    """Add up risk sets that come in one part or more."""
    each = [_compare_within(sets, reference) for sets in _gathered(parts)]
    return Comparison(*(np.sum(sums, axis=0) for sums in zip(*each, strict=True)))


def _compare_within(sets: RiskSets, reference: int) -> Comparison:
    shares = sets.at_risk / sets.at_risk.sum(axis=1, keepdims=True)
    weighted = shares * covariance_weights(sets)[:, None]
    groups = range(shares.shape[1])
    return Comparison(
        observed=sets.events.sum(axis=0),
        expected=expected(sets).sum(axis=0),
        covariance=np.diag(weighted.sum(axis=0)) - weighted.T @ shares,
        ratio_sums=np.array([hazard_ratio_sums(sets, group, reference) for group in groups]),
    )


def log_rank(sums: Comparison) -> Significance:
    """Mantel (1966). Freireich's 42 children with leukaemia give 16.79 on 1 df."""
    sizes, directions = np.linalg.eigh(sums.covariance)
    is_used = sizes > 1e-10 * (1 + sizes.max())
    if not is_used.any():
        return NO_TEST
    excess = (sums.observed - sums.expected) @ directions[:, is_used]
    statistic = float(excess**2 @ (1 / sizes[is_used]))
    return chi_square(statistic if statistic > 1e-18 else 0.0, int(is_used.sum()))


def hazard_ratio_sums(sets: RiskSets, group: int, reference: int) -> tuple[float, float, float]:
    """Q, R and V of Clayton and Hills (1993), over the risk sets that hold both groups."""
    both = sets.at_risk[:, [group, reference]].all(axis=1)
    (n1, n0), (d1, d0) = (x[both][:, [group, reference]].T for x in (sets.at_risk, sets.events))
    n = n1 + n0
    return float(d1 @ (n0 / n)), float(d0 @ (n1 / n)), float((d1 + d0) @ (n1 * n0 / n**2))


def hazard_ratio(sums: tuple[float, float, float], level: float) -> Interval:
    """Mantel and Haenszel's. The same children give 0.207 (0.088 to 0.487)."""
    q, r, v = sums
    return log_interval(divide(q, r), math.sqrt(divide(v, q * r)), level)


def score_hazard_ratio(sums: tuple[float, float, float], level: float) -> Interval:
    """The ratios h at which (Q − hR)²/(hV) is at most z². They exist when a group has no events."""
    q, r, v = sums
    if not v:
        return NO_INTERVAL
    middle = 2 * q * r + critical_z(level) ** 2 * v
    larger = middle + math.sqrt(middle**2 - 4 * (q * r) ** 2)
    return Interval(divide(q, r), 2 * q**2 / larger, divide(larger, 2 * r**2))
