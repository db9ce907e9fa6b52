"""The column chooser in JupyterLab."""

import pytest
from playwright.sync_api import expect

from tests.browser.visits import LOAD


@pytest.mark.exhaustive
def test_a_curve_for_one_group_and_a_tick_for_a_name_with_a_comma(lab):
    rows = [f"{n % 2},{int(n % 5 < 2)},{20 + n % 13},{1 + n % 17}" for n in range(90)]
    (lab.folder / "cohort.csv").write_text("\n".join(['smokes,died,"age, years",months', *rows]))
    page = lab.run(
        LOAD,
        "%survival cohort.csv --edit --time months",
        "%regress cohort.csv --edit --outcome died",
    )
    survival, model = (page.locator(".epimagic-live").nth(n) for n in (0, 1))
    survival.get_by_label("Outcome").select_option(index=2)
    expect(survival.locator(".epimagic-plot img")).to_be_visible()
    model.get_by_label("Exposure").select_option(index=1)
    model.get_by_label("age, years").check()
    model.get_by_label("months", exact=True).check()
    expect(model).to_contain_text('--adjust-for "`age, years`,months"')
