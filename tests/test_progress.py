"""Where a progress bar is drawn."""

import sys
from types import SimpleNamespace

import pytest

from epimagic import _progress as progress

NOTEBOOK, CONSOLE = SimpleNamespace(kernel=object()), SimpleNamespace()


@pytest.mark.parametrize(
    ("shell", "is_terminal", "drawn_on"),
    [
        (NOTEBOOK, False, "out"),
        (CONSOLE, True, "err"),
        (None, True, "err"),
        (CONSOLE, False, None),
        (None, False, None),
    ],
)
def test_a_bar_never_goes_into_a_pipe(monkeypatch, capsys, shell, is_terminal, drawn_on):
    monkeypatch.setattr(progress, "_PATIENCE", -1)
    monkeypatch.setattr("IPython.get_ipython", lambda: shell)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    assert list(progress.tracked([1, 2], "Reading")) == [1, 2]
    written = capsys.readouterr()
    for stream in ("out", "err"):
        text = getattr(written, stream)
        assert "50%" in text if stream == drawn_on else not text
