"""A figure as it is printed: at a journal's resolution, with its title moved to its caption."""

import io
from typing import NamedTuple

from matplotlib.figure import Figure
from matplotlib.text import Text

from ..render.plots.canvas import TITLE, Plot, without_font_warnings

_DPI = 300


class Printed(NamedTuple):
    png: bytes
    caption: str
    alt: str


def printed(figure: Figure) -> Printed:
    """The user's figure is left as it was."""
    if isinstance(figure, Plot):
        caption = figure.caption
    else:
        titles = [figure.get_suptitle(), *(axes.get_title() for axes in figure.axes[:1])]
        caption = next(filter(None, titles), "")
    drawn = [x for x in figure.findobj(Text) if x.get_gid() == TITLE and x.get_visible()]
    buffer = io.BytesIO()
    try:
        for title in drawn:
            title.set_visible(False)
        with without_font_warnings():
            figure.savefig(buffer, format="png", dpi=_DPI, bbox_inches="tight", facecolor="white")
    finally:
        for title in drawn:
            title.set_visible(True)
    return Printed(buffer.getvalue(), caption, str(figure.get_label()) or caption or "A figure")
