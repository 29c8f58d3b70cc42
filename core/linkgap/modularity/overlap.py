"""How a partition differs from the target, broken into changes that can be judged one by one."""

from collections.abc import Iterator

import numpy as np

from linkgap.model.network import Floats, Ints
from linkgap.model.partition import encode


def align(labels: Ints, target: Ints, degrees: Floats) -> Ints:
    """Give each community the label of a group that it overlaps, the heaviest overlaps first, or a new one."""
    groups = target.max() + 1
    cells, cell = np.unique(labels * groups + target, return_inverse=True)
    names = groups + np.arange(labels.max() + 1)
    taken = set()
    for key in cells[np.argsort(-np.bincount(cell, degrees), kind="stable")].tolist():
        community, group = divmod(key, int(groups))
        if group not in taken and names[community] >= groups:
            names[community] = group
            taken.add(group)
    return names[labels]


def small_changes(target: Ints, aligned: Ints, moved: Ints) -> Iterator[tuple[Ints, Ints]]:
    """Some of the `moved` people and their new labels, in four ways.

    They are those who go from one group to one community, into one community, out of one group, and those in one
    connected piece of the overlap. Differences in score add up over those pieces, so if the whole wins, one does.
    """
    if not len(moved):
        return
    groups = target.max() + 1
    origins, destinations = target[moved], aligned[moved]
    routes = origins * (groups + len(target)) + destinations
    for kinds in (routes, destinations, origins, _connected_pieces(origins, destinations)):
        for kind in set(kinds.tolist()):
            chosen = kinds == kind
            labels = destinations[chosen]
            is_new = labels >= groups
            if is_new.any():
                labels[is_new] = groups + encode(labels[is_new].tolist())
            yield moved[chosen], labels


def _connected_pieces(origins: Ints, destinations: Ints) -> Ints:
    """The piece that each move lies in, when every move joins its two labels."""
    parent: dict[int, int] = {}

    def root(label: int) -> int:
        while (above := parent.get(label, label)) != label:
            parent[label] = parent.get(above, above)
            label = above
        return label

    for origin, destination in dict.fromkeys(zip(origins.tolist(), destinations.tolist(), strict=True)):
        parent[root(origin)] = root(destination)
    return np.array([root(origin) for origin in origins.tolist()])
