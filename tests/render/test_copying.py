"""What the editor's Copy button gives."""

import os
import shutil
import subprocess
import zipfile
from itertools import pairwise
from xml.etree import ElementTree

import pytest
from bs4 import BeautifulSoup

import epimagic
from epimagic.render import for_copying
from tests.samples import DRUGS_TEXT, report

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
# Each cell expects 25, so the residuals are ±15/√25 in the outer rows and 0 in the middle one.
DOSES = ",Ill,Well\nLow,10,40\nMiddle,25,25\nHigh,40,10"


def test_a_real_heading_and_a_paragraph_after_each_table():
    copied = for_copying.as_html(report(epimagic.twobytwo(DRUGS_TEXT)))
    page = BeautifulSoup(copied, "html.parser")
    assert page.h3.text == "Side effects: Drug A compared with Drug B"
    assert [table.next_sibling.name for table in page.select("table")] == ["p", "p"]
    assert "2.20 times" in [bold.text for bold in page.select("p b")]


def test_text_marks_the_large_residuals():
    lines = for_copying.as_text(report(epimagic.crosstab(DOSES))).splitlines()
    assert "Low\t[25.0 (−3.00)]\t[25.0 (3.00)]" in lines
    assert "Middle\t25.0 (0)\t25.0 (0)" in lines


@pytest.mark.exhaustive
def test_a_word_processor_gets_separate_tables_a_heading_and_the_marks(tmp_path):
    if not (os.environ.get("CI") or shutil.which("soffice")):
        pytest.skip("LibreOffice is not installed")
    copied = for_copying.as_html(report(epimagic.crosstab(DOSES)))
    (tmp_path / "copy.html").write_text(f'<html><meta charset="utf-8">{copied}</html>', "utf-8")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "docx:MS Word 2007 XML"]
    subprocess.run([*command, "copy.html"], cwd=tmp_path, check=True)
    with zipfile.ZipFile(tmp_path / "copy.docx") as document:
        body = ElementTree.fromstring(document.read("word/document.xml")).find(f"{W}body")
    assert body.find(f"{W}p/{W}pPr/{W}pStyle").get(f"{W}val") == "Heading3"
    assert [after.tag for one, after in pairwise(body) if one.tag == f"{W}tbl"] == [f"{W}p"] * 4
    runs = body.findall(f"{W}tbl")[2].iter(f"{W}r")
    shaded = [run.findtext(f"{W}t") for run in runs if run.find(f"{W}rPr/{W}shd") is not None]
    assert shaded == ["25.0 (−3.00)", "25.0 (3.00)", "25.0 (3.00)", "25.0 (−3.00)"]
