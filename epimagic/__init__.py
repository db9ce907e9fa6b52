"""Contingency tables for Jupyter: risks, ratios, intervals and tests, with the working shown.

Only the names in __all__ are public. Every subpackage is private and may change.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._errors import TableError
from ._version import __version__ as __version__
from .analyses import elsewhere as _elsewhere
from .analyses import stata as _stata  # noqa: F401  (so that its stored results reopen)
from .analyses.agreement import agreement as agreement
from .analyses.bias import bias as bias
from .analyses.common.registry import ANALYSES as _ANALYSES
from .analyses.common.registry import CALCULATORS as _CALCULATORS
from .analyses.common.result import Result
from .analyses.common.storage import restore as _restore  # noqa: F401  (pickles name it here)
from .analyses.common.values import Estimate, FTest, NumberNeeded, TestResult
from .analyses.compare import compare as compare
from .analyses.conversions import (
    odds_from_probability,
    probability_from_odds,
    rate_from_risk,
    reduced_odds,
    risk_from_odds_ratio,
    risk_from_rate,
    risk_ratio_from_odds_ratio,
)
from .analyses.crosstab import crosstab as crosstab
from .analyses.dag import dag as dag
from .analyses.dag.result import DATASET_MAKERS as _DATASET_MAKERS
from .analyses.describe import describe as describe
from .analyses.describe.summary import Summary
from .analyses.diagnostic import diagnostic as diagnostic
from .analyses.epicurve import epicurve as epicurve
from .analyses.goodness_of_fit import goodness_of_fit as goodness_of_fit
from .analyses.paired import paired as paired
from .analyses.power import power as power
from .analyses.proportion import proportion as proportion
from .analyses.rates import rates as rates
from .analyses.regress import regress as regress
from .analyses.standardize import standardize as standardize
from .analyses.stratified import stratified as stratified
from .analyses.survival import survival as survival
from .analyses.twobytwo import twobytwo as twobytwo
from .data.notes import Note
from .datasets import Dataset, dataset
from .datasets.options import DatasetOptions as _DatasetOptions
from .datasets.simulated import of_columns as _of_columns

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .assignments.homework import Homework
    from .notebook.editor import Editor
    from .notebook.explorer import Explorer
    from .notebook.planner import Planner
    from .notebook.practice import Practice
    from .notebook.report_editor import ReportEditor

__all__ = [
    "Dataset",
    "Estimate",
    "FTest",
    "Note",
    "NumberNeeded",
    "Result",
    "Summary",
    "TableError",
    "TestResult",
    "dataset",
    "document",
    "edit",
    "explore_odds_ratio",
    "homework",
    "load_ipython_extension",
    "odds_from_probability",
    "power",
    "practice",
    "probability_from_odds",
    "rate_from_risk",
    "reduced_odds",
    "risk_from_odds_ratio",
    "risk_from_rate",
    "risk_ratio_from_odds_ratio",
]
__all__.extend(_ANALYSES)

_DATASET_MAKERS.append(_of_columns)
_elsewhere.FUNCTIONS.update(
    {name: x.options.declared() for name, x in (_ANALYSES | _CALCULATORS).items()},
    dataset=_DatasetOptions.declared(),
)


def edit(result: Result[Any]) -> "Editor | ReportEditor | Planner":
    """Open a result in a live editor, where the report follows each change.

    Parameters
    ----------
    result : Result
        The result to start from. It is not changed.

    Returns
    -------
    Editor, ReportEditor or Planner
        A widget with a box for each count; with the covariates of `regress` to tick, or the
        times of `survival` to type; or with sliders for a result of `power`. Its `result`
        is always the current one, and ``close()`` ends it.

    Raises
    ------
    TableError
        If the table has over 200 counts or 20 strata.

    Examples
    --------
    In a notebook, end a cell with `editor` to show it.

    >>> import epimagic
    >>> editor = epimagic.edit(epimagic.twobytwo([[200, 138], [14, 22]]))
    >>> editor.result.counts
    ((200, 138), (14, 22))
    >>> editor.close()
    """
    from .notebook import editors

    return editors.open_editor(result)


def practice(
    result: Result[Any], *, seed: int | None = None, ask: str | Sequence[str] | None = None
) -> "Practice":
    """Turn a result into an exercise, which hides the answers and asks questions.

    Parameters
    ----------
    result : Result
        The result to work out by hand.
    seed : int, optional
        With the same seed, the New numbers button gives everyone the same series of tables.
    ask : list of str, optional
        The questions, by name, as in ``["risk_ratio", "risk_ratio.meaning"]``. ``"all"`` asks
        for each line of the working. The default is the handful that make the point.

    Returns
    -------
    Practice
        A widget that asks the questions and marks the answers.

    Examples
    --------
    In a notebook, end a cell with `exercise` to show it.

    >>> import epimagic
    >>> exercise = epimagic.practice(epimagic.twobytwo([[200, 138], [14, 22]]), seed=1)
    >>> exercise.close()
    """
    from .notebook.practice import Practice

    return Practice(result, seed, ask)


def homework(
    result: Result[Any],
    students: Iterable[str | int],
    seed: int | None = None,
    ask: str | Sequence[str] | None = None,
) -> "Homework":
    """Give each student a table of their own that teaches what this result does.

    Parameters
    ----------
    result : Result
        The result whose numbers are varied.
    students : list of str
        Up to 2,000 names or IDs, all different. For nbgrader, give its IDs.
    seed : int, optional
        A student's table depends on the seed and their name alone. The default is 0, so that
        running the cell again gives the same tables.
    ask : list of str, optional
        The questions, by name, as for `practice`.

    Returns
    -------
    Homework
        It has the `results` by student, and `write` saves it for print, nbgrader, Moodle or Canvas.

    Raises
    ------
    TableError
        If a name is blank or repeated, or if the result cannot be practised.

    Examples
    --------
    >>> import epimagic
    >>> work = epimagic.homework(epimagic.twobytwo([[200, 138], [14, 22]]), ["s1", "s2"], seed=1)
    >>> list(work.results)
    ['s1', 's2']
    >>> work.write("week1", "sheets")[-1].as_posix()
    'week1/key/sheets.csv'
    """
    from .assignments.homework import Homework

    return Homework(result, students, seed, ask)


def document(
    parts: "Iterable[Result[Any] | Dataset | Figure | str] | Result[Any] | Dataset",
    path: str | PathLike[str],
    title: str | None = None,
    overwrite: bool = False,
) -> Path:
    """Write results, figures and text to a Word file, as a journal would print them.

    Parameters
    ----------
    parts : list
        What the document holds, in order.

        - A result gives its main table, with a numbered caption, footnotes and any alert.
          One whose report shows a plot unasked, as `survival` does, gives that too.
        - A dataset gives its flow diagram.
        - A matplotlib figure, such as ``result.plot()``, gives a numbered figure.
        - Text, such as ``result.methods()``, gives paragraphs. A line that opens with "# " or
          "## " is a heading.
    path : str or Path
        The file's name, which ends in .docx.
    title : str, optional
        A title for the first page.
    overwrite : bool, default False
        Whether to replace a file of that name.

    Returns
    -------
    Path
        The file that was written.

    Raises
    ------
    TableError
        If the file exists already, or python-docx is not installed. Nothing is then written.

    Examples
    --------
    >>> import epimagic
    >>> result = epimagic.twobytwo([[200, 138], [14, 22]])
    >>> epimagic.document(["# Methods", result.methods(), result], "paper.docx").name
    'paper.docx'
    """
    from .papers.document import write

    return write(parts, path, title, overwrite)


def _homework_marker(stored: Mapping[str, str]) -> Callable[[int, object], None]:
    """The hidden tests of notebooks written for nbgrader call this, so it never moves."""
    from .assignments import nbgrader

    return nbgrader.marker(stored)


def explore_odds_ratio(odds_ratio: float = 3.0, baseline_risk: float = 0.2) -> "Explorer":
    """Show sliders for an odds ratio, a baseline risk and the risk ratio that they imply.

    Parameters
    ----------
    odds_ratio : float, default 3.0
        The odds ratio to start from, above 0.
    baseline_risk : float, default 0.2
        The risk in the unexposed to start from, above 0 and under 1.

    Returns
    -------
    Explorer
        A widget with the three sliders and a plot.

    Raises
    ------
    TableError
        If either number is out of its range.

    See Also
    --------
    risk_ratio_from_odds_ratio : The same sum, as a function.

    Examples
    --------
    In a notebook, end a cell with `sliders` to show it.

    >>> import epimagic
    >>> sliders = epimagic.explore_odds_ratio(2, baseline_risk=0.3)
    >>> sliders.close()
    """
    from .notebook.explorer import Explorer

    return Explorer(odds_ratio, baseline_risk)


def load_ipython_extension(shell: Any) -> None:
    """Add the magics to IPython. ``%load_ext epimagic`` calls this for you.

    Parameters
    ----------
    shell : InteractiveShell
        The running IPython.

    Examples
    --------
    >>> from IPython.core.interactiveshell import InteractiveShell
    >>> import epimagic
    >>> shell = InteractiveShell.instance()
    >>> epimagic.load_ipython_extension(shell)
    >>> shell.run_line_magic("twobytwo", "200 138 / 14 22").counts
    ((200, 138), (14, 22))
    """
    from .notebook import magics

    magics.register(shell)
