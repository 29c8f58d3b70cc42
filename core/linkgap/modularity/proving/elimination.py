"""Price a sparse component exactly, by eliminating its nodes one at a time.

Eliminating a node joins its remaining neighbours, its **scope**, to one another. The first of them to go is its parent,
which makes a tree: a subtree touches the rest of the component only through its top node's scope. So for each way in
which a set can meet a scope, `tables` keeps the few parts of the subtree that can be its best continuation. The work
doubles with each node in a scope, and otherwise grows gently.
"""

from __future__ import annotations

import heapq
from collections.abc import Generator

import numpy as np

from linkgap.model.network import Floats
from linkgap.modularity.clock import Clock
from linkgap.modularity.proving import tables
from linkgap.modularity.proving.component import ROUNDING, Component
from linkgap.modularity.proving.sets import PROFIT_TOLERANCE, Priced, TooManySets, room_for_sets
from linkgap.modularity.score import Graph

# One pricing fills a list for each way to meet each scope. Past these limits, minimum cuts are quicker.
WIDEST_SCOPE, MOST_LISTS = 15, 150_000
# Entries take 16 bytes. The room for them starts small, and doubles up to the limit.
FIRST_ENTRIES = 2**17
MOST_ENTRIES = 2**24
# More sets a round mean fewer rounds, but a slower linear program.
SETS_A_ROUND = 200


def elimination_tree(graph: Graph) -> tables.Tree | None:
    """Eliminate first the node that joins the fewest new pairs. None if the scopes grow too wide to price."""
    neighbours: list[set[int]] = [set() for _ in range(graph.size)]
    for source, target in zip(graph.sources.tolist(), graph.targets.tolist(), strict=True):
        neighbours[source].add(target)
        neighbours[target].add(source)

    def cost(node: int) -> tuple[int, int]:
        around = neighbours[node]
        if len(around) > WIDEST_SCOPE:
            return graph.size**2, len(around)
        return sum(len(around - neighbours[other]) - 1 for other in around), len(around)

    costs = {node: cost(node) for node in range(graph.size)}
    queue = sorted((value, node) for node, value in costs.items())
    order, lists = [], 0
    while queue:
        value, node = heapq.heappop(queue)
        if costs.get(node) != value:
            continue
        scope = neighbours[node]
        lists += 2 ** len(scope)
        if len(scope) > WIDEST_SCOPE or lists > MOST_LISTS:
            return None
        order.append(node)
        del costs[node]
        changed = set(scope)
        for other in scope:
            neighbours[other].remove(node)
        for other in scope:
            for joined in scope - neighbours[other] - {other}:
                changed |= neighbours[other] & neighbours[joined]
            neighbours[other] |= scope - {other}
        for other in changed:
            costs[other] = cost(other)
            heapq.heappush(queue, (costs[other], other))
    return _as_tree(order, neighbours)


def _as_tree(order: list[int], scopes: list[set[int]]) -> tables.Tree:
    size, position = len(order), {node: at for at, node in enumerate(order)}
    widths = np.array([len(scope) for scope in scopes], dtype=np.int64)
    members, bits = np.zeros((size, WIDEST_SCOPE), np.int64), np.zeros((size, WIDEST_SCOPE), np.int64)
    first_child, next_sibling = np.full(size, -1), np.full(size, -1)
    for node in reversed(order):
        scope = sorted(scopes[node], key=position.__getitem__)
        if scope:
            parent = scope[0]
            bag = [parent, *members[parent, : widths[parent]].tolist()]
            members[node, : len(scope)] = scope
            bits[node, : len(scope)] = [bag.index(other) for other in scope]
            next_sibling[node], first_child[parent] = first_child[parent], node
    first_list = np.zeros(size, np.int64)
    first_list[order] = np.cumsum(2 ** widths[order]) - 2 ** widths[order]
    return tables.Tree(np.array(order), widths, members, bits, first_child, next_sibling, first_list)


class EliminationPricing:
    """Finds, for each node, the most profitable set in which that node is the last to be eliminated."""

    walking_effort = 1

    def __init__(self, component: Component, tree: tables.Tree) -> None:
        self.component, self.tree = component, tree
        self.entries = np.zeros((FIRST_ENTRIES, 2))
        self.scope_weights = np.zeros(tree.scopes.shape)
        starts, neighbours, weights, _ = component.links
        for node, scope in enumerate(tree.scopes.tolist()):
            around = slice(starts[node], starts[node + 1])
            weight_to = dict(zip(neighbours[around].tolist(), weights[around].tolist(), strict=True))
            self.scope_weights[node] = [weight_to.get(other, 0.0) for other in scope]

    def search(self, prices: Floats, clock: Clock) -> Generator[int, None, Priced]:
        filled, profits = self._fill(prices)
        rounding = self._rounding(prices)
        tops = np.argsort(-profits, kind="stable")[:SETS_A_ROUND]
        tops = tops[profits[tops] > PROFIT_TOLERANCE]
        found = np.zeros((len(tops), self.component.size), dtype=bool)
        for row, top in enumerate(tops):
            tables.collect(self.tree, filled, top, profits[top] - rounding, found[row : row + 1])
        yield int(filled.work[0])
        # No two communities of a partition have the same last node.
        return Priced(found, float(np.maximum(profits + rounding, 0).sum()))

    def list_sets(self, prices: Floats, slack: float, clock: Clock) -> Generator[int, None, Priced]:
        filled, profits = self._fill(prices)
        rounding = self._rounding(prices)
        excess = float(np.maximum(profits + rounding, 0).sum())
        floor = -slack - excess - rounding
        found, count = room_for_sets(self.component.size), 0
        for top in np.flatnonzero(profits >= floor):
            clock.check()
            more = tables.collect(self.tree, filled, top, floor, found[count:])
            count += more
            if more == tables.NO_ROOM or count == len(found):
                raise TooManySets
            yield int(filled.work[0])
            filled.work[0] = 0
        return Priced(found[:count], excess)

    def _fill(self, prices: Floats) -> tuple[tables.Lists, Floats]:
        degrees, crowding = self.component.links.degrees, self.component.crowding
        # A node's own squared degree is no part of a gain, so it is given back here.
        worths = crowding * degrees**2 - prices
        starts, profits = np.zeros((2**self.tree.widths).sum() + 1, np.int64), np.zeros(len(prices))
        while True:
            work = np.zeros(1, np.int64)
            filled = tables.Lists(degrees, worths, self.scope_weights, crowding, starts, self.entries, work)
            if tables.fill(self.tree, filled, profits) and starts[-1] < len(self.entries) // 2:
                return filled, profits
            if len(self.entries) >= MOST_ENTRIES:
                raise TooManySets
            self.entries = np.zeros((2 * len(self.entries), 2))

    def _rounding(self, prices: Floats) -> float:
        """The most that rounding can add to one set's profit or take from it."""
        links = self.component.links
        terms = np.abs(prices).sum() + links.weights.sum() + self.component.crowding * (links.degrees**2).sum()
        return ROUNDING * float(terms)
