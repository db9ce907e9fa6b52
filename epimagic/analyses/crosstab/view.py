"""The report of an r×c table."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import ClassVar

import numpy as np

from ..._errors import TableError, listed, quoted
from ...data import vocabulary
from ...data.counts import Counts
from ...data.notes import Note, assumed
from ...render.digits import p_value, percent
from ...render.pictures import Chart, Forest, Mosaic
from ...render.report import Cell, Grid, Prose, Step
from ...stats.basics import divide
from ..common import answers, cautions, designs, forests, grids, levels, multiplicity, phrases
from ..common.figures import Figures, unit_for
from ..common.view import SWAPS, View
from ..twobytwo import working as single
from . import odds, working
from .paper import CrosstabPaper
from .study import CrosstabStudy

MOST_CELLS_SHOWN = 400


class CrosstabView(View[CrosstabStudy]):
    paper = CrosstabPaper
    plots: ClassVar = {
        "mosaic": lambda view: view.mosaic(),
        "forest": lambda view: view.forest(),
        "odds": lambda view: view.odds_by_level(as_logs=False),
        "log-odds": lambda view: view.odds_by_level(as_logs=True),
    }
    swaps: ClassVar = dict(
        zip(("Reverse rows", "Reverse columns", "Transpose"), SWAPS.values(), strict=True)
    )

    def heading(self) -> str:
        rows, columns = self.table.axes
        if (table := self.study.compared) is not None:
            base = table.axes[0].spoken[self.study.reference(table)]
            return f"{table.axes[1].spoken[0]}: each level compared with {base}"
        if (
            (table := self.study.two_columns)
            and self.study.has_two_groups
            and not table.axes[0].name
        ):
            return "{} compared with {}".format(*table.axes[1].spoken)
        if not (rows.name or columns.name):
            return "Rows by columns"
        return " by ".join(phrases.subject(x) or listed(x.levels, 4) for x in (rows, columns))

    def context(self) -> Sequence[str]:
        rows, columns = self.study.observed.shape
        size = f"{phrases.people(sum(map(sum, self.study.counts)))} in a {rows}×{columns} table"
        table = self.study.compared
        return [size if table is None else designs.context(table, self.study.options, size)]

    def assumptions(self) -> Iterator[Note]:
        if (table := self.study.compared) is not None:
            yield from levels.on_reference(table, self.study.options.reference)

    def answer(self) -> Prose:
        study, test, source = self.study, self.study.test("pearson"), ""
        fisher = next(v.result for v in study.verdicts if v.result.method.startswith("fisher"))
        if cautions.are_small(study.expected.flat) and not math.isnan(fisher.p):
            test, source = fisher, "Fisher's "
        said = answers.on_p(test, study.options, "if there were no association", source)
        said += answers.on_trend(study.verdicts, test, study.options)
        i, j = map(
            int, np.unravel_index(np.nanargmax(np.abs(study.residuals)), study.observed.shape)
        )
        if test.p < 1 - study.options.level:
            rows, columns = (axis.spoken for axis in self.table.axes)
            expected = self.figures.number(study.expected[i, j], 1)
            said += answers.on_largest_gap(
                f"{rows[i]} with {columns[j]}", study.counts[i][j], expected
            )
        return said

    def counts_grid(self) -> Grid:
        grid, table = grids.counts(self.table), self._risks
        if table is None or table.axes[0] != self.table.axes[0]:
            return grid
        lines = [*table.counts, list(map(sum, zip(*table.counts, strict=True)))]
        risks, word = [divide(x[0], sum(x)) for x in lines], designs.risk_word(self.study.design)
        return grids.with_bars(grid, word, risks, self.figures, [self.study.reference(table)])

    @property
    def _risks(self) -> Counts | None:
        return self.study.compared if self.study.has_risks else None

    @cached_property
    def figures(self) -> Figures:
        rows = self._risks.counts if self._risks else ()
        return Figures(unit_for(divide(x[0], sum(x)) for x in rows), self.study.options.digits)

    def grids(self) -> Sequence[Grid]:
        study, found = self.study, [self.counts_grid()]
        is_small = study.observed.size <= MOST_CELLS_SHOWN
        if is_small and not found[0].marks:
            found.append(self._shares())
        if study.odds_shown:
            table = study.table_of_odds()
            found.append(odds.grid(study.odds_shown, table, self.figures, study.has_risks))
        found += map(self.measures_grid, filter(None, (study.ratios_shown, study.strengths)))
        if study.comparison_tests:
            found.append(self._comparison_tests())
        return [*found, self._expected()] if is_small else found

    def _comparison_tests(self) -> Grid:
        tests, alpha = self.study.comparison_tests, 1 - self.study.options.level
        rows = [
            [
                grids.label(label),
                Cell(p_value(result.p, alpha)),
                Cell(p_value(adjusted, alpha), tone="key"),
            ]
            for label, result, adjusted in tests
        ]
        name = "Fisher's exact" if tests[0].result.method == "fisher" else "Pearson's chi-square"
        header = list(map(grids.label, ("Level", "p", "Adjusted p")))
        caption, sides = (
            f"Each level against the reference, by {name} test",
            self.study.options.sides,
        )
        if sides != "two-sided":
            caption += f", one-sided ({sides})"
        return Grid(header, rows, caption)

    def _shares(self) -> Grid:
        study, table = self.study, self.study.compared
        if table is not None and self._risks:
            return grids.shares(
                table.axes[1].named_levels[0],
                table.axes[0].named_levels,
                table.counts,
                designs.risk_word(study.design),
                self.figures,
                study.reference(table),
            )
        # Shares are of the two groups, or of the cases and the controls, wherever those stand.
        table = study.two_columns
        columns = self.table.axes[1].levels
        by_column = table is not None and table.axes[1].levels in (columns, columns[::-1])
        totals = study.observed.sum(axis=0 if by_column else 1, keepdims=True)
        shares = study.observed / np.maximum(1, totals)
        caption = f"Percent of each {'column' if by_column else 'row'}"
        return self._cellwise(caption, lambda i, j: Cell(percent(shares[i, j])))

    def _expected(self) -> Grid:
        study, number = self.study, self.figures.number

        def cell(i: int, j: int) -> Cell:
            residual = study.residuals[i, j]
            text = f"{number(study.expected[i, j], 1)} ({number(residual)})"
            return Cell(text, tone="marked" if abs(residual) > 2 else "plain")

        return self._cellwise(
            "Expected count, and residual (O − E)/√E; any beyond ±2 are marked", cell
        )

    def _cellwise(self, caption: str, cell: Callable[[int, int], Cell]) -> Grid:
        (rows, columns), (down, across) = self._filled, self.table.axes
        header = ["", *(across.levels[j] for j in columns)]
        body = [[grids.label(down.levels[i]), *(cell(i, j) for j in columns)] for i in rows]
        return Grid(list(map(grids.label, header)), body, caption)

    @property
    def _filled(self) -> list[list[int]]:
        return [np.flatnonzero(self.study.observed.any(axis=axis)).tolist() for axis in (1, 0)]

    def remarks(self) -> Iterator[Note]:
        study = self.study
        for kind, axis, filled in zip(
            ("row", "column"), self.table.axes, self._filled, strict=True
        ):
            if empty := [level for n, level in enumerate(axis.levels) if n not in filled]:
                yield Note(f"Empty {kind}s are left out of the analysis: {listed(empty)}.")
        expected = study.expected[study.expected > 0].tolist()
        yield from cautions.on_small_expected(expected, "Use Fisher's")
        if study.observed.size > MOST_CELLS_SHOWN:
            yield Note(
                f"Past {MOST_CELLS_SHOWN} cells, expected counts and residuals are in the result "
                "but not shown."
            )
        if (table := study.two_columns) is not None:
            yield from levels.on_trend(
                table.axes[0], study.options.scores, "trend" in study.tests_shown()
            )
            yield from self._on_roles(table)
        elif not study.strengths and all(map(levels.shows_order, self.table.axes)):
            yield Note(
                "These tests ignore the order of the levels. For gamma and the linear-by-linear "
                "test, which use it, add --method all."
            )
        if study.strengths[1:]:
            yield Note("Gamma and the linear-by-linear test need both variables to be in order.")
            for axis in self.table.axes:
                yield from levels.on_disorder(axis, "Gamma")
        if study.compared is not None:
            yield from designs.notes(study.compared, study.design)
        if study.comparison_tests:
            yield multiplicity.note(study.comparison_tests, study.options.adjust)
        if any(
            f.is_wald and min(map(min, study.pairs[f.group].counts)) < 5 for f in study.ratios_shown
        ) or any(x.odds.is_wald and min(x.counts) < 5 for x in study.odds_shown):
            yield cautions.on_doubtful_wald("A count is under 5", self.flag("--method score"))

    def _on_roles(self, table: Counts) -> Iterator[Note]:
        """Which variable was taken for the outcome, unless the user or plain labels said so."""
        study, (others, two) = self.study, table.axes
        if others.is_outcome:
            yield Note(
                "There are no ratios, because the outcome has more than two levels. If the other "
                "variable is the outcome, swap the two columns."
            )
        elif study.has_two_groups:
            mend = f"If they are the outcome, add --event {quoted(two.levels[0])}."
            if len(others.levels) == 2:
                event = others.levels[vocabulary.first_level(others.levels) or 0]
                mend = f"For ratios, name the event, as in --event {quoted(event)}."
            yield assumed(f"{listed(two.levels)} are the groups, and no outcome", f"{mend}")
        elif not (two.is_outcome or table.case_control or study.options.event is not None):
            levels, event = listed(two.levels), quoted(two.levels[0])
            guess = f"{levels} are the outcome, and {event} is the event"
            yield assumed(guess, "To change that, use --event.")

    def working(self) -> Iterator[Step]:
        study = self.study
        yield from working.of_tests(study.test_input(), study.verdicts, study.options.sides)
        for level, pair in islice(study.pairs.items(), 1 if study.compared else 0):
            own = [f for f in study.ratios_shown if f.group == level]
            legend = single.legend(pair.counts, study.options.level)
            for step in (legend, *single.of_measures(pair.counts, own)):
                yield step._replace(title=f"{step.title}, {level}")
        if study.odds_shown:
            yield from odds.steps(study.odds_shown[0])
        if study.options.adjust:
            yield multiplicity.step(study.comparison_tests, study.options.adjust)

    def mosaic(self) -> Mosaic:
        names = (axis.spoken for axis in self.table.axes)
        rows, columns = (
            [own[i] for i in kept] for own, kept in zip(names, self._filled, strict=True)
        )
        title = "Each tile's area is its count; with no association the tiles would line up"
        core, alt = np.ix_(*self._filled), f"Mosaic plot. {''.join(self.answer())}"
        return Mosaic(
            self.study.observed[core], self.study.residuals[core], rows, columns, title, alt
        )

    def forest(self) -> Forest:
        if not self.study.ratios_shown:
            raise TableError(
                "A forest plot needs an outcome with two levels. Choose the mosaic plot."
            )
        return forests.of_findings(self.study.ratios_shown, self.figures, self.study.options)

    def odds_by_level(self, *, as_logs: bool) -> Chart:
        study = self.study
        return odds.chart(study.table_of_odds(), study.options, self.figures, as_logs=as_logs)
