"""Prices for consumers who move their load in time."""

import random

from bilevel import Model, Row, Sum, sum_of, term
from grids import load_shape


def retail(groups: int, hours: int, seed: int) -> Model:
    """Each group needs some energy within a window, and would rather have it early."""
    rng = random.Random(seed)
    model = Model(f"A retailer's tariffs for {groups} groups, over {hours} h.")
    tariffs = [model.leader.add(f"tariff[{hour}]", 25, 130) for hour in range(hours)]
    model.leader.rows["mean_tariff"] = Row(sum_of(tariffs), upper=75 * hours)
    wholesale = [round(70 * load_shape(hour) + rng.uniform(-8, 8)) for hour in range(hours)]
    revenue: Sum = {}
    for group in range(groups):
        length, power, impatience = min(hours, rng.randint(6, 14)), rng.randint(2, 9), rng.randint(1, 6)
        start = rng.randint(0, hours - length)
        window = {h: model.follower.add(f"load[{group},{h}]", 0, power) for h in range(start, start + length)}
        for hour, load in window.items():
            model.follower.add_cost(impatience * (hour - start), load)
            model.leader.add_cost(-wholesale[hour], load)
            revenue |= term(1, tariffs[hour], load)
        energy = round(power * length * rng.uniform(0.3, 0.65))
        model.follower.rows[f"energy[{group}]"] = Row(sum_of(window.values()), energy, energy)
    model.follower.objective |= revenue
    model.add_revenue(revenue)
    return model


def tridiagonal(length: int, seed: int) -> Model:
    """The follower is a strictly convex QP: it keeps near a wanted load, and dislikes changes of load.

    The leader sets one charge. It gains from load in the busy hours, and loses from it in the quiet ones.
    """
    rng = random.Random(seed)
    model = Model(f"A charge on a smooth load, over {length} h.")
    charge = model.leader.add("charge", 0, 80)
    follower = model.follower
    for hour in range(length):
        load = follower.add(f"load[{hour}]", 0, 40)
        wanted = round(100 * (load_shape(hour) - 0.45) + rng.uniform(-8, 8), 1)
        follower.add_cost(1, load, load)
        follower.add_cost(-2 * wanted, load)
        follower.add_cost(1, charge, load)
        if hour > 0:
            before = f"load[{hour - 1}]"
            follower.add_cost(0.5, load, load)
            follower.add_cost(0.5, before, before)
            follower.add_cost(-1, before, load)
        model.leader.add_cost(round(100 * (load_shape(hour) - 0.8) + rng.uniform(-5, 5), 1), load)
    return model
