"""Wording that several analyses share."""

import math
from collections import defaultdict
from collections.abc import Iterable

from ..._errors import listed, quoted
from ...data import vocabulary as words
from ...data.counts import Axis
from ...render import digits
from .measures import Finding

_BIRTH = words.Meaning(r"birth|born|\b(?:dob|bdate)\b")


def level_text(level: float) -> str:
    return f"{100 * level:.14g}%"


def subject(axis: Axis) -> str:
    """The variable as a heading or a sentence has it."""
    return axis.label or axis.name


def comparison(groups: Axis, outcomes: Axis) -> str:
    first, second = groups.spoken
    return f"{outcomes.spoken[0]}: {first} compared with {second}"


def people(size: int) -> str:
    return f"{size:,} {'person' if size == 1 else 'people'}"


def over_total(level: str) -> str:
    """The caption of cells such as 11/20."""
    return f"Counts are “{level}” / total"


def time_zero(origin: str) -> str:
    """What a report says of where its time is counted from."""
    if not origin:
        return "Time zero is when each person's follow-up began"
    if origin == "0":
        return "Time zero is 0 on the scale of the entries and exits"
    is_birth = words.mentions(_BIRTH, origin)
    said = f"Time zero is {quoted(origin)}{', so time is age' if is_birth else ''}"
    return f"{said}; people are at risk only from their entry"


def in_series(items: Iterable[str], link: str = "and") -> str:
    *first, last = dict.fromkeys(items)
    return f"{', '.join(first)} {link} {last}" if first else last


def mid_sentence(label: str) -> str:
    """A label without its capital, unless it is an abbreviation."""
    return (
        label
        if label[:2].isupper() or label.startswith(("Cramér", "E-", "I²"))
        else label[0].lower() + label[1:]
    )


def times(ratio: float) -> str:
    return digits.fixed(ratio, 2, unlike=1)


def p_equals(shown: str) -> str:
    return f"p {shown}" if shown.startswith("<") else f"p = {shown}"


def p_is(p: float, alpha: float = 0.05) -> str:
    return p_equals(digits.p_value(p, alpha))


def methods_of(findings: Iterable[Finding]) -> str:
    """The usual method of these findings, and the groups that have another."""
    groups = defaultdict(list)
    for finding in findings:
        if not math.isnan(finding.estimate.lower):
            groups[finding.method_label].append(finding.group)
    usual, *others = sorted(groups, key=lambda method: -len(groups[method])) or ["none"]
    return "; ".join([usual, *(f"{method} for {listed(groups[method])}" for method in others)])
