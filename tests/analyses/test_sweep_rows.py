"""Models, survival, Table 1 and epidemic curves, on seeded rows: is the message true?

A sentence is read only for its figures and for the groups that they go with, so that it can be
reworded. Where two groups are compared, the one that is named first is on top of the ratio.
"""

import datetime
import math
import random
import re
from collections import Counter

import pandas as pd
import pytest

import epimagic
from tests.analyses import by_hand
from tests.analyses.messages import check_report
from tests.samples import answer, report

ARMS, TOWNS = ("Placebo", "Aspirin", "Warfarin"), ("Ayr", "Ely")
SMALL, MIDDLING, LARGE = 14, 50, 160
FIRST_DAY = datetime.date(2024, 5, 27)
FIGURE = r"(?<![\w.])\d(?:[\d,]*\d)?(?:\.\d+)?"
MODELS = {
    "logistic": {},
    "poisson": {"time": "years"},
    "matched": {"matched": "pair"},
    "interaction": {"interaction": "town"},
}
# Each kind of exposure: its column, and the values that it takes.
EXPOSURES = {
    "two levels": ("arm", ARMS[:2]),
    "several levels": ("arm", ARMS),
    "a number": ("dose", range(1, 10)),
    "1 or 2": ("dose", (1, 2)),
    "10 or 20": ("dose", (10, 20)),
}

each_seed = pytest.mark.parametrize(
    "seed", [0, *(pytest.param(n, marks=pytest.mark.exhaustive) for n in range(1, 6))]
)


def people_of(dice, size, column="arm", values=ARMS[:2]):
    """Rows in which the exposure raises or lowers the risk. The smallest have empty cells."""
    slope, rows = dice.choice([-1.5, 1.5]), []
    for row in range(size):
        rank, town = dice.randrange(len(values)), dice.choice(TOWNS)
        log_odds = slope * (rank / (len(values) - 1) - 0.5) + 0.6 * TOWNS.index(town) - 0.5
        rows.append(
            {
                column: values[rank],
                "town": town,
                "age": dice.randint(20, 70),
                "years": dice.randint(1, 12),
                "pair": row // 2,
                "ill": int(dice.random() < 1 / (1 + math.exp(-log_odds))),
            }
        )
    return pd.DataFrame(rows)


def result_of(analysis, people, excused="", **options):
    """The result, with its report checked. Only a small study may be refused, and gives None."""
    try:
        result = analysis(people, **options)
    except epimagic.TableError:
        if len(people) > SMALL:
            raise
        return None
    check_report(result, excused)
    return result


def sentences(result):
    """Those of the answer, without the intervals and p-values in their brackets."""
    return re.split(r"(?<=\.) (?=[A-Z])", re.sub(r" \(.*?\)", "", answer(result)))


def is_shown_as(figure, value, slack=0.0):
    """Whether the value rounds to the figure, give or take a share of itself."""
    half_a_digit = 0.501 * 10 ** -len(figure.partition(".")[2])
    return abs(float(figure.replace(",", "")) - value) <= half_a_digit + (slack + 1e-5) * abs(value)


def named(text, levels):
    """The levels that the text names, in its order. A number is named as in "dose = 2"."""
    pattern = rf"\b(?:{'|'.join(ARMS + TOWNS)})\b|(?<=dose )(?:= |of )?{FIGURE}"
    words = [re.sub("^(=|of) ", "", x) for x in re.findall(pattern, text)]
    found = [x if x.isalpha() else float(x) for x in words]
    return list(dict.fromkeys(x for x in found if levels is None or x in levels))


def figures_for(sentence, unit, levels=None):
    """Each level's figure, from phrases such as "2.10 for Ayr" or "45.3% for dose = 2"."""
    phrases = re.findall(rf"({FIGURE}){unit} (?:for|in|among|at) (\w+(?: = [\d.]*\d)?)", sentence)
    return {level: figure for figure, words in phrases for level in named(words, levels)}


def ratios_for(sentence, levels):
    return figures_for(sentence, "(?: times)?(?: as high)?", levels)


def check_risks(result, risk):
    """Each percentage is its group's risk, and "higher" or "lower" follows. Gives their number."""
    said = next((x for x in sentences(result) if figures_for(x, "%")), "")
    shown = figures_for(said, "%")
    for level, figure in shown.items():
        assert is_shown_as(figure, 100 * risk(level, said)), said
    if gap := re.search(rf"({FIGURE}) percentage points? (higher|lower)", said):
        first, second = (risk(level, said) for level in shown)
        assert is_shown_as(gap[1], 100 * (first - second) * (1 if gap[2] == "higher" else -1)), said
    return len(shown)


def check_ratios_within_towns(result, model, arms, slack):
    """Each ratio that is given for a town and an arm is against the arm in the heading."""
    said = sentences(result)[0]
    (reference,) = named(" ".join(report(result).headings), arms)
    shown = re.findall(rf"({FIGURE})(?: times)?(?: as high)? for (\D+)", said)
    assert len(shown) >= 2, said
    for figure, words in shown:
        ratio = model.ratio(named(words, arms)[0], reference, town=named(words, TOWNS)[0])
        assert is_shown_as(figure, ratio, slack), said


def check_ratios(result, model, values, slack):
    said, column = sentences(result)[0], model.exposure
    levels = named(said, values)
    if column == "arm" and len(values) > 2:
        if "interaction" in model.options:
            check_ratios_within_towns(result, model, values, slack)
            return
        shown = ratios_for(said, values)
        (reference,) = set(levels) - set(shown)
        assert len(shown) == len(values) - 1, said
        for level, figure in shown.items():
            assert is_shown_as(figure, model.ratio(level, reference), slack), said
        return
    if len(levels) < 2:  # An interaction may leave it to the heading to name the two groups.
        levels = named(" ".join(report(result).headings), values)
    if len(levels) < 2:
        assert column == "dose", said
        assert "unit" in said
        levels = [1, 0]
    if "interaction" in model.options:
        shown = ratios_for(said, TOWNS)
        assert set(shown) == set(TOWNS), said
        for town, figure in shown.items():
            assert is_shown_as(figure, model.ratio(*levels, town=town), slack), said
    else:
        figure = re.search(rf"({FIGURE}) times", said)[1]
        assert is_shown_as(figure, model.ratio(*levels), slack), said


def options_of_a_model(dice, model, column, values):
    options = {"outcome": "ill", "exposure": column, **MODELS[model]}
    if dice.random() < 0.6:
        options["adjust_for"] = "age" if model == "interaction" else dice.choice(["age", "town"])
    if column == "arm" and dice.random() < 0.5:
        options["reference"] = dice.choice(values)
    if model in ("logistic", "interaction"):
        options["design"] = dice.choice([None, "trial", "case-control", "cross-sectional"])
        options["method"] = dice.choice([None, None, "profile", "firth"])
    else:
        options["method"] = dice.choice([None, "profile"])
    return {name: x for name, x in options.items() if x is not None}


@each_seed
@pytest.mark.parametrize("exposure", EXPOSURES)
@pytest.mark.parametrize("model", MODELS)
def test_a_model_says_what_its_rows_show(model, exposure, seed):
    dice, (column, values) = random.Random(f"{model}{exposure}{seed}"), EXPOSURES[exposure]
    for size in (SMALL, SMALL, MIDDLING, LARGE):
        people = people_of(dice, size, column, values)
        options = options_of_a_model(dice, model, column, values)
        result = result_of(epimagic.regress, people, **options)
        fitted, is_firth = by_hand.Model(people, options), options.get("method") == "firth"
        assert fitted.is_finite or size < LARGE
        if not (result and fitted.is_finite) or (is_firth and size < LARGE):
            continue
        present = sorted(set(people[column]))
        check_ratios(result, fitted, present, slack=0.2 if is_firth else 0)  # Firth's is nearer 1.
        if not is_firth:
            risks = check_risks(result, lambda level, _, fitted=fitted: fitted.risk(level))
            has_risks = model == "logistic" and options.get("design") != "case-control"
            assert bool(risks) == has_risks, answer(result)


@pytest.mark.parametrize(
    "sentence",
    [
        "Adjusted for age, {0} had {ratio} times the odds of {1} (95% interval 1.1 to 9.9).",
        "The odds were {ratio} times as high for {0} as for {1} (95% interval 1.1 to 9.9).",
    ],
)
@pytest.mark.parametrize("exposure", ["two levels", "1 or 2"])
def test_the_sweep_would_see_a_ratio_upside_down(sentence, exposure, monkeypatch):
    column, values = EXPOSURES[exposure]
    people = people_of(random.Random(0), LARGE, column, values)
    model = by_hand.Model(people, {"exposure": column})
    low, high = (x if column == "arm" else f"dose = {x}" for x in values)
    ratio = f"{model.ratio(values[1], values[0]):.2f}"
    monkeypatch.setitem(globals(), "answer", str)  # So that a sentence can stand for a result.
    check_ratios(sentence.format(high, low, ratio=ratio), model, values, slack=0)
    with pytest.raises(AssertionError):
        check_ratios(sentence.format(low, high, ratio=ratio), model, values, slack=0)


def check_medians(result, groups):
    said = " ".join(x for x in sentences(result) if "median" in x)
    shown = figures_for(said, "(?: years?)?")
    for arm, people in groups.items():
        curve = by_hand.curve(people)
        reached = [time for time, x in curve.items() if x < 0.5 + 1e-9]
        assert (arm in shown) == bool(reached), answer(result)
        if reached:  # Where the curve rests at a half, any time along that stretch is a median.
            passed = min((time for time, x in curve.items() if x < 0.5 - 1e-9), default=math.inf)
            assert reached[0] <= float(shown[arm]) <= passed, said


def time_in(sentence):
    return float(re.search(rf"\b[Bb]y ({FIGURE}) year", sentence)[1])


@each_seed
@pytest.mark.parametrize("arms", [ARMS[:2], ARMS], ids=["two", "three"])
@pytest.mark.parametrize(
    "given", [{}, {"by": "town"}, {"at": [3, 8]}, {"design": "trial"}], ids=str
)
def test_survival_says_what_its_rows_show(arms, given, seed):
    dice = random.Random(f"{arms}{given}{seed}")
    for size in (SMALL, SMALL, MIDDLING, LARGE):
        people = people_of(dice, size, values=arms)
        options = given | dice.choice([{}, {"reference": dice.choice(arms)}])
        options |= {"time": "years", "outcome": "ill", "exposure": "arm"}
        result = result_of(epimagic.survival, people, **options)
        if not result:
            continue
        groups = dict(list(people.groupby("arm")))
        risks = check_risks(result, lambda x, said, g=groups: by_hand.risk_by(g[x], time_in(said)))
        assert risks >= 2 or size == SMALL, answer(result)
        if len(groups) == 2:
            check_medians(result, groups)
            check_hazard_ratio(result, people, options.get("by"))


def test_the_change_in_a_hazard_ratio_stands_in_a_table():
    rows = "t,ill,x,s\n1,1,1,a\n2,1,0,a\n3,1,1,a\n4,1,0,b\n5,1,1,b\n6,1,0,b"
    check_report(epimagic.survival(rows, time="t", outcome="ill", exposure="x", by="s"))


def check_hazard_ratio(result, people, by):
    said = sentences(result)[0]
    strata = [x for _, x in people.groupby(by)] if by else [people]
    if math.isnan(by_hand.hazard_ratio(strata, *set(people.arm))):
        assert not re.search(rf"{FIGURE} times", said)
    else:
        figure = re.search(rf"({FIGURE}) times", said)[1]
        assert is_shown_as(figure, by_hand.hazard_ratio(strata, *named(said, ARMS))), said


@each_seed
@pytest.mark.parametrize("size", [SMALL, LARGE])
def test_so_does_the_survival_of_one_group(size, seed):
    people = people_of(random.Random(f"{size}{seed}"), size)
    result = epimagic.survival(people, time="years", outcome="ill")
    check_report(result)
    said = sentences(result)[0]
    figure = re.search(rf"({FIGURE})%", said)[1]
    assert is_shown_as(figure, 100 * by_hand.risk_by(people, time_in(said))), said


@each_seed
@pytest.mark.parametrize("arms", [ARMS[:2], ARMS], ids=["two", "three"])
@pytest.mark.parametrize("tests", [False, True])
def test_table_1_shows_each_group_under_its_own_name(arms, tests, seed):
    dice = random.Random(f"{arms}{tests}{seed}")
    for size in (5, SMALL, LARGE):
        people = people_of(dice, size, values=arms)
        people["age"] = people.age.mask(people.index % 7 == 3)
        options = {"by": "arm", "columns": ["age", "town"], "numeric": "age", "tests": tests}
        if not (result := result_of(epimagic.describe, people, **options)):
            continue
        grid = report(result).grids[0]
        lines = {row[0].text: [cell.text for cell in row] for row in grid.rows}
        (means,) = (line for name, line in lines.items() if name.startswith("mean"))
        places = {x: n for n, cell in enumerate(grid.header) for x in named(cell.text, arms)}
        assert set(places) == set(people.arm)
        for arm, group in people.groupby("arm"):
            if group.age.count():
                assert is_shown_as(re.match(FIGURE, means[places[arm]])[0], group.age.mean())
            for town in set(people.town):
                (line,) = (line for name, line in lines.items() if name == town)
                count, share = re.findall(FIGURE, line[places[arm]])
                assert int(count) == sum(group.town == town)
                assert is_shown_as(share, 100 * (group.town == town).mean())


def dates_in(text):
    found = re.findall(r"\d+ [A-Z][a-z]{2} \d{4}", text)
    return [datetime.datetime.strptime(x, "%d %b %Y").date() for x in found]


@each_seed
@pytest.mark.parametrize("given", [{}, {"by": "town"}, {"count": "n"}], ids=str)
def test_an_epidemic_curve_says_what_its_rows_show(given, seed):
    dice = random.Random(f"{given}{seed}")
    for size in (4, SMALL, MIDDLING, LARGE):
        days = [0, 9, *(round(dice.triangular(0, 9, 3)) for _ in range(size - 2))]
        onsets = [FIRST_DAY + datetime.timedelta(x) for x in days]
        counts = [dice.randint(1, 3) if "count" in given else 1 for _ in onsets]
        rows = {"onset": [*map(str, onsets), None], "town": dice.choices(TOWNS, k=size + 1)}
        people = pd.DataFrame(rows | ({"n": [*counts, 1]} if "count" in given else {}))
        result = epimagic.epicurve(people, onset="onset", interval="1 day", **given)
        check_report(result, excused=r"(\d+) intervals")  # A table lists the tied peaks instead.
        cases = sorted(x for x, n in zip(onsets, counts, strict=True) for _ in range(n))
        most = max(Counter(cases).values())
        peaks = [day for day, n in Counter(cases).items() if n == most]
        expected = {cases[0], cases[(len(cases) - 1) // 2], cases[-1]}
        (on_peak,) = (x for x in sentences(result) if "peak" in x)
        others = " ".join(x for x in sentences(result) if x != on_peak)
        assert set(dates_in(others)) == expected, others
        assert dates_in(on_peak) == peaks or f"{len(peaks)} intervals" in on_peak, on_peak
        assert re.search(rf"\b{most} cases?\b", on_peak), on_peak
