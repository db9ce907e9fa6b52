"""A progress bar that appears only once a wait has become long."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import contextmanager
from contextvars import ContextVar

_PATIENCE = 1.0
_REDRAW = 0.1


def _print(bar: str) -> None:
    """Under a notebook's cell, or on a terminal's standard error. A pipe or a file gets none."""
    if _is_in_notebook():
        stream = sys.stdout  # A notebook colours standard error as a warning.
    elif sys.stderr is not None and sys.stderr.isatty():
        stream = sys.stderr
    else:
        return
    print(f"\r{bar:<60}", end="" if bar else "\r", file=stream, flush=True)


def _is_in_notebook() -> bool:
    """Whether a kernel runs this code. IPython is slow to import, and a kernel has done so."""
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


# The editor shows the bar in place of its plot. An empty string clears it.
show: ContextVar[Callable[[str], None]] = ContextVar("show", default=_print)
is_wanted: ContextVar[Callable[[], bool]] = ContextVar("is_wanted", default=lambda: True)
is_hurried: ContextVar[bool] = ContextVar("is_hurried", default=False)


class DeferredError(Exception):
    """Raised in a hurry, as between keystrokes, in place of slow work."""


class Abandoned(BaseException):
    """Ends work in the background that nobody waits for. Like an interrupt, it is no error."""


def check_wanted() -> None:
    if not is_wanted.get()():
        raise Abandoned


_began: ContextVar[float | None] = ContextVar("began", default=None)


@contextmanager
def one_wait() -> Iterator[None]:
    """Steps within this count as one wait, so that many short ones still show progress."""
    token = _began.set(_began.get() or time.monotonic())
    try:
        yield
    finally:
        _began.reset(token)


def tracked[Item](items: Iterable[Item], label: str, total: int | None = None) -> Iterator[Item]:
    """`total` is how many items to expect, if they have no length."""
    total = len(items) if isinstance(items, Sized) else max(1, total or 1)
    due, bar = (_began.get() or time.monotonic()) + _PATIENCE, ""
    try:
        for done, item in enumerate(items):
            check_wanted()
            if total > 1 and (now := time.monotonic()) > due:  # One step has no progress to show.
                share = min(1, done / total)
                bar = f"{label} {'█' * int(20 * share):░<20} {share:.0%}"
                show.get()(bar)
                due = now + min(_PATIENCE, _REDRAW)
            yield item
    finally:
        if bar:
            show.get()("")
