"""Large input, against pandas reading and grouping a CSV of a million rows."""

import tempfile
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd

import epimagic
from benchmarks.growth import matched_sets
from benchmarks.measure import row, side_by_side


def people(size):
    generator = np.random.default_rng(0)
    return pd.DataFrame(
        {
            "id": np.arange(size),
            "age": generator.integers(18, 90, size),
            "smoker": generator.choice(["yes", "no"], size),
            "ill": generator.integers(0, 2, size),
        }
    )


def refused(analysis, data):
    with suppress(epimagic.TableError):
        analysis(data)
        raise AssertionError("The input was not refused.")


def rows():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "people.csv"
        people(1_000_000).to_csv(path, index=False)
        unnamed = path.read_text()[:4_990_000].rpartition("\n")[0]
        sets, too_many = matched_sets(10_000), matched_sets(50_001)
        work = {
            "a CSV of a million rows": (
                lambda _: epimagic.twobytwo(path, exposure="smoker", outcome="ill"),
                2,
            ),
            "the codebook of that CSV, with its checks": (
                lambda _: epimagic.dataset(path)._repr_html_(),
                2,
            ),
            "10,000 matched sets from text": (
                lambda _: epimagic.stratified(sets, method="all").to_html(),
                5,
            ),
            "refusing 50,001 strata": (lambda _: refused(epimagic.stratified, too_many), 5),
            "refusing 5 MB of unnamed rows": (lambda _: refused(epimagic.stratified, unnamed), 5),
        }

        def theirs(_):
            return pd.read_csv(path).groupby(["smoker", "ill"]).size()

        for name, (ours, goal) in work.items():
            yield row(
                f"{name}: pandas on a million rows", *side_by_side(ours, theirs, range(6)), goal
            )
