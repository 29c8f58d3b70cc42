"""A spanning tree for each group, as the start for sparsifying.

With total weight m, a tree holds exactly when each of its links, of weight w, has 2 m w ≥ γ D_S (D_C − D_S) for
the part S beyond it. So a good tree has a centre with many small branches.
"""

import heapq
import random

import numpy as np

from linkgap.modularity.clock import Clock
from linkgap.solvers.instance import Instance, Selection

# Trees tried for each group: two from each of its best-connected people.
TRIES = 12

Neighbours = dict[int, list[tuple[int, int, int]]]
"""Person → (neighbour in the group, candidate, weight)."""


def spanning_forest(instance: Instance, clock: Clock) -> Selection:
    """The links that must be kept, and the best tree found for each community of the target."""
    pairs, rng = instance.candidates, random.Random(instance.seed)
    communities = _inner_neighbours(instance)
    tree_links = sum(len(members) - 1 for members in communities)
    scaled_total = tree_links * float(pairs.unit.mean()) / float(instance.network.resolution)
    times = pairs.least.copy()
    for neighbours in communities:
        links = _best_tree(neighbours, scaled_total, rng, clock)
        times[links] = np.maximum(times[links], 1)
    return np.repeat(np.arange(len(pairs)), times)


def _inner_neighbours(instance: Instance) -> list[Neighbours]:
    pairs, inner = instance.candidates, np.flatnonzero(instance.inside)
    communities: dict[int, Neighbours] = {}
    columns = (inner, pairs.firsts[inner], pairs.seconds[inner], pairs.unit[inner])
    for link, first, second, weight in zip(*(column.tolist() for column in columns), strict=True):
        neighbours = communities.setdefault(int(instance.target[first]), {})
        neighbours.setdefault(first, []).append((second, link, weight))
        neighbours.setdefault(second, []).append((first, link, weight))
    return list(communities.values())


def _best_tree(neighbours: Neighbours, scaled_total: float, rng: random.Random, clock: Clock) -> list[int]:
    hubs = sorted(neighbours, key=lambda person: -len(neighbours[person]))[: TRIES // 2]
    trees = []
    for attempt in range(TRIES):
        shortfall, links = _balanced_tree(neighbours, hubs[attempt % len(hubs)], scaled_total, rng)
        trees.append((shortfall, links))
        if not shortfall or not clock.remaining:
            break
    return min(trees)[1]


def _balanced_tree(neighbours: Neighbours, root: int, total: float, rng: random.Random) -> tuple[float, list[int]]:
    """Grow the smallest branch by its heaviest free link. Returns how far the tree is from holding, and its links."""
    frontiers = [[(-weight, 0.0, other, root, link)] for other, link, weight in neighbours[root]]
    branches = [(0, rng.random(), branch) for branch in range(len(frontiers))]
    heapq.heapify(branches)
    volume, joined = {root: 0}, []
    while branches:
        size, _, branch = heapq.heappop(branches)
        frontier = frontiers[branch]
        while frontier and frontier[0][2] in volume:
            heapq.heappop(frontier)
        if frontier:
            lightness, _, person, parent, link = heapq.heappop(frontier)
            volume[person] = -lightness
            volume[parent] -= lightness
            joined.append((person, parent, link, -lightness))
            for other, link, weight in neighbours[person]:
                if other not in volume:
                    heapq.heappush(frontier, (-weight, rng.random(), other, person, link))
            heapq.heappush(branches, (size + 1, rng.random(), branch))
    whole, shortfall = sum(volume.values()), 0.0
    for person, parent, _, weight in reversed(joined):
        shortfall += max(volume[person] * (whole - volume[person]) - 2 * total * weight, 0)
        volume[parent] += volume[person]
    return shortfall, [link for _, _, link, _ in joined]
