"""Rates in a paper: two groups, as for Stata's iri; one group or several; and strata."""

from collections.abc import Iterator, Sequence
from typing import Any, ClassVar

from ..._errors import counted, listed, quoted
from ...render.digits import amount, evenly
from ...render.report import Cell, Grid
from ...stats.basics import divide
from ..common import adjusting, grids, paper_tables, paper_words, phrases
from ..common.findings_paper import FindingsPaper
from ..common.measures import Finding, Verdict
from .study import DIFFERENCE, RATE, RATIO, RatesStudy
from .tables import per_time


class RatesPaper(FindingsPaper[RatesStudy]):
    method_names: ClassVar = {
        ("rate", "exact"): "the exact Poisson method",
        ("rate", "wald"): "the Wald method on the log scale",
        ("rate_ratio", "exact"): "the exact conditional method",
        ("rate_ratio", "mid-p"): "the mid-p conditional method",
        ("rate_ratio", "mantel-haenszel"): "the Greenland-Robins method",
    }
    test_names: ClassVar = {
        "exact": "the exact conditional binomial test",
        "mid-p": "the mid-p conditional binomial test",
        "pearson": "Pearson's chi-square test of equal rates",
        "trend": "the chi-square test for trend",
        "mantel-haenszel": "the Mantel-Haenszel test",
        "homogeneity": "the chi-square test of homogeneity of the rate ratios",
    }

    @property
    def rate_heading(self) -> str:
        return f"Rate{per_time(self.study.table, self.figures)}"

    def caption(self) -> str:
        return paper_words.capitalized(phrases.comparison(*self.study.groups.axes))

    def findings(self) -> Sequence[Finding]:
        study = self.study
        if study.has_few_events:  # The difference has only Wald's interval, which then fails.
            return study.lead
        return [*study.lead, DIFFERENCE.finding(study.counts, study.options)]

    def verdicts(self) -> Sequence[Verdict]:
        return [self.verdict("mid-p" if self.study.options.method == "mid-p" else "exact")]

    def counts_headings(self) -> list[str]:
        groups, columns = self.study.groups.axes
        return [phrases.subject(groups) or "Group", *map(paper_words.capitalized, columns.spoken)]

    def counts_rows(self) -> list[list[Cell]]:
        """Each group's name, events and person-time."""
        table = self.study.groups
        times = evenly([time for _, time in table.counts])
        return [
            [grids.label(level), Cell(amount(events)), Cell(time)]
            for level, (events, _), time in zip(
                table.axes[0].levels, table.counts, times, strict=True
            )
        ]

    def table(self) -> Grid:
        findings, rows = self.findings(), self.counts_rows()
        for row, counts in zip(rows, self.study.counts, strict=True):
            row.append(Cell(self.figures.share(divide(*counts))))
        rows[0] += [*map(self.cell, findings), *map(self.p_cell, self.verdicts())]
        rows[1] += [paper_tables.REFERENCE] * len(findings)
        header = [*self.counts_headings(), self.rate_heading, *map(self.heading, findings), "p"]
        return paper_tables.grid(header, rows)

    def design(self) -> Iterator[str]:
        study, design = self.study, self.study.options.design
        events = counted(int(sum(row[0] for row in study.groups.counts)), "event")
        yield paper_words.on_design(design or "cohort", bool(design), events, "with")
        yield self.on_groups()
        if study.options.split:
            yield f"Follow-up was split into bands of {phrases.in_series(study.options.split)}."

    def on_groups(self) -> str:
        groups, events = self.study.groups.axes
        return paper_words.on_comparison(groups, events)

    def estimates(self) -> Iterator[str]:
        yield f"Rates were expressed{per_time(self.study.table, self.figures)}."

    def why_dash(self) -> str:
        return "a group had no events or no person-time"


class GroupsPaper(RatesPaper):
    study: Any  # Its class stands beside the view, which imports this module.

    @property
    def _rates(self) -> Sequence[Finding]:
        study = self.study
        named = zip(study.table.axes[0].levels, study.counts, strict=True)
        return study.lead or [RATE.finding(row, study.options, group=x) for x, row in named]

    @property
    def _ratios(self) -> dict[str, Finding]:
        pairs, options = self.study.pairs.items(), self.study.options
        return {name: RATIO.finding(pair.counts, options, group=name) for name, pair in pairs}

    def caption(self) -> str:
        groups, events = self.study.table.axes
        by = f", by {phrases.subject(groups) or 'group'}" if self.study.pairs else ""
        return f"Rate of {phrases.mid_sentence(events.spoken[0])}{by}"

    def findings(self) -> Sequence[Finding]:
        return [*self._rates, *self._ratios.values()]

    def verdicts(self) -> Sequence[Verdict]:
        return list(self.study.verdicts[:2])

    def table(self) -> Grid:
        study, rows, ratios = self.study, self.counts_rows(), self._ratios
        level = study.options.level
        header = [*self.counts_headings(), paper_tables.with_level(self.rate_heading, level)]
        for row, rate in zip(rows, self._rates, strict=True):
            row.append(self.cell(rate))
        if not ratios:
            return paper_tables.grid(header[1:], [row[1:] for row in rows])
        header += [paper_tables.with_level(RATIO.label, level), "p"]
        for row, name in zip(rows, study.table.axes[0].levels, strict=True):
            row.append(self.cell(ratios[name]) if name in ratios else paper_tables.REFERENCE)
        tests = zip(("Test of equal rates", "Test for trend"), self.verdicts(), strict=False)
        rows += [self.test_row(name, verdict, len(header)) for name, verdict in tests]
        return paper_tables.grid(header, rows)

    def on_groups(self) -> str:
        study, (groups, events) = self.study, self.study.table.axes
        said = f"The outcome was {quoted(events.spoken[0])}"
        if not study.pairs:
            return f"{said}."
        return f"{said}, and each group was compared with {quoted(groups.spoken[study.reference])}."

    def tests(self) -> Iterator[str]:
        yield from super().tests()
        if "trend" in self.study.tests_shown():
            yield paper_words.on_scores(self.study.scores, self.study.table.axes[0].levels)

    def directions(self) -> tuple[str, str]:
        return "a rising trend", "a falling trend"


class StrataPaper(RatesPaper):
    study: Any  # Its class stands beside the view, which imports this module.

    def caption(self) -> str:
        by = phrases.subject(self.study.table.axes[0]) or "the strata"
        return f"{super().caption()}, adjusted for {by}"

    def findings(self) -> Sequence[Finding]:
        return paper_words.with_roles([*self.study.lead, *self.study.ratios[:-1]])

    def verdicts(self) -> Sequence[Verdict]:
        return list(self.study.verdicts)

    def _line(self, name: str, counts: Any, ratio: Finding) -> list[Cell]:
        cells = [grids.label(name)]
        for events, time in counts:
            rate = self.figures.share(divide(events, time))
            cells.append(Cell(f"{amount(events)}/{evenly([time])[0]} ({rate})"))
        return [*cells, self.cell(ratio)]

    def table(self) -> Grid:
        study, (lead,), (effect, homogeneity) = self.study, self.study.lead, self.verdicts()
        (*each, crude, _), (by, groups, _) = study.ratios, study.table.axes
        levels = dict(zip(by.named_levels, by.levels, strict=True))
        rows = [self._line(levels[f.group], study.compared[f.group], f) for f in each]
        rows.append(self._line("Crude", study.groups.counts, crude))
        blanks = [paper_tables.BLANK] * 2
        rows.append([grids.label("Adjusted"), *blanks, self.cell(lead), self.p_cell(effect)])
        sides = [f"{name}, n/T (rate)" for name in groups.named_levels]
        header = [phrases.subject(by) or "Stratum", *sides, self.heading(lead), "p"]
        rows.append(self.test_row("Test of homogeneity", homogeneity, len(header)))
        return paper_tables.grid(header, rows)

    def key(self) -> Iterator[str]:
        yield f"n/T, events over person-time; rates are{per_time(self.study.table, self.figures)}."

    def adjustment(self) -> Iterator[str]:
        by = self.study.table.axes[0]
        layers = adjusting.layers(by)
        yield f"The rate ratio was adjusted for {layers} by the Mantel-Haenszel method."
        if lacking := [x for x in by.named_levels if x not in self.study.compared]:
            yield (
                f"A group had no person-time in {listed(lacking)}, which counted only towards the "
                "crude figures."
            )

    def why_dash(self) -> str:
        return "too few groups or strata had events"
