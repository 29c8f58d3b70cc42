"""A search whose target floats: a rival that agrees with the belief is no rival, but a better completion."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from linkgap.model.network import Ints
from linkgap.modularity.clock import Clock
from linkgap.modularity.rivals import Rival, RivalFinder
from linkgap.modularity.score import Graph, score
from linkgap.solvers.completion.contraction import Contraction, main_homes
from linkgap.solvers.completion.first import connectors
from linkgap.solvers.instance import NOTHING, Selection
from linkgap.solvers.ledger import Ledger, Solution
from linkgap.solvers.obstacles import cut_off_people
from linkgap.solvers.quick_bound import bound_for_every_completion
from linkgap.solvers.search.effort import MILLISECOND
from linkgap.solvers.search.search import PROOF_SHARE, Search
from linkgap.solvers.search.spanning_trees import spanning_forest

# Rivals that are carried over to a new target. The others are found again if they matter.
CARRIED_RIVALS = 60
# Swaps are rated against a fixed target, so this often the search looks whether another completion has passed it.
SWAPPING_SPELL = 2 * MILLISECOND
SORTING_WORK = 30_000
# The full hunt waits for the last answer.
FRESH_RUNS_A_GAIN = 8
# A rival that moves this many people rearranges more than the groups.
SWEEPING = 10


class FloatingSearch(Search):
    """For the readings `free` and `outside`. Each solution has a target of its own.

    When sparsifying, only known people must stay connected. Whoever loses their last link keeps their label meanwhile,
    which costs nothing and makes a link to them count as inside.
    """

    def __init__(self, ledger: Ledger, clock: Clock) -> None:
        self.belief = ledger.instance.belief
        self._anchored = self.belief.known & ledger.instance.linked
        self._first_target = ledger.instance.target
        self.pinned = False
        """While this is set the target stays, and agreeing rivals are rivals too."""
        super().__init__(ledger, clock, self._anchored)

    def _least_size(self) -> int:
        return bound_for_every_completion(self.instance)

    def start(self, rng: np.random.Generator | None = None) -> None:
        """With nothing added, or with just enough kept to connect each group."""
        if self.instance.adding:
            self.restart(NOTHING, self._first_target)
            return
        cores = connectors(self.instance.network, self.belief, self.instance.linked, rng)
        in_core = cores >= 0
        everyone_else_alone = np.where(in_core, cores, self.belief.group_count + np.arange(len(cores)))
        trees = spanning_forest(self.instance.with_target(everyone_else_alone), self.clock)
        self.restart(trees, np.where(in_core, cores, self._first_target))
        self._keep_some_link()

    def restart(self, selection: Selection, target: Ints) -> None:
        self.pool.move_to(selection)
        if target is not self.instance.target:
            self._turn_to(target, self.pool.graph, self.pool.closest(CARRIED_RIVALS))

    def return_to(self, solution: Solution) -> None:
        self.restart(solution.selection, solution.target)

    @property
    def is_done(self) -> bool:
        return self.best is not None and not self.can_shrink

    def take_if_smaller(self, found: Solution | None) -> bool:
        """Put another search's find to the test. True if this one is left with a smaller answer than it had."""
        size = np.inf if self.best is None else self.best.size
        if found is None or found.size >= size:
            return False
        self.accept(found)
        self.certify(0 if self.proofs_stall else PROOF_SHARE)
        return self.best is not None and self.best.size < size

    def _test_without_proof(self) -> Solution | None:
        """A small answer often rests on a completion that is not the best, which only fresh partitions show."""
        before = self.pool.work
        solution = self.test_hard(FRESH_RUNS_A_GAIN)
        self.proof_work = max(self.proof_work, self.pool.work - before)
        return solution

    def try_as_it_is(self, solution: Solution, clock: Clock) -> None:
        """Take a solution if the proof upholds it, with no mending."""
        self.return_to(solution)
        if (proven := self.prove(clock)) and proven.verified:
            self.resume(proven)
            self.record(proven)

    def swap_until_unbeaten(self, work: int, goal: float = -np.inf) -> bool:
        limit = self.pool.work + min(work, self._ample + MILLISECOND)
        while True:
            self.polish()
            if super().swap_until_unbeaten(min(SWAPPING_SPELL, limit - self.pool.work), goal):
                return True
            if self.pool.work >= limit:
                return False

    def polish(self) -> None:
        """Turn to a better completion near the present one, if there is one."""
        graph = self.pool.graph
        if (better := self._better_completion([], [], graph)) is not None:
            self._turn_to(better, graph, self.pool.closest(CARRIED_RIVALS))

    def take_in(self, rivals: list[Rival], finder: RivalFinder) -> None:
        if not rivals:
            return
        graph, target = finder.graph, self.instance.target
        linked = graph.degrees > 0
        strongest_first = sorted(rivals, key=lambda rival: -finder.gain(rival))
        agreeing = [rival for rival in strongest_first if self.belief.agrees(rival.partition(target), linked)]
        sweeping = [rival for rival in strongest_first if len(rival.people) >= SWEEPING and rival not in agreeing]
        self.pool.spend(2 * SORTING_WORK * len(rivals))
        better = self._better_completion(agreeing, sweeping[:1], graph)
        if better is None:
            self.pool.learn(rivals, finder.links)
        else:
            self._turn_to(better, graph, [*rivals, *self.pool.closest(CARRIED_RIVALS)])

    def _better_completion(self, agreeing: list[Rival], hints: list[Rival], graph: Graph) -> Ints | None:
        if self.pinned:
            return None
        present = score(graph, self.instance.target)
        offers = self._completions(agreeing, hints, graph)
        return next(
            (offer for offer in offers if score(graph, offer) > present and self._is_viable(offer, graph)), None
        )

    def _completions(self, agreeing: list[Rival], hints: list[Rival], graph: Graph) -> Iterator[Ints]:
        """The most promising first. A hint disagrees, but may stay ahead with the groups put back together."""
        target, linked = self.instance.target, graph.degrees > 0
        combined = target
        if agreeing and self.belief.agrees(labels := _combined(agreeing, target), linked):
            combined = self.belief.as_completion(labels, linked)
        if self.instance.adding:
            contraction = Contraction(graph, self.belief, self.pool.walk.state)
            for start in (combined, *(hint.partition(target) for hint in hints)):
                self.pool.spend(contraction.pass_work)
                yield contraction.polished(start)
        yield combined
        for rival in agreeing:
            yield self.belief.as_completion(rival.partition(target), linked)

    def _is_viable(self, completion: Ints, graph: Graph) -> bool:
        """A completion that could never be made to hold is a rival like any other."""
        instance = self.instance.with_target(completion)
        alone = np.bincount(completion)[completion] == 1
        if graph.resolution <= 1 and graph.degrees[alone].any():
            return False
        if not instance.adding:
            return instance.keeps_connected(graph, self._anchored)
        return instance.problem.candidates == "any" or not len(cut_off_people(instance))

    def _turn_to(self, target: Ints, graph: Graph, rivals: list[Rival]) -> None:
        linked = graph.degrees > 0
        carried = _carried(rivals, self.instance.target, target, graph)
        self.pool.retarget(
            target, [rival for rival in carried if not self.belief.agrees(rival.partition(target), linked)]
        )
        self.pool.spend(2 * SORTING_WORK * len(rivals))

    def publish(self, solution: Solution, *, with_rivals: bool) -> None:
        graph = self.instance.graph(solution.selection)
        target = self._tidied(solution.target, graph.degrees > 0)
        rivals = list(_carried(solution.rivals, solution.target, target, graph)) if with_rivals else []
        self.ledger.offer(replace(solution, target=target, rivals=rivals))

    def _tidied(self, target: Ints, linked: np.ndarray) -> Ints:
        """An unknown person without links is near nobody. One whose links were all dropped stands alone."""
        spare = target.max() + 1
        labels = np.where(linked, target, np.where(self.instance.linked, spare + 1 + np.arange(len(target)), spare))
        return self.belief.as_completion(labels, linked)


def _combined(rivals: list[Rival], target: Ints) -> Ints:
    """Apply each rival that touches no community which an earlier one did. Their gains then add up."""
    labels, communities = target.copy(), int(target.max()) + 1
    touched: set[int] = set()
    for rival in rivals:
        is_new = rival.labels >= communities
        touches = {*target[rival.people].tolist(), *rival.labels[~is_new].tolist()}
        if not touches & touched:
            touched |= touches
            unused = max(int(labels.max()) + 1, communities)
            labels[rival.people] = np.where(is_new, rival.labels - communities + unused, rival.labels)
    return labels


def _carried(rivals: Iterable[Rival], old: Ints, new: Ints, graph: Graph) -> Iterator[Rival]:
    """The same moves from another target. Whoever joined a community now joins the one that has most of its links."""
    old_count, new_count = int(old.max()) + 1, int(new.max()) + 1
    successor = main_homes(old, new, graph.degrees)
    for rival in rivals:
        is_new = rival.labels >= old_count
        joined = successor[np.minimum(rival.labels, old_count - 1)]
        labels = np.where(is_new, rival.labels - old_count + new_count, joined)
        moves = labels != new[rival.people]
        if moves.any():
            yield Rival(rival.people[moves], labels[moves])
