"""A spanning tree for each group, as the start for sparsifying.

With total weight m, a tree holds exactly when each of its links, of weight w, has 2 m w ≥ D_S (D_C − D_S) for the
part S beyond it. So a good tree has a centre with many small branches.
"""

import heapq
import random

import numpy as np

from linkgap.modularity.clock import Clock
from linkgap.solvers.instance import Instance, Selection

TRIES = 12

Neighbours = dict[int, list[tuple[int, int, int]]]
"""Person → (neighbour in the group, candidate, weight)."""


def spanning_forest(instance: Instance, seed: int, clock: Clock) -> Selection:
    """The links that must be kept, and the best tree found for each group."""
    pairs, rng = instance.candidates, random.Random(seed)
    groups: dict[int, Neighbours] = {}
    inner = np.flatnonzero(instance.inside)
    columns = (inner, pairs.sources[inner], pairs.targets[inner], pairs.unit[inner])
    for link, source, target, weight in zip(*(column.tolist() for column in columns), strict=True):
        neighbours = groups.setdefault(int(instance.target[source]), {})
        neighbours.setdefault(source, []).append((target, link, weight))
        neighbours.setdefault(target, []).append((source, link, weight))
    total = sum(len(group) - 1 for group in groups.values()) * float(pairs.unit.mean())
    times = pairs.least.copy()
    for neighbours in groups.values():
        hubs = sorted(neighbours, key=lambda person: -len(neighbours[person]))[: TRIES // 2]
        best: tuple[float, list[int]] | None = None
        for attempt in range(TRIES):
            tree = _balanced_tree(neighbours, hubs[attempt % len(hubs)], total, rng)
            best = min(best or tree, tree)
            if not best[0] or not clock.remaining:
                break
        assert best is not None
        times[best[1]] = np.maximum(times[best[1]], 1)
    return np.repeat(np.arange(len(pairs)), times)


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
