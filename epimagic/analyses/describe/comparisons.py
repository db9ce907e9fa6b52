"""The tables behind the p column: each test's statistic, and the differences in means."""

import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from ...data.summaries import Distribution
from ...render.digits import amount, fixed, span
from ...render.report import Cell, Grid
from ..common import grids, phrases
from ..common.figures import journal_p
from ..common.values import TestResult
from . import cells
from .study import AVERAGES, TESTS, Average, DescribeStudy, Stratum


class Comparison(NamedTuple):
    """One p of the table."""

    column: Distribution
    stratum: Stratum
    name: str
    result: TestResult

    @property
    def is_simulated(self) -> bool:
        return not math.isnan(self.result.simulation_error)


def each_test(study: DescribeStudy, unchosen: Sequence[Average]) -> Iterator[Comparison]:
    for column, stratum in product(study.data.columns, study.strata):
        for name in study.tests_of(column, stratum, unchosen):
            yield Comparison(column, stratum, name, study.comparison(column, name, stratum))


def label_of(column: Distribution, stratum: Stratum) -> str:
    return f"{column.label} ({stratum.label})" if stratum.label else column.label


def of_tests(study: DescribeStudy) -> Grid:
    rows, last = [], None
    for test in each_test(study, AVERAGES):
        place = (test.column.name, test.stratum)
        statistic, df = _statistic_and_df(study, test)
        rows.append(
            [
                grids.label("" if place == last else label_of(test.column, test.stratum)),
                Cell(journal_p(test.result, study.options), aligned=False),
                grids.aside(TESTS[test.name].label + (", simulated" if test.is_simulated else "")),
                grids.aside(statistic),
                Cell(df, tone="quiet", aligned=False),
            ]
        )
        last = place
    header = ["", "p", "Test", "Statistic", "df"]
    return Grid(list(map(grids.label, header)), rows, "The test behind each p")


def of_differences(study: DescribeStudy) -> Grid:
    """For two groups, and the numbers whose means are shown."""
    rows = []
    for column, stratum in product(study.numbers, study.strata):
        if "mean" in (study.averages_of(column) or AVERAGES):
            places = cells.places_of(study, column)
            value, lower, upper = (fixed(x, places, 1) for x in study.difference(column, stratum))
            label = grids.label(label_of(column, stratum))
            rows.append([label, Cell(value), Cell(span(lower, upper))])
    header = ["", "Difference in means", f"{phrases.level_text(study.options.level)} interval"]
    first, second = study.compared_groups
    caption = f"{second} minus {first}, with Welch's limits"
    return Grid(list(map(grids.label, header)), rows, caption)


def _statistic_and_df(study: DescribeStudy, test: Comparison) -> tuple[str, str]:
    """Both are blank for Fisher's test, which has neither, and for a test that failed."""
    column, stratum, name, result = test
    if math.isnan(result.statistic):
        return "", ""
    symbol, statistic = TESTS[name].symbol, result.statistic
    if name != "welch":
        df = amount(result.df)
    elif len(stratum.groups) == 2:  # Courses teach this as a t test.
        symbol, statistic, df = "t", study.welch_t(column, stratum), fixed(result.df, 1)
    else:
        df = f"{len(study.moments(column, stratum)) - 1},\xa0{fixed(result.df, 1)}"
    return f"{symbol}\xa0=\xa0{fixed(statistic, 2)}", df
