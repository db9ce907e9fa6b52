"""The working of a linear model: its equation, Student's limits, and the t test that it holds."""

import math
from collections.abc import Iterator

from ....render.digits import amount, worked
from ....render.formula import Equation
from ....render.report import Step
from ....stats.basics import critical_t
from ....stats.summaries import moments
from ...common import working
from ...common.measures import Finding
from ...common.phrases import level_text
from ...common.values import FTest
from ...common.working import line, stated
from ..measures import Comparison
from ..working import MOST_RATIOS, equation, of_coefficient, of_error
from .study import LinearStudy

_MODELS = {
    "f": "with the exposure, and RSS₀ without it",
    "interaction": "with the interaction, and RSS₀ without it",
    "trend": "with the exposure as a line, and RSS₀ without it",
    "linearity": "with the exposure free to bend, and RSS₀ with a line",
}


def steps(study: LinearStudy) -> Iterator[Step]:
    fit, level = study.model.fit, study.options.level
    source = "the clusters less 1" if study.is_clustered else "the people less the coefficients"
    glossary = (
        f"T is Student's critical value for {level_text(level)} confidence on "
        f"{amount(fit.df)} df, {source}."
    )
    yield working.legend(None, {"T": critical_t(level, fit.df)}, glossary)
    yield equation(study, fit)
    shown = study.lead[:MOST_RATIOS]
    for comparison, finding in zip(study.comparisons(study.model), shown, strict=False):
        yield _difference(study, comparison, finding)
    yield from _as_t_test(study)
    yield from _tests(study)


def _difference(study: LinearStudy, comparison: Comparison, finding: Finding) -> Step:
    finding, fit = finding._replace(label=finding.name), study.model.fit
    e = finding.estimate
    if math.isnan(e.value):
        return working.of_finding(finding, [], "Its coefficient has no estimate.")
    values = {"b": e.value, "T": critical_t(e.level, fit.df), "SE": fit.error(comparison.contrast)}
    lines = [stated("b", worked(e.value)), stated("SE", worked(values["SE"]))]
    lines.append(Equation("limits", "b +- T*SE", values, working.limits_text(e.lower, e.upper)))
    return working.of_finding(finding, lines, of_coefficient(study) + of_error(study))


def _as_t_test(study: LinearStudy) -> Iterator[Step]:
    """With one yes/no exposure, the crude model is the two-sample t test."""
    term, outcome = study.exposure, study.outcome
    if len(term.levels) != 2 or study.modifier or study.is_clustered:
        return
    first, second = (moments(outcome.values, outcome.sizes * (term.values == n)) for n in (0, 1))
    if min(first.n, second.n) < 2:
        return
    values = {"m1": first.mean, "m0": second.mean, "n1": first.n, "n0": second.n}
    values |= {"s1": math.sqrt(first.variance), "s0": math.sqrt(second.variance)}
    squares = (first.n - 1) * first.variance + (second.n - 1) * second.variance
    values["s"] = math.sqrt(squares / (first.n + second.n - 2))
    values["d"] = first.mean - second.mean
    values["SE"] = values["s"] * math.sqrt(1 / first.n + 1 / second.n)
    lines = [
        stated(f"m{n}, s{n}, n{n}", ", ".join(worked(values[f"{x}{m}"]) for x in "msn"))
        for n, m in ("₁1", "₀0")
    ]
    lines += [
        line("d", "m1 - m0", values, values["d"]),
        line("s", "sqrt(((n1 - 1)*s1**2 + (n0 - 1)*s0**2)/(n1 + n0 - 2))", values, values["s"]),
        line("SE", "s*sqrt(1/n1 + 1/n0)", values, values["SE"]),
        line("t", "d/SE", values, values["d"] / values["SE"]),
    ]
    crude = study.models.crude
    error = crude.fit.error(study.comparisons(crude)[0].contrast)
    remark = (
        f"m, s and n are the mean, SD and size, with 1 for {term.phrases[0]} and 0 for "
        f"{term.phrases[1]}. This is the two-sample t test with a "
        "pooled SD. With the exposure alone, the model gives the same difference and SE, "
        f"{worked(error)}."
    )
    yield Step("The crude difference is the t test", lines, remark, key="crude_mean_difference")


def _tests(study: LinearStudy) -> Iterator[Step]:
    for test, result, _ in study.verdicts:
        if math.isnan(result.p):
            continue
        if result.method == "t":
            b = study.lead[0].estimate.value
            error = study.model.fit.error(study.comparisons(study.model)[0].contrast)
            lines = [stated("b", worked(b)), stated("SE", worked(error))]
            lines.append(line("t", "b/SE", {"b": b, "SE": error}, result.statistic))
            remark = f"p comes from both tails of Student's t on {amount(result.df)} df."
            yield working.of_test(test.label, lines, result, remark)
        elif isinstance(result, FTest) and result.statistic and not study.is_clustered:
            larger, smaller = (x.residual_squares for x in study.models.nested(result.method))
            values = {"RSS1": larger, "gain": smaller - larger}
            values |= {"k": result.df, "df": result.residual_df}
            lines = [stated("RSS₁", worked(larger)), stated("RSS₀", worked(smaller))]
            lines.append(stated("gain = RSS₀ − RSS₁", worked(smaller - larger)))
            lines.append(line("F", "(gain/k)/(RSS1/df)", values, result.statistic))
            remark = (
                f"RSS₁ is the sum of the squared residuals {_MODELS[result.method]}. k is how many "
                "more coefficients that takes. p comes from the F distribution on k and df."
            )
            yield working.of_test(test.label, lines, result, remark)
