"""The tables of a survival report, and of its working."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ...render.digits import DASH, amount, brief, fixed
from ...render.report import Cell, Grid
from ...stats import survival
from ...stats.survival_curves import Curve, Incidence
from ..common import grids, phrases
from ..common.figures import Figures
from .study import SurvivalStudy

MOST_LINES = 60


def time_text(time: float) -> str:
    return "not reached" if time == math.inf else brief(time, 3 if time < 10 else 4)


def _grid(header: Sequence[str], rows: Sequence[Sequence[Cell]], caption: str = "") -> Grid:
    return Grid(list(map(grids.label, header)), rows, caption)


def of_groups(study: SurvivalStudy) -> Grid:
    unit, level = study.data.outcome.unit, phrases.level_text(study.options.level)
    whole, rest = ("Rows", "No event") if study.has_late_entries else ("People", "Censored")
    header = ["", whole, "Events", *(["Competing"] if study.has_competing else []), rest]
    header.append(f"Median, {unit}" if unit else "Median time")
    rows = []
    for name, counts, median in zip(study.groups, study.counts, study.medians, strict=True):
        events, censored, *competing = counts
        e = median.estimate
        limits = DASH if e.lower == math.inf else f"{time_text(e.lower)} to {time_text(e.upper)}"
        rows.append(
            [
                grids.label(name),
                *(Cell(amount(x)) for x in (sum(counts), events, *competing, censored)),
                Cell(time_text(e.value), tone="key", aligned=False),
                Cell(limits, aligned=False),
            ]
        )
    return _grid([*header, f"{level} interval"], rows)


def of_risks(study: SurvivalStudy, figures: Figures) -> Grid:
    level, width = phrases.level_text(study.options.level), len(study.groups)
    # A survival beside a risk per 1,000 would be hard to read in that unit.
    in_percent = Figures(places=figures.places)
    rows = []
    for n, (alive, risk) in enumerate(zip(study.survivals, study.risks, strict=True)):
        time, group = study.times[n // width], n % width
        rows.append(
            [
                grids.label("" if group else study.when(time)),
                *([grids.label(risk.group)] if study.compared else []),
                Cell(amount(study.curves[group].number_at_risk(time))),
                Cell(in_percent.value(alive)),
                Cell(figures.value(risk), tone="key"),
                Cell(figures.interval(risk)),
            ]
        )
    header = [
        "By",
        *([""] if study.compared else []),
        "At risk",
        "Event-free" if study.has_competing else "Survival",
        f"Risk{figures.suffix}",
    ]
    caption = "The risk is 1 − survival. Its limits are Greenwood's, on the log-log scale"
    if study.has_competing:
        caption = "The risk is Aalen and Johansen's cumulative incidence, with log-log limits"
    marks = [None if math.isnan(x.estimate.value) else grids.mark(x) for x in study.risks]
    rules = range(width, len(rows), width) if study.compared else ()
    return Grid(list(map(grids.label, [*header, f"{level} interval"])), rows, caption, rules, marks)


def of_curves(study: SurvivalStudy) -> Iterator[tuple[str, Grid]]:
    """Each group's curve, line by line, under its name."""
    for name, curve in zip(study.groups, study.curves, strict=True):
        title = "The life table" if curve.is_life_table else "The product-limit table"
        title += f" of {name}" if study.compared else ""
        if isinstance(curve, Incidence):
            title = "The cumulative incidence" + (f" of {name}" if study.compared else "")
            if curve.events.any():
                yield title, _of_incidence(curve, title, study.options.level)
        elif curve.events.any() or study.options.intervals:
            yield title, _of_curve(curve, title, study.options.level)


def of_risk_sets(study: SurvivalStudy) -> Iterator[tuple[str, Grid]]:
    if len(study.groups) == 2 and len(study.risk_sets.times):
        yield "The risk sets", _of_risk_sets(study)


def _cut_short(caption: str, lines: int) -> str:
    return caption if lines <= MOST_LINES else f"{caption} (the first {MOST_LINES} of {lines:,})"


def _of_curve(curve: Curve, title: str, level: float) -> Grid:
    every = np.arange(len(curve.times)) if curve.is_life_table else np.flatnonzero(curve.events)
    shown, (lowers, uppers) = every[:MOST_LINES], curve.limits(level)
    # Those who are censored between two events stand on the line of the first.
    ends = [*every[1 : MOST_LINES + 1], len(curve.times)]
    rows = []
    for row, end in zip(shown, ends, strict=False):
        when = brief(curve.times[row], 6)
        counts = [curve.entering[row], curve.events[row], curve.censored[row:end].sum()]
        if curve.is_life_table:
            when = f"{brief(curve.times[row - 1] if row else 0, 6)} to {when}"
            counts.append(curve.at_risk[row])
        if curve.entries:
            following = curve.times[end] if end < len(curve.times) else math.inf
            counts.append(
                curve.entries.waiting(curve.times[row]) - curve.entries.waiting(following)
            )
        shares = (1 - curve.events[row] / curve.at_risk[row], curve.survival[row])
        limits = DASH if np.isnan(lowers[row]) else f"{lowers[row]:.3f} to {uppers[row]:.3f}"
        texts = [*map(amount, counts), *(fixed(x, 4) for x in shares), limits]
        rows.append([grids.label(when), *map(Cell, texts)])
    header = ["Time", "At risk, n", "Events, d", "Then censored", "1 − d/n"]
    if curve.entries:
        header[3:4] = ["Then left", "Then entered"]
    if curve.is_life_table:
        header = ["Interval", "Entering", "Events, d", "Withdrawn, w", "At risk, n", "1 − d/n"]
    header += ["Survival", f"{phrases.level_text(level)} interval"]
    return _grid(header, rows, _cut_short(title, len(every)))


def _of_incidence(curve: Incidence, title: str, level: float) -> Grid:
    every, (lowers, uppers) = np.flatnonzero(curve.event_free.events), curve.limits(level)
    rows = []
    for row in every[:MOST_LINES]:
        counts = curve.at_risk[row], curve.events[row], curve.competing[row]
        shares = curve.free_before[row], curve.rises[row], 1 - curve.survival[row]
        limits = DASH
        if not np.isnan(lowers[row]):
            limits = f"{fixed(1 - uppers[row], 3)} to {fixed(1 - lowers[row], 3)}"
        texts = [*map(amount, counts), *(fixed(x, 4) for x in shares), limits]
        rows.append([grids.label(brief(curve.times[row], 6)), *map(Cell, texts)])
    header = ["Time", "At risk, n", "Events, d", "Competing, c", "S before", "S × d/n", "Risk, F"]
    header.append(f"{phrases.level_text(level)} interval")
    return _grid(header, rows, _cut_short(title, len(every)))


def _of_risk_sets(study: SurvivalStudy) -> Grid:
    sets, (first, second) = study.risk_sets, study.groups
    shares = sets.at_risk / sets.at_risk.sum(axis=1, keepdims=True)
    expected, variances = (
        survival.expected(sets)[:, 0],
        survival.covariance_weights(sets) * shares.prod(axis=1),
    )
    rows = [
        [
            grids.label(brief(sets.times[row], 6)),
            *(
                Cell(f"{amount(d)} of {amount(n)}", aligned=False)
                for d, n in zip(sets.events[row], sets.at_risk[row], strict=True)
            ),
            *(Cell(fixed(x[row], 3)) for x in (expected, variances)),
        ]
        for row in range(min(MOST_LINES, len(sets.times)))
    ]
    sums = [
        *map(amount, sets.events.sum(axis=0)),
        *(fixed(x.sum(), 3) for x in (expected, variances)),
    ]
    rows.append([grids.aside("All"), *(Cell(text, tone="quiet") for text in sums)])
    caption = "The risk sets: a 2×2 table at each time of an event"
    caption += ", stratum by stratum" if study.strata > 1 else ""
    header = ["Time", f"{first}, d₁ of n₁", f"{second}, d₀ of n₀", "Expected d₁", "Variance"]
    return _grid(header, rows, _cut_short(caption, len(sets.times)))
