"""Simulated annealing on the score, which finds partitions that Leiden misses."""

import math

import numpy as np

from linkgap.model.network import Floats, Ints
from linkgap.modularity.compiled import kernel, uniform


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
    resolution: float = 1.0,
) -> Ints:
    """Cool from `heat`, measured in link weight, and return the best partition met that differs from `start`.

    Partitions are told apart by which links lie inside a community, so relabelling is no difference.
    """
    size, twice_total = len(start), 0.0
    labels, best = np.zeros(size, np.int64), np.zeros(size, np.int64)
    sums, is_stale, stale, stale_count = np.zeros(size), np.zeros(size, np.int64), np.zeros(size, np.int64), 0
    for person in range(size):
        labels[person] = best[person] = start[person]
        sums[start[person]] += degrees[person]
        twice_total += degrees[person]
    gain, best_gain, differences, empty = 0.0, -np.inf, 0, 0
    for sweep in range(sweeps):
        temperature = heat * (1 - sweep / sweeps)
        for person in range(size):
            first, last, own = starts[person], starts[person + 1], labels[person]
            if first == last:
                continue
            roll = uniform(state)
            if roll < 0.9:
                label = labels[neighbours[first + int(roll / 0.9 * (last - first))]]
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
            if change < 0 and (change < -12 * temperature or uniform(state) > math.exp(change / temperature)):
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
                    best[stale[at]], is_stale[stale[at]] = labels[stale[at]], 0
                stale_count = 0
    return best
