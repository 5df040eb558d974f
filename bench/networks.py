"""Meshed networks in the plane, of any size, for power grids and roads."""

import math
import random
from dataclasses import dataclass


@dataclass(frozen=True)
class Link:
    tail: int
    head: int
    length: float  # Neighbours are about 1 apart.


def mesh(rng: random.Random, nodes: int, links_per_node: float) -> list[Link]:
    """Nodes near the points of a lattice, with a minimum spanning tree and the shortest further links."""
    width = math.ceil(math.sqrt(nodes))
    points = [(k % width + rng.uniform(-0.4, 0.4), k // width + rng.uniform(-0.4, 0.4)) for k in range(nodes)]
    candidates = [
        Link(tail, head, math.dist(points[tail], points[head]))
        for tail in range(nodes)
        for right, down in ((1, 0), (0, 1), (1, 1))
        if tail % width + right < width and (head := tail + right + down * width) < nodes
    ]
    parent = list(range(nodes))

    def root(node: int) -> int:
        while parent[node] != node:
            parent[node] = parent[parent[node]]
            node = parent[node]
        return node

    tree: list[Link] = []
    rest: list[Link] = []
    for link in sorted(candidates, key=lambda link: link.length):
        tail, head = root(link.tail), root(link.head)
        (rest if tail == head else tree).append(link)
        parent[tail] = head
    chosen = tree + rest[: round(links_per_node * nodes) - len(tree)]
    return sorted(chosen, key=lambda link: (link.tail, link.head))
