"""What can go wrong with a curve when people enter after time zero."""

from collections.abc import Iterator

import numpy as np

from ..._errors import counted, quoted
from ...data.notes import Note
from ...render.digits import amount
from ...stats.survival_curves import Curve
from .study import FEW_AT_RISK, SurvivalStudy


def remarks(study: SurvivalStudy) -> Iterator[Note]:
    yield from _on_starts(study)
    for name, curve in zip(study.groups, study.survival_curves, strict=True):
        where = f" in {quoted(name)}" if study.compared else ""
        yield from _on_gaps(study, curve, where)
        yield from _on_small_start(study, curve, where)


def _on_starts(study: SurvivalStudy) -> Iterator[Note]:
    starts = [curve.start for curve in study.curves]
    if len(set(starts)) > 1:
        yield Note(
            f"Each curve starts at its group's first entry, from {study.when(min(starts))} to "
            f"{study.when(max(starts))}. Its risks are for people who come that far without the "
            "event, so the groups' risks cover different spans."
        )
    elif starts[0]:
        yield Note(
            f"The first entry is at {study.when(starts[0])}, so risks and medians are for people "
            "who come that far without the event."
        )


def _on_gaps(study: SurvivalStudy, curve: Curve, where: str) -> Iterator[Note]:
    if gaps := curve.gaps():
        (start, end), *others = gaps
        more = f", nor in {counted(len(others), 'later gap')}" if others else ""
        yield Note(
            f"Nobody{where} was at risk from {study.when(start)} to {study.when(end)}{more}. The "
            "curve is drawn flat there, as if nobody could have had the event, so later risks may "
            f"be too low. {_starting_at(study, gaps[-1][1])}",
            alert=start < study.times[-1],
        )


def _on_small_start(study: SurvivalStudy, curve: Curve, where: str) -> Iterator[Note]:
    """An event among the first few to enter scales all the rest of the curve."""
    is_wiped_out = (curve.events == curve.entering)[:-1]
    most_to_come = np.maximum.accumulate(curve.entering[::-1])[::-1]
    is_small = (curve.entering < FEW_AT_RISK) & (most_to_come >= 2 * curve.entering)
    rows = np.flatnonzero(is_small & (curve.events > 0))
    if is_wiped_out.any():
        wiped_out = np.flatnonzero(is_wiped_out)
        yield Note(
            f"At {study.when(curve.times[wiped_out[0]])}, all who were at risk{where} had an event "
            f"({amount(curve.entering[wiped_out[0]])} in all). The curve cannot move after that, "
            "whatever became of those who entered later, so its risks and median mislead. "
            f"{_starting_at(study, curve.times[max([*rows, *wiped_out])])}",
            alert=True,
        )
    elif rows.size:
        yield Note(
            f"At {study.when(curve.times[rows[0]])} an event came with only "
            f"{amount(curve.entering[rows[0]])} at risk{where}, before most had entered. It moves "
            "all the rest of the curve, so the risks are unsteady. "
            f"{_starting_at(study, curve.times[rows[-1]])}"
        )


def _starting_at(study: SurvivalStudy, time: float) -> str:
    if study.data.outcome.origin != "0":
        return f"To start after {study.when(time)}, move each earlier entry up to a later time."
    start = f"{time:.12g}"
    return (
        f'To start after that, use --entry "max(ENTRY, {start})" --where "EXIT > {start}", with '
        "your columns' names."
    )
