"""Price a component that is sparse, but too wide for elimination.

Prices need not be perfect to give a bound. If no set has a profit once each node pays a **surcharge** for each unit of
its degree, no partition gains more than the prices and surcharges together. A high surcharge is quick to prove, so it
is lowered step by step, and the bound falls for as long as there is time.
"""

import math
from collections.abc import Generator

import numpy as np

from linkgap.model.network import Floats
from linkgap.modularity.clock import Clock
from linkgap.modularity.proving import cuts, flows
from linkgap.modularity.proving.component import ROUNDING, Component
from linkgap.modularity.proving.sets import LINEAR_TOLERANCE, Priced, TooManySets, appraise, profitable, room_for_sets

# Each surcharge is about what it adds to the bound on modularity.
SURCHARGES = (0.032, 0.008, 0.002, 0.0)
# The search reads the clock after this much work. Once it has a set with a profit, it looks a little longer for more.
STRETCH = 50_000_000
HARVEST_STRETCHES = 10
# Flows are saved for this many nodes inside. Few branches hold more.
SAVED_FLOWS = 32


class CutPricing:
    """Works on the links alone. It is quick unless a community holds a large share of them."""

    walking_effort = 9

    def __init__(self, component: Component) -> None:
        self.component = component
        # A check has no use for a bound that proves nothing.
        self.surcharges = list(SURCHARGES[-1:] if component.stop_at_rival else SURCHARGES)
        starts, neighbours, weights, degrees = component.links
        nodes = np.repeat(np.arange(component.size), np.diff(starts))
        opposites = np.empty(len(nodes), np.uint32)
        opposites[np.lexsort((nodes, neighbours))] = np.lexsort((neighbours, nodes))
        self.arcs = flows.Arcs(starts.astype(np.uint32), neighbours.astype(np.uint32), opposites, weights / 2)
        # A node's own squared degree is no part of a gain, so it is given back here.
        self.worths = np.bincount(nodes, weights) / 2 + component.crowding * degrees**2
        self.link_shares = degrees / (2 * component.part.graph.weights.mean())
        terms = weights.sum() + component.crowding * degrees.sum() ** 2
        self.rounding = ROUNDING * float(terms)
        self.tolerance = 2 * LINEAR_TOLERANCE + self.rounding
        # Each community may have a profit of the tolerance, and rounding may hide a little more.
        self.excess = (self.tolerance + self.rounding) * component.size

    def search(self, prices: Floats, clock: Clock) -> Generator[int, None, Priced]:
        while True:
            surcharges = self.surcharges[0] * self.link_shares
            sets, excess = yield from self._explore(prices + surcharges, self.tolerance, clock)
            if math.isinf(excess):
                return Priced(sets, excess)
            if len(self.surcharges) == 1:
                break
            self.component.limit((prices.sum() + surcharges.sum() + excess) * self.component.unit)
            del self.surcharges[0]
        spare = self.component.needed / self.component.unit - float(prices.sum())
        if self.rounding < spare <= excess:
            excess = min(excess, (yield from self._finer_excess(prices, spare / 2, clock)))
        return Priced(sets, excess)

    def list_sets(self, prices: Floats, slack: float, clock: Clock) -> Generator[int, None, Priced]:
        floor = -slack - self.excess - self.tolerance
        return (yield from self._explore(prices, floor, clock))

    def _finer_excess(self, prices: Floats, surcharge: float, clock: Clock) -> Generator[int, None, float]:
        """With heavy links, a tolerance for every node hides a whole step of the score.

        So spread a tiny surcharge over the nodes, list the few sets that may still have a profit, and add those up.
        """
        component = self.component
        charged = prices + surcharge / component.size
        sets, excess = yield from self._explore(charged, -self.rounding, clock)
        if math.isinf(excess):
            return excess
        gains, costs, _ = appraise(*component.links, component.crowding, charged, sets)
        _, link_shares, _ = appraise(*component.links, component.crowding, self.link_shares, sets)
        roundings = ROUNDING * (2 * link_shares + np.abs(gains) + np.abs(costs))
        return surcharge + float(np.maximum(gains - costs + roundings, 0).sum())

    def _explore(self, prices: Floats, floor: float, clock: Clock) -> Generator[int, None, Priced]:
        size, arc_count = self.component.size, len(self.arcs.heads)
        flow = flows.Flow(
            amounts=np.zeros(arc_count),
            surplus=np.zeros(size),
            heights=np.zeros(size, np.int64),
            queue=np.zeros(size + 1, np.uint32),
            work=np.zeros(1, np.int64),
        )
        search = cuts.CutSearch(
            degrees=self.component.links.degrees,
            crowding=self.component.crowding,
            worths=self.worths - prices,
            tolerance=self.tolerance,
            sides=np.full(size, flows.FREE),
            path=np.zeros(size, np.int64),
            members=np.zeros((3, size), dtype=bool),
            saved_members=np.zeros((SAVED_FLOWS, 3, size), dtype=bool),
            saved_flows=np.zeros((SAVED_FLOWS, arc_count)),
            found=room_for_sets(size),
            counts=np.zeros(4, np.int64),
        )
        harvested = 0
        while True:
            clock.check()
            flow.work[0] = 0
            complete = cuts.explore(self.arcs, flow, search, floor, STRETCH)
            yield int(flow.work[0])
            sets = search.found[: search.counts[cuts.FOUND]]
            full = len(sets) == len(search.found)
            if search.counts[cuts.SKIPPED]:
                harvested += 1
                if complete or full or harvested == HARVEST_STRETCHES:
                    return Priced(profitable(self.component, sets, prices, least=self.tolerance / 2), math.inf)
            elif full:
                raise TooManySets
            elif complete:
                return Priced(sets, self.excess)
