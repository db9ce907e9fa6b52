"""The levels of a variable: which spellings are one level, and what order the levels have."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache

from .languages import LANGUAGES
from .meanings import Meaning, for_folded, is_answer, means, mentions
from .spelling import folded, plain

_ALLELES = re.compile(r"(?:([a-z])/?\1)+", re.I)
_NUMBER = re.compile(r"(?:(?<![\w.)\]])(?<!\d )-)?(?:\d{1,3}(?:,\d{3}(?!\d))+|\d*\.?\d+)")
_CLOCK = re.compile(r"(\d\d?)(?::(\d\d))? ?([ap])\.?m\.?")
_DAY_AND_MONTH = re.compile(r"\d\d?/\d\d?")
_BELOW = Meaning(r"<|≤|\b{below}\b|^\W*-inf")
_ABOVE = Meaning(r">|≥|\d ?\+|\b{above}\b")
_JOINING = Meaning(r"\b(?:{below}|{above}|to|and|or|a|à|bis|inf)\b|[^\w]|\d")
_NOTHING = Meaning("none|never|no|nil|zero|non[- ]?\\w+|unexposed|placebo|control")


def spellings(found: Iterable[str]) -> dict[str, str]:
    """For each label, the first spelling of its level. AA, Aa and aa stay three levels."""
    alike = defaultdict(list)
    for label in dict.fromkeys(found):
        alike[plain(label)].append(label)
    return {
        label: label if len(labels) > 1 and _case_matters(key, len(alike)) else labels[0]
        for key, labels in alike.items()
        for label in labels
    }


def _case_matters(key: str, levels: int) -> bool:
    if is_answer(key) or not key.replace("/", "").isalpha():
        return False
    return _ALLELES.fullmatch(key) is not None or (levels == 1 and len(key) <= 2)


def in_order(levels: Sequence[str]) -> list[str] | None:
    """Numbers and bands by value, and common words by rank; None if no order is known."""
    for ranks in (_values(levels), *_ranks(levels)):
        if ranks and len(set(ranks)) == len(levels):
            return [level for _, level in sorted(zip(ranks, levels, strict=True))]
    return None


def natural(level: str) -> tuple[tuple[float, ...], str, str]:
    """A key that sorts labels with numbers by value, and the others by the alphabet after them."""
    return _value(level) or (math.inf,), level.casefold(), level


def _value(level: str) -> tuple[float, ...]:
    if level.isdecimal() and len(level) < 300:
        return int(level), 0
    text = plain(level)
    if clock := _CLOCK.fullmatch(text):
        return int(clock[1]) % 12 + (12 if clock[3] == "p" else 0), 0.5, int(clock[2] or 0)
    is_interval = text[:1] in "([" and text[-1:] in ")]"  # Its comma divides its two ends.
    found = _NUMBER.findall(text.replace(",", " , ") if is_interval else text)
    numbers = [float(number.replace(",", "")) for number in found]
    if not numbers:
        return ()
    if len(numbers) > 1:
        return numbers[0], 0.5, *numbers[1:]
    return numbers[0], -1 if mentions(_BELOW, level) else mentions(_ABOVE, level)


def _values(levels: Sequence[str]) -> list[tuple[float, ...]]:
    """Only labels in one unit compare: 6 months is not more than 1 year."""
    values = [_value(level) for level in levels]
    if all(level.isdecimal() or _CLOCK.fullmatch(plain(level)) for level in levels):
        return values
    if all(_DAY_AND_MONTH.fullmatch(level) for level in levels):
        # 30/4 and 1/5 may be days, fractions or ratios. Only 6/6 and 6/12 leave no doubt.
        are_alike = any(len({level.split("/")[n] for level in levels}) == 1 for n in (0, 1))
        return values if are_alike else []
    units = {
        _JOINING.pattern.sub("", folded(level)).rstrip("s")
        for level, value in zip(levels, values, strict=True)
        if value
    }
    wordy = [level for level, value in zip(levels, values, strict=True) if not value]
    if len(units - {""}) > 1 or not units or not all(means(_NOTHING, level) for level in wordy):
        return []
    return [value or (-math.inf,) for value in values]


def _ranks(levels: Sequence[str]) -> Iterable[list[tuple[float, ...]]]:
    """The ranks on each scale that holds every level, less any word that they share."""
    if len(levels) > 9:
        return
    parts = [re.split(r"[ -]", folded(level)) for level in levels]
    longer = [set(part) for part in parts if len(part) > 1]
    shared = set.intersection(*longer) if len(longer) > 1 else set()
    for ignored in (set(), shared):
        names = [" ".join(word for word in part if word not in ignored) for part in parts]
        for scale in _scales():
            ranks = [next((n for n, r in enumerate(scale) if r.fullmatch(x)), -1) for x in names]
            if -1 not in ranks:
                yield [(rank,) for rank in ranks]


@cache
def _scales() -> list[list[re.Pattern[str]]]:
    scales = (scale for words in LANGUAGES.values() for scale in words.scales.split(";") if scale)
    return [[re.compile(for_folded(rank)) for rank in scale.split(" > ")] for scale in scales]
