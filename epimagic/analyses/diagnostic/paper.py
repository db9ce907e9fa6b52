"""A diagnostic test's accuracy in a paper."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from ..._errors import quoted
from ...render.digits import amount
from ...render.report import Cell, Grid
from ..common import grids, paper_tables, paper_words, phrases
from ..common.findings_paper import FindingsPaper
from ..common.measures import Finding, Scale
from ..twobytwo.paper import METHOD_NAMES
from .study import DIAGNOSTIC_ODDS_RATIO, DiagnosticStudy


class DiagnosticPaper(FindingsPaper[DiagnosticStudy]):
    def caption(self) -> str:
        test, truth = (axis.spoken[0] for axis in self.study.table.axes)
        return f"Accuracy of {quoted(test)} as a test for {quoted(truth)}"

    @cached_property
    def _findings(self) -> list[Finding]:
        study = self.study
        found = [measure.finding(x, study.options) for measure, x in study.measures.values()]
        return [*found, DIAGNOSTIC_ODDS_RATIO.finding(study.by_truth, study.options)]

    def findings(self) -> Sequence[Finding]:
        shared = "predictive values"  # Their labels also hold the prevalence.
        return [
            f._replace(short_label=shared) if self._is_by_bayes(f) else f for f in self._findings
        ]

    def _is_by_bayes(self, finding: Finding) -> bool:
        is_predictive = finding.measure.name.endswith("predictive_value")
        return is_predictive and self.study.options.prevalence is not None

    def method_of(self, finding: Finding) -> str:
        is_by_bayes = self._is_by_bayes(finding)
        if finding.measure.scale is Scale.SHARE and not is_by_bayes:
            return paper_words.method_of_share(finding)
        kind = "odds_ratio" if finding.measure is DIAGNOSTIC_ODDS_RATIO else "risk_ratio"
        method = METHOD_NAMES.get((kind, finding.estimate.method), paper_words.method_of(finding))
        return f"{method}, through the likelihood ratio," if is_by_bayes else method

    def table(self) -> Grid:
        rows = []
        for finding in self._findings:
            counts = paper_tables.BLANK
            if finding.measure.scale is Scale.SHARE and not self._is_by_bayes(finding):
                right, wrong = self.study.measures[finding.measure.name][1]
                counts = Cell(f"{amount(right)}/{amount(right + wrong)}", aligned=False)
            rows.append([grids.label(finding.label), counts, self.cell(finding)])
        estimate = paper_tables.with_level("Estimate", self.study.options.level)
        return paper_tables.grid(["Measure", "n/N", estimate], rows)

    def design(self) -> Iterator[str]:
        test, truth = (quoted(axis.spoken[0]) for axis in self.study.table.axes)
        diseased, others = map(sum, self.study.by_truth)
        yield (
            f"The accuracy of {test} as a test for {truth} was assessed in "
            f"{phrases.people(diseased + others)}, {diseased:,} with the condition and "
            f"{others:,} without it."
        )

    def adjustment(self) -> Iterator[str]:
        if (given := self.study.options.prevalence) is not None:
            yield (
                "Predictive values were calculated by Bayes' theorem at a prevalence of "
                f"{phrases.level_text(given)}, which was taken as known."
            )
        else:
            prevalence = self.figures.share(self.study.prevalence)
            yield f"Predictive values were those at the sample's prevalence of {prevalence}."
        if self._findings[-1].estimate.method == "exact":
            yield "The diagnostic odds ratio was the conditional maximum-likelihood estimate."
