"""Headings of several words, typed with single spaces."""

import random

import pytest

import epimagic
from tests.samples import alerts, counts

TYPED = [[600, 60], [150, 840]]
BODY = "\nOpen surgery 600 60\nKeyhole surgery 150 840"
# The event, and then its absence.
OUTCOMES = [
    ("Developed CHD", "Did not develop CHD"),
    ("Disease present", "Disease absent"),
    ("Heart attack", "No attack"),
    ("Wound infected", "Wound clean"),
    ("Became ill", "Stayed well"),
    ("Low birth weight", "Normal birth weight"),
    ("Died", "Did not die"),
    ("Had a stroke", "Had no stroke"),
    ("Lung cancer", "No lung cancer"),
    ("Tested positive", "Tested negative"),
    ("Passed the exam", "Failed the exam"),
    ("Type 2 diabetes", "No diabetes"),
]
GROUPS = ["Aspirin", "Open surgery", "Lives near the mine", "Night shift work", "Tea"]


def guesses(result):
    return [note.text for note in result.notes if "the headings are" in note.text]


@pytest.mark.parametrize("headings", OUTCOMES)
@pytest.mark.parametrize("corner", ["", "Group "])
def test_capitals_and_repeated_words_prove_a_division(corner, headings):
    result = epimagic.twobytwo(corner + " ".join(headings) + BODY)
    assert (counts(result), result.labels[1]) == (TYPED, headings)
    assert not alerts(result)
    assert not guesses(result)


def test_a_screening_table_is_not_transposed():
    text = "Disease Present Disease Absent\nTest Positive 600 60\nTest Negative 150 840"
    result = epimagic.diagnostic(text)
    assert (counts(result), result.labels[1]) == (TYPED, ("Disease Present", "Disease Absent"))


@pytest.mark.parametrize(
    "headings",
    ["Did not develop CHD Developed CHD", "Disease Absent Disease Present", "did not die died"],
)
def test_a_proved_division_puts_the_event_first(headings):
    assert counts(epimagic.twobytwo(headings + BODY)) == [[60, 600], [840, 150]]


@pytest.mark.parametrize(
    "headings", ["Healthy Lung Cancer", "Usual Care Tight Control", "no change much worse"]
)
def test_a_guess_is_shown_and_moves_nothing(headings):
    result = epimagic.twobytwo(headings + BODY)
    assert counts(result) == TYPED
    assert guesses(result)


def test_evidence_against_the_typed_order_is_an_alert_whose_advice_works():
    result = epimagic.twobytwo("no change much worse" + BODY)
    assert "two spaces" in " ".join(note.text for note in result.notes if note.alert)
    mended = epimagic.twobytwo("no change  much worse" + BODY)
    assert (counts(mended), guesses(mended)) == ([[60, 600], [840, 150]], [])


def test_an_option_outranks_a_guess():
    result = epimagic.twobytwo("Became Ill Stayed Well" + BODY, event="Stayed Well")
    assert counts(result) == [[60, 600], [840, 150]]


def opposite_phrases(rng):
    """Two headings of one to four words: a known pair, or one made from a noun."""
    noun = rng.choice(["rash", "heart attack", "wound infection", "PCR", "low birth weight"])
    made = [
        (noun, f"no {noun}"),
        (f"had {noun}", f"no {noun}"),
        (f"{noun} present", f"{noun} absent"),
        (f"with {noun}", f"without {noun}"),
        (f"positive {noun}", f"negative {noun}"),
        (f"{noun} yes", f"{noun} no"),
    ]
    pair = [phrase[0].upper() + phrase[1:] for phrase in rng.choice(made)]
    return rng.choice([pair, rng.choice(OUTCOMES)])


@pytest.mark.parametrize("seed", range(4))
def test_phrases_read_as_they_do_between_commas_or_else_the_guess_is_shown(seed):
    rng = random.Random(seed)
    for _ in range(50):
        style = rng.choice([str, str.title, str.lower])
        headings = [style(x) for x in rng.sample(opposite_phrases(rng), 2)]
        cells = [[rng.randint(5, 400), rng.randint(5, 400)] for _ in range(2)]
        rows = [[rng.choice(["", style("Group")]), *headings]]
        rows += [[x, *row] for x, row in zip(rng.sample(GROUPS, 2), cells, strict=True)]
        if rng.random() < 0.3:
            rows = [[*rows[0], "Total"], *([*row, sum(row[1:])] for row in rows[1:])]
        text = "\n".join(" ".join(map(str, row)).strip() for row in rows)
        plain = epimagic.twobytwo("\n".join(",".join(map(str, row)) for row in rows))
        result = epimagic.twobytwo(text)
        if (counts(result), result.labels) != (counts(plain), plain.labels):
            assert counts(result) in (cells, counts(plain)), text
            assert guesses(result) or alerts(result), text


@pytest.mark.parametrize(
    ("headings", "groups"),
    [
        ("Event Drug A Drug B", ("Drug A", "Drug B")),
        ("Status New Drug Control", ("New Drug", "Control")),
        ("Side effect Aspirin Placebo", ("Aspirin", "Placebo")),
    ],
)
def test_groups_in_columns_are_still_turned_where_that_is_evident(headings, groups):
    result = epimagic.twobytwo(f"{headings}\nYes 11 5\nNo 9 15")
    assert (counts(result), result.labels[0]) == ([[11, 9], [5, 15]], groups)


def test_a_heading_may_end_in_no():
    result = epimagic.paired("After No After Yes\nBefore No 30 7\nBefore Yes 3 12")
    assert (counts(result), result.labels[1]) == ([[12, 3], [7, 30]], ("After Yes", "After No"))


@pytest.mark.parametrize(
    "headings", [("Usual Care", "Tight Control"), ("Standard Therapy", "Intensive Treatment")]
)
def test_words_that_divide_evenly_are_guessed_to_be_headings(headings):
    result = epimagic.twobytwo(" ".join(headings) + "\nDied 30 20\nSurvived 70 80")
    assert (counts(result), result.labels[1]) == ([[30, 20], [70, 80]], headings)
    assert guesses(result)


def test_a_title_that_may_be_headings_is_shown_as_a_guess_whose_advice_works():
    text = "Usual Care{}Very Tight Control\nNorth 30 20\nSouth 70 80"
    assert "“Usual Care Very Tight Control” is a title" in str(epimagic.twobytwo(text.format(" ")))
    assert epimagic.twobytwo(text.format("  ")).labels[1] == ("Usual Care", "Very Tight Control")


@pytest.mark.parametrize("analysis", [epimagic.twobytwo, epimagic.crosstab])
@pytest.mark.parametrize("headings", [("Cured", "Still ill"), ("Fully healed", "Scarred")])
def test_a_heading_is_not_cut_in_two_to_label_the_totals(analysis, headings):
    result = analysis(" ".join(headings) + "\nDrug 30 20 50\nPlacebo 15 35 50")
    assert (counts(result), result.labels[1]) == ([[30, 20], [15, 35]], headings)
    assert not alerts(result)
