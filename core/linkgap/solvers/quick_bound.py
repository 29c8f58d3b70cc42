"""Lower bounds on the size of an answer that need no solver."""

import bisect
import math

import numpy as np

from linkgap.modularity.compiled import adjacency
from linkgap.modularity.score import sum_by
from linkgap.modularity.simple_moves import best_moves
from linkgap.solvers.instance import Instance

# The bound is worked out in floats, so each comparison gives way by this share.
ROUNDING = 1e-9


def quick_bound(instance: Instance) -> int:
    """A bound for the instance's own target."""
    return _people_bound(instance) if instance.adding else _connection_bound(instance)


def bound_for_every_completion(instance: Instance) -> int:
    """When sparsifying: some link, all that must be kept, and enough to connect each group's known people."""
    if instance.adding:
        return 0
    groups = instance.belief.groups[instance.belief.known & instance.linked]
    return max(1, int(instance.candidates.least.sum()), len(groups) - len(np.unique(groups)))


def _connection_bound(instance: Instance) -> int:
    """What must be kept, and one link for each further join that the groups need: n − k when nothing is marked."""
    pairs, linked = instance.candidates, instance.linked
    parts = instance.network.subset((pairs.least > 0) & instance.inside).components()
    joins = len(np.unique(parts[linked])) - len(np.unique(instance.target[linked]))
    return max(int(pairs.least.sum()) + joins, 1)


def _people_bound(instance: Instance) -> int:
    """Each person who would rather move needs weight of their own, and a link serves at most two people.

    Person v of degree d stays in A rather than join B only if w_A − w_B ≥ γ d (D_A − d − D_B) / 2M. With K added in
    all, D_B has grown by at most 2K, so write E for the old D_A − d − D_B less 2K. Weight added at v inside A then
    helps by at most 1 + ρ a unit and any other by at most ρ, where ρ = γ max(−E, 0) / 2m. While ρ is below 1, only
    weight between two such people of one group counts twice. The result falls as K rises, so the least K that allows
    it is a bound.
    """
    graph, target = instance.network, instance.target
    total, resolution = float(graph.total), float(graph.resolution)
    sums = sum_by(target, graph.degrees).astype(float)
    destinations, gains = best_moves(*adjacency(graph), target, sums, graph.scaled_total)
    people = np.flatnonzero(gains > ROUNDING * total * max(total, graph.scaled_total))
    if not len(people):
        return 0
    degrees = graph.degrees[people].astype(float)
    excess = sums[target[people]] - degrees - sums[destinations[people]]
    deficit = (gains[people] - 2 * degrees * excess) / (4 * graph.scaled_total)
    fellows = np.bincount(target[people])[target[people]] - 1
    shareable = fellows * _most_on_a_pair(instance)

    def allows(steps: int) -> bool:
        added = float(steps) * instance.step
        least_excess = excess - 2 * added
        weakest_total = np.where(least_excess > 0, total + added, total)
        shortfall = np.maximum(deficit + resolution * degrees * least_excess / (2 * weakest_total), 0)
        help_rate = resolution * np.maximum(-least_excess, 0) / (2 * total)
        needs = np.where(help_rate < 1, shortfall / (1 + help_rate), 0)
        needed = max((needs - np.minimum(needs, shareable) / 2).sum(), needs.max())
        return bool(needed <= added * (1 + ROUNDING) + ROUNDING)

    sizes = range(math.ceil(4 * total / instance.step))
    return max(bisect.bisect_left(sizes, True, key=allows), 1)


def _most_on_a_pair(instance: Instance) -> float:
    if instance.candidates.coverage.sampled:
        return instance.problem.cap / float(instance.quantum)
    return float(instance.candidates.room.max(initial=0)) * instance.step
