"""The removal heuristic: take out one link or step at a time, as long as the target still holds."""

from collections.abc import Callable

import numpy as np

from linkgap.model.network import Ints
from linkgap.modularity.clock import Clock
from linkgap.solvers.ledger import Ledger, Solution
from linkgap.solvers.published.subproblem import judge


def remove_links(ledger: Ledger, clock: Clock) -> None:
    instance, settings = ledger.instance, ledger.instance.problem.settings
    pairs, rng = instance.candidates, np.random.default_rng(settings.seed)
    times = pairs.room.copy()
    if not _try(ledger, times, clock):
        ledger.attempt = instance.everything()
    if settings.drop_between:
        if _try(ledger, inner := np.where(instance.inside, times, pairs.least), clock):
            times = inner
        else:
            ledger.notes.append(
                "The groups do not hold without the links between them, so those were not dropped first."
            )

    def by_contribution(times: Ints) -> Ints:
        """Decreasing A_ij − d_i d_j / 2m."""
        graph = instance.graph_of(np.arange(len(pairs)), times)
        expected = graph.degrees[pairs.firsts] / (2 * graph.total) * graph.degrees[pairs.seconds]
        return np.argsort(expected - graph.weights, kind="stable")

    fixed = by_contribution(times)
    orders: dict[str, Callable[[Ints], Ints]] = {
        "given": lambda _: np.arange(len(pairs)),
        "random": lambda _: rng.permutation(len(pairs)),
        "fixed": lambda _: fixed,
        "dynamic": by_contribution,
    }
    prune(ledger, times, orders[settings.order], clock)


def prune(ledger: Ledger, times: Ints, order: Callable[[Ints], Ints], clock: Clock) -> None:
    """Pass over the candidates in order, taking one step off each where that holds, until a pass changes nothing."""
    changed = True
    while changed:
        changed = False
        for link in order(times).tolist():
            if times[link] > ledger.instance.candidates.least[link]:
                times[link] -= 1
                if _try(ledger, times, clock):
                    changed = True
                else:
                    times[link] += 1


def _try(ledger: Ledger, times: Ints, clock: Clock) -> bool:
    instance, selection = ledger.instance, np.repeat(np.arange(len(times)), times)
    clock.check()
    if not instance.adding and not instance.keeps_connected(instance.graph(selection), instance.linked):
        return False
    if isinstance(verdict := judge(ledger, selection, clock), Solution):
        ledger.offer(verdict)
    else:
        ledger.statistics["partitions_generated"] += 1
    return isinstance(verdict, Solution)
