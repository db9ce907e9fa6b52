"""The docstring of an analysis's function, in numpydoc's form, from what the analysis declares."""

import inspect
import textwrap
from collections.abc import Iterable, Mapping
from typing import Any, get_args, get_origin

from ...data.diagrams import Diagram
from .analysis import Analysis
from .result import Result

_WIDTH = 84
_TYPE_NAMES = {Iterable: "list", Mapping: "dict"}


def write_docstring(kind: Analysis[Any, Any], closing: str) -> str:
    """The summary, parameters and result of an analysis, and then its own `closing` sections."""
    declared = kind.options.declared()
    data = [] if kind.takes is None else [_describe_data(kind)]
    shaping = [_describe_option(kind, name) for name, x in declared.items() if not x.reads]
    reading = [_describe_option(kind, name) for name, x in declared.items() if x.reads]
    sections = {
        "Parameters": [*data, *shaping],
        "Returns": [_describe_result(kind)],
        "Other Parameters": reading,
        "Raises": [
            _entry("TableError", "If the input cannot be used. The message says how to mend it.")
        ],
    }
    parts = [inspect.getdoc(kind.result) or ""]
    for title, entries in sections.items():
        if entries:
            parts.append("\n".join([title, "-" * len(title), *entries]))
    return "\n\n".join([*parts, inspect.cleandoc(closing)])


def _entry(heading: str, text: str) -> str:
    lines = textwrap.wrap(text, _WIDTH, break_on_hyphens=False)
    return "\n    ".join([heading, *lines])


def _quote_all(names: Iterable[str]) -> str:
    return ", ".join(f'"{name}"' for name in names)


def _describe_data(kind: Analysis[Any, Any]) -> str:
    entry = _entry(
        "data : str, list, dict, array, Path, data frame or Dataset",
        "A table of counts, or rows of data whose columns the other parameters name. A str is "
        "always the table itself, and never a file's name. As text, a table looks like this:",
    )
    if kind.takes is Diagram:
        entry = _entry("text : str or Path", "Lines of arrows, or DAGitty's text, as here:")
    return f"{entry}\n\n{textwrap.indent(kind.example, ' ' * 8)}\n"


def _describe_option(kind: Analysis[Any, Any], name: str) -> str:
    option = kind.options.declared()[name]
    text = f"{option.help[0].upper()}{option.help[1:]}."
    if option.choices:
        types = "str"
        text += f" One of {_quote_all(option.choices)}."
    else:
        types = _name_types(kind.options.given_type(name))
    default = "optional" if option.default is None else f"default {option.default!r}"
    return _entry(f"{name} : {types}, {default}", text)


def _name_types(annotation: Any) -> str:
    """A union in words, such as "str or float or list"."""
    members = [get_origin(member) or member for member in get_args(annotation) or [annotation]]
    return " or ".join(_TYPE_NAMES.get(member, member.__name__) for member in members)


def _describe_result(kind: Analysis[Any, Any]) -> str:
    own = [name for name in vars(kind.result) if name[0] != "_" and not hasattr(Result, name)]
    members = ", ".join(f"`{name}`" for name in own)
    return _entry(
        kind.result.__name__,
        "A `Result`, which displays as its report. To the members that every result has, it adds "
        f"{members}. Its `plot` draws {_quote_all(kind.view.plots)}.",
    )
