"""Notes that apply to the findings of any analysis."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from ..._errors import listed, quoted
from ...data.notes import Note
from ...render.digits import DASH, brief
from .measures import Finding, Verdict, method_name
from .options import Options
from .phrases import in_series, level_text, mid_sentence
from .study import Study


def on_level(options: Options) -> Iterator[Note]:
    if options.level < 0.5:
        meant = level_text(1 - options.level)
        yield Note(f"The confidence level is {level_text(options.level)}. Was {meant} meant?", True)


def on_unused_method(findings: Sequence[Finding], options: Options) -> Iterator[Note]:
    """A note where the method asked for belongs to none of the findings."""
    if options.method in (None, "all") or not findings:
        return
    if not any(f.measure.method_asked(options) for f in findings):
        names = in_series(mid_sentence(f.label) for f in findings if f.measure.has_limits)
        yield Note(
            f"The {options.method} method does not apply to the {names}, so "
            "the usual method is shown."
        )


def on_dashes(
    findings: Sequence[Finding],
    verdicts: Sequence[Verdict],
    reason: Callable[[Finding | None], str],
) -> Iterator[Note]:
    """The reason for every dash, with the method and the groups that it is about."""
    have_values = {f.name for f in findings if not math.isnan(f.estimate.value)}
    groups: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for finding in (f for f in findings if not (f.refusal or f.continues)):
        measure, estimate, name = finding.measure, finding.estimate, mid_sentence(finding.label)
        if math.isnan(estimate.value):
            is_usual = estimate.method in (measure.default, measure.fallback)
            if finding.name in have_values or not is_usual:
                name += f" by the {finding.method_name} method"
        elif math.isnan(estimate.lower) and measure.has_limits:
            name = f"{finding.method_name} interval of the {name}"
        else:
            continue
        groups[reason(finding)][name].append(finding.group)
    for verdict in verdicts:
        if not verdict.refusal and math.isnan(verdict.result.p):
            groups[reason(None)][f"test {quoted(verdict.test.label)}"].append("")
    for why, named in groups.items():
        yield Note(f"The {_with_groups(named)} cannot be worked out ({DASH}), because {why}.")
    refusals = [f.refusal for f in findings] + [v.refusal for v in verdicts]
    yield from map(Note, filter(None, dict.fromkeys(refusals)))


def _with_groups(groups: Mapping[str, Sequence[str]]) -> str:
    """ "risk ratio and odds ratio for “Men”", from the groups of each name."""
    names = defaultdict(list)
    for name, own in groups.items():
        names[f" for {listed(dict.fromkeys(own), 6)}" if all(own) else ""].append(name)
    series = (
        in_series(f"the {name}" for name in own).removeprefix("the ") + whose
        for whose, own in names.items()
    )
    return ", and the ".join(series)


def on_fallbacks(findings: Sequence[Finding], options: Options) -> Iterator[Note]:
    """Notes on intervals whose usual method failed, and on any that has no width."""
    replaced: dict[tuple[str, str], dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    flat = []
    for f in findings:
        is_asked = options.method == "all" or f.measure.method_asked(options) or f.is_substitute
        has_interval = not math.isnan(f.estimate.lower)
        if f.estimate.method == f.measure.fallback and has_interval and not is_asked:
            methods = method_name(f.measure.default), f.method_name
            replaced[methods][mid_sentence(f.label)].append(f.group)
        if f.estimate.lower == f.estimate.upper:
            flat.append(f"{f.method_name} interval of the {mid_sentence(f.label)}")
    for (usual, used), named in replaced.items():
        fault = f"gives no usable interval for the {_with_groups(named)}"
        if used == "substitution":
            fault = f"gives no interval for the {_with_groups(named)} that agrees with the ratio's"
        yield Note(
            f"For these counts, the {usual} method {fault}. The {used} interval is shown instead."
        )
    if flat:
        yield Note(
            f"The {in_series(flat)} has no width. That is a failure of its method, not certainty."
        )


def on_doubtful_wald(cause: str, mend: str) -> Note:
    return Note(f"{cause}, so Wald intervals are unreliable. Use the score intervals{mend}.")


def on_disagreement(
    findings: Sequence[Finding], study: Study[Any, Any], remedy: str
) -> Iterator[Note]:
    """A note with the cause, where an interval and a p-value disagree about no effect."""
    alpha, sentences, causes = 1 - study.options.level, [], set()
    tested = [v for v in study.verdicts if v.test.tests_effect and not math.isnan(v.result.p)]
    compared = [f for f in findings if not (f.group or math.isnan(f.estimate.lower))]
    for includes in (False, True):
        names = defaultdict(list)
        for f in compared:
            null = f.measure.null or f.measure.scale.null
            if null is not None and (f.estimate.lower <= null <= f.estimate.upper) == includes:
                names[null].append(f)
        against = [v for v in tested if (v.result.p < alpha) == includes]
        if not (names and against):
            continue
        sentences.append(_disagreement(names, includes, against, len(tested), alpha))
        for verdict in against:
            is_sided = study.options.sides != "two-sided" and verdict.test.has_sides
            would_agree = is_sided and (study.two_sided_p(verdict) < alpha) != includes
            causes.add("sides" if would_agree else "method")
    if "sides" in causes:
        because = "That is partly" if "method" in causes else "That is"
        sentences.append(f"{because} because the tests are one-sided and the intervals two-sided.")
    if "method" in causes:
        sentences.append(f"Different methods can disagree like this.{remedy}")
    if sentences:
        yield Note(" ".join(sentences))


def _disagreement(
    intervals: Mapping[float, Sequence[Finding]],
    includes: bool,
    against: Sequence[Verdict],
    tests: int,
    alpha: float,
) -> str:
    """`intervals` holds the findings by their value for no effect."""
    clauses = []
    for null, findings in intervals.items():
        methods = list(dict.fromkeys(f.method_name for f in findings))
        names = in_series(mid_sentence(f.label) for f in findings)
        verb = "includes" if includes else "excludes"
        if len(methods) == 1:
            clauses.append(f"{methods[0]} interval of the {names} {verb} {brief(null)}")
        else:
            clauses.append(f"interval of the {names} {verb} {brief(null)} by some methods")
    which = "p"
    if len(against) < tests:
        labels = in_series(verdict.test.label for verdict in against)
        which = f"the {labels} p" if len(against) < 3 else "p by some tests"
    side = "under" if includes else "above"
    return f"The {', and the '.join(clauses)}, but {which} is {side} {brief(alpha)}."


def are_small(expected: Iterable[float]) -> bool:
    return any(0 < x < 5 for x in expected)


def on_small_expected(expected: Sequence[float], advice: str) -> Iterator[Note]:
    if small := [x for x in expected if 0 < x < 5]:
        yield Note(
            f"{len(small):,} of {len(expected):,} expected counts "
            f"{'is' if len(small) == 1 else 'are'} under 5 (the least is "
            f"{brief(min(small), 2)}), so the chi-square p may be off. {advice}."
        )
