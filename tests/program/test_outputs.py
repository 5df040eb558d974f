"""Where results go: logs, descriptors, pipes and links, and names that promise another format."""

import json
import os
import socket
import stat
import subprocess

import pytest
from manual import ROOT

REGULATOR = ROOT / "examples/regulator.bip"
MARKET = ["spatial", ROOT / "examples/transport"]


def run(folder, *arguments, **streams):
    command = [os.environ["BIPERP"], *map(str, arguments)]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    return subprocess.run(command, cwd=folder, text=True, check=False, **streams)


@pytest.mark.parametrize("mode", ["a", "w"])
@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "link"])
def test_a_log_keeps_what_comes_before_and_after_the_result(tmp_path, name, mode):
    (tmp_path / "link").symlink_to("/dev/stdout")
    with open(tmp_path / "job.log", mode, buffering=1) as log:
        log.write("before\n")
        assert run(tmp_path, "solve", REGULATOR, "--output", name, stdout=log).returncode == 0
        log.write("after\n")
    lines = (tmp_path / "job.log").read_text().splitlines()
    assert (lines[0], lines[1][:8], lines[-1]) == ("before", "Optimal.", "after")
    assert json.loads(lines[-2])["objective"] == 24


@pytest.mark.parametrize(
    ("arguments", "name", "words"),
    [
        (["solve", REGULATOR, "--report"], "out.html", "<html"),
        ([*MARKET, "--output"], "out.csv", "table,name,column,value"),
        ([*MARKET, "--report"], "out.html", "<html"),
        ([*MARKET, "--write-model"], "out.bip", "follower"),
        (["convert", REGULATOR], "out.bip", "follower"),
        (["reformulate", ROOT / "examples/linear_follower.bip"], "out.lp", "S1::"),
    ],
)
def test_every_kind_of_file_can_go_to_a_descriptor(tmp_path, arguments, name, words):
    with open(tmp_path / "job.log", "a", buffering=1) as log:
        log.write("before\n")
        (tmp_path / name).symlink_to(f"/dev/fd/{log.fileno()}")
        assert run(tmp_path, *arguments, name, pass_fds=[log.fileno()]).returncode == 0
    text = (tmp_path / "job.log").read_text()
    assert (text[:7], words in text) == ("before\n", True)


def test_a_log_is_kept_under_its_own_name_and_as_another_process_has_it(tmp_path):
    with open(tmp_path / "job.log", "a", buffering=1) as log:
        log.write("before\n")
        run(tmp_path, "solve", REGULATOR, "--output", "job.log", stdout=log)
        run(tmp_path, "solve", REGULATOR, "--output", f"/proc/{os.getpid()}/fd/{log.fileno()}")
    text = (tmp_path / "job.log").read_text()
    assert (text[:7], text.count('"objective": 24')) == ("before\n", 2)


def test_two_outputs_may_share_a_log_but_not_a_file(tmp_path):
    with open(tmp_path / "job.log", "a") as log:
        flags = ["--output", "/dev/stdout", "--report", "/dev/stderr"]
        assert run(tmp_path, "solve", REGULATOR, *flags, stdout=log, stderr=log).returncode == 0
    text = (tmp_path / "job.log").read_text()
    assert text.index('"objective": 24') < text.index("<html")
    (tmp_path / "link").symlink_to("result")
    assert (
        "would overwrite"
        in run(tmp_path, "solve", REGULATOR, "--output", "result", "--report", "link").stderr
    )


def test_a_named_pipe_and_a_socket_as_standard_output_get_the_result(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with open(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)) as pipe:
        run(tmp_path, "solve", REGULATOR, "--output", "pipe")
        assert json.load(pipe)["objective"] == 24
    assert stat.S_ISFIFO((tmp_path / "pipe").stat().st_mode)
    ours, theirs = socket.socketpair()
    with ours, theirs:
        assert run(tmp_path, "solve", REGULATOR, "--output", "/dev/stdout", stdout=theirs).returncode == 0
        assert b'"objective": 24' in ours.recv(10_000)


@pytest.mark.parametrize("exists", [True, False])
@pytest.mark.parametrize(("flag", "start"), [("--output", b"{"), ("--checkpoint", b"biperp checkpoint")])
def test_a_link_stays_and_its_target_is_written(tmp_path, flag, start, exists):
    (tmp_path / "store").mkdir()
    (tmp_path / "link").symlink_to("store/target")
    if exists:
        (tmp_path / "store/target").write_text("old")
    assert run(tmp_path, "solve", REGULATOR, flag, "link").returncode == 0
    assert (tmp_path / "link").is_symlink()
    assert (tmp_path / "store/target").read_bytes().startswith(start)
    assert (tmp_path / "store/target.old").exists() == (exists and flag == "--checkpoint")


def test_what_cannot_take_the_file_is_refused_and_left_alone(tmp_path):
    (tmp_path / "loop").symlink_to("loop")
    (tmp_path / "out").symlink_to("/dev/fd/1")
    (tmp_path / "input").write_text("kept")
    os.mkfifo(tmp_path / "pipe")
    for flag, name, cause in [
        ("--output", "/dev/fd/0", "not open for writing"),
        ("--output", "/dev/fd/99", "not open for writing"),
        ("--output", "loop", "symbolic links"),
        ("--checkpoint", "out", "Name a regular file"),
        ("--checkpoint", "pipe", "Name a regular file"),
    ]:
        with open(tmp_path / "input") as source:
            done = run(tmp_path, "solve", REGULATOR, flag, name, stdin=source)
        assert (done.returncode, done.stdout, cause in done.stderr) == (2, "", True), done.stderr
    assert sorted(os.listdir(tmp_path)) == ["input", "loop", "out", "pipe"]
    assert (tmp_path / "input").read_text() == "kept"


@pytest.mark.parametrize("command", [["solve", REGULATOR], MARKET])
@pytest.mark.parametrize(
    ("flag", "name"),
    [
        *(("--report", name) for name in ["a.pdf", "a.DOCX", "a.json", "a.csv", "a.xlsx", "a.html.gz"]),
        *(("--output", name) for name in ["a.pdf", "a.html", "a.parquet", "a.tsv", "a.csv.gz", "a.ods"]),
    ],
)
def test_the_name_of_another_format_is_refused_before_the_solve(tmp_path, command, flag, name):
    done = run(tmp_path, *command, flag, name)
    assert (done.returncode, done.stdout, os.listdir(tmp_path)) == (2, "", [])
    assert done.stderr.startswith(f"biperp: {name}: ")


@pytest.mark.parametrize("name", ["result", "result.txt", "result.out", "cap-0.5"])
def test_a_name_that_promises_nothing_gets_json(tmp_path, name):
    run(tmp_path, "solve", REGULATOR, "--output", name)
    assert json.loads((tmp_path / name).read_text())["objective"] == 24


@pytest.mark.parametrize(
    ("auxiliary", "words"),
    [
        ("m.txt", "solve m.mps --output m.txt"),
        ("m.aux", "solve m.mps --checkpoint m.aux"),
        ("m.aux", "convert m.mps m.MPS"),
        ("other.aux", "convert m.mps --aux other.aux other.mps"),
    ],
)
def test_an_auxiliary_file_is_never_overwritten(tmp_path, auxiliary, words):
    (tmp_path / "m.mps").write_text("NAME\nROWS\n N cost\nCOLUMNS\n y cost 1\nENDATA\n")
    (tmp_path / auxiliary).write_text(listed := "N 1\nM 0\nLC 0\nLO 1\n")
    assert "would overwrite it" in run(tmp_path, *words.split()).stderr
    assert ((tmp_path / auxiliary).read_text(), len(os.listdir(tmp_path))) == (listed, 2)
    for _ in range(2):
        assert run(tmp_path, "convert", "m.mps", "--aux", auxiliary, "new.mps").returncode == 0


def test_a_table_in_capitals_and_standard_input_are_never_overwritten(tmp_path):
    for table in MARKET[1].iterdir():
        (tmp_path / table.name.upper()).write_text(table.read_text())
    assert "would overwrite it" in run(tmp_path, "spatial", ".", "--output", "ROUTES.CSV").stderr
    (tmp_path / "model").write_text(REGULATOR.read_text())
    with (tmp_path / "model").open() as model:
        assert "would overwrite it" in run(tmp_path, "solve", "-", "--output", "model", stdin=model).stderr


def test_a_dash_is_said_not_to_be_standard_output(tmp_path):
    assert "name /dev/stdout" in run(tmp_path, "solve", REGULATOR, "--quiet", "--output", "-").stderr
