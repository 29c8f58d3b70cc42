"""The completion to start from: that of highest modularity, changed where it could never be made to hold."""

from dataclasses import replace

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from linkgap.model.network import Ints
from linkgap.modularity.clock import Clock
from linkgap.modularity.compiled import dice
from linkgap.modularity.score import Graph, sum_by
from linkgap.solvers.belief import UNKNOWN, Belief
from linkgap.solvers.completion.contraction import Contraction
from linkgap.solvers.completion.joining import join_by_modularity
from linkgap.solvers.instance import Instance
from linkgap.solvers.obstacles import cut_off_people, lone_people, possible_links
from linkgap.solvers.plausibility import contacts

MOST_RUNS = 20
# The runs together look at about this many links, so that a large network is not held up.
LINKS_IN_ALL = 200_000


def best_completion(graph: Graph, belief: Belief, seed: int, clock: Clock) -> Ints:
    """The completion of highest modularity that a search finds."""
    if not belief.is_partial:
        return belief.groups
    if belief.reading == "join":
        return join_by_modularity(graph, belief, seed, clock)
    runs = int(np.clip(LINKS_IN_ALL // len(graph.weights), 1, MOST_RUNS))
    return Contraction(graph, belief, dice(seed)).best(runs, clock)


def without_obstacles(instance: Instance, clock: Clock) -> Ints:
    """The target, with unknown people moved so that each group can be connected and nobody linked is alone."""
    belief = instance.belief
    if belief.reading == "join":
        return instance.target
    if belief.reading == "free" and len(cut_off_people(instance)):
        connected = replace(belief, groups=connectors(possible_links(instance), belief, instance.linked))
        instance = instance.with_target(best_completion(instance.network, connected, instance.seed, clock))
    return _with_company(instance) if len(lone_people(instance)) else instance.target


def connectors(graph: Graph, belief: Belief, linked: np.ndarray, rng: np.random.Generator | None = None) -> Ints:
    """The groups, each with a few unknown people through whom its linked members can reach each other.

    A group grows by the shortest path to its nearest member outside it. With `rng`, order and ties are random.
    """
    groups, links = belief.groups.copy(), graph.merged()
    lengths = 1 + (rng.random(len(links.weights)) if rng else np.zeros(len(links.weights)))
    for group in rng.permutation(belief.group_count) if rng else range(belief.group_count):
        members = np.flatnonzero((belief.groups == group) & linked)
        if len(members) < 2:
            continue
        is_open = (groups == group) | ((groups == UNKNOWN) & (belief.reading == "free"))
        usable = is_open[links.sources] & is_open[links.targets]
        ends = links.sources[usable], links.targets[usable]
        paths = coo_array((lengths[usable], ends), shape=(graph.size, graph.size)).tocsr()
        parts = links.subset((groups[links.sources] == group) & (groups[links.targets] == group)).components()
        reached = parts == parts[members[0]]
        while len(waiting := members[~reached[members]]):
            distances, previous, _ = dijkstra(paths, False, np.flatnonzero(reached), True, min_only=True)
            person = waiting[distances[waiting].argmin()]
            if np.isinf(distances[person]):
                break
            while person >= 0:
                groups[person] = group
                reached |= parts == parts[person]
                person = previous[person]
    return groups


def _with_company(instance: Instance) -> Ints:
    """A lone unknown person joins a nearby community that they may be in. A group of one takes in a neighbour."""
    belief, target, links = instance.belief, instance.target.copy(), contacts(instance.network)
    for person in lone_people(instance).tolist():
        sizes = np.bincount(target)
        if sizes[target[person]] > 1 or (belief.known[person] and belief.reading == "outside"):
            continue
        direct = links[[person]].toarray()[0]
        nearness = direct * instance.network.size + links @ direct
        if belief.known[person]:
            can_be_company = ~belief.known & (sizes[target] != 2)
        else:
            can_be_company = ~belief.known | (belief.reading == "free")
        can_be_company[person] = False
        if not len(options := np.flatnonzero(can_be_company)):
            continue
        bulk = sum_by(target, instance.network.degrees)[target]
        company = options[np.lexsort((bulk[options], -nearness[options]))[0]]
        if belief.known[person]:
            target[company] = target[person]
        else:
            target[person] = target[company]
    return belief.as_completion(target, np.ones(len(target), dtype=bool))
