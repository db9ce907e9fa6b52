"""An option that an analysis lacks is answered with where it exists."""

import inspect
import re

import pytest

import epimagic as e
from epimagic.analyses.common.registry import ANALYSES
from tests.samples import DRUGS


def refusal(name, option):
    with pytest.raises(e.TableError) as error:
        getattr(e, name)(*([] if name == "power" else [DRUGS]), **{option: "t"})
    return str(error.value)


def test_time_is_not_taken_for_title():
    message = refusal("twobytwo", "time")
    assert "It is an option of rates, regress, standardize and survival." in message
    assert "Did you mean" not in message


@pytest.mark.parametrize("name", [*ANALYSES, "power"])
def test_the_functions_named_are_those_whose_signatures_have_the_option(name):
    signatures = {
        function: inspect.signature(getattr(e, function)).parameters
        for function in (*ANALYSES, "power", "dataset")
    }
    for option in set().union(*signatures.values()) - {*signatures[name], "data", "text"}:
        places = re.search(r"It is an option of (.*?)\.", refusal(name, option))[1]
        expected = {function for function, own in signatures.items() if option in own}
        assert set(re.split(", | and ", places)) == expected


@pytest.mark.parametrize(
    ("name", "option", "advice"),
    [
        ("twobytwo", "titel", "here. Did you mean “title”? Choose from"),
        ("rates", "tiem", "here. Did you mean “time”? Choose from"),
        ("regress", "adjust", "of compare and crosstab. Did you mean “adjust_for”?"),
        (
            "twobytwo",
            "adjustfor",
            "here. The nearest, “adjust_for”, is an option of dag and regress.",
        ),
        ("twobytwo", "zzz", "here. Choose from"),
    ],
)
def test_a_misspelling_gets_its_suggestion(name, option, advice):
    assert advice in refusal(name, option)


@pytest.mark.parametrize(
    ("option", "said"),
    [
        ({"model": "mixed"}, "multilevel models. Use the cluster option"),
        ({"model": "weibull"}, "parametric survival models. Use a Cox model"),
        ({"model": "negative binomial"}, "negative binomial"),
        ({"weights": "w"}, "survey weights"),
    ],
)
def test_what_is_not_offered_is_refused_with_the_way_on(option, said):
    with pytest.raises(e.TableError, match=f"epimagic does not offer {said}"):
        e.regress([[11, 9], [5, 15]], **option)
