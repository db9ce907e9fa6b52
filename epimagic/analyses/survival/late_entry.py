"""What can go wrong with a curve when people enter after time zero."""

import math
from collections.abc import Iterator
from decimal import ROUND_CEILING, Context
from typing import NamedTuple

import numpy as np

from ..._errors import counted, quoted
from ...data.notes import Note
from ...render.digits import amount
from ...stats.survival_curves import Curve
from .study import FEW_AT_RISK, SurvivalStudy

_HEAD_START = 0.02  # A risk so small hardly moves a comparison.


class _Trouble(NamedTuple):
    said: str
    first: float  # When it first comes.
    last: float  # A curve that starts here is clear of it.
    misleads: bool = True  # Or else it only makes the curve unsteady.


def remarks(study: SurvivalStudy) -> Iterator[Note]:
    yield from _on_starts(study)
    misleads = _has_head_start(study)
    starts = [max(curve.start for curve in study.curves)] if misleads else []
    for name, curve, median in zip(study.groups, study.survival_curves, study.medians, strict=True):
        where = f" in {quoted(name)}" if study.compared else ""
        # Trouble in a curve's tail touches none of the risks, and no later start would mend it.
        horizon = max(study.times[-1], curve.times[curve.entering.argmax()])
        if math.isfinite(median.estimate.value):
            horizon = max(horizon, median.estimate.value)
        for trouble in (
            *_gaps(study, curve, where, horizon),
            *_small_start(study, curve, where, horizon),
        ):
            is_early = bool(trouble.first <= horizon)
            starts += [trouble.last] if is_early else []
            misleads |= is_early and trouble.misleads
            yield Note(trouble.said, alert=is_early and trouble.misleads)
    if starts:
        yield Note(_how_to_start_at(study, max(starts)), alert=misleads)


def _has_head_start(study: SurvivalStudy) -> bool:
    """Whether one group's curve has fallen by the time that another's begins."""
    latest = max(curve.start for curve in study.curves)
    return any(1 - curve.with_sum(latest)[0] > _HEAD_START for curve in study.survival_curves)


def _on_starts(study: SurvivalStudy) -> Iterator[Note]:
    starts = [curve.start for curve in study.curves]
    if len(set(starts)) > 1:
        yield Note(
            f"Each curve starts at its group's first entry, from {study.when(min(starts))} to "
            f"{study.when(max(starts))}. Its risks are for people who come that far without the "
            "event, so the groups' risks cover different spans.",
            alert=_has_head_start(study),
        )
    elif starts[0]:
        yield Note(
            f"The first entry is at {study.when(starts[0])}, so risks and medians are for people "
            "who come that far without the event."
        )


def _gaps(study: SurvivalStudy, curve: Curve, where: str, horizon: float) -> Iterator[_Trouble]:
    if gaps := curve.gaps():
        (start, end), *others = gaps
        more = f", nor in {counted(len(others), 'later gap')}" if others else ""
        yield _Trouble(
            f"Nobody{where} was at risk from {study.when(start)} to {study.when(end)}{more}. The "
            "curve is drawn flat there, as if nobody could have had the event, so later risks may "
            "mislead.",
            first=start,
            last=max((until for since, until in gaps if since <= horizon), default=end),
        )


def _small_start(
    study: SurvivalStudy, curve: Curve, where: str, horizon: float
) -> Iterator[_Trouble]:
    """An event among the first few to enter scales all the rest of the curve."""
    times, at_risk = curve.times, curve.entering
    most_to_come = np.maximum.accumulate(at_risk[::-1])[::-1]
    is_small = (curve.events > 0) & (at_risk < FEW_AT_RISK) & (most_to_come >= 2 * at_risk)
    is_wiped_out = (curve.events == at_risk) & (times < times[-1])
    last = times[(is_small | is_wiped_out) & (times <= horizon)].max(initial=0)
    if is_wiped_out.any():
        row = is_wiped_out.argmax()
        said = (
            f"At {study.when(times[row])}, all who were at risk{where} had an event "
            f"({amount(at_risk[row])} in all). The curve cannot move after that, whatever became "
            "of those who entered later, so its later risks mislead."
        )
        yield _Trouble(said, times[row], last)
    if is_small.any() and not is_wiped_out[row := is_small.argmax()]:
        said = (
            f"At {study.when(times[row])} an event came with only {amount(at_risk[row])} at "
            f"risk{where}, and more entered later. It moves all the rest of the curve, so later "
            "risks, and perhaps the median, are unsteady."
        )
        yield _Trouble(said, times[row], last, misleads=False)


def _how_to_start_at(study: SurvivalStudy, time: float) -> str:
    start = float(Context(prec=3, rounding=ROUND_CEILING).create_decimal(f"{time:.12g}"))
    said = f"To avoid that, start the curves at {study.when(start)} or later"
    if study.data.outcome.origin != "0":
        return f"{said}: move each earlier entry up to then, and leave out those who had left."
    return (
        f'{said}: use --entry "max(ENTRY, {start:.12g})" --where "EXIT > {start:.12g}", with your '
        "columns' names."
    )
