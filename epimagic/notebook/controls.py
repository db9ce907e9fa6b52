"""The editor's lists and buttons, in named groups."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import ipywidgets as widgets

from ..analyses.common.declaring import Option
from ..analyses.common.phrases import level_text
from ..render.html import escape
from .live import styled

# ipywidgets 7 reads a description as HTML, and both versions read it as maths.
INERT = str.maketrans("<&$\\", "＜＆＄＼")


def option_control(name: str, option: Option[Any, Any], level: float) -> Any:
    """A control whose value is the option as it would be typed."""
    if name == "level":
        levels = sorted({0.8, 0.9, 0.95, 0.99, 0.999, level})
        control = widgets.Dropdown(options=[(level_text(x), repr(x)) for x in levels])
    elif option.choices:
        choices = [(x, x) for x in option.choices]
        if option.default is None:
            choices.insert(0, ("not given" if name == "design" else "default", ""))
        control = widgets.Dropdown(options=choices)
    else:
        control = widgets.Text()
    control.description = name.replace("_", " ").capitalize()
    return control


def buttons(actions: Mapping[str, Callable[[], None]]) -> list[Any]:
    """A button for each action, labelled with its name."""
    made = [widgets.Button(description=name) for name in actions]
    for button, action in zip(made, actions.values(), strict=True):
        button.on_click(lambda _, action=action: action())
    return made


def panel(groups: Mapping[str, Sequence[Any]]) -> Any:
    """Each group that has members, under its name."""
    boxes = [
        styled(widgets.HBox([styled(widgets.HTML(name), "group-name"), *members]), "group")
        for name, members in groups.items()
        if members
    ]
    return styled(widgets.VBox(boxes), "controls")


def toolbar(groups: Sequence[Sequence[Any]]) -> Any:
    """Buttons in a row, which wraps between its groups."""
    boxes = [styled(widgets.HBox(group), "tools") for group in groups if group]
    return styled(widgets.HBox(boxes), "toolbar")


def mark(widget: Any, name: str, is_on: bool) -> None:
    """Give a widget a class of live.css, or take it away."""
    (widget.add_class if is_on else widget.remove_class)(f"epimagic-{name}")


class Ticks:
    """A box to tick for each name. `on_change` gets the names that are ticked."""

    def __init__(
        self, title: str, names: Iterable[str], on_change: Callable[[tuple[str, ...]], None]
    ) -> None:
        self._boxes = {
            name: widgets.Checkbox(description=name.translate(INERT), indent=False)
            for name in names
        }
        for box in self._boxes.values():
            box.observe(lambda _: on_change(self.ticked), "value")
        self.widget = styled(widgets.HBox([widgets.HTML(title), *self._boxes.values()]), "ticks")

    @property
    def ticked(self) -> tuple[str, ...]:
        return tuple(name for name, box in self._boxes.items() if box.value)

    def set(self, ticked: Sequence[str]) -> None:
        for name, box in self._boxes.items():
            box.value = name in ticked


def selectable(text: str) -> str:
    """Text for the user to copy into a cell, which one click selects."""
    return f'<pre class="epimagic-keep">{escape(text)}</pre>'
