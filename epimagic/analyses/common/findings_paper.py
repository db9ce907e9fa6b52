"""A paper whose footnotes and methods follow from the findings and tests in its table."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, ClassVar

from ...render.report import Cell
from . import grids, paper_tables, paper_words
from .measures import Finding, Verdict
from .paper import Paper
from .study import Study


class FindingsPaper[Numbers: Study[Any, Any]](Paper[Numbers]):
    # How a sentence names a method, by the name of the measure and the key of the method.
    method_names: ClassVar[Mapping[tuple[str, str], str]] = {}
    test_names: ClassVar[Mapping[str, str]] = {}

    # What an analysis overrides

    def findings(self) -> Sequence[Finding]:
        """Those that stand in the table."""
        return self.study.lead

    def verdicts(self) -> Sequence[Verdict]:
        """The tests whose p stands in the table."""
        return self.study.verdicts

    def key(self) -> Iterable[str]:
        """Sentences that only the footnotes have, on what the cells hold."""
        return ()

    def estimates(self) -> Iterable[str]:
        """Sentences that only the methods have, on what was estimated."""
        return ()

    def adjustment(self) -> Iterable[str]:
        """Sentences that both have, on any adjustment or assumption."""
        return ()

    def method_of(self, finding: Finding) -> str:
        own = self.method_names.get((finding.measure.name, paper_words.method_key(finding)))
        return own or paper_words.method_of(finding)

    def intervals(self) -> Iterator[str]:
        findings = self.findings()
        yield from paper_words.on_intervals(findings, self.method_of)
        if substitutes := [f.method_name for f in findings if f.is_substitute]:
            yield f"Because counts were small, {substitutes[0]} limits replaced the usual ones."

    def tests(self) -> Iterable[str]:
        sides = self.study.options.sides
        return paper_words.on_tests(self.verdicts(), sides, self.test_names, self.directions())

    def directions(self) -> tuple[str, str]:
        """What a one-sided test looks for, under the alternatives "greater" and "less"."""
        return paper_words.RATIOS

    def why_dash(self) -> str:
        return "too many counts were 0"

    # What follows

    def analysis(self) -> Iterable[str]:
        return [*self.estimates(), *self.adjustment(), *self.intervals(), *self.tests()]

    def footnotes(self) -> Iterator[str]:
        if self.findings():
            yield "CI, confidence interval."
        yield from (*self.key(), *self.adjustment(), *self.intervals(), *self.tests())
        table = self.table()
        if paper_tables.has_text(table):
            refusals = [f.refusal for f in self.findings()] + [v.refusal for v in self.verdicts()]
            is_refused = any(refusals)
            reason = "the counts were too large for its method" if is_refused else self.why_dash()
            yield f"A dash marks a figure that could not be calculated, because {reason}."
        if paper_tables.has_text(table, "∞"):
            yield "∞ marks an estimate or a limit that had no finite value."

    def cell(self, finding: Finding) -> Cell:
        return paper_tables.estimate(finding, self.figures)

    def heading(self, finding: Finding) -> str:
        return paper_tables.heading(finding, self.figures)

    def p_cell(self, verdict: Verdict) -> Cell:
        return paper_tables.p_cell(verdict.result, self.study.options)

    def test_row(self, name: str, verdict: Verdict, width: int) -> list[Cell]:
        """A row for a test of the whole table, with its p in the last of so many columns."""
        return [grids.label(name), *[paper_tables.BLANK] * (width - 2), self.p_cell(verdict)]

    def verdict(self, name: str) -> Verdict:
        """One of the report's tests, by its key."""
        return self.study.verdicts[list(self.study.tests_shown()).index(name)]
