"""Many comparisons in a paper, as an outbreak's table of foods has them."""

from collections.abc import Iterator, Sequence
from typing import Any

from ..._errors import counted, quoted
from ...render.report import Grid
from ..common import adjusting, grids, paper_tables, paper_words, phrases
from ..common.findings_paper import FindingsPaper
from ..common.measures import Finding, Verdict
from ..common.paper import on_flow
from ..stratified import paper as stratified
from ..twobytwo import paper as single
from . import labels
from .study import CompareStudy


class ComparePaper(FindingsPaper[CompareStudy]):
    method_names = stratified.METHOD_NAMES

    def columns(self) -> list[Sequence[Finding]]:
        """Each has a ratio for every line."""
        return [self.study.lead]

    def caption(self) -> str:
        table = self.study.table
        if self.study.are_outcomes:
            return "Outcomes: {} compared with {}".format(*labels.of_groups(table))
        return paper_words.capitalized(f"{table.axes[-1].spoken[0]}, by exposure")

    def findings(self) -> Sequence[Finding]:
        names = labels.of_lines(self.study.table)
        return [f._replace(group=names[f.group]) for column in self.columns() for f in column]

    def verdicts(self) -> Sequence[Verdict]:
        return [Verdict(self.study.line_test[1], line.tested.result) for line in self.study.lines]

    def table(self) -> Grid:
        study, figures, options = self.study, self.figures, self.study.options
        names, columns = labels.of_lines(study.table), self.columns()
        sides = study.table.axes[-2 if study.has_risks else -1].named_levels
        header = [
            "Outcome" if study.are_outcomes else study.table.axes[0].name or "Exposure",
            *paper_tables.two_sides_headings(sides, figures, study.has_risks),
            *(self.heading(column[0]) for column in columns),
            *(["p", "Adjusted p"] if options.adjust else ["p"]),
        ]
        rows = []
        for line, *ratios in zip(study.lines, *columns, strict=True):
            counts = paper_tables.two_sides(line.counts, figures, study.has_risks)
            tests = paper_tables.corrected_p_cells(line.tested, options, options.adjust)
            rows.append([grids.label(names[line.label]), *counts, *map(self.cell, ratios), *tests])
        return paper_tables.grid(header, rows)

    def key(self) -> Iterator[str]:
        study = self.study
        if study.are_outcomes and study.has_risks:
            yield "n/N, number with the outcome over the total."
        else:
            yield paper_tables.on_two_sides(
                study.table.axes[-1 if study.has_risks else -2].spoken[0]
            )

    def design(self) -> Iterator[str]:
        study, table = self.study, self.study.table
        line = "outcome" if study.are_outcomes else "exposure"
        lines = counted(len(study.lines), line)
        # "A trial with 3 exposures" would say that it allocated them all.
        link = "that recorded" if study.design == "trial" and not study.are_outcomes else "with"
        yield paper_words.on_design(study.design, bool(study.options.design), lines, link)
        first, second = labels.of_groups(table)
        if [first, second] == table.axes[-2].spoken:
            first, second = quoted(first), quoted(second)
        if not study.are_outcomes:
            yield f"The outcome was {quoted(table.axes[-1].spoken[0])}."
        yield f"For each {line}, the {study.lead[0].label.lower()} compared {first} with {second}."

    def adjustment(self) -> Iterator[str]:
        return single.on_odds_ratios(self.findings())

    def tests(self) -> Iterator[str]:
        study = self.study
        yield from super().tests()
        yield from paper_words.on_multiplicity(
            [x.tested for x in study.lines], study.options.adjust
        )

    def rows(self) -> Iterator[str]:
        """The flow holds only the conditions. Each line then loses rows of its own."""
        flow, sizes = (
            self.study.data.flow,
            {sum(map(sum, line.counts)) for line in self.study.lines},
        )
        if not flow:
            return
        if not self.study.options.count and sizes == {flow[-1].left}:
            yield from on_flow(flow)
            return
        if any(step.excluded for step in flow):
            yield from on_flow(flow, "eligible")
        if not self.study.options.count:
            used = " to ".join(f"{x:,}" for x in sorted({min(sizes), max(sizes)}))
            yield (
                "Each comparison left out any record that lacked one of its values or was in "
                f"neither group, and so had {used} people."
            )


class StrataPaper(ComparePaper):
    study: Any  # Its class stands beside the view, which imports this module.

    def columns(self) -> list[Sequence[Finding]]:
        crude = [f._replace(label=f"Crude {f.label.lower()}") for f in self.study.crude]
        return [crude, self.study.lead]

    def caption(self) -> str:
        return f"{super().caption()}, adjusted for {phrases.subject(self.study.table.axes[1])}"

    def key(self) -> Iterator[str]:
        yield from super().key()
        yield "The counts are of all strata together."

    def method_of(self, finding: Finding) -> str:
        """A crude ratio's measure has a name of its own, and the methods of the plain one."""
        key = self.study.ratio.name, paper_words.method_key(finding)
        return self.method_names.get(key) or paper_words.method_of(finding)

    def adjustment(self) -> Iterator[str]:
        layers = adjusting.layers(self.study.table.axes[1])
        ways = (stratified.WAYS[paper_words.method_key(f)] for f in self.study.lead)
        yield f"Ratios were adjusted for {layers} {' or '.join(dict.fromkeys(ways))}."
        yield from single.on_odds_ratios(self.columns()[0])
