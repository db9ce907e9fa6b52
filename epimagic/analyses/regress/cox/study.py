"""The numbers of a Cox model."""

from collections.abc import Mapping
from functools import cached_property
from typing import ClassVar

from ....data.outcomes import TimeToEvent
from ....stats.basics import NO_TEST, Significance
from ....stats.cox import Drift, PartialLikelihood
from ....stats.families import Cox
from ...common.measures import Test
from ..measures import Comparison
from ..study import OF_LIKELIHOODS, RegressStudy, declare_tests

PROPORTIONAL = "proportional-hazards"


class CoxStudy(RegressStudy):
    tests: ClassVar[Mapping[str, Test]] = declare_tests(
        "χ²", OF_LIKELIHOODS, **{PROPORTIONAL: "Proportional hazards"}
    )

    @property
    def outcome(self) -> TimeToEvent:
        assert isinstance(self.frame.outcome, TimeToEvent)
        return self.frame.outcome

    @property
    def condition(self) -> str:
        return f"within strata of {self.frame.sets_name}" if self.frame.sets is not None else ""

    @property
    def has_periods(self) -> bool:
        if self.modifier is None or self.outcome.entries is None:
            return False
        model = self.models.without_interaction
        return all(map(model.plain_fit.is_aliased, model.design.units_of(self.modifier.name)))

    @cached_property
    def four_cells(self) -> list[Comparison]:
        return [] if self.has_periods else super().four_cells

    @cached_property
    def fitted(self) -> PartialLikelihood:
        """The risk sets, with each row's fitted hazard."""
        model = self.model
        assert isinstance(model.family, Cox)
        return model.family.weighted(model.design.matrix, model.fit.coefficients)

    @cached_property
    def drift(self) -> Drift:
        return Drift(self.fitted, self.model.plain_fit.covariance)

    def test_drift(self, name: str) -> Significance:
        """Whether the ratios of one term change with time."""
        fit = self.model.fit
        columns = self.model.design.units_of(name)
        if not all(fit.is_finite(x) or fit.is_aliased(x) for x in columns):
            return NO_TEST
        return self.drift.test(columns)

    def compare(self, test: str) -> Significance:
        return (
            self.test_drift(self.exposure.name) if test == PROPORTIONAL else super().compare(test)
        )

    @property
    def tests_offered(self) -> Mapping[str, Test]:
        return {**super().tests_offered, PROPORTIONAL: self.tests[PROPORTIONAL]}
