"""Raise the lower bound by row generation, until it meets an answer or yields one.

Sizes are refuted from the bottom up, range by range. They cannot be bisected: a size may work and the next one fail.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from linkgap.model.network import Floats
from linkgap.modularity.clock import Clock, OutOfTime
from linkgap.modularity.rivals import Rival, RivalFinder
from linkgap.modularity.score import Graph
from linkgap.solvers.ledger import Ledger
from linkgap.solvers.milp.connectivity import inner_links, tree_can_hold
from linkgap.solvers.milp.program import Undecided
from linkgap.solvers.minimality.master import Master
from linkgap.solvers.search.search import Search

FIRST_ROWS = 8
ROWS_A_ROUND = 4
MOST_NARROWINGS = 25
FINENESS = 1000


def raise_bound(ledger: Ledger, clock: Clock, rivals: Sequence[Rival], top: int) -> None:
    """Refute sizes up to `top`, starting from `rivals`, the strongest first."""
    with suppress(OutOfTime, Undecided):
        if len(ledger.instance.candidates) and not ledger.closed:
            _RowGeneration(ledger, clock, rivals).run(top)


class _RowGeneration:
    def __init__(self, ledger: Ledger, clock: Clock, rivals: Sequence[Rival]) -> None:
        self.ledger, self.instance, self.clock = ledger, ledger.instance, clock
        self.master, self.checker = Master(self.instance), Search(Ledger(self.instance, clock), clock)
        self.checker.pool.learn(rivals)
        for rival in rivals[:FIRST_ROWS]:
            self.master.add(rival)

    def run(self, top: int) -> None:
        ledger = self.ledger
        self._rule_out_trees(top)
        width = min(top - ledger.lower_bound, ledger.lower_bound) + 8
        while not ledger.closed and (low := ledger.lower_bound) <= top:
            high = min(low + width - 1, top)
            last_resort = high - low <= low // 24
            if self._refute_linearly(low, high, patient=last_resort):
                ledger.raise_bound(high + 1)
                width += (width + 1) // 2
            elif not last_resort:
                width = (high - low + 1) // 2
            elif self._branch(high):
                return

    def _rule_out_trees(self, top: int) -> None:
        """When sparsifying, each group that no tree can hold needs a link more."""
        instance, pairs, floors = self.instance, self.instance.candidates, self.master.known.floors
        if instance.adding or instance.problem.marked_network.weighted or not instance.problem.counts_links:
            return
        for links in inner_links(instance):
            tree = len(np.union1d(pairs.sources[links], pairs.targets[links])) - 1
            floors.append((links, tree + (not tree_can_hold(instance, links, top, self.clock))))
        self.ledger.raise_bound(min(sum(needed for _, needed in floors), top + 1))

    def _refute_linearly(self, low: int, high: int, *, patient: bool) -> bool:
        """Narrow the ranges, with new rows whenever that slows, until nothing is left or nothing helps."""
        slow = 0
        for _ in range(MOST_NARROWINGS):
            self.ledger.statistics["master_solves"] += 1
            narrowing = self.master.narrow(low, high, self.clock)
            if narrowing is None:
                return True
            if narrowing.shrinkage < 0.15:
                slow = slow + 1 if narrowing.shrinkage < (0.02 if patient else 0.08) else 0
                if slow > 1 + patient or not (self._separate(narrowing.centre) or not slow):
                    break
        return False

    def _separate(self, centre: Floats) -> int:
        """Add rows for rivals that beat a fractional selection."""
        floor, pairs, fine = (
            self.instance.floor,
            self.instance.candidates,
            FINENESS / self.instance.candidates.unit.mean(),
        )
        added = Graph(floor.size, pairs.sources, pairs.targets, (centre * pairs.unit * fine).round().astype(np.int64))
        graph = replace(floor, weights=np.ceil(floor.weights * fine).astype(np.int64)).plus(
            added.subset(added.weights > 0)
        )
        if not graph.total:
            return 0
        finder = RivalFinder(graph, self.instance.target, False, self.checker.pool.walk.state)
        rivals = finder.simple() + finder.pieces(finder.best(4, self.clock)) + finder.carvings(hopeful=False)
        rivals.sort(key=lambda rival: -finder.gain(rival) / len(rival.people) ** 0.5)
        return self._add(rivals, None)

    def _add(self, rivals: list[Rival], graph: Graph | None) -> int:
        changed = 0
        for rival in rivals:
            changed += changed < ROWS_A_ROUND and self.master.add(rival, graph)
        self.ledger.statistics["master_rows"] = len(self.master.known.rows)
        return changed

    def _branch(self, high: int) -> bool:
        """Solve the integer master until the bound rises. True if instead it yields an answer."""
        ledger, pool, low = self.ledger, self.checker.pool, self.ledger.lower_bound
        while ledger.lower_bound == low:
            ledger.statistics["master_solves"] += 1
            selection = self.master.solve(low, high, self.clock)
            ledger.raise_bound(high + 1 if selection is None else len(selection))
            if selection is None:
                break
            ledger.attempt = selection
            pool.move_to(selection)
            if not self._winners() and (entry := self.checker.prove(self.clock)):
                if entry.verified or ledger.best is None:
                    ledger.offer(replace(entry, rivals=pool.rivals), wins_ties=False)
                return True
            if not self._add(self._winners(), pool.graph):
                if low == high:
                    raise Undecided  # Rounding lets the same selection through.
                high = low
        return False

    def _winners(self) -> list[Rival]:
        """The pooled rivals that beat the present selection, those that do so by most for their size first."""
        pool = self.checker.pool
        leads, finder = pool.leads(), self.checker.finder()
        close = np.flatnonzero(leads < 1e-9).tolist()
        close.sort(key=lambda at: leads[at] / len(pool.rivals[at].people) ** 0.5)
        return [pool.rivals[at] for at in close[:200] if finder.beats(pool.rivals[at])]
