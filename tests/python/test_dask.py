"""Real worker processes on the loopback interface."""

import os
import signal

import biperp
import biperp._tree
import biperp.dask
import dask
import numpy as np
import pandas as pd
import pytest
from distributed import Client, LocalCluster
from samples import EXAMPLES, market_split, split_weights, switched_market

ITEMS, ROWS = 22, 4


def local_cluster(workers=2):
    return LocalCluster(n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)


@pytest.fixture(scope="module")
def client():
    with local_cluster() as cluster, Client(cluster) as client:
        yield client


@pytest.fixture(autouse=True)
def spread_at_once_in_short_tasks(monkeypatch):
    monkeypatch.setattr(biperp._tree, "SECONDS_ALONE", 0)
    monkeypatch.setattr(biperp._tree, "_LONGEST_SECONDS", 0.01)


@pytest.fixture(scope="module")
def optimum():
    """By enumeration."""
    weights = np.array(split_weights(ITEMS, ROWS), np.int16)
    excess = -(weights.sum(axis=1, dtype=np.int16) // 2)[None]
    for item in weights.T:
        excess = np.concatenate([excess, excess + item])
    return abs(excess).sum(axis=1).min()


def tasks_done(client):
    return client.run(lambda dask_worker: dask_worker.state.executed_count)


def test_both_workers_share_a_tree_and_find_the_optimum(client, optimum):
    before = tasks_done(client)
    plugins = client.run(lambda dask_worker: list(dask_worker.plugins))
    result = biperp.solve(market_split(ITEMS, ROWS), client=client)
    assert (result.status, result.objective) == ("optimal", pytest.approx(optimum))
    assert all(done > before[worker] for worker, done in tasks_done(client).items())
    assert client.run(lambda dask_worker: list(dask_worker.plugins)) == plugins


def test_a_time_limit_holds_and_its_bound_is_true(client):
    result = biperp.solve(market_split(60, 6), client=client, time_limit=0.5)
    assert result.status == "time_limit"
    assert result.bound < result.objective


def test_killing_a_worker_loses_nothing(optimum):
    with local_cluster() as cluster, Client(cluster) as client:
        processes = client.run(os.getpid)
        killed = []

        def kill_a_busy_worker(now):
            busy = [worker for worker, tasks in client.processing().items() if tasks]
            if busy and not killed and now.nodes > 500:
                killed.append(busy[0])
                os.kill(processes[busy[0]], signal.SIGKILL)

        result = biperp.solve(market_split(ITEMS, ROWS), client=client, on_progress=kill_a_busy_worker)
    assert killed
    assert (result.status, result.objective) == ("optimal", pytest.approx(optimum))


def test_without_its_cluster_a_search_goes_on_alone(optimum):
    with local_cluster() as cluster, Client(cluster) as client, pytest.warns(RuntimeWarning, match="goes on"):
        result = biperp.solve(
            market_split(ITEMS, ROWS),
            client=client,
            on_progress=lambda now: now.nodes > 500 and client.close(),
        )
    assert (result.status, result.objective) == ("optimal", pytest.approx(optimum))


def test_a_sweep_is_one_table_in_which_a_failure_is_a_row(client, capsys):
    model = biperp.read_model(EXAMPLES / "regulator.bip")

    def scenario(tax):
        model.leader.add_row(model["tax"] == tax)
        return biperp.solve(model)

    scenarios = pd.DataFrame({"tax": [1, 5, 11, float("nan")]}, index=list("abcd"))
    table = biperp.dask.sweep(client, scenario, scenarios, variables=["gas", "tax"])
    assert table["status"].to_dict() == {"a": "optimal", "b": "optimal", "c": "infeasible", "d": "error"}
    assert table.loc[["a", "b"], ["objective", "gas", "tax_result"]].to_numpy().tolist() == [
        [15, 0, 1],
        [24, 12, 5],
    ]
    assert table.loc["d", "error"].startswith("Error: ")
    assert "4/4" in capsys.readouterr().err


def test_a_model_with_products_reaches_the_workers_whole(client):
    assert client.submit(biperp.solve, switched_market()).result().objective == pytest.approx(86)


def test_a_sweep_of_markets_has_their_totals(client):
    folder = EXAMPLES / "transport"

    def scenario(cap):
        return biperp.spatial(folder, policy="uniform", cap=cap).solve()

    table = biperp.dask.sweep(client, scenario, [{"cap": 0}, {"cap": 6}], progress=False)
    assert list(table["emissions"]) == pytest.approx([scenario(cap).summary["emissions"] for cap in (0, 6)])


def test_a_scenario_that_kills_its_workers_is_a_row_too():
    file = EXAMPLES / "regulator.bip"

    def scenario(is_fatal):
        return os._exit(1) if is_fatal else biperp.solve(biperp.read_model(file))

    scenarios = [{"is_fatal": number == 1} for number in range(6)]
    # The others then wait on the one worker, and its first death condemns them all.
    harsh = {"distributed.scheduler.allowed-failures": 0, "distributed.scheduler.worker-saturation": "inf"}
    with dask.config.set(harsh), local_cluster(workers=1) as cluster, Client(cluster) as client:
        table = biperp.dask.sweep(client, scenario, scenarios, progress=False)
    assert list(table["status"]) == ["optimal", "error", *["optimal"] * 4]
    assert "KilledWorker" in table.loc[1, "error"]
