"""The alert for figures that go by position, in a table whose cells the reader has moved."""

from collections.abc import Iterator

from ..data.notes import Note
from .request import Request


def on_moved_cells(request: Request) -> Iterator[Note]:
    """It quotes no figure, since it stays with the table while an editor's sliders move."""
    if len(set(request.per_level.selection or ())) > 1:
        yield Note(
            "The table was turned from the order in which it was typed. The selection chances "
            "follow the table as it is shown, row by row. Check that each is in the right cell "
            "below, and if not, list them in that order.",
            alert=True,
        )
