"""Pairs in a paper. Stata's mcci has the same."""

from collections.abc import Iterator, Sequence
from typing import ClassVar

from ..._errors import counted, quoted
from ...render.digits import amount
from ...render.report import Cell, Grid
from ..common import grids, paper_tables, paper_words, phrases
from ..common.findings_paper import FindingsPaper
from ..common.measures import Finding, Verdict
from .study import DIFFERENCE, FEW_DISCORDANT, PairedStudy


class PairedPaper(FindingsPaper[PairedStudy]):
    method_names: ClassVar = {
        ("risk_difference", "wald"): "the Wald method for pairs",
        ("risk_difference", "wald-corrected"): "the continuity-corrected Wald method for pairs",
        ("risk_difference", "newcombe"): "Newcombe's method for pairs",
        ("risk_difference", "score"): "Tango's score method",
        ("risk_ratio", "wald"): "the Wald method for pairs",
        ("risk_ratio", "score"): "the score method of Tang, Tang and Chan",
        ("odds_ratio", "exact"): "the exact conditional method",
        ("odds_ratio_of_cases", "exact"): "the exact conditional method",
    }
    test_names: ClassVar = {
        "mcnemar": "McNemar's test without continuity correction",
        "exact": "McNemar's exact test",
        "mid-p": "McNemar's mid-p test",
    }

    @property
    def _sides(self) -> list[str]:
        """The event on each side of a pair."""
        axes = self.study.table.axes
        sides = [axis.spoken[0] for axis in axes]
        if sides[0] != sides[1]:
            return sides
        named = zip(axes, ("first", "second"), strict=True)
        return [f"{axis.name or usual} = {axis.levels[0]}" for axis, usual in named]

    @property
    def _exposure(self) -> str:
        """The level that cases and controls are counted for."""
        return quoted(self.study.table.axes[self.study.are_controls_first].levels[0])

    def caption(self) -> str:
        if not self.study.has_risks:
            return "Exposure in matched pairs of a case and a control"
        return paper_words.capitalized("{} compared with {}, in pairs".format(*self._sides))

    def findings(self) -> Sequence[Finding]:
        study = self.study
        if not study.has_risks:
            return study.lead
        difference = study.finding(DIFFERENCE, study.difference_method(None))
        return [*study.lead, study.trusted(difference)]

    def verdicts(self) -> Sequence[Verdict]:
        method = self.study.options.method
        if method == "mid-p":
            return [self.verdict("mid-p")]
        is_exact = method == "exact" or self.study.discordant < FEW_DISCORDANT
        return [self.verdict("exact" if is_exact else "mcnemar")]

    def table(self) -> Grid:
        findings, ((a, b), (c, d)) = self.findings(), self.study.cases_first
        if self.study.has_risks:
            names, share = self._sides, paper_tables.out_of_heading(self.figures)
            counts = [
                paper_tables.out_of(x, self.figures) for x in ((a + b, c + d), (a + c, b + d))
            ]
        else:
            names, share = ["Cases", "Controls"], "n/N (%)"
            counts = [paper_tables.out_of(x) for x in ((a + b, c + d), (a + c, b + d))]
        first, second = (
            [grids.label(name), count, Cell(amount(alone))]
            for name, count, alone in zip(names, counts, (b, c), strict=True)
        )
        first += [*map(self.cell, findings), *map(self.p_cell, self.verdicts())]
        second += [paper_tables.REFERENCE] * len(findings)
        header = ["", share, "Discordant pairs", *map(self.heading, findings), "p"]
        return paper_tables.grid(header, [first, second])

    def key(self) -> Iterator[str]:
        if self.study.has_risks:
            yield "n/N, pairs with the event on that side, over all pairs."
            yield "In a discordant pair, only that side had it."
        else:
            yield f"n/N, number who were {self._exposure} over the total."
            yield "In a discordant pair, only that member was."

    def design(self) -> Iterator[str]:
        study, pairs = self.study, counted(sum(map(sum, self.study.counts)), "pair")
        if study.options.design:
            yield paper_words.on_design(study.design, True, pairs)
        elif study.has_risks:
            yield f"Data on {pairs} were analysed."
        else:
            yield f"Data on {pairs} were analysed as a matched case-control study."
        if study.has_risks:
            yield "Within pairs, {} was compared with {}.".format(*map(quoted, self._sides))
        else:
            yield f"Each case was compared with its control for being {self._exposure}."

    def estimates(self) -> Iterator[str]:
        names = [f"the {f.label.lower()}" for f in self.findings()]
        verb = "were" if names[1:] else "was"
        discordant = counted(self.study.discordant, "discordant pair")
        said = paper_words.capitalized(phrases.in_series(names))
        yield f"{said} {verb} estimated with allowance for the pairing ({discordant})."

    def directions(self) -> tuple[str, str]:
        """The tests go by the rows, while the ratio is always of cases over controls."""
        above, below = paper_words.RATIOS
        return (below, above) if self.study.are_controls_first else (above, below)

    def why_dash(self) -> str:
        return super().why_dash() if self.study.discordant else "no pair was discordant"
