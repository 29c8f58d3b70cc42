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
from linkgap.solvers.fractional.program import fits, fractional_graph
from linkgap.solvers.ledger import Ledger
from linkgap.solvers.milp.connectivity import inner_links, tree_can_hold
from linkgap.solvers.milp.program import Undecided
from linkgap.solvers.minimality.boxes import bound_by_boxes
from linkgap.solvers.minimality.master import Master
from linkgap.solvers.search.search import Search

# With more sizes to refute than this, a bound in fractions takes the first of them more quickly.
WIDE_GAP = 40
# Few rows keep each program small; more are added only as they turn out to matter.
FIRST_ROWS = 8
ROWS_A_ROUND = 4
MOST_NARROWINGS = 25
# A round that shrinks the ranges by less than the first share asks for new rows. Below the second it counts as slow.
NEEDS_ROWS = 0.15
SLOW = 0.08
SLOW_WHEN_PATIENT = 0.02
FIRST_WIDTH = 8
# A range that is this small a part of its lowest size is not halved again, but goes to branching.
NARROWEST_PART = 24
SEPARATION_RUNS = 4
MOST_WINNERS = 200
# Pooled leads are floats, so those within this of a tie are scored exactly.
NEAR_TIE = 1e-9


def raise_bound(ledger: Ledger, clock: Clock, rivals: Sequence[Rival], top: int) -> None:
    """Refute sizes up to `top`, starting from `rivals`, the strongest first."""
    with suppress(OutOfTime, Undecided):
        if len(ledger.instance.candidates) and not ledger.closed:
            _RowGeneration(ledger, clock, rivals).run(int(min(top, ledger.instance.covered)))


class _RowGeneration:
    """A master, and a search that serves only to find the rivals of the master's solutions."""

    def __init__(self, ledger: Ledger, clock: Clock, rivals: Sequence[Rival]) -> None:
        self.ledger, self.instance, self.clock = ledger, ledger.instance, clock
        self.master, self.checker = Master(self.instance), Search(Ledger(self.instance, clock), clock)
        self.checker.pool.learn(rivals)
        for rival in rivals[:FIRST_ROWS]:
            self.master.add(rival)

    def run(self, top: int) -> None:
        ledger = self.ledger
        self._rule_out_trees(top)
        # An answer that awaits its proof shows how far the bound can get.
        likely_top = min(top, best.size - 1) if (best := ledger.best) else top
        if likely_top - ledger.lower_bound > WIDE_GAP and fits(self.instance):
            bound_by_boxes(ledger, self.clock, likely_top)
        width = min(top - ledger.lower_bound, ledger.lower_bound) + FIRST_WIDTH
        while not ledger.closed and (low := ledger.lower_bound) <= top:
            high = min(low + width - 1, top)
            last_resort = high - low <= low // NARROWEST_PART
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
            tree = len(np.union1d(pairs.firsts[links], pairs.seconds[links])) - 1
            floors.append((links, tree + (not tree_can_hold(instance, links, top, self.clock))))
        self.ledger.raise_bound(min(sum(needed for _, needed in floors), top + 1))

    def _refute_linearly(self, low: int, high: int, *, patient: bool) -> bool:
        """Narrow the ranges, with new rows whenever that slows, until nothing is left or nothing helps."""
        slow_rounds, most_slow_rounds = 0, 2 if patient else 1
        for _ in range(MOST_NARROWINGS):
            self.ledger.statistics["master_solves"] += 1
            narrowing = self.master.narrow(low, high, self.clock)
            if narrowing is None:
                return True
            if narrowing.shrinkage >= NEEDS_ROWS:
                continue
            is_slow = narrowing.shrinkage < (SLOW_WHEN_PATIENT if patient else SLOW)
            slow_rounds = slow_rounds + 1 if is_slow else 0
            if slow_rounds > most_slow_rounds:
                break
            if not self._separate(narrowing.centre) and is_slow:
                break
        return False

    def _separate(self, centre: Floats) -> int:
        """Add rows for rivals that beat a fractional selection."""
        graph = fractional_graph(self.instance, centre)
        if not graph.total:
            return 0
        finder = RivalFinder(graph, self.instance.target, False, self.checker.pool.walk.state)
        rivals = finder.simple() + finder.pieces(finder.best(SEPARATION_RUNS, self.clock))
        rivals += finder.carvings(hopeful=False)
        rivals.sort(key=lambda rival: -finder.gain(rival) / len(rival.people) ** 0.5)
        return self._add(rivals, None)

    def _add(self, rivals: list[Rival], graph: Graph | None) -> int:
        """Add the first few rivals that change the master, and say how many did."""
        changed = 0
        for rival in rivals:
            if changed < ROWS_A_ROUND and self.master.add(rival, graph):
                changed += 1
        self.ledger.statistics["master_rows"] = len(self.master.known.rows)
        return changed

    def _branch(self, high: int) -> bool:
        """Solve the integer master until the bound rises. True if instead it yields an answer."""
        ledger, pool, low = self.ledger, self.checker.pool, self.ledger.lower_bound
        while ledger.bound == low:
            ledger.statistics["master_solves"] += 1
            selection = self.master.solve(low, high, self.clock)
            ledger.raise_bound(high + 1 if selection is None else len(selection))
            if selection is None:
                break
            ledger.attempt = selection
            pool.move_to(selection)
            if not self._winners() and (solution := self.checker.prove(self.clock)):
                if solution.verified or ledger.best is None:
                    ledger.offer(replace(solution, rivals=pool.rivals), wins_ties=False)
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
        close = np.flatnonzero(leads < NEAR_TIE).tolist()
        close.sort(key=lambda at: leads[at] / len(pool.rivals[at].people) ** 0.5)
        return [pool.rivals[at] for at in close[:MOST_WINNERS] if finder.beats(pool.rivals[at])]
