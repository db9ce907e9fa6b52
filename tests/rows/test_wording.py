"""Headings and sentences about named columns."""

import pickle

import pyreadstat
import pytest

import epimagic as e
from tests.rows.people import drugs
from tests.samples import DRUGS, ROOT, answer, counts, report


def heading(result):
    return report(result).headings[-1]


@pytest.mark.parametrize("levels", [("Y", "N"), (1, 0), (True, False)])
@pytest.mark.parametrize(
    ("name", "groups"),
    [
        ("chocolate.ice.cream", "chocolate ice cream compared with no chocolate ice cream"),
        ("vaccinated", "vaccinated compared with not vaccinated"),
        ("Smoker", "Smoker compared with non-smoker"),
        ("HIV", "HIV compared with no HIV"),
        ("whether_seen", "whether seen (yes) compared with whether seen (no)"),
        ("ate_veal", "ate veal (yes) compared with ate veal (no)"),
    ],
)
def test_a_yes_no_column_reads_naturally(name, groups, levels):
    data = drugs(levels, levels).set_axis([name, "ill"], axis=1)
    result = e.twobytwo(data, exposure=name, outcome="ill")
    assert heading(result) == f"ill: {groups}"
    first, second = groups.split(" compared with ")
    assert f"55.0% for {first} and 25.0% for {second}" in answer(result)
    turned = e.twobytwo(data, exposure=name, outcome="ill", exposed=levels[1], event=levels[1])
    assert heading(turned) == f"not ill: {second} compared with {first}"


@pytest.mark.parametrize("name", ["sex", "group", "x"])
def test_a_code_of_0_is_not_always_an_absence(name):
    result = e.twobytwo(drugs((1, 0)).set_axis([name, "ill"], axis=1), exposure=name, outcome="ill")
    assert heading(result) == f"ill: {name} = 1 compared with {name} = 0"


@pytest.fixture
def labelled(tmp_path):
    frame = drugs((1, 0), (1, 0)).assign(k=[1, 2] * 20, t=2.0)
    labels = ["History of hypertension", "Stroke", "Clinic", "Years of follow-up"]
    pyreadstat.write_dta(frame, str(path := tmp_path / "a.dta"), column_labels=labels)
    return path


@pytest.mark.parametrize(
    ("analysis", "options", "words"),
    [
        (
            e.twobytwo,
            {},
            "Stroke: History of hypertension compared with no history of hypertension",
        ),
        (e.stratified, {"by": "k"}, "Adjusted for Clinic, the risk for History of hypertension"),
        (e.rates, {"time": "t"}, "per 100 person-years for History of hypertension"),
        (e.crosstab, {}, "Stroke: each level compared with no history of hypertension"),
        (e.compare, {}, "History of hypertension: the risk"),
        (e.diagnostic, {}, "History of hypertension (rows) as a test for Stroke"),
        (e.agreement, {}, "Agreement of History of hypertension (rows) with Stroke"),
        (e.paired, {}, "History of hypertension (rows) compared with Stroke"),
    ],
)
def test_variable_labels(labelled, analysis, options, words):
    result = analysis(labelled, exposure="x", outcome="y", **options)
    assert words in f"{heading(result)} {answer(result)}"
    assert str(pickle.loads(pickle.dumps(result))) == str(result)


def test_names_stay_the_keys(labelled):
    assert list(e.compare(labelled, outcome="y").comparisons) == ["x"]


def test_pickles_of_format_3_still_open():
    """The file is never regenerated."""
    stored = pickle.loads((ROOT / "tests" / "data" / "format_3.pickle").read_bytes())
    assert counts(stored["worded"]) == DRUGS
    assert heading(stored["worded"]) == "ill: ice cream compared with no ice cream"
    assert stored["lacking a group"].crude.counts == ((30, 2000), (55, 3000))
