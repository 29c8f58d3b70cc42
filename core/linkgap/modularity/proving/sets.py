"""What the program on sets and its two ways of pricing share."""

from collections.abc import Generator
from typing import NamedTuple, Protocol

import numpy as np

from linkgap.model.network import Floats, Ints
from linkgap.modularity.clock import Clock
from linkgap.modularity.compiled import kernel
from linkgap.modularity.proving.component import Component

# By how much the linear program may break a row.
LINEAR_TOLERANCE = 1e-9
# A smaller profit is not worth another round.
PROFIT_TOLERANCE = 1e-6
# Past this, the integer program that fits the sets together has no hope.
MOST_SETS = 60_000
MOST_SET_BYTES = 100_000_000

Sets = np.ndarray
"""A row of booleans for each set, with a column for each node."""


class TooManySets(Exception):
    """The sets that matter do not fit in the room for them."""


class Priced(NamedTuple):
    """What pricing found."""

    sets: Sets
    excess: float
    """No best partition's communities have more profit than this in all. Infinite where that is not proven."""


class Pricing(Protocol):
    """An exact way to find sets of high **profit**: their gain less their nodes' prices. Methods yield their work."""

    walking_effort: int
    """How hard tabu walks should try before they give up. More, the more that a set which they miss costs."""

    def search(self, prices: Floats, clock: Clock) -> Generator[int, None, Priced]:
        """Some sets that have a profit. If there are none, it is time to list."""

    def list_sets(self, prices: Floats, slack: float, clock: Clock) -> Generator[int, None, Priced]:
        """Every community of the best partitions that come within `slack` of the sum of the prices.

        It may instead return some sets that have a profit, with an infinite excess.
        """


def room_for_sets(size: int) -> Sets:
    return np.zeros((min(MOST_SETS, MOST_SET_BYTES // size), size), dtype=bool)


def profitable(component: Component, sets: Sets, prices: Floats, least: float = PROFIT_TOLERANCE) -> Sets:
    """Those of the sets that have a profit."""
    gains, costs, _ = appraise(*component.links, component.crowding, prices, sets)
    return sets[gains - costs > least]


@kernel
def appraise(
    starts: Ints, neighbours: Ints, weights: Floats, degrees: Floats, crowding: float, prices: Floats, sets: Sets
) -> tuple[Floats, Floats, Floats]:
    """Each set's gain, its total price, and the least that one of its members would lose by leaving to stand alone."""
    gains, costs, weakest = np.zeros(len(sets)), np.zeros(len(sets)), np.zeros(len(sets))
    for row in range(len(sets)):
        volume, weakest[row] = 0.0, np.inf
        for node in range(len(degrees)):
            if sets[row, node]:
                volume += degrees[node]
                costs[row] += prices[node]
        for node in range(len(degrees)):
            if sets[row, node]:
                hold = -2 * crowding * degrees[node] * (volume - degrees[node])
                for at in range(starts[node], starts[node + 1]):
                    if sets[row, neighbours[at]]:
                        hold += weights[at]
                gains[row] += hold / 2
                weakest[row] = min(weakest[row], hold)
    return gains, costs, weakest
