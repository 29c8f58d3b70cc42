"""The longest hunt for rivals, for an answer that will get no proof."""

import numpy as np

from linkgap.model.partition import differ_among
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
MOST_PASSES = 10
LEIDEN_WORK_A_LINK = 60


def stress(finder: RivalFinder, clock: Clock) -> list[Rival]:
    """The first rivals that Leiden finds from scratch. They are the ones that a search from the target misses."""
    graph, linked = finder.graph, finder.graph.degrees > 0
    began, returns = finder.work, 0
    for _ in range(FRESH_RUNS):
        clock.check()
        labels, value = np.arange(graph.size), None
        for _ in range(MOST_PASSES):
            labels = leiden(finder.links, labels, finder.state, float(graph.resolution))
            finder.work += LEIDEN_WORK_A_LINK * len(graph.weights)
            value, previous = score(graph, labels), value
            if value == previous:
                break
        if rivals := finder.pieces(labels):
            return rivals
        returns += not differ_among(labels, finder.target, linked)
        if returns == ENOUGH_RETURNS or finder.work - began > MOST_WORK:
            break
    return []
