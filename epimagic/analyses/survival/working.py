"""The working of a survival analysis: the curve step by step, and then the comparison."""

import math
from collections.abc import Iterator

import numpy as np

from ...render.digits import worked
from ...render.formula import Equation
from ...render.report import Step
from ...stats import survival
from ...stats.basics import Floats, critical_z
from ...stats.survival_curves import Incidence, difference_error
from ..common import working
from ..common.working import line, stated
from .study import SurvivalStudy

_MOST_STEPS = 4


def steps(study: SurvivalStudy) -> Iterator[Step]:
    remark = "At each time, n are at risk and d have the event."
    if study.is_life_table:
        remark = "In each interval d have the event; n is those who enter, less half the withdrawn."
    if study.has_competing:
        remark = "At each time, n are at risk, d have the event and c have a competing one."
    if study.has_late_entries:
        remark += " A row is at risk from just after its entry, up to and at its exit."
    yield working.legend(study.options.level, {}, remark)
    for group in range(min(2, len(study.groups))):
        yield from (_incidence if study.has_competing else _curve)(study, group)
    if len(study.groups) == 2:
        yield from _difference(study)
        yield from _ratio(study)
    if study.compared and not math.isnan(study.test().p):
        yield _log_rank(study)


def int_if_whole(x: float) -> float:
    return int(x) if float(x).is_integer() else float(x)


def _terms(**columns: Floats) -> list[dict[str, float]]:
    rows = zip(*(x[: working.MOST_TERMS + 1] for x in columns.values()), strict=True)
    return [dict(zip(columns, map(int_if_whole, row), strict=True)) for row in rows]


def _curve(study: SurvivalStudy, group: int) -> Iterator[Step]:
    curve, time = study.curves[group], study.times[-1]
    finding = study.survivals[group - len(study.groups)]
    rows = np.flatnonzero((curve.events > 0) & (curve.times <= time * (1 + 1e-12)))
    if not rows.size or math.isnan((e := finding.estimate).value):
        return
    lines, before = [], 1.0
    for row in rows[:_MOST_STEPS]:
        values = {
            "S": int_if_whole(before),
            "d": int_if_whole(curve.events[row]),
            "n": int_if_whole(curve.at_risk[row]),
        }
        before = float(curve.survival[row])
        lines.append(
            line(f"S({worked(int_if_whole(curve.times[row]))})", "S*(1 - d/n)", values, before)
        )
    if len(rows) > _MOST_STEPS or before != e.value:
        lines.append(stated(f"and so on, to S({worked(int_if_whole(time))})", worked(e.value)))
    remark = "Each line multiplies the S of the line before."
    if curve.is_life_table and time not in curve.times:
        remark += " Within an interval, S and Greenwood's sum G run in straight lines."
    elif not math.isnan(e.lower):
        total = curve.with_sum(time)[1]
        error = math.sqrt(total) / -math.log(e.value)
        terms = _terms(d=curve.events[rows], n=curve.at_risk[rows])
        values = {"S": e.value, "G": total, "z": critical_z(e.level), "SE": error}
        lines += [
            working.total("G", "d/(n*(n - d))", terms, total),
            line("SE", "sqrt(G)/abs(ln(S))", values, error),
            stated("limits", working.limits_text(e.lower, e.upper)),
        ]
        remark += " G is Greenwood's sum. The limits are S to the power exp(± z × SE)."
    yield working.of_finding(finding._replace(label=finding.name), lines, remark)


def _incidence(study: SurvivalStudy, group: int) -> Iterator[Step]:
    curve, time = study.curves[group], study.times[-1]
    assert isinstance(curve, Incidence)
    finding = study.risks[group - len(study.groups)]
    rows = np.flatnonzero((curve.event_free.events > 0) & (curve.times <= time * (1 + 1e-12)))
    if not rows.size or math.isnan((e := finding.estimate).value):
        return
    lines, risk = [], 0.0
    for row in rows[:_MOST_STEPS]:
        when = worked(int_if_whole(curve.times[row]))
        figures = (
            curve.free_before[row],
            curve.events[row],
            curve.competing[row],
            curve.at_risk[row],
        )
        values = dict(zip("FSdcn", map(int_if_whole, (risk, *figures)), strict=True))
        risk += float(curve.rises[row])
        free = float(curve.event_free.survival[row])
        lines.append(line(f"F({when})", "F + S*d/n", values, risk))
        lines.append(line(f"S({when})", "S*(1 - (d + c)/n)", values, free))
    if len(rows) > _MOST_STEPS:
        lines.append(stated(f"and so on, to F({worked(int_if_whole(time))})", worked(e.value)))
    remark = "F is the risk, and S the share free of both events. Each comes from the time before."
    if not math.isnan(e.lower):
        spared, total = curve.with_sum(time)
        values = {"F": e.value, "V": spared**2 * total}
        error = math.sqrt(total) / -math.log(spared)
        lines += [
            stated("V", worked(values["V"])),
            line("SE", "sqrt(V)/((1 - F)*abs(ln(1 - F)))", values, error),
            stated("limits", working.limits_text(e.lower, e.upper)),
        ]
        remark += (
            " V is the variance of F, by the delta method. The limits of 1 − F are it to the power "
            "exp(± z × SE)."
        )
    yield working.of_finding(finding._replace(label=finding.name), lines, remark)


def _difference(study: SurvivalStudy) -> Iterator[Step]:
    finding, (p1, p0) = study.differences[-1], (x.estimate.value for x in study.risks[-2:])
    if math.isnan(finding.estimate.value):
        return
    error = difference_error(study.curves[0], study.curves[1], study.times[-1])
    estimate = line("RD", "p1 - p0", {"p1": p1, "p0": p0}, finding.estimate.value)
    step = working.with_limits(finding, [estimate], [stated("SE", worked(error))], error)
    remark = "Each risk p is 1 − S. SE² adds up each group's S²G."
    if study.has_competing:
        remark = "Each risk p is a group's F. SE² adds up each group's V."
    yield step._replace(remark=step.remark or remark)


def _ratio(study: SurvivalStudy) -> Iterator[Step]:
    (finding,), sets = study.ratios, study.risk_sets
    q, r, v = survival.hazard_ratio_sums(sets, 0, 1)
    if not v:
        return
    both = sets.at_risk.all(axis=1)
    (n1, n0), (d1, d0) = sets.at_risk[both].T, sets.events[both].T
    terms = _terms(d1=d1, d0=d0, n1=n1, n0=n0, n=n1 + n0, d=d1 + d0)
    lines: list[Equation] = [
        working.total("Q", "d1*n0/n", terms, q),
        working.total("R", "d0*n1/n", terms, r),
        line("HR", "Q/R", {"Q": q, "R": r}, finding.estimate.value),
    ]
    error = math.sqrt(v / q / r) if q * r else math.nan
    errors = [
        working.total("V", "d*n1*n0/n**2", terms, v),
        line("SE(ln HR)", "sqrt(V/(Q*R))", {"Q": q, "R": r, "V": v}, error),
    ]
    step = working.with_limits(finding, lines, errors, error)
    yield step._replace(remark=f"The sums run over the risk sets. {step.remark}".strip())


def _log_rank(study: SurvivalStudy) -> Step:
    test, observed, expected = study.test(), study.comparison.observed, study.comparison.expected
    title = study.tests_offered["log-rank"].label
    if study.compared[1:]:
        lines = [
            stated(f"{name}: O = {worked(int_if_whole(o))}, E = {worked(float(e))}", "")
            for name, o, e in zip(study.groups, observed, expected, strict=True)
        ]
        step = working.chi_square(
            title, [*lines, stated("χ²", worked(test.statistic))], test, "two-sided"
        )
        return step._replace(remark=f"χ² weighs the gaps O − E by their covariance. {step.remark}")
    sets = study.risk_sets
    (n1, n0), d = sets.at_risk.T, sets.events.sum(axis=1)
    terms = _terms(d=d, n1=n1, n0=n0, n=n1 + n0)
    variance = float(survival.covariance_weights(sets) @ (n1 * n0 / (n1 + n0) ** 2))
    values = {"O": int_if_whole(observed[0]), "E": float(expected[0]), "Var": variance}
    lines = [
        working.total("E", "d*n1/n", terms, values["E"]),
        working.total(
            "Var", "d*(n - d)*n1*n0/(n**2*(n - 1))", (x for x in terms if x["n"] > 1), variance
        ),
        line("χ²", "(O - E)**2/Var", values, test.statistic),
    ]
    step = working.chi_square(title, lines, test, "two-sided")
    remark = (
        f"O is the events of {study.groups[0]}. This is Mantel and Haenszel's test. {step.remark}"
    )
    return step._replace(remark=remark)
