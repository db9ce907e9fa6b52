import sys

import pytest

from epimagic.rows.loading import source as sources
from tests.rows.people import ENGINES, SOURCES

SPARK_SETTINGS = {
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.driver.host": "127.0.0.1",
    "spark.ui.enabled": False,
    "spark.sql.session.timeZone": "UTC",
    # With so few rows, planning and compiling a query take far longer than running it.
    "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
    "spark.python.sql.dataFrameDebugging.enabled": False,
    "spark.sql.adaptive.enabled": False,
    "spark.sql.codegen.factoryMode": "NO_CODEGEN",
    "spark.sql.codegen.wholeStage": False,
    "spark.sql.shuffle.partitions": 1,
}


@pytest.fixture(params=SOURCES)
def source(request):
    return SOURCES[request.param]


@pytest.fixture
def spark(monkeypatch):
    from pyspark.sql import SparkSession

    monkeypatch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
    monkeypatch.setenv("PYSPARK_PYTHON", sys.executable)
    return SparkSession.builder.master("local[1]").config(map=SPARK_SETTINGS).getOrCreate()


@pytest.fixture(params=[*ENGINES, pytest.param("spark", marks=pytest.mark.spark)])
def engine(request, monkeypatch):
    """Put a pandas frame in an engine. So few rows are peeked at that the engine does the work."""
    monkeypatch.setattr(sources, "HEAD_ROWS", 6)
    if request.param == "spark":
        session = request.getfixturevalue("spark")
        return lambda frame: session.createDataFrame(ENGINES["arrow"](frame))
    return ENGINES[request.param]
