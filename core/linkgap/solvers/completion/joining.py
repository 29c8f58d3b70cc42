"""Completions in which every unknown person goes with one of the groups."""

import itertools
import random
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from linkgap.model.network import Ints
from linkgap.model.partition import encode
from linkgap.modularity.clock import Clock, OutOfTime
from linkgap.modularity.compiled import Adjacency, adjacency
from linkgap.modularity.detection import good_partition
from linkgap.modularity.score import Graph, score
from linkgap.solvers.belief import UNKNOWN, Belief
from linkgap.solvers.instance import Instance
from linkgap.solvers.obstacles import cut_off_people, lone_people
from linkgap.solvers.quick_bound import quick_bound
from linkgap.solvers.search.effort import MILLISECOND, SECOND
from linkgap.solvers.search.estimate import estimate

RESTARTS = 20
# Restarts from nothing are a Python loop over the links, so a larger network gets fewer.
RESTART_LINK_ENDS = 20_000
PLACEMENT_WORK = 3 * SECOND
MOVES_A_KICK = 3
# With more groups than this, a person is tried only in their contacts' groups.
FEW_GROUPS = 4


def join_by_modularity(graph: Graph, belief: Belief, seed: int, clock: Clock) -> Ints:
    """The completion of highest modularity that a local search finds. People who are adrift stay apart."""
    communities = good_partition(graph, seed, clock)
    fixed = belief.groups.copy()
    strays = np.where(graph.degrees > 0, communities, UNKNOWN)[belief.adrift]
    fixed[belief.adrift] = belief.group_count + encode(strays.tolist())
    is_fixed = fixed != UNKNOWN

    votes = Counter(zip(communities[is_fixed].tolist(), fixed[is_fixed].tolist(), strict=True))
    majority = dict(reversed([pair for pair, _ in votes.most_common()]))
    by_community = np.where(is_fixed, fixed, [majority.get(community, UNKNOWN) for community in communities.tolist()])
    links, rng, free = adjacency(graph), random.Random(seed), np.flatnonzero(~is_fixed).tolist()
    starts = [by_community, *[fixed] * min(RESTARTS, RESTART_LINK_ENDS // len(links.neighbours))]
    placements = (_move_until_still(links, graph.scaled_total, start, free, rng) for start in starts)
    return max(placements, key=lambda labels: score(graph, labels))


def _move_until_still(links: Adjacency, scaled_total: float, start: Ints, free: list[int], rng: random.Random) -> Ints:
    """Move the free people, some of them still unplaced, to their best neighbouring group until none gains."""
    starts, neighbours, weights, degrees = (column.tolist() for column in links)
    labels, placed = start.tolist(), start != UNKNOWN
    sums = np.bincount(start[placed], links.degrees[placed]).tolist()
    moved = True
    while moved:
        moved = False
        for person in rng.sample(free, len(free)):
            own, degree = labels[person], degrees[person]
            share = degree / (2 * scaled_total)
            pull = {own: (share + 1e-9) * degree}  # Their own degree is in their group's sum, and a tie keeps them.
            for at in range(starts[person], starts[person + 1]):
                label = labels[neighbours[at]]
                pull[label] = pull.get(label, 0) + weights[at]
            gains = {label: weight - share * sums[label] for label, weight in pull.items() if label != UNKNOWN}
            best = max(gains, key=gains.__getitem__, default=own)
            if best != own:
                sums[best] += degree
                if own != UNKNOWN:
                    sums[own] -= degree
                labels[person], moved = best, True
    return np.array(labels)


def join_for_size(instance: Instance, clock: Clock) -> Ints:
    """Move unknown people between the groups while that makes a quick estimate of the answer smaller."""
    placer = _Placer(instance, clock)
    with suppress(OutOfTime):
        placer.run()
    return placer.best


class _Placer:
    """A local search over placements, which is kicked out of each local optimum by a few random moves."""

    def __init__(self, instance: Instance, clock: Clock) -> None:
        self.instance, self.clock, self.best = instance, clock, instance.target
        self._free = np.flatnonzero(~instance.belief.known & ~instance.belief.adrift).tolist()
        self._rng = random.Random(instance.seed)
        self._costs: dict[bytes, tuple[float, ...]] = {}
        self._work = 0

    def run(self) -> None:
        least_size = 0 if self.instance.adding else quick_bound(self.instance)
        current: Ints | None = self.best
        for _ in range(RESTARTS):
            while current is not None and self._has_work_left() and self._size(self.best) > least_size:
                self.best = min(self.best, current, key=self._cost)
                current = self._better_than(current)
            current = self.best
            for _ in range(MOVES_A_KICK):
                current = next(self._neighbours(current), current)

    def _size(self, target: Ints) -> float:
        return self._cost(target)[1]

    def _has_work_left(self) -> bool:
        return self._work < PLACEMENT_WORK

    def _better_than(self, target: Ints) -> Ints | None:
        tried = itertools.takewhile(lambda _: self._has_work_left(), self._neighbours(target))
        return next((moved for moved in tried if self._cost(moved) < self._cost(target)), None)

    def _cost(self, target: Ints) -> tuple[float, ...]:
        """The people who make it impossible, the estimated size, and then how poorly it fits as the links stand."""
        if (key := target.tobytes()) not in self._costs:
            trial = self.instance.with_target(target)
            blocked = len(lone_people(trial)) + len(cut_off_people(trial))
            solution, spent = (None, 0) if blocked else estimate(trial, self.clock)
            self._work += spent + MILLISECOND + 100 * len(trial.candidates)
            self._costs[key] = blocked, np.inf if solution is None else solution.size, -score(trial.network, target)
        return self._costs[key]

    def _neighbours(self, target: Ints) -> Iterator[Ints]:
        """The placements that differ in one person. A group of one is always worth a try, since it needs company."""
        graph, groups = self.instance.network, set(range(self.instance.belief.group_count))
        for person in self._rng.sample(self._free, len(self._free)):
            options = groups
            if len(groups) > FEW_GROUPS:
                contacts = np.append(graph.sources[graph.targets == person], graph.targets[graph.sources == person])
                options = groups & {*target[contacts].tolist(), *np.flatnonzero(np.bincount(target) == 1).tolist()}
            for group in sorted(options - {target[person]}):
                moved = target.copy()
                moved[person] = group
                yield moved
