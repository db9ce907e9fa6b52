"""The result of paired."""

from ...reading.request import Layout
from ..common.analysis import Analysis
from ..common.result import Result, study_of
from ..common.values import Estimate, TestResult
from .study import DIFFERENCE, ODDS_RATIO, RATIO, PairedOptions, PairedStudy
from .view import PairedView


class Paired(Result[PairedStudy]):
    """Compare two yes/no results in pairs: McNemar's test and paired intervals.

    Each count is a number of pairs. Rows hold the first result and columns the second.
    """

    def risk_difference(self, method: str | None = None) -> Estimate:
        """The share of pairs with the event first, minus the share with it second.

        Parameters
        ----------
        method : str, optional
            How the interval is found. If none is given, the analysis's `method` option
            decides, or else the first of these is used.

            - "wald": the textbook formula.
            - "wald-corrected": the same, made wider by 1/n as in Stata.
            - "newcombe": built from the Wilson limits of the two shares (Newcombe 1998).
            - "score" or "tango": Tango (1998). It holds up well with few pairs.
            - "bonett-price": Wald's, after adding 1 to both counts of pairs that differ
              (2012).

        Returns
        -------
        Estimate
            The difference, from −1 to 1.

        Raises
        ------
        TableError
            If the design is case-control. Such data give no risks.

        Examples
        --------
        Of 40 people who tried two products, 3 liked both, 15 only the first, 5 only the
        second and 17 neither.

        >>> import epimagic
        >>> result = epimagic.paired([[3, 15], [5, 17]])
        >>> rd = result.risk_difference()
        >>> print(f"{rd.value:.3f} ({rd.lower:.3f} to {rd.upper:.3f})")
        0.250 (0.045 to 0.455)
        """
        study = study_of(self)
        return study.of_risks(DIFFERENCE, study.difference_method(method))

    def risk_ratio(self, method: str | None = None) -> Estimate:
        """The share of pairs with the event first, divided by the share with it second.

        Parameters
        ----------
        method : str, optional
            How the interval is found. If none is given, the analysis's `method` option
            decides, or else the first of these is used.

            - "wald": the textbook formula.
            - "score" or "tang": Tang, Tang and Chan (2003). It holds up well with few
              pairs.
            - "bonett-price": a ratio of Wilson limits (2006).

        Returns
        -------
        Estimate
            The ratio. It is 1 if the shares are equal.

        Raises
        ------
        TableError
            If the design is case-control. Such data give no risks.

        Examples
        --------
        Of 40 people who tried two products, 3 liked both, 15 only the first, 5 only the
        second and 17 neither.

        >>> import epimagic
        >>> result = epimagic.paired([[3, 15], [5, 17]])
        >>> rr = result.risk_ratio()
        >>> print(f"{rr.value:.2f} ({rr.lower:.2f} to {rr.upper:.2f})")
        2.25 (1.08 to 4.67)
        """
        return study_of(self).of_risks(RATIO, method)

    def odds_ratio(self, method: str | None = None) -> Estimate:
        """The pairs with the event first only, divided by the pairs with it second only.

        Parameters
        ----------
        method : str, optional
            How the interval is found. If none is given, the analysis's `method` option
            decides, or else the first of these is used.

            - "exact": never too narrow.
            - "mid-p": a narrower form of the exact interval.
            - "wald": the textbook formula.
            - "score": from the Wilson limits of a proportion.

        Returns
        -------
        Estimate
            The matched odds ratio. Pairs whose two results agree play no part in it.

        Examples
        --------
        Of the pairs of a case and a control, only the case was exposed in 29, and only the
        control in 6.

        >>> import epimagic
        >>> result = epimagic.paired([[27, 29], [6, 24]], design="case-control")
        >>> ratio = result.odds_ratio()
        >>> print(f"{ratio.value:.2f} ({ratio.lower:.2f} to {ratio.upper:.2f})")
        4.83 (1.97 to 14.24)
        """
        return study_of(self).estimate(ODDS_RATIO, method)

    def test(self, name: str | None = None) -> TestResult:
        """Test whether the event is equally common in the first and second results.

        Parameters
        ----------
        name : str, optional
            Which test. The default is the first in the report.

            - "mcnemar": McNemar's chi-square test, for 10 or more pairs that differ.
            - "mcnemar-corrected": the same, with a correction for continuity.
            - "exact": the binomial test, for fewer such pairs.
            - "mid-p": like the last, but it counts half the chance of the observed table.

        Returns
        -------
        TestResult
            The p-value, with the statistic and its degrees of freedom if the test has them.

        Examples
        --------
        Of 40 people who tried two products, 3 liked both, 15 only the first, 5 only the
        second and 17 neither.

        >>> import epimagic
        >>> result = epimagic.paired([[3, 15], [5, 17]])
        >>> round(result.test("mcnemar").p, 4)
        0.0253
        """
        return super().test(name)


ANALYSIS = Analysis(
    "paired",
    PairedOptions,
    PairedStudy,
    PairedView,
    Paired,
    Layout.PAIRS,
    example="Leader \\ New  Yes  No\nYes             3  15\nNo              5  17",
    default_levels=(("Yes", "No"), ("Yes", "No")),
    shape_hint="Count the pairs in each combination of results.",
)
