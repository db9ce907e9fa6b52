"""The working of a model: its equation, and the step from a coefficient to a ratio."""

import math
from collections.abc import Iterator

from ...render.dates import value_text
from ...render.digits import fixed, worked
from ...render.formula import Equation
from ...render.report import Step
from ...stats.basics import critical_z
from ...stats.fitting import Fit
from ..common import designs, working
from ..common.measures import Finding
from ..common.working import line, stated
from . import terms
from .design import Factor
from .kinds import CONDITIONAL, COX, LINEAR, POISSON
from .measures import Comparison
from .study import RegressStudy

_MOST_LINES, MOST_RATIOS = 30, 4


def steps(study: RegressStudy) -> Iterator[Step]:
    fit = study.model.firth if study.is_firth else study.model.fit
    yield working.legend(study.options.level, {})
    yield equation(study, fit)
    yield from ratios(study, fit)
    yield from _by_table(study)
    yield from _risks(study)
    yield from tests(study)


def ratios(study: RegressStudy, fit: Fit) -> Iterator[Step]:
    """From each of the exposure's coefficients to the model's own ratio."""
    for n, comparison in enumerate(study.comparisons(study.model)[:MOST_RATIOS]):
        own = (
            study.finding(study.own_ratio, comparison) if study.leads_with_risks else study.lead[n]
        )
        yield _ratio(study, fit, comparison, own)


def of_coefficient(study: RegressStudy) -> str:
    """What b stands for."""
    said = "b is the exposure's coefficient"
    if study.exposure.is_spline:
        return "b is the height of the curve here, less its height at the median."
    return said + (", plus that of its interaction here." if study.modifier else ".")


def of_error(study: RegressStudy) -> str:
    source = "the spread of the clusters' residuals" if study.is_clustered else "the fit"
    return f" SE is its standard error, from {source}."


def equation(study: RegressStudy, fit: Fit) -> Step:
    """One line for each coefficient, in the units of the data."""
    design, side = study.model.design, f"ln({study.kind.quantity})"
    if study.kind is LINEAR:
        side = f"mean of {study.table.axes[-1].spoken[0]}"
    # A scored level's position is one less than its score.
    zero = {x.name: -1.0 if x.is_scored else 0.0 for x in study.model.rows.terms if x.is_continuous}
    curves = [x for x in study.model.rows.terms if x.is_spline]
    zero |= {x.name: terms.median_of(x, study.frame) for x in curves}
    straight = [x for x in design.columns if not any(factor.term.is_spline for factor in x)]

    def moved(*factors: Factor) -> dict[str, float]:
        own = {x.term.name: zero[x.term.name] + 1 if x.level is None else x.level for x in factors}
        return zero | own

    lines = [f"{side} = a constant for each set"] if study.kind is CONDITIONAL else []
    lines += [f"{side} = ln(baseline hazard at that time)"] if study.kind is COX else []
    for column in straight[:_MOST_LINES]:
        contrast = design.contrast(moved(*column), zero) if column else design.at(zero)
        if len(column) == 2:
            contrast = contrast - sum(design.contrast(moved(x), zero) for x in column)
        value = fit.estimate(contrast) if fit.is_finite(contrast) else math.nan
        size = worked(abs(value)) if math.isfinite(value) else "(no finite estimate)"
        if column:
            lines.append(f"{'−' if value < 0 else '+'} {size} {_in_words(column)}")
        else:
            lines.append(f"{side} = {'−' if value < 0 else ''}{size}")
    lines += [
        f"+ a curve in {x.short_label}, which is 0 at {value_text(zero[x.name])}" for x in curves
    ]
    if more := len(straight[_MOST_LINES:]):
        lines.append(f"and {more:,} more")
    how = "the partial likelihood" if study.kind is COX else "the likelihood"
    how = "Firth's penalised likelihood" if fit is not study.model.fit else how
    remark = f"These coefficients make {how} greatest; they are found by search."
    if study.kind is LINEAR:
        remark = "These coefficients make the sum of the squared residuals least."
    if study.kind is POISSON:
        remark += " The rate is per one unit of person-time."
    return Step("The fitted equation", [stated(text, "") for text in lines], remark, key="equation")


def _in_words(column: tuple[Factor, ...]) -> str:
    lines = [
        f"× {'the score of ' if x.term.is_scored else ''}{x.term.short_label}"
        for x in column
        if x.level is None
    ]
    levels = " and ".join(x.term.phrases[x.level] for x in column if x.level is not None)
    return " ".join([*lines, f"for {levels}"] if levels else lines)


def _ratio(study: RegressStudy, fit: Fit, comparison: Comparison, finding: Finding) -> Step:
    finding = finding._replace(label=finding.name)
    e, symbol = finding.estimate, study.kind.symbol
    if not 0 < e.value < math.inf:
        return working.of_finding(finding, [], "Its coefficient has no finite estimate.")
    b = fit.estimate(comparison.contrast)
    lines = [stated("b", worked(b)), line(symbol, "exp(b)", {"b": b}, e.value)]
    remark = of_coefficient(study)
    if e.method != "wald":
        step = working.by_search(finding, lines)
        return step._replace(remark=f"{remark} {step.remark}")
    values = {"b": b, "z": critical_z(e.level), "SE": fit.error(comparison.contrast)}
    limits = Equation("limits", "exp(b +- z*SE)", values, working.limits_text(e.lower, e.upper))
    lines.insert(1, stated("SE", worked(values["SE"])))
    remark += of_error(study)
    return working.of_finding(finding, [*lines, limits], remark)


def _by_table(study: RegressStudy) -> Iterator[Step]:
    """For one yes/no exposure, the crude ratio is that of its table."""
    crude = (study.crude_ratios or study.ratios)[0]
    is_plain = len(study.exposure.levels) == 2 and not (study.modifier or study.kind is CONDITIONAL)
    is_plain = is_plain and not study.leads_with_risks
    if not (is_plain and 0 < crude.estimate.value < math.inf) or crude.estimate.method == "firth":
        return
    (a, b), (c, d) = study.crude_counts
    if study.kind is POISSON:
        values = {"a": a, "T1": b, "c": c, "T0": d}
        ratio = line("crude RR", "(a/T1)/(c/T0)", values, (a / b) / (c / d))
        remark = "a and c are each group's events, and T is its person-time."
    else:
        ratio = line("crude OR", "a*d/(b*c)", {"a": a, "b": b, "c": c, "d": d}, a * d / (b * c))
        remark = "Here a, b, c and d are the cells of the 2×2 table."
    remark += f" With the exposure alone the model gives {worked(crude.estimate.value)}, the same."
    title = f"The {crude.label.lower()}, from the table"
    yield Step(title, [ratio], remark, key=f"crude_{study.ratio.name}")


def _risks(study: RegressStudy) -> Iterator[Step]:
    if len(study.risks) != 2 or not study.of_risks:
        return
    p0, p1 = (finding.estimate.value for finding in study.risks)
    values, word = {"p1": p1, "p0": p0}, designs.risk_word(study.design).lower()
    lines = [stated("p₁", worked(p1)), stated("p₀", worked(p0))]
    lines += [
        line("RD", "p1 - p0", values, study.of_risks[0].estimate.value),
        line("RR", "p1/p0", values, p1 / p0),
    ]
    source = "The fit without Firth's penalty" if study.is_firth else "The equation"
    remark = (
        f"{source} gives each person's odds, and so their {word}, odds/(1 + odds). p₁ is the "
        f"mean with everyone set to {study.risks[1].group}, and p₀ with everyone set to "
        f"{study.risks[0].group}. The limits come from the delta method."
    )
    key = "from_odds_back_to_risks"
    if study.design == "cross-sectional":
        key = "from_odds_back_to_prevalences"
    yield Step(f"From odds back to {word}s", lines, remark, key)


def tests(study: RegressStudy) -> Iterator[Step]:
    models = {
        "likelihood-ratio": "with the exposure, and L₀ without it",
        "interaction": "with the interaction, and L₀ without it",
        "trend": "with the exposure as a line, and L₀ without it",
        "linearity": "with a ratio for each level, and L₀ with a line",
    }
    if study.exposure.is_spline:
        models["linearity"] = "with the curve, and L₀ with a line"
    for test, result, _ in study.verdicts:
        if result.method in models and result.statistic > 0 and not study.is_clustered:
            larger, smaller = (
                round(model.fit.top.value, 9) for model in study.models.nested(result.method)
            )
            gain = result.statistic / 2
            lines = [stated("L₁", fixed(larger, 4)), stated("L₀", fixed(smaller, 4))]
            lines.append(stated("gain = L₁ − L₀", worked(gain)))
            lines.append(line("χ²", "2*gain", {"gain": gain}, result.statistic))
            step = working.chi_square(test.label, lines, result, "two-sided")
            remark = f"L₁ is the log likelihood {models[result.method]}. {step.remark}"
            yield step._replace(remark=remark)
