"""The integer score that stands in for modularity."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from linkgap.model.network import Floats, Ints, Network
from linkgap.model.partition import encode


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

    @classmethod
    def of(cls, network: Network) -> Graph:
        return cls(len(network.names), network.sources, network.targets, network.weights)

    @cached_property
    def total(self) -> int:
        return int(self.weights.sum())

    @cached_property
    def degrees(self) -> Ints:
        return sum_by(self.sources, self.weights, self.size) + sum_by(self.targets, self.weights, self.size)

    def inside(self, labels: Ints) -> np.ndarray:
        """Which links lie inside a community."""
        return labels[self.sources] == labels[self.targets]

    def inside_weight(self, labels: Ints) -> int:
        return int(self.weights[self.inside(labels)].sum())

    def subset(self, links: np.ndarray) -> Graph:
        return Graph(self.size, self.sources[links], self.targets[links], self.weights[links])

    def reduced(self) -> Graph:
        """The same graph in the coarsest unit that keeps its weights whole."""
        return Graph(self.size, self.sources, self.targets, self.weights // np.gcd.reduce(self.weights))

    def plus(self, other: Graph) -> Graph:
        pairs = ((self.sources, other.sources), (self.targets, other.targets), (self.weights, other.weights))
        return Graph(self.size, *map(np.concatenate, pairs))

    def components(self) -> Ints:
        links = coo_array((np.ones(len(self.sources)), (self.sources, self.targets)), shape=(self.size, self.size))
        return connected_components(links, directed=False)[1].astype(np.int64)


def score(graph: Graph, labels: Ints, total: int | None = None) -> int:
    """F = 4 m L − Σ D_c², for total weight m, weight L inside communities and community degree sums D_c.

    Modularity is F / (4 m²). Python integers keep F exact however large it grows. Give `total` where the graph
    is one component of a heavier network.
    """
    degree_sums = sum_by(labels, graph.degrees)
    return 4 * (total or graph.total) * graph.inside_weight(labels) - sum(
        degree * degree for degree in degree_sums.tolist()
    )


def pair_gains(graph: Graph, total: int) -> Floats:
    """What each pair adds to the score by being together: 4 m w_ij − 2 d_i d_j."""
    weights = np.bincount(graph.sources * graph.size + graph.targets, graph.weights, graph.size**2)
    weights, degrees = weights.reshape(graph.size, graph.size), graph.degrees.astype(float)
    gains = 4.0 * total * (weights + weights.T) - 2 * np.outer(degrees, degrees)
    np.fill_diagonal(gains, 0)
    return gains


def as_modularity(graph: Graph, value: int) -> float:
    return value / (4 * graph.total**2) if graph.total else 0.0


def loose_bound(graph: Graph) -> int:
    """A bound on every score that needs no solver: each pair is together exactly when that pays."""
    keys, pair = np.unique(graph.sources * graph.size + graph.targets, return_inverse=True)
    first, second = (graph.degrees[people].astype(object) for people in np.divmod(keys, graph.size))
    gains = 4 * graph.total * sum_by(pair, graph.weights).astype(object) - 2 * first * second
    return sum(gain for gain in gains.tolist() if gain > 0) - sum(degree * degree for degree in graph.degrees.tolist())


def modularity_of(network: Network, groups: Mapping[str, str]) -> float:
    """The modularity of named groups. A person who is left out counts as a group of one."""
    graph = Graph.of(network)
    return as_modularity(graph, score(graph, encode(groups.get(name, (name,)) for name in network.names)))
