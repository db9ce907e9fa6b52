"""What live views share: a plot that never delays the numbers, a saved copy, and closing."""

import asyncio
import html as markup
import time
from collections.abc import Callable, Hashable
from functools import partial
from importlib.resources import files
from typing import Any, NamedTuple

import ipywidgets as widgets
from IPython.core.getipython import get_ipython
from IPython.display import display, update_display

from .. import _progress as progress
from .._errors import TableError
from ..render import html
from ..render.pictures import Picture
from ..render.report import Report
from . import lifetime
from .background import Job
from .saved_copy import DEAD, SavedCopy

_QUIET = 0.036  # Seconds; just longer than the repeat of a held key.
_SLOW, _PAUSE = 0.2, 0.4  # A plot that is slow to make waits for a real pause in typing.
_PIXEL = "data:image/gif;base64,R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw=="


def styled(widget: Any, *names: str) -> Any:
    """The widget, with these classes from live.css added."""
    for name in names:
        widget.add_class(f"epimagic-{name}")
    return widget


def close_all(widget: Any) -> None:
    """Close a widget with its children, layouts and styles, which its own `close` leaves open."""
    for part in (
        *getattr(widget, "children", ()),
        getattr(widget, "layout", None),
        getattr(widget, "style", None),
    ):
        if part is not None:
            close_all(part)
    widget.unobserve_all()
    widget.close()


class Deferred(NamedTuple):
    """Slow work, and what shows its results once it is done."""

    work: Callable[[], None]  # It runs in the background.
    show: Callable[[], None]


class Live:
    """Widgets, followed by an ordinary output that holds the same results.

    A saved widget reopens as "model not found", while that output is saved with the notebook.
    `saved_copy` has the rules for which of the two shows.
    """

    def __init__(
        self,
        picture_maker: Callable[[], Callable[[], Picture] | None],
        report: Callable[[], Report | dict[str, str]],
    ) -> None:
        """`picture_maker` gives what will make the current picture, if one is wanted.

        `report` gives what is saved: a report, or its forms by MIME type.
        """
        self._picture_maker, self._report = picture_maker, report
        self._copy = SavedCopy()
        self.plot = styled(widgets.HTML(), "plot")
        self.root: Any = None
        self.pending: asyncio.TimerHandle | Job | None = None
        self._is_displayed = False
        self._is_saved = False
        self._shell = get_ipython()
        self._wait = _QUIET

    def close(self) -> None:
        if self.root is not None:
            if self.pending is not None:
                self.cancel()
                self._save(with_plot=False)
            close_all(self.root)
            close_all(self.plot)  # It need not be among the parts.
            self.root = None
            if self._shell is not None:
                self._shell.unobserve(self._mark_dead, "exit_now")
            lifetime.unregister(self)

    def start(self, parts: list[Any], key: Hashable) -> None:
        """Build the view from its widgets and draw the first plot. `key` identifies its reruns."""
        style, script = (
            _read("live.css", "picker.css"),
            _read("live.js", "editor.js", "keep.js", "picker.js", "practice.js"),
        )
        assets = widgets.HTML(
            f"<style>{style}{self._copy.view_style()}</style>"
            f'<img hidden alt="" src="{_PIXEL}" data-view="{self._copy.name}" '
            f'onload="{markup.escape(script)}">',
            layout={"display": "none"},
        )
        self.root = styled(widgets.VBox([assets, *parts]), "live")
        self.root.add_class(self._copy.revision)
        if self._shell is not None:
            self._shell.observe(self._mark_dead, "exit_now")
        self._show_plot(self._draw_timed(self._picture_maker()))
        lifetime.register(self, key)

    def display(self) -> None:
        if self.root is not None:
            # ipywidgets 7 and 8 display by different hooks, and both send just this.
            view = {"version_major": 2, "version_minor": 0, "model_id": self.root.model_id}
            display({"application/vnd.jupyter.widget-view+json": view, "text/plain": ""}, raw=True)
        display(self._saved_copy(), raw=True, display_id=self._copy.name)
        self._is_displayed = self._is_saved = True

    def _saved_copy(self, with_plot: bool = True) -> dict[str, str]:
        """The ordinary output that is saved with the notebook, by MIME type."""
        return self._copy.bundle(self._report(), self.plot.value if with_plot else "")

    def _save(self, with_plot: bool = True) -> None:
        if self._is_displayed:
            update_display(self._saved_copy(with_plot), raw=True, display_id=self._copy.name)
            self._is_saved = True

    def _mark_edited(self) -> None:
        """Put the view a revision ahead of its saved copy. A burst of edits needs only one."""
        if self._is_saved and self.root is not None:
            self._is_saved = False
            with self.root.hold_sync():
                self.root.remove_class(self._copy.revision)
                self._copy.count_edit()
                self.root.add_class(self._copy.revision)

    def _mark_dead(self, _: object) -> None:
        """JupyterLab marks widgets when their kernel restarts, but not when it is shut down."""
        self.root.add_class(DEAD)

    def follow(self, slow: Deferred | None = None) -> None:
        """Finish any slow work, redraw and save, once typing pauses."""
        if self.root is not None:
            self.cancel()
            self._mark_edited()
            try:
                self.pending = asyncio.get_running_loop().call_later(
                    _PAUSE if slow else self._wait, self._redraw, slow
                )
            except RuntimeError:  # With no event loop, nothing can be put off.
                if slow:
                    slow.work()
                    slow.show()
                self._show_plot(self._draw_timed(self._picture_maker()))

    def halt(self) -> None:
        """Stop pending work and hide the plot, which invalid input has put out of date."""
        self.cancel()
        self._mark_edited()
        self.plot.layout.visibility = "hidden"
        self._save(with_plot=False)

    def cancel(self) -> None:
        if self.pending is not None:
            self.pending.cancel()
            self.pending = None

    def _redraw(self, slow: Deferred | None = None) -> None:
        if slow:

            def then(_: object) -> None:
                slow.show()
                self._redraw()

            self.pending = Job(slow.work, then, self._show_progress)
        elif paint := self._picture_maker():
            self.pending = Job(
                partial(self._draw_timed, paint), self._show_plot, self._show_progress
            )
        else:
            self._show_plot("")

    def _draw_timed(self, paint: Callable[[], Picture] | None) -> str:
        """The plot as HTML. The time that it takes sets the wait before the next one."""
        began = time.monotonic()
        content = _draw(paint)
        self._wait = _PAUSE if time.monotonic() - began > _SLOW else _QUIET
        return content

    def _show_progress(self, bar: str) -> None:
        self.plot.value = html.escape(bar)

    def _show_plot(self, content: str) -> None:
        self.pending = None
        self.plot.value, self.plot.layout.visibility = content, None
        self._save()


def _read(*names: str) -> str:
    return "".join(files(__package__).joinpath(name).read_text("utf-8") for name in names)


def _draw(paint: Callable[[], Picture] | None) -> str:
    """The plot as HTML, or a message that says why there is none."""
    try:
        if paint is None:
            return ""
        from ..render import plots  # An editor with no plot need not load matplotlib.

        picture = paint()
        progress.check_wanted()
        return plots.as_html(picture)
    except Exception as error:  # An error in a callback would vanish, and leave an old plot.
        return html.alert(error_message(error), "No plot.")


def error_message(error: Exception) -> str:
    """What to tell the user of an error that was caught in a callback."""
    if isinstance(error, TableError):
        return str(error)
    return f"This is a fault in epimagic: {error!r}"
