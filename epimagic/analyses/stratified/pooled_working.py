"""The working of pooling by inverse variance, and by Peto's method."""

import math
from collections.abc import Mapping, Sequence

from ...render.digits import amount, worked
from ...render.formula import Equation
from ...render.report import Step
from ...stats import pooling, strata
from ...stats.basics import critical_t, critical_z, divide
from ..common import working
from ..common.measures import Finding, Verdict
from ..common.working import line, stated, total


def by_inverse_variance(tables: strata.Strata, finding: Finding, method: str) -> Step:
    of_odds, e = finding.measure.name == "odds_ratio", finding.estimate
    effects, symbol = pooling.Effects.of(tables, of_odds), "OR" if of_odds else "RR"
    if math.isnan(e.value):
        return working.of_finding(finding, [], "No table carries information.")
    spread, size = pooling.SPREADS[method](effects), len(effects.logs)
    terms = [{"y": y, "v": v} for y, v in zip(effects.logs, effects.variances, strict=True)]
    weight, mean = float(effects.weights(spread).sum()), effects.mean(spread)
    values = {"W": weight, "m": mean, "k": size, symbol: e.value, "H": effects.q(spread)}
    values["SE"] = pooling.log_error(effects, spread, method)
    lines = [
        *_spread(effects, terms, method, spread),
        total("W", "1/(v + T)", terms, weight, T=spread),
        total("m", "y/((v + T)*W)", terms, mean, T=spread, W=weight),
        line(symbol, "exp(m)", values, e.value),
    ]
    if math.isnan(e.lower):
        return working.of_finding(finding, lines, "This method needs two tables for an interval.")
    if method == "hartung-knapp":
        lines.append(total("H", "(y - m)**2/(v + T)", terms, values["H"], m=mean, T=spread))
        error, quantile = "sqrt(H/((k - 1)*W))", {"t": critical_t(e.level, size - 1)}
    else:
        error, quantile = "sqrt(1/W)", {"z": critical_z(e.level)}
    limits = f"exp(m +- {next(iter(quantile))}*SE)"
    lines += [
        line(f"SE(ln {symbol})", error, values, values["SE"]),
        Equation("limits", limits, values | quantile, working.limits_text(e.lower, e.upper)),
    ]
    remark = f"Each of the k tables has y = ln {symbol}, with its Wald variance v. T is τ²."
    return working.of_finding(finding, lines, remark)


def _spread(
    effects: pooling.Effects, terms: Sequence[Mapping[str, float]], method: str, spread: float
) -> list[Equation]:
    if method == "inverse-variance":
        return [stated("T", "0")]
    if method != "dersimonian-laird" or not spread:
        return [stated("T", f"{worked(spread)}, found by search" if spread else "0")]
    w = effects.weights(0)
    values = {"Q": effects.q(), "k": len(terms), "A": float(w.sum()), "B": float(w @ w)}
    return [
        total("A", "1/v", terms, values["A"]),
        total("B", "1/v**2", terms, values["B"]),
        total("m₀", "y/(v*A)", terms, effects.mean(0), A=values["A"]),
        total("Q", "(y - m0)**2/v", terms, values["Q"], m0=effects.mean(0)),
        line("T", "(Q - (k - 1))/(A - B/A)", values, spread),
    ]


def by_peto(tables: strata.Strata, finding: Finding, sums: Sequence[Equation]) -> Step:
    excess, variance = strata.cmh_parts(tables)
    formulas, values = ("exp(D/V)", "sqrt(1/V)"), {"D": excess, "V": variance}
    step = working.estimated(finding, "OR", formulas, values, math.sqrt(divide(1, variance)))
    return step._replace(equations=[*sums, *step.equations])


def cochrans_q(tables: strata.Strata, verdict: Verdict) -> Step:
    of_odds = verdict.result.method == "q"
    effects = pooling.Effects.of(tables, of_odds)
    terms = [{"y": y, "v": v} for y, v in zip(effects.logs, effects.variances, strict=True)]
    weight, mean = float(effects.weights(0).sum()), effects.mean(0)
    lines = [
        total("A", "1/v", terms, weight),
        total("m₀", "y/(v*A)", terms, mean, A=weight),
        total("χ²", "(y - m0)**2/v", terms, verdict.result.statistic, m0=mean),
    ]
    step = working.chi_square(verdict.test.label, lines, verdict.result, "two-sided")
    symbol = "OR" if of_odds else "RR"
    return step._replace(
        remark=f"Each table has y = ln {symbol}, with its Wald variance v. {step.remark}"
    )


def overall_effect(pooled: Finding, verdict: Verdict, sides: str) -> Step:
    result, mean = verdict.result, math.log(pooled.estimate.value)
    symbol, source = "z", "the normal distribution"
    if not math.isnan(result.df):
        symbol, source = "t", f"the t distribution on {amount(result.df)} df"
    statistic = stated(symbol, "0")
    if result.statistic:
        values = {"m": mean, "SE": mean / result.statistic}
        statistic = line(symbol, "m/SE", values, result.statistic)
    tails = "both tails" if sides == "two-sided" else f"one tail ({sides})"
    return working.of_test(
        verdict.test.label, [statistic], result, f"p comes from {tails} of {source}."
    )
