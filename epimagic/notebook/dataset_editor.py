"""The editor of %%dataset, where what each column means is set by clicking."""

from collections.abc import Callable
from functools import partial

import ipywidgets as widgets

from .._errors import TableError
from ..data.declarations import Declaration
from ..datasets import Dataset
from ..datasets.cell import DatasetCell
from ..datasets.dataset import codebook_of, report_of
from ..datasets.options import DatasetOptions
from ..render import html
from . import controls
from .arguments import comment_of
from .cell_text import write_flags
from .column_panel import ColumnPanel
from .keeping import Keeper
from .live import Live, error_message, styled

_HELP = "<b>Choose a column, and say what it means.</b> Every analysis of these rows will follow."
_INHERITED = "That comes from the file, or from the dataset that this one is made from."


class DatasetEditor:
    """Its dataset is always what the cell that it offers would give.

    `opening` is the magic with its data and name, `pasted` any rows that the cell holds, and
    `typed` all that was run.
    """

    def __init__(
        self,
        cell: DatasetCell,
        opening: str,
        pasted: str,
        typed: str,
        on_dataset: Callable[[Dataset], None],
    ) -> None:
        self._cell, self._opening, self._pasted = cell, opening, pasted
        self._comment = comment_of(typed.partition("\n")[0])
        self._dataset, self._on_dataset = cell.run(), on_dataset
        book = codebook_of(self._dataset)
        names = [entry.name for entry in book.entries]
        self._columns = widgets.Select(
            options=names, rows=min(12, len(names) + 1), description="Column"
        )
        self._columns.observe(lambda _: self._show_column(), "value")
        designs = DatasetOptions.declared()["design"].choices
        self._options = {
            "id": _list("Identifier", names),
            "design": _list("Design", list(designs)),
        }
        for name, control in self._options.items():
            control.observe(partial(self._on_option, name), "value")
        self._panel = ColumnPanel(self._on_declaration)
        self._problem, self._results = widgets.HTML(), styled(widgets.HTML(), "results")
        self._live = Live(lambda: None, self._saved_forms)
        self._keeper = Keeper(typed, self._cell_text)
        keeping = self._keeper.beside_its_text()
        self._show_column()
        self._show_dataset(is_changed=False)
        row = styled(widgets.HBox([self._columns, self._panel.widget]), "variables")
        study = styled(widgets.HBox(list(self._options.values())), "study")
        parts = [widgets.HTML(_HELP), row, study, self._problem, keeping, self._results]
        self._live.start(parts, opening)

    def close(self) -> None:
        self._live.close()

    def _ipython_display_(self) -> None:
        self._live.display()

    def _cell_text(self) -> str:
        flags = write_flags({**self._cell.options, "edit": True})
        first = " ".join([self._opening, *flags, self._comment]).rstrip()
        return f"{first}\n{self._pasted}{self._cell.statements}".rstrip()

    def _saved_forms(self) -> dict[str, str]:
        return {
            "text/html": controls.selectable(self._cell_text()) + self._results.value,
            "text/plain": f"{self._cell_text()}\n\n{self._dataset!r}",
        }

    def _show_column(self) -> None:
        entries = codebook_of(self._dataset).entries
        self._panel.show(next(entry for entry in entries if entry.name == self._columns.value))
        for name, value in self._held_options().items():
            control = self._options[name]
            control.index = [choice for _, choice in control.options].index(value)
        self._problem.value = ""

    def _show_dataset(self, is_changed: bool = True) -> None:
        self._results.value, self._problem.value = html.render(report_of(self._dataset)), ""
        self._keeper.show_text(self._cell_text(), is_changed)
        self._on_dataset(self._dataset)

    def _on_option(self, name: str, change: dict[str, str | None]) -> None:
        if change["new"] != self._held_options()[name]:
            self._try(self._cell.with_option(name, change["new"]))

    def _held_options(self) -> dict[str, str | None]:
        book = codebook_of(self._dataset)
        return {"id": book.id, "design": book.design}

    def _on_declaration(self, change: Callable[[Declaration], Declaration]) -> None:
        name, declarations = self._columns.value, self._cell.declarations(self._dataset.columns)
        declarations[name] = change(declarations.get(name, Declaration()))
        self._try(self._cell.declaring(declarations))

    def _try(self, cell: DatasetCell) -> None:
        """Take up the cell if it runs. If not, the controls go back to what still holds."""
        try:
            dataset = cell.run()
            if codebook_of(dataset) == codebook_of(self._dataset):
                raise TableError(_INHERITED)
        except Exception as error:  # An error in a callback would vanish, and leave old settings.
            self._show_column()
            self._problem.value = html.problem(error_message(error), "Not changed.")
            return
        self._cell, self._dataset = cell, dataset
        self._show_column()
        self._show_dataset()
        self._live.follow()


def _list(name: str, choices: list[str]) -> widgets.Dropdown:
    options = [("not given", None), *((choice, choice) for choice in choices)]
    return widgets.Dropdown(options=options, description=name)
