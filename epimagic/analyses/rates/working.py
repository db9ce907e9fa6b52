"""The working of rates: of two groups, of several, and of strata."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...render.report import Step
from ...stats import person_time, proportion, rate_tables
from ...stats.basics import divide
from ..common import working
from ..common.measures import Finding, Scale, Verdict


def steps(
    table: person_time.RateTable,
    findings: Sequence[Finding],
    verdicts: Sequence[Verdict],
    sides: str,
) -> Iterator[Step]:
    (a, first), (b, second) = table
    values = {"a": a, "T1": first, "b": b, "T0": second}
    difference, ratio, *_ = findings
    yield working.legend(ratio.estimate.level, {"a": a, "T₁": first, "b": b, "T₀": second})
    formulas, error = (
        ("a/T1 - b/T0", "sqrt(a/T1**2 + b/T0**2)"),
        person_time.difference_error(table),
    )
    yield working.per_unit_of_time(working.estimated(difference, "RD", formulas, values, error))
    yield ratio_step(table, ratio)
    share = working.line("chance", "T1/(T1 + T0)", values, first / (first + second))
    null = f"With equal rates, a is binomial, with that chance for each of the {a + b:,} events"
    step = working.binomial("Exact test", [share], null, verdicts[0].result, sides)
    yield step._replace(key="exact_test")


def ratio_step(table: person_time.RateTable, finding: Finding) -> Step:
    (a, first), (b, second) = table
    values, error = (
        {"a": a, "T1": first, "b": b, "T0": second},
        proportion.odds_log_error(int(a), int(b)),
    )
    return working.estimated(finding, "RR", ("(a/T1)/(b/T0)", "sqrt(1/a + 1/b)"), values, error)


def rate_step(finding: Finding, events: int, time: float) -> Step:
    # Its Wald interval is on the log scale, as a ratio's is.
    named = finding._replace(
        label=finding.name, measure=replace(finding.measure, scale=Scale.RATIO)
    )
    values, error = {"a": events, "T": time}, math.sqrt(divide(1, events))
    return working.estimated(named, "rate", ("a/T", "sqrt(1/a)"), values, error)


def tests_of_groups(
    table: person_time.RateTable, scores: Sequence[float], verdicts: Sequence[Verdict], sides: str
) -> Iterator[Step]:
    events, times = zip(*table, strict=True)
    expected = rate_tables.expected_if_equal(table).tolist()
    values = {"events": sum(events), "T": times[0], "total_time": sum(times)}
    first = working.line("first E", "events*T/total_time", values, expected[0])
    yield working.pearson(
        zip(events, expected, strict=True), [first], verdicts[0].result, "two-sided"
    )
    for test, result, _ in (v for v in verdicts[1:] if not math.isnan(v.result.p)):
        if result.method == "departure-from-trend":
            yield working.departure(test.label, verdicts, result)
            continue
        mean, slope, spread = rate_tables.trend_parts(table, scores)
        terms = [{"O": o, "E": e, "x": x} for o, e, x in zip(events, expected, scores, strict=True)]
        lines = [
            working.total("m", "E*x/events", terms, mean, events=sum(events)),
            working.total("U", "(O - E)*(x - m)", terms, slope, m=mean),
            working.total("V", "E*(x - m)**2", terms, spread, m=mean),
            working.line("χ²", "U**2/V", {"U": slope, "V": spread}, result.statistic),
        ]
        yield working.chi_square(test.label, lines, result, sides)


_SUMS = {
    "R": "a*T0/T",
    "S": "b*T1/T",
    "V": "(a + b)*T1*T0/T**2",
    "D": "(a*T0 - b*T1)/T",
    "W": "T1*T0/T",
    "U": "(a*T0**2 + b*T1**2)/T**2",
}


def of_strata(
    strata: rate_tables.RateStrata,
    adjusted: Sequence[Finding],
    verdicts: Sequence[Verdict],
    sides: str,
) -> Iterator[Step]:
    remark = "A stratum has a events in T₁ and b in T₀, and T = T₁ + T₀."
    yield working.legend(adjusted[0].estimate.level, {}, remark)
    sums, errors = rate_tables.sums(strata), rate_tables.errors(strata)
    terms = [
        {"a": a, "T1": t1, "b": b, "T0": t0, "T": t1 + t0}
        for (a, t1), (b, t0) in strata[: working.MOST_TERMS + 1]
    ]
    yield Step(
        "Sums over the strata",
        [working.total(x, term, terms, sums[x]) for x, term in _SUMS.items()],
        key="sums_over_the_strata",
    )
    ratio = adjusted[0]._replace(label="Adjusted rate ratio")
    yield working.estimated(ratio, "RR", ("R/S", "sqrt(V/(R*S))"), sums, errors[0])
    difference = working.estimated(adjusted[1], "RD", ("D/W", "sqrt(U)/W"), sums, errors[1])
    yield working.per_unit_of_time(difference)
    for test, result, _ in (v for v in verdicts if not math.isnan(v.result.p)):
        if result.method == "mantel-haenszel":
            statistic = working.line("χ²", "D**2/V", sums, result.statistic)
            yield working.chi_square(test.label, [statistic], result, sides)
        else:
            observed, expected = rate_tables.fitted(strata)
            step = working.pearson(
                zip(map(int, observed.flat), expected.flat, strict=True), [], result, "two-sided"
            )
            remark = f"E shares out each stratum's events at the adjusted ratio. {step.remark}"
            yield step._replace(title=test.label, remark=remark)
