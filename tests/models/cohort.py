"""A made-up cohort, from formulas alone so that R can be given the very same rows."""

import numpy as np
import pandas as pd
import pytest

import epimagic


def _even(n, root):
    """Numbers that spread evenly from 0 to 1."""
    return n * np.sqrt(root) % 1


def cohort(size=240):
    n = np.arange(1, size + 1)
    rows = pd.DataFrame({"id": n, "family": n // 4, "site": n % 3})
    rows["age"] = np.round(40 + 30 * _even(n, 2), 1)
    rows["smoker"] = (_even(n, 3) < rows.age / 120).astype(int)
    rows["dose"] = np.array(["low", "medium", "high"])[(3 * _even(n, 5)).astype(int)]
    hazard = np.exp(0.6 * rows.smoker + 0.03 * (rows.age - 55)) / 12
    rows["entry"] = np.floor(5 * _even(n, 7))
    rows["exit"] = rows.entry + np.ceil(-np.log(_even(n, 11)) / hazard)  # So ties are many.
    rows["died"] = (_even(n, 13) < 0.75).astype(int)
    noise = 25 * (_even(n, 17) - 0.5) + 10 * _even(rows.family, 19)
    rows["sbp"] = np.round(110 + 6 * rows.smoker + 0.02 * (rows.age - 40) ** 2 + noise, 1)
    return rows


COHORT = cohort()
SMOKING = {"exposure": "smoker", "adjust_for": "age"}
COX = {"model": "cox", "outcome": "died", "time": "exit - entry"}
LATE = {"model": "cox", "outcome": "died", "entry": "entry", "exit": "exit", "origin": 0}


def refusal(rows=COHORT, **options):
    with pytest.raises(epimagic.TableError) as caught:
        epimagic.regress(rows, **options)
    return str(caught.value)
