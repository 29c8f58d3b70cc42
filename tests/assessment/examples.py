"""Small networks with groups."""

import itertools
import random

from linkgap.model.network import Network


def network_of(pairs):
    """`network_of("ab bc")` is the path a - b - c."""
    return Network.from_links((*pair, 1) for pair in pairs.split())


def planted(seed, size=12, groups=3, inside=0.5, between=0.05):
    rng = random.Random(seed)
    believed = {f"P{person}": f"G{person // size}" for person in range(size * groups)}
    pairs = itertools.combinations(believed, 2)
    links = [(a, b, 1) for a, b in pairs if rng.random() < (inside if believed[a] == believed[b] else between)]
    return Network.from_links(links, believed), believed
