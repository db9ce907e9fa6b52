"""Steps of working that several analyses share."""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice

from ...render import digits
from ...render.digits import amount, brief, worked
from ...render.formula import Equation
from ...render.report import Step
from ...stats.basics import critical_z
from .measures import Finding, Scale, Verdict
from .phrases import level_text
from .values import Estimate, TestResult

MOST_TERMS = 12
_BY_HAND = ("wald", "wald-corrected", "mantel-haenszel", "peto")
_RECIPES = {  # Methods that are neither worked by hand nor a test turned round.
    "agresti-coull": "Wald's, after adding z²/2 to each count",
    "newcombe": "the distances to each Wilson limit, squared and added",
    "agresti-caffo": "Wald's, after adding 1 to each cell",
    "haldane": "Wald's, after adding 0.5 to each cell",
    "bonett-price": "Bonett and Price's repair of Wald's",
    "logistic": "Wald's, from the information of the fitted model",
    "woolf": "Wald's, with the variance 1/Σw, where w = 1/(1/a + 1/b + 1/c + 1/d)",
    "byar": "Byar's cube-root approximation to the exact ones",
    "jeffreys": "quantiles of the beta distribution with x + ½ and n − x + ½",
}


def line(name: str, formula: str, values: Mapping[str, float], result: float) -> Equation:
    return Equation(name, formula, values, worked(result))


def stated(name: str, result: str) -> Equation:
    """A figure that takes a search or a table, and so has no formula."""
    return Equation(name, "", {}, result)


def total(
    name: str, term: str, terms: Iterable[Mapping[str, float]], result: float, **shared: float
) -> Equation:
    first = list(islice(terms, MOST_TERMS + 1))
    is_cut = len(first) > MOST_TERMS
    shown = first[:3] if is_cut else first
    return Equation(name, term if first else "", shared, worked(result), shown, is_cut)


def legend(level: float | None, symbols: Mapping[str, float], glossary: str = "") -> Step:
    texts = [", ".join(f"{name} = {worked(x)}" for name, x in symbols.items())]
    if level is not None:
        texts.append(f"z = {brief(critical_z(level))} for {level_text(level)} confidence")
    lines = [stated(text, "") for text in texts if text]
    remark = f"{glossary} Figures are rounded for display only.".strip()
    return Step("Symbols", lines, remark, key="symbols", glossary=glossary)


def of_finding(finding: Finding, lines: Sequence[Equation], remark: str = "") -> Step:
    """The step that works out a finding, with its label for a title."""
    return Step(finding.label, lines, remark, key=finding.measure.name, group=finding.group)


def per_unit_of_time(step: Step) -> Step:
    """The step, with a title that warns that its rates are not scaled as the report's are."""
    return step._replace(title=f"{step.title}, per one unit of person-time", quantity=step.title)


def limits_text(lower: float, upper: float) -> str:
    return digits.span(worked(lower), worked(upper))


def with_limits(
    finding: Finding, estimate: Sequence[Equation], error: Sequence[Equation], size: float
) -> Step:
    """An estimate, then its limits: by hand if the method allows.

    The last line of `estimate` names the symbol, and that of `error` gives `size`, the standard
    error.
    """
    e, symbol = finding.estimate, estimate[-1].name
    if math.isnan(e.lower):
        return of_finding(finding, estimate, "This method gives no interval for these counts.")
    if e.method not in _BY_HAND:
        return by_search(finding, estimate)
    z, found = critical_z(e.level), limits_text(e.lower, e.upper)
    values = {symbol: e.value, "z": z, "SE": size}
    if finding.measure.scale is Scale.RATIO:
        limits = [Equation("limits", f"exp(ln({symbol}) +- z*SE)", values, found)]
    else:
        limits = linear_limits(symbol, e, size)
    return of_finding(finding, [*estimate, *error, *limits])


def linear_limits(symbol: str, e: Estimate, error: float) -> list[Equation]:
    z, found = critical_z(e.level), limits_text(e.lower, e.upper)
    plain = limits_text(e.value - z * error, e.value + z * error)
    lines = [Equation("limits", f"{symbol} +- z*SE", {symbol: e.value, "z": z, "SE": error}, plain)]
    if e.method == "wald-corrected":
        return [*lines, stated("limits, each moved out by 1/n", found)]
    if e.upper - e.lower < 2 * z * error * (1 - 1e-6):
        lines.append(stated("limits, cut to the possible range", found))
    return lines


def estimated(
    finding: Finding,
    symbol: str,
    formulas: tuple[str, str],
    values: Mapping[str, float],
    error: float,
) -> Step:
    """The usual step: a formula for the estimate, and one for its standard error."""
    estimate = line(symbol, formulas[0], values, finding.estimate.value)
    name = f"SE(ln {symbol})" if finding.measure.scale is Scale.RATIO else "SE"
    return with_limits(finding, [estimate], [line(name, formulas[1], values, error)], error)


def by_search(finding: Finding, estimate: Sequence[Equation]) -> Step:
    e = finding.estimate
    limits = stated("limits", limits_text(e.lower, e.upper))
    if e.method in _RECIPES:
        return of_finding(finding, [*estimate, limits], f"The limits are {_RECIPES[e.method]}.")
    remark = (
        f"Method: {finding.method_label}. The limits are the values at which its test gives "
        f"p = {brief(1 - e.level)}; they are found by search."
    )
    return of_finding(finding, [*estimate, limits], remark)


def share(finding: Finding, formula: str, values: Mapping[str, float], size: int) -> Step:
    """A proportion, with Wilson's or Wald's limits by hand."""
    e = finding.estimate
    values = {**values, "p": e.value, "n": size, "z": critical_z(e.level)}
    if e.method != "wilson" or not size:
        error = math.sqrt(e.value * (1 - e.value) / size) if size else math.nan
        return estimated(finding, "p", (formula, "sqrt(p*(1 - p)/n)"), values, error)
    wilson = "(n*p + z**2/2 +- z*sqrt(n*p*(1 - p) + z**2/4))/(n + z**2)"
    limits = Equation("limits", wilson, values, limits_text(e.lower, e.upper))
    return of_finding(finding, [line("p", formula, values, e.value), limits])


def first_expected(row: int, column: int, size: int, expected: float) -> Equation:
    values = {"row_total": row, "column_total": column, "N": size}
    return line("first E", "row_total*column_total/N", values, expected)


def pearson(
    cells: Iterable[tuple[float, float]], before: Sequence[Equation], test: TestResult, sides: str
) -> Step:
    """`cells` pairs each observed count with its expected one."""
    terms = ({"O": o, "E": e} for o, e in cells)
    statistic = total("χ²", "(O - E)**2/E", terms, test.statistic)
    return chi_square("Pearson chi-square", [*before, statistic], test, sides)


def chi_square(title: str, lines: Sequence[Equation], test: TestResult, sides: str) -> Step:
    source = f"the chi-square distribution on {amount(test.df)} df"
    if sides != "two-sided":
        source = f"the signed √χ², in one tail of the normal distribution ({sides})"
    return of_test(title, lines, test, f"p comes from {source}.")


def of_test(title: str, lines: Sequence[Equation], test: TestResult, remark: str) -> Step:
    """The step that works out a test, and ends in its p."""
    return Step(title, [*lines, stated("p", digits.p_value(test.p))], remark, key=test.method)


def binomial(
    title: str, before: Sequence[Equation], null: str, test: TestResult, sides: str
) -> Step:
    tail = "twice its smaller tail" if sides == "two-sided" else f"one tail ({sides})"
    return of_test(title, before, test, f"{null}; p is {tail}.")


def departure(title: str, verdicts: Sequence[Verdict], test: TestResult) -> Step:
    """The test of departure from trend, from the two statistics above it."""
    statistics = {verdict.result.method: verdict.result.statistic for verdict in verdicts}
    values = {"overall": statistics["pearson"], "trend": statistics["trend"]}
    return chi_square(
        title, [line("χ²", "overall - trend", values, test.statistic)], test, "two-sided"
    )
