"""Correcting p for the number of comparisons, in any analysis that makes several."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any, Literal, NamedTuple

from ..._errors import counted
from ...data.notes import Note
from ...render.digits import brief
from ...render.formula import Equation
from ...render.report import Step
from ...stats import multiplicity
from .declaring import Option, choice
from .options import Options
from .study import record
from .values import TestResult

Adjustment = Literal["holm", "benjamini-hochberg"]
_CORRECTIONS = {"holm": multiplicity.holm, "benjamini-hochberg": multiplicity.benjamini_hochberg}


class Adjustable(Options):
    adjust: Option[Adjustment, str | None] = choice(
        None, Adjustment, "correct p for the number of comparisons", editable=True
    )


class CorrectedTest(NamedTuple):
    """One comparison's test, and its p after any correction."""

    label: str
    result: TestResult
    adjusted_p: float


def corrected(
    labels: Sequence[str], results: Sequence[TestResult], adjust: str | None
) -> list[CorrectedTest]:
    p = [result.p for result in results]
    return list(map(CorrectedTest, labels, results, _CORRECTIONS[adjust](p) if adjust else p))


def records(tests: Sequence[CorrectedTest], adjust: str | None) -> Iterator[dict[str, Any]]:
    for label, result, adjusted_p in tests:
        yield record(kind="test", name=result.method, group=label, **asdict(result))
        if adjust:
            yield record(kind="test", name="adjusted", group=label, method=adjust, p=adjusted_p)


def note(tests: Sequence[CorrectedTest], adjust: str | None) -> Note:
    """How many comparisons were made, and what was done about it."""
    size = sum(not math.isnan(test.result.p) for test in tests)
    made = f"{counted(size, 'comparison')} {'was' if size == 1 else 'were'} made."
    if adjust:
        return Note(
            f"{made} Adjusted p allows for that, by the {adjust.title()} method; the intervals "
            "do not."
        )
    if size > 1:
        return Note(
            f"{made} With many, some get a small p by chance; --adjust holm allows for that."
        )
    return Note(made)


def step(tests: Sequence[CorrectedTest], adjust: str) -> Step:
    """The working of the correction."""
    ranked = sorted((x for x in tests if not math.isnan(x.result.p)), key=lambda x: x.result.p)
    size, equations, is_holm = len(ranked), [], adjust == "holm"
    for i, (label, result, _) in enumerate(ranked, 1):
        formula, factor = ("p*(m - i + 1)", size - i + 1) if is_holm else ("p*(m/i)", size / i)
        values = {"p": result.p, "m": size, "i": i}
        equations.append(Equation(label, formula, values, brief(result.p * factor), group=label))
    rule = "raised to the largest above it" if is_holm else "lowered to the least below it"
    remark = f"i is the rank among m. Each is then {rule}, and stops at 1."
    return Step("Adjusted p", equations, remark, key="adjusted_p")
