"""Numbers that are written as text. A column has one decimal mark, which all its values settle."""

import re
from collections.abc import Iterable
from typing import Literal, NamedTuple

from ..._errors import quoted
from ...data.notes import Note
from ...reading.cells import figures

Use = Literal["", "count", "time"]  # What an analysis takes a column for.

_PLAIN = re.compile(r"[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|inf)", re.I)
_WITH_COMMA = re.compile(r"[-+]?(?:\d*|[1-9]\d{0,2}(?:[.' ]\d{3})+),\d+(?:e[-+]?\d+)?", re.I)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([,' ])(?:\d{2,3}\1)*\d{3}(?:\.\d+)?")
_GROUPED_BY_POINTS = re.compile(r"[-+]?[1-9]\d{0,2}(?:\.\d{3})+")
EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_MOST_GROUPS = 7
_SIGNS = str.maketrans({"−": "-", "’": "'", "\xa0": " ", "\u202f": " ", "\u2009": " "})


class Numbers(NamedTuple):
    values: dict[str, float]  # Of each text that is a number.
    notes: tuple[Note, ...] = ()
    refusal: str = ""


def read_number(text: str) -> float | None:
    """One number that the user typed, or None. 1,234 could be either, so it is none."""
    if text.isdecimal() and len(text) < 300:
        return int(text)  # A float would merge long identifiers.
    if _PLAIN.fullmatch(text):
        return float(text)
    if _WITH_COMMA.fullmatch(text) and not EITHER_WAY.fullmatch(text):
        return _with_comma(text)
    return {"true": 1, "false": 0}.get(text.lower())


def read_numbers(texts: Iterable[str], name: str, separator: str, role: Use) -> Numbers:
    """The numbers among a column's values. `separator` is that of its file, if it is from text."""
    texts = list(texts)
    shares = [text for text in texts if text.endswith("%")]
    # A bare 0 is 0%, and a word is a stray one, as it would be among plain numbers.
    rest = [text for text in texts if not text.endswith("%")]
    if len(shares) > len(rest) and all(x == "0" or not re.search(r"\d", x) for x in rest):
        return _percentages(shares + ["0"] * ("0" in rest), name, separator, role)
    signed = {text: text if text.isascii() else text.translate(_SIGNS) for text in texts}
    points = {text: x for text, own in signed.items() if (x := _with_point(own)) is not None}
    if not separator and len(points) == len(signed) and not any("," in text for text in points):
        return Numbers(points)
    marked = [text for text in signed if "." in text or "," in text]
    proof = next((x for x in marked if x in points and not EITHER_WAY.fullmatch(signed[x])), None)
    if proof is not None and not any("," in text for text in marked):
        return Numbers(points)
    commas = {text: x for text, own in signed.items() if (x := _with_comma(own)) is not None}
    by_comma = [text for text in marked if text in commas and text not in points]
    doubtful = [text for text in marked if EITHER_WAY.fullmatch(signed[text])]
    if by_comma and proof is None:
        return Numbers(commas)
    if by_comma:  # Typed by several hands. Each value is plain, unless it could be either.
        if doubtful:
            return Numbers({}, refusal=_ambiguous(doubtful[0], name))
        said = f"In {quoted(name)}, the comma of {quoted(by_comma[0])} was read as a decimal mark."
        return Numbers(commas | points, (Note(said),))
    if role == "count":  # A count may come with its percentage, or a footnote's mark.
        others = {text: figures.parse(text) for text in signed if text not in points}
        points |= {text: x.value for text, x in others.items() if x and x.kind == "number"}
    if doubtful and proof is None:
        return _settled_by_role(doubtful, points, commas, name, separator, role)
    return Numbers(points)


def _percentages(texts: list[str], name: str, separator: str, role: Use) -> Numbers:
    """Many are measurements. A few are more likely groups, such as strengths of a drug."""
    bare = {text: text.removesuffix("%").strip() for text in texts}
    if role or any(x.endswith("%") for x in bare.values()):
        return Numbers({})
    numbers = read_numbers(bare.values(), name, separator, role).values
    if not all(x in numbers for x in bare.values()):
        return Numbers({})
    if len(texts) <= _MOST_GROUPS:
        said = (
            f"In {quoted(name)}, percentages such as {quoted(texts[0])} were read as levels, since "
            "there are so few. To use them as numbers, remove the % signs."
        )
        return Numbers({}, (Note(said),))
    values = {text: numbers[x] for text, x in bare.items()}
    said = (
        f"In {quoted(name)}, percentages were read as numbers: {texts[0]} is {values[texts[0]]:g}."
    )
    return Numbers(values, (Note(said),))


def _settled_by_role(
    doubtful: list[str],
    points: dict[str, float],
    commas: dict[str, float],
    name: str,
    separator: str,
    role: Use,
) -> Numbers:
    """Every mark in the column could be a decimal mark, or could group thousands."""
    pointed = [text for text in doubtful if "." in text]
    if role == "count" and pointed and not all(text.endswith(".000") for text in pointed):
        said = (
            f"In {quoted(name)}, the point of {quoted(pointed[0])} was read as marking thousands."
        )
        if len(pointed) == len(doubtful):
            return Numbers(commas, (Note(said, alert=separator != ";"),))
    if (separator == ";" and role != "count") or (pointed and role == "count"):
        return Numbers({}, refusal=_ambiguous(doubtful[0], name))
    if pointed and role == "time" and len(pointed) == len(doubtful):
        said = f"In {quoted(name)}, the point of {quoted(pointed[0])} was read as a decimal point."
        return Numbers(points, (Note(said, alert=True),))
    if not (role or pointed):
        said = (
            f"In {quoted(name)}, the comma of {quoted(doubtful[0])} was read as marking thousands."
        )
        return Numbers(points, (Note(said, alert=separator != ","),))
    return Numbers(points)


def _ambiguous(text: str, name: str) -> str:
    return (
        f"In {quoted(name)}, {quoted(text)} may be a decimal or may mark thousands. Save the "
        "column without thousands marks, or with another number of decimals."
    )


def _with_point(text: str) -> float | None:
    if text.isdecimal() and len(text) < 300:
        return int(text)
    if _PLAIN.fullmatch(text):
        return float(text)
    return float(re.sub("[,' ]", "", text)) if _GROUPED.fullmatch(text) else None


def _with_comma(text: str) -> float | None:
    if _WITH_COMMA.fullmatch(text) or _GROUPED_BY_POINTS.fullmatch(text):
        return float(re.sub("[.' ]", "", text).replace(",", "."))
    return None if "." in text or "," in text else _with_point(text)
