"""The numbers of one list of counts against expected shares."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, ClassVar, Literal

import numpy as np

from ..._errors import TableError, listed, quoted
from ...reading.request import PerLevel, Request
from ...stats import frequencies
from ...stats.basics import Floats, Significance
from ..common.declaring import Option, choice
from ..common.measures import Finding, Test, share_measure
from ..common.options import Counted, Numbers, Ordered
from ..common.parsers import numbers, whole
from ..common.study import Study

_SHARE = share_measure("share", "Share")
ShareMethod = Literal["wald", "score", "exact", "all", "wilson"]


def _shares(value: Any) -> tuple[float, ...]:
    if isinstance(value, Mapping):
        raise TableError(
            f"{quoted(value)} is a dict. List the shares in the order of the categories."
        )
    shares = numbers(value)
    if not all(1e-100 < share < 1e100 for share in shares):
        raise TableError(
            f"{quoted(value)} holds a share that is not above 0. Leave out any category that "
            "cannot occur."
        )
    return shares


class FitOptions(Counted, Ordered):
    method: Option[ShareMethod, str | None] = choice(
        None, ShareMethod, "kind of interval", editable=True
    )
    expected: Option[Numbers, tuple[float, ...] | None] = Option(
        None, _shares, "expected shares, such as 9:3:3:1; equal if not given", editable=True
    )
    fitted: Option[int, int] = Option(
        0, whole(0, 200), "number of parameters estimated from these counts"
    )

    def steer(self, request: Request) -> Request:
        return replace(super().steer(request), per_level=PerLevel(self.expected))


def _test(label: str, compute: Callable[[Floats, Floats, int], Significance]) -> Test:
    return Test(label, lambda data, _: compute(*data), has_sides=False)


class FitStudy(Study[FitOptions]):
    tests: ClassVar = {
        "pearson": _test("Pearson chi-square", frequencies.pearson),
        "likelihood-ratio": _test("Likelihood ratio", frequencies.likelihood_ratio),
    }

    @property
    def expected(self) -> Floats:
        return self.test_input()[1]

    @property
    def residuals(self) -> Floats:
        return frequencies.residuals(*self.test_input()[:2])

    @property
    def weights(self) -> tuple[float, ...]:
        return self.options.expected or (1.0,) * len(self.counts)

    def test_input(self) -> tuple[Floats, Floats, int]:
        observed, weights = np.array(self.counts, dtype=float), np.array(self.weights)
        return (
            observed,
            observed.sum() * weights / weights.sum(),
            len(observed) - 1 - self.options.fitted,
        )

    def check(self) -> None:
        super().check()
        if len(self.weights) != len(self.counts):
            raise TableError(
                f"The expected option lists {len(self.weights)}, for the "
                f"{len(self.counts)} categories {listed(self.table.axes[0].levels)}. Give one "
                "for each."
            )
        if self.options.fitted > len(self.counts) - 2:
            raise TableError(
                f"The fitted option leaves no degrees of freedom. With {len(self.counts)} "
                f"categories it can be at most {len(self.counts) - 2}."
            )

    def find(self) -> Sequence[Finding]:
        total, levels = sum(self.counts), self.table.axes[0].levels
        return [
            f
            for x, level in zip(self.counts, levels, strict=True)
            for f in _SHARE.findings((x, total - x), self.options, group=level)
        ]

    def find_lead(self) -> Sequence[Finding]:
        return []  # The answer is a test.

    def usual_tests(self) -> Sequence[str]:
        return ["pearson"]
