"""Strata in a paper: adjusted for, or pooled as separate studies."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import ClassVar

from ..._errors import listed
from ...render.digits import amount, percent
from ...render.report import Cell, Grid
from ...stats import pooling, strata
from ...stats.basics import Fourfold
from ..common import adjusting, grids, paper_tables, paper_words, phrases
from ..common.findings_paper import FindingsPaper
from ..common.measures import CORRECTED, Finding, Verdict
from ..twobytwo import paper as single
from .measures import POOLINGS, RANDOM
from .study import StratifiedStudy

METHOD_NAMES = {
    **single.METHOD_NAMES,
    ("odds_ratio", "mantel-haenszel"): "the Robins-Breslow-Greenland method",
    ("risk_ratio", "mantel-haenszel"): "the Greenland-Robins method",
    ("odds_ratio", "woolf"): "Woolf's logit method",
    ("odds_ratio", "logistic"): "the Wald method",
    ("odds_ratio", "peto"): "Peto's method",
    **{
        (measure, key): "the Wald method"
        for measure in ("odds_ratio", "risk_ratio")
        for key in ("inverse-variance", "dersimonian-laird", "reml")
    },
}
# How the strata's ratios became one, by the key of the method.
WAYS = {
    "mantel-haenszel": "by the Mantel-Haenszel method",
    "stratified-score": "by the Mantel-Haenszel method",
    "woolf": "by Woolf's inverse-variance method",
    "exact": "by conditional maximum likelihood",
    "logistic": "by logistic regression with an intercept for each table",
    "peto": "by Peto's method",
    "inverse-variance": "by inverse variance in a common-effect model",
    "dersimonian-laird": "in a random-effects model, with the DerSimonian-Laird estimate of τ²",
    "reml": "in a random-effects model, with τ² by restricted maximum likelihood",
    "hartung-knapp": "in a random-effects model, with τ² by restricted maximum likelihood",
}


class StratifiedPaper(FindingsPaper[StratifiedStudy]):
    method_names = METHOD_NAMES
    test_names: ClassVar = {
        "breslow-day": "the Breslow-Day test of homogeneity",
        "q": "Cochran's Q test of homogeneity",
        "q-risk-ratio": "Cochran's Q test of homogeneity",
    }

    @property
    def unit(self) -> tuple[str, str]:
        """What one of the tables is called, and what several are."""
        return "stratum", "strata"

    @property
    def labels(self) -> Sequence[str]:
        return self.study.labels

    @property
    def lead(self) -> Finding:
        return self.study.lead[0]

    def caption(self) -> str:
        by, *others = self.study.table.axes
        said = f"{phrases.comparison(*others)}, adjusted for {phrases.subject(by) or 'the strata'}"
        return paper_words.capitalized(said)

    def findings(self) -> Sequence[Finding]:
        return paper_words.with_roles([self.lead, *self.study.own_ratios[:-1]])

    def verdicts(self) -> Sequence[Verdict]:
        """The test of the common ratio, and then any of homogeneity."""
        effect = "overall-effect" if self.study.options.method in POOLINGS else "cmh"
        return [self.verdict(name) for name in (effect, self.study.homogeneity) if name]

    def counts_cells(self, counts: Fourfold) -> list[Cell]:
        return paper_tables.two_sides(counts, self.figures, self.study.has_risks)

    def counts_headings(self) -> list[str]:
        study = self.study
        sides = study.table.axes[1 if study.has_risks else 2].named_levels
        return paper_tables.two_sides_headings(sides, self.figures, study.has_risks)

    def table(self) -> Grid:
        study, (effect, *homogeneity) = self.study, self.verdicts()
        *each, crude, _ = study.own_ratios
        by = study.table.axes[0]
        header = [phrases.subject(by) or "Stratum", *self.counts_headings()]
        header += [self.heading(self.lead), "p"]
        rows = [
            [grids.label(level), *self.counts_cells(counts), self.cell(finding)]
            for level, counts, finding in zip(by.levels, study.counts, each, strict=False)
        ]
        rows.append(
            [grids.label("Crude"), *self.counts_cells(study.crude.counts), self.cell(crude)]
        )
        blanks = [paper_tables.BLANK] * 2
        rows.append([grids.label("Adjusted"), *blanks, self.cell(self.lead), self.p_cell(effect)])
        rows += [self.test_row("Test of homogeneity", x, len(header)) for x in homogeneity]
        return paper_tables.grid(header, rows)

    def key(self) -> Iterator[str]:
        study = self.study
        yield paper_tables.on_two_sides(study.table.axes[2 if study.has_risks else 1].spoken[0])

    def design(self) -> Iterator[str]:
        study, (_, groups, outcomes) = self.study, self.study.table.axes
        size = phrases.people(sum(map(sum, study.crude.counts)))
        yield paper_words.on_design(study.design, bool(study.options.design), size)
        yield paper_words.on_comparison(groups, outcomes, study.has_risks)

    def adjustment(self) -> Iterator[str]:
        layers, way = adjusting.layers(self.study.table.axes[0]), paper_words.method_key(self.lead)
        yield f"The {self.lead.label.lower()} was adjusted for {layers} {WAYS[way]}."
        yield from self.on_empty_cells()

    def on_empty_cells(self) -> Iterator[str]:
        study, way = self.study, paper_words.method_key(self.lead)
        named = list(zip(self.labels, study.counts, strict=True))
        if silent := [name for name, table in named if self._is_silent(table)]:
            units = self.unit[1].capitalize()
            yield f"{units} with an empty row or column carried no weight ({listed(silent, 6)})."
        corrected = listed([name for name, table in named if pooling.needs_correction(table)], 6)
        added = f"0.5 was added to each cell of {corrected}, where a count was 0."
        if self.lead.estimate.method == way + CORRECTED:
            yield f"For pooling, {added}"
        elif (
            corrected and study.homogeneity == "q-risk-ratio" and study.test("q-risk-ratio").df > 0
        ):
            yield f"For Cochran's Q alone, {added}"
        yield from single.on_odds_ratios(self.findings())

    def _is_silent(self, table: Fourfold) -> bool:
        (a, b), (c, d) = table
        if self.study.is_of_odds or self.study.options.method in POOLINGS:
            return not strata.is_informative(table)
        return not (a + b and c + d and a + c)  # A Mantel-Haenszel risk ratio needs only events.

    def why_dash(self) -> str:
        return f"too many counts were 0, or too few {self.unit[1]} carried information"


class PooledPaper(StratifiedPaper):
    @property
    def unit(self) -> tuple[str, str]:
        study = self.study
        is_known = study.options.design or study.table.axes[0].name
        return study.pooled_unit if is_known else ("study", "studies")  # Nobody said "trials".

    @property
    def labels(self) -> Sequence[str]:
        return self.study.labels_as(self.unit[0])

    @cached_property
    def _each(self) -> list[Finding]:
        return self.study.each_ratio(self.labels)

    @property
    def _is_random(self) -> bool:
        return self.study.options.method in RANDOM

    @property
    def _size(self) -> str:
        number = len(self.study.counts)
        return f"{number:,} {self.unit[number != 1]}"

    def caption(self) -> str:
        said = f"{phrases.comparison(*self.study.table.axes[1:])}, pooled over {self._size}"
        return paper_words.capitalized(said)

    def findings(self) -> Sequence[Finding]:
        name = self.lead.label.lower()
        each = (f._replace(short_label=f"unpooled {name}") for f in self._each)
        return [self.lead._replace(short_label=f"pooled {name}"), *each]

    def table(self) -> Grid:
        study, (effect, *homogeneity) = self.study, self.verdicts()
        has_weights = bool(self._each) and not all(map(math.isnan, study.weights))
        header = [self.unit[0].capitalize(), *self.counts_headings()]
        header += [*["Weight"] * has_weights, self.heading(self.lead), "p"]
        rows = []
        for finding, counts, share in zip(self._each, study.counts, study.weights, strict=False):
            weight = [Cell(percent(share))] * has_weights
            name = grids.label(finding.group)
            rows.append([name, *self.counts_cells(counts), *weight, self.cell(finding)])
        # The totals get no percentages, since those would be compared as a crude ratio.
        crude = study.crude.counts
        sides = crude if study.has_risks else zip(*crude, strict=True)
        totals = [Cell(f"{amount(a)}/{amount(a + b)}", aligned=False) for a, b in sides]
        totals += [paper_tables.BLANK] * has_weights
        rows.append([grids.label("Pooled"), *totals, self.cell(self.lead), self.p_cell(effect)])
        blanks = [paper_tables.BLANK] * len(totals)
        if self._is_random:
            limits = Cell(self.figures.interval(study.differences[-1]), aligned=False)
            level = phrases.level_text(study.options.level)
            rows.append([grids.label(f"{level} prediction interval"), *blanks, limits])
        rows += [self.test_row("Test of homogeneity", x, len(header)) for x in homogeneity]
        return paper_tables.grid(header, rows)

    def key(self) -> Iterator[str]:
        yield from super().key()
        spread = self.study.differences[:2] if self._is_random else []
        if spread and not any(math.isnan(f.estimate.value) for f in spread):
            tau, share = map(self.figures.value, spread)
            yield f"Heterogeneity: τ² = {tau}, on the log scale; I² = {share}."

    def design(self) -> Iterator[str]:
        study, (_, groups, outcomes) = self.study, self.study.table.axes
        size = f"{phrases.people(sum(map(sum, study.crude.counts)))} in {self._size}"
        how = "" if study.has_risks else ", as case-control data"
        yield f"Data on {size} were pooled{how}."
        yield paper_words.on_comparison(groups, outcomes, study.has_risks)

    def adjustment(self) -> Iterator[str]:
        yield f"{self.lead.label}s were pooled {WAYS[paper_words.method_key(self.lead)]}."
        yield from self.on_empty_cells()
        if self._is_random and not math.isnan(self.study.differences[-1].estimate.lower):
            yield (
                f"The prediction interval for a new {self.unit[0]} used the t distribution "
                "(Higgins, Thompson and Spiegelhalter)."
            )

    def estimates(self) -> Iterator[str]:
        if self._is_random:
            yield "Heterogeneity was described by τ² and I²."

    def tests(self) -> list[str]:
        options = self.study.options
        statistic = "t" if options.method == "hartung-knapp" else "z"
        names = {**self.test_names, "overall-effect": f"the {statistic} test of the pooled ratio"}
        return paper_words.on_tests(self.verdicts(), options.sides, names, self.directions())

    def analysis(self) -> list[str]:
        return [*self.adjustment(), *self.estimates(), *self.intervals(), *self.tests()]
