"""Remnants of HTML, LaTeX, Markdown and Python literals, reduced to cells. Nothing is evaluated."""

import ast
import html
import re
import warnings
from itertools import product

from .grid import Row

_ATTRIBUTES = r"(?: [^<>]{0,300})?"
_INLINE_TAG = re.compile(rf"</?(?:[abiu]|em|strong|span|font|small|sub){_ATTRIBUTES}>", re.I)
_BREAK = re.compile(rf"<br ?/?>|</?(?:p|div){_ATTRIBUTES}>", re.I)
_NOTE = re.compile(
    rf"<sup{_ATTRIBUTES}>(?:(?!</?sup).){{0,300}}</sup>|(?<=\d)<sub{_ATTRIBUTES}>[^<>]{{0,8}}</sub>"
    r"|<(a|span) [^<>]{0,300}(?:foot|note|fn|xref|super)[^<>]{0,300}>[^<>]{0,4}</\1>",
    re.I,
)
_TAG_IN_NUMBER = re.compile(rf"(?<=\d)</?(?:a|span|font|small){_ATTRIBUTES}>(?=\d)", re.I)
_ENTITY = re.compile(r"&(?:nbsp|thinsp|amp|lt|gt|le|ge|minus|quot|#x?\w{2,5});")
_EMPHASIS = re.compile(r"(\*{1,3}|_{1,3}|`)(\S(?:.*\S)?)\1")
_LITERAL_START = re.compile(r"[\s\ufeff]*(?:\w{1,80} ?= ?)?(?=[\[({]|(?:np\.|numpy\.)?array\()")
_LATEX_RULE = re.compile(
    r"\\(?:hline|toprule|midrule|bottomrule|addlinespace|centering|small)\b"
    r"|\\(?:cline|cmidrule(?:\(\w*\))?|label|end)\{[^{}]*\}"
    r"|\\begin\{\w+\*?\}(?:\[[\w!]*\])?(?:\{(?:[^{}]|\{[^{}]*\})*\})*"
)
_LATEX_STYLE = re.compile(
    r"\\(?:text(?:bf|it|rm|sf|color\{\w*\})?|emph|underline|[fm]box|math(?:bf|rm)|num|caption|multirow\{\d+\}\{[^{}]*\})"
    r"\{([^{}]*)\}"
)
_LATEX_SPAN = re.compile(r"\\multicolumn\{(\d{1,2})\}\{[^{}]*\}\{([^{}]*)\}")
_LATEX_NOTE = re.compile(
    r"\\(?:textsuperscript|tnote|footnote)\{[^{}]*\}|\\footnotemark(?:\[\d+\])?|\\d?dag(?:ger)?\b"
    r"|\$\^(?:\{[^{}]*\}|\\?\w+|\*)\$"
)
_LATEX_SIGNS = {"{,}": ",", r"\,": "\u202f", "~": " ", r"\Sigma": "Σ"}
_LATEX_SIGNS |= {r"\leq": "≤", r"\le$": "≤", r"\geq": "≥", r"\ge$": "≥"}
_LATEX_END = re.compile(r"\\(?:\\|begin|caption|[hc]line|\w+rule)")
_LATEX_SPACER = re.compile(r"[\\ ]*\\hspace\{[^{}]*\}[\\ ]*")


def without_remnants(text: str) -> str:
    """Drop formatting tags left by copying. Any other tag is somebody's label."""
    if "<" in text:
        # A tag between digits must not join them, so the cell is marked as unreadable.
        text = _TAG_IN_NUMBER.sub("?", _NOTE.sub("", text))
        text = _BREAK.sub(" ", _INLINE_TAG.sub("", text))
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text) if "&" in text else text


def without_emphasis(cell: str) -> str:
    cell = cell.strip()
    emphasised = _EMPHASIS.fullmatch(cell) if cell[:1] in "*_`" else None
    return emphasised[2] if emphasised and emphasised[2].strip("*") else cell


def literal(text: str) -> object | None:
    """The list or dict that the text spells, as Python or NumPy prints it."""
    start = _LITERAL_START.match(text)
    if not start:
        return None
    text = text[start.end() :].strip().replace("\xa0", " ")
    if array := re.fullmatch(r"(?:np\.|numpy\.)?array\((.*\])(?:, dtype=\w+)?\)", text, re.S):
        text = array[1]
    if not (text.startswith(("[", "(", "{")) and text.endswith(("]", ")", "}"))):
        return None
    if re.fullmatch(r"[\[\]\d\s.]+", text):
        text = re.sub(r"(?<=[\d.\]])\s+(?=[\d\[])", ",", text)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            value = ast.literal_eval(text)
    except ValueError, SyntaxError, TypeError, MemoryError, RecursionError:
        return None
    return value if isinstance(value, list | tuple | dict) else None


def latex_rows(text: str) -> list[Row] | None:
    if not (
        "&" in text and re.search(r"\\begin\{(?:tabular|array|longtable)|\\\\ *($|\n|\\)", text)
    ):
        return None
    rows = []
    for number, line in _latex_lines(text):
        line = _LATEX_NOTE.sub("", line)
        for sign, character in _LATEX_SIGNS.items():
            line = line.replace(sign, character)
        line = _LATEX_STYLE.sub(r"\1", _LATEX_STYLE.sub(r"\1", _LATEX_RULE.sub("", line)))
        line = _LATEX_SPAN.sub(lambda span: span[2] + "&" * (int(span[1]) - 1), line)
        for part in filter(str.strip, re.split(r"\\\\(?:\[[\w.]*\])?", line)):
            cells = [re.sub(r"(?<!\\)\$", "", cell) for cell in re.split(r"(?<!\\)&", part)]
            cells = [re.sub(r"\\([%&_#$])", r"\1", cell).strip() for cell in cells]
            rows.append(Row(f"line {number}", cells))
    spacers = {j for row in rows for j, x in enumerate(row.cells) if _LATEX_SPACER.fullmatch(x)}
    for j, (_, cells, _) in product(sorted(spacers, reverse=True), rows):
        cells[j : j + 2] = [_LATEX_SPACER.sub("", " ".join(cells[j : j + 2])).strip()]
    return rows


def _latex_lines(text: str) -> list[tuple[int, str]]:
    """Numbered lines less comments. A row that was broken at an ampersand is on one line."""
    lines = [(0, "")]
    for number, typed in enumerate(text.split("\n"), 1):
        (start, above), line = lines[-1], re.sub(r"(?<![\\\d])%.*", "", typed).strip()
        is_open = above and not _LATEX_END.search(above.rpartition("&")[2])
        if is_open and (above.endswith("&") or line.startswith("&")):
            lines[-1] = start, f"{above} {line}"
        else:
            lines.append((number, line))
    return lines
