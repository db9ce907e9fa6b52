"""The report of a study's plan."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from statistics import NormalDist
from typing import ClassVar

import numpy as np

from ... import _progress as progress
from ...data.notes import Note, assumed
from ...render.digits import amount, fixed, percent, places_of
from ...render.pictures import Chart, Guide, Panel, Series
from ...render.report import Cell, Grid, Prose, Step, Strong, say
from ...stats import power, proportion
from ..common import grids, working
from ..common.figures import Figures, unit_for
from ..common.phrases import level_text
from ..common.view import View
from .paper import PowerPaper
from .study import PowerStudy

_METHODS = {
    "fleiss": "Fleiss' formula",
    "fleiss-corrected": "Fleiss' formula with continuity correction",
    "exact-pearson": "exact, for Pearson's chi-square test",
    "exact-fisher": "exact, for Fisher's test",
}
_GROUPS = {
    "trial": ("on treatment", "on control"),
    "case-control": ("cases", "controls"),
}


class PowerView(View[PowerStudy]):
    paper = PowerPaper
    plots: ClassVar = {"curve": lambda view: view.curve()}
    swaps: ClassVar = {}

    @cached_property
    def figures(self) -> Figures:
        """A protocol must repeat its risks in full, or its size cannot be worked out again."""
        plan, options = self.study.plan, self.study.options
        usual = Figures(unit_for([plan.risk, plan.baseline]))
        places = max(places_of(x * usual.per) for x in (plan.baseline, options.risk or 0))
        return usual._replace(places=places) if places > usual.usual_places else usual

    @property
    def _groups(self) -> tuple[str, str]:
        return _GROUPS.get(self.study.options.design or "", ("exposed", "unexposed"))

    @property
    def _ratio_name(self) -> str:
        is_odds = self.study.options.odds_ratio or not self.study.has_risks
        return "odds ratio" if is_odds else "risk ratio"

    def _ratio(self, risk: float) -> str:
        baseline, options = self.study.plan.baseline, self.study.options
        if self._ratio_name == "risk ratio":
            ratio, given = risk / baseline, options.risk_ratio
        else:
            ratio = proportion.odds_of(risk) / proportion.odds_of(baseline)
            given = options.odds_ratio
        return fixed(ratio, max(2, places_of(given or 1)), unlike=1)

    def _effect(self, risk: float) -> Prose:
        baseline, ratio = self.study.plan.baseline, self._ratio(risk)
        first, second = (self.figures.share(x) + self.figures.suffix for x in (risk, baseline))
        if self.study.has_risks:
            return say(
                "a risk of {} against {} ({} {})", Strong(first), second, self._ratio_name, ratio
            )
        template = "an odds ratio of {}, with {} of controls and {} of cases exposed"
        return say(template, Strong(ratio), second, first)

    def heading(self) -> str:
        subjects = {"n": "Sample size", "power": "Power", "risk": "Detectable effect"}
        return f"{subjects[self.study.unknown]} for two groups"

    def context(self) -> Sequence[str]:
        design = (self.study.options.design or "cohort (assumed)").capitalize()
        return [f"{design}; no allowance for drop-out"]

    def assumptions(self) -> Iterator[Note]:
        study = self.study
        if study.unknown == "n" and study.options.power is None:
            yield assumed(f"{level_text(study.wanted_power)} power", "To change that, use --power.")

    def answer(self) -> Prose:
        study, options, (first, second) = self.study, self.study.options, self.study.plan.sizes
        test = {
            "exact-fisher": "Fisher's exact",
            "fleiss-corrected": "a continuity-corrected chi-square",
        }
        said = say(
            "With {} {} and {} {}, the study has {} power to detect {}, by {} test at the {} {} "
            "level.",
            Strong(f"{first:,}"),
            self._groups[0],
            Strong(f"{second:,}"),
            self._groups[1],
            Strong(_shown(study.power)),
            self._effect(study.plan.risk),
            test.get(options.method, "a chi-square"),
            "two-sided" if options.alternative == "two-sided" else "one-sided",
            level_text(options.alpha),
        )
        if study.unknown == "n":
            said.append(
                f" By this method, no smaller study reaches {level_text(study.wanted_power)}."
            )
        if study.unknown == "risk" and study.detectable[1:]:
            said += say(
                " In the other direction, it can detect {}.", self._effect(study.detectable[1])
            )
        return said

    def counts_grid(self) -> Grid:
        plan = self.study.plan
        risks, column = (plan.risk, plan.baseline), "events" if self.study.has_risks else "exposed"
        rows = [
            [grids.label(name.capitalize()), Cell(amount(size)), Cell(fixed(size * risk, 1))]
            for name, size, risk in zip(self._groups, plan.sizes, risks, strict=True)
        ]
        grid = Grid(list(map(grids.label, ("", "Size", f"Expected {column}"))), rows)
        return grids.with_bars(
            grid, "Risk" if self.study.has_risks else "Share", risks, self.figures
        )

    def grids(self) -> Sequence[Grid]:
        powers = {self.study.options.method: self.study.power} | self.study.exact_powers
        rows = [
            [grids.label(_METHODS[key][0].upper() + _METHODS[key][1:]), Cell(_shown(x), tone="key")]
            for key, x in powers.items()
        ]
        if self.study.unknown != "power":
            rows.append(
                [grids.aside("Sought"), Cell(level_text(self.study.wanted_power), tone="quiet")]
            )
        header = [grids.label("Method"), grids.label("Power")]
        return [self.counts_grid(), self._effects(), Grid(header, rows)]

    def _effects(self) -> Grid:
        """The effect to detect, in each direction that is reported."""
        study = self.study
        risks = study.detectable if study.unknown == "risk" else [study.plan.risk]
        share = f"Risk, {self._groups[0]}" if study.has_risks else "Share of cases exposed"
        header = ("Effect", share + self.figures.suffix, self._ratio_name.capitalize())
        rows = [
            [
                grids.label("Higher" if risk > study.plan.baseline else "Lower"),
                Cell(self.figures.share(risk)),
                Cell(self._ratio(risk)),
            ]
            for risk in risks
        ]
        return Grid(list(map(grids.label, header)), rows)

    def remarks(self) -> Iterator[Note]:
        study, method = self.study, self.study.options.method
        exact = study.exact_powers.get(
            "exact-fisher" if method == "fleiss-corrected" else "exact-pearson"
        )
        if method.startswith("fleiss") and exact is not None and exact < study.power - 0.02:
            yield Note(
                f"The formula promises too much here: the exact power is {percent(exact)}. Use "
                "--method exact-pearson or exact-fisher."
            )
        if method.startswith("fleiss") and exact is not None and exact > study.power + 0.05:
            yield Note(
                f"The formula is cautious here: the exact power is {_shown(exact)}. A smaller "
                "study may do, so try --method exact-pearson or exact-fisher."
            )
        if method.startswith("exact") and study.unknown == "n":
            yield Note(
                "This is the least size that has the power. Exact power rises unevenly, so a "
                "size just above it may fall short."
            )

    def cautions(self) -> Iterator[Note]:
        return iter(())

    def working(self) -> Iterator[Step]:
        study, plan, method = self.study, self.study.plan, self.study.options.method
        z = plan.z
        yield working.legend(
            None,
            {"p₁": plan.risk, "p₀": plan.baseline, "r": plan.ratio, "z": z},
            "r is the second group's size over the first's.",
        )
        if method.startswith("exact"):
            remark = "The power is the summed chance of all the tables whose p is at most α."
            yield Step(
                "Exact power", [working.line("power", "", {}, study.power)], remark, key="power"
            )
            return
        null, own = plan.spreads
        values = {
            "p1": plan.risk,
            "p0": plan.baseline,
            "r": plan.ratio,
            "z": z,
            "p": plan.pooled,
            "s0": null,
            "s1": own,
            "n": plan.n,
        }
        yield Step(
            "Spread of the difference",
            [
                working.line("p", "(p1 + r*p0)/(1 + r)", values, plan.pooled),
                working.line("s₀", "sqrt(p*(1 - p)*(1 + 1/r))", values, null),
                working.line("s₁", "sqrt(p1*(1 - p1) + p0*(1 - p0)/r)", values, own),
            ],
            key="spread",
        )
        is_corrected = method == "fleiss-corrected"
        if study.unknown == "n":
            yield self._size_step(values, is_corrected)
        gap = "(abs(p1 - p0) - (1 + 1/r)/(2*n))" if is_corrected else "abs(p1 - p0)"
        lines = [
            working.line(
                "u", f"({gap}*sqrt(n) - z*s0)/s1", values, power.fleiss_z(plan, is_corrected)
            ),
            working.line("power", "", {}, study.power),
        ]
        found = " p₁ was found by search, to give this power." if study.unknown == "risk" else ""
        remark = f"The power is the normal probability below u.{found}"
        yield Step("Power", lines, remark, key="power")

    def _size_step(self, values: Mapping[str, float], is_corrected: bool) -> Step:
        plan, wanted = self.study.plan, self.study.wanted_power
        values = {
            **values,
            "w": NormalDist().inv_cdf(wanted),
            "m": power.fleiss_size(plan, wanted, False),
        }
        lines = [working.line("m", "(z*s0 + w*s1)**2/(p1 - p0)**2", values, values["m"])]
        if is_corrected:
            formula = "m/4*(1 + sqrt(1 + 2*(1 + 1/r)/(m*abs(p1 - p0))))**2"
            lines.append(
                working.line("corrected", formula, values, power.fleiss_size(plan, wanted, True))
            )
        return Step(
            "Size",
            [*lines, working.stated("n", amount(plan.sizes[0]))],
            "w is the normal quantile of the power. n is rounded up.",
            key="size",
        )

    def curve(self) -> Chart:
        study, plan = self.study, self.study.plan
        is_exact = study.options.method.startswith("exact")
        most = min(
            max(10, 2.5 * plan.n),
            power.MOST_EXACT // (1 + plan.ratio) - 1 if is_exact else math.inf,
        )
        sizes = np.unique(
            np.ceil([*np.linspace(1, most, 40 if is_exact else 120), plan.n])
        ).tolist()
        powers = [
            power.power(plan._replace(n=n), study.options.method)
            for n in progress.tracked(sizes, "Power")
        ]
        label = f"This plan: {plan.sizes[0]:,}, for {_shown(study.power)}"
        series = [
            Series("line", sizes, powers),
            Series("points", [plan.n], [study.power], label, 1),
        ]
        guides = [] if study.unknown == "power" else [Guide("y", study.wanted_power)]
        panel = Panel(
            series,
            f"Number {self._groups[0]}" if study.has_risks else f"Number of {self._groups[0]}",
            "Power",
            "",
            guides,
            "whole",
            "percent",
            (0, 1.02),
        )
        title = f"Power to detect {''.join(self._effect(plan.risk))}"
        return Chart([[panel]], title, f"Line chart. {title}. {label}.")


def _shown(chance: float) -> str:
    return "> 99.9%" if chance > 0.9995 else percent(chance)
