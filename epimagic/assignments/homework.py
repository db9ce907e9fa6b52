"""The object that epimagic.homework returns."""

import os
from collections.abc import Iterable, Mapping
from numbers import Integral
from pathlib import Path
from types import MappingProxyType
from typing import Any, Literal

from .._errors import TableError, counted, quoted, unknown
from .._saving import save
from ..analyses.common.result import Result
from ..exercises.exercise import Ask, Exercise
from . import key, moodle, nbgrader, qti, roster, sheets
from .versions import draw_versions, parts_html

_FORMATS = {
    "sheets": sheets.render,
    "nbgrader": nbgrader.render,
    "moodle": moodle.render,
    "qti": qti.render,
}
_DRAWN_AT_RANDOM = ("moodle", "qti")


class Homework:
    """A table for each student, with the questions on it. `epimagic.homework` makes one.

    Examples
    --------
    >>> import epimagic
    >>> epimagic.homework(epimagic.twobytwo([[200, 138], [14, 22]]), ["s1", "s2"], ask="nnt")
    Homework for 2 students, with 2 different tables.
    It asks for: nnt.
    Write it with .write(folder, format), as "sheets", "nbgrader", "moodle" or "qti".
    """

    def __init__(
        self, result: Result[Any], students: Iterable[str | int], seed: int | None, ask: Ask
    ) -> None:
        names = roster.checked_names(students)
        given: object = 0 if seed is None else seed
        if isinstance(given, bool) or not isinstance(given, Integral):
            raise TableError(f"The seed cannot be {quoted(seed)}. Give a whole number.")
        # By name, so that "all" is the same list of questions for everyone.
        self._asked = [question.name for question in Exercise(result, ask).questions]
        original = Exercise(result, self._asked, on_paper=True)
        self._versions = draw_versions(original, names, int(given))

    @property
    def results(self) -> Mapping[str, Result[Any]]:
        """The analysis of each student's table.

        Returns
        -------
        mapping
            A `Result` for each name, in the order given.

        Examples
        --------
        >>> import epimagic
        >>> work = epimagic.homework(epimagic.twobytwo([[200, 138], [14, 22]]), ["s1", "s2"])
        >>> work.results["s2"].risk_ratio().value > 1
        True
        """
        return MappingProxyType({x.student: x.exercise.result for x in self._versions})

    def write(
        self,
        folder: str | os.PathLike[str],
        format: Literal["sheets", "nbgrader", "moodle", "qti"],
        overwrite: bool = False,
    ) -> list[Path]:
        """Write the homework, and its answers in the subfolder ``key``.

        Parameters
        ----------
        folder : str or path
            Where to write. It is made if need be.
        format : str
            "sheets" to print, "nbgrader" for an assignment, "moodle" for Moodle XML, or "qti"
            for Canvas.
        overwrite : bool, default False
            Whether files of the same names may be replaced.

        Returns
        -------
        list of pathlib.Path
            The files that were written.

        Raises
        ------
        TableError
            If a file is in the way. Nothing is written then.

        Examples
        --------
        >>> import epimagic
        >>> work = epimagic.homework(epimagic.twobytwo([[200, 138], [14, 22]]), ["s1", "s2"])
        >>> [path.as_posix() for path in work.write("week1", "moodle")]
        ['week1/moodle.xml', 'week1/key/moodle.csv']
        """
        if not isinstance(format, str) or format not in _FORMATS:
            raise unknown("format", format, _FORMATS)
        if not isinstance(folder, str | os.PathLike):
            raise TableError(f'The folder cannot be {quoted(folder)}. Give a path, as in "week1".')
        if not isinstance(overwrite, bool):
            raise TableError(f"overwrite cannot be {quoted(overwrite)}. Give True or False.")
        files = _FORMATS[format](self._versions)
        files[f"key/{format}.csv"] = key.render(self._versions, format not in _DRAWN_AT_RANDOM)
        return save(Path(folder).expanduser(), files, overwrite)

    def __repr__(self) -> str:
        tables = {parts_html(version.exercise) for version in self._versions}
        return (
            f"Homework for {counted(len(self._versions), 'student')}, "
            f"with {counted(len(tables), 'different table')}.\n"
            f"It asks for: {', '.join(self._asked)}.\n"
            'Write it with .write(folder, format), as "sheets", "nbgrader", "moodle" or "qti".'
        )
