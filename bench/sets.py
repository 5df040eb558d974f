"""Writes the standard sets of generated instances, each into a folder of its name."""

import argparse
from collections.abc import Callable, Iterable
from pathlib import Path

from bilevel import Model
from consumers import retail, tridiagonal
from fluxes import knockout
from generators import bilevel_qp, cournot, inverse_qp, lpcc, sparse_lp, spatial, study
from instances import Instance
from power import attack, bidding, carbon_target, carbon_tax, expansion, storage
from roads import tolls

Writer = Callable[[Path], list[Instance]]
SEED = 1


def dense(make: Callable[..., Instance], *sizes: int) -> Writer:
    return lambda folder: [make(folder / f"{make.__name__}_{seed}", *sizes, seed) for seed in range(1, 5)]


def markets(folder: Path) -> list[Instance]:
    policies = {"each": (), "origin": ("--cap", "20"), "uniform": ("--cap", "6")}
    return [
        make(folder / f"{make.__name__}_{policy}", size, SEED, "--policy", policy, *cap)
        for make, size in ((spatial, 6), (cournot, 60))
        for policy, cap in policies.items()
        if (make, policy) != (cournot, "origin")
    ]


def studies(make: Callable[..., Model], *cases: Iterable[int | str]) -> Writer:
    """A case lists the generator's sizes, and then the names of the options that are on."""

    def write(folder: Path, case: Iterable[int | str]) -> Instance:
        sizes = [entry for entry in case if isinstance(entry, int)]
        options = {entry: True for entry in case if isinstance(entry, str)}
        name = "_".join([make.__name__, "x".join(map(str, sizes)), *options])
        return study(folder / name, make(*sizes, SEED, **options))

    return lambda folder: [write(folder, case) for case in cases]


LPCC_SETS = {
    "lpcc": dense(lpcc, 100),
    "bilevel_qp": dense(bilevel_qp, 30, 40),
    "inverse_qp": dense(inverse_qp, 10, 80),
    "markets": markets,
}
STUDY_SETS = {
    "bidding": studies(bidding, (24, 1), (120, 1), (500, 1), (24, 24), (24, 6, "ramps"), (120, 4, "ramps")),
    "storage": studies(storage, (24, 24), (40, 24), (72, 24)),
    "carbon_tax": studies(carbon_tax, (24, 1), (24, 4), (24, 24), (120, 6)),
    "carbon_target": studies(carbon_target, (8, 24), (20, 48)),
    "expansion": studies(expansion, (24, 1, 15), (24, 4, 15), (120, 1, 40)),
    "attack": studies(attack, (14, 2), (14, 2, "switched"), (24, 3), (24, 3, "switched"), (56, 2), (120, 2)),
    "tolls": studies(tolls, (24, 15, 20), (24, 40, 20), (76, 15, 60)),
    "retail": studies(retail, (10, 24), (20, 24), (30, 24)),
    "sparse_lp": studies(sparse_lp, (30,), (40,), (50,)),
    "knockout": studies(knockout, (70, 2), (70, 5)),
    "tridiagonal": studies(tridiagonal, (100,), (1000,)),
}
STANDARD_SETS = LPCC_SETS | STUDY_SETS


def set_names(text: str) -> list[str]:
    """Reads names with commas between them. `studies` stands for all with an LP or a sparse QP follower."""
    names = [name for word in text.split(",") for name in (STUDY_SETS if word == "studies" else [word])]
    if unknown := [name for name in names if name not in STANDARD_SETS]:
        choices = ", ".join(STANDARD_SETS)
        raise argparse.ArgumentTypeError(f"there is no set {unknown[0]}; choose from {choices} and studies")
    return names


def generate(name: str, folder: Path) -> list[Instance]:
    (folder / name).mkdir(parents=True, exist_ok=True)
    return STANDARD_SETS[name](folder / name)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--generated", type=set_names, metavar="NAME,...", help="by default, all sets")
    arguments = parser.parse_args()
    for name in arguments.generated or STANDARD_SETS:
        print(f"{name}: {', '.join(instance.name for instance in generate(name, arguments.folder))}")


if __name__ == "__main__":
    main()
