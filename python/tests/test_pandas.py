"""The installed package, on frames and paths."""

from __future__ import annotations

import copy
import pickle
import subprocess
import sys
from pathlib import Path

import nbformat
import pandas as pd
import pytest
from nbclient import NotebookClient

import latentpanel
from latentpanel import _command

pytestmark = pytest.mark.filterwarnings("ignore::latentpanel.LatentPanelWarning")

EXAMPLES = Path(__file__).parent.parent / "examples"
DATA = EXAMPLES / "data" / "pwt-growth.csv"
OKUN = {"time": "year", "y": "diff(log(emp))", "x": ["diff(log(rgdpna))"], "effects": "twoway"}


@pytest.fixture(scope="module")
def frame() -> pd.DataFrame:
    return pd.read_csv(DATA, float_precision="round_trip")


@pytest.fixture(scope="module")
def result(frame: pd.DataFrame) -> latentpanel.Result:
    with pytest.warns(latentpanel.LatentPanelWarning, match="GAB"):
        return latentpanel.fit(frame, unit="isocode", **OKUN)


def test_a_frame_gives_the_command_lines_numbers(result: latentpanel.Result, tmp_path: Path) -> None:
    assert _command.launcher().is_relative_to(sys.prefix) and Path(latentpanel.jar()).is_file()
    flags = "--unit isocode --time year --y diff(log(emp)) --x diff(log(rgdpna)) --effects twoway --out".split()
    subprocess.run(["bash", _command.launcher(), "fit", DATA, *flags, tmp_path], check=True, capture_output=True)
    expected = pd.read_csv(tmp_path / "coefficients.csv", float_precision="round_trip")
    pd.testing.assert_frame_equal(result.coefficients, expected, check_exact=True)
    assert result.summary() == (tmp_path / "summary.txt").read_text()
    assert "gross cells" in result.checks["check"].tolist()


def test_predictions_keep_the_rows_and_their_index(result: latentpanel.Result, frame: pd.DataFrame) -> None:
    rows = frame.sample(frac=1, random_state=1).set_index(["isocode", "year"])
    predicted = result.predict(rows)
    assert predicted.index.equals(rows.index)
    by_path = result.predict(DATA).astype({"time": int}).set_index(["unit", "time"])
    assert predicted["fitted"].tolist() == pytest.approx(by_path.loc[rows.index, "fitted"].tolist(), nan_ok=True)


def test_save_replaces_only_a_result(result: latentpanel.Result, tmp_path: Path) -> None:
    result.save(tmp_path / "saved")
    result.save(tmp_path / "saved", overwrite=True)
    pd.testing.assert_frame_equal(latentpanel.load(tmp_path / "saved").units, result.units)
    (tmp_path / "saved" / "mine.csv").touch()
    with pytest.raises(latentpanel.InputError, match="already exists"):
        result.save(tmp_path / "saved", overwrite=True)


def test_the_callers_types_survive(frame: pd.DataFrame) -> None:
    rows = frame.assign(id=frame.groupby("isocode").ngroup(), big=frame["hc"] > 2)
    rows["date"] = pd.to_datetime(rows["year"].astype(str))
    fitted = latentpanel.fit(rows, unit="id", time="date", y="log(emp)", x=["big"], groups=range(1, 2))
    assert len(fitted.units.merge(rows[["id"]].drop_duplicates(), left_on="unit", right_on="id")) == len(fitted.units)
    rows["id"] = rows["isocode"].replace({"USA": "=1+1", "FRA": "NA", "DEU": "a,\"b\"\nc", "CIV": "Côte"})
    named = latentpanel.fit(rows, unit="id", time="year", y="log(emp)", x="log(pop)", groups=1)
    assert {"=1+1", "NA", "a,\"b\"\nc", "Côte"} <= set(named.units["unit"])


def test_errors_are_the_programs(frame: pd.DataFrame, monkeypatch: pytest.MonkeyPatch) -> None:
    with pytest.raises(latentpanel.InputError, match="Did you mean 'isocode'"):
        latentpanel.fit(frame, unit="isocod", **OKUN)
    with pytest.raises(latentpanel.InputError, match="--weight-by"):
        latentpanel.fit(DATA, unit="isocode", weigth_by="pop", **OKUN)
    monkeypatch.setenv("LATENTPANEL_HOME", "nowhere")
    with pytest.raises(latentpanel.LatentPanelError, match="LATENTPANEL_HOME"):
        latentpanel.fit(DATA, unit="isocode", **OKUN)


def test_the_notebook_runs_in_a_kernel() -> None:
    notebook = nbformat.read(EXAMPLES / "okun.ipynb", as_version=4)
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": EXAMPLES}}).execute()
    pages = [out.get("data", {}).get("text/html", "") for cell in notebook.cells for out in cell.get("outputs", [])]
    assert any(page.startswith("<iframe") and "The groups on the map" in page for page in pages)


def test_rows_without_an_outcome_are_forecast(frame: pd.DataFrame) -> None:
    rows = frame[frame["year"] > 1990].assign(emp=lambda data: data["emp"].where(data["year"] < 2017))
    fitted = latentpanel.fit(rows, unit="isocode", holdout=2, membership_by="log(pop)", groups=2, **OKUN)
    with pytest.warns(latentpanel.LatentPanelWarning, match="random walk"):
        ahead = fitted.predict(rows).query("isocode == 'USA' and year >= 2017")
    assert (ahead["forecast_low"] < ahead["forecast"]).all() and (ahead["forecast"] < ahead["forecast_high"]).all()
    assert list(fitted.holdout["slopes"]) == ["groups", "pooled", "own"]
    assert "log(pop)" in set(fitted.membership["term"])


def test_a_result_owns_its_data(frame: pd.DataFrame, tmp_path: Path) -> None:
    rows = frame[frame["year"] > 2010]
    options = {"unit": "isocode", "time": "year", "x": "log(pop)", "groups": 1, "out": tmp_path, "overwrite": True}
    first = latentpanel.fit(rows, y="log(emp)", **options)
    estimate = first.coefficients["estimate"][0]
    assert latentpanel.fit(rows, y="10*log(emp)", **options).coefficients["estimate"][0] == pytest.approx(10 * estimate)
    copies = [first, copy.deepcopy(first), pickle.loads(pickle.dumps(first))]
    assert [one.coefficients["estimate"][0] for one in copies] == [estimate] * 3
    assert copies[2].predict(rows)["fitted"].max() < 8


def test_awkward_frames_are_read_and_errors_name_the_row(frame: pd.DataFrame) -> None:
    rows = frame.query("year > 2010 and isocode in ['USA', 'FRA', 'JPN']")[["isocode", "year", "emp", "pop"]]
    odd = rows["year"] % 2 == 1
    rows = rows.assign(
        isocode=rows["isocode"].replace({"USA": "'=x", "FRA": "=x"}),
        week=pd.PeriodIndex([pd.Period("2020-01-06", "W") + year for year in rows["year"] - 2011]),
        elapsed=pd.to_timedelta(rows["year"] - 2011, unit="D"),
        flag=odd.astype(object).where(rows["year"] > 2011, None),
        number=odd.astype(float).where(rows["year"] > 2011),
        note="two\rlines",
    )
    model = {"unit": "isocode", "y": "diff(emp)", "groups": 1}
    plain = latentpanel.fit(rows, time="year", x="number", **model)
    assert set(plain.units["unit"]) == {"'=x", "=x", "JPN"}
    nested = rows.set_axis(pd.MultiIndex.from_tuples((name, "a" * (name == "flag")) for name in rows.columns), axis=1)
    for data, time, x in [(rows, "week", "flag"), (nested, "elapsed", "flag_a")]:
        fitted = latentpanel.fit(data, time=time, x=x, **model)
        assert list(fitted.coefficients["estimate"]) == list(plain.coefficients["estimate"])
    assert list(fitted.predict(nested)["fitted"].dropna()) == list(plain.predict(rows)["fitted"].dropna())
    rows.loc[rows.index[4], "emp"] = float("inf")
    with pytest.raises(latentpanel.InputError, match=f"row {rows.index[4]} .position 4., column 'emp'"):
        latentpanel.fit(rows, time="year", x="number", **model)
