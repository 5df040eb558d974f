"""The transport and power markets, from CSV files or pandas frames."""

from __future__ import annotations

import csv
import math
import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Literal, Unpack

from . import _core
from ._files import File
from ._job import Options, choose, run
from ._model import Model, model_of
from ._results import MarketResult
from ._warnings import warn

if TYPE_CHECKING:
    from pandas import DataFrame

Policy = Literal["each", "uniform", "origin"]
Objective = Literal["paper", "revenue", "welfare"]


class Market:
    """A market and the regulator's means, from `spatial` or `cournot`."""

    def __init__(
        self,
        name: str,
        core: _core.Market,
        policy: str,
        cap: float | None,
        cleanup_cost: float,
        objective: str = "paper",
    ) -> None:
        self._name = name
        self._core = core
        self._policy = policy
        self._regulation = _core.Regulation(
            choose(_core.Policy, "policy", policy),
            math.inf if cap is None else float(cap),
            float(cleanup_cost),
            choose(_core.Aim, "objective", objective),
        )

    @property
    def notes(self) -> list[str]:
        """What was ignored or guessed in the tables and options. Each was also given as a warning."""
        return self._core.notes + self._core.notes_on(self._regulation)

    def solve(self, *, curve: bool = False, **options: Unpack[Options]) -> MarketResult:
        """Finds the best prices. The options are those of `biperp.solve`.

        With `curve` and the uniform policy, the report also plots the response to other prices, which takes
        up to ten seconds more.
        """
        if curve and self._policy != "uniform":
            warn("curve is ignored, since only the uniform policy has one price to plot", UserWarning)
        return run(
            lambda job: MarketResult(job.study(self._core, self._regulation, self._name, curve)), options
        )

    def model(self) -> Model:
        """The bilevel model, to change it or to check a point."""
        return model_of(self._core.model(self._regulation))


def spatial(
    folder: File | None = None,
    *,
    supply: DataFrame | File | None = None,
    demand: DataFrame | File | None = None,
    routes: DataFrame | File | None = None,
    objective: Objective = "paper",
    policy: Policy = "each",
    cap: float | None = None,
    cleanup_cost: float = 1,
    encoding: str | None = None,
) -> Market:
    """A transport network, from a folder with supply.csv, demand.csv and routes.csv, or from those tables.

    Supply and demand have the columns node, intercept and slope. Routes have from, to, cost, emissions,
    revenue, maintenance, and optionally capacity. The regulator sets a tariff for `each` route, for each
    `origin`, or one `uniform` price of emissions, up to `cap`. A unit of emissions costs it `cleanup_cost`.

    By its `objective` it maximizes the routes' revenue column less that damage, as in the `paper`; the
    `revenue` from its tariffs; or `welfare`, which is all surplus and those tariffs, less the damage.

    `encoding` is that of the files, if it is not UTF-8. Whatever is ignored or guessed gets a warning.
    """
    if folder is not None and supply is None and demand is None and routes is None:
        core = _core.read_spatial_folder(folder, encoding or "")
        return _announced(Market(Path(folder).resolve().name, core, policy, cap, cleanup_cost, objective))
    if folder is not None or supply is None or demand is None or routes is None:
        raise TypeError("give either a folder, or all of supply=, demand= and routes=")
    core = _read(_core.read_spatial, encoding, supply=supply, demand=demand, routes=routes)
    return _announced(Market("the network", core, policy, cap, cleanup_cost, objective))


def cournot(
    firms: DataFrame | File,
    *,
    intercept: float,
    slope: float,
    renewable_share: float = 0,
    objective: Objective = "paper",
    policy: Literal["each", "uniform"] = "each",
    cap: float | None = None,
    cleanup_cost: float = 1,
    encoding: str | None = None,
) -> Market:
    """A power oligopoly, in which the price is  intercept - slope * total output.

    The firms have the columns firm, cost, renewable, value, emissions, network_cost, and optionally capacity.
    The regulator sets a price for `each` firm, or one `uniform` price of emissions, as for `spatial`. The
    `objective` is as there too, with the column value for the `paper`.
    """
    terms = float(intercept), float(slope), float(renewable_share)
    core = _read(lambda source: _core.read_cournot(source, *terms), encoding, firms=firms)
    name = Path(firms).name if isinstance(firms, str | os.PathLike) else "the firms"
    return _announced(Market(name, core, policy, cap, cleanup_cost, objective))


def _announced(market: Market) -> Market:
    for note in market.notes:
        warn(note, UserWarning)
    return market


def _read(
    reader: Callable[..., _core.Market], encoding: str | None, **tables: DataFrame | File
) -> _core.Market:
    """A frame is read as the CSV that it would save as, so the same rules and errors apply."""
    sources, notes = [], []
    for name, table in tables.items():
        if isinstance(table, str | os.PathLike):
            sources.append(_core.table_file(table, encoding or ""))
            continue
        if not hasattr(table, "to_csv") or not hasattr(table, "columns"):
            raise TypeError(f"{name} must be a pandas frame or a file's path, not {type(table).__name__}")
        frame, has_lost_index = _with_index_as_columns(table)
        if has_lost_index:
            notes.append(f"{name}: the frame's index is not used.")
        text = frame.to_csv(index=False, quoting=csv.QUOTE_ALL, float_format=_unambiguous)
        sources.append(_core.Source(name, text))
    if encoding and not any(isinstance(table, str | os.PathLike) for table in tables.values()):
        notes.append(f"The encoding {encoding!r} is ignored, since it applies only to files.")
    market = reader(*sources)
    market.notes = notes + market.notes
    return market


def _with_index_as_columns(frame: DataFrame) -> tuple[DataFrame, bool]:
    """Named levels become columns. Also says if another holds more than row numbers or a column's copy."""
    levels, is_lost = [], False
    for place, name in enumerate(frame.index.names):
        labels = frame.index.get_level_values(place)
        if name is not None and name not in frame.columns:
            levels.append(place)
        elif name is not None or labels.dtype.kind not in "iu":
            is_lost |= all(list(labels) != list(column) for _, column in frame.items())
    return frame.reset_index(level=levels) if levels else frame, is_lost


def _unambiguous(number: object) -> str:
    """Beside text with decimal commas, 1.234 would be read as 1234."""
    text = str(number)
    return text + "0" if text.partition(".")[2].isdigit() and text[-4:-3] == "." else text
