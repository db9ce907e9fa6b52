"""The result of standardize."""

from dataclasses import replace

from ...data.counts import Counts
from ...reading.request import Layout
from ..common.analysis import Analysis
from ..common.result import Result, study_of
from ..common.values import Estimate, TestResult
from .study import DIRECT, RATIO, SMR, StandardizeOptions, StandardizeStudy
from .view import StandardizeView


class Standardize(Result[StandardizeStudy]):
    """Standardize rates for age: directly, to a standard population, or indirectly, as an SMR.

    Each row holds a band's events, then its person-time or population.
    """

    def rate(self, method: str | None = None, population: str | int | None = None) -> Estimate:
        """The directly standardized rate: the rate that the standard population would have.

        Parameters
        ----------
        method : str, optional
            How the interval is found. The only method is "gamma" (Fay and Feuer 1997).
        population : str or int, optional
            The population's label, or its place, counted from 0. It may be left out if
            there is only one.

        Returns
        -------
        Estimate
            The events per one unit of person-time, whatever the `per` option.

        Raises
        ------
        TableError
            If there is no person-time, or if only an SMR was asked for and no `standard`
            was given.

        Examples
        --------
        >>> import epimagic
        >>> table = '''
        ... Age    Deaths  Person-years
        ... 35-44      32         52407
        ... 45-54     104         43248
        ... 55-64     206         28612
        ... '''
        >>> result = epimagic.standardize(table, standard="european")
        >>> rate = result.rate()
        >>> print(f"{rate.value:.5f} ({rate.lower:.5f} to {rate.upper:.5f})")
        0.00326 (0.00292 to 0.00364)
        """
        study = study_of(self)
        return DIRECT.estimate(study.direct(study.population(population)), study.options, method)

    def rate_ratio(
        self, method: str | None = None, population: str | int | None = None
    ) -> Estimate:
        """A population's directly standardized rate, divided by that of the reference population.

        Parameters
        ----------
        method : str, optional
            How the interval is found. If none is given, the analysis's `method` option
            decides, or else the first of these is used.

            - "wald": the textbook formula.
            - "fay": Fay (1999). It works where a rate is 0, and is then the default.
        population : str or int, optional
            The population's label, or its place, counted from 0. It may be left out if
            there is only one besides the reference.

        Returns
        -------
        Estimate
            The ratio. It is 1 if the standardized rates are equal.

        Raises
        ------
        TableError
            If there is only one population.

        Examples
        --------
        Deaths and person-years are given for smokers and non-smokers, in two bands of age.
        The standard gives the bands equal weight.

        >>> import epimagic
        >>> younger, older = [[32, 52407], [2, 18790]], [[104, 43248], [12, 10673]]
        >>> result = epimagic.standardize([younger, older], standard=[1, 1])
        >>> ratio = result.rate_ratio()
        >>> print(f"{ratio.value:.2f} ({ratio.lower:.2f} to {ratio.upper:.2f})")
        2.45 (1.40 to 4.27)
        """
        study = study_of(self)
        return RATIO.estimate(study.compared(population), study.options, method)

    def smr(self, method: str | None = None, population: str | int | None = None) -> Estimate:
        """The standardized mortality ratio: the events observed, divided by those expected.

        Parameters
        ----------
        method : str, optional
            How the interval is found. If none is given, the analysis's `method` option
            decides, or else the first of these is used.

            - "exact": from the Poisson distribution. It is never too narrow.
            - "byar": a close approximation to the exact interval.
        population : str or int, optional
            The population's label, or its place, counted from 0. It may be left out if
            there is only one.

        Returns
        -------
        Estimate
            The ratio, as 1.5 and not as 150. Its interval takes the expected count as
            known.

        Raises
        ------
        TableError
            If there are no expected counts and no `reference_rates`.

        Examples
        --------
        There were 15 deaths where 9.7 were expected.

        >>> import epimagic
        >>> result = epimagic.standardize("15", expected=9.7)
        >>> smr = result.smr()
        >>> print(f"{smr.value:.2f} ({smr.lower:.2f} to {smr.upper:.2f})")
        1.55 (0.87 to 2.55)
        """
        study = study_of(self)
        return SMR.estimate(study.indirect(study.population(population)), study.options, method)

    def test(self, name: str | None = None) -> TestResult:
        """Test whether one population's SMR is 1.

        Parameters
        ----------
        name : str, optional
            The only test is "exact", from the Poisson distribution.

        Returns
        -------
        TestResult
            The p-value, with the statistic and its degrees of freedom if the test has them.

        Raises
        ------
        TableError
            If there is no SMR, or there are several populations.

        Examples
        --------
        There were 15 deaths where 9.7 were expected.

        >>> import epimagic
        >>> result = epimagic.standardize("15", expected=9.7)
        >>> round(result.test("exact").p, 4)
        0.1375
        """
        return super().test(name)


def _variant(table: Counts) -> Analysis[..., Standardize] | None:
    return _SEVERAL if len(table.axes) == 3 else None


_COLUMNS = ("Events", "Person-time")
ANALYSIS = Analysis(
    "standardize",
    StandardizeOptions,
    StandardizeStudy,
    StandardizeView,
    Standardize,
    Layout.BANDS,
    example=(
        "Age    Deaths  Person-years\n"
        "35-44      32         52407\n"
        "45-54     104         43248\n"
        "55-64     206         28612\n"
        "65-74     186         12663\n"
        "75-84     102          5317"
    ),
    default_levels=("Band", _COLUMNS),
    shape_hint="Give weights with the standard option, and not as a column.",
    variant=_variant,
)
_SEVERAL = replace(
    ANALYSIS,
    name="standardize several",
    variant=None,
    default_levels=("Band", "Population", _COLUMNS),
)
