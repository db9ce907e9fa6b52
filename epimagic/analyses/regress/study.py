"""The numbers of a regression: the exposure's ratio, crude and adjusted on the same rows."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Any, ClassVar, Self

import numpy as np

from ... import _progress as progress
from ..._errors import TableError
from ...data.counts import Counts
from ...data.frames import ModelFrame, Term
from ...render.dates import value_text
from ...stats.basics import NO_TEST, Significance
from ..common import attributable, designs
from ..common.measures import Finding, Measure, Scale, Test
from ..common.parsers import canonical
from ..common.study import Study
from ..common.values import TestResult
from . import checks, comparisons, measures, terms
from .kinds import CONDITIONAL, POISSON, ModelKind, kind_of
from .knots import with_knots
from .measures import RISK, RISK_DIFFERENCE, RISK_RATIO, Comparison
from .model import Model
from .nesting import Models
from .options import RegressOptions


def declare_tests(symbol: str, of_effect: Mapping[str, str], **others: str) -> dict[str, Test]:
    """Tests by their names and labels: those of the exposure's effect, and then the rest."""
    labels = {**of_effect, "interaction": "Interaction", "trend": "Trend"}
    labels |= {"linearity": "Departure from a line", **others}
    return {
        name: Test(label, partial(_compared, name), False, name in of_effect, symbol)
        for name, label in labels.items()
    }


def _compared(name: str, study: "RegressStudy", _sides: str) -> Significance:
    return study.compare(name)


RARE = 0.15  # The share with the event up to which VanderWeele and Ding call an outcome rare.
OF_LIKELIHOODS = {"likelihood-ratio": "Likelihood ratio", "wald": "Wald"}
_NEEDS = {
    "likelihood-ratio": "independent rows, and these are in clusters. Use the wald test",
    "interaction": "the interaction option",
    "trend": "an exposure with three or more ordered levels, and no interaction",
    "linearity": "an exposure with three or more ordered levels or a spline, and no interaction",
    "t": "an exposure with one coefficient, and this has several. Use the f test",
}


class RegressStudy(Study[RegressOptions, ModelFrame | Counts]):
    """Of a logistic, conditional or Poisson model. The other kinds extend it."""

    tests: ClassVar[Mapping[str, Test]] = declare_tests("χ²", OF_LIKELIHOODS)

    @cached_property
    def frame(self) -> ModelFrame:
        """A typed table in strata is adjusted for its strata."""
        return terms.frame_of(self.data) if isinstance(self.data, Counts) else with_knots(self.data)

    @property
    def reported(self) -> Self:
        """The study that the report tells of, in which a number with two values is two groups.

        The records and the counts keep such a number as a line, as they were released.
        """
        return self._in_groups or self

    @cached_property
    def _in_groups(self) -> Self | None:
        """It never holds the study itself, whose arrays a cycle would keep in memory."""
        frame = terms.with_pairs_as_groups(self.frame)
        return None if frame is self.frame else type(self)(frame, self.options)

    @cached_property
    def crude_counts(self) -> Any:
        """The exposure by the outcome."""
        return self.frame.as_counts().counts if isinstance(self.data, Counts) else self.counts

    @cached_property
    def kind(self) -> ModelKind:
        return kind_of(self.frame)

    @property
    def exposure(self) -> Term:
        return self.frame.exposure

    @property
    def modifier(self) -> Term | None:
        return self.frame.modifier

    @property
    def covariates(self) -> list[Term]:
        return self.frame.covariates

    @property
    def is_firth(self) -> bool:
        return self.lead[0].estimate.method == "firth"

    @property
    def design(self) -> str:
        if self.kind is CONDITIONAL:
            return self.options.design or designs.CASE_CONTROL
        return designs.design_of(self.table, self.options)

    @property
    def has_risks(self) -> bool:
        return not self.kind.why_no_risks and self.design != designs.CASE_CONTROL

    @property
    def has_periods(self) -> bool:
        """Whether the modifier follows from time, and so has no ratio of its own."""
        return False

    @property
    def is_clustered(self) -> bool:
        return self.frame.clusters is not None

    def fitting(self, measure: Measure) -> Measure:
        """A measure with those of its methods that hold for these rows."""
        return measures.clustered(measure) if self.is_clustered else measure

    @property
    def own_ratio(self) -> Measure:
        return self.fitting(self.kind.ratio)

    @property
    def leads_with_risks(self) -> bool:
        return self.options.measure == "risk-ratio"

    @property
    def ratio(self) -> Measure:
        """The lead measure, which is the model's own unless the user asks for another."""
        if not self.leads_with_risks:
            return self.own_ratio
        return replace(self.fitting(RISK_RATIO), label=designs.label(RISK_RATIO, self.design))

    @property
    def condition(self) -> str:
        """What the model allows for, whatever its terms."""
        return self.kind.condition

    @cached_property
    def models(self) -> Models:
        return Models(self.frame)

    @property
    def model(self) -> Model:
        return self.models.full

    @cached_property
    def dependence(self) -> str:
        """Why a covariate cannot stay as it is while the exposure changes, if that is so."""
        return checks.explain_dependence(self.frame)

    def compare(self, test: str) -> Significance:
        if test == "interaction" and sum(not math.isnan(x.estimate.value) for x in self.ratios) < 2:
            return NO_TEST
        if test == "wald" or self.is_clustered:
            model, contrasts = self.models.tested(test)
            return model.fit.wald_test(contrasts)
        larger, smaller = self.models.nested(test)
        return larger.fit.test_against(smaller.fit)

    def comparisons(self, model: Model) -> list[Comparison]:
        return comparisons.of_exposure(self.frame, model)

    @cached_property
    def four_cells(self) -> list[Comparison]:
        return comparisons.of_four_cells(self.frame, self.model)

    @property
    def reri(self) -> Measure:
        return measures.reri(self.own_ratio, of_risks=self.has_risks)

    # The findings

    def finding(self, measure: Measure, x: Comparison, method: str | None = None) -> Finding:
        label = designs.label(measure, self.design)
        return measure.finding(x, self.options, method, label, x.group)

    @cached_property
    def ratios(self) -> list[Finding]:
        return [self.finding(self.ratio, x) for x in self.comparisons(self.model)]

    @cached_property
    def crude_ratios(self) -> list[Finding]:
        if not self.covariates:
            return []
        return [self.finding(self._crude_ratio, x) for x in self.comparisons(self.models.crude)]

    @property
    def _crude_ratio(self) -> Measure:
        name, label = f"crude_{self.ratio.name}", f"Crude {self.ratio.label.lower()}"
        return replace(self.ratio, name=name, label=label)

    @cached_property
    def wide_ratios(self) -> list[Finding]:
        """A number's ratio from its lower quartile to its upper: any crude one, then its own."""
        term = self.exposure
        if term.levels or term.is_spline or self.modifier or self.dependence:
            return []
        low, high = (shown.value for shown in terms.values_shown(term, self.frame))
        if high - low == 1:
            return []
        ends, group = (
            ({term.name: high}, {term.name: low}),
            " to ".join(map(value_text, (low, high))),
        )
        models = [(self._crude_ratio, self.models.crude)] if self.covariates else []
        models.append((self.ratio, self.model))
        return [self.finding(ratio, Comparison(model, *ends, group)) for ratio, model in models]

    @property
    def changes(self) -> list[tuple[Finding, Finding]]:
        """The crude and adjusted ratios by which confounding is judged.

        A percentage change in a ratio per unit depends on the unit, so a number's is not used.
        """
        if len(self.wide_ratios) == 2:
            return [(self.wide_ratios[0], self.wide_ratios[1])]
        if (
            (self.modifier or self.dependence)
            and self.exposure.is_line
            and not self.exposure.levels
        ):
            return []
        return list(zip(self.crude_ratios, self.ratios, strict=False))

    @cached_property
    def risks(self) -> list[Finding]:
        """Each level's standardized risk, if the model gives any."""
        name = self.exposure.name
        if self.modifier or self.dependence or not self.has_risks:
            return []
        if not measures.has_risks_for(self.model, {name: 0}):
            return []
        shown_values = terms.values_shown(self.exposure, self.frame)
        return [
            self.finding(RISK, Comparison(self.model, {name: x}, {}, at)) for x, at in shown_values
        ]

    @cached_property
    def of_risks(self) -> list[Finding]:
        """The differences and ratios of those risks."""
        if not self.risks or self.exposure.is_continuous:
            return []
        other_ratio = self.kind.ratio if self.leads_with_risks else RISK_RATIO
        return [
            finding
            for measure in map(self.fitting, (RISK_DIFFERENCE, other_ratio))
            for x in self.comparisons(self.model)
            for finding in measure.findings(
                x, self.options, designs.label(measure, self.design), x.group
            )
        ]

    @cached_property
    def other_methods(self) -> list[Finding]:
        if self.options.method != "all":
            return []
        return [
            self.finding(self.ratio, x, method)
            for x, usual in zip(self.comparisons(self.model), self.ratios, strict=True)
            for method in self.ratio.methods
            if method != usual.estimate.method
        ]

    @cached_property
    def joint_ratios(self) -> list[Finding]:
        """Those of `four_cells`."""
        ratio = replace(self.ratio, name=f"joint_{self.ratio.name}")
        return [self.finding(ratio, x) for x in self.four_cells]

    @cached_property
    def excess(self) -> list[Finding]:
        """The RERI, if there are four cells."""
        return [self.reri.finding(self.four_cells, self.options)] if self.four_cells else []

    def is_rare(self, compared: Comparison) -> bool:
        """Whether the outcome is rare in both of the groups that are compared."""
        if self.design == designs.CASE_CONTROL:
            return True  # Such data cannot tell, and such studies are mostly of rare outcomes.
        frame = self.frame
        for setting in (compared.high, compared.low):
            is_in = np.ones(len(frame.people), bool)
            for term in (x for x in frame.terms if x.name in setting and not x.is_continuous):
                is_in &= term.values == setting[term.name]
            if frame.outcome.events @ is_in > RARE * (frame.people @ is_in):
                return False
        return True

    def e_value(self, is_rare: bool) -> Measure:
        if self.ratio.scale is not Scale.RATIO:
            raise TableError("An E-value needs a ratio, and a linear model gives a difference.")
        return attributable.e_value(self.ratio, is_rare)

    @cached_property
    def e_values(self) -> list[Finding]:
        """One for each of the lead ratios, if they were asked for."""
        if not self.options.e_value:
            return []
        compared = self.comparisons(self.model)
        return [self.finding(self.e_value(self.is_rare(x)), x) for x in compared]

    @cached_property
    def crude_test(self) -> TestResult:
        """The usual test of the exposure, with no covariates."""
        if not self.covariates:
            return self.test()
        crude = type(self)(self.frame.with_covariates(set()), self.options)
        crude.models.full = self.models.crude  # It has been fitted already.
        return crude.test()

    @cached_property
    def other_terms(self) -> list[Finding]:
        """The covariates' ratios. One with no finite estimate is a dash, and costs no search."""
        measure = replace(self.own_ratio, name="term", fallback=None)
        wanted = [
            x._replace(group=comparisons.describe(term, x))
            for term in self.covariates
            for x in comparisons.of_term(term, self.model, {})
        ]
        with progress.one_wait():
            return [self.finding(measure, x) for x in progress.tracked(wanted, "Other terms")]

    def check(self) -> None:
        if self.reported is not self:
            self.reported.check()
            return
        checks.check_outcome(self.frame)
        self._check_options()
        if self.kind is POISSON and self.design == designs.CASE_CONTROL:
            raise TableError("Case-control data have no person-time. Leave out the design or time.")
        checks.check_exposure(self.frame, self.models.without_interaction)
        self.check_fit()

    def check_fit(self) -> None:
        checks.check_time(self.model.rows)
        self.model.fit  # noqa: B018  (so that a fit that fails is refused now)

    def _check_options(self) -> None:
        checks.check_clusters(self.frame)
        if self.options.e_value:
            self.e_value(is_rare=True)  # It refuses a model that has none.
        if self.is_clustered and self.options.method in ("profile", "firth"):
            raise TableError(
                f"The {self.options.method} method rests on a likelihood, which takes the rows to "
                "be independent. Leave out the method, or the cluster."
            )
        if self.options.measure == "odds-ratio" and self.kind.quantity != "odds":
            name = self.kind.ratio.label.lower()
            raise TableError(f"This model gives a {name}. Leave out the measure option.")
        if self.leads_with_risks:
            self.check_has_risks()
            if self.modifier or self.options.method in ("profile", "firth"):
                raise TableError(
                    "The standardized risk ratio cannot lead with an interaction, or with the "
                    "profile or firth method. Leave that out, or the measure option."
                )

    def check_has_risks(self) -> None:
        """Refuse to compare standardized risks, unless the model gives them."""
        if self.kind.why_no_risks:
            raise TableError(self.kind.why_no_risks)
        designs.require_risks(self.design)
        if self.exposure.is_continuous:
            raise TableError(
                "Risks are compared between levels, and the exposure enters as a number. Cut it, "
                "or name it in categorical."
            )
        if self.dependence:
            raise TableError(f"{self.dependence} So there are no standardized risks. Leave it out.")

    def find(self) -> Sequence[Finding]:
        own = [*self.ratios, *self.crude_ratios, *self.wide_ratios, *self.risks, *self.of_risks]
        return [*own, *self.joint_ratios, *self.excess, *self.other_methods]

    def find_lead(self) -> Sequence[Finding]:
        return self.ratios

    def more_recorded(self) -> Sequence[Finding]:
        return [*self.other_terms, *self.e_values]

    @property
    def tests_offered(self) -> Mapping[str, Test]:
        names = self.tests_of_exposure()
        if self.modifier:
            names.append("interaction")
        elif self.exposure.is_ordered:
            names += ["trend", "linearity"]
        elif self.exposure.is_spline:
            names.append("linearity")
        return {name: self.tests[name] for name in names}

    def tests_of_exposure(self) -> list[str]:
        return ["wald"] if self.is_clustered else list(OF_LIKELIHOODS)

    def test(self, name: str | None = None) -> TestResult:
        if (key := canonical(name)) in self.tests.keys() - self.tests_offered.keys():
            raise TableError(f"The {key} test needs {_NEEDS[key]}.")
        return super().test(name)

    def tests_recorded(self) -> Sequence[str]:
        is_repeat = self.exposure.is_scored  # Its test of trend is that of the exposure.
        return [name for name in self.tests_offered if not (is_repeat and name == "trend")]

    def tests_shown(self) -> Sequence[str]:
        if self.exposure.axis.is_scale or self.exposure.is_continuous:
            return self.tests_recorded()
        return [name for name in self.tests_recorded() if name not in ("trend", "linearity")]

    def test_input(self) -> "RegressStudy":
        return self
