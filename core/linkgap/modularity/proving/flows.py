"""Minimum cuts by push and relabel (Goldberg and Tarjan), starting from whatever flow there is.

The aim is the set with the most worth, less the capacity of the arcs that leave it. A flow moves worth between nodes,
and what a node is left with is its **surplus**. No set is worth more than the surpluses of the nodes that are fixed
inside, plus those of the free nodes that are positive. That holds for any flow within the capacities, so nothing
rests on the flow being the best.
"""

from typing import NamedTuple

import numpy as np

from linkgap.model.network import Floats, Ints
from linkgap.modularity.compiled import kernel

FREE, INSIDE, OUTSIDE = range(3)
# Less flow than this is rounding.
TRICKLE = 1e-12
# Heights are worked out afresh once pushing has looked at this share of the arcs.
STALE_SHARE = 0.5
# The work of looking at an arc, as measured.
ARC_WORK = 3


class Arcs(NamedTuple):
    """Two arcs for each link, laid out as in an `Adjacency`. Numbers are unsigned, which makes indexing quicker."""

    starts: np.ndarray
    heads: np.ndarray
    opposites: np.ndarray
    capacities: Floats


class Flow(NamedTuple):
    """A flow, and room to work on it."""

    amounts: Floats
    """On each arc: the negative of that on its opposite."""
    surplus: Floats
    heights: Ints
    """At most the distance to a node that can take surplus. The number of nodes where there is no way."""
    queue: np.ndarray
    work: Ints


@kernel
def _bound(sides: Ints, surplus: Floats) -> float:
    bound = 0.0
    for node in range(len(sides)):
        if sides[node] != OUTSIDE:
            bound += surplus[node] if sides[node] == INSIDE else max(surplus[node], 0.0)
    return bound


@kernel
def _measure_heights(arcs: Arcs, flow: Flow, sides: Ints) -> None:
    """Search breadth first, backwards from the nodes that can take surplus."""
    starts, heads, _, capacities = arcs
    amounts, surplus, heights, queue, work = flow
    size, head, tail = len(sides), 0, 0
    for node in range(size):
        takes = sides[node] == OUTSIDE or (sides[node] == FREE and surplus[node] < -TRICKLE)
        heights[node] = 0 if takes else size
    for node in range(size):
        if heights[node] and sides[node] == FREE:
            for arc in range(starts[node], starts[node + 1]):
                if not heights[heads[arc]] and capacities[arc] - amounts[arc] > TRICKLE:
                    heights[node], queue[tail] = 1, node
                    tail += 1
                    break
    while head < tail:
        node = queue[head]
        head += 1
        for arc in range(starts[node], starts[node + 1]):
            other = heads[arc]
            if heights[other] == size and capacities[arc] + amounts[arc] > TRICKLE and sides[other] == FREE:
                heights[other], queue[tail] = heights[node] + 1, other
                tail += 1
    work[0] += ARC_WORK * len(heads)


@kernel
def _push(arcs: Arcs, flow: Flow, sides: Ints) -> bool:
    """Push surplus downhill until the heights are stale. False if there was none to push."""
    starts, heads, opposites, capacities = arcs
    amounts, surplus, heights, queue, work = flow
    size, head, waiting, looked = len(sides), 0, 0, 0
    for node in range(size):
        if 0 < heights[node] < size and surplus[node] > TRICKLE:
            queue[waiting] = node
            waiting += 1
    tail, pushed = waiting, waiting > 0
    while waiting and looked < STALE_SHARE * len(heads):
        node = queue[head]
        head = head + 1 if head < size else 0
        waiting -= 1
        left, height, lowest = surplus[node], heights[node], size
        looked += 4 + starts[node + 1] - starts[node]
        for arc in range(starts[node], starts[node + 1]):
            other, spare = heads[arc], capacities[arc] - amounts[arc]
            if spare <= TRICKLE:
                continue
            if heights[other] >= height:
                lowest = min(lowest, heights[other])
                continue
            amount, before = min(left, spare), surplus[other]
            amounts[arc] += amount
            amounts[opposites[arc]] = -amounts[arc]
            surplus[other] = before + amount
            left -= amount
            if before <= TRICKLE < before + amount and sides[other] == FREE:
                heights[other] = max(heights[other], 1)
                queue[tail] = other
                tail = tail + 1 if tail < size else 0
                waiting += 1
            if left <= TRICKLE:
                break
        surplus[node] = left
        if left > TRICKLE:
            heights[node] = min(lowest + 1, size)
            if heights[node] < size:
                queue[tail] = node
                tail = tail + 1 if tail < size else 0
                waiting += 1
    work[0] += 2 * ARC_WORK * looked
    return pushed


@kernel
def worth_is_below(arcs: Arcs, flow: Flow, worths: Floats, sides: Ints, limit: float) -> bool:
    """Whether every set that respects `sides` is worth less than `limit`.

    If not, the nodes whose height is the number of nodes form the set that is worth most.
    """
    starts, heads, opposites, capacities = arcs
    amounts, surplus = flow.amounts, flow.surplus
    for node in range(len(sides)):
        if sides[node] == INSIDE:
            for arc in range(starts[node], starts[node + 1]):
                if sides[heads[arc]] != INSIDE:
                    amounts[arc], amounts[opposites[arc]] = capacities[arc], -capacities[arc]
    for node in range(len(sides)):
        left = worths[node]
        for arc in range(starts[node], starts[node + 1]):
            left -= amounts[arc]
        surplus[node] = left
    flow.work[0] += ARC_WORK * len(heads)
    while _bound(sides, surplus) >= limit:
        _measure_heights(arcs, flow, sides)
        if not _push(arcs, flow, sides):
            return False
    return True
