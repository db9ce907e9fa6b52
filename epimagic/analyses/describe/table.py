"""Table 1 itself."""

import math
import re
from collections.abc import Iterator, Sequence

import numpy as np

from ...data import vocabulary as words
from ...data.summaries import Distribution
from ...render import dates
from ...render.digits import DASH, amount, fixed, percent, span
from ...render.report import Cell, Grid
from ..common import grids, phrases
from ..common.figures import p_text
from .study import TESTS, DescribeStudy, moments_by_group
from .summary import Summary

Line = tuple[str, list[str]]  # What it shows, and its figure overall and in each group.


def build(study: DescribeStudy) -> Grid:
    groups = [None, *range(len(study.groups))]
    names = zip(["Overall", *study.groups], groups, strict=True)
    header = ["", "", *(f"{name} (n\xa0=\xa0{study.size(n):,})" for name, n in names), "Missing"]
    header += ["p", "Test", "Statistic", "df"] if study.options.tests else []
    rows: list[list[Cell]] = []
    rules = []
    for column in study.data.columns:
        rules.append(len(rows))
        rows += _rows_of(study, column, groups)
    caption = "Each percentage is out of those in its column who have a value."
    if study.groups and any(study.missing(column, None) for column in study.data.columns):
        caption += " Missing values are counted overall, and in brackets for each group."
    return Grid(list(map(grids.label, header)), rows, caption, rules[1:])


def of_differences(study: DescribeStudy) -> Grid:
    rows = []
    for column in (x for x in study.data.columns if x.kind == "number"):
        value, lower, upper = (_number(x, _places(study, column)) for x in study.difference(column))
        rows.append([grids.label(column.label), Cell(value), Cell(span(lower, upper))])
    header = ["", "Difference in means", f"{phrases.level_text(study.options.level)} interval"]
    caption = f"{study.groups[1]} minus {study.groups[0]}, with Welch's limits"
    return Grid(list(map(grids.label, header)), rows, caption)


def _rows_of(
    study: DescribeStudy, column: Distribution, groups: Sequence[int | None]
) -> Iterator[list[Cell]]:
    tests = study.usual_tests_of(column) if study.options.tests else []
    for n, (what, texts) in enumerate(_lines(study, column, groups)):
        row = [grids.label("" if n else column.label)]
        row.append(grids.label(what) if column.kind == "category" else grids.aside(what))
        if column.kind == "number" and _holds_years(column):
            texts = [re.sub(r"(?<=\d),(?=\d)", "", text) for text in texts]
        if column.kind == "date":
            row += map(grids.label, texts)
        else:
            row += (Cell(text, aligned=False) for text in texts)
        row.append(Cell("" if n else _missing(study, column), tone="quiet", aligned=False))
        yield row + (_test_cells(study, column, tests[n : n + 1]) if study.options.tests else [])


def _holds_years(column: Distribution) -> bool:
    return bool(len(column.values) and column.values[0] >= 1800 and column.values[-1] <= 2100)


def _lines(
    study: DescribeStudy, column: Distribution, groups: Sequence[int | None]
) -> Iterator[Line]:
    if column.levels:
        counts = [study.counts_of(column, group) for group in groups]
        for n, level in enumerate(column.levels[: 1 if column.kind == "yes/no" else None]):
            texts = [_share(own[n], own.sum(), study.options.digits) for own in counts]
            is_plain = column.kind == "yes/no" and not words.mentions(words.FOUND, level)
            yield "yes,\xa0n\xa0(%)" if is_plain else level, texts
    elif not len(column.counts):
        yield "no values", [DASH] * len(groups)
    elif column.kind == "date":
        yield "range", [_dates(study.summary(column, group)) for group in groups]
    else:
        each, places = [study.summary(column, group) for group in groups], _places(study, column)
        yield (
            "mean\xa0(SD)",
            [f"{_number(x.mean, places)} ({_number(x.sd, places)})" if x.n else DASH for x in each],
        )
        quartiles = [(x.median, x.q1, x.q3) for x in each]
        are_whole = study.options.digits is None and not (np.nan_to_num(quartiles) % 1).any()
        ranked = [[_number(q, 0 if are_whole else places) for q in own] for own in quartiles]
        yield (
            "median (quartiles)",
            ["{} ({}, {})".format(*own) if own[0] != DASH else DASH for own in ranked],
        )


def _share(count: float, size: float, places: int | None) -> str:
    if not size:
        return DASH
    shown = percent(count / size, 1 if places is None else places, 1)
    return f"{amount(int(count))} ({shown})"


def _dates(summary: Summary) -> str:
    if not summary.n:
        return DASH
    ends = (dates.day_text(dates.as_moment(x)) for x in (summary.min, summary.max))
    return " to ".join(dict.fromkeys(end.replace(" ", "\xa0") for end in ends))


def _places(study: DescribeStudy, column: Distribution) -> int:
    """The user's decimals; or else one, and more if it takes more to give the SD two figures."""
    if study.options.digits is not None:
        return study.options.digits
    overall = study.summary(column, None)
    spread = min(filter(lambda x: x > 0, (overall.sd, overall.q3 - overall.q1)), default=1)
    return 0 if spread >= 100 else max(1, 1 - math.floor(math.log10(spread)))


def _number(x: float, places: int) -> str:
    return fixed(x, places, 1)


def _missing(study: DescribeStudy, column: Distribution) -> str:
    overall = study.missing(column, None)
    each = ", ".join(amount(study.missing(column, n)) for n in range(len(study.groups)))
    return f"{amount(overall)} ({each})" if overall and each else amount(overall)


def _test_cells(study: DescribeStudy, column: Distribution, names: Sequence[str]) -> list[Cell]:
    if not names:
        return [Cell(""), grids.label(""), grids.label(""), Cell("")]
    result = study.comparison(column, names[0])
    label = TESTS[names[0]].label + ("" if math.isnan(result.simulation_error) else ", simulated")
    statistic, df = _statistic_and_df(study, column, names[0])
    return [
        Cell(p_text(result, study.options), aligned=False),
        grids.aside(label),
        grids.aside(statistic),
        Cell(df, tone="quiet", aligned=False),
    ]


def _statistic_and_df(study: DescribeStudy, column: Distribution, name: str) -> tuple[str, str]:
    """Both are blank for Fisher's test, which has neither, and for a test that failed."""
    result = study.comparison(column, name)
    if math.isnan(result.statistic):
        return "", ""
    symbol, statistic = TESTS[name].symbol, result.statistic
    if name != "welch":
        df = amount(result.df)
    elif len(study.groups) == 2:  # Courses teach this as a t test.
        symbol, statistic, df = "t", study.welch_t(column), fixed(result.df, 1)
    else:
        df = f"{len(moments_by_group(column)) - 1},\xa0{fixed(result.df, 1)}"
    return f"{symbol}\xa0=\xa0{fixed(statistic, 2)}", df
