"""The numbers of a linear model."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import ClassVar

from ...._errors import TableError, counted, listed, quoted
from ....data.outcomes import Continuous
from ....stats.basics import Significance, f_test
from ....stats.summaries import Moments, moments
from ...common.measures import Finding, Test
from .. import terms
from ..measures import MEAN, Comparison
from ..study import RegressStudy, declare_tests

_TESTS = declare_tests("F", {"t": "Student's t", "f": "F test"})
_TESTS["t"] = _TESTS["t"]._replace(symbol="t")


class LinearStudy(RegressStudy):
    tests: ClassVar[Mapping[str, Test]] = _TESTS

    @property
    def outcome(self) -> Continuous:
        assert isinstance(self.frame.outcome, Continuous)
        return self.frame.outcome

    @cached_property
    def spread(self) -> Moments:
        """Of the outcome, in everyone."""
        return moments(self.outcome.values, self.outcome.sizes)

    @property
    def residual_sd(self) -> float:
        return math.sqrt(self.model.residual_squares / self.model.residual_df)

    @property
    def r_squared(self) -> float:
        whole = self.spread.variance * (self.spread.n - 1)
        return max(0.0, 1 - self.model.residual_squares / whole)

    def check_fit(self) -> None:
        model = self.model
        if model.residual_df < 1:
            raise TableError(
                f"The model has {counted(model.plain_fit.rank, 'coefficient')} for only "
                f"{self.spread.n:,.0f} people, so it cannot tell how they vary. Use fewer terms."
            )
        if self.residual_sd < 1e-9 * math.sqrt(self.spread.variance):
            raise TableError(
                f"{quoted(self.outcome.axis.name)} can be worked out exactly from "
                f"{listed(x.name for x in model.rows.terms)}, so nothing is left to chance. Leave "
                "out any term that is made from the outcome."
            )

    def mean_at(self, value: float, label: str = "") -> Finding:
        """The mean that the model gives these people, if all had this value of the exposure."""
        at = Comparison(self.model, {self.exposure.name: value}, {}, label)
        return self.finding(self.fitting(MEAN), at)

    @cached_property
    def means(self) -> list[Finding]:
        if self.modifier or self.dependence:
            return []
        return [self.mean_at(*x) for x in terms.values_shown(self.exposure, self.frame)]

    def find(self) -> Sequence[Finding]:
        return [*self.ratios, *self.crude_ratios, *self.wide_ratios, *self.means]

    @cached_property
    def four_cells(self) -> list[Comparison]:
        """Differences add, so the test of interaction says all that the RERI would."""
        return []

    @property
    def has_one_coefficient(self) -> bool:
        return len(self.model.design.units_of(self.exposure.name)) == 1

    def tests_of_exposure(self) -> list[str]:
        return ["t", "f"] if self.has_one_coefficient else ["f"]

    def tests_recorded(self) -> Sequence[str]:
        """With one coefficient, F is only the square of t."""
        return [x for x in super().tests_recorded() if x != "f" or not self.has_one_coefficient]

    def compare(self, test: str) -> Significance:
        if test == "t":
            fit, (only,) = self.model.fit, self.comparisons(self.model)
            t = fit.estimate(only.contrast) / (fit.error(only.contrast) or math.nan)
            return Significance(f_test(t * t, 1, fit.df).p, t, fit.df)
        if self.is_clustered:
            return super().compare(test)
        larger, smaller = self.models.nested(test)
        added, df = larger.plain_fit.rank - smaller.plain_fit.rank, larger.residual_df
        if df < 1 or not larger.residual_squares:
            return f_test(math.nan, added, df)
        gain = max(0, smaller.residual_squares / larger.residual_squares - 1)
        return f_test(gain * df / max(1, added) if gain > 1e-13 else 0, added, df)
