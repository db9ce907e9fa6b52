"""Keys that all follow one pattern, as P001 and P002 do, can be compared as they stand.

Two texts that fit one of these patterns are the same key only if they are the same text. None has
spaces round it, and each has a digit, which no word for a missing value has.
"""

import re
from collections.abc import Collection
from typing import Literal

import narwhals as nw

type Case = Literal["upper", "lower"]

_PREFIX = re.compile(r"[A-Za-z_-]{0,30}")
_LETTERS: dict[Case, str] = {"upper": "A-Z", "lower": "a-z"}


def shared_pattern(
    texts: Collection[str], missing: Collection[str], has_numerals: bool
) -> str | None:
    """A regular expression that all these keys fit, and no spelling of a missing code; or None."""
    candidates = _candidates(texts, has_numerals)
    return next((pattern for pattern in candidates if _serves(pattern, texts, missing)), None)


def _serves(pattern: str, texts: Collection[str], missing: Collection[str]) -> bool:
    fits_a_code = any(re.fullmatch(pattern, code, re.IGNORECASE) for code in missing)
    return not fits_a_code and all(map(re.compile(pattern).fullmatch, texts))


def _of_letters(letters: str) -> str:
    """The pattern of a key that has a digit, and perhaps these letters and some marks."""
    return f"[{letters}_./-]*[0-9][{letters}0-9_./-]*"


def _candidates(texts: Collection[str], has_numerals: bool) -> list[str]:
    if not texts:
        return []
    if has_numerals:
        # 007 and 7 cannot both occur if no number has zeros in front, or if all have one width.
        return ["0|[1-9][0-9]*", f"[0-9]{{{max(1, len(min(texts)))}}}"]
    # The letters that all keys begin with may be in any case. The others must be all in one.
    prefix, last = _PREFIX.findall(min(texts))[0], max(texts)
    while not last.startswith(prefix):
        prefix = prefix[:-1]
    return [prefix + _of_letters(letters) for letters in _LETTERS.values()]


def one_case_pattern(texts: Collection[str], missing: Collection[str]) -> tuple[str, Case] | None:
    """As `shared_pattern`, with the case of all the letters that it allows; or None."""
    for case, letters in _LETTERS.items():
        pattern = _of_letters(letters)
        if _serves(pattern, texts, missing):
            return pattern, case
    return None


def in_case(text: nw.Expr, case: Case) -> nw.Expr:
    return text.str.to_uppercase() if case == "upper" else text.str.to_lowercase()


def breaks(text: nw.Expr, pattern: str) -> nw.Expr:
    """The test of a key that is present and does not fit the pattern."""
    # In some engines, $ would let a line break follow.
    return ~text.str.contains(rf"^(?:{pattern})\z").fill_null(True)
