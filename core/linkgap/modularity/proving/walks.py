"""Tabu walks that find sets with a profit quickly, and prove nothing. They look only at a set and its neighbours."""

import numpy as np

from linkgap.model.network import Floats, Ints
from linkgap.modularity.compiled import dice, kernel, uniform
from linkgap.modularity.proving.component import Component
from linkgap.modularity.proving.sets import Sets
from linkgap.modularity.tabu_sets import EXTRA_REST, LEAST_REST, NODES_A_REST, PROGRESS

# A round has a walk for every two nodes, and a few more, up to a limit. A walk takes a step for each node in view
# when it starts, and a few more. More effort means more walks, and longer ones up to a point.
EXTRA_WALKS, MOST_WALKS, EXTRA_STEPS, LONGEST_WALK = 8, 60, 10, 4
# How many nodes of a starting set are flipped, on average.
FLIPS = 1.5
# The work of looking at a node in a step, and of preparing one for a walk.
LOOK_WORK, PREPARING_WORK = 2, 20


class Walker:
    """Walks on one component, with the same random numbers on every run."""

    def __init__(self, component: Component) -> None:
        self.component = component
        self.state = dice(component.size)
        self.rng = np.random.default_rng(self.state)

    def search(self, prices: Floats, near_tight: Sets, effort: int) -> tuple[Sets, int]:
        """The best set of each walk, and the work. Walks start from sets that almost have a profit, or half of one."""
        component, size = self.component, self.component.size
        if not len(near_tight):
            near_tight = np.ones((1, size), dtype=bool)
        walks = min(size // 2 + EXTRA_WALKS, MOST_WALKS) * effort
        sets = near_tight[self.rng.integers(len(near_tight), size=walks)]
        sets[::2] &= self.rng.random(sets[::2].shape) < 0.5
        sets ^= self.rng.random(sets.shape) < FLIPS / size
        looks = _walk(*component.links, component.crowding, prices, sets, min(effort, LONGEST_WALK), self.state)
        return sets, LOOK_WORK * looks + PREPARING_WORK * sets.size


@kernel
def _walk(
    starts: Ints,
    neighbours: Ints,
    weights: Floats,
    degrees: Floats,
    crowding: float,
    prices: Floats,
    sets: Sets,
    length: int,
    state: np.ndarray,
) -> int:
    """Replace each set by the most profitable one that a walk from it meets. Returns how many nodes were looked at.

    The nodes in view have places in the order in which they came into it, so that the arrays are read straight through.
    """
    size, looks = len(prices), 0
    place_of, node_at, free_at = np.zeros(size, np.int64), np.zeros(size, np.int64), np.zeros(size, np.int64)
    # Flipping a node changes the profit by sign × (pull − slope × the set's degree sum).
    sign, pull, slope = np.zeros(size), np.zeros(size), np.zeros(size)
    for row in range(len(sets)):
        members, seen = sets[row], 0
        for node in range(size):
            place_of[node] = -1
            if members[node]:
                place_of[node], node_at[seen], members[node] = seen, node, False
                sign[seen], pull[seen], slope[seen], free_at[seen] = 1.0, -prices[node], 2 * crowding * degrees[node], 0
                seen += 1
        # The first steps build the starting set.
        building, steps, step = seen, seen, 0
        profit, best_profit, volume = 0.0, 0.0, 0.0
        while step < steps:
            flip = step
            if step >= building:
                flip, most = 0, -np.inf
                for place in range(seen):
                    change = sign[place] * (pull[place] - slope[place] * volume)
                    if change > most and (free_at[place] <= step or profit + change > best_profit + PROGRESS):
                        flip, most = place, change
                free_at[flip] = step + LEAST_REST + int(uniform(state) * (EXTRA_REST + seen // NODES_A_REST))
                looks += seen
            node, way = node_at[flip], sign[flip]
            profit += way * (pull[flip] - slope[flip] * volume)
            volume += way * degrees[node]
            sign[flip] = -way
            pull[flip] += way * slope[flip] * degrees[node]  # A member does not crowd itself.
            for at in range(starts[node], starts[node + 1]):
                other = neighbours[at]
                if place_of[other] < 0:
                    place_of[other], node_at[seen], free_at[seen] = seen, other, 0
                    sign[seen], pull[seen], slope[seen] = 1.0, -prices[other], 2 * crowding * degrees[other]
                    seen += 1
                pull[place_of[other]] += way * weights[at]
            step += 1
            if step == building:
                steps += length * seen + EXTRA_STEPS
            if profit > best_profit + PROGRESS:
                best_profit = profit
                for place in range(seen):
                    members[node_at[place]] = sign[place] < 0
    return looks
