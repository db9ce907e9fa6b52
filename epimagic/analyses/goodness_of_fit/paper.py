"""Counts against expected shares, in a paper."""

from collections.abc import Iterator, Sequence
from typing import ClassVar

from ..._errors import counted, quoted
from ...render.digits import amount, brief
from ...render.report import Cell, Grid
from ..common import grids, paper_tables, paper_words, phrases
from ..common.findings_paper import FindingsPaper
from ..common.measures import Finding, Verdict
from .study import FitStudy


class FitPaper(FindingsPaper[FitStudy]):
    test_names: ClassVar = {"pearson": "Pearson's chi-square test of goodness of fit"}

    def caption(self) -> str:
        subject = phrases.subject(self.study.table.axes[0])
        return f"Observed and expected counts{f' of {subject}' if subject else ''}"

    def findings(self) -> Sequence[Finding]:
        """Each category's share, by the first method if there are several."""
        findings = self.study.findings
        return findings[:: len(findings) // len(self.study.counts)]

    def verdicts(self) -> Sequence[Verdict]:
        return [self.verdict("pearson")]

    def method_of(self, finding: Finding) -> str:
        return paper_words.method_of_share(finding)

    def table(self) -> Grid:
        study, shares = self.study, self.findings()
        name = phrases.subject(study.table.axes[0]) or "Category"
        header = [name, "Observed", "Expected", self.heading(shares[0]), "p"]
        rows = []
        for share, observed, expected in zip(shares, study.counts, study.expected, strict=True):
            counts = Cell(amount(observed)), Cell(self.figures.number(expected))
            rows.append([grids.label(share.group), *counts, self.cell(share)])
        rows.append(self.test_row("Test of fit", self.verdicts()[0], len(header)))
        return paper_tables.grid(header, rows)

    def design(self) -> Iterator[str]:
        counts, subject = self.study.counts, phrases.subject(self.study.table.axes[0])
        size = f"{counted(sum(counts), 'observation')} in {len(counts):,} categories"
        yield f"Data on {size}{f' of {quoted(subject)}' if subject else ''} were analysed."

    def adjustment(self) -> Iterator[str]:
        options = self.study.options
        if options.expected:
            yield f"Expected counts were in the ratio {':'.join(map(brief, options.expected))}."
        else:
            yield "Expected counts were equal."
        if options.fitted:
            yield (
                f"The degrees of freedom were reduced to {self.study.test('pearson').df:g} for "
                f"{counted(options.fitted, 'parameter')} estimated from the counts."
            )
