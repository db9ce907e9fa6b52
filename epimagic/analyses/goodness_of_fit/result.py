"""The result of goodness_of_fit."""

from ...reading.request import Layout
from ..common.analysis import Analysis
from ..common.result import Result, study_of
from ..common.values import CellValues, TestResult
from .study import FitOptions, FitStudy
from .view import FitView


class GoodnessOfFit(Result[FitStudy]):
    """Test one list of counts against expected shares."""

    @property
    def expected(self) -> CellValues:
        """The count that each category is expected to hold.

        Returns
        -------
        tuple of float
            The expected shares times the observed total. Call it, as ``expected()``, to get
            a NumPy array.

        Examples
        --------
        Mendel expected four kinds of pea in the ratio 9:3:3:1.

        >>> import epimagic
        >>> result = epimagic.goodness_of_fit([315, 108, 101, 32], expected="9:3:3:1")
        >>> result.expected
        (312.75, 104.25, 104.25, 34.75)
        """
        return CellValues.of(shares=study_of(self).expected)

    @property
    def residuals(self) -> CellValues:
        """How far each count is from its expected count.

        Returns
        -------
        tuple of float
            Pearson's residuals, (observed − expected)/√expected. Call it, as
            ``residuals()``, to get a NumPy array.

        Examples
        --------
        Mendel expected four kinds of pea in the ratio 9:3:3:1.

        >>> import epimagic
        >>> result = epimagic.goodness_of_fit([315, 108, 101, 32], expected="9:3:3:1")
        >>> result.residuals().round(2).tolist()
        [0.13, 0.37, -0.32, -0.47]
        """
        return CellValues.of(pearson=study_of(self).residuals)

    def test(self, name: str | None = None) -> TestResult:
        """Test whether the counts fit the expected shares.

        Parameters
        ----------
        name : str, optional
            Which test. The default is the first in the report.

            - "pearson": the usual chi-square test.
            - "likelihood-ratio": a chi-square test that gives much the same answer.

        Returns
        -------
        TestResult
            The p-value, with the statistic and its degrees of freedom if the test has them.

        Examples
        --------
        Mendel expected four kinds of pea in the ratio 9:3:3:1.

        >>> import epimagic
        >>> result = epimagic.goodness_of_fit([315, 108, 101, 32], expected="9:3:3:1")
        >>> round(result.test("pearson").p, 4)
        0.9254
        """
        return super().test(name)


ANALYSIS = Analysis(
    "goodness_of_fit",
    FitOptions,
    FitStudy,
    FitView,
    GoodnessOfFit,
    Layout.LIST,
    example="Spring  32\nSummer  18\nAutumn  24\nWinter  46",
    default_levels=("Category",),
    shape_hint="Give expected shares with the expected option; for two variables, use crosstab.",
)
