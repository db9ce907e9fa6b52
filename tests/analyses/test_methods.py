"""Every method of a measure can be named in the method option."""

import inspect
import re

import pytest

import epimagic as e
from tests.samples import DRUGS, STONES, TABLED

SAMPLES = [
    ("twobytwo", DRUGS, {}),
    ("paired", DRUGS, {}),
    ("stratified", [*STONES, DRUGS], {}),
    ("rates", DRUGS, {}),
    ("rates", STONES, {}),
    ("standardize", STONES, {"standard": [1, 2], "reference_rates": [1, 2]}),
    ("diagnostic", DRUGS, {}),
    ("agreement", DRUGS, {}),
    ("proportion", [11, 9], {}),
]


def members_with_methods(result):
    """Each measure's member, the arguments that it needs, and the methods that it offers."""
    for name, member in inspect.getmembers(type(result), inspect.isfunction):
        parameters = inspect.signature(member).parameters
        if "method" in parameters:
            needs = {x: 0 for x in ("group", "population") if x in parameters}
            with pytest.raises(e.TableError, match="Choose from") as refusal:
                member(result, method="?", **needs)
            yield name, needs, re.findall("“(.*?)”", str(refusal.value).partition("Choose")[2])


@pytest.mark.parametrize(("name", "data", "options"), SAMPLES)
def test_the_option_takes_every_method(name, data, options):
    analysis = getattr(e, name)
    usual, seen = analysis(data, **options), set()
    for member, needs, methods in members_with_methods(usual):
        for method in methods:
            result = analysis(data, **options, method=method)
            assert getattr(result, member)(**needs).method == method, member
            assert getattr(result, member)(**needs).lower == pytest.approx(
                getattr(usual, member)(method=method, **needs).lower, nan_ok=True
            )
            seen.add(method)
    assert len(seen) > 2


@pytest.mark.parametrize("name", ["compare", "crosstab"])
def test_so_do_the_analyses_that_are_made_of_2x2_tables(name):
    single = e.twobytwo(DRUGS)
    wanted = {
        x
        for own, _, methods in members_with_methods(single)
        if own.endswith("_ratio")
        for x in methods
    }
    assert wanted <= set(TABLED[name].options.declared()["method"].choices)


def test_a_method_past_its_limit_is_a_dash_with_the_reason():
    result = e.twobytwo([[300, 900], [200, 800]], method="chan-zhang")
    assert "500" in " ".join(map(str, result.notes))
    assert "25.0% for Exposed" in " ".join(repr(result).split())


def test_a_part_of_a_pooled_result_can_be_edited():
    editor = e.edit(e.stratified(STONES, method="reml").crude)
    assert editor.result.risk_ratio().method == "wald"
    editor.close()
