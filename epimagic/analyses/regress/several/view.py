"""The report of several models: one table, with a forest beside it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar

from ...._errors import TableError, counted
from ....data.notes import Note
from ....data.traces import Exclusion
from ....render.pictures import Forest
from ....render.report import Grid, Prose, Step
from ...common import grids, phrases
from ...common.figures import Figures
from ...common.view import View
from .. import confounding, main_table, notes, pictures
from ..by_kind import view_class
from ..view import RegressView
from . import answer
from .paper import SetPaper
from .study import SetStudy, subject_of

_MOST_UNFOLDED = 4


class SetView(View[SetStudy]):
    paper = SetPaper
    swaps: ClassVar = {}

    @cached_property
    def _views(self) -> list[RegressView[Any]]:
        return [view_class(part)(part) for part in self.study.parts]

    @cached_property
    def figures(self) -> Figures:
        """Rates are in one unit throughout."""
        return self._views[0].figures

    def fits_method(self, method: str) -> bool:
        return method != "all" and self._views[0].fits_method(method)

    def forest(self) -> Forest:
        return pictures.of_several(self.study.parts, self.figures, self.study.are_subgroups)

    def flow(self) -> Sequence[Exclusion]:
        frames = self.study.data.frames
        if not self.study.are_subgroups and len({frame.flow for frame in frames}) > 1:
            raise TableError(
                "Each model has its own complete rows. Draw the flow of the dataset, or of one "
                f"model, as in part({frames[0].exposure.name!r}).plot('flow')."
            )
        return super().flow()

    def heading(self) -> str:
        if self.study.are_subgroups:
            return f"{self._views[0].heading()}, in subgroups"
        return f"{self.table.axes[-1].spoken[0]}: {counted(len(self._views), 'exposure')}"

    def context(self) -> Sequence[str]:
        first = self._views[0]
        if self.study.are_subgroups or len({view.size() for view in self._views}) == 1:
            return first.context()
        return [
            f"{first.study.kind.name}; each model has its own complete rows",
            *first.context()[1:],
        ]

    def assumptions(self) -> Iterator[Note]:
        for view in self._views:
            yield from view.assumptions()

    def answer(self) -> Prose:
        return answer.write_answer(self.study, self.figures)

    def counts_grid(self) -> Grid:
        paper, parts = SetPaper(self.study, self.figures), self.study.parts
        if self.study.are_subgroups:
            return replace(paper.table(), caption=" ".join(paper.on_figures()))
        caption = f"{main_table.estimate_title(parts[0])}. {' '.join(paper.on_figures())}"
        return replace(
            main_table.of_exposures(parts, self.figures, is_narrow=True), caption=caption
        )

    def grids(self) -> Sequence[Grid]:
        return [self.counts_grid()]

    def asides(self) -> Sequence[tuple[str, Grid]]:
        if not self._folded:
            return ()
        rows = [
            [grids.label(names), grids.label(note.text)] for note, names in self._folded.items()
        ]
        return [
            ("Notes on each model's rows", Grid([grids.label("Model"), grids.label("Note")], rows))
        ]

    def remarks(self) -> Iterator[Note]:
        doubts = self._by_model(list(map(_doubts_of, self._views)))
        for note, names in (self._on_rows | doubts).items():
            if note.kind == "assumption" or not names:
                yield note
            elif note not in self._folded:
                yield replace(note, text=f"For {names}: {note.text}")
        if doubts:
            yield Note(
                "To follow advice on one model, run it alone: one exposure, and no subgroups."
            )
        first = self.study.parts[0]
        yield from notes.on_design(first)
        if first.e_values:
            yield Note(" ".join([confounding.MEANING, *confounding.on_rarity(self.study.parts)]))

    def cautions(self) -> Iterator[Note]:
        return answer.cautions(self.study)

    @cached_property
    def _on_rows(self) -> dict[Note, str]:
        return self._by_model([list(frame.notes) for frame in self.study.data.frames])

    @cached_property
    def _folded(self) -> dict[Note, str]:
        """Each model may have lost rows of its own, and many such remarks would bury the rest."""
        remarks = {
            note: names
            for note, names in self._on_rows.items()
            if names and not note.alert and note.kind == "remark"
        }
        return remarks if len(remarks) > _MOST_UNFOLDED else {}

    def _by_model(self, each: Sequence[Sequence[Note]]) -> dict[Note, str]:
        """Each note once, with the models that have it; blank if all do."""
        owners: dict[Note, list[str]] = {}
        for part, own in zip(self.study.parts, each, strict=True):
            is_of_all = self.study.are_subgroups and not part.modifier
            for note in dict.fromkeys(own):
                name = "everyone" if is_of_all else subject_of(part).short_label
                owners.setdefault(note, []).append(name)
        return {
            note: "" if len(names) == len(each) else phrases.in_series(names)
            for note, names in owners.items()
        }

    def working(self) -> Iterator[Step]:
        """That of the first model. Each of the others is worked in the report of its own part."""
        first = self._views[0]
        for step in first.working():
            yield step._replace(title=f"{first.study.exposure.short_label}: {step.title}")


def _doubts_of(view: RegressView[Any]) -> list[Note]:
    """Those on one model's fit, and on its figures that the table shows."""
    shown = [*view.study.ratios, *view.study.crude_ratios]
    return [*view.doubts(), *view.cautions_on(shown)]
