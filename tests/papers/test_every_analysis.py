"""The table and the methods of every analysis but regress and describe."""

import itertools
import math
import pickle
import random
import re

import pandas as pd
import pytest

import epimagic as e
from epimagic.analyses import stata
from epimagic.analyses.common.result import presentation_of, study_of
from tests.analyses.sweeps import small_results
from tests.analyses.test_sweep import TABLES, results
from tests.samples import DRUGS, STONES

TABLED = sorted(TABLES.keys() - {"regress"})
NAMED = {"exposure": "arm", "outcome": "ill"}
# A word that the methods must have, by the method in the lead's record.
WORDS = {
    "wald": "Wald|Katz|Woolf|delta method|scaling",
    "score": "score method",
    "exact": "exact",
    "mid-p": "mid-p",
    "haldane": "0.5 was added to each cell",
    "stratified-score": "stratified score",
    "chan-zhang": "Chan and Zhang",
    "baptista-pike-mid-p": "Baptista-Pike mid-p",
    "inverse-variance": "inverse variance",
    "reml": "restricted maximum likelihood",
    "log-log": "Greenwood",
}


def methods(result):
    """The paragraph, less its sentence on the software."""
    return presentation_of(result).methods().rpartition(" The analysis was done")[0]


def table(result):
    grid = presentation_of(result).exhibit().table
    return [[cell.text for cell in row] for row in (grid.header, *grid.rows)]


def footnotes(result):
    return " ".join(presentation_of(result).exhibit().footnotes)


def check(result):
    shown, study = presentation_of(result), study_of(result)
    rows, said, under = table(result), methods(result), footnotes(result)
    cells = [cell for row in rows for cell in row]
    everything = " ".join([shown.exhibit().caption, *cells, said, under])
    assert len(set(map(len, rows))) == 1
    assert not re.search(r"\b(nan|inf)\b|(?<!“)\bNone(?![,”]| \d)|--\w|\.\.|[{}]| ,", everything)
    assert ("—" in "".join(cells)) == ("A dash marks" in under), everything
    for finding in study.lead:
        estimate, figures = finding.estimate, shown.figures
        if math.isnan(estimate.lower):
            assert any(x.startswith(figures.value(finding)) for x in cells), everything
            continue
        assert f"{figures.value(finding)} ({figures.interval(finding)})" in cells, everything
        assert f"{100 * estimate.level:g}% confidence interval" in said
        assert f"({100 * estimate.level:g}% CI)" in " ".join(cells)
        key, was_corrected = re.subn("-haldane$", "", estimate.method)
        assert re.search(WORDS.get(key, key), said, re.IGNORECASE), (key, said)
        assert not was_corrected or "0.5 was added" in said
    if not getattr(study, "has_risks", True):
        assert not re.search("risk", everything, re.IGNORECASE), everything
    if not getattr(study.options, "design", None):
        assert "were from a" not in said


@pytest.fixture(scope="module")
def people():
    dice = random.Random(1)
    columns = {
        "arm": ["Drug", "Placebo"],
        "dose": ["Low", "Medium", "High"],
        "town": ["Ayr", "Ely"],
        "years": range(1, 13),
        "start": [0, 0.5],
        "ill": [0, 1],
        "ham": ["Y", "N"],
        "egg": ["Y", "N"],
        "end": ["relapse", "death", "censored"],
        "onset": [f"2024-05-{day:02}" for day in range(1, 9)],
        "n": [1, 2, 3],
    }
    rows = pd.DataFrame({name: dice.choices(own, k=120) for name, own in columns.items()})
    rows["age"] = [15] * 10 + [40] * 110
    rows["pair"] = [n // 2 for n in range(120)]
    rows.loc[20:22, "arm"] = None
    rows.loc[30:36, "ham"] = None
    rows.loc[40:43, "onset"] = None
    rows.loc[50, "onset"] = "2014-05-01"
    return rows


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(n, marks=pytest.mark.exhaustive) for n in (1, 2))]
)
@pytest.mark.parametrize("name", TABLED)
def test_typed_tables_with_each_design_and_method(name, seed):
    found = [result for result, *_ in results(name, seed)]
    assert found
    for result in found:
        check(result)


@pytest.mark.parametrize("most", [30, pytest.param(None, marks=pytest.mark.exhaustive)])
@pytest.mark.parametrize("name", [*TABLED, *stata.COMMANDS])
def test_small_tables_with_zeros(name, most):
    options = {"level": 0.9} | ({"exposure_sensitivity": 0.99} if name == "bias" else {})
    found = list(itertools.islice(small_results(name, **options), most))
    assert found
    for result in found:
        check(result)
        for part in getattr(result, "strata", ()) if name == "stratified" else ():
            check(part)


FROM_ROWS = [
    ("twobytwo", NAMED),
    ("twobytwo", NAMED | {"count": "n", "design": "cross-sectional"}),
    ("stratified", NAMED | {"by": "town", "method": "reml"}),
    ("paired", {"exposure": "ham", "outcome": "egg"}),
    ("rates", NAMED | {"time": "years"}),
    ("rates", {"outcome": "ill", "time": "years"}),
    ("rates", {"exposure": "dose", "outcome": "ill", "time": "years", "scores": [0, 1, 4]}),
    ("rates", NAMED | {"time": "years", "by": "town"}),
    ("survival", {"outcome": "ill", "time": "years", "at": [0.5, 5, 50]}),
    ("survival", NAMED | {"time": "years", "by": "town"}),
    ("survival", NAMED | {"time": "years", "intervals": 3}),
    ("survival", NAMED | {"entry": "start", "exit": "years", "origin": 0}),
    (
        "survival",
        {
            "exposure": "dose",
            "outcome": "end",
            "event": "relapse",
            "competing": "death",
            "time": "years",
        },
    ),
    ("compare", {"exposure": "egg", "outcome": "ill", "by": "town", "method": "exact"}),
    ("crosstab", {"exposure": "dose", "outcome": "end"}),
    ("crosstab", {"exposure": "dose", "outcome": "ill", "adjust": "holm"}),
    ("diagnostic", {"exposure": "ham", "outcome": "ill"}),
    ("agreement", {"exposure": "ham", "outcome": "egg"}),
    ("proportion", {"outcome": "ill", "null": 0.5}),
    ("goodness_of_fit", {"outcome": "dose"}),
    ("standardize", NAMED | {"time": "years", "by": "town", "standard": [2, 1]}),
    ("bias", NAMED | {"outcome_sensitivity": 0.95}),
]


@pytest.mark.parametrize("level", [0.95, 0.8])
@pytest.mark.parametrize(("name", "options"), FROM_ROWS)
def test_rows_are_accounted_for(people, name, options, level):
    result = getattr(e, name)(people, where="Children: age >= 18", level=level, **options)
    check(result)
    lost = 10 + {"arm": 3, "ham": 7}.get(options.get("exposure"), 0)
    unit = "rows of counts" if "count" in options else "records"
    said = f"Of 120 {unit}, {120 - lost} were analysed and {lost} left out (children, 10"
    assert said in methods(result)
    assert said in footnotes(result)
    assert ("complete-case" in methods(result)) == (lost > 10)
    stored = pickle.loads(pickle.dumps(result))
    assert methods(stored) == methods(result)


@pytest.mark.parametrize("seed", range(25))
def test_survival_of_a_few_people(seed):
    dice, size = random.Random(seed), 2 + seed % 7
    rows = {
        "arm": ["Drug", "Placebo", *dice.choices(["Drug", "Placebo", "Other"], k=size)],
        "ill": [1, 0, *dice.choices([0, 1], k=size)],
        "days": dice.choices([1, 2, 3, 9], k=size + 2),
    }
    check(e.survival(rows, time="days", **NAMED, **dice.choice([{}, {"at": 5}, {"intervals": 2}])))


def test_a_part_does_not_claim_the_rows_of_the_whole(people):
    parts = [
        e.stratified(people, by="town", **NAMED).strata[0],
        e.compare(people, exposure="ham,egg", outcome="ill").comparisons["ham"],
        e.compare(people, exposure="ham,egg", outcome="ill", by="town").comparisons["ham"],
        e.crosstab(people, exposure="dose", outcome="ill").comparisons["High"],
        e.rates(people, exposure="dose", outcome="ill", time="years").comparisons["High"],
        e.rates(people, time="years", by="town", **NAMED).strata[0],
    ]
    for part in parts:
        check(part)
        assert "record" not in f"{methods(part)} {footnotes(part)}".lower()


def test_each_line_of_a_comparison_loses_rows_of_its_own(people):
    result = e.compare(people, exposure="ham,egg", outcome="ill", where="Children: age >= 18")
    assert "110 were eligible" in methods(result)
    assert "had 103 to 110 people" in methods(result)


def test_an_epidemic_curve_owns_up_to_undated_and_far_off_cases(people):
    result = e.epicurve(people, onset="onset", where="Children: age >= 18")
    check(result)
    assert table(result)[1] == ["Cases", "105"]
    assert methods(result).startswith(
        "An epidemic curve of 105 cases was drawn by “onset”. Of 120 records, 110 were selected "
        "and 10 left out (children, 10). The curve left out 4 cases with no known onset. The curve "
        "left out 1 case whose onset lay far from the rest."
    )


@pytest.mark.parametrize("design", [None, "trial", "case-control", "cross-sectional"])
@pytest.mark.parametrize("method", ["fleiss", "fleiss-corrected", "exact-fisher"])
@pytest.mark.parametrize(
    "given", [{"odds_ratio": 6}, {"n": 20, "risk": 0.6}, {"n": 20, "power": 80}]
)
def test_plans(design, method, given):
    result = e.power(baseline_risk=0.2, design=design, method=method, alpha=0.1, **given)
    check(result)
    assert "two-sided 10% significance level" in methods(result)
    assert f"With {result.to_records()[0]['value']:.0f} " in methods(result)


def test_a_whole_cohort():
    # By hand: 0.55/0.25 = 2.2, with an SE of the log of √(1/11 − 1/20 + 1/5 − 1/20) = 0.437.
    result = e.twobytwo(",Rash,No rash\nDrug,11,9\nPlacebo,5,15", level=90, design="trial")
    assert table(result) == [
        [
            "Group",
            "Rash, n/N (%)",
            "Risk ratio (90% CI)",
            "Risk difference, percentage points (90% CI)",
            "p",
        ],
        ["Drug", "11/20 (55.0%)", "2.20 (1.07 to 4.51)", "+30.0 (5.7 to 54.3)", "0.053"],
        ["Placebo", "5/20 (25.0%)", "Reference", "Reference", ""],
    ]
    assert methods(result) == (
        "The data were from a trial of 40 people. The outcome was “Rash”, and “Drug” was compared "
        "with “Placebo”. The risk ratio and the risk difference were estimated without adjustment. "
        "The 90% confidence intervals were calculated by the Katz log method for the risk ratio, "
        "and by the Wald method for the risk difference. The p-value was from Pearson's chi-square "
        "test (two-sided)."
    )


def test_a_whole_paragraph_on_strata():
    assert methods(e.stratified(STONES, measure="odds-ratio", alternative="less")) == (
        "Data on 700 people were analysed as a cohort study. The outcome was “Event”, and "
        "“Exposed” was compared with “Unexposed”. The odds ratio was adjusted for 2 strata by the "
        "Mantel-Haenszel method. The 95% confidence intervals were calculated by the "
        "Robins-Breslow-Greenland method for the adjusted odds ratio, and by Woolf's logit method "
        "for the stratum-specific odds ratio and the crude odds ratio. P-values were from the "
        "Cochran-Mantel-Haenszel test (one-sided, for a ratio below 1) and the Breslow-Day test of "
        "homogeneity."
    )


def test_a_whole_plan():
    # R's power.prop.test(p1 = 0.2, p2 = 0.3, power = 0.8) gives n = 293.2.
    assert methods(e.power(baseline_risk=0.2, risk_ratio=1.5, design="trial")) == (
        "The sample size was calculated for a trial, to give 80% power. With 294 on treatment and "
        "294 on control, the power was 80.1% to detect a risk of 30.0% against 20.0% (risk ratio "
        "1.50). Power was calculated by Fleiss' formula, for a chi-square test without continuity "
        "correction, at the two-sided 5% significance level. No allowance was made for drop-out."
    )


def test_small_counts_name_the_interval_and_the_test_that_stood_in():
    result = e.twobytwo([[3, 1], [1, 3]])  # Fisher's tea: p = 34/70.
    assert table(result)[1][-1] == "0.486"
    assert "Koopman's score method" in methods(result)
    assert "Katz" not in methods(result)
    assert "Fisher's exact test (two-sided)" in methods(result)


def test_a_one_sided_test_of_pairs_is_worded_for_the_ratio_that_is_shown():
    text = "Controls \\ Cases,Exposed,Unexposed\nExposed,8,2\nUnexposed,20,8"
    result = e.paired(text, alternative="less")
    assert table(result)[1][3].startswith("10.00 (")
    assert table(result)[1][4] == "< 0.001"
    assert "one-sided, for a ratio above 1" in methods(result)


def test_what_was_only_assumed_is_not_stated():
    assert "trial" not in methods(e.stratified(STONES, method="reml"))
    assert "analysed as a cohort study" in methods(stata.run("csi", "11 5 9 15"))
    assert "analysed as a cohort study" in methods(e.twobytwo(DRUGS))
