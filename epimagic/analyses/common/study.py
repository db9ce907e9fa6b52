"""The numbers of an analysis: its data, its options, and what follows from the two."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from functools import cached_property
from typing import Any, ClassVar, Self

from ... import _progress as progress
from ..._errors import TableError, TooLargeError, unknown
from ...data.base import Data
from ...data.counts import Counts
from .measures import Finding, Measure, Test, Verdict
from .options import Options
from .parsers import canonical
from .values import Estimate, TestResult


def record(**given: Any) -> dict[str, Any]:
    """A row of to_records, which all have the same keys."""
    texts = ("kind", "name", "group", "method")
    figures = ("value", "lower", "upper", "level", "statistic", "df", "p", "simulation_error")
    return {key: given.get(key, "") for key in texts} | {
        key: float(given.get(key, math.nan)) for key in figures
    }


def finding_record(finding: Finding) -> dict[str, Any]:
    name, group = finding.measure.name, finding.group
    return record(kind="measure", name=name, group=group, **asdict(finding.estimate))


class Study[Settings: Options, Taken: Data = Counts](ABC):
    """The numbers of one analysis.

    Its report is about one lead measure, which `find_lead` gives. The answer is written from
    `lead`, and the tables always hold it.
    """

    tests: ClassVar[Mapping[str, Test]] = {}

    def __init__(self, data: Taken, options: Settings) -> None:
        self.data, self.options = data, options
        self.table = self.tabulate()
        self.counts = self.table.counts
        self._tested: dict[str, TestResult] = {}

    # What an analysis overrides

    def tabulate(self) -> Counts:
        """The table of counts that the result gives."""
        return self.data.as_counts()

    def check(self) -> None:
        """Raise TableError for counts that cannot be analysed."""
        if not self.table.array().any():
            raise TableError("Every count is 0. Type the counts that were observed.")

    @abstractmethod
    def find_lead(self) -> Sequence[Finding]:
        """The findings that the answer is about. There are none where it is a test or a plan."""

    def trusted(self, finding: Finding) -> Finding:
        """The finding itself, or a substitute where its interval is doubtful for these counts."""
        return finding

    def find(self) -> Sequence[Finding]:
        """The estimates that the options ask for. They open the records, in a fixed order."""
        return []

    def find_more(self) -> Sequence[Finding]:
        """Further estimates. They close the records, so that no earlier row moves."""
        return []

    def more_recorded(self) -> Sequence[Finding]:
        """Those further estimates that are in the records."""
        return self.more_findings

    def is_shown(self, finding: Finding) -> bool:
        """Whether a finding is in the report, as well as in the records."""
        return True

    @property
    def tests_offered(self) -> Mapping[str, Test]:
        """`tests`, with any that only these options have."""
        return self.tests

    def usual_tests(self) -> Sequence[str]:
        return list(self.tests)

    def tests_recorded(self) -> Sequence[str]:
        """The tests of the records. They stay as released, where the report's have changed."""
        return self.tests_shown()

    def tests_shown(self) -> Sequence[str]:
        return list(self.tests) if self.options.method == "all" else self.usual_tests()

    def test_input(self) -> Any:
        return self.counts

    # What follows

    def estimate(self, measure: Measure, method: str | None) -> Estimate:
        return measure.estimate(self.counts, self.options, method)

    def test(self, name: str | None = None) -> TestResult:
        if not self.tests:
            raise TableError("This analysis has no tests. Use twobytwo for those.")
        key = self.tests_shown()[0] if name is None else canonical(name)
        tests = self.tests_offered
        if key not in tests:
            raise unknown("test", name, tests)
        if key not in self._tested:
            self._tested[key] = tests[key].result(key, self.test_input(), self.options.sides)
        return self._tested[key]

    @cached_property
    def findings(self) -> Sequence[Finding]:
        return self.find()

    @cached_property
    def more_findings(self) -> Sequence[Finding]:
        return self.find_more()

    @cached_property
    def findings_shown(self) -> Sequence[Finding]:
        return list(filter(self.is_shown, (*self.findings, *self.more_findings)))

    @cached_property
    def lead(self) -> Sequence[Finding]:
        """The findings of the lead measure, as the answer quotes them."""
        return list(map(self.trusted, self.find_lead()))

    def two_sided_p(self, verdict: Verdict) -> float:
        """The p that a test would have, were it not one-sided."""
        return verdict.test.compute(self.test_input(), "two-sided").p

    @cached_property
    def verdicts(self) -> Sequence[Verdict]:
        return list(map(self._verdict, self.tests_shown()))

    def _verdict(self, name: str) -> Verdict:
        try:
            return Verdict(self.tests_offered[name], self.test(name))
        except TooLargeError as error:
            return self._blank(name, str(error))

    def run_tests(self) -> None:
        for name in self.tests_shown():
            self._verdict(name)

    def without_slow_tests(self) -> Self:
        """Itself, unless a test would keep a typist waiting; then a draft that lacks that one."""
        found, is_whole = [], True
        token = progress.is_hurried.set(True)
        try:
            for name in self.tests_shown():
                try:
                    found.append(self._verdict(name))
                except progress.DeferredError:
                    found.append(
                        self._blank(
                            name, f"{self.tests_offered[name].label}'s p is being worked out."
                        )
                    )
                    is_whole = False
        finally:
            progress.is_hurried.reset(token)
        if is_whole:
            return self
        draft = type(self)(self.data, self.options)
        draft.verdicts = found
        return draft

    def _blank(self, name: str, reason: str) -> Verdict:
        return Verdict(
            self.tests_offered[name], TestResult(math.nan, math.nan, math.nan, name), reason
        )

    def records(self) -> list[dict[str, Any]]:
        results = (self._verdict(name).result for name in self.tests_recorded())
        return [
            *map(finding_record, self.findings),
            *(record(kind="test", name=result.method, **asdict(result)) for result in results),
            *map(finding_record, self.more_recorded()),
        ]
