"""Give a group to the people whose group is unknown. Known people never move."""

import itertools
import random
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace

import numpy as np

from linkgap.model.network import Ints, Network
from linkgap.model.wording import spare_labels
from linkgap.modularity.clock import Clock, OutOfTime
from linkgap.modularity.compiled import Adjacency, adjacency
from linkgap.modularity.detection import good_partition
from linkgap.modularity.score import Graph, score
from linkgap.solvers.explain.no_answer import cut_off_people, lone_people
from linkgap.solvers.instance import Instance
from linkgap.solvers.quick_bound import quick_bound
from linkgap.solvers.search.search import MILLISECOND, estimate

PLACEMENT_WORK = 3000 * MILLISECOND
RESTARTS = 20


def place_by_modularity(network: Network, groups: Mapping[str, str], seed: int = 0) -> dict[str, str]:
    """Complete `groups` with the placement of highest modularity that a local search finds.

    People whom no chain of links joins to anyone known cannot be placed, so they get groups of their own.
    """
    if len(groups) == len(network.names):
        return {name: groups[name] for name in network.names}
    graph, names = Graph.of(network), sorted(set(groups.values()))
    number = {label: at for at, label in enumerate(names)}
    known = np.array([number[groups[name]] if name in groups else -1 for name in network.names])
    parts, communities = graph.components(), good_partition(graph, seed, Clock(1))
    adrift = ~np.isin(parts, parts[known >= 0])
    strays, stray = np.unique(np.where(graph.degrees > 0, communities, -1)[adrift], return_inverse=True)
    known[adrift] = len(names) + stray
    names += itertools.islice(spare_labels("Unplaced", number), len(strays))

    links, rng, free = adjacency(graph), random.Random(seed), np.flatnonzero(known < 0).tolist()
    votes = Counter(zip(communities[known >= 0].tolist(), known[known >= 0].tolist(), strict=True))
    majority = dict(reversed([pair for pair, _ in votes.most_common()]))
    by_community = np.where(known >= 0, known, [majority.get(community, -1) for community in communities.tolist()])
    starts = [by_community, *[known] * min(RESTARTS, 20_000 // len(links.neighbours))]
    best = max((_settle(links, start, free, rng) for start in starts), key=lambda labels: score(graph, labels))
    return {name: names[label] for name, label in zip(network.names, best.tolist(), strict=True)}


def _settle(links: Adjacency, start: Ints, free: list[int], rng: random.Random) -> Ints:
    """Move the free people, some of them still unplaced, to their best neighbouring group until none gains."""
    starts, neighbours, weights, degrees = (column.tolist() for column in links)
    labels, twice_total = start.tolist(), sum(degrees)
    sums = np.bincount(start[start >= 0], links.degrees[start >= 0]).tolist()
    moved = True
    while moved:
        moved = False
        for person in rng.sample(free, len(free)):
            own, degree = labels[person], degrees[person]
            pull = {own: 1e-9 * degree + degree * degree / twice_total}
            for at in range(starts[person], starts[person + 1]):
                pull[labels[neighbours[at]]] = pull.get(labels[neighbours[at]], 0) + weights[at]
            gains = {label: weight - degree * sums[label] / twice_total for label, weight in pull.items() if label >= 0}
            if (best := max(gains, key=gains.__getitem__, default=own)) != own:
                sums[best] += degree
                sums[own] -= degree * (own >= 0)
                labels[person], moved = best, True
    return np.array(labels)


def place_for_size(instance: Instance, unknown: Ints, clock: Clock) -> Instance:
    """Move unknown people between the known groups while that makes a quick estimate of the answer smaller."""
    names = instance.problem.network.names
    is_known = np.ones(len(names), dtype=bool)
    is_known[unknown] = False
    homes = set(instance.target[is_known].tolist())
    free = [person for person in unknown.tolist() if instance.target[person] in homes]
    rng, work = random.Random(instance.problem.settings.seed), 0
    costs: dict[bytes, tuple[float, ...]] = {}

    def cost(target: Ints) -> tuple[float, ...]:
        nonlocal work
        if (key := target.tobytes()) not in costs:
            trial = replace(instance, target=target)
            blocked = len(lone_people(trial)) + len(cut_off_people(trial))
            answer, spent = (None, 0) if blocked else estimate(trial, clock)
            work += spent + MILLISECOND + 100 * len(instance.candidates)
            costs[key] = blocked, np.inf if answer is None else len(answer), -score(instance.network, target)
        return costs[key]

    def neighbours(target: Ints) -> Iterator[Ints]:
        graph = instance.network
        for person in rng.sample(free, len(free)):
            near = np.append(graph.sources[graph.targets == person], graph.targets[graph.sources == person])
            options = homes if len(homes) <= 4 else {*target[near].tolist(), *np.flatnonzero(np.bincount(target) == 1)}
            for group in sorted((options & homes) - {target[person]}):
                moved = target.copy()
                moved[person] = group
                yield moved

    best = current = instance.target
    floor = 0 if instance.adding else quick_bound(instance)
    with suppress(OutOfTime):
        for _ in range(RESTARTS):
            while work < PLACEMENT_WORK and cost(best)[1] > floor:
                best = min(best, current, key=cost)
                tried = itertools.takewhile(lambda _: work < PLACEMENT_WORK, neighbours(current))
                if (better := next((moved for moved in tried if cost(moved) < cost(current)), None)) is None:
                    break
                current = better
            current = best
            for _ in range(3):
                current = next(neighbours(current), current)
    return instance if best is instance.target else Instance.of(instance.problem, replace(instance, target=best).groups)
