"""The result of stratified."""

from functools import cached_property

from ...reading.request import Layout
from ..common import designs
from ..common.analysis import Analysis
from ..common.result import Result, study_of
from ..common.values import Estimate, TestResult
from ..twobytwo.result import ANALYSIS as SINGLE
from ..twobytwo.result import TwoByTwo
from ..twobytwo.study import GROUPS, OUTCOMES
from .measures import ODDS_RATIO, RISK_DIFFERENCE, RISK_RATIO
from .pooled_view import PooledView
from .study import StratifiedOptions, StratifiedStudy
from .view import StratifiedView


class Stratified(Result[StratifiedStudy]):
    """Adjust a 2×2 comparison for a third variable: crude, stratum and adjusted estimates."""

    def odds_ratio(self, method: str | None = None) -> Estimate:
        """The odds ratio, adjusted for the strata.

        Parameters
        ----------
        method : str, optional
            How the strata are combined. If none is given, the analysis's `method` option
            decides, or else the first of these is used.

            - "mantel-haenszel": the usual method. It suits small strata too.
            - "woolf": a weighted mean of the log odds ratios, for a few large strata.
            - "exact": for sparse data (Gart 1970).
            - "logistic": as from logistic regression. Where the exposure predicts the
              outcome perfectly, it gives 0 or infinity with no limits.
            - "inverse-variance": a weighted mean of the log ratios, for one common effect.
            - "dersimonian-laird": random effects, for trials whose true effects differ
              (1986).
            - "reml": random effects, fitted by restricted maximum likelihood.
            - "hartung-knapp": the same, with an interval meant for few trials (2001).
            - "peto": for rare events, small effects and equal groups (Yusuf and others
              1985).

        Returns
        -------
        Estimate
            The adjusted ratio. It is 1 if there is no association within the strata.

        Examples
        --------
        Open surgery is compared with keyhole surgery, for small and for large kidney
        stones. The columns count successes and failures.

        >>> import epimagic
        >>> small, large = [[81, 6], [234, 36]], [[192, 71], [55, 25]]
        >>> result = epimagic.stratified([small, large])
        >>> ratio = result.odds_ratio()
        >>> print(f"{ratio.value:.2f} ({ratio.lower:.2f} to {ratio.upper:.2f})")
        1.45 (0.92 to 2.29)
        """
        return study_of(self).estimate(ODDS_RATIO, method)

    def risk_ratio(self, method: str | None = None) -> Estimate:
        """The risk ratio, adjusted for the strata.

        Parameters
        ----------
        method : str, optional
            How the strata are combined. If none is given, the analysis's `method` option
            decides, or else the first of these is used.

            - "mantel-haenszel": the usual method, with the variance of Greenland and Robins
              (1985).
            - "stratified-score": the same estimate with a score interval, for few events.
            - "inverse-variance": a weighted mean of the log ratios, for one common effect.
            - "dersimonian-laird": random effects, for trials whose true effects differ
              (1986).
            - "reml": random effects, fitted by restricted maximum likelihood.
            - "hartung-knapp": the same, with an interval meant for few trials (2001).

        Returns
        -------
        Estimate
            The adjusted ratio. It is 1 if there is no association within the strata.

        Raises
        ------
        TableError
            If the design is case-control. Such data give no risks.

        Examples
        --------
        Open surgery is compared with keyhole surgery, for small and for large kidney
        stones. The columns count successes and failures.

        >>> import epimagic
        >>> small, large = [[81, 6], [234, 36]], [[192, 71], [55, 25]]
        >>> result = epimagic.stratified([small, large])
        >>> rr = result.risk_ratio()
        >>> print(f"{rr.value:.2f} ({rr.lower:.2f} to {rr.upper:.2f})")
        1.07 (0.98 to 1.16)
        """
        designs.require_risks(study_of(self).design)
        return study_of(self).estimate(RISK_RATIO, method)

    def risk_difference(self, method: str | None = None) -> Estimate:
        """The risk difference, adjusted for the strata.

        Parameters
        ----------
        method : str, optional
            How the strata are combined. If none is given, the analysis's `method` option
            decides, or else the first of these is used.

            - "mantel-haenszel": the usual method, with the variance of Sato (1989).
            - "stratified-score": the same estimate with a score interval, for few events.

        Returns
        -------
        Estimate
            The adjusted difference, from −1 to 1.

        Raises
        ------
        TableError
            If the design is case-control. Such data give no risks.

        Examples
        --------
        Open surgery is compared with keyhole surgery, for small and for large kidney
        stones. The columns count successes and failures.

        >>> import epimagic
        >>> small, large = [[81, 6], [234, 36]], [[192, 71], [55, 25]]
        >>> result = epimagic.stratified([small, large])
        >>> rd = result.risk_difference()
        >>> print(f"{rd.value:.3f} ({rd.lower:.3f} to {rd.upper:.3f})")
        0.054 (-0.012 to 0.120)
        """
        designs.require_risks(study_of(self).design)
        return study_of(self).estimate(RISK_DIFFERENCE, method)

    def e_value(self, method: str | None = None, *, rare: bool = True) -> Estimate:
        """How strong an unmeasured confounder must be to explain the adjusted ratio away.

        The E-value is the least risk ratio that such a confounder would need to have with
        both the exposure and the outcome (VanderWeele and Ding 2017).

        Parameters
        ----------
        method : str, optional
            How the strata are combined. The methods are those of `risk_ratio`:
            "mantel-haenszel" (the default), "stratified-score", "inverse-variance",
            "dersimonian-laird", "reml" and "hartung-knapp".

            For case-control data they are those of `odds_ratio`: "mantel-haenszel" (the
            default), "woolf", "exact", "logistic", "inverse-variance", "dersimonian-laird",
            "reml", "hartung-knapp" and "peto".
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
        Open surgery is compared with keyhole surgery, for small and for large kidney
        stones. The columns count successes and failures.

        >>> import epimagic
        >>> small, large = [[81, 6], [234, 36]], [[192, 71], [55, 25]]
        >>> result = epimagic.stratified([small, large])
        >>> e = result.e_value()
        >>> round(e.value, 2), round(e.lower, 2)
        (1.34, 1.0)
        """
        study = study_of(self)
        return study.estimate(study.e_value(rare), method)

    def tau_squared(self, method: str | None = None, measure: str | None = None) -> Estimate:
        """How much the true ratios differ among the strata: τ², the variance of their logs.

        Parameters
        ----------
        method : str, optional
            How the random effects are fitted. One of "reml" (the default),
            "dersimonian-laird" and "hartung-knapp", as for `risk_ratio`.
        measure : str, optional
            The ratio in question, "risk_ratio" or "odds_ratio". The default is the
            analysis's `measure` option, or else the risk ratio unless the data are
            case-control.

        Returns
        -------
        Estimate
            The variance, which is 0 if the strata share one ratio. Its limits are nan.

        Examples
        --------
        Three trials of a vaccine count those who did and did not get tuberculosis.

        >>> import epimagic
        >>> aronson, ferguson = [[4, 119], [11, 128]], [[6, 300], [29, 274]]
        >>> frimodt = [[33, 5036], [47, 5761]]
        >>> result = epimagic.stratified([aronson, ferguson, frimodt])
        >>> round(result.tau_squared().value, 3)
        0.402
        """
        return study_of(self).of_heterogeneity("tau_squared", method, measure)

    def i_squared(self, method: str | None = None, measure: str | None = None) -> Estimate:
        """The share of the scatter among the strata that chance does not explain: I².

        Parameters
        ----------
        method : str, optional
            How it is found. The only method is "inverse-variance", which works from
            Cochran's Q (Higgins and Thompson 2002).
        measure : str, optional
            The ratio in question, "risk_ratio" or "odds_ratio". The default is the
            analysis's `measure` option, or else the risk ratio unless the data are
            case-control.

        Returns
        -------
        Estimate
            The share, from 0 to 1. Its limits are nan.

        Examples
        --------
        Three trials of a vaccine count those who did and did not get tuberculosis.

        >>> import epimagic
        >>> aronson, ferguson = [[4, 119], [11, 128]], [[6, 300], [29, 274]]
        >>> frimodt = [[33, 5036], [47, 5761]]
        >>> result = epimagic.stratified([aronson, ferguson, frimodt])
        >>> round(result.i_squared().value, 2)
        0.75
        """
        return study_of(self).of_heterogeneity("i_squared", method, measure)

    def prediction_interval(
        self, method: str | None = None, measure: str | None = None
    ) -> Estimate:
        """Where the true ratio of a new trial or stratum may lie (Higgins and others 2009).

        Parameters
        ----------
        method : str, optional
            How the random effects are fitted. One of "reml" (the default),
            "dersimonian-laird" and "hartung-knapp", as for `risk_ratio`.
        measure : str, optional
            The ratio in question, "risk_ratio" or "odds_ratio". The default is the
            analysis's `measure` option, or else the risk ratio unless the data are
            case-control.

        Returns
        -------
        Estimate
            The pooled ratio, with the limits of the prediction. They need three strata or
            more.

        Examples
        --------
        Four trials of a vaccine count those who did and did not get tuberculosis.

        >>> import epimagic
        >>> aronson, ferguson = [[4, 119], [11, 128]], [[6, 300], [29, 274]]
        >>> hart, frimodt = [[62, 13536], [248, 12619]], [[33, 5036], [47, 5761]]
        >>> result = epimagic.stratified([aronson, ferguson, hart, frimodt])
        >>> new = result.prediction_interval()
        >>> print(f"{new.value:.2f} ({new.lower:.2f} to {new.upper:.2f})")
        0.36 (0.02 to 7.08)
        """
        return study_of(self).of_heterogeneity("prediction_interval", method, measure)

    @cached_property
    def crude(self) -> TwoByTwo:
        """The analysis that ignores the strata.

        Returns
        -------
        TwoByTwo
            The `twobytwo` result of all the strata added together.

        Examples
        --------
        Open surgery is compared with keyhole surgery, for small and for large kidney
        stones. The columns count successes and failures.

        >>> import epimagic
        >>> small, large = [[81, 6], [234, 36]], [[192, 71], [55, 25]]
        >>> result = epimagic.stratified([small, large])
        >>> round(result.crude.risk_ratio().value, 2), round(result.risk_ratio().value, 2)
        (0.94, 1.07)
        """
        return SINGLE.part(study_of(self).crude, study_of(self).options)

    @cached_property
    def strata(self) -> tuple[TwoByTwo, ...]:
        """The analysis of each stratum by itself.

        Returns
        -------
        tuple of TwoByTwo
            A `twobytwo` result for each stratum, in the order of `counts`.

        Examples
        --------
        Open surgery is compared with keyhole surgery, for small and for large kidney
        stones. The columns count successes and failures.

        >>> import epimagic
        >>> small, large = [[81, 6], [234, 36]], [[192, 71], [55, 25]]
        >>> result = epimagic.stratified([small, large])
        >>> [round(stratum.risk_ratio().value, 2) for stratum in result.strata]
        [1.07, 1.06]
        """
        study = study_of(self)
        tables = map(study.single, study.counts, study.labels)
        return tuple(SINGLE.part(table, study.options) for table in tables)

    def test(self, name: str | None = None) -> TestResult:
        """Test for an association within the strata, or for a difference among their ratios.

        Parameters
        ----------
        name : str, optional
            Which test. The default is the first in the report.

            - "cmh": the Cochran-Mantel-Haenszel test of no association (Mantel and Haenszel
              1959).
            - "cmh-corrected": the same, with a correction for continuity.
            - "breslow-day": whether the strata share one odds ratio (Breslow and Day 1980).
            - "tarone": the same, with the correction of Tarone (1985).
            - "q": Cochran's Q, which asks the same and is usual for trials.
            - "q-risk-ratio": Cochran's Q of the risk ratios.

            Where `method` pools by inverse variance, ``overall-effect`` tests the pooled ratio.

        Returns
        -------
        TestResult
            The p-value, with the statistic and its degrees of freedom if the test has them.

        Examples
        --------
        Open surgery is compared with keyhole surgery, for small and for large kidney
        stones. The columns count successes and failures.

        >>> import epimagic
        >>> small, large = [[81, 6], [234, 36]], [[192, 71], [55, 25]]
        >>> result = epimagic.stratified([small, large])
        >>> round(result.test("cmh").p, 4)
        0.1187
        >>> round(result.test("breslow-day").p, 4)
        0.3251
        """
        return super().test(name)


ANALYSIS = Analysis(
    "stratified",
    StratifiedOptions,
    StratifiedStudy,
    StratifiedView,
    Stratified,
    Layout.STRATA,
    example=(
        "Stones  Treatment     Success  Failure\n"
        "Small   Open               81        6\n"
        "Small   Percutaneous      234       36\n"
        "Large   Open              192       71\n"
        "Large   Percutaneous       55       25"
    ),
    default_levels=("Stratum", GROUPS, OUTCOMES),
    shape_hint="Put a blank line between strata, or name each row's stratum in a first column.",
    other_view=lambda study: PooledView if study.is_pooled else None,
)
