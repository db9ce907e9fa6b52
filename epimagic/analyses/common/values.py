"""The small public values that results hand out."""

import math
from collections.abc import Mapping
from dataclasses import astuple, dataclass
from typing import Any

import numpy as np

from ..._errors import unknown
from ...data.counts import frozen
from ...stats.basics import Floats


@dataclass(frozen=True, eq=False)
class _Figures:
    """Equal if their fields are. A dataclass's own test would let a nan differ from itself."""

    def _fields(self) -> tuple[object, ...]:
        return tuple(None if x != x else x for x in astuple(self))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, _Figures) or type(other) is not type(self):
            return NotImplemented
        return self._fields() == other._fields()

    def __hash__(self) -> int:
        return hash(self._fields())


@dataclass(frozen=True, eq=False)
class Estimate(_Figures):
    """A measure with its confidence interval. A figure that does not exist is nan.

    Attributes
    ----------
    value : float
        The estimate itself.
    lower : float
        The lower limit of the interval.
    upper : float
        The upper limit of the interval.
    level : float
        The confidence level, such as 0.95.
    method : str
        The name of the method that was used.

    Examples
    --------
    >>> import epimagic
    >>> rr = epimagic.twobytwo([[200, 138], [14, 22]]).risk_ratio()
    >>> print(f"{rr.value:.2f} ({rr.lower:.2f} to {rr.upper:.2f})")
    1.52 (1.00 to 2.31)
    >>> rr.level, rr.method
    (0.95, 'wald')
    """

    __module__ = "epimagic"

    value: float
    lower: float
    upper: float
    level: float
    method: str


@dataclass(frozen=True, eq=False)
class NumberNeeded(Estimate):
    """The number needed to treat: an `Estimate` that is always positive.

    The risk difference gives its direction. Where the interval crosses no effect it has two
    pieces: `lower` to infinity in the observed direction, and `opposite` to infinity in the
    other.

    Attributes
    ----------
    rounded : float
        The value, rounded up to a whole person.
    opposite : float
        Where the second piece of the interval starts, or nan if there is only one piece.

    Examples
    --------
    >>> import epimagic
    >>> nnt = epimagic.twobytwo([[200, 138], [14, 22]]).nnt()
    >>> round(nnt.value, 2), nnt.rounded, nnt.opposite
    (4.93, 5, nan)
    """

    __module__ = "epimagic"

    rounded: float
    opposite: float


@dataclass(frozen=True, eq=False)
class TestResult(_Figures):
    """The result of a significance test. A figure that does not apply is nan.

    Attributes
    ----------
    p : float
        The p-value.
    statistic : float
        The test statistic, such as chi-square.
    df : float
        The degrees of freedom.
    method : str
        The name of the test that was used.
    simulation_error : float
        The standard error of p, if p was found by simulation.

    Examples
    --------
    >>> import epimagic
    >>> test = epimagic.twobytwo([[11, 9], [5, 15]]).test("pearson")
    >>> round(test.statistic, 2), test.df, round(test.p, 4)
    (3.75, 1, 0.0528)
    """

    __module__ = "epimagic"
    __test__ = False  # Keeps pytest from collecting it in users' test files.

    p: float
    statistic: float
    df: float
    method: str
    simulation_error: float = math.nan


@dataclass(frozen=True, eq=False)
class FTest(TestResult):
    """The result of an F test: a `TestResult` whose `df` is that of the numerator.

    Attributes
    ----------
    residual_df : float
        The degrees of freedom of the denominator.

    Examples
    --------
    >>> import epimagic
    >>> rows = {"diet": list("aabbcc"), "kg": [60, 62, 65, 67, 70, 72]}
    >>> test = epimagic.regress(rows, exposure="diet", outcome="kg", model="linear").test()
    >>> round(test.statistic), test.df, test.residual_df
    (25, 2, 3.0)
    """

    __module__ = "epimagic"

    residual_df: float = math.nan


class CellValues(tuple[Any, ...]):
    """One figure for each cell, as nested tuples. Called, as measures are, it gives an array."""

    _methods: Mapping[str, Floats]

    @classmethod
    def of(cls, **methods: Floats) -> "CellValues":
        values = cls(frozen(next(iter(methods.values())).tolist()))
        values._methods = methods
        return values

    def __call__(self, method: str | None = None) -> Floats:
        if method is not None and method not in self._methods:
            raise unknown("method", method, self._methods)
        return np.array(self if method is None else self._methods[method])

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (tuple(self),)
