"""Arithmetic, functions and three-valued logic, in every engine."""

import pandas as pd
import pytest

import epimagic as e
from epimagic import TableError
from tests.rows.people import columns
from tests.samples import alerts, counts, notes

# Each kind of person comes a different power of two times, so a sum shows who is in it.
PEOPLE = pd.DataFrame(
    columns(
        "a b kg m town said",
        (1, 1, 80.0, 2.0, "Ayr", "yes", 1),
        (1, None, 45.0, 1.5, "Ely", "no", 2),
        (0, None, -2.5, 0.0, None, None, 4),
        (0, 0, None, 1.0, "Ayr", "yes", 8),
        (None, None, 0.0, None, "Rye", None, 16),
        (None, 1, 100.0, 2.0, "Ely", "no", 32),
    )
)


@pytest.mark.parametrize(
    ("test", "true", "false"),
    [
        ("a = 1 or b = 1", 35, 8),
        ("a and b", 1, 12),
        ("not (a or b)", 8, 35),
        ("fill(a, 0) = 1 or fill(b, 0) = 1", 35, 28),
        ("fill(said, 'no') or fill(said, 0)", 9, 54),
        ("fill(a, b) = 1", 35, 12),
        ("b is missing", 22, 41),
        ("town is not missing and kg + m is missing", 24, 39),
        ("kg / m ** 2 = 20", 3, 32),
        ("-2 ** 2 + 2 * 3 - 1 = a", 3, 12),
        ("kg ** 0.5 >= 10", 32, 19),
        ("m ** a = 1", 12, 3),
        ("log(kg) > 4.5", 32, 3),
        ("sqrt(kg) = 10", 32, 19),
        ("abs(exp(m) - 7.389056) < 0.000001", 33, 14),
        ("exp(kg * 8) > 1", 3, 20),
        ("exp(kg * -8) = 0", 32, 23),
        ("floor(kg) = -3 or abs(-kg) = 45", 6, 49),
        ("min(kg, 50, 10 * m) = 15", 2, 37),
        ("max(a, b) = 1", 1, 8),
        ("a + b + (kg > 50) = 3", 1, 0),
        ("if(a, kg, m) > 1", 3, 12),
        ("if(kg < 0, missing, kg) < 50", 18, 33),
        ("if(kg > 50, 'big', 'small') = 'big'", 33, 22),
        ("if(town = 'Rye', 'Ely', town) = 'Ely'", 50, 9),
        ("fill(town, 'none') in ('none', 'Rye')", 20, 43),
        ("said = 1", 9, 34),
        ("a = 'yes'", 3, 12),
        ("a = said", 1, 10),
    ],
)
def test_in_every_engine(engine, test, true, false):
    assert counts(e.proportion(engine(PEOPLE), outcome=test)) == [true, false]


ROUNDED = {
    0: {0.5: 1, 1.5: 2, 2.5: 3, -2.5: -3, -0.4: 0, 2.4999: 2, 1e300: 1e300, 2.0**52 + 1: 2**52 + 1},
    1: {0.25: 0.3, 0.34: 0.3, 0.65: 0.7, -1.15: -1.2, 24.949: 24.9, 7: 7, 1e300: 1e300},
    2: {1.005: 1.01, 2.675: 2.68, -0.285: -0.29, 0.574: 0.57, 0.001: 0, 35.35: 35.35},
    -1: {15: 20, 25: 30, -35: -40, 4.9: 0, 144: 140, 1995: 2000},
}


@pytest.mark.parametrize("places", ROUNDED)
def test_a_half_rounds_away_from_zero(engine, places):
    right = ROUNDED[places]
    frame = pd.DataFrame({"x": [*right, None], "right": [*right.values(), 0]}, dtype=float)
    call = f"round(x, {places})" if places else "round(x)"
    assert counts(e.proportion(engine(frame), outcome=f"{call} = right")) == [len(right), 0]


@pytest.mark.parametrize("places", ROUNDED)
def test_a_constant_rounds_as_a_column_does(places):
    tests = [f"round({x}, {places}) = a * {right}" for x, right in ROUNDED[places].items()]
    assert counts(e.proportion(PEOPLE, outcome=" and ".join(tests), where="a = 1")) == [3, 0]


def test_the_month_turns_at_midnight(engine):
    firsts = pd.Series(pd.date_range("1896-01-01", "2104-12-01", freq="MS"))
    moments = pd.concat([firsts, firsts - pd.Timedelta(seconds=1)], ignore_index=True)
    frame = pd.DataFrame({"at": moments, "right": moments.dt.month})
    frame.loc[0, "at"] = pd.NaT
    assert counts(e.proportion(engine(frame), outcome="month(at) = right")) == [len(frame) - 1, 0]


def test_a_column_may_have_a_functions_name():
    data = "onset,month,round,exp\n2024-05-28,5,1.5,1\n2024-06-01,5,2.4,0\n2024-07-01,7,3,1"
    assert counts(e.proportion(data, outcome="month(onset) = month")) == [2, 1]
    assert counts(e.proportion(data, outcome="round(round) in (2, 4) and exp")) == [1, 2]
    defined = e.dataset(data, define={"month": "month(onset)", "sqrt": "month + 1"})
    assert defined.to_pandas()["sqrt"].tolist() == [6, 7, 8]


def test_an_expression_stands_wherever_a_column_does(source):
    data = source({"x": [1, 1, 0, 0], "k": [10, 25, 10, 25], "ill": [1, 2, 3, 4], "well": [5] * 4})
    options = {"exposure": "1 - x", "count": "2 * ill", "size": "2 * (ill + well)"}
    result = e.stratified(data, by="floor(k / 20)", **options)
    assert counts(result) == [[[6, 10], [2, 10]], [[8, 10], [4, 10]]]
    assert counts(e.rates(data, outcome="min(ill, 2)", time="k / 10")) == [[7, 7]]
    cut = e.crosstab(data, exposure="k + ill", cut={"k + ill": [12]}, count="ill,well")
    assert counts(cut) == [[1, 5], [9, 15]]


def test_a_name_wins_over_a_sum():
    data = "a,b,a-b\n1,1,1\n1,1,1\n1,0,0"
    assert counts(e.proportion(data, outcome="a-b")) == [2, 1]
    assert counts(e.proportion(data, outcome="a - b")) == [1, 2]


def test_losing_over_a_fifth_is_an_alert_that_names_the_columns_and_the_mend():
    result = e.proportion(PEOPLE, outcome="a = 1 or b = 1")
    assert "20 of 63 rows (32%) were left out for a missing value in “a” or “b”" in alerts(result)
    assert "fill(a, 0) and fill(b, 0)" in alerts(result)
    assert "fill" not in alerts(e.proportion(PEOPLE, outcome="kg > 1", where="m < 9"))
    assert "“m” or “kg”" in alerts(e.proportion(PEOPLE, outcome="kg > 1", where="m < 9"))
    few = e.proportion(PEOPLE, outcome="kg > 1")
    assert not alerts(few)
    assert "8 of 63 rows lack a value in “kg”" in notes(few)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "kg + town > 1",
            "character 6: “town” is a category.*\n  kg \\+ town > 1\n       \\^\\^\\^\\^$",
        ),
        ("kg and a", "character 1: “kg” is a number, and not yes or no"),
        ("year(m) > 1", "“m” is a number, and a date is needed"),
        ("kg ^ 2 > 1", "write “\\*\\*”"),
        ("sin(kg) > 1", "no function “sin”"),
        ("round(kg, m) > 1", "places must be a whole number"),
        ("round(2.5, 0.5) > kg", "places must be a whole number"),
        ("round(kg, 1, 2) > 1", "write it as round"),
        ("kg > sqrt(-1)", "gives no number"),
        ("kg > exp(710)", "gives no number"),
        ("month(m) > 1", "“m” is a number, and a date is needed"),
        ("fill(a) = 1", "write it as fill\\(x, value\\)"),
        ("kg / 0 > 1", "divides by 0"),
        ("kg > 9 ** 9 ** 9 ** 9", "gives no number"),
        ("kg = missing", "Write “is missing”"),
        ("kg is null", "“missing” must come here"),
        ("max(town, 'x') = 'x'", "takes numbers or dates"),
        ("kg" + " + 1" * 101 + " > 1", "over 100 operations"),
        ("-" * 99 + "kg > 1", "levels of brackets"),
        ("a = 1" + " or a = 1" * 600, "the limit is 5,000"),
    ],
)
def test_a_mistake_is_shown_at_its_place(text, message):
    with pytest.raises(TableError, match=message):
        e.proportion(PEOPLE, outcome=text)


@pytest.mark.parametrize(
    "text",
    [
        "if(" * 30 + "a" + ", 1, 0)" * 30,
        "a" + " + 0" * 99 + " = 1",
        f"a in ({','.join(map(str, range(1, 200)))})",
    ],
    ids=["deep", "long", "wide"],
)
@pytest.mark.exhaustive
def test_an_expression_at_the_limits(source, text):
    assert counts(e.proportion(source({"a": [1, 1, 0]}), outcome=text)) == [2, 1]


def test_a_value_that_the_first_rows_lack(engine):
    data = engine(pd.DataFrame({"x": [0, 1] * 10 + [9], "town": ["Ayr"] * 19 + ["ayr", "Ely"]}))
    assert counts(e.proportion(data, outcome="town = 'Ayr'")) == [20, 1]
    assert counts(e.proportion(data, outcome="town = 'Ely'")) == [1, 20]
    with pytest.raises(TableError, match="not yes or no"):
        e.proportion(data, outcome="not x")


@pytest.fixture
def survey(tmp_path):
    """Codes that are not 1 for yes and 0 for no. The answers are YYY, YNN, NY? and NNN."""
    import pyreadstat

    rows = (1, 1, 1, 1, 1), (1, 2, 0, 2, 2), (2, 1, 9, 3, 4), (2, 2, 0, 3, 8)
    labels = {name: {1: "Yes", 2: "No"} for name in ("fever", "cough")}
    labels["rash"] = {0: "No", 1: "Yes", 9: "Don't know"}
    labels["pain"] = {1: "mild", 2: "moderate", 3: "severe"}
    frame = pd.DataFrame(columns("fever cough rash pain", *rows))
    pyreadstat.write_sav(frame, path := tmp_path / "survey.sav", variable_value_labels=labels)
    return path


@pytest.mark.parametrize(
    ("test", "true", "false"),
    [
        ("fever + cough >= 2", 1, 14),
        ("fever + cough + rash >= 1", 3, 8),
        ("max(fever, cough)", 7, 8),
        ("min(fever, 1)", 3, 12),
        ("fill(cough, 0)", 5, 10),
        ("fill(rash, fever)", 1, 14),
        ("fever = 2", 12, 3),
    ],
)
def test_yes_is_one_and_no_is_nought_whatever_their_codes(survey, test, true, false):
    result = e.proportion(survey, outcome=test)
    assert (result.counts, "codes of" in notes(result)) == ((true, false), False)


def test_other_codes_are_added_up_with_a_note(survey):
    result = e.proportion(survey, outcome="pain + fever >= 3")
    assert result.counts == (14, 1)
    assert "The codes of “pain” were used as numbers" in notes(result)


def test_a_missing_code_may_be_filled_in_again():
    people = e.dataset("cigs\n0\n0\n5", {"a": "fill(cigs, 0)"}, missing={"cigs": 0})
    assert e.proportion(people, outcome="a = 0").counts == (2, 1)


@pytest.mark.parametrize(
    ("test", "expected"), [("fill(y, 0) = 0", (3, 1)), ("min(y, 1) = 0", (1, 1))]
)
def test_unknown_among_numbers_is_missing_to_every_function(test, expected):
    assert e.proportion("y\n0\n1\nUnknown\nUnknown", outcome=test).counts == expected


def test_a_word_among_numbers_can_be_given_a_value():
    ages = "age\n<1\n<1\n3\n40\n52"
    with pytest.raises(TableError, match=r"if\(age = '<1', 0, age\)"):
        e.proportion(ages, outcome="age < 5")
    assert e.proportion(ages, outcome="if(age = '<1', 0, age) < 5").counts == (3, 2)
