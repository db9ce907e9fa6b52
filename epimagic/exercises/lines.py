"""The lines of a working that a student can do by hand, each named for its measure."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from ..analyses.common.measures import Finding, Scale
from ..analyses.common.phrases import level_text, mid_sentence
from ..analyses.common.study import Study
from ..render.formula import Equation
from ..render.report import Step
from . import arithmetic
from .questions import Calculation

_PARTS = {"first E": ("expected", "the first cell's expected count"), "df": ("df", "the df")}
_GROUPS = {"p₁": (0, "risk.exposed"), "p₀": (1, "risk.unexposed")}
_WALD = "p +- z*sqrt(p*(1 - p)/n)"
_CROSS_PRODUCT = "a*d/(b*c)"
_SAME_AS = {_CROSS_PRODUCT: ("(a/b)/(c/d)", "(a/c)/(b/d)")}  # Each rounds differently on the way.
_HAVE_UNITS = (Scale.SHARE, Scale.DIFFERENCE, Scale.RATE)
_MAY_BE_CORRECTED = ("pearson", "mcnemar", "cmh")
_FIGURES = str.maketrans("₀₁²", "012")


def find_lines(working: Iterable[Step]) -> list[Calculation]:
    """Each line that can be worked by hand, in the working's order and as yet with no name."""
    found, symbols = [], list[Step]()
    for step in working:
        if step.key == "symbols":
            symbols = [step._replace(remark=step.glossary)]
        subject, stated = "", list[Equation]()
        for equation in step.equations:
            if _starts_a_subject(equation):
                subject = equation.name
            if _is_doable(equation) and (answer := arithmetic.evaluate(equation)):
                given = symbols + ([Step("Given", list(stated))] if stated else [])
                others = [equation._replace(formula=x) for x in _SAME_AS.get(equation.formula, ())]
                line = Calculation("", "", step, equation, answer, given, subject)
                found.append(replace(line, other_methods=others))
            else:
                stated.append(equation)
    return found


def _starts_a_subject(equation: Equation) -> bool:
    """Whether the line is an estimate or a test, and not a sum, error or limits that serves one."""
    if equation.symbol == "χ²":
        return True
    return not (equation.terms or equation.symbol.startswith("SE") or "+-" in equation.formula)


def _is_doable(equation: Equation) -> bool:
    """Whether a pocket calculator will do: no binomial coefficient, and no long sum."""
    return bool(equation.formula) and not (equation.has_more_terms or "C(" in equation.formula)


def slug(text: str) -> str:
    """Words as a part of a question's name: "stratum_1" for "Stratum 1"."""
    return "_".join(re.findall(r"[^\W_]+", text.translate(_FIGURES).casefold()))


def name_of(finding: Finding) -> str:
    """The name of the question on a finding's estimate, such as "rate.town_a"."""
    return ".".join(filter(None, (finding.measure.name, slug(finding.group))))


def name_lines(lines: Iterable[Calculation], study: Study[Any], unit: int) -> Iterator[Calculation]:
    """The lines with names and prompts. `unit` is that of the report's risks or rates."""
    seen = Counter[str]()
    for line in lines:
        named = _named(line, study, unit)
        seen[named.name] += 1
        count = seen[named.name]
        yield named if count == 1 else replace(named, name=f"{named.name}.{count}")


def _named(line: Calculation, study: Study[Any], unit: int) -> Calculation:
    step, symbol = line.step, line.equation.symbol
    if step.key == "each_risk":
        place, name = _GROUPS[symbol]
        group = study.table.axes[0].levels[place]
        prompt = f"Work out the {mid_sentence(step.quantity)} for {group}, {symbol}."
        return replace(line, name=name, prompt=prompt, unit=unit)
    if step.key == "nnt":
        return replace(line, name="nnt", prompt=f"Work out the {mid_sentence(step.title)}.")
    if symbol == "χ²":
        plain = ", with no continuity correction" if step.key in _MAY_BE_CORRECTED else ""
        return replace(line, name=step.key, prompt=f"{step.title}: work out χ²{plain}.")
    group = line.equation.group or step.group
    for finding in (*study.findings_shown, *study.findings):
        if (finding.measure.name, finding.group) == (step.key, group):
            return _of_measure(line, finding, unit)
    return _of_part(line, step.key)


def _of_measure(line: Calculation, finding: Finding, unit: int) -> Calculation:
    title, equation, estimate = line.step.title, line.equation, finding.estimate
    stem = name_of(finding)
    unit = unit if finding.measure.scale in _HAVE_UNITS else 1
    if len(line.answer) == 2:
        how = "Wald"
        if estimate.method == "wilson":
            how = "Wilson or Wald"
            line = replace(line, other_methods=[equation._replace(formula=_WALD)])
        prompt = f"{title}: work out the two {level_text(estimate.level)} limits ({how})."
        return replace(line, name=f"{stem}.interval", prompt=prompt, unit=unit)
    if equation.symbol.startswith("SE"):
        prompt = f"{title}: work out the standard error, {equation.name}."
        is_on_logs = "ln(" in equation.formula
        return replace(
            line,
            name=f"{stem}.error",
            prompt=prompt,
            unit=1 if is_on_logs else unit,
            shows_formula=is_on_logs,
        )
    is_the_estimate = math.isclose(line.answer[0], estimate.value, abs_tol=1e-12)
    if equation.formula == _CROSS_PRODUCT and not is_the_estimate:
        # An exact method's own estimate takes a search.
        return replace(line, name=stem, prompt=f"{title}: work out the cross-product.")
    if not is_the_estimate or _is_a_sum_within(line):
        return _of_part(line, stem)
    what = mid_sentence(line.step.quantity or title)
    if equation.group:
        what += f" for {equation.group}"
    if estimate.method == "mantel-haenszel":
        what += ", by Mantel and Haenszel's method"
    return replace(line, name=stem, prompt=f"Work out the {what}.", unit=unit)


def _is_a_sum_within(line: Calculation) -> bool:
    """Whether it is a sum that a later line uses, which can equal the estimate by chance."""
    return bool(line.equation.terms) and any(
        line.equation.name in other.values for other in line.step.equations if not other.terms
    )


def _of_part(line: Calculation, stem: str) -> Calculation:
    """A line that is a step on the way to a measure or a test."""
    name, symbol = line.equation.name, line.equation.symbol
    part, what = _PARTS.get(symbol, (slug(name), name))
    return replace(
        line,
        name=f"{stem}.{part}",
        prompt=f"{line.step.title}: work out {what}.",
        shows_formula=symbol not in _PARTS,
    )
