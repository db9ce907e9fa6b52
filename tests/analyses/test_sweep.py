"""Every analysis, design, method and editor button, on seeded tables: is the message true?"""

import itertools
import random
import re

import numpy as np
import pandas as pd
import pytest

import epimagic as e
from epimagic.analyses.common.analysis import analysis_of
from epimagic.analyses.common.result import presentation_of, study_of
from epimagic.reading.orientation.roles import with_design_implied
from tests.analyses.messages import check_report, figures_in_no_table, suggested_options
from tests.samples import TABLED, answer, notes

# Each # becomes a count. No label holds a digit, so every number in an answer is a figure.
TABLES = {
    "twobytwo": [",Ill,Well\nDrug,#,#\nPlacebo,#,#", ",Cases,Controls\nSmoker,#,#\nNon-smoker,#,#"],
    "paired": [
        "Before \\ After,Yes,No\nYes,#,#\nNo,#,#",
        "Cases \\ Controls,Exposed,Unexposed\nExposed,#,#\nUnexposed,#,#",
    ],
    "stratified": [
        f"{name},Arm,Ill,Well\n"
        + "\n".join(f"{x},Drug,#,#\n{x},Placebo,#,#" for x in ("Ayr", "Ely", "Rye"))
        for name in ("Town", "Trial")
    ],
    "compare": [
        "Outcome,Drug (n = 300),Placebo (n = 300)\nHeadache,#,#\nRash,#,#",
        "Food,Ate ill,Ate well,Did not eat ill,Did not eat well\nHam,#,#,#,#\nEgg,#,#,#,#",
    ],
    "crosstab": [
        "Dose,Ill,Well\nLow,#,#\nMedium,#,#\nHigh,#,#",
        "Treatment,None,Some,Marked\nPlacebo,#,#,#\nTreated,#,#,#",
        "Town,Ill,Well\nAyr,#,#\nEly,#,#\nRye,#,#",
    ],
    "rates": [
        ",Cases,Person-years\nSmoker,#,900\nNon-smoker,#,1400",
        ",Cases,Person-years\nAyr,#,900\nEly,#,1400\nRye,#,700",
        "Age,Group,Cases,Person-years\nYoung,Smoker,#,900\nYoung,Non-smoker,#,1400\n"
        "Old,Smoker,#,500\nOld,Non-smoker,#,300",
    ],
    "standardize": [
        "Age,Town,Deaths,Person-years\nYoung,Ayr,#,900\nYoung,Ely,#,1400\nOld,Ayr,#,500\nOld,Ely,#,300"
    ],
    "diagnostic": [",Disease,No disease\nTest positive,#,#\nTest negative,#,#"],
    "agreement": ["Nurse \\ Doctor,Mild,Moderate,Severe\nMild,#,#,#\nModerate,#,#,#\nSevere,#,#,#"],
    "proportion": ["Cured,#\nNot cured,#"],
    "goodness_of_fit": ["Red,#\nGreen,#\nBlue,#"],
}
TABLES |= {"regress": TABLES["stratified"][:1], "bias": TABLES["twobytwo"]}
OTHER_OPTIONS = {
    "bias": [
        {"exposure_sensitivity": 0.98},
        {"outcome_sensitivity": [0.99, 0.95]},
        {"selection": [0.9, 0.6, 0.8, 0.3]},
        {"confounder_prevalence": [0.3, 0.6], "confounder_ratio": 1.2},
    ],
    "twobytwo": [{}, {"measure": "odds-ratio"}, {"alternative": "greater"}, {"digits": 4}],
    "paired": [{}, {"measure": "odds-ratio"}],
    "stratified": [{}, {"measure": "odds-ratio"}, {"digits": 4}],
    "compare": [{}, {"adjust": "holm"}, {"measure": "odds-ratio"}, {"digits": 4}],
    "crosstab": [{}, {"adjust": "holm"}, {"digits": 4}],
    "standardize": [{"standard": [2, 1]}, {"reference_rates": [0.01, 0.05]}],
    "proportion": [{}, {"null": 0.3}],
    "diagnostic": [{}, {"prevalence": 0.02}, {"digits": 4}],
}
SWEPT_AS_ROWS = ("survival", "describe", "epicurve")  # In test_sweep_rows.py.
SLOW = ("chan-zhang", "all")  # Their exact intervals get only small tables.


def results(name, seed):
    """For each design and method: a result, and what each button of the editor makes of it.

    Seed 0 is among the usual tests, so where that is many it draws one design for each method.
    """
    dice, declared = random.Random(f"{name}{seed}"), TABLED[name].options.declared()
    designs = (None, *declared["design"].choices) if "design" in declared else (None,)
    methods = (None, *declared["method"].choices)
    pairs = list(itertools.product(designs, methods))
    if seed == 0 and len(pairs) > 20:
        pairs = [(dice.choice(designs), method) for method in methods]
    for design, method in pairs:
        sizes = (0, 1, 3, 6) if method in SLOW else (0, 2, 4, 9, 20, 45, 80, 140)
        text = re.sub("#", lambda _, x=sizes: str(dice.choice(x)), dice.choice(TABLES[name]))
        options = {"method": method, **dice.choice(OTHER_OPTIONS.get(name, [{}]))}
        options |= {"design": design} if design else {}
        try:
            result = getattr(e, name)(text, **options)
        except e.TableError:  # Such as an empty row, or a risk ratio of cases and controls.
            continue
        yield result, text, options
        shown = presentation_of(result)
        kind = analysis_of(shown)
        for swap in kind.view.swaps.values():
            turned = with_design_implied(swap(shown.table), kind.layout)
            try:
                yield kind.checked(turned, shown.options), None, options
            except e.TableError:
                # Only a turn that empties a row, or that changes the design, may be refused.
                assert not turned.array().all() or turned.case_control != shown.table.case_control


def excess(name, result):
    """Above 0 where the counts put the first group higher; None if an answer says no direction."""
    counts = np.array(result.counts, dtype=float)
    if name == "paired":
        is_turned = "controls over cases" in repr(result)
        return (counts[0, 1] - counts[1, 0]) * (-1 if is_turned else 1)
    if name in ("twobytwo", "stratified") or (name == "rates" and counts.shape[-2] == 2):
        a, b, c, d = counts.reshape(-1, 4).T
        each = np.sign(a * d - b * c)
        if name == "stratified" and "Mantel-Haenszel" in lead_method(result):
            return np.sign(sum((a * d - b * c) / np.maximum(1, a + b + c + d)))
        return each[0] if len(set(each)) == 1 and counts.all() else None  # Pooling may add 0.5.
    return None


def lead_method(result):
    return study_of(result).lead[0].method_label


def check_direction(name, result):
    said = answer(result).partition(" Adjusting")[0]
    if name == "compare":
        return check_lines(result, said)
    if not (sign := excess(name, result)):
        return None
    words = re.findall(
        r"\d(?: percentage points)? (higher|more|lower|fewer)(?: per [\d,]+)?(?: \(|,|\.)", said
    )
    assert [x in ("higher", "more") for x in words[:1]] in ([], [sign > 0]), said
    ratio = re.search(r"([\d,.]+) times|ratio of ([\d,.]*\d)", said)
    assert ratio is None or (float((ratio[1] or ratio[2]).replace(",", "")) > 1) == (sign > 0), said
    return None


def check_lines(result, said):
    """A line that is called more common is so in the counts, with or without its outcome."""
    lines, groups, outcomes = presentation_of(result).table.axes
    for word, group, names in re.findall(r"(More|Less) common for (\w+), [^:]*: (.*?”)\.", said):
        for name in re.findall("“(.*?)”", names):
            is_absence = name.startswith("No ")
            (a, b), (c, d) = result.counts[lines.levels.index(name.removeprefix("No ").title())]
            assert group == groups.levels[0]
            assert is_absence == (outcomes.levels[0] == "No event"), said
            assert (a * d > b * c) == (word == "More"), said
    if shares := re.search(r"was ([\d.]+)% for the (un)?exposed", said):
        name = re.search("|".join(lines.levels), said)[0]
        events, others = result.counts[lines.levels.index(name)][0]
        assert float(shares[1]) == pytest.approx(100 * events / (events + others), abs=0.06)
        assert bool(shares[2]) == ("not" in groups.levels[0].lower()), said


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(n, marks=pytest.mark.exhaustive) for n in range(1, 6))]
)
@pytest.mark.parametrize("name", [x for x in TABLED if x not in SWEPT_AS_ROWS])
def test_every_message_is_true_of_its_table(name, seed):
    seen = 0
    for result, text, options in results(name, seed):
        seen += 1
        check_report(result)
        check_direction(name, result)
        for option, value in suggested_options(result):
            if text and value is not None:
                followed = getattr(e, name)(text, **options | {option: value})
                assert "method does not apply" not in notes(followed) or option != "method"
    assert seen > 3


@pytest.mark.parametrize("method", ["fleiss", "fleiss-corrected", "exact-pearson", "exact-fisher"])
@pytest.mark.parametrize("design", [None, "trial", "case-control"])
@pytest.mark.parametrize(
    "given", [{"risk": 0.9}, {"odds_ratio": 0.1, "n": 30}, {"n": 60, "power": 90}]
)
def test_so_is_every_plan(method, design, given):
    assert not figures_in_no_table(
        e.power(baseline_risk=0.4, method=method, design=design, **given)
    )


def test_the_sweep_would_see_a_figure_that_is_in_no_table(monkeypatch):
    view = TABLED["twobytwo"].view
    monkeypatch.setattr(view, "answer", lambda _: ["The risk ratio is 2.20, or 7.77."])
    assert figures_in_no_table(e.twobytwo([[11, 9], [5, 15]])) == {"7.77"}


def test_a_lead_that_a_view_leaves_out_is_shown_all_the_same(monkeypatch):
    monkeypatch.setattr(TABLED["twobytwo"].view, "grids", lambda view: [view.counts_grid()])
    assert "0.93 to 5.18  Wald (Katz)" in repr(e.twobytwo([[11, 9], [5, 15]]))


@pytest.mark.parametrize("method", [None, *TABLED["compare"].options.declared()["method"].choices])
@pytest.mark.parametrize("design", [None, "case-control"])
def test_so_is_every_adjusted_comparison(method, design):
    dice = random.Random(f"{method}{design}")
    people = {x: dice.choices("01", k=90) for x in ("ham", "egg", "ill", "town")}
    result = e.compare(
        pd.DataFrame(people),
        exposure=["ham", "egg"],
        outcome="ill",
        by="town",
        method=method,
        design=design,
    )
    assert not figures_in_no_table(result), repr(result)
