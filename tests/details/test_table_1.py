"""The options of a Table 1 for a paper, against pandas, SciPy and R."""

import itertools
import math
import pickle
import re

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import stats

import epimagic as e
from epimagic.analyses.common.result import presentation_of
from tests.samples import flat, notes, report


def people(arms="ab", size=240):
    dice = np.random.default_rng(5)

    def with_gaps(values):
        return pd.Series(values).mask(dice.random(size) < 0.1)

    return pd.DataFrame(
        {
            "sex": dice.choice(["F", "M"], size),
            "arm": dice.choice(list(arms), size),
            "age": with_gaps(dice.integers(18, 80, size)),
            "crp": dice.lognormal(0, 0.6, size).round(2),
            "smoker": with_gaps(dice.choice(["yes", "no"], size)),
            "town": with_gaps(dice.choice(["Ayr", "Ely", "Rye"], size)),
        }
    )


def texts(grid):
    return [[cell.text.replace("\xa0", " ") for cell in row] for row in (grid.header, *grid.rows)]


def table(result):
    return texts(report(result).grids[0])


def row_of(result, label):
    return next(row[1:] for row in table(result) if row[0] == label)


def exhibit(result):
    return presentation_of(result).exhibit()


def methods(result):
    return presentation_of(result).methods()


def labels(**options):
    rows = people().dropna()
    return [row[0] for row in table(e.describe(rows, columns="age,crp", **options))[1:]]


BOTH = ["mean (SD)", "median (quartiles)"]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, ["age", *BOTH, "crp", *BOTH]),
        ({"mean": "age"}, ["age, mean (SD)", "crp", *BOTH]),
        ({"mean": "all", "median": "CRP"}, ["age, mean (SD)", "crp, median (quartiles)"]),
        ({"mean": ["age", "crp"], "median": "crp"}, ["age, mean (SD)", "crp", *BOTH]),
        ({"mean": "all", "range": True}, ["age", BOTH[0], "range", "crp", BOTH[0], "range"]),
    ],
)
def test_the_lines_of_a_number(options, expected):
    assert labels(**options) == expected


def test_names_with_commas_and_a_column_named_all():
    rows = {"weight, kg": [1.5, 2.5, 4], "all": [2.5, 3.5, 7], "x": [1.5, 2.5, 9]}
    shown = [row[0] for row in table(e.describe(rows, mean=["weight, kg", "x"], median="all"))]
    assert shown[1:] == ["weight, kg, mean (SD)", "all, median (quartiles)", "x, mean (SD)"]


def test_levels_are_indented_under_their_variable():
    grid = report(e.describe(people().dropna(), columns="smoker,town")).grids[0]
    assert [(row[0].tone, row[0].is_indented) for row in grid.rows] == [
        *[("heading", False)] * 2,
        *[("plain", True)] * 3,
    ]
    assert "Missing" not in str(texts(grid))


def test_the_range():
    rows = people()
    ends = [f"{x.min():.0f} to {x.max():.0f}" for _, x in rows.groupby("arm").age]
    assert row_of(e.describe(rows, by="arm", range=True, no_overall=True), "range") == ends


def test_row_percentages_leave_out_those_in_no_group():
    rows = {"town": ["Ayr"] * 5 + ["Ely"] * 2, "arm": ["a", "b", "b", "b", None, "a", "b"]}
    result = e.describe(rows, by="arm", percent="row")
    assert row_of(result, "Ayr") == ["5", "1 (25.0%)", "3 (75.0%)"]
    assert "out of those in its row who are in a group" in flat(result)
    assert "1/4 = 0.25" in str(result).replace(" / ", "/")


def test_missing_as_a_level_is_in_the_percentages_and_the_test():
    rows = people()
    result = e.describe(rows, by="arm", columns="smoker", missing_level=True, tests=True)
    counts = pd.crosstab(rows.smoker.fillna("Missing"), rows.arm)
    for level, line in counts.iterrows():
        assert row_of(result, level)[1:3] == [
            f"{line[arm]} ({line[arm] / counts[arm].sum():.1%})" for arm in "ab"
        ]
    assert result.comparison("smoker").p == pytest.approx(stats.chi2_contingency(counts).pvalue)
    assert "Missing" not in result.frequencies("smoker")


def test_the_p_beside_a_summary_is_that_of_its_own_test():
    rows = people()
    result = e.describe(rows, by="arm", tests=True, mean="age", median="crp")
    welch = stats.ttest_ind(*(x.dropna() for _, x in rows.groupby("arm").age), equal_var=False)
    ranks = stats.kruskal(*(x for _, x in rows.groupby("arm").crp))
    assert row_of(result, "age, mean (SD)")[-1] == f"{welch.pvalue:.3f}"
    assert row_of(result, "crp, median (quartiles)")[-1] == f"{ranks.pvalue:.3f}"
    assert result.comparison("crp").p == pytest.approx(ranks.pvalue)
    assert [row[0].text for row in report(result).grids[-1].rows] == ["age"]


def of_counts(column, **groups):
    rows = [(arm, x, n) for arm, counts in groups.items() for x, n in counts.items()]
    return e.describe(pd.DataFrame(rows, columns=["arm", column, "n"]), by="arm", count="n")


def test_standardized_differences_of_numbers_and_of_yes_or_no():
    rows = people()
    first, second = (x for _, x in rows.groupby("arm").age)
    expected = (second.mean() - first.mean()) / math.sqrt((first.var() + second.var()) / 2)
    result = e.describe(rows, by="arm", smd=True)
    assert result.standardized_difference("age") == pytest.approx(expected)
    assert float(row_of(result, "age")[-1].replace("−", "-")) == pytest.approx(expected, abs=0.005)
    smoking = of_counts("smoker", a={"yes": 5, "no": 5}, b={"yes": 2, "no": 8})
    assert smoking.standardized_difference("smoker") == pytest.approx(-0.3 / math.sqrt(0.205))


def test_standardized_differences_of_categories():
    """R: sqrt(mahalanobis(p, q, (diag(p + q) - p %o% p - q %o% q)/2)), less the last level."""
    a, b = {"Ayr": 10, "Ely": 20, "Rye": 30}, {"Ayr": 25, "Ely": 15, "Rye": 10}
    c = {"Ayr": 5, "Ely": 5}
    assert of_counts("town", a=a, b=b).standardized_difference("town") == pytest.approx(0.83520761)
    assert of_counts("town", a=a, b=b, c=c).standardized_difference("town") == pytest.approx(
        np.mean([0.83520761, 1.46759877, 0.75592895])
    )


def test_groups_with_nothing_in_common_have_no_standardized_difference():
    rows = {"town": ["Ayr", "Ely", "Rye", "Rye"], "same": [1.5] * 4, "arm": list("aabb")}
    result = e.describe(rows, by="arm", smd=True)
    assert math.isnan(result.standardized_difference("town"))
    assert result.standardized_difference("same") == 0
    assert "An SMD of “town” cannot be worked out" in notes(result)


@pytest.mark.parametrize("arms", ["ab", "abc"])
@pytest.mark.parametrize("percent", ["column", "row"])
def test_two_variables_give_each_level_of_the_first_its_own_table(arms, percent):
    rows = people(arms)
    rows.loc[:3, "sex"], rows.loc[4:6, "arm"] = None, None
    options = {"columns": "age,smoker,town", "tests": True, "smd": True, "no_overall": True}
    result = e.describe(rows, by="sex,arm", percent=percent, digits=2, **options)
    grid, width = report(result).grids[0], len(arms) + 2
    assert [(text[-1:], size) for text, size in grid.spans()] == [
        ("", 1),
        ("F", width),
        ("M", width),
    ]
    assert "The groups of arm were compared within each level of sex" in grid.caption
    assert "The table leaves out 7 people" in notes(result)
    for n, (sex, part) in enumerate(rows.groupby("sex")):
        alone = e.describe(part, by="arm", percent=percent, digits=2, **options)
        start = 1 + n * width
        assert [row[start : start + width] for row in texts(grid)] == [x[1:] for x in table(alone)]
        assert result.summary("age", (sex, "b")).mean == pytest.approx(
            part.age[part.arm == "b"].mean()
        )
        peer = stats.chi2_contingency(pd.crosstab(part.town, part.arm))
        assert result.comparison("town", within=sex).p == pytest.approx(peer.pvalue)


def test_declared_labels_and_references_and_an_empty_group():
    rows = {"sex": [1, 1, 1, 1, 2, 2], "arm": [1, 1, 2, 2, 1, 1], "age": [30, 40, 45, 55, 50, 61]}
    data = e.dataset(
        rows,
        label={"age": "Age <b>& co", "arm": "Treatment"},
        levels={"sex": {1: "Women", 2: "Men"}, "arm": {1: "Drug", 2: "Usual care"}},
        reference={"arm": "Usual care"},
    )
    result = e.describe(data, by="sex,arm", mean="age", smd=True, tests=True)
    assert result.standardized_difference("age", within=1) == pytest.approx(-15 / math.sqrt(50))
    assert math.isnan(result.standardized_difference("age", within="Men"))
    assert result.summary("age", (1, 2)).mean == 50
    assert "Age &lt;b&gt;&amp; co, mean" in result.to_html()
    assert any("A dash" in x for x in exhibit(result).footnotes)


SWITCHES = [
    {"by": "sex,arm"},
    {"mean": "all", "median": ["crp"], "range": True},
    {"percent": "row"},
    {"missing_level": True},
    {"no_overall": True},
]


@pytest.mark.parametrize("chosen", list(itertools.combinations(SWITCHES, 3)))
def test_every_source_and_a_pickle_give_the_same_table(chosen):
    options = {"by": "arm", "tests": True, "smd": True, "columns": "age,crp,smoker,town"}
    for switch in chosen:
        options |= switch
    rows = people().assign(n=np.arange(240) % 3 + 1)
    rows.loc[:3, "arm"] = None
    each = rows.loc[rows.index.repeat(rows.n)]
    expected = e.describe(each, **options)
    polars = pl.from_pandas(rows).lazy()
    for result in (
        e.describe(rows, count="n", **options),
        e.describe(polars, count="n", **options),
    ):
        again = pickle.loads(pickle.dumps(result))
        assert again == result
        assert table(again) == table(expected)
        assert "The data were 240 rows of counts" in methods(again)
        assert "record" not in methods(again)
    assert not re.search(r"\b(nan|inf)\b", str(expected) + methods(expected))
    assert presentation_of(expected).picture("box").alt


def test_the_records_keep_their_rows():
    plain = pd.DataFrame(e.describe(people(), by="arm", tests=True).to_records())
    options = {"median": "all", "range": True, "percent": "row", "no_overall": True, "smd": True}
    result = e.describe(people(), by="arm", tests=True, **options)
    records = pd.DataFrame(result.to_records())
    assert records[: len(plain)].equals(plain)
    assert records.iloc[-1].value == result.standardized_difference("town")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"mean": "aeg"}, "In the mean option.*aeg"),
        ({"median": "town"}, "“town” holds no plain numbers"),
        ({"mean": "age", "categorical": "age"}, "name it in numeric too"),
        ({"smd": True}, "Name their column with by"),
        ({"percent": "row"}, "Name their column with by"),
        ({"no_overall": True}, "Name the groups with by"),
        ({"by": "sex,arm,town"}, "Name one or two"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(e.TableError, match=message):
        e.describe(people(), **options)


def test_a_member_says_how_to_name_one_of_crossed_groups():
    result = e.describe(people(), by="sex,arm")
    with pytest.raises(e.TableError, match="Give within one of “F”, “M”"):
        result.standardized_difference("age")
    with pytest.raises(e.TableError, match=r"as in \('F', 'a'\)"):
        result.summary("age", "F")


def test_a_paper_has_one_summary_and_a_p_and_names_only_its_own_tests():
    result = e.describe(people().dropna(), by="arm", columns="age,smoker", tests=True)
    header, *rows = texts(exhibit(result).table)
    assert header[4:] == ["p"]
    assert [row[0] for row in rows] == ["age, median (quartiles)", "smoker, n (%)"]
    for said in (" ".join(exhibit(result).footnotes), methods(result)):
        assert re.findall("Welch|Kruskal|Pearson|Fisher|SMD", said) == ["Kruskal", "Pearson"]
    assert "who had a value" not in methods(result)


def test_the_methods_follow_the_options():
    rows = people()
    rows.loc[:3, "arm"] = None
    rows["rare"] = ["yes"] * 6 + ["no"] * 234
    options = {"mean": "age", "tests": True, "missing_level": True, "no_overall": True}
    said = methods(e.describe(rows, by="arm", **options))
    for part in (
        "236 people were described by arm",
        "4 people were left out",
        "standard deviation for age, and by the median and quartiles for crp",
        "Welch's t test",
        "Fisher's exact test for rare,",
        "counted as a level of their own",
    ):
        assert part in said
    assert "All 240" not in said
    assert "compared" not in methods(e.describe(rows, by="arm"))


def test_a_tiny_p_is_shown_as_a_journal_prints_it():
    rows = {"arm": ["a"] * 100 + ["b"] * 100, "age": [x + 0.5 for x in range(200)]}
    shown = str(presentation_of(e.describe(rows, by="arm", tests=True)).report(False).grids)
    assert "< 0.001" in shown
    assert "× 10" not in shown
