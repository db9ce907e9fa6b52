"""The result of diagnostic."""

from ...reading.request import Layout
from ..common.analysis import Analysis
from ..common.result import Result, study_of
from ..common.values import Estimate
from .study import DIAGNOSTIC_ODDS_RATIO, DiagnosticOptions, DiagnosticStudy
from .view import DiagnosticView


class Diagnostic(Result[DiagnosticStudy]):
    """Judge a test: sensitivity, specificity, predictive values and likelihood ratios.

    Rows hold the test's result, positive first; columns hold the truth, diseased first.
    """

    def sensitivity(self, method: str | None = None) -> Estimate:
        """The share of people with the disease who test positive.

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
        The test was positive in 670 of 744 people with the disease, and in 202 of 842
        without.

        >>> import epimagic
        >>> result = epimagic.diagnostic([[670, 202], [74, 640]])
        >>> share = result.sensitivity()
        >>> print(f"{share.value:.3f} ({share.lower:.3f} to {share.upper:.3f})")
        0.901 (0.877 to 0.920)
        """
        return study_of(self).named("sensitivity", method)

    def specificity(self, method: str | None = None) -> Estimate:
        """The share of people without the disease who test negative.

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
        The test was positive in 670 of 744 people with the disease, and in 202 of 842
        without.

        >>> import epimagic
        >>> result = epimagic.diagnostic([[670, 202], [74, 640]])
        >>> share = result.specificity()
        >>> print(f"{share.value:.3f} ({share.lower:.3f} to {share.upper:.3f})")
        0.760 (0.730 to 0.788)
        """
        return study_of(self).named("specificity", method)

    def positive_predictive_value(self, method: str | None = None) -> Estimate:
        """The share of people who test positive who have the disease.

        Parameters
        ----------
        method : str, optional
            How the interval is found. One of "wilson" or "score" (the default), "wald", and
            "exact" or "clopper-pearson".

            With the `prevalence` option the methods are "wald" (the default), "score" or
            "wilson", "miettinen-nurminen" and "chan-zhang", as for the likelihood ratios.

        Returns
        -------
        Estimate
            The share, from 0 to 1. It holds at the `prevalence` option if that was given,
            and otherwise at the prevalence in the table.

        Examples
        --------
        The test was positive in 670 of 744 people with the disease, and in 202 of 842
        without.

        >>> import epimagic
        >>> result = epimagic.diagnostic([[670, 202], [74, 640]])
        >>> share = result.positive_predictive_value()
        >>> print(f"{share.value:.3f} ({share.lower:.3f} to {share.upper:.3f})")
        0.768 (0.739 to 0.795)
        """
        return study_of(self).named("positive_predictive_value", method)

    def negative_predictive_value(self, method: str | None = None) -> Estimate:
        """The share of people who test negative who are free of the disease.

        Parameters
        ----------
        method : str, optional
            How the interval is found. One of "wilson" or "score" (the default), "wald", and
            "exact" or "clopper-pearson".

            With the `prevalence` option the methods are "wald" (the default), "score" or
            "wilson", "miettinen-nurminen" and "chan-zhang", as for the likelihood ratios.

        Returns
        -------
        Estimate
            The share, from 0 to 1. It holds at the `prevalence` option if that was given,
            and otherwise at the prevalence in the table.

        Examples
        --------
        The test was positive in 670 of 744 people with the disease, and in 202 of 842
        without.

        >>> import epimagic
        >>> result = epimagic.diagnostic([[670, 202], [74, 640]])
        >>> share = result.negative_predictive_value()
        >>> print(f"{share.value:.3f} ({share.lower:.3f} to {share.upper:.3f})")
        0.896 (0.872 to 0.917)
        """
        return study_of(self).named("negative_predictive_value", method)

    def positive_likelihood_ratio(self, method: str | None = None) -> Estimate:
        """The factor by which a positive result multiplies the odds of disease.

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
            Sensitivity / (1 − specificity).

        Examples
        --------
        The test was positive in 670 of 744 people with the disease, and in 202 of 842
        without.

        >>> import epimagic
        >>> result = epimagic.diagnostic([[670, 202], [74, 640]])
        >>> ratio = result.positive_likelihood_ratio()
        >>> print(f"{ratio.value:.2f} ({ratio.lower:.2f} to {ratio.upper:.2f})")
        3.75 (3.32 to 4.24)
        """
        return study_of(self).named("positive_likelihood_ratio", method)

    def negative_likelihood_ratio(self, method: str | None = None) -> Estimate:
        """The factor by which a negative result multiplies the odds of disease.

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
            (1 − sensitivity) / specificity.

        Examples
        --------
        The test was positive in 670 of 744 people with the disease, and in 202 of 842
        without.

        >>> import epimagic
        >>> result = epimagic.diagnostic([[670, 202], [74, 640]])
        >>> ratio = result.negative_likelihood_ratio()
        >>> print(f"{ratio.value:.2f} ({ratio.lower:.2f} to {ratio.upper:.2f})")
        0.13 (0.11 to 0.16)
        """
        return study_of(self).named("negative_likelihood_ratio", method)

    def diagnostic_odds_ratio(self, method: str | None = None) -> Estimate:
        """The odds of a positive result with the disease, divided by the odds without it.

        It is one figure for how well the test tells the two apart, so it cannot say whether
        the errors are false positives or false negatives.

        Parameters
        ----------
        method : str, optional
            How the interval is found. If none is given, the analysis's `method` option
            decides, or else the first of these is used. With a count of 0, the score interval
            takes its place.

            - "wald" or "woolf": the textbook formula (Woolf 1955).
            - "score" or "cornfield": Cornfield (1956). It holds up well in small tables.
            - "miettinen-nurminen": the score interval, made slightly wider (1985).
            - "exact": never too narrow. Its estimate is the conditional maximum-likelihood one.

        Returns
        -------
        Estimate
            The positive likelihood ratio divided by the negative one. It is 1 for a test that
            tells nothing, and the `prevalence` option does not change it.

        Examples
        --------
        The test was positive in 670 of 744 people with the disease, and in 202 of 842
        without.

        >>> import epimagic
        >>> result = epimagic.diagnostic([[670, 202], [74, 640]])
        >>> ratio = result.diagnostic_odds_ratio()
        >>> print(f"{ratio.value:.1f} ({ratio.lower:.1f} to {ratio.upper:.1f})")
        28.7 (21.5 to 38.2)
        """
        study = study_of(self)
        return DIAGNOSTIC_ODDS_RATIO.estimate(study.by_truth, study.options, method)


ANALYSIS = Analysis(
    "diagnostic",
    DiagnosticOptions,
    DiagnosticStudy,
    DiagnosticView,
    Diagnostic,
    Layout.TEST,
    example=(
        "        Disease  No disease\nTest +      670         202\nTest -       74         640"
    ),
    default_levels=(("Test positive", "Test negative"), ("Disease", "No disease")),
    shape_hint="Choose one cut-off for the test.",
)
