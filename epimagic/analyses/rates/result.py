"""The result of rates."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from types import MappingProxyType

from ...data.counts import Counts
from ...reading.request import Layout
from ..common import adjusting
from ..common.analysis import Analysis
from ..common.result import Result, study_of
from ..common.values import Estimate, TestResult
from .groups import GroupsStudy, GroupsView
from .strata import StrataStudy, StrataView
from .study import RATE, SUPPORTED_RANGE, RatesOptions, RatesStudy
from .view import RatesView


class Rates(Result[RatesStudy]):
    """Estimate and compare incidence rates: of one group, two or more, or two in strata.

    Each row holds a group's events, then its person-time.
    """

    def rate(self, group: str | int | None = None, method: str | None = None) -> Estimate:
        """The rate in one group: its events divided by its person-time.

        Parameters
        ----------
        group : str or int, optional
            The group's label, or its row, counted from 0. Of two groups, "exposed" and
            "unexposed" work too. It may be left out if there is only one group.
        method : str, optional
            How the interval is found. If none is given, the analysis's `method` option
            decides, or else the first of these is used.

            - "exact": from the Poisson distribution (Garwood 1936). It is never too narrow.
            - "byar": a close approximation to the exact interval.
            - "score": the rates that the score test does not reject.
            - "wald": the textbook formula, which is poor for few events.

        Returns
        -------
        Estimate
            The events per one unit of person-time, whatever the `per` option.

        Examples
        --------
        There were 41 cases in 28,010 person-years among the exposed, and 15 in 19,017 among
        the unexposed.

        >>> import epimagic
        >>> result = epimagic.rates([[41, 28010], [15, 19017]])
        >>> rate = result.rate("exposed")
        >>> print(f"{rate.value:.5f} ({rate.lower:.5f} to {rate.upper:.5f})")
        0.00146 (0.00105 to 0.00199)
        """
        study = study_of(self)
        return RATE.estimate(study.row(group), study.options, method)

    def supported_range(self, group: str | int | None = None) -> Estimate:
        """The true rates that one group's data support, by their likelihood.

        These are the values whose log likelihood ratio is above minus half of the chi-square
        point of the `level` option: −1.921 for 95%, and −1.353 for 90% (Clayton and Hills 1993).
        ``plot("likelihood")`` draws them.

        Parameters
        ----------
        group : str or int, optional
            The group, as for `rate`. It may be left out if there is only one. Any strata are
            added together.

        Returns
        -------
        Estimate
            The most likely rate per one unit of person-time, with the ends of the range as its
            limits.

        Examples
        --------
        There were 7 cases in 500 person-years.

        >>> import epimagic
        >>> supported = epimagic.rates([[7, 500]], level=0.9).supported_range()
        >>> print(f"{supported.value:.4f} ({supported.lower:.4f} to {supported.upper:.4f})")
        0.0140 (0.0070 to 0.0246)
        """
        study = study_of(self)
        return SUPPORTED_RANGE.estimate(study.row(group), study.options)

    def rate_ratio(self, method: str | None = None) -> Estimate:
        """The rate in the exposed divided by the rate in the unexposed.

        Parameters
        ----------
        method : str, optional
            How the interval is found. If none is given, the analysis's `method` option
            decides, or else the first of these is used.

            - "exact": never too narrow.
            - "mid-p": a narrower form of the exact interval.
            - "wald": the textbook formula.
            - "score": the ratios that the score test does not reject.

            In strata the methods are "mantel-haenszel" (the default) and
            "stratified-score".

        Returns
        -------
        Estimate
            The ratio, adjusted for any strata. It is 1 if the rates are equal.

        Raises
        ------
        TableError
            Unless there are exactly two groups. Among more, use `comparisons`.

        Examples
        --------
        There were 41 cases in 28,010 person-years among the exposed, and 15 in 19,017 among
        the unexposed.

        >>> import epimagic
        >>> result = epimagic.rates([[41, 28010], [15, 19017]])
        >>> ratio = result.rate_ratio()
        >>> print(f"{ratio.value:.2f} ({ratio.lower:.2f} to {ratio.upper:.2f})")
        1.86 (1.01 to 3.61)
        """
        return study_of(self).estimate(study_of(self).contrasts[1], method)

    def rate_difference(self, method: str | None = None) -> Estimate:
        """The rate in the exposed minus the rate in the unexposed.

        Parameters
        ----------
        method : str, optional
            How the interval is found. The only method is "wald", or in strata
            "mantel-haenszel".

        Returns
        -------
        Estimate
            The difference per one unit of person-time, adjusted for any strata.

        Raises
        ------
        TableError
            Unless there are exactly two groups. Among more, use `comparisons`.

        Examples
        --------
        There were 41 cases in 28,010 person-years among the exposed, and 15 in 19,017 among
        the unexposed.

        >>> import epimagic
        >>> result = epimagic.rates([[41, 28010], [15, 19017]])
        >>> gap = result.rate_difference()
        >>> print(f"{gap.value:.5f} ({gap.lower:.5f} to {gap.upper:.5f})")
        0.00067 (0.00007 to 0.00128)
        """
        return study_of(self).estimate(study_of(self).contrasts[0], method)

    @cached_property
    def comparisons(self) -> Mapping[str, "Rates"]:
        """Each group compared with the reference group, among three groups or more.

        Returns
        -------
        mapping
            The `rates` result of each group but the reference, by its label.

        Examples
        --------
        >>> import epimagic
        >>> table = '''
        ... Age    Deaths  Person-years
        ... 35-44      32         52407
        ... 45-54     104         43248
        ... 55-64     206         28612
        ... '''
        >>> result = epimagic.rates(table, reference="35-44")
        >>> ratio = result.comparisons["45-54"].rate_ratio()
        >>> print(f"{ratio.value:.2f} ({ratio.lower:.2f} to {ratio.upper:.2f})")
        3.94 (2.63 to 6.05)
        """
        study = study_of(self)
        return MappingProxyType({name: _part(pair, study) for name, pair in study.pairs.items()})

    @cached_property
    def crude(self) -> "Rates":
        """The analysis that ignores the strata.

        Returns
        -------
        Rates
            The result of all the strata added together. With no strata, it is this result.

        Examples
        --------
        Deaths and person-years are given for smokers and non-smokers, in two bands of age.

        >>> import epimagic
        >>> younger, older = [[32, 52407], [2, 18790]], [[104, 43248], [12, 10673]]
        >>> result = epimagic.rates([younger, older])
        >>> round(result.crude.rate_ratio().value, 2), round(result.rate_ratio().value, 2)
        (2.99, 2.62)
        """
        return _part(study_of(self).groups, study_of(self)) if self.strata else self

    @cached_property
    def strata(self) -> tuple["Rates", ...]:
        """The analysis of each stratum by itself.

        Returns
        -------
        tuple of Rates
            A result for each stratum in which both groups have person-time. With no strata,
            it is empty.

        Examples
        --------
        Deaths and person-years are given for smokers and non-smokers, in two bands of age.

        >>> import epimagic
        >>> younger, older = [[32, 52407], [2, 18790]], [[104, 43248], [12, 10673]]
        >>> result = epimagic.rates([younger, older])
        >>> [round(stratum.rate_ratio().value, 2) for stratum in result.strata]
        [5.74, 2.14]
        """
        study = study_of(self)
        compared = study.compared.items() if isinstance(study, StrataStudy) else ()
        parts = (adjusting.stratum(study.table, counts, name) for name, counts in compared)
        return tuple(_part(part, study) for part in parts)

    def test(self, name: str | None = None) -> TestResult:
        """Test whether the groups have the same rate.

        Parameters
        ----------
        name : str, optional
            Which test. The default is the first in the report.

            For two groups:

            - "exact": the binomial test of how the events divide between the groups.
            - "mid-p": the same, but it counts half the chance of the observed counts.
            - "mantel-haenszel": the chi-square test.

            For three groups or more:

            - "pearson": the chi-square test of any difference.
            - "trend": whether the rate rises or falls from group to group.
            - "departure-from-trend": whether the rates differ by more than that trend.

            In strata:

            - "mantel-haenszel": whether the rates differ within the strata.
            - "homogeneity": whether the strata share one rate ratio.

        Returns
        -------
        TestResult
            The p-value, with the statistic and its degrees of freedom if the test has them.

        Raises
        ------
        TableError
            If there is only one group.

        Examples
        --------
        There were 41 cases in 28,010 person-years among the exposed, and 15 in 19,017 among
        the unexposed.

        >>> import epimagic
        >>> result = epimagic.rates([[41, 28010], [15, 19017]])
        >>> round(result.test("exact").p, 4)
        0.0477
        """
        return super().test(name)


def _part(table: Counts, whole: RatesStudy) -> Rates:
    return ANALYSIS.part(table, whole.options.changed(reference=None, scores=None))


def _variant(table: Counts) -> Analysis[..., Rates] | None:
    if len(table.axes) == 3:
        return _STRATA
    return None if len(table.counts) == 2 else _GROUPS


ANALYSIS = Analysis(
    "rates",
    RatesOptions,
    RatesStudy,
    RatesView,
    Rates,
    Layout.RATES,
    example=(
        "           Cases  Person-years\n"
        "Exposed       41         28010\n"
        "Unexposed     15         19017"
    ),
    default_levels=(("Exposed", "Unexposed"), ("Events", "Person-time")),
    shape_hint="For strata, name each in a first column.",
    variant=_variant,
)
_GROUPS = replace(
    ANALYSIS,
    name="rates of groups",
    study=GroupsStudy,
    view=GroupsView,
    variant=None,
    default_levels=("Group", ANALYSIS.default_levels[1]),
)
_STRATA = replace(
    ANALYSIS,
    name="rates in strata",
    study=StrataStudy,
    view=StrataView,
    variant=None,
    default_levels=("Stratum", *ANALYSIS.default_levels),
)
