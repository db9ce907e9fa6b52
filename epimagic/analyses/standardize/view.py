"""The report of standardized rates and ratios."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import ClassVar

import numpy as np

from ..._errors import counted, listed, quoted
from ...data.notes import Note
from ...render.digits import amount, brief, percent
from ...render.pictures import Forest
from ...render.report import Cell, Grid, Prose, Step, Strong, say
from ...stats import poisson
from ..common import answers, forests, grids, phrases, working
from ..common.figures import Figures, of_rates
from ..common.levels import on_guessed_reference
from ..common.measures import Finding
from ..common.view import View
from ..rates.tables import counts_grid, on_order, per_time
from . import standards
from .paper import StandardizePaper
from .study import RATIO, StandardizeStudy


class StandardizeView(View[StandardizeStudy]):
    paper = StandardizePaper
    swaps: ClassVar = {}

    @cached_property
    def figures(self) -> Figures:
        rates = [f.estimate.value for f in self._of("crude_rate", "rate")]
        if rates and not any(rates):  # The unit is then that in which one event would show.
            rates = [1 / self.study.cells[:, 1].sum()]
        return of_rates(rates, self.study.options.per, self.study.options.digits)

    def _of(self, *names: str) -> list[Finding]:
        return [f for f in self.study.findings_shown if f.measure.name in names]

    def heading(self) -> str:
        if not self.study.has_time:
            return "Observed compared with expected"
        bands, *_, columns = self.table.axes
        what = phrases.subject(bands) or "the bands"
        return f"{columns.spoken[0]}: standardized for {what}"

    def context(self) -> Sequence[str]:
        study = self.study
        parts = [counted(int(study.cells[:, 0].sum()), "event")]
        if isinstance(study.standard, str):
            assumed = "" if study.options.standard else " (assumed; --standard gives another)"
            parts.append(f"{standards.NAMED[study.standard].title} standard{assumed}")
        return ["; ".join(parts)]

    def assumptions(self) -> Iterator[Note]:
        study = self.study
        if study.more_findings and study.options.reference is None:
            yield from on_guessed_reference(self.table.axes[1], study.usual_reference)

    def answer(self) -> Prose:
        study, figures, sentences = self.study, self.figures, []
        if study.standard:
            unit = per_time(self.table, figures)
            sentences.append(
                say("The standardized rate{} was {}.", unit, _in_turn(study.lead, figures))
            )
            if len(study.lead) == 1:
                sentences.append(
                    say("The crude rate was {}.", figures.value(self._of("crude_rate")[0]))
                )
            elif len(study.lead) == 2:
                sentences += [*self._on_ratio(), self._on_crude_rates()]
        if len(study.smrs) == 1:
            observed, expected = study.indirect(study.filled[0])
            events = Strong(counted(observed, "event"))
            sentences.append(
                say("There were {} where {} were expected.", events, Strong(brief(expected)))
            )
        if study.smrs:
            sentences.append(say("The SMR is {}.", _in_turn(study.smrs, figures)))
        first, *rest = sentences
        return [*first, *(piece for sentence in rest for piece in (" ", *sentence))]

    def _on_ratio(self) -> list[Prose]:
        """The sentence on the ratio of two standardized rates, if they have one."""
        study = self.study
        ratio = RATIO.finding(study.compared(None), study.options)
        other = next(study.populations[n] for n in study.filled if n != study.reference)
        if not 0 < ratio.estimate.value < math.inf:
            return []
        return [say("For {} it was {}.", other, answers.contrast(None, ratio, self.figures))]

    def _on_crude_rates(self) -> Prose:
        """The sentence on two crude rates, which says if standardizing has turned them round."""
        crude = list({f.group: f for f in self._of("crude_rate")}.values())
        before, after = (a.estimate.value - b.estimate.value for a, b in (crude, self.study.lead))
        turned = ", the other way round" if before * after < 0 else ""
        return say("The crude rates were {} and {}{}.", *map(self.figures.value, crude), turned)

    def counts_grid(self) -> Grid:
        return self._counts_with(self.figures)

    def grid_of_boxes(self) -> Grid:
        return self._counts_with(Figures())  # Its own figures need bands that fit the standard.

    def _counts_with(self, figures: Figures) -> Grid:
        grid = counts_grid(self.table, figures, None)
        if self.study.has_time:
            return grid
        return Grid(grid.header[:-1], [row[:-1] for row in grid.rows], rules=grid.rules)

    def grids(self) -> Sequence[Grid]:
        study, found = self.study, [self.counts_grid()]
        if study.standard:
            found.append(self._weights())
        if study.is_indirect and (study.has_time or len(study.counts) > 1):
            found.append(self._expected())
        parts = (
            [*self._of("crude_rate"), *self._of("rate")],
            self._of("rate_ratio"),
            self._of("smr"),
        )
        return [*found, *map(self.measures_grid, filter(None, parts))]

    @property
    def _band_names(self) -> list[str]:
        """Those of the standard's bands, each of which may hold several of the table's."""
        levels = self.table.axes[0].levels
        return [" and ".join(levels[n] for n in rows) for rows in self.study.matching.rows]

    def _weights(self) -> Grid:
        """Each band's weight, and what it adds to each population's standardized rate."""
        study, figures = self.study, self.figures
        weights = np.array(study.matching.weights) / sum(study.matching.weights)
        parts = [weights * events / times for events, times, _ in map(study.direct, study.filled)]
        rows = [
            [grids.label(name), Cell(percent(weight)), *(Cell(figures.share(x)) for x in own)]
            for name, weight, *own in zip(self._band_names, weights, *parts, strict=True)
        ]
        sums = (Cell(figures.share(own.sum()), tone="quiet") for own in parts)
        rows.append([grids.aside("Total"), Cell(percent(1), tone="quiet"), *sums])
        header = [
            self.table.axes[0].name,
            "Weight",
            *(study.populations[n] or "Weight × rate" for n in study.filled),
        ]
        caption = f"The standard's weights, and each band's weight × its rate{figures.suffix}"
        return Grid(list(map(grids.label, header)), rows, caption)

    def _expected(self) -> Grid:
        study, rows = self.study, []
        for n in study.filled:
            observed, expected = study.indirect(n)
            name = study.populations[n] or "All bands"
            rows.append([grids.label(name), Cell(amount(observed)), Cell(brief(expected))])
        return Grid(list(map(grids.label, ("", "Observed", "Expected"))), rows)

    def remarks(self) -> Iterator[Note]:
        study = self.study
        if study.has_time:
            yield from on_order(self.table)
        if study.standard:
            yield from study.matching.notes
        yield from self._on_thin_bands()
        if empty := [x for n, x in enumerate(study.populations) if n not in study.filled]:
            yield Note(f"There is no person-time, and so no rate, for {listed(empty)}.")
        lists = (study.options.standard, study.options.reference_rates)
        if not self.table.axes[0].is_ordered and any(x and isinstance(x[0], float) for x in lists):
            yield Note(
                f"Check that your figures follow this order: {listed(self.table.axes[0].levels)}.",
                True,
            )
        crude = study.cells[:, 0].sum() / study.cells[:, 1].sum()
        if study.reference_rates and min(filter(None, study.reference_rates)) > max(
            0.5, 50 * crude
        ):
            yield Note(
                "The reference rates must be per one unit of time. Write 4.2 per 1,000 as "
                "4.2/1000.",
                True,
            )
        elif study.reference_rates and any(0 < f.estimate.upper < 0.02 for f in self._of("smr")):
            yield Note(
                "The SMR is tiny. Reference rates must be per one unit of time, as in 4.2/1000.",
                True,
            )
        if study.is_indirect and len(study.populations) > 1:
            yield Note(
                "Each SMR has its own population's weights. Compare it with 1, and not with the "
                "others."
            )

    def _on_thin_bands(self) -> Iterator[Note]:
        """A note where one event in a band would outweigh a population's whole rate."""
        study = self.study
        for n in study.filled if study.standard else ():
            events, times, weights = study.direct(n)
            value, _, most = poisson.weighted_parts(events, times, weights)
            if events.sum() >= 5 and most > value:
                band = self._band_names[int((weights / times).argmax())]
                whose = f" of {quoted(study.populations[n])}" if study.populations[n] else ""
                yield Note(
                    f"The band {quoted(band)}{whose} has very little person-time for its weight, "
                    "so the standardized rate is unstable. Merge it with a neighbour."
                )

    def why_undefined(self, finding: Finding | None) -> str:
        return "there are no events"

    def forest(self) -> Forest:
        return forests.of_findings(
            self._of("crude_rate", "rate") + self._of("smr"), self.figures, self.study.options
        )

    def working(self) -> Iterator[Step]:
        study = self.study
        remark = "A band has a events in the person-time T." if study.has_time else ""
        yield working.legend(study.options.level if study.more_findings else None, {}, remark)
        for finding in self._of("rate"):
            yield self._direct_step(
                finding._replace(label=finding.name), study.populations.index(finding.group)
            )
        for finding in self._of("rate_ratio")[:1]:
            yield self._ratio_step(finding._replace(label=finding.name))
        for finding in self._of("smr"):
            yield self._indirect_step(
                finding._replace(label=finding.name), study.populations.index(finding.group)
            )
        for test, result, _ in study.verdicts:
            yield working.binomial(
                test.label,
                [],
                "If the SMR is 1, O is Poisson with the mean E",
                result,
                study.options.sides,
            )

    def _direct_step(self, finding: Finding, population: int) -> Step:
        events, times, weights = parts = self.study.direct(population)
        value, variance, _ = poisson.weighted_parts(*parts)
        terms = [
            {"w": w, "a": int(a), "T": t}
            for w, a, t in zip(weights / weights.sum(), events, times, strict=True)
        ]
        e = finding.estimate
        lines = [
            working.total("rate", "w*a/T", terms, value),
            working.total("variance", "w**2*a/T**2", terms, variance),
            working.stated("limits", working.limits_text(e.lower, e.upper)),
        ]
        glossary = "w is the band's share of the standard."
        remark = (
            f"{glossary} The limits come from gamma distributions with this mean and variance; "
            "the upper allows for one more event."
        )
        step = working.of_finding(finding, lines, remark)._replace(glossary=glossary)
        return working.per_unit_of_time(step)

    def _ratio_step(self, finding: Finding) -> Step:
        """That of the first population which is not the reference."""
        study = self.study
        both = study.compared(next(n for n in study.filled if n != study.reference))
        (first, spread, _), (second, other, _) = (poisson.weighted_parts(*own) for own in both)
        values = {"R1": first, "V1": spread, "R0": second, "V0": other}
        formulas = "R1/R0", "sqrt(V1/R1**2 + V0/R0**2)"
        step = working.estimated(
            finding, "RR", formulas, values, poisson.weighted_ratio_error(*both)
        )
        return step._replace(
            remark=f"R and V are each rate and its variance. {step.remark}".strip()
        )

    def _indirect_step(self, finding: Finding, population: int) -> Step:
        (observed, expected), rates = self.study.indirect(population), self.study.reference_rates
        terms = [
            {"T": t, "r": r} for t, r in zip(self.study.cells[population][1], rates, strict=False)
        ]
        lines = [
            working.total("E", "T*r", terms, expected),
            working.line("SMR", "O/E", {"O": observed, "E": expected}, finding.estimate.value),
        ]
        step = working.by_search(finding, lines)
        if not rates:
            return step
        glossary = "r is the band's reference rate."
        return step._replace(remark=f"{glossary} {step.remark}", glossary=glossary)


def _in_turn(findings: Sequence[Finding], figures: Figures) -> Prose:
    """Each population's estimate; of many, the lowest and the highest."""
    links = {1: [""], 2: ["", " and "], 3: ["", ", ", " and "]}.get(len(findings))
    if links is None:
        ranked = sorted(findings, key=lambda f: f.estimate.value)
        links, findings = ["from ", " to "], [ranked[0], ranked[-1]]
    said: Prose = []
    for link, finding in zip(links, findings, strict=True):
        whose = f" for {finding.group}" if finding.group else ""
        name = "" if said else f"{answers.interval_name(finding)} "
        value, limits = Strong(figures.value(finding)), figures.interval(finding)
        said += say("{}{}{} ({}{})", link, value, whose, name, limits)
    return said
