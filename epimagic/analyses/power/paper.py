"""A study's plan in a paper or a protocol."""

from collections.abc import Iterator

from ...render.digits import amount, fixed, percent, places_of
from ...render.report import Cell, Grid
from ...stats import proportion
from ..common import grids, paper_tables, paper_words
from ..common.paper import Paper
from ..common.phrases import level_text
from .study import PowerStudy

_METHODS = {
    "fleiss": "by Fleiss' formula, for a chi-square test without continuity correction",
    "fleiss-corrected": "by Fleiss' formula, for a chi-square test with continuity correction",
    "exact-pearson": "exactly, for Pearson's chi-square test",
    "exact-fisher": "exactly, for Fisher's exact test",
}
_GROUPS = {"trial": ("on treatment", "on control"), "case-control": ("cases", "controls")}
_SUBJECTS = {"n": "sample size", "power": "power", "risk": "smallest detectable effect"}


class PowerPaper(Paper[PowerStudy]):
    @property
    def _groups(self) -> tuple[str, str]:
        return _GROUPS.get(self.study.options.design or "", ("exposed", "unexposed"))

    @property
    def _is_of_odds(self) -> bool:
        return bool(self.study.options.odds_ratio) or not self.study.has_risks

    @property
    def _risk_word(self) -> str:
        return "prevalence" if self.study.options.design == "cross-sectional" else "risk"

    @property
    def _ratio_name(self) -> str:
        return "odds ratio" if self._is_of_odds else f"{self._risk_word} ratio"

    @property
    def _power(self) -> str:
        return "> 99.9%" if self.study.power > 0.9995 else percent(self.study.power)

    def _ratio(self, risk: float) -> str:
        baseline, options = self.study.plan.baseline, self.study.options
        ratio, given = risk / baseline, options.risk_ratio
        if self._is_of_odds:
            ratio = proportion.odds_of(risk) / proportion.odds_of(baseline)
            given = options.odds_ratio
        return fixed(ratio, max(2, places_of(given or 1)), unlike=1)

    def _effect(self, risk: float) -> str:
        figures, ratio = self.figures, f"{self._ratio_name} {self._ratio(risk)}"
        first, second = (
            figures.share(x) + figures.suffix for x in (risk, self.study.plan.baseline)
        )
        if self.study.has_risks:
            return f"a {self._risk_word} of {first} against {second} ({ratio})"
        return f"exposure in {first} of cases against {second} of controls ({ratio})"

    def caption(self) -> str:
        return f"{_SUBJECTS[self.study.unknown].capitalize()} for a comparison of two groups"

    def table(self) -> Grid:
        plan, figures = self.study.plan, self.figures
        share = self._risk_word.capitalize() if self.study.has_risks else "Exposed"
        first, second = (
            [grids.label(name.capitalize()), Cell(amount(size)), Cell(figures.share(risk))]
            for name, size, risk in zip(
                self._groups, plan.sizes, (plan.risk, plan.baseline), strict=True
            )
        )
        first += [Cell(self._ratio(plan.risk)), Cell(self._power)]
        header = ["Group", "Size", share + figures.suffix, self._ratio_name.capitalize(), "Power"]
        return paper_tables.grid(header, [first, [*second, paper_tables.REFERENCE]])

    def footnotes(self) -> Iterator[str]:
        return self.analysis()

    def design(self) -> Iterator[str]:
        study, design = self.study, self.study.options.design
        plan = paper_words.STUDIES[design] if design else "a comparison of two proportions"
        said = f"The {_SUBJECTS[study.unknown]} was calculated for {plan}"
        aim = (
            "" if study.unknown == "power" else f", to give {level_text(study.wanted_power)} power"
        )
        yield f"{said}{aim}."
        sizes = (
            f"{size:,} {name}" for size, name in zip(study.plan.sizes, self._groups, strict=True)
        )
        effect = self._effect(study.plan.risk)
        yield f"With {' and '.join(sizes)}, the power was {self._power} to detect {effect}."

    def analysis(self) -> Iterator[str]:
        study, options = self.study, self.study.options
        if study.unknown == "risk" and study.detectable[1:]:
            yield f"The same power held for {self._effect(study.detectable[1])}."
        sides = "two-sided" if options.alternative == "two-sided" else "one-sided"
        yield (
            f"Power was calculated {_METHODS[options.method]}, at the {sides} "
            f"{level_text(options.alpha)} significance level."
        )
        yield "No allowance was made for drop-out."
