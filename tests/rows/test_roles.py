"""Which level is the event and which the reference, where nothing is declared."""

import re
from functools import partial

import pandas as pd
import pytest

import epimagic as e
from tests.samples import alerts, answer, counts, flat, notes, report

FOLLOWED = {
    "survival": lambda rows, **more: e.survival(rows, time="t", **more),
    "rates": lambda rows, **more: e.rates(rows, time="t", **more),
    "regress": lambda rows, **more: e.regress(rows, time="t", **more),
}
COUNTED = {"twobytwo": e.twobytwo, "regress": e.regress, "compare": e.compare}


def people(name, event, other):
    """Of the exposed, 4 in 5 have the event; of the others, 1 in 5."""
    status = [event] * 4 + [other] + [event] + [other] * 4
    return pd.DataFrame({"x": [1] * 5 + [0] * 5, name: status, "t": range(1, 11)})


def events_of(result):
    rows = result.counts[0] if len(result.labels) == 3 else result.counts
    return [row[0] for row in rows]


def stata(tmp_path, frame, **labels):
    frame.to_stata(tmp_path / "rows.dta", write_index=False, **labels)
    return tmp_path / "rows.dta"


@pytest.mark.parametrize("analysis", FOLLOWED)
@pytest.mark.parametrize(
    "name", ["CNSR", "os_cnsr", "censored", "is_censored", "survived", "alive", "alive_at_5y"]
)
@pytest.mark.parametrize("coding", [(0, 1), ("no", "yes"), (False, True)])
def test_a_name_can_say_that_1_is_no_event(analysis, name, coding):
    result = FOLLOWED[analysis](people(name, *coding), exposure="x", outcome=name)
    assert events_of(result) == [4, 1]
    assert f"event {name}: {coding[0]}" in notes(result)


@pytest.mark.parametrize("analysis", FOLLOWED)
@pytest.mark.parametrize(
    "name", ["died", "not_censored", "uncensored", "dead_or_alive", "licensed"]
)
def test_other_names_leave_1_the_event(analysis, name):
    result = FOLLOWED[analysis](people(name, 1, 0), exposure="x", outcome=name)
    assert events_of(result) == [4, 1]


@pytest.mark.parametrize("analysis", FOLLOWED)
def test_a_name_that_is_coded_both_ways_earns_an_alert_until_it_is_settled(analysis):
    rows, named = people("cens", 1, 0), {"exposure": "x", "outcome": "cens"}
    result = FOLLOWED[analysis](rows, **named)
    assert events_of(result) == [4, 1]
    assert "coded both ways" in alerts(result)
    assert not alerts(FOLLOWED[analysis](rows, event=1, **named))
    assert not alerts(FOLLOWED[analysis](e.dataset(rows, event={"cens": 1}), **named))


@pytest.mark.parametrize(
    ("label", "coding"), [("Status (1=censored, 0=dead)", (0, 1)), ("0=alive 1=dead", (1, 0))]
)
def test_a_label_can_say_so_too(tmp_path, label, coding):
    path = stata(tmp_path, people("y", *coding), variable_labels={"y": label})
    assert events_of(e.survival(path, time="t", exposure="x", outcome="y")) == [4, 1]


@pytest.mark.parametrize("analysis", FOLLOWED)
@pytest.mark.parametrize(
    "levels",
    [
        ("uncensored", "censored"),
        ("Not alive", "Alive"),
        ("Did not survive", "Survived"),
        ("Non-survivor", "Survivor"),
        ("Dead", "Alive"),
    ],
)
def test_a_level_can_say_that_it_is_no_event(analysis, levels):
    result = FOLLOWED[analysis](people("y", *levels), exposure="x", outcome="y")
    assert events_of(result) == [4, 1]


@pytest.mark.parametrize("analysis", COUNTED)
@pytest.mark.parametrize(("name", "levels"), [("CNSR", (0, 1)), ("y", ("uncensored", "censored"))])
def test_being_censored_is_never_the_event(analysis, name, levels):
    assert events_of(COUNTED[analysis](people(name, *levels), exposure="x", outcome=name)) == [4, 1]


@pytest.mark.parametrize(("name", "levels"), [("CNSR", (0, 1)), ("y", ("uncensored", "censored"))])
def test_nor_is_it_in_a_cross_table(name, levels):
    (pair,) = e.crosstab(people(name, *levels), exposure="x", outcome=name).comparisons.values()
    assert pair.risk_ratio().value == 4


def test_survival_may_be_what_a_table_counts():
    result = e.twobytwo(people("survived", 1, 0), exposure="x", outcome="survived")
    assert (events_of(result), alerts(result)) == ([4, 1], "")


@pytest.mark.parametrize("analysis", [FOLLOWED["survival"], e.twobytwo, e.regress])
@pytest.mark.parametrize("codes", [(0, 1, 2), (0, 2, 2)])
def test_advice_never_makes_0_the_event(analysis, codes):
    rows = pd.DataFrame({"x": [0, 1] * 3, "status": codes * 2, "t": range(1, 7)})
    with pytest.raises(e.TableError, match=r"--event “2”.*“event status: 2”"):
        analysis(rows, exposure="x", outcome="status")


@pytest.mark.parametrize("analysis", [e.twobytwo, e.regress, e.crosstab, e.compare])
def test_an_outcome_labelled_case_or_control_is_not_given_risks_in_silence(tmp_path, analysis):
    path = stata(tmp_path, people("y", 1, 0), variable_labels={"y": "Case/control"})
    named = {"exposure": "x", "outcome": "y"}
    assert "--design case-control" in alerts(analysis(path, **named))
    assert "Case/control" not in alerts(analysis(path, design="case-control", **named))
    assert "Case/control" not in alerts(analysis(e.dataset(path, design="case-control"), **named))


DOSES = pd.DataFrame(
    [(x, int(n < 2 + 6 * (x - 1)), 1) for x in (1, 2, 3) for n in range(20)],
    columns=["x", "y", "t"],
)
TRENDS = [e.crosstab, e.regress, FOLLOWED["rates"]]


def has_trend(result):
    return "a trend" in answer(result)


@pytest.mark.parametrize("analysis", TRENDS)
def test_codes_alone_give_no_trend(tmp_path, analysis):
    path = stata(tmp_path, DOSES, value_labels={"x": {1: "Walk", 2: "Bus", 3: "Car"}})
    result = analysis(path, exposure="x", outcome="y")
    assert not has_trend(result)
    assert result.test("trend").p < 0.01
    assert has_trend(analysis(path, exposure="x", outcome="y", order="Walk,Bus,Car"))


@pytest.mark.parametrize("analysis", TRENDS)
def test_ranked_words_and_bands_give_one(tmp_path, analysis):
    path = stata(tmp_path, DOSES, value_labels={"x": {1: "Low", 2: "Medium", 3: "High"}})
    assert has_trend(analysis(path, exposure="x", outcome="y"))
    assert has_trend(analysis(DOSES, exposure="x", outcome="y", cut="x=2,3"))


def test_numbers_that_are_called_categorical_give_none():
    assert not has_trend(e.regress(DOSES, exposure="x", outcome="y", categorical="x"))


def test_a_dataset_can_reorder_labelled_codes(tmp_path):
    path = stata(tmp_path, DOSES, value_labels={"x": {1: "Walk", 2: "Bus", 3: "Car"}})
    result = e.crosstab(e.dataset(path, order="x=Walk,Car,Bus"), exposure="x", outcome="y")
    assert counts(result) == [[18, 2], [6, 14], [12, 8]]


@pytest.mark.parametrize(("low", "high"), [(1, 2), (10, 20), (-1, 1)])
def test_a_number_with_two_values_is_two_groups(low, high):
    """The table 4 1 / 1 4 has an odds ratio of 16."""
    rows = people("y", 1, 0).replace({"x": {0: low, 1: high}})
    result = e.regress(rows, exposure="x", outcome="y")
    said = answer(result).replace("−", "-")
    assert f"16.00 times as high for x = {high} as for x = {low}" in said
    assert "is the reference" in " ".join(report(result).context)
    assert result.odds_ratio().value == pytest.approx(16 ** (1 / (high - low)))
    assert ("per unit" in flat(result)) == (high - low != 1)
    assert result.risk_ratio().value == pytest.approx(4)


@pytest.mark.parametrize(("label", "subject"), [("1=M, 2=F", "sex"), ("Sex (1=M, 2=F)", "Sex")])
def test_a_legend_is_not_a_name(tmp_path, label, subject):
    rows = DOSES.assign(sex=[1, 2] * 30, old=DOSES.x > 1)
    path = stata(tmp_path, rows, variable_labels={"sex": label})
    said = answer(e.regress(path, exposure="old", outcome="y", interaction="sex"))
    assert re.search(rf"for {subject} = 1 .* for {subject} = 2", said)
    assert "1=M, 2=F" in flat(e.describe(path))


@pytest.mark.parametrize("analysis", [e.regress, e.stratified])
def test_only_a_move_away_from_1_is_put_down_to_a_common_outcome(analysis):
    lead = {"measure": "odds-ratio"} if analysis is e.stratified else {}
    reversed_ = [[[81, 6], [234, 36]], [[192, 71], [55, 25]]]
    assert "outcome is common" not in notes(analysis(reversed_, **lead))
    assert "sign of confounding" in notes(analysis(reversed_, **lead))
    unconfounded = [[[90, 10], [50, 50]], [[50, 50], [10, 90]]]
    assert "outcome is common" in notes(analysis(unconfounded, **lead))


@pytest.mark.parametrize("analysis", FOLLOWED)
@pytest.mark.parametrize("name", ["discharged_alive", "born_alive", "survivor_guilt"])
def test_to_be_discharged_alive_is_an_event(analysis, name):
    result = FOLLOWED[analysis](people(name, 1, 0), exposure="x", outcome=name)
    assert events_of(result) == [4, 1]
    assert "coded both ways" in alerts(result)


def test_a_rate_may_be_one_of_withdrawal():
    with pytest.raises(e.TableError, match="which is the event"):
        FOLLOWED["rates"](people("y", "withdrew", "completed"), exposure="x", outcome="y")
    result = FOLLOWED["survival"](people("y", "completed", "withdrew"), exposure="x", outcome="y")
    assert "Assumed: “completed” is the event" in notes(result)


def test_an_event_that_names_its_column_adds_it_up():
    result = FOLLOWED["rates"](
        people("censor", 1, 0), exposure="x", outcome="censor", event="censor"
    )
    assert events_of(result) == [4, 1]


@pytest.mark.parametrize("analysis", FOLLOWED)
def test_cnsr_in_its_other_forms(analysis):
    rows, run = people("CNSR", 0, 1), partial(FOLLOWED[analysis], exposure="x")
    labelled = e.dataset(rows, "levels CNSR: 0 = Progression, 1 = End of study")
    with_causes = rows.assign(CNSR=rows.CNSR * (1 + rows.t % 2))
    for result in (
        run(rows, outcome="fill(CNSR, 1)"),
        run(rows, outcome="1 - CNSR"),
        run(people("OSCNSR", 0, 1), outcome="OSCNSR"),
        run(labelled, outcome="CNSR"),
        run(with_causes, outcome="CNSR"),
    ):
        assert events_of(result) == [4, 1]


def test_a_status_of_1_is_only_a_guess():
    result = FOLLOWED["survival"](people("status", 1, 0), exposure="x", outcome="status")
    assert "Assumed: “status = 1” is the event" in notes(result)


@pytest.mark.parametrize(
    ("levels", "option", "advice"),
    [
        (["Censored", "Transplant", "Dead"], "outcome", "--event “Dead”"),
        (["NO CHD", "FATAL MI", "OTHER"], "outcome", "--event “FATAL MI”"),
        (["ex-smoker", "non-smoker", "heavy"], "exposure", "--unexposed “non-smoker”"),
        (["No", "Yes", "Don't know"], "exposure", "--unexposed “No”.*“reference v: No”"),
        (
            ["None", "1-3 years", "4-6 years"],
            "exposure",
            "--unexposed “None”.*“reference v: None”",
        ),
    ],
)
def test_advice_follows_what_the_levels_say(levels, option, advice):
    rows = pd.DataFrame({"v": levels * 2, "w": [0, 1] * 3})
    with pytest.raises(e.TableError, match=advice):
        e.twobytwo(rows, **{"exposure": "w", "outcome": "w", option: "v"})


@pytest.mark.parametrize("analysis", [*TRENDS, FOLLOWED["survival"]])
def test_the_first_of_several_levels_is_shown_as_a_guess(analysis):
    rows = DOSES.assign(x=DOSES.x.map({1: "Walk", 2: "Bus", 3: "Car"}))
    context = " ".join(report(analysis(rows, exposure="x", outcome="y")).context)
    assert re.search("“Bus” is the reference.*“reference x: Bus”", context)


def test_a_cross_table_that_counts_the_living_says_so_in_an_alert(tmp_path):
    path = stata(tmp_path, people("y", 1, 0), value_labels={"y": {0: "ALIVE", 1: "DEAD"}})
    assert "“event y: DEAD”" in alerts(e.crosstab(path, exposure="x", outcome="y"))
    assert not alerts(e.crosstab(path, exposure="x", outcome="y", event="DEAD"))
