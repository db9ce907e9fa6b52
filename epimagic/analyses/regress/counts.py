"""The counts that stand beside a model's estimates: events and people, time, or means."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ...data.frames import ModelFrame
from ...data.outcomes import Continuous, PersonTime, TimeToEvent
from ...render.digits import amount, evenly, percent
from ...render.report import Cell
from ...stats.basics import divide
from ...stats.summaries import moments
from ..common.figures import Figures
from .design import Setting
from .kinds import COX, LINEAR
from .study import RegressStudy


def titles(study: RegressStudy, figures: Figures, event: str = "") -> list[str]:
    """`event` stands in place of the outcome's own words."""
    if study.kind is LINEAR:
        return ["Rows" if study.is_clustered else "People", "Mean (SD)"]
    first, second = study.table.axes[-1].spoken
    first = event or first
    if study.kind is COX:
        return [f"{first} / {'rows' if has_several_rows_each(study.frame) else 'people'}"]
    if isinstance(study.frame.outcome, PersonTime):
        return [first, second, f"Rate{figures.suffix}"]
    return [f"{first} / total"] if study.has_risks else [first, second]


def cells(
    study: RegressStudy, settings: Sequence[Setting], figures: Figures, has_shares: bool = False
) -> list[list[Cell]]:
    """The counts of the rows that have each setting. A number's values have none of their own."""
    rows = study.models.crude.rows
    if any(not term.levels and term.name in settings[0] for term in rows.terms):
        return [[Cell("")] * len(titles(study, figures))] * len(settings)
    masks = [_rows_with(setting, rows) for setting in settings]
    if isinstance(rows.outcome, Continuous):
        found = [moments(rows.outcome.values, rows.outcome.sizes * is_in) for is_in in masks]
        texts = [f"{figures.size(x.mean)} ({figures.size(x.variance**0.5)})" for x in found]
        return [
            [Cell(amount(int(x.n))), Cell(text, aligned=False)]
            for x, text in zip(found, texts, strict=True)
        ]
    sums = [(int(rows.outcome.events @ x), float(rows.outcome.sizes @ x)) for x in masks]
    if isinstance(rows.outcome, PersonTime):
        return [
            [Cell(amount(events)), Cell(text), Cell(figures.share(divide(events, time)))]
            for (events, time), text in zip(sums, evenly([time for _, time in sums]), strict=True)
        ]
    if study.has_risks and has_shares:
        texts = [f"{x:,}/{size:,.0f} ({percent(divide(x, size))})" for x, size in sums]
        return [[Cell(text, aligned=False)] for text in texts]
    if study.has_risks or study.kind is COX:
        return [[Cell(f"{amount(x)}/{amount(int(size))}", aligned=False)] for x, size in sums]
    return [[Cell(amount(x)), Cell(amount(int(size) - x))] for x, size in sums]


def _rows_with(setting: Setting, rows: ModelFrame) -> NDArray[np.bool_]:
    is_in = np.ones(len(rows.outcome.events), bool)
    for term in (term for term in rows.terms if term.name in setting):
        is_in &= term.values == setting[term.name]
    return is_in


def has_several_rows_each(frame: ModelFrame) -> bool:
    """Whether a person may have several rows: in a cluster, or as spans of their time."""
    has_entries = isinstance(frame.outcome, TimeToEvent) and frame.outcome.entries is not None
    return has_entries or frame.clusters is not None
