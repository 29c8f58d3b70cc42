"""Best partitions at any resolution by trying everything, written without the package's mathematics.

A network is a symmetric matrix of whole weights. A resolution is a Fraction, a whole number or a string like "1.5".
Scores are 4 q m² times the modularity, for the resolution p / q.
"""

from fractions import Fraction
from functools import cache

import numpy as np

RESOLUTIONS = tuple(map(Fraction, ("0.3", "0.79", "1", "1.01", "1.5", "2", "3.37", "8")))


def matrix_of(graph):
    weights = np.zeros((graph.size, graph.size), dtype=np.int64)
    np.add.at(weights, (graph.sources, graph.targets), graph.weights)
    return weights + weights.T


def modularity_matrix(weights, resolution=1):
    """Newman's A_ij − γ d_i d_j / 2m, times 2 q m. In Python's integers where 64 bits might not do."""
    p, q = Fraction(resolution).as_integer_ratio()
    if int(weights.sum()) ** 2 * (p + q) > 2**61:
        weights = weights.astype(object)
    degrees = weights.sum(axis=1)
    return q * degrees.sum() * weights - p * np.outer(degrees, degrees)


def score(weights, labels, resolution=1):
    return int((modularity_matrix(weights, resolution) * np.equal.outer(labels, labels)).sum())


@cache
def labelings(size):
    """Every partition of up to about 9 people, one row of labels each."""
    rows = [[0]]
    for _ in range(size - 1):
        rows = [[*labels, label] for labels in rows for label in range(max(labels) + 2)]
    return np.array(rows)


def every_score(weights, resolution=1):
    """The score of each row of `labelings`."""
    labels = labelings(len(weights))
    return ((labels[:, :, None] == labels[:, None, :]) * modularity_matrix(weights, resolution)).sum(axis=(1, 2))


@cache
def _subsets(size):
    return (np.arange(2**size)[:, None] >> np.arange(size)) & 1


@cache
def _splits(count):
    """Every way to divide each set of `count` people in two, as bit masks (set, part), and where each set starts."""
    wholes = parts = np.zeros(1, dtype=np.int32)
    for bit in (1 << person for person in range(count)):
        wholes = np.concatenate([wholes, wholes | bit, wholes | bit])
        parts = np.concatenate([parts, parts, parts | bit])
    order = np.argsort(wholes, kind="stable")
    return wholes[order], parts[order], np.searchsorted(wholes[order], np.arange(2**count))


def best(weights, resolution=1, among=None):
    """(the best score, how many partitions reach it, the labels of one), by a dynamic program over subsets.

    It takes up to about 14 people with links; those without count in no tie. With `among`, a mask, only those people
    are partitioned and scored, with the whole network's degrees. Everyone else is labelled alone.
    """
    people = np.flatnonzero((weights.sum(axis=1) > 0) & (True if among is None else among))
    members = _subsets(len(people))
    values = ((members @ modularity_matrix(weights, resolution)[np.ix_(people, people)]) * members).sum(axis=1)
    most, ways = np.zeros(1, dtype=values.dtype), np.ones(1, dtype=np.int64)
    for last in range(len(people)):
        # The last person of a set is with some part of the others, and the rest are divided as well as they can be.
        wholes, parts, starts = _splits(last)
        rests = wholes ^ parts
        totals = values[parts | (1 << last)] + most[rests]
        highest = np.maximum.reduceat(totals, starts)
        ways = np.concatenate([ways, np.add.reduceat(ways[rests] * (totals == highest[wholes]), starts)])
        most = np.concatenate([most, highest])

    labels, left = np.arange(len(weights)), len(most) - 1
    while left:
        sets = np.arange(1, left + 1)
        sets = sets[(sets & left) == sets]
        chosen = int(sets[np.argmax(values[sets] + most[left ^ sets])])
        community = people[members[chosen] > 0]
        labels[community] = community[0]
        left ^= chosen
    return int(most[-1]), int(ways[-1]), np.unique(labels, return_inverse=True)[1]


def holds(weights, labels, resolution=1, strict=False, among=None):
    """Whether no partition beats these labels; with `strict`, whether none ties either."""
    most, ways, _ = best(weights, resolution, among)
    together = np.equal.outer(labels, labels) & (True if among is None else np.outer(among, among))
    own = (modularity_matrix(weights, resolution) * together).sum()
    return bool(own == most and (ways == 1 or not strict))
