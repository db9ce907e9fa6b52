"""The editor's lists and buttons, in named groups."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import ipywidgets as widgets

from ..analyses.common.declaring import Option
from ..analyses.common.phrases import level_text
from ..render.html import escape
from .live import styled


def option_control(name: str, option: Option[Any, Any], level: float) -> Any:
    """A control whose value is the option as it would be typed."""
    if name == "level":
        levels = sorted({0.8, 0.9, 0.95, 0.99, 0.999, level})
        control = widgets.Dropdown(options=[(level_text(x), repr(x)) for x in levels])
    elif option.choices:
        default = [("not given" if name == "design" else "default", "")]
        control = widgets.Dropdown(options=default + [(x, x) for x in option.choices])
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


def to_keep(caption: str, text: str) -> str:
    """Text for the user to copy into a cell, which one click selects."""
    return f'<p class="epimagic-quiet">{caption}</p><pre class="epimagic-keep">{escape(text)}</pre>'
