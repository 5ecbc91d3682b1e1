"""A fitted model, whichever way it was fitted."""

from __future__ import annotations

import html
import os
from abc import ABC, abstractmethod
from typing import Any, Union

from ._options import Value

# A pandas or PySpark object. Neither library's types can be named without having it installed.
Frame = Any
PathLike = Union[str, "os.PathLike[str]"]
Data = Union[Frame, PathLike]


class Result(ABC):
    """Each output table is an attribute, as a frame of the kind that was fitted. A notebook shows the report."""

    @property
    @abstractmethod
    def table_names(self) -> list[str]:
        """The names that ``table`` takes."""

    @property
    @abstractmethod
    def warnings(self) -> list[str]:
        """What to know before using the estimates."""

    @abstractmethod
    def table(self, name: str) -> Frame:
        """An output table by the name of its file, such as ``checks``."""

    @abstractmethod
    def summary(self) -> str:
        """The text that the command line prints, with the warnings."""

    @abstractmethod
    def report(self) -> str:
        """The page report.html."""

    @abstractmethod
    def predict(self, data: Data, **options: Value) -> Frame:
        """A frame's rows with their group, fitted value, residual and forecast; for a path, the table of predict."""

    @abstractmethod
    def save(self, path: PathLike, *, overwrite: bool = False) -> None:
        """Writes the output folder, which ``latentpanel.load`` opens."""

    @property
    def coefficients(self) -> Frame:
        """A row for each group and term."""
        return self.table("coefficients")

    @property
    def units(self) -> Frame:
        """A row for each unit."""
        return self.table("units")

    def __getattr__(self, name: str) -> Frame:
        if name.startswith("_") or name == "table_names" or name not in self.table_names:
            raise AttributeError(f"The result has no attribute or table {name!r}.")
        return self.table(name)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.table_names]

    def __repr__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        """In a frame of its own, so that the page and the notebook cannot touch each other."""
        return (
            f'<iframe sandbox="allow-scripts allow-downloads" srcdoc="{html.escape(self.report())}"'
            ' style="width: 100%; height: 720px; border: 0; background: white"></iframe>'
        )
