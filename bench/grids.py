"""Invented power grids, and their dispatch under DC flow. Power is in MW, and costs are for a MWh."""

import math
import random
from collections.abc import Sequence
from dataclasses import dataclass

from bilevel import Level, Row, Sum, term
from networks import Link, mesh

VALUE_OF_LOST_LOAD = 1000

#: The ranges of a technology's cost, of its emissions in tonnes, and of its relative size.
TECHNOLOGIES = (
    ((18, 30), (0.85, 1.1), (2, 4)),  # Coal.
    ((36, 58), (0.33, 0.42), (1.5, 3)),  # Combined cycle.
    ((2, 11), (0, 0), (1, 3)),  # Hydro and nuclear.
    ((70, 140), (0.55, 0.75), (0.5, 1.5)),  # Peakers.
    ((40, 66), (0.35, 0.5), (1, 2)),  # Older gas.
)


@dataclass(frozen=True)
class Unit:
    bus: int
    capacity: float
    cost: float
    emissions: float


@dataclass(frozen=True)
class Line:
    tail: int
    head: int
    susceptance: float
    limit: float
    stress: float  # The flow that the merit order asks for at the peak, over the limit.


@dataclass(frozen=True)
class Grid:
    peak_loads: list[float]
    units: list[Unit]
    lines: list[Line]
    seed: int

    def loads(self, hour: int) -> list[float]:
        """Hour 0 is the evening's peak. No two hours are alike."""
        rng = random.Random(f"{self.seed} {hour}")
        return [round(peak * load_shape(hour + 18) * rng.uniform(0.95, 1), 1) for peak in self.peak_loads]


def load_shape(hour: int) -> float:
    """A share of the peak, by the time of day: low at night, and high in the morning and the evening."""

    def bump(centre: float, width: float) -> float:
        return math.exp(-((((hour - centre + 12) % 24 - 12) / width) ** 2))

    return 0.55 + 0.3 * bump(10, 4) + 0.44 * bump(18.3, 3.5)


def random_units(rng: random.Random, count: int, buses: int, capacity: float) -> list[Unit]:
    draws = [[rng.uniform(*span) for span in TECHNOLOGIES[k % len(TECHNOLOGIES)]] for k in range(count)]
    scale = capacity / sum(size for _, _, size in draws)
    return [
        Unit(rng.randrange(buses), round(scale * size), round(cost, 2), round(emissions, 2))
        for cost, emissions, size in draws
    ]


def merit_order(units: Sequence[Unit], load: float, tax: float = 0) -> list[float]:
    """Each unit's output, were there no network."""
    outputs = [0.0] * len(units)
    for k in sorted(range(len(units)), key=lambda k: units[k].cost + tax * units[k].emissions):
        outputs[k] = min(units[k].capacity, load)
        load -= outputs[k]
    return outputs


def dc_flows(links: Sequence[Link], injections: Sequence[float]) -> list[float]:
    """Solves for the angles by conjugate gradients. A reactance is proportional to the length."""
    angles, residual, direction = [0.0] * len(injections), list(injections), list(injections)
    norm = sum(value * value for value in residual)
    while norm > 1e-6:
        image = [0.0] * len(angles)
        for link in links:
            flow = (direction[link.tail] - direction[link.head]) / link.length
            image[link.tail] += flow
            image[link.head] -= flow
        step = norm / sum(a * b for a, b in zip(direction, image, strict=True))
        angles = [a + step * b for a, b in zip(angles, direction, strict=True)]
        residual = [a - step * b for a, b in zip(residual, image, strict=True)]
        before, norm = norm, sum(value * value for value in residual)
        direction = [a + norm / before * b for a, b in zip(residual, direction, strict=True)]
    return [(angles[link.tail] - angles[link.head]) / link.length for link in links]


def random_grid(buses: int, seed: int) -> Grid:
    """The lines carry the peak if all units run at one share of their capacity, but not in merit order."""
    rng = random.Random(seed)
    links = mesh(rng, buses, 1.5)
    loads = [float(rng.randint(30, 220) if bus % 4 != 1 else 0) for bus in range(buses)]
    units = random_units(rng, 8 + buses * 2 // 5, buses, 1.35 * sum(loads))

    def flows(outputs: Sequence[float]) -> list[float]:
        injections = [-load for load in loads]
        for unit, output in zip(units, outputs, strict=True):
            injections[unit.bus] += output
        return [abs(flow) for flow in dc_flows(links, injections)]

    share = sum(loads) / sum(unit.capacity for unit in units)
    needed, wanted = flows([share * unit.capacity for unit in units]), flows(merit_order(units, sum(loads)))
    lines = []
    for link, need, want in zip(links, needed, wanted, strict=True):
        limit = 5 * math.ceil(max(60, 1.1 * need, rng.uniform(0.6, 1.8) * want) / 5)
        lines.append(Line(link.tail, link.head, round(20 / link.length, 2), limit, want / limit))
    return Grid(loads, units, lines, seed)


def dispatch(grid: Grid, hours: int, ramp: float | None = None, angle_limit: float = math.inf) -> Level:
    """The operator's least cost. With `ramp`, an hour changes an output by at most that share of capacity."""
    market = Level()
    for hour in range(hours):
        balances: list[Sum] = [{} for _ in grid.peak_loads]
        for k, unit in enumerate(grid.units):
            output = market.add(f"output[{k},{hour}]", 0, unit.capacity)
            market.add_cost(unit.cost, output)
            balances[unit.bus] |= term(1, output)
            if ramp is not None and hour > 0:
                change = term(1, output) | term(-1, f"output[{k},{hour - 1}]")
                market.rows[f"ramp_up[{k},{hour}]"] = Row(change, upper=math.ceil(ramp * unit.capacity))
                market.rows[f"ramp_down[{k},{hour}]"] = Row(change, lower=-math.ceil(ramp * unit.capacity))
        for bus in range(1, len(balances)):  # Bus 0 is the reference.
            market.add(f"theta[{bus},{hour}]", -angle_limit, angle_limit)
        for k, line in enumerate(grid.lines):
            flow = market.add(f"flow[{k},{hour}]", -line.limit, line.limit)
            law = term(1, flow)
            for bus, sign in ((line.tail, -1), (line.head, 1)):
                balances[bus] |= term(sign, flow)
                if bus > 0:
                    law |= term(sign * line.susceptance, f"theta[{bus},{hour}]")
            market.rows[f"kirchhoff[{k},{hour}]"] = Row(law, 0, 0)
        for bus, load in enumerate(grid.loads(hour)):
            if load > 0:
                unserved = market.add(f"unserved[{bus},{hour}]")
                market.add_cost(VALUE_OF_LOST_LOAD, unserved)
                balances[bus] |= term(1, unserved)
            market.rows[f"balance[{bus},{hour}]"] = Row(balances[bus], load, load)
    return market
