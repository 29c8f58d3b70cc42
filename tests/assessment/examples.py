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


def cliques(*sizes):
    """The links of separate cliques, and a group for each. Their people are A0, A1, …, B0, …"""
    groups = {f"{chr(65 + at)}{person}": chr(65 + at) for at, size in enumerate(sizes) for person in range(size)}
    return [(a, b, 1) for a, b in itertools.combinations(groups, 2) if groups[a] == groups[b]], groups


def misleading_weights():
    """Two crews that three heavy links between them break up. Without weights, only Stray is misplaced."""
    links, groups = cliques(5, 5)
    links += [(f"A{person}", f"B{person}", 40) for person in range(3)]
    links += [("Stray", name, 1) for name in ("A4", "B2", "B3", "B4")]
    return Network.from_links(links), {**groups, "Stray": "A"}


def ring_of_triangles(count=14):
    """Each triangle is a group. At resolution 1, modularity prefers them in pairs."""
    links, groups = cliques(*[3] * count)
    links += [(f"{chr(65 + at)}0", f"{chr(65 + (at + 1) % count)}1", 1) for at in range(count)]
    return Network.from_links(links), groups


def phones(callers=25):
    """Two crews of three, in which each phone and its one-off callers would be a community of their own."""
    links, groups = cliques(3, 3)
    links += [("A0", "B0", 1), *((phone, f"{phone}-{caller}", 1) for phone in groups for caller in range(callers))]
    return Network.from_links(links), groups
