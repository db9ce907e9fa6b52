"""The result of twobytwo."""

from collections.abc import Iterable, Sequence
from typing import Any

from ...reading.request import Layout
from ..common.analysis import Analysis
from ..common.result import Result, study_of
from ..common.values import Estimate, NumberNeeded, TestResult
from . import coverage
from .measures import ODDS, POPULATION_RISK, RISK, RISK_DIFFERENCE, RISK_RATIO
from .study import GROUPS, OUTCOMES, TwoByTwoOptions, TwoByTwoStudy
from .view import TwoByTwoView


class TwoByTwo(Result[TwoByTwoStudy]):
    """Compare an outcome between two groups: risks, ratios, intervals and tests."""

    def risk(self, group: str | int, method: str | None = None) -> Estimate:
        """The risk in one group: the share of its people who had the event.

        Parameters
        ----------
        group : str or int
            The group's label, "exposed" or "unexposed", or its row, 0 or 1.
        method : str, optional
            How the interval is found. If none is given, the analysis's `method` option
            decides, or else the first of these is used.

            - "wilson" or "score": Wilson (1927). It suits most tables.
            - "wald": the textbook formula, which is poor for small counts.
            - "exact" or "clopper-pearson": Clopper and Pearson (1934). It is never too
              narrow.

        Returns
        -------
        Estimate
            The risk, from 0 to 1.

        Raises
        ------
        TableError
            If the design is case-control. Such data give no risks.

        Examples
        --------
        Of 338 people who ate veal, 200 fell ill. Of 36 who did not, 14 fell ill.

        >>> import epimagic
        >>> result = epimagic.twobytwo([[200, 138], [14, 22]])
        >>> risk = result.risk("exposed")
        >>> print(f"{risk.value:.3f} ({risk.lower:.3f} to {risk.upper:.3f})")
        0.592 (0.539 to 0.643)
        """
        return study_of(self).of_risks(RISK, method, group)

    def odds(self, group: str | int, method: str | None = None) -> Estimate:
        """The odds in one group: its people with the event, divided by those without.

        Parameters
        ----------
        group : str or int
            The group's label, "exposed" or "unexposed", or its row, 0 or 1.
        method : str, optional
            How the interval is found. If none is given, the analysis's `method` option
            decides, or else the first of these is used.

            - "wilson" or "score": Wilson (1927). It suits most tables.
            - "wald": the textbook formula, which is poor for small counts.
            - "exact" or "clopper-pearson": Clopper and Pearson (1934). It is never too
              narrow.

        Returns
        -------
        Estimate
            The odds, from 0 to infinity.

        Raises
        ------
        TableError
            If the design is case-control. Such data give no risks.

        Examples
        --------
        Of 338 people who ate veal, 200 fell ill. Of 36 who did not, 14 fell ill.

        >>> import epimagic
        >>> result = epimagic.twobytwo([[200, 138], [14, 22]])
        >>> odds = result.odds("exposed")
        >>> print(f"{odds.value:.2f} ({odds.lower:.2f} to {odds.upper:.2f})")
        1.45 (1.17 to 1.80)
        """
        return study_of(self).of_risks(ODDS, method, group)

    def risk_difference(self, method: str | None = None) -> Estimate:
        """The risk in the exposed minus the risk in the unexposed.

        Where the default interval does not exist or has no width, as a count of 0 can
        cause, the score interval takes its place.

        Parameters
        ----------
        method : str, optional
            How the interval is found. If none is given, the analysis's `method` option
            decides, or else the first of these is used.

            - "wald": the textbook formula.
            - "newcombe": built from the Wilson limits of the two risks (Newcombe 1998).
            - "agresti-caffo": Wald's, after adding 1 to each count (Agresti and Caffo
              2000).
            - "score" or "mee": Mee (1984). It holds up well in small tables.
            - "miettinen-nurminen": the score interval, made slightly wider (1985).
            - "chan-zhang": an exact interval (1999), for up to 500 people.

        Returns
        -------
        Estimate
            The difference, from −1 to 1. It is 0 if the risks are equal.

        Raises
        ------
        TableError
            If the design is case-control. Such data give no risks.

        Examples
        --------
        Of 338 people who ate veal, 200 fell ill. Of 36 who did not, 14 fell ill.

        >>> import epimagic
        >>> result = epimagic.twobytwo([[200, 138], [14, 22]])
        >>> rd = result.risk_difference()
        >>> print(f"{rd.value:.3f} ({rd.lower:.3f} to {rd.upper:.3f})")
        0.203 (0.035 to 0.370)
        """
        return study_of(self).of_risks(RISK_DIFFERENCE, method)

    def risk_ratio(self, method: str | None = None) -> Estimate:
        """The risk in the exposed divided by the risk in the unexposed.

        Where the default interval does not exist or has no width, as a count of 0 can
        cause, the score interval takes its place.

        Parameters
        ----------
        method : str, optional
            How the interval is found. If none is given, the analysis's `method` option
            decides, or else the first of these is used.

            - "wald" or "katz": the textbook formula (Katz and others 1978).
            - "score" or "koopman": Koopman (1984). It holds up well in small tables.
            - "miettinen-nurminen": the score interval, made slightly wider (1985).
            - "chan-zhang": an exact interval (1999), for up to 500 people.

        Returns
        -------
        Estimate
            The ratio. It is 1 if the risks are equal.

        Raises
        ------
        TableError
            If the design is case-control. Such data give no risks.

        Examples
        --------
        Of 338 people who ate veal, 200 fell ill. Of 36 who did not, 14 fell ill.

        >>> import epimagic
        >>> result = epimagic.twobytwo([[200, 138], [14, 22]])
        >>> rr = result.risk_ratio()
        >>> print(f"{rr.value:.2f} ({rr.lower:.2f} to {rr.upper:.2f})")
        1.52 (1.00 to 2.31)
        >>> rr = result.risk_ratio("score")
        >>> print(f"{rr.value:.2f} ({rr.lower:.2f} to {rr.upper:.2f})")
        1.52 (1.06 to 2.41)
        """
        return study_of(self).of_risks(RISK_RATIO, method)

    def odds_ratio(self, method: str | None = None) -> Estimate:
        """The odds in the exposed divided by the odds in the unexposed.

        Where the default interval does not exist or has no width, as a count of 0 can
        cause, the score interval takes its place.

        Parameters
        ----------
        method : str, optional
            How the interval is found. If none is given, the analysis's `method` option
            decides, or else the first of these is used.

            - "wald" or "woolf": the textbook formula (Woolf 1955).
            - "haldane": the same, after adding 0.5 to each count (Haldane 1956).
            - "score" or "cornfield": Cornfield (1956). It holds up well in small tables.
            - "miettinen-nurminen": the score interval, made slightly wider (1985).
            - "exact": never too narrow, and often wider than it need be.
            - "mid-p": a narrower form of the exact interval (Lancaster 1961).
            - "baptista-pike": the interval that goes with Fisher's test (1977).
            - "baptista-pike-mid-p": a narrower form of that one.

        Returns
        -------
        Estimate
            The ratio, ad/bc for the table a b / c d. It is 1 if the odds are equal. The
            Haldane method adds 0.5 to the counts here too. The last four methods give the
            conditional maximum-likelihood estimate, which differs a little from ad/bc.

        Examples
        --------
        Of 338 people who ate veal, 200 fell ill. Of 36 who did not, 14 fell ill.

        >>> import epimagic
        >>> result = epimagic.twobytwo([[200, 138], [14, 22]])
        >>> ratio = result.odds_ratio()
        >>> print(f"{ratio.value:.2f} ({ratio.lower:.2f} to {ratio.upper:.2f})")
        2.28 (1.13 to 4.61)
        >>> ratio = result.odds_ratio("exact")
        >>> print(f"{ratio.value:.2f} ({ratio.lower:.2f} to {ratio.upper:.2f})")
        2.27 (1.07 to 4.98)
        """
        return study_of(self).estimate_odds_ratio(method)

    def nnt(self, method: str | None = None) -> NumberNeeded:
        """The number needed to treat: how many people must be exposed for one event more or fewer.

        Parameters
        ----------
        method : str, optional
            How the interval is found. The methods are those of `risk_difference`: "wald"
            (the default), "newcombe", "agresti-caffo", "score" or "mee",
            "miettinen-nurminen" and "chan-zhang".

        Returns
        -------
        NumberNeeded
            One divided by the risk difference, without its sign.

        Raises
        ------
        TableError
            If the design is case-control. Such data give no risks.

        Examples
        --------
        Polio struck 33 of 200,745 vaccinated children, and 115 of 201,229 given a placebo.

        >>> import epimagic
        >>> result = epimagic.twobytwo([[33, 200712], [115, 201114]], design="trial")
        >>> result.nnt().rounded
        2457
        """
        return study_of(self).number_needed(method)

    def attributable_fraction(self, method: str | None = None) -> Estimate:
        """The share of the risk in the exposed that is in excess of the risk in the unexposed.

        Parameters
        ----------
        method : str, optional
            How the interval is found. The methods are those of `risk_ratio`: "wald" or
            "katz" (the default), "score" or "koopman", "miettinen-nurminen" and
            "chan-zhang".

            For case-control data they are those of `odds_ratio`: "wald" or "woolf" (the
            default), "haldane", "score" or "cornfield", "miettinen-nurminen", "exact",
            "mid-p", "baptista-pike" and "baptista-pike-mid-p".

        Returns
        -------
        Estimate
            1 − 1/RR, where RR is the risk ratio. Case-control data use the odds ratio,
            which assumes that the outcome is rare.

        Examples
        --------
        Of 338 people who ate veal, 200 fell ill. Of 36 who did not, 14 fell ill.

        >>> import epimagic
        >>> result = epimagic.twobytwo([[200, 138], [14, 22]])
        >>> share = result.attributable_fraction()
        >>> print(f"{share.value:.2f} ({share.lower:.2f} to {share.upper:.2f})")
        0.34 (0.00 to 0.57)
        """
        return study_of(self).fraction("attributable_fraction", method)

    def prevented_fraction(self, method: str | None = None) -> Estimate:
        """The share by which the risk is lower in the exposed, as in the efficacy of a vaccine.

        Parameters
        ----------
        method : str, optional
            How the interval is found. The methods are those of `risk_ratio`: "wald" or
            "katz" (the default), "score" or "koopman", "miettinen-nurminen" and
            "chan-zhang".

            For case-control data they are those of `odds_ratio`: "wald" or "woolf" (the
            default), "haldane", "score" or "cornfield", "miettinen-nurminen", "exact",
            "mid-p", "baptista-pike" and "baptista-pike-mid-p".

        Returns
        -------
        Estimate
            1 − RR, where RR is the risk ratio. Case-control data use the odds ratio, which
            assumes that the outcome is rare.

        Examples
        --------
        Polio struck 33 of 200,745 vaccinated children, and 115 of 201,229 given a placebo.

        >>> import epimagic
        >>> result = epimagic.twobytwo([[33, 200712], [115, 201114]], design="trial")
        >>> share = result.prevented_fraction()
        >>> print(f"{share.value:.2f} ({share.lower:.2f} to {share.upper:.2f})")
        0.71 (0.58 to 0.80)
        """
        return study_of(self).fraction("prevented_fraction", method)

    def population_attributable_fraction(self, method: str | None = None) -> Estimate:
        """The share of all events that would go if everyone had the risk of the unexposed.

        Parameters
        ----------
        method : str, optional
            How the interval is found. If none is given, the analysis's `method` option
            decides, or else the first of these is used.

            - "wald": allows for chance in the share of people who are exposed.
            - "substitution": takes that share as known.

        Returns
        -------
        Estimate
            1 − unexposed risk / overall risk. For case-control data it assumes that the
            outcome is rare.

        Examples
        --------
        Of 338 people who ate veal, 200 fell ill. Of 36 who did not, 14 fell ill.

        >>> import epimagic
        >>> result = epimagic.twobytwo([[200, 138], [14, 22]])
        >>> share = result.population_attributable_fraction()
        >>> print(f"{share.value:.2f} ({share.lower:.2f} to {share.upper:.2f})")
        0.32 (0.00 to 0.54)
        """
        return study_of(self).fraction("population_attributable_fraction", method)

    def population_prevented_fraction(self, method: str | None = None) -> Estimate:
        """The share by which the overall risk is lower than it would be if no one were exposed.

        Parameters
        ----------
        method : str, optional
            How the interval is found. If none is given, the analysis's `method` option
            decides, or else the first of these is used.

            - "wald": allows for chance in the share of people who are exposed.
            - "substitution": takes that share as known.

        Returns
        -------
        Estimate
            1 − overall risk / unexposed risk. For case-control data it assumes that the
            outcome is rare.

        Examples
        --------
        Polio struck 33 of 200,745 vaccinated children, and 115 of 201,229 given a placebo.

        >>> import epimagic
        >>> result = epimagic.twobytwo([[33, 200712], [115, 201114]], design="trial")
        >>> share = result.population_prevented_fraction()
        >>> print(f"{share.value:.2f} ({share.lower:.2f} to {share.upper:.2f})")
        0.36 (0.30 to 0.41)
        """
        return study_of(self).fraction("population_prevented_fraction", method)

    def population_attributable_risk(self, method: str | None = None) -> Estimate:
        """The overall risk minus the risk in the unexposed.

        Parameters
        ----------
        method : str, optional
            How the interval is found. If none is given, the analysis's `method` option
            decides, or else the first of these is used.

            - "wald": allows for chance in the share of people who are exposed.
            - "substitution" or "score": takes that share as known.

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
        Of 338 people who ate veal, 200 fell ill. Of 36 who did not, 14 fell ill.

        >>> import epimagic
        >>> result = epimagic.twobytwo([[200, 138], [14, 22]])
        >>> excess = result.population_attributable_risk()
        >>> print(f"{excess.value:.3f} ({excess.lower:.3f} to {excess.upper:.3f})")
        0.183 (0.032 to 0.335)
        """
        return study_of(self).of_risks(POPULATION_RISK, method)

    def e_value(self, method: str | None = None, *, rare: bool = True) -> Estimate:
        """How strong an unmeasured confounder must be to explain the ratio away.

        The E-value is the least risk ratio that such a confounder would need to have with
        both the exposure and the outcome (VanderWeele and Ding 2017).

        Parameters
        ----------
        method : str, optional
            How the interval is found. The methods are those of `risk_ratio`: "wald" or
            "katz" (the default), "score" or "koopman", "miettinen-nurminen" and
            "chan-zhang".

            For case-control data they are those of `odds_ratio`: "wald" or "woolf" (the
            default), "haldane", "score" or "cornfield", "miettinen-nurminen", "exact",
            "mid-p", "baptista-pike" and "baptista-pike-mid-p".
        rare : bool, default True
            Whether the outcome is rare. It matters only for case-control data: if it is
            False, the square root of the odds ratio stands in for the risk ratio.

        Returns
        -------
        Estimate
            The E-value. `lower` is the E-value of the limit nearer 1, or 1 if the interval
            covers 1. `upper` is infinite.

        Examples
        --------
        Of 338 people who ate veal, 200 fell ill. Of 36 who did not, 14 fell ill.

        >>> import epimagic
        >>> result = epimagic.twobytwo([[200, 138], [14, 22]])
        >>> e = result.e_value()
        >>> round(e.value, 2), round(e.lower, 2)
        (2.41, 1.03)
        """
        study = study_of(self)
        return study.estimate(study.e_value(rare), method)

    def coverage(self, risks: Iterable[Sequence[float]] | None = None) -> list[dict[str, Any]]:
        """How often each kind of interval would hold the true value, in groups of these sizes.

        Parameters
        ----------
        risks : list of pairs of float, optional
            The true risks to suppose, each pair as (exposed, unexposed). The default is
            those of the coverage plot.

        Returns
        -------
        list of dict
            A row for each pair, measure and method. Its keys are `measure`, `method`,
            `exposed_risk`, `unexposed_risk`, `coverage` and `simulation_error`. The last is
            nan unless the groups are so large that the tables had to be simulated.

        Examples
        --------
        With 20 people in each group, 95% intervals do not cover exactly 95% of the time.

        >>> import epimagic
        >>> result = epimagic.twobytwo([[11, 9], [5, 15]])
        >>> for row in result.coverage([(0.55, 0.25)]):
        ...     if row["measure"] == "odds_ratio":
        ...         print(row["method"], round(row["coverage"], 3))
        wald 0.959
        score 0.947
        exact 0.977
        """
        return coverage.records(study_of(self), risks)

    def test(self, name: str | None = None) -> TestResult:
        """Test whether the outcome is equally common in the two groups.

        Parameters
        ----------
        name : str, optional
            Which test. The default is the first in the report.

            - "pearson": the usual chi-square test, for expected counts of 5 or more.
            - "yates": the same, with a correction for continuity.
            - "n-1": Pearson's statistic times (N − 1)/N, for expected counts of 1 or more.
            - "likelihood-ratio": the chi-square test that logistic regression gives.
            - "fisher": Fisher's exact test, for small counts.
            - "fisher-central": the same, with twice the smaller tail as its two-sided p.
            - "mid-p": like the last, but it counts half the chance of the observed table.
            - "barnard", "boschloo": exact tests for small trials, of up to 2,000 people.
            - "log-odds-z": the log of the odds ratio, divided by its standard error.

        Returns
        -------
        TestResult
            The p-value, with the statistic and its degrees of freedom if the test has them.

        Examples
        --------
        Of 338 people who ate veal, 200 fell ill. Of 36 who did not, 14 fell ill.

        >>> import epimagic
        >>> result = epimagic.twobytwo([[200, 138], [14, 22]])
        >>> round(result.test("pearson").p, 4)
        0.0194
        >>> round(result.test("fisher").p, 4)
        0.0218
        """
        return super().test(name)


ANALYSIS = Analysis(
    "twobytwo",
    TwoByTwoOptions,
    TwoByTwoStudy,
    TwoByTwoView,
    TwoByTwo,
    Layout.GROUPS,
    example="        Side effects  None\nDrug A            11     9\nDrug B             5    15",
    default_levels=(GROUPS, OUTCOMES),
)
