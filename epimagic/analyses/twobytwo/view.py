"""The report of a 2×2 table."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import ClassVar

from ...data.notes import Note, assumed
from ...render.pictures import Picture
from ...render.report import Grid, Prose, Step, Strong, say
from ...stats import impact
from ...stats.basics import divide
from ..common import answers, cautions, designs, grids, phrases
from ..common.figures import PERCENT, PLAIN, Figures, unit_for
from ..common.measures import Finding, Scale
from ..common.view import View
from . import coverage, pictures, repeats, working
from .paper import TwoByTwoPaper
from .study import GROUPS, OUTCOMES, TwoByTwoStudy


class TwoByTwoView(View[TwoByTwoStudy]):
    paper = TwoByTwoPaper
    redrawable = ("repeats",)
    pairing = "Pearson's test"
    exact_advice: ClassVar[str] = "Use Fisher's"
    plots: ClassVar = {
        "forest": lambda view: view.forest(),
        "icons": lambda view: pictures.icons(view.study),
        "fisher": lambda view: pictures.fisher(view.study),
        "sampling": lambda view: pictures.sampling(view.study),
        "repeats": lambda view: repeats.picture(view.study, 0),
        "p-curve": lambda view: pictures.p_curve(view.study, view.figures),
        "coverage": lambda view: coverage.picture(view.study),
        "or-vs-rr": lambda view: pictures.or_vs_rr(view.study),
    }

    @cached_property
    def figures(self) -> Figures:
        study = self.study
        risks = study.risks if study.has_risks else [study.options.baseline_risk or 1]
        return Figures(unit_for(risks), study.options.digits)

    def picture(self, kind: str, draw: int) -> Picture:
        return (
            repeats.picture(self.study, draw) if kind == "repeats" else super().picture(kind, draw)
        )

    def heading(self) -> str:
        return phrases.comparison(*self.table.axes)

    def context(self) -> Sequence[str]:
        size = phrases.people(sum(map(sum, self.study.counts)))
        return [designs.context(self.table, self.study.options, size)]

    def assumptions(self) -> Iterator[Note]:
        if [axis.levels for axis in self.table.axes] == [GROUPS, OUTCOMES]:
            guess = "rows are groups, and columns are outcomes"
            yield assumed(guess, "To change that, use --transpose.")

    def answer(self) -> Prose:
        study = self.study
        if not all(map(any, (*study.counts, *study.sampled))):
            return ["One group is empty, so there is nothing to compare."]
        said = comparison(study, self.figures, self.table.axes[0].spoken)
        if baseline := self._on_baseline():
            return [*said, *baseline]
        return [*said, answers.on_cause(study.design)]

    def _on_baseline(self) -> Prose:
        study, figures = self.study, self.figures._replace(places=None)
        baseline, ratio = study.options.baseline_risk, study.odds_ratio.estimate.value
        if baseline is None or math.isnan(ratio):
            return []
        risk, groups = impact.risk_at(ratio, baseline), self.table.axes[0].spoken
        return say(
            " If the risk for {} is {}, which these data do not show, that for {} would be {}: {}.",
            groups[1],
            figures.share(baseline) + figures.suffix,
            groups[0],
            Strong(figures.share(risk) + figures.suffix),
            answers.gap(round(risk - baseline, 15), figures),
        )

    def counts_grid(self) -> Grid:
        study, grid = self.study, grids.counts(self.table)
        if not study.has_risks:
            return grid
        overall = divide(sum(row[0] for row in study.counts), sum(map(sum, study.counts)))
        word = designs.risk_word(study.design)
        return grids.with_bars(grid, word, [*study.risks, overall], self.figures)

    def grids(self) -> Sequence[Grid]:
        study, counts = self.study, self.counts_grid()
        measures = self.measures_grid(self._with_trusted_number_needed())
        if study.has_risks:
            return [counts, measures]
        figures = _of_shares(self.figures)
        exposed = grids.shares(study.groups[0], study.outcomes, study.sampled, "Share", figures)
        return [counts, exposed, measures]

    def _with_trusted_number_needed(self) -> list[Finding]:
        """The findings. A doubtful number needed has its score interval under it."""
        study, found = self.study, list(self.study.findings_shown)
        places = [n for n, f in enumerate(found) if f.measure.scale is Scale.PEOPLE]
        if places and study.trusted(study.risk_difference).is_substitute:
            after = places[-1] + 1
            found[after:after] = study.number_needed_findings("score")
        return found

    def remarks(self) -> Iterator[Note]:
        study, shown = self.study, self.study.findings_shown
        yield from designs.notes(self.table, study.design)
        if any(study.trusted(finding).is_substitute for finding in shown):
            yield cautions.on_doubtful_wald("A count is under 5", " that stand under them")
        if "pearson" in study.tests_shown() and all(map(any, zip(*study.counts, strict=True))):
            yield from cautions.on_small_expected(study.expected, self.exact_advice)
        if not study.has_risks and any("fraction" in f.measure.name for f in shown):
            has_e_value = any(f.measure.name == "e_value" for f in shown)
            what = "fractions and the E-value" if has_e_value else "fractions"
            yield Note(f"The {what} hold only if the outcome is rare.")

    def why_undefined(self, finding: Finding | None) -> str:
        (a, b), (c, d) = self.study.counts
        if not (a + b and c + d):
            return "one group is empty"
        if not (a + c and b + d):
            return f"{'everyone' if a + c else 'no one'} had “{self.study.outcomes[0]}”"
        return "a count is 0" if 0 in (a, b, c, d) else "it accepts no value at so low a level"

    def working(self) -> Iterator[Step]:
        study, counts = self.study, self.study.counts
        if all(map(any, counts)):
            yield working.legend(counts, study.options.level)
            if study.has_risks:
                yield working.risks(counts, designs.risk_word(study.design))
            yield from working.of_measures(counts, study.findings)
            yield from working.of_tests(counts, study.verdicts, study.options.sides)


def comparison(study: TwoByTwoStudy, figures: Figures, groups: Sequence[str]) -> Prose:
    """The answer for a table in which neither group is empty."""
    (ratio,) = study.lead
    if study.has_risks:
        subject = f"The {designs.risk_word(study.design).lower()}"
        opening = answers.two_figures(subject, study.risks, groups, figures)
        difference = study.trusted(study.risk_difference)
        return answers.sentence(opening, answers.contrast(difference, ratio, figures))
    shares = [row[0] / sum(row) for row in study.sampled]
    opening = answers.two_figures(
        f"The share “{groups[0]}”", shares, study.table.axes[1].spoken, _of_shares(figures)
    )
    return answers.sentence(opening, answers.contrast(None, ratio, figures))


def _of_shares(figures: Figures) -> Figures:
    """The shares exposed are in percent, whatever the unit of any risks."""
    return figures if figures.per == PLAIN else figures._replace(per=PERCENT)
