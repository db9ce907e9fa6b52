"""The report of two ratings."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import ClassVar

from ..._errors import counted, listed
from ...data.counts import Counts
from ...data.notes import Note
from ...render.pictures import Chart, Panel, Series
from ...render.report import Grid, Prose, Step, Strong, say
from ...stats import raters
from ..common import answers, grids, levels, phrases
from ..common.measures import Finding
from ..common.view import View
from . import working
from .paper import AgreementPaper
from .study import AgreementStudy


class AgreementView(View[AgreementStudy]):
    paper = AgreementPaper
    plots: ClassVar = {"forest": lambda view: view.forest(), "totals": lambda view: view.totals()}
    swaps: ClassVar = {
        "Reverse order": lambda table: table.reversed(0).reversed(1),
        "Transpose": Counts.transposed,
    }

    @property
    def _raters(self) -> list[str]:
        names = zip(self.table.axes, ("First rating", "Second rating"), strict=True)
        return [phrases.subject(axis) or usual for axis, usual in names]

    def heading(self) -> str:
        return "Agreement of {} (rows) with {} (columns)".format(*self._raters)

    def context(self) -> Sequence[str]:
        size = len(self.study.counts)
        return [
            f"{counted(sum(self.study.matches), 'subject')} in {size} "
            f"{'category' if size == 1 else 'categories'}"
        ]

    @property
    def _chance(self) -> str:
        return self.figures.share(raters.kappa_parts(self.study.observed, "cohen")[1])

    def answer(self) -> Prose:
        raw, (kappa,), figures = self.study.findings[0], self.study.lead, self.figures
        said = say(
            "The two agreed on {} of subjects; chance alone would give {}.",
            Strong(figures.value(raw)),
            self._chance,
        )
        if math.isnan(kappa.estimate.value):
            return said
        weighting = kappa.estimate.method
        weighted = f"With part credit for near misses, kappa with {weighting} weights"
        return said + say(
            " {} is {}{}, where 0 is chance and 1 is perfect.",
            "Kappa" if weighting == "cohen" else weighted,
            Strong(figures.value(kappa)),
            "" if self.study.why_doubtful else answers.with_interval(kappa, figures),
        )

    def counts_grid(self) -> Grid:
        diagonal = [(n, n) for n in range(len(self.study.counts))]
        return grids.counts(self.table, diagonal, "Those who agree are marked")

    def grids(self) -> Sequence[Grid]:
        counts, measures = super().grids()
        measures = grids.with_figure(measures, "Agreement by chance", self._chance, at=1)
        return [counts, replace(measures, null_name="chance")]

    def remarks(self) -> Iterator[Note]:
        study, (rows, columns) = self.study, self.table.axes
        if rows.levels != columns.levels:
            yield Note(
                "The rows and the columns now differ in their labels. They are matched by place.",
                True,
            )
        is_weighted = study.findings[-1].estimate.method != "cohen"
        # The result gives a weighted kappa on request, so the order matters even if none is shown.
        weighted = "Weighted kappa" if is_weighted else "Weighted kappa, unlike the kappa shown,"
        yield from levels.on_disorder(rows, weighted)
        if study.why_doubtful and not math.isnan(study.lead[0].estimate.lower):
            yield Note(f"{study.why_doubtful}, so kappa's interval is unreliable.")
        if is_weighted:
            yield Note(f"Weights give credit for near misses, in the order {listed(rows.levels)}.")
        if study.verdicts[0].result.p < 1 - study.options.level:
            yield Note("The two use the categories at different rates; compare the totals.")

    def why_undefined(self, finding: Finding | None) -> str:
        if not self.study.matches[1]:
            return "the two never differ"
        return "the table has too little variety"

    def mistaken(self) -> Iterator[tuple[str, Iterable[Step]]]:
        yield from ()  # Every figure is the same on a table that is turned or transposed.

    def working(self) -> Iterator[Step]:
        return working.steps(self.study.observed, self.study.findings, self.study.verdicts)

    def totals(self) -> Chart:
        names, observed = self.table.axes[0].levels, self.study.observed
        places, (first, second) = list(range(len(names))), self._raters
        series = [
            Series("bars", places, observed.diagonal(), "Both"),
            Series("points", places, observed.sum(axis=1), first, 1),
            Series("points", places, observed.sum(axis=0), second, 2),
        ]
        title = "How many each put in a category, and on how many they agreed"
        figures = "; ".join(
            f"{x} {n:,.0f}" for x, n in zip(names, observed.diagonal(), strict=True)
        )
        return Chart(
            [[Panel(series, "", "Subjects", categories=names)]],
            title,
            f"Bar chart. {title}. Agreed: {figures}.",
        )
