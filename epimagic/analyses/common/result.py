"""The public face of every analysis: a thin, immutable value."""

from typing import TYPE_CHECKING, Any

from ...data.notes import Note
from ...render import html, latex, markdown, text
from . import storage
from .options import Limits, Plotted
from .presentation import Presentation
from .study import Study
from .values import TestResult

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Result[Numbers: Study[Any, Any]]:
    """The result of an analysis. It displays as its report, and cannot be changed.

    Get one from a function such as `twobytwo`, or from a magic. Each analysis adds its own
    measures to the members here. ``print(result)`` gives the report with its working, as
    plain text. A result can be pickled, and opens in later releases.

    Examples
    --------
    >>> import epimagic
    >>> result = epimagic.twobytwo([[200, 138], [14, 22]])
    >>> isinstance(result, epimagic.Result)
    True
    >>> round(result.risk_ratio().value, 2)
    1.52
    """

    _study: Numbers
    _shown: Presentation

    def __init__(self, study: Numbers, shown: Presentation) -> None:
        vars(self).update(_study=study, _shown=shown)

    def __setattr__(self, name: str, value: object = None) -> None:
        raise AttributeError("A result cannot be changed. Run the analysis again.")

    __delattr__ = __setattr__

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def _identity(self) -> tuple[object, ...]:
        shown = self._shown
        return shown.name, shown.data, tuple(shown.options.settings().items())

    @property
    def counts(self) -> Any:
        """The table as it was read. Look here to check that it was read as you meant.

        Returns
        -------
        tuple
            Nested tuples, in the order that the analysis uses. For a 2×2 table the exposed
            group is the first row, and the event is the first column.

        Examples
        --------
        The labels show that the rows and the columns were both typed in reverse.

        >>> import epimagic
        >>> table = '''
        ...             No  Yes
        ... Unexposed   22   14
        ... Exposed    138  200
        ... '''
        >>> epimagic.twobytwo(table).counts
        ((200, 138), (14, 22))
        """
        return self._study.counts

    @property
    def labels(self) -> tuple[tuple[str, ...], ...]:
        """The labels of the table, as it was analysed.

        Returns
        -------
        tuple of tuple of str
            The levels of each axis, outermost first, in the order of `counts`.

        Examples
        --------
        >>> import epimagic
        >>> epimagic.twobytwo("Arm,No,Yes\\nPlacebo,15,5\\nDrug,9,11").labels
        (('Drug', 'Placebo'), ('Yes', 'No'))
        """
        return tuple(tuple(map(str, axis.levels)) for axis in self._study.table.axes)

    @property
    def notes(self) -> tuple[Note, ...]:
        """The warnings and remarks in the report.

        Returns
        -------
        tuple of Note
            Each has its `text`, and `alert`, which is True if the input may be wrong.

        Examples
        --------
        The total of the first row is wrong, which raises an alert.

        >>> import epimagic
        >>> table = '''
        ...            Ill  Well  Total
        ... Exposed    200   138    383
        ... Unexposed   14    22     36
        ... '''
        >>> any(note.alert for note in epimagic.twobytwo(table).notes)
        True
        """
        return self._shown.notes

    def test(self, name: str | None = None) -> TestResult:
        """A significance test.

        Parameters
        ----------
        name : str, optional
            Which test. The default is the first in the report. Each analysis has its own,
            which ``help(result.test)`` lists.

        Returns
        -------
        TestResult
            The p-value, with the statistic and its degrees of freedom if the test has them.

        Raises
        ------
        TableError
            If the analysis has no such test. `diagnostic` and `power` have none.

        Examples
        --------
        >>> import epimagic
        >>> result = epimagic.twobytwo([[200, 138], [14, 22]])
        >>> round(result.test("fisher").p, 4)
        0.0218
        """
        return self._study.test(name)

    def plot(
        self,
        kind: str | None = None,
        *,
        title: str | None = None,
        x_label: str | None = None,
        y_label: str | None = None,
        x_limits: Limits | None = None,
        y_limits: Limits | None = None,
        bins: int | None = None,
    ) -> "Figure":
        """Draw a picture of the result.

        Parameters
        ----------
        kind : str, optional
            Which picture. The help of each analysis lists its kinds under Returns, and the
            first is the default. A result from rows also has "flow", the rows left out.
        title : str, optional
            A title in place of the picture's own. Like those below, it outranks the option
            that the analysis was given.
        x_label : str, optional
            The label of the x axis.
        y_label : str, optional
            The label of the y axis.
        x_limits : tuple or str, optional
            The ends of the x axis as it shows them, such as ``(0, 10)``, or two dates.
        y_limits : tuple or str, optional
            The ends of the y axis as it shows them, such as ``(0, 50)`` for 0% to 50%.
        bins : int, optional
            The number of bars in a histogram.

        Returns
        -------
        matplotlib.figure.Figure
            The picture. A notebook displays it, and its `savefig` writes it to a file.

        Raises
        ------
        TableError
            If the analysis has no such picture, these counts do not allow it, or it cannot
            take one of the options.

        Examples
        --------
        >>> import epimagic
        >>> result = epimagic.twobytwo([[200, 138], [14, 22]])
        >>> figure = result.plot("forest", title="Illness by exposure", x_limits=(0.5, 8))
        >>> figure.savefig("forest.pdf")
        """
        from ...render import plots

        changes = Plotted(
            plot_title=title,
            x_label=x_label,
            y_label=y_label,
            x_limits=x_limits,
            y_limits=y_limits,
            bins=bins,
        )
        return plots.draw(self._shown.picture(kind, changes=changes))

    def methods(self) -> str:
        """A paragraph for the methods of a paper, made from what was done.

        Returns
        -------
        str
            It gives the design, the rows that were left out, the model and its adjustment, the
            intervals and tests, and the software. Add what only you know, such as how the
            people were chosen.

        Examples
        --------
        >>> import epimagic
        >>> result = epimagic.regress([[[81, 6], [234, 36]], [[192, 71], [55, 25]]], level=0.9)
        >>> "90% confidence intervals" in result.methods()
        True
        """
        return self._shown.methods()

    def to_html(self, *, working: bool = True) -> str:
        """The report as HTML.

        Parameters
        ----------
        working : bool, default True
            Whether to include the working, which shows each formula with its numbers.

        Returns
        -------
        str
            A fragment to put in a page. It needs no style sheet and no script.

        Examples
        --------
        >>> import epimagic
        >>> result = epimagic.twobytwo([[200, 138], [14, 22]])
        >>> result.to_html()[:21]
        '<div class="epimagic"'
        """
        return html.render(self._shown.report(working).without_marks())

    def to_latex(self, *, working: bool = True) -> str:
        """The report as LaTeX.

        Parameters
        ----------
        working : bool, default True
            Whether to include the working, which shows each formula with its numbers.

        Returns
        -------
        str
            A fragment to put in a document. It needs no package, and compiles under
            pdfLaTeX and XeLaTeX.

        Examples
        --------
        >>> import epimagic
        >>> result = epimagic.twobytwo([[200, 138], [14, 22]])
        >>> "tabular" in result.to_latex(working=False)
        True
        """
        return latex.render(self._shown.report(working))

    def to_markdown(self, *, working: bool = True) -> str:
        """The report as Markdown.

        Parameters
        ----------
        working : bool, default True
            Whether to include the working, which shows each formula with its numbers.

        Returns
        -------
        str
            Text with tables, in the form that GitHub shows.

        Examples
        --------
        >>> import epimagic
        >>> result = epimagic.twobytwo([[200, 138], [14, 22]])
        >>> lines = result.to_markdown(working=False).splitlines()
        >>> next(line for line in lines if line.startswith("| Exposed"))
        '| Exposed | 200 | 138 | 338 | **59.2%** |'
        """
        return markdown.render(self._shown.report(working))

    def to_records(self) -> list[dict[str, Any]]:
        """The measures and tests as rows of data, with nothing rounded.

        Returns
        -------
        list of dict
            A row for each measure and test, which ``pandas.DataFrame`` takes as it is.
            Every row has the keys `kind`, `name`, `group`, `method`, `value`, `lower`,
            `upper`, `level`, `statistic`, `df`, `p` and `simulation_error`. A figure that
            does not apply is nan. The rows stay the same from release to release, so they
            can differ a little from the report's.

        Examples
        --------
        >>> import epimagic
        >>> result = epimagic.twobytwo([[200, 138], [14, 22]])
        >>> for row in result.to_records():
        ...     if row["name"].endswith("ratio"):
        ...         print(row["name"], row["method"], round(row["value"], 2))
        risk_ratio wald 1.52
        odds_ratio wald 2.28
        """
        return self._study.records()

    def __str__(self) -> str:
        return text.render(self._shown.report(working=True))

    def __repr__(self) -> str:
        return text.render(self._shown.report(working=False))

    def _repr_html_(self) -> str:
        return html.render(self._shown.report_with_reading())

    def _repr_markdown_(self) -> str:
        # What a notebook folds away would fill pages of a document.
        return markdown.for_quarto(self._shown.report(working=False))

    def _repr_latex_(self) -> str:
        return self.to_latex()

    def __reduce__(self) -> tuple[Any, ...]:
        shown = self._shown
        return storage.reduced(shown.name, shown.data, shown.options.settings())


# Functions, and not members, so that they stay out of a result's public names.


def study_of[Numbers: Study[Any, Any]](result: Result[Numbers]) -> Numbers:
    return result._study


def presentation_of(result: Result[Any]) -> Presentation:
    return result._shown
