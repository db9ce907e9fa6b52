"""Word files, read back with python-docx."""

import io
import re

import docx
import pytest
from docx.enum.section import WD_ORIENT
from IPython.core.error import UsageError
from IPython.core.interactiveshell import InteractiveShell
from matplotlib.figure import Figure
from PIL import Image

import epimagic as e
from epimagic.papers import word
from tests.models.cohort import COHORT, COX, SMOKING
from tests.models.test_several import EXPOSURES, MODELS, ROWS
from tests.samples import AWKWARD_LABELS

MODEL = e.regress(COHORT, **SMOKING, **COX)


@pytest.fixture
def written(tmp_path):
    def write(parts, **options):
        return docx.Document(e.document(parts, tmp_path / "paper.docx", overwrite=True, **options))

    return write


def cells(table):
    return [[cell.text for cell in row.cells] for row in table.rows]


def texts(paper):
    return [paragraph.text for paragraph in paper.paragraphs if paragraph.text]


def is_rounded_from(text, value):
    places = len(text.partition(".")[2])
    return abs(float(text.replace("−", "-").replace(",", "")) - value) <= 0.5001 * 10**-places


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
@pytest.mark.parametrize(
    "named", [{"exposure": EXPOSURES}, {"exposure": "dose", "subgroups": "sex"}]
)
def test_each_figure_in_a_table_is_the_result_s_own(written, model, named):
    result = e.regress(ROWS, adjust_for="age", level=0.9, **model, **named)
    (table,) = written(result).tables
    header, *rows = cells(table)[1 if "" in cells(table)[0][:1] else 0 :]
    records = result.to_records()
    leads = [x for x in records if x["kind"] == "measure" and not x["name"].startswith("crude")]
    crudes = [x for x in records if x["kind"] == "measure" and x["name"].startswith("crude")]
    columns = [n for n, heading in enumerate(header) if heading.endswith("(90%\xa0CI)")]
    for column, wanted in zip(columns[::-1], (leads, crudes), strict=False):
        found = [re.fullmatch(r"(\S+) \((\S+)\sto\s(\S+)\)", row[column]) for row in rows]
        for match, record in zip(filter(None, found), wanted, strict=True):
            figures = [record[key] for key in ("value", "lower", "upper")]
            assert all(map(is_rounded_from, match.groups(), figures))
    tests = [x for x in records if x["kind"] == "test" and not x["name"].startswith("crude")]
    shown = [row[-1] for row in rows if row[-1]]
    for text, test in zip(shown, tests[-len(shown) :], strict=True):
        assert test["p"] < 0.001 if text == "< 0.001" else is_rounded_from(text, test["p"])


def test_tables_and_figures_are_numbered_apart(written):
    data = e.dataset(COHORT, where={"Over 65": "age <= 65"})
    curves = e.survival(data, exposure="smoker", outcome="died", time="exit - entry")
    paper = written(["# Results", "Two\nlines.\n\nMore.", data, MODEL, curves], title="Smoking")
    captions = [x.text.partition(".")[0] for x in paper.paragraphs if x.style.name == "Caption"]
    assert captions == ["Figure 1", "Table 1", "Table 2", "Figure 2"]
    assert texts(paper)[:4] == ["Smoking", "Results", "Two lines.", "More."]
    assert [x.style.name for x in paper.paragraphs[:3]] == ["Title", "Heading 1", "Normal"]
    assert paper.core_properties.title == "Smoking"


def test_the_footnote_names_the_method_the_adjustment_and_the_rows(written):
    result = e.regress(ROWS, outcome="died", exposure="weight", adjust_for="age", method="profile")
    caption, footnote = texts(written(result))
    assert caption == "Table 1. died: crude and adjusted odds ratios"
    for words in (
        "Logistic regression, adjusted for age",
        "profile likelihood",
        "214 were analysed",
    ):
        assert words in footnote


def test_an_alert_stands_above_its_table(written):
    result = e.twobytwo("\tIll\tWell\tTotal\nExposed\t200\t138\t383\nUnexposed\t14\t22\t36")
    assert texts(written(result))[0].startswith("Check the input. The total 383")


def test_the_header_repeats_and_only_a_journal_s_rules_are_drawn(written):
    (table,) = written(MODEL).tables
    assert [bool(row._tr.xpath(".//w:tblHeader")) for row in table.rows] == [True] * 2 + [False] * 3
    ruled = [
        {x.tag.rpartition("}")[2] for x in row._tr.xpath(".//w:tcBorders/*")} for row in table.rows
    ]
    assert ruled == [{"top", "bottom"}, {"bottom"}, set(), set(), {"bottom"}]


def test_only_a_wide_table_turns_its_page(written):
    wide = e.crosstab([[1000 + n * m for n in range(16)] for m in range(1, 4)])
    turns = [x.orientation for x in written(["Before", MODEL, "# Wide", wide, "After"]).sections]
    assert turns == [WD_ORIENT.PORTRAIT, WD_ORIENT.LANDSCAPE, WD_ORIENT.PORTRAIT]
    (section,) = (paper := written(wide)).sections
    assert section.orientation == WD_ORIENT.LANDSCAPE
    room = section.page_width - section.left_margin - section.right_margin
    assert sum(column.width for column in paper.tables[0].columns) <= room


def test_a_figure_is_at_print_resolution_with_its_alt_text(written):
    plot, own = MODEL.plot(), Figure((20, 4))
    own.suptitle("My own")
    own.add_subplot().plot([0, 1])
    paper = written([plot, own])
    images = [x.blob for x in paper.part.package.image_parts]
    for shape, image in zip(paper.inline_shapes, images, strict=True):
        assert Image.open(io.BytesIO(image)).width / shape.width.inches >= 299.9
        assert shape.width.cm <= 16
    alts = [shape._inline.docPr.get("descr") for shape in paper.inline_shapes]
    assert alts == [plot.get_label(), "My own"]
    assert texts(paper)[0].startswith("Figure 1. Hazard ratios with 95% intervals")
    assert any(x.get_visible() and "Hazard ratios" in x.get_text() for x in plot.axes[0].texts)


@pytest.mark.parametrize("label", [*AWKWARD_LABELS, "a\x00b\ufffe", "</w:t><w:br/>"])
def test_labels_stay_text(written, label):
    data = e.dataset(COHORT, label={"smoker": label})
    paper = written([e.regress(data, **SMOKING, **COX, title=label), label], title=label)
    kept = re.sub(r"[\x00-\x1f]", " ", label).replace("\ufffe", "\ufffd").split()
    assert cells(paper.tables[0])[2][0].split() == kept
    assert texts(paper)[1].split()[2:] == kept


def test_nothing_is_overwritten_unasked_and_a_failure_leaves_no_half_file(tmp_path, monkeypatch):
    path = e.document(MODEL, tmp_path / "paper.docx")
    before = path.read_bytes()
    with pytest.raises(e.TableError, match="exists already"):
        e.document("Other", path)
    with pytest.raises(e.TableError, match=r"In part 2 .* type “int”"):
        e.document(["Other", 3], path, overwrite=True)

    def full_disk(self, content):
        self.write_text("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(word, "as_bytes", lambda *_: b"whole")
    monkeypatch.setattr(type(path), "write_bytes", full_disk)
    with pytest.raises(e.TableError, match="No space left"):
        e.document("Other", path, overwrite=True)
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], before)


@pytest.fixture
def shell(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shell = InteractiveShell.instance()
    shell.run_line_magic("reload_ext", "epimagic")
    shell.user_ns.update(model=MODEL, flow=e.dataset(COHORT))
    return shell


def test_the_magic_takes_parts_on_its_line_and_in_its_cell(shell):
    shell.run_line_magic("export", '"my paper.docx" flow model model.plot(steps) "The end"')
    paper = docx.Document("my paper.docx")
    assert (len(paper.tables), len(paper.inline_shapes), texts(paper)[-1]) == (1, 2, "The end")
    cell = "# Methods\nWe kept {braces} and $model.\n{model.methods}\n"
    shell.run_cell_magic("export", '"my paper.docx" --overwrite', cell)
    wanted = ["Methods", "We kept {braces} and $model.", MODEL.methods()]
    assert texts(docx.Document("my paper.docx")) == wanted


def test_the_magic_takes_one_model_of_several_and_lists(shell):
    shell.user_ns["main"] = main = e.regress(ROWS, outcome="died", exposure=EXPOSURES)
    shell.run_cell_magic("export", "a.docx", "- One\n- Two\n{main.part(weight).methods}")
    paper = docx.Document("a.docx")
    assert texts(paper) == ["One", "Two", main.part("weight").methods()]
    assert paper.paragraphs[1].style.name == "List Bullet"
    with pytest.raises(UsageError, match="a line of its own"):
        shell.run_cell_magic("export", "b.docx", "See {main} for more.")


@pytest.mark.parametrize("parts", [COHORT, {"main": MODEL}])
def test_a_frame_or_a_dict_is_no_list_of_parts(written, parts):
    with pytest.raises(e.TableError, match="cannot be written"):
        written(parts)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "Name a file"),
        ("model flow", "“model” is no name for a Word file"),
        ("a.docx", "nothing to write"),
        ("a.docx modle", "Did you mean “model”"),
        ("a.docx flow.part(age)", "“flow” has no parts"),
        ("a.docx flow.methods", "“flow” has no methods"),
        ("a.docx model.to_html()", "names no part"),
    ],
)
def test_the_magic_s_refusals(shell, tmp_path, line, message):
    with pytest.raises(UsageError, match=message):
        shell.run_line_magic("export", line)
    assert not list(tmp_path.iterdir())
