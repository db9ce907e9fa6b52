"""What an analysis supplies so that its numbers can be shown."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any, ClassVar

from ..._errors import TableError
from ...data.base import Data
from ...data.counts import Counts
from ...data.notes import Note
from ...data.traces import Exclusion
from ...render.pictures import Forest, Picture
from ...render.report import Grid, Prose, Step
from . import cautions, forests, grids
from .dials import Dial
from .figures import Figures
from .measures import Finding
from .paper import Paper
from .study import Study

Swaps = Mapping[str, Callable[[Counts], Counts]]

SWAPS: Swaps = {
    "Swap groups": lambda table: table.reversed(-2),
    "Swap outcomes": lambda table: table.reversed(-1),
    "Transpose": Counts.transposed,
}
_SWAPPED = {
    "Swap groups": "the two groups swapped",
    "Swap outcomes": "the two outcomes swapped",
    "Swap rows": "the two results swapped",
    "Swap columns": "the two true states swapped",
    "Transpose": "its rows and columns swapped",
}


class View[Numbers: Study[Any, Any]]:
    """The words, tables and pictures of a study."""

    plots: ClassVar[Mapping[str, Callable[[Any], Picture]]] = {"forest": lambda view: view.forest()}
    paper: ClassVar[type[Paper[Any]]] = Paper
    swaps: ClassVar[Swaps] = SWAPS
    dials: ClassVar[Sequence[Dial]] = ()
    redrawable: ClassVar[Sequence[str]] = ()
    takes_flags: ClassVar[bool] = True  # Stata's commands have none of ours.
    leads_with_plot: ClassVar[bool] = False  # A notebook then shows its first plot unasked.
    has_exercises: ClassVar[bool] = True
    why_not_editable: ClassVar[str] = ""
    pairing: ClassVar[str] = ""  # The test that score intervals always agree with.

    def __init__(self, study: Numbers) -> None:
        self.study, self.table = study, study.table
        self.data: Data = study.data  # As the result stores them.

    @cached_property
    def figures(self) -> Figures:
        return Figures(places=self.study.options.digits)

    def heading(self) -> str:
        """How the table was read."""
        raise NotImplementedError

    def context(self) -> Sequence[str]:
        """The design and the size."""
        raise NotImplementedError

    def assumptions(self) -> Iterable[Note]:
        """Guesses that are shown under the heading, and are not among the result's notes."""
        return ()

    def answer(self) -> Prose:
        """The opening sentences, about the study's `lead`. Each figure must stand in a table."""
        raise NotImplementedError

    def counts_grid(self) -> Grid:
        """The cells that carry slots become the editor's boxes."""
        raise NotImplementedError

    def grid_of_boxes(self) -> Grid:
        """Where an editor's boxes go. It must need nothing of the options, which may not fit."""
        return self.counts_grid()

    def grids(self) -> Sequence[Grid]:
        return [self.counts_grid(), self.measures_grid(self.study.findings_shown)]

    def asides(self) -> Sequence[tuple[str, Grid]]:
        """Tables that are folded away, each with its name."""
        return ()

    def as_text(self) -> str:
        """Its data as they would be typed, if an editor is to offer them in a box of text."""
        return ""

    def working(self) -> Iterable[Step]:
        raise NotImplementedError

    def remarks(self) -> Iterable[Note]:
        return ()

    def why_undefined(self, finding: Finding | None) -> str:
        """The reason for a dash in a finding, or in a test if there is no finding."""
        return "a formula would divide by a count of 0"

    def cautions(self) -> Iterator[Note]:
        """The notes that any findings and tests may earn."""
        study, findings = self.study, self.study.findings_shown
        yield from cautions.on_fallbacks(findings, study.options)
        yield from cautions.on_dashes(findings, study.verdicts, self.why_undefined)
        remedy = f" Score intervals always agree with {self.pairing}." if self.pairing else ""
        if self.pairing and study.options.method not in ("score", "all"):
            remedy = (
                f" Score intervals{self.flag('--method score')} always agree with {self.pairing}."
            )
        yield from cautions.on_disagreement(list(map(study.trusted, findings)), study, remedy)

    def mistaken(self) -> Iterator[tuple[str, Iterable[Step]]]:
        """The working as a student might do it on the wrong table, with what to tell them."""
        for name, swap in self.swaps.items():
            study = type(self.study)(swap(self.table), self.study.options)
            with suppress(TableError):
                study.check()
                yield (
                    f"That comes from the table with {_SWAPPED.get(name, 'its order turned')}. "
                    "Check the heading.",
                    type(self)(study).working(),
                )

    def plots_offered(self) -> list[str]:
        """Those of its plots that suit this study. The first is the usual one."""
        return list(self.plots)

    def fits_method(self, method: str) -> bool:
        """Whether an editor should offer a choice of the method option."""
        return True

    def is_plot_wanted(self) -> bool:
        """Whether a notebook shows the usual plot unasked."""
        return self.leads_with_plot

    def picture(self, kind: str, draw: int) -> Picture:
        """`draw` numbers the redrawings of a plot that rests on chance."""
        return self.plots[kind](self)

    def flow(self) -> Sequence[Exclusion]:
        """The steps from the rows that were read to those that were analysed."""
        return self.data.flow

    def flag(self, flag: str) -> str:
        """A flag in brackets, to follow some advice; nothing for a command that takes none."""
        return f" ({flag})" if self.takes_flags else ""

    def measures_grid(self, findings: Sequence[Finding], caption: str = "") -> Grid:
        """A row for each finding, and under a doubtful one its substitute."""
        rows, listed = [], {(f.name, f.estimate.method) for f in findings}
        for finding in findings:
            trusted = self.study.trusted(finding)
            rows.append(finding)
            if (trusted.name, trusted.estimate.method) not in listed:
                rows.append(trusted)
        lead = {f.measure.name for f in self.study.lead}
        return grids.measures(rows, self.figures, self.study.options, caption, lead)

    def grids_with_lead(self) -> Sequence[Grid]:
        """The report's tables, with one more for any lead finding that they lack."""
        found = list(self.grids())
        lacking = [f for f in self.study.lead if not any(grids.shows(x, f) for x in found)]
        return [*found, self.measures_grid(lacking)] if lacking else found

    def forest(self) -> Forest:
        drawn = [f for f in self.study.findings_shown if f.measure.scale.null is not None]
        return forests.of_findings(drawn, self.figures, self.study.options)
