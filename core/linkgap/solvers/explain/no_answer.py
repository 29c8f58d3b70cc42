"""Reasons, seen at once, why no answer exists."""

import numpy as np

from linkgap.model.network import Ints
from linkgap.model.result import Fix
from linkgap.model.wording import capitalise, listing, quote, quote_group
from linkgap.modularity.score import Graph
from linkgap.solvers.explain.fixes import looser_rules, mark_unknown, merge_groups
from linkgap.solvers.instance import Instance
from linkgap.solvers.ledger import Obstacle


def lone_people(instance: Instance) -> Ints:
    """People who have links and a group to themselves. Joining some other group always scores higher."""
    alone = np.bincount(instance.target)[instance.target] == 1
    if instance.adding:
        return np.flatnonzero(alone & (instance.network.degrees > 0))
    # Sparsifying can drop all their links, unless one must be kept or nothing else would be left.
    staying = (
        instance.network.subset(instance.candidates.least > 0) if instance.always_linked.any() else instance.network
    )
    return np.flatnonzero(alone & (staying.degrees > 0))


def cut_off_people(instance: Instance) -> Ints:
    """People with links whom no allowed link can join to the main part of their group."""
    network, pairs, target = instance.network, instance.candidates, instance.target
    if not pairs.complete:
        return np.zeros(0, dtype=np.int64)
    possible = network.plus(Graph(network.size, pairs.sources, pairs.targets, pairs.unit))
    parts = possible.subset(possible.inside(target)).components()
    linked = np.flatnonzero(network.degrees > 0)
    by_size = linked[np.argsort(np.bincount(parts[linked])[parts[linked]], kind="stable")]
    main = np.zeros(len(instance.group_names), dtype=np.int64)
    main[target[by_size]] = parts[by_size]
    return linked[parts[linked] != main[target[linked]]]


def find_obstacle(instance: Instance) -> Obstacle | None:
    """Proof that no answer exists, where it is plain."""
    if len(people := lone_people(instance)):
        named = listing((f"{_group(instance, person)} ({_person(instance, person)})" for person in people), 10)
        return Obstacle(
            f"{capitalise(named)} {'has' if len(people) == 1 else 'each have'} only one member. A person with links "
            "always fits better in some other group than alone, whichever links are chosen.",
            (*mark_unknown(instance, people), *(_join_nearest(instance, person) for person in people[:3])),
        )
    if len(people := cut_off_people(instance)):
        groups = listing(dict.fromkeys(_group(instance, person) for person in people))
        means = "the allowed links" if instance.adding else "the links inside it"
        return Obstacle(
            f"A group must be connected to be the best fit, but in {groups}, {means} cannot join "
            f"{listing(_person(instance, person) for person in people)} to the rest.",
            (*looser_rules(instance, cap=False), *mark_unknown(instance, people)),
        )
    if not instance.adding and not instance.always_linked.any():
        return Obstacle("No group has two people with links, so no link would be left to show the groups.")
    return None


def _join_nearest(instance: Instance, person: int) -> Fix:
    network, target = instance.network, instance.target
    links = network.subset((network.sources == person) | (network.targets == person))
    pull = np.bincount(target[links.sources + links.targets - person], links.weights)
    return merge_groups(instance, int(target[person]), int(pull.argmax()))


def _person(instance: Instance, person: int) -> str:
    return quote(instance.display(person))


def _group(instance: Instance, person: int) -> str:
    return quote_group(instance.group_names[instance.target[person]])
