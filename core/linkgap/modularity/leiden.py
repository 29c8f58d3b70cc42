"""Leiden's method (Traag, Waltman and van Eck), with greedy refinement. The usual libraries for it are GPL."""

import numpy as np

from linkgap.model.network import Floats, Ints
from linkgap.modularity.compiled import Adjacency, kernel, uniform

# A node stays unless a move is better by this share of the terms, or rounding could move it to and fro for ever.
INERTIA = 1e-11


def leiden(links: Adjacency, start: Ints, state: np.ndarray, resolution: float) -> Ints:
    """One pass from `start`, whose labels are below the number of people. It never lowers the score.

    The total weight is taken from the degrees. They need not be the sums of the weights, and weights may be negative.
    """
    labels, node_of = start.copy(), np.arange(len(start))
    while True:
        size = len(labels)
        _move_nodes(*links, labels, np.zeros(size, np.int64), False, resolution, state)
        refined = np.arange(size)
        _move_nodes(*links, refined, labels, True, resolution, state)
        starts, neighbours, weights, degrees, coarse = _contract(*links, refined, labels)
        if len(coarse) == size:
            return labels[node_of]
        links = Adjacency(starts, neighbours, weights, degrees)
        labels = coarse
        node_of = refined[node_of]


@kernel
def _move_nodes(
    starts: Ints,
    neighbours: Ints,
    weights: Floats,
    degrees: Floats,
    labels: Ints,
    fence: Ints,
    refining: bool,
    resolution: float,
    state: np.ndarray,
) -> None:
    """Move nodes to their best community within their fence. When refining, only nodes that are still alone move."""
    size, twice_total = len(labels), 0.0
    sums, pull = np.zeros(size), np.zeros(size)
    members, queue, queued = np.zeros(size, np.int64), np.zeros(size, np.int64), np.zeros(size, np.int64)
    for node in range(size):
        twice_total += degrees[node]
        sums[labels[node]] += degrees[node]
        members[labels[node]] += 1
        # Shuffle the queue as it fills.
        place = int(uniform(state) * (node + 1))
        queue[node] = queue[place]
        queue[place], queued[node] = node, 1
    head, waiting, empty = 0, size, 0
    while waiting:
        node = queue[head]
        queued[node] = 0
        head = (head + 1) % size
        waiting -= 1
        own = labels[node]
        if refining and members[own] > 1:
            continue
        for at in range(starts[node], starts[node + 1]):
            if fence[neighbours[at]] == fence[node]:
                pull[labels[neighbours[at]]] += weights[at]
        sums[own] -= degrees[node]
        members[own] -= 1
        share = resolution * degrees[node] / twice_total
        best, best_gain = own, pull[own] - share * sums[own] + INERTIA * (degrees[node] + share * twice_total)
        for at in range(starts[node], starts[node + 1]):
            label = labels[neighbours[at]]
            if pull[label] > 0 and pull[label] - share * sums[label] > best_gain:
                best, best_gain = label, pull[label] - share * sums[label]
            pull[label] = 0.0
        if best_gain < 0:  # The node does best alone.
            while members[empty]:
                empty = (empty + 1) % size
            best = empty
        labels[node] = best
        sums[best] += degrees[node]
        members[best] += 1
        if best != own and not refining:
            for at in range(starts[node], starts[node + 1]):
                other = neighbours[at]
                if not queued[other] and labels[other] != best:
                    queue[(head + waiting) % size], queued[other] = other, 1
                    waiting += 1


@kernel
def _renumber(labels: Ints, limit: int) -> int:
    """Number labels below `limit` from 0, in place, and return how many there are."""
    numbers, count = np.zeros(limit, np.int64), 0
    for node in range(len(labels)):
        if not numbers[labels[node]]:
            count += 1
            numbers[labels[node]] = count
        labels[node] = numbers[labels[node]] - 1
    return count


@kernel
def _contract(
    starts: Ints, neighbours: Ints, weights: Floats, degrees: Floats, parts: Ints, labels: Ints
) -> tuple[Ints, Ints, Floats, Floats, Ints]:
    """Make each part one node, renumbering `parts` in place. Returns the new adjacency and labels."""
    size = len(parts)
    count = _renumber(parts, size)
    new_degrees, new_labels = np.zeros(count), np.zeros(count, np.int64)
    # Each part's nodes as a linked list, numbered from 1 so that 0 can end it.
    first, following = np.zeros(count, np.int64), np.zeros(size, np.int64)
    for node in range(size):
        new_degrees[parts[node]] += degrees[node]
        new_labels[parts[node]] = labels[node]
        following[node] = first[parts[node]]
        first[parts[node]] = node + 1
    _renumber(new_labels, size)
    # A slot is one more than the place of the last link that was made to a part.
    new_starts, slot = np.zeros(count + 1, np.int64), np.zeros(count, np.int64)
    new_neighbours, new_weights, used = np.zeros(starts[size], np.int64), np.zeros(starts[size]), 0
    for part in range(count):
        node = first[part] - 1
        while node >= 0:
            for at in range(starts[node], starts[node + 1]):
                other = parts[neighbours[at]]
                if other != part:
                    if slot[other] <= new_starts[part]:
                        new_neighbours[used] = other
                        used += 1
                        slot[other] = used
                    new_weights[slot[other] - 1] += weights[at]
            node = following[node] - 1
        new_starts[part + 1] = used
    return new_starts, new_neighbours, new_weights, new_degrees, new_labels
