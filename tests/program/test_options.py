"""Each option's value is used as it was meant, refused or named."""

import json
import re
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"
REGULATOR = EXAMPLES / "regulator.bip"
COMMANDS = {
    "solve": [REGULATOR],
    "spatial": [EXAMPLES / "transport"],
    "cournot": [EXAMPLES / "firms.csv"],
    "check": [REGULATOR, "point.txt"],
    "reformulate": [REGULATOR, "out.lp"],
}
NUMERIC = ("A", "B", "G", "K", "N", "P", "R", "MB", "MARGIN", "SECONDS")


@pytest.fixture
def monopoly(biperp, tmp_path):
    """The output of one firm with no costs, which is intercept / (2 slope)."""
    (tmp_path / "one.csv").write_text("firm,cost,renewable,value,emissions,network_cost\nA,0,no,1,0,0\n")
    return lambda *options: json.loads(biperp("cournot", "one.csv", "--json", *options).stdout)["objective"]


@pytest.mark.parametrize(
    ("word", "value"),
    [
        *((word, 0.25) for word in ("0.25", "0,25", "0,250", ",25", "+.25", "2,5e-1", " 0.25 ")),
        *((word, 1500) for word in ("1500", "1,500.0", "1.500,0", "1 500", "1\u00a0500", "1_500", "01500")),
        ("1.500", 1.5),
        ("1,500,000", 1.5e6),
    ],
)
def test_a_number_may_have_a_decimal_comma_or_grouped_thousands(monopoly, word, value):
    assert monopoly("--intercept", word, "--slope", "0,5") == pytest.approx(value)


@pytest.mark.parametrize("command", COMMANDS)
def test_every_numeric_option_refuses_what_is_not_one_number(biperp, command):
    described = re.findall(r"(--[a-z-]+) ([A-Z]+)\b", biperp(command, "--help").stdout)
    assert not {kind for _, kind in described} & {"FLOAT", "INT", "UINT"}
    options = {option for option, kind in described if kind in NUMERIC}
    assert options
    for option in options:
        needed = {"--intercept": "9", "--slope": "1"} if command == "cournot" else {}
        for word in ("1,500", "1,2,3", "2x", "5%", "nan", "0x10", "", "1e999", "1e-999", "true", "1 2"):
            words = [part for pair in (needed | {option: word}).items() for part in pair]
            done = biperp(command, *COMMANDS[command], *words)
            assert (done.returncode, done.stdout) == (2, ""), (option, word)
            assert f"{option}: " in done.stderr
            assert ("could be 1500 or 1.5" in done.stderr) == (word == "1,500")


@pytest.mark.parametrize("word", ["1.5", "1,5", "-1", "inf", "4294967297"])
def test_the_number_of_threads_is_whole(biperp, word):
    assert "--threads: expected a whole number" in biperp("solve", REGULATOR, "--threads", word).stderr


def test_a_limit_may_be_infinite_but_a_slope_not(biperp, monopoly):
    limits = ["--cap", "inf", "--time-limit", "Infinity", "--memory-limit", "unlimited"]
    assert monopoly("--intercept", 8, "--slope", 1, *limits) == pytest.approx(4)
    assert "the slope is inf" in biperp("cournot", "one.csv", "--intercept", 8, "--slope", "inf").stderr


@pytest.mark.parametrize(
    ("option", "first", "second"),
    [("--gap", 0.1, 0.2), ("--threads", 1, 2), ("--engine", "tableau", "highs"), ("--output", "a", "b")],
)
def test_an_option_with_two_values_is_refused(biperp, option, first, second):
    done = biperp("solve", REGULATOR, option, first, option, second)
    assert done.returncode == 2
    assert option in done.stderr


def test_an_option_is_not_taken_for_a_files_name(biperp, tmp_path):
    done = biperp("solve", REGULATOR, "--output", "--json")
    assert "--output: expected a value, but found the option --json" in done.stderr
    assert (done.returncode, list(tmp_path.iterdir())) == (2, [])


def test_an_empty_name_is_named(biperp):
    done = biperp("solve", REGULATOR, "--output", "", "--quiet")
    assert done.returncode == 0
    assert "--output is ignored, since its value is empty" in done.stderr


@pytest.mark.parametrize(
    ("model", "options", "ignored"),
    [
        (REGULATOR, ["--margin", "0,01"], []),
        (REGULATOR, ["--bilinear"], []),
        (REGULATOR, ["--bilinear", "--margin", 0.01], ["margin"]),
        (EXAMPLES / "linear_follower.bip", [], []),
        (EXAMPLES / "linear_follower.bip", ["--bilinear", "--margin", 0.01], ["margin", "bilinear system"]),
    ],
)
def test_reformulate_names_an_option_with_no_effect(biperp, model, options, ignored):
    done = biperp("reformulate", model, "out.lp", *options)
    assert done.returncode == 0
    assert re.findall(r"Note: the (.*) is not used", done.stderr) == ignored


def test_a_models_encoding_is_named_or_else_the_guess_is(biperp, tmp_path):
    (tmp_path / "model.bip").write_text('leader\nvar "уголь" in [1, 2]\nminimize "уголь"', encoding="cp1251")
    for command in (["solve", "model.bip", "-q"], ["info", "model.bip"], ["convert", "model.bip", "new.bip"]):
        assert biperp(*command).stderr.count("model.bip: it is not UTF-8") == 1
    done = biperp("solve", "model.bip", "--quiet", "--json", "--encoding", "cp1251", "--output", "out.csv")
    assert (json.loads(done.stdout)["variables"], done.stderr) == ({"уголь": 1}, "")
    (tmp_path / "point.txt").write_text("уголь 2", encoding="cp1251")
    for point in ("out.csv", "point.txt"):
        done = biperp("check", "model.bip", point, "--encoding", "cp1251")
        assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize(("slope", "warns"), [("0,5", True), ("0.5", False), ("2", False)])
def test_a_point_that_may_group_thousands_is_named_beside_a_decimal_comma(biperp, slope, warns):
    done = biperp("cournot", *COMMANDS["cournot"], "--intercept", "2.500", "--slope", slope, "--cap", "inf")
    assert (done.returncode, "--intercept: '2.500' is read as 2.5" in done.stderr) == (0, warns)
    assert done.stderr.count("warning") == warns
