"""The result of power."""

from ..common.analysis import Analysis
from ..common.result import Result, study_of
from .study import PowerOptions, PowerStudy
from .view import PowerView


class Power(Result[PowerStudy]):
    """Plan a study of two groups. Give two of n, the power and the effect, and get the third."""

    @property
    def n(self) -> int:
        """The size of the exposed group, or in a case-control study the number of cases.

        Returns
        -------
        int
            The size that was given, or else the size that is needed, rounded up. The other
            group is `ratio` times as large.

        Examples
        --------
        >>> import epimagic
        >>> plan = epimagic.power(baseline_risk=0.2, risk_ratio=1.5, power=0.8)
        >>> plan.n
        294
        """
        return study_of(self).plan.sizes[0]

    @property
    def power(self) -> float:
        """The chance that the study gives a significant result, if the effect is as supposed.

        Returns
        -------
        float
            The power at the size `n`. Where that was rounded up, it is a little over the
            power that was asked for.

        Examples
        --------
        >>> import epimagic
        >>> plan = epimagic.power(baseline_risk=0.2, risk_ratio=1.5, n=200)
        >>> round(plan.power, 2)
        0.64
        """
        return study_of(self).power

    @property
    def risk(self) -> float:
        """The risk in the exposed, or in a case-control study the share of cases exposed.

        Returns
        -------
        float
            The risk that the effect implies. If no effect was given, it is the risk that
            the study can detect: the one above the baseline, if there is one.

        Examples
        --------
        >>> import epimagic
        >>> plan = epimagic.power(baseline_risk=0.2, n=200, power=0.8)
        >>> round(plan.risk, 3)
        0.323
        """
        return study_of(self).plan.risk


ANALYSIS = Analysis(
    "power",
    PowerOptions,
    PowerStudy,
    PowerView,
    Power,
    typed_layout=None,
    example="--baseline-risk 0.2 --risk-ratio 1.5 --power 0.8",
    takes=None,
)
