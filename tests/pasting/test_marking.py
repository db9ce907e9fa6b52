"""“How it was read”."""

import pickle

import pytest

import epimagic
from epimagic.analyses.common.result import presentation_of
from tests.samples import TABLED

TEXT = "Arm\tIll\tWell\tTotal\tp\nDrug 11\t11 (55%)\t9\t20\t0.05\nPlacebo\t5 (25%)\t15\t20\t"


def marked(result, role):
    lines = presentation_of(result).report_with_reading().reading
    return [span.text for line in lines for span in line if span.role == role]


def test_each_part_has_its_role():
    result = epimagic.twobytwo(TEXT)
    assert marked(result, "label") == ["Arm", "Ill", "Well", "Drug 11", "Placebo"]
    assert [text.split()[0] for text in marked(result, "count")] == ["11", "9", "5", "15"]
    assert marked(result, "total") == ["Total", "20", "20"]
    assert "0.05" in marked(result, "skipped")


@pytest.mark.parametrize("name", TABLED)
def test_the_marked_text_is_the_input(name):
    example = TABLED[name].example
    result = getattr(epimagic, name)(example)
    lines = presentation_of(result).report_with_reading().reading
    assert (
        " ".join("".join(span.text for span in line) for line in lines).split() == example.split()
    )
    assert marked(result, "count")


def test_it_is_folded_in_a_notebook_and_left_out_of_exports():
    result = epimagic.twobytwo(TEXT)
    assert "How it was read</summary>" in result._repr_html_()
    exports = result.to_html(), result.to_latex(), result.to_markdown(), str(result)
    assert not [text for text in exports if "How it was read" in text]
    assert pickle.loads(pickle.dumps(result)) == result


def test_it_is_left_out_for_arrays_and_large_text():
    assert "How it was read" not in epimagic.twobytwo([[1, 2], [3, 4]])._repr_html_()
    large = "\n".join(f"Town {n},{n}/500,9/500" for n in range(1, 400))
    assert "How it was read" not in epimagic.stratified(f",Drug,Placebo\n{large}")._repr_html_()


def test_pasted_markup_stays_text():
    page = epimagic.twobytwo(",Ill,Well\n<img src=x>,1,2\n$a$ & b,3,4")._repr_html_()
    assert "<img" not in page
    assert "$a$" not in page
