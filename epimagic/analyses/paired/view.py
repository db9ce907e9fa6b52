"""The report of a table of pairs."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import ClassVar

from ..._errors import counted, quoted
from ...data import vocabulary
from ...data.counts import Counts
from ...data.notes import Note, assumed
from ...render.digits import amount
from ...render.report import Grid, Prose, Step, Strong, say
from ..common import answers, grids
from ..common.figures import PLAIN, Figures, unit_for
from ..common.measures import Finding
from ..common.view import View
from ..twobytwo.study import TwoByTwoOptions, TwoByTwoStudy
from ..twobytwo.view import TwoByTwoView
from . import working
from .paper import PairedPaper
from .study import DIFFERENCE, FEW_DISCORDANT, ODDS_RATIO, PairedStudy


class PairedView(View[PairedStudy]):
    paper = PairedPaper
    pairing = "McNemar's chi-square test"
    swaps: ClassVar = {
        "Swap outcomes": lambda table: table.reversed(0).reversed(1),
        "Transpose": Counts.transposed,
    }

    @property
    def _sides(self) -> list[str]:
        """The event on each side of a pair, in words."""
        rows, columns = self.table.axes
        if all(axis.levels[0] in dict(axis.wording) for axis in (rows, columns)):
            sides = [dict(axis.wording)[axis.levels[0]] for axis in (rows, columns)]
            if sides[0] != sides[1]:
                return sides
        if rows.levels[0] != columns.levels[0] and not (rows.name or columns.name):
            return [rows.levels[0], columns.levels[0]]
        usual = ("first", "second") if self.study.has_risks else ("case", "control")
        names = (rows.name or usual[0], columns.name or usual[1])
        return [
            f"{name} = {axis.levels[0]}" for name, axis in zip(names, (rows, columns), strict=True)
        ]

    @property
    def _margins(self) -> list[tuple[int, int]]:
        (a, b), (c, d) = self.study.counts
        return [(a + b, c + d), (a + c, b + d)]

    @cached_property
    def figures(self) -> Figures:
        shares = (pair[0] / sum(pair) for pair in self._margins)
        return Figures(unit_for(shares), self.study.options.digits)

    def heading(self) -> str:
        return "{} (rows) compared with {} (columns)".format(*self._sides)

    def context(self) -> Sequence[str]:
        study, size = self.study, counted(sum(self._margins[0]), "pair")
        if study.has_risks:
            return [f"{study.design.capitalize()}, {size}" if study.options.design else size]
        return [
            f"Matched case-control{'' if study.options.design else ' (from the labels)'}, {size}"
        ]

    def assumptions(self) -> Iterator[Note]:
        if not self.study.has_risks and self.study.axis_of_cases is None:
            yield assumed("the cases are in the rows", "To change that, use --transpose.")

    def answer(self) -> Prose:
        study, (ratio,) = self.study, self.study.lead
        if not study.has_risks:
            return self._on_cases_and_controls(ratio)
        shares = [pair[0] / sum(pair) for pair in self._margins]
        difference = study.trusted(study.finding(DIFFERENCE, study.difference_method(None)))
        return answers.sentence(
            answers.two_figures("The share of pairs", shares, self._sides, self.figures),
            answers.contrast(
                difference, ratio, self.figures, names_ratio=ratio.measure is ODDS_RATIO
            ),
            study.options.design,
        )

    def _on_cases_and_controls(self, ratio: Finding) -> Prose:
        if math.isnan(ratio.estimate.value):
            return ["No case differs from its control, so the pairs give no odds ratio."]
        (_, case_only), (control_only, _) = self.study.cases_first
        opening = say(
            "In {} only the case {}, and in {} only the control",
            Strong(counted(case_only, "pair")),
            self._exposure,
            Strong(amount(control_only)),
        )
        plain = Figures() if self.figures.per == PLAIN else self.figures
        named = ratio._replace(label="Matched odds ratio")
        rest = [*answers.a_ratio_of(named, plain), answers.with_interval(ratio, plain)]
        return answers.sentence(opening, rest, self.study.design)

    @property
    def _exposure(self) -> str:
        """What the first level says of a person: "was exposed", unless its label says more."""
        levels = self.table.axes[1 if self.study.are_controls_first else 0].levels
        is_plain = all(
            vocabulary.is_bare(x) or vocabulary.mentions(vocabulary.GROUP, x) for x in levels
        )
        first = vocabulary.first_level(levels)
        if is_plain and first is not None:
            return "was unexposed" if first else "was exposed"
        return f"was {quoted(levels[0])}"

    def counts_grid(self) -> Grid:
        caption = f"Only the discordant pairs, {self.study.discordant:,} here, carry the tests"
        return grids.counts(self.table, [(0, 1), (1, 0)], caption)

    def grids(self) -> Sequence[Grid]:
        counts, measures = super().grids()
        sides = grids.shares("Pairs", self._sides, self._margins, "Share", self.figures)
        return [counts, sides, measures]

    def remarks(self) -> Iterator[Note]:
        study = self.study
        if not study.has_risks:
            yield Note(
                "Matched cases and controls give no risks, so the odds ratio is the measure."
            )
        elif study.axis_of_cases is not None:
            yield Note(
                f"The labels suggest matched cases and controls, but the design is set to "
                f"{study.design}. "
                "If the numbers of cases and controls were chosen, only the odds ratio holds.",
                alert=True,
            )
        if study.are_controls_first:
            yield Note(
                "The controls are in the rows, so odds_ratio() and any one-sided test are of "
                f"controls over cases. Put the cases first to turn them "
                f"over{self.flag('--transpose')}."
            )
        if 0 < study.discordant < FEW_DISCORDANT:
            advice = "Use the exact p"
            if any(study.trusted(f).is_substitute for f in study.findings_shown):
                advice = (
                    "So Wald intervals are unreliable. Use the exact p, and the score intervals "
                    "that stand under them"
                )
            yield Note(f"Under {FEW_DISCORDANT} pairs are discordant. {advice}.")

    def why_undefined(self, finding: Finding | None) -> str:
        return "a count is 0" if self.study.discordant else "no pair is discordant"

    def mistaken(self) -> Iterator[tuple[str, Iterable[Step]]]:
        yield from super().mistaken()
        message = "That treats the two sides as separate groups. These are pairs."
        options = TwoByTwoOptions.holding({"level": self.study.options.level})
        for counts in (self._margins, self.study.counts):
            yield (
                message,
                TwoByTwoView(TwoByTwoStudy(replace(self.table, counts=counts), options)).working(),
            )

    def working(self) -> Iterator[Step]:
        study = self.study
        return working.steps(
            study.counts, study.findings_shown, study.verdicts, study.options.sides
        )
