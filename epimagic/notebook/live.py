"""What live views share: a plot that never delays the numbers, a saved copy, and closing."""

import asyncio
import html as markup
import time
import uuid
from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial
from importlib.resources import files
from typing import Any, NamedTuple

import ipywidgets as widgets
from IPython.display import display, update_display

from .. import _progress as progress
from .._errors import TableError
from ..render import html, latex, text
from ..render.pictures import Picture
from ..render.report import Report
from . import lifetime
from .background import Job

_QUIET = 0.036  # Seconds; just longer than the repeat of a held key.
_SLOW, _PAUSE = 0.2, 0.4  # A plot that is slow to make waits for a real pause in typing.
_PIXEL = "data:image/gif;base64,R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw=="
# A saved widget reopens as "model not found". This hides that output, but not a live one.
_HIDING = (
    "<style>.jp-OutputArea-child:has(> .jupyter-widgets)"
    ":has(+ .jp-OutputArea-child .epimagic-saved):not(:has(.epimagic-live)){display:none}</style>"
)
_RERUN = '<p style="opacity:0.76;font-size:13px">Run this cell for the live version.</p>'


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
    A style rule inside the widget hides it, so it shows exactly when the widget does not.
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
        self._id = f"epimagic-saved-{uuid.uuid4().hex[:12]}"
        self.plot = styled(widgets.HTML(), "plot")
        self.root: Any = None
        self.pending: asyncio.TimerHandle | Job | None = None
        self._is_displayed = False
        self._wait = _QUIET

    def close(self) -> None:
        if self.root is not None:
            if self.pending is not None:
                self.cancel()
                self._save(with_plot=False)
            close_all(self.root)
            close_all(self.plot)  # It need not be among the parts.
            self.root = None
            lifetime.unregister(self)

    def start(self, parts: list[Any], key: Hashable) -> None:
        """Build the view from its widgets and draw the first plot. `key` identifies its reruns."""
        style, script = (
            _read("live.css", "picker.css"),
            _read("live.js", "editor.js", "picker.js", "practice.js"),
        )
        assets = widgets.HTML(
            f"<style>{style}.{self._id}{{display:none}}</style>"
            f'<img hidden alt="" src="{_PIXEL}" data-view="{self._id}" '
            f'onload="{markup.escape(script)}">',
            layout={"display": "none"},
        )
        self.root = styled(widgets.VBox([assets, *parts]), "live")
        self._show_plot(self._draw_timed(self._picture_maker()))
        lifetime.register(self, key)

    def display(self) -> None:
        if self.root is not None:
            # ipywidgets 7 and 8 display by different hooks, and both send just this.
            view = {"version_major": 2, "version_minor": 0, "model_id": self.root.model_id}
            display({"application/vnd.jupyter.widget-view+json": view, "text/plain": ""}, raw=True)
        display(self._saved_copy(), raw=True, display_id=self._id)
        self._is_displayed = True

    def _saved_copy(self, with_plot: bool = True) -> dict[str, str]:
        """The ordinary output that is saved with the notebook, by MIME type."""
        forms = self._report()
        if isinstance(forms, Report):
            folded = replace(forms, asides=(), working=())
            forms = {
                "text/html": html.render(forms),
                "text/latex": latex.render(folded),
                "text/plain": text.render(folded),
            }
        plot = self.plot.value if with_plot else ""
        page = _HIDING + forms["text/html"] + plot + _RERUN
        return forms | {"text/html": f'<div class="{self._id} epimagic-saved">{page}</div>'}

    def _save(self, with_plot: bool = True) -> None:
        if self._is_displayed:
            update_display(self._saved_copy(with_plot), raw=True, display_id=self._id)

    def follow(self, slow: Deferred | None = None) -> None:
        """Finish any slow work, redraw and save, once typing pauses."""
        if self.root is not None:
            self.cancel()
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
