"""Advice that was tried: each change is made, the communities are found again, and the misplaced are counted."""

from dataclasses import replace
from itertools import combinations, compress

import numpy as np

from linkgap.assessment.belief import BelievedNetwork
from linkgap.assessment.findings import MIN_CONTACTS, Advice, Change
from linkgap.model.network import Ints, Network
from linkgap.model.partition import misplaced
from linkgap.modularity.clock import Clock
from linkgap.modularity.detection import good_partition
from linkgap.modularity.score import Graph
from linkgap.records.filters import with_few_contacts
from linkgap.solvers.resolution import fitted_resolution

CHANGES: tuple[Change, ...] = ("trim", "unweighted", "resolution")
"""In the order in which they are made: the resolution is fitted to the network that the other two leave."""
_COMBINATIONS = [changes for size in range(len(CHANGES)) for changes in combinations(CHANGES, size + 1)]
"""The simplest first."""
MOST_LEFT = 0.75
FEWEST_SAVED = 2
"""A fit is much better if at most `MOST_LEFT` of the misplaced remain, and this many people are gained."""
TRIAL_SHARE = 0.04
"""Of the time that is left, for each trial. The groups' rows need most of it."""


def try_changes(
    belief: BelievedNetwork, resolution: float, communities: Ints, clock: Clock
) -> tuple[list[Advice], list[Advice]]:
    """The changes that make the groups fit much better, the best first, and the others that were tried.

    `communities` is the best partition found without any change. Several changes together are advised only if
    that is much better again than the advice to make some of them.
    """
    before = _misplaced_count(belief, communities)
    if before < FEWEST_SAVED:
        return [], []

    tried: list[Advice] = []
    for changes in _COMBINATIONS:
        if clock.remaining and (trial := _changed(belief, resolution, changes)):
            changed, scale = trial
            found = good_partition(Graph.of(changed.network, scale), belief.seed, clock.part(TRIAL_SHARE))
            set_aside = len(belief.network.names) - len(changed.network.names)
            tried.append(
                Advice(changes, before, _misplaced_count(changed, found), len(belief.groups), scale, set_aside)
            )

    helpful: list[Advice] = []
    for advice in tried:
        simpler = [other.misplaced_after for other in helpful if set(other.changes) < set(advice.changes)]
        if _much_fewer(advice.misplaced_after, min([before, *simpler])):
            helpful.append(advice)
    helpful.sort(key=lambda advice: advice.misplaced_after)
    return helpful, [advice for advice in tried if advice not in helpful]


def _much_fewer(after: int, before: int) -> bool:
    return after <= MOST_LEFT * before and before - after >= FEWEST_SAVED


def _changed(
    belief: BelievedNetwork, resolution: float, changes: tuple[Change, ...]
) -> tuple[BelievedNetwork, float] | None:
    """The belief and the resolution after these changes. None if one of them would make no difference."""
    if "unweighted" in changes and not np.ptp(belief.network.weights):
        return None
    if "trim" in changes:
        trimmed = _trimmed(belief)
        if not trimmed:
            return None
        belief = trimmed
    if "unweighted" in changes:
        belief = replace(belief, network=belief.network.unweighted())
    if "resolution" not in changes:
        return belief, resolution
    fitted = fitted_resolution(belief.network, belief.groups)
    return (belief, fitted) if fitted and fitted != resolution else None


def _trimmed(belief: BelievedNetwork) -> BelievedNetwork | None:
    """Without unknown people who have one contact, again and again. None if that takes no link, or every link."""
    network = belief.network
    gone, _ = with_few_contacts(network.sources, network.targets, MIN_CONTACTS, stays=belief.known)
    stays = ~gone[network.sources] & ~gone[network.targets]
    if stays.all() or not stays.any():
        return None
    trimmed = Network.from_links(compress(network.links(), stays), compress(network.names, ~gone))
    return BelievedNetwork(trimmed, belief.groups, seed=belief.seed)


def _misplaced_count(belief: BelievedNetwork, communities: Ints) -> int:
    """People without links fit anywhere, so they are never misplaced."""
    counted = belief.known & (belief.graph.degrees > 0)
    return len(misplaced(belief.labels[counted], communities[counted])) if counted.any() else 0
