"""Made-up files in the shapes of public ones, which must not be misread in silence."""

import warnings

import pytest

import epimagic

DAYS = [f"2020-03-{day:02}" for day in range(1, 13)]


def alerts(found):
    return " ".join(note.text for note in found.notes if note.alert)


def test_a_total_beside_dates_and_places_is_offered_as_the_count():
    rows = {
        "day": DAYS[:3] * 2 + DAYS[:1],
        "place": [*"AAABBBC"],
        "fever_tot": [4, 9, 2, 7, 3, 5, 1],
    }
    assert "--count “fever_tot”" in alerts(epimagic.epicurve(rows, onset="day"))
    assert not alerts(epimagic.epicurve(rows | {"age": [*range(30, 37)]}, onset="day"))


def test_as_many_rows_on_every_date_are_no_line_list():
    rows = {"day": DAYS * 2, "source": ["A"] * 12 + ["B"] * 12, "Numeric": [3, 9, 4] * 8}
    assert "--count “Numeric”" in alerts(epimagic.epicurve(rows, onset="day"))


def test_onsets_are_offered_before_deaths():
    rows = {"date": DAYS, "onset": [3, 0, 2] * 4, "death": [0, 2, 1] * 4, "seen": ["y"] * 12}
    assert "--count “onset”" in alerts(epimagic.epicurve(rows, onset="date"))


def test_an_onset_of_0_for_most_people_is_queried_with_a_mend_that_works():
    rows = {"day": [0] * 40 + [11, 12, 12, 13, 13, 13, 14]}
    assert '--where "day > 0"' in alerts(epimagic.epicurve(rows, onset="day"))
    assert sum(epimagic.epicurve(rows, onset="day", where="day > 0").counts) == 7
    assert not alerts(epimagic.epicurve({"day": [0] * 9 + [1] * 5 + [2, 2, 3]}, onset="day"))


def test_those_ill_on_each_day_are_not_added_up_in_silence():
    rows = {"date": DAYS[:5], "in_bed": [3, 26, 76, 40, 9]}
    assert "not new cases" in alerts(epimagic.epicurve(rows, onset="date", count="in_bed"))


@pytest.mark.parametrize(
    ("name", "is_told"), [("finalwgt", True), ("WTMEC2YR", True), ("weight", False)]
)
def test_the_weights_of_a_survey_are_pointed_out(name, is_told):
    rows = {"ill": [1, 0, 0, 1], name: [61.5, 70.25, 88, 59]}
    for found in (epimagic.dataset(rows), epimagic.proportion(rows, outcome="ill")):
        assert ("survey's weights" in alerts(found)) == is_told


def test_negative_weights_are_slips_and_early_deaths_are_not():
    assert '"wt_kg >= 0"' in alerts(epimagic.dataset({"wt_kg": [*range(-7, 60)]}))
    assert not alerts(epimagic.dataset({"deaths_north": [1, 2, *[100, 101, 102, 103] * 9]}))


def test_a_heading_that_stands_twice_is_refused_with_its_mend():
    with pytest.raises(epimagic.TableError, match="its own heading"):
        epimagic.describe("HR,HR,age\n60,70,30\n65,72,41", columns="HR")


def test_a_very_wide_file_draws_no_warning():
    header, row = ",".join(f"q{n}" for n in range(130)), ",".join(["1"] * 130)
    with warnings.catch_warnings(action="error"):
        assert len(epimagic.dataset("\n".join([header, *[row] * 30])).to_pandas()) == 30


def test_two_sources_of_the_same_counts_are_not_added_in_silence():
    rows = {"day": DAYS * 2, "Data source": ["Lab"] * 12 + ["Report"] * 12, "n": [3, 9, 4] * 8}
    mend = "`Data source` = 'Lab'"
    assert f'--where "{mend}"' in alerts(epimagic.epicurve(rows, onset="day", count="n"))
    assert not alerts(epimagic.epicurve(rows, onset="day", count="n", where=mend))
    assert not alerts(epimagic.epicurve(rows, onset="day", count="n", by="Data source"))


def test_visits_that_are_named_by_arm_get_a_filter_that_keeps_each_person_once():
    rows = {
        "record_id": [1, 1, 2, 2, 3, 3, 4, 4],
        "redcap_event_name": [*["start_arm_1", "end_arm_1"] * 2, *["start_arm_2", "end_arm_2"] * 2],
        "age": [31, None, 45, None, 52, None, 28, None],
    }
    assert '--where "age is not missing"' in alerts(epimagic.dataset(rows))
    assert not alerts(epimagic.dataset(rows, where="age is not missing"))


def test_columns_that_share_a_heading_are_not_dropped_in_silence():
    notes = epimagic.describe("age,x,x\n31,2,3\n45,5,6\n52,8,9").notes
    assert any("the same heading: “x”" in note.text for note in notes)
