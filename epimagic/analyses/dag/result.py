"""The result of dag."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from ...data.diagrams import Diagram
from ...reading.diagrams import dagitty
from ...stats import simulating
from ...stats.basics import Floats
from ..common.analysis import Analysis
from ..common.options import Labels
from ..common.parsers import whole
from ..common.result import Result, study_of
from . import wording
from .question import named
from .study import DagOptions, DagStudy
from .view import DagView

_MOST_ROWS = 1_000_000
# The package fills this, since datasets import the analyses. It takes columns and a title.
DATASET_MAKERS: list[Callable[[Mapping[str, Floats], str], Any]] = []


class CausalDiagram(Result[DagStudy]):
    """What to adjust for, and what not to, from a causal diagram.

    Write one arrow or a chain of them on each line, or paste DAGitty's text. `counts` has a
    row for each cause, with a 1 under each of its direct effects.
    """

    def adjustment_sets(self) -> list[tuple[str, ...]]:
        """Every minimal set of variables that is sufficient for the total effect.

        Returns
        -------
        list of tuple of str
            The smallest come first. There is one empty set if nothing is needed, and none if
            nothing will do. Of over 1,000, that many are given, and a note says so.

        Examples
        --------
        >>> import epimagic
        >>> arrows = "smoke <- class -> diet -> low; smoke -> low"
        >>> epimagic.dag(arrows, exposure="smoke", outcome="low").adjustment_sets()
        [('class',), ('diet',)]
        """
        return list(study_of(self).question.sets)

    def is_sufficient(self, names: Labels) -> bool:
        """Whether adjusting for these variables gives the total effect.

        Parameters
        ----------
        names : list of str
            The variables. The list may be empty.

        Returns
        -------
        bool
            By the adjustment criterion (Shpitser, VanderWeele and Robins 2010). It is about
            the arrows alone, so an unmeasured variable counts as any other does.

        Examples
        --------
        >>> import epimagic
        >>> diagram = epimagic.dag("x <- c -> y; x -> y", exposure="x", outcome="y")
        >>> diagram.is_sufficient([]), diagram.is_sufficient(["c"])
        (False, True)
        """
        question, adjusted = study_of(self).question, self._named(names)
        if {question.exposure, question.outcome}.intersection(adjusted):
            return False
        return question.graph.is_sufficient(adjusted)

    def paths(self, adjust_for: Labels | None = None) -> list[dict[str, Any]]:
        """Each path from the exposure to the outcome, from the shortest.

        Parameters
        ----------
        adjust_for : list of str, optional
            The variables that are adjusted for. The default is the diagram's own.

        Returns
        -------
        list of dict
            Each has the keys `path`, as text; `variables`, in order; `causal`; `open`; and
            `by`, the variable that blocks it or that opens its collider, or else None. Of
            over 200, that many are given, and a note says so.

        Examples
        --------
        >>> import epimagic
        >>> diagram = epimagic.dag("x <- c -> y; x -> y", exposure="x", outcome="y")
        >>> for x in diagram.paths(["c"]):
        ...     print(x["path"], x["causal"], x["open"], x["by"])
        x → y True True None
        x ← c → y False False c
        """
        study = study_of(self)
        adjusted = study.adjusted if adjust_for is None else self._named(adjust_for)
        study.check_adjustable(adjusted)
        return [
            {
                "path": wording.drawn(path),
                "variables": path.names,
                "causal": path.is_causal,
                "open": path.is_open,
                "by": path.blocker or next((opener for _, opener in path.opened), None),
            }
            for path in study.question.paths(adjusted)
        ]

    def simulate(self, n: int = 1000, seed: int | None = None) -> Any:
        """Rows that follow the diagram, in which the total effect is `true_effect`.

        Parameters
        ----------
        n : int, default 1000
            How many rows, up to a million.
        seed : int, optional
            With the same seed, the rows are the same.

        Returns
        -------
        Dataset
            It has a column of numbers for each measured variable. Each is the sum of its
            causes, and of standard normal noise. Where there are k causes, and k is over 2,
            each is multiplied by 2/k.

        Examples
        --------
        >>> import epimagic
        >>> diagram = epimagic.dag("x <- c -> y; x -> y", exposure="x", outcome="y")
        >>> rows = diagram.simulate(5000, seed=1)
        >>> round(epimagic.regress(rows, dag=diagram).mean_difference().value, 1)
        1.0
        """
        study = study_of(self)
        seed = None if seed is None else whole(0, 2**63)(seed)
        values = simulating.draw(study.question.graph, whole(2, _MOST_ROWS)(n), seed)
        measured = [name for name in study.diagram.names if name not in study.diagram.unmeasured]
        title = (
            f"Simulated rows, in which a unit of {study.diagram.exposure} adds "
            f"{study.true_effect:.4g} to {study.diagram.outcome}"
        )
        return DATASET_MAKERS[0]({name: values[name] for name in measured}, title)

    @property
    def true_effect(self) -> float:
        """What one unit of the exposure adds to the outcome, in the rows of `simulate`.

        Returns
        -------
        float
            The total effect, along every causal path.

        Examples
        --------
        >>> import epimagic
        >>> epimagic.dag("x -> m -> y; x -> y", exposure="x", outcome="y").true_effect
        2.0
        """
        return study_of(self).true_effect

    def to_dagitty(self) -> str:
        """The diagram as DAGitty's text, with its roles and any positions.

        Returns
        -------
        str
            Paste it into DAGitty's box of model code, or give it to R's dagitty.

        Examples
        --------
        >>> import epimagic
        >>> print(epimagic.dag("x -> y", exposure="x", outcome="y").to_dagitty())
        dag {
        x [exposure]
        y [outcome]
        x -> y
        }
        """
        return dagitty.write(study_of(self).diagram)

    def _named(self, names: Labels) -> tuple[str, ...]:
        each = names if isinstance(names, Iterable) and not isinstance(names, str) else [names]
        return tuple(x for name in each for x in named(study_of(self).diagram, str(name) or None))


ANALYSIS = Analysis(
    "dag",
    DagOptions,
    DagStudy,
    DagView,
    CausalDiagram,
    typed_layout=None,
    example="dag {\nsmoke [exposure]\nlow [outcome]\nsmoke <- race -> low\nsmoke -> low\n}",
    takes=Diagram,
)
