"""The figure and style that all plots share. Neither pyplot nor rcParams is touched."""

import base64
import html
import io
import math
import re
import textwrap
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib import font_manager, rcParams
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure
from matplotlib.textpath import text_to_path
from PIL import Image

from ..._errors import cut_short
from ..text import one_line

# The first five stay apart under colour blindness (Okabe and Ito); the last is grey.
# Each has a contrast of 3 to 1 or more on white, and when a dark theme turns it over.
PALETTE = (
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#b87f00", "#5d3a9b", "#3399d1", "#882255",
    "#6b7d1f", "#1b6b6b", "#8c5a2b", "#333333", "#909090",
)  # fmt: skip
INK, RULE = "#1a1a1a", "#666666"
TITLE = "title"  # The id of the text that is a plot's title.
# No one ink stands out on both white and black. So a plot is black on white, and a dark theme
# turns it over. Where a page drops this style, the plot keeps its white ground, and stays legible.
# VS Code keeps widgets on white in every theme, so a plot in an editor is not turned over there.
_IN_THE_DARK = (
    "<style>:is([data-jp-theme-light=false],.vscode-dark,.dark,[data-md-color-scheme=slate]) "
    "img.epimagic-picture:not(.cell-output-ipywidget-background *)"
    "{filter:invert(0.934) hue-rotate(180deg)}</style>"
)
_SCREEN_DPI, _DRAWN_DPI = 90, 135
_FALLBACK_FONTS = (
    "Noto Sans CJK JP", "Microsoft YaHei", "Malgun Gothic", "Hiragino Sans", "Arial Unicode MS",
    "Noto Sans Devanagari", "Nirmala UI", "Noto Sans Thai",
)  # fmt: skip
_FONT_WARNINGS = (
    "ignore", re.compile("Glyph .* missing|Matplotlib currently does not"), Warning, None, 0,
)  # fmt: skip


class Plot(Figure):
    """A figure that is black on white, and displays in either theme, with alt text."""

    caption = ""  # Its title in full. A document prints this, and hides the one that is drawn.

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, str], dict[str, Any]]:
        return mime_bundle(self), {"image/png": {"alt": self.get_label()}}


def mime_bundle(plot: Plot) -> dict[str, str]:
    """The plot as HTML, PNG and alt text, by MIME type.

    JupyterLab gives no alt text to a bare PNG, and PDF export takes no HTML, so both are sent.
    """
    buffer, alt = io.BytesIO(), str(plot.get_label())
    _with_palette(_pixels(plot)).save(buffer, "png", compress_level=6)
    data, width = base64.b64encode(buffer.getvalue()).decode(), plot.get_figwidth() * _SCREEN_DPI
    tag = (
        f'{_IN_THE_DARK}<img class="epimagic-picture" src="data:image/png;base64,{data}" '
        f'alt="{html.escape(alt)}" '
        f'width="{width:.0f}" style="max-width:100%;height:auto">'
    )
    return {"text/html": tag, "image/png": data, "text/plain": alt}


def _with_palette(image: Image.Image) -> Image.Image:
    """A palette makes the file a third of the size, and is quicker to compress."""
    image = image.convert("RGB").quantize(64, Image.Quantize.FASTOCTREE)
    shades = np.reshape(image.getpalette() or [], (-1, 3))
    shades[shades.min(axis=1) > 245] = 255  # The ground would be left a little off white.
    image.putpalette(shades.ravel().tolist())
    return image


def _pixels(plot: Plot) -> Image.Image:
    canvas = FigureCanvasAgg(plot)
    with without_font_warnings():
        canvas.draw()  # type: ignore[no-untyped-call]
    return Image.fromarray(np.asarray(canvas.buffer_rgba()))  # type: ignore[no-untyped-call]


@contextmanager
def without_font_warnings() -> Iterator[None]:
    """Silence warnings of missing glyphs, by adding one filter and taking only that away.

    A plot may be drawn in a thread, where catch_warnings would undo the filters that a cell set.
    """
    filters: Any = warnings.filters
    filters.insert(0, _FONT_WARNINGS)
    try:
        yield
    finally:
        with suppress(ValueError):  # The user has reset the filters since.
            filters.remove(_FONT_WARNINGS)


def colour_of(place: int) -> str:
    """That of a place in the palette; -1 is grey."""
    return PALETTE[min(place, len(PALETTE) - 1)]


def text_colour_of(place: int) -> str:
    """A darker shade of `colour_of`, since text needs a contrast of 4.5 to 1."""
    red, green, blue = to_rgb(colour_of(place))
    return to_hex((0.76 * red, 0.76 * green, 0.76 * blue))


def new_plot(width: float, height: float, alt: str, constrained: bool = True) -> Plot:
    """An empty figure. Its size is in inches."""
    plot = Plot((width, height), _DRAWN_DPI, facecolor="white")
    if constrained:
        plot.set_layout_engine("constrained", w_pad=0.12, h_pad=0.08)
    else:
        plot.set_layout_engine("none")
    plot.set_label(one_line(alt))
    return plot


def _families() -> list[str]:
    """The fonts to try: ours, then for letters that it lacks the user's and some common ones."""
    settings: Any = rcParams
    own = [name for x in settings["font.family"] for name in settings.get(f"font.{x}", [x])]
    installed = _installed(len(font_manager.fontManager.ttflist))
    return list(dict.fromkeys(x for x in ("DejaVu Sans", *own, *_FALLBACK_FONTS) if x in installed))


@lru_cache(maxsize=1)
def _installed(how_many: int) -> frozenset[str]:
    """The names of the installed fonts. `how_many` renews the cache when one is added."""
    return frozenset(entry.name for entry in font_manager.fontManager.ttflist)


def text_style(size: float = 12, **more: Any) -> dict[str, Any]:
    """Text properties under which a label is never read as maths or passed to LaTeX."""
    return {
        "fontsize": size,
        "color": INK,
        "family": _families(),
        "parse_math": False,
        "usetex": False,
        **more,
    }


def fit_text(text: str, width: int, lines: int = 1) -> str:
    """The text cut or wrapped to at most `lines` lines of `width` characters."""
    text = one_line(text)
    if lines > 1:
        # Lines of even length read better than a full one and a stray word.
        lines_needed = math.ceil(max(1, len(text)) / width)
        even = min(width, len(text) // lines_needed + 10)
        return textwrap.fill(text, even, max_lines=lines, placeholder="…")
    return cut_short(text, width)


def width_of(line: str, size: float) -> float:
    """That of a line of text, in inches."""
    font = font_manager.FontProperties(family=_families(), size=size)
    with without_font_warnings():
        return text_to_path.get_text_width_height_descent(line, font, ismath=False)[0] / 72


def add_title(plot: Plot, title: str) -> None:
    plot.suptitle(fit_text(title, int(9.5 * plot.get_figwidth()), 3), **text_style(13, gid=TITLE))
    plot.caption = title


def style_axes(axes: Axes, *sides: str) -> None:
    """Keep only these spines, and set colours that a user's dark style cannot undo."""
    axes.set_facecolor("none")
    axes.grid(False)
    for name, spine in axes.spines.items():
        spine.set(visible=name in sides, edgecolor=RULE)
    axes.tick_params(color=RULE, labelcolor=INK, labelsize=11)
