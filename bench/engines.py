"""Time per node of each LP engine, under the same plain search, in one run."""

import argparse
import math
import tempfile
from pathlib import Path

from common import PROGRAM, run, table_row
from generators import lpcc
from instances import Instance, instances_in

ENGINES = ("tableau", "revised", "sparse", "highs")


def compare(program: Path, instance: Instance, seconds: float) -> None:
    words = (*instance.words, "--without", "parametric,monotone-cut")
    runs = [run(program, (*words, "--engine", engine), seconds) for engine in ENGINES]
    values = [found.value or 0 for found in runs if found.finished]
    if not all(math.isclose(value, values[0], rel_tol=2e-6, abs_tol=2e-6) for value in values):
        raise SystemExit(f"{instance.name}: the engines disagree: {runs}")
    print(
        table_row(instance.name, *(round(1e6 * found.seconds / max(found.nodes, 1)) for found in runs)),
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", type=Path, help="by default, four generated LPCCs of 100 pairs")
    parser.add_argument("--program", type=Path, default=PROGRAM)
    parser.add_argument("--seconds", type=float, default=10, help="time limit of each solve")
    arguments = parser.parse_args()
    print(table_row("µs for each node", *ENGINES), table_row("---", *["--:"] * len(ENGINES)), sep="\n")
    with tempfile.TemporaryDirectory() as folder:
        given = [found for path in arguments.models for found in instances_in(path)]
        for instance in given or [lpcc(Path(folder, f"generated_{seed}"), 100, seed) for seed in range(4)]:
            compare(arguments.program, instance, arguments.seconds)


if __name__ == "__main__":
    main()
