"""Models that several of the tests use."""

import random
from pathlib import Path

import biperp

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"


def regulator(highest_tax=10):
    """Gas runs from a tax of 4, for an objective of 24. Below that, coal does, for 16."""
    model = biperp.Model()
    tax = model.leader.add_variable("tax", 0, highest_tax)
    coal = model.follower.add_variable("coal", 0)
    gas = model.follower.add_variable("gas", 0)
    price = 20 - coal - gas
    model.leader.maximize(coal + 2 * gas)
    model.follower.minimize(3 * coal + gas)
    model.follower.add_pair(coal, 4 + tax - price)
    model.follower.add_pair(gas, 8 - price)
    return model


def switched_market():
    """With the link the price is at most 20, for a profit of 60. Without it, 2 are sold at 50, for 86."""
    model = biperp.Model()
    offer = model.leader.add_variable("offer", 0, 4)
    link = model.leader.add_variable("link", 0, 1, integer=True)
    base = model.follower.add_variable("base", 0, 7)
    peak = model.follower.add_variable("peak", 0)
    imports = model.follower.add_variable("imports", 0, 5)
    model.follower.minimize(20 * base + 50 * peak)
    model.follower.add_row(base + peak + offer + link * imports == 10, "balance")
    price = model.dual("balance")
    model.leader.maximize((price - 5) * offer - 4 * (1 - link))
    model.leader.add_row(price * offer <= 100, "bill")
    return model


def split_weights(items, rows, seed=1):
    rng = random.Random(seed)
    return [[rng.randrange(100) for _ in range(items)] for _ in range(rows)]


def market_split(items, rows, seed=1):
    """Halve each row's weights as nearly as one choice can. LP bounds hardly help, so the tree is large."""
    model = biperp.Model()
    chosen = model.leader.add_variables("chosen", range(items), 0, 1, integer=True)
    misses = model.leader.add_variables("miss", range(rows), 0)
    for row, weights in enumerate(split_weights(items, rows, seed)):
        excess = sum(weight * chosen[item] for item, weight in enumerate(weights)) - sum(weights) // 2
        model.leader.add_row(misses[row] >= excess)
        model.leader.add_row(misses[row] >= -excess)
    model.leader.minimize(sum(misses.values()))
    return model
