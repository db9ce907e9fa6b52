"""Names and levels that say that someone did not have the event."""

import re

from .meanings import HARM, Meaning, means, mentions
from .spelling import plain

_CENSORED = r"(?:right[- ]?|admin\w*[- ])?censor(?:ed)?"
_LIVING = r"(?:still )?(?:alive|living|survived?|survivor|surviving|event[- ]?free)"
_NOT = r"(?:un|non[- ]?|(?:did )?not[ -]|never )"
_IS_CENSORED = Meaning(r"\b(?:right)?cens(?!us)")
_DENIED = Meaning(rf"\b{_NOT}(?:\w+ )?(?:cens|alive|surviv)")
_IS_LIVING = Meaning(_LIVING)
_MAY_BE_WELL = Meaning(r"\b(?:un|non)?cens|\b(?:alive|living|lost|withdr|surviv)")
_IS_NOT_WELL = Meaning(rf"{_NOT}(?:{_CENSORED}|{_LIVING})")
_LEGEND = re.compile(r"\b1 ?[=:] ?([^,;)=]+?)(?= ?(?:[,;)]|\d ?[=:]|$))")
_FILLED = re.compile(r"fill\(([^(),]+),[^()]*\)", re.I)

CENSORING = Meaning(r"\b(?:is)?cens(?!us)")
LIVING = Meaning(r"\b(?:alive|surviv(?:ed|or))\b")
STATUS = Meaning(r"(?:\w+ )?(?:status|outcome)")
CODE_OF_CENSORED = Meaning(r"\b[01] ?[=:] ?cens")
YES_IS_CENSORED = Meaning(r"(?:\w+ )?(?:\w*cnsr\d*|(?:is)?censored)(?: \w+){0,3}\??")
# No other word may stand before these: to be discharged alive, or born alive, is an event.
YES_IS_STILL_WELL = YES_IS_CENSORED | Meaning(
    rf"(?:is ?|was )?{_LIVING}(?: ?\d\w*| (?:at|after) [\w -]+| flag)?\??"
)


def says_censored(level: str) -> bool:
    return mentions(_IS_CENSORED, level) and not mentions(_DENIED, level)


def says_still_well(level: str) -> bool:
    """Whether a level is plainly such as "censored" or "alive"."""
    return says_censored(level) or means(_IS_LIVING, level)


def may_say_still_well(level: str) -> bool:
    """As `says_still_well`, but also for such as "lost to follow-up" and "alive with disease"."""
    return mentions(_MAY_BE_WELL, level) and not means(_IS_NOT_WELL, level)


def says_event(level: str) -> bool:
    """Whether a level is plainly such as "died", "event" or "not censored"."""
    return mentions(HARM, level) or means(_IS_NOT_WELL, level) or plain(level) == "event"


def names_flag(meaning: Meaning, text: str) -> bool:
    """Whether a column's name or label has this meaning. Any legend for its 1 speaks for it."""
    if found := _LEGEND.search(plain(text)) or _FILLED.fullmatch(text):
        text = found[1]
    text = text.replace(".", " ")
    return means(meaning, text) and not (mentions(_DENIED, text) or mentions(HARM, text))
