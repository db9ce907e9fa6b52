"""Columns that were simulated, as a dataset."""

from collections.abc import Mapping
from typing import Any

lazy import pandas as pd

from .dataset import Dataset, dataset


def of_columns(columns: Mapping[str, Any], title: str) -> Dataset:
    made = dataset(pd.DataFrame(columns))
    vars(made)["_title"] = title
    return made
