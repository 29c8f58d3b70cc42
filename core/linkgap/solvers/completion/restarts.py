"""Greedy growth follows one chain of completions. Other starts lead along others."""

import itertools

import numpy as np

from linkgap.solvers.completion.floating import FloatingSearch
from linkgap.solvers.ledger import Ledger, Solution
from linkgap.solvers.search.effort import FIRST_SPELL, MILLISECOND, ample, share_of_limit

# The share of the time limit that restarts may spend, as work.
RESTARTS_SHARE = 0.2
# A small answer has few rivals for its place, so the patience grows with its size.
PATIENCE_A_STEP = 80 * MILLISECOND
RESTART_WORK = 60 * MILLISECOND
RESTART_PATIENCE = 2 * FIRST_SPELL
FEWEST_RESTARTS = 8
# A restart gives up once it has grown to this many times the best size, and this many steps more.
OVERSHOOT = 2
OVERSHOOT_STEPS = 6
MOST_DISPLACED = 3


def most_worth_growing(search: FloatingSearch) -> int:
    return search.instance.ceiling if search.best is None else OVERSHOOT * search.best.size + OVERSHOOT_STEPS


def restart_often(search: FloatingSearch, patience: int) -> None:
    """A scout makes the restarts, so that the search keeps its own answer until a smaller one is in hand."""
    scout = _Scout(search)
    instance, pool = scout.instance, scout.pool
    budget = share_of_limit(instance, RESTARTS_SHARE)
    patience = min(patience, ample(instance))
    if search.best is not None:
        patience = min(patience, PATIENCE_A_STEP * search.best.size)
    ways = itertools.cycle([scout.with_other_links, scout.with_people_displaced, scout.with_other_links, scout.afresh])
    last_gain = 0
    for restarts, way in enumerate(ways):
        is_stale = restarts >= FEWEST_RESTARTS and pool.work - last_gain > patience + last_gain
        if search.is_done or is_stale or pool.work > budget:
            return
        scout.best, scout.runs = None, search.runs
        if search.best is None or not instance.adding:
            scout.afresh(search.best)
        else:
            way(search.best)
        pool.spend(MILLISECOND)
        if search.take_if_smaller(scout.best):
            last_gain = pool.work


class _Scout(FloatingSearch):
    """Each way to restart takes the best solution so far, and leaves what it found in `best`."""

    def __init__(self, search: FloatingSearch) -> None:
        super().__init__(Ledger(search.ledger.instance, search.clock), search.clock)
        self._search, self.stress = search, search.stress
        self._rng = np.random.default_rng(self.instance.seed)

    def afresh(self, best: Solution | None) -> None:
        self.start(self._rng)
        if self.instance.adding:
            self._add_at_random(1 + (best.size if best else self.belief.known.sum()))
        self._descend()

    def with_other_links(self, best: Solution) -> None:
        kept = best.selection[self._rng.random(best.size) < self._rng.random()]
        self.restart(kept, best.target)
        self._add_at_random(1 + best.size - len(kept))
        self._descend()

    def with_people_displaced(self, best: Solution) -> None:
        """Move a few unknown people into or out of a group's community, and hold them there while links are chosen."""
        self.return_to(best)
        graph, target = self.pool.graph, best.target.copy()
        people, contacts = np.append(graph.sources, graph.targets), np.append(graph.targets, graph.sources)
        for _ in range(1 + self._rng.integers(MOST_DISPLACED)):
            homes, options = target[people], target[contacts]
            at_a_border = (homes != options) & (np.minimum(homes, options) < self.belief.group_count)
            leaves_nobody_alone = np.bincount(target)[homes] > 2
            if len(moves := np.flatnonzero(at_a_border & leaves_nobody_alone & ~self.belief.known[people])):
                move = self._rng.choice(moves)
                target[people[move]] = options[move]
        self.restart(best.selection, target)
        self.pinned = True
        self._descend()
        self.pinned = False
        self.shrink(RESTART_PATIENCE, RESTART_WORK)

    def _add_at_random(self, below: int) -> None:
        """Some links between known people of one group."""
        pairs, known, chosen = self.instance.candidates, self.belief.known, self.pool.selection
        within_groups = np.flatnonzero(self.instance.inside & known[pairs.firsts] & known[pairs.seconds])
        unused = self._rng.permutation(np.setdiff1d(within_groups, chosen))
        self.pool.move_to(np.append(chosen, unused[: self._rng.integers(below)]))
        self.polish()

    def _descend(self) -> None:
        if self.grow(0 if self._search.best else RESTART_WORK, most_worth_growing(self._search)):
            self.shrink(RESTART_PATIENCE, RESTART_WORK)
