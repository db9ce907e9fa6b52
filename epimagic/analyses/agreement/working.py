"""The working of kappa and of the tests of a square table."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from ...render.digits import worked
from ...render.report import Step
from ...stats import raters
from ...stats.basics import Floats
from ..common import working
from ..common.measures import Finding, Verdict
from ..common.working import line, stated, total
from .study import WEIGHTINGS


def steps(
    table: Floats, findings: Sequence[Finding], verdicts: Sequence[Verdict]
) -> Iterator[Step]:
    raw, *kappas = findings
    size = int(table.sum())
    remark = "A cell has the count O, the row total r and the column total c."
    yield working.legend(raw.estimate.level, {"n": size}, remark)
    yield working.share(raw, "agreed/n", {"agreed": int(table.trace())}, size)
    yield from (_kappa(table, finding) for finding in kappas)
    for test, result, _ in (v for v in verdicts if not math.isnan(v.result.p)):
        if result.method == "bowker" or (len(table) == 2 and result.method == "stuart-maxwell"):
            pairs = zip(*(x[np.triu_indices(len(table), 1)] for x in (table, table.T)), strict=True)
            terms = ({"x": int(x), "y": int(y)} for x, y in pairs if x + y)
            statistic = total("χ²", "(x - y)**2/(x + y)", terms, result.statistic)
            how = "x and y are a cell and its mirror image."
        else:
            statistic = stated("χ²", worked(result.statistic))
            how = "χ² weighs the gaps between row and column totals by their inverse covariance."
        step = working.chi_square(test.label, [statistic], result, "two-sided")
        yield step._replace(remark=f"{how} {step.remark}")


def _kappa(table: Floats, finding: Finding) -> Step:
    e, size = finding.estimate, int(table.sum())
    seen, chance, _, error = raters.kappa_parts(table, e.method)
    weights, rows, columns = (
        raters.credits(len(table), e.method),
        table.sum(axis=1),
        table.sum(axis=0),
    )
    terms = [
        {"w": weights[i, j], "O": int(table[i, j]), "r": int(rows[i]), "c": int(columns[j])}
        for i, j in islice(zip(*np.nonzero(weights), strict=True), working.MOST_TERMS + 1)
    ]
    credit = "" if e.method == "cohen" else "w*"
    lines = [
        total("observed", f"{credit}O/n", terms, seen, n=size),
        total("chance", f"{credit}r*c/n**2", terms, chance, n=size),
        line(
            "κ", "(observed - chance)/(1 - chance)", {"observed": seen, "chance": chance}, e.value
        ),
    ]
    if not math.isnan(e.lower):
        limits = working.linear_limits("κ", e, error)
        lines += [stated("SE", worked(error)), *limits]
    cells = (
        "the diagonal" if e.method == "cohen" else f"the cells, each with its {e.method} weight w"
    )
    remark = f"The sums run over {cells}. The standard error is that of Fleiss, Cohen and Everitt."
    return Step(f"Kappa, {WEIGHTINGS[e.method]}", lines, remark, key="kappa")
