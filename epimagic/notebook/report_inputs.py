"""What changes the data of a report's editor: ticks for covariates, or a box of times."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any, cast

import ipywidgets as widgets

from ..analyses.common.analysis import analysis_of
from ..analyses.common.result import Result
from ..data.base import Data
from ..data.frames import FollowUp, ModelFrame
from ..routing import read
from .arguments import as_word
from .count_boxes import INERT
from .live import styled
from .report_editor import Inputs


class Covariates(Inputs):
    """A box to tick for each covariate of a model."""

    def __init__(self, result: Result[Any], on_change: Callable[[], None]) -> None:
        super().__init__(result, on_change)
        assert isinstance(self.first.data, ModelFrame)
        self._frame = self.first.data
        self._ticks = {
            term.name: widgets.Checkbox(
                term.role == "covariate", description=term.name.translate(INERT), indent=False
            )
            for term in self._frame.terms
            if term.role in ("covariate", "unused")
        }
        for tick in self._ticks.values():
            tick.observe(lambda _: on_change(), "value")
        self.beside = {"Adjust for": list(self._ticks.values())}

    def _names(self, are_ticked: bool) -> list[str]:
        return [name for name, tick in self._ticks.items() if tick.value == are_ticked]

    @property
    def notice(self) -> str:
        is_fewer = self._names(are_ticked=False)
        return "The rows are still those with a value in every covariate." if is_fewer else ""

    def read(self) -> Data:
        return self._frame.with_covariates(set(self._names(are_ticked=True)))

    def write(self, flags: list[str]) -> str:
        if ticked := self._names(are_ticked=True):
            flags = [f"--adjust-for {as_word(','.join(ticked))}", *flags]
        if not (others := self._names(are_ticked=False)):
            return super().write(flags)
        same_rows = " and ".join(f"{_as_operand(name)} is not missing" for name in others)
        return (
            f"{' '.join([*flags, '--where', as_word(same_rows)])}\n"
            "# Put these in place of --adjust-for, and join any --where of yours with “and”.\n"
            f"# Take {', '.join(others)} out of any --categorical, --linear or --cut."
        )


def _as_operand(term: str) -> str:
    """A term as a condition can name it: an expression in brackets, and odd names in backticks."""
    if term.isidentifier():
        return term
    return f"({term})" if re.search(r"[(<>=*/+]", term) else f"`{term}`"


class TypedData(Inputs):
    """The data as text, which is read again at each change."""

    def __init__(self, result: Result[Any], on_change: Callable[[], None]) -> None:
        super().__init__(result, on_change)
        assert isinstance(self.first.data, FollowUp)
        self._follow_up, self._typed = self.first.data, self.first.as_text()
        lines = sum(1 + len(line) // 70 for line in self._typed.split("\n"))
        self._box = widgets.Textarea(self._typed, description="Times", rows=min(16, lines + 1))
        self._box.observe(lambda _: on_change(), "value")
        self.above = [styled(self._box, "typed")]

    @property
    def _reference(self) -> str | None:
        """The first table's reference, for as long as the text still has that group."""
        groups = self._follow_up.exposure
        label = groups.phrases[groups.reference]
        is_there = re.search(rf"^{re.escape(label)}(?::|$)", self._box.value, re.M)
        return label if groups.levels[1:] and is_there else None

    def read(self) -> Data:
        if self._box.value == self._typed:
            return self._follow_up
        analysis = analysis_of(self.first)
        request = replace(analysis.request(analysis.options()), reference=self._reference)
        typed = cast(FollowUp, read(self._box.value, request))
        outcome = replace(typed.outcome, unit=self._follow_up.outcome.unit)
        return FollowUp(outcome, typed.terms, typed.sets, notes=typed.notes)

    def write(self, flags: list[str]) -> str:
        if self._reference:
            flags = [*flags, f"--reference {as_word(self._reference)}"]
        return f"{' '.join([f'%%{self.first.name}', *flags])}\n{self._box.value}"
