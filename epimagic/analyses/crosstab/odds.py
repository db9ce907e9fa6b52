"""The odds of the event at each level, and their logs, as Stata's tabodds gives them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..._errors import quoted
from ...data.counts import Counts
from ...render.digits import worked
from ...render.formula import Equation
from ...render.pictures import Chart
from ...render.report import Cell, Grid, Step
from ...stats import proportion
from ...stats.basics import Interval, critical_z
from .. import level_plots
from ..common import forests, grids, phrases, working
from ..common.figures import Figures
from ..common.measures import Finding, Scale, transformed
from ..common.options import Options
from ..twobytwo import measures as single

# Wald's comes first here, because its limits are the ones worked by hand on the log odds.
ODDS = replace(
    single.ODDS,
    methods={key: single.ODDS.methods[key] for key in ("wald", "wilson", "exact")},
    fallback="wilson",
)


def _logs(odds: Interval) -> Interval:
    return Interval(*(math.log(x) if x else -math.inf for x in odds))


LOG_ODDS = transformed(ODDS, "log_odds", "Log odds", Scale.NUMBER, _logs, source="")


class LevelOdds(NamedTuple):
    """The findings of one level, by one method."""

    counts: Sequence[int]  # Its events and others.
    odds: Finding
    log_odds: Finding


def find(table: Counts, options: Options) -> list[LevelOdds]:
    """For each level that has anyone, by each method that the options ask for."""
    found = []
    for level, counts in zip(table.axes[0].levels, table.counts, strict=True):
        if any(counts):
            odds = ODDS.findings(counts, options, group=level)
            logs = LOG_ODDS.findings(counts, options, group=level)
            found += [LevelOdds(counts, *pair) for pair in zip(odds, logs, strict=True)]
    return found


def grid(found: Sequence[LevelOdds], table: Counts, figures: Figures, has_risks: bool) -> Grid:
    interval = f"{phrases.level_text(found[0].odds.estimate.level)} interval"
    name = grids.title_of(table.axes[0]) or "Level"
    header = [name, "Odds", interval, "Log odds", interval, "Method"]
    rows = []
    for _, odds, log_odds in found:
        row = [grids.label(odds.group)]
        for finding in (odds, log_odds):
            row += [Cell(figures.value(finding)), Cell(figures.interval(finding))]
        rows.append([*row, grids.aside(odds.method_label)])
    events, others = map(quoted, table.axes[1].named_levels)
    caption = f"The odds at each level are the count of {events} over that of {others}."
    if not has_risks:
        caption += " They depend on how many of each were chosen, so only compare them."
    return Grid(list(map(grids.label, header)), rows, caption)


def steps(level: LevelOdds) -> Iterator[Step]:
    (events, others), odds, log_odds = level
    estimate, error = odds.estimate, proportion.odds_log_error(events, others)
    values = {"events": events, "others": others, "odds": estimate.value}
    # Its Wald interval is on the log scale, as a ratio's is.
    named = odds._replace(label=odds.name, measure=replace(ODDS, scale=Scale.RATIO))
    formulas = ("events/others", "sqrt(1/events + 1/others)")
    yield working.estimated(named, "odds", formulas, values, error)
    log = log_odds.estimate
    formula = "ln(odds)" if math.isfinite(log.value) else ""
    lines = [Equation("L", formula, values, worked(log.value))]
    limits = working.limits_text(log.lower, log.upper)
    if log_odds.is_wald and math.isfinite(error):
        values = {"L": log.value, "z": critical_z(log.level), "SE": error}
        lines.append(Equation("limits", "L +- z*SE", values, limits))
    else:
        lines.append(working.stated("limits", limits))
    remark = "These limits are the natural logs of those of the odds."
    yield working.of_finding(log_odds._replace(label=log_odds.name), lines, remark)


def chart(table: Counts, options: Options, figures: Figures, *, as_logs: bool) -> Chart:
    """The two plots have one shape, and differ in how the axis is numbered."""
    measure, (levels, outcomes) = LOG_ODDS if as_logs else ODDS, table.axes
    filled = {
        x: counts for x, counts in zip(levels.levels, table.counts, strict=True) if any(counts)
    }
    trees = [
        forests.tree(measure.finding(counts, options), x, figures) for x, counts in filled.items()
    ]
    return level_plots.chart(
        {"": trees},
        list(filled),
        subject=f"{measure.label} of {outcomes.spoken[0]} at each level",
        x_label=phrases.subject(levels),
        y_label=measure.label,
        confidence=options.level,
        is_log=not as_logs,
    )
