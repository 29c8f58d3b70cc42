"""Which known people the answer spends most on: the belief about them may be what is wrong."""

from collections.abc import Iterator

import numpy as np

from linkgap.modularity.clock import Clock
from linkgap.modularity.compiled import adjacency
from linkgap.modularity.score import sum_by
from linkgap.modularity.simple_moves import best_moves
from linkgap.solvers.instance import Instance, Selection
from linkgap.solvers.ledger import Saving
from linkgap.solvers.search.effort import SECOND
from linkgap.solvers.search.estimate import estimate

MOST_SAVINGS = 3
MOST_TRIED = 8
MOST_WORK = SECOND
# A group keeps at least two known people, or it would say nothing.
SMALLEST_GROUP_LEFT = 2
# A smaller answer is found afresh. For a larger one that takes too long, so it starts from the links that it has.
MOST_STEPS_AFRESH = 100


def savings(instance: Instance, answer: Selection, clock: Clock) -> Iterator[tuple[Saving, ...]]:
    """Yield an ever better list of the people whose move to another community would save most. Each is an estimate."""
    graph, pairs, target, belief = instance.network, instance.candidates, instance.target, instance.belief
    sums = sum_by(target, graph.degrees).astype(float)
    destinations, gains = best_moves(*adjacency(graph), target, sums, graph.scaled_total)
    known_in = np.bincount(target, belief.known)
    movable = np.flatnonzero(np.isfinite(gains) & belief.known & (known_in[target] > SMALLEST_GROUP_LEFT))
    links_spent = np.bincount(np.append(pairs.firsts[answer], pairs.seconds[answer]), minlength=graph.size)
    steps_of_pull = gains / (4.0 * graph.scaled_total * instance.step)
    promise = (links_spent + steps_of_pull)[movable]
    found: list[Saving] = []
    work = 0
    for person in movable[np.argsort(-promise, kind="stable")[:MOST_TRIED]].tolist():
        moved = target.copy()
        moved[person] = destinations[person]
        start = None
        if len(answer) > MOST_STEPS_AFRESH:
            start = answer[(pairs.firsts[answer] != person) & (pairs.seconds[answer] != person)]
        smaller, spent = estimate(instance.with_target(moved), clock, start)
        if smaller is not None and smaller.size < len(answer):
            found.append(Saving(person, int(destinations[person]), len(answer) - smaller.size))
            yield tuple(sorted(found, key=lambda saving: -saving.steps)[:MOST_SAVINGS])
        work += spent
        if work > MOST_WORK:
            return
