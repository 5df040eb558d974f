"""How far the policy handler scales, on knapsack interdiction models of growing size."""

import argparse
import random
import statistics
import tempfile
from pathlib import Path

from common import PROGRAM, solve

INSTANCES = 10


def interdiction(items: int, instance: int) -> str:
    """After Caprara, Carvalho, Lodi and Woeginger (2016). Budgets grow with the instance's number."""
    rng = random.Random(100 * items + instance)
    profits, weights, costs = ([rng.randint(1, 100) for _ in range(items)] for _ in range(3))
    capacity = -(-instance * sum(weights) // (INSTANCES + 1))
    budget = max(0, capacity + rng.randint(-10, 10))

    def total(numbers: list[int], name: str) -> str:
        return " + ".join(f"{number} {name}[{item}]" for item, number in enumerate(numbers))

    return "\n".join(
        [
            "leader",
            *(f"var ban[{item}] binary" for item in range(items)),
            f"minimize {total(profits, 'take')}",
            f"{total(costs, 'ban')} <= {budget}",
            "follower",
            *(f"var take[{item}] binary" for item in range(items)),
            f"maximize {total(profits, 'take')}",
            f"{total(weights, 'take')} <= {capacity}",
            *(f"take[{item}] + ban[{item}] <= 1" for item in range(items)),
        ]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", type=int, default=[10, 15, 20, 25, 30])
    parser.add_argument("--program", type=Path, default=PROGRAM)
    parser.add_argument("--seconds", type=float, default=60, help="time limit of each solve")
    arguments = parser.parse_args()
    print(f"| items | solved, of {INSTANCES} | median seconds | longest |\n|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "model.bip")
        for items in arguments.sizes:
            runs = []
            for instance in range(1, INSTANCES + 1):
                model.write_text(interdiction(items, instance))
                runs.append(solve(arguments.program, model, arguments.seconds))
            solved = sum(run.status == "optimal" for run in runs)
            seconds = [run.seconds for run in runs]
            print(
                f"| {items} | {solved} | {statistics.median(seconds):.2f} | {max(seconds):.2f} |", flush=True
            )


if __name__ == "__main__":
    main()
