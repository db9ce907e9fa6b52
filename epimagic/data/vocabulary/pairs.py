"""Which of two levels comes first, where their labels say so plainly."""

import re
from collections.abc import Sequence
from functools import lru_cache

from .meanings import (
    AFFIRMATION,
    CASES,
    CONTROL,
    DENIAL,
    NEGATION,
    NO,
    REFERENCE,
    YES,
    is_answer,
    means,
    mentions,
)
from .spelling import folded

OTHERS = "Others"
_BAND = re.compile(r"(?:(?:-?[\d.]+ to )?under -?[\d.]+|-?[\d.]+ or over)(?: or .+)?")


def is_bare(label: str) -> bool:
    """Whether a level says nothing without its variable's name."""
    return is_answer(label) or label.isdecimal()


def is_reference(label: str) -> bool:
    """Whether one of several levels is plainly the one to compare the others with."""
    return folded(label) in ("none", "never", "unexposed") or _is_reference("any", folded(label))


def first_level(levels: Sequence[str]) -> int | None:
    """Which of two levels is plainly the exposed group or the event, if either is."""
    if len(levels) != 2 or not any(levels):
        return None
    return _first_of(folded(levels[0]), folded(levels[1]))


@lru_cache(maxsize=1024)
def _first_of(one: str, other: str) -> int | None:
    for test in (_is_opposite, _is_negated, _is_reference):
        forward, backward = test(one, other), test(other, one)
        if forward != backward:
            return 0 if forward else 1
    return None


@lru_cache(maxsize=1024)
def are_opposites(one: str, other: str) -> bool:
    """Whether each label shows the other to be its partner. "No" beside any word does not."""
    pairs = ((folded(one), folded(other)), (folded(other), folded(one)))
    return any(
        _is_opposite(a, b) or _negates(a, b) or (mentions(CASES, a) and mentions(REFERENCE, b))
        for a, b in pairs
    )


def _words(label: str) -> list[str]:
    return re.findall(r"[+-]ve\b|\w+|\+|-(?!\w)", label)


def _is_opposite(yes: str, no: str) -> bool:
    """yes/no alone, or as the only difference between two labels, as in HIV+/HIV-."""
    if YES.pattern.fullmatch(yes) and NO.pattern.fullmatch(no):
        return True
    first, second = _words(yes), _words(no)
    changed = [pair for pair in zip(first, second, strict=False) if pair[0] != pair[1]]
    if len(first) != len(second) or len(changed) != 1:
        return False
    one, other = changed[0]
    is_initial = len(one) == 1 and one.isalnum()  # "Drug T" and "Group 1" are names.
    return not is_initial and bool(YES.pattern.fullmatch(one) and NO.pattern.fullmatch(other))


def _is_negated(label: str, negated: str) -> bool:
    is_denial = negated in ("none", "no", "not") or mentions(DENIAL, negated)
    return bool(label) and (is_denial or _negates(label, negated))


def _negates(label: str, negated: str) -> bool:
    stem = _stem(label)
    for start in (0, *(space.end() for space in re.finditer(" ", negated[:200]))):
        for prefix in _negations(negated, start):
            if _stem(negated[:start] + negated[prefix:]) == stem:
                return True
    return bool(re.fullmatch(r"unexposed|non[- ]?(?:cases?|exposed|events?)", negated))


def _negations(label: str, start: int) -> list[int]:
    """Where each negation that begins here ends; "nicht " and "non-" hold shorter ones."""
    ends = range(start + 2, min(start + 10, len(label)))
    return [end for end in ends if NEGATION.pattern.fullmatch(label, start, end)]


def _stem(label: str) -> str:
    return AFFIRMATION.pattern.sub("", label).rstrip("s")


def _is_reference(label: str, reference: str) -> bool:
    if mentions(CASES, label) and mentions(REFERENCE, reference):
        return True
    # "Birth control" and "Tight control" are exposures, so the word must lead the label.
    return bool(label) and ("placebo" in reference or mentions(CONTROL, reference))


def opposite(label: str) -> str:
    """A name for everyone that a label leaves out."""
    if means(YES, label):
        return "No"
    if means(NO, label):
        return "Yes"
    if folded(label).startswith(("no ", "not ")):
        return label.split(maxsplit=1)[1]
    return OTHERS if label else ""


def with_name(name: str, level: str) -> str:
    """A level, with its variable where it says nothing alone: "smoker = Yes", "age under 20"."""
    if name and _BAND.fullmatch(level):
        return f"{name} {level}"
    return f"{name} = {level}" if name and all(map(is_bare, level.split(" or "))) else level
