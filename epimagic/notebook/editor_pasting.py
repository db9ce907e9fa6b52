"""What the editor does with a paste: fill its boxes, take a new table, or open the picker."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, Self

import ipywidgets as widgets

from .._errors import TableError, TooLargeError, quoted
from ..analyses.common.analysis import Analysis
from ..analyses.common.options import Options
from ..analyses.common.result import Result, presentation_of
from ..data.counts import Counts, Trace
from ..data.traces import RowTrace
from ..pasting import clipboard
from ..pasting.picks import Picks
from ..pasting.tokens import Line, split_lines, split_text
from ..render import html
from ..routing import read
from . import controls
from .channel import Action
from .count_boxes import CountBoxes
from .live import close_all, error_message, styled
from .picker_pane import PickerPane

OF_ONE_TABLE = ("title", "event", "reference", "scores")  # Options that a new table leaves behind.


class Pasted(NamedTuple):
    """A text to pick a table from, and any picks that have been made in it."""

    lines: Sequence[Line] = ()
    picks: Picks | None = None

    @classmethod
    def of(cls, trace: Trace | RowTrace | None) -> Self:
        """The text of a table that was read."""
        if not isinstance(trace, Trace):
            return cls()
        return cls(split_lines([text for _, text in trace.lines]))

    @property
    def has_numbers(self) -> bool:
        return any(line.numbers for line in self.lines)


class EditorPasting:
    """`take` gives the editor a new table, with the text that it came from; `say` a message."""

    def __init__(
        self,
        analysis: Analysis[Any, Any],
        boxes: CountBoxes,
        take: Callable[[Counts, Pasted], None],
        say: Callable[[str], None],
    ) -> None:
        self._analysis, self._boxes, self._take, self._say = analysis, boxes, take, say
        self._picked: Result[Any] | None = None
        self._place = widgets.VBox()

    def in_place_of(self, editor: Any) -> list[Any]:
        """The editor's widget, and the place of the picker that hides it while it is open."""
        self._editor = editor
        return [editor, self._place]

    def paste(self, action: Action, chosen: Mapping[str, Any]) -> None:
        """Carry out a paste. A TableError tells of one that changed nothing."""
        clipboard.check_size(action["size"])
        pasted = clipboard.read_clipboard(action["html"], action["text"])
        if pasted.is_block and self._boxes.fill(pasted.cells, action["box"]):
            self._close_picker()
            filled, size = sum(map(len, pasted.cells)), self._boxes.number_of_counts
            if 1 < filled < size:
                self._say(
                    f"{filled} of the {size} counts were pasted, and the others are as they were. "
                    "To replace the whole table, click its heading and paste."
                )
            return
        try:
            table = read(pasted.text, self._analysis.request(self._options(chosen))).as_counts()
        except TooLargeError:
            raise
        except TableError as refusal:
            lines = split_text(pasted.text) or ()
            if sum(len(line.numbers) for line in lines) < 2 or (
                pasted.is_one_cell and action["box"] is not None
            ):
                text = " ".join(action["text"].split())
                reason = f"{quoted(text)} is neither one count nor a table."
                raise TableError(f"Nothing was pasted. {reason if lines else refusal}") from None
            self.open_picker(Pasted(lines), chosen, str(refusal))
            return
        self._close_picker()
        self._take(table, Pasted.of(table.trace))

    def open_picker(self, pasted: Pasted, chosen: Mapping[str, Any], refusal: str = "") -> None:
        """Show the picker alone, so that the old results are not taken for those of the paste."""
        self._close_picker()
        self._use, cancel = controls.buttons(
            {"Use this table": self._use_picked, "Cancel": self._close_picker}
        )
        self._problem = widgets.HTML(html.alert(refusal, "It was not read.") if refusal else "")
        self._lines, options = pasted.lines, self._options(chosen)
        self._pane = PickerPane(
            pasted.lines, self._analysis, options, self._on_picked, pasted.picks
        )
        buttons = styled(widgets.HBox([self._use, cancel]), "bar")
        self._place.children = [self._problem, buttons, self._pane.widget]
        self._editor.layout.display = "none"

    def _options(self, chosen: Mapping[str, Any]) -> Options:
        return self._analysis.options(**{x: chosen[x] for x in chosen if x not in OF_ONE_TABLE})

    def _on_picked(self, result: Result[Any] | None) -> None:
        self._picked, self._use.disabled = result, result is None

    def _use_picked(self) -> None:
        try:
            if self._picked is not None:
                self._take(
                    presentation_of(self._picked).table, Pasted(self._lines, self._pane.picks)
                )
                self._close_picker()
        except Exception as error:  # An error in a callback would vanish.
            self._problem.value = html.alert(error_message(error), "It cannot be edited.")

    def _close_picker(self) -> None:
        old, self._place.children = self._place.children, []
        for part in old:
            close_all(part)
        self._editor.layout.display = None
