"""Raise the lower bound by row generation, until it meets an answer or yields one."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from linkgap.modularity.clock import Clock, OutOfTime
from linkgap.modularity.rivals import Rival, RivalFinder
from linkgap.solvers.connectivity import inner_links, tree_can_hold
from linkgap.solvers.ledger import Ledger
from linkgap.solvers.master import Master
from linkgap.solvers.programs import Undecided
from linkgap.solvers.search import Search

FIRST_ROWS = 8
ROWS_A_ROUND = 4


def raise_bound(ledger: Ledger, clock: Clock, rivals: Sequence[Rival], top: int) -> None:
    """Refute sizes up to `top`, starting from `rivals`, the strongest first."""
    with suppress(OutOfTime, Undecided):
        master = Master(ledger.instance)
        _rule_out_trees(ledger, clock, master, top)
        checker = Search(Ledger(ledger.instance, clock), clock)
        checker.pool.learn(rivals)
        for rival in rivals[:FIRST_ROWS]:
            master.add(rival)
        _generate(ledger, clock, master, checker, top)


def _rule_out_trees(ledger: Ledger, clock: Clock, master: Master, top: int) -> None:
    """When sparsifying, each group that no tree can hold needs a link more."""
    instance, pairs = ledger.instance, ledger.instance.candidates
    if instance.adding or instance.problem.marked_network.weighted or not instance.problem.counts_links:
        return
    needed = 0
    for links in inner_links(instance):
        tree = len(np.union1d(pairs.sources[links], pairs.targets[links])) - 1
        master.floors.append((links, tree + (not tree_can_hold(instance, links, top, clock))))
        needed += master.floors[-1][1]
    ledger.raise_bound(min(needed, top + 1))


def _generate(ledger: Ledger, clock: Clock, master: Master, checker: Search, top: int) -> None:
    instance, pool, narrow = ledger.instance, checker.pool, False
    while not ledger.closed and (low := ledger.lower_bound) <= top:
        high = low if narrow else min(2 * low + 16, top)
        ledger.statistics["master_solves"] += 1
        selection = master.solve(low, high, clock) if len(instance.candidates) else np.zeros(0, dtype=np.int64)
        if selection is None:
            ledger.raise_bound(high + 1)
            narrow = False
            continue
        ledger.raise_bound(len(selection))
        ledger.attempt = selection
        pool.move_to(selection)
        winners = _winners(checker)
        if not winners and (entry := checker.prove(clock)):
            return ledger.offer(replace(entry, rivals=pool.rivals), wins_ties=False) if entry.verified else None
        graph, changed = pool.graph, 0
        for rival in winners or _winners(checker):
            changed += changed < ROWS_A_ROUND and master.add(rival, graph)
        ledger.statistics["master_rows"] = len(master.rows)
        if not changed:
            if low == high:
                raise Undecided  # Rounding lets the same selection through.
            narrow = True
    return None


def _winners(checker: Search) -> list[Rival]:
    """The pooled rivals that beat the present selection, those that do so by most for their size first."""
    pool, instance = checker.pool, checker.instance
    leads, finder = pool.leads(), RivalFinder(pool.graph, instance.target, instance.strict, pool.walk.state)
    close = np.flatnonzero(leads < 1e-9).tolist()
    close.sort(key=lambda at: leads[at] / len(pool.rivals[at].people) ** 0.5)
    return [pool.rivals[at] for at in close[:200] if finder.beats(pool.rivals[at])]
