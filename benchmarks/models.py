"""Whole calls of regress, report included, against statsmodels, R and each engine's group-by."""

import subprocess
import tempfile
import tracemalloc
from importlib.util import find_spec
from pathlib import Path
from statistics import median

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import statsmodels.api as sm

import epimagic
from benchmarks.measure import row, seconds, side_by_side

NUMBERS = [f"x{n}" for n in range(8)]
NAMED = {"exposure": "smoker", "outcome": "ill"}
CLOGIT = """library(survival); rows <- read.csv(commandArgs(TRUE))
fit <- function() system.time(summary(clogit(ill ~ smoker + x0 + x1 + strata(set), rows)))[[3]]
cat(median(replicate(6, fit())[-1]))"""
COXPH = """library(survival); given <- commandArgs(TRUE); rows <- read.csv(given[1])
fit <- function() system.time(summary(coxph(as.formula(given[2]), rows)))[[3]]
cat(min(replicate(2, fit())))"""


def people(size, numbers=NUMBERS):
    dice = np.random.default_rng(0)
    frame = pd.DataFrame(dice.normal(size=(size, len(numbers))), columns=numbers)
    frame["smoker"] = dice.integers(0, 2, size)
    log_odds = -1 + 0.7 * frame.smoker + 0.2 * frame[numbers].sum(axis=1)
    return frame.assign(ill=(dice.random(size) < 1 / (1 + np.exp(-log_odds))).astype(int))


def logistic(frame):
    return epimagic.regress(frame, **NAMED, adjust_for=NUMBERS).to_html()


def in_statsmodels(frame):
    design = sm.add_constant(frame[["smoker", *NUMBERS]])
    return sm.Logit(frame.ill, design).fit(disp=False).summary().as_html()


def peak_memory(frame, work=logistic):
    tracemalloc.start()
    work(frame)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def rows():
    small, large = people(100_000), people(1_000_000)
    times = side_by_side(logistic, in_statsmodels, [large] * 6)
    yield row("logistic, a million rows and 8 numbers: statsmodels", *times, 1)
    tenth = median(seconds(logistic, small) for _ in range(5))
    yield row("the same: a tenth of the rows", times[0], tenth, 12)
    yield row("the same, memory", peak_memory(large), peak_memory(small), 12, "MB")
    yield from linear_and_cox()
    yield twenty_exposures()
    yield matched()
    yield from grouped()


def twenty_exposures():
    """Ten numbers and ten yes/no columns, each crude and adjusted for three more."""
    covariates, exposures = NUMBERS[:3], [f"e{n}" for n in range(20)]
    frame, dice = people(100_000, covariates), np.random.default_rng(2)
    for n, name in enumerate(exposures):
        frame[name] = dice.integers(0, 2, len(frame)) if n % 2 else dice.normal(size=len(frame))

    def ours(rows):
        result = epimagic.regress(rows, exposure=exposures, outcome="ill", adjust_for=covariates)
        return result.to_html()

    def theirs(rows):
        models = [[name, *others] for name in exposures for others in ([], covariates)]
        return [sm.Logit(rows.ill, sm.add_constant(rows[x])).fit(disp=False).bse for x in models]

    times = side_by_side(ours, theirs, [frame] * 4)
    return row("20 exposures on 100,000 rows: statsmodels' forty fits", *times, 2)


def followed(size):
    frame, dice = people(size), np.random.default_rng(1)
    predictors = 0.5 * frame.smoker + 0.2 * frame[NUMBERS].sum(axis=1)
    frame["entry"], frame["time"] = dice.random(size), dice.exponential(np.exp(-predictors)) + 1e-4
    return frame.assign(exit=frame.entry + frame.time, y=predictors + dice.normal(size=size))


def linear(frame):
    return epimagic.regress(frame, exposure="smoker", outcome="y", adjust_for=NUMBERS).to_html()


def in_ols(frame):
    return sm.OLS(frame.y, sm.add_constant(frame[["smoker", *NUMBERS]])).fit().summary().as_html()


def cox(frame, is_late=False):
    times = {"entry": "entry", "exit": "exit", "origin": 0} if is_late else {"time": "time"}
    return epimagic.regress(frame, model="cox", **NAMED, adjust_for=NUMBERS, **times).to_html()


def in_lifelines(frame):
    from lifelines import CoxPHFitter

    return CoxPHFitter().fit(frame[["time", "ill", "smoker", *NUMBERS]], "time", "ill").summary


def in_r(program, frame, *arguments):
    """The seconds that an R program prints, after it has read the frame."""
    with tempfile.TemporaryDirectory() as folder:
        frame.to_csv(path := Path(folder) / "rows.csv", index=False)
        command = ["Rscript", "-e", program, path, *arguments]
        return float(subprocess.check_output(command, text=True))


def linear_and_cox():
    small, large = followed(100_000), followed(1_000_000)
    times = side_by_side(linear, in_ols, [large] * 6)
    yield row("linear, a million rows and 8 numbers: statsmodels", *times, 1)
    for name, span in (("Cox", "time"), ("Cox with delayed entry", "entry, exit")):
        is_late = span != "time"
        ours, tenth = (median(seconds(cox, x, is_late) for _ in range(3)) for x in (large, small))
        formula = f"Surv({span}, ill) ~ smoker + {' + '.join(NUMBERS)}"
        yield row(f"{name}, the same rows: R's coxph", ours, in_r(COXPH, large, formula), 0.5)
        yield row("the same: a tenth of the rows", ours, tenth, 15)
    yield row(
        "Cox, memory: a tenth of the rows", *(peak_memory(x, cox) for x in (large, small)), 12, "MB"
    )
    if find_spec("lifelines"):
        yield row("Cox, 100,000 rows: lifelines", *side_by_side(cox, in_lifelines, [small] * 3), 1)


def matched():
    frame = people(40_000, NUMBERS[:2])
    frame = frame.assign(set=frame.index // 4, ill=(frame.index % 4 == 0).astype(int))

    def ours():
        return epimagic.regress(frame, **NAMED, adjust_for="x0,x1", matched="set").to_html()

    theirs = in_r(CLOGIT, frame)
    return row(
        "10,000 matched sets: R's clogit", median(seconds(ours) for _ in range(5)), theirs, 1
    )


def grouped():
    frame, dice = people(10_000_000, []), np.random.default_rng(1)
    frame = frame.assign(race=dice.integers(1, 4, len(frame)), band=dice.integers(1, 7, len(frame)))
    keys, database = list(frame), duckdb.connect()
    database.from_df(frame).create("people")

    def ours(data):
        terms = {"adjust_for": "race,band", "categorical": "race,band"}
        return epimagic.regress(data, **NAMED, **terms).to_html()

    engines = {
        "pandas": (frame, lambda f: f.groupby(keys, dropna=False).size()),
        "Polars": (pl.from_pandas(frame), lambda f: f.group_by(keys).len()),
        "DuckDB": (
            database.table("people"),
            lambda f: f.aggregate(f"{', '.join(keys)}, count(*)").fetchall(),
        ),
    }
    for name, (data, own) in engines.items():
        times = side_by_side(ours, own, [data] * 8)
        yield row(f"logistic, 10 million rows of categories: {name} group-by", *times, 2)
