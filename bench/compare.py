"""biperp beside other solvers, on one thread each, in one run. Exits with 1 if their answers disagree."""

import argparse
import dataclasses
import json
import platform
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path

import peers
from bilevel import Model
from bip_reader import UnsupportedError, read_model
from common import PROGRAM, Run, run
from instances import Instance, instances_in, with_linear_forms
from kkt import has_lp_follower, has_products
from sets import STANDARD_SETS, generate, set_names
from standings import BEST, OURS, Race, draw_profile, instance_table, large_losses, summary_table

#: A peer that is this late has hung, as SCIP can after it corrupts its heap.
SECONDS_TO_SET_UP = 30


def lp_model(program: Path, instance: Instance) -> Model | None:
    """The model that the peers get, if its follower is an LP."""
    if instance.words[0] == "solve":
        with suppress(UnsupportedError):
            model = read_model(program, Path(instance.words_for_peers[1]))
            return model if has_lp_follower(model) else None
    return None


def earlier_run(program: Path, instance: Instance, seconds: float) -> Run:
    try:
        return run(program, instance.words_for_peers, seconds)
    except SystemExit as refusal:
        print(f"{instance.name}: {refusal}".strip(), file=sys.stderr)
        return Run("error", None, None, seconds, 0)


def race(arguments: argparse.Namespace, instance: Instance) -> Race:
    program, seconds = arguments.program, arguments.seconds
    runs = {OURS: run(program, instance.words, seconds)}
    failed, maximizes = Run("error", None, None, seconds, 0), False
    patience = seconds + SECONDS_TO_SET_UP
    if model := lp_model(program, instance):
        maximizes = model.leader.maximizes
        tasks = {peers.SCIP_WITH_DUALITY: partial(peers.scip_with_duality, model, seconds)}
        if not has_products(model.leader):
            tasks[peers.HIGHS_WITH_BIG_M] = partial(peers.highs_with_big_m, model, seconds, arguments.big_m)
        runs |= {peer: peers.apart(task, patience) or failed for peer, task in tasks.items()}
    if not model or arguments.plain_scip:
        plain = peers.apart(partial(peers.plain_scip, program, instance, seconds), patience)
        runs[peers.SCIP], maximizes = plain or (failed, maximizes)
    if arguments.earlier:
        runs[peers.EARLIER] = earlier_run(arguments.earlier, instance, seconds)
    times = ", ".join(f"{solver} {found.status} {found.seconds:.3g} s" for solver, found in runs.items())
    print(f"{instance.name}: {times}", file=sys.stderr, flush=True)
    return Race(instance.name, runs, maximizes, is_relaxed=instance.words[0] != "solve")


def processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.split(":")[1].strip() for line in lines if line.startswith("model name")]
    return names[0] if names else platform.machine()


def report(sets: dict[str, list[Race]], versions: list[str], arguments: argparse.Namespace) -> str:
    limit, everything = arguments.seconds, [found for races in sets.values() for found in races]
    lines = [f"{', '.join(versions)}; {processor()}; {limit:g} s for each, {arguments.jobs} at a time."]
    names = list(dict.fromkeys(peer for found in everything for peer in found.peers))
    if peers.HIGHS_WITH_BIG_M in names:
        lines.append(f"M is {arguments.big_m:g}. An answer with a wrong M counts as a time-out.")
    groups = sets | {"all together": everything} if len(sets) > 1 else sets
    lines += ["", *summary_table(groups, BEST, limit), "", *large_losses(everything, limit)]
    for peer in names:
        lines += ["", *summary_table(groups, peer, limit)]
    for name, races in sets.items():
        lines += ["", f"## {name}", "", *instance_table(races, limit)]
    return "\n".join(lines) + "\n"


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    sets = "each a folder of models, or a .csv list of markets; by default, all generated sets"
    add("sets", nargs="*", type=Path, help=sets)
    generated = f"generated sets to run: {', '.join(STANDARD_SETS)}; studies is bidding and all after it"
    add("--generated", type=set_names, default=[], metavar="NAME,...", help=generated)
    linear = "where this folder has a model of the same name, the other solvers get that one"
    add("--linear-forms", type=Path, metavar="FOLDER", help=linear)
    add("--program", type=Path, default=PROGRAM)
    add("--earlier", type=Path, metavar="PROGRAM", help="also run this other build of biperp")
    plain = "also give SCIP an LP follower's conditions without the strong-duality row, which may slow it"
    add("--plain-scip", action="store_true", help=plain)
    add("--seconds", type=float, default=120, help="time limit of each solve")
    add("--big-m", type=float, default=1e4, help="the guess that HiGHS gets; by default 10000")
    add("--jobs", type=int, default=1, help="instances at a time")
    add("--output", type=Path, default=PROGRAM.parent / "bench", help="folder for the results")
    return parser.parse_args()


def chosen_sets(arguments: argparse.Namespace) -> dict[str, list[Instance]]:
    given = {path.resolve().stem: instances_in(path) for path in arguments.sets}
    if len(given) < len(arguments.sets) or not all(given.values()) or given.keys() & set(arguments.generated):
        raise SystemExit("each set needs a name of its own, and at least one model or market")
    if arguments.linear_forms:
        given = {name: with_linear_forms(found, arguments.linear_forms) for name, found in given.items()}
    names = arguments.generated if given or arguments.generated else STANDARD_SETS
    return given | {name: generate(name, arguments.output / "generated") for name in names}


def main() -> None:
    arguments = parse_arguments()
    try:
        versions = peers.versions(arguments.program)
        if arguments.earlier:
            versions.append(f"earlier {peers.version_of(arguments.earlier)}")
    except (ImportError, OSError) as error:
        raise SystemExit(f"a solver cannot be run: {error}") from error
    output: Path = arguments.output
    output.mkdir(parents=True, exist_ok=True)
    given = chosen_sets(arguments)

    with ThreadPoolExecutor(arguments.jobs) as pool:
        pending = {name: pool.map(partial(race, arguments), instances) for name, instances in given.items()}
        sets = {name: list(races) for name, races in pending.items()}

    raw = {name: [dataclasses.asdict(found) for found in races] for name, races in sets.items()}
    (output / "runs.json").write_text(json.dumps(raw, indent=1))
    text = report(sets, versions, arguments)
    (output / "results.md").write_text(text, "utf-8")
    draw_profile(sets, arguments.seconds, output / "profile.png")
    print(f"{text}\nThe tables, the runs and the performance profile are in {output}")
    verdicts = [found.verdict(peer) for races in sets.values() for found in races for peer in found.peers]
    if "DISAGREE" in verdicts:
        raise SystemExit("Some answers disagree.")


if __name__ == "__main__":
    main()
