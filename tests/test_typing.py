"""What a type checker makes of a user's calls."""

import inspect
import re

import pytest
from mypy import api

import epimagic
from tests.samples import ROOT, TABLED

RIGHT = [
    "e.power(baseline_risk=0.2, odds_ratio=2, power=0.8).n + 1",
    'e.twobytwo([[1, 2], [3, 4]], level=0.9, design="cohort", method=None).risk_ratio().upper + 1',
    'e.twobytwo(data="", level="90%", exposed=[2, 3], unexposed=0, cut={"age": [20, 50]})',
    'e.compare("", missing={"age": 99}, count=("a", "b"), adjust="holm").comparisons',
    'e.goodness_of_fit("", expected=[9, 3, 3, 1], missing=[9, 99])',
    'e.stratified("", by=["sex", "age"]).crude.odds_ratio()',
    'e.rates(e.dataset("", {"y": "days / 365.25"}, dates="dmy"), split={"age": [50, 60]})',
]
WRONG = [
    'e.twobytwo("", levle=0.9)',
    'e.twobytwo("", design="chort")',
    'e.twobytwo("", 0.9)',
    'e.twobytwo("", transpose="no")',
    'e.rates("").odds_ratio()',
    "e.power(baseline=0.2)",
    'e.crosstab("", exposed="A")',
    'e.dataset("", dates="ymdd")',
    'e.diagnostic("", alternative="less")',
    *(f'e.{name}("", method="wlad")' for name in TABLED),
]


@pytest.mark.exhaustive
def test_mypy_flags_the_wrong_calls_and_no_others(tmp_path, monkeypatch):
    lines = ["import epimagic as e", *RIGHT, *WRONG]
    (tmp_path / "user.py").write_text("\n".join(lines))
    monkeypatch.chdir(ROOT)
    output, *_ = api.run([str(tmp_path / "user.py")])
    flagged = {lines[int(n) - 1] for n in re.findall(r"user\.py:(\d+): error", output)}
    assert flagged == set(WRONG), output


def test_a_notebook_sees_the_same_signature():
    design = inspect.signature(epimagic.twobytwo).parameters["design"]
    assert "Literal['cohort', 'trial'" in str(design)
    assert "exposed" not in inspect.signature(epimagic.crosstab).parameters
