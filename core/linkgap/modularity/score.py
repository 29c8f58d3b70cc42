"""The integer score that stands in for modularity.

With total weight m, weight L inside communities, their degree sums D and the resolution γ = p / q in lowest terms,

    F = 4 q m L − p Σ D²        modularity = F / (4 q m²)

Compiled loops cannot call `score_of`, so they rate 4 (m / γ) L − Σ D²,
which is F / p, from the one float `Graph.scaled_total`.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from linkgap.model.network import Floats, Ints, Network
from linkgap.model.partition import encode

# Scores on one graph differ by multiples of this, since Σ D² is as even as Σ D.
SCORE_STEP = 2


def sum_by(labels: Ints, amounts: Ints, length: int = 0) -> Ints:
    """Total the amounts of each label. Exact, because a network's total weight fits a float."""
    return np.bincount(labels, amounts, length).astype(np.int64)


def pair_keys(size: int, firsts: Ints, seconds: Ints) -> Ints:
    """One number for each pair, whichever way round it is given."""
    return np.minimum(firsts, seconds) * size + np.maximum(firsts, seconds)


@dataclass(frozen=True, eq=False)
class Graph:
    """People 0 … size − 1 and links of integer weight. A pair may stand more than once."""

    size: int
    sources: Ints
    targets: Ints
    weights: Ints
    resolution: Fraction = Fraction(1)
    """γ. Above 1 it favours smaller communities, below 1 larger ones."""

    @classmethod
    def of(cls, network: Network, resolution: float | Fraction = 1) -> Graph:
        """A float counts as the decimal that it prints as, so that 0.1 is one tenth."""
        return cls(len(network.names), network.sources, network.targets, network.weights, Fraction(str(resolution)))

    @cached_property
    def total(self) -> int:
        return int(self.weights.sum())

    @cached_property
    def scaled_total(self) -> float:
        """m / γ, which is all that a compiled loop needs to know of the total weight and the resolution."""
        return float(self.total / self.resolution)

    @cached_property
    def degrees(self) -> Ints:
        return sum_by(self.sources, self.weights, self.size) + sum_by(self.targets, self.weights, self.size)

    def inside(self, labels: Ints) -> np.ndarray:
        """Which links lie inside a community."""
        return labels[self.sources] == labels[self.targets]

    def inside_weight(self, labels: Ints) -> int:
        return int(self.weights[self.inside(labels)].sum())

    def subset(self, links: np.ndarray) -> Graph:
        return replace(self, sources=self.sources[links], targets=self.targets[links], weights=self.weights[links])

    def among(self, people: Ints) -> Graph:
        """The links among these people, who become 0, 1, 2, …"""
        number = np.full(self.size, -1)
        number[people] = np.arange(len(people))
        sources, targets = number[self.sources], number[self.targets]
        return replace(self, size=len(people), sources=sources, targets=targets).subset((sources >= 0) & (targets >= 0))

    def reduced(self) -> Graph:
        """The same graph in the coarsest unit that keeps its weights whole."""
        return replace(self, weights=self.weights // np.gcd.reduce(self.weights))

    def merged(self) -> Graph:
        """The same graph with each pair standing once."""
        keys, pair = np.unique(pair_keys(self.size, self.sources, self.targets), return_inverse=True)
        sources, targets = np.divmod(keys, self.size)
        return replace(self, sources=sources, targets=targets, weights=sum_by(pair, self.weights))

    def plus(self, other: Graph) -> Graph:
        """Both graphs' links, at this one's resolution."""
        sources = np.concatenate([self.sources, other.sources])
        targets = np.concatenate([self.targets, other.targets])
        return replace(self, sources=sources, targets=targets, weights=np.concatenate([self.weights, other.weights]))

    def components(self) -> Ints:
        links = coo_array((np.ones(len(self.sources)), (self.sources, self.targets)), shape=(self.size, self.size))
        return connected_components(links, directed=False)[1].astype(np.int64)


def score_of(graph: Graph, inside_weight: Any, squares: Any, total: int | None = None) -> Any:
    """F = 4 q m L − p Σ D², from the weight L inside communities and the sum of their squared degree sums.

    It is linear, so changes in the two give the change in score. Python integers keep it exact however large it
    grows; arrays of floats give an estimate. Give `total` where the graph is part of a heavier network.
    """
    resolution = graph.resolution
    return 4 * resolution.denominator * (total or graph.total) * inside_weight - resolution.numerator * squares


def sum_of_squares(amounts: Ints) -> int:
    return sum(amount * amount for amount in amounts.tolist())


def score(graph: Graph, labels: Ints) -> int:
    """The score of a partition, exactly."""
    return score_of(graph, graph.inside_weight(labels), sum_of_squares(sum_by(labels, graph.degrees)))


def pair_gains(graph: Graph, degrees: Ints, total: int) -> Floats:
    """What each pair adds to the score by being together: 4 q m w_ij − 2 p d_i d_j."""
    weights = np.bincount(graph.sources * graph.size + graph.targets, graph.weights, graph.size**2)
    weights, degrees = weights.reshape(graph.size, graph.size), degrees.astype(float)
    gains = score_of(graph, weights + weights.T, 2 * np.outer(degrees, degrees), total)
    np.fill_diagonal(gains, 0)
    return gains


def as_modularity(graph: Graph, value: int) -> float:
    return value / score_of(graph, graph.total, 0) if graph.total else 0.0


def loose_bound(graph: Graph) -> int:
    """A bound on every score that needs no solver: each pair is together exactly when that pays."""
    links = graph.merged()
    first, second = (graph.degrees[people].astype(object) for people in (links.sources, links.targets))
    gains = score_of(graph, links.weights.astype(object), 2 * first * second)
    everyone_alone = score_of(graph, 0, sum_of_squares(graph.degrees))
    return everyone_alone + sum(gain for gain in gains.tolist() if gain > 0)


def modularity_of(network: Network, groups: Mapping[str, str], resolution: float | Fraction = 1) -> float:
    """The modularity of named groups. A person who is left out counts as a group of one."""
    graph = Graph.of(network, resolution)
    return as_modularity(graph, score(graph, encode(groups.get(name, (name,)) for name in network.names)))
