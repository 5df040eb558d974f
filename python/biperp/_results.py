"""What a solve returns."""

from __future__ import annotations

import json
import os
from enum import StrEnum
from typing import TYPE_CHECKING, Any

from . import _core
from ._algebra import Variable
from ._files import File

if TYPE_CHECKING:
    from pandas import DataFrame


class Status(StrEnum):
    """How a solve ended. Each is equal to its name as a string."""

    optimal = "optimal"
    not_attained = "not_attained"
    infeasible = "infeasible"
    unbounded = "unbounded"
    time_limit = "time_limit"
    interrupted = "interrupted"
    numerical_trouble = "numerical_trouble"
    memory_limit = "memory_limit"


class Result:
    """The answer. `result[variable]` and `result["name"]` are a variable's value. It can be pickled."""

    def __init__(self, texts: tuple[str, str, str, str, str]) -> None:
        self._json, self._csv, self._text, self._summary, self._page = texts
        self._fields: dict[str, Any] = json.loads(self._json, parse_int=float)

    @property
    def status(self) -> Status:
        return Status(self._fields["status"])

    @property
    def objective(self) -> float | None:
        """The leader's, at the point; None if there is no point."""
        objective: float | None = self._fields["objective"]
        return objective

    @property
    def bound(self) -> float | None:
        """No feasible point is better. With `not_attained`, feasible points approach it."""
        bound: float | None = self._fields["bound"]
        return bound

    @property
    def variables(self) -> dict[str, float]:
        """The point, by name. It is empty if there is none."""
        return self._fields["variables"] or {}

    @property
    def level_objectives(self) -> list[float]:
        """Each level's value at the point, the leader's first."""
        return self._fields["level_objectives"] or []

    @property
    def limit(self) -> dict[str, float]:
        """With `not_attained`: the point that feasible points approach. It is not feasible itself."""
        return self._fields.get("limit") or {}

    @property
    def seconds(self) -> float:
        return float(self._fields["seconds"])

    @property
    def nodes(self) -> int:
        return int(self._fields["nodes"])

    @property
    def message(self) -> str:
        """With `numerical_trouble`, what went wrong."""
        return str(self._fields.get("message", ""))

    @property
    def statistics(self) -> list[dict[str, Any]]:
        """With `stats=True`: each step's `group`, `name`, `calls`, `successes` and `seconds`."""
        rows = self._fields.get("statistics", [])
        return [row | {"calls": int(row["calls"]), "successes": int(row["successes"])} for row in rows]

    def __getitem__(self, variable: Variable | str) -> float:
        if self.objective is None:
            raise _core.Error(f"there is no point: the status is {self.status}")
        if not isinstance(variable, Variable | str):
            raise TypeError(f"expected a variable or its name, but got {variable!r}")
        return self.variables[variable.name if isinstance(variable, Variable) else variable]

    def write(self, file: File) -> None:
        """Writes CSV if the name ends in .csv, a report if it ends in .html, and otherwise JSON.

        A name that stands for another format, such as .xlsx or .pdf, raises `Error`.
        """
        extension = os.path.splitext(os.fsdecode(file))[1].lower()
        is_report = extension in (".html", ".htm")
        text = self._page if is_report else self._csv if extension == ".csv" else self._json + "\n"
        _core.write_result(file, text, is_report)

    def __str__(self) -> str:
        return self._text.rstrip("\n")

    def __repr__(self) -> str:
        return f"<biperp.{type(self).__name__} {self.status}, objective {self.objective}>"

    def _repr_html_(self) -> str:
        # A notebook would take dollar signs in names for mathematics.
        return f'<div class="tex2jax_ignore mathjax_ignore">{self._summary}</div>'

    def __getstate__(self) -> tuple[str, str, str, str, str]:
        return self._json, self._csv, self._text, self._summary, self._page

    def __setstate__(self, texts: tuple[str, str, str, str, str]) -> None:
        Result.__init__(self, texts)


class MarketResult(Result):
    """The answer in a market's own terms, beside the same market with no regulation."""

    @property
    def explanation(self) -> str:
        """The answer in sentences."""
        return str(self._fields["explanation"])

    @property
    def summary(self) -> dict[str, float | None]:
        """The regulated market's totals, such as `emissions` and `revenue`."""
        return {row["name"]: row["regulated"] for row in self._fields["summary"]}

    @property
    def highest_renewable_share(self) -> float | None:
        """With `infeasible`: the most that the policy can reach."""
        return self._fields.get("highest_renewable_share")

    def table(self, name: str) -> DataFrame:
        """`summary`, and either `firms`, or `routes`, `supply` and `demand`. It needs pandas."""
        import pandas as pd

        names = [key for key in ("summary", "firms", "routes", "supply", "demand") if key in self._fields]
        if name not in names:
            raise _core.Error(f"there is no table {name!r}; the tables are {', '.join(names)}")
        return pd.DataFrame(self._fields[name]).set_index("name").astype(float)
