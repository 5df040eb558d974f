"""--stats, in each form of a result."""

import json
import re

import pytest
from manual import ROOT

COMMANDS = [
    ["solve", ROOT / "examples/interdiction.bip"],
    ["spatial", ROOT / "examples/transport", "--policy", "uniform", "--cap", 6],
]


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])
def test_the_text_the_json_and_the_report_have_the_same_rows(biperp, tmp_path, command):
    done = biperp(*command, "--threads", 1, "--stats", "--output", "result.json", "--report", "page.html")
    rows = json.loads((tmp_path / "result.json").read_text())["statistics"]
    counts = [(f"{row['group']}: {row['name']}", str(row["calls"]), str(row["successes"])) for row in rows]
    assert ("phase: check", "1", "1") in counts
    assert re.findall(r"^  (\w+: \S+) +(\d+) +(\d+) +[\d.]+$", done.stdout, re.MULTILINE) == counts
    page = (tmp_path / "page.html").read_text()
    assert re.findall(r"<td>(\w+: \S+?)</td><td>(\d+)</td><td>(\d+)</td>", page) == counts
    manual = (ROOT / "docs/speed.md").read_text()
    assert [row["name"] for row in rows if f"`{row['name']}`" not in manual] == []


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])
def test_a_result_has_none_unless_they_are_asked_for(biperp, command):
    assert "statistics" not in json.loads(biperp(*command, "--json").stdout)
    assert "Statistics" not in biperp(*command).stdout


def test_a_result_with_statistics_is_still_a_point(biperp):
    biperp(*COMMANDS[0], "--stats", "--output", "result.json")
    done = biperp("check", COMMANDS[0][1], "result.json")
    assert (done.returncode, done.stderr) == (0, "")
