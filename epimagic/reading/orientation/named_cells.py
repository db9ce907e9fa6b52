"""Counts named as true and false positives and negatives, which go where their names say."""

import re
from collections import Counter
from itertools import groupby, pairwise

from ..._errors import TableError
from ...data import vocabulary as words
from ...data.counts import Axis, Counts
from ...data.notes import Note

_NAME_OR_COUNT = re.compile(
    r"\b(?:([tf])([pn])s?|(t(?=rue)|f(?=alse))\w+[ _-]([pn])(?:os|eg)\w*)\b"
    r"|(?<![\w.<>≤≥])(\d{1,9}(?:,\d{3}(?!\d))*)(?!\w|\.\d| ?%)",
    re.I,
)
_LONGEST = 5000  # In characters. Four counts need no more.
_ORDER = ("tp", "fp", "fn", "tn")


def find_counts(text: str) -> dict[tuple[int, ...], bool]:
    """Each way to match the four names to counts, and whether it accounts for every number."""
    items: list[str | int] = []
    text = re.sub(r"</?\w+[^<>]*>", " ", text) if len(text) < _LONGEST else ""
    if re.search(r"[^\d\s],\S", text):  # Commas divide the cells, and mark no thousands.
        text = text.replace(",", " ")
    for line in text.split("\n"):
        is_remark = words.mentions(words.PROSE, line) or ("/" in line and words.is_derived(line))
        for *letters, number in () if is_remark else _NAME_OR_COUNT.findall(line):
            if number:
                items.append(int(number.replace(",", "")))
            elif (name := "".join(letters).lower()) not in items:
                items.append(name)
    readings = {}
    for order in (items, items[::-1]):  # The names stand before their counts, or after them.
        runs = [list(run) for _, run in groupby(order, type)]
        named = dict(pair for x, y in pairwise(runs) for pair in zip(x, y, strict=False))
        if named.keys() >= set(_ORDER):
            tp, fp, fn, tn = counts = tuple(int(named[name]) for name in _ORDER)
            known = [*_ORDER, *counts, tp + fp, fn + tn, tp + fn, fp + tn, sum(counts)]
            readings[counts] = Counter(items) <= Counter(known)
    return readings


def place_counts(readings: dict[tuple[int, ...], bool]) -> Counts:
    """The table of the one reading that leaves no number over."""
    whole = [counts for counts, is_whole in readings.items() if is_whole]
    if len(whole) != 1:
        raise TableError(
            "It is not clear which counts are the true and false positives and negatives. Give "
            "just these four, as in “TP = 62, FP = 20, FN = 8, TN = 150”."
        )
    axes = (Axis(("Test positive", "Test negative")), Axis(("Disease", "No disease")))
    note = Note("The counts were placed by their names.")
    return Counts((whole[0][:2], whole[0][2:]), axes, (note,))
