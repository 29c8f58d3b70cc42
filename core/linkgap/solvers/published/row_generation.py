"""The paper's row generation, plain (IP) and with disjunctive cuts and extra partitions (IP+)."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from linkgap.model.network import Ints
from linkgap.model.partition import encode, misplaced
from linkgap.modularity.clock import Clock
from linkgap.solvers.instance import NOTHING, Selection
from linkgap.solvers.ledger import Ledger, Solution
from linkgap.solvers.milp.program import Undecided
from linkgap.solvers.published.mccormick import McCormickMaster, check_size
from linkgap.solvers.published.subproblem import judge, timed

UNTRUSTED = (
    "The weights are too many steps for the published program's arithmetic, so it proves nothing about the size. "
    "Take a larger step, or use the exact method."
)


def generate_rows(ledger: Ledger, clock: Clock, *, plus: bool) -> None:
    check_size(ledger.instance)
    with suppress(Undecided):
        _RowGeneration(ledger, clock, plus).run()


class _RowGeneration:
    """The master proposes the smallest selection, and the subproblem answers with a partition that beats it."""

    def __init__(self, ledger: Ledger, clock: Clock, plus: bool) -> None:
        self.ledger, self.instance, self.clock, self.plus = ledger, ledger.instance, clock, plus
        with timed(ledger, "master_seconds"):
            self.master = McCormickMaster(self.instance, clock)
        self._partitions: set[bytes] = set()
        if not self.master.is_trusted:
            ledger.notes.append(UNTRUSTED)

    def run(self) -> None:
        ledger = self.ledger
        # With no rows yet, adding nothing is the master's answer.
        selection = NOTHING if self.instance.adding else self._propose(0)
        while selection is not None:
            self._raise_bound(len(selection))
            ledger.attempt = selection
            verdict = judge(ledger, selection, self.clock)
            if isinstance(verdict, Solution):
                ledger.offer(verdict)
                return
            ledger.statistics["partitions_generated"] += 1
            if not len(self.instance.candidates):
                break
            with timed(ledger, "master_seconds"):
                self._add_rows(verdict)
            selection = self._propose(len(selection))
        self._raise_bound(self.instance.ceiling + 1)

    def _propose(self, least: int) -> Selection | None:
        with timed(self.ledger, "master_seconds"):
            return self.master.solve(least)

    def _raise_bound(self, size: int) -> None:
        if self.master.is_trusted:
            self.ledger.raise_bound(min(size, self.instance.covered + 1))

    def _add_rows(self, best: Ints) -> None:
        if not self._require(best):
            self.master.forbid_last()
        for labels, move in _extra_partitions(self.instance.target, best) if self.plus else ():
            if self._require(labels):
                self.ledger.statistics["extra_partitions"] += 1
                if move:
                    self.master.add_disjunctive_cuts(*move)

    def _require(self, labels: Ints) -> bool:
        """Add a partition's row. False if it is there already."""
        key = encode(labels.tolist()).tobytes()
        if key in self._partitions:
            return False
        self._partitions.add(key)
        self.master.require_beating(labels)
        return True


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
