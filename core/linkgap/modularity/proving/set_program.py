"""The modularity program on whole communities (Aloise and others).

Give each node a price such that no set's gain exceeds its prices. A partition's gain is then the sum of all prices
less its communities' shortfalls, so a rival can only use sets whose shortfall is within the slack. There are few of
those: list them all, and see whether any of them fit together.
"""

import math
from collections.abc import Generator
from contextlib import suppress
from typing import TypeVar

import highspy
import numpy as np
from scipy.sparse import csr_array

from linkgap.model.network import Floats
from linkgap.modularity.clock import Clock, OutOfTime
from linkgap.modularity.highs import INFINITY, Status, new_model, run_integer, run_linear
from linkgap.modularity.proving.component import Component, Steps
from linkgap.modularity.proving.sets import (
    LINEAR_TOLERANCE,
    PROFIT_TOLERANCE,
    Pricing,
    Sets,
    TooManySets,
    appraise,
    profitable,
)
from linkgap.modularity.proving.walks import Walker

# Free prices swing wildly from round to round. So moving one from its natural value has a cost, which rises by these
# steps: (width for each root of the degree, cost for each unit).
DRIFT_COSTS = ((0.03, 0.002), (0.06, 0.006), (0.12, 0.015), (0.25, 0.03), (np.inf, 0.06))
# A set that falls short of its prices by less than this is a good start for pricing.
NEAR_TIGHT = 0.2
# Walks that find nothing are repeated with this much more effort.
EFFORT_GROWTH = 3
# Partitions that floats cannot tell from a rival are ruled out one by one, up to this many.
MOST_TIES = 50
# The work of a pivot, of a round, and of each node in a round, as measured.
PIVOT_WORK, ROUND_WORK, SIZE_WORK = 50_000, 500_000, 10_000

Outcome = TypeVar("Outcome")


def _counted(steps: Generator[int, None, Outcome]) -> Generator[int, None, tuple[Outcome, int]]:
    """Pass the steps on, and return their outcome with their total work."""
    total = 0
    try:
        while True:
            work = next(steps)
            total += work
            yield work
    except StopIteration as stop:
        return stop.value, total


class SetProgram:
    """Gains and prices are in the component's `unit`."""

    def __init__(self, component: Component, pricing: Pricing) -> None:
        self.component, self.pricing = component, pricing
        self.prices = self._natural_prices()
        self.model = self._price_model(self.prices)
        self.sets: Sets = np.zeros((0, component.size), dtype=bool)
        self.gains, self.profits = np.zeros(0), np.zeros(0)
        self.keys: set[bytes] = set()
        self.walker = Walker(component)
        self._add(np.equal.outer(np.unique(component.labels), component.labels))

    def steps(self, clock: Clock) -> Steps:
        """Work towards deciding the component. Ends early on too many sets."""
        component = self.component
        with suppress(TooManySets):
            while (yield from self._find_prices(clock)):
                if self._slack > 0:
                    self._fit_together(self.sets[self.profits >= -self._slack - PROFIT_TOLERANCE], clock)
                yield 0
                sets, excess = yield from self.pricing.list_sets(self.prices, max(self._slack, 0), clock)
                if math.isinf(excess):
                    if self._add(sets):
                        continue
                    return
                self._limit(excess)
                if not component.decided and self._fit_together(sets, clock):
                    component.close()
                return

    def _natural_prices(self) -> Floats:
        """Share each pair's gain evenly between its two ends, in the communities to beat.

        That treats a set and the rest of its community alike, which keeps the listing small.
        """
        component, labels = self.component, self.component.labels
        starts, neighbours, weights, degrees = component.links
        nodes = np.repeat(np.arange(component.size), np.diff(starts))
        inside = np.bincount(nodes, weights * (labels[nodes] == labels[neighbours]), component.size)
        others = np.bincount(labels, degrees)[labels] - degrees
        return inside / 2 - component.crowding * degrees * others

    def _price_model(self, natural: Floats) -> highspy.Highs:
        """Minimise the sum of the prices, and the cost of their drift."""
        size, part = self.component.size, self.component.part
        nodes, zeros, ones = np.arange(size, dtype=np.int32), np.zeros(size), np.ones(size)
        model = new_model(presolve="off", primal_feasibility_tolerance=LINEAR_TOLERANCE)
        model.addVars(size, zeros, np.full(size, INFINITY))
        model.changeColsCost(size, nodes, ones)
        model.addRows(size, natural, natural, size, nodes, nodes, ones)
        spread = np.sqrt(part.degrees / part.graph.weights.mean())
        widths, costs, signs = np.array([(*step, sign) for step in DRIFT_COSTS for sign in (1, -1)]).T
        count = size * len(signs)
        entries = count, np.arange(count, dtype=np.int32), np.tile(nodes, len(signs)), np.repeat(signs, size)
        model.addCols(count, np.repeat(costs, size), np.zeros(count), np.outer(widths, spread).ravel(), *entries)
        return model

    @property
    def _slack(self) -> float:
        """How far a rival may fall short of the sum of the prices."""
        return float(self.prices.sum()) - self.component.needed / self.component.unit

    def _limit(self, excess: float) -> None:
        self.component.limit((self.prices.sum() + excess) * self.component.unit)

    def _add(self, sets: Sets) -> bool:
        """Require the prices of each set to cover its gain. False if none is new, which only rounding can cause."""
        rows_by_key = {packed.tobytes(): row for row, packed in enumerate(np.packbits(sets, axis=1))}
        sets = sets[[row for key, row in rows_by_key.items() if key not in self.keys]]
        self.keys.update(rows_by_key)
        gains, _, _ = appraise(*self.component.links, self.component.crowding, self.prices, sets)
        rows, count = csr_array(sets.astype(float)), len(sets)
        self.model.addRows(count, gains, np.full(count, INFINITY), rows.nnz, rows.indptr[:-1], rows.indices, rows.data)
        self.sets = np.vstack([self.sets, sets])
        self.gains = np.append(self.gains, gains)
        return count > 0

    def _find_prices(self, clock: Clock) -> Generator[int, None, bool]:
        """Raise the prices until no set is found that has a profit. False if the linear program fails.

        Walks find most sets. Exact pricing has its turn when they fail, or have cost as much as it did last time.
        """
        credit = 0
        while True:
            status, pivots = run_linear(self.model, clock)
            if status != Status.kOptimal:
                return False
            solution = self.model.getSolution()
            self.prices = np.array(solution.col_value[: self.component.size])
            self.profits = self.gains - solution.row_value[self.component.size :]
            linear_work = PIVOT_WORK * pivots + ROUND_WORK + SIZE_WORK * self.component.size
            yield linear_work
            if self._slack > 0 and self._round(np.array(solution.row_dual[self.component.size :])):
                continue
            sets, work = yield from _counted(self._walk(clock))
            credit += linear_work + work
            if credit > 0 or not len(sets):
                (more, excess), work = yield from _counted(self.pricing.search(self.prices, clock))
                sets = np.vstack([sets, more])
                credit = -work
                self._limit(excess)
            if not len(sets):
                return True
            if not self._add(sets):
                return False

    def _round(self, shares: Floats) -> bool:
        """Make a partition of the sets that the linear program uses most. If it is a rival, price around it instead."""
        component, before = self.component, self.component.gain
        used = np.flatnonzero(shares > PROFIT_TOLERANCE)
        sets = self.sets[used[np.argsort(-shares[used], kind="stable")]]
        if len(sets):
            labels = np.where(sets.any(axis=0), sets.argmax(axis=0), -1 - np.arange(component.size))
            component.polish(labels, self.walker.state)
        if component.gain == before:
            return False
        for node, natural in enumerate(self._natural_prices().tolist()):
            self.model.changeRowBounds(node, natural, natural)
        self._add(np.equal.outer(np.unique(component.labels), component.labels))
        return True

    def _walk(self, clock: Clock) -> Generator[int, None, Sets]:
        """Sets with a profit, from walks that try harder while they find none."""
        near_tight, effort = self.sets[self.profits > -NEAR_TIGHT], 1
        while True:
            clock.check()
            sets, work = self.walker.search(self.prices, near_tight, effort)
            sets = profitable(self.component, sets, self.prices)
            yield work
            effort *= EFFORT_GROWTH
            if len(sets) or effort > self.pricing.walking_effort:
                return sets

    def _fit_together(self, sets: Sets, clock: Clock) -> bool:
        """Consider the partitions into these sets that could be rivals, the best first. True if none is left."""
        component, size = self.component, self.component.size
        gains, costs, weakest = appraise(*component.links, component.crowding, self.prices, sets)
        # No member of a community of a best partition gains by leaving it.
        usable = (weakest > -PROFIT_TOLERANCE) & sets.any(axis=1)
        sets, shortfalls = sets[usable], (costs - gains)[usable]
        if not sets.any(axis=0).all():
            return True
        columns, count = csr_array(sets).astype(float), len(sets)
        everything = np.arange(count, dtype=np.int32)
        model = new_model()
        model.addRows(size, np.ones(size), np.ones(size), 0, [], [], [])
        entries = columns.nnz, columns.indptr[:-1], columns.indices, columns.data
        model.addCols(count, shortfalls, np.zeros(count), np.ones(count), *entries)
        model.changeColsIntegrality(count, everything, np.full(count, highspy.HighsVarType.kInteger.value, np.uint8))
        model.addRow(-INFINITY, INFINITY, count, everything, shortfalls)
        for _ in range(MOST_TIES):
            # HiGHS works within tolerances of its own, so it is allowed a little more than a rival is.
            model.changeRowBounds(size, -INFINITY, self._slack + 10 * PROFIT_TOLERANCE)
            status = run_integer(model, clock)
            if status in (Status.kTimeLimit, Status.kInterrupt):
                raise OutOfTime
            if status != Status.kOptimal:
                return status == Status.kInfeasible
            chosen = np.flatnonzero(np.array(model.getSolution().col_value) > 0.5).astype(np.int32)
            component.consider(sets[chosen].argmax(axis=0))
            if component.decided:
                break
            model.addRow(-INFINITY, len(chosen) - 1, len(chosen), chosen, np.ones(len(chosen)))
        return False
