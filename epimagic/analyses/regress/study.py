"""The numbers of a regression: the exposure's ratio, crude and adjusted on the same rows."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from ... import _progress as progress
from ..._errors import TableError
from ...data.counts import Counts
from ...data.frames import ModelFrame, Term
from ...render.dates import value_text
from ...stats.basics import Significance
from ..common import designs
from ..common.measures import Finding, Measure, Test
from ..common.parsers import canonical
from ..common.study import Study
from ..common.values import TestResult
from . import checks, comparisons, measures, terms
from .kinds import CONDITIONAL, POISSON, ModelKind, kind_of
from .measures import RISK, RISK_DIFFERENCE, RISK_RATIO, Comparison
from .model import Model
from .nesting import Models
from .options import RegressOptions


def _test(label: str, compute: Callable[["RegressStudy"], Significance], of_effect: bool) -> Test:
    return Test(label, lambda study, _: compute(study), has_sides=False, tests_effect=of_effect)


def _wald_test(study: "RegressStudy") -> Significance:
    return study.model.fit.wald_test(study.model.design.units_of(study.exposure.name))


TESTS = {
    "likelihood-ratio": _test("Likelihood ratio", lambda x: x.compare("likelihood-ratio"), True),
    "wald": _test("Wald", _wald_test, True),
    "interaction": _test("Interaction", lambda x: x.compare("interaction"), False),
    "trend": _test("Trend", lambda x: x.compare("trend"), False),
    "linearity": _test("Departure from a line", lambda x: x.compare("linearity"), False),
}


class RegressStudy(Study[RegressOptions, ModelFrame | Counts]):
    tests = TESTS

    @cached_property
    def frame(self) -> ModelFrame:
        """A typed table in strata is adjusted for its strata."""
        return terms.frame_of(self.data) if isinstance(self.data, Counts) else self.data

    @property
    def reported(self) -> "RegressStudy":
        """The study that the report tells of, in which a number with two values is two groups.

        The records and the counts keep such a number as a line, as they were released.
        """
        return self._in_groups or self

    @cached_property
    def _in_groups(self) -> "RegressStudy | None":
        """It never holds the study itself, whose arrays a cycle would keep in memory."""
        frame = terms.with_pairs_as_groups(self.frame)
        return None if frame is self.frame else RegressStudy(frame, self.options)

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
    def ratio(self) -> Measure:
        """The lead measure, which is the model's own."""
        return self.kind.ratio

    @cached_property
    def models(self) -> Models:
        return Models(self.frame, self.kind.family)

    @property
    def model(self) -> Model:
        return self.models.full

    @cached_property
    def dependence(self) -> str:
        """Why a covariate cannot stay as it is while the exposure changes, if that is so."""
        return checks.explain_dependence(self.frame)

    def compare(self, test: str) -> Significance:
        larger, smaller = self.models.nested(test)
        return larger.fit.test_against(smaller.fit)

    def comparisons(self, model: Model) -> list[Comparison]:
        return comparisons.of_exposure(self.frame, model)

    @cached_property
    def four_cells(self) -> list[Comparison]:
        return comparisons.of_four_cells(self.frame, self.model)

    @property
    def reri(self) -> Measure:
        return measures.reri(self.ratio, of_risks=self.has_risks)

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
        if term.levels or self.modifier or self.dependence:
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
        if (self.modifier or self.dependence) and not self.exposure.levels:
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
        return [
            finding
            for measure in (RISK_DIFFERENCE, RISK_RATIO)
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

    @cached_property
    def other_terms(self) -> list[Finding]:
        """The covariates' ratios. One with no finite estimate is a dash, and costs no search."""
        measure = replace(self.ratio, name="term", fallback=None)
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
        if self.kind is POISSON and self.design == designs.CASE_CONTROL:
            raise TableError("Case-control data have no person-time. Leave out the design or time.")
        checks.check_exposure(self.frame, self.models.without_interaction)
        checks.check_time(self.model.rows)
        self.model.fit  # noqa: B018  (so that a fit that fails is refused now)

    def find(self) -> Sequence[Finding]:
        own = [*self.ratios, *self.crude_ratios, *self.wide_ratios, *self.risks, *self.of_risks]
        return [*own, *self.joint_ratios, *self.excess, *self.other_methods]

    def find_lead(self) -> Sequence[Finding]:
        return self.ratios

    def more_recorded(self) -> Sequence[Finding]:
        return self.other_terms

    @property
    def tests_offered(self) -> Mapping[str, Test]:
        names = ["likelihood-ratio", "wald"]
        if self.modifier:
            names.append("interaction")
        elif self.exposure.is_ordered:
            names += ["trend", "linearity"]
        return {name: TESTS[name] for name in names}

    def test(self, name: str | None = None) -> TestResult:
        if (key := canonical(name)) in TESTS.keys() - self.tests_offered.keys():
            need = "an exposure with three or more ordered levels, and no interaction"
            if key == "interaction":
                need = "the interaction option"
            raise TableError(f"The {key} test needs {need}.")
        return super().test(name)

    def tests_recorded(self) -> Sequence[str]:
        is_repeat = self.exposure.is_scored  # Its test of trend is that of the exposure.
        return [name for name in self.tests_offered if not (is_repeat and name == "trend")]

    def tests_shown(self) -> Sequence[str]:
        if self.exposure.axis.is_scale or self.exposure.is_scored:
            return self.tests_recorded()
        return [name for name in self.tests_recorded() if name not in ("trend", "linearity")]

    def test_input(self) -> "RegressStudy":
        return self
