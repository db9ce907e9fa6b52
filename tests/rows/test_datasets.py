"""Rows that are prepared once: their steps, their codebook, and the way out to pandas."""

import copy
import pickle

import pandas as pd
import pyreadstat
import pytest

import epimagic as e
from epimagic import TableError
from tests.rows.people import as_csv, columns, drugs
from tests.samples import DRUGS, counts, notes

GUESTS = columns(
    "veal diarrhoea vomiting meal age",
    (1, 1, None, 1, 15, 6),
    (1, None, 1, 1, 40, 5),
    (1, 0, 9, 1, 15, 9),
    (0, 1, 1, 1, 40, 5),
    (0, None, None, 1, 70, 15),
    (9, 1, 0, 1, 70, 2),
    (1, 1, 1, 0, 40, 4),
)
CASE = {"case": "fill(diarrhoea, 0) = 1 or fill(vomiting, 0) = 1"}
VISITS = pd.DataFrame(
    {
        "day": pd.to_datetime(["2024-05-28 00:00", "2024-06-02 14:30", None, "2024-06-01 00:00"]),
        "kg": [70.5, None, 80.0, 61.25],
        "n": [1, 2, 3, 4],
        "smokes": ["Y", "no", "yes", None],
        "dose": ["high", "low", "medium", "low"],
    }
)


def test_an_analysis_takes_a_definition_as_a_column(source):
    guests = e.dataset(source(GUESTS), CASE, where="meal = 1", missing=9)
    result = e.twobytwo(guests, exposure="veal", outcome="case")
    assert counts(result) == DRUGS
    assert "meal = 1" in notes(result)
    assert guests.columns == (*GUESTS, "case")


def test_the_steps_run_in_the_order_missing_define_where_cut(source):
    data = source({"x": [1, 2, 9, 4, 5]})
    steps = {"missing": 9, "where": "y > 2", "cut": {"y": [9]}}
    frame = e.dataset(data, {"y": "fill(x, 3) * 3", "x": "y + 1"}, **steps).to_pandas()
    assert frame.x.tolist() == [4, 7, 10, 13, 16]  # The 9 that was worked out is not missing.
    assert frame.y.cat.codes.tolist() == [0, 0, 1, 1, 1]


@pytest.mark.parametrize(
    ("analysis", "options"),
    [
        (e.twobytwo, {"exposure": "x", "outcome": "y"}),
        (e.diagnostic, {"exposure": "x", "outcome": "y"}),
        (e.paired, {"exposure": "x", "outcome": "y"}),
        (e.agreement, {"exposure": "x", "outcome": "y"}),
        (e.crosstab, {"exposure": "band", "outcome": "y"}),
        (e.stratified, {"exposure": "x", "outcome": "y", "by": "band"}),
        (e.compare, {"exposure": ["x", "old"], "outcome": "y"}),
        (e.proportion, {"outcome": "y"}),
        (e.rates, {"exposure": "x", "outcome": "y", "time": "years", "by": "band"}),
        (e.standardize, {"by": "band", "outcome": "y", "time": "years", "standard": [1, 2]}),
    ],
    ids=lambda x: getattr(x, "__name__", ""),
)
def test_every_analysis_takes_a_dataset_as_it_takes_the_same_frame(analysis, options):
    raw = drugs((1, 0), (5, 2)).assign(age=[20, 60, 99, 70] * 10, days=range(100, 4100, 100))
    define = {"y": "y > 3", "years": "days / 365.25", "old": "age >= 65", "band": "age"}
    prepared = e.dataset(raw, define, missing={"age": 99}, where="days > 200", cut={"band": 50})
    by_hand = raw[raw.days > 200].assign(
        y=lambda x: x.y > 3,
        years=lambda x: x.days / 365.25,
        old=lambda x: (x.age >= 65).astype("boolean").mask(x.age == 99),
        band=lambda x: x.age.map({20: "0-49", 60: "50+", 70: "50+"}),
    )
    found, expected = (analysis(x, **options).to_records() for x in (prepared, by_hand))
    assert [x["name"] for x in found] == [x["name"] for x in expected]
    for key in ("value", "lower", "p"):
        assert [x[key] for x in found] == pytest.approx([x[key] for x in expected], nan_ok=True)


def test_an_analysis_adds_its_own_steps_to_the_datasets(source):
    guests = e.dataset(source(GUESTS), CASE, where="meal = 1")
    result = e.twobytwo(guests, exposure="veal", outcome="case", where="age > 20", missing=9)
    assert counts(result) == [[5, 0], [5, 15]]


def test_a_dataset_can_be_made_from_another_which_stays_as_it_was(source):
    first = e.dataset(source(GUESTS), CASE, where="meal = 1", missing=9)
    second = e.dataset(first, {"case": "case and age > 20"}, where="age < 50")
    assert counts(e.twobytwo(second, exposure="veal", outcome="case")) == [[5, 15], [5, 0]]
    assert counts(e.twobytwo(first, exposure="veal", outcome="case")) == DRUGS


@pytest.mark.parametrize("order", [{"dose": ["some", "none", "lots"]}, "dose=some,none,lots"])
def test_an_order_reaches_the_table(order):
    rows = columns("dose ill", *((x, y, 2) for x in ("lots", "none", "some") for y in (1, 0)))
    rows["ill"][0] = 0
    result = e.crosstab(e.dataset(as_csv(rows), order=order), exposure="dose", outcome="ill")
    assert counts(result) == [[2, 2], [2, 2], [3, 1]]


def test_definitions_as_lines_may_have_comments_and_go_on():
    lines = """
        # Anyone with a symptom.
        case = fill(diarrhoea, 0) = 1 or   # Not asked of all.
               fill(vomiting, 0) = 1
        `ate veal` = if(veal = 1,
            "yes", "no")
    """
    guests = e.dataset(as_csv(GUESTS), lines, where="meal = 1", missing=9)
    assert counts(e.twobytwo(guests, exposure="ate veal", outcome="case")) == DRUGS


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"define": "age > 5"}, "is no definition"),
        ({"define": {"old": "aeg > 5"}}, "Did you mean “age”"),
        ({"define": {"a": "b + 1", "b": "age"}}, "“b”"),
        ({"define": {"a": [1]}}, "is not text"),
        ({"where": "age > 500"}, "age > 500"),
        ({"cut": {"aeg": [5]}}, "Did you mean “age”"),
        ({"order": {"meal": ["a", "b"]}}, "fits no column"),
    ],
)
def test_a_mistake_is_raised_at_once(source, options, message):
    with pytest.raises(TableError, match=message):
        e.dataset(source(GUESTS), **options)


def test_a_dataset_with_no_columns_named_lists_them():
    with pytest.raises(TableError, match=r"case +no, yes"):
        e.twobytwo(e.dataset(as_csv(GUESTS), CASE))


def test_a_dataset_cannot_be_changed_or_pickled():
    guests = e.dataset(as_csv(GUESTS))
    with pytest.raises(AttributeError, match="cannot be changed"):
        guests.columns = ()
    with pytest.raises(TypeError, match="to_pandas"):
        pickle.dumps(guests)
    assert copy.deepcopy(guests) is guests


def test_a_result_pickles_without_its_dataset():
    result = e.twobytwo(e.dataset(drugs()), exposure="x", outcome="y")
    assert counts(pickle.loads(pickle.dumps(result))) == DRUGS


def test_later_changes_to_a_frame_do_not_reach_it():
    frame = drugs((1, 0), (1, 0))
    people = e.dataset(frame)
    frame.loc[:, "y"] = 1
    exported = people.to_pandas()
    exported["x"] = 0
    assert counts(e.twobytwo(people, exposure="x", outcome="y")) == DRUGS


@pytest.mark.parametrize("suffix", ["csv", "dta", "parquet", "xlsx"])
def test_it_outlives_its_file(tmp_path, suffix):
    writer = {"dta": "stata", "xlsx": "excel"}.get(suffix, suffix)
    getattr(drugs(), f"to_{writer}")(path := tmp_path / f"a.{suffix}")
    people = e.dataset(path)
    path.unlink()
    assert counts(e.twobytwo(people, exposure="x", outcome="y")) == DRUGS


def test_to_pandas_gives_true_types(engine, request):
    people = e.dataset(engine(VISITS), {"heavy": "kg > 65", "week": "day + 7"}, where="n != 3")
    expected = pd.DataFrame(
        {
            "day": VISITS.day.dropna().astype("datetime64[ms]").array,
            "kg": [70.5, None, 61.25],
            "n": [1, 2, 4],
            "smokes": pd.array([True, False, None]),
            "dose": pd.Categorical(["high", "low", "low"]),
            "heavy": pd.array([True, None, False]),
        }
    ).assign(week=lambda x: (x.day + pd.Timedelta(days=7)).astype("datetime64[ms]"))
    if request.node.get_closest_marker("spark"):  # Its times are in the session's zone.
        expected = expected.assign(
            **{x: expected[x].dt.tz_localize("UTC") for x in ("day", "week")}
        )
    pd.testing.assert_frame_equal(people.to_pandas(), expected, check_categorical=False)
    assert list(e.dataset(engine(VISITS)).to_pandas().dose.cat.categories) == [
        "low",
        "medium",
        "high",
    ]


def test_to_pandas_keeps_a_time_zone():
    days = pd.Series(pd.to_datetime(["2024-03-30 12:00", "2024-03-31 12:00"]))
    zoned = days.dt.tz_localize("Europe/Oslo")
    assert e.dataset(zoned.to_frame("t")).to_pandas().t.tolist() == zoned.tolist()


def test_the_codebook(engine):
    book = repr(e.dataset(engine(VISITS), {"heavy": "kg > 65"}, where="n > 0"))
    lines = {" ".join(line.split()) for line in book.splitlines()}
    assert lines >= {
        "4 rows and 6 columns",
        "Does not meet “n > 0” 0 4",
        "day date ▇······▇·▇ 2024-05-28 to 2024-06-02 14:30:00 1",
        "dose category ▇▄▄ low (2), medium (1), high (1) 0",
        "heavy = kg > 65 yes/no ▄▇ no (1), yes (2) 1",
    }


def test_the_codebook_shows_a_files_labels(tmp_path):
    frame, path = pd.DataFrame({"smoke": [1, 2, 2, 8]}), tmp_path / "a.sav"
    pyreadstat.write_sav(
        frame,
        str(path),
        column_labels=["Smokes daily"],
        variable_value_labels={"smoke": {1: "No", 2: "Yes", 8: "Refused"}},
        missing_ranges={"smoke": [8]},
    )
    book = " ".join(repr(e.dataset(path)).split())
    assert "a.sav: 4 rows and 1 column" in book
    assert "smoke Smokes daily yes/no ▄▇ 1 = No (1), 2 = Yes (2) 1" in book


def test_one_alert_names_every_column_with_a_code():
    (alert,) = (note for note in e.dataset(as_csv(GUESTS)).notes if note.alert)
    assert "In “veal”, “vomiting”, 9 stands apart" in str(alert)
    assert not any(note.alert for note in e.dataset(as_csv(GUESTS), missing=9).notes)


def test_the_codebook_keeps_users_text_as_text():
    people = e.dataset(pd.DataFrame({"<i>x": ["<script>", "a&b"]}), {"<b>": "`<i>x`"})
    page = people._repr_html_()
    assert not any(tag in page for tag in ("<i>x", "<script>", "<b><", "a&b"))
    assert "&lt;script&gt;" in page


def test_the_columns_are_listed_once_and_last_though_a_name_holds_those_words():
    with pytest.raises(TableError) as refusal:
        e.dataset("veal,age\n1,9", {"veal": "vael = 1", "age": "` The columns are x` > 3"})
    first, second = str(refusal.value).split("The definition of")[1:]
    assert "“age”." not in first
    assert "named “ The columns are x”. The columns are “veal”, “age”.\n" in second


def test_one_refusal_names_every_slip_in_every_step():
    with pytest.raises(TableError, match=r"(?s)“vael”.*“mael”.*“agee”") as refusal:
        e.twobytwo(
            "veal,meal,age,ill\n1,1,9,1", exposure="vael", outcome="ill", where="mael and agee"
        )
    assert str(refusal.value).count("The columns are") == 1
    with pytest.raises(TableError, match=r"(?s)“vael”.*“agee”"):
        e.dataset("veal,age\n1,9", {"a": "vael = 1", "b": "a and agee > 3"})


def test_the_hint_on_a_code_spares_those_who_are_nine():
    data = "age,veal,pork\n" + "".join(f"{n},{n % 2},{n // 9}\n" for n in range(15)) + "40,9,9"
    assert "--missing veal=9,pork=9." in notes(e.dataset(data))
    assert "--missing veal=9,pork=9." in notes(e.dataset(data, missing=9))
    with pytest.raises(TableError, match="--missing “veal=9,pork=9”"):
        e.dataset(data, missing="veal,pork=9")
    assert e.dataset(data, missing="veal=9,pork=9").to_pandas().count().tolist() == [16, 15, 15]


@pytest.mark.parametrize("test", ["site = NA", "site = 'NA'", "site != 'Missing'"])
def test_a_word_for_missing_points_to_is_missing(test):
    with pytest.raises(TableError, match="“is missing”"):
        e.dataset("site\nAyr\nEly\nMissing", where=test)


def test_dates_cannot_be_cut():
    with pytest.raises(TableError, match=r"cut year\(onset\)"):
        e.dataset("onset\n2024-01-05", cut="onset=2024-01-01")


def test_a_constant_definition_does_not_move_the_header():
    people = e.dataset("age,sex,ill\n52,F,1\n61,M,0", define={"n": 1})
    assert people.columns == ("age", "sex", "ill", "n")


def test_a_dict_holds_columns():
    assert (
        counts(e.twobytwo(e.dataset(drugs().to_dict("list")), exposure="x", outcome="y")) == DRUGS
    )


def test_the_class_points_to_the_function():
    with pytest.raises(TypeError, match=r"epimagic\.dataset\(\)"):
        e.Dataset(drugs())


def test_identifiers_come_back_whole(engine):
    ids = [2**60 + 1, 2**60 + 2, -(2**55) - 3]
    frame = pd.DataFrame({"id": ids, "zip": ["01234", "90210", "02115"]})
    assert e.dataset(engine(frame)).to_pandas().to_dict("list") == frame.to_dict("list")


def test_the_codebook_tells_of_columns_that_it_left_out():
    said = notes(e.dataset("a,x,x,,b\n1,2,3,4,5\n6,7,8,9,0"))
    assert ("not plain: “x”" in said, "heading: column 4" in said) == (True, True)


def test_the_codebook_begins_with_what_was_defined():
    shown = repr(e.dataset("kg,height\n80,2", {"bmi": "80 / 4"}))
    assert shown.index("bmi") < shown.index("kg")
