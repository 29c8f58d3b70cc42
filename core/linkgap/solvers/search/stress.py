"""The longest hunt for rivals, for an answer that will get no proof."""

from collections import deque
from functools import cached_property

import numpy as np

from linkgap.model.network import Ints
from linkgap.model.partition import differ_among, encode
from linkgap.modularity.clock import Clock
from linkgap.modularity.compiled import Adjacency, adjacency, uniform
from linkgap.modularity.leiden import leiden
from linkgap.modularity.rivals import Rival, RivalFinder
from linkgap.modularity.score import Graph, score
from linkgap.solvers.search.effort import SECOND

# Each fresh partition is also tried piece by piece and crossed with the target, which finds far more than it alone.
FRESH_RUNS = 200
# A large answer leads many rivals narrowly, so more of the rare ones beat it.
LARGE_ANSWER, FRESH_RUNS_IF_LARGE = 30, 400
DISSOLVED_LINKS = 4
MOST_WORK = 3 * SECOND // 2
# Once this many fresh runs have ended at the target itself, further ones will hardly end above it.
ENOUGH_RETURNS = 5
MOST_REMEMBERED = 8
MOST_PASSES = 10
LEIDEN_WORK_A_LINK = 60


def longest_hunt(steps: int) -> int:
    """The fresh runs that an answer of so many steps must survive."""
    return FRESH_RUNS if steps < LARGE_ANSWER else FRESH_RUNS_IF_LARGE


class Stress:
    """Hunts with Leiden from scratch, which finds the rivals that a search from the target misses.

    Those are dear to find and tend to come back in a slightly different shape, so the partitions are remembered.
    """

    def __init__(self, as_given: Graph) -> None:
        self._as_given = as_given
        self._remembered: deque[Ints] = deque(maxlen=MOST_REMEMBERED)

    def recall(self, finder: RivalFinder) -> list[Rival]:
        """The rivals in a remembered partition, once Leiden has fitted it to the present links."""
        for labels in reversed(self._remembered):
            if rivals := finder.pieces(_leiden(finder, labels)):
                return rivals
        return []

    def hunt(self, finder: RivalFinder, known: np.ndarray, clock: Clock, runs: int) -> list[Rival]:
        """Most rivals rearrange the communities around the `known` people, so those are dissolved most often."""
        linked = finder.graph.degrees > 0
        own = score(finder.graph, finder.target)
        graph, is_near = finder.graph, np.isin(finder.target, finder.target[known])
        every_link = np.arange(len(graph.weights))
        near_groups = np.flatnonzero((is_near[graph.sources] | is_near[graph.targets]) & ~graph.inside(finder.target))
        began, returns = finder.work, 0
        for _ in range(runs):
            clock.check()
            fresh = _converged(finder, np.arange(finder.graph.size))
            starts = (
                _common_parts(finder.target, fresh),
                _partly_dissolved(finder, every_link),
                _partly_dissolved(finder, near_groups),
                self._pulled_back(finder, _partly_dissolved(finder, near_groups)),
                self._pulled_back(finder, np.arange(graph.size)),
            )
            from_nearby = (_converged(finder, start) for start in starts)
            for labels in (fresh, *(labels for labels in from_nearby if score(finder.graph, labels) > own)):
                if rivals := finder.pieces(labels):
                    strongest = max(rivals, key=finder.gain)
                    self._remembered.append(encode(strongest.partition(finder.target).tolist()))
                    return rivals
            if not differ_among(fresh, finder.target, linked):
                returns += 1
            if returns == ENOUGH_RETURNS or finder.work - began > MOST_WORK:
                break
        return []

    def _pulled_back(self, finder: RivalFinder, start: Ints) -> Ints:
        """Leiden on the network as given. It leads to the rivals that the answer hides, but has not beaten."""
        finder.work += LEIDEN_WORK_A_LINK * len(self._as_given.weights)
        return leiden(self._links_as_given, start, finder.state, float(finder.graph.resolution))

    @cached_property
    def _links_as_given(self) -> Adjacency:
        return adjacency(self._as_given)


def _common_parts(target: Ints, other: Ints) -> Ints:
    """The people whom both partitions keep together. From there Leiden can take the better half of each."""
    return np.unique(target * (other.max() + 1) + other, return_inverse=True)[1]


def _partly_dissolved(finder: RivalFinder, among: Ints) -> Ints:
    """The target, with everyone alone in the communities at the ends of a few of these links."""
    graph, target = finder.graph, finder.target
    links = among[[int(uniform(finder.state) * len(among)) for _ in range(min(DISSOLVED_LINKS, len(among)))]]
    dissolved = np.isin(target, target[np.append(graph.sources[links], graph.targets[links])])
    return np.unique(np.where(dissolved, target.max() + 1 + np.arange(graph.size), target), return_inverse=True)[1]


def _converged(finder: RivalFinder, labels: Ints) -> Ints:
    value = None
    for _ in range(MOST_PASSES):
        labels = _leiden(finder, labels)
        value, previous = score(finder.graph, labels), value
        if value == previous:
            break
    return labels


def _leiden(finder: RivalFinder, start: Ints) -> Ints:
    finder.work += LEIDEN_WORK_A_LINK * len(finder.graph.weights)
    return leiden(finder.links, start, finder.state, float(finder.graph.resolution))
