import csv
import gzip
import json
import os
import random
import signal
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
EXAMPLES = sorted((ROOT / "examples").glob("*.bip"))
REGULATOR = ROOT / "examples" / "regulator.bip"


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_each_example_gives_the_answer_that_it_states(biperp, example):
    status, value = example.read_text().split("# Answer:")[1].split()[:2]
    done = biperp("solve", example, "--json", "--quiet", "--output", "result.json")
    result = json.loads(done.stdout)
    assert (done.returncode, done.stderr, result["status"]) == (0, "", status)
    assert result["bound"] == pytest.approx(float(value), rel=2e-6)
    assert biperp("check", example, "result.json").returncode == 0


def test_the_json_example_is_the_same_model(biperp):
    result = json.loads(biperp("solve", REGULATOR.with_suffix(".json"), "--json").stdout)
    assert result["variables"] == pytest.approx({"x1": 4, "y1": 0, "y2": 12})


def test_the_method_goes_to_standard_error_and_info_shows_it_too(biperp):
    method = biperp("info", REGULATOR).stdout
    assert "M is monotone" in method
    assert "kernel" in method
    assert biperp("solve", REGULATOR).stderr.strip() == method.strip()


def test_a_result_with_no_point_has_nulls(biperp):
    done = biperp("solve", "-", "--json", text="leader\nvar x\nminimize x")
    result = json.loads(done.stdout)
    assert (done.returncode, result["status"]) == (0, "unbounded")
    assert result["objective"] is result["bound"] is result["variables"] is None


def test_check_rejects_what_the_follower_would_not_choose(biperp, tmp_path):
    (tmp_path / "point.txt").write_text("tax 4\ncoal 12\ngas 0\n")
    done = biperp("check", REGULATOR, "point.txt")
    assert done.returncode == 1
    assert "better by 24" in done.stdout
    assert "gas = 12, not 0" in done.stdout


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "Exit codes"),
        (["solve"], "MODEL is required"),
        (["solve", "missing.bip"], "missing.bip: cannot read"),
        (["solve", "model.txt"], "must end in"),
        (["solve", REGULATOR, "--gap", "-1"], "the gap is -1"),
        (["solve", REGULATOR, "--time-limit", "soon"], "--time-limit"),
        (["solve", REGULATOR, "--output", "no/such/folder.json"], "cannot write"),
        (["convert", REGULATOR, "model.mps"], "cannot hold the pair of 'coal'"),
        (["reformulate", ROOT / "examples" / "interdiction.bip", "model.lp"], "no single-level form"),
    ],
)
def test_bad_input_gets_exit_code_2_and_the_cause(biperp, tmp_path, arguments, cause):
    done = biperp(*arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause.lower() in done.stderr.lower()
    assert not list(tmp_path.iterdir())


def test_the_model_is_never_overwritten(biperp, tmp_path):
    text = REGULATOR.with_suffix(".json").read_text()
    (tmp_path / "model.json").write_text(text)
    assert biperp("solve", "model.json", "--output", "./model.json").returncode == 2
    assert (tmp_path / "model.json").read_text() == text


def test_a_name_is_never_a_formula_in_a_csv(biperp, tmp_path):
    biperp("solve", "-", "--output", "result.csv", text='leader\nvar "=SUM(A1,B1)" = -3')
    rows = list(csv.reader((tmp_path / "result.csv").read_text().splitlines()))
    assert rows[-1] == ["leader", "'=SUM(A1,B1)", "-3"]


def test_gzipped_files_are_read_and_cut_ones_refused(biperp, tmp_path):
    biperp("convert", ROOT / "examples" / "interdiction.bip", "model.mps")
    for name in ("model.mps", "model.aux"):
        (tmp_path / f"{name}.gz").write_bytes(gzip.compress((tmp_path / name).read_bytes()))
        (tmp_path / name).unlink()
    assert json.loads(biperp("solve", "model.mps.gz", "--json").stdout)["objective"] == 12
    (tmp_path / "model.mps.gz").write_bytes((tmp_path / "model.mps.gz").read_bytes()[:-20])
    assert "cut off" in biperp("solve", "model.mps.gz").stderr


def endless_model():
    """A market-split problem: points are easy to find, and the proof takes ages."""
    rng = random.Random(0)
    lines = ["leader", "minimize miss", "var miss", *(f"var b{j} binary" for j in range(70))]
    for _ in range(8):
        weights = [rng.randrange(100) for _ in range(70)]
        total = " + ".join(f"{weight} b{j}" for j, weight in enumerate(weights))
        lines.append(f"-miss <= {total} - {sum(weights) // 2} <= miss")
    return "\n".join(lines)


def test_ctrl_c_returns_the_best_point(tmp_path):
    (tmp_path / "model.bip").write_text(endless_model())
    command = [os.environ["BIPERP"], "solve", tmp_path / "model.bip", "--json", "--time-limit", "60"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        next(line for line in process.stderr if "%" in line)
        process.send_signal(signal.SIGINT)
        result = json.loads(process.communicate()[0])
    assert (process.returncode, result["status"]) == (1, "interrupted")
    assert result["bound"] < result["objective"] == result["variables"]["miss"]


def test_a_time_limit_gets_exit_code_1(biperp):
    done = biperp("solve", "-", "--json", "--time-limit", "0.1", text=endless_model())
    assert (done.returncode, json.loads(done.stdout)["status"]) == (1, "time_limit")


def test_a_workbook_is_not_written(biperp, tmp_path):
    done = biperp("solve", ROOT / "examples/regulator.bip", "--output", "answer.xlsx")
    assert (done.returncode, list(tmp_path.iterdir())) == (2, [])
    assert "name a .csv file" in done.stderr
