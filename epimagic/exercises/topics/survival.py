"""Exercises on time to an event."""

import random
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..._errors import TableError
from ...analyses.common import grids
from ...analyses.common.measures import Finding
from ...analyses.common.result import Result
from ...analyses.survival import typed
from ...analyses.survival.working import int_if_whole
from ...render.digits import worked
from ...render.report import Cell, Grid
from .. import meanings
from ..lines import slug
from ..meanings import Comparison
from ..questions import Calculation, Choice, Option
from ..slips import Slip
from .topic import calculation, moved
from .two_groups import GROUPS, TwoGroups

_MOST_TIMES = 60


class Survival(TwoGroups):
    def grids(self) -> Sequence[Grid]:
        study = self.study
        is_life_table = study.data.outcome.is_life_table
        size = len(study.data.outcome.times) if is_life_table else sum(map(sum, study.counts))
        if study.data.outcome.origin or study.has_competing or study.options.intervals:
            raise TableError(
                "Practice is on times that can be listed. Leave out the origin, competing and "
                "intervals options."
            )
        if study.strata > 1 or size > _MOST_TIMES or len(study.groups) > 2:
            raise TableError(
                f"Practice needs times that fit on a page. Give up to {_MOST_TIMES} people or "
                "intervals, in one group or two, with no strata."
            )
        curves = zip(study.groups, study.curves, strict=True)
        if is_life_table:
            return [_life_table(curve, name if study.compared else "") for name, curve in curves]
        rows = [
            [grids.label(name), grids.label(typed.listed_times(curve))] for name, curve in curves
        ]
        header = [grids.label(""), grids.label("Times")]
        return [Grid(header, rows, "A + marks a censored time")]

    def words(self) -> Comparison:
        return Comparison("the event", self.study.groups[0], self.study.groups[-1])

    def _name(self, group: int) -> str:
        stem = f"survival_at_{self.study.times[-1]:.12g}"
        return f"{stem}.{GROUPS[group]}" if self.study.compared else stem

    def adapted(self, line: Calculation) -> Calculation:
        """Each group's lines take the name of its place, which new labels do not change."""
        for group, finding in enumerate(self.study.survivals[-len(self.study.groups) :]):
            if (line.step.key, line.step.group) == (finding.measure.name, finding.group):
                symbol = line.equation.name
                part = "error" if symbol == "SE" else slug(symbol)
                prompt = f"{finding.name}: work out {symbol}."
                return replace(
                    line, name=f"{self._name(group)}.{part}", prompt=prompt, shows_formula=True
                )
        return line

    def more_calculations(self) -> Iterator[Calculation | None]:
        study, time = self.study, self.study.times[-1]
        for group, curve in enumerate(study.curves):
            rows = np.flatnonzero((curve.events > 0) & (curve.times <= time * (1 + 1e-12)))
            finding = study.survivals[group - len(study.groups)]
            factors = [f"(1 - d{n}/n{n})" for n in range(1, len(rows) + 1)]
            values: dict[str, float] = {}
            for n, row in enumerate(rows, 1):
                values |= {
                    f"d{n}": int(curve.events[row]),
                    f"n{n}": int_if_whole(curve.at_risk[row]),
                }
            what = f"survival at {study.when(time)}"
            if finding.group:
                what += f" for {finding.group}"
            found = calculation(self._name(group), what, "S", "*".join(factors) or "1", values, 100)
            # Within a life table's interval, or past the last time, the product is not the answer.
            if found and abs(found.answer[0] - finding.estimate.value) < 1e-9:
                remark = "At each time, n are at risk and d have the event."
                if study.data.outcome.is_life_table:
                    remark = "In each interval, n is those who enter, less half the withdrawn."
                yield replace(found, step=found.step._replace(remark=remark))

    def slips(self, question: Calculation) -> Iterator[Slip]:
        time = self.study.times[-1]
        for group, curve in enumerate(self.study.curves):
            if question.name != self._name(group):
                continue
            size, events = curve.entering[0], curve.events[curve.times <= time].sum()
            left = curve.censored[curve.times < time].sum()
            yield "That is the risk. Survival is 1 less the risk.", [1 - question.answer[0]]
            yield "That keeps the censored at risk after they had left.", [1 - events / size]
            yield "That counts the censored as events.", [1 - (events + left) / size]
            if size > left:
                message = "That drops the censored. They were at risk until they left."
                yield message, [1 - events / (size - left)]

    def misreadings(self, ratio: Finding, figure: str) -> Iterator[Option]:
        words = self.words()
        yield Option(
            f"The risk for {words.first} must always be {figure} times that for {words.second}.",
            "A hazard is the rate among those still at risk. Risks pile up, and compare otherwise.",
        )

    def choices(self, hidden: Collection[str]) -> Iterator[Choice]:
        yield from super().choices(hidden)
        times = self.study.data.outcome.times[self.study.data.outcome.censored > 0]
        if not self.study.data.outcome.is_life_table and times.size:
            time = worked(int_if_whole(times[0]))
            options = [
                Option(
                    f"They had no event up to {time}, and what came after is not known.",
                    "They count as at risk until then, and no longer.",
                    True,
                ),
                Option(f"They had the event just after {time}.", "Nobody saw an event."),
                Option("They never had the event.", "They may have had it after they left."),
                Option(
                    "They tell us nothing, and are left out.", "They were at risk until they left."
                ),
            ]
            yield Choice(
                "censoring.meaning", f"One person's time is {time}+. {meanings.WHICH}", options
            )
        if self.study.compared:
            yield meanings.of_test(
                Option("The log-rank test", "It compares those still at risk at each event."),
                Option("A t test of the times", "That takes each censored time for an event's."),
                Option(
                    "A chi-square test of who had the event",
                    "That ignores how long each was followed.",
                ),
            )

    def usual(self, offered: Collection[str]) -> list[str]:
        each = map(self._name, range(len(self.study.groups)))
        gap = f"risk_difference_at_{self.study.times[-1]:.12g}"
        return ["censoring.meaning", *each, gap, "hazard_ratio.meaning"]

    def varied(self, generator: random.Random, spread: float) -> Result[Any]:
        own = self.study.data.outcome

        def shifted(figures: Any) -> Any:
            factors = (generator.lognormvariate(0, spread) for _ in figures)
            return np.array(
                [
                    moved(int_if_whole(x), k, generator)
                    for x, k in zip(figures, factors, strict=True)
                ],
                figures.dtype,
            )

        if own.is_life_table:
            own = replace(own, events=shifted(own.events), censored=shifted(own.censored))
        else:
            own = replace(own, times=shifted(own.times))
        return self.analysed(replace(self.study.data, outcome=own), at=self.study.times)

    def point(self) -> Any:
        is_known = tuple(bool(f.estimate.value > 0) for f in self.study.survivals)
        return super().point(), is_known


def _life_table(curve: Any, caption: str) -> Grid:
    header, *rows = typed.life_table(curve)
    cells = [[grids.label(interval), *map(Cell, counts)] for interval, *counts in rows]
    return Grid(list(map(grids.label, header)), cells, caption)
