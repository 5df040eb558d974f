"""How studies scale: time and memory at ten times the length, and the time to a first feasible point."""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from bilevel import Model
from common import PROGRAM, table_row
from consumers import tridiagonal
from kkt import follower_lp
from peers import run_highs
from power import attack, bidding, carbon_tax, expansion, storage
from roads import tolls

SEED = 1

#: Each is solved at the length given, and at ten times that. The hours share at most the one tax.
GROWING: dict[str, tuple[Callable[[int], Model], int]] = {
    "bidding, 24 buses": (lambda hours: bidding(24, hours, SEED), 24),
    "carbon tax without ramps, 24 buses": (lambda hours: carbon_tax(24, hours, SEED, ramps=False), 24),
    "tridiagonal QP": (lambda length: tridiagonal(length, SEED), 2000),
}

#: Each takes about the number of the follower's variables. No leader here has a row on the follower.
SIZED: dict[str, Callable[[int], Model]] = {
    "bidding with ramps": lambda size: bidding(max(6, size // 88), 24, SEED, ramps=True),
    "storage": lambda size: storage(max(6, size // 88), 24, SEED),
    "carbon tax with ramps": lambda size: carbon_tax(max(6, size // 88), 24, SEED),
    "expansion": lambda size: expansion(max(6, size // 44), 12, 20, SEED),
    "attack": lambda size: attack(max(6, round(size / 3.65)), 2, SEED),
    "tolls": lambda size: tolls(max(6, size // 132), 40, max(3, size // 250), SEED),
}

#: A child's peak memory starts from its parent's, so a fresh, small interpreter starts the solver.
PEAK_MEMORY = """
import os, sys
child = os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ)
print(os.wait4(child, 0)[2].ru_maxrss, file=sys.stderr)
"""

QUIET_SECONDS = 0.2
LINE_WITH_A_POINT = re.compile(r" *(\d+\.\d) +\d+ +\d+ +\S+ +-?\d")


class Cost(NamedTuple):
    status: str
    seconds: float
    megabytes: float


def solve_command(program: Path, file: Path, seconds: float) -> list[str]:
    return [
        str(program.resolve()),
        "solve",
        str(file),
        "--json",
        "--threads",
        "1",
        "--time-limit",
        str(seconds),
    ]


def cost(program: Path, file: Path, seconds: float) -> Cost:
    command = [sys.executable, "-S", "-c", PEAK_MEMORY, *solve_command(program, file, seconds), "--quiet"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    result = json.loads(done.stdout or "{}")
    megabytes = int(done.stderr.split()[-1]) / 1024
    return Cost(result.get("status", "error"), result.get("seconds", seconds), megabytes)


def first_point(program: Path, file: Path, seconds: float) -> float | None:
    """The time of the first line of progress with a point, or the whole time of a solve that shows none.

    The table has tenths of a second, and no line at first. So a solve with that short a limit comes before.
    """
    brief = subprocess.run(
        solve_command(program, file, QUIET_SECONDS), capture_output=True, text=True, check=False
    )
    if (result := json.loads(brief.stdout or "{}")).get("objective") is not None:
        return min(QUIET_SECONDS, float(result["seconds"]))
    command = solve_command(program, file, seconds)
    with tempfile.TemporaryFile("w+") as output:
        with subprocess.Popen(command, stdout=output, stderr=subprocess.PIPE, text=True) as process:
            for line in process.stderr or ():
                if found := LINE_WITH_A_POINT.match(line):
                    process.kill()
                    return float(found[1])
        output.seek(0)
        result = json.loads(output.read() or "{}")
    return None if result.get("objective") is None else float(result["seconds"])


def print_growth(program: Path, file: Path, seconds: float, shrink: int) -> None:
    print(table_row("model", "length", "s", "MB", "10 times as long: s", "MB", "time ratio", "memory ratio"))
    print(table_row("---", *["--:"] * 7))
    for name, (make, length) in GROWING.items():
        length = max(1, length // shrink)
        costs = []
        for factor in (1, 10):
            file.write_text(make(factor * length).text())
            costs.append(cost(program, file, seconds))
        cells = []
        for status, time, memory in costs:
            cells += [f"{time:.3g}" if status == "optimal" else status.replace("_", " "), f"{memory:.0f}"]
        short, long = costs
        ratios = [f"{long.seconds / short.seconds:.1f}", f"{long.megabytes / short.megabytes:.1f}"]
        ratios = ratios if short.status == long.status == "optimal" else ["", ""]
        print(table_row(name, length, *cells, *ratios), flush=True)


def print_first_points(program: Path, file: Path, seconds: float, largest: int) -> None:
    print(table_row("model", "follower's variables", "cold LP: s", "first point: s", "ratio"))
    print(table_row("---", *["--:"] * 4))
    for name, make in SIZED.items():
        for size in (largest // 10, largest):
            model = make(size)
            file.write_text(model.text())
            cold, first = (
                run_highs(follower_lp(model), 600, solver="simplex"),
                first_point(program, file, seconds),
            )
            cells = [f"{cold.seconds:.3g}" if cold.status == "optimal" else cold.status.replace("_", " ")]
            cells.append("none" if first is None else f"{first:.3g}")
            cells.append(
                f"{first / cold.seconds:.1f}" if first is not None and cold.status == "optimal" else ""
            )
            print(table_row(name, f"{len(model.follower.variables):,}", *cells), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=PROGRAM)
    parser.add_argument("--seconds", type=float, default=60, help="time limit of each solve")
    parser.add_argument("--only", choices=("growth", "first-point"), help="print just this table")
    parser.add_argument("--shrink", type=int, default=1, help="divide every size by this")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        common = (arguments.program, Path(folder, "model.bip"), arguments.seconds)
        if arguments.only != "first-point":
            print_growth(*common, arguments.shrink)
            print()
        if arguments.only != "growth":
            print_first_points(*common, 50_000 // arguments.shrink)


if __name__ == "__main__":
    main()
