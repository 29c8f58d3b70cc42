"""Seeded graphs that are small enough for the oracle, and each way to price them."""

import itertools
import random

import numpy as np

from linkgap.modularity.proving.cut_pricing import CutPricing
from linkgap.modularity.proving.dense_pricing import DensePricing
from linkgap.modularity.proving.elimination import EliminationPricing, elimination_tree
from linkgap.modularity.score import Graph

PRICINGS = {
    "dense": DensePricing,
    "elimination": lambda component: EliminationPricing(component, elimination_tree(component.part.graph)),
    "cuts": CutPricing,
}


def graph_of(size, links, resolution=1):
    sources, targets, weights = np.array(links, dtype=np.int64).T.copy()
    return Graph(size, sources, targets, weights, resolution)


def random_graph(seed, resolution, size=10):
    """By turns dense, a tree with a few more links, hubs with leaves, and scraps with people who have no link."""
    rng, pairs = random.Random(f"{seed} {resolution}"), list(itertools.combinations(range(size), 2))
    if seed % 4 == 0:
        chosen = rng.sample(pairs, rng.randint(size, min(3 * size, len(pairs))))
    elif seed % 4 == 1:
        chosen = [(rng.randrange(person), person) for person in range(1, size)] + rng.sample(pairs, rng.randint(0, 3))
    elif seed % 4 == 2:
        hubs = rng.randint(1, 4)
        chosen = [(rng.randrange(min(person, hubs)), person) for person in range(1, size)] + rng.sample(pairs, 1)
    else:
        chosen = rng.sample(pairs, rng.randint(3, size))
    heaviest = rng.choice((1, 1, 1, 3, 20, 10**10))
    return graph_of(size, [(*rng.sample(pair, 2), rng.randint(1, heaviest)) for pair in chosen], resolution)
