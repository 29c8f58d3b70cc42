"""Find a small answer: add links until no rival wins, then drop one and repair by swaps, again and again."""

from __future__ import annotations

import itertools
from dataclasses import replace

import numpy as np

from linkgap.modularity import proof
from linkgap.modularity.clock import Clock
from linkgap.modularity.rivals import Rival, RivalFinder
from linkgap.modularity.score import Graph, as_modularity
from linkgap.solvers.instance import MOST_STEPS, NOTHING, Instance
from linkgap.solvers.ledger import IMPOSSIBLE, Ledger, Solution
from linkgap.solvers.quick_bound import quick_bound
from linkgap.solvers.search.effort import FIRST_SPELL, LONGEST_SPELL, MILLISECOND, SLICE, ample
from linkgap.solvers.search.pool import Pool
from linkgap.solvers.search.spanning_trees import spanning_forest
from linkgap.solvers.search.stress import Stress, longest_hunt

# Randomised searches for rivals in one challenge: few at first, and more each time the proof finds a missed rival.
FIRST_RUNS = 3
MORE_RUNS = 2
MOST_RUNS = 25
KEPT_RIVALS = 1500
# A beaten answer is mended with at most this many more steps before the search falls back on the last sound one.
MENDING_STEPS = 6
# With none to fall back on, it may take this much work, and a further step for every so many that it has.
RESCUE_GROWTH = 1000 * MILLISECOND
RESCUE_ONE_IN = 2
# The share of the time left for one proof, while the search goes on.
PROOF_SHARE = 0.25
# A proof on more people than this, densely linked, which
# stalled with its bound this far off in modularity, is not tried again.
MANY_PEOPLE = 400
HOPELESS_GAP = 0.02
# A long run of gains is broken off for a proof, or it would count for nothing if time ran out.
WORK_BETWEEN_PROOFS = 1000 * MILLISECOND
FIRST_GROWTH = 300 * MILLISECOND
FIRST_SHRINKING = 20 * FIRST_SPELL
# Each new try at growing swaps links for longer after every addition.
MORE_SWAPS = MILLISECOND // 50
# What the Python around a challenge, or a try at a smaller size, costs in work.
OVERHEAD = MILLISECOND // 10
# No one style suits every network, so they take turns: (links between groups, shunning narrow leads).
STYLES = ((False, False), (True, False), (True, True), (False, True))


def is_large_and_dense(graph: Graph) -> bool:
    """Whether a proof that does not end soon will probably not end at all."""
    people = int(np.count_nonzero(graph.degrees))
    return people > MANY_PEOPLE and len(graph.weights) > proof.SPARSE_LINKS * people


class Search:
    """`best` is the smallest solution against which no rival has been found, and `verified` the smallest proven."""

    def __init__(self, ledger: Ledger, clock: Clock, anchored: np.ndarray | None = None) -> None:
        instance = ledger.instance
        self.ledger, self.clock = ledger, clock
        self.pool = Pool(instance, anchored)
        self.appeal = instance.candidates.appeal * instance.problem.settings.plausible
        self.pool.prefer(self.appeal)
        self.best: Solution | None = None
        self.verified: Solution | None = None
        self._fallback: Solution | None = None
        """The last solution that `certify` let stand, with a proof or without."""
        self.least_size = self._least_size()
        self.proof_work = 0
        """What the last proof cost."""
        self.proofs_stall = False
        """Whether a proof has failed to finish, so that the time is better spent on searching."""
        self.proofs_are_hopeless = False
        self.runs = FIRST_RUNS
        self.stress = Stress(instance.network)
        self._failures = 0
        self._spell = FIRST_SPELL
        self._ample = ample(instance)

    @property
    def instance(self) -> Instance:
        return self.pool.instance

    def _least_size(self) -> int:
        return quick_bound(self.instance)

    def start(self) -> None:
        self.pool.move_to(NOTHING if self.instance.adding else spanning_forest(self.instance, self.clock))
        self._keep_some_link()

    def _keep_some_link(self) -> None:
        """Modularity means nothing without links."""
        if not self.instance.adding and not len(self.pool.selection):
            self.pool.set_style(between_groups=True)
            self.pool.add()

    def return_to(self, solution: Solution) -> None:
        self.pool.move_to(solution.selection)

    def resume(self, solution: Solution) -> None:
        """Carry on from what another search found."""
        self.return_to(solution)
        self.pool.learn(solution.rivals)
        self.best = solution
        self.verified = self._fallback = solution if solution.verified else None

    def present(self) -> Solution:
        """The present selection, unproven."""
        return Solution(self.pool.selection, self.instance.target, rivals=tuple(self.pool.rivals))

    def publish(self, solution: Solution, *, with_rivals: bool) -> None:
        """Enter a solution in the ledger. Its rivals matter `with_rivals`, and may be left out otherwise."""
        self.ledger.offer(solution)

    def record(self, solution: Solution) -> None:
        """Publish the present selection, with the rivals that come nearest to beating it."""
        self.publish(replace(solution, rivals=self.pool.closest(KEPT_RIVALS)), with_rivals=True)

    def accept(self, solution: Solution) -> None:
        self.best = solution
        self.publish(solution, with_rivals=False)

    def finder(self) -> RivalFinder:
        return RivalFinder(self.pool.graph, self.instance.target, self.instance.strict, self.pool.walk.state)

    def challenge(self, runs: int = 0) -> bool:
        """Look for rivals of the present selection and pool them. True if there are any."""
        finder = self.finder()
        rivals = finder.find(runs or self.runs, self.clock) or self.stress.recall(finder)
        self.pool.spend(finder.work + OVERHEAD)
        self.take_in(rivals, finder)
        return bool(rivals)

    def take_in(self, rivals: list[Rival], finder: RivalFinder) -> None:
        self.pool.learn(rivals, finder.links)

    def swap_until_unbeaten(self, work: int, goal: float = -np.inf) -> bool:
        """Swap links until no rival can be found and the appeal is at least `goal`. False once `work` is spent."""
        limit = self.pool.work + min(work, self._ample + MILLISECOND)
        while True:
            self.clock.check()
            if self.pool.repair(min(SLICE, limit - self.pool.work), goal) and not self.challenge():
                return True
            if self.pool.work >= limit:
                return False

    def grow(self, patience: int, most: int = MOST_STEPS) -> bool:
        """Add links until no rival can be found, inside groups at first. False if the room keeps running out."""
        pool, start, began = self.pool, self.present(), self.pool.work
        patience = min(patience, self._ample)
        most = min(most, self.instance.ceiling if self.verified is None else self.verified.size - 1)
        swaps = 0
        for attempt in itertools.count():
            self.return_to(start)
            pool.set_style(between_groups=attempt % 2 == 1)
            for size in range(start.size, most + 1):
                self.clock.check()
                if self._is_unbeaten(swaps):
                    self.accept(self.present())
                    return True
                out_of_patience = attempt and pool.work - began > patience
                if size == most or out_of_patience or not pool.add():
                    break
            if patience and not attempt:
                patience += 4 * (pool.work - began)  # On a large network, the first attempt alone uses it all up.
            if pool.work - began >= patience or start.size > most:
                break
            swaps = min(2 * swaps + MORE_SWAPS, SLICE)
        return False

    def _is_unbeaten(self, swaps: int) -> bool:
        while self.pool.repair(swaps):
            if not self.challenge():
                return True
            self.clock.check()
        return False

    @property
    def can_shrink(self) -> bool:
        """The ledger's bound is all that the search learns from other threads."""
        if self.best is None or self.best.size <= self.least_size:
            return False
        bound = self.ledger.bound
        return bound != IMPOSSIBLE and (self.verified is None or self.verified.size > bound)

    def shrink(self, patience: int, most_work: float = np.inf) -> None:
        """Look for smaller selections, until `patience` passes without one."""
        pool = self.pool
        began = last_gain = pool.work
        while self.best is not None and self.can_shrink:
            if pool.work - last_gain >= min(patience, self._ample) or pool.work - began >= most_work:
                return
            self.return_to(self.best)
            pool.spend(OVERHEAD)
            if not pool.remove():
                return
            between_groups, cautious = STYLES[self._failures % len(STYLES)]
            pool.set_style(between_groups=between_groups, cautious=cautious)
            if self.swap_until_unbeaten(min(self._spell, patience)):
                self._shed()
                last_gain = pool.work
            else:
                self._failures += 1
                self._spell = min(self._spell * 3 // 2, max(patience, FIRST_SPELL), LONGEST_SPELL)

    def _shed(self) -> None:
        """Accept the present selection, after dropping in one go whatever the pool does not need."""
        self.accept(self.present())
        pool, kept = self.pool, None
        while pool.remove() and pool.repair(0):
            kept = pool.selection
            self.clock.check()
        if kept is not None:
            pool.move_to(kept)
            if not self.challenge():
                self.accept(self.present())

    def test(self) -> Solution | None:
        """The present selection, if it survives the pool and a longer search for rivals."""
        return None if not self.pool.repair(0) or self.challenge(2 * self.runs) else self.present()

    def test_hard(self, runs: int = 0) -> Solution | None:
        """The present selection, if it also survives a hunt with fresh partitions: by default the longest."""
        if self.test() is None:
            return None
        runs = runs or longest_hunt(len(self.pool.selection))
        finder, surveyed = self.finder(), self.ledger.surveyed
        rivals = [] if surveyed is None else finder.pieces(surveyed)
        rivals = rivals or self.stress.hunt(finder, self.instance.belief.known, self.clock, runs)
        self.pool.spend(finder.work)
        self.take_in(rivals, finder)
        return None if rivals else self.present()

    def prove(self, clock: Clock) -> Solution | None:
        """Put the present selection to the proof. None if a rival beats it; unverified if the proof does not end."""
        if (solution := self.test()) is None:
            return None
        graph = self.pool.graph
        outcome = proof.check(graph, self.instance.target, self.instance.strict, clock)
        self.pool.spend(outcome.work)
        if outcome.beaten:
            finder = self.finder()
            self.take_in(finder.pieces(outcome.labels), finder)
            self.runs = min(self.runs + MORE_RUNS, MOST_RUNS)
            return None
        if outcome.finished:
            self.proof_work = outcome.work
        elif is_large_and_dense(graph) and not outcome.declined:
            self.proofs_are_hopeless = as_modularity(graph, outcome.upper_bound - outcome.score) > HOPELESS_GAP
        return replace(solution, verified=outcome.holds, upper_bound=outcome.upper_bound)

    def certify(self, share: float) -> None:
        """Prove `best`, giving a proof this share of the time left. Each time that a rival beats it, mend it."""
        while self.best is not None and not self.best.verified and self.ledger.bound != IMPOSSIBLE:
            self.return_to(self.best)
            solution = self.prove(self.clock.part(share)) if share else self._test_without_proof()
            if solution is None:
                self.mend()
                continue
            self.best = self._fallback = solution
            if solution.verified:
                self.verified = solution
            self.proofs_stall = not solution.verified
            self.record(solution)
            return

    def _test_without_proof(self) -> Solution | None:
        return self.test()

    def mend(self) -> None:
        """Make a beaten `best` hold again with as few more links as can be, or fall back on the one before."""
        if self.best is self._fallback:
            self._fallback = self.verified
        beaten, self.best = self.present(), self._fallback
        if self.best is None or self.best.verified:
            self.ledger.withdraw_unverified()
        else:
            self.accept(self.best)
        if self.verified is None:
            # So that a run which is stopped now still has an answer, and keeps most of what it had gained.
            self.grow(0, MOST_STEPS if self.best is None else self.best.size - 1)
            self.return_to(beaten)
        if self.best is None:
            self._grow_past_full_groups()
            self.return_to(beaten)
        room = MENDING_STEPS if self.best is None else min(self.best.size - beaten.size, MENDING_STEPS)
        for extra in range(room):
            if self.swap_until_unbeaten(max(self._spell // 2 ** (extra // 2), FIRST_SPELL)):
                self.accept(self.present())
                return
            if not self.pool.add():
                return

    def _grow_past_full_groups(self, most: int = MOST_STEPS) -> None:
        """Links between groups help only if they are few and well chosen, so add few and swap them for long."""
        size = len(self.pool.selection)
        self.grow(RESCUE_GROWTH, min(size + MENDING_STEPS + size // RESCUE_ONE_IN, most))

    def first_answer(self, proof_share: float = PROOF_SHARE, most: int = MOST_STEPS) -> None:
        """Reach a small verified answer with little effort, growing to at most so many steps."""
        self.start()
        if not self.grow(FIRST_GROWTH, most):
            self._start_from_the_top(most)
        self.shrink(FIRST_SPELL, FIRST_SHRINKING)
        self.certify(proof_share)

    def _start_from_the_top(self, most: int) -> None:
        """Keep every link or, when adding, fill the groups."""
        instance = self.instance
        room_inside = instance.candidates.room * instance.inside
        if not instance.adding:
            self.pool.move_to(instance.everything())
            if not self.challenge():
                self.accept(self.present())
        elif room_inside.sum() < most:
            self.pool.move_to(np.repeat(np.arange(len(room_inside)), room_inside))
            self._grow_past_full_groups(most)

    def improve(self, patience: int, most_work: int) -> None:
        """Shrink and prove by turns, until `patience`, and as much again as the last gain took, passes without one."""
        pool = self.pool
        began = last_gain = pool.work
        self._grow_if_lost(most_work)
        while self.best is not None and self.can_shrink:
            size, before = self.best.size, pool.work
            waited, left = before - last_gain, most_work - (before - began)
            if waited > min(patience + last_gain - began, self._ample) or left <= 0:
                break
            until_proof = left if self.proofs_stall else max(WORK_BETWEEN_PROOFS, 2 * self.proof_work)
            self.shrink(max(FIRST_SPELL, self.proof_work, waited // 2), min(left, until_proof))
            if self.best.size < size:
                self.certify(0 if self.proofs_stall else PROOF_SHARE)
                self._grow_if_lost(most_work)
            if self.best is None or self.best.size < size:
                last_gain = pool.work
            elif pool.work == before:
                break

    def _grow_if_lost(self, most_work: int) -> None:
        """Start again if there is no answer yet, or the last one was beaten past mending."""
        if self.best is None:
            self.start()
            self.grow(most_work // 3)
