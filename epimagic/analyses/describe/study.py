"""The numbers of a Table 1."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from functools import cached_property
from itertools import combinations, product
from typing import Any, Literal, NamedTuple

import numpy as np

from ..._errors import TableError, listed, quoted, unknown
from ...data import vocabulary as words
from ...data.counts import EVERYONE, Axis
from ...data.summaries import Distribution, Profile
from ...reading.listed import items
from ...reading.orientation import no_such_level, position
from ...stats import freeman_halton, frequencies, summaries
from ...stats.basics import NO_TEST, Floats, Interval, Significance
from ..common import cautions
from ..common.measures import Finding, Test
from ..common.parsers import canonical, text
from ..common.study import Study, record
from ..common.values import TestResult
from .options import ALL, DescribeOptions
from .summary import Summary

_MOST_FOR_FISHER = 100_000  # People. Past this, its simulation would keep the whole table waiting.

Average = Literal["mean", "median"]
AVERAGES: tuple[Average, ...] = ("mean", "median")
TEST_OF = {"mean": "welch", "median": "kruskal-wallis"}


class Stratum(NamedTuple):
    """Groups that are compared: all, or those at one level of the first of two variables."""

    label: str
    groups: tuple[int, ...]


def missing_label(column: Distribution) -> str:
    """That of its missing values, which must differ from those of its levels."""
    return "No value" if "missing" in map(words.plain, column.levels) else "Missing"


def _within(column: Distribution, stratum: Stratum) -> Distribution:
    """The column with these groups alone, and nobody who lacks a group."""
    counts = column.counts[:, list(stratum.groups)]
    return replace(column, counts=np.column_stack([counts, np.zeros(len(counts))]))


def _find_level(wanted: object, axis: Axis, aliases: Sequence[tuple[str, str]]) -> int:
    at = position(axis, text(wanted))
    if at is None and (level := dict(aliases).get(words.plain(text(wanted)))):
        at = position(axis, level)
    if at is None:
        raise no_such_level(text(wanted), axis)
    return at


def _in_groups(column: Distribution) -> Floats:
    """Its counts, less those who lack a group, and less any empty row or column."""
    return frequencies.without_empty_lines(column.counts[:, :-1])


def _moments_by_group(column: Distribution) -> list[summaries.Moments]:
    """Those of each group in which anyone has a value."""
    each = [summaries.moments(column.values, own) for own in column.counts[:, :-1].T]
    return [own for own in each if own.n]


def _welch(column: Distribution, _: str) -> Significance:
    return summaries.welch(_moments_by_group(column))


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


def _standardized(column: Distribution, first: Floats, second: Floats) -> float:
    """From two groups' counts. Where it has a sign, it is the second less the first."""
    if column.kind == "category":
        return summaries.distance_of_shares(first, second)
    if column.kind == "yes/no":
        both = [summaries.moments_of_share(counts) for counts in (second, first)]
    else:
        both = [summaries.moments(column.values, counts) for counts in (second, first)]
    return summaries.standardized_difference(*both)


class DescribeStudy(Study[DescribeOptions, Profile]):
    """A group is given by its position, and everyone by None."""

    @cached_property
    def _compared(self) -> dict[tuple[str, str, Stratum], TestResult]:
        """The tests so far, by test, column and stratum."""
        return {}

    @property
    def groups(self) -> list[str]:
        """There are none without the by option."""
        axis = self.table.axes[0]
        return [] if axis == EVERYONE else axis.spoken

    @property
    def compared_groups(self) -> list[str]:
        """The names of the groups in each stratum."""
        return self.data.crossed[1].spoken if self.data.crossed else self.groups

    @cached_property
    def strata(self) -> list[Stratum]:
        labels = self.data.crossed[0].spoken if self.data.crossed else [""]
        width = len(self.compared_groups)
        return [
            Stratum(label, tuple(range(n * width, (n + 1) * width)))
            for n, label in enumerate(labels)
        ]

    @property
    def numbers(self) -> list[Distribution]:
        return [column for column in self.data.columns if column.kind == "number"]

    def size(self, group: int | None) -> int:
        return int(sum(self.counts) + self.data.ungrouped if group is None else self.counts[group])

    @property
    def size_shown(self) -> int:
        """Those in no group are in the table only if it has an Overall column."""
        return self.size(None) - (self.data.ungrouped if self.options.no_overall else 0)

    def check(self) -> None:
        options = self.options
        if not self.size_shown:
            raise TableError("These rows hold nobody. Check the counts, and any filter.")
        if options.tests:
            self._require_groups("A test")
        if options.smd:
            self._require_groups("A standardized difference")
        if options.percent == "row":
            self._require_groups("A row percentage")
        if options.no_overall and not self.groups:
            raise TableError(
                "Without the Overall column, the table would be empty. Name the groups with by."
            )
        self.averages_of(self.data.columns[0])  # This refuses a wrong name in mean or median.

    def _require_groups(self, what: str) -> None:
        if len(self.compared_groups) < 2:
            mend = "Everyone here is in one. Check the column and any filter."
            mend = mend if self.groups else "Name their column with by."
            raise TableError(f"{what} compares two groups or more. {mend}")

    def find_column(self, wanted: object) -> Distribution:
        columns = {column.name: column for column in self.data.columns}
        alike = [x for name, x in columns.items() if words.plain(name) == words.plain(text(wanted))]
        if text(wanted) not in columns and len(alike) != 1:
            raise unknown("column", wanted, columns)
        return columns.get(text(wanted)) or alike[0]

    def find_group(self, wanted: object) -> int | None:
        if wanted is None:
            return None
        if not (crossed := self.data.crossed):
            return _find_level(wanted, self.table.axes[0], self.data.aliases)
        if isinstance(wanted, tuple | list) and len(wanted) == 2:
            inner = _find_level(wanted[1], crossed[1], self.data.crossed_aliases[1])
            return self.find_stratum(wanted[0]).groups[inner]
        if wanted in self.table.axes[0].levels:
            return self.table.axes[0].levels.index(wanted)
        example = (crossed[0].levels[0], crossed[1].levels[0])
        raise TableError(f"Two variables make the groups. Give a level of each, as in {example}.")

    def find_stratum(self, wanted: object) -> Stratum:
        crossed = self.data.crossed
        if crossed and wanted is None:
            raise TableError(
                "The groups are compared within each level of the first variable of by. Give "
                f"within one of {listed(crossed[0].levels)}."
            )
        if not crossed and wanted is not None:
            raise TableError("within needs two variables in by. Leave it out, or name a second.")
        if not crossed:
            return self.strata[0]
        return self.strata[_find_level(wanted, crossed[0], self.data.crossed_aliases[0])]

    def averages_of(self, column: Distribution) -> list[Average]:
        """Those that the user chose for a number, if any. Its own name outranks "all"."""
        named = [x for x in AVERAGES if column.name in (self._averaged[x] or ())]
        return named or [x for x in AVERAGES if self._averaged[x] is None]

    @cached_property
    def _averaged(self) -> dict[Average, list[str] | None]:
        """The columns that the mean and median options name. None stands for all."""
        given: dict[Average, str | None] = {
            "mean": self.options.mean,
            "median": self.options.median,
        }
        found = {}
        for option, names in given.items():
            try:
                found[option] = self._find_numbers(names)
            except TableError as error:
                raise TableError(f"In the {option} option: {error}") from None
        return found

    def _find_numbers(self, given: str | None) -> list[str] | None:
        known = [words.plain(column.name) for column in self.numbers]
        names = items(given, lambda whole: words.plain(whole) in known)
        if list(map(words.plain, names)) == [ALL] and ALL not in known:
            return None
        bare = (name if words.plain(name) in known else name.strip("`") for name in names)
        columns = list(map(self.find_column, bare))
        for column in columns:
            if column.kind == "number":
                continue
            if column.levels and column.values is not None:
                raise TableError(
                    f"the values of {quoted(column.name)} are counted as levels. To average them, "
                    "name it in numeric too, and not in categorical."
                )
            raise TableError(f"{quoted(column.name)} holds no plain numbers. Leave it out.")
        return [column.name for column in columns]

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

    def with_missing_level(self, column: Distribution) -> Distribution:
        """A category with its missing values as a last level, if that is asked for."""
        lacking = np.array([*self.counts, self.data.ungrouped]) - column.counts.sum(axis=0)
        shown = lacking[:-1] if self.options.no_overall else lacking
        if not (self.options.missing_level and column.levels and shown.any()):
            return column
        return replace(
            column,
            kind="category",
            counts=np.vstack([column.counts, lacking]),
            values=None,
            levels=(*column.levels, missing_label(column)),
        )

    def moments(self, column: Distribution, stratum: Stratum) -> list[summaries.Moments]:
        """Those of each group in which anyone has a value."""
        return _moments_by_group(_within(column, stratum))

    def difference(self, column: Distribution, stratum: Stratum) -> Interval:
        """The second group's mean less the first's."""
        first, second = (
            summaries.moments(column.values, column.counts[:, n]) for n in stratum.groups
        )
        return summaries.mean_difference(second, first, self.options.level)

    def welch_t(self, column: Distribution, stratum: Stratum) -> float:
        """For two groups, the root of Welch's F, with the sign of `difference`."""
        size = math.sqrt(self.comparison(column, "welch", stratum).statistic)
        return math.copysign(size, self.difference(column, stratum).value)

    def standardized_difference(self, column: Distribution, stratum: Stratum) -> float:
        """For over two groups, the mean of its size over every pair of those that have values."""
        self._require_groups("A standardized difference")
        column = self.with_missing_level(column)
        groups = [counts for counts in _within(column, stratum).counts.T if counts.any()]
        each = [_standardized(column, *pair) for pair in combinations(groups, 2)]
        if not each:
            return math.nan
        return each[0] if len(stratum.groups) == 2 else float(np.mean(np.abs(each)))

    def usual_tests_of(self, column: Distribution, stratum: Stratum) -> list[str]:
        """One for each line that it can have. The records hold them all."""
        if column.kind in ("number", "date"):
            return list(OF_NUMBERS) if column.kind == "number" else []
        counts = _in_groups(_within(self.with_missing_level(column), stratum))
        is_sparse = counts.size and cautions.are_small(
            frequencies.expected_if_independent(counts).ravel()
        )
        return ["fisher" if is_sparse and counts.sum() <= _MOST_FOR_FISHER else "pearson"]

    def tests_of(
        self, column: Distribution, stratum: Stratum, unchosen: Sequence[Average] = AVERAGES
    ) -> list[str]:
        """Those of the lines that are shown. `unchosen` is for a number with no chosen average."""
        if column.kind == "number":
            return [TEST_OF[average] for average in self.averages_of(column) or unchosen]
        return self.usual_tests_of(column, stratum)

    def comparison(self, column: Distribution, name: str | None, stratum: Stratum) -> TestResult:
        self._require_groups("A test")
        key = canonical(name or next(iter(self.tests_of(column, stratum)), "kruskal-wallis"))
        if key not in TESTS:
            raise unknown("test", name, TESTS)
        if key in OF_NUMBERS and column.values is None:
            raise TableError(f"{quoted(column.name)} holds no numbers. Use pearson or fisher.")
        if key in OF_LEVELS and not column.levels:
            raise TableError(f"{quoted(column.name)} has no levels. Use welch or kruskal-wallis.")
        if (key, column.name, stratum) not in self._compared:
            tested = self.with_missing_level(column) if key in OF_LEVELS else column
            result = TESTS[key].result(key, _within(tested, stratum), "two-sided")
            self._compared[key, column.name, stratum] = result
        return self._compared[key, column.name, stratum]

    def test(self, name: str | None = None) -> TestResult:
        raise TableError("Each column has its own test. Use comparison(column).")

    def find_lead(self) -> Sequence[Finding]:
        return []

    def records(self) -> list[dict[str, Any]]:
        rows = [row for column in self.data.columns for row in self._records_of(column)]
        return [*rows, *self._records_of_differences()] if self.options.smd else rows

    def _records_of_differences(self) -> Iterator[dict[str, Any]]:
        for column, stratum in product(self.data.columns, self.strata):
            if column.kind != "date":
                yield record(
                    kind="measure",
                    name=column.name,
                    group=stratum.label,
                    method="standardized_difference",
                    value=self.standardized_difference(column, stratum),
                )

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
        for stratum in self.strata if self.options.tests else ():
            for key in self.usual_tests_of(column, stratum):
                result = asdict(self.comparison(column, key, stratum))
                yield record(kind="test", name=column.name, group=stratum.label, **result)
