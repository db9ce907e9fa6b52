"""Table 1, against pandas, SciPy and statsmodels."""

import dataclasses
import re

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.stats.oneway import anova_oneway

import epimagic as e
from epimagic.analyses.common.result import presentation_of
from tests.samples import alerts, flat, notes


def people(seed, arms="ab", size=90):
    dice = np.random.default_rng(seed)
    return pd.DataFrame(
        {
            "id": np.arange(size),
            "arm": dice.choice(list(arms), size),
            "age": pd.Series(dice.integers(18, 80, size)).mask(dice.random(size) < 0.1),
            "level": dice.lognormal(0, 0.6, size),
            "smoker": pd.Series(dice.choice(["yes", "no"], size)).mask(dice.random(size) < 0.1),
            "town": dice.choice(["Ayr", "Ely", "Rye"], size),
            "seen": pd.Timestamp("2024-01-01") + pd.to_timedelta(dice.integers(0, 60, size), "D"),
            "remark": [f"note number {n}" for n in range(size)],
        }
    )


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("column", ["age", "level"])
def test_summaries(seed, column):
    rows = people(seed)
    result = e.describe(rows, by="arm")
    for group, own in [(None, rows[column]), *rows.groupby("arm")[column]]:
        ranked = own.quantile([0.25, 0.5, 0.75, 0, 1])
        expected = (own.count(), own.isna().sum(), own.mean(), own.std(), *ranked)
        assert dataclasses.astuple(result.summary(column, group)) == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("arms", ["ab", "abc"])
def test_tests(seed, arms):
    rows = people(seed, arms)
    result, ages = e.describe(rows, by="arm"), [x.dropna() for _, x in rows.groupby("arm").age]
    assert result.comparison("age").p == pytest.approx(anova_oneway(ages, use_var="unequal").pvalue)
    assert result.comparison("age", "kruskal-wallis").p == pytest.approx(
        stats.kruskal(*ages).pvalue
    )
    table = pd.crosstab(rows.smoker, rows.arm)
    assert result.frequencies("smoker", "a") == table["a"].to_dict()
    assert result.comparison("smoker").p == pytest.approx(
        stats.chi2_contingency(table, False).pvalue
    )
    if arms == "ab":
        assert result.comparison("smoker", "fisher").p == pytest.approx(
            stats.fisher_exact(table).pvalue
        )


def test_ages_at_stegen():
    """Figures from R, for the ill of an EPIET case study; their rows are as counts of each age."""
    ages = {
        13: 1, 14: 2, 15: 1, 16: 5, 17: 9, 18: 12, 19: 20, 20: 9, 21: 6, 23: 4,
        24: 2, 26: 1, 27: 2, 29: 1, 32: 1, 38: 1, 39: 1, 40: 1, 46: 1, 47: 3,
        48: 2, 50: 1, 52: 2, 53: 1, 54: 1, 56: 3, 57: 4, 58: 1, 64: 1, 80: 1,
    }  # fmt: skip
    rows = {"age": [*ages, None], "n": [*ages.values(), 3]}
    own = e.describe(rows, count="n").summary("age")
    assert dataclasses.astuple(own)[:7] == pytest.approx(
        (100, 3, 27.31, 15.081392, 18, 19.5, 29.75)
    )


def test_the_table():
    rows = people(0)
    shown, first = flat(e.describe(rows, by="arm")), rows[rows.arm == "a"]
    assert f"{first.age.mean():.1f} ({first.age.std():.1f})" in shown
    assert (
        f"{(first.smoker == 'yes').sum()} ({(first.smoker.dropna() == 'yes').mean():.1%})" in shown
    )
    lacking = rows.age.isna()
    assert "Missing {} {} {}".format(lacking.sum(), *lacking.groupby(rows.arm).sum()) in shown
    assert "Each percentage is out of those in its column who have a value" in shown
    assert f"{rows.seen.min().day} Jan 2024 to" in shown
    assert "Left out, as identifiers, free text or empty: “id”, “remark”" in shown


def test_tests_appear_only_when_asked_for_and_each_is_named():
    rows = people(0)
    assert "Welch" not in flat(e.describe(rows, by="arm"))
    shown = flat(e.describe(rows, by="arm", tests=True))
    assert all(name in shown for name in ("Welch", "Kruskal-Wallis", "Pearson"))
    first, second = (x.dropna() for _, x in rows.groupby("arm").age)
    low, high = stats.ttest_ind(second, first, equal_var=False).confidence_interval()
    assert f"{low:.1f} to {high:.1f}".replace("-", "−") in shown
    assert "Fisher" in flat(e.describe(rows[:12], by="arm", tests=True))
    with pytest.raises(e.TableError, match="Name their column with by"):
        e.describe(rows, tests=True)


def test_each_test_shows_its_statistic_and_degrees_of_freedom():
    """R: oneway.test and kruskal.test of all nine, and t.test of the first six."""
    rows = pd.DataFrame({"age": [31, 45, 52, 28, 60, 71, 39, 44, 58], "arm": list("aababbccc")})
    shown = flat(e.describe(rows, by="arm", tests=True))
    assert "0.078 Welch F = 5.14 2, 4.0" in shown
    assert "0.079 Kruskal-Wallis H = 5.07 2" in shown
    two = e.describe(rows[:6], by="arm", tests=True)
    assert "0.026 Welch t = 3.46 4.0" in flat(two)
    assert all(figure in str(two) for figure in ("= 3.464", "= 3.99"))
    assert "t = −3.46" in flat(e.describe(rows[:6].assign(age=-rows.age), by="arm", tests=True))


def test_a_group_with_no_values_adds_no_degree_of_freedom():
    rows = {"age": [31, 45, 52, 28, 60, 71, None], "arm": list("aababbc")}
    assert "F = 12.00 1, 4.0" in flat(e.describe(rows, by="arm", tests=True))


def test_pearsons_test_has_a_statistic_and_fishers_has_none():
    rows = people(0)
    peer = stats.chi2_contingency(pd.crosstab(rows.town, rows.arm))
    shown = flat(e.describe(rows, by="arm", columns="town", tests=True))
    assert f"Pearson χ² = {peer.statistic:.2f} 2" in shown
    assert "χ²" not in flat(e.describe(rows[:12], by="arm", columns="town", tests=True))


@pytest.mark.parametrize(
    ("column", "slip", "shown"),
    [
        ("age", 180, "180"),
        ("age", 125, "125"),
        ("age", -40, "-40"),
        ("level", 900, "900"),
        ("seen", pd.Timestamp("2014-01-05"), "2014-01-05"),
    ],
)
def test_slips(column, slip, shown):
    rows = people(0)
    rows.loc[3, column] = slip
    assert f"In “{column}”, {shown} may be a slip" in alerts(e.describe(rows))


@pytest.mark.parametrize("seed", range(20))
def test_long_tails_are_no_slips(seed):
    dice = np.random.default_rng(seed)
    rows = people(seed, size=300).assign(
        income=dice.lognormal(10, 1.2, 300), stay=dice.geometric(0.1, 300)
    )
    assert not alerts(e.describe(rows))


def test_a_few_whole_numbers_are_counted_unless_the_user_says_otherwise():
    rows = {"children": [0, 1, 1, 2] * 5, "age": list(range(30, 70, 2))}
    assert e.describe(rows).frequencies("children") == {"0": 5, "1": 10, "2": 5}
    assert e.describe(rows).summary("children").mean == 1
    assert "mean" in flat(e.describe(rows, columns="children", numeric="children"))
    assert len(e.describe(rows, categorical="age").frequencies("age")) == 20
    assert list(e.describe(rows, cut={"age": [50]}).frequencies("age").values()) == [10, 10]


def test_words_among_numbers_are_missing_with_an_alert():
    ages = [*map(str, range(20, 60, 2)), ">89", "unknown"]
    result = e.describe({"age": ages})
    assert (result.summary("age").n, result.summary("age").missing) == (20, 2)
    assert "“>89” among its numbers" in alerts(result)


def test_order_applies_to_any_column_that_it_fits():
    result = e.describe(people(0), by="arm", order="Rye,Ayr,Ely")
    assert list(result.frequencies("town")) == ["Rye", "Ayr", "Ely"]
    assert e.describe(people(0), by="arm", order="b,a").labels == (("b", "a"),)
    with pytest.raises(e.TableError, match="fits no column"):
        e.describe(people(0), order="x,y")


def test_measurements_that_run_in_series_and_years_are_shown_as_they_are():
    shown = flat(e.describe({"sbp": list(range(110, 150)), "born": list(range(1950, 1990))}))
    assert "129.5" in shown
    assert "1969.5" in shown


def test_a_code_for_missing_is_pointed_out():
    assert "--missing 9" in alerts(e.describe({"beer": [0, 1, 1, 0, 9] * 8}))


def test_people_with_no_group_count_only_overall():
    rows = people(0)
    rows.loc[:4, "arm"] = None
    result = e.describe(rows, by="arm")
    assert (sum(result.counts), result.summary("level").n) == (85, 90)
    assert "5 people in no group" in notes(result)


def test_expressions_and_conditions():
    rows = people(0)
    result = e.describe(rows, columns=["age / 10", "age > 50"], by="level > 1")
    assert result.summary("age / 10").mean == pytest.approx(rows.age.mean() / 10)
    assert next(iter(result.frequencies("age > 50").values())) == (rows.age > 50).sum()


@pytest.mark.parametrize("size", [1, 2, 3, 7])
@pytest.mark.parametrize("seed", range(3))
def test_tiny_tables_give_whole_reports(size, seed):
    rows = people(seed, size=size).assign(same=1.5)
    result = e.describe(
        rows, by="arm", tests=rows.arm.nunique() > 1, columns="age,level,smoker,town,seen,same"
    )
    assert not re.search(r"\b(nan|inf)\b", str(result) + result.to_html())
    for kind in ("each", "box"):
        assert "level" in presentation_of(result).picture(kind).alt


def test_a_histogram_holds_everyone():
    (panel,) = (
        presentation_of(e.describe(people(0), columns="age", by="arm")).picture("histogram").rows[0]
    )
    expected, _ = np.histogram(people(0).age.dropna(), panel.series[-1].x)
    assert panel.series[-1].y[1].tolist() == expected.tolist()
