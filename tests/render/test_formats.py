"""The four text formats."""

import html
import os
import re
import shutil
import subprocess

import mistune
import pytest
from bs4 import BeautifulSoup
from IPython.core.formatters import DisplayFormatter

import epimagic
from epimagic.render import digits, for_copying, latex, markdown, text
from epimagic.render import html as html_format
from epimagic.render.report import Cell, Grid, Report
from tests.samples import AWKWARD_LABELS, DRUGS_TEXT, TABLED, report


def labelled(label):
    return epimagic.twobytwo(f',"{label}",Other\n"{label}",11,9\nB,5,15', title=label)


def rows(markup):
    return [
        [cell.text for cell in row.select("th, td")]
        for row in BeautifulSoup(markup, "html.parser").select("tr")
    ]


@pytest.mark.parametrize("label", AWKWARD_LABELS)
def test_labels_stay_text(label):
    result = labelled(label)
    from_markdown = mistune.create_markdown(escape=False, plugins=["table", "math"])(
        result.to_markdown()
    )
    for markup in (result.to_html(), from_markdown):
        assert rows(markup)[1][:5] == [label, "11", "9", "20", "55.0%"]
        page = BeautifulSoup(markup, "html.parser")
        assert not page.select("script")
        maths = [formula.extract().text for formula in page.select(".math")]
        assert all(formula.startswith("\\(\\displaystyle") for formula in maths)
        assert not [text for text in page.strings if text.count("$") > 1 or "\\(" in text]
    assert label in str(result)
    assert len(maths) == labelled("Plain").to_markdown().count("$") / 2


def test_html_needs_nothing_that_an_untrusted_notebook_loses():
    markup = epimagic.twobytwo(DRUGS_TEXT, method="all").to_html()
    assert not re.search(r"<style|<svg|<math|\bid=|var\(|color:(?!inherit)", markup)
    unstyled = re.sub(r' style="[^"]*"', "", markup)
    assert '<td align="right"><b>55.0%</b></td>' in unstyled
    assert "<details><summary>The working</summary>" in html.unescape(unstyled)


def test_markdown_in_full():
    assert (
        epimagic.twobytwo(DRUGS_TEXT)
        .to_markdown(working=False)
        .startswith(
            "**Side effects: Drug A compared with Drug B**\n\n"
            "Cohort (assumed), 40 people\n\n"
            "The risk was **55.0%** for Drug A and **25.0%** for Drug B: **30.0 percentage points "
            "higher** (95% interval 1.1 to 58.9), or **2.20 times** as high (0.93 to 5.18). An "
            "association alone does not show cause.\n\n"
            "|  | Side effects | None | Total | Risk |\n"
            "|:--|--:|--:|--:|--:|\n"
            "| Drug A | 11 | 9 | 20 | **55.0%** |\n"
        )
    )


def test_without_styles_the_marks_become_words():
    header, difference, ratio = rows(epimagic.twobytwo(DRUGS_TEXT)._repr_html_())[4:7]
    assert [row[3] for row in (header, difference, ratio)] == ["no effect", "outside", "inside"]


def test_text_lines_up_digits():
    lines = repr(epimagic.twobytwo(DRUGS_TEXT)).split("\n")
    measures = [line for line in lines if "  Wald" in line]
    assert len({line.rindex(" to ") for line in measures}) == 1
    assert len({line.index(".") for line in measures[:3]}) == 1


@pytest.mark.parametrize("engine", ["pdflatex", "xelatex"])
def test_latex_compiles_with_no_packages(engine, tmp_path):
    if not (os.environ.get("CI") or (shutil.which(engine) and shutil.which("pdftotext"))):
        pytest.skip(f"{engine} or pdftotext is not installed")
    results = [getattr(epimagic, name)(kind.example, method="all") for name, kind in TABLED.items()]
    results += [*map(labelled, AWKWARD_LABELS), epimagic.twobytwo([[0, 900], [800, 0]])]
    body = "\n".join(result.to_latex() for result in results)
    (tmp_path / "t.tex").write_text(
        rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}", "utf-8"
    )
    run = subprocess.run(
        [engine, "-halt-on-error", "-interaction=nonstopmode", "t.tex"],
        cwd=tmp_path,
        capture_output=True,
        errors="replace",
    )
    assert run.returncode == 0, run.stdout[-1500:]
    assert "Missing character" not in (tmp_path / "t.log").read_text(errors="replace")
    text = subprocess.check_output(["pdftotext", "t.pdf", "-"], cwd=tmp_path, encoding="utf-8")
    for part in ("0.96 to 14.03", "$5 or $10", r"\input{x}", "<script>"):
        assert part in text


@pytest.mark.parametrize(
    ("shown", "expected"),
    [
        (digits.fixed(0.00004, 2), "0.000040"),
        (digits.fixed(1e-9, 2), "1.0 × 10⁻⁹"),
        (digits.fixed(-0.125, 2), "−0.13"),
        (digits.fixed(1.0004, 2, unlike=1), "1.0004"),
        (digits.percent(0.0625), "6.3%"),
        (digits.percent(0.99996), "99.996%"),
        (digits.p_value(0.04996), "0.04996"),
        (digits.p_value(0.00047), "0.00047"),
        (digits.p_value(0.9998), "0.9998"),
        (digits.p_value(0.0), "< 10⁻³⁰⁰"),
        (digits.fixed(float("nan"), 2), "—"),
    ],
)
def test_rounding_never_misleads(shown, expected):
    assert shown == expected


@pytest.mark.parametrize("name", TABLED)
def test_html_through_pandoc_gains_no_stray_cells(name):
    if not (os.environ.get("CI") or shutil.which("pandoc")):
        pytest.skip("pandoc is not installed")
    result = getattr(epimagic, name)(TABLED[name].example)
    command = ["pandoc", "--from=html", "--to=html", "--wrap=none"]
    page = subprocess.check_output(command, input=result.to_html(working=False), encoding="utf-8")
    expected = [
        [cell.text for cell in row]
        for grid in report(result).grids
        for row in (grid.header, *grid.rows)
    ]
    assert rows(page) == expected


def test_headings_indents_and_upper_headings():
    header = [Cell(x, "label") for x in ("", "F", "M")]
    rows = [
        [Cell("Sex", "label", "heading"), Cell(""), Cell("")],
        [Cell("Yes", "label", is_indented=True), Cell("1"), Cell("2")],
    ]
    shown = Report(grids=[Grid(header, rows, spanners=["", "Ill", "Ill"])])
    assert text.render(shown).splitlines()[::3] == [
        "       Ill: F  Ill: M",
        "  Yes       1       2",
    ]
    page = html_format.render(shown)
    assert re.search(r'<th scope="colgroup" colspan="2"[^>]*><div[^>]*>Ill</div>', page)
    assert re.search(r"font-weight:bold\">Sex<.*padding-left:1.1em[^>]*>Yes<", page)
    assert markdown.render(shown).splitlines() == [
        "|  | Ill: F | Ill: M |",
        "|:--|--:|--:|",
        "| **Sex** |  |  |",
        "| &emsp;Yes | 1 | 2 |",
    ]
    for part in (r"\multicolumn{2}{c}{Ill} \\\cline{2-3}", r"\textbf{Sex}", r"\quad Yes"):
        assert part in latex.render(shown)
    assert for_copying.as_text(shown) == "\tIll: F\tIll: M\nSex\t\t\n\u2003Yes\t1\t2"
    assert re.search(r'colspan="2".*>Ill<.*<b>Sex</b>.*>\u2003Yes<', for_copying.as_html(shown))


@pytest.mark.parametrize(
    "label", ["a) b", "(iv) b", "Table: b", ": b", "::: b", "10^3^", "a -- b", "[a]{.b}", "@a"]
)
def test_pandoc_reads_our_markdown_as_text(label):
    if not (os.environ.get("CI") or shutil.which("pandoc")):
        pytest.skip("pandoc is not installed")
    grid = Grid([Cell("A", "label")], [[Cell(label, "label")]], caption=label)
    source = markdown.render(Report(grids=[grid]))
    page = subprocess.check_output(["pandoc", "--to=html"], input=source, encoding="utf-8")
    assert page.startswith(f"<p>{label}</p>")
    assert rows(page) == [["A"], [label]]


@pytest.mark.parametrize("name", TABLED)
def test_the_markdown_for_quarto_adds_little_to_a_notebook(name):
    result = getattr(epimagic, name)(TABLED[name].example)
    assert len(result._repr_markdown_()) < len(result._repr_html_()) / 3


@pytest.mark.parametrize(
    "make", [lambda: epimagic.twobytwo(DRUGS_TEXT), lambda: epimagic.dataset("a,b\n1,2")]
)
def test_whatever_offers_markdown_offers_html_and_latex_too(make):
    """nbconvert would otherwise take Quarto's Markdown, and print the report twice."""
    forms, _ = DisplayFormatter().format(make())
    assert set(forms) == {"text/html", "text/latex", "text/markdown", "text/plain"}
