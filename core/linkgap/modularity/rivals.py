"""Look for partitions that beat a target, the cheapest ways first. Finding none proves nothing."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from linkgap.model.network import Floats, Ints
from linkgap.model.partition import differ_among, encode
from linkgap.modularity.annealing import anneal
from linkgap.modularity.clock import Clock
from linkgap.modularity.compiled import adjacency, uniform
from linkgap.modularity.leiden import leiden
from linkgap.modularity.overlap import align, small_changes
from linkgap.modularity.score import Graph, pair_gains, pair_keys, score, score_of, sum_by
from linkgap.modularity.simple_moves import best_moves, chains, inside_change, lone_moves, subtrees
from linkgap.modularity.tabu_sets import profitable_sets

# More rivals at once cost more to rate than they teach.
MOST_RIVALS = 400
# Floats may be wrong by this share of the largest term. A move that comes so near is rated again in integers.
NEAR_TIE = 1e-12
# Past this many people with links, chains of moves are tried. One person in so many leads one, the loosest first.
FEW_PEOPLE, PEOPLE_A_CHAIN = 200, 12
# Carving needs the gains of all pairs, so it stops at this many people with links.
MOST_CARVED = 400
# Each walk takes a few steps for each member of the largest group. A few of the hopeful sets go on to Leiden.
WALKS, STEPS_A_MEMBER, EXTRA_STEPS, MOST_HOPEFUL = 12, 3, 10, 4
# Annealing starts at between 0.1 and 0.8 of an average link, and sweeps for longer after every ten runs in vain.
LEAST_HEAT, HEAT_RANGE = 0.1, 8
SWEEPS, RUNS_A_LENGTHENING, MOST_LENGTHENINGS = 60, 10, 7
MOST_LEIDEN_PASSES = 10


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
        self.linked = graph.degrees > 0
        self.sums = sum_by(target, graph.degrees)
        self.work = 4 * len(self.links.neighbours) + 20_000
        """Roughly the elementary steps taken so far, by measured rates: a time that is the same on every run."""

    def find(self, runs: int, clock: Clock) -> list[Rival]:
        """The rivals from the first method that finds any, trying at most `runs` randomised searches."""
        if rivals := self.simple() or self._chains(runs):
            return rivals
        for run, labels in enumerate(self._partitions(runs)):
            rivals = self.pieces(labels)
            if not rivals and run % 2:
                rivals = self.carvings(hopeful=run % 4 == 3)
            if rivals:
                return rivals
            clock.check()
        return []

    def assorted(self, runs: int) -> list[Rival]:
        """The rivals from every method, for a linear program that needs many different ones."""
        rivals = self.simple() + self.carvings(hopeful=False)
        for labels in self._partitions(runs):
            rivals += self.pieces(labels)
        return rivals

    def simple(self) -> list[Rival]:
        """The rivals that move one person, split a group along its spanning tree, or merge two."""
        return [rival for rival in (*self._moves(), *self._splits(), *self._merges()) if self.beats(rival)]

    def pieces(self, labels: Ints) -> list[Rival]:
        """The rivals inside a partition: small ones make stronger rows than the whole does.

        A partition that beats the target always yields one.
        """
        self.work += 4 * self.graph.size + 30_000
        aligned = align(labels, self.target, self.links.degrees)
        moved = np.flatnonzero((aligned != self.target) & self.linked)
        changes = (Rival(*change) for change in small_changes(self.target, aligned, moved))
        return self._winners(changes)[:MOST_RIVALS]

    def carvings(self, *, hopeful: bool) -> list[Rival]:
        """Tabu search for a set that does better as a community of its own. It finds the splits that barely pay."""
        groups = self.target[self.linked]
        size = len(groups)
        if not 0 < size <= MOST_CARVED:
            return []
        gains, own = self._pair_gains
        rng = np.random.default_rng(self.state)
        starts = np.equal.outer(groups[rng.integers(size, size=WALKS)], groups) & (rng.random((WALKS, size)) < 0.5)
        steps = STEPS_A_MEMBER * int(np.bincount(groups).max()) + EXTRA_STEPS
        self.work += 3 * WALKS * steps * size + 100_000
        # Taking a set out gains the pairs that it joins and loses those that it parts. Counting only half of that
        # loss gives the sets that could pay once the people left behind have moved too.
        profits = (gains, own.sum(axis=1) / 2) if hopeful else (gains + own, own.sum(axis=1))
        carved = np.zeros((WALKS, self.graph.size), dtype=bool)
        carved[:, self.linked] = profitable_sets(*profits, starts, steps, self.state)
        sets = {members.tobytes(): members for members in carved if members.any()}
        partitions = [np.where(members, len(self.sums), self.target) for members in sets.values()]
        if hopeful:
            partitions = [self._leiden(encode(labels.tolist())) for labels in partitions[:MOST_HOPEFUL]]
        return list({rival.key: rival for labels in partitions for rival in self.pieces(labels)}.values())

    def gain(self, rival: Rival) -> int:
        """The rival's score minus the target's, exactly."""
        self.work += self.graph.size // 2 + 200 * len(rival.people) + 15_000
        starts, neighbours, weights, _ = self.links
        inside = inside_change(starts, neighbours, weights, self.target, rival.partition(self.target), rival.people)
        changes = defaultdict[int, int](int)
        columns = self.target[rival.people], rival.labels, self.graph.degrees[rival.people]
        for origin, destination, degree in zip(*(column.tolist() for column in columns), strict=True):
            changes[origin] -= degree
            changes[destination] += degree
        squares = 0
        for label, change in changes.items():
            before = int(self.sums[label]) if label < len(self.sums) else 0
            squares += (before + change) ** 2 - before**2
        return score_of(self.graph, int(inside), squares)

    def beats(self, rival: Rival) -> bool:
        gain = self.gain(rival)
        if gain or not self.strict:
            return gain > 0
        return differ_among(rival.partition(self.target), self.target, self.linked)

    def best(self, runs: int, clock: Clock) -> Ints:
        """The best partition that `runs` randomised searches find, or as many as there is time for."""
        best, best_score = self.target, score(self.graph, self.target)
        for start in self._partitions(runs):
            labels, value = self._climb(start)
            if value > best_score:
                best, best_score = labels, value
            if not clock.remaining:
                break
        return encode(best.tolist())

    def annealed(self, heat: float, sweeps: int) -> Ints:
        """The best other partition met while cooling the target from `heat`, which is measured in link weight."""
        self.work += sweeps * (8 * self.graph.size + len(self.links.neighbours))
        return anneal(*self.links, self.target, heat, sweeps, self.state, float(self.graph.resolution))

    def _moves(self) -> Iterator[Rival]:
        destinations, gains = best_moves(*self._kernel_arguments)
        for person in self._promising(gains):
            yield Rival(np.array([person]), destinations[[person]])
        # Up to a resolution of 1, whoever gains by standing alone gains more by joining a neighbour.
        if self.graph.resolution > 1:
            for person in self._promising(lone_moves(*self._kernel_arguments)):
                yield Rival(np.array([person]), np.array([len(self.sums)]))

    def _splits(self) -> Iterator[Rival]:
        """The best split of each group, in which the smaller side moves."""
        order, ends, volumes, cuts = subtrees(*self.links, self.target)
        products = volumes * (self.sums[self.target[order]] - volumes)
        gains = np.where(products > 0, self._estimate(-cuts, -2 * products), -np.inf)
        best_places = {self.target[order[place]]: place for place in reversed(self._promising(gains))}
        for group, place in best_places.items():
            people, members = np.sort(order[place : ends[place]]), self.target == group
            if 2 * len(people) > np.count_nonzero(members):
                people = np.setdiff1d(np.flatnonzero(members & self.linked), people)
            yield Rival(people, np.full(len(people), len(self.sums)))

    def _merges(self) -> Iterator[Rival]:
        groups = len(self.sums)
        ends = self.target[self.graph.sources], self.target[self.graph.targets]
        between = ends[0] != ends[1]
        keys, pair = np.unique(pair_keys(groups, *ends)[between], return_inverse=True)
        first, second = np.divmod(keys, groups)
        weights = np.bincount(pair, self.graph.weights[between])
        for at in self._promising(self._estimate(weights, 2.0 * self.sums[first] * self.sums[second])):
            small, large = sorted((first[at], second[at]), key=self.sums.__getitem__)
            people = np.flatnonzero(self.target == small)
            yield Rival(people, np.full(len(people), large))

    def _chains(self, runs: int) -> list[Rival]:
        """On a large network, a few people who gain by moving together are lost in the noise of a global search."""
        size = np.count_nonzero(self.linked)
        if size <= FEW_PEOPLE:
            return []
        destinations, gains = best_moves(*self._kernel_arguments)
        count = min(np.count_nonzero(destinations >= 0), size // PEOPLE_A_CHAIN)
        leaders = np.tile(np.argsort(-gains, kind="stable")[:count], 1 + runs // 3)
        self.work += 150 * len(leaders) * int(1 + len(self.links.neighbours) / size) ** 2
        moves = chains(*self._kernel_arguments, destinations, leaders, self.state)
        found = {}
        for people, labels, length in zip(*moves, strict=True):
            if length:
                order = np.argsort(people[:length])
                rival = Rival(people[order], labels[order])
                found[rival.key] = rival
        return self._winners(list(found.values())[:MOST_RIVALS])

    def _partitions(self, runs: int) -> Iterator[Ints]:
        """Leiden from the target, then annealing from the target by turns with Leiden from scratch."""
        mean_weight = self.graph.total / max(len(self.graph.weights), 1)
        for run in range(runs):
            if run == 0:
                yield self._leiden(self.target)
            elif run % 3 == 2:
                yield self._climb(np.arange(self.graph.size))[0]
            else:
                heat = mean_weight * LEAST_HEAT * HEAT_RANGE ** uniform(self.state)
                yield self.annealed(heat, SWEEPS * (1 + min(run // RUNS_A_LENGTHENING, MOST_LENGTHENINGS)))

    def _leiden(self, start: Ints) -> Ints:
        self.work += 30 * len(self.links.neighbours) + 30_000
        return leiden(self.links, start, self.state, float(self.graph.resolution))

    def _climb(self, labels: Ints) -> tuple[Ints, int]:
        """Repeat Leiden until a pass gains nothing. Returns the partition and its score."""
        value = score(self.graph, labels)
        for _ in range(MOST_LEIDEN_PASSES):
            previous = value
            labels = self._leiden(labels)
            value = score(self.graph, labels)
            if value <= previous:
                break
        return labels, value

    def _winners(self, rivals: Iterable[Rival]) -> list[Rival]:
        return [rival for rival in {rival.key: rival for rival in rivals}.values() if self.beats(rival)]

    def _estimate(self, inside_weights: np.ndarray, squares: Floats) -> Floats:
        """Changes in score, on the scale that the kernels use."""
        return score_of(self.graph, inside_weights, squares) / self.graph.resolution.numerator

    def _promising(self, gains: Floats) -> list[int]:
        """The places of the gains that win or nearly tie, the highest first."""
        largest_term = self.graph.total * max(self.graph.scaled_total, self.graph.total)
        hits = np.flatnonzero(gains >= -NEAR_TIE * largest_term)
        return hits[np.argsort(-gains[hits], kind="stable")[:MOST_RIVALS]].tolist()

    @cached_property
    def _kernel_arguments(self) -> tuple[Ints, Ints, Floats, Floats, Ints, Floats, float]:
        return (*self.links, self.target, self.sums.astype(float), self.graph.scaled_total)

    @cached_property
    def _pair_gains(self) -> tuple[Floats, Floats]:
        """For every pair of people with links, and for those inside groups, in units of an average link."""
        graph, groups = self.graph.among(np.flatnonzero(self.linked)), self.target[self.linked]
        gains = pair_gains(graph, graph.degrees, graph.total) / score_of(graph, float(graph.weights.mean()), 0)
        return gains, gains * np.equal.outer(groups, groups)
