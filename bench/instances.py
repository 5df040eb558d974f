"""What a benchmark runs: the words for biperp, and the same problem as a file for its peers."""

import argparse
import csv
import shlex
import subprocess
from dataclasses import dataclass, replace
from pathlib import Path

MODEL_SUFFIXES = (".bip", ".dat", ".json", ".mps")


@dataclass(frozen=True)
class Instance:
    name: str
    words: tuple[str, ...]  # The command, its input, and its options.
    linear_form: Path | None = None  # The same model without products, which the other solvers get.

    @property
    def words_for_peers(self) -> tuple[str, ...]:
        return ("solve", str(self.linear_form)) if self.linear_form else self.words


def read_table(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def instances_in(path: Path) -> list[Instance]:
    """A model; or the markets that a table lists under command, input and options; or a folder of either."""
    if path.is_dir():
        return [found for file in sorted(path.iterdir()) if file.is_file() for found in instances_in(file)]
    unzipped = Path(path.name.removesuffix(".gz"))
    if unzipped.suffix in MODEL_SUFFIXES:
        return [Instance(unzipped.stem, ("solve", str(path)))]
    found = []
    for row in read_table(path) if path.suffix == ".csv" else []:
        if {"command", "input", "options"} <= row.keys():
            words = (row["command"], str(path.parent / row["input"]), *shlex.split(row["options"]))
            options = market_options(words)
            cap = "" if options.cap is None else f", cap {options.cap:g}"
            found.append(Instance(f"{Path(row['input']).stem}, {options.policy}{cap}", words))
    return found


def with_linear_forms(instances: list[Instance], folder: Path) -> list[Instance]:
    forms = {found.name: Path(found.words[1]) for found in instances_in(folder)}
    if not forms:
        raise SystemExit(f"{folder} has no models")
    return [replace(instance, linear_form=forms.get(instance.name)) for instance in instances]


def market_options(words: tuple[str, ...]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog=words[0])
    parser.add_argument("input", type=Path)
    parser.add_argument("--policy", default="each")
    parser.add_argument("--cleanup-cost", type=float, default=1)
    parser.add_argument("--renewable-share", type=float, default=0)
    for name in ("--cap", "--intercept", "--slope"):
        parser.add_argument(name, type=float)
    return parser.parse_args(words[1:])


def write_for_peers(program: Path, instance: Instance, target: Path) -> None:
    """Writes an .lp file with an SOS1 set for each pair.

    A market keeps its node totals, so it is sparse, and goes without the operator's choice among tied
    equilibria, which makes it a plain LPCC. Both favour the peer. Where ties matter, its value is a bound.
    """
    model = instance.words_for_peers[1]
    if instance.words[0] != "solve":
        model = str(target.with_suffix(".bip"))
        command = [str(program), *instance.words, "--write-model", model, "--time-limit", "0", "--quiet"]
        subprocess.run(command, capture_output=True, check=False)
        Path(model).write_text(without_follower_objective(Path(model).read_text("utf-8")), "utf-8")
    subprocess.run([str(program), "reformulate", model, str(target)], capture_output=True, check=True)


def without_follower_objective(text: str) -> str:
    leader, follower = text.split("\nfollower\n")
    statements = follower.replace("\n    ", " ").splitlines()
    kept = ["  minimize 0" if line.startswith("  minimize ") else line for line in statements]
    return "\n".join([leader, "follower", *kept, ""])
