"""The editor's controls that add and remove rows, columns and strata."""

from collections.abc import Callable
from functools import partial

import ipywidgets as widgets

from ..data.counts import Counts
from ..reading.request import Layout
from . import controls
from .live import close_all, styled
from .reshaping import Growth, ways_to_grow


class ShapeControls:
    """`add` and `remove` make the change to the editor's table."""

    def __init__(
        self, layout: Layout, add: Callable[[Growth], None], remove: Callable[[Growth, int], None]
    ) -> None:
        self._layout, self._add = layout, add
        self._ways: list[Growth] = []
        self._places: list[tuple[Growth, int]] = []
        self._adding = styled(widgets.HBox(), "adding")
        self._choice = styled(widgets.Dropdown(description="To remove"), "removing")
        button = controls.buttons({"Remove": lambda: remove(*self._places[self._choice.index])})
        self.widgets = [self._adding, self._choice, *button]

    def follow(self, table: Counts) -> None:
        """Offer the levels that the table now has."""
        ways = ways_to_grow(table, self._layout)
        if ways != self._ways:
            old, self._ways = self._adding.children, ways
            self._adding.children = controls.buttons(
                {f"Add {x.noun}": partial(self._add, x) for x in ways}
            )
            for button in old:
                close_all(button)
        levels = [(way, *x) for way in ways for x in enumerate(table.axes[way.axes[0]].levels)]
        self._places = [(way, at) for way, at, _ in levels]
        names = tuple(
            level if level.lower().startswith(way.noun) else f"{way.noun} {level}"
            for way, _, level in levels
        )
        if names != self._choice.options:
            self._choice.options = names
            self._choice.index = len(names) - 1
