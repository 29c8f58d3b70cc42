"""Advice that was tried: each change is made, the communities are found again, and the misplaced are counted."""

from dataclasses import replace
from itertools import compress

import numpy as np

from linkgap.assessment.belief import Belief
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
MOST_LEFT = 0.75
FEWEST_SAVED = 2
"""A fit is much better if at most `MOST_LEFT` of the misplaced remain, and this many people are gained."""
TRIAL_SHARE = 0.06
"""Of the time that is left, for each trial. The groups' rows need most of it."""


def try_changes(
    belief: Belief, resolution: float, communities: Ints, clock: Clock
) -> tuple[list[Advice], list[Advice]]:
    """The changes that make the groups fit much better, the best first, and the others that were tried.

    `communities` is the best partition found without any change. Changes are also tried all together, which is
    advised only if that is much better again than the best of them alone.
    """
    before = _misplaced_count(belief, communities)
    if before < FEWEST_SAVED:
        return [], []

    def trial(changes: tuple[Change, ...]) -> Advice | None:
        changed, scale, made = _changed(belief, resolution, changes)
        if len(made) < min(len(changes), 2) or not clock.remaining:
            return None
        found = good_partition(Graph.of(changed.network, scale), belief.seed, clock.part(TRIAL_SHARE))
        set_aside = len(belief.network.names) - len(changed.network.names)
        return Advice(made, before, _misplaced_count(changed, found), len(belief.groups), scale, set_aside)

    alone = [advice for change in CHANGES if (advice := trial((change,)))]
    helpful = [advice for advice in alone if _much_fewer(advice.misplaced_after, before)]
    tried = list(alone)
    if together := trial(CHANGES):
        tried.append(together)
        if _much_fewer(together.misplaced_after, min([before, *(advice.misplaced_after for advice in helpful)])):
            helpful.append(together)
    helpful.sort(key=lambda advice: advice.misplaced_after)
    return helpful, [advice for advice in tried if advice not in helpful]


def _much_fewer(after: int, before: int) -> bool:
    return after <= MOST_LEFT * before and before - after >= FEWEST_SAVED


def _changed(
    belief: Belief, resolution: float, changes: tuple[Change, ...]
) -> tuple[Belief, float, tuple[Change, ...]]:
    """The belief and the resolution after these changes, and those of the changes that made a difference."""
    made: list[Change] = []
    if "trim" in changes and (trimmed := _trimmed(belief)):
        belief = trimmed
        made.append("trim")
    if "unweighted" in changes and np.ptp(belief.network.weights):
        belief = replace(belief, network=belief.network.unweighted())
        made.append("unweighted")
    if (
        "resolution" in changes
        and (fitted := fitted_resolution(belief.network, belief.groups))
        and fitted != resolution
    ):
        resolution = fitted
        made.append("resolution")
    return belief, resolution, tuple(made)


def _trimmed(belief: Belief) -> Belief | None:
    """Without unknown people who have one contact, again and again. None if that takes no link, or every link."""
    network = belief.network
    gone, _ = with_few_contacts(network.sources, network.targets, MIN_CONTACTS, stays=belief.known)
    stays = ~gone[network.sources] & ~gone[network.targets]
    if stays.all() or not stays.any():
        return None
    trimmed = Network.from_links(compress(network.links(), stays), compress(network.names, ~gone))
    return Belief(trimmed, belief.groups, seed=belief.seed)


def _misplaced_count(belief: Belief, communities: Ints) -> int:
    """People without links fit anywhere, so they are never misplaced."""
    counted = belief.known & (belief.graph.degrees > 0)
    return len(misplaced(belief.labels[counted], communities[counted])) if counted.any() else 0
