"""Help for the magics, built from what each analysis declares."""

import inspect
import textwrap
from collections.abc import Mapping
from typing import Any

from ..analyses.common.analysis import Analysis
from ..analyses.common.declaring import Option
from ..analyses.stata import Command
from .arguments import dataset_flags, flags


def for_analysis(kind: Analysis[Any, Any]) -> str:
    """The help of an analysis's magic: what it does, an example, and its flags."""
    name = kind.name
    example = textwrap.indent(f"%%{name}\n{kind.example}", "    ")
    options = list_options(flags(kind))
    if kind.takes is None:
        call = f"    %{name} {kind.example}"
        return f"{inspect.getdoc(kind.result)}\n\nExample:\n\n{call}\n\nOptions:\n{options}"
    return (
        f"{inspect.getdoc(kind.result)}\n\nExample:\n\n{example}\n\n"
        f"The line form, %{name}, takes counts with / between rows, or a variable's name.\n"
        f"Put quotes round a value with spaces.\n\nOptions:\n{options}"
    )


def for_dataset() -> str:
    """The help of %%dataset."""
    return (
        "Read rows of data, define new columns, declare what columns mean, and show a codebook. "
        "Every analysis takes the result.\n\nExample:\n\n"
        '    %%dataset outbreak.csv --where "meal = 1" --missing 9 --id guest --name d\n'
        "    case = fill(diarrhoea, 0) = 1 or fill(vomiting, 0) = 1\n"
        "    label case: Gastroenteritis\n"
        "    levels sex: 1 = Male, 2 = Female\n"
        "    reference sex: Male\n"
        "    event case: yes\n\n"
        "The first line names a file or a variable. Each line under it defines a column, or\n"
        "declares its label, its levels' labels, its reference or its event.\n"
        "The steps run in the order join, missing, define, where, cut.\n\n"
        f"Options:\n{list_options(dataset_flags())}"
    )


def list_options(known: Mapping[str, Option[Any, Any]]) -> str:
    lines = [f"  {flag:<16} {_describe_option(option)}" for flag, option in known.items()]
    return "\n".join(textwrap.fill(line, 88, subsequent_indent=" " * 19) for line in lines)


def _describe_option(option: Option[Any, Any]) -> str:
    return option.help + (f": {', '.join(option.choices)}" if option.choices else "")


def for_command(name: str, command: Command) -> str:
    """The help of one of Stata's commands."""
    return (
        f"Stata's {name}. Give four numbers: {command.arguments}.\n\n"
        f"Example:\n\n    %{name} {command.example}\n\n"
        f"Options, after a comma: {', '.join([*command.flags, 'level(#)'])}"
    )
