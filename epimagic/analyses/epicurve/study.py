"""The numbers of an epidemic curve: the cases in each interval."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, Literal

import numpy as np

from ..._errors import TableError, TooLargeError
from ...data.counts import Axis, Counts, frozen
from ...data.summaries import Onsets
from ...reading.request import ByDate, Request, Role
from ...render import dates
from ...stats.basics import Floats
from ..common.declaring import Option, choice
from ..common.measures import Finding
from ..common.options import Counted, Label, Labels, Ordered
from ..common.parsers import switch
from ..common.row_options import one_column, several_columns
from ..common.study import Study, record
from . import intervals
from .intervals import DAY, WEEK, Interval

MOST_BARS = 2000
_LAST_DATE = 250_000_000_000  # Seconds; it is near the year 9900.
_MOST_WEEKS = 320  # A bar for each week still shows over six years.

WeekStart = Literal["monday", "sunday"]


class CurveOptions(Counted, Ordered):
    lacks = ("level", "method", "digits", "outcome")

    interval: Option[Label, str | None] = Option(
        None, intervals.parse, 'length of each bar, as in "6 hours" or "1 week"', editable=True
    )
    all_dates: Option[bool, bool] = Option(
        False, switch, "also draw the onsets that lie far from the rest"
    )
    onset: Option[Label, str | None] = one_column(
        Role.ONSET, "column or expression of when each case began"
    )
    by: Option[Labels, str | None] = several_columns(
        Role.STRATUM, "column by which to stack the cases", for_rows=False
    )
    cumulative: Option[bool, bool] = Option(
        False, switch, "the counts are running totals", reads=True
    )
    week_starts: Option[WeekStart, str | None] = replace(
        choice(None, WeekStart, "first day of a week, for ISO or MMWR weeks"), reads=True
    )

    def steer(self, request: Request) -> Request:
        return replace(super().steer(request), by_date=ByDate(self.cumulative, self.week_starts))


class CurveStudy(Study[CurveOptions, Onsets]):
    """`bars` has a row for each interval and a column for each group."""

    def tabulate(self) -> Counts:
        onsets, options = self.data, self.options
        times, rows = np.unique(onsets.times, return_inverse=True)
        cases = np.bincount(rows, onsets.cases).astype(float)
        kept = (
            slice(0, len(times))
            if options.all_dates
            else _find_bulk(times, cases, onsets.are_dates)
        )
        self.times, self.cases = times[kept], cases[kept]
        self.far_times = np.delete(times, kept)
        self.far_cases = int(cases.sum() - self.cases.sum())
        self.untimed = _count_untimed(self.times, self.cases) if onsets.are_dates else 0
        self.interval = self._settle_interval(options)
        if self.interval.unit == "week":
            is_free = onsets.week_names == "beginning"  # No calendar of weeks was asked for.
            shared = intervals.shared_weekday(self.times) if is_free else None
            self.interval = self.interval._replace(
                first_weekday=onsets.first_weekday if shared is None else shared,
                from_new_year=is_free and intervals.are_weeks_from_new_year(self.times),
            )
        self.edges, self.bars = self._count((rows >= kept.start) & (rows < kept.stop))
        names = tuple(self._name(*ends) for ends in pairwise(self.edges))
        if self.interval == Interval(1) and not (self.times % 1).any():
            names = tuple(map(dates.value_text, self.edges[:-1]))
        periods = Axis(names, onsets.label)
        if not onsets.group_levels:
            return Counts(frozen(self.bars.sum(axis=1).tolist()), (periods,), onsets.notes)
        groups = Axis(onsets.group_levels, onsets.group_label)
        return Counts(frozen(self.bars.tolist()), (periods, groups), onsets.notes)

    def _settle_interval(self, options: CurveOptions) -> Interval:
        are_dates, span = self.data.are_dates, float(np.ptp(self.times))
        if np.abs(self.times).max() > (_LAST_DATE if are_dates else 1e15) or (
            are_dates and self.times[0] < -_LAST_DATE / 5
        ):
            raise TableError("An onset is too far off to draw. Leave it out with where.")
        usual = self._usual_interval()
        if options.interval is None:
            return usual
        interval = intervals.from_text(options.interval)
        if self.data.are_weeks and not interval.unit and interval.size.is_integer():
            interval = Interval(interval.size, "week")
        if self.data.are_weeks and interval.unit in ("day", "hour", "minute"):
            if interval.length % WEEK:
                raise TableError('The cases are counted by week. Try --interval "1 week".')
            interval = Interval(interval.length / WEEK, "week")
        if are_dates and not interval.unit:
            raise TableError('The interval needs a unit, as in "3 days".')
        if interval.unit and not are_dates:
            raise TableError(
                f"The onsets are plain numbers, so give no unit: --interval {interval.size:g}."
            )
        if span / interval.length > MOST_BARS or (are_dates and interval.length > 500 * 366 * DAY):
            raise TooLargeError(
                f"An interval of {interval} does not suit these onsets; the limit is {MOST_BARS:,} "
                f'bars. Try --interval "{usual}", or select some dates with where.'
            )
        return interval

    def _usual_interval(self) -> Interval:
        if self.data.week_names != "beginning":
            # Months would hold four weeks or five, and so show peaks that are not there.
            weeks = float(np.ptp(self.times)) / WEEK
            sizes = (size for size in (1, 2, 4, 13) if weeks / size < _MOST_WEEKS)
            return Interval(next(sizes, 52), "week")
        # Daily reports are often stamped with the hour at which they were published.
        are_daily = len(self.times) > 3 and np.diff(self.times).min() >= 20 * intervals.HOUR
        is_by_day = self.data.are_dates and (are_daily or self.untimed)
        times = np.unique(self.times // DAY * DAY) if is_by_day else self.times
        return intervals.choose(times, float(self.cases.sum()), self.data.are_dates)

    @property
    def has_week_numbers(self) -> bool:
        return self.data.week_names == "number" and self.interval.unit == "week"

    def _name(self, start: float, end: float) -> str:
        if self.has_week_numbers:
            return " to ".join(dict.fromkeys(map(self._week_text, (start, end - WEEK))))
        if self.data.week_names == "ending" and end - start == WEEK:
            return self._week_text(start)
        return self.interval.name(start, end)

    def _week_text(self, start: float) -> str:
        if self.data.week_names == "ending":
            return f"the week ending {dates.day_text(dates.as_moment(start + 6 * DAY))}"
        week = intervals.week_of(start, self.data.first_weekday)
        return f"{week.year}-W{week.week:02}"

    def _count(self, is_kept: Any) -> tuple[Floats, Any]:
        onsets, first = self.data, self.times[0]
        numbers, width = (
            self.interval.number_each(onsets.times[is_kept], first),
            len(onsets.group_levels) or 1,
        )
        every = np.arange(numbers.min(), numbers.max() + 2)
        cells = (numbers - every[0]) * width + onsets.groups[is_kept]
        bars = np.bincount(cells, onsets.cases[is_kept], (len(every) - 1) * width)
        return self.interval.starts(every, first), bars.reshape(-1, width).astype(np.int64)

    @property
    def doubtful_times(self) -> Floats:
        """Those that are drawn, but lie as far off as a slip in the month of a short outbreak."""
        if self.options.all_dates or not self.data.are_dates:
            return np.empty(0)
        bulk = _find_bulk(self.times, self.cases, True, days=20, spans=10)
        doubtful: Floats = np.delete(self.times, bulk)
        return doubtful

    @property
    def median(self) -> float:
        """The onset of the middle case; of two, the earlier."""
        below = np.cumsum(self.cases)
        return float(self.times[np.searchsorted(below, below[-1] / 2)])

    @property
    def peaks(self) -> list[int]:
        totals = self.bars.sum(axis=1)
        return np.flatnonzero(totals == totals.max()).tolist()

    def time_text(self, time: float) -> str:
        if not self.data.are_dates:
            return dates.value_text(time)
        if self.data.are_weeks:
            return self._week_text(time)
        moment = dates.as_moment(time)
        has_clock = time % DAY if self.untimed else (self.times % DAY).any()
        clock = f", {moment:%H:%M}" if has_clock else ""
        return dates.day_text(moment) + clock

    def find_lead(self) -> Sequence[Finding]:
        return []

    def records(self) -> list[dict[str, Any]]:
        groups = self.data.group_levels or ("",)
        return [
            record(kind="count", name=name, group=group, value=cases)
            for name, row in zip(self.table.axes[0].levels, self.bars, strict=True)
            for group, cases in zip(groups, row, strict=True)
        ]


def _count_untimed(times: Floats, cases: Floats) -> int:
    """The cases at midnight, if it is so common a time that they must be dates with no time."""
    clocks, places = np.unique(times % DAY, return_inverse=True)
    if len(clocks) < 2 or clocks[0] != 0:
        return 0
    at_midnight, *at_others = np.bincount(places, cases)
    # Where times are noted to the minute, hardly any fall on the stroke of midnight.
    are_exact = np.mean(clocks[1:] % (15 * 60) > 0) > 0.5
    if are_exact and at_midnight >= 2 and at_midnight > max(at_others):
        is_common = at_midnight > cases.sum() / 50
        return int(at_midnight) if is_common else 0
    return int(at_midnight) if at_midnight > 2 * max(at_others) else 0


def _find_bulk(
    times: Floats, cases: Floats, are_dates: bool, days: int = 180, spans: float = 1.5
) -> slice:
    """The distinct times, less a few at either end that lie so far off as to be slips.

    Among dates, that is a gap of over so many days, and so many spans of the rest.
    """
    below, few = np.r_[0, np.cumsum(cases)], min(cases.sum() / 4, max(3, cases.sum() / 50))
    first, last = (
        np.searchsorted(below, few, "right") - 1,
        np.searchsorted(below, below[-1] - few) - 1,
    )

    def is_far(gap: float) -> bool:
        span = times[last] - times[first]
        if not are_dates:
            return bool(gap > 3 * span > 0)
        return bool(gap > max(days * DAY, spans * span))

    while first > 0 and not is_far(times[first] - times[first - 1]):
        first -= 1
    while last < len(times) - 1 and not is_far(times[last + 1] - times[last]):
        last += 1
    while first > 0 and not is_far(times[first] - times[first - 1]):
        first -= 1  # The bulk may have grown at its other end.
    return slice(int(first), int(last) + 1)
