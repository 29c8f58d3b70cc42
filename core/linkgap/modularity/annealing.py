"""Simulated annealing on the score, which finds partitions that Leiden misses."""

import math

import numpy as np

from linkgap.model.network import Floats, Ints
from linkgap.modularity.compiled import kernel, uniform

# This share of the moves that are tried go to a neighbour's community, and the rest to an empty one.
TO_NEIGHBOUR = 0.9
# A move that loses this many times the temperature is too unlikely to be worth a random number.
HOPELESS = 12


@kernel
def anneal(
    starts: Ints,
    neighbours: Ints,
    weights: Floats,
    degrees: Floats,
    start: Ints,
    heat: float,
    sweeps: int,
    state: np.ndarray,
    resolution: float,
) -> Ints:
    """Cool from `heat`, measured in link weight, and return the best partition met that differs from `start`.

    Partitions are told apart by which links lie inside a community, so relabelling is no difference.
    """
    size, twice_total = len(start), 0.0
    labels, best = np.zeros(size, np.int64), np.zeros(size, np.int64)
    sums = np.zeros(size)
    # The people who have moved since `best` was last brought up to date.
    is_stale, stale, stale_count = np.zeros(size, np.int64), np.zeros(size, np.int64), 0
    for person in range(size):
        labels[person] = best[person] = start[person]
        sums[start[person]] += degrees[person]
        twice_total += degrees[person]
    gain, best_gain = 0.0, -np.inf
    differences = 0  # The links that lie inside a community of only one of `labels` and `start`.
    empty = 0  # Where the search for an empty community goes on.
    for sweep in range(sweeps):
        temperature = heat * (1 - sweep / sweeps)
        for person in range(size):
            first, last, own = starts[person], starts[person + 1], labels[person]
            if first == last:
                continue
            roll = uniform(state)
            if roll < TO_NEIGHBOUR:
                label = labels[neighbours[first + int(roll / TO_NEIGHBOUR * (last - first))]]
            else:
                for _ in range(size):
                    if sums[empty] < 0.5:
                        break
                    empty = (empty + 1) % size
                label = empty
            if label == own:
                continue
            change = resolution * degrees[person] * (sums[own] - degrees[person] - sums[label]) / twice_total
            for at in range(first, last):
                other = labels[neighbours[at]]
                change += weights[at] * (int(other == label) - int(other == own))
            if change < 0 and (change < -HOPELESS * temperature or uniform(state) > math.exp(change / temperature)):
                continue
            for at in range(first, last):
                other, together = labels[neighbours[at]], start[neighbours[at]] == start[person]
                differences += int((other == label) != together) - int((other == own) != together)
            labels[person] = label
            sums[own] -= degrees[person]
            sums[label] += degrees[person]
            gain += change
            if not is_stale[person]:
                is_stale[person], stale[stale_count] = 1, person
                stale_count += 1
            if gain > best_gain and differences:
                best_gain = gain
                for at in range(stale_count):
                    best[stale[at]] = labels[stale[at]]
                    is_stale[stale[at]] = 0
                stale_count = 0
    return best
