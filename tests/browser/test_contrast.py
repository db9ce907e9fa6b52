"""The contrast of every plot's text and marks, measured on the screen in each theme.

VS Code cannot run here. Its pages stand in for it by what decides a plot's colours: the class of
the body, the ground, and the white box that it puts round every widget.
"""

import io
import itertools

import numpy as np
import pytest
from matplotlib.colors import to_hex, to_rgba
from matplotlib.lines import Line2D
from matplotlib.text import Text
from PIL import Image

import epimagic
from epimagic.analyses.common.registry import ANALYSES
from epimagic.analyses.common.result import presentation_of
from epimagic.render.plots.canvas import PALETTE, mime_bundle, new_plot
from tests.models.cohort import COHORT, COX

pytestmark = pytest.mark.exhaustive

TEXT, MARK = 4.5, 3  # The least contrast that WCAG allows.
VS_CODE = '<body class="vscode-dark" style="background:#1f1f1f">'
THEMES = {
    "white": '<body style="background:white">',
    "JupyterLab dark": '<body data-jp-theme-light="false" style="background:#111">',
    "VS Code dark": VS_CODE,
    "VS Code dark, in an editor": (
        f'{VS_CODE}<div class="cell-output-ipywidget-background" style="background:white">'
    ),
    "VS Code high contrast": '<body class="vscode-high-contrast" style="background:black">',
}
PEOPLE = {
    "age": list(range(30, 70)),
    "weight": list(range(50, 130, 2)),
    "sex": ["F", "M"] * 20,
    "blood group": ["A", "B", "O", "O", "A"] * 8,
}


def every_plot():
    special = {
        "bias": epimagic.bias(
            ANALYSES["bias"].example, confounder_prevalence=[0.6, 0.3], confounder_ratio=2
        ),
        "describe": epimagic.describe(PEOPLE, by="sex"),
    }
    for name, analysis in ANALYSES.items():
        result = special.get(name) or getattr(epimagic, name)(analysis.example)
        for kind in presentation_of(result).plot_kinds:
            yield f"{name} {kind}", result.plot(kind)
    for name, options in (("linear", {"outcome": "sbp"}), ("Cox", COX)):
        model = epimagic.regress(COHORT, exposure="age", spline="age", **options)
        for kind in presentation_of(model).plot_kinds:
            yield f"{name} {kind}", model.plot(kind)
    yield "power", epimagic.power(baseline_risk=0.2, risk=0.3, power=0.8).plot()
    arms = [f"{arm}: 3 5 8+ {9 + n}" for n, arm in enumerate("ABCDEFGHIJKL"[: len(PALETTE) - 1])]
    yield "every colour", epimagic.survival("\n".join(arms)).plot()


def on_white(colour, alpha=None):
    *shade, alpha = to_rgba(colour, alpha)
    return to_hex(1 - alpha + alpha * np.array(shade))


def colours_of(mark):
    """A mark's fills and outlines. It stands out if any of them does."""
    if isinstance(mark, Line2D):
        return {on_white(mark.get_color(), mark.get_alpha())}
    colours = list(np.reshape(mark.get_facecolor(), (-1, 4)))
    if np.any(mark.get_linewidth()):
        colours += list(np.reshape(mark.get_edgecolor(), (-1, 4)))
    return set(map(on_white, colours))


@pytest.fixture(scope="module")
def inks():
    """For each plot's texts and marks: its name, the contrast needed, and the colours."""
    found = set()
    for name, plot in every_plot():
        for text in plot.findobj(Text):
            if text.get_text():
                found.add((name, TEXT, frozenset([on_white(text.get_color(), text.get_alpha())])))
        for axes in plot.axes:
            for mark in (*axes.lines, *axes.patches, *axes.collections):
                if colours := colours_of(mark) - {"#ffffff"}:  # White only parts other marks.
                    found.add((name, MARK, frozenset(colours)))
    return found


def on_screen(page, theme, colours):
    """The luminance of each colour once a plot has shown it, and that of the page round it."""
    plot = new_plot(len(colours) / 6, 0.5, "Swatches", constrained=False)
    axes = plot.add_axes((0, 0, 1, 1))
    axes.imshow([list(map(to_rgba, colours))], aspect="auto", interpolation="nearest")
    axes.set_axis_off()
    page.set_content(f"{THEMES[theme]}<p style='padding:9px'>{mime_bundle(plot)['text/html']}")
    box, screen = page.locator("img").bounding_box(), Image.open(io.BytesIO(page.screenshot()))
    places = [box["x"] + box["width"] * (n + 0.5) / len(colours) for n in range(len(colours))]
    *shown, around = (
        luminance(screen.getpixel((int(x), int(box["y"] + 20)))) for x in (*places, box["x"] - 4)
    )
    return dict(zip(colours, shown, strict=True)), around


def luminance(pixel):
    shade = np.array(pixel[:3]) / 255
    linear = np.where(shade <= 0.04045, shade / 12.92, ((shade + 0.055) / 1.055) ** 2.4)
    return float(linear @ [0.2126, 0.7152, 0.0722])


def contrast(first, second):
    return (max(first, second) + 0.05) / (min(first, second) + 0.05)


@pytest.mark.parametrize("theme", THEMES)
def test_text_and_marks_stand_out_from_the_ground_of_their_plot(browser, inks, theme):
    used = sorted(set(itertools.chain.from_iterable(colours for *_, colours in inks)))
    with browser.new_page() as page:
        shown, _ = on_screen(page, theme, ["#ffffff", *used])
    faint = []
    for name, needed, colours in inks:
        best = max(contrast(shown[colour], shown["#ffffff"]) for colour in colours)
        if best < needed:
            faint.append(f"{name}: {min(colours)} has {best:.2f}, and needs {needed}")
    assert not faint, "\n".join(sorted(faint))


@pytest.mark.parametrize("theme", [name for name in THEMES if "high contrast" not in name])
def test_the_ground_of_a_plot_matches_what_is_round_it(browser, theme):
    with browser.new_page() as page:
        shown, around = on_screen(page, theme, ["#ffffff"] * 6)
    assert contrast(shown["#ffffff"], around) < 1.2
