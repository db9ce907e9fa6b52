"""The result of bias."""

from typing import Any

from ..._errors import TableError
from ...data.counts import frozen
from ...reading.request import Layout
from ..common.analysis import Analysis
from ..common.result import Result, study_of
from ..common.values import Estimate, TestResult
from ..twobytwo.result import ANALYSIS as TWOBYTWO
from .options import BiasOptions
from .study import ODDS_RATIO, RISK_DIFFERENCE, RISK_RATIO, BiasStudy
from .view import BiasView


class Bias(Result[BiasStudy]):
    """A 2×2 table corrected for misclassification, selection or an unmeasured confounder.

    The result is only as good as its assumptions.
    """

    @property
    def corrected(self) -> Any:
        """The table once the assumed biases are undone. `counts` is the observed one.

        Returns
        -------
        tuple of tuple of float
            Its cells, in the order of `counts`.

        Examples
        --------
        >>> import epimagic
        >>> table = [[126, 71], [92, 224]]
        >>> epimagic.bias(table, selection=[0.5, 1, 1, 1]).corrected
        ((252.0, 71.0), (92.0, 224.0))
        """
        return frozen(study_of(self).corrected.reshape(2, 2).tolist())

    def odds_ratio(self) -> Estimate:
        """The corrected odds ratio. With a confounder, it must be the lead measure.

        Returns
        -------
        Estimate
            The measure with its interval, which takes the assumptions as known.

        Examples
        --------
        >>> import epimagic
        >>> table = [[126, 71], [92, 224]]
        >>> e = epimagic.bias(table, selection=[0.94, 0.64, 0.85, 0.25]).odds_ratio()
        >>> print(f"{e.value:.2f} ({e.lower:.2f} to {e.upper:.2f})")
        10.00 (6.85 to 14.61)
        """
        return study_of(self).estimate_of(ODDS_RATIO)

    def risk_ratio(self, method: str | None = None) -> Estimate:
        """The corrected risk ratio. With a confounder, it must be the lead measure.

        Parameters
        ----------
        method : str, optional
            The two differ only under selection. The default is the one that the report shows.

            - "wald": the observed limits are scaled, as in textbooks. Where the chances of
              selection differ much within a group, these are far too narrow.
            - "delta", the default under selection: the delta method, which allows for that.

        Returns
        -------
        Estimate
            The measure with its interval, which takes the assumptions as known.

        Raises
        ------
        TableError
            For case-control data.

        Examples
        --------
        >>> import epimagic
        >>> table = [[126, 71], [92, 224]]
        >>> result = epimagic.bias(table, confounder_prevalence=[0.6, 0.3], confounder_ratio=3)
        >>> e = result.risk_ratio()
        >>> print(f"{e.value:.2f} ({e.lower:.2f} to {e.upper:.2f})")
        1.60 (1.31 to 1.95)
        """
        return study_of(self).estimate_of(RISK_RATIO, method)

    def risk_difference(self) -> Estimate:
        """The corrected risk difference. With a confounder, it is that among the exposed.

        Returns
        -------
        Estimate
            The measure with its interval, which takes the assumptions as known.

        Raises
        ------
        TableError
            For case-control data.

        Examples
        --------
        >>> import epimagic
        >>> table = [[126, 71], [92, 224]]
        >>> e = epimagic.bias(table, outcome_sensitivity=0.9).risk_difference()
        >>> print(f"{e.value:.2f} ({e.lower:.2f} to {e.upper:.2f})")
        0.39 (0.29 to 0.48)
        """
        return study_of(self).estimate_of(RISK_DIFFERENCE)

    def test(self, name: str | None = None) -> TestResult:
        """A bias analysis has no tests, since its counts are not observed ones.

        Parameters
        ----------
        name : str, optional
            It is not used.

        Raises
        ------
        TableError
            Always. Go by the corrected interval.

        Examples
        --------
        >>> import epimagic
        >>> table = [[126, 71], [92, 224]]
        >>> try:
        ...     epimagic.bias(table).test()
        ... except epimagic.TableError as error:
        ...     print(error)
        A corrected table has no tests. Go by its interval.
        """
        raise TableError("A corrected table has no tests. Go by its interval.")


ANALYSIS = Analysis(
    "bias",
    BiasOptions,
    BiasStudy,
    BiasView,
    Bias,
    Layout.GROUPS,
    example="           Ill  Not ill\nExposed    126       71\nUnexposed   92      224",
    default_levels=TWOBYTWO.default_levels,
    shape_hint="A bias analysis takes two groups and two outcomes.",
)
