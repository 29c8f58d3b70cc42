"""Completions of high modularity: make each group one node, and find communities in which no two of those meet."""

import numpy as np

from linkgap.model.network import Ints
from linkgap.model.partition import encode
from linkgap.modularity.annealing import anneal
from linkgap.modularity.clock import Clock
from linkgap.modularity.compiled import Adjacency, incidence, uniform
from linkgap.modularity.leiden import leiden
from linkgap.modularity.score import Graph, score, sum_by
from linkgap.solvers.belief import Belief

MOST_PASSES = 10
SWEEPS = 60
# Annealing starts at a random heat between these shares of an average link's weight.
COOLEST = 0.1
HOTTEST = 0.8
# One polish costs about this much for each link, and the Python around it this much in all.
WORK_A_LINK = 60
CALL_WORK = 250_000


class Contraction:
    """One graph as a belief sees it, under the readings `free` and `outside`. Node g is group g."""

    def __init__(self, graph: Graph, belief: Belief, state: np.ndarray) -> None:
        self.graph, self.belief, self.state = graph, belief, state
        self.node_of = np.where(belief.known, belief.groups, belief.group_count + np.cumsum(~belief.known) - 1)
        self.links = self._links()
        self.pass_work = WORK_A_LINK * len(graph.weights) + CALL_WORK

    def _links(self) -> Adjacency:
        """A link that can never change sides is left out, and groups repel each other more than anything attracts."""
        graph, belief = self.graph, self.belief
        known_ends = belief.known[graph.sources].astype(int) + belief.known[graph.targets]
        deciding = graph.subset(known_ends < (1 if belief.reading == "outside" else 2))
        firsts, seconds = self.node_of[deciding.sources], self.node_of[deciding.targets]
        lower_ends = np.minimum(firsts, seconds)
        reachable = np.unique(lower_ends[lower_ends < belief.group_count])
        ones, others = (reachable[side] for side in np.triu_indices(len(reachable), 1))
        weights = np.append(deciding.weights, np.full(len(ones), -2.0 * graph.total))
        size = int(self.node_of.max()) + 1
        starts, neighbours, link = incidence(size, np.append(firsts, ones), np.append(seconds, others))
        return Adjacency(starts, neighbours, weights[link], sum_by(self.node_of, graph.degrees).astype(float))

    def polished(self, partition: Ints) -> Ints:
        """A completion near a partition. If that is a completion itself, this one scores at least as much."""
        labels = main_homes(self.node_of, partition, self.graph.degrees)
        groups = self.belief.group_count
        is_first_there = np.isin(np.arange(groups), np.unique(labels[:groups], return_index=True)[1])
        labels[:groups] = np.where(is_first_there, labels[:groups], labels.max() + 1 + np.arange(groups))
        return self._expanded(self._leiden(encode(labels.tolist())))

    def best(self, runs: int, clock: Clock) -> Ints:
        """The best completion from Leiden afresh, by turns with annealing from the best so far."""
        apart = np.arange(len(self.links.degrees))
        unlinked = np.flatnonzero((self.links.degrees == 0) & (apart >= self.belief.group_count))
        apart[unlinked] = unlinked[:1]
        best = self._converged(apart)
        for run in range(runs - 1):
            if not clock.remaining:
                break
            found = self._converged(self._annealed(best) if run % 2 else apart)
            best = max(best, found, key=self._score)
        return self._expanded(best)

    def _converged(self, labels: Ints) -> Ints:
        value = None
        for _ in range(MOST_PASSES):
            labels = self._leiden(labels)
            value, previous = self._score(labels), value
            if value == previous:
                break
        return labels

    def _leiden(self, labels: Ints) -> Ints:
        return leiden(self.links, labels, self.state, float(self.graph.resolution))

    def _annealed(self, labels: Ints) -> Ints:
        heat = float(self.graph.weights.mean()) * COOLEST * (HOTTEST / COOLEST) ** uniform(self.state)
        found = anneal(*self.links, labels, heat, SWEEPS, self.state, float(self.graph.resolution))
        # Annealing reuses any label that has no links under it, and so may land in a group without links.
        group_labels = found[: self.belief.group_count]
        return found if len(np.unique(group_labels)) == len(group_labels) else labels

    def _score(self, labels: Ints) -> int:
        return score(self.graph, labels[self.node_of])

    def _expanded(self, labels: Ints) -> Ints:
        return self.belief.as_completion(labels[self.node_of], self.graph.degrees > 0)


def main_homes(parts: Ints, partition: Ints, degrees: Ints) -> Ints:
    """For each part, the community of `partition` that has most of its links."""
    count = int(partition.max()) + 1
    overlaps, overlap_of = np.unique(parts * count + partition, return_inverse=True)
    lightest_first = overlaps[np.argsort(np.bincount(overlap_of, degrees), kind="stable")]
    homes = np.zeros(parts.max() + 1, dtype=np.int64)
    homes[lightest_first // count] = lightest_first % count
    return homes
