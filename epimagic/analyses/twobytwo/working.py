"""The working of a 2×2 report, as a student would do it by hand."""

import math
from collections.abc import Iterator, Mapping, Sequence

from ...render.digits import brief, p_value, worked
from ...render.formula import Equation
from ...render.report import Step
from ...stats import hypergeometric, odds_ratio, risk_difference, risk_ratio
from ...stats.basics import Fourfold, divide
from ..common import working
from ..common.figures import people
from ..common.measures import Finding, Verdict
from ..common.values import NumberNeeded
from ..common.working import line, stated
from .measures import NNT, ODDS_RATIO

# The methods whose estimate is the conditional MLE, and not the cross-product.
_CONDITIONAL = ("exact", "mid-p", "baptista-pike", "baptista-pike-mid-p")
_FISHER_TABLES = {
    "two-sided": "that are no more probable than this one",
    "greater": "that have this a or more",
    "less": "that have this a or less",
}


def symbols(table: Fourfold) -> dict[str, float]:
    (a, b), (c, d) = table
    sizes = {"n1": a + b, "n0": c + d, "N": a + b + c + d}
    return {"a": a, "b": b, "c": c, "d": d, "p1": divide(a, a + b), "p0": divide(c, c + d), **sizes}


def legend(table: Fourfold, level: float) -> Step:
    (a, b), (c, d) = table
    sizes = {"n₁ = a + b": a + b, "n₀ = c + d": c + d}
    return working.legend(level, {"a": a, "b": b, "c": c, "d": d, **sizes})


def risks(table: Fourfold, word: str) -> Step:
    v = symbols(table)
    lines = [line("p₁", "a/n1", v, v["p1"]), line("p₀", "c/n0", v, v["p0"])]
    return Step(f"{word} in each group", lines, key="each_risk", quantity=word)


def of_measures(table: Fourfold, findings: Sequence[Finding]) -> Iterator[Step]:
    """One step for each measure shown, by the first of its methods."""
    values, firsts = symbols(table), {f.measure.name: f for f in reversed(findings)}
    for name in dict.fromkeys(f.measure.name for f in findings):
        finding = firsts[name]
        if name == "risk_difference":
            formulas = "p1 - p0", "sqrt(p1*(1 - p1)/n1 + p0*(1 - p0)/n0)"
            error = risk_difference.standard_error(table)
            yield working.estimated(finding, "RD", formulas, values, error)
        elif name == "risk_ratio":
            formulas = "(a/n1)/(c/n0)", "sqrt(1/a - 1/n1 + 1/c - 1/n0)"
            yield working.estimated(finding, "RR", formulas, values, risk_ratio.log_error(table))
        elif name == "odds_ratio":
            yield _odds_ratio(table, finding, values)
        elif isinstance(finding.estimate, NumberNeeded):
            yield _number_needed(finding, finding.estimate, values)


def _odds_ratio(table: Fourfold, finding: Finding, values: Mapping[str, float]) -> Step:
    if finding.estimate.method == "haldane":
        formula = "(a + 0.5)*(d + 0.5)/((b + 0.5)*(c + 0.5))"
        return working.by_search(finding, [line("OR", formula, values, finding.estimate.value)])
    # Stata's commands have a measure of their own, which sets exact limits round the cross-product.
    if finding.measure is not ODDS_RATIO or finding.estimate.method not in _CONDITIONAL:
        formulas = "a*d/(b*c)", "sqrt(1/a + 1/b + 1/c + 1/d)"
        return working.estimated(finding, "OR", formulas, values, odds_ratio.log_error(table))
    lines = [
        line("OR", "a*d/(b*c)", values, odds_ratio.value(table)),
        stated(
            "conditional MLE, the OR that makes the mean of a its observed value",
            worked(finding.estimate.value),
        ),
    ]
    return working.by_search(finding, lines)


def _number_needed(finding: Finding, e: NumberNeeded, values: Mapping[str, float]) -> Step:
    symbol = "NNT" if finding.measure is NNT else "NNE"
    lines = [line(symbol, "1/abs(p1 - p0)", values, e.value)]
    if math.isfinite(e.value):
        lines.append(stated("rounded up", people(e.rounded)))
    remark = "The limits are 1 over those of RD."
    if math.isnan(e.opposite):
        lines.append(stated("limits", working.limits_text(e.lower, e.upper)))
    else:
        lines.append(stated("limits", f"{worked(e.lower)} and {worked(e.opposite)}"))
        remark += " Its interval passes through 0, so each piece runs from its limit to ∞."
    return Step(finding.measure.label, lines, remark, key=finding.measure.name)


def of_tests(table: Fourfold, verdicts: Sequence[Verdict], sides: str) -> Iterator[Step]:
    (a, b), (c, d) = table
    size = a + b + c + d
    for test, result, _ in verdicts if a + c and b + d else ():
        if result.method == "pearson":
            expected = [row * column / size for row in (a + b, c + d) for column in (a + c, b + d)]
            first = working.first_expected(a + b, a + c, size, expected[0])
            yield working.pearson(zip((a, b, c, d), expected, strict=True), [first], result, sides)
        elif result.method == "fisher":
            point = math.exp(hypergeometric.log_probability(a, b, c, d))
            shown = brief(point) if point > 1e-300 else p_value(0)
            chance = Equation("P(table)", "C(n1, a)*C(n0, c)/C(N, a + c)", symbols(table), shown)
            remark = f"p is the sum of P over all tables with these totals {_FISHER_TABLES[sides]}."
            yield working.of_test(test.label, [chance], result, remark)
