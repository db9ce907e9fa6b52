"""Rows give the figures that release 8d0be3c gave, with every ratio the same way up.

That release wrote both fixtures, and they are never regenerated. In the file of calls, figures
have six digits, and `records_of` names an earlier line, from 0, that has the same records. A call
that was refused is held to nothing, since a refusal may become a result.
"""

import pickle
import random
import re

import pytest

from tests.released_calls import calls, listed, records
from tests.samples import ROOT, cases

CALLS = calls()
LINES = cases("rows_8d0be3c.jsonl")
STORED = pickle.loads((ROOT / "tests" / "data" / "rows_8d0be3c.pickle").read_bytes())
DEFAULT_SHARE = 0.4
# That release ignored a dataset's order of labelled codes, which gave a wrong test of trend.
IGNORED_ORDER = re.compile(r"dataset\(frame \[(\w+): [^;]* stata;.*order=\{'\1'")


def answered_calls():
    dice = random.Random(0)
    for number, line in enumerate(LINES):
        if "refused" not in line and not IGNORED_ORDER.search(line["call"]):
            marks = [] if dice.random() < DEFAULT_SHARE else [pytest.mark.exhaustive]
            expected = line | {"records": LINES[line.get("records_of", number)]["records"]}
            yield pytest.param(
                expected, id=f"{line['call'].partition('(')[0]}-{number}", marks=marks
            )


def check_figures(result, expected):
    assert listed(result.counts) == expected["counts"]
    assert listed(result.labels) == expected["labels"]
    now, old = records(result), expected["records"]
    assert [row[:3] for row in now] == [row[:3] for row in old]
    for row, old_row in zip(now, old, strict=True):
        for figure, old_figure in zip(row[3:], old_row[3:], strict=True):
            assert (figure is None) == (old_figure is None), (row, old_row)
            assert (figure or 0) == pytest.approx(old_figure or 0, rel=2e-5, abs=1e-9), row


def test_the_calls_are_those_that_were_recorded():
    assert list(CALLS) == [line["call"] for line in LINES]


@pytest.mark.parametrize("expected", list(answered_calls()))
def test_a_call_gives_what_it_gave(expected, tmp_path):
    try:
        check_figures(CALLS[expected["call"]].run(tmp_path), expected)
    except Exception as error:
        error.add_note(f"The call: {expected['call']}")
        raise


def reopened(name):
    return pickle.loads(STORED[name]["pickle"])


@pytest.mark.parametrize("name", STORED)
def test_a_stored_result_has_its_figures(name):
    check_figures(reopened(name), STORED[name])


@pytest.mark.parametrize("name", [name for name in STORED if STORED[name]["assumed"]])
def test_a_stored_result_keeps_its_guesses_under_the_heading(name):
    result = reopened(name)
    for each in (result, pickle.loads(pickle.dumps(result))):
        heading = " ".join(repr(each).partition("\n\n")[0].split())
        guesses = heading.split("Assumed")[1:]
        for line in STORED[name]["assumed"]:
            level, flag = re.search(r"(“.*”).*(--\w+)", line).groups()
            assert any(level in guess and flag in guess for guess in guesses), heading


@pytest.mark.parametrize("name", STORED)
def test_a_stored_result_shows_in_every_format(name):
    result = reopened(name)
    formats = [
        (repr(result), "───"),
        (str(result), "───"),
        (result._repr_html_(), "<table"),
        (result.to_html(), "<table"),
        (result.to_latex(), r"\begin{"),
        (result.to_markdown(), "| "),
    ]
    for text, sign_of_a_table in formats:
        assert sign_of_a_table in text
        assert not re.search(r"\b(nan|inf)\b", text)


@pytest.mark.parametrize("name", STORED)
def test_a_stored_result_can_be_stored_again(name):
    result = reopened(name)
    again = pickle.loads(pickle.dumps(result))
    check_figures(again, STORED[name])
    assert str(again) == str(result)
