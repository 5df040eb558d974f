"""What earlier releases stored still opens, and the programs of their manuals still run."""

import json
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

STORED = Path(__file__).parents[1] / "stored"

# Each search was stopped with open nodes. The status and the bound are those of an uninterrupted run.
CHECKPOINTS = {
    "1_clauses": ("optimal", 198),
    "1_cut": ("optimal", -37.2033667),
    "1_integer_follower": ("optimal", -142),
    "1_lp_follower": ("optimal", 623.7),
    "1_market": ("not_attained", 479.134851),
    "1_presolved": ("optimal", 15.3296715),
}
# Those of format 2 are of the same models.
CHECKPOINTS |= {"2" + name[1:]: answer for name, answer in CHECKPOINTS.items() if name != "1_clauses"}


def test_every_stored_checkpoint_is_listed():
    assert {file.stem for file in STORED.glob("*.checkpoint")} == set(CHECKPOINTS)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("name", CHECKPOINTS)
def test_a_stored_checkpoint_goes_on_to_the_answer(biperp, tmp_path, name, threads):
    shutil.copy(STORED / f"{name}.checkpoint", tmp_path / "search")
    model = STORED / ("1" + name[1:])
    command = ["spatial", model, "--cap", 6] if model.is_dir() else ["solve", f"{model}.bip"]
    command += ["--resume", "search", "--json", "--quiet", "--threads", threads]
    status, bound = CHECKPOINTS[name]
    done = biperp(*command)
    result = json.loads(done.stdout)
    assert (result["status"], result["bound"], done.stderr) == (status, pytest.approx(bound), "")
    assert result["objective"] == pytest.approx(bound, rel=1e-6 if status == "optimal" else 1e-4)
    # The file now holds the finished search, so a further run visits no node.
    again = json.loads(biperp(*command).stdout)
    assert (again["status"], again["nodes"]) == (status, result["nodes"])


@pytest.mark.parametrize("script", sorted(STORED.glob("*_samples/*.py.txt")), ids=lambda script: script.name)
def test_the_python_samples_of_a_release_print_what_they_did(script):
    pytest.importorskip("biperp._core")
    command = [sys.executable, "-B", "-c", script.read_text()]
    done = subprocess.run(command, capture_output=True, text=True, cwd=script.parent, check=False)
    assert done.returncode == 0, done.stderr
    assert done.stdout == script.with_suffix("").with_suffix(".output").read_text()


def test_a_stored_search_of_a_pyomo_model_is_of_the_model_that_it_reads_as_now(tmp_path):
    pytest.importorskip("biperp._core")
    import biperp.pyomo

    model = runpy.run_path(STORED / "1_pyomo.py.txt")["m"]
    shutil.copy(STORED / "1_pyomo.search", tmp_path / "search")
    results = biperp.pyomo.solve(model, resume=tmp_path / "search", stats=True)
    assert results.problem.upper_bound == pytest.approx(-1)
    assert "root" not in [row["name"] for row in results.solver.statistics.steps]
