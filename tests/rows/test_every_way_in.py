"""One random study, through every file type and engine into every analysis, against pandas."""

from functools import cache

import numpy as np
import pandas as pd
import pyreadstat
import pytest
import rdata

import epimagic as e
from tests.samples import TABLED

SIZE = 240
LABELS = {"smoke": {1: "No", 2: "Yes", 8: "Refused"}, "dose": {1: "none", 2: "trace", 3: "full"}}
DOSES = list(LABELS["dose"].values())
DATES = ["born", "start", "stop"]
FIRST_DAY = pd.Timestamp("2001-03-01")


@cache
def study(seed):
    """With coded labels, the missing codes 8 and 99, blanks, decimals and dates."""
    dice = np.random.default_rng(seed)

    def some(values, rare):
        drawn = dice.choice(values, SIZE).astype(float)
        return np.where(dice.random(SIZE) < 0.06, rare, drawn)

    def days(least, most):
        return pd.to_timedelta(dice.integers(least, most, SIZE), "D")

    start = pd.Timestamp("2000-01-01") + days(0, 2000)
    return pd.DataFrame(
        {
            "smoke": some([1, 2], 8),
            "dose": some([1, 2, 3], np.nan),
            "fever": some([0, 0, 1], np.nan),
            "cough": some([0, 0, 1], np.nan),
            "glucose": some(np.arange(57, 66) / 10, 99),
            "born": start - days(14_000, 24_000),
            "start": start,
            "stop": pd.Series(start + days(1, 5000)).mask(dice.random(SIZE) < 0.03),
        }
    )


def worded(coded):
    return coded.assign(
        smoke=coded.smoke.map(LABELS["smoke"]),
        dose=pd.Categorical(coded.dose.map(LABELS["dose"]), DOSES, ordered=True),
    )


def with_serials(frame):
    return frame.assign(**{x: (frame[x] - pd.Timestamp("1899-12-30")).dt.days for x in DATES})


def write_statistical(kind):
    def write(coded, path):
        more = {"missing_ranges": {"smoke": [8]}} if kind == "sav" else {}
        getattr(pyreadstat, f"write_{kind}")(coded, str(path), variable_value_labels=LABELS, **more)

    return write


def write_r(coded, path):
    frame = worded(coded).assign(**{x: coded[x].dt.strftime("%d %b %Y") for x in DATES})
    texts = dict.fromkeys([*DATES, "smoke"], "string[python]")
    rdata.write_rds(path, frame.astype(texts | {"dose": object}).astype({"dose": "string[python]"}))


def write_sas(coded, path):
    pyreadstat.write_xport(worded(coded).astype({"dose": object}).fillna({"dose": ""}), str(path))


FILES = {
    "csv": lambda x, path: worded(x).to_csv(path, index=False),
    "european.csv": lambda x, path: worded(x).to_csv(
        path, index=False, sep=";", decimal=",", date_format="%d.%m.%Y"
    ),
    "tsv.gz": lambda x, path: worded(x).to_csv(path, sep="\t", na_rep="NA", date_format="%m/%d/%Y"),
    "xlsx": lambda x, path: worded(x).to_excel(path, index=False),
    "serials.xlsx": lambda x, path: with_serials(worded(x)).to_excel(path, index=False),
    "ods": lambda x, path: worded(x).to_excel(path, index=False),
    "parquet": lambda x, path: worded(x).astype({"glucose": "float32"}).to_parquet(path),
    "dta": write_statistical("dta"),
    "sav": write_statistical("sav"),
    "xpt": write_sas,
    "rds": write_r,
}
STEPS = {"missing": {"smoke": "Refused", "glucose": 99}, "where": "start >= '2001-03-01'"}
ILL, HIGH = "fever = 1 or cough = 1", "glucose > 6.1"
FOLLOWED = {"outcome": ILL, "entry": "start", "exit": "stop"}
BY_AGE = {"by": "age", "birth": "born", "split": {"age": [55]}}


def cleaned(coded):
    """The rows that are kept, with 0 for yes and 1 for no, so that they sort as a table does."""
    kept = coded[coded.start >= FIRST_DAY].astype({"fever": "Int8", "cough": "Int8"})
    answers = {
        "smoke": (kept.smoke == 2).astype("boolean").mask(kept.smoke == 8),
        "ill": (kept.fever == 1) | (kept.cough == 1),
        "high": (kept.glucose > 6.1).astype("boolean").mask(kept.glucose == 99),
    }
    return kept.assign(**{name: (~x).astype("Int8") for name, x in answers.items()})


def tally(rows, *names):
    sizes = rows.groupby(list(names)).size()
    return sizes.to_numpy().reshape(sizes.index.levshape) if names[1:] else sizes.to_numpy()


def events_and_years(rows, *names):
    """For those under 55 and then the others: each group's events and person-years."""
    rows = rows.dropna(subset=["ill", "stop", *names])
    first, last = ((rows[x] - rows.born).dt.days / 365.25 for x in ("start", "stop"))
    bands = [
        rows.assign(
            events=(rows.ill == 0) & (last > low) & (last <= high),
            years=last.clip(low, high) - first.clip(low, high),
        )
        for low, high in ((0, 55), (55, 200))
    ]
    return [x.groupby(list(names))[["events", "years"]].sum().to_numpy(float) for x in bands]


def expectations(rows):
    """Each analysis, with its options and its counts."""
    two = {"exposure": "smoke", "outcome": ILL}, tally(rows, "smoke", "ill")
    rates = (
        {"exposure": "smoke", **FOLLOWED, **BY_AGE},
        events_and_years(rows, "smoke"),
    )
    return {
        "twobytwo": two,
        "paired": two,
        "bias": two,
        "regress": (
            two[0] | {"adjust_for": ["dose", "glucose"]},
            tally(rows.dropna(subset=["dose", "high"]), "smoke", "ill"),
        ),
        "diagnostic": ({"exposure": HIGH, "outcome": ILL}, tally(rows, "high", "ill")),
        "agreement": ({"exposure": "fever", "outcome": "cough"}, tally(rows, "fever", "cough")),
        "stratified": (
            two[0] | {"by": "dose", "order": DOSES},
            tally(rows, "dose", "smoke", "ill"),
        ),
        "crosstab": (
            {"exposure": "dose", "outcome": "fever", "order": DOSES},
            tally(rows, "dose", "fever"),
        ),
        "compare": (
            {"exposure": ["smoke", HIGH], "outcome": ILL},
            [two[1], tally(rows, "high", "ill")],
        ),
        "proportion": ({"outcome": HIGH}, tally(rows, "high")),
        "goodness_of_fit": ({"outcome": "dose", "order": DOSES}, tally(rows, "dose")),
        "rates": rates,
        "standardize": (rates[0] | {"standard": [2, 1]}, [band[::-1] for band in rates[1]]),
    }


def check(data, seed):
    expected = expectations(cleaned(study(seed)))
    assert set(expected) == set(TABLED)
    prepared = e.dataset(data, **STEPS)
    for n, (name, (options, counts)) in enumerate(expected.items()):
        analysis = getattr(e, name)
        # Half take the steps as options and half from a dataset; each seed has other halves.
        is_direct = (n + seed) % 2
        result = analysis(data, **options, **STEPS) if is_direct else analysis(prepared, **options)
        np.testing.assert_allclose(result.counts, counts, rtol=1e-9, err_msg=name)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("kind", FILES)
@pytest.mark.exhaustive
def test_every_file_type(tmp_path, kind, seed):
    FILES[kind](study(seed), path := tmp_path / f"study.{kind}")
    check(path, seed)


@pytest.mark.parametrize("seed", range(2))
def test_every_engine(engine, seed):
    check(engine(worded(study(seed))), seed)
