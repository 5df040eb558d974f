"""A model's warnings reach the user of each command."""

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
