"""Price any component of a few hundred nodes, by branch and bound."""

import math
from collections.abc import Generator

import numpy as np

from linkgap.model.network import Floats
from linkgap.modularity.clock import Clock
from linkgap.modularity.proving import branching
from linkgap.modularity.proving.component import Component
from linkgap.modularity.proving.sets import MOST_SETS, PROFIT_TOLERANCE, Priced, TooManySets, profitable

# A set that the walks miss costs a whole listing, so they get a unit of effort for so many nodes.
NODES_AN_EFFORT = 30
# Branch and bound reads the clock after this much work.
STRETCH = 20_000_000
# More sets at once would slow the linear program.
MOST_RETURNED = 200


class DensePricing:
    """Works on the gains of all pairs."""

    def __init__(self, component: Component) -> None:
        self.component = component
        self.gains = component.pair_gains / component.unit
        self.walking_effort = component.size // NODES_AN_EFFORT

    def search(self, prices: Floats, clock: Clock) -> Generator[int, None, Priced]:
        """Nothing: listing takes no longer than a search would, and finds the same sets."""
        yield 0
        return Priced(np.zeros((0, self.component.size), dtype=bool), math.inf)

    def list_sets(self, prices: Floats, slack: float, clock: Clock) -> Generator[int, None, Priced]:
        excess = self.component.size * PROFIT_TOLERANCE
        floor = -slack - excess - PROFIT_TOLERANCE
        tree, seen = branching.Branching.root(self.gains, prices, MOST_SETS), 0
        while True:
            clock.check()
            tree.counts[branching.WORK] = 0
            complete = branching.explore(tree, floor, STRETCH)
            sets = tree.found[: tree.counts[branching.FOUND]]
            yield int(tree.counts[branching.WORK])
            underpriced = profitable(self.component, sets[seen:], prices)
            seen = len(sets)
            if len(underpriced):
                return Priced(underpriced[:MOST_RETURNED], math.inf)
            if seen == MOST_SETS:
                raise TooManySets
            if complete:
                return Priced(sets, excess)
