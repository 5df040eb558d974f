"""A job that is told to end keeps its result, and a large model keeps to its memory limit."""

import json
import os
import pty
import random
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from test_long_runs import finish, market_split, start, wait_for_new


def searching(folder, *flags, **keywords):
    """The first checkpoint shows that the solve has begun. It would not end by itself."""
    market_split(folder, 60, 6)
    process = start(folder, "--checkpoint", "search", "--threads", 1, *flags, **keywords)
    wait_for_new(folder / "search", b"", process)
    return process


def signals_in(process, field):
    lines = Path(f"/proc/{process.pid}/status").read_text().splitlines()
    mask = int(dict(line.split(":", 1) for line in lines)[field], 16)
    return {number for number in range(1, 32) if mask >> (number - 1) & 1}


def send_and_wait_for_delivery(process, number):
    process.send_signal(number)
    while process.poll() is None and number in signals_in(process, "ShdPnd"):
        pass


@pytest.fixture
def hangup():
    """Sets what the program inherits, whatever the tests were started with."""
    before = signal.getsignal(signal.SIGHUP)
    signal.signal(signal.SIGHUP, signal.SIG_DFL)
    yield lambda action: signal.signal(signal.SIGHUP, action)
    signal.signal(signal.SIGHUP, before)


@pytest.mark.usefixtures("hangup")
@pytest.mark.parametrize("name", ["INT", "TERM", "HUP", "XCPU", "USR1", "USR2", "ALRM"])
def test_a_signal_that_comes_twice_in_a_moment_gives_a_result(tmp_path, name):
    # The program cannot end before the pipe is read, so it gets both.
    os.mkfifo(tmp_path / "result")
    process = searching(tmp_path, "--output", "result")
    for _ in range(2):
        send_and_wait_for_delivery(process, signal.Signals[f"SIG{name}"])
    with open(os.open(tmp_path / "result", os.O_RDONLY | os.O_NONBLOCK)) as pipe:
        result = finish(process)
        assert (result["code"], result["status"]) == (1, "interrupted")
        assert json.load(pipe)["status"] == "interrupted"


def test_a_later_request_ends_a_program_that_is_stuck(tmp_path):
    os.mkfifo(tmp_path / "result")
    process = searching(tmp_path, "--output", "result")
    while process.poll() is None:
        process.send_signal(signal.SIGTERM)
        time.sleep(0.1)
    assert finish(process)["code"] == -signal.SIGTERM


def test_under_nohup_a_hangup_stays_ignored(tmp_path, hangup):
    hangup(signal.SIG_IGN)
    process = searching(tmp_path)
    ignored = signals_in(process, "SigIgn")
    process.terminate()
    assert (signal.SIGHUP in ignored, finish(process)["status"]) == (True, "interrupted")


@pytest.mark.parametrize("connect", [os.pipe, pty.openpty])
def test_the_files_are_written_when_the_terminal_or_the_pipes_reader_has_gone(tmp_path, connect):
    market_split(tmp_path, 60, 6)
    ours, theirs = connect()
    os.close(ours)
    command = [os.environ["BIPERP"], "solve", "model.bip", "--time-limit", "0.3", "--output", "result.json"]
    done = subprocess.run(command, cwd=tmp_path, stdout=theirs, stderr=theirs, check=False)
    os.close(theirs)
    status = json.loads((tmp_path / "result.json").read_text())["status"]
    assert status in ("interrupted", "time_limit")
    assert done.returncode == (-signal.SIGPIPE if connect is os.pipe else 2)


# A child inherits its parent's peak, so a small parent measures it.
PEAK = "import os, sys; print(os.wait4(os.spawnv(os.P_NOWAIT, sys.argv[1], sys.argv[1:]), 0)[2].ru_maxrss)"


@pytest.mark.parametrize("limit", [170, 200])
def test_the_memory_limit_holds_while_a_large_problem_is_built(tmp_path, limit):
    rng = random.Random(1)
    plants = range(25_000)
    lines = [
        "leader",
        *(f"var x{k} in [0, 10]" for k in plants),
        "minimize " + " + ".join(f"{rng.randint(1, 9)} x{k} - {rng.randint(1, 9)} y{k}" for k in plants),
        " + ".join(f"x{k}" for k in plants) + f" <= {len(plants)}",
        "follower",
        *(f"var y{k} >= 0" for k in plants),
        "minimize " + " + ".join(f"{rng.randint(1, 9)} y{k}" for k in plants),
        *(f"y{k} complements {rng.choice([1, -1])} y{k} - x{k} + {rng.randint(1, 9)}" for k in plants),
    ]
    (tmp_path / "model.bip").write_text("\n".join(lines))
    command = [os.environ["BIPERP"], "solve", "model.bip", "--json", "--quiet", "--memory-limit", str(limit)]
    command += ["--time-limit", "200"]
    output = subprocess.run(
        [sys.executable, "-c", PEAK, *command], cwd=tmp_path, capture_output=True, check=True
    )
    result, kilobytes = map(json.loads, output.stdout.splitlines())
    assert result["status"] == "memory_limit"
    assert kilobytes / 1024 < 1.2 * limit
