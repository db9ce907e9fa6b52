"""An r×c table in a paper."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property

from ..._errors import listed, quoted
from ...data.counts import Counts
from ...render.digits import DASH
from ...render.report import Cell, Grid
from ..common import cautions, designs, grids, paper_tables, paper_words, phrases
from ..common.findings_paper import FindingsPaper
from ..common.measures import Finding, Verdict
from ..twobytwo import paper as single
from ..twobytwo.measures import TESTS
from .study import CrosstabStudy


class CrosstabPaper(FindingsPaper[CrosstabStudy]):
    method_names = single.METHOD_NAMES

    def caption(self) -> str:
        if (table := self.study.compared) is not None:
            levels, outcomes = table.axes
            said = f"{outcomes.spoken[0]}, by {phrases.subject(levels) or 'level'}"
        else:
            said = " by ".join(
                phrases.subject(x) or listed(x.levels, 4) for x in self.study.table.axes
            )
        return paper_words.capitalized(said)

    @cached_property
    def _ratios(self) -> dict[str, Finding]:
        study, label = self.study, designs.label(self.study.ratio, self.study.design)
        pairs = {} if study.compared is None else study.pairs
        return {
            level: study.ratio.finding(pair.counts, study.options, None, label, level)
            for level, pair in pairs.items()
        }

    def findings(self) -> Sequence[Finding]:
        return list(self._ratios.values())

    @property
    def _is_exact(self) -> bool:
        """Whether Fisher's test stands in for Pearson's, as it does in the report's answer."""
        are_small = cautions.are_small(self.study.expected.flat)
        return are_small and not math.isnan(self.verdict("fisher").result.p)

    def verdicts(self) -> Sequence[Verdict]:
        """The test of association, and then any of trend."""
        names = ["fisher" if self._is_exact else "pearson", "trend"]
        return [self.verdict(name) for name in names if name in self.study.tests_shown()]

    def table(self) -> Grid:
        table = self.study.compared
        header, rows = self._of_cells() if table is None else self._of_levels(table)
        width = len(header) + 1
        names = zip(("Test of association", "Test for trend"), self.verdicts(), strict=False)
        rows += [self.test_row(name, verdict, width) for name, verdict in names]
        adjusted = ["Adjusted p"] if self.study.comparison_tests else []
        return paper_tables.grid([*header, "p", *adjusted], rows)

    @property
    def _is_by_column(self) -> bool:
        """Shares are of the two groups, wherever those stand."""
        table, columns = self.study.two_columns, self.study.table.axes[1].levels
        return table is not None and table.axes[1].levels in (columns, columns[::-1])

    def _of_cells(self) -> tuple[list[str], list[list[Cell]]]:
        (down, across), counts = self.study.table.axes, self.study.counts
        of_columns, rows = list(map(sum, zip(*counts, strict=True))), []
        for level, row in zip(down.levels, counts, strict=True):
            totals = of_columns if self._is_by_column else [sum(row)] * len(row)
            rows.append([grids.label(level), *map(paper_tables.of_all, row, totals)])
        return [phrases.subject(down), *(f"{x}, n (%)" for x in across.named_levels)], rows

    def _of_levels(self, table: Counts) -> tuple[list[str], list[list[Cell]]]:
        study, figures, (levels, outcomes) = self.study, self.figures, table.axes
        if study.has_risks:
            event = paper_words.capitalized(outcomes.spoken[0])
            headings = [f"{event}, {paper_tables.out_of_heading(figures)}"]
            counts = [[paper_tables.out_of(row, figures)] for row in table.counts]
        else:
            headings = [f"{name}, n (%)" for name in outcomes.named_levels]
            totals = list(map(sum, zip(*table.counts, strict=True)))
            counts = [list(map(paper_tables.of_all, row, totals)) for row in table.counts]
        ratios = {level: self.cell(finding) for level, finding in self._ratios.items()}
        ratios[levels.levels[study.reference(table)]] = paper_tables.REFERENCE
        tests = {
            test.label: paper_tables.corrected_p_cells(test, study.options, study.options.adjust)
            for test in study.comparison_tests
        }
        rows = [
            [grids.label(x), *cells, ratios.get(x, Cell(DASH)), *tests.get(x, ())]
            for x, cells in zip(levels.levels, counts, strict=True)
        ]
        ratio = self.heading(self.findings()[0])
        return [phrases.subject(levels) or "Level", *headings, ratio], rows

    def key(self) -> Iterator[str]:
        if self.study.compared is None:
            yield f"Percentages are of each {'column' if self._is_by_column else 'row'}."

    def design(self) -> Iterator[str]:
        study, table = self.study, self.study.compared
        size = phrases.people(sum(map(sum, study.counts)))
        if table is None:
            down, across = study.observed.shape
            names = [phrases.subject(axis) for axis in study.table.axes]
            of = " of {} by {}".format(*map(quoted, names)) if all(names) else ""
            yield f"Data on {size} were analysed in a {down}×{across} table{of}."
            return
        yield paper_words.on_design(study.design, bool(study.options.design), size)
        levels, outcomes = table.axes
        of = f" of {quoted(phrases.subject(levels))}" if phrases.subject(levels) else ""
        yield (
            f"The outcome was {quoted(outcomes.spoken[0])}, and each level{of} was compared with "
            f"{quoted(levels.levels[study.reference(table)])} by the unadjusted "
            f"{self.findings()[0].label.lower()}."
        )

    def adjustment(self) -> Iterator[str]:
        if self.study.test_input().core.shape != self.study.observed.shape:
            yield "Empty rows and columns were left out of the tests."
        yield from single.on_odds_ratios(self.findings())

    def tests(self) -> Iterator[str]:
        study, options, data = self.study, self.study.options, self.study.test_input()
        names = {"trend": "the Cochran-Armitage test for trend"}
        if data.core.shape != (2, 2):
            names["fisher"] = "the Fisher-Freeman-Halton exact test"
        trends = "a rising trend", "a falling trend"
        yield from paper_words.on_tests(self.verdicts(), options.sides, names, trends)
        if self._is_exact:
            yield paper_words.SMALL_EXPECTED
        if study.two_columns is not None and "trend" in study.tests_shown():
            yield paper_words.on_scores(data.scores, study.two_columns.axes[0].levels)
        if tests := study.comparison_tests:
            verdict = Verdict(TESTS[tests[0].result.method], tests[0].result)
            name = paper_words.name_test(verdict, options.sides, {}, paper_words.RATIOS)
            yield f"Each level was tested against the reference by {name}."
            yield from paper_words.on_multiplicity(tests, options.adjust)
