"""What a reader of survival curves must be told."""

import math
from collections.abc import Iterator

import numpy as np

from ..._errors import counted, listed, quoted
from ...data.notes import Note
from ...render.digits import DASH, brief
from ...stats.basics import Floats
from ...stats.survival_curves import Curve
from ..common import adjusting, phrases
from . import durations, late_entry
from .study import FEW_AT_RISK, SurvivalStudy

_FEW_EVENTS = 5
_LEAST_LEAD = 0.05


def remarks(study: SurvivalStudy) -> Iterator[Note]:
    if study.has_late_entries:
        yield from late_entry.remarks(study)
    yield from _on_units(study)
    yield from _on_intervals(study)
    yield from _on_crossing(study)
    yield from _on_few_at_risk(study)
    yield from _on_dashes(study)
    counts = dict(zip(study.groups, study.counts, strict=True))
    if study.compared and (few := [x for x, own in counts.items() if own[0] < _FEW_EVENTS]):
        yield Note(f"{listed(few)} had under {_FEW_EVENTS} events, so the comparison is rough.")
    if study.crude_ratios:
        yield Note("The hazard ratio and the test are within strata. Curves and risks are not.")
    for pair in zip(study.crude_ratios, study.ratios, strict=False):
        yield from adjusting.on_confounding(*pair)
    if any(math.inf in (x.estimate.value, x.estimate.upper) for x in study.medians):
        what = (
            "the risk, or its limit, never rose"
            if study.has_competing
            else "the curve, or its limit, never fell"
        )
        yield Note(f"“Not reached” means that {what} to a half.")
    if study.has_competing:
        yield from _on_competing(study)
    elif study.data.outcome.censored.any():
        yield Note(
            "Those who were censored are taken to fare as those who stayed. Where other events "
            "compete, such as death from another cause, 1 − survival overstates the risk. For "
            "the cumulative incidence, name that level of the rows' outcome with --competing."
        )


def _on_competing(study: SurvivalStudy) -> Iterator[Note]:
    yield Note(
        "The risk allows that those who had a competing event can no longer have this one. "
        "“Event-free” is the share who have had neither. Those who were censored are taken to "
        "fare as those who stayed."
    )
    if study.compared:
        yield Note(
            "The hazard ratio and the log-rank test are cause-specific: they compare the rate of "
            "the event among those still free of both. The risks also depend on the competing "
            "event, so they may compare otherwise."
        )


def _on_units(study: SurvivalStudy) -> Iterator[Note]:
    unit = study.data.outcome.unit
    for given in (study.options.at, study.options.intervals):
        if given and durations.is_converted(given, unit):
            times = phrases.in_series(brief(x, 6) for x in durations.in_unit(given, unit))
            yield Note(
                f"In the data's {unit}, {quoted(given)} is {times}. A year is taken as 365.25 "
                "days, or 12 equal months."
            )


def _on_intervals(study: SurvivalStudy) -> Iterator[Note]:
    if study.options.intervals:
        yield Note("A time that falls on the end of an interval is counted in the next one.")
        yield from _on_guesses_past_the_end(study)
        outcome, ends = study.data.outcome, study.interval_ends
        if later := int(outcome.events @ (outcome.times >= ends[-1])):
            yield Note(
                f"The table ends at {study.when(ends[-1])}, so it leaves out the "
                f"{counted(later, 'event')} from then on, and any median that lies there. To see "
                "them, add a later end."
            )
        if not np.isin(study.times, ends).all():
            yield Note("Within an interval, the number at risk is that at its start.")
        if study.compared:
            yield Note("The hazard ratio and the test use the exact times, and not the intervals.")


def _on_guesses_past_the_end(study: SurvivalStudy) -> Iterator[Note]:
    """A life table runs on to the end of its last interval, though follow-up may stop within it."""
    for exact, table, median in zip(study.hazard_curves, study.curves, study.medians, strict=True):
        last = exact.times[-1]
        quoted_times = (*study.times, median.estimate.value)
        if exact.survival[-1] > 0 and any(last < x <= table.times[-1] for x in quoted_times):
            yield Note(
                f"Nobody{f' in {quoted(median.group)}' if median.group else ''} was followed past "
                f"{study.when(last)}, so the figures after that are only the table's guess. End an "
                "interval there, and ask for no later time.",
                alert=True,
            )
            return


def _on_crossing(study: SurvivalStudy) -> Iterator[Note]:
    curves = (
        study.hazard_curves
    )  # Cumulative incidences may cross though hazards are in proportion.
    reference = curves[study.reference]
    if crossing := [study.groups[n] for n in study.compared if _cross(curves[n], reference)]:
        curve = "cumulative hazard" if study.has_competing else "curve"
        which = f"The reference's {curve} is crossed by {listed(crossing)}"
        yield Note(
            f"{which if study.compared[1:] else f'The {curve}s cross'}. One hazard ratio may then "
            "hide a change over time, and the log-rank test may miss a difference. Compare the "
            "risks at several times, with --at."
        )


def _cross(first: Curve, second: Curve) -> bool:
    """Whether each is at some time above the other by two standard errors, with 5 at risk."""
    end = min(x.times[x.entering >= _FEW_EVENTS].max(initial=0) for x in (first, second))
    times = np.union1d(*(curve.times[curve.times <= end] for curve in (first, second)))
    if first.entries or second.entries:  # A head start is no lead, so both begin together.
        start = max(
            x.times[x.entering >= _FEW_EVENTS].min(initial=math.inf) for x in (first, second)
        )
        times = times[times >= start]
    if not times.size:
        return False
    (one, one_variance), (other, other_variance) = (_along(x, times) for x in (first, second))
    gaps, errors = one - other, np.sqrt(one_variance + other_variance)
    is_clear = np.abs(gaps) > 2 * errors
    if len(np.unique(np.sign(gaps[is_clear]))) < 2:
        return False
    # A brief early lead, as after surgery, is a sliver of the area between the curves.
    areas = np.sign(gaps[is_clear][0]) * gaps[:-1] * np.diff(times)
    return bool(areas[areas > 0].sum() >= _LEAST_LEAD * np.abs(areas).sum())


def _along(curve: Curve, times: Floats) -> tuple[Floats, Floats]:
    """Its height at these times, were it to begin at the first; and the variance of that."""
    curve = curve.since(times[0])
    rows = np.searchsorted(curve.times, times, "right")
    heights, sums = np.r_[1, curve.survival][rows], np.r_[0, curve.greenwood][rows]
    return heights, heights**2 * np.where(heights > 0, sums, 0)


def _on_few_at_risk(study: SurvivalStudy) -> Iterator[Note]:
    for time in study.times:
        left = [curve.number_at_risk(time) for curve in study.curves]
        few = [x for x, n in zip(study.groups, left, strict=True) if 0 < n < FEW_AT_RISK]
        if few:
            who = f" in {listed(few)}" if study.compared else ""
            said = (
                f"By {study.when(time)}, fewer than {FEW_AT_RISK} remain at risk{who}. From there "
                "on each event moves the curve far, so read it with care."
            )
            if study.has_late_entries:  # More may enter later.
                said = (
                    f"At {study.when(time)}, fewer than {FEW_AT_RISK} are at risk{who}. Each event "
                    "then moves the curve far, so read it with care."
                )
            yield Note(said)
            return


def _on_dashes(study: SurvivalStudy) -> Iterator[Note]:
    if unseen := [x for x in study.risks if math.isnan(x.estimate.value)]:
        names = "; ".join(phrases.mid_sentence(x.name) for x in unseen[:4])
        why = "at that time" if study.has_late_entries else "for long enough"
        yield Note(f"Nobody was followed {why} to estimate these ({DASH}): {names}.")
    if any(x.estimate.value in (0, 1) for x in study.risks):
        yield Note(f"Where nobody or everybody has had the event, there is no interval ({DASH}).")
