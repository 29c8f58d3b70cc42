"""Some people of a network, to be partitioned while everyone else stays as they are."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from linkgap.model.network import Ints
from linkgap.modularity.compiled import kernel
from linkgap.modularity.score import Graph, score_of, sum_by, sum_of_squares

# A leaf is folded only if it gains by more than this share, so that rounding cannot fold one that ties.
FOLDING_MARGIN = 1e-9


@dataclass(frozen=True, eq=False)
class Part:
    """Nodes, each one person or several who stay together, with the whole network's degrees and total weight.

    A partition's **gain** is what it scores above leaving every node alone. Every degree is positive.
    """

    graph: Graph
    """The links between the nodes, each pair once."""
    degrees: Ints
    total: int

    @classmethod
    def of(cls, graph: Graph, people: Ints) -> Part:
        """These people, who all have links, as nodes 0, 1, 2, …"""
        return cls(graph.among(people).merged(), graph.degrees[people], graph.total)

    @property
    def size(self) -> int:
        return self.graph.size

    def score_of(self, inside_weight: Any, squares: Any) -> Any:
        return score_of(self.graph, inside_weight, squares, self.total)

    def gain(self, labels: Ints) -> int:
        squares = sum_of_squares(sum_by(labels, self.degrees)) - sum_of_squares(self.degrees)
        return self.score_of(self.graph.inside_weight(labels), squares)

    def loose_bound(self) -> int:
        """A bound on every gain that needs no solver: each pair is together exactly when that pays."""
        degrees = self.degrees.astype(object)
        products = degrees[self.graph.sources] * degrees[self.graph.targets]
        gains = self.score_of(self.graph.weights.astype(object), 2 * products)
        return sum(gain for gain in gains.tolist() if gain > 0)

    def connected_pieces(self, labels: Ints) -> Ints:
        """Split each community into the pieces that its own links connect, which raises the gain if it changes it."""
        return _connected_pieces(self.graph.sources, self.graph.targets, labels)

    def components(self) -> Ints:
        return self.connected_pieces(np.zeros(self.size, dtype=np.int64))

    def contracted(self, node_of: Ints) -> Part:
        """The part in which the nodes that share a number in `node_of` are one."""
        degrees = sum_by(node_of, self.degrees)
        sources, targets = node_of[self.graph.sources], node_of[self.graph.targets]
        graph = replace(self.graph, size=len(degrees), sources=sources, targets=targets)
        return Part(graph.subset(sources != targets).merged(), degrees, self.total)

    def pieces(self, piece_of: Ints, wanted: list[int]) -> Iterator[tuple[Ints, Part]]:
        """Each wanted piece as its nodes and a part of its own. No link may join two pieces."""
        node_order, node_starts = _grouped(piece_of, self.size)
        link_order, link_starts = _grouped(piece_of[self.graph.sources], self.size)
        for piece in wanted:
            nodes = node_order[node_starts[piece] : node_starts[piece + 1]]
            links = self.graph.subset(link_order[link_starts[piece] : link_starts[piece + 1]])
            sources, targets = nodes.searchsorted(links.sources), nodes.searchsorted(links.targets)
            graph = replace(links, size=len(nodes), sources=sources, targets=targets)
            yield nodes, Part(graph, self.degrees[nodes], self.total)

    def anchors(self, components: Ints) -> Ints:
        """For each leaf that every best partition keeps beside its one neighbour, that neighbour; for others, itself.

        Apart from its neighbour u, a leaf of degree d does best alone. With T = 2m / γ, it then gains by joining
        u's community over a link of weight w, if that community's degree sum D is below T w / d. Two things limit D:

        - the degrees of the rest of the component, which is enough up to a resolution of 1;
        - that it does not pay to split off u with its leaves. If those have the degree sum A, and u's other links
          weigh r, then D ≤ A + T r / A. That is convex in A, so it is largest with no leaf or with all.
        """
        graph, nodes, degrees = self.graph, np.arange(self.size), self.degrees.astype(float)
        is_leaf = np.bincount(np.concatenate([graph.sources, graph.targets]), minlength=self.size) == 1
        is_stalk = is_leaf[graph.sources] != is_leaf[graph.targets]
        stalks = graph.subset(is_stalk)
        leaves = np.where(is_leaf[stalks.sources], stalks.sources, stalks.targets)
        hubs = stalks.sources + stalks.targets - leaves

        room = 2 * self.total / float(graph.resolution)
        other_weight = (graph.degrees - stalks.degrees)[hubs]
        smallest_star = degrees[hubs]
        largest_star = smallest_star + np.bincount(hubs, degrees[leaves], self.size)[hubs]
        by_split = np.maximum(*(star + room * other_weight / star for star in (smallest_star, largest_star)))
        by_component = np.bincount(components, degrees)[components[leaves]] - degrees[leaves]
        folds = np.minimum(by_split, by_component) < room * stalks.weights / degrees[leaves] * (1 - FOLDING_MARGIN)
        nodes[leaves[folds]] = hubs[folds]
        return nodes


@kernel
def _connected_pieces(sources: Ints, targets: Ints, labels: Ints) -> Ints:
    """Numbered in order of their first nodes. On small parts, SciPy would take longer to start than a proof to end."""
    above = np.zeros(len(labels), np.int64)
    for node in range(len(labels)):
        above[node] = node
    for link in range(len(sources)):
        first, second = sources[link], targets[link]
        if labels[first] == labels[second]:
            # Rem's algorithm: climb from both ends, and hang the later branch on the earlier.
            while above[first] != above[second]:
                if above[first] < above[second]:
                    first, second = second, first
                following = above[first]
                above[first] = above[second]
                first = following
    count = 0
    for node in range(len(labels)):
        if above[node] == node:
            above[node] = count
            count += 1
        else:
            above[node] = above[above[node]]
    return above


def _grouped(labels: Ints, count: int) -> tuple[Ints, Ints]:
    """The positions in order of their labels, and where each label starts."""
    order = np.argsort(labels, kind="stable")
    return order, labels[order].searchsorted(np.arange(count + 1))
