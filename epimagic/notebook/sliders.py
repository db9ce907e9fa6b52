"""The editor's sliders for options that hold assumed figures."""

from collections.abc import Callable, Mapping, Sequence
from itertools import groupby
from typing import Any

import ipywidgets as widgets

from ..analyses.common.dials import Dial
from .exact_slider import ExactSlider
from .live import styled

Change = Callable[[Mapping[str, Any]], None]


class Sliders:
    """One group of dials shows at a time. `on_change` gets the options of a group that is moved."""

    def __init__(self, dials: Sequence[Dial], chosen: Mapping[str, Any], on_change: Change) -> None:
        self._groups = {
            name: _Group(list(own), on_change) for name, own in groupby(dials, lambda x: x.group)
        }
        first = next((dial.group for dial in dials if dial.option in chosen), dials[0].group)
        self._tabs = widgets.ToggleButtons(options=list(self._groups), value=first)
        self._tabs.observe(lambda _: self._show_group(), "value")
        parts = [
            styled(widgets.HBox([self._tabs]), "bar"),
            *(x.widget for x in self._groups.values()),
        ]
        self.widget = styled(widgets.VBox(parts), "sliders")
        self._show_group()

    def set_options(self, chosen: Mapping[str, Any]) -> None:
        for group in self._groups.values():
            group.set_options(chosen)

    def _show_group(self) -> None:
        for name, group in self._groups.items():
            group.widget.layout.display = None if name == self._tabs.value else "none"


class _Group:
    """The sliders of one kind of bias."""

    def __init__(self, dials: Sequence[Dial], on_change: Change) -> None:
        self._dials, self._on_change, self._is_setting = dials, on_change, False
        self._sliders = {dial.option: self._sliders_of(dial) for dial in dials}
        every = [slider.widget for own in self._sliders.values() for slider in own]
        self._differ = widgets.Checkbox(description="The errors are differential", indent=False)
        self._differ.observe(lambda _: self._on_move(), "value")
        self.widget = widgets.VBox([*every, self._differ] if dials[0].shared_name else every)

    def _sliders_of(self, dial: Dial) -> list[ExactSlider]:
        is_share = dial.ends[1] == 1
        return [
            ExactSlider(name, dial.neutral, dial.ends, dial.step, self._on_move, is_share)
            for name in dial.names
        ]

    def set_options(self, chosen: Mapping[str, Any]) -> None:
        """Move the sliders, without telling of it."""
        self._is_setting = True
        given = {dial: chosen.get(dial.option) or dial.neutral for dial in self._dials}
        lists = {dial: x if isinstance(x, tuple) else (x,) for dial, x in given.items()}
        self._differ.value = any(len(figures) > 1 for figures in lists.values())
        for dial, figures in lists.items():
            for n, slider in enumerate(self._sliders[dial.option]):
                slider.set(figures[n % len(figures)])
        self._arrange()
        self._is_setting = False

    def _is_shared(self, dial: Dial) -> bool:
        return bool(dial.shared_name) and not self._differ.value

    def _arrange(self) -> None:
        """Where one figure serves both groups, show one slider, which the other follows."""
        for dial in self._dials:
            first, *others = self._sliders[dial.option]
            first.box.description = dial.shared_name if self._is_shared(dial) else dial.names[0]
            for slider in others:
                slider.widget.layout.display = "none" if self._is_shared(dial) else None
                slider.set(first.value if self._is_shared(dial) else slider.value)

    def _on_move(self) -> None:
        if self._is_setting:
            return
        self._arrange()
        figures = {
            dial: tuple(slider.value for slider in self._sliders[dial.option])
            for dial in self._dials
        }
        is_neutral = all(set(own) == {dial.neutral} for dial, own in figures.items())
        changes: dict[str, Any] = dict.fromkeys(self._sliders)
        if not is_neutral:
            for dial, own in figures.items():
                changes[dial.option] = own[0] if self._is_shared(dial) or len(own) == 1 else own
        self._on_change(changes)
