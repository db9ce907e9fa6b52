"""A causal diagram in a paper."""

from collections.abc import Iterator

from ..._errors import counted
from ...render.report import Grid
from ..common import grids, paper_words
from ..common.paper import Paper
from . import wording
from .study import DagStudy

CRITERION = "the adjustment criterion of Shpitser and others"
_MOST_ROWS = 12


class DagPaper(Paper[DagStudy]):
    def caption(self) -> str:
        question = self.study.question
        return f"Adjustment sets for the effect of {question.exposure} on {question.outcome}"

    def table(self) -> Grid:
        question = self.study.question
        rows = [
            [grids.label(str(number)), grids.label(wording.in_full(names))]
            for number, names in enumerate(question.sets[:_MOST_ROWS], 1)
        ]
        header = [grids.label("Set"), grids.label("Adjust for")]
        none = [[grids.label("None"), grids.label("No set is sufficient")]]
        return Grid(header, rows or none, " ".join(self._on_size()))

    def _on_size(self) -> Iterator[str]:
        question = self.study.question
        if question.sets[_MOST_ROWS:]:
            many = f"{'over ' if question.has_more_sets else ''}{len(question.sets):,}"
            yield f"{_MOST_ROWS} sets are shown, of {many}."

    def footnotes(self) -> Iterator[str]:
        yield f"Sets were found from the causal diagram, by {CRITERION}."
        yield from self._on_size()
        yield from self._on_unmeasured()

    def _on_unmeasured(self) -> Iterator[str]:
        if hidden := self.study.diagram.unmeasured:
            yield f"It was assumed that {wording.in_full(hidden)} could not be measured."

    def design(self) -> Iterator[str]:
        diagram = self.study.diagram
        size = (
            f"{counted(len(diagram.names), 'variable')} and {counted(len(diagram.arrows), 'arrow')}"
        )
        yield (
            f"Assumptions on the effect of {diagram.exposure} on {diagram.outcome} were drawn as "
            f"a directed acyclic graph, with {size}."
        )
        yield from self._on_unmeasured()

    def analysis(self) -> Iterator[str]:
        question, adjusted = self.study.question, self.study.adjusted
        if not question.sets:
            found = "no set of the measured variables was sufficient for the total effect"
        elif smallest := question.sets[0]:
            found = (
                f"a smallest sufficient set for the total effect was {wording.in_full(smallest)}"
            )
        else:
            found = "the total effect needed no adjustment"
        yield paper_words.capitalized(f"by {CRITERION}, {found}.")
        if adjusted:
            verb = "was" if question.graph.is_sufficient(adjusted) else "was not"
            yield f"Adjustment for {wording.in_full(adjusted)} {verb} sufficient."
