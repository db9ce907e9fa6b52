"""A 2×2 table in a paper. Stata's csi and cci have the same."""

import math
from collections.abc import Iterator, Sequence

from ...render.report import Grid
from ..common import cautions, grids, paper_tables, paper_words, phrases
from ..common.findings_paper import FindingsPaper
from ..common.measures import Finding, Verdict
from .measures import ODDS_RATIO
from .study import TwoByTwoStudy

METHOD_NAMES = {
    ("risk_difference", "score"): "Mee's score method",
    ("risk_difference", "newcombe"): "Newcombe's hybrid score method",
    ("risk_ratio", "wald"): "the Katz log method",
    ("risk_ratio", "score"): "Koopman's score method",
    ("odds_ratio", "wald"): "Woolf's logit method",
    ("odds_ratio", "haldane"): "Woolf's logit method",
    ("odds_ratio", "score"): "Cornfield's score method",
    ("odds_ratio", "exact"): "the exact conditional method",
    ("odds_ratio", "mid-p"): "the mid-p conditional method",
}
_CONDITIONAL = ("exact", "mid-p", "baptista-pike", "baptista-pike-mid-p")
# The test that agrees with an interval, by the key of its method.
_TESTS_OF_METHODS = {"exact": "fisher-central", "mid-p": "mid-p", "miettinen-nurminen": "n-1"}


def on_odds_ratios(findings: Sequence[Finding]) -> Iterator[str]:
    """Sentences on any odds ratio of one table that is not the plain ad/bc."""
    keys = {f.estimate.method for f in findings if f.measure.methods is ODDS_RATIO.methods}
    if keys.intersection(_CONDITIONAL):
        yield "Unadjusted odds ratios were conditional maximum-likelihood estimates."
    if "haldane" in keys:
        yield "For the odds ratio, 0.5 was added to each cell (Haldane's correction)."


class TwoByTwoPaper(FindingsPaper[TwoByTwoStudy]):
    method_names = METHOD_NAMES

    @property
    def is_design_declared(self) -> bool:
        return self.study.options.design is not None

    def caption(self) -> str:
        return paper_words.capitalized(phrases.comparison(*self.study.table.axes))

    def findings(self) -> Sequence[Finding]:
        study = self.study
        difference = [study.trusted(study.risk_difference)] if study.has_risks else []
        return [*study.lead, *difference]

    @property
    def _has_small_expected(self) -> bool:
        return any(map(any, self.study.counts)) and cautions.are_small(self.study.expected)

    @property
    def _test(self) -> str:
        """Of the report's tests, the one that suits the interval and the counts."""
        study = self.study
        wanted = [_TESTS_OF_METHODS.get(study.lead[0].estimate.method)]
        if self._has_small_expected or study.options.method in (*_CONDITIONAL, "chan-zhang"):
            wanted.append("fisher")
        return next(x for x in (*wanted, "pearson", "fisher") if x and x in study.tests_shown())

    def verdicts(self) -> Sequence[Verdict]:
        return [self.verdict(self._test)]

    def table(self) -> Grid:
        study, figures, findings = self.study, self.figures, self.findings()
        groups, outcomes = study.table.axes
        if study.has_risks:
            event = paper_words.capitalized(outcomes.spoken[0])
            headings = [f"{event}, {paper_tables.out_of_heading(figures)}"]
            counts = [[paper_tables.out_of(row, figures)] for row in study.counts]
        else:
            headings = [f"{name}, n (%)" for name in outcomes.named_levels]
            totals = list(map(sum, study.sampled))
            counts = [list(map(paper_tables.of_all, row, totals)) for row in study.counts]
        first, second = map(grids.label, groups.levels)
        rows = [
            [first, *counts[0], *map(self.cell, findings), *map(self.p_cell, self.verdicts())],
            [second, *counts[1], *[paper_tables.REFERENCE] * len(findings)],
        ]
        header = [phrases.subject(groups) or "Group", *headings, *map(self.heading, findings), "p"]
        return paper_tables.grid(header, rows)

    def design(self) -> Iterator[str]:
        study, size = self.study, phrases.people(sum(map(sum, self.study.counts)))
        yield paper_words.on_design(study.design, self.is_design_declared, size)
        groups, outcomes = study.table.axes
        yield paper_words.on_comparison(groups, outcomes, study.has_risks)

    def estimates(self) -> Iterator[str]:
        names = [f"the {f.label.lower()}" for f in self.findings()]
        verb = "were" if names[1:] else "was"
        said = paper_words.capitalized(phrases.in_series(names))
        yield f"{said} {verb} estimated without adjustment."

    def adjustment(self) -> Iterator[str]:
        return on_odds_ratios(self.findings())

    def tests(self) -> Iterator[str]:
        yield from super().tests()
        has_p = not math.isnan(self.verdicts()[0].result.p)
        is_chosen_here = self.study.options.method is None and "pearson" in self.study.tests_shown()
        if has_p and is_chosen_here and self._test == "fisher":
            yield paper_words.SMALL_EXPECTED

    def why_dash(self) -> str:
        if all(map(all, self.study.counts)):
            return "its method accepts no value at so low a confidence level"
        return super().why_dash()
