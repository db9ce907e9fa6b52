"""The ordinary output that follows a live view, and the rules for which of the two shows.

A live view hides its saved copy. A view that has lost its kernel gives way to the copy, but only
if the copy holds its last edit: after a page is reloaded, the kernel cannot reach the copy. To
tell, the view carries its revision as a class, and the copy's style names the one that it holds.
"""

import uuid
from dataclasses import replace

from ..render import html, latex, markdown, text
from ..render.report import Report

DEAD = "jupyter-widgets-disconnected"  # ipywidgets gives this class to a widget with no kernel.
_RERUN = "Run this cell for the live version."
# In place of a widget that it cannot draw, JupyterLab says "Loading widget" or "model not found".
_HIDE_UNDRAWN = (
    ".jp-OutputArea-child:has(> .lm-Panel)"
    ":has(+ .jp-OutputArea-child .epimagic-saved):not(:has(.epimagic-live)){display:none}"
)
# A dead view that is newer than its copy stays, with one notice and no broken link on each part.
_WHEN_DEAD = (
    f".epimagic-live .{DEAD}::before{{display:none}}"
    f".jupyter-widgets.epimagic-live.{DEAD}{{opacity:1;pointer-events:auto}}"
    f".epimagic-live.{DEAD} :is(input,select,textarea,button,.widget-slider)"
    "{opacity:0.6;pointer-events:none}"
    f".jupyter-widgets.epimagic-live.{DEAD}::before{{"
    f'content:"The kernel has stopped, and the last changes here were not saved. {_RERUN}";'
    "font:inherit;color:inherit;align-self:stretch;margin-bottom:6px;padding:0.3em 0.7em;"
    "border-left:3px solid #e69f00;background:rgba(230,159,0,0.14)}"
)


class SavedCopy:
    """The names that tie one view to its saved copy, and the styles that use them."""

    def __init__(self) -> None:
        self.name = f"epimagic-saved-{uuid.uuid4().hex[:12]}"
        self._edits = 0

    @property
    def revision(self) -> str:
        """The class that marks the view in its present state."""
        return f"epimagic-revision-{self.name[-12:]}-{self._edits}"

    def count_edit(self) -> None:
        self._edits += 1

    def view_style(self) -> str:
        """The rules that go inside the view, and so apply only where it is drawn."""
        return f".{self.name}{{display:none}}{_WHEN_DEAD}"

    def bundle(self, report: Report | dict[str, str], plot: str) -> dict[str, str]:
        """The output by MIME type, from a report or its forms, and the HTML of any plot."""
        forms = _forms(report) if isinstance(report, Report) else report
        dead_view = f".{self.revision}.{DEAD}"
        style = (
            f"<style>{_HIDE_UNDRAWN}{dead_view}{{display:none!important}}"
            f":root:has({dead_view}) .{self.name}{{display:block}}</style>"
        )
        rerun = f'<p style="opacity:0.76;font-size:13px">{_RERUN}</p>'
        page = style + forms["text/html"] + plot + rerun
        return forms | {"text/html": f'<div class="{self.name} epimagic-saved">{page}</div>'}


def _forms(report: Report) -> dict[str, str]:
    folded = replace(report, asides=(), working=())
    return {
        "text/html": html.render(report),
        "text/markdown": markdown.for_quarto(folded),
        "text/latex": latex.render(folded),
        "text/plain": text.render(folded),
    }
