"""Knock-outs in invented metabolic networks, whose cell grows as fast as it can."""

import random

from bilevel import Model, Row, Sum, sum_of, term

LARGEST_FLUX = 1000


def knockout(metabolites: int, budget: int, seed: int) -> Model:
    """Carbon flows from one substrate, by a tree of reactions and some bypasses, to growth or waste.

    Each metabolite has an energy and a degree of reduction, so no cycle makes ATP or NADH. Respiration is
    limited, and the cell must excrete the rest of its NADH. Only the product yields no ATP on the way.
    """
    rng = random.Random(seed)
    model = Model(f"Up to {budget} knock-outs for the most product, among {metabolites} metabolites.")
    cell = model.follower
    balances: dict[str, Sum] = {}

    def react(name: str, yields: dict[str, float], lower: float = 0, upper: float = LARGEST_FLUX) -> str:
        flux = cell.add(f"flux[{name}]", lower, upper)
        for species, amount in yields.items():
            if amount != 0:
                balances.setdefault(species, {})[flux,] = amount
        return flux

    def allow_knockout(name: str) -> None:
        off, flux = model.leader.add_binary(f"off[{name}]"), f"flux[{name}]"
        cell.rows[f"forward[{name}]"] = Row(term(1, flux) | term(LARGEST_FLUX, off), upper=LARGEST_FLUX)
        if cell.variables[flux].lower < 0:
            cell.rows[f"reverse[{name}]"] = Row(term(-1, flux) | term(LARGEST_FLUX, off), upper=LARGEST_FLUX)

    energy = [round(4 * (1 - k / metabolites), 2) for k in range(metabolites)]
    reduction = [2, *(rng.randint(0, 2) for _ in range(metabolites - 1))]
    steps = [(rng.randrange(max(0, k - 5), k), k) for k in range(1, metabolites)]
    dead_ends = sorted(set(range(metabolites - 1)) - {source for source, _ in steps})
    steps += [(k, rng.randrange(k + 1, min(k + 20, metabolites))) for k in dead_ends]
    for k, (source, target) in enumerate(steps):
        is_reversible = rng.random() < 0.3
        atp = round((energy[source] - energy[target]) * (1 if is_reversible else rng.random()), 2)
        yields = {
            f"m{source}": -1,
            f"m{target}": 1,
            "atp": atp,
            "nadh": reduction[source] - reduction[target],
        }
        react(str(k), yields, -LARGEST_FLUX * is_reversible)
        if rng.random() < 0.6:
            allow_knockout(str(k))
    react("uptake", {"m0": 1}, upper=10)
    react("respiration", {"nadh": -1, "atp": 1.5}, upper=4)
    react("maintenance", {"atp": -1}, lower=1)
    wastes = rng.sample(range(metabolites // 2, metabolites), 2)
    for k, waste in enumerate(wastes):
        react(f"waste{k}", {f"m{waste}": -1, "nadh": reduction[waste] - 2 - k, "atp": 1 + 0.5 * k})
        allow_knockout(f"waste{k}")
    source = metabolites - 1
    product = react("product", {f"m{source}": -1, "nadh": reduction[source] - 3})
    precursors = rng.sample(range(metabolites), max(2, metabolites // 6))
    needs = {f"m{k}": -round(rng.uniform(1, 11) / len(precursors), 4) for k in precursors}
    growth = react("growth", needs | {"atp": -round(rng.uniform(35, 55), 2)}, lower=0.05)

    cell.rows |= {f"steady[{species}]": Row(terms, 0, 0) for species, terms in balances.items()}
    cell.objective, cell.maximizes = term(1, growth), True
    model.leader.objective = term(1, product)
    model.leader.rows["budget"] = Row(sum_of(model.leader.variables), upper=budget)
    return model
