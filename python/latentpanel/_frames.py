"""A pandas frame as a CSV file with one line a row."""

from __future__ import annotations

import re
from pathlib import Path

import pandas as pd

from ._errors import InputError
from ._result import Frame

NAME = "DataFrame"
_BREAKS = re.compile("[\r\n]")


def _name(column: object) -> str:
    """The levels of a MultiIndex column are joined by underscores."""
    parts = [str(part) for part in column if part != ""] if isinstance(column, tuple) else [str(column)]
    return _BREAKS.sub(" ", "_".join(parts))


def _flat(frame: Frame) -> Frame:
    """With plain names, and the named levels of its index among its columns."""
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"The data are a {type(frame).__name__}. Pass a pandas or PySpark DataFrame, or a path.")
    named = frame.set_axis([_name(column) for column in frame.columns], axis=1)
    levels = [name for name in named.index.names if name is not None and name not in named.columns]
    return (named.reset_index(levels) if levels else named).reset_index(drop=True)


def _cells(column: Frame) -> Frame:
    """A week is its first day, a timedelta its seconds, and a boolean 0 or 1."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        column = column.astype(object).infer_objects()
    if isinstance(column.dtype, pd.PeriodDtype) and column.dtype.freq.name.startswith("W"):
        return column.dt.start_time
    if pd.api.types.is_timedelta64_dtype(column):
        return column.dt.total_seconds()
    if pd.api.types.infer_dtype(column) == "boolean":
        return column.astype("boolean").astype("Int64")
    if pd.api.types.is_object_dtype(column) or pd.api.types.is_string_dtype(column):
        return column.map(lambda cell: _BREAKS.sub(" ", str(cell)), na_action="ignore")
    return column


def write(frame: Frame, path: Path) -> dict[str, str]:
    """Gives the options that say how the file is written."""
    flat = _flat(frame)
    pd.concat([_cells(column) for _, column in flat.items()], axis=1).to_csv(path, index=False)
    return {"delimiter": ",", "decimal": "point", "encoding": "UTF-8"}


def unit_names(frame: Frame, unit: str) -> dict[str, object]:
    """The frame's own value for each unit, by the name that the program gives it."""
    flat = _flat(frame)
    if unit not in flat.columns:
        return {}
    units = flat[unit].drop_duplicates()
    return dict(zip(_cells(units).astype(str).str.strip(), units))


def by_row(message: str, frame: Frame) -> str:
    """The message with the frame's rows in place of the file's lines."""

    def row(line: re.Match[str]) -> str:
        position = int(line[1]) - 2
        return f"DataFrame, row {frame.index[position]} (position {position})" if position >= 0 else NAME

    return re.sub(NAME + r", line (\d+)", row, message)
