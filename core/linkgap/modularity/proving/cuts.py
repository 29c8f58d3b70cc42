"""List the sets of high profit by minimum cuts.

A set's profit is V − c D², where D is its degree sum and V is its nodes' worths less half the weight of the links that
leave it. For any **guess** λ at D, −c D² ≤ c λ² − 2 c λ D, and what remains is a minimum cut. Where no guess brings
that bound low enough, a depth-first search fixes a node inside the set, and then outside.
"""

from typing import NamedTuple

import numpy as np

from linkgap.model.network import Floats, Ints
from linkgap.modularity.compiled import kernel
from linkgap.modularity.proving.flows import FREE, INSIDE, OUTSIDE, Arcs, Flow, worth_is_below

# Positions in `CutSearch.counts`. HELD is how many nodes are fixed inside, and SKIPPED whether any set was passed over.
DEPTH, HELD, FOUND, SKIPPED = range(4)
# What `_examine` returns in place of a node to branch on.
CUT_OFF, PROFITABLE, COMPLETE = -1, -2, -3
# Guesses settle after two or three. This only guards against rounding.
MOST_GUESSES = 12
# The sets in `CutSearch.members`: the best for the last guess, and the nearest found below and above the best guess.
LAST, SMALLER, LARGER = range(3)


class CutSearch(NamedTuple):
    """A search that can be paused."""

    degrees: Floats
    crowding: float
    worths: Floats
    tolerance: float
    """A smaller profit counts as none."""
    sides: Ints
    path: Ints
    """The node that was fixed at each depth."""
    members: np.ndarray
    saved_members: np.ndarray
    saved_flows: Floats
    """As they were before each of the first nodes was fixed inside: the best start for that node's other branch."""
    found: np.ndarray
    counts: Ints


@kernel
def _copy(source: np.ndarray, destination: np.ndarray) -> None:
    for at in range(len(source)):
        destination[at] = source[at]


@kernel
def _measure(arcs: Arcs, search: CutSearch, members: np.ndarray) -> tuple[float, float]:
    """A set's degree sum and value."""
    starts, heads, _, capacities = arcs
    degree, value = 0.0, 0.0
    for node in range(len(members)):
        if members[node]:
            degree += search.degrees[node]
            value += search.worths[node]
            for arc in range(starts[node], starts[node + 1]):
                value -= capacities[arc] * (not members[heads[arc]])
    return degree, value


@kernel
def _branching_node(arcs: Arcs, search: CutSearch, guess: float) -> int:
    """The free node that the larger set would miss most, among those that the smaller lacks.

    Failing that, a free neighbour of the nodes inside. If they have none, no larger set is connected: COMPLETE.
    """
    starts, heads, _, capacities = arcs
    smaller, larger, sides = search.members[SMALLER], search.members[LARGER], search.sides
    best, most = COMPLETE, -np.inf
    for node in range(len(sides)):
        if sides[node] == FREE and larger[node] and not smaller[node]:
            loss = search.worths[node] - 2 * search.crowding * guess * search.degrees[node]
            for arc in range(starts[node], starts[node + 1]):
                loss += capacities[arc] if larger[heads[arc]] else -capacities[arc]
            if loss > most:
                best, most = node, loss
    if best >= 0:
        return best
    for node in range(len(sides)):
        if sides[node] == FREE and search.degrees[node] > most:
            touches = not search.counts[HELD]
            for arc in range(starts[node], starts[node + 1]):
                touches |= sides[heads[arc]] == INSIDE
            if touches:
                best, most = node, search.degrees[node]
    return best


@kernel
def _best_guess(low: tuple[float, float], high: tuple[float, float], crowding: float) -> tuple[float, float]:
    """The guess at which two sets, each a degree sum and a value, allow the lowest bound, and that bound."""
    (low_degree, low_value), (high_degree, high_value) = low, high
    guess = low_degree
    if high_degree > low_degree:
        even = (high_value - low_value) / (2 * crowding * (high_degree - low_degree))
        guess = min(max(even, low_degree), high_degree)
    lines = low_value - 2 * crowding * guess * low_degree, high_value - 2 * crowding * guess * high_degree
    return guess, crowding * guess**2 + max(lines)


@kernel
def _examine(arcs: Arcs, flow: Flow, search: CutSearch, floor: float) -> int:
    """Try guesses until one cuts the branch off, or none can. Returns the node to branch on, or why there is none."""
    sides, degrees, crowding = search.sides, search.degrees, search.crowding
    last, smaller, larger = search.members[LAST], search.members[SMALLER], search.members[LARGER]
    size, worths = len(sides), np.zeros(len(sides))
    for node in range(size):
        if sides[node] != FREE:
            smaller[node] = larger[node] = sides[node] == INSIDE
    low, high = _measure(arcs, search, smaller), _measure(arcs, search, larger)
    guess, _ = _best_guess(low, high, crowding)
    for _ in range(MOST_GUESSES):
        for node in range(size):
            worths[node] = search.worths[node] - 2 * crowding * guess * degrees[node]
        if worth_is_below(arcs, flow, worths, sides, floor - crowding * guess**2):
            return CUT_OFF
        for node in range(size):
            last[node] = flow.heights[node] == size
        degree, value = _measure(arcs, search, last)
        if value - crowding * degree**2 > search.tolerance:
            return PROFITABLE
        if degree > guess:
            high = degree, value
            _copy(last, larger)
        else:
            low = degree, value
            _copy(last, smaller)
        if low[0] > high[0]:
            low, high = (degree, value), (degree, value)
            _copy(last, larger)
            _copy(last, smaller)
        guess, least = _best_guess(low, high, crowding)
        if least >= floor:
            break
    return _branching_node(arcs, search, guess)


@kernel
def _descend(flow: Flow, search: CutSearch, node: int) -> None:
    """Fix a node inside, and save the state for its other branch."""
    counts, held = search.counts, search.counts[HELD]
    if held < len(search.saved_flows):
        _copy(flow.amounts, search.saved_flows[held])
        for which in (SMALLER, LARGER):
            _copy(search.members[which], search.saved_members[held, which])
    search.path[counts[DEPTH]], search.sides[node] = node, INSIDE
    counts[DEPTH] += 1
    counts[HELD] += 1


@kernel
def _backtrack(flow: Flow, search: CutSearch) -> bool:
    """Move the last node that was fixed inside to the outside, and free those after it. False if there is none."""
    sides, path, counts = search.sides, search.path, search.counts
    if not counts[HELD]:
        return False
    while sides[path[counts[DEPTH] - 1]] == OUTSIDE:
        counts[DEPTH] -= 1
        sides[path[counts[DEPTH]]] = FREE
    sides[path[counts[DEPTH] - 1]] = OUTSIDE
    counts[HELD] -= 1
    if counts[HELD] < len(search.saved_flows):
        _copy(search.saved_flows[counts[HELD]], flow.amounts)
        for which in (SMALLER, LARGER):
            _copy(search.saved_members[counts[HELD], which], search.members[which])
    return True


@kernel
def explore(arcs: Arcs, flow: Flow, search: CutSearch, floor: float, work: int) -> bool:
    """Go on collecting sets until `work` is spent or `found` is full. True once the search is complete.

    Unless `counts[SKIPPED]` is set, it has then found every connected set whose profit is above `floor`, and none of
    those has more than the tolerance. Otherwise it has found some that have.
    """
    sides, found, counts, last = search.sides, search.found, search.counts, search.members[LAST]
    limit = flow.work[0] + work
    while flow.work[0] < limit and counts[FOUND] < len(found):
        node = _examine(arcs, flow, search, floor)
        if node >= 0:
            _descend(flow, search, node)
            continue
        if node == COMPLETE:
            for other in range(len(sides)):
                last[other] = sides[other] == INSIDE
        degree, value = (0.0, 0.0) if node == CUT_OFF else _measure(arcs, search, last)
        profit = value - search.crowding * degree**2
        if node == PROFITABLE or (degree and profit >= floor):
            _copy(last, found[counts[FOUND]])
            counts[FOUND] += 1
            if node == PROFITABLE or profit > search.tolerance:
                # Nothing can be proven now, and sets elsewhere help more than others like this one. So start again
                # without its members.
                for other in range(len(sides)):
                    if last[other]:
                        sides[other] = OUTSIDE
                counts[DEPTH], counts[HELD], counts[SKIPPED] = 0, 0, 1
                continue
        if not _backtrack(flow, search):
            return True
    return False
