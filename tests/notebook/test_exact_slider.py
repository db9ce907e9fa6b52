"""A slider's box holds the exact value."""

import pytest

from epimagic.notebook.exact_slider import ExactSlider


def share(told):
    slider = ExactSlider("Risk", 0.0123, (0, 1), 0.01, lambda: told.append(slider.value), True)
    return slider


def test_a_value_between_steps_is_kept_until_the_handle_moves():
    slider = share(told := [])
    assert (slider.value, slider.box.value, told) == (0.0123, "1.23%", [])
    slider.slider.value = 7
    assert (slider.box.value, told) == ("7%", [0.07])


@pytest.mark.parametrize(
    ("typed", "value"), [("80%", 0.8), ("50", 0.5), ("0.996", 0.996), ("0.5%", 0.005), ("1", 1)]
)
def test_a_share_is_typed_as_a_proportion_or_a_percentage(typed, value):
    share(told := []).box.value = typed
    assert told == [value]


def test_text_that_is_no_number_changes_nothing_and_says_so():
    slider = share(told := [])
    slider.box.value = "<b>most"
    assert (slider.box.value, told) == ("1.23%", [])
    assert "&lt;b&gt;most" in slider.widget.children[-1].value
