"""The working of the tests of an r×c table."""

import math
from collections.abc import Iterator, Sequence

from ...render.report import Step
from ...stats import frequencies
from ...stats.basics import Floats
from ..common import working
from ..common.measures import Verdict
from ..common.values import TestResult
from ..common.working import line, total
from .measures import TestData


def of_tests(data: TestData, verdicts: Sequence[Verdict], sides: str) -> Iterator[Step]:
    for test, result, _ in (v for v in verdicts if not math.isnan(v.result.p)):
        if result.method == "pearson":
            yield _pearson(data.core, result)
        elif result.method.startswith("fisher"):
            how = "Tables with these totals were drawn at random; p is the share of them"
            if result.method == "fisher":
                how = "p is the sum of the probabilities of all tables with these totals"
            remark = f"{how} that are no more probable than this one."
            yield Step(test.label, [], remark, key=result.method)
        elif result.method == "trend" and data.two_rows is not None:
            yield _trend(test.label, data.two_rows, data.scores, result, sides)
        elif result.method == "departure-from-trend":
            yield working.departure(test.label, verdicts, result)


def _pearson(core: Floats, test: TestResult) -> Step:
    expected, (rows, columns) = frequencies.expected_if_independent(core), core.shape
    before = [
        line("df", "(rows - 1)*(columns - 1)", {"rows": rows, "columns": columns}, test.df),
        working.first_expected(
            int(core[0].sum()), int(core[:, 0].sum()), int(core.sum()), expected[0, 0]
        ),
    ]
    return working.pearson(
        zip(map(int, core.flat), expected.flat, strict=True), before, test, "two-sided"
    )


def _trend(
    title: str, two_rows: Floats, scores: Sequence[float], test: TestResult, sides: str
) -> Step:
    share, mean, slope, spread = frequencies.trend_parts(two_rows, scores)
    terms = [
        {"a": int(a), "n": int(a + b), "x": x} for (a, b), x in zip(two_rows.T, scores, strict=True)
    ]
    size, events = int(two_rows.sum()), int(two_rows[0].sum())
    lines = [
        line("P", "events/N", {"events": events, "N": size}, share),
        total("m", "n*x/N", terms, mean, N=size),
        total("T", "(a - n*P)*(x - m)", terms, slope, P=share, m=mean),
        total("S", "n*(x - m)**2", terms, spread, m=mean),
        line("χ²", "T**2/(P*(1 - P)*S)", {"T": slope, "P": share, "S": spread}, test.statistic),
    ]
    step = working.chi_square(title, lines, test, sides)
    return step._replace(remark=f"Each level has a events in n, and the score x. {step.remark}")
