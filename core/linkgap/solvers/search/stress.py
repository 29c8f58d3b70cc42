"""The longest hunt for rivals, for an answer that will get no proof."""

from collections import deque

import numpy as np

from linkgap.model.network import Ints
from linkgap.model.partition import differ_among, encode
from linkgap.modularity.clock import Clock
from linkgap.modularity.leiden import leiden
from linkgap.modularity.rivals import Rival, RivalFinder
from linkgap.modularity.score import score
from linkgap.solvers.search.effort import SECOND

# Each fresh partition is also tried piece by piece, which finds more than as many plain runs would.
FRESH_RUNS = 300
MOST_WORK = SECOND
# Once this many fresh runs have ended at the target itself, further ones will hardly end above it.
ENOUGH_RETURNS = 5
MOST_REMEMBERED = 8
MOST_PASSES = 10
LEIDEN_WORK_A_LINK = 60


class Stress:
    """Hunts with Leiden from scratch, which finds the rivals that a search from the target misses.

    Those are dear to find and tend to come back in a slightly different shape, so the partitions are remembered.
    """

    def __init__(self) -> None:
        self._remembered: deque[Ints] = deque(maxlen=MOST_REMEMBERED)

    def recall(self, finder: RivalFinder) -> list[Rival]:
        """The rivals in a remembered partition, once Leiden has fitted it to the present links."""
        for labels in reversed(self._remembered):
            if rivals := finder.pieces(_leiden(finder, labels)):
                return rivals
        return []

    def hunt(self, finder: RivalFinder, clock: Clock) -> list[Rival]:
        linked = finder.graph.degrees > 0
        began, returns = finder.work, 0
        for _ in range(FRESH_RUNS):
            clock.check()
            labels = _fresh_partition(finder)
            if rivals := finder.pieces(labels):
                strongest = max(rivals, key=finder.gain)
                self._remembered.append(encode(strongest.partition(finder.target).tolist()))
                return rivals
            if not differ_among(labels, finder.target, linked):
                returns += 1
            if returns == ENOUGH_RETURNS or finder.work - began > MOST_WORK:
                break
        return []


def _fresh_partition(finder: RivalFinder) -> Ints:
    labels, value = np.arange(finder.graph.size), None
    for _ in range(MOST_PASSES):
        labels = _leiden(finder, labels)
        value, previous = score(finder.graph, labels), value
        if value == previous:
            break
    return labels


def _leiden(finder: RivalFinder, start: Ints) -> Ints:
    finder.work += LEIDEN_WORK_A_LINK * len(finder.graph.weights)
    return leiden(finder.links, start, finder.state, float(finder.graph.resolution))
