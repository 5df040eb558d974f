"""Tolls on invented road networks. Times and tolls are in minutes."""

import heapq
import random
from collections import Counter

from bilevel import Model, Row, Sum, term
from networks import mesh

Arc = tuple[int, int]


def shortest_path(times: dict[Arc, float], origin: int, destination: int) -> list[Arc]:
    successors: dict[int, list[int]] = {}
    for tail, head in times:
        successors.setdefault(tail, []).append(head)
    previous: dict[int, int] = {}
    queue = [(0.0, origin, origin)]
    while destination not in previous:
        time, node, before = heapq.heappop(queue)
        if node not in previous:
            previous[node] = before
            for head in successors[node]:
                heapq.heappush(queue, (time + times[node, head], head, node))
    path, node = [], destination
    while node != origin:
        path.append((previous[node], node))
        node = previous[node]
    return path


def tolls(nodes: int, groups: int, tolled: int, seed: int) -> Model:
    """Two thirds of the tolled arcs are the busiest without tolls. There are about 3.3 arcs for each node."""
    rng = random.Random(seed)
    times: dict[Arc, float] = {}
    for link in mesh(rng, nodes, 1.65):
        time = round(link.length * rng.uniform(3, 7), 1)
        times[link.tail, link.head] = times[link.head, link.tail] = time
    trips = [(rng.sample(range(nodes), 2), 50 * rng.randint(4, 70)) for _ in range(groups)]
    paths = Counter(arc for ends, _ in trips for arc in shortest_path(times, *ends))
    busiest = [arc for arc, _ in paths.most_common(2 * tolled // 3)]
    arcs = busiest + rng.sample([arc for arc in times if arc not in busiest], tolled - len(busiest))

    model = Model(f"Tolls on {tolled} arcs among {nodes} nodes, where {groups} groups take shortest paths.")
    toll = {arc: model.leader.add(f"toll[{arc[0]},{arc[1]}]", 0, 25) for arc in sorted(arcs)}
    revenue: Sum = {}
    for group, ((origin, destination), demand) in enumerate(trips):
        balances: list[Sum] = [{} for _ in range(nodes)]
        for (tail, head), time in times.items():
            cars = model.follower.add(f"cars[{group},{tail},{head}]")
            model.follower.add_cost(time, cars)
            balances[tail] |= term(1, cars)
            balances[head] |= term(-1, cars)
            if (tail, head) in toll:
                revenue |= term(1, toll[tail, head], cars)
        for node, balance in enumerate(balances):
            supply = demand * ((node == origin) - (node == destination))
            model.follower.rows[f"junction[{group},{node}]"] = Row(balance, supply, supply)
    model.follower.objective |= revenue
    model.add_revenue(revenue)
    return model
