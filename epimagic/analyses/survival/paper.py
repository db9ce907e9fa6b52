"""A survival analysis in a paper."""

import math
from collections.abc import Iterator, Sequence

from ..._errors import counted, quoted
from ...data.outcomes import TimeToEvent
from ...render.digits import amount
from ...render.report import Cell, Grid
from ..common import grids, paper_tables, paper_words, phrases
from ..common.findings_paper import FindingsPaper
from ..common.measures import Finding, Scale
from .study import SurvivalStudy
from .tables import time_text


class SurvivalPaper(FindingsPaper[SurvivalStudy]):
    def caption(self) -> str:
        study, event = self.study, self.study.data.outcome.event
        said = "Time to the event" if event == TimeToEvent.event else f"Time to the event ({event})"
        by = phrases.subject(study.table.axes[0]) or "group"
        return f"{said}, by {by}" if study.compared else said

    def findings(self) -> Sequence[Finding]:
        study = self.study
        medians = [f for f in study.medians if f.estimate.lower < math.inf]
        risks = [f._replace(short_label="risk") for f in study.risks]
        return [*risks, *medians, *study.crude_ratios, *study.ratios]

    def method_of(self, finding: Finding) -> str:
        scale, has_competing = finding.measure.scale, self.study.has_competing
        if scale is Scale.SHARE:
            variance = "the delta method" if has_competing else "Greenwood's formula"
            return f"{variance} on the log-log scale"
        if scale is Scale.NUMBER:
            return "the Brookmeyer-Crowley method"
        if finding.estimate.method == "score":
            return "the score method"
        return "the Wald method on the log scale"

    def table(self) -> Grid:
        study, groups = self.study, len(self.study.groups)
        unit, level = study.data.outcome.unit, study.options.level
        header = [
            phrases.subject(study.table.axes[0]) or "Group",
            "Events/records" if study.has_late_entries else "Events/people",
            *["Competing events"] * study.has_competing,
            paper_tables.with_level(f"Median, {unit}" if unit else "Median time", level),
            *map(self.heading, study.risks[::groups]),
        ]
        rows = []
        for n, (name, counts) in enumerate(
            zip(study.table.axes[0].levels, study.counts, strict=True)
        ):
            events, _, *competing = counts
            size = Cell(f"{amount(events)}/{amount(sum(counts))}", aligned=False)
            row = [grids.label(name), size, *(Cell(amount(x)) for x in competing)]
            rows.append([*row, _median(study.medians[n]), *map(self.cell, study.risks[n::groups])])
        if not study.compared:
            return paper_tables.grid(header[1:], [row[1:] for row in rows])
        for ratios in filter(None, (study.crude_ratios, study.ratios)):
            name = ratios[0].label
            if study.crude_ratios and ratios is study.ratios:
                name = f"Adjusted {name.lower()}"
            header.append(paper_tables.with_level(name, level))
            cells = dict(zip(study.compared, map(self.cell, ratios), strict=True))
            for n, row in enumerate(rows):
                row.append(cells.get(n, paper_tables.REFERENCE))
        header.append("p")
        (verdict,) = self.verdicts()
        if groups == 2:
            rows[0].append(self.p_cell(verdict))
        else:
            rows.append(self.test_row("Log-rank test", verdict, len(header)))
        return paper_tables.grid(header, rows)

    def design(self) -> Iterator[str]:
        study, outcome, design = self.study, self.study.data.outcome, self.study.options.design
        size = int(outcome.sizes.sum())
        # With late entries a person may have several rows, and nothing tells whose they are.
        whole = f"{counted(size, 'period')} of follow-up" if study.has_late_entries else None
        link = "with" if whole else "of"
        yield paper_words.on_design(
            design or "cohort", bool(design), whole or phrases.people(size), link
        )
        event = "the event" if outcome.event == TimeToEvent.event else quoted(outcome.event)
        events = counted(int(outcome.events.sum()), "event")
        yield f"The outcome was the time to {event} ({events})."
        if study.compared:
            who = "Each group" if study.compared[1:] else quoted(study.groups[0])
            yield f"{who} was compared with {quoted(study.groups[study.reference])}."
        yield _on_time_zero(outcome.origin)
        if (median := study.median_follow_up) < math.inf:
            time = f"{time_text(median)} {outcome.unit}".strip()
            yield f"Median follow-up, with events and censoring reversed, was {time}."

    def adjustment(self) -> Iterator[str]:
        study, outcome = self.study, self.study.data.outcome
        if study.has_competing:
            competing = counted(int(outcome.competing.sum()), "event")
            yield (
                "Risks were Aalen-Johansen cumulative incidences, with "
                f"{quoted(outcome.competing_event)} as a competing event ({competing}); the median "
                "was the time at which the risk reached a half."
            )
        else:
            method = "actuarial life-table" if study.is_life_table else "Kaplan-Meier"
            yield f"Risks (1 − survival) and medians were estimated by the {method} method."
        if not study.compared:
            return
        name = study.ratios[0].label.lower()
        said = f"{name.capitalize()}s were" if study.compared[1:] else f"The {name} was"
        said += " estimated by the Mantel-Haenszel method"
        yield f"{said}, with competing events censored." if study.has_competing else f"{said}."
        if study.strata > 1:
            yield (
                f"The {name} and the log-rank test were stratified by {study.data.sets_name} "
                f"({study.strata:,} strata); the risks and medians were not."
            )

    def tests(self) -> list[str]:
        kind = "cause-specific " if self.study.has_competing else ""
        sides = "" if self.study.compared[1:] else " (two-sided)"
        names = {"log-rank": f"the {kind}log-rank test{sides}"}
        return paper_words.on_tests(self.verdicts(), "two-sided", names)

    def why_dash(self) -> str:
        return "nobody was at risk at that time, or nobody or everybody at risk had the event"


def _median(finding: Finding) -> Cell:
    e = finding.estimate
    text = time_text(e.value)
    if e.lower < math.inf:
        text += f" ({time_text(e.lower)} to {time_text(e.upper)})"
    return Cell(paper_words.capitalized(text), aligned=False)


def _on_time_zero(origin: str) -> str:
    if not origin:
        return "Time was counted from the start of each person's follow-up."
    zero = "0 on the scale of the entries and exits" if origin == "0" else quoted(origin)
    return f"Time was counted from {zero}, and people were at risk only from their entry."
