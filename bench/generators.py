"""Seeded random instances of each family. A function that takes a path writes its files there.

Three families follow Yu, Mitchell and Pang (2019), and the markets Gabriel, Leal and Schmidt (2021).
"""

import csv
import json
import random
from collections.abc import Iterable, Sequence
from pathlib import Path

from bilevel import Model, Row, Sum
from instances import Instance

Matrix = list[list[float]]


def dot(first: Sequence[float], second: Sequence[float]) -> float:
    return sum(a * b for a, b in zip(first, second, strict=True))


def random_matrix(rng: random.Random, rows: int, columns: int, low: float, high: float) -> Matrix:
    return [[round(rng.uniform(low, high), 3) for _ in range(columns)] for _ in range(rows)]


def gram(factor: Matrix) -> Matrix:
    return [[dot(first, second) for second in factor] for first in factor]


def linear(coefficients: Iterable[float], name: str) -> str:
    return " ".join(f"{value:+.9g} {name}[{index}]" for index, value in enumerate(coefficients))


def model_file(path: Path, suffix: str, text: str) -> Instance:
    path.with_suffix(suffix).write_text(text)
    return Instance(path.name, ("solve", str(path.with_suffix(suffix))))


def study(path: Path, model: Model) -> Instance:
    """Writes the model, and its linear form under the same name in the subfolder `linear`."""
    instance = model_file(path, ".bip", model.text())
    if model.linear_form is None:
        return instance
    twin = path.parent / "linear" / f"{path.name}.bip"
    twin.parent.mkdir(exist_ok=True)
    twin.write_text(model.linear_form.text())
    return Instance(instance.name, instance.words, twin)


def sparse_lp(size: int, seed: int) -> Model:
    """An LP over an LP, with that many variables for the follower, and a planted point within its rows."""
    rng = random.Random(seed)
    model = Model(f"A random sparse LP over an LP of {size} variables.")
    x = [model.leader.add(f"x[{k}]", 0, 10) for k in range(size // 2)]
    y = [model.follower.add(f"y[{k}]", 0, 10) for k in range(size)]
    model.leader.objective = {(name,): rng.randint(-25, 25) for name in x + y}
    model.follower.objective = {(name,): rng.randint(-25, 25) for name in y}
    planted = {name: rng.randint(0, 10) for name in x + y}
    for k in range(size * 4 // 5):
        names = rng.sample(x, 3) + rng.sample(y, 6)
        terms: Sum = {(name,): rng.choice((-1, 1)) * rng.randint(1, 45) for name in names}
        activity = sum(terms[name,] * planted[name] for name in names)
        model.follower.rows[f"row[{k}]"] = Row(terms, upper=activity + rng.randint(0, 120))
    return model


def lpcc(path: Path, pairs: int, seed: int) -> Instance:
    """Two leader variables over a dense monotone M, with a planted solution."""
    rng = random.Random(seed)
    symmetric = gram(random_matrix(rng, pairs, pairs // 3, -1, 1))
    skew = random_matrix(rng, pairs, pairs, -1, 1)
    matrix = [[symmetric[i][j] + skew[i][j] - skew[j][i] for j in range(pairs)] for i in range(pairs)]
    y = [rng.uniform(0, 10) * (i % 3 == 0) for i in range(pairs)]
    w = [rng.uniform(0, 10) * (i % 3 != 0) for i in range(pairs)]
    data = {
        "c": [0, 0],
        "d": [rng.uniform(0, 10) for _ in range(pairs)],
        "x_lower": [0, 0],
        "q": [slack - dot(row, y) for slack, row in zip(w, matrix, strict=True)],
        "N": random_matrix(rng, pairs, 2, -5, 5),
        "M": matrix,
    }
    return model_file(path, ".json", json.dumps(data))


def kkt_lines(hessian: Matrix, rows: Matrix, floors: Sequence[str]) -> list[str]:
    """That v minimises  v'Qv / 2 + x'v  subject to  rows * v >= floors."""
    lines = [f"var y[{i}] >= 0" for i in range(len(rows))]
    for j, curvature in enumerate(hessian):
        lines.append(f"x[{j}] {linear(curvature, 'v')} {linear((-row[j] for row in rows), 'y')} = 0")
    return lines + [f"y[{i}] complements {linear(row, 'v')} {floors[i]}" for i, row in enumerate(rows)]


def bilevel_qp(path: Path, size: int, pairs: int, seed: int) -> Instance:
    """The leader sets the linear costs of a convex QP."""
    rng = random.Random(seed)
    x, v, cost_of_x, cost_of_v = random_matrix(rng, 4, size, 0, 1)
    rows = random_matrix(rng, pairs, size, 0, 1)
    lines = ["leader", *(f"var {name}[{j}] in [0, 1]" for name in "xv" for j in range(size))]
    lines.append(f"minimize {linear(cost_of_x, 'x')} {linear(cost_of_v, 'v')}")
    for _ in range(size // 2):
        of_x, of_v = random_matrix(rng, 2, size, 0, 1)
        floor = (dot(of_x, x) + dot(of_v, v)) / 4
        lines.append(f"{linear(of_x, 'x')} {linear(of_v, 'v')} >= {floor:.6f}")
    floors = [f"{-dot(row, v) / 4:+.6f}" for row in rows]
    lines += kkt_lines(gram(random_matrix(rng, size, size // 2, -1, 1)), rows, floors)
    return model_file(path, ".bip", "\n".join(lines))


def inverse_qp(path: Path, size: int, pairs: int, seed: int) -> Instance:
    """The least change to a QP's costs, right-hand sides and observed point that makes the point optimal."""
    rng = random.Random(seed)
    hessian = gram(random_matrix(rng, size, size, -(size**-0.5), size**-0.5))
    rows = random_matrix(rng, pairs, size, 0, 1)
    v = [rng.gauss(0, 1) for _ in range(size)]
    y = [rng.uniform(0, 10) * (i % 2) for i in range(pairs)]
    planted = {
        "v": v,
        "x": [dot([row[j] for row in rows], y) - dot(hessian[j], v) for j in range(size)],
        "b": [dot(row, v) - rng.uniform(0, 10) * (1 - i % 2) for i, row in enumerate(rows)],
    }
    lines, changes = ["leader"], []
    for name, values in planted.items():
        for index, value in enumerate(values):
            term, change, seen = f"{name}[{index}]", f"change_{name}[{index}]", value + rng.gauss(0, 1)
            lines += [f"var {term}", f"var {change} >= 0"]
            lines += [f"{change} - {term} >= {-seen:.6f}", f"{change} + {term} >= {seen:.6f}"]
            changes.append(change)
    lines.append(f"minimize {' + '.join(changes)}")
    lines += kkt_lines(hessian, rows, [f"- b[{i}]" for i in range(pairs)])
    return model_file(path, ".bip", "\n".join(lines))


def write_table(path: Path, header: str, rows: Iterable[Iterable[object]]) -> None:
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([header.split(), *rows])


def spatial(path: Path, nodes: int, seed: int, *options: str) -> Instance:
    """A complete network, with that many nodes on either side."""
    rng = random.Random(seed)

    def draw(*ranges: tuple[float, float]) -> list[float]:
        return [round(rng.uniform(low, high), 2) for low, high in ranges]

    path.mkdir(exist_ok=True)
    for side, intercepts in (("supply", (2, 12)), ("demand", (30, 60))):
        rows = ([f"{side}{k}", *draw(intercepts, (1, 3))] for k in range(nodes))
        write_table(path / f"{side}.csv", "node intercept slope", rows)
    routes = (
        [f"supply{i}", f"demand{j}", *draw((2, 12), (1, 4), (2, 10), (1, 9))]
        for i in range(nodes)
        for j in range(nodes)
    )
    write_table(path / "routes.csv", "from to cost emissions revenue maintenance", routes)
    return Instance(path.name, ("spatial", str(path), "--cleanup-cost", "2", *options))


def cournot(path: Path, firms: int, seed: int, *options: str) -> Instance:
    """A third of the firms are renewable, and dearer. Capacities keep a fixed share of them active."""
    rng = random.Random(seed)
    rows = []
    for firm in range(firms):
        is_renewable = firm % 3 == 0
        cost = round(rng.uniform(10, 40) if is_renewable else rng.uniform(5, 30), 3)
        emissions = 0 if is_renewable else round(rng.uniform(4, 12), 3)
        rest = rng.randint(4, 12), emissions, rng.randint(1, 6), rng.randint(5, 30)
        rows.append([f"firm{firm}", cost, "yes" if is_renewable else "no", *rest])
    write_table(path.with_suffix(".csv"), "firm cost renewable value emissions network_cost capacity", rows)
    demand = ("--intercept", "100", "--slope", f"{10 / firms:g}", "--renewable-share", "0.3")
    return Instance(path.name, ("cournot", str(path.with_suffix(".csv")), *demand, *options))
