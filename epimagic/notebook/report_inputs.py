"""What changes the data of a report's editor: ticks for covariates, or a box of times."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, cast

import ipywidgets as widgets

from ..analyses.common.analysis import analysis_of
from ..analyses.common.presentation import Presentation
from ..analyses.survival.options import SurvivalOptions
from ..data.base import Data
from ..data.frames import FollowUp, ModelFrame
from ..routing import read
from . import controls
from .covariate_flags import with_covariates
from .live import styled
from .magic_cell import MagicCell


class Inputs[Held]:
    """The widgets that change an editor's data. This base has none.

    `on_change` gets what they hold, and the control whose changes are to be undone as one.
    """

    first: Held

    def __init__(self, opened: Presentation, on_change: Callable[[Held, Any], None]) -> None:
        self.opened, self.first = opened, cast(Held, None)
        self.widgets: Sequence[Any] = ()

    def fill(self, held: Held) -> None:
        """Make the widgets show this."""

    def data(self, held: Held) -> Data:
        return self.opened.data

    def options(self, held: Held) -> Mapping[str, Any]:
        """Any options that these widgets set, in place of those that were chosen."""
        return {}

    def notes(self, held: Held) -> list[str]:
        return []

    def write(self, held: Held, cell: MagicCell, shown: Presentation) -> MagicCell:
        """The cell with these data. `cell` has the first data, under the current options."""
        return cell


class Covariates(Inputs[tuple[str, ...]]):
    """A box to tick for each covariate of a model. It holds the names that are ticked."""

    def __init__(
        self, opened: Presentation, on_change: Callable[[tuple[str, ...], Any], None]
    ) -> None:
        super().__init__(opened, on_change)
        assert isinstance(opened.data, ModelFrame)
        self._frame, self.first = opened.data, tuple(x.name for x in opened.data.covariates)
        self._terms = [x for x in self._frame.terms if x.role in ("covariate", "unused")]
        self._ticks = controls.Ticks(
            "Adjust for", [term.name for term in self._terms], lambda x: on_change(x, None)
        )
        self.widgets = [self._ticks.widget] if self._terms else []

    def fill(self, held: tuple[str, ...]) -> None:
        self._ticks.set(held)

    def data(self, held: tuple[str, ...]) -> Data:
        frame = self._frame.with_covariates(set(held))
        return frame if held else replace(frame, diagram=None)

    def notes(self, held: tuple[str, ...]) -> list[str]:
        if len(held) == len(self._terms):
            return []
        return ["The rows are still those with a value in every covariate."]

    def write(self, held: tuple[str, ...], cell: MagicCell, shown: Presentation) -> MagicCell:
        if held == self.first and cell.typed:
            return cell
        if "dag" in cell.options and not held:  # It may have named these, and is now left out.
            outcome = self._frame.diagram.outcome if self._frame.diagram else None
            named = {"exposure": self._frame.exposure.name, "outcome": outcome}
            cell = cell.with_options({k: x for k, x in named.items() if k not in cell.options})
        return with_covariates(cell, held, [x for x in self._terms if x.name not in held])


class TypedTimes(Inputs[str]):
    """The times as text, which is read again at each change."""

    def __init__(self, opened: Presentation, on_change: Callable[[str, Any], None]) -> None:
        super().__init__(opened, on_change)
        assert isinstance(opened.data, FollowUp)
        self._follow_up, self.first = opened.data, opened.as_text()
        lines = sum(1 + len(line) // 70 for line in self.first.split("\n"))
        self._box = widgets.Textarea(description="Times", rows=min(8, lines + 1))
        self._box.observe(lambda change: on_change(change["new"], self._box), "value")
        self.widgets = [styled(self._box, "typed")]

    def fill(self, held: str) -> None:
        self._box.value = held

    def _read(self, text: str, reference: str | None) -> FollowUp:
        analysis = analysis_of(self.opened)
        request = replace(analysis.request(analysis.options()), reference=reference)
        return cast(FollowUp, read(text, request))

    def _reference(self, text: str) -> str | None:
        """What the text calls the first reference, for as long as it still has that group."""
        first, now = self._follow_up.exposure, self._read(text, None).exposure.levels
        label = first.phrases[first.reference]
        if min(len(first.levels), len(now)) < 2:
            return None
        if label in now:
            return label
        lost = [x for x in first.phrases if x not in now]
        renamed = sorted((x for x in now if x not in first.phrases), key=partial(_line_of, text))
        return renamed[lost.index(label)] if len(renamed) == len(lost) else None

    def data(self, held: str) -> Data:
        if held == self.first:
            return self._follow_up
        typed = self._read(held, self._reference(held))
        outcome = replace(typed.outcome, unit=self._follow_up.outcome.unit)
        return FollowUp(outcome, typed.terms, typed.sets, notes=typed.notes)

    def write(self, held: str, cell: MagicCell, shown: Presentation) -> MagicCell:
        if held == self.first and cell.has_data:
            return cell
        assert isinstance(shown.options, SurvivalOptions)
        options = shown.options.in_unit(self._follow_up.outcome.unit)  # The text will have none.
        typed = MagicCell(cell.name, options.settings(), body=held)
        typed = typed.with_options({"reference": self._reference(held)})
        return cell.with_data_of(typed.text, read=[self.first])


def _line_of(text: str, label: str) -> int:
    """The number of the line that a group's label begins."""
    lines = enumerate(text.splitlines())
    return next((n for n, line in lines if line.strip().startswith(label)), 0)
