"""The report of two rates, and what it shares with those of other shapes."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import ClassVar

from ..._errors import counted
from ...data.notes import Note
from ...render.report import Grid, Prose, Step
from ..common import answers, phrases
from ..common.figures import Figures, of_rates
from ..common.measures import Finding, Scale
from ..common.view import SWAPS, Swaps, View
from . import pictures, working
from .paper import RatesPaper
from .study import RatesStudy
from .tables import counts_grid, on_order, per_time


class RatesView(View[RatesStudy]):
    paper = RatesPaper
    plots: ClassVar = {
        "forest": lambda view: view.forest(),
        "rates": lambda view: pictures.by_band(view.table, view.study.options, view.figures),
        "likelihood": lambda view: pictures.likelihood(view.study, view.figures),
    }
    swaps: ClassVar[Swaps] = {"Swap groups": SWAPS["Swap groups"]}

    @cached_property
    def figures(self) -> Figures:
        options, rows = self.study.options, self.table.array().reshape(-1, 2)
        rates = [events / time for events, time in rows if time]
        if not any(rates):  # The unit is then that in which one event would show.
            rates = [1 / rows[:, 1].sum()]
        return of_rates(rates, options.per, options.digits)

    @property
    def unit(self) -> str:
        return per_time(self.table, self.figures)

    def quoted_difference(self, difference: Finding) -> Finding:
        """The rate difference for the answer. With few events it goes without its interval."""
        if not self.study.has_few_events:
            return difference
        return difference._replace(
            estimate=replace(difference.estimate, lower=math.nan, upper=math.nan)
        )

    def heading(self) -> str:
        return phrases.comparison(*self.table.axes)

    def context(self) -> Sequence[str]:
        events = counted(int(sum(row[0] for row in self.study.groups.counts)), "event")
        return [f"{events}; rates{self.unit}"]

    def answer(self) -> Prose:
        study, (ratio,) = self.study, self.study.lead
        rates, groups = [x / time for x, time in study.counts], self.table.axes[0].spoken
        return answers.sentence(
            answers.two_figures("The rate", rates, groups, self.figures, self.unit),
            answers.contrast(self.quoted_difference(study.findings[0]), ratio, self.figures),
            study.options.design or "cohort",
        )

    def counts_grid(self) -> Grid:
        return counts_grid(self.table, self.figures)

    def remarks(self) -> Iterator[Note]:
        yield from on_order(self.table)
        study = self.study
        doubtful = [f for f in study.findings if f.is_wald and not math.isnan(f.estimate.lower)]
        if study.has_few_events and doubtful:
            names = phrases.in_series(phrases.mid_sentence(f.label) for f in doubtful)
            mend = f"Go by the exact interval of the {doubtful[-1].label.lower()}"
            if doubtful[-1].measure.scale is Scale.DIFFERENCE:
                mend = "It has no exact one, so go by the rate ratio"
            elif study.options.method != "all" and not any(f.is_substitute for f in study.lead):
                mend += self.flag("--method exact")
            yield Note(
                f"A group has under 5 events, so the Wald interval of the {names} is unreliable. "
                f"{mend}."
            )

    def why_undefined(self, finding: Finding | None) -> str:
        has_events = any(events for events, _ in self.study.groups.counts)
        return "a group has no events" if has_events else "there are no events"

    def working(self) -> Iterator[Step]:
        study = self.study
        return working.steps(study.counts, study.findings, study.verdicts, study.options.sides)
