"""Keys that all follow one pattern, as P001 and P002 do, can be compared as they stand.

Two texts that fit one of these patterns are the same key only if they are the same text. None has
spaces round it, and each has a digit, which no word for a missing value has.
"""

import re
from collections.abc import Collection

import narwhals as nw

_PREFIX = re.compile(r"[A-Za-z_-]{0,30}")


def shared_pattern(
    texts: Collection[str], missing: Collection[str], has_numerals: bool
) -> str | None:
    """A regular expression that all these keys fit, and no spelling of a missing code; or None."""
    for pattern in _candidates(texts, has_numerals):
        if all(map(re.compile(pattern).fullmatch, texts)):
            fits_a_code = any(re.fullmatch(pattern, code, re.IGNORECASE) for code in missing)
            return None if fits_a_code else pattern
    return None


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
    return [f"{prefix}[{x}_./-]*[0-9][{x}0-9_./-]*" for x in ("A-Z", "a-z")]


def breaks(text: nw.Expr, pattern: str) -> nw.Expr:
    """The test of a key that is present and does not fit the pattern."""
    # In some engines, $ would let a line break follow.
    return ~text.str.contains(rf"^(?:{pattern})\z").fill_null(True)
