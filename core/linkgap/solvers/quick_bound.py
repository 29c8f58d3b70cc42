"""Lower bounds on the size of an answer that need no solver."""

import bisect
import math

import numpy as np

from linkgap.modularity.compiled import adjacency
from linkgap.modularity.score import sum_by
from linkgap.modularity.simple_moves import best_moves
from linkgap.solvers.instance import Instance


def quick_bound(instance: Instance) -> int:
    return _people_bound(instance) if instance.adding else _connection_bound(instance)


def _connection_bound(instance: Instance) -> int:
    """What must be kept, and one link for each further join that the groups need: n − k when nothing is marked."""
    pairs, linked = instance.candidates, instance.network.degrees > 0
    parts = instance.network.subset((pairs.least > 0) & instance.inside).components()
    joins = len(np.unique(parts[linked])) - len(np.unique(instance.target[linked]))
    return int(pairs.least.sum()) + joins


def _people_bound(instance: Instance) -> int:
    """Each person who would rather move needs weight of their own, and a link serves at most two people.

    Person v of degree d stays in A rather than join B only if w_A − w_B ≥ d (D_A − d − D_B) / 2M. With K added in
    all, D_B has grown by at most 2K, so write E for the old D_A − d − D_B less 2K. Weight added at v inside A then
    helps by at most 1 + ρ a unit and any other by at most ρ, where ρ = max(−E, 0) / 2m. Only weight between two
    such people of one group counts twice. The result falls as K rises, so the least K that allows it is a bound.
    """
    graph, target, total = instance.network, instance.target, float(instance.network.total)
    sums = sum_by(target, graph.degrees).astype(float)
    destinations, gains = best_moves(*adjacency(graph), target, sums, total)
    people = np.flatnonzero(gains > 1e-9 * total**2)
    if not len(people):
        return 0
    degrees = graph.degrees[people].astype(float)
    excess = sums[target[people]] - degrees - sums[destinations[people]]
    deficit = (gains[people] - 2 * degrees * excess) / (4 * total)
    room = float(instance.candidates.room.max(initial=0)) * instance.step
    if not instance.candidates.complete:
        room = instance.problem.cap / float(instance.quantum)
    shared = (np.bincount(target[people])[target[people]] - 1) * room

    def allows(steps: int) -> bool:
        added = float(steps) * instance.step
        least = excess - 2 * added
        help_rate = np.maximum(-least, 0) / (2 * total)
        needs = np.maximum(deficit + degrees * least / (2 * np.where(least > 0, total + added, total)), 0)
        needs = np.where(help_rate < 1, needs / (1 + help_rate), 0)
        return max((needs - np.minimum(needs, shared) / 2).sum(), needs.max()) <= added * (1 + 1e-9) + 1e-9

    return max(bisect.bisect_left(range(math.ceil(4 * total / instance.step)), True, key=allows), 1)
