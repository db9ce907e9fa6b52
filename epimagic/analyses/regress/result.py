"""The result of regress."""

from ..._errors import TableError
from ...data.counts import Counts
from ...data.frames import ModelFrame, ModelSet
from ...reading.request import Layout
from ..common.analysis import Analysis
from ..common.measures import Measure
from ..common.options import Label
from ..common.parsers import canonical
from ..common.result import Result, study_of
from ..common.values import Estimate, TestResult
from ..stratified.result import ANALYSIS as STRATIFIED
from . import comparisons, diagrams, terms
from .by_kind import study_class, view_class
from .kinds import LINEAR
from .linear.study import LinearStudy
from .measures import RISK_DIFFERENCE, RISK_RATIO, Comparison
from .options import RegressOptions
from .several.study import SetStudy, subject_of
from .several.view import SetView
from .study import RegressStudy
from .view import RegressView

_NAME_THE_LEVEL = "Name one, as in exposed=LEVEL."
_NEEDS = {
    "odds_ratio": "name a yes/no outcome with no person-time",
    "rate_ratio": "name person-time with time, or entry and exit, for a Poisson model",
    "hazard_ratio": "name the time and add model='cox'",
    "mean_difference": "name a measurement as the outcome, with model='linear'",
}
_UNDER_INTERACTION = (
    "Under an interaction there is no one ratio. Use within(level), or move that variable to "
    "adjust_for."
)


class Regression(Result[RegressStudy | SetStudy]):
    """The ratio of one exposure, crude and adjusted, from a regression model.

    A yes/no outcome gets a logistic model, person-time a Poisson model, matched sets a
    conditional logistic one, and a measurement a linear one. `model="cox"` asks for a Cox
    model. A typed table in strata is adjusted for its strata. Several exposures, or
    `subgroups`, give one table, and `part` gives the model of each.
    """

    def odds_ratio(self, method: str | None = None, exposed: Label | None = None) -> Estimate:
        """The exposure's adjusted odds ratio; for a number, per unit.

        Parameters
        ----------
        method : str, optional
            The default is that of the analysis, or else Wald's. Under separation the value
            is 0 or infinite, and the default gives the profile interval.

            - "wald": the coefficient ± z standard errors.
            - "profile": the values that a likelihood-ratio test does not reject.
            - "firth": penalised likelihood (Firth 1993), with its profile interval (Heinze
              and Schemper 2002). It is always finite. It is not for matched sets.
        exposed : str, optional
            The level to compare with the reference, if the exposure has several.

        Returns
        -------
        Estimate
            The ratio with its interval.

        Raises
        ------
        TableError
            For person-time, or under an interaction, where `within` gives the ratios.

        Examples
        --------
        Open surgery is compared with keyhole surgery, for small and for large kidney
        stones. The columns count successes and failures.

        >>> import epimagic
        >>> small, large = [[81, 6], [234, 36]], [[192, 71], [55, 25]]
        >>> result = epimagic.regress([small, large])
        >>> e = result.odds_ratio()
        >>> print(f"{e.value:.2f} ({e.lower:.2f} to {e.upper:.2f})")
        1.43 (0.91 to 2.24)
        """
        return self._own_ratio("odds_ratio", method, exposed)

    def rate_ratio(self, method: str | None = None, exposed: Label | None = None) -> Estimate:
        """The exposure's adjusted rate ratio, from a Poisson model.

        Parameters
        ----------
        method : str, optional
            One of "wald" and "profile", as for `odds_ratio`.
        exposed : str, optional
            The level to compare with the reference, if the exposure has several.

        Returns
        -------
        Estimate
            The ratio with its interval.

        Examples
        --------
        >>> import epimagic
        >>> rows = "smoker,deaths,years\\nyes,41,28010\\nno,15,19017"
        >>> result = epimagic.regress(rows, exposure="smoker", outcome="deaths", time="years")
        >>> e = result.rate_ratio()
        >>> print(f"{e.value:.2f} ({e.lower:.2f} to {e.upper:.2f})")
        1.86 (1.03 to 3.35)
        """
        return self._own_ratio("rate_ratio", method, exposed)

    def hazard_ratio(self, method: str | None = None, exposed: Label | None = None) -> Estimate:
        """The exposure's adjusted hazard ratio, from a Cox model with Efron's ties.

        Parameters
        ----------
        method : str, optional
            One of "wald" and "profile", as for `odds_ratio`.
        exposed : str, optional
            The level to compare with the reference, if the exposure has several.

        Returns
        -------
        Estimate
            The ratio with its interval.

        Examples
        --------
        >>> import epimagic
        >>> rows = {"weeks": [4, 3, 1, 1, 2, 2, 3], "died": [1, 1, 1, 0, 1, 1, 0]}
        >>> rows["drug"] = [0, 0, 0, 0, 1, 1, 1]
        >>> named = dict(time="weeks", outcome="died", exposure="drug")
        >>> result = epimagic.regress(rows, model="cox", **named)
        >>> round(result.hazard_ratio().value, 2)
        1.15
        """
        return self._own_ratio("hazard_ratio", method, exposed)

    def mean_difference(self, method: str | None = None, exposed: Label | None = None) -> Estimate:
        """The exposure's adjusted difference in means, from a linear model.

        Parameters
        ----------
        method : str, optional
            Only "student": the coefficient ± t standard errors.
        exposed : str, optional
            The level to compare with the reference, if the exposure has several.

        Returns
        -------
        Estimate
            The difference with its interval, in the outcome's units; for a number, per unit.

        Examples
        --------
        >>> import epimagic
        >>> rows = {"smoker": [1] * 4 + [0] * 4, "kg": [2.9, 3.1, 3, 3.2, 3.3, 3.5, 3.4, 3.6]}
        >>> e = epimagic.regress(rows, exposure="smoker", outcome="kg").mean_difference()
        >>> print(f"{e.value:.2f} ({e.lower:.2f} to {e.upper:.2f})")
        -0.40 (-0.62 to -0.18)
        """
        return self._own_ratio("mean_difference", method, exposed)

    def mean(self, level: Label) -> Estimate:
        """The adjusted mean of a linear model: that of these people, if all had one exposure.

        Parameters
        ----------
        level : str or float
            The exposure's label or code; if it is a number, any value.

        Returns
        -------
        Estimate
            The mean with its interval.

        Examples
        --------
        >>> import epimagic
        >>> rows = {"smoker": [1] * 4 + [0] * 4, "kg": [2.9, 3.1, 3, 3.2, 3.3, 3.5, 3.4, 3.6]}
        >>> round(epimagic.regress(rows, exposure="smoker", outcome="kg").mean(1).value, 2)
        3.05
        """
        study = self._model
        if not isinstance(study, LinearStudy):
            raise TableError(f"Only a linear model gives means. Use {study.kind.ratio.name}.")
        if study.dependence:
            raise TableError(f"{study.dependence} So there are no adjusted means. Leave it out.")
        return study.mean_at(terms.find_value(study.exposure, level)).estimate

    def between(self, value: Label, reference: Label) -> Estimate:
        """The model's ratio or difference for one value of the exposure against another.

        Parameters
        ----------
        value : str or float
            A value of a number, such as one on a spline; or a level.
        reference : str or float
            That to compare it with.

        Returns
        -------
        Estimate
            The ratio or difference with its interval.

        Examples
        --------
        >>> import epimagic
        >>> rows = {"age": range(20, 30), "sbp": [110, 111, 113, 112, 116, 118, 123, 125, 131, 138]}
        >>> curve = epimagic.regress(rows, exposure="age", outcome="sbp", spline="age")
        >>> round(curve.between(28, 22).value)
        20
        """
        study = self._model
        if study.modifier:
            raise TableError(_UNDER_INTERACTION)
        term = study.exposure
        high, low = ({term.name: terms.find_value(term, x)} for x in (value, reference))
        return study.own_ratio.estimate(Comparison(study.model, high, low), study.options)

    def risk_difference(self, method: str | None = None, exposed: Label | None = None) -> Estimate:
        """The mean fitted risk with everyone exposed, less that with everyone unexposed.

        Parameters
        ----------
        method : str, optional
            Only "standardized", whose limits come from the delta method.
        exposed : str, optional
            The level to compare with the reference, if the exposure has several.

        Returns
        -------
        Estimate
            The difference with its interval, as plain proportions.

        Raises
        ------
        TableError
            For case-control data, person-time, or an exposure that enters as a line.

        Examples
        --------
        >>> import epimagic
        >>> small, large = [[81, 6], [234, 36]], [[192, 71], [55, 25]]
        >>> result = epimagic.regress([small, large])
        >>> round(result.risk_difference().value, 3)
        0.054
        """
        return self._of_risks(RISK_DIFFERENCE, method, exposed)

    def risk_ratio(self, method: str | None = None, exposed: Label | None = None) -> Estimate:
        """The exposure's adjusted risk ratio.

        Parameters
        ----------
        method : str, optional
            How to find it.

            - "standardized", the default: the ratio of the two risks of `risk_difference`.
            - "robust-poisson": from a Poisson model with HC0 errors (Zou 2004).
        exposed : str, optional
            The level to compare with the reference, if the exposure has several.

        Returns
        -------
        Estimate
            The ratio with its interval.

        Raises
        ------
        TableError
            For case-control data, person-time, or an exposure that enters as a line.

        Examples
        --------
        >>> import epimagic
        >>> small, large = [[81, 6], [234, 36]], [[192, 71], [55, 25]]
        >>> result = epimagic.regress([small, large])
        >>> round(result.risk_ratio().value, 2)
        1.07
        """
        return self._of_risks(RISK_RATIO, method, exposed)

    def term(self, column: str, level: Label | None = None) -> Estimate:
        """The model's ratio for any term. Only the exposure's is an adjusted effect.

        Parameters
        ----------
        column : str
            The term, as it was named.
        level : str, optional
            The level to compare with the term's reference, if it has several.

        Returns
        -------
        Estimate
            The odds or rate ratio with its interval; for a number, per unit.

        Examples
        --------
        >>> import epimagic
        >>> stones = '''size,surgery,success,n
        ... small,open,yes,81
        ... small,open,no,6
        ... small,keyhole,yes,234
        ... small,keyhole,no,36
        ... large,open,yes,192
        ... large,open,no,71
        ... large,keyhole,yes,55
        ... large,keyhole,no,25'''
        >>> named = dict(exposure="surgery", outcome="success", count="n")
        >>> result = epimagic.regress(stones, **named, adjust_for="size")
        >>> round(result.term("size", "small").value, 2)
        3.53
        """
        study = self._model
        term = terms.find_term(study.frame, column)
        if study.modifier and term.role != "covariate":
            raise TableError(_UNDER_INTERACTION)
        hint = "Name one, as in term(column, level)."
        comparison = comparisons.asked_for(term, study.model, level, {}, hint)
        return study.own_ratio.estimate(comparison, study.options)

    def within(self, level: Label, exposed: Label | None = None) -> Estimate:
        """The exposure's ratio at one level of the variable named in `interaction`.

        Parameters
        ----------
        level : str or float
            That variable's label or code; if it is a number, any value.
        exposed : str, optional
            The level to compare with the reference, if the exposure has several.

        Returns
        -------
        Estimate
            The odds or rate ratio with its interval.

        Examples
        --------
        >>> import epimagic
        >>> stones = '''size,surgery,success,n
        ... small,open,yes,81
        ... small,open,no,6
        ... small,keyhole,yes,234
        ... small,keyhole,no,36
        ... large,open,yes,192
        ... large,open,no,71
        ... large,keyhole,yes,55
        ... large,keyhole,no,25'''
        >>> named = dict(exposure="surgery", outcome="success", count="n")
        >>> result = epimagic.regress(stones, **named, interaction="size")
        >>> round(result.within("small").value, 2), round(result.within("large").value, 2)
        (2.08, 1.23)
        """
        study = self._model
        if (modifier := study.modifier) is None:
            raise TableError(
                "There is no interaction. Name a variable with the interaction option."
            )
        others = {modifier.name: terms.find_value(modifier, level)}
        comparison = comparisons.asked_for(
            study.exposure, study.model, exposed, others, _NAME_THE_LEVEL
        )
        return study.own_ratio.estimate(comparison, study.options)

    def reri(self) -> Estimate:
        """The relative excess risk due to interaction, R₁₁ − R₁₀ − R₀₁ + 1.

        Each R is a ratio against those with neither exposure: of odds for case-control
        data, and otherwise of standardized risks or of rates. It is 0 if the two excess
        risks add up. Its limits come from the delta method (Hosmer and Lemeshow 1992).

        Returns
        -------
        Estimate
            The RERI with its interval.

        Raises
        ------
        TableError
            Unless the exposure and the variable in `interaction` have two levels each.

        Examples
        --------
        >>> import epimagic
        >>> stones = '''size,surgery,success,n
        ... small,open,yes,81
        ... small,open,no,6
        ... small,keyhole,yes,234
        ... small,keyhole,no,36
        ... large,open,yes,192
        ... large,open,no,71
        ... large,keyhole,yes,55
        ... large,keyhole,no,25'''
        >>> named = dict(exposure="surgery", outcome="success", count="n")
        >>> round(epimagic.regress(stones, **named, interaction="size").reri().value, 3)
        0.032
        """
        study = self._model.reported
        if study.kind is LINEAR:
            raise TableError("Differences add, so they need no RERI. Use test('interaction').")
        if not study.four_cells:
            raise TableError(
                "The RERI needs an exposure and an interaction that have two levels each. Name "
                "conditions, such as age >= 50, or put codes in categorical."
            )
        return study.reri.estimate(study.four_cells, study.options)

    def e_value(
        self, method: str | None = None, exposed: Label | None = None, *, rare: bool | None = None
    ) -> Estimate:
        """How strong an unmeasured confounder must be to explain the lead ratio away.

        The E-value is the least risk ratio that such a confounder would need to have with
        both the exposure and the outcome (VanderWeele and Ding 2017).

        Parameters
        ----------
        method : str, optional
            That of the ratio's interval: "wald", "profile" or "firth", as for `odds_ratio`.
        exposed : str, optional
            The level to compare with the reference, if the exposure has several.
        rare : bool, optional
            Whether the outcome is rare, so that an odds or hazard ratio stands for the risk
            ratio. If not, the ratio is converted first. By default it is rare if at most
            15% of either group have it, and in case-control data.

        Returns
        -------
        Estimate
            The E-value. `lower` is the E-value of the limit nearer 1, or 1 if the interval
            covers 1. `upper` is infinite.

        Examples
        --------
        >>> import epimagic
        >>> rows = "smoker,deaths,years\\nyes,41,28010\\nno,15,19017"
        >>> result = epimagic.regress(rows, exposure="smoker", outcome="deaths", time="years")
        >>> round(result.e_value().value, 2), round(result.e_value().lower, 2)
        (3.12, 1.19)
        """
        study = self._model.reported
        if study.modifier:
            raise TableError("Under an interaction each level has an E-value. Add e_value=True.")
        comparison = comparisons.asked_for(
            study.exposure, study.model, exposed, {}, _NAME_THE_LEVEL
        )
        is_rare = study.is_rare(comparison) if rare is None else rare
        return study.e_value(is_rare).estimate(comparison, study.options, method)

    def part(self, name: str) -> "Regression":
        """The result for one of several exposures, or for one subgroup variable.

        Parameters
        ----------
        name : str
            The exposure or subgroup variable, as it was named. Among subgroups, the
            exposure's name gives the model of everyone.

        Returns
        -------
        Regression
            That model alone, with its whole report. For a subgroup variable, `within`
            gives its ratios.

        Examples
        --------
        >>> import epimagic
        >>> rows = {"ham": [1, 1, 1, 0, 0, 0, 1, 0], "egg": [1, 0, 1, 0, 1, 0, 0, 1]}
        >>> rows["ill"] = [1, 1, 1, 0, 0, 1, 0, 0]
        >>> table = epimagic.regress(rows, exposure=["ham", "egg"], outcome="ill")
        >>> round(table.part("ham").odds_ratio().value)
        9
        """
        study = study_of(self)
        if not isinstance(study, SetStudy):
            terms.find_named([subject_of(study)], name, "part")
            return self
        subjects = list(map(subject_of, study.parts))
        wanted = terms.find_named(subjects, name, "part")
        return ANALYSIS.part(study.data.frames[subjects.index(wanted)], study.options)

    @property
    def crude(self) -> "Regression":
        """The result without `adjust_for`, on the same rows.

        Returns
        -------
        Regression
            It keeps any matching and any interaction.

        Examples
        --------
        >>> import epimagic
        >>> small, large = [[81, 6], [234, 36]], [[192, 71], [55, 25]]
        >>> result = epimagic.regress([small, large])
        >>> round(result.crude.odds_ratio().value, 2)
        0.75
        """
        study = self._model
        return ANALYSIS.part(study.frame.with_covariates(set()), study.options)

    def test(self, name: str | None = None) -> TestResult:
        """Test the exposure, its interaction, or the shape of its trend.

        Parameters
        ----------
        name : str, optional
            Which test. All but Wald's compare two models by their likelihoods.

            - "likelihood-ratio", the default: whether the exposure matters at all.
            - "wald": the same, from the coefficients and their standard errors.
            - "interaction": whether its ratio differs by the variable in `interaction`.
            - "trend": for ordered levels, whether a line through the scores 1 to k slopes.
            - "linearity": whether the levels, or a spline, depart from a line.
            - "proportional-hazards": whether a Cox model's ratio changes with time.
            - "t" and "f": whether the exposure matters, in a linear model.

            A linear model's other tests are F tests. With clusters, all are Wald's.

        Returns
        -------
        TestResult
            The p-value, with the statistic and its degrees of freedom.

        Examples
        --------
        >>> import epimagic
        >>> small, large = [[81, 6], [234, 36]], [[192, 71], [55, 25]]
        >>> result = epimagic.regress([small, large])
        >>> round(result.test().p, 3)
        0.118
        """
        return super().test(name)

    @property
    def _model(self) -> RegressStudy:
        study = study_of(self)
        if isinstance(study, SetStudy):
            raise study.not_for_a_set()
        return study

    def _own_ratio(self, name: str, method: str | None, exposed: Label | None) -> Estimate:
        study = self._model
        if name != (own := study.kind.ratio.name):
            raise TableError(
                f"{study.kind.name} gives no {name.replace('_', ' ')}. Use {own}, or "
                f"{_NEEDS[name]}."
            )
        if study.modifier:
            raise TableError(_UNDER_INTERACTION)
        pair = terms.two_values(study.exposure)
        if pair is None or pair[1] - pair[0] == 1:  # The report's model then has the same ratio.
            study = study.reported
        comparison = comparisons.asked_for(
            study.exposure, study.model, exposed, {}, _NAME_THE_LEVEL
        )
        return study.own_ratio.estimate(comparison, study.options, method)

    def _of_risks(self, measure: Measure, method: str | None, exposed: Label | None) -> Estimate:
        study = self._model.reported
        study.check_has_risks()
        is_robust = canonical(method or study.options.method) == "robust-poisson"
        if study.modifier and is_robust and measure is RISK_RATIO:
            raise TableError(_UNDER_INTERACTION)
        comparison = comparisons.asked_for(
            study.exposure, study.model, exposed, {}, _NAME_THE_LEVEL
        )
        return study.fitting(measure).estimate(comparison, study.options, method)


def _study_for(data: ModelFrame | ModelSet | Counts) -> type[RegressStudy | SetStudy] | None:
    if isinstance(data, Counts):
        return None
    return SetStudy if isinstance(data, ModelSet) else study_class(data)


ANALYSIS = Analysis(
    "regress",
    RegressOptions,
    RegressStudy,
    RegressView,
    Regression,
    Layout.STRATA,
    example=STRATIFIED.example,
    default_levels=STRATIFIED.default_levels,
    takes=ModelFrame,
    shape_hint="It takes a table in strata, or rows. For an outcome that is a measurement, "
    "add --model linear. epimagic has no ordinal or multinomial model: for those, take "
    "to_pandas() to statsmodels.",
    prepare=diagrams.prepare,
    other_study=_study_for,
    other_view=lambda study: SetView if isinstance(study, SetStudy) else view_class(study),
)
