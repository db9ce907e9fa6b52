"""Text to a causal diagram: lines of arrows, or DAGitty's own."""

from ...data.diagrams import Diagram
from . import arrows, dagitty


def read_diagram(text: str) -> Diagram:
    reader = dagitty if dagitty.is_dagitty(text) else arrows
    return reader.read(text).finished()
