"""The geometry of a drawn diagram, checked by matplotlib's own tests of paths and boxes."""

import random
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Bbox

from epimagic._errors import TableError
from epimagic.render.framing import Framing, framed
from epimagic.render.pictures import Edge, Graph, Node
from epimagic.render.plots import draw
from epimagic.render.plots.canvas import TITLE, mime_bundle
from epimagic.render.plots.graph import lay_out

NAMES = ("x", "age", "birth_weight", "socioeconomic position in early childhood")


def random_graph(seed, count, arrows, is_placed=False):
    chance = random.Random(seed)
    names = [f"{chance.choice(NAMES)}{n}" for n in range(count)]
    edges = [Edge(*pair) for pair in chance.sample(list(combinations(names, 2)), arrows)]
    chance.shuffle(names)
    roles = ["exposure", "outcome", *["other"] * (count - 2)]
    # On so coarse a grid, many labels are in line, and some are at one spot.
    spots = [(chance.randrange(6), chance.randrange(6)) if is_placed else None for _ in names]
    return Graph(list(map(Node, names, roles, spots)), edges, "Title", "Alt text")


def texts_of(plot):
    return [text.get_text() for text in plot.axes[0].texts]


@pytest.mark.parametrize("is_placed", [False, True])
@pytest.mark.parametrize(
    ("seed", "count", "arrows"),
    [(0, 2, 0), (1, 2, 1), (2, 5, 10), (3, 8, 5), (4, 12, 30), (5, 40, 120), (6, 100, 600)],
)
def test_labels_are_clear_and_causes_lie_to_the_left(seed, count, arrows, is_placed):
    graph = random_graph(seed, count, arrows, is_placed)
    layout = lay_out(graph)
    boxes = {
        node.name: Bbox([centre - size / 2, centre + size / 2])
        for node, centre, size in zip(graph.nodes, layout.centres, layout.sizes, strict=True)
    }
    assert not any(a.overlaps(b) for a, b in combinations(boxes.values(), 2))
    for edge, route in zip(graph.edges, layout.routes, strict=True):
        path = Path(route)
        assert not any(path.intersects_bbox(box, filled=False) for box in boxes.values())
        assert boxes[edge.cause].padded(0.06).contains(*route[0])
        assert boxes[edge.effect].padded(0.06).contains(*route[-1])
        assert is_placed or boxes[edge.cause].x1 < boxes[edge.effect].x0


def test_nothing_moves_when_variables_are_adjusted_for():
    graph = random_graph(0, 9, 16)
    nodes = [*graph.nodes[:2], *(node._replace(role="adjusted") for node in graph.nodes[2:])]
    edges = [edge._replace(is_biasing=True) for edge in graph.edges]
    adjusted = replace(graph, nodes=nodes, edges=edges)
    assert np.array_equal(lay_out(graph).centres, lay_out(adjusted).centres)


def test_positions_are_kept_with_y_running_down():
    nodes = [Node("x", "exposure", (4, 1)), Node("y", "outcome", (0, -1))]
    plot = draw(Graph(nodes, [Edge("x", "y")], "Title", "Alt text"))
    spots = {text.get_text(): text.get_window_extent() for text in plot.axes[0].texts}
    assert spots["y"].x1 < spots["x"].x0
    assert spots["y"].y0 > spots["x"].y1


def test_names_are_whole_and_stay_text_and_the_key_has_only_what_is_drawn():
    long = "ConnectiveTissueDisorder in_early_childhood " + "w" * 40
    nodes = [Node(r"$\nonsense$", "exposure"), Node(long, "outcome"), Node("u", "unmeasured")]
    plot = draw(Graph(nodes, [Edge(r"$\nonsense$", long, is_causal=True)], "Title", "Alt text"))
    assert mime_bundle(plot)["text/plain"] == "Alt text"
    texts = texts_of(plot)
    assert r"$\nonsense$" in texts
    assert long.replace(" ", "") in "".join(texts).replace(" ", "")
    assert texts[-5:] == ["u", "Exposure", "Outcome", "Unmeasured", "Open causal path"]


def test_it_takes_a_title_and_no_other_framing():
    graph = random_graph(0, 3, 2)
    plot = draw(framed(graph, Framing(title="Mine")))
    assert plot.caption == "Mine"
    assert [x.get_text() for x in plot.findobj(Text) if x.get_gid() == TITLE] == ["Mine"]
    with pytest.raises(TableError, match="A causal diagram has no axes"):
        framed(graph, Framing(x_label="Time"))
