"""The working of a diagnostic report."""

from collections.abc import Iterator, Sequence

from ...render.digits import worked
from ...render.report import Step
from ...stats import odds_ratio, risk_ratio
from ...stats.basics import Fourfold
from ..common import working
from ..common.measures import Finding
from ..common.working import line

_SHARES = {
    "sensitivity": ("TP", "FN"),
    "specificity": ("TN", "FP"),
    "positive_predictive_value": ("TP", "FP"),
    "negative_predictive_value": ("TN", "FN"),
}


def steps(table: Fourfold, findings: Sequence[Finding], prevalence: float | None) -> Iterator[Step]:
    (tp, fp), (fn, tn) = table
    values = {"TP": tp, "FP": fp, "FN": fn, "TN": tn}
    yield working.legend(findings[0].estimate.level, values)
    ratios = {
        "positive": (("TP", "FP"), [(tp, fn), (fp, tn)]),
        "negative": (("FN", "TN"), [(fn, tp), (tn, fp)]),
    }
    firsts = {f.measure.name: f for f in reversed(findings)}
    for name in dict.fromkeys(f.measure.name for f in findings):
        finding, sign = firsts[name], name.split("_")[0]
        if name not in _SHARES:
            (x, y), counts = ratios[sign]
            formulas = (
                f"({x}/(TP + FN))/({y}/(FP + TN))",
                f"sqrt(1/{x} - 1/(TP + FN) + 1/{y} - 1/(FP + TN))",
            )
            yield working.estimated(finding, "LR", formulas, values, risk_ratio.log_error(counts))
        elif prevalence is not None and sign in ratios:
            yield _by_bayes(finding, risk_ratio.value(ratios[sign][1]), prevalence)
        else:
            x, y = _SHARES[name]
            yield working.share(finding, f"{x}/({x} + {y})", values, values[x] + values[y])


def of_odds_ratio(table: Fourfold, finding: Finding) -> Step:
    (tp, fp), (fn, tn) = table
    values = {"TP": tp, "FP": fp, "FN": fn, "TN": tn}
    formulas = ("(TP/FN)/(FP/TN)", "sqrt(1/TP + 1/FP + 1/FN + 1/TN)")
    if finding.estimate.method != "exact":
        return working.estimated(finding, "DOR", formulas, values, odds_ratio.log_error(table))
    # The exact method has an estimate of its own, which the formula does not give.
    lines = [
        line("sample DOR", formulas[0], values, odds_ratio.value(table)),
        working.stated("conditional estimate", worked(finding.estimate.value)),
    ]
    return working.by_search(finding, lines)


def _by_bayes(finding: Finding, ratio: float, prevalence: float) -> Step:
    odds = ratio * prevalence / (1 - prevalence)
    values = {"LR": ratio, "prevalence": prevalence, "odds": odds}
    formula = "1/(1 + 1/odds)" if finding.measure.name.startswith("positive") else "1/(1 + odds)"
    lines = [
        line("odds", "LR*(prevalence/(1 - prevalence))", values, odds),
        line("value", formula, values, finding.estimate.value),
    ]
    remark = "The limits are those of the likelihood ratio, put through the same steps."
    return working.of_finding(finding, lines, remark)
