"""Everything that a result states, still in indices and integers."""

from __future__ import annotations

from dataclasses import dataclass

from linkgap.model.network import Ints
from linkgap.model.result import Stage
from linkgap.modularity.compiled import dice
from linkgap.modularity.rivals import Rival, RivalFinder
from linkgap.modularity.score import loose_bound, score
from linkgap.solvers.evidence.purposes import Purpose, purposes
from linkgap.solvers.evidence.standings import Standing, WinningRival, attempt_standing, stages, winning_rival
from linkgap.solvers.instance import Instance
from linkgap.solvers.ledger import Ledger, Solution

# Rivals tried as the reason for each link: fewer on a large network, so that rivals times links stays within bounds.
MOST_RIVALS = 500
MOST_RIVAL_LINKS = 20_000_000
RIVALS_IN_STAGES = 8


@dataclass(frozen=True, eq=False)
class Evidence:
    """A ledger that no longer changes, and what was worked out from it."""

    ledger: Ledger
    instance: Instance
    """With the best solution's target, if there is one."""
    before: Standing
    after: Standing
    answers: tuple[tuple[Solution, tuple[Purpose, ...]], ...] = ()
    """The best solution and its alternatives, each with what its links are for."""
    stages: tuple[Stage, ...] = ()
    winning_rival: WinningRival | None = None
    """Without an answer or a plain obstacle, what keeps beating the target."""


def gather(ledger: Ledger, communities: Ints, upper_bound: int) -> Evidence:
    """`communities` is the best known partition of the network as given, and no score there passes `upper_bound`."""
    best, instance = ledger.best, ledger.instance
    network = instance.network
    if best is None:
        before = Standing.of(network, instance.target, communities, upper_bound)
        tried = ledger.attempt is not None and ledger.status != "infeasible"
        after = attempt_standing(instance, ledger.attempt) if ledger.attempt is not None and tried else before
        return Evidence(
            ledger, instance, before, after, winning_rival=None if ledger.obstacle else winning_rival(instance)
        )

    instance = instance.with_target(best.target)
    graph = instance.graph(best.selection)
    if best.verified:
        bound_after = score(graph, best.target)
    else:
        bound_after = loose_bound(graph) if best.upper_bound is None else best.upper_bound
    if best.verified and graph.total == network.total:
        upper_bound = bound_after
    before = Standing.of(network, best.target, communities, upper_bound)
    after = Standing.of(graph, best.target, best.target, bound_after)

    rivals = _rivals(instance, best, communities)
    solutions = [best, *(other for other in ledger.alternatives if other.size == best.size)]
    answers = tuple(zip(solutions, purposes(instance, solutions, rivals), strict=True))
    partitions = [communities, *(rival.partition(best.target) for rival in rivals[:RIVALS_IN_STAGES])]
    return Evidence(ledger, instance, before, after, answers, stages(instance, best, partitions))


def _rivals(instance: Instance, best: Solution, communities: Ints) -> list[Rival]:
    """Those that disagree with the belief. That a link settles where an unknown person goes is no reason for it."""
    network, belief = instance.network, instance.belief
    finder = RivalFinder(network, instance.target, False, dice(0))
    rivals = [*best.rivals, *finder.simple(), *finder.pieces(communities)]
    most = min(MOST_RIVALS, MOST_RIVAL_LINKS // (len(network.weights) + 10 * best.size))
    if belief.is_partial:
        linked = instance.graph(best.selection).degrees > 0
        rivals = [rival for rival in rivals if not belief.agrees(rival.partition(instance.target), linked)]
    return rivals[:most]
