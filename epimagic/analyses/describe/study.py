"""The numbers of a Table 1."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from functools import cached_property
from typing import Any

import numpy as np

from ..._errors import TableError, quoted, unknown
from ...data import vocabulary as words
from ...data.counts import EVERYONE
from ...data.summaries import Distribution, Profile
from ...reading.orientation import no_such_level, position
from ...reading.request import Role
from ...stats import freeman_halton, frequencies, summaries
from ...stats.basics import NO_TEST, Floats, Interval, Significance
from ..common import cautions
from ..common.declaring import Option
from ..common.measures import Finding, Test
from ..common.options import Counted, Labels, Ordered
from ..common.parsers import canonical, switch, text
from ..common.row_options import several_columns
from ..common.study import Study, record
from ..common.values import TestResult
from .summary import Summary

_MOST_FOR_FISHER = 100_000  # People. Past this, its simulation would keep the whole table waiting.


class DescribeOptions(Counted, Ordered):
    lacks = ("method", "outcome")

    tests: Option[bool, bool] = Option(False, switch, "add a test of the groups to each line")
    columns: Option[Labels, str | None] = several_columns(
        Role.DESCRIBED, "columns or expressions; else all but identifiers and free text"
    )
    by: Option[Labels, str | None] = several_columns(
        Role.STRATUM, "column of the groups", for_rows=False
    )
    categorical: Option[Labels, str | None] = several_columns(
        Role.CATEGORICAL, "columns of numbers whose values are to be counted"
    )
    numeric: Option[Labels, str | None] = several_columns(
        Role.NUMERIC, "columns of a few numbers that are to be averaged"
    )


def _in_groups(column: Distribution) -> Floats:
    """Its counts, less those who lack a group, and less any empty row or column."""
    return frequencies.without_empty_lines(column.counts[:, :-1])


def moments_by_group(column: Distribution) -> list[summaries.Moments]:
    """Those of each group in which anyone has a value."""
    each = [summaries.moments(column.values, own) for own in column.counts[:, :-1].T]
    return [own for own in each if own.n]


def _welch(column: Distribution, _: str) -> Significance:
    return summaries.welch(moments_by_group(column))


def _kruskal_wallis(column: Distribution, _: str) -> Significance:
    rising = np.argsort(column.values) if column.levels else slice(None)
    return summaries.kruskal_wallis(frequencies.without_empty_lines(column.counts[rising, :-1]))


def _pearson(column: Distribution, _: str) -> Significance:
    if min((counts := _in_groups(column)).shape) < 2:
        return NO_TEST
    df = (counts.shape[0] - 1) * (counts.shape[1] - 1)
    return frequencies.pearson(counts, frequencies.expected_if_independent(counts), df)


def _fisher(column: Distribution, _: str) -> Significance:
    counts = _in_groups(column)
    return freeman_halton.fisher(counts) if min(counts.shape) > 1 else NO_TEST


OF_NUMBERS = {
    "welch": Test("Welch", _welch, symbol="F"),
    "kruskal-wallis": Test("Kruskal-Wallis", _kruskal_wallis, symbol="H"),
}
OF_LEVELS = {"pearson": Test("Pearson", _pearson), "fisher": Test("Fisher", _fisher)}
TESTS = OF_NUMBERS | OF_LEVELS


class DescribeStudy(Study[DescribeOptions, Profile]):
    """A group is given by its position, and everyone by None."""

    @cached_property
    def _compared(self) -> dict[tuple[str, str], TestResult]:
        """The tests so far, by test and column."""
        return {}

    @property
    def groups(self) -> list[str]:
        """There are none without the by option."""
        axis = self.table.axes[0]
        return [] if axis == EVERYONE else axis.spoken

    def size(self, group: int | None) -> int:
        return int(sum(self.counts) + self.data.ungrouped if group is None else self.counts[group])

    def check(self) -> None:
        if not self.size(None):
            raise TableError("These rows hold nobody. Check the counts, and any filter.")
        if self.options.tests:
            self._require_groups()

    def _require_groups(self) -> None:
        if len(self.groups) < 2:
            mend = "Everyone here is in one. Check the column and any filter."
            mend = mend if self.groups else "Name their column with by."
            raise TableError(f"A test compares two groups or more. {mend}")

    def find_column(self, wanted: object) -> Distribution:
        columns = {column.name: column for column in self.data.columns}
        alike = [x for name, x in columns.items() if words.plain(name) == words.plain(text(wanted))]
        if text(wanted) not in columns and len(alike) != 1:
            raise unknown("column", wanted, columns)
        return columns.get(text(wanted)) or alike[0]

    def find_group(self, wanted: object) -> int | None:
        if wanted is None:
            return None
        at = position(self.table.axes[0], text(wanted))
        if at is None and (level := dict(self.data.aliases).get(words.plain(text(wanted)))):
            at = position(self.table.axes[0], level)
        if at is None:
            raise no_such_level(text(wanted), self.table.axes[0])
        return at

    def counts_of(self, column: Distribution, group: int | None) -> Floats:
        found: Floats = column.counts.sum(axis=1) if group is None else column.counts[:, group]
        return found

    def missing(self, column: Distribution, group: int | None) -> int:
        return self.size(group) - int(self.counts_of(column, group).sum())

    def summary(self, column: Distribution, group: int | None) -> Summary:
        rising = np.argsort(column.values) if column.levels else slice(None)
        values, counts = column.values[rising], self.counts_of(column, group)[rising]
        n, mean, variance = summaries.moments(values, counts)
        ranked = summaries.quantiles(values, counts, (0.25, 0.5, 0.75, 0, 1))
        return Summary(int(n), self.missing(column, group), mean, math.sqrt(variance), *ranked)

    def difference(self, column: Distribution) -> Interval:
        """The second group's mean less the first's."""
        first, second = (summaries.moments(column.values, column.counts[:, n]) for n in (0, 1))
        return summaries.mean_difference(second, first, self.options.level)

    def welch_t(self, column: Distribution) -> float:
        """For two groups, the root of Welch's F, with the sign of `difference`."""
        size = math.sqrt(self.comparison(column, "welch").statistic)
        return math.copysign(size, self.difference(column).value)

    def usual_tests_of(self, column: Distribution) -> list[str]:
        """One for each of its lines that has a test."""
        if column.kind in ("number", "date"):
            return list(OF_NUMBERS) if column.kind == "number" else []
        counts = _in_groups(column)
        is_sparse = counts.size and cautions.are_small(
            frequencies.expected_if_independent(counts).ravel()
        )
        return ["fisher" if is_sparse and counts.sum() <= _MOST_FOR_FISHER else "pearson"]

    def comparison(self, column: Distribution, name: str | None) -> TestResult:
        self._require_groups()
        key = canonical(name) if name else next(iter(self.usual_tests_of(column)), "kruskal-wallis")
        if key not in TESTS:
            raise unknown("test", name, TESTS)
        if key in OF_NUMBERS and column.values is None:
            raise TableError(f"{quoted(column.name)} holds no numbers. Use pearson or fisher.")
        if key in OF_LEVELS and not column.levels:
            raise TableError(f"{quoted(column.name)} has no levels. Use welch or kruskal-wallis.")
        if (key, column.name) not in self._compared:
            self._compared[key, column.name] = TESTS[key].result(key, column, "two-sided")
        return self._compared[key, column.name]

    def test(self, name: str | None = None) -> TestResult:
        raise TableError("Each column has its own test. Use comparison(column).")

    def find_lead(self) -> Sequence[Finding]:
        return []

    def records(self) -> list[dict[str, Any]]:
        return [row for column in self.data.columns for row in self._records_of(column)]

    def _records_of(self, column: Distribution) -> Iterator[dict[str, Any]]:
        for group, label in [(None, ""), *enumerate(self.groups)]:
            figures: dict[str, float] = {"missing": self.missing(column, group)}
            if column.kind == "number":
                figures = asdict(self.summary(column, group))
            for method, value in figures.items():
                yield record(
                    kind="summary", name=column.name, group=label, method=method, value=value
                )
            for level, count in zip(column.levels, self.counts_of(column, group), strict=False):
                yield record(kind="count", name=column.name, group=label, method=level, value=count)
        for key in self.usual_tests_of(column) if self.options.tests else ():
            yield record(kind="test", name=column.name, **asdict(self.comparison(column, key)))
