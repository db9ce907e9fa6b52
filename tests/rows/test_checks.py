"""Each doubt about a file is raised, its mend works when followed, and clean rows raise none."""

import io
import re

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from IPython.core.interactiveshell import InteractiveShell

import epimagic as e


def alerts(result):
    return " ".join(note.text for note in result.notes if note.alert)


def advised(result, flag):
    """The value that an alert gives to a flag."""
    found = re.search(rf'--{flag} (?:"([^"]*)"|(\S*[^\s.]))', alerts(result).split("as in")[-1])
    return found[1] or found[2]


def magic(line, rows):
    shell = InteractiveShell.instance()
    shell.run_line_magic("reload_ext", "epimagic")
    name, _, flags = line.partition(" ")
    return shell.run_cell_magic(name, flags, rows.to_csv(index=False))


def defined(result):
    """The definition that an alert ends with."""
    name, _, text = alerts(result).rpartition("%%dataset: ")[2].partition(" = ")
    return {name: text}


def people(size=40, **more):
    """Of each 20, 10 smoke; 5 of those are ill, and 5 of the others."""
    ids = range(size)
    columns = {
        "age": [20 + n % 37 for n in ids],
        "smoker": [n % 2 for n in ids],
        "ill": [int(n % 4 < 2) for n in ids],
    }
    return pd.DataFrame(columns | more)


def visits(name="record_id", size=20):
    rows = people(size, **{name: range(1, size + 1)})
    both = pd.concat([rows.assign(visit="baseline"), rows.assign(visit="month 6")])
    return both.sort_values(name, kind="stable", ignore_index=True)


TABLE = {"exposure": "smoker", "outcome": "ill"}


@pytest.mark.parametrize("name", ["record_id", "USUBJID", "id", "Patient ID"])
def test_an_identifier_that_repeats(name):
    rows = visits(name)
    for result in (e.dataset(rows), e.describe(rows), e.twobytwo(rows, **TABLE)):
        assert f"40 rows have only 20 different values of “{name}”" in alerts(result)
    mended = e.twobytwo(rows, **TABLE, where=advised(result, "where"))
    assert not alerts(mended)
    assert mended.counts == e.twobytwo("5 5 5 5").counts


def test_repeats_and_slips_in_every_engine(engine):
    rows = visits()
    assert "only 20 different" in alerts(e.twobytwo(engine(rows), **TABLE))
    rows.loc[0, "age"] = 180
    assert "180 may be a slip" in alerts(e.dataset(engine(rows)))
    result = e.regress(engine(rows), **TABLE, adjust_for="age", where="visit = 'baseline'")
    assert "180 may be a slip" in alerts(result)
    assert "record_id" not in alerts(result)


def test_repeats_in_a_file_that_is_sorted_by_visit():
    text = visits(size=3000).sort_values("visit", kind="stable").to_csv(index=False)
    assert "only 3,000 different" in alerts(e.twobytwo(text, **TABLE))


def test_rows_that_are_left_out_do_not_repeat_anyone():
    rows = visits()
    rows["smoker"] = rows["smoker"].where(rows["visit"] == "baseline")
    assert "record_id" not in alerts(e.twobytwo(rows, **TABLE))


def test_sets_clusters_pairs_and_counts_may_repeat():
    twos = [n // 2 for n in range(40)]
    assert not alerts(e.dataset(people(id=twos, case=[1, 0] * 20)))
    assert not alerts(e.dataset(people(id=twos, sex=["F", "M"] * 20)))
    assert not alerts(e.dataset(people(household_id=twos)))
    assert not alerts(e.dataset(people(id=twos, patient_id=range(40))))
    assert "“id”" not in alerts(e.paired(people(id=twos), **TABLE, pair="id"))
    assert not alerts(e.twobytwo(people(id=twos, people=3), **TABLE, count="people"))


@pytest.mark.parametrize(("age", "rows_with_it"), [(180, 1), (-1, 4), (-1, 15)])
def test_an_impossible_age(age, rows_with_it):
    rows = people()
    rows.loc[: rows_with_it - 1, "age"] = age
    model = e.regress(rows, **TABLE, adjust_for="age")
    for result in (e.dataset(rows), e.describe(rows), model):
        assert f"In “age”, {age} may be a slip" in alerts(result)
    mended = magic(f"describe --missing {advised(model, 'missing')}", rows)
    assert not alerts(mended)
    assert mended.summary("age").mean == pytest.approx(rows["age"][rows_with_it:].mean())


def test_many_slips_are_left_out_by_a_condition():
    rows = people(80)
    rows.loc[:6, "age"] = range(181, 188)
    assert not alerts(e.describe(rows, where=advised(e.describe(rows), "where")))


def test_ages_in_months_and_centred_ages_are_no_slips():
    assert not alerts(e.dataset(people(140, age=range(140))))
    assert not alerts(e.dataset(people(age=range(-20, 20))))


def test_a_long_tail_is_only_noted():
    """The weeks of R's aml."""
    weeks = "9 13 13 18 23 28 31 34 45 48 161 5 5 8 8 12 16 23 27 30 33 43 45"
    result = e.dataset("\n".join(["weeks", *weeks.split()]))
    assert not alerts(result)
    assert "161" in result.notes[0].text


@pytest.mark.parametrize("mark", ["Y", "x", "1"])
def test_a_flag_whose_no_is_blank(mark):
    rows = people(died=[mark] * 4 + [None] * 36)[["age", "died"]].to_csv(index=False)
    assert "100%" in alerts(e.dataset(rows))
    mended = e.dataset(rows, define=defined(e.describe(rows)))
    assert not alerts(mended) + alerts(e.describe(mended))
    assert "4 (10.0%)" in str(e.describe(mended))


def test_a_dash_is_no_third_sex():
    rows = people(sex=["F", "M"] * 19 + ["-"] * 2)
    assert "“-” was read as a level" in alerts(e.dataset(rows))
    assert "“-”" in alerts(e.crosstab(rows, exposure="sex", outcome="ill"))
    assert not alerts(magic(f"describe --missing {advised(e.describe(rows), 'missing')}", rows))
    assert not alerts(e.dataset(people(protein=["-", "+", "++", "trace"] * 10)))


def test_a_point_that_marks_thousands():
    rows = pd.DataFrame({"cd4": [850, 1.065, 430, 1.2, 45, 990]})
    assert "If it means 1065" in alerts(e.describe(rows))
    mended = e.dataset(rows, define=defined(e.dataset(rows)))
    assert mended.to_pandas()["cd4"].tolist() == [850, 1065, 430, 1200, 45, 990]
    assert not alerts(mended)
    assert not alerts(e.dataset(pd.DataFrame({"crp": [1.065, 12.5, 130, 0.4]})))


@pytest.mark.parametrize("name", ["phone", "contact"])
def test_a_phone_number_is_not_averaged(name):
    rows = people(**{name: [7_700_900_001 + 7919 * n for n in range(40)]})
    assert f"identifiers, free text or empty: “{name}”" in " ".join(str(e.describe(rows)).split())
    assert "phone numbers" in alerts(e.describe(rows, columns=name))
    assert "phone numbers" in alerts(e.regress(rows, **TABLE, adjust_for=name))
    assert not alerts(e.dataset(rows))


def followed(stop):
    """Ten who die after 366 days, and ten who do not."""
    stops = ["2021-01-01"] * 10 + [stop] * 10
    return pd.DataFrame({"start": "2020-01-01", "stop": stops, "died": [1] * 10 + [0] * 10})


TIMED = {"entry": "start", "outcome": "died"}


def test_a_placeholder_for_still_followed():
    rows = followed("2099-12-31")
    result = e.rates(rows, **TIMED, exit="stop")
    assert "2099-12-31 may stand for no date" in alerts(result)
    mended = e.rates(rows, **TIMED, exit=re.search(r'"(min.*)"', alerts(result))[1])
    assert not alerts(mended)
    assert mended.counts[0][1] == pytest.approx(20 * 366 / 365.25)


def test_a_placeholder_for_not_known():
    rows = people(born=["1900-01-01"] + [f"{1950 + n}-03-04" for n in range(39)])
    assert "1900-01-01" in alerts(e.dataset(rows))
    assert not alerts(magic(f"describe --missing {advised(e.describe(rows), 'missing')}", rows))
    assert not alerts(e.dataset(people(5, census=[f"19{n}0-01-01" for n in range(5)])))


@pytest.mark.parametrize("analysis", [e.rates, e.survival])
def test_a_blank_exit_for_everyone_who_is_censored(analysis):
    rows = followed(None)
    result = analysis(rows, **TIMED, exit="stop")
    assert "“stop” is blank in every row where “died” is “0”" in alerts(result)
    mended = analysis(rows, **TIMED, exit=advised(result, "exit"))
    assert not alerts(mended)
    assert mended.counts == analysis(followed("2021-01-01"), **TIMED, exit="stop").counts


def test_a_sum_with_no_label():
    rows = "id,days,ill\n" + "".join(f"{n},10,{n % 2}\n" for n in range(30)) + ",300,15\n"
    result = e.rates(rows, outcome="ill", time="days")
    for each in (e.dataset(rows), e.describe(rows), result):
        assert "holds 300, which is the sum of all the others" in alerts(each)
    mended = e.rates(rows, outcome="ill", time="days", where=advised(result, "where"))
    assert not alerts(mended)
    assert list(mended.counts[0]) == [15, 300]


ANSWERS = "Yes,Yes\n" * 8 + "Yes,No\n" * 10 + "No,Yes\n" * 7 + "No,No\n" * 5
IMPORT_IDS = '"{""ImportId"":""QID2""}","{""ImportId"":""QID3""}"\n'


def numbered(rows):
    return "".join(f"{n},{20 + n},{row}\n" for n, row in enumerate(rows.splitlines()))


@pytest.mark.parametrize(
    ("rows", "skipped"),
    [
        ("x,y\nDo you smoke?,Were you ill?\n" + IMPORT_IDS + ANSWERS, "lines 2 and 3"),
        ('x,y\n"Do you\nsmoke?",Were you ill?\n' + IMPORT_IDS + ANSWERS, "lines 2 and 4"),
        ("x,y\n#indicator+smoker,#affected +ill\n" + ANSWERS, "line 2"),
        ("Respondent ID,age,x,y\n,,Response,Response\n" + numbered(ANSWERS), "line 2"),
        ('id,age,x,y\nNumber,Your age,Smoker?,"Were you\nill?"\n' + numbered(ANSWERS), "line 2"),
    ],
    ids=["Qualtrics", "Qualtrics with a break", "HXL", "SurveyMonkey", "questions"],
)
def test_further_header_rows_are_skipped(rows, skipped):
    result = e.twobytwo(rows, exposure="x", outcome="y")
    assert [list(row) for row in result.counts] == [[8, 10], [7, 5]]
    assert any(note.text.startswith(f"Skipped {skipped},") for note in result.notes)
    assert not alerts(result)
    assert len(e.dataset(rows).to_pandas()) == 30


@pytest.mark.parametrize("first", ["unknown,unknown", "<5,<10", "NA,NA", "lost,lost", "7,lost"])
def test_a_first_person_with_no_numbers_is_kept(first):
    assert len(e.dataset(f"a,b\n{first}\n1,2\n3,4\n5,6\n").to_pandas()) == 4


QUALTRICS = "x,y\nDo you smoke?,Were you ill?\n" + IMPORT_IDS + ANSWERS


@pytest.mark.parametrize("to_engine", [pd.DataFrame, pl.from_pandas, pa.Table.from_pandas])
@pytest.mark.parametrize(
    "text",
    [QUALTRICS, "x,y\n#indicator+smoker,#affected +ill\n" + ANSWERS],
    ids=["Qualtrics", "HXL"],
)
def test_header_rows_in_a_frame_are_skipped(to_engine, text):
    people = e.dataset(to_engine(pd.read_csv(io.StringIO(text))))
    assert any(note.text.startswith("Skipped the first") for note in people.notes)
    assert e.twobytwo(people, exposure="x", outcome="y").counts == ((8, 10), (7, 5))


def test_header_rows_in_a_lazy_frame_are_pointed_out():
    assert "skiprows" in alerts(
        e.dataset(pl.from_pandas(pd.read_csv(io.StringIO(QUALTRICS))).lazy())
    )


WEIGHTS = "id,kg\n1,60\n2,70\n3,80\n4,\n5,65\n6,75\n"


@pytest.mark.parametrize("last", ["Mean,70\nSD,7.9", "Average,70.0", "Mean,70\nMin,60\nMax,80"])
def test_rows_of_statistics_are_skipped(last):
    for rows in (WEIGHTS + last, pd.read_csv(io.StringIO(WEIGHTS + last))):
        result = e.describe(rows, columns="kg")
        assert result.summary("kg").n == 5
        assert any("of statistics" in note.text for note in result.notes)


def test_a_level_called_average_is_kept():
    rows = "build,kg\n" + "slim,60\nheavy,80\n" * 3 + "average,70\n"
    assert len(e.dataset(rows).to_pandas()) == 7


def test_percentages_are_numbers():
    rows = people(fat=[f"{10 + 2 * n}%" for n in range(40)])
    assert e.describe(rows).summary("fat").mean == 49
    assert len(e.dataset(rows, where="fat >= 70").to_pandas()) == 10
    assert len(e.dataset(rows, where="fat = '10%'").to_pandas()) == 1


def test_a_few_percentages_stay_levels():
    rows = people(strength=["5%", "10%"] * 20)
    assert e.twobytwo(rows, exposure="strength", outcome="ill", exposed="10%").counts
    assert "read as levels" in " ".join(note.text for note in e.dataset(rows).notes)


def test_an_outcome_named_case_shows_the_guess_of_a_cohort():
    rows = people().rename(columns={"ill": "case"})

    def guesses(**options):
        notes = e.twobytwo(rows, exposure="smoker", outcome="case", **options).notes
        return [x for x in notes if x.kind == "assumption" and "case-control" in x.text]

    assert guesses()
    assert not guesses(design="case-control") + guesses(design="cohort")


def test_a_condition_on_blanks_hides_no_slip():
    rows = people()
    rows.loc[0, "age"] = 180
    assert "180" in alerts(e.describe(rows, where="age is not missing"))


def test_a_slip_in_an_expression_is_left_out_by_a_condition():
    rows = people(before=1.5, after=[900] + [2 + n / 10 for n in range(39)])
    result = e.describe(rows, columns="after - before")
    assert not alerts(e.describe(rows, columns="after - before", where=advised(result, "where")))


def test_identifiers_and_sizes_may_lie_far_apart():
    uneven = [*range(100, 139), 90_000]
    assert not alerts(e.dataset(people(id=uneven, total=uneven, population=uneven)))


def test_a_group_in_which_everyone_said_yes_has_no_flag():
    rows = people(cough=["no", "yes"] * 19 + ["no", None])
    assert not alerts(e.describe(rows, where="smoker = 1"))


def test_a_dated_loss_to_follow_up_does_not_hide_the_blank_exits():
    rows = {"died": [1] * 31 + [0] * 9, "days": [*range(10, 42), *[None] * 8]}
    said = alerts(e.survival(rows, outcome="died", time="days"))
    assert "“days” is blank in 8 of 9 rows where “died” is “0”" in said


def test_a_column_is_checked_though_another_is_made_from_it():
    rows = {
        "age": [*range(20, 50), 180],
        "sex": ["M", "F"] * 15 + ["F"],
        "ill": [0, 1, 1, 0] * 7 + [1] * 3,
    }
    people = e.dataset(rows, define="mens_age = if(sex = 'M', age, missing)")
    for result in (people, e.describe(people), e.regress(people, exposure="age", outcome="ill")):
        assert "180 may be a slip" in alerts(result)


def test_a_flag_of_one_or_blank_beside_a_column_of_zeros_and_ones():
    rows = {"male": [0, 1] * 15, "died": [1] * 12 + [None] * 18}
    assert "a share would be 100%" in alerts(e.describe(rows))


@pytest.mark.parametrize("name", ["age_adjusted_rate", "sbp_age_18", "zip_median_income"])
def test_one_word_of_a_longer_name_says_nothing(name):
    scale = 1000 if "income" in name else 1
    rows = {name: [x * scale for x in (62, 70, 75, 81, 88, 93, 97, 104, 109, 135, 142)]}
    assert not alerts(e.describe(rows, columns=name))


def test_a_count_does_not_hide_patients_who_repeat():
    rows = {"patient_id": [*range(20)] * 2, "count": [3, 4, 5, 6] * 10}
    assert "40 rows have only 20 different values" in alerts(e.dataset(rows))


def test_the_row_that_holds_the_described_columns_is_offered():
    rows = {"record_id": [1, 1, 2, 2, 3, 3], "instance": [None, 1] * 3, "race": ["A", None] * 3}
    assert advised(e.describe(rows, columns="race"), "where") == "race is not missing"


@pytest.mark.parametrize("odd", ["0", "unknown"])
def test_percentages_with_a_bare_zero_or_a_word_are_numbers(odd):
    summary = e.describe({"cover": [f"{5 * n}%" for n in range(1, 13)] + [odd]}).summary("cover")
    assert summary.mean == pytest.approx(390 / (13 if odd == "0" else 12))


def test_weights_with_a_mean_of_one_are_a_surveys():
    weights = [0.2, 0.4, 0.5, 0.7, 0.9, 1.1, 1.3, 1.5, 1.6, 1.8]
    assert "a survey's weights" in alerts(e.dataset({"weight": weights}))
    assert not alerts(e.dataset({"weight": [2 + x for x in weights]}))


def test_year_first_leaves_dates_with_a_named_month_that_make_sense():
    rows = {"onset": ["24-05-27", "24-05-28"], "seen": ["28-May-24", "30-May-24"]}
    dates = e.dataset(rows, dates="ymd").to_pandas().iloc[0]
    assert list(dates) == [pd.Timestamp("2024-05-27"), pd.Timestamp("2024-05-28")]


def test_a_named_exclusion_tells_of_the_rows_that_had_no_value():
    people = e.dataset({"age": [5, 9, None, *range(30, 50)]}, where={"Child": "age >= 18"})
    assert any("under “Child”, 1 had no value" in note.text for note in people.notes)


def test_selecting_by_a_flag_is_no_loss():
    rows = {"flag": ["Y", None, None] * 10, "age": [*range(30, 60)]}
    assert not alerts(e.dataset(rows, where="flag = 'Y'"))


def test_the_definition_that_merges_two_spellings_works():
    rows = {"Sex at birth": ["F", "Female", "Male", "Female"]}
    definition = alerts(e.dataset(rows)).partition("%%dataset: ")[2]
    assert list(e.dataset(rows, define=definition).to_pandas().iloc[:, 0]).count("Female") == 3


def test_a_footnote_in_any_column_is_no_person():
    rows = "id,born,sex,age\n1,1990,F,34\n2,1980,M,44\n,,,\n,Collected from March to June,,\n"
    assert len(e.dataset(rows).to_pandas()) == 2


def test_the_event_that_is_offered_is_a_likely_one():
    rows = {"sex": ["F", "M"] * 3, "result": ["invalid", "negative", "positive"] * 2}
    with pytest.raises(e.TableError, match="--event “positive”"):
        e.twobytwo(rows, exposure="sex", outcome="result", exposed="F")


def test_the_end_of_a_large_sorted_file_is_no_slip():
    days = pd.Series(pd.date_range("2020-03-18", periods=187)).repeat(1100)
    assert not any("slip" in note.text for note in e.dataset(pd.DataFrame({"day": days})).notes)


def test_a_surveys_open_ended_answers_are_no_missing_values():
    hours = ["<1", "1", "2", "3", "4", "5+", "do not watch", "1"]
    assert not alerts(e.dataset({"tv": hours, "grade": ["9", "10", "11", "other"] * 2}))


def test_many_identifiers_of_text_are_read_filtered_and_checked():
    size = 25_000
    rows = pd.DataFrame({"patient_id": [f"P{n % (size - 1)}" for n in range(size)], "ill": 1})
    assert "25,000 rows have only 24,999 different values" in alerts(e.dataset(rows))
    assert len(e.dataset(rows, where="patient_id = 'P0'").to_pandas()) == 2


def followed_at_visits(name="num"):
    """Forty people with two to four rows each, and one follow-up copied onto them all."""
    rows = [
        {
            name: 100 + n,
            "sex": n % 2,
            "day": visit * (n + 3),
            "years": n + 1,
            "died": int(n % 3 > 0),
        }
        for n in range(40)
        for visit in range(2 + n % 3)
    ]
    return pd.DataFrame(rows)


FOLLOWED = {"exposure": "sex", "outcome": "died", "time": "years"}


def test_an_identifier_is_known_by_its_shape_and_the_advice_keeps_one_row_each():
    result = e.survival(followed_at_visits(), **FOLLOWED)
    assert "119 rows have only 40 different values of “num”" in alerts(result)
    assert "40 different values" in alerts(e.dataset(followed_at_visits()))
    mended = e.survival(followed_at_visits(), **FOLLOWED, where=advised(result, "where"))
    assert sum(map(sum, mended.counts)) == 40
    assert not alerts(mended)


def test_villages_in_runs_are_no_people():
    rows = followed_at_visits("village")
    assert not alerts(e.dataset(rows.assign(sex=rows.index % 2)))


def test_clusters_do_not_mend_a_follow_up_that_is_copied_onto_each_row():
    rows = followed_at_visits("id").drop(columns="day")
    said = alerts(e.regress(rows, **FOLLOWED, model="cox", cluster="id"))
    assert "the estimates are wrong" in said
    assert "--cluster" not in said
    assert "d.to_pandas().drop_duplicates('id')" in said
    first_rows = e.dataset(rows).to_pandas().drop_duplicates("id")
    assert not alerts(e.regress(first_rows, **FOLLOWED, model="cox"))


def test_comments_above_the_header_are_skipped():
    text = "# From Ely, Wick, Bath\n# Version 2, final\nage,sex,ill\n34,F,1\n51,M,0\n28,F,1"
    assert e.dataset(text).columns == ("age", "sex", "ill")
    assert e.dataset("# ill,age\n1,34\n0,51").columns == ("# ill", "age")


def test_codes_that_many_share_far_above_a_measurement():
    rows = pd.DataFrame({"cakes": [n % 12 for n in range(100)] + [80] * 2 + [90] * 20})
    result = e.describe(rows)
    assert "22 rows hold 80 or 90" in alerts(result)
    mended = e.describe(rows, missing=advised(result, "missing"))
    assert (mended.summary("cakes").max, alerts(mended)) == (11, "")


@pytest.mark.parametrize("value", ["Male", "51", "Ely"])
def test_a_value_that_is_named_as_a_column_does_not_move_the_header(value):
    text = "sex,age,town\nMale,51,Ely\nFemale,34,Wick\nMale,28,Bath\nFemale,40,Looe"
    with pytest.raises(e.TableError, match="sex"):
        e.describe(text, columns=f"`{value}`")


def test_merged_headings_are_an_alert_and_row_names_are_not():
    merged = "town,child,,adult,\nEly,3,4,5,6\nWick,2,7,9,1\nBath,4,4,8,2"
    assert "column 3, 5" in alerts(e.describe(merged))
    assert not alerts(e.describe(",age,kg\n0,34,61\n1,51,80\n2,28,72"))


def test_one_refusal_lists_every_value_that_is_no_date():
    days = [f"2020-02-{day:02}" for day in range(1, 20)]
    with pytest.raises(e.TableError, match=r"“early May”.*also holds “late May”"):
        e.epicurve({"onset": [*days, "early May", "late May"]}, onset="onset")


def test_a_stamp_of_digits_is_not_drawn_as_a_number_in_silence():
    stamps = [19900825220000, 19900825230000, 19900826010000, 19900826020000]
    assert "plain numbers" in alerts(e.epicurve({"onset": stamps}, onset="onset"))
