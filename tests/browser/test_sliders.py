"""A browser leaves a slider's figure as it was given."""

import pytest
from playwright.sync_api import expect

from tests.browser.visits import LOAD

pytestmark = pytest.mark.exhaustive


def test_figures_between_steps_are_analysed_as_given(lab):
    page = lab.run(
        LOAD,
        "%power --baseline-risk 0.012 --risk 0.018 --power 0.8 --edit",
        "%bias 100 9900 50 9950 --outcome-specificity 0.996 --edit",
    )
    plan, bias = (page.locator(".epimagic-live").nth(n) for n in (0, 1))
    expect(bias.get_by_role("slider").first).to_be_visible()
    plan.get_by_label("Method").select_option(index=1)  # Whatever the page sent has now arrived.
    plan.get_by_label("Method").select_option(index=0)
    expect(plan).to_contain_text("6,442")  # Fleiss's formula, without a correction.
    expect(bias).to_contain_text("6.00")  # (100 - 40) / (50 - 40)


def test_a_percentage_is_typed_with_or_without_its_sign(lab):
    page = lab.run(LOAD, "%power --baseline-risk 0.012 --risk 0.018 --power 0.9 --edit")
    power = page.get_by_role("textbox", name="Power")
    page.get_by_role("button", name="Cell text").click()
    for typed, flag in [("80%", "--power 0.8"), ("50", "--power 0.5")]:
        power.fill(typed)
        power.press("Enter")
        expect(page.locator(".epimagic-live pre")).to_contain_text(flag)
