"""A million rows joined to a million, against each engine's own join.

The times are processor times, summed over threads, so that a busy machine changes them little.
"""

import time
from statistics import median

import dask.dataframe as dd
import duckdb
import numpy as np
import pandas as pd
import polars as pl

import epimagic

from .measure import row

ROWS, REPEATS = 1_000_000, 3


def tables(kind):
    """People and their tests, in different orders. One person in twenty has no test."""
    random = np.random.default_rng(1)
    people = pd.DataFrame({"id": random.permutation(ROWS), "ill": random.integers(0, 2, ROWS)})
    tests = pd.DataFrame({"id": random.permutation(ROWS) + ROWS // 20})
    for frame, prefix in ((people, "age"), (tests, "titre")):
        frame[prefix] = random.normal(50, 10, ROWS)
        if kind != "whole numbers":
            frame["id"] = "P" + frame["id"].astype(str)
    if kind == "untidy text":
        people.loc[::100, "id"] = people["id"][::100].str.lower()
    return people, tests.assign(found=random.integers(0, 2, ROWS))


def merged(people, tests):
    return people.merge(tests, how="left", on="id")


def in_duckdb(frame):
    name = "_".join(frame.columns)
    duckdb.sql(f"DROP TABLE IF EXISTS {name}")
    duckdb.from_df(frame).create(name)
    return duckdb.table(name)


# How to put a pandas frame in each engine, and that engine's own join with every row made.
ENGINES = {
    "pandas": (lambda frame: frame, merged),
    "Polars": (
        lambda frame: pl.from_pandas(frame).lazy(),
        lambda people, tests: people.join(tests, "id", "left").collect(),
    ),
    "DuckDB": (in_duckdb, lambda people, tests: people.join(tests, "id", "left").to_arrow_table()),
    "Dask": (
        lambda frame: dd.from_pandas(frame, npartitions=4),
        lambda people, tests: merged(people, tests).compute(),
    ),
}


def processor_seconds(work, *arguments):
    start = time.process_time()
    work(*arguments)
    return time.process_time() - start


def joined(people, tests):
    return epimagic.dataset(people, join=tests, on="id")


def rows():
    for kind in ("whole numbers", "text", "untidy text"):
        frames = tables(kind)
        for name, (put, own_join) in ENGINES.items():
            sides = list(map(put, frames))
            # They take turns, so that both meet the same load.
            times = [
                (processor_seconds(joined, *sides), processor_seconds(own_join, *sides))
                for _ in range(REPEATS)
            ]
            ours, theirs = map(median, zip(*times, strict=True))
            yield row(f"join a million rows on {kind}, {name}", ours, theirs, 2)
