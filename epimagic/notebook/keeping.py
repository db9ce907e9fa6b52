"""The Keep button, which puts a view's work in the cell that made the view."""

import html as markup
import json
from collections.abc import Callable
from itertools import count
from typing import Any

import ipywidgets as widgets

from ..render import html
from . import controls
from .live import error_message, styled

_REMEMBERED = 10  # The page may have failed to take the latest texts, so several are remembered.


class Keeper:
    """A kernel cannot change a cell from a callback, so it offers the text, and keep.js takes it.

    `typed` is the magic that was run, and `write` gives the text that should take its place.
    """

    def __init__(self, typed: str, write: Callable[[], str]) -> None:
        self._typed, self._write = typed, write
        self._kept: list[str] = []
        self._offers = count()  # Each differs from the last, so that the page gets it.
        self.button = styled(*controls.buttons({"Keep": self._offer}), "keep-button")
        self.button.tooltip = "Put this in the cell, so that running it again gives the same"
        self.notice = styled(widgets.HTML(), "notice")

    def beside_its_text(self) -> Any:
        """A box that shows the button beside the text that it keeps, while there is one."""
        self._text = widgets.HTML()
        row = styled(widgets.HBox([self.button, self._text]), "keeping")
        self._box = widgets.VBox([row, self.notice], layout={"display": "none"})
        return self._box

    def show_text(self, text: str, is_changed: bool = True) -> None:
        self._text.value = controls.selectable(text) if text else ""
        self._box.layout.display = None if text else "none"
        self.follow(is_changed)

    def follow(self, is_changed: bool) -> None:
        """Take away the last offer, which is out of date, and mark any change since the run."""
        self.notice.value = ""
        self.button.button_style = "primary" if is_changed or self._kept else ""

    def _offer(self) -> None:
        try:
            text = self._write()
        except Exception as error:  # An error in a callback would vanish.
            self.notice.value = html.problem(error_message(error), "Nothing was kept.")
            return
        replaceable = [self._typed, *self._kept] if self._typed else []
        offer = json.dumps({"text": text, "replaces": replaceable, "number": next(self._offers)})
        self.notice.value = (
            f'<div class="epimagic-offer" data-offer="{markup.escape(offer)}">'
            '<p role="status">Copy this, and put it in place of the cell.</p>'
            f"{controls.selectable(text)}</div>"
        )
        self._kept = [*self._kept, text][-_REMEMBERED:]
        self.button.button_style = ""
