"""Where the whole network cannot be proven: that nothing does better around the believed groups."""

from collections.abc import Iterator

import numpy as np

from linkgap.model.network import Ints
from linkgap.modularity import proof
from linkgap.modularity.clock import Clock
from linkgap.modularity.score import Graph
from linkgap.solvers.instance import Instance
from linkgap.solvers.ledger import NearbyProof

# Proofs on this many people mostly end within seconds, however densely they are linked.
EASY_PEOPLE = 160
# On more than this many they seldom do, where the whole network defeated the proof.
MOST_PEOPLE = 400
MOST_SECONDS = 5


def prove_nearby(instance: Instance, graph: Graph, clock: Clock) -> tuple[NearbyProof | None, Ints | None]:
    """The widest proof that ends in time, or else a partition that beats the target."""
    clock, widest = clock.part(most=MOST_SECONDS), None
    groups, neighbours = np.arange(instance.belief.group_count), _neighbours(instance, graph)
    for count in _widths(instance, graph, groups, neighbours):
        communities = np.append(groups, neighbours[:count])
        outcome = proof.check_within(graph, instance.target, communities, instance.strict, clock)
        if outcome.beaten:
            return None, outcome.labels
        if not outcome.holds:
            break
        widest = NearbyProof(count, count == len(neighbours), int(np.isin(instance.target, communities).sum()))
    return widest, None


def _neighbours(instance: Instance, graph: Graph) -> Ints:
    """The communities of unknown people that are linked to a group's, the most strongly linked first."""
    groups = instance.belief.group_count
    ends = np.sort([instance.target[graph.sources], instance.target[graph.targets]], axis=0)
    leaving = (ends[0] < groups) & (ends[1] >= groups)
    pull = np.bincount(ends[1, leaving], graph.weights[leaving])
    return np.argsort(-pull, kind="stable")[: np.count_nonzero(pull)]


def _widths(instance: Instance, graph: Graph, groups: Ints, neighbours: Ints) -> Iterator[int]:
    """How many neighbours to take in: as many as make an easy proof, and then all, unless that is everyone."""
    linked = graph.degrees > 0
    sizes = np.bincount(instance.target[linked], minlength=instance.community_count)
    people = sizes[groups].sum() + np.append(0, np.cumsum(sizes[neighbours]))
    easy = max(int(np.count_nonzero(people <= EASY_PEOPLE)) - 1, 0)
    widths = {easy, len(neighbours)} if people[-1] <= MOST_PEOPLE else {easy}
    yield from (count for count in sorted(widths) if people[count] < linked.sum())
