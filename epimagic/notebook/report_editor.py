"""The live view of a result that has no boxes of counts. Its options can be changed."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import count
from typing import Any

import ipywidgets as widgets

from ..analyses.common.analysis import analysis_of
from ..analyses.common.result import Result, presentation_of
from ..data.base import Data
from ..render.pictures import Picture
from . import controls
from .cell_text import with_flags, write_flags
from .editor_panel import EditorPanel
from .editor_report import EditorReport
from .live import Live, error_message, styled


class ReportEditor:
    """A report that follows its options, and any covariates or times. `edit` makes one.

    For `regress` it has a box to tick for each covariate, and for `survival` the times as text.

    Examples
    --------
    >>> import epimagic
    >>> editor = epimagic.edit(epimagic.survival("2 3+ 5 7 9+"))
    >>> editor.close()
    """

    def __init__(
        self,
        result: Result[Any],
        make_inputs: Callable[[Result[Any], Callable[[], None]], "Inputs"],
        plot: str | None = None,
        on_result: Callable[[Result[Any]], None] | None = None,
        _own_flags: Sequence[str] = (),
    ) -> None:
        self._first = first = presentation_of(result)
        self._chosen, self._inputs = first.options.settings(), make_inputs(result, self._update)
        self._result, self._on_result, self._is_valid = result, on_result, True
        self._live = Live(self._picture_maker, lambda: presentation_of(self._result).report(True))
        self._report, self._copies, self._own_flags = EditorReport(), count(), _own_flags
        self._panel = EditorPanel(first, plot, self._on_option, self._update)
        self._panel.set_options(self._chosen)
        (copy,) = controls.buttons({"Copy": self._copy})
        panel = self._panel.build(self._inputs.beside, [styled(copy, "copy-button")])
        self._show()
        report = self._report
        parts = [
            report.heading,
            *self._inputs.above,
            report.notice,
            report.results,
            self._live.plot,
        ]
        main = styled(widgets.VBox(parts), "main")
        self._live.start([styled(widgets.HBox([main, panel]), "row")], result)

    @property
    def result(self) -> Result[Any]:
        """The result as the editor now has it.

        Returns
        -------
        Result
            While the input cannot be used, it is the last result that could be made.

        Examples
        --------
        >>> import epimagic
        >>> editor = epimagic.edit(epimagic.survival("2 3+ 5 7 9+"))
        >>> editor.result.counts
        ((3, 2),)
        >>> editor.close()
        """
        return self._result

    def close(self) -> None:
        """Free the widgets. The last results stay in the notebook as an ordinary output.

        Examples
        --------
        >>> import epimagic
        >>> editor = epimagic.edit(epimagic.survival("2 3+ 5 7 9+"))
        >>> editor.close()
        """
        self._live.close()

    def _ipython_display_(self) -> None:
        self._live.display()

    def _on_option(self, name: str, value: str | None) -> None:
        if self._live.root is not None:  # Until then, the lists are only being set.
            self._chosen[name] = value
            self._update()

    def _update(self) -> None:
        self._live.cancel()
        analysis = analysis_of(self._first)
        try:
            self._result = analysis.checked(self._inputs.read(), analysis.options(**self._chosen))
            self._show()
        except Exception as error:  # An error in a callback would vanish, and leave old numbers.
            self._is_valid = False
            self._report.show_problem(error_message(error))
            self._live.halt()
            return
        if self._on_result:
            self._on_result(self._result)
        self._live.follow()

    def _show(self) -> None:
        shown = presentation_of(self._result)
        report = replace(shown.report(self._panel.working.value), asides=shown.asides())
        began = self._first.report(working=False).grids
        report = replace(report, grids=[grid.with_starts_from(began) for grid in report.grids])
        flags = write_flags(shown.options.settings())
        cell = with_flags(self._inputs.write(flags), self._own_flags)
        self._report.show(report, cell if self._panel.cell_text.value else "")
        self._report.say(self._inputs.notice)
        self._is_valid = True

    def _copy(self) -> None:
        if self._is_valid:
            report = presentation_of(self._result).report(working=False)
            self._report.offer_copy(report, next(self._copies))

    def _picture_maker(self) -> Callable[[], Picture] | None:
        kind = self._panel.plot_kind
        return None if kind is None else partial(presentation_of(self._result).picture, kind)


class Inputs:
    """The widgets that change an editor's data. This base has none."""

    def __init__(self, result: Result[Any], on_change: Callable[[], None]) -> None:
        self.first = presentation_of(result)
        self.above: Sequence[Any] = ()
        self.beside: Mapping[str, Sequence[Any]] = {}

    @property
    def notice(self) -> str:
        return ""

    def read(self) -> Data:
        return self.first.data

    def write(self, flags: list[str]) -> str:
        """What to keep in the cell, given the flags of the options."""
        return " ".join(flags) or "# The cell needs no more flags."
