"""No number in a plain report is cut, split or overlapped, on a projector's narrow screen."""

import pytest
from playwright.sync_api import expect

from epimagic.analyses.common.registry import ANALYSES
from tests.browser.visits import LOAD

pytestmark = pytest.mark.exhaustive

PATIENTS = """import epimagic, numpy as np
random, size = np.random.default_rng(1), 24_000
arms = ["Usual care alone", "Low-dose aspirin", "Aspirin and clopidogrel", "Rivaroxaban"]
patients = {
    "Systolic blood pressure at the first visit (mmHg)": random.normal(136, 18, size),
    "Platelets (per microlitre)": random.normal(253_600, 60_000, size),
    "Highest education": random.choice(["Secondary school or less", "University"], size),
    "glomerular_filtration_rate_at_baseline": np.where(
        random.random(size) < 0.2, np.nan, random.normal(78, 14, size)
    ),
}
def table_1(groups, **options):
    return epimagic.describe(patients | {"arm": random.choice(groups, size)}, by="arm", **options)
"""
FITTING = [
    *(f"epimagic.{name}({kind.example!r})" for name, kind in ANALYSES.items()),
    "epimagic.power(baseline_risk=0.012, risk=0.018, power=0.8)",
    "epimagic.twobytwo([[33, 200712], [115, 201114]], method='all')",
    "table_1(arms[:2])",
    "epimagic.twobytwo('Treatment,Readmitted to hospital,Stayed at home\\n"
    "Aspirin and clopidogrel,1253600,22007120\\nUsual care alone,1153600,32011140')",
]
WIDE = [
    "table_1(arms[:2], tests=True)",
    "epimagic.crosstab(random.integers(1000, 90000, (3, 6)).tolist())",
    "table_1(arms)",
    "table_1([f'Hospital {n}' for n in range(12)], tests=True)",
]
# Whether a table can scroll, and whether its edge fades and a line above it says so.
SCROLLING = """box => [
  box.scrollWidth > box.clientWidth,
  getComputedStyle(box).maskImage !== 'none',
  getComputedStyle(box, '::before').visibility === 'visible',
]"""
OPEN_ALL = "document.querySelectorAll('details').forEach(x => x.open = true)"
# Each number that is split over lines, leaves its cell, or passes the edge of a box that clips.
FAULTS = r"""report => {
  const faults = [], texts = document.createTreeWalker(report, NodeFilter.SHOW_TEXT);
  const leaves = (box, part) => {
    const edges = part.getBoundingClientRect();
    return box.left < edges.left - 1 || box.right > edges.right + 1;
  };
  while (texts.nextNode()) {
    const text = texts.currentNode, parent = text.parentElement;
    if (parent.closest('pre, style')) continue;  // Pasted text keeps its lines.
    for (const number of text.data.matchAll(/\d+([.,]\d+)*%?/g)) {
      const range = new Range();
      range.setStart(text, number.index);
      range.setEnd(text, number.index + number[0].length);
      const box = range.getBoundingClientRect(), cell = parent.closest('td, th');
      if (!box.width) continue;
      if (range.getClientRects().length > 1) faults.push(`split: ${number[0]}`);
      if (cell && leaves(box, cell)) faults.push(`overlaps: ${number[0]}`);
      if (parent.closest('.epimagic-wide')?.dataset.scrolls) continue;
      for (let part = parent; part; part = part.parentElement)
        if (getComputedStyle(part).overflowX !== 'visible' && leaves(box, part)) {
          faults.push(`cut: ${number[0]}`);
          break;
        }
    }
  }
  return faults;
}"""


@pytest.mark.parametrize(("width", "height"), [(1024, 768), (1280, 720)])
def test_every_number_is_whole(lab, width, height):
    page = lab.run(
        f"{LOAD}\n{PATIENTS}", *FITTING, *WIDE, viewport={"width": width, "height": height}
    )
    page.evaluate("jupyterapp.shell.activateById('filebrowser')")
    expect(page.locator("#filebrowser")).to_be_visible()
    reports = page.locator(".epimagic")
    expect(reports).to_have_count(len(FITTING) + len(WIDE))
    page.evaluate(OPEN_ALL)
    for n, cell in enumerate(FITTING):
        assert reports.nth(n).evaluate(FAULTS) == [], cell
    scrolled = []
    for n, cell in enumerate(WIDE, len(FITTING)):
        for box in reports.nth(n).locator(".epimagic-wide").all():
            box.scroll_into_view_if_needed()
            scrolls, fades, says_so = box.evaluate(SCROLLING)
            assert scrolls == fades == says_so, cell
            if scrolls:
                scrolled.append(cell)
                box.evaluate("box => { box.dataset.scrolls = true; box.scrollLeft = 1e6 }")
                expect(box).to_have_css("mask-image", "none")  # The last column is clear.
        assert reports.nth(n).evaluate(FAULTS) == [], cell
    assert WIDE[-1] in scrolled
    if width == 1280:
        assert scrolled == WIDE[-1:]
