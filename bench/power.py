"""Studies of power systems, in which the follower is the operator's dispatch."""

import math
import random

from bilevel import Model, Row, Sum, dual, scaled, sum_of, term, total
from grids import Grid, dispatch, load_shape, merit_order, random_grid, random_units

#: It binds only on large grids. With a line's susceptance, it gives the big-M of a line that is out.
ANGLE_LIMIT = 100


def price(bus: int, hour: int) -> str:
    return dual(f"balance[{bus},{hour}]")


def bills(grid: Grid, hours: int) -> Sum:
    return total(
        *(term(load, price(bus, hour)) for hour in range(hours) for bus, load in enumerate(grid.loads(hour)))
    )


def bidding(buses: int, hours: int, seed: int, ramps: bool = False) -> Model:
    grid = random_grid(buses, seed)
    model = Model(f"A producer's offers in a market of {buses} buses, over {hours} h.")
    model.follower = dispatch(grid, hours, 0.2 if ramps else None)
    owned = random.Random(seed).sample([k for k, unit in enumerate(grid.units) if 15 < unit.cost < 67], 3)
    revenue: Sum = {}
    outputs = set()
    for k, unit in ((k, grid.units[k]) for k in owned):
        for hour in range(hours):
            output, offer = f"output[{k},{hour}]", model.leader.add(f"offer[{k},{hour}]", 0, 250)
            del model.follower.objective[output,]
            model.follower.add_cost(1, offer, output)
            model.leader.add_cost(-unit.cost, output)
            revenue |= term(1, price(unit.bus, hour), output)
            outputs.add(output)
    model.add_revenue(revenue, outputs)
    return model


def storage(buses: int, hours: int, seed: int) -> Model:
    grid = random_grid(buses, seed)
    model = Model(f"A battery's trades at the prices that it moves, on {buses} buses, over {hours} h.")
    leader, market = model.leader, dispatch(grid, hours)
    model.follower = market
    bus = max(range(buses), key=lambda bus: grid.peak_loads[bus])
    power = min(300, round(0.1 * sum(grid.peak_loads)))
    revenue: Sum = {}
    for hour in range(hours):
        charge, discharge = (leader.add(f"{name}[{hour}]", 0, power) for name in ("charge", "discharge"))
        change = total(
            term(1, leader.add(f"stored[{hour}]", 0, 4 * power)), term(-1, f"stored[{(hour - 1) % hours}]")
        )
        leader.rows[f"energy[{hour}]"] = Row(change | term(-0.88, charge) | term(1, discharge), 0, 0)
        market.rows[f"balance[{bus},{hour}]"].terms.update(term(1, discharge) | term(-1, charge))
        revenue |= term(1, price(bus, hour), discharge) | term(-1, price(bus, hour), charge)
    model.add_revenue(revenue)
    return model


def carbon_tax(buses: int, hours: int, seed: int, ramps: bool = True) -> Model:
    grid = random_grid(buses, seed)
    model = Model(f"A carbon tax that weighs damage against bills, on {buses} buses, over {hours} h.")
    model.follower = dispatch(grid, hours, 0.25 if ramps else None)
    model.leader.objective = scaled(-0.1, bills(grid, hours))
    tax = model.leader.add("tax", 0, 160)
    for k, unit in enumerate(grid.units):
        for hour in range(hours if unit.emissions > 0 else 0):
            model.follower.add_cost(unit.emissions, tax, f"output[{k},{hour}]")
            model.leader.add_cost(-120 * unit.emissions, f"output[{k},{hour}]")
    return model


def carbon_target(units: int, hours: int, seed: int) -> Model:
    """There is no network. The cap lies halfway between the emissions at no tax and at the highest."""
    rng = random.Random(seed)
    plants, highest = random_units(rng, units, 1, 300 * units), 220
    loads = [round(220 * units * load_shape(hour) * rng.uniform(0.95, 1)) for hour in range(hours)]
    model = Model(f"The least carbon tax that meets a cap, with {units} units, over {hours} h.")
    tax = model.leader.add("tax", 0, highest)
    model.leader.objective, model.leader.maximizes = term(1, tax), False
    emissions: Sum = {}
    for hour, load in enumerate(loads):
        outputs = [model.follower.add(f"output[{k},{hour}]", 0, u.capacity) for k, u in enumerate(plants)]
        model.follower.rows[f"balance[{hour}]"] = Row(sum_of(outputs), load, load)
        for output, unit in zip(outputs, plants, strict=True):
            model.follower.add_cost(unit.cost, output)
            model.follower.add_cost(unit.emissions, tax, output)
            emissions |= term(unit.emissions, output)
    both_ends = sum(
        unit.emissions * output
        for rate in (0, highest)
        for load in loads
        for unit, output in zip(plants, merit_order(plants, load, rate), strict=True)
    )
    model.leader.rows["cap"] = Row(emissions, upper=math.ceil(both_ends / 2))
    return model


def expansion(buses: int, hours: int, candidates: int, seed: int) -> Model:
    """The candidates are the most stressed lines, and building doubles a limit."""
    rng, grid = random.Random(seed), random_grid(buses, seed)
    model = Model(f"Which of {candidates} lines to uprate for lower bills, on {buses} buses, over {hours} h.")
    market = model.follower = dispatch(grid, hours)
    model.leader.objective = scaled(-1, bills(grid, hours))
    for k, line in sorted(enumerate(grid.lines), key=lambda entry: -entry[1].stress)[:candidates]:
        uprate = model.leader.add_binary(f"uprate[{k}]")
        model.leader.add_cost(-rng.randint(2, 9) * line.limit * hours, uprate)
        for hour in range(hours):
            flow = market.add(f"flow[{k},{hour}]", -math.inf)
            for name, sign in (("along", 1), ("against", -1)):
                terms = term(sign, flow) | term(-line.limit, uprate)
                market.rows[f"{name}[{k},{hour}]"] = Row(terms, upper=line.limit)
    return model


def attack(buses: int, budget: int, seed: int, switched: bool = False) -> Model:
    """A line that is out is freed of Kirchhoff's law by a big-M, or if `switched`, by a product."""
    grid = random_grid(buses, seed)
    model = Model(f"The {budget} lines whose loss leaves the most load unserved, on {buses} buses.")
    market = model.follower = dispatch(grid, 1, angle_limit=ANGLE_LIMIT)
    market.objective = sum_of(name for name in market.variables if name.startswith("unserved"))
    model.leader.objective = dict(market.objective)
    for k, line in enumerate(grid.lines):
        out, flow = model.leader.add_binary(f"out[{k}]"), market.add(f"flow[{k},0]", -math.inf)
        law = market.rows.pop(f"kirchhoff[{k},0]").terms
        if switched:
            lifted: Sum = {(out, *factors): -value for factors, value in law.items()}
            market.rows[f"kirchhoff[{k}]"] = Row(law | lifted, 0, 0)
        for name, sign in (("along", 1), ("against", -1)):
            market.rows[f"{name}[{k}]"] = Row(term(sign, flow) | term(line.limit, out), upper=line.limit)
            if not switched:
                relief = term(-2 * ANGLE_LIMIT * line.susceptance, out)
                market.rows[f"kirchhoff_{name}[{k}]"] = Row(scaled(sign, law) | relief, upper=0)
    model.leader.rows["budget"] = Row(sum_of(model.leader.variables), upper=budget)
    if switched:
        model.linear_form = attack(buses, budget, seed)
    return model
