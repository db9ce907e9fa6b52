"""The %export magic: variables and text, named on its line or in its cell, to a Word file."""

import re
from collections.abc import Iterator
from typing import Any

from .._errors import TableError, quoted, suggestion
from ..analyses.common.declaring import Option
from ..analyses.common.parsers import text
from ..analyses.common.result import Result
from ..datasets import Dataset
from ..papers.document import write
from . import arguments, helptext

FLAGS: dict[str, Option[Any, Any]] = {
    "--title": Option(None, text, "a title for the first page"),
    "--overwrite": Option(False, bool, "replace a file of that name"),
    "--help": Option(False, bool, "show this help"),
}
HELP = f"""Write results, figures and text to a Word file.

Example:

    %export paper.docx d table1 model model.plot model.methods

A result gives its table, and a dataset its flow diagram. NAME.plot or NAME.plot(KIND) gives
a figure, and NAME.methods a paragraph. NAME.part(COLUMN) is one of several models.

Under %%export, write your own text: a line that opens with "# " is a heading, and a
line such as {{model}} puts that part there.

Options:
{helptext.list_options(FLAGS)}"""
# It is matched, and never evaluated.
_PART = re.compile(
    r"""(\w+)(?:\.part\(['"]?(.+?)['"]?\))?(?:\.(methods|plot)(?:\(['"]?([\w-]*)['"]?\))?)?"""
)
_PLACE_OF_A_PART = re.compile(r"^[ \t]*\{([^{}\n]*)\}[ \t]*$", re.M)


def run(shell: Any, line: str, body: str) -> None:
    given = arguments.parse(line, FLAGS, has_body=True)
    if given.options.get("help"):
        print(HELP)
        return
    if not given.data:
        raise TableError("Name a file and what goes in it, as in %export paper.docx table1 model.")
    path, *names = given.data
    parts = [*(_find_part(shell, name) for name in names), *_parts_in(shell, body)]
    options = given.options.get("title"), bool(given.options.get("overwrite"))
    print(f"Wrote {write(parts, arguments.unquoted(path), *options)}.")


def _parts_in(shell: Any, body: str) -> Iterator[object]:
    """Its text, with a part in place of each line that names one in braces."""
    for n, piece in enumerate(_PLACE_OF_A_PART.split(body)):
        if n % 2:
            yield _find_part(shell, piece.strip())
        elif piece.strip():
            _check_no_part_within(shell, piece)
            yield piece


def _check_no_part_within(shell: Any, words: str) -> None:
    """Its name would be printed in the paper, where the user expects the part."""
    for found in re.finditer(rf"\{{{_PART.pattern}\}}", words):
        if isinstance(shell.user_ns.get(found[1]), Result | Dataset):
            raise TableError(f"{quoted(found[0])} stands within text. Give it a line of its own.")


def _find_part(shell: Any, word: str) -> object:
    if (words := arguments.unquoted(word)) != word:
        return words
    if not (found := _PART.fullmatch(word)):
        raise TableError(
            f"{quoted(word)} names no part. Write a variable's name, as in model, model.methods "
            "or model.plot(forest), and put quotes round any text."
        )
    name, part, member, kind = found.groups()
    if name not in shell.user_ns:
        raise TableError(
            f"There is no variable {quoted(name)}.{suggestion(name, shell.user_ns)} Add --name "
            f"{name} to the magic that makes it, and run that."
        )
    value = shell.user_ns[name]
    if part:
        if not (isinstance(value, Result) and hasattr(value, "part")):
            raise TableError(f"{quoted(name)} has no parts. Name a result of regress.")
        value = value.part(part)
    if member == "plot" and isinstance(value, Result | Dataset):
        return value.plot(kind) if kind else value.plot()
    if member == "methods" and isinstance(value, Result):
        return value.methods()
    if member:
        raise TableError(f"{quoted(name)} has no {member}. Name a result.")
    return value
