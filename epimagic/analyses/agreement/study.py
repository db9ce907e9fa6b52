"""The numbers of two ratings on one scale."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import ClassVar, Literal

import numpy as np

from ..._errors import TableError, listed, quoted
from ...reading.request import Request, Role
from ...stats import raters
from ...stats.basics import Floats, Significance
from ..common.declaring import Option, choice
from ..common.measures import Finding, Measure, Method, Scale, Test, share_measure
from ..common.options import Counted, Labels, Ordered
from ..common.parsers import switch
from ..common.row_options import several_columns
from ..common.study import Study

Weighting = Literal["cohen", "linear", "quadratic", "all", "wilson", "wald", "exact"]


class AgreementOptions(Counted, Ordered):
    method: Option[Weighting, str | None] = choice(
        None, Weighting, "credit for near misses, or interval of the raw agreement", editable=True
    )
    exposure: Option[Labels, str | None] = several_columns(
        Role.EXPOSURE, "one row per subject: column of the first rating"
    )
    outcome: Option[Labels, str | None] = several_columns(
        Role.OUTCOME, "one row per subject: column of the second rating"
    )
    transpose: Option[bool, bool] = Option(
        False, switch, "the first rating is in the columns", reads=True
    )

    def steer(self, request: Request) -> Request:
        return replace(super().steer(request), transpose=self.transpose)


def _test(label: str, compute: Callable[[Floats], Significance]) -> Test:
    return Test(label, lambda table, _: compute(table), has_sides=False, tests_effect=False)


WEIGHTINGS = {"cohen": "Cohen", "linear": "linear weights", "quadratic": "quadratic weights"}
KAPPA = Measure(
    "kappa",
    "Kappa",
    Scale.INDEX,
    {
        key: Method(f"{label}, Wald", partial(raters.kappa, weighting=key))
        for key, label in WEIGHTINGS.items()
    },
)
RAW = share_measure("raw_agreement", "Raw agreement")


class AgreementStudy(Study[AgreementOptions]):
    tests: ClassVar = {
        "stuart-maxwell": _test("Stuart-Maxwell (equal totals)", raters.stuart_maxwell),
        "bowker": _test("Bowker (symmetry)", raters.bowker),
        "bhapkar": _test("Bhapkar (equal totals)", raters.bhapkar),
    }

    @cached_property
    def observed(self) -> Floats:
        return np.array(self.counts, dtype=float)

    @property
    def matches(self) -> tuple[int, int]:
        """How many ratings agree, and how many do not."""
        agreed = sum(row[n] for n, row in enumerate(self.counts))
        return agreed, sum(map(sum, self.counts)) - agreed

    def kappa(self, method: str | None) -> Finding:
        found = KAPPA.finding(self.observed, self.options, method)
        if found.estimate.method != "cohen" and not self.table.axes[0].is_ordered:
            raise TableError(
                f"Weighted kappa needs the order of {listed(self.table.axes[0].levels)}, which is "
                "not known. List them with the order option."
            )
        return found

    def check(self) -> None:
        super().check()
        self.kappa(None)

    def find(self) -> Sequence[Finding]:
        every = self.options.method == "all" and self.table.axes[0].is_ordered
        kappas = map(self.kappa, KAPPA.methods if every else [None])
        return [RAW.finding(self.matches, self.options), *kappas]

    def find_lead(self) -> Sequence[Finding]:
        return self.findings[1:2]

    @property
    def why_doubtful(self) -> str:
        """Why kappa's interval cannot be trusted for these counts, if it cannot."""
        if min(self.matches) < 5:
            return "Under 5 subjects agree, or under 5 differ"
        diagonal = self.observed.diagonal()
        if diagonal.sum() - diagonal.max() < 5:  # As for a rare finding.
            commonest = self.table.axes[0].levels[int(diagonal.argmax())]
            return f"The two agree on under 5 subjects outside {quoted(commonest)}"
        return ""

    def usual_tests(self) -> Sequence[str]:
        return ["stuart-maxwell", "bowker"] if len(self.counts) > 2 else ["stuart-maxwell"]

    def test_input(self) -> Floats:
        return self.observed
