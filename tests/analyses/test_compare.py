"""Many 2×2 tables. Oswego's counts are from the CDC's case study of the 1940 church supper."""

import math
import pickle

import pytest
from statsmodels.stats.multitest import multipletests

import epimagic as e
from epimagic.analyses.common.result import presentation_of
from tests.samples import answer, flat, notes, report

OSWEGO = """food,a,b,c,d
Baked ham,29,17,17,12
Milk,2,2,44,27
Chocolate,25,22,20,7
Vanilla,43,11,3,18
Cakes,27,13,19,16"""


def supper(text=OSWEGO, **options):
    return e.compare(text, exposure="food", count="a,b,c,d", **options)


def table_lines(result, table=0):
    return [[cell.text for cell in row] for row in report(result).grids[table].rows]


def test_the_strongest_exposure_leads():
    lines = table_lines(supper())
    assert lines[0][:3] == ["Vanilla", "5.57", "2.27 to 16.10"]  # Koopman's, as in the answer.
    assert table_lines(supper(), 1)[0] == ["Vanilla", "43/54", "79.6%", "3/21", "14.3%", "93.5%"]
    assert lines[4][0] == "Chocolate"
    assert "Vanilla has the highest risk ratio: the risk was 79.6% for the exposed" in flat(
        supper()
    )
    assert "5 comparisons were made" in notes(supper())


def test_each_line_is_a_twobytwo_result_with_the_same_options():
    line = supper(level=90, method="score").comparisons["Vanilla"]
    alone = e.twobytwo([[43, 11], [3, 18]], level=90, method="score")
    assert line.risk_ratio() == alone.risk_ratio()


def test_case_control_data_give_odds_ratios():
    result = supper(design="case-control")
    first = result.to_records()[0]
    assert (first["name"], first["value"]) == ("odds_ratio", pytest.approx(43 * 18 / (11 * 3)))
    assert "Risk" not in repr(result)
    assert table_lines(result, 1)[0][1:5] == ["43/46", "93.5%", "11/29", "37.9%"]


@pytest.mark.parametrize("method", [None, "exact"])
@pytest.mark.parametrize(("ours", "theirs"), [("holm", "holm"), ("benjamini-hochberg", "fdr_bh")])
def test_adjusted_p(ours, theirs, method):
    result = supper(
        OSWEGO + "\nCakes again,27,13,19,16\nAll ate,46,29,0,0", adjust=ours, method=method
    )
    adjusted = {r["group"]: r["p"] for r in result.to_records() if r["name"] == "adjusted"}
    assert math.isnan(adjusted.pop("All ate"))  # It is no test, and costs the others nothing.
    raw = [result.comparisons[x].test("fisher" if method else "pearson").p for x in adjusted]
    assert list(adjusted.values()) == pytest.approx(multipletests(raw, method=theirs)[1])


@pytest.mark.parametrize("design", ["cohort", "case-control"])
@pytest.mark.parametrize("row", ["0,0,4,5", "0,4,0,5", "3,0,0,5", "0,3,2,0", "3,0,2,0"])
@pytest.mark.parametrize("method", [None, "exact", "all"])
def test_zeros_never_show_as_nan(row, design, method):
    result = supper(f"food,a,b,c,d\nx,{row}", design=design, adjust="holm", method=method)
    assert "nan" not in str(result)
    assert result.plot().axes


def test_all_methods_add_the_other_measures():
    found = {
        (record["name"], record["method"]): record["value"]
        for record in supper(method="all").to_records()
        if record["group"] == "Vanilla"
    }
    assert found["risk_difference", "wald"] == pytest.approx(43 / 54 - 3 / 21)
    assert ("odds_ratio", "exact") in found


def test_it_is_stored_with_its_options():
    result = supper(adjust="holm")
    assert str(pickle.loads(pickle.dumps(result))) == str(result)


@pytest.mark.parametrize("method", [None, "wald", "exact"])
def test_an_infinite_ratio_leads_only_with_evidence(method):
    assert answer(supper(OSWEGO + "\nBread,46,28,0,1", method=method)).startswith("Vanilla has")
    assert answer(supper(OSWEGO + "\nSauce,46,9,0,20", method=method)).startswith("Sauce has")


def test_the_answer_and_the_table_have_one_interval():
    assert ("2.27 to 16.10" in answer(supper()), "1.94" in repr(supper())) == (True, False)
    by_hand = supper(method="wald")
    assert ("1.94 to 16.03" in answer(by_hand), "2.27" in repr(by_hand)) == (True, False)
    assert supper().to_records()[0]["method"] == "wald"


def test_no_link_is_claimed_where_chance_explains_every_line():
    lines = "Food,a,b,c,d\nHam,10,12,15,15\nEgg,8,12,15,15"
    said = answer(e.compare(lines, exposure="Food", count="a,b,c,d"))
    assert said.startswith("No exposure has p under 0.05")
    assert "0.91 times" in said


def test_a_trial_is_not_said_to_have_allocated_several_exposures():
    rows = {"drug": [1, 0] * 6, "smokes": [1, 1, 0] * 4, "ill": [1, 0, 0, 1] * 3}
    exposures = e.compare(rows, outcome="ill", exposure=["drug", "smokes"], design="trial")
    assert "Only an exposure that was allocated at random" in " ".join(str(exposures).split())
    assert "trial that recorded 2 exposures" in presentation_of(exposures).methods()
    outcomes = e.compare(rows, outcome=["ill", "smokes"], exposure="drug", design="trial")
    assert "If these groups were allocated at random" in " ".join(str(outcomes).split())
