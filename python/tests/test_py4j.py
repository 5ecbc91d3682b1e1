"""The PySpark path over a real Py4J gateway. Two small classes stand in for PySpark's, which only hold Java objects."""

from __future__ import annotations

import subprocess
import sys
import types
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Iterator

import pytest

import gateway
import latentpanel
from latentpanel import _command

pytestmark = pytest.mark.filterwarnings("ignore::latentpanel.LatentPanelWarning")

DATA = Path(__file__).parent.parent / "examples" / "data" / "pwt-growth.csv"
MODEL = {"unit": "isocode", "time": "year", "y": "diff(log(emp))", "x": ["diff(log(rgdpna))"]}


class DataFrame:
    __module__ = "pyspark.sql.dataframe"

    def __init__(self, inner: Any, session: Any) -> None:
        self._jdf = inner
        self.sparkSession = session


@contextmanager
def client(port: int) -> Iterator[Any]:
    """The JVM's packages, through Py4J's own client where that is installed."""
    try:
        from py4j.java_gateway import GatewayParameters, JavaGateway
    except ImportError:
        yield gateway.JavaPackage(port)
    else:
        real = JavaGateway(gateway_parameters=GatewayParameters(port=port))
        yield real.jvm
        real.shutdown()


@pytest.fixture
def rows(monkeypatch: pytest.MonkeyPatch) -> Iterator[DataFrame]:
    monkeypatch.setitem(sys.modules, "pyspark", types.SimpleNamespace())
    monkeypatch.setitem(sys.modules, "pyspark.sql", types.SimpleNamespace(DataFrame=DataFrame))
    monkeypatch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
    home = _command.launcher().parent
    command = [
        "java", f"@{home}/conf/jvm.options", "-XX:TieredStopAtLevel=1", "-XX:+UseParallelGC",
        f"-Dlog4j2.configurationFile={home}/conf/log4j2.properties", "-cp", f"{latentpanel.jar()}:{home}/lib/jars/*",
        "py4j.GatewayServer", "--die-on-broken-pipe", "0",
    ]
    # The server listens on loopback, prints its port, and ends when its input is closed.
    server = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    with server, client(int(server.stdout.readline())) as jvm:
        builder = jvm.org.apache.spark.sql.SparkSession.builder()
        inner = builder.master("local[2]").config("spark.ui.enabled", "false").getOrCreate()
        session = types.SimpleNamespace(_jvm=jvm, _jsparkSession=inner)
        yield DataFrame(inner.read().option("header", "true").option("inferSchema", "true").csv(str(DATA)), session)
        inner.stop()


def test_a_spark_frame_is_fitted_saved_and_predicted(rows: DataFrame, tmp_path: Path) -> None:
    result, local = latentpanel.fit(rows, **MODEL), latentpanel.fit(DATA, **MODEL)
    assert result.summary() == local.summary()
    assert result.warnings == local.warnings != []
    assert "The groups on the map" in result.report()
    result.save(tmp_path / "saved")
    loaded = latentpanel.load(tmp_path / "saved", rows.sparkSession)
    assert loaded.checks._jdf.count() == len(latentpanel.load(tmp_path / "saved").checks)
    assert loaded.predict(rows)._jdf.count() == rows._jdf.count()
    with pytest.raises(latentpanel.InputError, match="Did you mean 'effects'"):
        latentpanel.fit(rows, efects="unit", **MODEL)
