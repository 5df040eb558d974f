"""Many scenarios on a Dask cluster. To spread one hard model instead, give `biperp.solve` a `client`."""

import contextvars
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

try:
    import pandas as pd
    from distributed import Client, Future, KilledWorker, as_completed
    from tqdm.auto import tqdm
except ImportError as error:
    raise ImportError("biperp.dask needs Dask Distributed, pandas and tqdm: install biperp[dask]") from error

from . import _job, _tree, _warnings, _worker
from ._core import Error
from ._results import MarketResult, Result

__all__ = ["sweep"]

_COLUMNS = ("status", "objective", "bound", "seconds", "nodes", "error")


def sweep(
    client: Client,
    function: Callable[..., Result],
    scenarios: pd.DataFrame | Iterable[Mapping[str, Any]],
    *,
    variables: Sequence[str] = (),
    progress: bool = True,
) -> pd.DataFrame:
    """Calls `function(**scenario)` on the workers for each scenario, and returns one row for each, in order.

    The function builds a model or a market, solves it, and returns the result. Its solves use one thread
    unless they ask for more. A row has the scenario; status, objective, bound, seconds, nodes and error;
    a market's summary; and the values of the named `variables`. If a scenario has a column of the same name,
    the result's ends in `_result`.

    A scenario that raises an exception, or keeps killing its worker, has the status "error".
    Ctrl-C raises `Interrupted`, whose `result` is the table so far, and stops the solves that are running.
    The scenarios' warnings are given here, after the last scenario.
    """
    _tree.checked(client)
    if isinstance(scenarios, pd.DataFrame):
        given, keywords = (
            scenarios,
            [{str(k): v for k, v in row.items()} for row in scenarios.to_dict("records")],
        )
    else:
        keywords = [_keywords(number, scenario) for number, scenario in enumerate(scenarios)]
        given = pd.DataFrame(keywords, index=range(len(keywords)))
    names = [variables] if isinstance(variables, str) else list(variables)
    if taken := set(names) & set(_COLUMNS):
        raise Error(f"the table has a column '{min(taken)}' of its own, so it cannot show that variable")

    rows: list[dict[str, object]] = [{"status": "interrupted"} for _ in keywords]
    tasks: dict[Future[tuple[dict[str, object], list[_warnings.Notice]]], int] = {}
    warned: dict[_warnings.Notice, list[int]] = {}

    def run(numbers: Iterable[int], shows_progress: bool) -> list[int]:
        """Fills in these rows. Returns those whose workers died."""
        tasks.clear()
        for number in numbers:
            tasks[client.submit(_solve_scenario, _Call(function, keywords[number], names), pure=False)] = (
                number
            )
        killed = []
        for task in tqdm(as_completed(tasks), total=len(tasks), unit="scenario", disable=not shows_progress):
            try:
                rows[tasks[task]], notices = task.result()
                for notice in dict.fromkeys(notices):
                    warned.setdefault(notice, []).append(tasks[task])
            except Exception as error:
                rows[tasks[task]] = _failure(error)
                if isinstance(error, KilledWorker):
                    killed.append(tasks[task])
            task.release()
        return killed

    try:
        # Dask also blames the tasks that only waited on a dying worker, so each suspect gets a turn alone.
        for suspect in run(range(len(keywords)), progress):
            run([suspect], False)
    except KeyboardInterrupt:
        _tree.cancel(client, tasks)
        raise _job.Interrupted(_table(given, rows, names)) from None
    except BaseException:
        _tree.cancel(client, tasks)
        raise
    for (message, category), numbers in warned.items():
        others = f" and {len(numbers) - 1} more" if len(numbers) > 1 else ""
        _warnings.warn(f"scenario {min(numbers)}{others}: {message}", category)
    solved = [row for row in rows if row.get("objective") is not None]
    for name in names:
        if solved and not any(name in row for row in solved):
            _warnings.warn(f"no scenario has a variable named {name!r}, so its column is empty")
    return _table(given, rows, names)


class _Call:
    """Dask looks into lists and dictionaries for keys and tasks. It leaves this as it is."""

    def __init__(
        self, function: Callable[..., Result], scenario: dict[str, Any], variables: list[str]
    ) -> None:
        self.function = function
        self.scenario = scenario
        self.variables = variables


def _keywords(number: int, scenario: object) -> dict[str, Any]:
    if not isinstance(scenario, Mapping):
        raise TypeError(f"scenario {number} must map the function's keywords to values, but is {scenario!r}")
    return dict(scenario)


def _failure(error: BaseException) -> dict[str, object]:
    return {"status": "error", "error": f"{type(error).__name__}: {error}"}


def _solve_scenario(call: _Call) -> tuple[dict[str, object], list[_warnings.Notice]]:
    """The scenario's row, and its warnings."""
    notices: list[_warnings.Notice] = []

    def attempt() -> dict[str, object]:
        _job.default_threads.set(1)
        _job.is_cancelled.set(_worker.cancellation_of_task())
        _warnings.collected.set(notices)
        try:
            return _row(call.function(**call.scenario), call.variables)
        except _job.Interrupted:
            return {"status": "interrupted"}
        except (Exception, SystemExit) as error:
            return _failure(error)

    return contextvars.copy_context().run(attempt), notices


def _row(result: object, variables: list[str]) -> dict[str, object]:
    if not isinstance(result, Result):
        raise TypeError(f"the function must return the result of a solve, not {type(result).__name__}")
    row: dict[str, object] = {
        "status": str(result.status),
        "objective": result.objective,
        "bound": result.bound,
        "seconds": result.seconds,
        "nodes": result.nodes,
        "error": result.message or None,
    }
    if isinstance(result, MarketResult):
        row |= result.summary
    return row | {name: result.variables[name] for name in variables if name in result.variables}


def _table(given: pd.DataFrame, rows: list[dict[str, object]], variables: list[str]) -> pd.DataFrame:
    columns = list(dict.fromkeys([*_COLUMNS, *(name for row in rows for name in row), *variables]))
    numbers = {name: float for name in columns if name not in ("status", "error")}
    found = pd.DataFrame(rows, columns=columns).astype(numbers).astype({"nodes": "Int64"})
    found = found.rename(columns={name: f"{name}_result" for name in columns if name in given.columns})
    return pd.concat([given.reset_index(drop=True), found], axis="columns").set_axis(given.index)
