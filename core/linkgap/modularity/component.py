"""One connected component as a clique-partitioning problem, and what is known of its best partition."""

import math

import numpy as np

from linkgap.model.network import Ints
from linkgap.model.partition import encode
from linkgap.modularity.score import Graph, pair_gains, score


class Component:
    """A connected graph inside a network of weight `total`. Its score is `constant` plus the `gains` of pairs together.

    Every best partition keeps a person with one neighbour beside that neighbour, so the two form one node here.
    `labels` is the partition to beat, and `bound` is proven for every partition that has not been `consider`ed.
    """

    def __init__(self, graph: Graph, total: int, labels: Ints, strict: bool, stop_at_rival: bool) -> None:
        self.total, self.strict, self.stop_at_rival = total, strict, stop_at_rival
        self.node_of = _fold_leaves(graph, total, labels)
        self.size = size = int(self.node_of.max()) + 1
        self.graph = Graph(
            size, self.node_of[graph.sources], self.node_of[graph.targets], graph.weights, graph.resolution
        )
        self.outer = self.graph.subset(self.graph.sources != self.graph.targets)
        self.gains = pair_gains(self.graph, total)
        self.constant = score(self.graph, np.arange(size), total)

        self.labels = np.zeros(size, dtype=np.int64)
        self.labels[self.node_of] = labels
        self.labels = encode(self.labels.tolist())
        self.score = score(self.graph, self.labels, total)
        self.beaten = False
        self.bound = math.inf
        self.limit(float(np.maximum(self.gains, 0).sum() / 2))

    def consider(self, labels: Ints) -> None:
        """Take a partition as the one to beat, if it is a rival."""
        labels = encode(self.outer.subset(self.outer.inside(labels)).components().tolist())
        value = score(self.graph, labels, self.total)
        if value > self.score or (self.strict and value == self.score and not np.array_equal(labels, self.labels)):
            self.labels, self.score, self.beaten = labels, value, True

    @property
    def margin(self) -> float:
        """Allowance for rounding in a bound that was summed in floats."""
        return 2e-12 * self.total * self.graph.total * max(self.graph.resolution.as_integer_ratio())

    @property
    def needed(self) -> float:
        """The least sum of gains that a rival has. Scores on one network differ by multiples of 2."""
        return float(self.score - self.constant + (0 if self.strict else 2))

    def limit(self, gains: float) -> None:
        """Record a proven bound on the sum of gains."""
        if math.isfinite(gains):
            self.bound = min(self.bound, self.constant + 2 * math.floor((gains + self.margin) / 2))

    def close(self) -> None:
        """Record that every rival has been considered."""
        self.bound = self.score - 2

    @property
    def settled(self) -> bool:
        return (self.beaten and self.stop_at_rival) or self.bound < self.score + (0 if self.strict else 2)


def _fold_leaves(graph: Graph, total: int, labels: Ints) -> Ints:
    lowest, highest = np.full(graph.size, graph.size), np.full(graph.size, -1)
    for here, there in ((graph.sources, graph.targets), (graph.targets, graph.sources)):
        np.minimum.at(lowest, here, there)
        np.maximum.at(highest, here, there)
    leaf = lowest == highest
    folds = leaf & ~leaf[lowest] & (labels == labels[lowest])
    if graph.resolution > 1:
        # A leaf gains by joining its neighbour's community while that has a degree sum below 2 m / γ.
        room, degrees = 2 * total / float(graph.resolution), graph.degrees.astype(float)
        to_leaves = np.bincount(lowest[leaf], degrees[leaf], graph.size)
        largest = np.maximum(*(star + room * (degrees - to_leaves) / star for star in (degrees, degrees + to_leaves)))
        folds &= np.minimum(largest[lowest], degrees.sum() - degrees) < room * (1 - 1e-9)
    return encode(np.where(folds, lowest, np.arange(graph.size)).tolist())
