"""Look for partitions that beat a target, the cheapest ways first. Finding none proves nothing."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from linkgap.model.network import Floats, Ints
from linkgap.model.partition import differ_among, encode
from linkgap.modularity.annealing import anneal
from linkgap.modularity.clock import Clock
from linkgap.modularity.compiled import adjacency, uniform
from linkgap.modularity.leiden import leiden
from linkgap.modularity.score import Graph, pair_gains, pair_keys, score, score_of, sum_by
from linkgap.modularity.simple_moves import best_moves, chains, inside_change, lone_moves, subtrees
from linkgap.modularity.tabu_sets import profitable_sets

MOST_RIVALS = 400
SWEEPS = 60
FEW_PEOPLE = 200
MOST_CARVED = 400
WALKS = 12


@dataclass(frozen=True, eq=False)
class Rival:
    """A partition, as the people who leave their group and the labels they take. Labels past the groups' are new."""

    people: Ints
    labels: Ints

    @cached_property
    def key(self) -> bytes:
        return self.people.tobytes() + self.labels.tobytes()

    def partition(self, target: Ints) -> Ints:
        labels = target.copy()
        labels[self.people] = self.labels
        return labels


class RivalFinder:
    """Rivals of one target on one graph. With `strict`, a tie counts, unless only people without links differ."""

    def __init__(self, graph: Graph, target: Ints, strict: bool, state: np.ndarray) -> None:
        self.graph, self.target, self.strict, self.state = graph, target, strict, state
        self.links = adjacency(graph)
        self.sums = sum_by(target, graph.degrees)
        self.work = 4 * len(self.links.neighbours) + 20_000
        """Roughly the elementary steps taken so far: a measure of time that is the same on every run."""

    def find(self, runs: int, clock: Clock) -> list[Rival]:
        """The rivals from the first method that finds any, trying at most `runs` randomised searches."""
        if rivals := self.simple() or (self._chains(runs) if self.graph.size > FEW_PEOPLE else []):
            return rivals
        for run, labels in enumerate(self._partitions(runs)):
            if rivals := self.pieces(labels) or (self.carvings(hopeful=run % 4 == 3) if run % 2 else []):
                return rivals
            clock.check()
        return []

    def simple(self) -> list[Rival]:
        """The rivals that move one person, merge two groups or split one along its spanning tree."""
        total, groups = self.graph.scaled_total, len(self.sums)
        floor = (
            -1e-12 * self.graph.total * max(total, self.graph.total)
        )  # Lets ties through; each is then settled in integers.
        facts = (*self.links, self.target, self.sums.astype(float), total)
        found = []

        destinations, gains = best_moves(*facts)
        for person in self._strongest(gains, floor):
            found.append(Rival(np.array([person]), destinations[[person]]))

        # Up to a resolution of 1, whoever gains by standing alone gains more by joining a neighbour.
        if self.graph.resolution > 1:
            for person in self._strongest(lone_moves(*facts), floor):
                found.append(Rival(np.array([person]), np.array([groups])))

        order, ends, volumes, cuts = subtrees(*self.links, self.target)
        products = volumes * (self.sums[self.target[order]] - volumes)
        gains = np.where(products > 0, 2 * products - 4 * total * cuts, -np.inf)
        for place in {self.target[order[place]]: place for place in self._strongest(gains, floor)[::-1]}.values():
            people = np.sort(order[place : ends[place]])
            if 2 * len(people) > np.count_nonzero(members := self.target == self.target[people[0]]):
                people = np.setdiff1d(np.flatnonzero(members & (self.graph.degrees > 0)), people)
            found.append(Rival(people, np.full(len(people), groups)))

        first, second = self.target[self.graph.sources], self.target[self.graph.targets]
        between = first != second
        keys, pair = np.unique(pair_keys(groups, first, second)[between], return_inverse=True)
        first, second = np.divmod(keys, groups)
        gains = 4 * total * np.bincount(pair, self.graph.weights[between]) - 2.0 * self.sums[first] * self.sums[second]
        for at in self._strongest(gains, floor):
            small, large = sorted((first[at], second[at]), key=self.sums.__getitem__)
            people = np.flatnonzero(self.target == small)
            found.append(Rival(people, np.full(len(people), large)))
        return [rival for rival in found if self.beats(rival)]

    def pieces(self, labels: Ints) -> list[Rival]:
        """The rivals inside a partition: small ones make stronger rows than the whole does.

        Score differences add up over the connected pieces of its overlap with the target, so a partition that
        beats the target always yields a rival. The moves out of one group, into one community and between one
        group and one community are tried on their own too.
        """
        self.work += 4 * self.graph.size + 30_000
        aligned = self._align(labels)
        moved = np.flatnonzero((aligned != self.target) & (self.graph.degrees > 0))
        if not len(moved):
            return []
        origin, destination, count = self.target[moved], aligned[moved], len(self.sums) + self.graph.size
        moves = list(dict.fromkeys(zip(origin.tolist(), destination.tolist(), strict=True)))
        found: dict[bytes, Rival] = {}
        for kinds in (origin * count + destination, destination, origin, _connect(moves, origin)):
            for kind in set(kinds.tolist()):
                chosen = kinds == kind
                new = destination[chosen]
                fresh = new >= len(self.sums)
                if fresh.any():
                    new[fresh] = len(self.sums) + encode(new[fresh].tolist())
                rival = Rival(moved[chosen], new)
                found.setdefault(rival.key, rival)
        return [rival for rival in found.values() if self.beats(rival)][:MOST_RIVALS]

    def _chains(self, runs: int) -> list[Rival]:
        """On a large network, a few people who gain by moving together are lost in the noise of a global search."""
        facts = (*self.links, self.target, self.sums.astype(float), self.graph.scaled_total)
        destinations, gains = best_moves(*facts)
        loosest = np.argsort(-gains, kind="stable")[: min(np.count_nonzero(destinations >= 0), self.graph.size // 12)]
        leaders = np.tile(loosest, 1 + runs // 3)
        self.work += 150 * len(leaders) * int(1 + len(self.links.neighbours) / self.graph.size) ** 2
        found = {}
        for people, labels, length in zip(*chains(*facts, destinations, leaders, self.state), strict=True):
            if length:
                order = np.argsort(people[:length])
                rival = Rival(people[order], labels[order])
                found[rival.key] = rival
        return [rival for rival in list(found.values())[:MOST_RIVALS] if self.beats(rival)]

    def carvings(self, *, hopeful: bool) -> list[Rival]:
        """Tabu search for a set that does better as a community of its own. It finds the splits that barely pay."""
        size, target = self.graph.size, self.target
        if size > MOST_CARVED:
            return []
        gains, own = self._pair_gains
        rng, steps = np.random.default_rng(self.state), 3 * int(np.bincount(target).max()) + 10
        starts = np.equal.outer(target[rng.integers(size, size=WALKS)], target) & (rng.random((WALKS, size)) < 0.5)
        self.work += 3 * WALKS * steps * size + 100_000
        # Taking a set out gains the pairs that it joins and loses those that it parts. Counting only half of that
        # loss gives the sets that could pay once the people left behind have moved too.
        profits = (gains, own.sum(axis=1) / 2) if hopeful else (gains + own, own.sum(axis=1))
        sets = {found.tobytes(): found for found in profitable_sets(*profits, starts, steps, self.state) if found.any()}
        partitions = [np.where(found, len(self.sums), target) for found in sets.values()]
        if hopeful:
            partitions = [self._leiden(encode(labels.tolist())) for labels in partitions[:4]]
        return list({rival.key: rival for labels in partitions for rival in self.pieces(labels)}.values())

    @cached_property
    def _pair_gains(self) -> tuple[Floats, Floats]:
        """For every pair, and for the pairs inside groups, in units of an average link."""
        gains = pair_gains(self.graph, self.graph.degrees, self.graph.total) / score_of(
            self.graph, float(self.graph.weights.mean()), 0
        )
        return gains, gains * np.equal.outer(self.target, self.target)

    def gain(self, rival: Rival) -> int:
        """The rival's score minus the target's, exactly."""
        self.work += self.graph.size // 2 + 200 * len(rival.people) + 15_000
        inside = inside_change(*self.links[:3], self.target, rival.partition(self.target), rival.people)
        changes, groups = defaultdict[int, int](int), len(self.sums)
        columns = self.target[rival.people], rival.labels, self.graph.degrees[rival.people]
        for origin, destination, degree in zip(*(column.tolist() for column in columns), strict=True):
            changes[origin] -= degree
            changes[destination] += degree
        squares = sum((2 * int(self.sums[c] if c < groups else 0) + change) * change for c, change in changes.items())
        return score_of(self.graph, int(inside), squares)

    def beats(self, rival: Rival) -> bool:
        gain = self.gain(rival)
        if gain or not self.strict:
            return gain > 0
        return differ_among(rival.partition(self.target), self.target, self.graph.degrees > 0)

    def best(self, runs: int, clock: Clock) -> Ints:
        """The best partition that `runs` randomised searches find, or as many as there is time for."""
        best, best_score = self.target, score(self.graph, self.target)
        for labels in self._partitions(runs):
            if (value := score(self.graph, labels := self._settle(labels))) > best_score:
                best, best_score = labels, value
            if not clock.remaining:
                break
        return encode(best.tolist())

    def _partitions(self, runs: int) -> Iterator[Ints]:
        """Leiden from the target, then annealing from the target by turns with Leiden from scratch."""
        mean_weight = self.graph.total / max(len(self.graph.weights), 1)
        for run in range(runs):
            if run == 0:
                yield self._leiden(self.target)
            elif run % 3 == 2:
                yield self._settle(np.arange(self.graph.size))
            else:
                heat = mean_weight * 0.1 * 8 ** uniform(self.state)
                sweeps = SWEEPS * (1 + min(run // 10, 7))
                yield self.annealed(heat, sweeps)

    def annealed(self, heat: float, sweeps: int) -> Ints:
        """The best other partition met while cooling the target from `heat`, which is measured in link weight."""
        self.work += sweeps * (8 * self.graph.size + len(self.links.neighbours))
        return anneal(*self.links, self.target, heat, sweeps, self.state, float(self.graph.resolution))

    def _leiden(self, start: Ints) -> Ints:
        self.work += 30 * len(self.links.neighbours) + 30_000
        return leiden(self.links, start, self.state, float(self.graph.resolution))

    def _settle(self, labels: Ints) -> Ints:
        """Repeat Leiden until a pass gains nothing."""
        value = score(self.graph, labels)
        for _ in range(10):
            labels = self._leiden(labels)
            value, previous = score(self.graph, labels), value
            if value <= previous:
                break
        return labels

    def _align(self, labels: Ints) -> Ints:
        """Give each community the label of a group that it overlaps, the heaviest overlaps first, or a new one."""
        groups = len(self.sums)
        cells, cell = np.unique(labels * groups + self.target, return_inverse=True)
        names = groups + np.arange(labels.max() + 1)
        taken = set()
        for key in cells[np.argsort(-np.bincount(cell, self.links.degrees), kind="stable")].tolist():
            community, group = divmod(key, groups)
            if group not in taken and names[community] >= groups:
                names[community] = group
                taken.add(group)
        return names[labels]

    @staticmethod
    def _strongest(gains: np.ndarray, floor: float) -> list[int]:
        hits = np.flatnonzero(gains >= floor)
        return hits[np.argsort(-gains[hits], kind="stable")[:MOST_RIVALS]].tolist()


def _connect(moves: list[tuple[int, int]], origins: Ints) -> Ints:
    """The piece that each origin lies in, when every move joins its two labels."""
    parent: dict[int, int] = {}

    def root(label: int) -> int:
        while (above := parent.get(label, label)) != label:
            parent[label], label = parent.get(above, above), above
        return label

    for origin, destination in moves:
        parent[root(origin)] = root(destination)
    return np.array([root(origin) for origin in origins.tolist()])
