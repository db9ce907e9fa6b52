"""One group's curve over time, with its limits and its median."""

import math

import numpy as np

from .basics import NO_INTERVAL, Floats, Interval, critical_z, linear_interval
from .survival import Entries, RiskSets

_TIE = 1.5e-8  # A curve so near a half is at a half, as in R.


class Curve:
    """The product-limit estimate of one group. A life table's runs straight between its times."""

    def __init__(self, sets: RiskSets, is_life_table: bool, entries: Entries | None = None) -> None:
        """With entries, the sets must leave out those who have yet to enter."""
        self.times, self.is_life_table, self.entries = sets.times, is_life_table, entries
        self.start = float(entries.times[0]) if entries else 0.0
        self.entering, self.events, self.censored = (x[:, 0] for x in sets[1:])
        self.at_risk = n = (sets.actuarial() if is_life_table else sets).at_risk[:, 0]
        self.survival = np.cumprod(1 - self.events / n).astype(float)
        with np.errstate(divide="ignore"):
            self.greenwood = np.cumsum(self.events / (n * (n - self.events)))

    def limits(self, level: float) -> tuple[Floats, Floats]:
        """Greenwood's, on the log-log scale. There are none where the curve is at 1 or 0."""
        return _log_log(self.survival, self.greenwood, level)

    def number_at_risk(self, time: float) -> int:
        """At the end of a life table's interval, it is those who go on to the next."""
        row = np.searchsorted(self.times, time * (1 - 1e-12))
        if row == len(self.times):
            return 0
        if self.entries:
            # Nobody is at risk at the very start, so the count there is of those who enter then.
            time = np.nextafter(time, np.inf) if time == self.start else time
            waiting = self.entries.waiting(time) - self.entries.waiting(self.times[row])
            return int(self.entering[row] - waiting)
        is_end = self.is_life_table and time == self.times[row]
        gone = self.events[row] + self.censored[row] if is_end else 0
        return int(self.entering[row] - gone)

    def cumulative_hazard(self) -> Floats:
        """Nelson and Aalen's. A life table's d/n is a risk and no hazard, so it has −ln S."""
        if not self.is_life_table:
            return np.cumsum(self.events / self.at_risk)
        return -np.log(np.where(self.survival > 0, self.survival, np.nan))

    def since(self, time: float) -> "Curve":
        """The curve of those who come to this time without the event."""
        rows = self.times >= time
        columns = (x[rows, None] for x in (self.entering, self.events, self.censored))
        return Curve(RiskSets(self.times[rows], *columns), self.is_life_table)

    def in_intervals(self, ends: Floats) -> "Curve":
        """The actuarial life table. As in Stata, an interval holds its start and not its end."""
        # Those who are censored as a study ends, at an interval's start, tell nothing of it.
        if not self.events[-1] and (is_last := np.isclose(ends, self.times[-1], 1e-12, 0)).any():
            ends = ends[: is_last.argmax() + 1]
        places = np.searchsorted(ends, self.times * (1 + 1e-12), "right")
        # One more place holds those who outlast the table.
        events, censored = (
            np.bincount(places, x, len(ends) + 1) for x in (self.events, self.censored)
        )
        entering = np.cumsum((events + censored)[::-1])[::-1]
        columns = (x[:-1, None].astype(float) for x in (entering, events, censored))
        return Curve(RiskSets(ends, *columns).of_group(0), is_life_table=True)

    def gaps(self) -> list[tuple[float, float]]:
        """The spans in which nobody is at risk, between an exit and the next entry."""
        if not self.entries:
            return []
        emptied = self.times[:-1][(self.entering == self.events + self.censored)[:-1]]
        refilled = self.entries.times[np.searchsorted(self.entries.times, emptied)]
        return [(start, end) for start, end in zip(emptied, refilled, strict=True) if start < end]

    def with_sum(self, time: float) -> tuple[float, float]:
        """The survival at a time, and Greenwood's sum. It is unknown outside the follow-up."""
        if time < self.start:
            return math.nan, math.nan
        if time > self.times[-1] * (1 + 1e-12):
            return (0.0, math.inf) if self.survival[-1] == 0 else (math.nan, math.nan)
        survival, sums = np.r_[1, self.survival], np.r_[0, self.greenwood]
        if self.is_life_table:
            times = np.r_[0, self.times]
            return float(np.interp(time, times, survival)), float(np.interp(time, times, sums))
        row = np.searchsorted(self.times, time * (1 + 1e-12), "right")
        return float(survival[row]), float(sums[row])

    def at(self, time: float, level: float) -> Interval:
        survival, total = self.with_sum(time)
        lower, upper = _log_log(np.array(survival), np.array(total), level)
        return Interval(survival, float(lower), float(upper))

    def median(self, level: float) -> Interval:
        """Where the curve and its limits reach a half (Brookmeyer and Crowley 1982), if ever."""
        value, lower, upper = map(self._halfway, (self.survival, *self.limits(level)))
        # A curve that drops to 0 has no limits there, though its lower one must have dropped too.
        return Interval(value, min(lower, value), upper)

    def _halfway(self, heights: Floats) -> float:
        is_known = ~np.isnan(heights)
        times, heights = self.times[is_known], heights[is_known]
        if not (reached := np.flatnonzero(heights < 0.5 + _TIE)).size:
            return math.inf
        row = reached[0]
        if self.is_life_table:
            start = np.r_[0, self.times][np.searchsorted(self.times, times[row])]
            above = heights[row - 1] if row else 1
            return float(start + (times[row] - start) * (above - 0.5) / (above - heights[row]))
        lower = np.flatnonzero(heights < heights[row])
        is_flat = heights[row] > 0.5 - _TIE and lower.size
        return float((times[row] + times[lower[0]]) / 2 if is_flat else times[row])


class Incidence(Curve):
    """Aalen and Johansen's (1978) cumulative incidence F, where other events compete.

    It is held as a curve of 1 − F, whose `greenwood` is the variance of ln(1 − F). So it has the
    limits, median and differences of any curve, and is Kaplan and Meier's if nothing competes.
    """

    def __init__(self, of_cause: Curve, event_free: Curve) -> None:
        """The two have the same times. The first censors the competing events, and the second
        counts them.
        """
        columns = (x[:, None] for x in (of_cause.entering, of_cause.events, event_free.censored))
        super().__init__(RiskSets(of_cause.times, *columns), False, of_cause.entries)
        self.event_free, self.competing = event_free, event_free.events - of_cause.events
        self.free_before = np.r_[1, event_free.survival[:-1]]
        self.rises = self.free_before * self.events / self.at_risk
        risks = np.cumsum(self.rises)
        self.survival = np.where(risks < 1 - 1e-12, 1 - risks, 0)
        with np.errstate(divide="ignore", invalid="ignore"):
            self.greenwood = self._variances(risks) / self.survival**2

    def _variances(self, risks: Floats) -> Floats:
        """By the delta method, with each (F − Fⱼ) multiplied out so that running sums will do."""
        n, either = self.at_risk, self.event_free.events
        # Once all have had an event F moves no more, so that time's term is 0.
        weights = either / (n * np.where(n > either, n - either, np.inf))
        of_survival = (
            risks**2 * np.cumsum(weights)
            - 2 * risks * np.cumsum(risks * weights)
            + np.cumsum(risks**2 * weights)
        )
        of_events = np.cumsum(self.free_before * self.rises * (n - self.events) / n**2)
        shared = risks * np.cumsum(self.rises / n) - np.cumsum(risks * self.rises / n)
        found: Floats = np.maximum(of_survival + of_events - 2 * shared, 0)
        return found

    def gaps(self) -> list[tuple[float, float]]:
        return self.event_free.gaps()

    def with_sum(self, time: float) -> tuple[float, float]:
        if self.event_free.survival[-1] == 0:  # Nobody is left to have it later.
            time = min(time, self.times[-1])
        return super().with_sum(time)


def _log_log(survival: Floats, greenwood: Floats, level: float) -> tuple[Floats, Floats]:
    inside = np.where((survival > 0) & (survival < 1), survival, np.nan)
    with np.errstate(over="ignore"):
        power = np.exp(critical_z(level) * np.sqrt(greenwood) / -np.log(inside))
    return inside**power, inside ** (1 / power)


def difference_error(first: Curve, second: Curve, time: float) -> float:
    """The standard error of the gap between two curves. A curve at 0 adds nothing to it."""
    parts = (curve.with_sum(time) for curve in (first, second))
    return math.sqrt(sum(survival**2 * total for survival, total in parts if survival))


def risk_difference(first: Curve, second: Curve, time: float, level: float) -> Interval:
    difference = second.with_sum(time)[0] - first.with_sum(time)[0]
    if math.isnan(difference):
        return NO_INTERVAL
    error = difference_error(first, second, time)
    return linear_interval(difference, error, level) if error else Interval(difference)
