"""The benchmarks: their verdicts, arithmetic, generators and peers, and small runs from end to end."""

import gzip
import importlib
import json
import os
import signal
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
sys.path.insert(0, str(ROOT / "bench"))
bip_reader = importlib.import_module("bip_reader")
common = importlib.import_module("common")
consumers = importlib.import_module("consumers")
fluxes = importlib.import_module("fluxes")
generators = importlib.import_module("generators")
grids = importlib.import_module("grids")
kkt = importlib.import_module("kkt")
peers = importlib.import_module("peers")
power = importlib.import_module("power")
roads = importlib.import_module("roads")
sets = importlib.import_module("sets")
standings = importlib.import_module("standings")
Run = common.Run
PROGRAM = Path(os.environ["BIPERP"])


def race(ours, theirs, **options):
    return standings.Race("instance", {"biperp": Run(*ours, 0), "SCIP": Run(*theirs, 0)}, **options)


@pytest.mark.parametrize(
    ("ours", "theirs", "options", "verdict"),
    [
        (("optimal", 5, 5, 1), ("optimal", 5.00001, 5, 1), {}, "agree"),
        (("optimal", 5, 5, 1), ("optimal", 4.9, 4.9, 1), {}, "DISAGREE"),
        (("optimal", 5, 5, 1), ("optimal", 5.1, 5.1, 1), {}, "DISAGREE"),
        (("optimal", 5, 5, 1), ("time_limit", 6, 4, 1), {}, "agree"),
        (("optimal", 5, 5, 1), ("time_limit", 6, 7, 1), {"maximizes": True}, "DISAGREE"),
        (("optimal", 5, 5, 1), ("optimal", 6, 6, 1), {"maximizes": True, "is_relaxed": True}, "only a bound"),
        (("optimal", 5, 5, 1), ("optimal", 4, 4, 1), {"maximizes": True, "is_relaxed": True}, "DISAGREE"),
        (("infeasible", None, None, 1), ("time_limit", 6, 4, 1), {}, "DISAGREE"),
        (("unbounded", None, None, 1), ("optimal", 6, 6, 1), {}, "DISAGREE"),
    ],
)
def test_a_point_beyond_the_others_bound_is_a_disagreement(ours, theirs, options, verdict):
    assert race(ours, theirs, **options).verdict("SCIP") == verdict


def test_speed_ups_are_geometric_means_and_a_time_out_costs_the_limit():
    races = [
        race(("optimal", 1, 1, 1), ("optimal", 1, 1, 0.5)),
        race(("optimal", 1, 1, 1), ("optimal", 1, 1, 32)),
        race(("optimal", 1, 1, 2), ("time_limit", 1, 0, 70)),
    ]
    row = standings.summary_table({"set": races}, "SCIP", 64)[-1]
    assert row == "| set | 3 | 3 | 2 | 4.0 (2) | 32.0 (1) | 8.0 (3) | 1 |"


def test_a_peer_that_crashes_or_hangs_does_not_end_the_run():
    assert peers.apart(partial(os._exit, 1), 60) is None
    assert peers.apart(signal.pause, 0.1) is None
    assert peers.apart(partial(max, 1, 2), 60) == 2


def test_a_run_gives_agreeing_answers_a_table_and_a_profile(tmp_path):
    folder = tmp_path / "small"
    folder.mkdir()
    generators.lpcc(folder / "lpcc", 12, 1)
    generators.bilevel_qp(folder / "bilevel_qp", 6, 8, 1)
    generators.inverse_qp(folder / "inverse_qp", 3, 6, 1)
    generators.spatial(folder / "network", 3, 1)
    (folder / "markets.csv").write_text("command,input,options\nspatial,network,--policy uniform --cap 6\n")
    command = [sys.executable, "-B", ROOT / "bench/compare.py", folder, "--output", tmp_path]
    subprocess.run([*command, "--program", os.environ["BIPERP"]], check=True)

    races = json.loads((tmp_path / "runs.json").read_text())["small"]
    assert [found["maximizes"] for found in races] == [False, False, False, True]
    for found in races:
        assert found["runs"]["biperp"]["bound"] == pytest.approx(found["runs"]["SCIP"]["objective"], rel=1e-5)
    assert (tmp_path / "results.md").read_text().count("| agree |") == 4
    assert (tmp_path / "profile.png").read_bytes().startswith(b"\x89PNG")


def rivals(ours, scip, highs):
    runs = {"biperp": ours, peers.SCIP_WITH_DUALITY: scip, peers.HIGHS_WITH_BIG_M: highs}
    runs[peers.EARLIER] = ("optimal", 5, 5, 0.001)
    return standings.Race(f"took {ours[-1]}", {solver: Run(*run, 0) for solver, run in runs.items()})


def test_the_better_peer_is_neither_a_wrong_m_nor_an_earlier_biperp():
    races = [
        rivals(("optimal", 5, 5, 1), ("optimal", 5, 5, 8), ("optimal", 5, 5, 0.25)),
        rivals(("optimal", 5, 5, 2), ("time_limit", 6, 4, 70), ("optimal", 6, 6, 0.5)),
        rivals(("optimal", 5, 5, 3), ("optimal", 5, 5, 0.05), ("infeasible", None, None, 0.01)),
    ]
    assert [found.verdict(peers.HIGHS_WITH_BIG_M) for found in races] == ["agree", "wrong M", "wrong M"]
    assert [found.ratio(standings.BEST, 64) for found in races] == [0.25, 32, 0.05 / 3]
    assert standings.large_losses(races, 64)[2:] == ["- took 1: 1 against 0.25"]


SMALL_STUDIES = {
    "bidding": lambda: power.bidding(4, 1, 1),
    "bidding with ramps": lambda: power.bidding(3, 2, 1, ramps=True),
    "storage": lambda: power.storage(3, 6, 1),
    "carbon tax": lambda: power.carbon_tax(3, 1, 1),
    "carbon target": lambda: power.carbon_target(5, 2, 1),
    "expansion": lambda: power.expansion(4, 1, 2, 1),
    "attack": lambda: power.attack(4, 2, 1),
    "switched attack": lambda: power.attack(4, 2, 1, switched=True),
    "tolls": lambda: roads.tolls(6, 2, 3, 1),
    "retail": lambda: consumers.retail(2, 6, 1),
    "sparse LP": lambda: generators.sparse_lp(8, 1),
    "knock-out": lambda: fluxes.knockout(8, 1, 1),
}


@pytest.mark.parametrize("family", SMALL_STUDIES)
def test_a_study_has_one_optimum_in_both_forms_and_for_both_peers(family, tmp_path):
    model = SMALL_STUDIES[family]()
    assert model.text() == SMALL_STUDIES[family]().text()
    instance = generators.study(tmp_path / "study", model)
    runs = [common.run(PROGRAM, words, 60) for words in (instance.words, instance.words_for_peers)]
    linear = bip_reader.read_model(PROGRAM, Path(instance.words_for_peers[1]))
    assert kkt.has_lp_follower(linear)
    assert not kkt.has_products(linear.leader)
    runs += [peers.scip_with_duality(linear, 60), peers.highs_with_big_m(linear, 60, 1e4)]
    assert [run.status for run in runs] == ["optimal"] * 4
    assert [run.objective for run in runs] == pytest.approx([runs[0].objective] * 4, rel=2e-5)
    assert runs[0].objective != pytest.approx(0)


def test_a_grid_serves_its_peak_but_not_in_merit_order():
    grid = grids.random_grid(24, 1)
    market = grids.dispatch(grid, 1)
    outputs = grids.merit_order(grid.units, sum(grid.loads(0)))
    without_network = sum(unit.cost * output for unit, output in zip(grid.units, outputs, strict=True))
    assert peers.run_highs(market, 60).objective > 1.01 * without_network
    market.objective = {(name,): 1 for name in market.variables if name.startswith("unserved")}
    assert peers.run_highs(market, 60).objective == pytest.approx(0)


def test_only_an_lp_follower_gets_the_lp_peers(tmp_path):
    for model in (consumers.tridiagonal(3, 1), power.attack(4, 2, 1, switched=True)):
        (tmp_path / "model.bip").write_text(model.text())
        assert not kkt.has_lp_follower(bip_reader.read_model(PROGRAM, tmp_path / "model.bip"))


#: It has a follower that maximizes, a range, a constant, and a name that needs quotes.
AWKWARD = """
leader
  var x in [1, 4]
  maximize 3 dual(need) + 2 dual(band) - "y: 1" - x + 7
follower
  var "y: 1" in [1, 9]
  var z <= 6
  var fixed = 2
  maximize -3 "y: 1" - z
  need: "y: 1" + z + fixed >= 5 + x
  band: -1 <= z - "y: 1" <= 0.5
"""


def test_a_run_takes_zipped_models_linear_forms_and_an_earlier_build(tmp_path):
    folder = tmp_path / "own"
    folder.mkdir()
    (folder / "awkward.bip.gz").write_bytes(gzip.compress(AWKWARD.encode()))
    generators.study(folder / "retail", consumers.retail(2, 6, 1))
    command = [sys.executable, "-B", ROOT / "bench/compare.py", folder, "--output", tmp_path]
    options = ["--program", PROGRAM, "--earlier", PROGRAM, "--linear-forms", folder / "linear"]
    subprocess.run([*command, *options, "--plain-scip", "--big-m", "0.001"], check=True)

    races = json.loads((tmp_path / "runs.json").read_text())["own"]
    assert [(found["name"], len(found["runs"])) for found in races] == [("awkward", 5), ("retail", 5)]
    assert all(found["runs"][peers.SCIP_WITH_DUALITY]["status"] == "optimal" for found in races)
    results = (tmp_path / "results.md").read_text()
    assert (results.count("| agree |"), results.count("| wrong M |")) == (6, 2)


def test_sets_are_chosen_by_name(tmp_path):
    command = [sys.executable, "-B", ROOT / "bench/sets.py", tmp_path, "--generated"]
    subprocess.run([*command, "retail,tridiagonal"], check=True)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["retail", "tridiagonal"]
    assert "no set retial" in subprocess.run([*command, "retial"], capture_output=True, text=True).stderr
    assert sets.set_names("lpcc,studies") == ["lpcc", *sets.STUDY_SETS]


def test_the_scaling_tables_have_a_row_for_each_case():
    command = [sys.executable, "-B", ROOT / "bench/scaling_studies.py", "--program", PROGRAM]
    tables = subprocess.check_output([*command, "--shrink", "500", "--seconds", "0.01"], text=True)
    assert [len(table.splitlines()) for table in tables.split("\n\n")] == [2 + 3, 2 + 12]
