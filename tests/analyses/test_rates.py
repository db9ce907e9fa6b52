"""Rates beyond two groups. The strata are Doll and Hill's doctors, as in R's boot::breslow."""

import itertools
import pickle
import re

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from statsmodels.stats.rates import confint_poisson

import epimagic
from epimagic.analyses.common.result import presentation_of
from epimagic.reading.request import Layout
from tests.samples import alerts, counts, figures, limits, notes

DOCTORS = [[[32, 52407], [2, 18790]], [[104, 43248], [12, 10673]], [[206, 28612], [28, 5710]]]
AGES = ["35-44", "45-54", "55-64"]
DOSES = "Dose  Cases  Person-years\nNone  12  9000.5\nLow  30  12000\nHigh  25  4000"


def wide(header, order=(0, 1, 2, 3)):
    lines = [[age, *np.ravel(table)[list(order)]] for age, table in zip(AGES, DOCTORS, strict=True)]
    return "\n".join([header, *("\t".join(map(str, line)) for line in lines)])


LONG = [
    (age, group, *row)
    for age, table in zip(AGES, DOCTORS, strict=True)
    for group, row in zip(("Smoker", "Non-smoker"), table, strict=True)
]
FRAME = pd.DataFrame(LONG, columns=["age", "smoking", "deaths", "pyears"])


@pytest.mark.parametrize(
    "data",
    [
        DOCTORS,
        dict(zip(AGES, DOCTORS, strict=True)),
        FRAME.rename(columns={"pyears": "person-years"}).to_csv(index=False),
        "\n\n".join(
            f"Age {x}\n,Deaths,Person-years\nSmoker,{a},{m}\nNon-smoker,{b},{n}"
            for x, ((a, m), (b, n)) in zip(AGES, DOCTORS, strict=True)
        ),
        wide("\tSmokers\t\tNon-smokers\t\nAge\tDeaths\tPerson-years\tDeaths\tPerson-years"),
        wide(
            "\tPerson-years\t\tDeaths\t\nAge\tNon-smokers\tSmokers\tNon-smokers\tSmokers",
            (3, 1, 2, 0),
        ),
        wide(
            "Age\tNon-smoker deaths\tNon-smoker population\tSmoker deaths\tSmoker population",
            (2, 3, 0, 1),
        ),
        "Age,Smokers,Non-smokers\n"
        + "\n".join(
            f"{x},{a}/{m},{b}/{n}" for x, ((a, m), (b, n)) in zip(AGES, DOCTORS, strict=True)
        ),
    ],
)
def test_forms_of_strata(data):
    result = epimagic.rates(data)
    assert (counts(result), alerts(result)) == (DOCTORS, "")


def test_rows():
    named = {"outcome": "deaths", "time": "pyears"}
    strata = epimagic.rates(FRAME, exposure="smoking", by="age", **named)
    assert counts(strata) == DOCTORS
    assert strata.crude.counts == ((342, 124267), (42, 35173))
    assert strata.strata[1].rate_ratio().value == pytest.approx(104 / 43248 / (12 / 10673))
    assert epimagic.rates(FRAME, exposure="age", **named).rate("45-54").value == 116 / 53921
    assert epimagic.rates(FRAME, **named).counts == ((384, 159440),)


def test_a_stratum_that_lacks_a_group_counts_in_the_crude_rates_alone():
    named = {"exposure": "smoking", "by": "age", "outcome": "deaths", "time": "pyears"}
    result, whole = (epimagic.rates(FRAME[:size], **named) for size in (5, 4))
    assert result.crude.counts == ((32 + 104 + 206, 124267), (2 + 12, 29463))
    assert result.rate_ratio() == whole.rate_ratio()
    assert result.test("homogeneity") == whole.test("homogeneity")
    assert [x.counts for x in result.strata] == list(whole.counts)
    assert "no person-time in “55-64”" in notes(result)
    assert "nan" not in str(result)
    editor = epimagic.edit(result)
    assert (
        editor._view._boxes.read(presentation_of(result).table, Layout.RATES).counts
        == result.counts
    )
    editor.close()


def test_an_empty_group_or_stratum_is_left_out():
    assert counts(epimagic.rates("A 3 100\nB 0 0\nC 5 100\nD 6 100")) == [
        [3, 100],
        [5, 100],
        [6, 100],
    ]
    assert len(epimagic.rates([*DOCTORS, [[0, 0], [0, 0]]]).strata) == 3


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("A 3 100\nB 0 0", "“B” has no person-time"),
        ("A 3 100\nB 2 0", "events happened in it"),
        ([[[1, 10], [0, 0]], [[0, 0], [2, 10]]], "No stratum has person-time in both"),
    ],
)
def test_person_time_of_0_that_gives_no_result(data, message):
    with pytest.raises(epimagic.TableError, match=message):
        epimagic.rates(data)


@pytest.mark.parametrize(("ours", "theirs"), [("exact", "exact-c"), ("score", "score")])
def test_one_rate(ours, theirs):
    found = epimagic.rates("41 28010", level=0.9).rate(method=ours)
    assert limits(found) == pytest.approx(confint_poisson(41, 28010, theirs, alpha=0.1))


def test_several_groups_against_poisson_regression():
    result, events, times = (
        epimagic.rates(DOSES, scores=[0, 1, 4]),
        [12, 30, 25],
        [9000.5, 12000, 4000],
    )
    flat_rate = sm.GLM(events, np.ones(3), sm.families.Poisson(), exposure=times).fit()
    assert result.test("pearson").statistic == pytest.approx(flat_rate.pearson_chi2)
    score = flat_rate.score_test(exog_extra=np.array([[0], [1], [4]]))[0]
    assert result.test("trend").statistic == pytest.approx(float(np.ravel(score)[0]))
    assert result.comparisons["High"].counts == ((25, 4000), (12, 9000.5))
    assert list(epimagic.rates(DOSES, reference="Low").comparisons) == ["None", "High"]


def test_like_strata_give_the_rates_of_their_sum():
    strata, summed = (
        epimagic.rates([[[4, 100], [9, 500]]] * 3),
        epimagic.rates([[12, 300], [27, 1500]]),
    )
    assert figures(strata.rate_difference()) == pytest.approx(figures(summed.rate_difference()))
    assert figures(strata.rate_ratio("stratified-score")) == pytest.approx(
        figures(summed.rate_ratio("score"))
    )
    assert strata.test("homogeneity").statistic == 0


def test_homogeneity_by_hand():
    """The common ratio is 1, so each cell expects 20 events and is 10 away."""
    test = epimagic.rates([[[30, 50], [10, 50]], [[10, 50], [30, 50]]]).test("homogeneity")
    assert (test.statistic, test.df) == pytest.approx((4 * 10**2 / 20, 1))


@pytest.mark.parametrize("data", ["41 28010", DOSES, DOCTORS], ids=["one", "groups", "strata"])
def test_every_shape_is_stored_drawn_and_edited(data):
    result = epimagic.rates(data)
    assert str(pickle.loads(pickle.dumps(result))) == str(result)
    assert result.plot()._repr_mimebundle_()[0]["text/plain"].startswith("Forest plot")
    editor = epimagic.edit(result)
    assert editor.result == result
    editor.close()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: epimagic.rates(DOSES).rate_ratio(), "comparisons"),
        (lambda: epimagic.rates(DOSES).rate(), "Name the group"),
        (lambda: epimagic.rates(DOSES, exposed="High"), "reference option"),
        (lambda: epimagic.rates([[[1, 9], [2, 9], [3, 9]]] * 2), "compares two groups"),
        (
            lambda: epimagic.rates(wide("Age\tA deaths\tB deaths\tC years\tD years")),
            "Name each group alike",
        ),
    ],
)
def test_refusals(call, message):
    with pytest.raises(epimagic.TableError, match=message):
        call()


@pytest.mark.parametrize("method", [None, "wald", "all"])
def test_few_or_no_events(method):
    for a, b, c, d in itertools.product((0, 1, 6), repeat=4):
        rows = [[a, 10], [b, 25.5], [c, 10], [d, 7]]
        for data in (rows[:1], rows, [rows[:2], rows[2:]]):
            result = epimagic.rates(data, method=method)
            assert not re.search(r"\b(nan|inf)\b", str(result) + result.to_html()), data
            assert all(row["lower"] != row["upper"] for row in result.to_records()), data


@pytest.mark.parametrize(
    "text",
    [
        "41/28010",
        "Group,N,Cases\nA,28010,41",
        "Group,Cases,Person-years\nA,41,28010\nTotal,41,28010",
    ],
)
def test_forms_of_one_rate(text):
    assert epimagic.rates(text).counts == ((41, 28010),)


def test_strata_with_a_line_of_totals():
    text = FRAME.to_csv(index=False) + "Total,,384,159440"
    assert counts(epimagic.rates(text)) == DOCTORS


def test_people_without_the_event_are_no_person_time():
    assert "“Not ill” was read as person-time" in notes(epimagic.rates("Ill,Not ill\n9,90\n5,100"))
    assert "Assumed: “Well” is person-time" in notes(epimagic.rates("Ill,Well\n9,90\n5,100\n7,20"))
