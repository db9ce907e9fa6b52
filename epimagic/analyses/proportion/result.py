"""The result of proportion."""

from ...reading.request import Layout
from ..common.analysis import Analysis
from ..common.result import Result, study_of
from ..common.values import Estimate, TestResult
from ..twobytwo.study import OUTCOMES
from .study import RISK, SUPPORTED_RANGE, ProportionOptions, ProportionStudy
from .view import ProportionView


class Proportion(Result[ProportionStudy]):
    """Estimate one risk or prevalence, and test it against a stated value."""

    def risk(self, method: str | None = None) -> Estimate:
        """The share of people who had the event.

        Parameters
        ----------
        method : str, optional
            How the interval is found. If none is given, the analysis's `method` option
            decides, or else the first of these is used.

            - "wilson" or "score": Wilson (1927). It suits most tables.
            - "wald": the textbook formula, which is poor for small counts.
            - "exact" or "clopper-pearson": Clopper and Pearson (1934). It is never too
              narrow.
            - "mid-p": a narrower form of the exact interval (Lancaster 1961).
            - "agresti-coull": Wald's, after adding about 2 to each count (1998).
            - "jeffreys": from a beta distribution (Brown, Cai and DasGupta 2001).

        Returns
        -------
        Estimate
            The share, from 0 to 1.

        Examples
        --------
        Of 16 patients, 13 were cured.

        >>> import epimagic
        >>> result = epimagic.proportion("13/16")
        >>> risk = result.risk()
        >>> print(f"{risk.value:.3f} ({risk.lower:.3f} to {risk.upper:.3f})")
        0.812 (0.570 to 0.934)
        >>> risk = result.risk("exact")
        >>> print(f"{risk.value:.3f} ({risk.lower:.3f} to {risk.upper:.3f})")
        0.812 (0.544 to 0.960)
        """
        return study_of(self).estimate(RISK, method)

    def supported_range(self) -> Estimate:
        """The true proportions that the data support, by their likelihood.

        These are the values whose log likelihood ratio is above minus half of the chi-square
        point of the `level` option: −1.921 for 95%, and −1.353 for 90% (Clayton and Hills 1993).
        ``plot("likelihood")`` draws them.

        Returns
        -------
        Estimate
            The most likely proportion, with the ends of the range as its limits.

        Examples
        --------
        Of 10 people, 4 died.

        >>> import epimagic
        >>> supported = epimagic.proportion("4/10", level=0.9).supported_range()
        >>> print(f"{supported.value:.3f} ({supported.lower:.3f} to {supported.upper:.3f})")
        0.400 (0.178 to 0.655)
        """
        return study_of(self).estimate(SUPPORTED_RANGE, None)

    def test(self, name: str | None = None) -> TestResult:
        """Test whether the true share is the one given as the `null` option.

        Parameters
        ----------
        name : str, optional
            Which test. The default is the first in the report.

            - "score": the chi-square test of one proportion.
            - "exact": the binomial test. Its two-sided p is twice the smaller tail.
            - "mid-p": like the last, but it counts half the chance of the observed count.

        Returns
        -------
        TestResult
            The p-value, with the statistic and its degrees of freedom if the test has them.

        Raises
        ------
        TableError
            If the `null` option was not given.

        Examples
        --------
        Of 16 patients, 13 were cured.

        >>> import epimagic
        >>> result = epimagic.proportion("13/16", null=0.5)
        >>> round(result.test("exact").p, 4)
        0.0213
        """
        return super().test(name)


ANALYSIS = Analysis(
    "proportion",
    ProportionOptions,
    ProportionStudy,
    ProportionView,
    Proportion,
    Layout.SHARE,
    example="Cured      13\nNot cured   3",
    default_levels=(OUTCOMES,),
    shape_hint="Type the events over the total, as in 13/16.",
)
