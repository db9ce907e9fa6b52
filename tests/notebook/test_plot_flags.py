"""Plots as a magic's line asks for them, and as it saves them."""

from pathlib import Path
from xml.etree import ElementTree

import matplotlib as mpl
import pytest
from PIL import Image

import epimagic
from tests.notebook.acting import control, kept

TABLE = "%twobytwo 11 9 5 15"
TIMES = "Drug: 6 7 10+ 13 16 22+\nPlacebo: 1 2 4 5 8 12"
ADULTS = '%%dataset --where "Child: age >= 18" {}\nage\n52\n17\n33'


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def alts(output):
    return [shown.data["text/plain"] for shown in output.outputs if "image/png" in shown.data]


@pytest.mark.parametrize(
    "cell",
    [
        f"{TABLE} --plot-title Mine --x-limits 0.5, 8",
        "%power --baseline-risk 0.2 --risk 0.3 --plot-title Mine --y-limits 50,100",
        ADULTS.format("--plot-title Mine"),
        ADULTS.format("--plot flow --plot-title Mine --edit"),
    ],
)
def test_an_option_of_the_plot_shows_it(run, cell):
    (alt,) = alts(run(cell)[1])
    assert alt.startswith("Mine. ")


def test_a_result_remembers_which_kind_its_options_were_for(run):
    result, _ = run(f"{TABLE} --plot fisher --x-label Recovered")
    assert result.plot().axes[0].get_xlabel() == "Recovered"
    assert result.plot("icons").caption.startswith("People")


def test_an_editor_draws_the_options_and_its_cell_gives_its_result(run):
    editor, _ = run(f"{TABLE} --plot-title Mine --edit")
    assert 'alt="Mine. Forest' in editor._live.plot.value
    control(editor, "Plot").value = "icons"
    again, _ = run(f"{TABLE} --plot-title Mine --plot icons")
    assert editor.result == again


def test_svg_keeps_its_text_and_the_alt_text(run):
    before = dict(dict.items(mpl.rcParams))
    _, output = run(f'{TABLE} --plot-title "a < $b$" --save out.SVG')
    root = ElementTree.parse("out.SVG").getroot()
    assert [root.find("{*}title").text] == alts(output)
    assert "a < $b$" in [text.text for text in root.iterfind(".//{*}text")]
    assert dict(dict.items(mpl.rcParams)) == before


def test_pdf_embeds_truetype_and_png_is_at_print_resolution(run):
    run(ADULTS.format("--save flow.pdf"))
    run(f"{TABLE} --save out.png")
    pdf = Path("flow.pdf").read_bytes()
    assert b"/FontFile2" in pdf
    assert b"/Type3" not in pdf
    with Image.open("out.png") as image:
        assert image.info["dpi"] == pytest.approx((300, 300), abs=0.01)


def test_a_file_is_replaced_only_when_asked(run):
    Path("out.svg").write_text("mine")
    assert "--overwrite" in run(f"{TABLE} --save out.svg")[1].stderr
    assert Path("out.svg").read_text() == "mine"
    run(f"{TABLE} --save out.svg --overwrite")
    assert "<svg" in Path("out.svg").read_text("utf-8")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--save out.jpg", ".svg, .pdf or .png"),
        ("--overwrite", "needs a file"),
        ("--save out.svg --edit", "goes without --edit"),
        ("--save out.svg --bins 4", "has no bins"),
        ("--practice --x-label Ratio", "--practice goes without"),
    ],
)
def test_a_refusal_writes_nothing(run, flags, message):
    assert message in run(f"{TABLE} {flags}")[1].stderr
    assert not list(Path().iterdir())


def cell_text(editor):
    control(editor, "Cell text").value = True
    return kept(editor)


def test_an_editor_of_a_function_s_result_writes_the_kind_of_its_plot(run):
    result = epimagic.survival(TIMES, plot="risk", y_label="Relapse")
    again, _ = run(cell_text(epimagic.edit(result)))
    assert again.plot().caption == result.plot().caption
    assert again == result


@pytest.mark.parametrize(
    "cell",
    [
        f"{TABLE} --plot fisher --x-label Mine --edit",
        f"%%survival --plot risk --y-label Mine --edit\n{TIMES}",
        "%power --baseline-risk 0.2 --risk 0.3 --plot-title Mine --edit",
    ],
)
def test_an_editor_with_no_plot_writes_a_cell_with_none(run, cell):
    editor, _ = run(cell)
    control(editor, "Plot").value = "none"
    assert "Mine" not in cell_text(editor)
    assert "--plot" not in cell_text(editor)
    control(editor, "Undo").click()
    assert "Mine" in cell_text(editor)
