"""Proofs that hold for every completion: about the links as given, and where the completions are few."""

import itertools
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from linkgap.model.network import Ints
from linkgap.modularity import proof
from linkgap.modularity.clock import Clock, OutOfTime
from linkgap.modularity.rivals import RivalFinder
from linkgap.modularity.score import score
from linkgap.solvers.belief import Belief
from linkgap.solvers.completion.floating import FloatingSearch
from linkgap.solvers.instance import NOTHING
from linkgap.solvers.ledger import IMPOSSIBLE, Ledger, Solution
from linkgap.solvers.minimality.row_generation import raise_bound
from linkgap.solvers.search.search import Search

# Enough for six unknown people beside one group, or five beside three. Most are ruled out at a glance.
MOST_COMPLETIONS = 1200
MOST_SECONDS = 10
STARTING_RUNS = 10


def decide_the_links_as_given(search: FloatingSearch, clock: Clock) -> None:
    """Find that no link needs adding, or prove that at least one does wherever the unknown people are.

    The belief fails if some partition beats all that keep each group together, or if the only best one disagrees.
    """
    instance, belief = search.ledger.instance, search.belief
    graph, linked = instance.network, instance.linked
    found = RivalFinder(graph, instance.target, False, search.pool.walk.state).best(STARTING_RUNS, clock)
    best = proof.maximise(graph, found, clock)
    equals = [best.labels]
    if not belief.agrees(best.labels, linked):
        together = proof.bound_together(graph, belief.groups, instance.target, clock)
        if together.upper_bound < best.score:
            search.ledger.raise_general_bound(1)
            return
        tie = proof.check(graph, best.labels, True, clock)
        if tie.holds:
            search.ledger.raise_general_bound(1)
            return
        equals = [labels for labels in (together.labels, tie.labels) if score(graph, labels) >= best.score]
    for labels in equals:
        if belief.agrees(labels, linked):
            search.try_as_it_is(Solution(NOTHING, belief.as_completion(labels, linked)), clock)
            return


def try_every_completion(ledger: Ledger, clock: Clock) -> None:
    """Where few people are unknown, solve for each of their placements. The least of those bounds holds for all."""
    instance = ledger.instance
    if ledger.general_bound >= _size_to_beat(ledger):
        return
    targets = list(itertools.islice(completions(instance.belief), MOST_COMPLETIONS + 1))
    if len(targets) > MOST_COMPLETIONS:
        return
    ledger.activity = "Trying every place for the people whose group is unknown"
    clock = clock.part(most=MOST_SECONDS)
    least = _size_to_beat(ledger)
    with suppress(OutOfTime):
        for target in sorted(targets, key=lambda target: -score(instance.network, target)):
            trial = Ledger(instance, clock)
            trial.open(instance.with_target(target))
            _solve_below(trial, _size_to_beat(ledger), clock)
            if trial.verified and trial.verified.size < _size_to_beat(ledger):
                ledger.move_on(trial.verified)
                ledger.raise_bound(trial.bound)
            least = min(least, trial.bound)
        ledger.raise_general_bound(least)


def _size_to_beat(ledger: Ledger) -> float:
    return ledger.verified.size if ledger.verified else IMPOSSIBLE


def _solve_below(trial: Ledger, size: float, clock: Clock) -> None:
    clock.check()
    if trial.bound >= size:
        return
    instance = trial.instance
    search = Search(trial, clock)
    search.start()
    if search.grow(0, int(min(size - 1, instance.ceiling))):
        search.certify(1)
    elif instance.adding and not trial.bound and search.pool.rivals:
        trial.raise_bound(1)  # Growing starts with nothing added, and a rival beat that.
    top = min(min(size, _size_to_beat(trial)) - 1, instance.ceiling)
    if trial.bound <= top:
        raise_bound(trial, clock, search.pool.rivals, int(top))


def completions(belief: Belief) -> Iterator[Ints]:
    """Every completion, once. There are very many, so take only what is needed."""
    unknown, groups = np.flatnonzero(~belief.known), belief.group_count
    waiting: list[tuple[int, ...]] = [()]
    while waiting:
        labels = waiting.pop()
        if len(labels) == len(unknown):
            completion = belief.groups.copy()
            completion[unknown] = labels
            yield completion
            continue
        may_stay_apart = belief.reading != "join" or belief.adrift[unknown[len(labels)]]
        first = groups if belief.reading == "outside" else 0
        last = max((groups - 1, *labels)) + 1 if may_stay_apart else groups - 1
        waiting += [(*labels, label) for label in range(first, last + 1)]
