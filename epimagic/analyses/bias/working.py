"""The working of a bias analysis: each correction in turn, and then the measure."""

import math
from collections.abc import Iterator

from ...render.digits import worked
from ...render.formula import Equation
from ...render.report import Step
from ...stats import bias
from ...stats.basics import Floats, critical_z
from ..common import working
from ..common.working import line, stated
from .study import BiasStudy


def steps(study: BiasStudy) -> Iterator[Step]:
    observed, assumed = _named(study.cells), study.assumed
    yield working.legend(study.options.level, observed)
    true = bias.reclassified(study.cells, assumed)
    if study.has_exposure_errors and study.has_outcome_errors:
        lines = [stated(name.upper(), worked(x)) for name, x in _named(true).items()]
        remark = "They solve four equations: each observed cell is a share of each true one."
        yield Step("Correcting both kinds of error", lines, remark, key="correcting_both")
    elif study.has_errors:
        yield _reclassifying(study, true, is_exposure=study.has_exposure_errors)
    cells = {name.upper() if study.has_errors else name: x for name, x in _named(true).items()}
    if study.has_selection:
        lines = [
            line(f"{name.upper()}₁", f"{name}/S", {name: x, "S": chance}, x / chance)
            for (name, x), chance in zip(cells.items(), assumed.selection, strict=True)
        ]
        remark = "S is that cell's chance of being selected."
        yield Step("Correcting for selection", lines, remark, key="correcting_for_selection")
        cells = {
            f"{x.upper()}1": y for x, y in _named(bias.in_source(study.cells, assumed)).items()
        }
    if study.has_confounder:
        (p1, p0), (ratio,) = assumed.confounder_prevalence, assumed.confounder_ratio
        formula = "(1 + p1*(R - 1))/(1 + p0*(R - 1))"
        factor = line("F", formula, {"p1": p1, "p0": p0, "R": ratio}, assumed.confounding)
        remark = "p₁ and p₀ are its shares in the two groups, and R its ratio with the outcome."
        yield Step("The confounder's factor", [factor], remark, key="the_confounder_s_factor")
    yield _ratio(study, cells)


def _named(cells: Floats) -> dict[str, float]:
    return {
        name: int(x) if x.is_integer() else x
        for name, x in zip("abcd", cells.tolist(), strict=True)
    }


def _reclassifying(study: BiasStudy, true: Floats, is_exposure: bool) -> Step:
    """The formula of Rogan and Gladen (1978), in each column or in each row."""
    assumed, values = study.assumed, _named(study.cells)
    found = {name.upper(): x for name, x in _named(true).items()}
    pairs, rates = (
        (("a", "b"), ("c", "d")),
        (assumed.outcome_sensitivity, assumed.outcome_specificity),
    )
    if is_exposure:
        pairs, rates = (
            (("a", "c"), ("b", "d")),
            (assumed.exposure_sensitivity, assumed.exposure_specificity),
        )
    lines = []
    for (x, y), sensitivity, specificity in zip(pairs, *rates, strict=True):
        own = {**values, **found, "Se": sensitivity, "Sp": specificity}
        first, second = x.upper(), y.upper()
        lines.append(line(first, f"({x} - (1 - Sp)*({x} + {y}))/(Se + Sp - 1)", own, found[first]))
        lines.append(line(second, f"{x} + {y} - {first}", own, found[second]))
    side = "exposure" if is_exposure else "outcome"
    remark = "Se is the sensitivity and Sp the specificity. Capitals are true cells."
    key = f"correcting_errors_in_the_{side}"
    return Step(f"Correcting errors in the {side}", lines, remark, key)


def _ratio(study: BiasStudy, cells: dict[str, float]) -> Step:
    (finding,), (a, b, c, d) = study.lead, cells
    e, named = finding.estimate, finding._replace(label=f"Corrected {finding.label.lower()}")
    symbol, formula = "RR", f"({a}/({a} + {b}))/({c}/({c} + {d}))"
    if study.is_of_odds:
        symbol, formula = "OR", f"{a}*{d}/({b}*{c})"
    values = {**cells, "F": study.assumed.confounding}
    lines = [line(symbol, f"({formula})/F" if study.has_confounder else formula, values, e.value)]
    if math.isnan(e.lower):
        return working.of_finding(named, lines, "It has no interval, because a cell is 0.")
    error = bias.log_error(study.cells, study.assumed, study.is_of_odds, e.method == "wald")
    values = {symbol: e.value, "z": critical_z(e.level), "SE": error}
    limits = Equation(
        "limits", f"exp(ln({symbol}) +- z*SE)", values, working.limits_text(e.lower, e.upper)
    )
    remark = "SE is that of the observed ratio, so its limits are only scaled."
    if study.has_errors or e.method == "delta":
        remark = "SE comes from the delta method, which allows for the corrections."
    lines += [stated(f"SE(ln {symbol})", worked(error)), limits]
    return working.of_finding(named, lines, remark)
