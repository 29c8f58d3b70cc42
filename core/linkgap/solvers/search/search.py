"""Find a small answer: add links until no rival wins, then drop one and repair by swaps, again and again.

Effort is counted in work, about a nanosecond a unit, and never in time, so that a seed decides the answer.
"""

from __future__ import annotations

import itertools
from dataclasses import replace

import numpy as np

from linkgap.modularity import proof
from linkgap.modularity.clock import Clock
from linkgap.modularity.rivals import RivalFinder
from linkgap.solvers.instance import MOST_STEPS, Instance, Selection
from linkgap.solvers.ledger import Entry, Ledger
from linkgap.solvers.quick_bound import quick_bound
from linkgap.solvers.search.pool import Pool
from linkgap.solvers.search.spanning_trees import spanning_forest

MILLISECOND = 1_000_000
SLICE = 5 * MILLISECOND
SPELL = 3 * MILLISECOND
LONGEST_SPELL = 300 * MILLISECOND
QUICK_RUNS = 3
MOST_RUNS = 25
KEPT_RIVALS = 1500
MENDING_STEPS = 6
PROOF_SHARE = 0.25


class Search:
    """`best` is the smallest selection against which no rival has been found, and `verified` the smallest proven."""

    def __init__(self, ledger: Ledger, clock: Clock) -> None:
        self.ledger, self.instance, self.clock = ledger, ledger.instance, clock
        self.seed = self.instance.problem.settings.seed
        self.pool = Pool(self.instance, self.seed)
        self.appeal = self.instance.candidates.appeal * self.instance.problem.settings.plausible
        self.pool.prefer(self.appeal)
        self.best: Selection | None = None
        self.verified: Selection | None = None
        self.floor = quick_bound(self.instance)
        self.proof_work = 0
        """What the last proof cost."""
        self.stuck = False
        """Whether a proof has failed to finish, so that the time is better spent on searching."""
        self.runs = QUICK_RUNS
        """How hard to look for rivals. It rises when the proof finds one that was missed."""
        self._attempts, self._spell = 0, SPELL
        # More effort than this on so few candidates would only go round in circles.
        self._ample = 100_000 * len(self.instance.candidates) ** 2

    def start(self) -> None:
        nothing = np.zeros(0, dtype=np.int64)
        self.pool.move_to(nothing if self.instance.adding else spanning_forest(self.instance, self.seed, self.clock))

    def record(self, entry: Entry) -> None:
        """Enter the present selection in the ledger, with the rivals that come nearest to beating it."""
        self.ledger.offer(replace(entry, rivals=self.pool.closest(KEPT_RIVALS)))

    def finder(self) -> RivalFinder:
        return RivalFinder(self.pool.graph, self.instance.target, self.instance.strict, self.pool.walk.state)

    def challenge(self, runs: int = 0) -> bool:
        """Look for rivals of the present selection and pool them. True if there are any."""
        finder = self.finder()
        rivals = finder.find(runs or self.runs, self.clock)
        self.pool.spend(finder.work + 100_000)
        self.pool.learn(rivals, finder.links)
        return bool(rivals)

    def settle(self, work: int, goal: float = -np.inf) -> bool:
        """Swap links until no rival can be found and the appeal is at least `goal`. False once `work` is spent."""
        limit = self.pool.work + min(work, self._ample + MILLISECOND)
        while True:
            self.clock.check()
            if self.pool.repair(min(SLICE, limit - self.pool.work), goal) and not self.challenge():
                return True
            if self.pool.work >= limit:
                return False

    def grow(self, patience: int) -> bool:
        """Add links until no rival can be found, inside groups at first. False if the room keeps running out."""
        pool, start = self.pool, self.pool.selection
        began, patience, swaps = pool.work, min(patience, self._ample), 0
        most = min(self.instance.ceiling, MOST_STEPS) if self.verified is None else len(self.verified) - 1
        for attempt in itertools.count():
            pool.move_to(start)
            pool.set_style(between_groups=attempt % 2 == 1)
            for size in range(len(start), most + 1):
                self.clock.check()
                if self._unbeaten(swaps):
                    self._accept()
                    return True
                if size == most or (attempt and pool.work - began > patience) or not pool.add():
                    break
            if patience and not attempt:
                patience += 4 * (pool.work - began)  # On a large network, the first attempt alone uses it all up.
            if pool.work - began >= patience or len(start) > most:
                break
            swaps = min(2 * swaps + 20_000, SLICE)
        return False

    def _unbeaten(self, swaps: int) -> bool:
        while self.pool.repair(swaps):
            if not self.challenge():
                return True
            self.clock.check()
        return False

    def _accept(self) -> None:
        self.best = self.pool.selection
        self.ledger.offer(Entry(self.best, rivals=self.pool.rivals))

    def shrink(self, patience: int, most_work: float = np.inf) -> None:
        """Look for smaller selections, until `patience` passes without one."""
        pool, began = self.pool, self.pool.work
        improved = began
        while self.best is not None and len(self.best) > self.floor and not self.unbeatable:
            if pool.work - improved >= min(patience, self._ample) or pool.work - began >= most_work:
                return
            pool.move_to(self.best)
            pool.spend(MILLISECOND // 10)
            if not pool.remove():
                return
            # No one style suits every network, so they take turns, and one that succeeds carries on.
            pool.set_style(between_groups=self._attempts % 4 in (1, 2), cautious=self._attempts % 4 > 1)
            if self.settle(min(self._spell, patience)):
                self._shed()
                improved = pool.work
            else:
                self._attempts += 1
                self._spell = min(self._spell * 3 // 2, max(patience, SPELL), LONGEST_SPELL)

    @property
    def unbeatable(self) -> bool:
        """Whether the verified answer meets the lower bound. It is all that the search learns from other threads."""
        return self.ledger.infeasible or (self.verified is not None and len(self.verified) <= self.ledger.lower_bound)

    def _shed(self) -> None:
        """Accept the present selection, after dropping in one go whatever the pool does not need."""
        self._accept()
        pool, kept = self.pool, None
        while pool.remove() and pool.repair(0):
            kept = pool.selection
            self.clock.check()
        if kept is not None:
            pool.move_to(kept)
            if not self.challenge():
                self._accept()

    def test(self) -> Entry | None:
        """The present selection, if it survives a longer search for rivals."""
        return None if self.challenge(2 * self.runs) else Entry(self.pool.selection)

    def prove(self, clock: Clock) -> Entry | None:
        """Put the present selection to the proof. None if a rival beats it; unverified if the proof does not end."""
        if (entry := self.test()) is None:
            return None
        outcome = proof.check(self.pool.graph, self.instance.target, self.instance.strict, clock)
        self.pool.spend(outcome.work)
        if outcome.beaten:
            self.pool.learn(self.finder().pieces(outcome.labels))
            self.runs = min(self.runs + 2, MOST_RUNS)
            return None
        self.proof_work = outcome.work if outcome.finished else self.proof_work
        return Entry(entry.selection, outcome.holds, outcome.upper_bound)

    def certify(self, share: float) -> None:
        """Prove `best`, giving a proof this share of the time left. Each time that a rival beats it, mend it."""
        while self.best is not None and self.best is not self.verified and not self.ledger.infeasible:
            self.pool.move_to(self.best)
            if entry := self.prove(self.clock.part(share)) if share else self.test():
                if entry.verified:
                    self.verified = self.best
                self.stuck |= not entry.verified
                return self.record(entry)
            self.ledger.withdraw_candidate()
            self._mend()
        return None

    def _mend(self) -> None:
        """Make a beaten selection hold again with as few more links as can be, or fall back on the verified one."""
        beaten, self.best = self.pool.selection, self.verified
        if self.best is None:
            self.grow(0)  # So that a run which is stopped now still has an answer.
            self.pool.move_to(beaten)
        for extra in range(MENDING_STEPS if self.best is None else min(len(self.best) - len(beaten), MENDING_STEPS)):
            if self.settle(max(self._spell // 2 ** (extra // 2), SPELL)):
                return self._accept()
            if not self.pool.add():
                break
        return None

    def first_answer(self) -> None:
        """Reach a small verified answer with little effort."""
        self.start()
        if not self.grow(300 * MILLISECOND) and not self.instance.adding:
            self.pool.move_to(self.instance.everything())
            if not self.challenge():
                self._accept()
        self.shrink(SPELL, 20 * SPELL)
        self.certify(PROOF_SHARE)

    def improve(self, patience: int, most_work: float) -> None:
        """Shrink and prove by turns, until `patience`, and as much again as the last gain took, passes without one."""
        pool = self.pool
        began = improved = pool.work
        if self.best is None:
            self.start()
            self.grow(int(most_work) // 3)
        while self.best is not None and len(self.best) > self.floor and not self.unbeatable:
            size, before = len(self.best), pool.work
            if before - improved > min(patience + improved - began, self._ample) or before - began >= most_work:
                break
            self.shrink(max(SPELL, self.proof_work, (before - improved) // 2), most_work - (before - began))
            if len(self.best) < size:
                self.certify(0 if self.stuck else PROOF_SHARE)
            if self.best is None or len(self.best) < size:
                improved = pool.work
            elif pool.work == before:
                break

    def last_proof(self) -> None:
        """Give an unproven answer most of the time left. Failing that, try a larger one whose leads are wider."""
        self.certify(0.7)
        if self.verified is None and self.best is not None and self.instance.provable:
            self.pool.move_to(self.best)
            self.pool.set_style(between_groups=False, cautious=True)
            for _ in range(len(self.best) // 4 + 2):
                self.pool.add()
            if self.settle(LONGEST_SPELL) and (entry := self.prove(self.clock)) and entry.verified:
                self.record(entry)


def estimate(instance: Instance, clock: Clock, start: Selection | None = None) -> tuple[Selection | None, int]:
    """A quick, unproven answer, if one turns up, and the work that it took."""
    search = Search(Ledger(instance, clock), clock)
    search.start()
    if start is not None:
        search.pool.move_to(start)
    if search.grow(0):
        search.shrink(4 * MILLISECOND, 40 * MILLISECOND)
    return search.best, search.pool.work + 20 * len(instance.candidates) + MILLISECOND
