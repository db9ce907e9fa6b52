"""A diagram as lines such as "race -> smoke, low", read and written."""

import re
from itertools import product

from ..._errors import TableError, quoted
from ...data.diagrams import Diagram
from .draft import Draft

_SIGNS = {"<->": "<->", "↔": "<->", "->": "->", "→": "->", "<-": "<-", "←": "<-"}
_TOKEN = re.compile(r'"[^"]*"|“[^”]*”|<-+>|-+>|<-+|[↔→←,;]|^\s*#.*|(?<=\s)#(?:\s.*|$)|.')
# Marks that are meant as an arrow, or that belong to DAGitty's text.
_NO_ARROW = re.compile(
    r"=>|[–—]>|- >|--|\s[-–—]\s|^>|<$|[\u2190-\u21ff\u27f0-\u27ff\u2794-\u27bf{}]"
)


def read(text: str) -> Draft:
    draft = Draft()
    for number, line in enumerate(text.splitlines(), 1):
        for groups, signs in _statements(line, number):
            for name in (name for group in groups for name in group):
                draft.add_variable(name, number)
            for left, sign, right in zip(groups, signs, groups[1:], strict=False):
                for one, other in product(left, right):
                    draft.connect(one, sign, other, number)
    return draft


def _statements(line: str, number: int) -> list[tuple[list[list[str]], list[str]]]:
    """For each part between semicolons: its groups of names, and the arrows between them."""
    found, groups, signs, name = [], [list[str]()], list[str](), ""
    tokens = _TOKEN.findall(line)
    if tokens and tokens[-1].lstrip().startswith("#"):
        tokens.pop()
    for token in (*tokens, ";"):
        sign = _SIGNS.get(re.sub("-+", "-", token))
        if not (sign or token in (",", ";")):
            name += token
            continue
        if name.strip():
            groups[-1].append(_name(name.strip(), number))
        elif sign or token == "," or signs or groups[0]:
            raise TableError(
                f"In line {number}, {quoted(line.strip())}, a name is missing. Put one on each "
                "side of every arrow and comma."
            )
        name = ""
        if sign:
            signs.append(sign)
            groups.append([])
        elif token == ";":
            found.append((groups, signs))
            groups, signs = [[]], []
    return found


def _name(typed: str, number: int) -> str:
    if len(typed) > 1 and typed[0] + typed[-1] in ('""', "“”"):
        return typed[1:-1]
    is_cut = typed.count("(") != typed.count(")") or (typed[0] == "'") != (typed[-1] == "'")
    if is_cut or typed.count('"') % 2:
        raise TableError(
            f"In line {number}, {quoted(typed)} has a bracket or quote that is not closed. Put "
            "double quotes round a name that holds a comma."
        )
    if _NO_ARROW.search(typed):
        raise TableError(
            f"In line {number}, {quoted(typed)} has no arrow that can be read. Write one as ->, or "
            "put double quotes round a name that holds such a mark."
        )
    return " ".join(typed.split())


def write(diagram: Diagram) -> str:
    """A line for each cause, and for each variable that has no arrow."""
    lines = []
    linked = {name for arrow in diagram.arrows for name in arrow}
    for name in diagram.names:
        effects = list(map(_written, diagram.effects_of(name)))
        if effects:
            lines.append(f"{_written(name)} -> {', '.join(effects)}")
        elif name not in linked:
            lines.append(_written(name))
    return "\n".join(lines)


def _written(name: str) -> str:
    needs_quotes = re.search(r"[,;#↔→←()']|->|<-|\s\s|^\s|\s$", name) or _NO_ARROW.search(name)
    return f'"{name}"' if needs_quotes else name
