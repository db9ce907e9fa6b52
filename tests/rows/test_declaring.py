"""What a dataset declares holds in every analysis."""

import pickle
import random
import re

import pandas as pd
import pytest

import epimagic as e
from epimagic.data.declarations import Declaration
from epimagic.datasets.lines import read_lines
from tests.samples import AWKWARD_LABELS, alerts, answer, counts, flat, notes, report

# Code 1 has 20 events in 30 people, and code 2 has 10. The event is a status of 0.
TRIAL = pd.DataFrame(
    [(5, 0, 2), (12, 1, 2), (12, 1, 2), (3, 0, 1), (4, 0, 1), (12, 1, 1)] * 10,
    columns=["t", "status", "arm"],
).assign(patient=range(60), site=["a"] * 30 + ["b"] * 30)
NAMED = {"exposure": "arm", "outcome": "status"}
LINES = """
label arm: Surgery
levels arm: 1 = Open, 2 = Keyhole
reference arm: Keyhole
event status: 0
"""
CODINGS = [(0, 1), (1, 2), (2, 9), ("no", "yes"), ("Drug", "Placebo"), (False, True), ("a", "b")]


def only(values):
    (value,) = values
    return value


def ratios(data):
    """The ratio of every analysis that compares two groups."""
    timed = NAMED | {"time": "t"}
    return {
        "twobytwo": e.twobytwo(data, **NAMED).risk_ratio(),
        "bias": e.bias(data, **NAMED).risk_ratio(),
        "stratified": e.stratified(data, by="site", **NAMED).risk_ratio(),
        "compare": only(e.compare(data, **NAMED).comparisons.values()).risk_ratio(),
        "crosstab": only(e.crosstab(data, **NAMED).comparisons.values()).risk_ratio(),
        "diagnostic": e.diagnostic(data, **NAMED).positive_likelihood_ratio(),
        "logistic": e.regress(data, **NAMED).odds_ratio(),
        "poisson": e.regress(data, **timed).rate_ratio(),
        "rates": e.rates(data, **timed).rate_ratio(),
        "standardize": e.standardize(data, by="site", standard=[1, 1], **timed).rate_ratio(),
        "survival": e.survival(data, **timed).hazard_ratio(),
    }


@pytest.mark.parametrize("seed", range(14))
def test_one_declared_dataset_gives_one_event_and_direction_everywhere(seed):
    dice = random.Random(seed)
    arms, (event, other) = (dice.sample(dice.choice(CODINGS), 2) for _ in range(2))
    rows = TRIAL.assign(
        arm=TRIAL.arm.map({1: arms[0], 2: arms[1]}), status=TRIAL.status.map({0: event, 1: other})
    )
    is_higher = dice.random() < 0.5
    reference = arms[1] if is_higher else arms[0]
    declared = {"reference": {"arm": reference}, "event": {"status": event}}
    if seed % 2:
        labels = dict(zip(arms, dice.sample(["Yes", "No", "Control", "Open"], 2), strict=True))
        if not any(str(code).lower() in ("yes", "no", "true", "false") for code in labels):
            declared |= {"levels": {"arm": labels}, "reference": {"arm": labels[reference]}}
    data = e.dataset(rows, **declared)
    found = ratios(data)
    assert {name: x.value > 1 for name, x in found.items()} == dict.fromkeys(found, is_higher)
    assert found["twobytwo"].value == pytest.approx(2 if is_higher else 0.5)
    assert e.proportion(data, outcome="status", where="t = 3").risk().value == 1
    assert not any(x.kind == "assumption" for x in e.regress(data, **NAMED).notes)


def test_it_holds_in_every_engine(engine):
    data = e.dataset(engine(TRIAL), LINES, id="patient")
    result = e.twobytwo(data, **NAMED)
    assert (counts(result), result.labels[0]) == ([[20, 10], [10, 20]], ("Open", "Keyhole"))
    assert e.regress(data, **NAMED).odds_ratio().value == pytest.approx(4)
    assert counts(e.survival(data, time="t", **NAMED)) == [[20, 10], [10, 20]]
    assert not alerts(result)


def test_the_keywords_say_what_the_lines_do():
    data = e.dataset(
        TRIAL,
        label={"arm": "Surgery"},
        levels={"ARM": {1: "Open", 2.0: "Keyhole"}},
        reference={"arm": 2},
        event={"status": [0]},
    )
    assert repr(data) == repr(e.dataset(TRIAL, LINES))
    assert re.search(
        r"Surgery .* 1 = Open \(30\), 2 = Keyhole \(30\) reference: Keyhole", flat(data)
    )
    assert list(data.to_pandas().arm.cat.categories) == ["Open", "Keyhole"]


def test_an_option_outranks_a_declaration():
    data = e.dataset(TRIAL, LINES, design="case-control")
    result = e.twobytwo(data, exposed="Keyhole", event=1, design="trial", **NAMED)
    assert (counts(result), result.risk_ratio().value) == ([[20, 10], [10, 20]], 2)
    assert e.regress(data, reference=1, **NAMED).odds_ratio().value == pytest.approx(1 / 4)


def test_a_declaration_outranks_an_order():
    data = e.dataset(TRIAL, LINES)
    for order in ("Open,Keyhole", "Keyhole,Open"):
        assert e.twobytwo(data, order=order, **NAMED).labels[0] == ("Open", "Keyhole")
        assert e.regress(data, order=order, **NAMED).labels[0] == ("Open", "Keyhole")
        assert e.survival(data, time="t", order=order, **NAMED).labels[0] == ("Open", "Keyhole")


def test_labels_reach_tables_plots_and_pickles():
    rows = TRIAL.assign(day=pd.Timestamp("2024-05-01") + pd.to_timedelta(TRIAL.t, "D"))
    data = e.dataset(rows, LINES + "label day: First symptom")
    assert "by Surgery" in flat(e.describe(data, by="arm"))
    assert e.describe(data, by="arm").labels == (("Keyhole", "Open"),)
    assert "by First symptom and Surgery" in flat(e.epicurve(data, onset="day", by="arm"))
    figure = e.survival(data, time="t", **NAMED).plot()
    assert {"Open", "Keyhole"} <= {
        x.get_text() for x in figure.findobj(lambda x: hasattr(x, "get_text"))
    }
    model = e.regress(data, **NAMED)
    assert repr(pickle.loads(pickle.dumps(model))) == repr(model)


THREE = pd.DataFrame(
    [(x, int(n < 2 * x), 1) for x in (1, 2, 3) for n in range(10)], columns=["x", "y", "t"]
)


def test_the_reference_among_several_levels():
    data = e.dataset(THREE, "levels x: 1 = Walk, 2 = Bus, 3 = Car\nreference x: Bus")
    named = {"exposure": "x", "outcome": "y"}
    for result in (e.crosstab(data, **named), e.rates(data, time="t", **named)):
        assert list(result.comparisons) == ["Walk", "Car"]
    assert e.regress(data, **named).risk_ratio(exposed="Car").value == pytest.approx(6 / 4)
    assert e.survival(data, time="t", **named).labels[0][0] == "Bus"
    assert counts(e.twobytwo(data, exposed="Car", **named)) == [[6, 4], [4, 6]]
    merged = e.twobytwo(data, **named)
    assert (counts(merged), merged.labels[0]) == ([[8, 12], [4, 6]], ("Walk or Car", "Bus"))


def test_several_levels_may_be_the_event():
    data = e.dataset(THREE, "event x: 2, 3")
    assert counts(e.twobytwo(data, exposure="y", outcome="x")) == [[10, 2], [10, 8]]
    assert counts(e.rates(data, outcome="x", time="t")) == [[20, 30]]


def test_labels_serve_in_filters_definitions_and_later_datasets():
    data = e.dataset(TRIAL, LINES + "open = arm = 'Open'", where="arm != 'Keyhole' or t = 5")
    assert counts(e.proportion(data, outcome="open")) == [30, 10]
    later = e.dataset(data, "levels arm: Open = Laparotomy")
    assert e.twobytwo(later, **NAMED).labels[0] == ("Laparotomy", "Keyhole")
    assert e.twobytwo(later, exposed=2, **NAMED).labels[0] == ("Keyhole", "Laparotomy")


def test_a_declaration_speaks_of_the_column_that_replaces_another():
    data = e.dataset(TRIAL, "arm = 3 - arm\nlevels arm: 1 = Keyhole, 2 = Open\nreference arm: 1")
    assert counts(e.twobytwo(data, event=0, **NAMED)) == [[20, 10], [10, 20]]


def test_a_label_can_mean_missing():
    data = e.dataset(THREE, "levels x: 1 = No, 2 = Yes, 3 = Missing")
    assert counts(e.twobytwo(data, exposure="x", outcome="y")) == [[4, 6], [2, 8]]
    data = e.dataset(THREE, "levels x: 1 = No, 2 = Yes, 3 = Refused")
    assert counts(e.twobytwo(data, exposure="x", outcome="y", missing="Refused")) == [
        [4, 6],
        [2, 8],
    ]


@pytest.mark.parametrize(
    ("lines", "said"),
    [
        (LINES + "reference arm: Keyholes", "no level “Keyholes”. Did you mean “Keyhole”"),
        ("event status: 2", "“status” has no level “2”"),
        ("label armm: Surgery", "Did you mean “arm”"),
        ("levels arm: 0 = Open, 1 = Keyhole", "No row of “arm” has the code “0”"),
        ("levels arm: Opn = Open", "no level “Opn”"),
        ("levels site: a = Ayr, c = Ely", "no level “c”"),
        ("levels arm: 1 = Open, 2 = Open", "have the label “Open”"),
        ("levels arm: 1 = Open 2 = Keyhole", "comma before each code"),
        ("levels arm: 1 = 2", "is a code of “arm” already"),
        ("levels arm: 1 = Open, 1 = Keyhole", "two labels"),
        ("levels arm: Open, Keyhole", "“Open” has no code"),
        ("event status: 0\nreference status: 0", "both the event and the reference"),
        ("reference patient: 3", "is a measurement"),
        ("event status:", "nothing after its colon"),
        ("lable arm: Surgery", "Did you mean “label”"),
        ("design: trial", "as --design"),
    ],
)
def test_a_declaration_that_does_not_fit_is_refused(lines, said):
    with pytest.raises(e.TableError, match=said):
        e.dataset(TRIAL, lines)


@pytest.mark.parametrize(
    "text", [*AWKWARD_LABELS, "Yes, daily", "<= 2500 g", 'a "b", c', "Visit # 2", "x 2 = y", "so:"]
)
def test_any_text_is_written_as_a_line_that_reads_back(text):
    declaration = Declaration(text, ((text, text), ("2", "b")), text, (text, "b"))
    whole = Declaration()
    for name, part in read_lines("\n".join(declaration.as_lines("my column"))).declarations:
        assert name == "my column"
        whole = whole.then(part)
    assert whole == declaration


def test_lines_as_people_type_them():
    text = "Levels pain score: 1=Mild, or none,\n  2=Crohn's  # a comment\nlabel = 1"
    lines = read_lines(text)
    levels = (("1", "Mild, or none"), ("2", "Crohn's"))
    assert lines == ((("label", "1"),), (("pain score", Declaration(levels=levels)),))


@pytest.mark.parametrize("analysis", [e.twobytwo, e.regress, e.crosstab, e.survival, e.stratified])
def test_each_offered_line_settles_its_matter(analysis):
    options = {e.survival: {"time": "t"}, e.stratified: {"by": "site"}}.get(analysis, {})
    rows, lines = TRIAL.assign(status=TRIAL.status + 1), []
    for _ in range(3):
        try:
            said = " ".join(
                report(analysis(e.dataset(rows, "\n".join(lines)), **NAMED, **options)).context
            )
        except e.TableError as refusal:
            said = str(refusal)
        lines += re.findall("write “(.*?)” under", said)
    assert sorted(line.split()[0] for line in lines) == ["event", "reference"]
    assert "Assumed" not in said


def test_a_design_holds_in_every_analysis():
    data = e.dataset(TRIAL, LINES, design="case-control")
    for analysis in (e.twobytwo, e.regress, e.crosstab, e.compare, e.bias):
        assert "ase-control" in report(analysis(data, **NAMED)).context[0]
        assert "risk was" not in flat(analysis(data, **NAMED))
    for analysis in (e.rates, e.survival, e.regress):
        with pytest.raises(e.TableError, match="no person-time"):
            analysis(data, time="t", **NAMED)
    assert "is no population's" in notes(e.proportion(data, outcome="status"))
    trial = e.dataset(data, design="trial")
    for analysis in (e.rates, e.survival, e.regress):
        assert "allocated at random" in answer(analysis(trial, time="t", **NAMED))


def test_an_identifier_that_repeats_is_an_alert_where_rows_count_as_people():
    data = e.dataset(TRIAL.assign(patient=[*range(30)] * 2), LINES, id="patient")
    assert "60 rows have only 30 different values" in alerts(data)
    for result in (
        e.twobytwo(data, **NAMED),
        e.describe(data),
        e.survival(data, time="t", **NAMED),
    ):
        assert "only 30 different values" in alerts(result)
    assert not alerts(e.twobytwo(data, where="site = 'a'", **NAMED))
    assert not alerts(e.rates(data, time="t + if(site = 'a', 1, 0)", **NAMED))


def test_an_identifier_is_no_variable_and_holds_no_missing_code():
    data = e.dataset(TRIAL.assign(patient=TRIAL.patient % 10), LINES, id="patient", missing=9)
    assert "patient" not in {row["name"] for row in e.describe(data).to_records()}
    assert data.to_pandas().patient.notna().all()
    data = e.dataset(TRIAL, LINES, id="patient")
    assert "declared as the identifier" in alerts(e.regress(data, adjust_for="patient", **NAMED))


def test_an_event_of_0_is_never_spoken_of_as_its_absence():
    data = e.dataset(TRIAL.assign(other=TRIAL.patient % 2), LINES + "label status: Death")
    timed = NAMED | {"time": "t"}
    for result in (
        *(analysis(data, **NAMED) for analysis in (e.twobytwo, e.regress, e.crosstab)),
        *(analysis(data, **timed) for analysis in (e.rates, e.regress, e.survival)),
        e.compare(data, exposure="arm", outcome="status,other"),
    ):
        assert "Death = 0" in flat(result)
        assert "no death" not in flat(result)
    assert e.describe(data).frequencies("status") == {"0": 30, "1": 30}
    assert "yes" not in flat(e.describe(data, columns="status"))


def test_a_role_passes_to_a_copy_and_to_no_other_expression():
    data = e.dataset(
        e.dataset(TRIAL, LINES), "a = status\nb = fill(status, 1)\nc = if(t > 0, status, 1)"
    )
    events = [e.twobytwo(data, exposure="arm", outcome=name).labels[1][0] for name in "abc"]
    assert events == ["0", "0", "1"]


def test_a_later_dataset_may_give_a_level_the_other_role():
    later = e.dataset(e.dataset(TRIAL, LINES), "event arm: 2\nreference status: 0")
    assert e.twobytwo(later, **NAMED).labels == (("Keyhole", "Open"), ("1", "0"))


def test_an_exposures_event_is_its_exposed_level():
    named = {"exposure": "x", "outcome": "y"}
    both = e.dataset(THREE, "event x: 3\nreference x: 1")
    assert counts(e.twobytwo(both, **named)) == [[6, 4], [2, 8]]
    assert list(e.crosstab(e.dataset(THREE, "event x: 1"), **named).comparisons) == ["1", "3"]


def test_a_cross_table_merges_the_declared_event_as_its_option_does():
    named = {"exposure": "y", "outcome": "x"}
    declared = e.crosstab(e.dataset(THREE, "event x: 2, 3"), **named)
    assert (
        counts(declared) == counts(e.crosstab(THREE, event=[2, 3], **named)) == [[10, 8], [10, 2]]
    )


def test_labels_change_neither_the_event_nor_the_use_of_a_code():
    data = e.dataset(THREE, "levels x: 1 = Walk, 2 = Bus, 3 = Car\nlevels y: 0 = Term, 1 = Preterm")
    named = {"exposure": "x", "outcome": "y", "reference": 3}
    assert e.crosstab(data, **named).comparisons["Walk"].counts == ((2, 8), (6, 4))
    assert list(e.rates(data, time="t", **named).comparisons) == ["Walk", "Bus"]


def test_a_labelled_model_has_a_heading_for_a_paper():
    lines = "label status: Low birth weight\nlevels arm: 1 = Smokers, 2 = Non-smokers"
    result = e.regress(e.dataset(TRIAL, lines), **NAMED)
    assert report(result).headings == ["Low birth weight: Smokers compared with Non-smokers"]


def test_a_reference_makes_two_sides_of_many_levels():
    labels = "levels x: 1 = None, 2 = Under ten grams a day, 3 = Ten grams a day or more"
    data = e.dataset(THREE.assign(s=[0, 1] * 15), f"label x: Tobacco\n{labels}\nreference x: None")
    assert counts(e.twobytwo(data, exposure="y", outcome="x")) == [[10, 2], [10, 8]]
    in_strata = e.rates(data, exposure="x", outcome="y", time="t", by="s")
    assert in_strata.rate_ratio().value == pytest.approx((10 / 20) / (2 / 10))
    assert "Tobacco other than None compared with" in flat(in_strata)
