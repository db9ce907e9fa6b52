"""Pictures drawn with matplotlib. Import this only when drawing: matplotlib is slow to load."""

from ..pictures import Chart, Flow, Forest, Graph, Icons, Picture
from . import chart, flow, forest, graph, icons, mosaic
from .canvas import Plot, mime_bundle


def draw(picture: Picture) -> Plot:
    if isinstance(picture, Forest):
        return forest.draw(picture)
    if isinstance(picture, Chart):
        return chart.draw(picture)
    if isinstance(picture, Icons):
        return icons.draw(picture)
    if isinstance(picture, Flow):
        return flow.draw(picture)
    if isinstance(picture, Graph):
        return graph.draw(picture)
    return mosaic.draw(picture)


def as_html(picture: Picture) -> str:
    """The picture as an <img> tag that holds its own data."""
    return mime_bundle(draw(picture))["text/html"]
