"""How a variable and its levels read in a heading or a sentence."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ...data import vocabulary as words
from ...data.counts import Axis

_YES, _NO = ("yes", "y", "true", "1"), ("no", "n", "false", "0")
# A 0 and a 1 in these are two kinds of something, and not its absence and presence.
_CLASSIFIES = re.compile(
    r"(?:sex|gender|group|grp|arm|status|type|class|cat(?:egory)?|race|ethnicity|site|centre|center"
    r"|region|area|age|bmi|weight|height|score|level|grade|stage|dose|time|period|visit|wave|result"
    r"|outcome|test|education|income|before|after|first|second|rater|reader)\b|^\w\d*$"
)
# "Weight" classifies, but "low birth weight" is something that one has or has not.
_GRADED = re.compile(r"(?:very )?(?:low|high|raised|elevated|abnormal|advanced|poor|positive) \w")
_STATES = re.compile(
    r"(?:\w{2,}[^e]ed|ill|sick|well|dead|alive|obese|overweight|pregnant|male|female|positive|negative"
    r"|diabetic|hypertensive|immune|active|urban|rural|low|high|old|young|premature|preterm)"
)
_PEOPLE = re.compile(r"(?:\w+ )?(?:smoker|drinker|user|carrier|worker|responder|vegetarian|case)")
_CLAUSE = re.compile(
    r"(?:\w{2,}[^e]ed|ate|eats?|drank|drinks|smokes|had|has|have|is|was|were|did|does|do|took|uses"
    r"|whether|ever|any|no|not|never)\b.*|.*[?<>=(:].*|.{40,}"
)
_LEGEND = re.compile(
    r"[\s,;:(\[-]*(?<![\w.<>])(?:\d+ ?= ?[^\s=]|^[01] if |\w+ ?= ?\d+ ?[,;/ ] ?\w+ ?=).*"
)
_UNITS = {"year": "years?|yrs?|pyrs?|pyears?", "month": "months?", "week": "weeks?", "day": "days?"}


def readable(name: str, label: str = "", keeps_legend: bool = False) -> str:
    """A variable's label, or else its name with spaces for its dots and underscores.

    A legend such as "1=M, 2=F" names nothing, so a sentence has only what stands before it.
    """
    if re.fullmatch(r"[\w.]+", name):
        name = re.sub(r"(?<=\w)[._]+(?=[^\W\d])", " ", name)
    subject = _LEGEND.sub("", label)
    if keeps_legend and subject != label:
        return label if subject else f"{name} ({label})"
    return subject or name


def classifies(name: str) -> bool:
    """Whether a 0 and a 1 under this name are two kinds, as for sex, and not no and yes."""
    key = words.plain(name)
    return _CLASSIFIES.search(key) is not None and not _GRADED.match(key)


def worded_axis(levels: Sequence[str], name: str, label: str, **more: Any) -> Axis:
    subject = readable(name, label)
    wording = (
        tuple(zip(levels, _phrases(levels, subject, bool(label)), strict=True)) if name else ()
    )
    return Axis(tuple(levels), name, label=subject, wording=wording, **more)


def with_codes_shown(axis: Axis) -> Axis:
    """With its levels spoken as "Death = 0", which is true whatever its label is about."""
    if not axis.name:
        return axis
    return replace(axis, wording=tuple((level, f"{axis.label} = {level}") for level in axis.levels))


def _phrases(levels: Sequence[str], subject: str, is_label: bool) -> list[str]:
    plain, key = list(map(words.plain, levels)), words.plain(subject)
    is_answer = len(plain) == 2 and {x in _YES for x in plain if x in _YES + _NO} == {True, False}
    if is_answer and not classifies(subject) and not re.search(r"[(*/+]|^\d", key[:12]):
        yes, no = _yes_and_no(subject)
        return [yes if x in _YES else no for x in plain]
    found = [words.with_name(subject, level) for level in levels]
    if any(x == f"{subject} = {level}" for x, level in zip(found, levels, strict=True)):
        return [f"{subject} = {level}" for level in levels]
    if is_label and not re.search(r"\d", subject):  # "< 2500 g" does not say of what.
        return [f"{subject} {x}" if re.match(r"[<>≤≥\d]", x) else x for x in found]
    return found


def _yes_and_no(subject: str) -> tuple[str, str]:
    key = words.plain(subject)
    lowered = subject if subject[:2].isupper() else subject[0].lower() + subject[1:]
    if _STATES.fullmatch(key):
        return subject, f"not {lowered}"
    if _PEOPLE.fullmatch(key):
        return subject, f"{'not a ' if ' ' in key else 'non-'}{lowered}"
    if _CLAUSE.fullmatch(key):
        return f"{subject} (yes)", f"{subject} (no)"
    return subject, f"no {lowered}"


def time_unit(name: str, label: str = "") -> str:
    """What a rate is per, from the name or expression of its time."""
    text = words.plain(label or name)
    if words.mentions(words.POPULATION, text) or text in ("person-time", "person-years"):
        return label or name
    if re.search(r"/ ?365(?:\.2\d*)?$", text):
        return "person-years"
    units = [unit for unit, pattern in _UNITS.items() if re.search(rf"\b(?:{pattern})\b", text)]
    return (
        f"person-{units[0]}s" if len(units) == 1 and not re.search("[*/]", text) else "Person-time"
    )
