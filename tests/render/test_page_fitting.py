"""Wide and long tables stay on a LaTeX page, as TeX itself measures them."""

import os
import re
import shutil
import subprocess

import numpy as np
import pytest

import epimagic
from epimagic.render import latex, page_fitting
from epimagic.render.report import Cell, Grid, Report
from tests.samples import TABLED, report

LONG = "Admitted to hospital more than once with community-acquired pneumonia"


def table_one():
    random = np.random.default_rng(1)
    rows = {
        "region": [f"Health region number {n % 9}" for n in range(900)],
        "systolic_blood_pressure_at_the_first_visit_in_mmHg": random.normal(135, 18, 900),
        "income": random.lognormal(10, 1, 900),
        "history": random.choice([LONG, "Never admitted"], 900),
    }
    return epimagic.describe(rows, by="region")


def wide_crosstab():
    labels = [f"{LONG} {n}" for n in range(6)] + ["W" * 40, "药物 Ω", "$5 & 50%"]
    lines = [",".join(["", *labels])]
    for n, label in enumerate(labels[3:]):
        lines.append(",".join([label, *(str(1000 + 137 * n * k) for k in range(9))]))
    return epimagic.crosstab("\n".join(lines))


def spanned():
    """Four groups of three columns, and eighty rows. Each figure occurs once."""
    header = [Cell(x, "label") for x in ("", *["Crude", "Adjusted for age", "p"] * 4)]
    rows = []
    for n in range(80):
        if n % 4 == 0:
            rows.append([Cell(f"Variable {n}", "label", "heading"), *[Cell("")] * 12])
        else:
            label = Cell(LONG[:n], "label", is_indented=True)
            rows.append([label, *(Cell(f"{n}.{k:02}", tone="key") for k in range(12))])
    above = [f"{LONG} {k // 3}" for k in range(12)]
    return Grid(header, rows, "Ratios", spanners=["", *above])


@pytest.mark.parametrize(
    ("engine", "points"),
    [
        ("pdflatex", 10),
        pytest.param("pdflatex", 11, marks=pytest.mark.exhaustive),
        pytest.param("pdflatex", 12, marks=pytest.mark.exhaustive),
        ("xelatex", 12),
    ],
)
def test_no_table_runs_off_the_page(engine, points, tmp_path):
    if not (os.environ.get("CI") or (shutil.which(engine) and shutil.which("pdftotext"))):
        pytest.skip(f"{engine} or pdftotext is not installed")
    results = [table_one(), wide_crosstab()]
    results += [getattr(epimagic, name)(x.example, method="all") for name, x in TABLED.items()]
    grids = [spanned(), *(grid for result in results for grid in report(result).tables)]
    body = latex.render(Report(grids=grids))
    (tmp_path / "t.tex").write_text(
        rf"\documentclass[{points}pt]{{article}}\begin{{document}}{body}\end{{document}}", "utf-8"
    )
    command = [engine, "-halt-on-error", "-interaction=nonstopmode", "t.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
    assert run.returncode == 0, run.stdout[-1500:]
    assert re.findall("Overfull.*\n.*", run.stdout) == []
    text = subprocess.check_output(["pdftotext", "t.pdf", "-"], cwd=tmp_path, encoding="utf-8")
    assert "79.11" in text
    assert "Ratios (continued)" in text


def labelled_cells(grid):
    """Each figure, with all that says what it is."""
    headings = [cell.text for cell in grid.with_one_header().header]
    return {
        (row[0].text, heading, cell.text)
        for row in grid.rows
        for heading, cell in zip(headings[1:], row[1:], strict=True)
    }


@pytest.mark.parametrize(
    "make",
    [spanned, lambda: report(table_one()).grids[0], lambda: report(wide_crosstab()).grids[0]],
)
def test_each_figure_of_a_split_table_keeps_its_labels(make):
    grid = make()
    parts = [part.grid for part in page_fitting.fit(grid)]
    assert len(parts) > 1
    assert set().union(*map(labelled_cells, parts)) == labelled_cells(grid)


def test_a_split_keeps_groups_of_columns_and_headings_with_their_rows():
    for part in page_fitting.fit(spanned()):
        assert {size for text, size in part.grid.spans() if text} == {3}
        assert part.grid.rows[-1][0].tone != "heading"


def test_a_small_table_is_left_plain():
    counts = report(epimagic.twobytwo([[200, 138], [14, 22]])).grids[0]
    source = latex.render(Report(grids=[counts]))
    assert not re.search("parbox|continued|footnotesize|scriptsize", source)
