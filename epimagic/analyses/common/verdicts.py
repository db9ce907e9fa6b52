"""The tests of a report: on one line where they are few, and as a grid where they are many."""

import math
from collections.abc import Sequence

from ...render import digits
from ...render.report import Cell, Grid, Prose, Quiet, Strong
from .figures import p_text
from .grids import label
from .measures import Verdict
from .options import Options
from .phrases import p_equals
from .values import FTest

MOST_ON_A_LINE = 3


def _texts(verdict: Verdict, options: Options) -> list[str]:
    """The name, the statistic, the degrees of freedom and p."""
    test, result, _ = verdict
    name = test.label
    if options.sides != "two-sided" and test.has_sides:
        name += f", one-sided ({options.sides})"
    if result.p <= result.simulation_error:
        name += ", simulated"
    elif not math.isnan(result.simulation_error):
        name += f", simulated (standard error {digits.fixed(result.simulation_error, 0)})"
    df = "" if math.isnan(result.df) else digits.amount(result.df)
    if isinstance(result, FTest):
        df += f" and {digits.amount(result.residual_df)}"
    return [
        name,
        "" if math.isnan(result.statistic) else digits.fixed(result.statistic, 2),
        df,
        p_text(result, options),
    ]


def line(verdicts: Sequence[Verdict], options: Options) -> list[Prose]:
    tests = []
    for verdict in verdicts:
        name, statistic, df, p = _texts(verdict, options)
        said = [f"{name} ", Strong(p_equals(p))]
        if statistic:
            detail = f"{verdict.test.symbol} = {statistic}, {df} df" if df else f"z = {statistic}"
            said.append(Quiet(f" ({detail})"))
        tests.append(said)
    return tests


def grid(verdicts: Sequence[Verdict], options: Options) -> Grid:
    rows = []
    for verdict in verdicts:
        name, statistic, df, p = _texts(verdict, options)
        rows.append([label(name), Cell(statistic), Cell(df), Cell(p, tone="key")])
    return Grid(list(map(label, ("Test", "Statistic", "df", "p"))), rows)
