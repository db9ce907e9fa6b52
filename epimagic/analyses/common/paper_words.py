"""How a paper words its intervals, its tests and its design."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from ..._errors import listed, quoted
from ...data.counts import Axis
from . import phrases
from .measures import CORRECTED, Finding, Verdict
from .multiplicity import CorrectedTest

# By key, where "the … method" around a method's short name will not do.
_METHODS = {
    "wilson": "the Wilson score method",
    "miettinen-nurminen": "the Miettinen-Nurminen score method",
    "chan-zhang": "the exact method of Chan and Zhang",
    "stratified-score": "the stratified score method",
    "byar": "Byar's approximation",
    "delta": "the delta method",
    "student": "the t distribution",
}
_TESTS = {
    "pearson": "Pearson's chi-square test",
    "n-1": "the N − 1 chi-square test",
    "likelihood-ratio": "the likelihood-ratio test",
    "fisher": "Fisher's exact test",
    "fisher-central": "Fisher's exact test with the smaller tail doubled",
    "mid-p": "the mid-p exact test",
    "cmh": "the Cochran-Mantel-Haenszel test",
    "log-rank": "the log-rank test",
    "departure-from-trend": "the chi-square test of departure from linear trend",
}
# What a one-sided test looks for, under the alternatives "greater" and "less".
ASSOCIATIONS = ("a positive association", "a negative association")
RATIOS = ("a ratio above 1", "a ratio below 1")
SMALL_EXPECTED = "An exact test was used because an expected count was under 5."
_SIMULATED = "-monte-carlo"  # It ends the name of a test whose p was simulated.
STUDIES = {
    "cohort": "a cohort study",
    "trial": "a trial",
    "case-control": "a case-control study",
    "cross-sectional": "a cross-sectional study",
}


def confidence_intervals(level: float, number: int = 2) -> str:
    """ "90% confidence intervals"."""
    return f"{phrases.level_text(level)} confidence interval{'' if number == 1 else 's'}"


def method_key(finding: Finding) -> str:
    return finding.estimate.method.removesuffix(CORRECTED)


def method_of(finding: Finding) -> str:
    """The method of an interval as it follows "by": "the Wald method"."""
    return _METHODS.get(method_key(finding), f"the {finding.method_name} method")


def method_of_share(finding: Finding) -> str:
    """The same for a proportion, whose exact interval has a name of its own."""
    is_exact = finding.estimate.method == "exact"
    return "the exact Clopper-Pearson method" if is_exact else method_of(finding)


def with_roles(findings: Iterable[Finding]) -> list[Finding]:
    """Ratios in strata, each under the name that tells a sentence which it is."""
    words = {"main": "adjusted", "stratum": "stratum-specific", "crude": "crude"}
    return [f._replace(short_label=f"{words[f.role]} {f.label.lower()}") for f in findings]


def on_intervals(
    findings: Iterable[Finding], name_method: Callable[[Finding], str] = method_of
) -> list[str]:
    """Sentences on the level and the methods of these findings' intervals, if they have any."""
    found = [f for f in findings if not math.isnan(f.estimate.lower)]
    if not found:
        return []
    groups: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for finding in found:
        measure = phrases.mid_sentence(finding.short_label or finding.label)
        groups[measure][name_method(finding)].append(finding.group)
    measures, exceptions = defaultdict(list), []
    for measure, by_method in groups.items():
        usual, *others = sorted(by_method, key=lambda method: -len(by_method[method]))
        measures[usual].append(f"the {measure}")
        for method in others:
            whose = listed(by_method[method])
            exceptions.append(f"For the {measure} of {whose}, {method} was used instead.")
    clauses = [f"by {method} for {phrases.in_series(own)}" for method, own in measures.items()]
    if len(clauses) == 1:
        clauses = [f"by {method}" for method in measures]
    subject = confidence_intervals(found[0].estimate.level, len(found))
    verb = "was" if len(found) == 1 else "were"
    return [f"The {subject} {verb} calculated {in_clauses(clauses)}.", *exceptions]


def on_tests(
    verdicts: Iterable[Verdict],
    sides: str,
    names: Mapping[str, str] | None = None,
    directions: tuple[str, str] = ASSOCIATIONS,
) -> list[str]:
    """A sentence on the tests that gave a p, with their sides. `names` words them, by key."""
    tests = [
        name_test(x, sides, names or {}, directions) for x in verdicts if not math.isnan(x.result.p)
    ]
    if not tests:
        return []
    subject = "The p-value was" if len(tests) == 1 else "P-values were"
    return [f"{subject} from {phrases.in_series(tests)}."]


def name_test(
    verdict: Verdict, sides: str, names: Mapping[str, str], directions: tuple[str, str]
) -> str:
    """ "Fisher's exact test (two-sided)"."""
    test, result, _ = verdict
    tails = sides if sides == "two-sided" else f"one-sided, for {directions[sides == 'less']}"
    details = [tails] if test.has_sides else []
    if not math.isnan(result.simulation_error):
        details.append("by Monte Carlo simulation")
    key = result.method.removesuffix(_SIMULATED)
    name = names.get(key) or _TESTS.get(key, f"the {test.label} test")
    return f"{name} ({'; '.join(details)})" if details else name


def on_multiplicity(tests: Sequence[CorrectedTest], adjust: str | None) -> Iterator[str]:
    size = sum(not math.isnan(test.result.p) for test in tests)
    if size > 1 and adjust:
        yield (
            f"P-values were adjusted for {size:,} comparisons by the {adjust.title()} method; "
            "the confidence intervals were not."
        )
    elif size > 1:
        yield "No adjustment was made for multiple comparisons."


def on_scores(scores: Iterable[float], levels: Sequence[str]) -> str:
    each = (f"{score:g} for {quoted(x)}" for score, x in zip(scores, levels, strict=True))
    return f"The scores for the trend were {phrases.in_series(each)}."


def on_design(design: str, is_declared: bool, size: str, link: str = "of") -> str:
    """The opening sentence. A design that nobody declared is not stated as a fact."""
    if is_declared:
        return f"The data were from {STUDIES[design]} {link} {size}."
    return f"Data on {size} were analysed as {STUDIES[design]}."


def on_comparison(groups: Axis, outcomes: Axis, has_risks: bool = True) -> str:
    first, second = map(quoted, groups.spoken)
    if not has_risks:
        cases, controls = map(quoted, outcomes.spoken)
        return (
            f"The odds of {first}, against {second}, were compared between {cases} and {controls}."
        )
    return f"The outcome was {quoted(outcomes.spoken[0])}, and {first} was compared with {second}."


def capitalized(text: str) -> str:
    """With a capital, unless it begins with a word such as "eGFR"."""
    return text if text[1:2].isupper() else text[:1].upper() + text[1:]


def in_clauses(clauses: Sequence[str]) -> str:
    """A series whose parts may hold an "and" of their own."""
    *first, last = clauses
    return f"{', '.join(first)}, and {last}" if first else last
