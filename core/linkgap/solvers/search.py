"""Find a small answer: add links until no rival wins, then drop one and repair by swaps, again and again.

Effort is counted in work, about a nanosecond a unit, and never in time, so that a seed decides the answer.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from linkgap.model.network import Floats
from linkgap.modularity import proof
from linkgap.modularity.clock import Clock
from linkgap.modularity.rivals import RivalFinder
from linkgap.solvers.bounds import quick_bound
from linkgap.solvers.forest import spanning_forest
from linkgap.solvers.instance import MOST_STEPS, Instance, Selection
from linkgap.solvers.ledger import Entry, Ledger
from linkgap.solvers.pool import Pool

MILLISECOND = 1_000_000
SLICE = 5 * MILLISECOND
QUICK_RUNS = 5


def appeal_of(instance: Instance) -> Floats:
    """The candidates' plausibility on a scale from 0 to 1."""
    score = instance.candidates.score
    if not instance.problem.settings.plausible or not len(score) or score.min() == score.max():
        return np.zeros(len(score))
    return (score - score.min()) / (score.max() - score.min())


class Search:
    """`best` is the smallest selection against which no rival has been found."""

    def __init__(self, ledger: Ledger, clock: Clock) -> None:
        self.ledger, self.instance, self.clock = ledger, ledger.instance, clock
        self.seed = self.instance.problem.settings.seed
        self.pool = Pool(self.instance, self.seed)
        self.appeal = appeal_of(self.instance)
        self.pool.prefer(self.appeal)
        self.best: Selection | None = None
        self.verified: Selection | None = None
        self.proof_work = 0
        self._attempts = 0
        if not self.instance.adding:
            self.pool.move_to(spanning_forest(self.instance, self.seed, clock))

    def challenge(self, runs: int) -> bool:
        """Look for rivals of the present selection and pool them. True if there are any."""
        graph = self.pool.graph
        finder = RivalFinder(graph, self.instance.target, self.instance.strict, self.pool.walk.state)
        rivals = finder.find(runs, self.clock)
        self.pool.spend(finder.work + 100_000)
        self.pool.learn(rivals, graph)
        return bool(rivals)

    def settle(self, work: int, goal: float = -np.inf, runs: int = QUICK_RUNS) -> bool:
        """Swap links until no rival can be found and the appeal is at least `goal`. False once `work` is spent."""
        limit = self.pool.work + work
        while True:
            self.clock.check()
            if self.pool.repair(min(SLICE, limit - self.pool.work), goal) and not self.challenge(runs):
                return True
            if self.pool.work >= limit:
                return False

    def grow(self, patience: int, runs: int = QUICK_RUNS) -> bool:
        """Add links until no rival can be found, inside groups while that helps. False if the room runs out."""
        pool, start = self.pool, self.pool.selection
        limit, swaps = pool.work + patience, 0
        most = min(self.instance.ceiling, MOST_STEPS) if self.verified is None else len(self.verified) - 1
        for attempt in range(1000):
            pool.move_to(start)
            pool.allow_between_groups(attempt % 2 == 1)
            for size in range(len(start), most + 1):
                self.clock.check()
                if pool.repair(swaps) and self._unbeaten(swaps, runs):
                    self._accept()
                    return True
                if size == most or not pool.add():
                    break
            if pool.work >= limit:
                break
            swaps = min(2 * swaps + 20_000, SLICE)
        return False

    def _unbeaten(self, swaps: int, runs: int) -> bool:
        while self.challenge(runs):
            self.clock.check()
            if not self.pool.repair(swaps):
                return False
        return True

    def _accept(self) -> None:
        self.best = self.pool.selection
        self.ledger.offer(Entry(self.best))

    def shrink(self, patience: int, most_work: float = np.inf) -> None:
        """Look for smaller selections, until `patience` passes without one or the lower bound is met."""
        pool, began = self.pool, self.pool.work
        improved, spell = began, 2 * MILLISECOND
        while self.best is not None and pool.work - improved < patience and pool.work - began < most_work:
            pool.move_to(self.best)
            if len(self.best) <= self.ledger.lower_bound or not pool.remove():
                return
            # Links between groups are seldom needed, and they slow the search, so they get every other turn.
            self._attempts += 1
            pool.allow_between_groups(self._attempts % 2 == 0)
            if self.settle(spell):
                self._shed()
                improved, self._attempts = pool.work, self._attempts - 1
            else:
                spell = min(spell + spell // 2, max(patience // 4, spell), 200 * MILLISECOND)

    def _shed(self) -> None:
        """Accept the present selection, after dropping in one go whatever the pool does not need."""
        self._accept()
        pool, kept, dropped = self.pool, None, 0
        while pool.remove() and pool.repair(0):
            kept, dropped = pool.selection, dropped + 1
            self.clock.check()
        if kept is not None:
            pool.move_to(kept)
            if not self.challenge(QUICK_RUNS):
                self._accept()

    def climb(self, start: Selection, patience: int) -> Iterator[Selection]:
        """Yield selections as large as `start`, each with more appeal than the last."""
        pool, began, stride = self.pool, self.pool.work, 0.1
        pool.move_to(start)
        pool.allow_between_groups(True)
        while len(start) and pool.work - began < 5 * patience:
            if self.settle(patience if stride < 0.01 else patience // 8, pool.appeal + stride):
                yield (start := pool.selection)
                stride *= 2
            elif stride < 0.01:
                break
            else:
                pool.move_to(start)
                stride /= 8

    def polish(self, patience: int) -> None:
        """Make `best` more plausible without making it larger."""
        if self.best is not None and self.appeal.any():
            for _ in self.climb(self.best, patience):
                self._accept()

    def test(self) -> Entry | None:
        """The present selection, if it survives a search for rivals that is worth what a proof costs."""
        runs = 12 + self.proof_work // (2 * MILLISECOND) if self.instance.network.size <= proof.MOST_PEOPLE else 9
        return None if self.challenge(min(runs, 400)) else Entry(self.pool.selection)

    def prove(self, clock: Clock) -> Entry | None:
        """Put the present selection to the proof. None if a rival beats it; unverified if the proof does not end."""
        if (entry := self.test()) is None:
            return None
        graph = self.pool.graph
        outcome = proof.check(graph, self.instance.target, self.instance.strict, clock)
        self.proof_work = max(self.proof_work, outcome.work)
        if outcome.beaten:
            finder = RivalFinder(graph, self.instance.target, self.instance.strict, self.pool.walk.state)
            self.pool.learn(finder.pieces(outcome.labels), graph)
            return None
        return Entry(entry.selection, outcome.holds, outcome.upper_bound)

    def certify(self, patience: int, share: float = 1.0) -> None:
        """Prove `best`. Each time that a rival beats it, mend it, at the same size if that can be done."""
        while self.best is not None and self.best is not self.verified:
            self.pool.move_to(self.best)
            if entry := self.prove(self.clock.part(share)):
                self.ledger.offer(entry)
                self.verified = self.best if entry.verified else self.verified
                return
            self.ledger.withdraw_candidate()
            self.best = self.verified
            if self.settle(patience):
                self._accept()
            else:
                self.grow(patience)

    def first_answer(self) -> None:
        """Reach a small verified answer with little effort."""
        if not self.grow(1000 * MILLISECOND) and not self.instance.adding:
            self.pool.move_to(self.instance.everything())
            if not self.challenge(QUICK_RUNS):
                self._accept()
        self.shrink(3 * MILLISECOND)
        self.certify(10 * MILLISECOND)

    def improve(self, patience: int) -> None:
        self.shrink(patience)
        self.certify(patience)

    def make_plausible(self) -> None:
        for _ in range(3):
            before = self.best
            self.polish(60 * MILLISECOND)
            polished = self.best
            self.certify(20 * MILLISECOND)
            if polished is before or polished is self.best:
                break

    def adopt(self, entry: Entry) -> None:
        """Carry on from a verified answer that was found elsewhere."""
        self.best = self.verified = entry.selection


def estimate(instance: Instance, clock: Clock, start: Selection | None = None) -> tuple[Selection | None, int]:
    """A quick, unproven answer, if one turns up, and the work that it took."""
    search = Search(Ledger(instance, clock, quick_bound(instance)), clock)
    if start is not None:
        search.pool.move_to(start)
    if search.grow(0):
        search.shrink(4 * MILLISECOND, 40 * MILLISECOND)
    return search.best, search.pool.work + 20 * len(instance.candidates) + MILLISECOND
