"""The report of a causal diagram."""

from collections.abc import Iterator, Sequence
from typing import ClassVar

from ..._errors import counted
from ...data.notes import Note
from ...reading.diagrams import arrows, dagitty
from ...render.digits import fixed
from ...render.marks import Mark
from ...render.report import Cell, Grid, Prose, Step
from ...stats.causal import Path
from ..common import grids
from ..common.view import View
from . import answer, pictures, wording
from .paper import DagPaper
from .question import MOST_PATHS, MOST_SETS
from .study import SIMULATED_ROWS, DagStudy

_MOST_ROWS, _MOST_WORKED = 12, 30


class DagView(View[DagStudy]):
    paper = DagPaper
    swaps: ClassVar = {}
    plots: ClassVar = {
        "diagram": lambda view: pictures.diagram(view.study.question),
        "simulation": lambda view: pictures.simulation(view.study),
    }
    leads_with_plot = True

    def heading(self) -> str:
        question = self.study.question
        return f"Causal diagram: the effect of {question.exposure} on {question.outcome}"

    def context(self) -> Sequence[str]:
        diagram = self.study.diagram
        said = f"{counted(len(diagram.names), 'variable')}, {counted(len(diagram.arrows), 'arrow')}"
        hidden = diagram.unmeasured
        return [f"{said}; unmeasured: {wording.in_words(hidden)}" if hidden else said]

    def answer(self) -> Prose:
        return answer.write_answer(self.study.question)

    def as_text(self) -> str:
        """Only DAGitty's text can hold positions and marks."""
        drawn = self.study.data
        is_marked = drawn.exposure or drawn.outcome or drawn.unmeasured or drawn.adjusted
        return dagitty.write(drawn) if is_marked or drawn.positions else arrows.write(drawn)

    def _paths(self) -> list[Path]:
        """Those that bias come first, since a table has room for only some."""
        paths = self.study.question.paths(self.study.adjusted)
        if len(paths) <= _MOST_ROWS:
            return paths
        return sorted(paths, key=_is_harmless)

    def counts_grid(self) -> Grid:
        paths = self._paths()
        rows = [
            [
                grids.label(wording.drawn(path)),
                grids.label(wording.kind_of(path)),
                Cell(
                    "open" if path.is_open else "closed",
                    "label",
                    "key" if path.is_open else "plain",
                ),
                grids.aside(wording.why(path)),
            ]
            for path in paths[:_MOST_ROWS]
        ]
        caption = f"The paths, when adjusting for {wording.in_words(self.study.adjusted)}"
        if paths[_MOST_ROWS:]:
            over = "over " if self.study.question.has_more_paths else ""
            caption += f": {_MOST_ROWS} are shown, of {over}{len(paths)}"
        return Grid(list(map(grids.label, ("Path", "Kind", "State", "Why"))), rows, caption)

    def grids(self) -> Sequence[Grid]:
        found = [self.counts_grid()] if self._paths() else []
        if len(self.study.question.sets) > 2:
            found.append(DagPaper(self.study, self.figures).table())
        return [*found, self._of_simulation()]

    def _of_simulation(self) -> Grid:
        """The marks are set against the true effect, so that each shows its bias."""
        truth = self.study.true_effect
        rows = [[grids.label("True effect"), Cell(fixed(truth, 2)), Cell("")]]
        marks: list[Mark | None] = [Mark("truth", "difference", 0, null=0, is_muted=True)]
        for n, (adjusted, estimate) in enumerate(self.study.simulated):
            value, lower, upper = (fixed(x, 2, 1) for x in estimate)
            label = grids.label(pictures.name_of(adjusted))
            rows.append([label, Cell(value, tone="key"), Cell(f"{lower} to {upper}")])
            bias, least, most = (x - truth for x in estimate)
            marks.append(Mark(n, "difference", bias, least, most, null=0))
        caption = f"Simulated, and not real: {SIMULATED_ROWS:,} rows that follow these arrows"
        header = list(map(grids.label, ("", "Effect of one unit", "95% interval")))
        return Grid(header, rows, caption, marks=marks, null_name="true effect")

    def remarks(self) -> Iterator[Note]:
        question = self.study.question
        if question.has_more_sets:
            yield Note(f"There are over {MOST_SETS:,} minimal sets, and only that many are listed.")
        if question.has_more_paths:
            yield Note(
                f"There are over {MOST_PATHS} paths, and only the shortest {MOST_PATHS} are "
                "listed. The answer allows for them all."
            )

    def working(self) -> Iterator[Step]:
        question, adjusted = self.study.question, self.study.adjusted
        rules = (
            f"List every path from {question.exposure} to {question.outcome}, whichever way its "
            "arrows point. A path is closed by a variable that is adjusted for, unless two arrows "
            "meet there. Such a collider closes the path by itself, until it or one of its effects "
            "is adjusted for. A set is sufficient if it closes every path that is not causal, and "
            "holds nothing that lies on a causal path or follows from a variable that does."
        )
        yield Step("The rules", [], rules, key="rules")
        chosen = adjusted or next(iter(question.sets), ())
        pairs = zip(question.paths([]), question.paths(chosen), strict=True)
        for number, (plain, tried) in enumerate(list(pairs)[:_MOST_WORKED], 1):
            aim = "It is causal, so it must stay open."
            if not plain.is_causal:
                aim = "It is not causal, so it must be closed."
            said = f"{aim} With no adjustment it is {_state(plain)}."
            if chosen:
                said += f" With {wording.in_words(chosen)} it is {_state(tried)}."
            yield Step(f"Path {number}: {wording.drawn(plain)}", [], said, key="path")


def _is_harmless(path: Path) -> bool:
    """A causal path should be open, and any other closed."""
    return path.is_open if path.is_causal else not path.is_open


def _state(path: Path) -> str:
    return f"{'open' if path.is_open else 'closed'}: {wording.why(path)}"
