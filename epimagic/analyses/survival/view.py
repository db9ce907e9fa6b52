"""The report of a survival analysis."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import ClassVar

from ..._errors import counted
from ...data.notes import Note
from ...data.outcomes import TimeToEvent
from ...render.report import Grid, Prose, Step, Strong, say
from ..common import adjusting, answers, cautions, grids, phrases
from ..common.figures import Figures, unit_for
from ..common.measures import Finding
from ..common.view import View
from . import notes, pictures, tables, typed, working
from .paper import SurvivalPaper
from .study import SurvivalStudy


class SurvivalView(View[SurvivalStudy]):
    paper = SurvivalPaper
    swaps: ClassVar = {}
    plots: ClassVar = {
        "survival": lambda view: pictures.curves(view.study, view.figures, is_risk=False),
        "risk": lambda view: pictures.curves(view.study, view.figures, is_risk=True),
        "cumulative-hazard": lambda view: pictures.cumulative_hazards(view.study),
        "log-log": lambda view: pictures.log_log(view.study),
    }
    leads_with_plot = True

    @cached_property
    def figures(self) -> Figures:
        risks = (finding.estimate.value for finding in self.study.risks)
        return Figures(unit_for(risks), self.study.options.digits)

    def plots_offered(self) -> list[str]:
        kinds = super().plots_offered()
        if self.study.has_competing:  # Survival is then of either event, so the risk leads.
            kinds.insert(0, kinds.pop(kinds.index("risk")))
        if not any(pictures.has_log_log(curve).any() for curve in self.study.hazard_curves):
            kinds.remove("log-log")
        return kinds

    def heading(self) -> str:
        study, event = self.study, self.table.axes[1].levels[0]
        said = "Time to the event" if event == TimeToEvent.event else f"Time to the event ({event})"
        if len(study.groups) == 2:
            return f"{said}: {study.groups[0]} compared with {study.groups[1]}"
        return f"{said}: each group compared with {study.groups[0]}" if study.compared else said

    def context(self) -> Sequence[str]:
        outcome = self.study.data.outcome
        events, size = int(outcome.events.sum()), int(outcome.sizes.sum())
        method = "Actuarial life table" if self.study.is_life_table else "Kaplan-Meier"
        method = "Aalen-Johansen" if self.study.has_competing else method
        # Nothing tells whose rows are whose, so they are not called people.
        whole = counted(size, "row") if self.study.has_late_entries else phrases.people(size)
        said = f"{method}; {whole}, {counted(events, 'event')}"
        if self.study.has_competing:
            competing = counted(int(outcome.competing.sum()), "competing event")
            said += f", {competing} ({outcome.competing_event})"
        if self.study.strata > 1:
            said += f"; {self.study.strata:,} strata of {self.study.data.sets_name}"
        return [said, "; ".join([phrases.time_zero(outcome.origin), *self._on_follow_up()])]

    def _on_follow_up(self) -> list[str]:
        if (median := self.study.median_follow_up) == math.inf:
            return []
        time = f"{tables.time_text(median)} {self.study.data.outcome.unit}".strip()
        return [f"median follow-up {time} (events and censoring reversed)"]

    def answer(self) -> Prose:
        study = self.study
        if not study.data.outcome.events.any():
            if study.has_competing:
                return [
                    "Nobody had the event, so its risk stays at 0 for as long as any were seen."
                ]
            return ["Nobody had the event, so survival stays at 100% for as long as any were seen."]
        if not study.compared:
            return [*self._on_one_risk(), *self._on_medians()]
        if study.compared[1:]:
            test = study.test()
            same = "cause-specific hazards" if study.has_competing else "curves"
            null = f"if the {same} were the same"
            said = [] if math.isnan(test.p) else answers.on_p(test, study.options, null)
            return [*said, *self._on_range(), answers.on_cause(study.options.design or "cohort")]
        return [
            *self._on_ratio(),
            *self._on_two_risks(),
            *self._on_medians(),
            answers.on_cause(study.options.design or "cohort"),
        ]

    def _on_one_risk(self) -> Prose:
        risk, figures = self.study.risks[-1], self.figures
        if math.isnan(risk.estimate.value):
            time = self.study.times[-1]
            if time < self.study.curves[0].start:
                return [f"Nobody had entered by {self.study.when(time)}."]
            return [f"Nobody was followed as far as {self.study.when(time)}."]
        value, limits = Strong(figures.value(risk)), answers.with_interval(risk, figures)
        return say(
            "The {} was {}{}{}.", phrases.mid_sentence(risk.label), value, figures.suffix, limits
        )

    def _on_ratio(self) -> Prose:
        study, figures = self.study, self.figures
        (ratio,), (first, second) = study.ratios, study.groups
        opening = f"Within strata of {study.data.sets_name}, the" if study.crude_ratios else "The"
        opening += " cause-specific" if study.has_competing else ""
        limits = answers.with_interval(ratio, figures)
        if not 0 < ratio.estimate.value < math.inf:
            return say("{} hazard ratio has no finite estimate{}.", opening, limits)
        times = Strong(f"{figures.value(ratio)} times")
        said = say("{} hazard for {} was {} that for {}{}.", opening, first, times, second, limits)
        return said + [adjusting.on_change(crude, ratio, figures) for crude in study.crude_ratios]

    def _on_two_risks(self) -> Prose:
        study, figures = self.study, self.figures
        difference = study.differences[-1]
        if math.isnan(difference.estimate.value):
            return []
        crude = "crude " if study.crude_ratios else ""
        subject = f" The {crude}risk by {study.when(study.times[-1])}"
        values = [risk.estimate.value for risk in study.risks[-2:]]
        said = answers.two_figures(subject, values, study.groups, figures)
        return answers.sentence(said, answers.gap_with_limits(difference, figures))

    def _on_range(self) -> Prose:
        study, figures = self.study, self.figures
        risks = [x for x in study.risks[-len(study.groups) :] if not math.isnan(x.estimate.value)]
        if len(risks) < 2:
            return []
        low, *_, high = sorted(risks, key=lambda risk: risk.estimate.value)
        unseen = (
            " Not every group was followed that long." if len(risks) < len(study.groups) else ""
        )
        return say(
            " The risk by {} ran from {}{} for {} to {} for {}.{}",
            study.when(study.times[-1]),
            Strong(figures.value(low)),
            figures.suffix,
            low.group,
            Strong(figures.value(high)),
            high.group,
            unseen,
        )

    def _on_medians(self) -> Prose:
        def shown(median: Finding) -> str:
            value, unit = median.estimate.value, self.study.data.outcome.unit
            text = tables.time_text(value) + (f" {unit}" if unit and value < math.inf else "")
            return f"{text} for {median.group}" if median.group else text

        if all(median.estimate.value == math.inf for median in self.study.medians):
            return []
        times = " and ".join(map(shown, self.study.medians))
        if self.study.has_competing:
            return [f" The median time, by which half had had the event, was {times}."]
        return [f" The median time was {times}."]

    def counts_grid(self) -> Grid:
        return tables.of_groups(self.study)

    def grids(self) -> Sequence[Grid]:
        study = self.study
        found = [self.counts_grid(), tables.of_risks(study, self.figures)]
        if study.options.intervals:  # They were asked for, so they are not folded away.
            found += [grid for _, grid in tables.of_curves(study)]
        if study.compared:
            caption = f"Against {study.groups[0]}" if study.compared[1:] else ""
            compared = [*study.ratios, *study.crude_ratios, *study.differences]
            measures = self.measures_grid(compared, caption)
            if len(study.crude_ratios) == 1 and (
                change := adjusting.change_from(study.crude_ratios[0], study.ratios[0])
            ):
                measures = grids.with_figure(measures, "Change from crude", change, at=2)
            found.append(measures)
        return found

    def asides(self) -> Sequence[tuple[str, Grid]]:
        curves = [] if self.study.options.intervals else tables.of_curves(self.study)
        return [*curves, *tables.of_risk_sets(self.study)]

    def as_text(self) -> str:
        return typed.write(self.study)

    def remarks(self) -> Iterator[Note]:
        return notes.remarks(self.study)

    def cautions(self) -> Iterator[Note]:
        study = self.study
        yield from cautions.on_fallbacks(study.ratios, study.options)
        yield from cautions.on_dashes(study.ratios, study.verdicts, self.why_undefined)
        yield from cautions.on_disagreement(study.ratios, study, "")

    def why_undefined(self, finding: Finding | None) -> str:
        return "no event came while the groups were at risk together, or all at risk had it"

    def working(self) -> Iterator[Step]:
        return working.steps(self.study)
