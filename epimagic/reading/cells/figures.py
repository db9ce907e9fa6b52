"""What one cell's text says as a number."""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from numbers import Number
from typing import Literal, NamedTuple

import numpy as np

from ...data import vocabulary


class Exact(str):
    """Text made from a real number, so its point is a decimal point."""


class Label(str):
    """Text known to be a label, even if it is a number."""


class Figure(NamedTuple):
    """A cell that holds a number, or stands where one should."""

    # A summary is an estimate with its interval; a remark is "ref", "NS" or "p = 0.03".
    kind: Literal["number", "percent", "summary", "remark", "unusable"]
    value: float = math.nan
    size: float | None = None  # The 20 of "11/20".
    percent: float | None = None  # The 55 of "11 (55%)".
    mark: str = ""  # The point or comma of "200.712", which may group or may be decimal.
    places: int = 0  # How many decimals were written.
    may_be_label: bool = False  # "11a" and "n = 20" are counts only among other counts.
    may_swap: bool = False  # In "55 (11)", either number could be the count.

    @property
    def is_whole(self) -> bool:
        return self.kind == "number" and self.value.is_integer()

    @property
    def looks_like_count(self) -> bool:
        return self.is_whole and not self.places


SIZE_IN_LABEL = re.compile(r",? ?[(\[（]?\bn ?= ?(\d[\d,. ]*\d|\d)[)\]）]?$", re.I)
OUT_OF = vocabulary.words_for("out_of")
STATISTIC = (
    r"(?:[pP](?:[- ]?val(?:ue)?)?|a?OR|RR|HR|RD|[χX][2²]|[PN]PV|[Ss]ensitivity|[Ss]pecificity)"
)
CELL_NAME = r"(?:[a-d](?: ?\+ ?[a-d])*|[TF][PN])"
FOOTNOTE = (
    rf"(?:[{vocabulary.FOOTNOTE_MARKS}⁰¹²³⁴⁵⁶⁷⁸⁹]+(?:[,˒][ᵃ-ᶻ¹²³⁴-⁹])*"
    r"|(?<=[\d)%])(?:#|\[(?:\^\w{1,9}|[a-z\d])\]|\^\{[^{}]{1,9}\}|\^[a-z\d,]{1,3}\^?))"
)

_NUMBER = r"[-+]?(?:\d(?:[\d.,'_ ]*\d)?\.?|\.\d+)(?:[eE][-+]?\d+)?"
_DECIMAL = r"-?\d*[.,]\d+"
_SHARE = r"\d*[.,]?\d+"
_COUNT = rf"(?P<count>{_NUMBER})(?: ?(?:/|{OUT_OF}) ?(?P<size>{_NUMBER}))?"
_COUNT_FIRST = re.compile(
    rf"{_COUNT}(?: ?[(\[] ?(?P<percent><?{_NUMBER}) ?(?P<sign>%(?:[;,][^()]*)?)? ?[)\]]"
    rf"(?: ?[(\[]{_SHARE}%?[)\]])?)?"
)
_PERCENT_FIRST = re.compile(
    rf"(?!\d+ ?[(\[] ?[nN])(?P<percent>{_NUMBER}) ?%? ?[(\[] ?(?:[nN] ?= ?)?{_COUNT} ?[)\]]"
)
# Shares stacked under a count, as in a cell of SAS or sjPlot.
_STACKED = re.compile(
    rf"(?P<count>\d[\d,]*?)(?:/(?P<size>\d+))?(?:[,;]? | ?[=/] ?)(?P<percent>{_SHARE})"
    rf"(?: ?%(?: {_SHARE} ?%)*|(?<=\.\d\d)(?: \d+\.\d\d){{2,}})"
)
_PERCENT = re.compile(rf"\(?(?P<percent>{_NUMBER}) ?%\)?")
_SUMMARY = re.compile(
    rf"[<>] ?0?[.,]\d+|(?:{_NUMBER} ?%? ?)?[(\[](?:95% ?CI:?)?[-–\d.,;% to]+[)\]]"
)
_REMARK = re.compile(
    rf"(?i:(?:1(?:[.,]0+)? ?)?\(?ref(?:\.|erence|erent)?\)?|n\.?s\.?)"
    rf"|\(?{STATISTIC} ?[=<>≤:]? ?(?:{_DECIMAL}.*|\d+ ?%)"
    rf"|{_DECIMAL} ?[×x] ?10\^?-?\d*"
    rf"|{_DECIMAL} ?(?:[-–]|to|, ) ?{_DECIMAL}[a-f]?|{_DECIMAL} \([-–\d.,; to]+\) ?[a-f]"
)
_DAMAGED = re.compile(
    r"[<>≤≥~] ?\d+|(?=.*\d)[\d.,lIOo?]+|[-–—*xX]|\*+|#[A-Z/0]+[!?]?|-?inf|10\^\d+|10[⁰¹²³⁴-⁹]+"
)
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,'_ ])(?:\d{3}\1|\d{2}\1)*\d{3}")
_NAME = rf"(?:{CELL_NAME}|(?i:(?:true|false) (?:posi|nega)tives?)(?: \([TF][PN]\))?)"
_NAMED = re.compile(
    rf"(?:{_NAME}[ =:]{{1,3}})?(?:{_NAME}|\({_NAME}\))(?: ?[=:])? ?(?<=[ =:)])(\d.*)"
    r"|[^\W\d]+ \d+ ([\d.]+% \(\d+/\d+\))"  # Its own sums vouch for a cell under a caption.
    rf"|{_NAME} \((\d+)\)"
    rf"|(\d.*?) ?(?:\((?:{_NAME}|(?i:n|(?:grand )?total))\)| [TF][PN])"
)
_MAYBE_NAMED = re.compile(
    r"(?:[A-Z][A-Z\d]?|[nm]\d?) ?= ?(?:[A-Z +]+= ?)?(\d.*)"
    r"|(\d.*?) ?_?[a-f](?:, ?[a-f])*|(\d+) ?\([A-D]\)"
)
_FOOTNOTES = re.compile(rf"(?<!\S)\*+|{FOOTNOTE}(?!\d)")  # Never between two digits.
_SIGNS = str.maketrans({"−": "-", "’": "'", "٬": "'", "٫": ".", "·": ".", "{": "(", "}": ")"})


def as_text(value: object) -> str:
    """A value from a list, a frame or a workbook as a cell."""
    if type(value) is int and abs(value) < 10**100:
        return Exact(value)  # A float would merge long identifiers.
    if isinstance(value, str):
        return value if isinstance(value, Label | Exact) else value.strip()
    if isinstance(value, bool) or not isinstance(value, Number):
        return "" if value is None else str(value)
    if isinstance(value, np.integer):
        return as_text(int(value))
    try:
        number = float(value)  # type: ignore[arg-type]
    except OverflowError, TypeError, ValueError:
        return "inf"
    if math.isnan(number):
        return ""
    return Exact(int(number) if number.is_integer() else repr(number))


def parse(text: str) -> Figure | None:
    """None for an empty cell or plain text."""
    if isinstance(text, Label):
        return None
    if isinstance(text, Exact) or text.isdecimal():
        return Figure("number", float(text))
    return _parse_written(text) if 0 < len(text) <= 80 else None


def is_number(text: str) -> bool:
    if text.isdecimal():
        return not isinstance(text, Label)
    figure = parse(text)
    return bool(figure and figure.kind not in ("remark", "unusable") and not figure.may_be_label)


def looks_like_count(text: str) -> bool:
    figure = parse(text)
    return figure is not None and figure.looks_like_count


def are_statistics(texts: Iterable[str]) -> bool:
    """Whether cells end in a p or an interval, with at most a test's value and df before it."""
    cells = list(texts)
    figures = list(map(parse, cells)) if len(cells) <= 3 else []
    if not figures or not (first := figures[0]) or not (last := figures[-1]):
        return False
    is_result = last.kind in ("summary", "remark") or (last.kind == "number" and 0 < last.value < 1)
    is_test = not first.looks_like_count or (first.mark == "." and first.percent is None)
    return is_result and is_test and all(figures)


def as_decimal(figure: Figure) -> Figure:
    """The other reading of "200.712"."""
    if not figure.mark:
        return figure
    if figure.size is not None:
        return Figure("number", figure.value, figure.size / 1000)
    return Figure("number", figure.value / 1000, places=3)


def point_as_decimal(figure: Figure) -> Figure:
    return as_decimal(figure) if figure.mark == "." else figure


def swapped(figure: Figure) -> Figure:
    """The other reading of "55 (11)"."""
    if not figure.may_swap or figure.percent is None:
        return figure
    return Figure("number", figure.percent, percent=figure.value)


@lru_cache(maxsize=4096)
def _parse_written(written: str) -> Figure | None:
    if written[0] == written[-1] == "$":
        written = re.sub(r"\\mathbf\{(.*)\}|\\(?=%)", r"\1", written[1:-1].replace("{,}", ","))
    if _DAMAGED.fullmatch(written) and not written.isascii():
        return Figure("unusable")  # 10² may be a hundred.
    text = written if written.startswith("10^") else _FOOTNOTES.sub("", written).strip() or written
    text = re.sub(r" +(?=[(\[])", " ", unicodedata.normalize("NFKC", text).translate(_SIGNS))
    if figure := _counted(text):
        return figure
    for pattern in (_NAMED, _MAYBE_NAMED):
        if (named := pattern.fullmatch(text)) and (figure := _counted(named[named.lastindex or 0])):
            return figure._replace(may_be_label=pattern is _MAYBE_NAMED)
    if share := _PERCENT.fullmatch(text):
        decimals = re.split("[.,]", share["percent"])[1:]
        return Figure("percent", _share(share["percent"]), places=len("".join(decimals)))
    if _REMARK.fullmatch(text):
        return Figure("remark")
    if _SUMMARY.fullmatch(text):
        return Figure("summary")
    if _DAMAGED.fullmatch(text) or vocabulary.means(vocabulary.MISSING, text):
        return Figure("unusable")
    return None


def _counted(text: str) -> Figure | None:
    """A count, perhaps with its denominator or a share on either side."""
    usual, reversed_ = _COUNT_FIRST.fullmatch(text), _PERCENT_FIRST.fullmatch(text)
    match = _STACKED.fullmatch(text) or usual or reversed_
    if not match:
        return None
    figure = _figure(match)
    if math.isnan(figure.percent or 0) and not match["percent"].startswith("<"):
        return None  # The brackets hold an interval.
    if usual and reversed_ and (other := _figure(reversed_)).looks_like_count:
        is_share = bool(figure.places) or text.startswith("0.")
        return (other if is_share else figure)._replace(may_swap=True)
    return figure


def _figure(match: re.Match[str]) -> Figure:
    value, mark = _value(match["count"])
    size, size_mark = _value(match["size"]) if match["size"] else (None, "")
    if math.isnan(value) or (size is not None and math.isnan(size)):
        return Figure("unusable")
    decimals = re.search(r"[.,](\d+)$", match["count"])
    places = len(decimals[1]) if decimals and not _GROUPED.fullmatch(match["count"]) else 0
    percent = _share(match["percent"]) if match["percent"] else None
    return Figure("number", value, size, percent, mark or size_mark, places)


def _share(text: str) -> float:
    return _value(text.replace(",", "."), decimal=True)[0]


def _value(text: str, decimal: bool = False) -> tuple[float, str]:
    """The number, with its mark if one point or comma was taken to group thousands."""
    digits = text.lstrip("+-")
    sign = -1 if text.startswith("-") else 1
    if not decimal and (grouped := _GROUPED.fullmatch(digits)):
        mark = grouped[1]
        doubtful = mark in ".," and digits.count(mark) == 1
        return sign * float(digits.replace(mark, "")), mark if doubtful else ""
    whole, fraction = re.fullmatch(r"(.*?)(?:[.,](\d*))?", digits).groups()  # type: ignore[union-attr]
    if grouped := _GROUPED.fullmatch(whole):
        whole = whole.replace(grouped[1], "")
    try:
        return sign * float(f"{whole}.{fraction}" if fraction else whole.replace("_", " ")), ""
    except ValueError:
        return math.nan, ""
