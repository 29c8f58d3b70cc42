"""Reasons, seen at once, why no selection can make a target hold."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from linkgap.model.network import Ints
from linkgap.modularity.score import Graph
from linkgap.solvers.instance import NOTHING, Instance


@dataclass(frozen=True, eq=False)
class Obstacle:
    """What stands in the way, and whom it concerns."""

    kind: Literal["alone", "cut-off", "nothing-to-keep"]
    people: Ints


def find_obstacle(instance: Instance) -> Obstacle | None:
    if len(people := lone_people(instance)):
        return Obstacle("alone", people)
    if len(people := cut_off_people(instance)):
        return Obstacle("cut-off", people)
    if not instance.adding and not instance.always_linked.any() and instance.network.resolution <= 1:
        return Obstacle("nothing-to-keep", NOTHING)
    return None


def stops_every_completion(obstacle: Obstacle, instance: Instance) -> bool:
    """Under `outside`, a group's community is the group itself, wherever the unknown people go."""
    belief = instance.belief
    if not belief.is_partial:
        return True
    concerns_known = bool(belief.known[obstacle.people].any())
    return belief.reading == "outside" and concerns_known and (instance.adding or obstacle.kind == "cut-off")


def lone_people(instance: Instance) -> Ints:
    """People who have links and a community to themselves.

    What such a person gains by joining each other community adds up to 4 m d − 2 γ d (2m − d). Up to a resolution of 1
    that is positive, so one of those moves pays.
    """
    if instance.network.resolution > 1:
        return NOTHING
    alone = np.bincount(instance.target)[instance.target] == 1
    staying = instance.network
    # Sparsifying can drop all their links, unless one must be kept or nothing else would be left.
    if not instance.adding and instance.always_linked.any():
        staying = staying.subset(instance.candidates.least > 0)
    return np.flatnonzero(alone & (staying.degrees > 0))


def possible_links(instance: Instance) -> Graph:
    """Every link that there is or may be."""
    network, pairs = instance.network, instance.candidates
    return network.plus(Graph(network.size, pairs.firsts, pairs.seconds, pairs.unit))


def cut_off_people(instance: Instance) -> Ints:
    """People with links whom no allowed link can join to the main part of their community."""
    if instance.candidates.coverage.sampled:
        return NOTHING
    target, possible = instance.target, possible_links(instance)
    parts = possible.subset(possible.inside(target)).components()
    linked = np.flatnonzero(instance.linked)
    smallest_first = linked[np.argsort(np.bincount(parts[linked])[parts[linked]], kind="stable")]
    main_part = np.zeros(instance.community_count, dtype=np.int64)
    main_part[target[smallest_first]] = parts[smallest_first]
    return linked[parts[linked] != main_part[target[linked]]]
