"""Fits through the command line. The result is an output folder, read with pandas."""

from __future__ import annotations

import json
import os
import shutil
import tempfile
from pathlib import Path
from typing import Mapping

import pandas as pd

from . import _command
from ._errors import InputError
from ._options import Value, as_flags, as_texts
from ._result import Data, Frame, PathLike, Result

_ROW = "latentpanel_row"
_ADDED = ["group", "fitted", "residual"]
_FORECASTS = ["forecast", "forecast_low", "forecast_high"]
_TEXTS = ("unit", "time", "term", "slice", "label", "variable", "hypothesis", "possible_groups")
_PAGES = ("result.json", "summary.txt", "report.html", "coefficients.md", "coefficients.tex")
_WRITTEN = {"delimiter": ",", "decimal": "point", "encoding": "UTF-8"}


def _flat(frame: Frame) -> Frame:
    """With the named levels of its index among its columns."""
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"The data are a {type(frame).__name__}. Pass a pandas or PySpark DataFrame, or a path.")
    levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
    return frame.reset_index(levels) if levels else frame


def _source(data: Data, path: Path, options: dict[str, str]) -> str:
    """The path to read. A frame is written there first, and the options then say how."""
    if isinstance(data, (str, os.PathLike)):
        return os.fspath(data)
    frame = _flat(data)
    flags = {name: "Int64" for name, kind in frame.dtypes.items() if pd.api.types.is_bool_dtype(kind)}
    frame.astype(flags).to_csv(path, index=False)
    options.update(_WRITTEN)
    return str(path)


def _read(path: Path) -> Frame:
    if path.is_dir():
        return pd.read_parquet(path)
    table = pd.read_csv(
        path, dtype=dict.fromkeys(_TEXTS, str), keep_default_na=False, na_values=[""], float_precision="round_trip"
    )
    for name in table.columns.intersection(_TEXTS):
        # The apostrophe only keeps a spreadsheet from computing the text.
        table[name] = table[name].replace("^'(?=[-=+@\t\r])", "", regex=True)
    return table


def fit(data: Data, options: Mapping[str, str]) -> Result:
    data = _flat(data) if isinstance(data, pd.DataFrame) else data
    scratch = tempfile.TemporaryDirectory(prefix="latentpanel-")
    written = Path(scratch.name, "DataFrame")
    given = {"out": str(Path(scratch.name, "result")), **options}
    source = _source(data, written, given)
    try:
        _command.run(["fit", *as_flags(given), "--", source])
    finally:
        written.unlink(missing_ok=True)
    names: dict[str, object] = {}
    if isinstance(data, pd.DataFrame) and options["unit"] in data.columns:
        units = data[options["unit"]].drop_duplicates()
        names = dict(zip(units.astype(str).str.strip(), units))
    return FolderResult(given["out"], names, scratch)


class FolderResult(Result):
    """``names`` gives the caller's own value for each unit, so that tables merge with the data."""

    def __init__(
        self,
        path: PathLike,
        names: Mapping[str, object] | None = None,
        scratch: tempfile.TemporaryDirectory[str] | None = None,
    ) -> None:
        self._folder = Path(path).resolve()
        self._names = names or {}
        self._scratch = scratch
        if not (self._folder / "result.json").is_file():
            raise InputError(f"{os.fspath(path)} holds no result.json. Name the local output folder of a fit.")

    def _text(self, name: str) -> str:
        return (self._folder / name).read_text(encoding="utf-8")

    def _tables(self) -> dict[str, Path]:
        return {path.stem: path for path in sorted(self._folder.iterdir()) if path.suffix in (".csv", ".parquet")}

    @property
    def table_names(self) -> list[str]:
        return list(self._tables())

    @property
    def warnings(self) -> list[str]:
        return list(json.loads(self._text("result.json"))["warnings"])

    def table(self, name: str) -> Frame:
        if name not in self._tables():
            raise InputError(f"The result has no table {name!r}. It has: {', '.join(self._tables())}.")
        table = _read(self._tables()[name])
        if "unit" in table.columns and table["unit"].isin(self._names).all():
            table["unit"] = table["unit"].map(self._names)
        return table

    def summary(self) -> str:
        return self._text("summary.txt")

    def report(self) -> str:
        return self._text("report.html")

    def predict(self, data: Data, **options: Value) -> Frame:
        given = as_texts(options)
        if isinstance(data, pd.DataFrame) and not given.keys() & {"wide", "series"}:
            taken = data.columns.intersection(_ADDED)
            if len(taken) > 0:
                raise InputError(f"The DataFrame has a column {taken[0]!r} already. Rename it first.")
            numbered = data.assign(**{_ROW: range(len(data))})
            table = self._predicted(numbered, {**given, "keep": _ROW})
            table = table.set_index(table[_ROW].astype(int)).reindex(range(len(data))).astype({"group": "Int64"})
            added = {name + "_latentpanel" * (name in data.columns): name for name in _ADDED + _FORECASTS}
            return data.assign(**{name: table[ours].array for name, ours in added.items()})
        return self._predicted(data, given)

    def _predicted(self, data: Data, options: dict[str, str]) -> Frame:
        with tempfile.TemporaryDirectory(prefix="latentpanel-") as scratch:
            out = Path(scratch, "predicted.csv")
            source = _source(data, Path(scratch, "DataFrame"), options)
            _command.run(["predict", *as_flags(options), f"--out={out}", "--", str(self._folder), source], warn=True)
            return _read(out)

    def save(self, path: PathLike, *, overwrite: bool = False) -> None:
        target = Path(path).resolve()
        if target == self._folder:
            return
        old = list(target.iterdir()) if target.is_dir() else [target] if target.exists() else []
        if old and not (overwrite and _is_result(target)):
            raise InputError(f"{target} already exists. overwrite=True replaces an earlier result, and nothing else.")
        for entry in old:
            shutil.rmtree(entry) if entry.is_dir() else entry.unlink()
        # Without result.json a folder is no result, so that comes last.
        shutil.copytree(self._folder, target, dirs_exist_ok=True, ignore=shutil.ignore_patterns("result.json"))
        shutil.copy(self._folder / "result.json", target)


def _is_result(folder: Path) -> bool:
    """Whether it holds a result, and only the files that the result names."""
    if not (folder / "result.json").is_file():
        return False
    saved = json.loads((folder / "result.json").read_text(encoding="utf-8"))
    parts = [saved, *(part["result"] for part in saved.get("slices", []) if part["result"])]
    tables = {table["name"] for part in parts for table in part.get("tables", []) + part.get("unitTables", [])}
    tables |= {"coefficients", "pooled", "selection", "tests", "slices", "across"}
    return all(
        entry.name in _PAGES or (entry.stem in tables and entry.suffix in (".csv", ".parquet"))
        for entry in folder.iterdir()
    )
