"""The pages of the API reference, which mkdocstrings fills from the docstrings."""

import inspect
import json
import re
from dataclasses import is_dataclass

import griffe

import epimagic
from epimagic.analyses.common.registry import ANALYSES, CALCULATORS
from epimagic.assignments.homework import Homework
from epimagic.notebook.editor import Editor
from epimagic.notebook.explorer import Explorer
from epimagic.notebook.planner import Planner
from epimagic.notebook.practice import Practice
from epimagic.notebook.report_editor import ReportEditor

KINDS = dict(sorted((ANALYSES | CALCULATORS).items()))


def api_pages():
    """The text of each page, by its path: one for each analysis, after one for all the rest."""
    pages = {f"api/{name}.md": _analysis_page(name) for name in KINDS}
    return {path: "\n\n".join(parts) for path, parts in {"api.md": _first_page(), **pages}.items()}


def _first_page():
    links = ", ".join(f"[`{name}`](api/{name}.md)" for name in KINDS)
    yield "# API reference"
    yield f"Each analysis has its own page: {links}. This page holds all the other names."
    for name in epimagic.__all__:
        if is_dataclass(getattr(epimagic, name)):  # Its docstring lists its fields.
            yield _directive(f"epimagic.{name}", members=False)
        elif name not in KINDS:
            yield _directive(f"epimagic.{name}")
    for returned in (Editor, ReportEditor, Explorer, Planner, Practice, Homework):
        yield _directive(f"{returned.__module__}.{returned.__name__}", inherited_members=True)


def _analysis_page(name):
    result, call = KINDS[name].result, f"{name}{inspect.signature(getattr(epimagic, name))}"
    yield f"# {name}"
    yield (
        f"The [guide to `{name}`](../analyses/{name}.md) shows its magic and its report. "
        "Every result also has the members of [`Result`][epimagic.Result]."
    )
    # The heading has the short signature that help() shows, in place of a screenful of options.
    yield _directive(
        f"epimagic.{name}", heading=call, show_signature=False, separate_signature=False
    )
    yield _directive(f"{result.__module__}.{result.__name__}")


def _directive(path, **options):
    """The lines that ask mkdocstrings to document an object."""
    return f"::: {path}\n    options: {json.dumps(options)}"


class SeeAlsoLinks(griffe.Extension):
    """Makes a list of links of each See Also section, which would run together as one line."""

    def on_function_instance(self, *, func, **_):
        if func.docstring:
            func.docstring.value = re.sub(
                r"(?<=See Also\n--------\n)(.+\n)+",
                lambda lines: re.sub(r"(?m)^(\w+) :", r"- [`\1`][epimagic.\1]:", lines[0]),
                func.docstring.value,
            )
