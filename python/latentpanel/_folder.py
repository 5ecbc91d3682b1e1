"""Fits through the command line. The result holds the output folder in memory, and reads it with pandas."""

from __future__ import annotations

import io
import json
import os
import shutil
import tempfile
from pathlib import Path
from typing import Mapping

import pandas as pd

from . import _command, _frames
from ._errors import InputError
from ._options import Value, as_flags, as_texts
from ._result import Data, Frame, PathLike, Result

_ROW = "latentpanel_row"
_ADDED = ["group", "fitted", "residual"]
_FORECASTS = ["forecast", "forecast_low", "forecast_high"]
_TEXTS = ("unit", "time", "term", "other_term", "slice", "label", "variable", "hypothesis", "possible_groups")
_TABLES = (".csv", ".parquet")
_PAGES = ("result.json", "summary.txt", "report.html", "coefficients.md", "coefficients.tex")


def _read(files: Mapping[str, bytes], name: str) -> Frame:
    if f"{name}.csv" not in files:
        parts = [files[path] for path in files if path.startswith(f"{name}.parquet") and path.endswith("parquet")]
        return pd.concat([pd.read_parquet(io.BytesIO(part)) for part in parts], ignore_index=True)
    table = pd.read_csv(
        io.BytesIO(files[f"{name}.csv"]),
        dtype=dict.fromkeys(_TEXTS, str),
        keep_default_na=False,
        na_values=[""],
        float_precision="round_trip",
    )
    for column in table.columns.intersection(_TEXTS):
        # The apostrophe only keeps a spreadsheet from computing the text.
        table[column] = table[column].replace("^'(?='*[-=+@\t\r])", "", regex=True)
    return table


def _run(command: str, options: Mapping[str, str], before: list[str], data: Data, scratch: str) -> None:
    """A frame is first written to the scratch folder."""
    warn = command == "predict"
    if isinstance(data, (str, os.PathLike)):
        _command.run([command, *as_flags(options), "--", *before, os.fspath(data)], warn=warn)
        return
    path = Path(scratch, _frames.NAME)
    written = _frames.write(data, path)
    try:
        _command.run([command, *as_flags({**options, **written}), "--", *before, str(path)], warn=warn)
    except InputError as error:
        raise InputError(_frames.by_row(str(error), data)) from None


def fit(data: Data, options: Mapping[str, str]) -> Result:
    with tempfile.TemporaryDirectory(prefix="latentpanel-") as scratch:
        given = {"out": str(Path(scratch, "result")), **options}
        _run("fit", given, [], data, scratch)
        names = _frames.unit_names(data, options["unit"]) if isinstance(data, pd.DataFrame) else {}
        return FolderResult(given["out"], names)


class FolderResult(Result):
    """Reads the whole folder at once, so that nothing which happens to the folder later can change it.

    ``names`` gives the caller's own value for each unit, so that tables merge with the data.
    """

    def __init__(self, path: PathLike, names: Mapping[str, object] | None = None) -> None:
        self._origin = Path(path).resolve()
        self._names = names or {}
        if not (self._origin / "result.json").is_file():
            raise InputError(f"{os.fspath(path)} holds no result.json. Name the local output folder of a fit.")
        self._files = _contents(self._origin)

    def _text(self, name: str) -> str:
        return self._files[name].decode("utf-8")

    @property
    def table_names(self) -> list[str]:
        entries = (Path(path.split("/")[0]) for path in self._files)
        return list(dict.fromkeys(entry.stem for entry in entries if entry.suffix in _TABLES))

    @property
    def warnings(self) -> list[str]:
        return list(json.loads(self._text("result.json"))["warnings"])

    def table(self, name: str) -> Frame:
        if name not in self.table_names:
            raise InputError(f"The result has no table {name!r}. It has: {', '.join(self.table_names)}.")
        table = _read(self._files, name)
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
            taken = [name for name in _ADDED if name in data.columns]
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
            folder, out = Path(scratch, "result"), Path(scratch, "predicted.csv")
            self._write(folder)
            _run("predict", {**options, "out": str(out)}, [str(folder)], data, scratch)
            return _read({out.name: out.read_bytes()}, out.stem)

    def _write(self, folder: Path) -> None:
        # Without result.json a folder is no result, so that comes last.
        for name in sorted(self._files, key="result.json".__eq__):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(self._files[name])

    def save(self, path: PathLike, *, overwrite: bool = False) -> None:
        target = Path(path).resolve()
        if target == self._origin and (target / "result.json").is_file() and _contents(target) == self._files:
            return
        old = list(target.iterdir()) if target.is_dir() else [target] if target.exists() else []
        if old and not (overwrite and _is_result(target)):
            raise InputError(f"{target} already exists. overwrite=True replaces an earlier result, and nothing else.")
        for entry in old:
            shutil.rmtree(entry) if entry.is_dir() else entry.unlink()
        self._write(target)


def _contents(folder: Path) -> dict[str, bytes]:
    entries = [entry for entry in sorted(folder.iterdir()) if entry.name in _PAGES or entry.suffix in _TABLES]
    files = [file for entry in entries for file in (sorted(entry.iterdir()) if entry.is_dir() else [entry])]
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in files if file.is_file()}


def _is_result(folder: Path) -> bool:
    """Whether it holds a result, and only the files that the result names."""
    if not (folder / "result.json").is_file():
        return False
    saved = json.loads((folder / "result.json").read_text(encoding="utf-8"))
    parts = [saved, *(part["result"] for part in saved.get("slices", []) if part["result"])]
    tables = {table["name"] for part in parts for table in part.get("tables", []) + part.get("unitTables", [])}
    tables |= {"coefficients", "pooled", "selection", "tests", "slices", "across"}
    return all(
        entry.name in _PAGES or (entry.stem in tables and entry.suffix in _TABLES)
        for entry in folder.iterdir()
    )
