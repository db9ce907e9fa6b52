"""The picker's widgets: a text to click, beside the table that its clicks fill."""

import uuid
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import ipywidgets as widgets

from .._errors import quoted
from ..analyses.common.analysis import Analysis
from ..analyses.common.options import Options
from ..analyses.common.result import Result, presentation_of
from ..data.counts import Counts
from ..pasting import clicks, picked_table
from ..pasting.labels import check_labels, find_labels
from ..pasting.picks import Picks, Slot
from ..pasting.repeats import with_repeats
from ..pasting.tokens import Line, Token
from ..render import html
from ..render.report import CountSlot, LabelSlot
from . import controls, picker_html
from .channel import Action, Channel
from .history import History
from .live import error_message, styled

_HELP = (
    "<b>Pick the table from the text.</b> Click a number to fill the ringed box, and words to make "
    'a label. <span class="epimagic-quiet">Click a box to fill that one next, or type in it. '
    "Shift-click adds a word to the last label.</span>"
)
_PAIRS = {"events, non-events": False, "events, size": True}


class PickerPane:
    """`on_result` gets each result that the picks give, or None while they give none."""

    def __init__(
        self,
        lines: Sequence[Line],
        analysis: Analysis[Any, Any],
        options: Options,
        on_result: Callable[[Result[Any] | None], None],
        picks: Picks | None = None,
    ) -> None:
        self._analysis, self._options, self._on_result = analysis, options, on_result
        self._empty = Picks.empty(lines, analysis.layout)
        self._picks = picks or self._empty
        self._tokens = {picker_html.token_key(x): x for line in lines for x in line.tokens}
        self._history: History[Picks] = History()
        self._aim: Slot | None = None  # The box that the user chose to fill next.
        self._last: Slot | None = None
        self._scope, self._revision = f"picker-{uuid.uuid4().hex[:12]}", 0
        self._table, self._marks, self._status, self._results = (
            styled(widgets.HTML(), name) for name in ("picks", "marks", "status", "picked-results")
        )
        text = styled(widgets.HTML(picker_html.write_text(lines)), "pasted")
        parts = [widgets.HTML(_HELP), self._build_controls(), self._status]
        parts += [styled(widgets.HBox([text, self._table]), "side-by-side"), self._results]
        self.widget = styled(Channel(self._on_action).around([*parts, self._marks]), self._scope)
        styled(self.widget, "picker")
        self._show("")

    @property
    def picks(self) -> Picks:
        return self._picks

    def _build_controls(self) -> Any:
        picks, actions = self._picks, {}
        self._pair = widgets.ToggleButtons(options=list(_PAIRS), description="Counts are")
        self._repeat = widgets.Checkbox(True, description="Repeat on like lines", indent=False)
        self._pair.observe(lambda x: self._set(has_sizes=_PAIRS[x["new"]]), "value")
        self._repeat.observe(lambda x: self._set(repeats=x["new"]), "value")
        if picks.can_grow:
            actions["Add row"] = partial(self._change, clicks.add_row)
        if clicks.can_add_column(picks):
            name = "Add group" if picks.layout.has_time else "Add column"
            actions[name] = partial(self._change, clicks.add_column)
        actions["Start again"] = partial(self._change, lambda _: self._empty)
        buttons = controls.buttons({**actions, "Undo": partial(self._travel, self._history.undo)})
        pair = [self._pair] if picks.may_have_sizes else []
        return styled(widgets.HBox([*pair, self._repeat, *buttons]), "bar")

    def _set(self, **settings: Any) -> None:
        if any(getattr(self._picks, name) != value for name, value in settings.items()):
            self._change(lambda picks: with_repeats(replace(picks, **settings)))

    def _change(self, change: Callable[[Picks], Picks]) -> None:
        self._keep(change(self._picks))
        self._last = None
        self._show("")

    def _keep(self, picks: Picks, run: Hashable = None) -> None:
        self._history.record(self._picks, run)
        self._picks, self._aim = picks, None

    def _travel(self, move: Callable[[Picks], Picks]) -> None:
        self._picks, self._aim, self._last = move(self._picks), None, None
        self._show("")

    def _on_action(self, action: Action) -> None:
        picks = self._picks
        every: list[Slot] = [*dict(picks.counts()), *picks.label_slots()]
        slot = next((x for x in every if picker_html.slot_key(x) == action.get("slot")), None)
        try:
            if action["kind"] == "pick":
                self._show(self._pick(self._tokens[action["token"]], action["joins"]))
            elif action["kind"] == "remove" and action["row"] < len(picks.rows):
                self._change(partial(clicks.remove_row, at=action["row"]))
            elif action["kind"] in ("undo", "redo"):
                self._travel(getattr(self._history, action["kind"]))
            elif action["kind"] == "aim" and slot is not None:
                self._aim = slot
                self._show_status("")
            elif action["kind"] == "type" and slot is not None:
                self._keep(clicks.type_text(picks, slot, action["text"]), run=action["slot"])
                self._show_status("")  # The boxes stay as they are, or typing would be cut off.
                self._show_result()
        except Exception as error:  # An error in a callback would vanish.
            self._show_status(error_message(error))

    def _pick(self, token: Token, joins: bool) -> str:
        """Put a number or a word in its box, and say what was done."""
        picks, aim, last = self._picks, self._aim, self._last
        slot: Slot
        goes_on = aim is None and (joins or clicks.continues_label(picks, token, last))
        if goes_on and isinstance(last, LabelSlot):
            picks, slot = clicks.extend_label(picks, token, last), last
        elif isinstance(aim, LabelSlot):
            picks, slot = clicks.pick_label(picks, token, aim)
        elif token.is_number:
            picks, slot = clicks.pick_count(picks, token, aim)
        else:
            picks, slot = clicks.pick_label(picks, token)
        self._keep(picks)
        self._last = slot
        if isinstance(slot, LabelSlot):
            return f"{self._name(slot)}: {quoted(find_labels(picks)[slot])}."
        return f"Picked {token.text}."

    def _named(self) -> Counts:
        return self._analysis.labelled(picked_table.outline(self._picks))

    def _name(self, slot: Slot) -> str:
        return picker_html.name_slot(slot, self._picks, self._named())

    def _show(self, done: str) -> None:
        picks, self._revision = self._picks, self._revision + 1
        self._pair.value = next(name for name, x in _PAIRS.items() if x == picks.has_sizes)
        self._repeat.value = picks.repeats
        self._table.value = picker_html.write_table(picks, self._named(), self._revision)
        self._show_status(done)
        self._show_result()

    def _show_status(self, done: str) -> None:
        picks, said = self._picks, [done]
        target = self._aim if self._aim is not None else clicks.next_count(picks)
        repeats = sum(row.is_repeat for row in picks.rows)
        if repeats and not isinstance(self._last, LabelSlot):
            said.append(f"Repeated in {repeats} more {'row' if repeats == 1 else 'rows'}.")
        if target is not None:
            what = "the number for " if isinstance(target, CountSlot) else ""
            said.append(f"Next: {what}{quoted(self._name(target))}.")
        self._status.value = f'<div role="status">{html.escape(" ".join(said).strip())}</div>'
        self._marks.value = picker_html.write_marks(picks, target, f"epimagic-{self._scope}")

    def _show_result(self) -> None:
        result, page = None, ""
        try:
            if picked_table.is_complete(self._picks):
                result = self._analyse()
                page = html.render(presentation_of(result).report(working=True))
        except Exception as error:  # An error in a callback would vanish, and leave old numbers.
            result, page = None, html.problem(error_message(error))
        self._results.value = page
        self._on_result(result)

    def _analyse(self) -> Result[Any]:
        # The boxes say which are the groups, whichever way round the text has them.
        request = replace(self._analysis.request(self._options), transpose=False)
        table = self._analysis.labelled(picked_table.make_table(self._picks, request))
        check_labels([axis.levels for axis in table.axes])
        result: Result[Any] = self._analysis.checked(table, self._options)
        return result
