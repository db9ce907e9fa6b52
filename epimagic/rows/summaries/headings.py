"""What a heading says, even if its words are run together, as in NewCases."""

import re

from ...data import vocabulary as words

_WORD_BREAK = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")


def means(meaning: words.Meaning, heading: str) -> bool:
    return words.means(meaning, heading) or words.means(meaning, _spaced(heading))


def mentions(meaning: words.Meaning, heading: str) -> bool:
    return words.mentions(meaning, _spaced(heading))


def _spaced(heading: str) -> str:
    return _WORD_BREAK.sub(" ", heading)
