"""Standardized rates and ratios in a paper."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import ClassVar

from ..._errors import counted, listed, quoted
from ...render.digits import amount, brief, evenly
from ...render.report import Cell, Grid
from ..common import grids, paper_tables, paper_words, phrases
from ..common.findings_paper import FindingsPaper
from ..common.measures import Finding
from ..rates.tables import per_time
from . import standards
from .study import CRUDE, RATIO, StandardizeStudy


class StandardizePaper(FindingsPaper[StandardizeStudy]):
    method_names: ClassVar = {
        ("rate", "gamma"): "the gamma method of Fay and Feuer",
        ("rate_ratio", "wald"): "the Wald method on the log scale",
        ("rate_ratio", "fay"): "Fay's F method",
        ("smr", "exact"): "the exact Poisson method",
    }
    test_names: ClassVar = {"exact": "the exact Poisson test"}

    def caption(self) -> str:
        if not self.study.has_time:
            return "Observed and expected events"
        bands, *_, columns = self.study.table.axes
        said = f"{columns.spoken[0]}, standardized for {phrases.subject(bands) or 'the bands'}"
        return paper_words.capitalized(said)

    @cached_property
    def _ratios(self) -> dict[int, Finding]:
        """Each population's standardized rate over that of the reference."""
        study = self.study
        if not study.more_findings:
            return {}
        return {
            n: RATIO.finding(study.compared(n), study.options, group=study.populations[n])
            for n in study.filled
            if n != study.reference
        }

    def findings(self) -> Sequence[Finding]:
        study = self.study
        return [*(study.lead if study.standard else ()), *self._ratios.values(), *study.smrs]

    def _columns(self) -> Iterator[tuple[str, Sequence[Cell]]]:
        """Each heading, with a cell for each population."""
        study, figures, filled = self.study, self.figures, self.study.filled
        totals = [study.cells[n].sum(axis=1) for n in filled]
        if any(study.populations):
            name = phrases.subject(study.table.axes[1]) or "Population"
            yield name, [grids.label(study.populations[n]) for n in filled]
        events, time = map(paper_words.capitalized, study.table.axes[-1].spoken)
        yield events, [Cell(amount(int(own[0]))) for own in totals]
        if study.has_time:
            yield time, list(map(Cell, evenly([float(own[1]) for own in totals])))
            crude = [CRUDE.finding(own, study.options) for own in totals]
            yield figures.label(crude[0]), [Cell(figures.value(rate)) for rate in crude]
        if study.standard:
            yield self.heading(study.lead[0]), list(map(self.cell, study.lead))
        if ratios := self._ratios:
            cells = [
                self.cell(ratios[n]) if n in ratios else paper_tables.REFERENCE for n in filled
            ]
            yield paper_tables.with_level(RATIO.label, study.options.level), cells
        if study.smrs:
            yield "Expected", [Cell(brief(study.indirect(n)[1])) for n in filled]
            yield self.heading(study.smrs[0]), list(map(self.cell, study.smrs))
        for verdict in self.verdicts():
            yield "p", [self.p_cell(verdict)]

    def table(self) -> Grid:
        header, columns = zip(*self._columns(), strict=True)
        return paper_tables.grid(header, list(zip(*columns, strict=True)))

    def key(self) -> Iterator[str]:
        if self.study.smrs:
            yield "SMR, standardized mortality or morbidity ratio."
        yield from self.estimates()

    def design(self) -> Iterator[str]:
        study = self.study
        size = counted(int(study.cells[:, 0].sum()), "event")
        if study.filled[1:]:
            size += f" in {counted(len(study.filled), 'population')}"
        yield f"Data on {size} were analysed."
        if study.has_time:
            yield f"The outcome was {quoted(study.table.axes[-1].spoken[0])}."

    def estimates(self) -> Iterator[str]:
        if self.study.has_time:
            yield f"Rates were expressed{per_time(self.study.table, self.figures)}."

    def adjustment(self) -> Iterator[str]:
        study, bands = self.study, self.study.table.axes[0]
        if study.standard:
            yield from self._on_standard()
        if self._ratios:
            yield f"The reference was {quoted(study.populations[study.reference])}."
        if not study.smrs:
            return
        source = "as given"
        if study.reference_rates:
            rates = phrases.in_series(
                f"{brief(rate, 6)} for {quoted(band)}"
                for band, rate in zip(bands.levels, study.reference_rates, strict=True)
            )
            source = f"from reference rates per unit of person-time of {rates}"
        yield (
            "The SMR was the observed over the expected number of events (indirect "
            f"standardization). Expected numbers were {source}, and were taken as known."
        )

    def _on_standard(self) -> Iterator[str]:
        study, bands, matching = self.study, self.study.table.axes[0], self.study.matching
        size = counted(len(matching.rows), "band")
        size += f" of {phrases.subject(bands)}" if phrases.subject(bands) else ""
        if isinstance(study.standard, str):
            title = standards.NAMED[study.standard].title
            standard = f"the {title} standard population, with its weights fitted to those bands"
        else:
            weights = (
                f"{amount(float(weight))} for {quoted(bands.levels[rows[0]])}"
                for rows, weight in zip(matching.rows, matching.weights, strict=True)
            )
            standard = f"a standard with the weights {phrases.in_series(weights)}"
        yield f"Rates were directly standardized, in {size}, to {standard}."
        used = {n for rows in matching.rows for n in rows}
        if lost := [level for n, level in enumerate(bands.levels) if n not in used]:
            yield f"The standardized rates left out {listed(lost)}, for want of person-time."

    def why_dash(self) -> str:
        return "there were no events"
