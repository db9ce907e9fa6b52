"""The report of an epidemic curve."""

from collections.abc import Iterator, Sequence
from typing import ClassVar

from ..._errors import counted, quoted
from ...data.notes import Note
from ...render.digits import amount
from ...render.report import Cell, Grid, Prose, Step, Strong, say
from ..common import grids, phrases
from ..common.view import View
from ..common.working import line
from . import intervals, pictures
from .paper import CurvePaper
from .study import CurveStudy

_MOST_NAMED = 3
_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


class CurveView(View[CurveStudy]):
    paper = CurvePaper
    has_exercises = False
    swaps: ClassVar = {}
    plots: ClassVar = {
        "curve": lambda view: pictures.curve(view.study, has_boxes=None),
        "bars": lambda view: pictures.curve(view.study, has_boxes=False),
        "boxes": lambda view: pictures.curve(view.study, has_boxes=True),
    }
    leads_with_plot = True

    @property
    def _cases(self) -> int:
        return int(self.study.bars.sum())

    def heading(self) -> str:
        own = self.study.data
        return f"Epidemic curve: cases by {own.label}" + (
            f" and {own.group_label}" if own.group_levels else ""
        )

    def context(self) -> Sequence[str]:
        study = self.study
        said = f"{counted(self._cases, 'case')}, in intervals of {study.interval}"
        if study.interval.unit == "week":
            said += f", which begin on {_WEEKDAYS[study.interval.first_weekday]}"
        if study.has_week_numbers:
            said += f", numbered as {'MMWR' if study.data.first_weekday else 'ISO'} weeks"
        return [
            said if study.options.interval else f"{said} (chosen to suit; --interval sets another)"
        ]

    def _peak(self) -> str:
        names = [self.table.axes[0].levels[n] for n in self.study.peaks]
        more = [f"{len(names) - _MOST_NAMED:,} more"] if names[_MOST_NAMED:] else []
        return "; ".join([*names[:_MOST_NAMED], *more])

    def answer(self) -> Prose:
        study = self.study
        first, middle, last = map(study.time_text, (study.times[0], study.median, study.times[-1]))
        most = counted(int(study.bars[study.peaks[0]].sum()), "case")
        if len(study.times) == 1:
            said = say("Every onset was at {}.", Strong(first))
        else:
            said = say(
                "Onsets ran from {} to {}, and half had come by {}.",
                Strong(first),
                Strong(last),
                middle,
            )
        if len(study.peaks) == 1 < len(study.bars):
            said += say(" The peak was {}, with {}.", Strong(self._peak()), most)
        elif len(study.peaks) > 1:
            said.append(f" There was no one peak: {len(study.peaks):,} intervals had {most} each.")
        if undated := study.data.undated:
            said.append(f" No onset is known for {counted(undated, 'more case')}.")
        return said

    def counts_grid(self) -> Grid:
        study, groups = self.study, self.study.data.group_levels
        rows = []
        for name, row in zip(self.table.axes[0].levels, study.bars.tolist(), strict=True):
            counts = [*row, sum(row)] if groups else row
            rows.append([grids.label(name), *(Cell(amount(x)) for x in counts)])
        return Grid(list(map(grids.label, ["Interval", *groups, "Cases"])), rows)

    def grids(self) -> Sequence[Grid]:
        study = self.study
        peak = f"{self._peak()} ({counted(int(study.bars[study.peaks[0]].sum()), 'case')})"
        figures = {
            "First onset": study.time_text(study.times[0]),
            "Peak": peak,
            "Median onset": study.time_text(study.median),
            "Last onset": study.time_text(study.times[-1]),
            "Cases drawn": amount(self._cases),
            "Cases with no onset": amount(study.data.undated),
        }
        if study.far_cases:
            figures["Cases left out as far off"] = amount(study.far_cases)
        rows = [[grids.label(name), grids.label(text)] for name, text in figures.items()]
        return [Grid([grids.label("Summary"), grids.label(study.data.label)], rows)]

    def asides(self) -> Sequence[tuple[str, Grid]]:
        return [("The cases in each interval", self.counts_grid())]

    def remarks(self) -> Iterator[Note]:
        study = self.study
        if study.far_cases:
            far = list(map(study.time_text, study.far_times))
            more = [f"{len(far) - 6:,} more"] if far[6:] else []
            yield Note(
                f"{counted(study.far_cases, 'case')} lay far from the rest, at "
                f"{phrases.in_series([*far[:6], *more])}, and may be mistyped. The curve and its "
                "figures leave such onsets out. Correct them, or if right, add --all-dates.",
                alert=True,
            )
        if doubtful := list(map(study.time_text, study.doubtful_times[:6])):
            yield Note(
                f"The curve includes {phrases.in_series(doubtful)}, far from the rest. Check for a "
                "mistyped month; if there is none, add --all-dates.",
                alert=True,
            )
        yield from self._on_coarse_times()
        step = intervals.finest(study.times, study.data.are_dates)
        if (
            not study.data.are_weeks
            and study.interval.length < step.length
            and len(study.times) > 1
        ):
            yield Note(f"The onsets seem to come in steps of {step}, so some bars are empty.")
        if study.data.undated > self._cases / 4:
            yield Note(
                "Many rows have no onset. If those people were not ill, select the cases with "
                "--where, so that they are not counted as cases."
            )

    def _on_coarse_times(self) -> Iterator[Note]:
        """Remarks on cases whose onset is known less closely than the bars suggest."""
        study = self.study
        if study.data.are_weeks and study.interval.unit != "week":
            yield Note(
                f"Each week's cases are in the {study.interval.unit} in which it begins, so some "
                "bars hold more weeks than others."
            )
        if not study.untimed:
            return
        said = (
            f"In {quoted(study.data.label)}, {counted(study.untimed, 'case')} seem to have a date "
            "but no time of day"
        )
        if study.interval.length < intervals.DAY:
            yield Note(
                f"{said}, and were drawn at midnight, which may make a false peak. Add "
                '--interval "1 day", or fill in their times.',
                alert=True,
            )
        elif study.options.interval is None:
            yield Note(f"{said}, so no bar is shorter than a day.")

    def working(self) -> Iterator[Step]:
        cases = self._cases
        rank = line("rank", "(n + 1)/2", {"n": cases}, (cases + 1) / 2)
        remark = "It is that of the case at this rank; between two cases, the earlier."
        yield Step("The median onset", [rank], remark, key="median")
