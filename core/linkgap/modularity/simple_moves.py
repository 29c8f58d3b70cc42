"""The cheapest changes to a partition: moving one person or a few, and cutting a community along a spanning tree.

Kernels take an `Adjacency`, the labels, the communities' degree sums and `Graph.scaled_total`. Their gains are changes
in the score divided by the resolution's numerator.
"""

import numpy as np

from linkgap.model.network import Floats, Ints
from linkgap.modularity.compiled import kernel, uniform

# A chain moves up to so many people, and looks at up to so many neighbours of each.
LONGEST_CHAIN = 8
CHAIN_REACH = 30


@kernel
def _move_gain(pull: float, degree: float, left: float, joined: float, scaled_total: float) -> float:
    """A move gains `pull` in weight inside. The degree sums that it leaves and joins are both without the mover."""
    return 4 * scaled_total * pull + 2 * degree * (left - joined)


@kernel
def best_moves(
    starts: Ints, neighbours: Ints, weights: Floats, degrees: Floats, labels: Ints, sums: Floats, scaled_total: float
) -> tuple[Ints, Floats]:
    """For each person, the neighbouring community that they gain most by joining, or −1, and that gain."""
    size = len(labels)
    destinations, gains, pull = np.zeros(size, np.int64), np.zeros(size), np.zeros(len(sums))
    for person in range(size):
        own, degree = labels[person], degrees[person]
        destinations[person], gains[person] = -1, -np.inf
        for at in range(starts[person], starts[person + 1]):
            pull[labels[neighbours[at]]] += weights[at]
        for at in range(starts[person], starts[person + 1]):
            label = labels[neighbours[at]]
            gain = _move_gain(pull[label] - pull[own], degree, sums[own] - degree, sums[label], scaled_total)
            if label != own and gain > gains[person]:
                destinations[person], gains[person] = label, gain
        for at in range(starts[person], starts[person + 1]):
            pull[labels[neighbours[at]]] = 0.0
    return destinations, gains


@kernel
def lone_moves(
    starts: Ints, neighbours: Ints, weights: Floats, degrees: Floats, labels: Ints, sums: Floats, scaled_total: float
) -> Floats:
    """What each person gains by leaving to stand alone."""
    gains = np.zeros(len(labels))
    for person in range(len(labels)):
        rest, pull = sums[labels[person]] - degrees[person], 0.0
        for at in range(starts[person], starts[person + 1]):
            if labels[neighbours[at]] == labels[person]:
                pull += weights[at]
        gains[person] = (
            _move_gain(-pull, degrees[person], rest, 0.0, scaled_total) if degrees[person] * rest else -np.inf
        )
    return gains


@kernel
def subtrees(
    starts: Ints, neighbours: Ints, weights: Floats, degrees: Floats, labels: Ints
) -> tuple[Ints, Ints, Floats, Floats]:
    """The subtrees of a depth-first forest of the links inside communities.

    They include every part that hangs by one link, or by none. Returns the people in depth-first order and, for the
    subtree at each place in it: where it ends, its degree sum, and its links' weight to the rest of its community.
    """
    size, seen = len(labels), 0
    order, ends = np.zeros(size, np.int64), np.zeros(size, np.int64)
    volumes, cuts = np.zeros(size), np.zeros(size)
    # A person's rank is one more than their place, and 0 until they are reached.
    rank, cursor, parent = np.zeros(size, np.int64), np.zeros(size, np.int64), np.zeros(size, np.int64)
    for root in range(size):
        person = -1 if rank[root] else root
        parent[root] = -1
        while person >= 0:
            if not rank[person]:
                order[seen], volumes[seen], cursor[person] = person, degrees[person], starts[person]
                seen += 1
                rank[person] = seen
            at, place = cursor[person], rank[person] - 1
            if at < starts[person + 1]:
                cursor[person] += 1
                other = neighbours[at]
                if labels[other] == labels[person]:
                    # A depth-first forest has only links between a person and an ancestor.
                    cuts[place] += weights[at] if 0 < rank[other] < rank[person] else -weights[at]
                    if not rank[other]:
                        parent[other], person = person, other
                continue
            ends[place] = seen
            person = parent[person]
            if person >= 0:
                volumes[rank[person] - 1] += volumes[place]
                cuts[rank[person] - 1] += cuts[place]
    return order, ends, volumes, cuts


@kernel
def chains(
    starts: Ints,
    neighbours: Ints,
    weights: Floats,
    degrees: Floats,
    labels: Ints,
    sums: Floats,
    scaled_total: float,
    destinations: Ints,
    leaders: Ints,
    state: np.ndarray,
) -> tuple[Ints, Ints, Ints]:
    """From each leader, move a few neighbours in turn, the best first even at a loss, as Kernighan and Lin do.

    Each follows the neighbour who moved, or goes to their own place in `destinations`. Returns, for each leader, the
    people moved, their new labels, and how many of those moves give the highest gain, or 0 if none gains.
    """
    people, taken = np.zeros((len(leaders), LONGEST_CHAIN), np.int64), np.zeros((len(leaders), LONGEST_CHAIN), np.int64)
    lengths, now = np.zeros(len(leaders), np.int64), np.zeros(len(labels), np.int64)
    for person in range(len(labels)):
        now[person] = labels[person]
    for chain in range(len(leaders)):
        person, length = leaders[chain], 0
        gained, most = 0.0, 0.0
        label = labels[neighbours[starts[person] + int(uniform(state) * (starts[person + 1] - starts[person]))]]
        label = destinations[person] if label == labels[person] else label
        gain = _gain(starts, neighbours, weights, degrees, now, sums, scaled_total, person, label)
        while person >= 0:
            people[chain, length], taken[chain, length] = person, label
            now[person] = label
            sums[labels[person]] -= degrees[person]
            sums[label] += degrees[person]
            length += 1
            gained += gain
            if gained > most:
                lengths[chain], most = length, gained
            person, gain = -1, -np.inf
            for moved in range(length if length < LONGEST_CHAIN else 0):
                first = starts[people[chain, moved]]
                for other in neighbours[first : min(starts[people[chain, moved] + 1], first + CHAIN_REACH)]:
                    for option in (taken[chain, moved], destinations[other]):
                        if now[other] == labels[other] and 0 <= option != now[other]:
                            value = _gain(starts, neighbours, weights, degrees, now, sums, scaled_total, other, option)
                            if value > gain:
                                person, label, gain = other, option, value
        # Undo the chain.
        for moved in people[chain, :length]:
            sums[now[moved]] -= degrees[moved]
            sums[labels[moved]] += degrees[moved]
            now[moved] = labels[moved]
    return people, taken, lengths


@kernel
def _gain(
    starts: Ints,
    neighbours: Ints,
    weights: Floats,
    degrees: Floats,
    labels: Ints,
    sums: Floats,
    scaled_total: float,
    person: int,
    label: int,
) -> float:
    own, pull = labels[person], 0.0
    for at in range(starts[person], starts[person + 1]):
        pull += weights[at] * (int(labels[neighbours[at]] == label) - int(labels[neighbours[at]] == own))
    return _move_gain(pull, degrees[person], sums[own] - degrees[person], sums[label], scaled_total)


@kernel
def inside_change(starts: Ints, neighbours: Ints, weights: Floats, old: Ints, new: Ints, moved: Ints) -> int:
    """How much more weight lies inside `new` than inside `old`, which differ only at `moved`. Exact."""
    change = 0
    for person in moved:
        for at in range(starts[person], starts[person + 1]):
            other = neighbours[at]
            if person < other or old[other] == new[other]:
                change += int(weights[at]) * (int(new[person] == new[other]) - int(old[person] == old[other]))
    return change
