"""The numbers of a survival analysis."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from ..._errors import TableError, listed
from ...data.frames import FollowUp
from ...data.outcomes import TimeToEvent
from ...reading import limits
from ...reading.orientation import no_such_level, position
from ...render.digits import brief
from ...render.pictures import round_steps
from ...stats import survival
from ...stats.basics import Floats
from ...stats.survival import Comparison, Entries, RiskSets
from ...stats.survival_curves import Curve, Incidence
from ..common.measures import Finding, Measure, Test
from ..common.parsers import text
from ..common.study import Study
from ..common.values import TestResult
from . import durations
from .measures import (
    HAZARD_RATIO,
    MEDIAN,
    MEDIAN_FOLLOW_UP,
    RISK,
    RISK_DIFFERENCE,
    SURVIVAL,
    WITH_COMPETING,
)
from .options import MOST_INTERVALS, SurvivalOptions

FEW_AT_RISK = 10


def curve_of(outcome: TimeToEvent) -> Curve:
    """The product-limit curve of all these rows."""
    groups = np.zeros_like(outcome.times)
    sets = survival.risk_sets(outcome.times, groups, outcome.events, outcome.censored, width=1)
    if outcome.entries is None or not outcome.entries.any():
        return Curve(sets.of_group(0), outcome.is_life_table)
    entries = Entries(outcome.entries, outcome.sizes)
    return Curve(sets.entered([entries]), is_life_table=False, entries=entries)


def _reversed_curve(outcome: TimeToEvent) -> Curve:
    """Of the time until censoring, which an event of any kind cuts short."""
    outcome = outcome.with_either_event()
    return curve_of(replace(outcome, events=outcome.censored, censored=outcome.events))


class SurvivalStudy(Study[SurvivalOptions, FollowUp]):
    tests: ClassVar[Mapping[str, Test]] = {
        "log-rank": Test("Log-rank", lambda sums, _: survival.log_rank(sums), has_sides=False)
    }

    @cached_property
    def groups(self) -> list[str]:
        return self.data.exposure.phrases

    @property
    def reference(self) -> int:
        return self.data.exposure.reference

    @property
    def compared(self) -> list[int]:
        """The groups other than the reference."""
        return [n for n in range(len(self.groups)) if n != self.reference and self.groups[1:]]

    @cached_property
    def strata(self) -> int:
        return int(np.count_nonzero(np.bincount(self.data.sets)))

    def check(self) -> None:
        if empty := [x for x, own in zip(self.groups, self.counts, strict=True) if not any(own)]:
            raise TableError(f"Nobody is in {listed(empty)}. Check the counts, and any filter.")
        limits.check_levels(self.strata, "strata", strata=True)
        self.options.in_unit(self.data.outcome.unit)  # It refuses what cannot be converted.
        if self.options.intervals:
            self._check_intervals()

    def _check_intervals(self) -> None:
        if self.data.outcome.is_life_table:
            raise TableError("This is a life table already. Leave out the intervals option.")
        if self.has_late_entries or self.has_competing:
            other = "competing" if self.has_competing else "origin"
            raise TableError(
                f"epimagic does not offer a life table with the {other} option. Leave out "
                "intervals, and name the times that you want with --at."
            )
        width, *others = durations.in_unit(self.options.intervals or (), self.data.outcome.unit)
        if not others and (longest := self.data.outcome.times.max()) >= width * MOST_INTERVALS:
            raise TableError(
                f"A life table may have {MOST_INTERVALS:,} intervals, and the times run to "
                f"{brief(longest, 6)}. Give wider intervals."
            )
        if others and self.options.at and self.times[-1] > others[-1]:
            raise TableError(
                f"The life table ends at {self.when(others[-1])}, before "
                f"{self.when(self.times[-1])}. Add a later end, or give an earlier time."
            )

    def _exits(self, rows: slice | np.ndarray) -> tuple[Floats, Floats, Floats, Floats, int]:
        """The times, groups, events and censored people of these rows, and the number of groups."""
        outcome, groups = self.data.outcome.with_rows(rows), self.data.exposure.values[rows]
        return outcome.times, groups, outcome.events, outcome.censored, len(self.groups)

    @cached_property
    def has_late_entries(self) -> bool:
        """Whether any row starts after time zero. A person may then have several rows."""
        entries = self.data.outcome.entries
        return entries is not None and bool(entries.any())

    def _entries(self, rows: slice | np.ndarray) -> list[Entries]:
        """Those of each group among these rows."""
        outcome, groups = self.data.outcome.with_rows(rows), self.data.exposure.values[rows]
        members = (groups == n for n in range(len(self.groups)))
        return [Entries(outcome.entries[own], outcome.sizes[own]) for own in members]

    @cached_property
    def hazard_curves(self) -> list[Curve]:
        """With any competing events censored. One less such a curve is then no risk."""
        if self.data.outcome.is_life_table:
            sets = survival.risk_sets(*self._exits(slice(None)))
            return [Curve(sets.of_group(n), is_life_table=True) for n in range(len(self.groups))]
        # Each has only its own times, to spare memory.
        return [curve_of(self._outcome_of(group)) for group in range(len(self.groups))]

    @property
    def has_competing(self) -> bool:
        return self.data.outcome.competing is not None

    @cached_property
    def curves(self) -> list[Curve]:
        """One less each of these is its group's risk."""
        if self.has_competing:
            pairs = zip(self.hazard_curves, self.survival_curves, strict=True)
            return [Incidence(*pair) for pair in pairs]
        return self.survival_curves

    @cached_property
    def survival_curves(self) -> list[Curve]:
        """The shares who have had no event of any kind."""
        if self.has_competing:
            outcomes = map(self._outcome_of, range(len(self.groups)))
            return [curve_of(outcome.with_either_event()) for outcome in outcomes]
        if self.options.intervals:
            return [curve.in_intervals(self.interval_ends) for curve in self.hazard_curves]
        return self.hazard_curves

    @property
    def is_life_table(self) -> bool:
        """Whether the curves are actuarial: typed as such, or made from the times."""
        return self.data.outcome.is_life_table or bool(self.options.intervals)

    @cached_property
    def interval_ends(self) -> Floats:
        """Those of a life table that is made from the times. One figure is a width."""
        given = durations.in_unit(self.options.intervals or (), self.data.outcome.unit)
        if len(given) > 1:
            return np.array([end for end in given if end])
        (width,), longest = given, float(self.data.outcome.times.max())
        # Any interval that nobody enters is dropped later.
        return np.array([float(f"{n * width:.14g}") for n in range(1, int(longest / width) + 3)])

    def _fitting(self, measure: Measure) -> Measure:
        return WITH_COMPETING[measure.name] if self.has_competing else measure

    def _outcome_of(self, group: int) -> TimeToEvent:
        return self.data.outcome.with_rows(self.data.exposure.values == group)

    def _parts_of(self, rows: slice | np.ndarray) -> Iterator[RiskSets]:
        entries = self._entries(rows) if self.has_late_entries else []
        for sets in survival.risk_sets_in_parts(*self._exits(rows)):
            yield sets.entered(entries) if entries else sets

    def _crude_parts(self) -> Iterator[RiskSets]:
        for sets in self._parts_of(slice(None)):
            yield sets.actuarial() if self.data.outcome.is_life_table else sets

    def _parts(self) -> Iterator[RiskSets]:
        if self.strata == 1:
            yield from self._crude_parts()
            return
        order = np.argsort(self.data.sets, kind="stable")
        for rows in np.split(order, np.flatnonzero(np.diff(self.data.sets[order])) + 1):
            yield from self._parts_of(rows)

    @cached_property
    def risk_sets(self) -> RiskSets:
        """One for each time of an event, in each stratum. Only the working needs them at once."""
        return survival.joined(self._parts())

    @cached_property
    def comparison(self) -> Comparison:
        """The sums over the risk sets, within any strata."""
        return survival.compare(self._parts(), self.reference)

    @cached_property
    def times(self) -> tuple[float, ...]:
        """The user's; or the end of a life table; or a round time that a fifth of all reach."""
        if self.options.at:
            return durations.in_unit(self.options.at, self.data.outcome.unit)
        if self.data.outcome.is_life_table:
            return (float(min(curve.times[-1] for curve in self.curves)),)
        latest = min(x.times[x.entering >= x.entering.max() / 5][-1] for x in self.hazard_curves)
        if self.options.intervals:
            ends = self.interval_ends
            return (float(ends[ends <= latest].max(initial=ends[0])),)
        if not latest:
            return (0.0,)
        if start := max(curve.start for curve in self.curves):  # It must come after every start.
            rounded = round_steps(start, latest, 5) if start < latest else []
            return (max((x for x in rounded if x > start), default=float(latest)),)
        power = 10.0 ** math.floor(math.log10(latest))
        steps = (1, 1.5, 2, 3, 4, 5, 6, 8) if power > 1 else (1, 2, 3, 4, 5, 6, 8)
        return (max(round(x * power, 12) for x in steps if x * power <= latest * (1 + 1e-9)),)

    def when(self, time: float) -> str:
        """A time as it follows "by": "10 weeks", or "time 10"."""
        if given := durations.as_given(self.options.at, self.data.outcome.unit).get(time):
            return given
        unit = self.data.outcome.unit.removesuffix("s") if time == 1 else self.data.outcome.unit
        return f"{brief(time, 6)} {unit}" if unit else f"time {brief(time, 6)}"

    def find_group(self, wanted: object, among: Sequence[int]) -> int:
        """The position of a group that a user names. It need not be named if it stands alone."""
        axis = self.table.axes[0]
        if wanted is None and len(among) == 1:
            return among[0]
        if not among:
            raise TableError("There is only one group. Name a column of groups with exposure.")
        at = None if wanted is None else position(axis, text(wanted))
        if wanted is not None and at is None:
            raise no_such_level(text(wanted), axis)
        if at is None or at not in among:
            raise TableError(f"Name one group, of {listed(axis.levels[n] for n in among)}.")
        return at

    def at_time(self, measure: Measure, time: float, group: int) -> Finding:
        curves = self.survival_curves if measure is SURVIVAL else self.curves
        given: tuple[object, ...] = (curves[group], time)
        name = self.groups[group] if self.groups[1:] else ""
        if measure is RISK_DIFFERENCE:
            given = (self.curves[group], self.curves[self.reference], time)
            name = name if self.compared[1:] else ""
        word, measure = "at" if measure is SURVIVAL else "by", self._fitting(measure)
        label = f"{measure.label} {word} {self.when(time)}"
        found = measure.finding(given, self.options, None, label, name)
        return found._replace(measure=replace(measure, name=f"{measure.name}_at_{time:.12g}"))

    @cached_property
    def survivals(self) -> list[Finding]:
        return self._at_every_time(SURVIVAL, range(len(self.groups)))

    @cached_property
    def risks(self) -> list[Finding]:
        """By time, and then by group."""
        return self._at_every_time(RISK, range(len(self.groups)))

    @cached_property
    def differences(self) -> list[Finding]:
        return self._at_every_time(RISK_DIFFERENCE, self.compared)

    def _at_every_time(self, measure: Measure, groups: Sequence[int]) -> list[Finding]:
        return [self.at_time(measure, time, n) for time in self.times for n in groups]

    @cached_property
    def medians(self) -> list[Finding]:
        names = self.groups if self.groups[1:] else [""]
        return [
            self._fitting(MEDIAN).finding(curve, self.options, group=name)
            for curve, name in zip(self.curves, names, strict=True)
        ]

    def follow_up_of(self, group: int | None) -> Finding:
        """The median follow-up of a group, or of everyone."""
        if self.has_late_entries:
            raise TableError(
                "With late entries, a row may end only for the same person's next to begin, so "
                "the rows do not tell how long people were followed. Give one row for each "
                "person, and leave out the origin option."
            )
        outcome = self.data.outcome if group is None else self._outcome_of(group)
        return MEDIAN_FOLLOW_UP.finding(_reversed_curve(outcome), self.options)

    @cached_property
    def median_follow_up(self) -> float:
        """As the report has it: infinite if it is not reached, or cannot be known."""
        if self.has_late_entries or not self.data.outcome.censored.any():
            return math.inf
        return self.follow_up_of(None).estimate.value

    @cached_property
    def ratios(self) -> list[Finding]:
        if not self.compared:
            return []
        return self._ratios_over(self.comparison, self._fitting(HAZARD_RATIO))

    @cached_property
    def crude_ratios(self) -> list[Finding]:
        if self.strata == 1 or not self.compared:
            return []
        label = f"Crude {self._fitting(HAZARD_RATIO).label.lower()}"
        crude = replace(HAZARD_RATIO, name="crude_hazard_ratio", label=label)
        return self._ratios_over(survival.compare(self._crude_parts(), self.reference), crude)

    def _ratios_over(self, sums: Comparison, measure: Measure) -> list[Finding]:
        return [
            measure.finding(
                tuple(sums.ratio_sums[n].tolist()),
                self.options,
                group=self.groups[n] if self.compared[1:] else "",
            )
            for n in self.compared
        ]

    def find(self) -> Sequence[Finding]:
        each = [*self.medians, *self.survivals, *self.risks]
        return [*self.ratios, *self.crude_ratios, *self.differences, *each]

    def find_lead(self) -> Sequence[Finding]:
        return self.ratios or self.risks[-1:]

    @property
    def tests_offered(self) -> Mapping[str, Test]:
        if not self.has_competing:
            return self.tests
        return {"log-rank": self.tests["log-rank"]._replace(label="Cause-specific log-rank")}

    def usual_tests(self) -> Sequence[str]:
        return ["log-rank"] if self.compared else []

    def test(self, name: str | None = None) -> TestResult:
        if not self.compared:
            raise TableError("One group has no test. Name a column of groups with exposure.")
        return super().test(name)

    def test_input(self) -> Comparison:
        return self.comparison
