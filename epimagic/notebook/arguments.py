"""The magic line. Neither shlex nor magic_arguments copes with Crohn's and --title="A b"."""

import keyword
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .._errors import TableError, quoted
from ..analyses import elsewhere
from ..analyses.common.analysis import Analysis
from ..analyses.common.declaring import Option
from ..analyses.common.parsers import text
from ..analyses.common.registry import ANALYSES, CALCULATORS
from ..datasets.options import DatasetOptions, is_a_line

# A quote opens only at the start of a value, and closes only before a space.
_QUOTED = r"""(--[\w-]+=)?(?:"(.*?)"|'(.*?)'|[“‘](.*?)[”’])(?!\S)"""
# A list of which only some items are in quotes, as in sex,"age / 10".
_ITEMS = r"""(?:\w[\w.]*,)+"[^"]* [^"]*"(?:,\w[\w.]*|,"[^"]*")*|"[^"]* [^"]*"(?:,\w[\w.]*)+"""
_WORD = re.compile(rf"(?:{_ITEMS})(?!\S)|{_QUOTED}|\S+")
_FILE: Option[Any, Any] = Option(
    None, text, "read a CSV, text, xlsx, Stata, SPSS, SAS, R or Parquet file"
)
_HELP: Option[Any, Any] = Option(False, bool, "show this help")
_SAVING: dict[str, Option[Any, Any]] = {
    "save": Option(None, text, "write the plot to an SVG, PDF or PNG file"),
    "overwrite": Option(False, bool, "with --save: replace the file if it exists"),
}
REPEATABLE = ("cut", "spline", "missing", "split", "where")


def flags(kind: Analysis[Any, Any]) -> dict[str, Option[Any, Any]]:
    """Every flag of an analysis's magic: the magic's own, then the function's options."""
    plots = (*kind.view.plots, "flow") if kind.takes else tuple(kind.view.plots)
    own: dict[str, Option[Any, Any]] = {
        "edit": Option(False, bool, "show the table as boxes, with results that follow"),
        "plot": Option(None, text, "add a picture; the first is the default", plots),
        **_SAVING,
        "practice": Option(False, bool, "hide the answers, and ask questions"),
        "ask": Option(None, text, "with --practice: the questions' names, with commas; or all"),
        "seed": Option(None, text, "with --practice: makes its new numbers repeatable"),
        "name": Option(None, text, "bind the result to this variable"),
        "file": _FILE,
        "help": _HELP,
    }
    if kind.takes is None:
        del own["file"]
    if not kind.view.has_exercises:
        own = {name: x for name, x in own.items() if name not in ("practice", "ask", "seed")}
    options = {name: x for name, x in kind.options.declared().items() if name not in own}
    return {as_flag(name): option for name, option in (own | options).items()}


def dataset_flags() -> dict[str, Option[Any, Any]]:
    """Every flag of %%dataset. Its definitions and declarations are the cell's lines instead."""
    options = {name: x for name, x in DatasetOptions.declared().items() if not is_a_line(x)}
    own: dict[str, Option[Any, Any]] = {
        "edit": Option(False, bool, "set labels, levels, references and events by clicking"),
        "plot": Option(None, text, "add the diagram of the rows left out", ("flow",)),
        "plot_title": Option(None, text, "title of the diagram"),
        **_SAVING,
        "name": Option(None, text, "bind the dataset to this variable"),
        "file": _FILE,
    }
    return {as_flag(name): option for name, option in (own | options | {"help": _HELP}).items()}


def as_flag(name: str) -> str:
    """An option's flag: --as-typed for as_typed."""
    return "--" + name.replace("_", "-")


def as_word(value: str) -> str:
    """A value written so that it parses back."""
    if re.fullmatch(r"[\w.%:,/+=-]+", value) and not value.startswith("--"):
        return value
    if '"' not in value:
        return f'"{value}"'
    # A quote closes only before a space, so one kind may still stand inside the other.
    return f"“{value}”" if re.search(r"'\s", value) else f"'{value}'"


def unquoted(word: str) -> str:
    """The word without any quotes round it."""
    return _split_words(word)[0].value or word


def comment_of(line: str) -> str:
    """Any comment that ends the line, with its mark."""
    starts = (match.start() for match in _WORD.finditer(line) if match[0] == "#")
    return line[next(starts, len(line)) :].strip()


class _Word(NamedTuple):
    typed: str
    value: str | None  # Without its quotes. A flag has one only if it follows an equals sign.
    is_flag: bool


@dataclass
class Arguments:
    """A parsed line: its options by name, and the words that no flag took."""

    options: dict[str, Any] = field(default_factory=dict)
    data: list[str] = field(default_factory=list)

    def add(self, name: str, value: str | bool) -> None:
        """Repeated values are joined by semicolons. Conditions may hold one, and are listed."""
        if (earlier := self.options.get(name)) is None:
            self.options[name] = value
        elif name == "where":
            self.options[name] = [*as_list(earlier), value]
        else:
            self.options[name] = f"{earlier};{value}"


def as_list(value: Any) -> list[Any]:
    """Each value of a flag that may have been given several times."""
    return value if isinstance(value, list) else [value]


def parse(
    line: str,
    known: Mapping[str, Option[Any, Any]],
    has_body: bool,
    repeatable: Collection[str] = REPEATABLE,
) -> Arguments:
    """The line's options and data."""
    words, arguments = _split_words(line), Arguments()
    while words:
        word, value, is_flag = words.pop(0)
        if not is_flag:
            arguments.data.append(word)
            continue
        flag = "--" + word.lstrip("-–—").replace("_", "-")
        flag = "--help" if flag == "--h" else flag
        if flag not in known:
            raise TableError(
                f"There is no option {word} here.{_advice(flag, known)} --help lists them all."
            )
        name, option = flag[2:].replace("-", "_"), known[flag]
        if name in arguments.options and name not in repeatable:
            raise TableError(f"The option {flag} is given twice. Keep one.")
        following = words[0].value if words and not words[0].is_flag else None
        if name == "plot" and not (has_body or arguments.data or following in option.choices):
            following = None  # In "%twobytwo --plot 11 9 5 15" the 11 is data.
        if value is None and option.default is not False and following is not None:
            value = words.pop(0).value
            is_list = option.reads or name in ("x_limits", "y_limits")
            if is_list and (has_body or arguments.data):
                value = _with_rest_of_list(value, words)
        if value is None and option.default is not False and name != "plot":
            raise TableError(f"The option {flag} needs a value: {option.help}.")
        arguments.add(name, True if value is None else value)
    variable = arguments.options.get("name", "_")
    if not variable.isidentifier() or keyword.iskeyword(variable):
        raise TableError(
            f"{quoted(variable)} cannot be a variable's name. Use a word such as result."
        )
    return arguments


def _advice(flag: str, known: Collection[str]) -> str:
    """Which magics have a flag that this one lacks, or else its nearest spelling."""
    if flag == "--define":
        return " Define columns in the lines under %%dataset, as in old = age >= 65."
    kinds = ANALYSES | CALCULATORS
    magics = {f"%{name}": flags(kind) for name, kind in kinds.items()}
    places = elsewhere.advice(flag, known, magics | {"%%dataset": dataset_flags()})
    option = DatasetOptions.declared().get(flag[2:])
    if not (option and is_a_line(option)):
        return places
    is_a_flag_too = any(flag in own for own in magics.values())
    return (
        f"{places if is_a_flag_too else ''} Under %%dataset, it is a line such as “{option.help}”."
    )


def _with_rest_of_list(value: str | None, words: list[_Word]) -> str | None:
    """The value with the words that follow its commas, as in "--adjust-for age, race"."""
    while value and value.endswith(",") and words and not words[0].is_flag:
        value += f" {words.pop(0).value}"
    return value


def _split_words(line: str) -> list[_Word]:
    """The words of the line, up to any comment."""
    words: list[_Word] = []
    for match in _WORD.finditer(line):
        word, inside = match[0], next((g for g in match.groups()[1:] if g is not None), None)
        if word == "#":
            break
        if inside is None and re.fullmatch(_ITEMS, word):
            inside = word.replace('"', "")
        if inside is None and re.match(r'(--[\w-]+=)?["“]', word):
            raise TableError(f"The quote in {word} is never closed. Add the closing quote.")
        if re.match(r"(?:--|[–—])[A-Za-z]|-h$|-(?:edit|plot|level|method)$", word):
            flag, equals, value = word.partition("=")
            if inside is not None:
                value = inside
            words.append(_Word(flag, value if equals else None, is_flag=True))
        else:
            words.append(_Word(word, word if inside is None else inside, is_flag=False))
    return words
