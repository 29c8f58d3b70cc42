"""The paper's row generation, plain (IP) and with disjunctive cuts and extra partitions (IP+)."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from linkgap.model.network import Ints
from linkgap.model.partition import encode, misplaced
from linkgap.modularity.clock import Clock
from linkgap.solvers.instance import Selection
from linkgap.solvers.ledger import Entry, Ledger
from linkgap.solvers.milp.program import Undecided
from linkgap.solvers.published.mccormick import McCormickMaster, check_size
from linkgap.solvers.published.subproblem import judge, timed


def generate_rows(ledger: Ledger, clock: Clock, *, plus: bool) -> None:
    instance, known = ledger.instance, set[bytes]()
    check_size(instance)
    with timed(ledger, "master_seconds"):
        master = McCormickMaster(instance, clock)

    def require(labels: Ints) -> bool:
        if (key := encode(labels.tolist()).tobytes()) in known:
            return False
        known.add(key)
        master.require_beating(labels)
        return True

    # With no rows yet, adding nothing is the master's answer.
    selection: Selection | None = np.zeros(0, dtype=np.int64)
    with suppress(Undecided):
        if not instance.adding:
            with timed(ledger, "master_seconds"):
                selection = master.solve(0)
        while selection is not None:
            ledger.raise_bound(len(selection))
            ledger.attempt = selection
            if isinstance(best := judge(ledger, selection, clock), Entry):
                return ledger.offer(best)
            ledger.statistics["partitions_generated"] += 1
            if not len(instance.candidates):
                break
            with timed(ledger, "master_seconds"):
                if not require(best):
                    master.forbid_last()
                for labels, move in _extra_partitions(instance.target, best) if plus else ():
                    if require(labels):
                        ledger.statistics["extra_partitions"] += 1
                        if move:
                            master.add_disjunctive_cuts(*move)
                selection = master.solve(len(selection))
        ledger.raise_bound(instance.ceiling + 1)
    return None


def _extra_partitions(target: Ints, best: Ints) -> Iterator[tuple[Ints, tuple[int, int] | None]]:
    """The target with one misplaced person moved to a companion's group, or with one community split off a group."""
    best = encode(best.tolist())
    for person in misplaced(target, best).tolist():
        companions = np.flatnonzero((best == best[person]) & (target != target[person]))
        if len(companions):
            labels, destination = target.copy(), int(target[companions[0]])
            labels[person] = destination
            yield labels, (person, destination)
    for community in range(best.max() + 1):
        groups = np.unique(target[best == community])
        if len(groups) == 1 and np.count_nonzero(best == community) < np.count_nonzero(target == groups[0]):
            yield np.where(best == community, target.max() + 1, target), None
