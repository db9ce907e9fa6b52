"""The result of agreement."""

from ...reading.request import Layout
from ..common.analysis import Analysis
from ..common.result import Result, study_of
from ..common.values import Estimate, TestResult
from .study import RAW, AgreementOptions, AgreementStudy
from .view import AgreementView


class Agreement(Result[AgreementStudy]):
    """Measure how well two ratings of the same subjects agree: kappa, and tests of their totals.

    Rows hold the first rating and columns the second; they are matched by label.
    """

    def kappa(self, method: str | None = None) -> Estimate:
        """Kappa: how much more the two ratings agree than they would by chance.

        Parameters
        ----------
        method : str, optional
            What counts as agreement. If none is given, the analysis's `method` option
            decides, or else the first of these is used.

            - "cohen": only the same rating counts as agreement.
            - "linear": a near miss earns credit, which falls with its distance.
            - "quadratic": the credit falls with the square of the distance.

        Returns
        -------
        Estimate
            Kappa, which is 0 for chance and 1 for perfect agreement. Its interval uses the
            standard error of Fleiss, Cohen and Everitt (1969).

        Examples
        --------
        A nurse (rows) and a doctor (columns) rated 100 patients as mild, moderate or
        severe.

        >>> import epimagic
        >>> result = epimagic.agreement([[35, 5, 0], [15, 20, 5], [10, 5, 5]])
        >>> kappa = result.kappa()
        >>> print(f"{kappa.value:.2f} ({kappa.lower:.2f} to {kappa.upper:.2f})")
        0.35 (0.21 to 0.50)
        >>> kappa = result.kappa("linear")
        >>> print(f"{kappa.value:.2f} ({kappa.lower:.2f} to {kappa.upper:.2f})")
        0.36 (0.22 to 0.50)
        """
        return study_of(self).kappa(method).estimate

    def raw_agreement(self, method: str | None = None) -> Estimate:
        """The share of subjects who were given the same rating twice.

        Parameters
        ----------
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
            The share, from 0 to 1.

        Examples
        --------
        A nurse (rows) and a doctor (columns) rated 100 patients as mild, moderate or
        severe.

        >>> import epimagic
        >>> result = epimagic.agreement([[35, 5, 0], [15, 20, 5], [10, 5, 5]])
        >>> share = result.raw_agreement()
        >>> print(f"{share.value:.2f} ({share.lower:.2f} to {share.upper:.2f})")
        0.60 (0.50 to 0.69)
        """
        study = study_of(self)
        return RAW.estimate(study.matches, study.options, method)

    def test(self, name: str | None = None) -> TestResult:
        """Test whether the two raters use the categories differently.

        Parameters
        ----------
        name : str, optional
            Which test. The default is the first in the report.

            - "stuart-maxwell": whether both use each category equally often.
            - "bhapkar": the same question. Its p is never the larger of the two.
            - "bowker": whether each kind of disagreement is as common as its reverse.

        Returns
        -------
        TestResult
            The p-value, with the statistic and its degrees of freedom if the test has them.

        Examples
        --------
        A nurse (rows) and a doctor (columns) rated 100 patients as mild, moderate or
        severe.

        >>> import epimagic
        >>> result = epimagic.agreement([[35, 5, 0], [15, 20, 5], [10, 5, 5]])
        >>> round(result.test("stuart-maxwell").p, 4)
        0.0009
        """
        return super().test(name)


ANALYSIS = Analysis(
    "agreement",
    AgreementOptions,
    AgreementStudy,
    AgreementView,
    Agreement,
    Layout.SQUARE,
    example=(
        "Nurse \\ Doctor  Mild  Moderate  Severe\n"
        "Mild              35         5       0\n"
        "Moderate          15        20       5\n"
        "Severe            10         5       5"
    ),
    default_levels=("Category", "Category"),
    shape_hint="Give each category a row and a column.",
)
