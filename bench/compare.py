"""biperp beside SCIP, on one thread each, in one run. Exits with 1 if their answers disagree."""

import argparse
import dataclasses
import json
import multiprocessing
import platform
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from common import PROGRAM, run
from instances import Instance, instances_in, write_for_peers
from peers import Gurobi, Peer, Scip
from sets import STANDARD_SETS, generate
from standings import OURS, Race, draw_profile, instance_table, summary_table


def race(program: Path, peers: list[type[Peer]], seconds: float, instance: Instance) -> Race:
    runs = {OURS: run(program, instance.words, seconds)}
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "model.lp")
        write_for_peers(program, instance, model)
        maximizes = "\nmaximize\n" in model.read_text().lower()
        runs |= {peer.name: peer().solve(model, seconds) for peer in peers}
    times = ", ".join(f"{solver} {found.status} {found.seconds:.3g} s" for solver, found in runs.items())
    print(f"{instance.name}: {times}", file=sys.stderr, flush=True)
    return Race(instance.name, runs, maximizes, is_relaxed=instance.words[0] != "solve")


def processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.split(":")[1].strip() for line in lines if line.startswith("model name")]
    return names[0] if names else platform.machine()


def report(sets: dict[str, list[Race]], peers: list[type[Peer]], arguments: argparse.Namespace) -> str:
    ours = subprocess.run([arguments.program, "--version"], capture_output=True, text=True, check=True)
    versions = ", ".join([ours.stdout.strip(), *(peer().version() for peer in peers)])
    lines = [f"{versions}; {processor()}; {arguments.seconds:g} s for each, {arguments.jobs} at a time."]
    for peer in peers:
        lines += ["", *summary_table(sets, peer.name, arguments.seconds)]
    for name, races in sets.items():
        lines += [
            "",
            f"## {name}",
            "",
            *instance_table(races, [peer.name for peer in peers], arguments.seconds),
        ]
    return "\n".join(lines) + "\n"


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    sets = "each a folder of models, or a .csv list of markets; by default, generated instances"
    parser.add_argument("sets", nargs="*", type=Path, help=sets)
    parser.add_argument("--program", type=Path, default=PROGRAM)
    parser.add_argument("--seconds", type=float, default=120, help="time limit of each solve")
    parser.add_argument("--jobs", type=int, default=1, help="instances at a time")
    parser.add_argument("--gurobi", action="store_true", help="add Gurobi, if your licence allows this use")
    parser.add_argument(
        "--output", type=Path, default=PROGRAM.parent / "bench", help="folder for the results"
    )
    return parser.parse_args()


def main() -> None:
    arguments = parse_arguments()
    peers: list[type[Peer]] = [Scip, Gurobi] if arguments.gurobi else [Scip]
    for peer in peers:
        try:
            peer()
        except ImportError as error:
            raise SystemExit(f"{peer.name} cannot be run: {error}") from error
    output: Path = arguments.output
    (output / "generated").mkdir(parents=True, exist_ok=True)
    given = {path.resolve().stem: instances_in(path) for path in arguments.sets}
    if len(given) < len(arguments.sets) or not all(given.values()):
        raise SystemExit("each set needs a name of its own, and at least one model or market")
    given = given or {name: generate(name, output / "generated") for name in STANDARD_SETS}

    with ProcessPoolExecutor(arguments.jobs, multiprocessing.get_context("spawn")) as pool:
        work = partial(race, arguments.program, peers, arguments.seconds)
        pending = {name: pool.map(work, instances) for name, instances in given.items()}
        sets = {name: list(races) for name, races in pending.items()}

    raw = {name: [dataclasses.asdict(found) for found in races] for name, races in sets.items()}
    (output / "runs.json").write_text(json.dumps(raw, indent=1))
    text = report(sets, peers, arguments)
    (output / "results.md").write_text(text, "utf-8")
    draw_profile(sets, arguments.seconds, output / "profile.png")
    print(f"{text}\nThe tables, the runs and the performance profile are in {output}")
    verdicts = [found.verdict(peer.name) for races in sets.values() for found in races for peer in peers]
    if "DISAGREE" in verdicts:
        raise SystemExit("Some answers disagree.")


if __name__ == "__main__":
    main()
