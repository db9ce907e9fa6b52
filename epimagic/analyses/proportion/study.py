"""The numbers of one proportion."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, ClassVar, Literal

from ..._errors import TableError
from ...reading.request import Request
from ...stats import proportion, support
from ...stats.basics import Significance
from ..common.declaring import Option, choice
from ..common.measures import Finding, Method, Scale, Test, of_pair, share_measure
from ..common.options import AsTyped, Labels, Number, Sided, Sized
from ..common.parsers import probability
from ..common.row_options import texts
from ..common.study import Study
from ..common.values import TestResult
from ..likelihood_curves import supported_range

Name = Literal[
    "wilson",
    "wald",
    "exact",
    "mid-p",
    "agresti-coull",
    "jeffreys",
    "score",
    "all",
    "clopper-pearson",
]


class ProportionOptions(Sized, Sided, AsTyped):
    method: Option[Name, str | None] = choice(None, Name, "kind of interval", editable=True)
    null: Option[Number, float | None] = Option(
        None, probability, "proportion to test against, as 0.5 or 50%", editable=True
    )
    event: Option[Labels, str | None] = Option(
        None, texts, "label of the outcome to count; several merge", reads=True
    )

    def steer(self, request: Request) -> Request:
        return replace(super().steer(request), event=self.event)


_USUAL = share_measure("risk", "Proportion")
RISK = replace(
    _USUAL,
    methods={
        **_USUAL.methods,
        "mid-p": Method("mid-p", of_pair(proportion.mid_p)),
        "agresti-coull": Method("Agresti-Coull", of_pair(proportion.agresti_coull)),
        "jeffreys": Method("Jeffreys", of_pair(proportion.jeffreys)),
    },
)
SUPPORTED_RANGE = supported_range(Scale.SHARE, support.binomial_range)


def _binomial(label: str, mid: bool) -> Test:
    def compute(data: tuple[int, int, float], alternative: str) -> Significance:
        events, others, null = data
        return proportion.binomial_test(events, others, null / (1 - null), alternative, mid)

    return Test(label, compute)


class ProportionStudy(Study[ProportionOptions]):
    tests: ClassVar = {
        "score": Test(
            "Score test",
            lambda data, sides: proportion.score_test(data[0], data[1], data[2], sides),
        ),
        "exact": _binomial("Exact binomial", mid=False),
        "mid-p": _binomial("Mid-p", mid=True),
    }

    @property
    def expected(self) -> list[float]:
        null, size = self.options.null, sum(self.counts)
        return [] if null is None else [size * null, size * (1 - null)]

    def find(self) -> Sequence[Finding]:
        return RISK.findings(self.counts, self.options)

    def find_more(self) -> Sequence[Finding]:
        is_asked = self.options.method == "all"
        return [SUPPORTED_RANGE.finding(self.counts, self.options)] if is_asked else []

    def find_lead(self) -> Sequence[Finding]:
        return [RISK.finding(self.counts, self.options)]

    def trusted(self, finding: Finding) -> Finding:
        """The finding itself, or its score interval where Wald's was asked for and is doubtful."""
        if self.options.method == "wald" and finding.is_wald and min(self.counts) < 5:
            return finding.by("wilson", self.counts, self.options)
        return finding

    def tests_shown(self) -> Sequence[str]:
        return [] if self.options.null is None else super().tests_shown()

    def usual_tests(self) -> Sequence[str]:
        return ["score", "mid-p" if self.options.method == "mid-p" else "exact"]

    def test(self, name: str | None = None) -> TestResult:
        if self.options.null is None:
            raise TableError(
                "There is nothing to test against. Give the null option, as in null=0.5."
            )
        return super().test(name)

    def test_input(self) -> Any:
        return *self.counts, self.options.null
