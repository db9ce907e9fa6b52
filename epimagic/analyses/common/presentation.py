"""How a result is presented. This is all that the notebook layer sees of one."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from ..._errors import TableError, unknown
from ...data.base import Data
from ...data.counts import Counts, Trace
from ...data.notes import Note
from ...data.traces import RowTrace
from ...pasting.marking import mark_input
from ...render import rows_read
from ...render.exhibit import Exhibit
from ...render.framing import framed
from ...render.pictures import Picture, flow_diagram
from ...render.report import Grid, Report, Step
from . import cautions, verdicts
from .figures import Figures
from .options import Options, Plotted
from .paper import Paper
from .parsers import canonical
from .study import Study
from .view import View


class Presentation:
    """`name` is that of the analysis that made it, and `trace` that of the input that it read."""

    def __init__(self, name: str, view: View[Any], trace: Trace | RowTrace | None = None) -> None:
        self.name, self._view, self.trace = name, view, trace
        self._study: Study[Any, Any] = view.study
        self.data: Data = view.data
        self.table: Counts = self._study.table
        self.options: Options = self._study.options

    @cached_property
    def notes(self) -> tuple[Note, ...]:
        notes = (
            *self.table.notes,
            *cautions.on_level(self.options),
            *cautions.on_unused_method(self._study.findings_shown, self.options),
            *self._view.remarks(),
            *self._view.cautions(),
        )
        return tuple(dict.fromkeys(notes))

    @property
    def assumptions(self) -> list[Note]:
        """The guesses, which follow the context under the heading."""
        guesses = [note for note in self.notes if note.kind == "assumption"]
        return [*self._view.assumptions(), *guesses]

    def report(self, working: bool) -> Report:
        summary = self._summary
        if not working:
            return summary
        return replace(summary, asides=self.asides(), working=list(self._view.working()))

    def report_with_reading(self) -> Report:
        """The whole report, and how its text or its rows were read."""
        return self.with_reading(self.report(working=True), self.trace)

    def with_reading(self, report: Report, trace: Trace | RowTrace | None) -> Report:
        if isinstance(trace, RowTrace):
            return replace(report, rows_read=rows_read.grids(trace))
        return replace(report, reading=mark_input(trace, self.table) if trace else ())

    def exhibit(self) -> Exhibit:
        """The result as a paper shows it."""
        paper = self._paper
        own_caption = ": ".join(filter(None, (self.table.title, paper.caption())))
        return Exhibit(
            caption=self.options.title or own_caption,
            table=paper.table(),
            footnotes=[*paper.footnotes(), *paper.rows()],
            alerts=[note.text for note in self.notes if note.alert],
            picture=self.picture(None) if self._view.is_plot_wanted() else None,
        )

    def methods(self) -> str:
        return self._paper.methods()

    @property
    def _paper(self) -> Paper[Any]:
        return self._view.paper(self._view.study, self.figures)

    def at_once(self) -> "Presentation":
        """Itself, or a draft that lacks the slow tests until `prepare` has run."""
        study = self._study.without_slow_tests()
        return self if study is self._study else Presentation(self.name, type(self._view)(study))

    def prepare(self) -> None:
        self._study.run_tests()

    def asides(self) -> Sequence[tuple[str, Grid]]:
        return self._view.asides()

    @property
    def figures(self) -> Figures:
        return self._view.figures

    def as_text(self) -> str:
        return self._view.as_text()

    def counts_grid(self) -> Grid:
        return self._view.counts_grid()

    def grid_of_boxes(self) -> Grid:
        return self._view.grid_of_boxes()

    def mistaken_workings(self) -> Iterator[tuple[str, Iterable[Step]]]:
        return self._view.mistaken()

    def picture(self, kind: str | None, draw: int = 0, changes: Plotted | None = None) -> Picture:
        """The picture, under the result's options for it and any `changes` to those."""
        key = self.plot_kind(kind)
        # Options that name no kind are for every picture of the estimates.
        are_for_it = key == self.options.plot if self.options.plot else key != "flow"
        settings = self.options.plot_settings if are_for_it else {}
        framing = Plotted.holding(settings | (changes.plot_settings if changes else {})).framing
        if key == "flow":
            return framed(flow_diagram(self._view.flow(), "analysed"), framing)
        return framed(self._view.picture(key, draw), framing)

    @property
    def plot_kinds(self) -> list[str]:
        return self._view.plots_offered()

    @property
    def is_plot_wanted(self) -> bool:
        return self._view.is_plot_wanted() or bool(self.options.plot_settings)

    def fits_method(self, method: str) -> bool:
        return self._view.fits_method(method)

    def plot_kind(self, kind: str | None) -> str:
        kind = self.options.plot if kind is None else kind
        key = self.plot_kinds[0] if kind is None else canonical(kind)
        if key == "flow":
            if not self.data.flow:
                raise TableError(
                    "A flow diagram shows which rows were left out, and this result does not "
                    "come from rows. Give the analysis a file, a data frame or a dataset."
                )
        elif key not in self._view.plots:
            raise unknown("plot", kind, self._view.plots)
        return key

    @cached_property
    def _summary(self) -> Report:
        view, tests = self._view, self._study.verdicts
        title = self.table.title if self.options.title is None else self.options.title
        remarks = [note for note in self.notes if not note.alert and note.kind == "remark"]
        are_few = len(tests) <= verdicts.MOST_ON_A_LINE
        return Report(
            alerts=[note.text for note in self.notes if note.alert],
            headings=list(filter(None, (title, view.heading()))),
            context=[*view.context(), *map(str, self.assumptions)],
            answer=view.answer(),
            grids=[
                *view.grids_with_lead(),
                *([] if are_few else [verdicts.grid(tests, self.options)]),
            ],
            tests=verdicts.line(tests, self.options) if are_few else (),
            notes=list(map(str, remarks)),
        )
