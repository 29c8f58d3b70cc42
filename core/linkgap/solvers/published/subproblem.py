"""The paper's subproblem: the best partition of a trial network."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from linkgap.model.network import Ints
from linkgap.modularity.clock import Clock
from linkgap.modularity.compiled import dice
from linkgap.modularity.proof import check, maximise
from linkgap.modularity.rivals import RivalFinder
from linkgap.modularity.score import score
from linkgap.solvers.instance import Selection
from linkgap.solvers.ledger import Ledger, Solution

STARTING_RUNS = 6


@contextmanager
def timed(ledger: Ledger, name: str) -> Iterator[None]:
    began = time.monotonic()
    try:
        yield
    finally:
        ledger.statistics[name] += time.monotonic() - began


def judge(ledger: Ledger, selection: Selection, clock: Clock) -> Ints | Solution:
    """The best partition if it beats the target; otherwise the selection as an answer.

    The paper compares partitions, which depends on which optimum a solver returns. This compares scores.
    """
    clock.check()
    instance = ledger.instance
    graph, target = instance.graph(selection), instance.target
    with timed(ledger, "subproblem_seconds"):
        finder = RivalFinder(graph, target, False, dice(instance.seed))
        best = maximise(graph, finder.best(STARTING_RUNS, clock), clock)
        if best.score > score(graph, target):
            return best.labels
        if instance.strict and (best := check(graph, target, True, clock)).beaten:
            return best.labels
    return Solution(selection, target, best.finished, best.upper_bound)
