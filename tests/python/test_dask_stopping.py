"""Limits, Ctrl-C and a driver's death on a cluster. A fault shows as a wait that never ends."""

import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import biperp
import biperp._tree
import biperp._worker
import biperp.dask
import pytest
from distributed import Client
from samples import market_split, regulator
from test_dask import local_cluster


@pytest.fixture(scope="module")
def client():
    with local_cluster() as cluster, Client(cluster) as client:
        yield client


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def busy_threads(client):
    return sum(client.run(lambda dask_worker: len(dask_worker.active_threads)).values())


def problems_held(client):
    return sum(client.run(lambda: len(biperp._worker._searchers)).values())


def test_a_silent_worker_does_not_hold_up_the_time_limit(client, monkeypatch):
    monkeypatch.setattr(biperp._tree, "SECONDS_ALONE", 0)
    silent = min(client.run(os.getpid).values())
    os.kill(silent, signal.SIGSTOP)
    has_woken = threading.Event()
    alarm = threading.Timer(25, lambda: has_woken.set() or os.kill(silent, signal.SIGCONT))
    alarm.start()
    try:
        result = biperp.solve(market_split(60, 6), client=client, time_limit=1)
        assert not has_woken.is_set()
    finally:
        alarm.cancel()
        os.kill(silent, signal.SIGCONT)
    assert result.status == "time_limit"


def test_ctrl_c_in_a_sweep_stops_the_scenarios_that_are_running(client):
    endless, easy = market_split(60, 6), regulator()
    wait_until(lambda: busy_threads(client) == 0)

    def press():
        wait_until(lambda: busy_threads(client) == 2)
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=press, daemon=True).start()
    with pytest.raises(biperp.Interrupted) as caught:
        biperp.dask.sweep(client, lambda number: biperp.solve(endless), [{"number": k} for k in range(4)])
    assert list(caught.value.result["status"]) == ["interrupted"] * 4
    wait_until(lambda: busy_threads(client) == 0)
    assert biperp.dask.sweep(client, lambda: biperp.solve(easy), [{}])["objective"][0] == pytest.approx(24)


@pytest.mark.parametrize(
    "call",
    [
        "biperp.solve(model, client=client)",
        "biperp.dask.sweep(client, lambda: biperp.solve(model), [{}, {}])",
    ],
)
def test_a_driver_that_is_killed_leaves_nothing_on_the_cluster(client, call):
    def plugins():
        on_scheduler = client.run_on_scheduler(lambda dask_scheduler: list(dask_scheduler.worker_plugins))
        return on_scheduler, client.run(lambda dask_worker: list(dask_worker.plugins))

    client.run(lambda: setattr(biperp._worker, "_IDLE_SECONDS", 0.2))
    before = plugins()
    wait_until(lambda: busy_threads(client) == 0)
    script = f"""if True:
        import biperp.dask, distributed, samples
        biperp._tree._SHORTEST_SECONDS = biperp._tree._LONGEST_SECONDS = 1000
        model, client = samples.market_split(60, 6), distributed.Client({client.scheduler.address!r})
        {call}"""
    with subprocess.Popen([sys.executable, "-B", "-c", script], cwd=Path(__file__).parent) as driver:
        try:
            wait_until(lambda: busy_threads(client) > 0)
        finally:
            driver.kill()
    wait_until(lambda: busy_threads(client) == problems_held(client) == 0)
    assert plugins() == before


def test_a_worker_that_has_forgotten_the_problem_is_sent_it_again(client, monkeypatch):
    monkeypatch.setattr(biperp._tree, "SECONDS_ALONE", 0)
    monkeypatch.setattr(biperp._tree, "_LONGEST_SECONDS", 0.01)
    client.run(lambda: setattr(biperp._worker, "_IDLE_SECONDS", 0))
    model = market_split(22, 4)
    result = biperp.solve(model, client=client)
    assert (result.status, result.objective) == ("optimal", pytest.approx(biperp.solve(model).objective))


def test_a_sweep_passes_on_warnings_and_names_a_variable_that_no_scenario_has(client, tmp_path):
    model = regulator()
    (tmp_path / "search").write_text("old")
    scenarios = [{"file": None}, {"file": tmp_path / "search"}]
    with pytest.warns(RuntimeWarning) as caught:
        biperp.dask.sweep(
            client, lambda file: biperp.solve(model, checkpoint=file), scenarios, variables=["oil"]
        )
    first, second = (str(warning.message) for warning in caught if warning.filename == __file__)
    assert (first[:11], "was not resumed" in first, "'oil'" in second) == ("scenario 1:", True, True)
