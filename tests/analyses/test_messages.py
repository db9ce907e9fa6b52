"""Right numbers must also make a right message."""

import itertools
import re

import pytest

import epimagic
from epimagic.analyses import stata
from epimagic.notebook.arguments import flags
from tests.analyses.sweeps import small_results
from tests.samples import DRUGS_TEXT, SALK, TABLED, answer, flat, report


def test_the_answer_quotes_the_score_interval_where_wald_is_doubtful():
    result = epimagic.twobytwo([[995, 5], [4, 0]])
    assert "0.50 percentage points lower (95% score interval 1.2 lower to 48.5 higher)" in answer(
        result
    )
    assert "−0.50 −1.2 to 48.5 score (Mee)" in flat(result)


@pytest.mark.parametrize(
    ("result", "quoted"),
    [
        (epimagic.twobytwo([[995, 5], [4, 0]], method="wald"), "score interval 1.2 lower"),
        (epimagic.twobytwo([[995, 5], [4, 0]], method="all"), "score interval 1.2 lower"),
        (epimagic.twobytwo([[7, 27], [1, 33]], design="case-control"), "95% score interval"),
        (epimagic.paired([[1, 1], [7, 12]]), "(0.065 to 0.91)"),  # Tang's, from R's ratesci.
        (epimagic.rates([[4, 100], [1, 100]]), "3.00 higher, or 4.00 times as high (95% interval"),
        (epimagic.rates([[4, 100], [1, 100]], method="wald"), "95% exact interval"),
        (epimagic.crosstab([[5, 2, 0], [1, 6, 3]]), "Fisher's p"),
        (stata.run("csi", "995 4 5 0"), "score interval 0.012 lower to 0.485 higher"),
    ],
)
def test_so_does_every_other_answer(result, quoted):
    assert quoted in answer(result)


@pytest.mark.parametrize(
    ("table", "parts"),
    [
        (
            SALK,
            (
                "16 per 100,000 for Exposed and 57 for",
                "41 fewer per 100,000 (95% interval 29 to 53)",
            ),
        ),
        ([[80, 9920], [40, 9960]], ("8.0 per 1,000 for", "4.0 more per 1,000", "per 1,000 +4.0")),
        ([[100, 9900], [40, 9960]], ("1.0% for", "0.60 percentage points", "points +0.60")),
    ],
)
def test_one_unit_throughout(table, parts):
    text = flat(epimagic.twobytwo(table))
    assert [part for part in parts if part not in text] == []


def test_the_working_and_stata_keep_plain_proportions():
    assert "33/200,745 = 0.0001644" in str(epimagic.twobytwo(SALK))
    assert "Risk difference −0.0004071" in flat(stata.run("csi", "33 115 200712 201114"))


def test_a_balanced_cohort_is_not_called_confounded():
    tables = [[[90, 10], [45, 55]], [[10, 90], [1, 99]]]  # The odds ratio moves from 3.35 to 11.
    assert "2.17 times as high" in answer(epimagic.stratified(tables))
    assert "The crude risk ratio is the same." in answer(epimagic.stratified(tables))


def test_a_simulated_p_at_its_floor_is_a_bound():
    result = epimagic.crosstab([[60 if i == j else 30 for j in range(9)] for i in range(9)])
    draws = 1 / result.test("fisher").p
    bound = float(re.search(r"Fisher, simulated p < ([\d.]+)", flat(result))[1])
    assert 3 / draws <= bound < 6 / draws  # The rule of three.


@pytest.mark.parametrize(
    ("data", "design", "line"),
    [
        (DRUGS_TEXT, None, "Cohort (assumed), 40 people"),
        (DRUGS_TEXT, "cohort", "Cohort, 40 people"),
        (
            ",Cases,Controls\nSmoker,11,9\nNon-smoker,5,15",
            None,
            "Case-control (from the labels), 40 people",
        ),
    ],
)
def test_a_design_that_nobody_gave_is_shown_as_assumed(data, design, line):
    assert report(epimagic.twobytwo(data, design=design)).context == [line]


def test_an_assumed_orientation_stands_under_the_heading():
    shown = report(epimagic.twobytwo(",Red,Blue\nNorth,11,9\nSouth,5,15"))
    assert shown.context[1].startswith("Assumed: the rows are the groups")
    assert "Assumed" not in " ".join(shown.notes)


@pytest.mark.parametrize("name", [*TABLED, *stata.COMMANDS])
@pytest.mark.exhaustive
def test_no_report_suggests_a_flag_that_it_lacks_or_shows_noise(name):
    known = flags(TABLED[name]) if name in TABLED else {}
    for result in itertools.islice(small_results(name), 0, None, 3):
        text = str(result) + result.to_html()
        assert set(re.findall(r"--[a-z][\w-]*", text)) <= set(known), result.counts
        assert not re.search(r"\b(nan|inf)\b", text), result.counts
        figures = re.sub(r"p = \S+ × \S+", "", " ".join(str(result).split()))
        assert not re.search(r"10⁻(¹[⁴-⁹]|[²³][⁰¹²³⁴-⁹])", figures), result.counts


def test_levels_and_person_time_print_evenly():
    rows = [f"{d},{g},{n},{9 + n}" for d in "AEF" for g, n in (("Men", 7), ("Women", 8))]
    strata = epimagic.stratified("\n".join(["Dept,Sex,Admitted,Rejected", *rows]))
    assert re.findall(r"Dept = (.)", repr(strata))[:3] == list("AEF")
    text = flat(epimagic.rates([[30, 1586.65408766], [9, 900]]))
    assert all(part in text for part in ("30 1,586.7", "9 900.0", "39 2,486.7"))


def test_limits_that_differ_never_print_alike():
    assert "(1.000069 to 1.000111)" in answer(epimagic.twobytwo([[999_990, 10], [999_900, 100]]))
    huge = epimagic.twobytwo([[6 * 10**8, 4 * 10**8], [3 * 10**8, 7 * 10**8]])
    assert "interval 29.9958 to 30.0042" in answer(huge)  # 30 ± 196 × √(0.45/10⁹).


def test_no_cell_is_singled_out_where_chance_explains_the_table():
    assert "stands out" not in answer(epimagic.goodness_of_fit([11, 9]))
    assert "stands out most is Category 1: 30 observed" in answer(
        epimagic.goodness_of_fit([30, 5, 4])
    )


@pytest.mark.parametrize(
    ("name", "levels", "has_order"),
    [
        ("Blood cholesterol", ("Low", "Medium", "High"), True),
        ("Hospital admissions", ("0", "1", "2"), True),
        ("Distance from clinic", ("0-4 km", "5-9 km", "10+ km"), True),
        ("Hospital", ("1", "2", "3"), False),
        ("Country of birth", ("1", "2", "3"), False),
        ("Blood group", ("A", "B", "O"), False),
    ],
)
def test_a_name_takes_the_trend_test_only_from_levels_without_an_order(name, levels, has_order):
    rows = [f"{level},{n},50" for level, n in zip(levels, (10, 20, 30), strict=True)]
    result = epimagic.crosstab("\n".join([f"{name},Ill,Well", *rows]))
    assert ("Departure" in repr(result)) == has_order
