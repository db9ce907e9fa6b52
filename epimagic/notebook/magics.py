"""The magics: one for each registered analysis and each Stata command."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import takewhile
from pathlib import Path
from typing import Any

from IPython.core.error import UsageError
from IPython.core.magic import no_var_expand
from IPython.display import display

from .._errors import ColumnsWantedError, TableError, UnreadTextError, quoted
from ..analyses import stata
from ..analyses.common.analysis import Analysis
from ..analyses.common.options import Plotted
from ..analyses.common.registry import ANALYSES, CALCULATORS
from ..analyses.common.result import Result, presentation_of
from ..datasets import Dataset
from ..datasets.cell import DatasetCell
from ..datasets.lines import is_statement
from ..datasets.options import DatasetOptions
from ..pasting.tokens import split_text
from ..reading.request import Layout
from ..routing import declared_design
from . import arguments, completion, data_source, export, helptext, plot_flags, silence
from .cell_text import write_flags
from .magic_cell import MagicCell, as_run

# Flags of %%dataset.
_OF_THE_FLOW = {"plot", "plot_title", "save"}
_KEPT_BY_EDITOR = ("file", "name", "plot", "plot_title")


def register(shell: Any) -> None:
    """Add every magic to the shell, with its help and completion."""

    def add(name: str, run: Callable[[str, str], object], help_text: str, flags: Any) -> None:
        shell.register_magic_function(_as_magic(run, help_text), "line_cell", name)
        offered = partial(completion.complete, flags)
        shell.set_hook("complete_command", offered, re_key=rf"(?:[^%#]*=)?\s*%%?{name}\s")

    for name, kind in (ANALYSES | CALCULATORS).items():
        add(name, partial(_run, shell, kind), helptext.for_analysis(kind), arguments.flags(kind))
    add("dataset", partial(_run_dataset, shell), helptext.for_dataset(), arguments.dataset_flags())
    add("export", partial(export.run, shell), export.HELP, export.FLAGS)
    for name, command in stata.COMMANDS.items():
        magic = _as_magic(partial(_run_command, name), helptext.for_command(name, command))
        shell.register_magic_function(magic, "line", name)
    for transformer in (_empty_cell_as_line, _keeping_assignments):
        if transformer not in shell.input_transformers_cleanup:
            shell.input_transformers_cleanup.append(transformer)


def _as_magic(run: Callable[[str, str], object], help_text: str) -> Any:
    """`run` as a magic, which obeys a final semicolon and shows a TableError without traceback."""

    def magic(line: str, cell: str | None = None) -> object:
        line, body, is_quiet = silence.without_semicolon(line, cell or "")
        try:
            result = run(line, body)
            if isinstance(result, Dataset) and not is_quiet:
                repr(result)  # A fault in a late row is told here, and not by the display.
        except TableError as error:
            raise UsageError(str(error)) from None  # Only this exact class hides the traceback.
        return None if is_quiet else result

    magic.__doc__ = help_text
    return no_var_expand(magic)


def _cell_magics() -> list[str]:
    return [*ANALYSES, *CALCULATORS, "dataset", "export"]


def _empty_cell_as_line(lines: list[str]) -> list[str]:
    """Turn a cell magic with no body into a line magic.

    IPython refuses an empty cell body, even for --help, --edit or --file.
    """
    name = re.match(r"%%(\w+)(?:\s|$)", lines[0]) if lines else None
    if name and name[1] in _cell_magics() and not "".join(lines[1:]).strip():
        return [lines[0][1:]]
    return lines


def _keeping_assignments(lines: list[str]) -> list[str]:
    return silence.keeping_assignments([*_cell_magics(), *stata.COMMANDS], lines)


def _run(shell: Any, kind: Analysis[Any, Any], line: str, body: str) -> object:
    """Run an analysis's magic, and return what it shows: a result, an editor or an exercise."""
    cell = MagicCell.parse(kind.name, line, body)
    edit, plot, name = map(cell.flags.get, ("edit", "plot", "name"))
    practice, seed, ask = map(cell.flags.get, ("practice", "seed", "ask"))
    plot = plot or any(name in cell.options for name in Plotted.declared())
    if (practice and (edit or plot)) or (not practice and (seed, ask) != (None, None)):
        raise TableError(
            "--practice goes without --edit and --plot, which show the answers; "
            "--seed and --ask need it."
        )
    if "help" in cell.flags:
        print(helptext.for_analysis(kind))
        return None
    plot_flags.check(cell.flags)

    def bind(latest: Result[Any]) -> None:
        if name:
            shell.user_ns[name] = latest

    if kind.takes is None:
        if edit and not cell.options:
            cell = cell.with_options(MagicCell.parse(kind.name, kind.example, "").options)
        result = _run_calculator(kind, cell)
    else:
        data = _find_data(shell, kind, cell, may_use_example=bool(edit or practice))
        cell = replace(cell, declared_design=declared_design(data))
        try:
            options = plot_flags.with_kind(cell.options, plot)
            if "dag" in options:  # It names a variable, and the cell's text keeps that name.
                options["dag"] = data_source.find(shell, [options["dag"]], "", None)
            result = kind.run(data, options, data_source.name_of(cell.words, body))
        except UnreadTextError as refusal:
            _offer_picker(shell, refusal.text, kind, cell, bind)
            raise
        except ColumnsWantedError:
            if not edit:
                raise
            from .chooser import Chooser

            return Chooser(data, kind, cell, bind)
    if practice:
        from .practice import Practice

        bind(result)
        return Practice(result, seed, ask)
    if edit:
        from . import editors  # ipywidgets is slow to import.

        editor = editors.open_editor(result, cell, bind)
        bind(result)
        return editor
    if plot or "save" in cell.flags or presentation_of(result).is_plot_wanted:
        figure = result.plot(plot if isinstance(plot, str) else None)
        plot_flags.save(figure, cell.flags)
        _display_after_cell(shell, figure)
    bind(result)
    return result


def _find_data(shell: Any, kind: Analysis[Any, Any], cell: MagicCell, may_use_example: bool) -> Any:
    """The data that the magic was given, or else the analysis's example."""
    words = list(cell.words)
    if kind.typed_layout is Layout.SHARE and words:
        # For one proportion, a stroke is a fraction's and starts no row.
        words = [" ".join(words).replace(" / ", "/")]
    data = data_source.find(shell, words, cell.body, cell.flags.get("file"))
    if data is None and not may_use_example:
        raise TableError(
            f"There is no table. Type one under %%{kind.name}, or see %{kind.name} --help."
        )
    return kind.example if data is None else data


def _offer_picker(
    shell: Any,
    text: str,
    kind: Analysis[Any, Any],
    cell: MagicCell,
    bind: Callable[[Result[Any]], None],
) -> None:
    """Show the picker under the refusal that is about to be raised, unless in a terminal."""
    if not hasattr(shell, "pt_app") and (lines := split_text(text)):
        from .picker import Picker

        _display_after_cell(shell, Picker(lines, kind, kind.options(**cell.options), cell, bind))


def _run_calculator(kind: Analysis[Any, Any], cell: MagicCell) -> Any:
    """The result of an analysis that takes only options, such as %power."""
    if words := [*cell.words, *cell.body.split()]:
        raise TableError(
            f"%{kind.name} takes only options, and not {quoted(' '.join(words))}. "
            f"Try %{kind.name} {kind.example}"
        )
    return kind.run(None, plot_flags.with_kind(cell.options, cell.flags.get("plot")))


def _run_dataset(shell: Any, line: str, body: str) -> object:
    """Run %%dataset, and return the dataset."""
    given = arguments.parse(
        line, arguments.dataset_flags(), True, (*arguments.REPEATABLE, "order", "on")
    )
    own = [key for key in given.options if key not in DatasetOptions.declared()]
    flags = {key: given.options.pop(key) for key in own}
    edit, name, file = map(flags.get, ("edit", "name", "file"))
    if "help" in flags:
        print(helptext.for_dataset())
        return None
    plot_flags.check(flags)
    pasted = ""
    if not (given.data or file):  # Pasted rows come first, and any statements under them.
        lines = body.splitlines(keepends=True)
        pasted = "".join(takewhile(lambda line: not is_statement(line), lines))
    define = body.removeprefix(pasted)
    if (data := data_source.find(shell, given.data, pasted, file)) is None:
        raise TableError(
            "There are no rows. Name a file or a variable on the first line, "
            "as in %%dataset outbreak.csv --name d."
        )

    def bind(latest: Dataset) -> None:
        if name:
            shell.user_ns[name] = latest

    cell = DatasetCell(data, given.options, define, _find_joined(shell, given.options.get("join")))
    if not name and (edit or define.strip()):
        print("To analyse these rows, add --name d to the first line. Then use d as the data.")
    if edit:
        from .dataset_editor import DatasetEditor

        named = write_flags({key: flags[key] for key in _KEPT_BY_EDITOR if key in flags})
        opening = " ".join(["%%dataset", *given.data, *named])
        if flags.keys() & _OF_THE_FLOW:  # Nothing that the editor sets changes the flow.
            _show_flow(shell, cell.run(), flags)
        return DatasetEditor(cell, opening, pasted, as_run("dataset", line, body), bind)
    rows = cell.run()
    if flags.keys() & _OF_THE_FLOW:
        _show_flow(shell, rows, flags)
    bind(rows)
    return rows


def _show_flow(shell: Any, rows: Dataset, flags: dict[str, Any]) -> None:
    kind = flags.get("plot")
    figure = rows.plot(kind if isinstance(kind, str) else "flow", title=flags.get("plot_title"))
    plot_flags.save(figure, flags)
    _display_after_cell(shell, figure)


def _find_joined(shell: Any, word: str | None) -> object:
    """The variable or the file that --join names."""
    if word is None:
        return None
    return data_source.find(shell, [word], "", None) if word.isidentifier() else Path(word)


def _display_after_cell(shell: Any, shown: object) -> None:
    """Show something when the cell ends, so that it comes under the magic's value or error."""

    def once() -> None:
        shell.events.unregister("post_execute", once)
        display(shown)

    shell.events.register("post_execute", once)


def _run_command(name: str, line: str, _: str) -> object:
    """Run one of Stata's immediate commands, such as %csi."""
    if line.strip() in ("--help", "-h"):
        print(helptext.for_command(name, stata.COMMANDS[name]))
        return None
    return stata.run(name, line)
