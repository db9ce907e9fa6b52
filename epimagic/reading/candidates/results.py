"""The tests and estimates that programs and authors print after a table."""

import re
from collections.abc import Sequence

from ...data import vocabulary as words
from ..cells.figures import looks_like_count
from ..cells.tokens import Line

_DECIMAL = re.compile(r"\d?\.\d")
_STATED = re.compile(r"[=:<]|valid")


def find_lines(texts: Sequence[str]) -> set[int]:
    """Which lines are results: from a named statistic, up to any table that follows."""
    named = {text for text in set(texts) if _starts_results(text)}
    if not named:
        return set()
    top = _first_row(texts)
    named -= set(texts[:top])  # A header may name a p-value, and may come again.
    found: set[int] = set()
    pending: list[int] | None = None  # Within results: text that may yet head another table.
    for i in range(top + 1, len(texts)):
        if texts[i] in named or (pending is not None and _is_statistic(texts[i])):
            found.update(pending or (), [i])
            pending = []
        elif pending is not None and len(_counts(texts[i])) > 1:
            pending = None
        elif pending is not None:
            pending.append(i)
    return found | set(pending or ())


def _line(text: str) -> Line:
    is_csv = re.search(r"[,;]\d+ ?[,;]|[^\d\s],\d", text) and ", " not in text
    return Line.of("", re.sub("[|\t,;]" if is_csv else "[|\t;]", "  ", text))


def _counts(text: str) -> list[str]:
    return list(filter(looks_like_count, _line(text).cells))


def _first_row(texts: Sequence[str]) -> int:
    widths = [len(_counts(text)) for text in texts[:200]]
    alone = [i for i, width in enumerate(widths) if width == 1 and not _STATED.search(texts[i])]
    several = next((i for i, width in enumerate(widths) if width > 1), len(texts))
    return alone[1] if len(alone) > 1 and several == len(texts) else several


def _starts_results(text: str) -> bool:
    """A statistic is named before any figure, and not as the label of a row of counts."""
    if not words.mentions(words.RESULTS, text):
        return False
    line, counts = _line(text), _counts(text)
    lead = re.split(r"(?<![\w(^])\d+(?:/\d+| \(\d)", line.label_text)[0]
    if not words.mentions(words.RESULTS, lead or text) or (counts and not line.label):
        return False
    if len(counts) > 1:
        return len(counts) < len(line.figures) and not any(map(_has_share, counts))
    return len(counts) < len(line.figures) or not counts or bool(_STATED.search(lead.lower()))


def _has_share(count: str) -> bool:
    return not count.isdecimal()


def _is_statistic(text: str) -> bool:
    """Among results, any line with decimals is one of them, unless it is mostly counts."""
    line, counts = _line(text), _counts(text)
    if len(counts) > 1 and 2 * len(counts) >= len(line.figures):
        return False
    return len(counts) < len(line.figures) or bool(_DECIMAL.search(text))
