"""Made-up files in the shapes of public ones, which must not be misread in silence."""

import re
import warnings

import numpy as np
import pandas as pd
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


NORTH = [4, 9, 2, 17, 30, 25, 11, 14, 6, 8, 3, 5]
SOUTH = [1, 0, 6, 12, 9, 21, 33, 10, 15, 2, 7, 4]
WEST = [0, 3, 1, 5, 14, 8, 2, 19, 4, 6, 1, 2]
PARTS = {"North": NORTH, "South": SOUTH, "West": WEST}
WHOLE = [sum(counts) for counts in zip(*PARTS.values(), strict=True)]


def long_table(series, label="region"):
    """A row for each date and level that has a count."""
    records = [
        (day, level, count)
        for level, counts in series.items()
        for day, count in zip(DAYS, counts, strict=True)
        if count is not None
    ]
    return pd.DataFrame(records, columns=["date", label, "Wert"])


def drawn(found):
    return np.sum(found.counts)


def advised_filter(found):
    return re.search('--where "(.*?)"', alerts(found))[1]


@pytest.mark.parametrize("name", ["NewCases", "Fallzahl", "Value"])
def test_whole_numbers_beside_dates_and_places_are_offered_under_any_heading(name):
    rows = {"date": DAYS[:3] + DAYS[1:5], "area": [*"ABCAABD"], name: [1, 1, 2, 1, 4, 2, 3]}
    assert f"--count “{name}”" in alerts(epimagic.epicurve(rows))
    settled = epimagic.epicurve(rows, count=name)
    assert (drawn(settled), alerts(settled)) == (14, "")


@pytest.mark.parametrize(
    "own",
    [{"id": [5, 3, 9, 12, 7, 1, 20]}, {"age": [5, 31, 9, 62, 7, 31, 20]}, {"sex": [*"FMMFFMF"]}],
)
def test_the_numbers_of_evident_people_are_not_offered(own):
    rows = {"date": DAYS[:3] + DAYS[1:5], "area": [*"ABCAABD"], "contacts": [1, 1, 2, 1, 4, 2, 3]}
    assert not alerts(epimagic.epicurve(rows | own))


def test_the_sex_of_a_group_makes_no_line_list():
    rows = long_table({"F": NORTH, "M": SOUTH}, "sex")
    assert "--count “Wert”" in alerts(epimagic.epicurve(rows))


@pytest.mark.parametrize("by", [None, "region"])
def test_a_country_beside_its_regions_is_queried_with_a_mend_that_works(by):
    rows = long_table({"Côte d'Or": WHOLE, **PARTS})
    mend = advised_filter(epimagic.epicurve(rows, count="Wert", by=by))
    settled = epimagic.epicurve(rows, count="Wert", by=by, where=mend)
    assert (drawn(settled), alerts(settled)) == (sum(WHOLE), "")


def test_subtotals_in_two_columns_are_mended_at_once():
    young = long_table({"Land": WHOLE, **PARTS}).assign(band="0-14")
    old = young.assign(band="15+", Wert=young["Wert"] * 2)
    rows = pd.concat([young, old, young.assign(band="00+", Wert=young["Wert"] * 3)])
    mend = advised_filter(epimagic.epicurve(rows, count="Wert"))
    settled = epimagic.epicurve(rows, count="Wert", where=mend)
    assert (drawn(settled), alerts(settled)) == (3 * sum(WHOLE), "")


def test_rows_of_totals_that_were_skipped_are_not_queried():
    found = epimagic.epicurve(long_table({**PARTS, "Total": WHOLE}), count="Wert")
    assert (drawn(found), alerts(found)) == (sum(WHOLE), "")


@pytest.mark.parametrize(
    "series",
    [
        PARTS,
        {"A": NORTH, "B": NORTH[::-1]},
        {"A": WHOLE[6:] + WHOLE[:6], **PARTS},
        {"F": [100 * x + 9 for x in NORTH], "M": [100 * x for x in NORTH], "X": [1] * 12},
    ],
)
def test_levels_that_are_merely_as_large_as_the_rest_are_no_subtotals(series):
    assert not alerts(epimagic.epicurve(long_table(series), count="Wert"))


def test_a_column_of_the_world_is_not_stacked_on_its_countries_in_silence():
    rows = {"date": DAYS, "World": WHOLE, **PARTS}
    found = epimagic.epicurve(rows, count=["World", *PARTS])
    assert "draw it alone, with --count “World”" in alerts(found)


def test_running_totals_of_places_that_come_and_go_are_queried():
    totals = {name: np.cumsum(counts).tolist() for name, counts in PARTS.items()}
    totals["North"][1::2] = [None] * 6
    totals["South"][-2:] = [None] * 2
    rows = long_table(totals)
    assert "--cumulative --by “region”" in alerts(epimagic.epicurve(rows, count="Wert"))
    settled = epimagic.epicurve(rows, count="Wert", cumulative=True, by="region")
    assert drawn(settled) == sum(NORTH[:-1] + SOUTH[:-2] + WEST)


def test_the_alert_on_running_totals_gives_the_figures_of_the_whole_curve():
    rows = {"date": DAYS, **{name: np.cumsum(counts) for name, counts in PARTS.items()}}
    found = epimagic.epicurve(rows, count=list(PARTS))
    assert f"gives {sum(WHOLE)} in place of {drawn(found):,}" in alerts(found)


def test_advice_does_not_spell_out_scores_of_columns():
    rows = {"date": DAYS, **{f"Country {n}": np.roll(NORTH, n) for n in range(60)}}
    assert "Country 59" not in alerts(epimagic.epicurve(rows))


@pytest.mark.parametrize("as_text", [False, True])
def test_the_number_of_the_day_is_no_count_where_dates_are_uneven(as_text):
    numbers = [1, 8, 15, 16, 17, 19, 22, 23, 24, 27, 28, 30]
    rows = pd.DataFrame({"date": [f"2020-03-{n:02}" for n in numbers], "nr": numbers, "x": NORTH})
    assert drawn(epimagic.epicurve(rows.to_csv(index=False) if as_text else rows)) == sum(NORTH)


@pytest.mark.parametrize("onset", [None, "date"])
def test_a_day_of_the_month_is_joined_to_its_year_and_month(onset):
    rows = {"year": [2020] * 3, "month": [2, 2, 3], "date": [28, 29, 1], "cases": [4, 1, 2]}
    found = epimagic.epicurve(rows, onset=onset, count="cases")
    assert found.counts == (4, 1, 2)
    assert "day of the month" in str(found)
    assert drawn(epimagic.epicurve(rows, onset="date + 0", count="cases")) == 7
    with pytest.raises(epimagic.TableError, match="no day 29 in month 2 of 2021"):
        epimagic.epicurve(rows | {"year": [2021] * 3}, onset=onset, count="cases")


def test_one_number_on_each_of_many_dates_is_a_series_in_any_language():
    rows = {"日付": [f"2020-03-{day:02}" for day in range(1, 25)], "陽性者数": NORTH + SOUTH}
    found = epimagic.epicurve(rows)
    assert (drawn(found), alerts(found)) == (sum(NORTH + SOUTH), "")


def test_two_months_get_a_bar_each():
    assert epimagic.epicurve("Month,Cases\n2020-10,40\n2020-11,75").counts == (40, 75)


def test_bands_of_age_in_headings_make_no_line_list():
    rows = {"date": DAYS, "area": ["A"] * 12, "AGE 0-4": NORTH, "AGE 5-24": SOUTH}
    assert "Each row was counted as one case" in alerts(epimagic.epicurve(rows))


def test_many_rows_that_are_alike_are_people():
    rows = {"date": DAYS[:3] * 4, "area": [*"ABA"] * 4, "absent": [2, 5, 3] * 4}
    assert not alerts(epimagic.epicurve(rows))


def test_a_total_that_holds_some_cases_of_no_known_place_is_still_queried():
    parts = {name: [100 * x for x in counts] for name, counts in PARTS.items()}
    rows = long_table({"Land": [108 * x for x in WHOLE], **parts})
    assert advised_filter(epimagic.epicurve(rows, count="Wert")) == "region = 'Land'"
