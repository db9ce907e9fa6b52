"""What an analysis supplies for a paper: its main table, and the sentences of its methods."""

import platform
from collections.abc import Iterable, Sequence
from typing import Any

from ..._version import __version__
from ...data.traces import Exclusion
from ...render.report import Grid
from . import phrases
from .figures import Figures
from .study import Study

COMPLETE_CASES = (
    "Records that lacked a value were left out (complete-case analysis), and nothing was imputed."
)


class Paper[Numbers: Study[Any, Any]]:
    """Its words are the author's, in the past tense. They teach nothing, and name no flag.

    Every statement comes from the study. One that cannot be known from it is left out.
    """

    def __init__(self, study: Numbers, figures: Figures) -> None:
        self.study, self.figures = study, figures

    def caption(self) -> str:
        """That of the table, with no number and no full stop. The user's title replaces it."""
        raise NotImplementedError

    def table(self) -> Grid:
        """The one table that a paper would print: counts, the lead estimate, its interval and p."""
        raise NotImplementedError

    def footnotes(self) -> Iterable[str]:
        """Sentences under the table, on its abbreviations, its method and any adjustment."""
        raise NotImplementedError

    def design(self) -> Iterable[str]:
        """The sentences that open the methods: the design, and what was compared in how many."""
        raise NotImplementedError

    def analysis(self) -> Iterable[str]:
        """The sentences on the estimates, any adjustment, the intervals and the tests."""
        raise NotImplementedError

    def rows(self) -> Iterable[str]:
        """Sentences on the rows that were left out. The footnotes and the methods have them."""
        return on_flow(self.study.data.flow)

    def missing_values(self) -> Iterable[str]:
        if any(step.is_for_missing for step in self.study.data.flow):
            yield COMPLETE_CASES

    def methods(self) -> str:
        parts = (self.design(), self.rows(), self.analysis(), self.missing_values())
        return " ".join([*(sentence for part in parts for sentence in part), _on_software()])


def row_nouns(flow: Sequence[Exclusion]) -> tuple[str, str]:
    """What one row and several are called."""
    return ("row of counts", "rows of counts") if flow[0].are_counts else ("record", "records")


def reasons_of(flow: Sequence[Exclusion]) -> str:
    """Each reason for which rows were left out, with their number."""
    steps = (step for step in flow if step.excluded)
    return "; ".join(f"{phrases.mid_sentence(step.reason)}, {step.excluded:,}" for step in steps)


def on_flow(flow: Sequence[Exclusion], end: str = "analysed") -> list[str]:
    """How many rows were read and analysed. A typed table has no flow, and gets no sentence."""
    if not flow:
        return []
    read, left, (one, several) = flow[0].left, flow[-1].left, row_nouns(flow)
    if read == left:
        return [f"All {read:,} {several} were {end}." if read > 1 else f"There was one {one}."]
    return [
        f"Of {read:,} {several}, {left:,} {'was' if left == 1 else 'were'} {end} and "
        f"{read - left:,} left out ({reasons_of(flow)})."
    ]


def _on_software() -> str:
    return (
        f"The analysis was done with epimagic {__version__} in Python {platform.python_version()}."
    )
