"""Parquet's types that need care."""

from datetime import datetime

import pyarrow as pa
import pytest
from pyarrow import parquet

import epimagic as e
from epimagic import TableError
from tests.samples import notes


def test_parquets_int96_after_2262(tmp_path):
    days = [datetime(2024, 5, 28), datetime(9999, 12, 31), datetime(1600, 1, 1)]
    path = tmp_path / "a.parquet"
    table = pa.table({"onset": pa.array(days, pa.timestamp("us"))})
    parquet.write_table(table, path, use_deprecated_int96_timestamps=True, store_schema=False)
    assert e.dataset(path).to_pandas()["onset"].tolist() == days
    assert e.proportion(path, outcome="year(onset) = 9999").counts == (1, 2)


def test_a_nested_column_of_parquet_is_noted(tmp_path):
    table = pa.table({"drugs": [["a"], []], "home": [{"town": "Ayr"}, None], "ill": [1, 0]})
    parquet.write_table(table, path := tmp_path / "a.parquet")
    assert "not plain: “drugs”, “home”" in notes(e.dataset(path))
    assert e.proportion(path, outcome="ill").counts == (1, 1)
    assert "ill" in str(e.describe(path))
    with pytest.raises(TableError, match="“drugs” holds lists"):
        e.proportion(path, outcome="drugs")
