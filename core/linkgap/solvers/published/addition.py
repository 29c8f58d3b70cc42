"""The addition heuristic: link the most misplaced person to a well-connected member of their group, and repeat."""

import numpy as np

from linkgap.model.network import Floats, Ints
from linkgap.model.partition import encode, misplaced, overlap
from linkgap.modularity.clock import Clock
from linkgap.modularity.score import Graph, sum_by
from linkgap.solvers.instance import Instance
from linkgap.solvers.ledger import Ledger, Solution
from linkgap.solvers.published.removal import prune
from linkgap.solvers.published.subproblem import judge


def add_links(ledger: Ledger, clock: Clock, *, pruning: bool) -> None:
    instance = ledger.instance
    times = np.zeros(len(instance.candidates), dtype=np.int64)
    added: list[int] = []
    while True:
        selection = np.array(sorted(added), dtype=np.int64)
        verdict = judge(ledger, selection, clock)
        if isinstance(verdict, Solution):
            break
        ledger.attempt = selection
        ledger.statistics["partitions_generated"] += 1
        link = _choose_link(instance, instance.graph(selection), verdict, times)
        if link is None:
            # The paper says "infeasible" here, but a greedy dead end proves nothing.
            ledger.notes.append("The published heuristic ran out of links to add for the misplaced people.")
            return
        times[link] += 1
        added.append(link)
    ledger.offer(verdict)
    if pruning:
        as_added = np.array(list(dict.fromkeys(added)), dtype=np.int64)
        prune(ledger, times, lambda _: as_added, clock)


def most_misplaced(target: Ints, best: Ints) -> Ints:
    """The misplaced people by decreasing q_u = |C^T(u) \\ C^P(u)| / (|C^T(u)| − 1)."""
    people = misplaced(target, best := encode(best.tolist()))
    if not len(people):
        return people
    size = np.bincount(target)[target[people]]
    apart = size - overlap(target, best)[target[people], best[people]]
    return people[np.argsort(-apart / np.maximum(size - 1, 1), kind="stable")]


def local_change(graph: Graph, target: Ints, step: int) -> Floats:
    """δ_v = −16 m² d_v + 2 Σ_y ((−8m² − 8m) A_vy + (8m + 4) d_v d_y − 4m² d_y), over the others y in v's group."""
    total, degrees = graph.total / step, graph.degrees / step
    inner = graph.subset(graph.inside(target)).degrees / step
    others = sum_by(target, graph.degrees)[target] / step - degrees
    inside_terms = -8 * total * (total + 1) * inner + ((8 * total + 4) * degrees - 4 * total**2) * others
    return -16 * total**2 * degrees + 2 * inside_terms


def _choose_link(instance: Instance, graph: Graph, best: Ints, times: Ints) -> int | None:
    """First among the pairs of one group that the best partition separates, then among all pairs of one group."""
    pairs, change = instance.candidates, local_change(graph, instance.target, instance.step)
    free = instance.inside & (times < pairs.room)
    people = most_misplaced(instance.target, best).tolist()
    for allowed in (free & (best[pairs.firsts] != best[pairs.seconds]), free):
        for person in people:
            links = np.flatnonzero(allowed & ((pairs.firsts == person) | (pairs.seconds == person)))
            if len(links):
                return int(links[np.argmin(change[pairs.firsts[links] + pairs.seconds[links] - person])])
    return None
