"""The lines under %%dataset: definitions of columns, and declarations of what columns mean."""

import re
from typing import NamedTuple

from .._errors import TableError, quoted, suggestion
from ..data.declarations import Declaration

Definitions = tuple[tuple[str, str], ...]
Declarations = tuple[tuple[str, Declaration], ...]  # A column may have several.

_NAME = r"(?:`(?P<odd>[^`]+)`|(?P<plain>[^\W\d][\w.]*))"
_DEFINITION = re.compile(rf"\s*{_NAME}\s*=(?!=)(?P<text>.*)")
_KINDS = ("label", "levels", "reference", "event")
_DECLARATION = re.compile(
    rf"\s*(?P<kind>{'|'.join(_KINDS)})\s+(?:`(?P<odd>[^`]+)`|(?P<plain>[^:=`,\s][^:=`,\t]*?))"
    r"\s*:(?P<text>.*)",
    re.I,
)
_BEFORE_COMMENT = re.compile(r"""(?:"[^"]*"|'[^']*'|`[^`]*`|[^#])*""")
_UNFINISHED = re.compile(r"(?:[-+*/,(\[\\=<>]|\b(?:and|or|not))$", re.I)
# A quote opens only at the start of a word, so that Crohn's needs none.
_QUOTED = r"""(?<!\w)(?:"(?:[^"]|"")*"|'[^']*'|“[^”]*”)(?!\w)"""
_WORDS = re.compile(rf"(?:{_QUOTED}|(?<!\s)#|#(?=\S)|[^#])*")
_ITEM = re.compile(rf"(?:{_QUOTED}|[^,])+")
_CODE_AND_LABEL = re.compile(rf"\s*(?P<code>{_QUOTED}|[^=]*[^=<>\s])\s*=(?P<label>.*)")


class Lines(NamedTuple):
    definitions: Definitions = ()
    declarations: Declarations = ()


def is_statement(line: str) -> bool:
    """Whether a line defines or declares, and so is no row of pasted data."""
    return bool(_DEFINITION.match(line) or _DECLARATION.match(line))


def split_lines(text: str) -> tuple[list[str], list[str]]:
    """The definitions and comments; and the declarations, each joined to any that go on it."""
    others, declaring, goes_on = [], list[str](), False
    for line in text.splitlines():
        is_new = _DECLARATION.match(line) is not None
        if not (is_new or goes_on):
            others.append(line)
            continue
        said = _WORDS.match(line)[0]  # type: ignore[index]
        others += filter(None, [line.removeprefix(said)])
        declaring.append(said.strip() if is_new else f"{declaring.pop()} {said.strip()}".rstrip())
        goes_on = declaring[-1].endswith((",", ":"))
    return others, declaring


def read_lines(text: str) -> Lines:
    others, declaring = split_lines(text)
    return Lines(_definitions(others), tuple(map(_declaration, declaring)))


def _definitions(lines: list[str]) -> Definitions:
    """A line goes on in the next if it is unfinished, or if the next is indented further."""
    found: list[tuple[str, str]] = []
    margin = 0
    for whole in lines:
        line = re.match(_BEFORE_COMMENT, whole)[0].rstrip()  # type: ignore[index]
        if not line:
            continue
        indent, match = len(line) - len(line.lstrip()), _DEFINITION.match(line)
        if found and (_is_unfinished(found[-1][1]) or (indent > margin and not match)):
            name, so_far = found.pop()
            so_far = so_far.removesuffix("\\").rstrip()
            found.append((name, f"{so_far} {line.strip()}".strip()))
        elif match:
            found.append((match["odd"] or match["plain"], match["text"].strip()))
            margin = indent
        else:
            raise _unreadable(line.strip())
    return tuple(found)


def _is_unfinished(expression: str) -> bool:
    bare = re.sub(r"""\"[^"]*"|'[^']*'|`[^`]*`""", "x", expression)
    return not bare or bare.count("(") > bare.count(")") or _UNFINISHED.search(bare) is not None


def _unreadable(line: str) -> TableError:
    word = re.split(r"[\s:]", line)[0].lower()
    if word in ("id", "design", "order"):
        return TableError(f"The line {quoted(line)} belongs on the first line, as --{word}.")
    if word in _KINDS or ":" in line:
        close = "" if word in _KINDS else suggestion(word, _KINDS)
        return TableError(
            f"The line {quoted(line)} is no declaration.{close} Write label, levels, reference or "
            "event, then a column and a colon, as in levels smoke: 1 = Smoker, 2 = Non-smoker."
        )
    return TableError(
        f"The line {quoted(line)} is no definition. Write a name, = and an "
        "expression, as in old = age >= 65. A name with spaces goes in `backticks`."
    )


def _declaration(line: str) -> tuple[str, Declaration]:
    match = _DECLARATION.match(line)
    assert match is not None
    kind, column, text = match["kind"].lower(), match["odd"] or match["plain"], match["text"]
    if not _unquoted(text):
        raise TableError(f"The line {quoted(line)} has nothing after its colon. Finish it.")
    if kind == "label":
        return column, Declaration(label=_unquoted(text))
    if kind == "reference":
        return column, Declaration(reference=_unquoted(text))
    if kind == "event":
        return column, Declaration(event=tuple(filter(None, map(_unquoted, _ITEM.findall(text)))))
    return column, Declaration(levels=_levels(text, line))


def _levels(text: str, line: str) -> tuple[tuple[str, str], ...]:
    """Each code with its label. What follows a comma and has no code is more of the last label."""
    pairs: list[tuple[str, str]] = []
    for item in filter(str.strip, _ITEM.findall(text)):
        if match := _CODE_AND_LABEL.match(item):
            pairs.append((match["code"], match["label"]))
        elif pairs:
            pairs[-1] = pairs[-1][0], f"{pairs[-1][1]},{item}"
        else:
            raise TableError(
                f"In {quoted(line)}, {quoted(item.strip())} has no code. Write each code, = and "
                "its label, as in 1 = Smoker, 2 = Non-smoker."
            )
    for _, label in pairs:
        if not _is_quoted(label) and re.search(r"[\s;]\d+ ?=", label):
            raise TableError(
                f"In {quoted(line)}, {quoted(label.strip())} seems to hold another code. Put a "
                "comma before each code; or if it is one label, put it in quotes."
            )
    labels = {_unquoted(code): _unquoted(label) for code, label in pairs}
    if len(labels) < len(pairs) or "" in labels.values():
        raise TableError(f"In {quoted(line)}, a code has two labels, or none. Give each code one.")
    return tuple(labels.items())


def _is_quoted(text: str) -> bool:
    return re.fullmatch(_QUOTED, text.strip()) is not None


def _unquoted(text: str) -> str:
    text = text.strip()
    return text[1:-1].replace('""', '"') if _is_quoted(text) else text
