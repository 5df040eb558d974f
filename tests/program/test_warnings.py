"""A model's warnings reach the user of each command."""

import json

import pytest

MODEL = "leader\nvar x in [0, 1]\nfollower\nvar y in [0, 1]\nminimize x"


@pytest.mark.parametrize(
    "words",
    ["solve - --quiet --json", "info -", "check - point.txt", "convert - out.json", "reformulate - out.lp"],
)
def test_each_command_warns_once_and_goes_on(biperp, tmp_path, words):
    (tmp_path / "point.txt").write_text("x 0\ny 1\n")
    done = biperp(*words.split(), text=MODEL)
    assert done.returncode == 0
    assert done.stderr.count("the follower's objective has none of its own variables, only 'x'") == 1
    assert "none of its own" not in done.stdout


@pytest.mark.parametrize(
    ("lines", "objective", "warning"),
    [
        ("var e1 in [1, 2]\nminimize 3e1", 30, "'3e1' is read as a number with an exponent"),
        ("var E, x in [1, 2]\nminimize 3E-1x", 0.3, "'3E-1' is read as a number with an exponent"),
        ("var e1 in [1, 1e1]\nminimize 3 e1 + 1e2", 103, ""),
        ("var x[1:9]", 0, "'x[1:9]' is one variable"),
        ("var x[a, t=1:T]", 0, "is one variable"),
        ("var x[11:30]", 0, ""),
        ("var caf\u00e9 in [1, 2]\nminimize cafe\u0301", 1, ""),
        ("var cafe\u0301 in [1, 2]\nminimize caf\u00e9", 1, ""),
        ("var cafe\u0301 >= 1\nvar caf\u00e9 >= 2\nminimize caf\u00e9", 2, "looks like an earlier variable"),
    ],
)
def test_text_that_may_mean_something_else_is_named(biperp, lines, objective, warning):
    done = biperp("solve", "-", "--quiet", "--json", text=f"leader\n{lines}")
    assert json.loads(done.stdout)["objective"] == pytest.approx(objective)
    assert warning in done.stderr if warning else not done.stderr


@pytest.mark.parametrize("lines", ["var x\nminimize 0,5 x", "var x <= 1,500", "var x in [0,5, 9]"])
def test_a_comma_in_a_number_is_explained(biperp, lines):
    assert "a number has a decimal point" in biperp("solve", "-", text=f"leader\n{lines}").stderr


@pytest.mark.parametrize("line", ["OBJSENSE", "* OBJSENSE MAX", "* Maximize"])
def test_a_sense_that_has_no_effect_is_named(biperp, tmp_path, line):
    (tmp_path / "m.mps").write_text(f"NAME\n{line}\nROWS\n N cost\nCOLUMNS\n x cost 1\nENDATA\n")
    (tmp_path / "m.aux").write_text("N 0\nM 0\n")
    assert "so the leader minimizes" in biperp("solve", "m.mps").stderr
