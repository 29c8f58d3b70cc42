"""The least weight, in fractions, that satisfies rivals' rows. Rivals and pairs join the program as they are needed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_array

from linkgap.model.network import Floats, Ints
from linkgap.modularity.clock import Clock
from linkgap.modularity.compiled import dice
from linkgap.modularity.highs import INFINITY, Status, new_model, run_linear
from linkgap.modularity.rivals import Rival, RivalFinder
from linkgap.modularity.score import Graph
from linkgap.solvers.fractional.rows import Box, Flows, Rows, box_rows
from linkgap.solvers.instance import NOTHING, Instance

# Each row holds a number for every person, and each community has two rows.
MOST_PEOPLE = 3000
MOST_COMMUNITIES = 200
NEW_ROWS = 25
NEW_PAIRS = 60
# Rivals that have limited a solution are kept at hand, the latest first.
MOST_REMEMBERED = 400
ENOUGH_AT_HAND = 3
SEPARATION_RUNS = 3
# A row may fall short, at this cost for each step. So a program always has a solution, and multipliers.
SHORTFALL_COST = 50.0
# A row counts as broken if it falls short by this many steps, and a pair as worth adding if it saves this share.
BROKEN = 0.05
WORTH_ADDING = 0.005
# A fractional selection becomes a graph in which a step weighs this much.
FINENESS = 1000
# What the Python around a round, each number in its rows, and each pivot for each column cost in work.
ROUND_WORK, CELL_WORK, PIVOT_WORK = 3_000_000, 15, 60


@dataclass(frozen=True, eq=False)
class Point:
    """A solution of the program, on the shrunken network."""

    pairs: Ints
    weights: Floats
    """What is added to each of those pairs."""
    kept: float
    """The share t that the old weights keep."""
    rivals: Sequence[Rival] = ()
    """Those that limit it."""
    most_kept: float = 1.0
    """Proven from the multipliers: no solution of the rows inside the box keeps more."""


NO_WEIGHT = Point(NOTHING, np.zeros(0), 1.0)


def fits(instance: Instance) -> bool:
    """Whether there is something to add, and the program would be small enough to be of use."""
    is_small = instance.network.size <= MOST_PEOPLE and instance.community_count <= MOST_COMMUNITIES
    return instance.adding and is_small and bool(instance.inside.any())


def fractional_graph(instance: Instance, times: Floats) -> Graph:
    """The floor with each candidate chosen so many times, in a unit fine enough to keep the weights whole."""
    floor, pairs = instance.floor, instance.candidates
    scale = FINENESS / pairs.unit.mean()
    added = Graph(floor.size, pairs.firsts, pairs.seconds, (times * pairs.unit * scale).round().astype(np.int64))
    scaled_floor = replace(floor, weights=np.ceil(floor.weights * scale).astype(np.int64))
    return scaled_floor.plus(added.subset(added.weights > 0))


class FractionalProgram:
    """Its pairs are the candidates inside communities.

    With `loops`, each person is also paired with themselves. A loop adds degree and never parts, so half a loop at
    each end does as well as a link between communities. That makes the program a relaxation.
    """

    def __init__(self, instance: Instance, clock: Clock, *, loops: bool) -> None:
        self.instance, self.clock = instance, clock
        self.total = instance.floor.total / instance.step
        self.work = 0
        self._old_degrees = instance.floor.degrees / instance.step
        self._inside = inside = np.flatnonzero(instance.inside)
        pairs, looped = instance.candidates, np.arange(instance.floor.size if loops else 0)
        self._firsts, self._seconds = (np.append(ends[inside], looped) for ends in (pairs.firsts, pairs.seconds))
        self._room = np.append(pairs.room[inside], np.full(len(looped), INFINITY))
        self._remembered: dict[bytes, Rival] = {}
        self._old_leads: dict[bytes, float] = {}
        self._state = dice(instance.seed)

    def kept_by(self, steps: float) -> float:
        """The share t that the old weights keep when so many steps are added."""
        return self.total / (self.total + steps)

    def degrees(self, point: Point) -> Floats:
        ends = np.append(self._firsts[point.pairs], self._seconds[point.pairs])
        return point.kept * self._old_degrees + np.bincount(ends, np.tile(point.weights, 2), len(self._old_degrees))

    def times(self, point: Point) -> Floats:
        """How many times each candidate is chosen, on the network at its own scale."""
        times = np.zeros(len(self._firsts))
        times[point.pairs] = point.weights / point.kept
        candidates = np.zeros(len(self.instance.candidates))
        candidates[self._inside] = times[: len(self._inside)]
        return candidates

    def solve(self, rows_of: Callable[[Flows], Rows], box: Box, start: Point, rounds: int) -> Point:
        """Begin with the pairs and rivals of `start`, and add more for so many rounds, or until none is needed."""
        pairs, rivals, limits = start.pairs, list(start.rivals), box_rows(self.instance, box)
        most_kept = box.most_kept
        for rounds_left in reversed(range(rounds)):
            rows = rows_of(self._flows(rivals)).joined(limits)
            weights, multipliers = self._solve_once(rows, pairs, box)
            binding = multipliers > 0
            costs = self._reduced_costs(rows.only(binding), multipliers[binding])
            most_kept = min(most_kept, self._most_kept(rows, multipliers, costs, box))
            limiting = [rival for rival, binds in zip(rivals, binding, strict=False) if binds]
            kept = max(1 - weights.sum() / self.total, box.least_kept)
            point = Point(pairs[weights > 0], weights[weights > 0], kept, limiting, most_kept)
            if not rounds_left or most_kept < box.least_kept:
                break
            costs[pairs] = 0
            new_pairs, new_rivals = _lowest(costs, -WORTH_ADDING, NEW_PAIRS), self._new_rivals(rows_of, point)
            if not len(new_pairs) and not new_rivals:
                break
            pairs, rivals = np.union1d(pairs, new_pairs), list(_by_key([*rivals, *new_rivals]).values())
        self._remember(point.rivals)
        return point

    def _flows(self, rivals: Sequence[Rival]) -> Flows:
        floor, target = self.instance.floor, self.instance.target
        for rival in rivals:
            if rival.key not in self._old_leads:
                lead = floor.inside_weight(target) - floor.inside_weight(rival.partition(target))
                self._old_leads[rival.key] = lead / self.instance.step
        self.work += CELL_WORK * len(rivals) * floor.size
        return Flows(self.instance, rivals, np.array([self._old_leads[rival.key] for rival in rivals]))

    def _without_additions(self, rows: Rows) -> Floats:
        """Each row's value at t = 1. It shrinks with t = 1 − added / m, so each added step loses 1 / m of it."""
        return rows.old + np.einsum("p,pr->r", self._old_degrees, rows.per_degree)

    def _columns(self, rows: Rows, pairs: Ints) -> Floats:
        firsts, seconds = self._firsts[pairs], self._seconds[pairs]
        is_parted = rows.labels[firsts] != rows.labels[seconds]
        self.work += CELL_WORK * is_parted.size
        shrinking = self._without_additions(rows) / self.total
        return is_parted + rows.per_degree[firsts] + rows.per_degree[seconds] - shrinking

    def _solve_once(self, rows: Rows, pairs: Ints, box: Box) -> tuple[Floats, Floats]:
        """The weight on each of the pairs, and each row's multiplier."""
        count = len(rows.need)
        columns = csr_array(np.vstack([self._columns(rows, pairs), np.eye(count)]))
        costs = np.append(np.ones(len(pairs)), np.full(count, SHORTFALL_COST))
        ranges = np.zeros(len(costs)), np.append(self._room[pairs] * box.most_kept, np.full(count, INFINITY))
        model = new_model(presolve="off")
        model.addRows(count, rows.need - self._without_additions(rows), np.full(count, INFINITY), 0, [], [], [])
        model.addCols(len(costs), costs, *ranges, columns.nnz, columns.indptr, columns.indices, columns.data)
        outcome = run_linear(model, self.clock)
        self.work += ROUND_WORK + PIVOT_WORK * outcome.pivots * columns.shape[0]
        if outcome.status != Status.kOptimal:
            return np.zeros(len(pairs)), np.zeros(count)
        solution = model.getSolution()
        return np.array(solution.col_value[: len(pairs)]), np.maximum(solution.row_dual, 0)

    def _reduced_costs(self, rows: Rows, multipliers: Floats) -> Floats:
        """For every pair. Where one is not negative, it may be too low."""
        per_degree = np.einsum("pr,r->p", rows.per_degree, multipliers)
        shrinking = (self._without_additions(rows) * multipliers).sum() / self.total
        costs = 1 + shrinking - per_degree[self._firsts] - per_degree[self._seconds]
        moving = np.einsum("pr,r->p", rows.labels != self.instance.target[:, None], multipliers)
        at_best = costs - moving[self._firsts] - moving[self._seconds]
        hopeful = np.flatnonzero(at_best < 0)
        is_parted = rows.labels[self._firsts[hopeful]] != rows.labels[self._seconds[hopeful]]
        at_best[hopeful] = costs[hopeful] - np.einsum("er,r->e", is_parted, multipliers)
        self.work += 3 * is_parted.size + CELL_WORK * len(costs)
        return at_best

    def _most_kept(self, rows: Rows, multipliers: Floats, costs: Floats, box: Box) -> float:
        """Any multipliers give a bound, once the pairs that they underrate are given all the weight they can take."""
        underrated = _lowest(costs, 0, len(costs))
        filled = np.minimum(np.cumsum(self._room[underrated] * box.most_kept), self.total * (1 - box.least_kept))
        added = (multipliers * (rows.need - self._without_additions(rows))).sum()
        added += (costs[underrated] * np.diff(filled, prepend=0)).sum()
        return float(1 - added / self.total)

    def _new_rivals(self, rows_of: Callable[[Flows], Rows], point: Point) -> list[Rival]:
        """Those at hand are far cheaper to try than others are to find."""
        rivals = self._broken(list(self._remembered.values()), rows_of, point)
        if len(rivals) < ENOUGH_AT_HAND:
            rivals += self._broken(self._rivals_at(point), rows_of, point)
        return rivals

    def _broken(self, rivals: list[Rival], rows_of: Callable[[Flows], Rows], point: Point) -> list[Rival]:
        """The rivals whose rows the point breaks most, for their size."""
        rows = rows_of(self._flows(rivals))
        values = self._without_additions(rows) + np.einsum("er,e->r", self._columns(rows, point.pairs), point.weights)
        leads = (values - rows.need) / np.sqrt([len(rival.people) for rival in rivals])
        return [rivals[at] for at in _lowest(leads, -BROKEN, NEW_ROWS)]

    def _rivals_at(self, point: Point) -> list[Rival]:
        graph = fractional_graph(self.instance, self.times(point))
        finder = RivalFinder(graph, self.instance.target, False, self._state)
        rivals = finder.assorted(SEPARATION_RUNS)
        self.work += finder.work
        return list(_by_key(rivals).values())

    def _remember(self, rivals: Sequence[Rival]) -> None:
        self._remembered = _by_key([*rivals, *self._remembered.values()][:MOST_REMEMBERED])
        self._old_leads = {key: self._old_leads[key] for key in self._remembered}


def _by_key(rivals: Iterable[Rival]) -> dict[bytes, Rival]:
    return {rival.key: rival for rival in rivals}


def _lowest(values: Floats, below: float, most: int) -> Ints:
    """The places of the lowest values that are below a limit."""
    places = np.flatnonzero(values < below)
    return places[np.argsort(values[places], kind="stable")[:most]]
