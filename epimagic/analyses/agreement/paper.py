"""The agreement of two ratings in a paper."""

import math
from collections.abc import Iterator, Sequence
from typing import ClassVar

from ..._errors import counted, listed, quoted
from ...render.digits import amount
from ...render.report import Cell, Grid
from ..common import grids, paper_tables, paper_words, phrases
from ..common.findings_paper import FindingsPaper
from ..common.measures import Finding, Verdict
from .study import KAPPA, AgreementStudy


class AgreementPaper(FindingsPaper[AgreementStudy]):
    test_names: ClassVar = {"stuart-maxwell": "the Stuart-Maxwell test of marginal homogeneity"}

    @property
    def _raters(self) -> str:
        names = [phrases.subject(axis) for axis in self.study.table.axes]
        return "{} and {}".format(*map(quoted, names)) if all(names) else "two ratings"

    @property
    def _weighting(self) -> str:
        return self.study.lead[0].estimate.method

    def caption(self) -> str:
        return f"Agreement between {self._raters}"

    def findings(self) -> Sequence[Finding]:
        return [self.study.findings[0], self.study.lead[0]._replace(short_label="kappa statistic")]

    def verdicts(self) -> Sequence[Verdict]:
        return [self.verdict("stuart-maxwell")]

    def method_of(self, finding: Finding) -> str:
        if finding.measure is KAPPA:
            return "the Wald method, with the standard error of Fleiss, Cohen and Everitt,"
        return paper_words.method_of_share(finding)

    def table(self) -> Grid:
        (raw, kappa), (agreed, others) = self.findings(), self.study.matches
        counts = Cell(f"{amount(agreed)}/{amount(agreed + others)}")
        name = "Kappa" if self._weighting == "cohen" else f"Kappa, {self._weighting} weights"
        estimate = paper_tables.with_level("Estimate", self.study.options.level)
        rows = [
            [grids.label(raw.label), counts, self.cell(raw)],
            [grids.label(name), paper_tables.BLANK, self.cell(kappa)],
            self.test_row("Test of marginal homogeneity", self.verdicts()[0], 4),
        ]
        return paper_tables.grid(["Measure", "n/N", estimate, "p"], rows)

    def design(self) -> Iterator[str]:
        subjects, size = counted(sum(self.study.matches), "subject"), len(self.study.counts)
        categories = f"{size:,} {'category' if size == 1 else 'categories'}"
        yield f"Agreement between {self._raters} was assessed for {subjects} in {categories}."

    def adjustment(self) -> Iterator[str]:
        said = "Agreement beyond chance was measured by Cohen's kappa"
        if self._weighting == "cohen":
            yield f"{said}, without weights."
        else:
            levels = listed(self.study.table.axes[0].levels)
            yield f"{said}, with {self._weighting} weights over the order {levels}."

    def intervals(self) -> Iterator[str]:
        yield from super().intervals()
        if self.study.why_doubtful and not math.isnan(self.study.lead[0].estimate.lower):
            yield "Some counts were too small for kappa's interval to be reliable."

    def why_dash(self) -> str:
        return (
            "the ratings varied too little"
            if self.study.matches[1]
            else "the ratings never differed"
        )
