"""A plot as the bytes of a file that a journal would take."""

import io
from pathlib import Path
from typing import Any

from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.text import Text

from ..._errors import TableError, quoted
from .canvas import without_font_warnings

_PRINT_DPI = 300
# matplotlib takes these only from its settings, which are put back as they were.
_SETTINGS: Any = {
    "svg.fonttype": "none",  # Text stays text.
    "svg.hashsalt": "epimagic",  # The same plot gives the same file.
    "pdf.fonttype": 42,  # TrueType: journals refuse Type 3.
    "pdf.use14corefonts": False,
    "savefig.bbox": None,
}


def format_of(path: Path) -> str:
    """That which the file's suffix asks for."""
    suffix = path.suffix.lower().removeprefix(".")
    if suffix not in ("svg", "pdf", "png"):
        raise TableError(
            f"A plot cannot be saved as {quoted(path.name)}. End the name with .svg, .pdf or .png."
        )
    return suffix


def as_bytes(plot: Figure, file_format: str) -> bytes:
    """The file, with the plot's alt text in it."""
    alt = str(plot.get_label())
    metadata: dict[str, Any] = {
        "svg": {"Title": alt, "Date": None},
        "pdf": {"Subject": alt, "CreationDate": None},
        "png": {"Description": alt},
    }
    if file_format == "svg":  # Its reader may have none of our fonts.
        for text in plot.findobj(Text):
            text.set_fontfamily(list(dict.fromkeys([*text.get_fontfamily(), "sans-serif"])))
    buffer = io.BytesIO()
    with rc_context(_SETTINGS), without_font_warnings():
        plot.savefig(
            buffer,
            format=file_format,
            dpi=_PRINT_DPI,
            facecolor="white",
            transparent=False,
            metadata=metadata[file_format],
        )
    return buffer.getvalue()
