"""A bias analysis in a paper."""

from collections.abc import Iterator, Sequence

from ..._errors import quoted
from ...render.digits import amount
from ...render.report import Grid
from ..common import grids, paper_tables, paper_words, phrases
from ..common.findings_paper import FindingsPaper
from ..common.measures import Finding
from ..twobytwo.paper import METHOD_NAMES
from .study import RISK_DIFFERENCE, RISK_RATIO, BiasStudy


class BiasPaper(FindingsPaper[BiasStudy]):
    def caption(self) -> str:
        said = f"{phrases.comparison(*self.study.table.axes)}, before and after correction for bias"
        return paper_words.capitalized(said)

    def findings(self) -> Sequence[Finding]:
        corrected = self.study.as_corrected
        named = [f._replace(short_label=f"corrected {f.label.lower()}") for f in corrected]
        return [*self.study.as_observed, *named]

    def method_of(self, finding: Finding) -> str:
        study, measure, key = self.study, finding.measure, finding.estimate.method
        if measure not in study.measures:
            name = measure.name.removeprefix("observed_")
            return METHOD_NAMES.get((name, key), paper_words.method_of(finding))
        if not study.given:
            return METHOD_NAMES.get((measure.name, "wald"), "the Wald method")
        if key == "delta" or measure is RISK_DIFFERENCE:
            return "the delta method"
        if not study.has_errors:
            return "scaling the observed limits"
        is_scaled = measure is RISK_RATIO and study.has_selection
        return "the delta method, with scaling for selection," if is_scaled else "the delta method"

    def table(self) -> Grid:
        study, figures = self.study, self.figures
        sides = study.table.axes[0 if study.has_risks else 1].named_levels
        names = paper_tables.two_sides_headings(sides, figures, study.has_risks)
        counts = paper_tables.two_sides(study.counts, figures, study.has_risks)
        rows = [[grids.label(name), cell] for name, cell in zip(names, counts, strict=True)]
        for observed, corrected in zip(study.as_observed, study.as_corrected, strict=True):
            name = grids.label(self.heading(corrected))
            rows.append([name, self.cell(observed), self.cell(corrected)])
        return paper_tables.grid(["", "Observed", "Corrected"], rows)

    def key(self) -> Iterator[str]:
        study = self.study
        yield paper_tables.on_two_sides(study.table.axes[1 if study.has_risks else 0].spoken[0])

    def design(self) -> Iterator[str]:
        study, size = self.study, phrases.people(sum(map(sum, self.study.counts)))
        yield paper_words.on_design(study.design, bool(study.options.design), size)
        groups, outcomes = study.table.axes
        yield paper_words.on_comparison(groups, outcomes, study.has_risks)

    def estimates(self) -> Iterator[str]:
        if self.study.given:
            yield "A simple quantitative bias analysis was done."

    def adjustment(self) -> Iterator[str]:
        study, assumed = self.study, self.study.assumed
        groups, outcomes = (list(map(quoted, axis.spoken)) for axis in study.table.axes)
        if not study.given:
            yield "No bias was assumed, so nothing was corrected."
            return
        if study.has_exposure_errors:
            accuracy = assumed.exposure_sensitivity, assumed.exposure_specificity
            yield _on_errors("exposure", *accuracy, outcomes)
        if study.has_outcome_errors:
            accuracy = assumed.outcome_sensitivity, assumed.outcome_specificity
            yield _on_errors("outcome", *accuracy, groups)
        if study.has_exposure_errors and study.has_outcome_errors:
            yield "The two kinds of error were taken as independent."
        if study.has_selection:
            cells = [f"{group} with {outcome}" for group in groups for outcome in outcomes]
            chances = _each(assumed.selection, cells)
            yield f"Selection bias was corrected for with probabilities of selection of {chances}."
        if study.has_confounder:
            yield from self._on_confounder(groups)
        yield "The bias parameters were taken as known, so the intervals omit their uncertainty."

    def _on_confounder(self, groups: Sequence[str]) -> Iterator[str]:
        study, assumed = self.study, self.study.assumed
        among = ", among those without the outcome" if study.is_of_odds else ""
        ratio = "an odds ratio" if study.is_of_odds else f"a {study.lead[0].label.lower()}"
        yield (
            f"An unmeasured confounder was corrected for (Schlesselman), with {ratio} of "
            f"{amount(assumed.confounder_ratio[0])} for the outcome and a prevalence of "
            f"{_each(assumed.confounder_prevalence, groups)}{among}."
        )
        if RISK_DIFFERENCE in study.measures:
            yield f"The corrected difference was that among {groups[0]}."


def _each(chances: Sequence[float], names: Sequence[str]) -> str:
    """ "90% for “Cases” and 80% for “Controls”"."""
    named = zip(map(phrases.level_text, chances), names, strict=True)
    return phrases.in_series(f"{chance} for {name}" for chance, name in named)


def _on_errors(
    variable: str, sensitivity: Sequence[float], specificity: Sequence[float], among: Sequence[str]
) -> str:
    def worded(pair: Sequence[float]) -> str:
        return phrases.level_text(pair[0]) if pair[0] == pair[1] else _each(pair, among)

    is_shared = sensitivity[0] == sensitivity[1] and specificity[0] == specificity[1]
    return (
        f"{'Non-differential' if is_shared else 'Differential'} misclassification of the "
        f"{variable} was corrected for with a sensitivity of {worded(sensitivity)}"
        f"{'' if is_shared else ','} and a specificity of {worded(specificity)}."
    )
