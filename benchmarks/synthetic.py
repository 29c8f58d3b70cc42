"""Large networks with planted groups."""

import random

from linkgap.model.network import Network

INSIDE_SHARE = 0.85
ASTRAY_SHARE = 0.02


def planted(people: int, links: int, group_size: int, seed: int = 0) -> tuple[Network, dict[str, str]]:
    """A network with 85% of its links inside groups, and those groups with 2% of people assigned elsewhere."""
    rng, groups = random.Random(seed), people // group_size
    pairs: set[tuple[int, int]] = set()
    while len(pairs) < links:
        inside = len(pairs) < INSIDE_SHARE * links
        first = rng.randrange(people)
        second = first - first % group_size + rng.randrange(group_size) if inside else rng.randrange(people)
        if first != second and inside == (first // group_size == second // group_size):
            pairs.add((min(first, second), max(first, second)))
    labels = [person // group_size for person in range(people)]
    for person in rng.sample(range(people), round(ASTRAY_SHARE * people)):
        labels[person] = (labels[person] + rng.randrange(1, groups)) % groups
    names = [f"P{person}" for person in range(people)]
    network = Network.from_links([(names[first], names[second], 1) for first, second in pairs], names)
    return network, {name: f"G{label + 1}" for name, label in zip(names, labels, strict=True)}
