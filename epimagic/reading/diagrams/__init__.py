"""Text to a causal diagram: lines of arrows, or DAGitty's own."""

import re

from ..._errors import TableError
from ...data.diagrams import Diagram
from . import arrows, dagitty


def read_diagram(text: str) -> Diagram:
    if re.match(r"\s*\S+ [1EOAU] @-?[\d.]+,", text):
        raise TableError(
            "This is DAGitty's old form of text. Paste it into DAGitty, and copy the model code "
            "that it then shows, which begins with “dag {”."
        )
    draft = dagitty.read(text) if dagitty.is_dagitty(text) else arrows.read(text)
    return draft.finished()
