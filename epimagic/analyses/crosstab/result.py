"""The result of crosstab."""

from collections.abc import Mapping
from functools import cached_property
from types import MappingProxyType

from ...reading.request import Layout
from ...stats import frequencies
from ..common.analysis import Analysis
from ..common.result import Result, study_of
from ..common.values import CellValues, Estimate, TestResult
from ..twobytwo.result import ANALYSIS as SINGLE
from ..twobytwo.result import TwoByTwo
from .by_level import CrosstabOptions
from .measures import CRAMERS_V, GAMMA
from .odds import LOG_ODDS, ODDS
from .study import CrosstabStudy
from .view import CrosstabView


class Crosstab(Result[CrosstabStudy]):
    """Test an r×c table for association, and see which cells drive it."""

    @cached_property
    def expected(self) -> CellValues:
        """The count that each cell would be expected to hold if there were no association.

        Returns
        -------
        tuple of tuples
            The row total times the column total, divided by the grand total. Call it, as
            ``expected()``, to get a NumPy array.

        Examples
        --------
        The rows are cases and controls. The columns are no, moderate and heavy drinking.

        >>> import epimagic
        >>> result = epimagic.crosstab([[34, 80, 18], [156, 334, 37]])
        >>> result.expected().round(1).tolist()
        [[38.1, 82.9, 11.0], [151.9, 331.1, 44.0]]
        """
        return CellValues.of(independence=study_of(self).expected)

    @cached_property
    def residuals(self) -> CellValues:
        """How far each count is from its expected count.

        Returns
        -------
        tuple of tuples
            Pearson's residuals, (observed − expected)/√expected. Call it to get a NumPy
            array: ``residuals("pearson")``, the default, or ``residuals("adjusted")`` for
            Haberman's, which also allow for the row and column totals.

        Examples
        --------
        The rows are cases and controls. The columns are no, moderate and heavy drinking.

        >>> import epimagic
        >>> result = epimagic.crosstab([[34, 80, 18], [156, 334, 37]])
        >>> round(result.residuals[0][2], 2)
        2.1
        >>> result.residuals("adjusted").round(2).tolist()
        [[-0.87, -0.59, 2.46], [0.87, 0.59, -2.46]]
        """
        study = study_of(self)
        adjusted = frequencies.adjusted_residuals(study.observed)
        return CellValues.of(pearson=study.residuals, adjusted=adjusted)

    def cramers_v(self, method: str | None = None) -> Estimate:
        """Cramér's V: the strength of the association, whatever the order of the levels.

        Parameters
        ----------
        method : str, optional
            How it is found. The only method is "pearson", which works from Pearson's
            chi-square.

        Returns
        -------
        Estimate
            From 0, for no association, to 1. Its limits are nan.

        Examples
        --------
        The rows are cases and controls. The columns are no, moderate and heavy drinking.

        >>> import epimagic
        >>> result = epimagic.crosstab([[34, 80, 18], [156, 334, 37]])
        >>> round(result.cramers_v().value, 3)
        0.097
        """
        return CRAMERS_V.estimate(study_of(self).observed, study_of(self).options, method)

    def gamma(self, method: str | None = None) -> Estimate:
        """Goodman and Kruskal's gamma: the strength of the association between ordered variables.

        Take every pair of people who differ in both variables. Gamma is the share of these
        pairs that the two variables put in the same order, minus the share that they put in
        opposite orders.

        Parameters
        ----------
        method : str, optional
            How the interval is found. The only method is "wald".

        Returns
        -------
        Estimate
            From −1 to 1. It is 0 if there is no association.

        Examples
        --------
        The rows are cases and controls. The columns are no, moderate and heavy drinking.

        >>> import epimagic
        >>> result = epimagic.crosstab([[34, 80, 18], [156, 334, 37]])
        >>> gamma = result.gamma()
        >>> print(f"{gamma.value:.2f} ({gamma.lower:.2f} to {gamma.upper:.2f})")
        -0.16 (-0.34 to 0.03)

        It is negative because the second row, the controls, drinks less.
        """
        return GAMMA.estimate(study_of(self).observed, study_of(self).options, method)

    def odds(self, group: str | int, method: str | None = None) -> Estimate:
        """The odds at one level: its people with the event, divided by those without.

        In a case-control study these are cases per control. They depend on how many of each
        were chosen, so they serve only to compare the levels.

        Parameters
        ----------
        group : str or int
            The level's label, or its place, counted from 0.
        method : str, optional
            How the interval is found. If none is given, the analysis's `method` option
            decides, or else the first of these is used. With a count of 0, Wilson's interval
            takes its place.

            - "wald": the textbook formula, on the log scale, as in Stata's tabodds.
            - "wilson" or "score": Wilson (1927). It holds up well for small counts.
            - "exact" or "clopper-pearson": Clopper and Pearson (1934). It is never too
              narrow.

        Returns
        -------
        Estimate
            The odds, from 0 to infinity.

        Raises
        ------
        TableError
            Unless the table has an outcome of two levels.

        Examples
        --------
        Among heavy drinkers there are 18 cases and 37 controls.

        >>> import epimagic
        >>> table = '''
        ...           None  Moderate  Heavy
        ... Cases       34        80     18
        ... Controls   156       334     37
        ... '''
        >>> odds = epimagic.crosstab(table).odds("Heavy")
        >>> print(f"{odds.value:.2f} ({odds.lower:.2f} to {odds.upper:.2f})")
        0.49 (0.28 to 0.85)
        """
        study = study_of(self)
        return ODDS.estimate(study.counts_at(group), study.options, method)

    def log_odds(self, group: str | int, method: str | None = None) -> Estimate:
        """The natural log of the odds at one level, which is what logistic regression models.

        Parameters
        ----------
        group : str or int
            The level's label, or its place, counted from 0.
        method : str, optional
            How the interval is found: "wald", "wilson" or "score", or "exact" or
            "clopper-pearson", as for `odds`.

        Returns
        -------
        Estimate
            The logs of the odds and of their limits. With no events it is minus infinity.

        Raises
        ------
        TableError
            Unless the table has an outcome of two levels.

        Examples
        --------
        Among heavy drinkers there are 18 cases and 37 controls.

        >>> import epimagic
        >>> table = '''
        ...           None  Moderate  Heavy
        ... Cases       34        80     18
        ... Controls   156       334     37
        ... '''
        >>> log_odds = epimagic.crosstab(table).log_odds("Heavy")
        >>> print(f"{log_odds.value:.2f} ({log_odds.lower:.2f} to {log_odds.upper:.2f})")
        -0.72 (-1.28 to -0.16)
        """
        study = study_of(self)
        return LOG_ODDS.estimate(study.counts_at(group), study.options, method)

    @cached_property
    def comparisons(self) -> Mapping[str, TwoByTwo]:
        """Each level compared with the reference level, in a table of two rows or two columns.

        Returns
        -------
        mapping
            The `twobytwo` result of each level but the reference, by its label.

        Examples
        --------
        Cases and controls are counted by how much they drink.

        >>> import epimagic
        >>> table = '''
        ...           None  Moderate  Heavy
        ... Cases       34        80     18
        ... Controls   156       334     37
        ... '''
        >>> result = epimagic.crosstab(table)
        >>> ratio = result.comparisons["Heavy"].odds_ratio()
        >>> print(f"{ratio.value:.2f} ({ratio.lower:.2f} to {ratio.upper:.2f})")
        2.23 (1.14 to 4.38)
        """
        study = study_of(self)
        return MappingProxyType(
            {level: SINGLE.part(pair, study.options) for level, pair in study.pairs.items()}
        )

    def test(self, name: str | None = None) -> TestResult:
        """Test whether the rows and the columns are associated.

        Parameters
        ----------
        name : str, optional
            Which test. The default is the first in the report.

            - "pearson": the usual chi-square test, for expected counts of 5 or more.
            - "likelihood-ratio": a chi-square test that gives much the same answer.
            - "fisher": the exact test, for small counts (Freeman and Halton 1951). For a
              large table its p is simulated.
            - "trend": whether the outcome rises or falls across ordered levels, in a table
              of two rows or two columns (Armitage 1955).
            - "departure-from-trend": whether those levels differ by more than a straight
              line.
            - "linear-by-linear": whether two ordered variables rise together (Mantel 1963).

        Returns
        -------
        TestResult
            The p-value, with the statistic and its degrees of freedom if the test has them.

        Examples
        --------
        The rows are cases and controls. The columns are no, moderate and heavy drinking.

        >>> import epimagic
        >>> result = epimagic.crosstab([[34, 80, 18], [156, 334, 37]])
        >>> round(result.test("pearson").p, 4)
        0.0449
        >>> round(result.test("trend").p, 4)
        0.0613
        """
        return super().test(name)


ANALYSIS = Analysis(
    "crosstab",
    CrosstabOptions,
    CrosstabStudy,
    CrosstabView,
    Crosstab,
    Layout.GRID,
    example=(
        "          None  Moderate  Heavy\n"
        "Cases       34        80     18\n"
        "Controls   156       334     37"
    ),
    default_levels=("Row", "Column"),
    shape_hint="For one list of counts, use goodness_of_fit.",
)
