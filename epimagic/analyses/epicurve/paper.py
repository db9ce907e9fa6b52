"""An epidemic curve in a paper."""

import calendar
from collections.abc import Iterator

from ..._errors import counted, quoted
from ...render.digits import amount
from ...render.report import Grid
from ..common import grids, paper_tables
from ..common.paper import Paper, on_flow
from .study import CurveStudy

_MOST_PEAKS = 3


class CurvePaper(Paper[CurveStudy]):
    @property
    def _cases(self) -> int:
        return int(self.study.bars.sum())

    def caption(self) -> str:
        return f"Cases by {self.study.data.label}"

    def table(self) -> Grid:
        study = self.study
        peaks = [study.table.axes[0].levels[n] for n in study.peaks]
        if more := peaks[_MOST_PEAKS:]:
            peaks[_MOST_PEAKS:] = [f"{len(more):,} more"]
        most = counted(int(study.bars[study.peaks[0]].sum()), "case")
        lines = [("Cases", amount(self._cases))]
        for level, cases in zip(study.data.group_levels, study.bars.sum(axis=0), strict=False):
            share = paper_tables.of_all(int(cases), self._cases).text
            lines.append((f"{study.data.group_label}: {level}", share))
        lines += [
            ("First onset", study.time_text(study.times[0])),
            ("Median onset", study.time_text(study.median)),
            ("Peak", f"{'; '.join(peaks)} ({most}{' each' if peaks[1:] else ''})"),
            ("Last onset", study.time_text(study.times[-1])),
        ]
        return paper_tables.grid(["", "Value"], [list(map(grids.label, line)) for line in lines])

    def footnotes(self) -> Iterator[str]:
        return self.analysis()

    def design(self) -> Iterator[str]:
        data = self.study.data
        by = f", divided by {quoted(data.group_label)}" if data.group_levels else ""
        cases = counted(self._cases, "case")
        yield f"An epidemic curve of {cases} was drawn by {quoted(data.label)}{by}."

    def analysis(self) -> Iterator[str]:
        study = self.study
        if study.options.cumulative:
            yield "New cases were taken as the differences between running totals."
        said = f"Cases were counted in intervals of {study.interval}"
        if study.interval.unit == "week" and not study.interval.from_new_year:
            said += f", beginning on {calendar.Day(study.interval.first_weekday).name.title()}"
        if study.has_week_numbers:
            said += f" and numbered as {'MMWR' if study.data.first_weekday else 'ISO'} weeks"
        yield f"{said}."
        yield "The median onset was that of the middle case, or of the earlier of two."

    def rows(self) -> Iterator[str]:
        """The flow ends before the onsets are looked at, so it cannot say what was analysed."""
        study, flow = self.study, self.study.data.flow
        if any(step.excluded for step in flow):
            yield from on_flow(flow, "selected")
        if undated := study.data.undated:
            yield f"The curve left out {counted(undated, 'case')} with no known onset."
        if study.far_cases:
            cases = counted(study.far_cases, "case")
            yield f"The curve left out {cases} whose onset lay far from the rest."
