"""Solving, results and checks, against the examples' answers and the program."""

import ast
import doctest
import inspect
import json
import os
import pickle
import re
import signal
import subprocess
import sys
import threading
from pathlib import Path

import biperp
import pandas as pd
import pytest
from samples import EXAMPLES, market_split, regulator


def command(*words):
    words = [sys.executable, "-B", "-m", "biperp", *map(str, words)]
    return subprocess.run(words, capture_output=True, text=True, check=False)


@pytest.mark.parametrize("file", sorted(EXAMPLES.glob("*.bip")), ids=lambda file: file.name)
def test_each_example_has_its_stated_answer(file):
    status, value = re.search(r"Answer: (\w+) (\S+)", file.read_text()).groups()
    result = biperp.solve(biperp.read_model(file))
    assert result.status == status
    assert result.bound == pytest.approx(float(value), rel=1e-5)


def test_a_result_has_named_values_and_readable_forms(tmp_path):
    model = regulator()
    result = pickle.loads(pickle.dumps(biperp.solve(model, threads=1, engine="highs", without=["probing"])))
    assert result.status is biperp.Status.optimal
    assert (result[model["gas"]], result["coal"], result.level_objectives) == (12, 0, [24, 12])
    assert "The leader's objective is 24" in str(result)
    for name in ("r.json", "r.csv", "r.html"):
        result.write(tmp_path / name)
    assert json.loads((tmp_path / "r.json").read_text())["variables"] == result.variables
    assert "gas,12" in (tmp_path / "r.csv").read_text()
    assert "<html" in (tmp_path / "r.html").read_text()


def test_a_name_stays_text_in_a_notebook():
    model = biperp.Model()
    model.leader.maximize(model.leader.add_variable("<script>é", 0, 1))
    page = biperp.solve(model)._repr_html_()
    assert "&lt;script&gt;é" in page
    assert "<script" not in page


def test_a_result_with_no_point_says_so():
    model = regulator()
    model.leader.add_row(model["tax"] >= 11)
    result = biperp.solve(model)
    assert (result.status, result.objective, result.variables) == ("infeasible", None, {})
    with pytest.raises(biperp.Error, match="the status is infeasible"):
        result["tax"]


@pytest.mark.parametrize(
    ("options", "kind", "words"),
    [
        ({"timelimit": 1}, TypeError, "no option 'timelimit'"),
        ({"time_limit": -1}, biperp.Error, "time limit"),
        ({"engine": "fast"}, biperp.Error, "one of automatic"),
        ({"without": ["cuts"]}, biperp.Error, "'cuts'"),
        ({"client": "here"}, TypeError, "Client"),
    ],
)
def test_a_bad_option_is_named(options, kind, words):
    with pytest.raises(kind, match=words):
        biperp.solve(regulator(), **options)


def test_check_shows_the_better_response():
    model = regulator()
    assert biperp.check(model, biperp.solve(model))
    verdict = biperp.check(model, {model["tax"]: 4, model["coal"]: 12, model["gas"]: 0})
    assert not verdict
    assert verdict.better_response == pytest.approx({"tax": 4, "coal": 0, "gas": 12})
    assert "tax" in biperp.check(model, {"tax": 11, "coal": 0, "gas": 12}).violations[0].place
    with pytest.raises(biperp.Error, match="gas"):
        biperp.check(model, {"tax": 4, "coal": 0})


def test_describe_gives_the_method():
    assert "monotone" in biperp.describe(regulator())


def test_ctrl_c_from_a_thread_that_runs_meanwhile_keeps_the_best_point():
    has_point = threading.Event()

    def press():
        has_point.wait()
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=press, daemon=True).start()
    model = market_split(60, 6)
    with pytest.raises(KeyboardInterrupt) as caught:
        biperp.solve(model, on_progress=lambda now: now.objective is None or has_point.set())
    assert caught.value.result.status == "interrupted"
    assert biperp.check(model, caught.value.result)


def test_the_gil_is_free_during_a_solve():
    job = biperp._core.Job()
    job.options.time_limit = 30
    timer = threading.Timer(0.3, job.interrupt)
    timer.start()
    assert json.loads(job.solve(market_split(60, 6)._core)[0])["status"] == "interrupted"


def test_a_callbacks_exception_ends_the_solve():
    with pytest.raises(ZeroDivisionError):
        biperp.solve(market_split(60, 6), on_progress=lambda now: 1 / (now.nodes < 1000))


def test_a_time_limit_is_a_status():
    assert biperp.solve(market_split(60, 6), time_limit=0.2).status == "time_limit"


def test_the_transport_market_is_the_programs_from_paths_and_frames():
    folder = EXAMPLES / "transport"
    flags = ("--policy", "uniform", "--cap", 6, "--cleanup-cost", 2, "--json")
    expected = json.loads(command("spatial", folder, *flags).stdout)
    tables = {name: pd.read_csv(folder / f"{name}.csv") for name in ("supply", "demand", "routes")}
    tables["supply"] = tables["supply"].set_index("node")
    for source in ({"folder": folder}, tables, tables | {"routes": folder / "routes.csv"}):
        market = biperp.spatial(**source, policy="uniform", cap=6, cleanup_cost=2)
        result = market.solve()
        assert result.objective == pytest.approx(expected["objective"])
        assert list(result.table("routes").index) == [row["name"] for row in expected["routes"]]
        assert biperp.check(market.model(), result)


def test_the_power_market_is_the_programs_and_names_a_bad_cell():
    file = EXAMPLES / "firms.csv"
    expected = json.loads(command("cournot", file, "--intercept", 200, "--slope", 0.1, "--json").stdout)
    firms = pd.read_csv(file)
    result = biperp.cournot(firms, intercept=200, slope=0.1).solve()
    assert result.objective == pytest.approx(expected["objective"])
    assert result.summary == pytest.approx({row["name"]: row["regulated"] for row in expected["summary"]})
    firms.loc[2, "cost"] = None
    with pytest.raises(biperp.Error, match=r"firms: row 4, column 'cost'"):
        biperp.cournot(firms, intercept=200, slope=0.1)


def test_the_command_keeps_its_exit_codes():
    assert command("--version").stdout.strip() == f"biperp {biperp.__version__}"
    assert command("solve", "missing.bip").returncode == 2


def test_the_docstrings_run_and_cover_the_interface():
    assert doctest.testmod(biperp) == (0, 7)
    assert [name for name in biperp.__all__ if not inspect.getdoc(getattr(biperp, name))] == []


def test_the_stubs_name_what_the_module_has():
    def declared(body):
        nodes = [getattr(node, "target", None) or getattr(node, "targets", [node])[0] for node in body]
        return public(getattr(node, "id", None) or getattr(node, "name", "_") for node in nodes)

    def public(names):
        return {name for name in names if not name.startswith("_")}

    stubs = ast.parse(Path(biperp.__file__).with_name("_core.pyi").read_text()).body
    assert declared(stubs) == public(vars(biperp._core))
    for node in stubs:
        if isinstance(node, ast.ClassDef):
            assert declared(node.body) == public(vars(getattr(biperp._core, node.name))), node.name


def test_statistics_are_given_on_request():
    assert biperp.solve(regulator()).statistics == []
    check = next(row for row in biperp.solve(regulator(), stats=True).statistics if row["name"] == "check")
    assert (check["group"], repr(check["calls"]), repr(check["successes"])) == ("phase", "1", "1")
