"""The program under signals, limits and a full disk. The optimum comes from enumeration."""

import json
import os
import random
import resource
import signal
import subprocess
import time

import numpy as np
import pytest


def market_split(folder, items, rows, extra_cost=""):
    """Halve each row's weights as nearly as one choice can. LP bounds hardly help, so the tree is large."""
    rng = random.Random(1)
    weights = [[rng.randrange(100) for _ in range(items)] for _ in range(rows)]
    lines = ["leader", *(f"var x{item} binary" for item in range(items))]
    lines.append("minimize " + " + ".join(f"over{row} + under{row}" for row in range(rows)) + extra_cost)
    for row, sizes in enumerate(weights):
        total = " + ".join(f"{size} x{item}" for item, size in enumerate(sizes))
        lines += [f"var over{row}, under{row} >= 0", f"{total} - over{row} + under{row} = {sum(sizes) // 2}"]
    (folder / "model.bip").write_text("\n".join(lines))
    return np.array(weights, np.int16)


def optimum_of(weights):
    excess = -(weights.sum(axis=1, dtype=np.int16) // 2)[None]
    for item in weights.T:
        excess = np.concatenate([excess, excess + item])
    return abs(excess).sum(axis=1, dtype=np.int16).min()


def start(folder, *flags, model="model.bip", limits=None, **keywords):
    def restrict():
        for kind, most in (limits or {}).items():
            resource.setrlimit(kind, (most, most))

    command = [os.environ["BIPERP"], "solve", model, "--json", "--quiet", *map(str, flags)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen(command, cwd=folder, preexec_fn=restrict, **pipes, **keywords)


def finish(process):
    output, errors = process.communicate()
    return json.loads(output or "{}") | {"code": process.returncode, "errors": errors}


def wait_for_new(file, old, process):
    while process.poll() is None and (not file.exists() or file.read_bytes() == old):
        time.sleep(0.002)


@pytest.mark.parametrize("threads", [1, 2])
def test_a_search_that_is_killed_at_random_moments_finds_the_optimum(tmp_path, threads):
    optimum = optimum_of(market_split(tmp_path, 24, 4))
    rng = random.Random(threads)
    file = tmp_path / "search"
    for kills in range(1000):
        old = file.read_bytes() if kills else b""
        process = start(tmp_path, "--resume" if kills else "--checkpoint", file, "--threads", threads)
        wait_for_new(file, old, process)
        time.sleep(rng.uniform(0, 0.06))
        process.send_signal(rng.choice([signal.SIGKILL, signal.SIGKILL, signal.SIGTERM]))
        result = finish(process)
        if result.get("status") == "optimal":
            break
        assert result["code"] in (1, -signal.SIGKILL), result
    assert kills >= 2
    assert result["objective"] == pytest.approx(optimum)
    assert finish(start(tmp_path, "--resume", file))["nodes"] == result["nodes"]


def test_a_full_disk_leaves_the_last_checkpoint_and_does_not_stop_the_search(tmp_path):
    optimum = optimum_of(market_split(tmp_path, 24, 4))
    first = finish(start(tmp_path, "--checkpoint", "search", "--time-limit", 0.02))
    kept = (tmp_path / "search").read_bytes()
    result = finish(start(tmp_path, "--resume", "search", limits={resource.RLIMIT_FSIZE: 100}))
    assert (first["status"], result["status"], result["objective"]) == (
        "time_limit",
        "optimal",
        pytest.approx(optimum),
    )
    assert "search: cannot write this file" in result["errors"]
    assert (tmp_path / "search").read_bytes() == kept
    assert sorted(os.listdir(tmp_path)) == ["model.bip", "search"]


def test_a_checkpoint_that_is_not_resumed_is_set_aside(tmp_path):
    market_split(tmp_path, 8, 2)
    (tmp_path / "search").write_text("a week's work")
    assert "search.old" in finish(start(tmp_path, "--checkpoint", "search"))["errors"]
    assert (tmp_path / "search.old").read_text() == "a week's work"


@pytest.mark.parametrize("flag", ["--checkpoint", "--output", "--report"])
def test_a_path_that_cannot_be_used_is_refused_before_an_endless_solve(tmp_path, flag):
    market_split(tmp_path, 60, 6)
    for path, limits in (("missing/file", None), ("model.bip", None), ("file", {resource.RLIMIT_FSIZE: 0})):
        result = finish(start(tmp_path, flag, path, limits=limits))
        assert (result["code"], path in result["errors"]) == (2, True)


def test_the_memory_limit_and_a_failed_allocation_keep_the_point_and_the_bound(tmp_path):
    # With bounds that do not tie, the search goes wide.
    market_split(tmp_path, 60, 6, "".join(f" + {item**0.5 / 1000} x{item}" for item in range(60)))
    for flags, limits in (
        (["--memory-limit", 20, "--time-limit", 60], None),
        (["--time-limit", 60], {resource.RLIMIT_DATA: 16 << 20}),
    ):
        result = finish(start(tmp_path, *flags, "--threads", 2, "--without", "probing", limits=limits))
        assert (result["code"], result["status"]) == (1, "memory_limit")
        assert result["bound"] < result["objective"]


def test_the_time_limit_ends_a_read_that_would_never_finish(tmp_path):
    process = start(tmp_path, "--time-limit", 0.1, model="-", stdin=subprocess.PIPE)
    assert json.loads(process.stdout.read())["status"] == "time_limit"
    assert finish(process)["code"] == 1
