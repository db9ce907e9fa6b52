"""Seeded calls on rows, with their variables coded in many ways, and what to keep of a result.

The calls are the keys of data/rows_8d0be3c.jsonl, so no list or draw here may change.
"""

import datetime
import itertools
import math
import random
from dataclasses import dataclass, field

import pandas as pd

import epimagic


@dataclass(frozen=True)
class Coding:
    """A way to write a variable. Its `values` run from the least exposed, or ill, to the most."""

    column: str
    values: tuple
    kind: str = "plain"  # Or categorical, ordered, stata, condition or cut.
    labels: tuple = ()  # For Stata's codes.

    def __str__(self):
        levels = [f"{x}={y}" for x, y in zip(self.values, self.labels, strict=False)] or self.values
        kind = "" if self.kind == "plain" else f" {self.kind}"
        return f"{self.column}: {'/'.join(map(str, levels))}{kind}"

    @property
    def term(self):
        return f"{self.column} >= {self.values[-1]}" if self.kind == "condition" else self.column

    @property
    def levels(self):
        """As a user would name them in an option."""
        if self.kind == "cut":
            edges = self.values[1:]
            middle = [f"{low} to under {high}" for low, high in itertools.pairwise(edges)]
            return [f"under {edges[0]}", *middle, f"{edges[-1]} or over"]
        return ["no", "yes"] if self.kind == "condition" else list(self.labels or self.values)

    def written(self, ranks):
        if self.kind in ("cut", "condition"):
            return [self.values[rank] + row % 10 for row, rank in enumerate(ranks)]
        values = [self.values[rank] for rank in ranks]
        if self.kind in ("categorical", "ordered"):
            return pd.Categorical(values, self.values, ordered=self.kind == "ordered")
        return values


TWO_LEVELS = [
    Coding("smoke", (0, 1)),
    Coding("smoke", (1, 2)),
    Coding("dose", (10, 20)),
    Coding("smoke", ("no", "yes")),
    Coding("smoke", (False, True)),
    Coding("arm", ("A", "B")),
    Coding("arm", ("Placebo", "Drug")),
    Coding("arm", ("control", "treated")),
    Coding("dose", ("low", "high")),
    Coding("sex", ("female", "male")),
    Coding("smoke", ("never", "current")),
    Coding("smoke", ("Non-smoker", "Smoker")),
    Coding("water", ("well", "tap")),
    Coding("weight", (">= 2500 g", "< 2500 g")),
    Coding("bmi", (20, 30), "condition"),
    Coding("bmi", (20, 30), "cut"),
    Coding("arm", ("B", "A"), "categorical"),
    Coding("arm", ("B", "A"), "ordered"),
    Coding("smoke", ("yes", "no"), "categorical"),
    Coding("dose", ("high", "low"), "ordered"),
    Coding("smoke", (0, 1), "stata", ("no", "yes")),
    Coding("smoke", (0, 1), "stata", ("yes", "no")),
    Coding("sex", (0, 1), "stata", ("male", "female")),
    Coding("sex", (1, 2), "stata", ("male", "female")),
    Coding("smoke", (1, 2), "stata", ("Smoker", "Non-smoker")),
    Coding("arm", (1, 2), "stata", ("Drug", "Placebo")),
]
SEVERAL_LEVELS = [
    Coding("race", (1, 2, 3)),
    Coding("dose", (0, 1, 2)),
    Coding("arm", ("A", "B", "C")),
    Coding("arm", ("Placebo", "Aspirin", "Warfarin")),
    Coding("smoke", ("never", "former", "current")),
    Coding("dose", ("low", "medium", "high")),
    Coding("travel", ("walk", "bus", "car")),
    Coding("bmi", (20, 30, 40), "cut"),
    Coding("travel", ("walk", "bus", "car"), "categorical"),
    Coding("travel", ("walk", "bus", "car"), "ordered"),
    Coding("race", (1, 2, 3), "stata", ("white", "black", "other")),
    Coding("smoke", (1, 2, 3), "stata", ("current", "former", "never")),
]
EXPOSURES = [*TWO_LEVELS, *SEVERAL_LEVELS]
EVIDENT_OUTCOMES = [Coding("ill", (0, 1)), Coding("ill", ("no", "yes"))]
OUTCOMES = [
    *EVIDENT_OUTCOMES,
    Coding("ill", (False, True)),
    Coding("status", (1, 2)),
    Coding("result", (10, 20)),
    Coding("result", ("A", "B")),
    Coding("result", ("negative", "positive")),
    Coding("status", ("control", "case")),
    Coding("status", ("alive", "dead")),
    Coding("status", ("well", "ill")),
    Coding("pressure", ("low", "high")),
    Coding("birthweight", (">= 2500 g", "< 2500 g")),
    Coding("low", (">= 2500 g", "< 2500 g")),
    Coding("sbp", (130, 140), "condition"),
    Coding("sbp", (130, 140), "cut"),
    Coding("ill", ("no", "yes"), "categorical"),
    Coding("result", ("B", "A"), "ordered"),
    Coding("ill", (0, 1), "stata", ("no", "yes")),
    Coding("status", (0, 1), "stata", ("alive", "dead")),
    Coding("low", (0, 1), "stata", (">= 2500 g", "< 2500 g")),
    Coding("ill", (1, 2), "stata", ("yes", "no")),
    Coding("status", (1, 2), "stata", ("case", "control")),
    Coding("status", (1, 2), "stata", ("alive", "dead")),
    Coding("grade", (1, 2, 3)),
    Coding("grade", ("mild", "moderate", "severe")),
    Coding("grade", (1, 2, 3), "stata", ("worse", "same", "better")),
]
PEOPLE = 120


def people(exposures, outcomes):
    """Ranks of exposure and outcome, and other columns. Any swap of levels changes the figures."""
    dice = random.Random(f"{exposures} x {outcomes}")
    x = dice.choices(range(exposures), [5, 3, 2][:exposures], k=PEOPLE)
    y = [sum(dice.random() < 0.22 + 0.24 * rank for _ in range(1, outcomes)) for rank in x]
    first_day = datetime.date(2024, 5, 28)
    others = {
        "town": dice.choices(["Ely", "Ayr"], k=PEOPLE),
        "age": dice.choices(range(20, 70), k=PEOPLE),
        "years": dice.choices(range(1, 13), k=PEOPLE),
        "n": dice.choices(range(1, 4), k=PEOPLE),
        "onset": [str(first_day + datetime.timedelta(x)) for x in dice.choices(range(5), k=PEOPLE)],
        "family": [row // 4 for row in range(PEOPLE)],
    }
    return x, y, others


@dataclass(frozen=True)
class Call:
    analysis: str
    exposure: Coding
    outcome: Coding
    options: dict
    source: str = "frame"  # Or text. Value labels always come in a Stata file.
    declared: dict = field(default_factory=dict)  # The options of `dataset`.

    def __str__(self):
        data = f"{self.source} [{self.exposure}; {self.outcome}]"
        if self.declared:
            data = f"dataset({data}, {arguments(self.declared)})"
        return f"{self.analysis}({data}, {arguments(self.options)})"

    def data(self, folder):
        x, y, others = people(len(self.exposure.values), len(self.outcome.values))
        codings = {self.exposure: x, self.outcome: y}
        named = arguments(self.options)
        frame = pd.DataFrame(
            {coding.column: coding.written(ranks) for coding, ranks in codings.items()}
            | {name: values for name, values in others.items() if f"'{name}" in named}
        )
        labels = {c.column: dict(zip(c.values, c.labels, strict=True)) for c in codings if c.labels}
        if labels:
            frame.to_stata(path := folder / "people.dta", write_index=False, value_labels=labels)
            return path
        return frame.to_csv(index=False) if self.source == "text" else frame

    def run(self, folder):
        """The result. A file, if one is needed, is written in `folder`."""
        data = self.data(folder)
        if self.declared:
            data = epimagic.dataset(data, **self.declared)
        return getattr(epimagic, self.analysis)(data, **self.options)


def arguments(options):
    return ", ".join(f"{name}={value!r}" for name, value in options.items())


# Each use of an analysis: the options that it always has, and those that are drawn for it.
SIDES = "exposed unexposed event as_typed order"
USES = [
    ("twobytwo", {}, f"{SIDES} count where design"),
    ("stratified", {"by": "town"}, f"{SIDES} count where design"),
    ("compare", {}, "exposed unexposed event as_typed count by where design"),
    ("crosstab", {}, "event reference order count where design"),
    ("paired", {}, f"{SIDES} count where design"),
    ("rates", {"time": "years"}, f"{SIDES} reference by where"),
    ("standardize", {"time": "years", "by": "town", "standard": [2, 1]}, "event reference order"),
    ("proportion", {}, "event as_typed count where"),
    ("diagnostic", {}, f"{SIDES} count where"),
    ("agreement", {}, "order count where"),
    ("goodness_of_fit", {}, "order count where"),
    ("bias", {"exposure_sensitivity": 0.95}, f"{SIDES} count design"),
    ("regress", {"adjust_for": "age"}, f"{SIDES} reference count where design categorical linear"),
    ("regress", {"time": "years"}, f"{SIDES} reference where categorical linear"),
    ("regress", {"matched": "family"}, f"{SIDES} reference categorical linear"),
    ("regress", {"interaction": "town"}, f"{SIDES} reference design categorical"),
    (
        "survival",
        {"time": "years"},
        "exposed unexposed event order reference count by where design",
    ),
    ("describe", {}, "order count where"),
    ("epicurve", {"onset": "onset"}, "order count where"),
]
ONE_VARIABLE = ("proportion", "goodness_of_fit", "epicurve")


def roles(analysis, x, y):
    if analysis == "describe":
        return {"by": x.term, "columns": [y.term, "age"], "tests": True}
    if analysis == "epicurve":
        return {"by": y.term}
    return {"outcome": y.term} | ({} if analysis in ONE_VARIABLE else {"exposure": x.term})


def drawn(option, x, y, dice):
    """A value for an option."""
    if option in ("exposed", "unexposed", "reference", "event"):
        return dice.choice((y if option == "event" else x).levels)
    if option == "order":
        return dice.sample(x.levels, len(x.levels))
    if option == "design":
        return dice.choice(["cohort", "case-control", "trial", "cross-sectional"])
    if option in ("categorical", "linear"):
        return x.column
    return {"as_typed": True, "count": "n", "by": "town", "where": "age >= 30"}[option]


def call(use, x, y, chosen, dice):
    analysis, always, _ = use
    if analysis in ("paired", "agreement"):  # Two measurements of one thing.
        x = Coding("first", y.values, y.kind, y.labels)
    used = [y] if analysis in ONE_VARIABLE else [x, y]
    options = (
        roles(analysis, x, y) | always | {name: drawn(name, used[0], y, dice) for name in chosen}
    )
    if cuts := {c.column: list(c.values[1:]) for c in used if c.kind == "cut"}:
        options["cut"] = cuts
    declared = {}
    if "order" in options and dice.random() < 0.5:
        declared["order"] = {used[0].column: options.pop("order")}
    if cuts and (declared or dice.random() < 0.4):
        declared["cut"] = options.pop("cut")
    is_typed = {x.kind, y.kind} & {"categorical", "ordered", "stata"}
    source = "frame" if is_typed or dice.random() < 0.5 else "text"
    return Call(analysis, x, y, options, source, declared)


def calls_of(use):
    """Each coding with no option to settle it, and then each option with a few codings."""
    analysis, always, options = use
    dice = random.Random(f"{analysis} {always}")
    if analysis in (*ONE_VARIABLE, "paired", "agreement"):
        plain = [(Coding("x", (0, 1)), y) for y in [*OUTCOMES, *SEVERAL_LEVELS]]
        pairs = [*plain, *((Coding("x", (0, 1)), y) for y in TWO_LEVELS)]
    else:
        plain = [(x, dice.choice(EVIDENT_OUTCOMES)) for x in EXPOSURES]
        plain += [(dice.choice([EXPOSURES[0], EXPOSURES[3]]), y) for y in OUTCOMES[2:]]
        pairs = plain
    for x, y in plain:
        yield call(use, x, y, [], dice)
    for option in options.split():
        about_exposure = option in ("exposed", "unexposed", "reference", "categorical", "linear")
        suited = pairs[: len(EXPOSURES)] if about_exposure or option == "order" else pairs
        if option == "event" and pairs is plain:
            suited = pairs[len(EXPOSURES) :]
        for x, y in dice.sample(suited, 6 if about_exposure or option in ("event", "order") else 2):
            second = [dice.choice(options.split())] if dice.random() < 0.3 else []
            yield call(use, x, y, [option, *second], dice)


def calls_with_numbers():
    """A number as the exposure, and each coding as a covariate or a modifier."""
    ill = EVIDENT_OUTCOMES[0]
    for x in EXPOSURES:
        cut = {"cut": {x.column: list(x.values[1:])}} if x.kind == "cut" else {}
        options = {"outcome": "ill", "exposure": "age", "adjust_for": x.term}
        yield Call("regress", x, ill, options | cut)
        options = {"outcome": "ill", "exposure": "age >= 45", "interaction": x.term}
        yield Call("regress", x, ill, options | cut)
    for model in ({"time": "years"}, {"matched": "family"}, {"interaction": "smoke"}):
        yield Call("regress", EXPOSURES[0], ill, {"outcome": "ill", "exposure": "age"} | model)


def calls():
    """Each call, by its text."""
    found = [*(x for use in USES for x in calls_of(use)), *calls_with_numbers()]
    return {str(x): x for x in found}


FIGURES = ("value", "lower", "upper", "statistic", "df", "p")


def listed(value):
    """With lists for tuples, as JSON has it."""
    return [listed(x) for x in value] if isinstance(value, tuple | list) else value


def records(result):
    """Each record's kind, name, method and figures, with None for one that does not apply."""
    return [
        [row["kind"], row["name"], row["method"]]
        + [None if math.isnan(row[key]) else row[key] for key in FIGURES]
        for row in result.to_records()
    ]
