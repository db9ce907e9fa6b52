"""The public face of prepared rows."""

from collections.abc import Mapping
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

from .. import _progress as progress
from .._errors import unknown
from ..analyses.common.options import Conditions, DateOrder, Design, Label, Labels, Numbers, Plotted
from ..analyses.common.parsers import canonical
from ..data.notes import Note
from ..reading.request import Request
from ..render import html, latex, markdown, text
from ..render.framing import framed
from ..render.pictures import flow_diagram
from ..render.report import Report
from ..routing import HoldsRows, open_rows
from . import view
from .joining import with_join
from .options import DatasetOptions, RowsOptions

# The package of rows imports pandas, which a pasted table does not need.
lazy from ..rows.codebook import Codebook, describe_columns
lazy from ..rows.exporting import first_rows, to_pandas
lazy from ..rows.preparing import check_steps
lazy from ..rows.steps import Rows, read_steps

if TYPE_CHECKING:
    import pandas as pd

    from ..render.plots.canvas import Plot


class Dataset(HoldsRows):
    """Rows of data, with the kind of each column settled. It displays as a codebook.

    Make one with `dataset`. Every analysis takes it as it takes a data frame. It cannot be
    changed, but `dataset` can make another from it.

    Examples
    --------
    >>> import epimagic
    >>> rows = {"age": [52, 61, 33, 28], "ill": ["yes", "no", "no", "no"]}
    >>> people = epimagic.dataset(rows, define={"older": "age >= 40"})
    >>> epimagic.twobytwo(people, exposure="older", outcome="ill").counts
    ((1, 1), (0, 2))
    """

    _rows: "Rows"
    _title: str

    def __init__(self, *_: object, **__: object) -> None:
        raise TypeError("Make a dataset with epimagic.dataset().")

    def __setattr__(self, name: str, value: object = None) -> None:
        raise AttributeError("A dataset cannot be changed. Make another from it with dataset().")

    __delattr__ = __setattr__

    @property
    def columns(self) -> tuple[str, ...]:
        """The names of the columns.

        Returns
        -------
        tuple of str
            The source's columns, and then those that were defined.

        Examples
        --------
        >>> import epimagic
        >>> rows = {"kg": [80, 72], "m": [2, 1.5]}
        >>> people = epimagic.dataset(rows, define={"bmi": "kg / m ** 2"})
        >>> people.columns
        ('kg', 'm', 'bmi')
        """
        return tuple(self._rows.names)

    @property
    def notes(self) -> tuple[Note, ...]:
        """The warnings and remarks in the codebook.

        Returns
        -------
        tuple of Note
            Each has its `text`, and `alert`, which is True if the data may be wrong.

        Examples
        --------
        >>> import epimagic
        >>> people = epimagic.dataset({"ill": ["yes", "Y", "no", "no"]})
        >>> for note in people.notes:
        ...     print(note)
        “Y”, “yes” were read as one level of “ill”.
        """
        return self._codebook.notes

    def rows(self, n: int = 10, where: str | None = None) -> "pd.DataFrame":
        """The first rows as they were read, to compare with the file.

        Parameters
        ----------
        n : int, default 10
            How many rows to show at most.
        where : str, optional
            A condition that they must meet, as in ``"age > 100"``.

        Returns
        -------
        pandas.DataFrame
            Its columns are those of `to_pandas`. Its index is each row's number in the
            source, or its line in a text.

        Raises
        ------
        TableError
            If the condition does not fit the columns, or no row meets it.

        Examples
        --------
        >>> import epimagic
        >>> people = epimagic.dataset("age,sex\\n52,F\\n180,M\\n33,F")
        >>> people.rows(where="age > 100").to_dict("index")
        {3: {'age': 180, 'sex': 'M'}}
        """
        options = RowsOptions(n=n, where=where)
        rows = self._rows.then(read_steps(options.steer(Request()).rows, self._rows.names))
        with progress.one_wait():
            return first_rows(rows, options.n)

    def flow(self) -> list[dict[str, Any]]:
        """How many rows were read, and how many each condition then left out.

        Returns
        -------
        list of dict
            A record for the start and one for each condition in turn, with the keys
            `reason`, `excluded` and `left`. A row is counted under the first condition
            that it does not meet.

        Examples
        --------
        >>> import epimagic
        >>> rows = {"age": [52, 17, 33, 28], "consent": ["yes", "no", "no", "yes"]}
        >>> where = {"Under 18": "age >= 18", "No consent": "consent"}
        >>> for step in epimagic.dataset(rows, where=where).flow():
        ...     print(step)
        {'reason': 'Rows read', 'excluded': 0, 'left': 4}
        {'reason': 'Under 18', 'excluded': 1, 'left': 3}
        {'reason': 'No consent', 'excluded': 1, 'left': 2}
        """
        return [
            {"reason": step.reason, "excluded": step.excluded, "left": step.left}
            for step in self._codebook.flow
        ]

    def plot(self, kind: str = "flow", *, title: str | None = None) -> "Plot":
        """Draw the flow diagram: the rows that were read, and those that each condition left out.

        Parameters
        ----------
        kind : str, default "flow"
            Which picture. A dataset has only this one; `describe` draws its columns.
        title : str, optional
            A title in place of the diagram's own.

        Returns
        -------
        matplotlib.figure.Figure
            The diagram. A notebook displays it, and its `savefig` writes it to a file.

        Raises
        ------
        TableError
            If there is no such picture.

        Examples
        --------
        >>> import epimagic
        >>> adults = epimagic.dataset({"age": [52, 17, 33]}, where={"Under 18": "age >= 18"})
        >>> adults.plot("flow").savefig("flow.pdf")
        """
        from ..render import plots

        if canonical(kind) != "flow":
            raise unknown("plot", kind, ["flow"])
        diagram = flow_diagram(self._codebook.flow, "kept")
        return plots.draw(framed(diagram, Plotted(plot_title=title).framing))

    def to_pandas(self) -> "pd.DataFrame":
        """The rows that are kept, as a pandas data frame.

        Returns
        -------
        pandas.DataFrame
            Its columns are numbers, dates, booleans, categoricals and strings, as their
            kinds were settled.

        Examples
        --------
        >>> import epimagic
        >>> rows = {"kg": [80, 72], "m": [2, 1.5]}
        >>> people = epimagic.dataset(rows, define={"bmi": "kg / m ** 2"})
        >>> people.to_pandas()
           kg    m  bmi
        0  80  2.0   20
        1  72  1.5   32
        """
        with progress.one_wait():
            return to_pandas(self._rows)

    @cached_property
    def _codebook(self) -> "Codebook":
        with progress.one_wait():
            return describe_columns(self._rows)

    def __repr__(self) -> str:
        return text.render(report_of(self))

    def _repr_html_(self) -> str:
        return html.render(report_of(self))

    def _repr_markdown_(self) -> str:
        return markdown.for_quarto(report_of(self))

    def _repr_latex_(self) -> str:
        return latex.render(report_of(self))

    def __copy__(self) -> "Dataset":
        return self

    def __deepcopy__(self, _: object) -> "Dataset":
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError("A dataset cannot be pickled. Store its to_pandas(), or the results.")


# Functions, and not members, so that they stay out of a dataset's public names.


def codebook_of(data: Dataset) -> "Codebook":
    return data._codebook


def report_of(data: Dataset) -> Report:
    return view.report(data._codebook, data._title)


def dataset(
    data: Any,
    define: str | Mapping[str, str | float] | None = None,
    *,
    where: Conditions | None = None,
    missing: Labels | Mapping[Any, Labels] | None = None,
    cut: str | Mapping[Any, float | Numbers] | None = None,
    order: Labels | Mapping[Any, Labels] | None = None,
    dates: DateOrder | None = None,
    sheet: Label | None = None,
    encoding: str | None = None,
    label: Mapping[Any, str] | None = None,
    levels: Mapping[Any, Mapping[Any, str]] | None = None,
    reference: Mapping[Any, Label] | None = None,
    event: Mapping[Any, Labels] | None = None,
    id: Label | None = None,
    design: Design | None = None,
    join: Any = None,
    on: Labels | Mapping[Any, Label] | None = None,
) -> Dataset:
    """Read rows of data, define new columns and declare what they mean, for any analysis to use.

    The steps run in the order join, missing, define, where, cut. Every analysis honours what is
    declared, unless its own option says otherwise. A level is named by its label or its code.

    Parameters
    ----------
    data : Path, str, dict, data frame or Dataset
        The rows. A str is delimited text, and never a file's name.
    define : dict or str, optional
        New columns, each with its expression. One may use those before it, or replace a
        column. Text is read as the lines under ``%%dataset`` are, so it may declare too.
    where : str or list or dict, optional
        The rows to keep, as in ``"age < 25"``. Several conditions apply in turn, and a dict
        has each under the reason for leaving rows out, as in ``{"Over 25": "age <= 25"}``.
    missing : str or float or list or dict, optional
        Codes that mean missing: in every column, or by column as in ``{"age": 99}``.
    cut : dict or str, optional
        Where to cut columns into bands, as in ``{"age": [20, 50]}``.
    order : dict or list or str, optional
        The levels of columns in order, as in ``{"dose": ["low", "medium", "high"]}``.
    dates : str, optional
        "dmy", "mdy" or "ymd": the order of the parts of dates such as 02/06/24.
    sheet : str or int, optional
        The worksheet of a workbook, or the data frame of an R file.
    encoding : str, optional
        The encoding of a text file, such as "cp1251".
    label : dict, optional
        What reports call each column, as in ``{"bmi": "Body mass index"}``.
    levels : dict, optional
        The labels of each column's codes, as in ``{"smoke": {1: "Smoker", 2: "Non-smoker"}}``.
    reference : dict, optional
        The level of each column that the others are compared with.
    event : dict, optional
        The level of each column that is the event, or a list of several.
    id : str, optional
        The column that names each person. An analysis alerts you if one has several rows.
    design : str, optional
        How the data were gathered: "cohort", "trial", "case-control" or "cross-sectional".
    join : Path, str, dict, data frame or Dataset, optional
        Other rows, whose columns are added to each row that has their key. Every row is kept.
    on : str or list or dict, optional
        The key of the join: a column, several, or ``{"site": "code"}`` if its names differ.
        No two rows of `join` may have the same key.

    Returns
    -------
    Dataset
        The rows, which display as a codebook.

    Raises
    ------
    TableError
        If the rows cannot be read, or an option or an expression does not fit them.

    Examples
    --------
    >>> import epimagic
    >>> rows = {"kg": [80, 72], "m": [2, 1.5]}
    >>> people = epimagic.dataset(rows, define={"bmi": "kg / m ** 2"})
    >>> people.to_pandas()["bmi"].tolist()
    [20, 32]

    Here 0 is the event, and keyhole surgery is the reference.

    >>> rows = {"arm": [1, 1, 1, 2, 2, 2], "status": [0, 0, 1, 0, 1, 1]}
    >>> trial = epimagic.dataset(
    ...     rows,
    ...     levels={"arm": {1: "Open", 2: "Keyhole"}},
    ...     reference={"arm": "Keyhole"},
    ...     event={"status": 0},
    ... )
    >>> epimagic.twobytwo(trial, exposure="arm", outcome="status").labels
    (('Open', 'Keyhole'), ('0', '1'))
    """
    options = DatasetOptions(
        define=define,
        where=where,
        missing=missing,
        cut=cut,
        order=order,
        dates=dates,
        sheet=sheet,
        encoding=encoding,
        label=label,
        levels=levels,
        reference=reference,
        event=event,
        id=id,
        design=design,
        join=join,
        on=on,
    )
    request = options.steer(Request())
    # A definition may be a bare number, which the header is no likelier to hold than any row.
    named = [text for _, text in options.define.definitions if any(map(str.isalpha, text))]
    named += [*(text for _, text in options.where or ()), *(options.cut or ())]
    named += [name for name, _ in options.on or ()]
    with progress.one_wait():
        given = open_rows(data, request, named)
        if not isinstance(data, Dataset):
            given = Rows(given.source.snapshot())
        given = with_join(given, options, request)
        steps = read_steps(request.rows, given.names, options.define.definitions, options.order)
        rows = given.then(steps).declaring(options.declarations, options.id, options.design)
        check_steps(rows)
    title = Path(data).name if isinstance(data, PathLike) else ""
    made = object.__new__(Dataset)
    vars(made).update(_rows=rows, _title=data._title if isinstance(data, Dataset) else title)
    return made
