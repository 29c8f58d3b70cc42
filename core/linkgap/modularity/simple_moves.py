"""The cheapest changes to a partition: moving one person, and cutting a community along a spanning tree."""

import numpy as np

from linkgap.model.network import Floats, Ints
from linkgap.modularity.compiled import kernel


@kernel
def best_moves(
    starts: Ints, neighbours: Ints, weights: Floats, degrees: Floats, labels: Ints, sums: Floats, total: float
) -> tuple[Ints, Floats]:
    """For each person, the neighbouring community that they gain most by joining, and that gain in score."""
    size = len(labels)
    destinations, gains, pull = np.zeros(size, np.int64), np.zeros(size), np.zeros(len(sums))
    for person in range(size):
        own, degree, gains[person] = labels[person], degrees[person], -np.inf
        for at in range(starts[person], starts[person + 1]):
            pull[labels[neighbours[at]]] += weights[at]
        for at in range(starts[person], starts[person + 1]):
            label = labels[neighbours[at]]
            gain = 4 * total * (pull[label] - pull[own]) + 2 * degree * (sums[own] - degree - sums[label])
            if label != own and gain > gains[person]:
                destinations[person], gains[person] = label, gain
        for at in range(starts[person], starts[person + 1]):
            pull[labels[neighbours[at]]] = 0.0
    return destinations, gains


@kernel
def subtree_splits(
    starts: Ints, neighbours: Ints, weights: Floats, degrees: Floats, labels: Ints, sums: Floats, total: float
) -> tuple[Ints, Ints, Floats]:
    """Rate splitting off each subtree of a depth-first forest of the links inside communities.

    These include every split at a single link and every loose part. Returns the people in depth-first order,
    where the subtree at each position ends, and the gain in score, 2 D_S (D_C − D_S) − 4 m cut(S).
    """
    size, seen = len(labels), 0
    order, ends, gains = np.zeros(size, np.int64), np.zeros(size, np.int64), np.zeros(size)
    rank, cursor, parent = np.zeros(size, np.int64), np.zeros(size, np.int64), np.zeros(size, np.int64)
    volume, cut = np.zeros(size), np.zeros(size)
    for root in range(size):
        person = -1 if rank[root] else root
        parent[root] = -1
        while person >= 0:
            if not rank[person]:
                order[seen], cursor[person], volume[person] = person, starts[person], degrees[person]
                seen += 1
                rank[person] = seen
            at = cursor[person]
            if at < starts[person + 1]:
                cursor[person] += 1
                other = neighbours[at]
                if labels[other] == labels[person]:
                    # A depth-first forest has only links between a person and an ancestor.
                    cut[person] += weights[at] if 0 < rank[other] < rank[person] else -weights[at]
                    if not rank[other]:
                        parent[other], person = person, other
                continue
            rest, place = sums[labels[person]] - volume[person], rank[person] - 1
            ends[place] = seen
            gains[place] = 2 * volume[person] * rest - 4 * total * cut[person] if volume[person] * rest else -np.inf
            if parent[person] >= 0:
                volume[parent[person]] += volume[person]
                cut[parent[person]] += cut[person]
            person = parent[person]
    return order, ends, gains
