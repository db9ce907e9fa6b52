"""Names and levels that say that someone did not have the event."""

import re

from .meanings import Meaning, means, mentions
from .spelling import plain

_CENSORED, _LIVING = r"cens", r"alive|living|surviv|event[- ]?free"
_DENIED = Meaning(rf"\b(?:un|non[- ]?|not?[ -]|never )(?:\w+ )?(?:{_CENSORED}|{_LIVING})")
_IS_CENSORED = Meaning(r"\b(?:right|admin\w*)?cens(?!us)")
_IS_LIVING = Meaning(rf"\b(?:{_LIVING})")
_DEATH = Meaning(r"dead|death|died|\bor\b")
_LEGEND = re.compile(r"\b1 ?[=:] ?([^,;)=]+?)(?= ?(?:[,;)]|\d ?[=:]|$))")

LEFT_STUDY = Meaning(r"\b(?:lost|withdr)")
CENSORING = Meaning(r"\b(?:is)?cens(?!us)")
CODE_OF_CENSORED = Meaning(r"\b[01] ?[=:] ?cens")
YES_IS_CENSORED = Meaning(r"(?:\w+ )?(?:cnsr|(?:is)?censored)(?: \w+){0,3}\??")
YES_IS_STILL_WELL = YES_IS_CENSORED | Meaning(
    r"(?:\w+ )?(?:(?:is)?alive|survived|survivor|event[- ]?free)(?: [\w-]+){0,4}\??"
)


def says_censored(level: str) -> bool:
    return mentions(_IS_CENSORED, level) and not mentions(_DENIED, level)


def says_still_well(level: str) -> bool:
    """Whether a level is such as "censored" or "alive", and not such as "not alive"."""
    return says_censored(level) or (mentions(_IS_LIVING, level) and not mentions(_DENIED, level))


def names_flag(meaning: Meaning, text: str) -> bool:
    """Whether a column's name or label has this meaning. Any legend for its 1 speaks for it."""
    if legend := _LEGEND.search(plain(text)):
        text = legend[1]
    text = text.replace(".", " ")
    return means(meaning, text) and not (mentions(_DENIED, text) or mentions(_DEATH, text))
