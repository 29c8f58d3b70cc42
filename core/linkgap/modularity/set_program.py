"""The modularity program on whole communities (Aloise and others), for where the one on pairs leaves a gap.

Give each node a price such that no set's gains exceed its prices. A partition's gains are then the sum of all prices
less its communities' shortfalls, so a rival can only use sets whose shortfall is within the slack. There are few of
those: list them all, and see whether any of them fit together.
"""

import itertools
from collections.abc import Generator, Iterator

import highspy
import numpy as np
from scipy.sparse import csr_array

from linkgap.model.network import Floats
from linkgap.modularity import pricing
from linkgap.modularity.clock import Clock, OutOfTime
from linkgap.modularity.compiled import dice
from linkgap.modularity.component import Component
from linkgap.modularity.highs import INFINITY, Status, new_model, run_integer, run_linear
from linkgap.modularity.pricing import PROFIT_TOLERANCE
from linkgap.modularity.score import score_of

MOST_NODES = 500
MOST_SETS = 60_000
MOST_WALKS = 60
# The cost of moving a price from its natural value rises by these steps: (width per root of degree, cost per unit).
DRIFT_COSTS = ((0.03, 0.002), (0.06, 0.006), (0.12, 0.015), (0.25, 0.03), (np.inf, 0.06))
MOST_TIES = 50


class SetProgram:
    """Gains and prices are in units of an average link."""

    def __init__(self, component: Component) -> None:
        self.component, size = component, component.size
        mean_weight = float(component.graph.weights.mean())
        self.unit = score_of(component.graph, mean_weight, 0, component.total)
        self.gains = component.gains / self.unit
        self.state = dice(size)
        # Sharing each community's gains evenly between the two ends of each pair treats a set and the rest of its
        # community alike, which keeps the exhaustive search small.
        self.natural = (self.gains * np.equal.outer(component.labels, component.labels)).sum(axis=1) / 2
        self.prices = self.natural
        self.model = new_model(presolve="off")
        self.model.addVars(size, np.zeros(size), np.full(size, INFINITY))
        self.model.changeColsCost(size, np.arange(size, dtype=np.int32), np.ones(size))
        nodes = np.arange(size, dtype=np.int32)
        self.model.addRows(size, self.natural, self.natural, size, nodes, nodes, np.ones(size))
        spread = np.sqrt(component.graph.degrees / mean_weight)
        for (width, cost), sign in itertools.product(DRIFT_COSTS, (1.0, -1.0)):
            entries = size, nodes, nodes, np.full(size, sign)
            self.model.addCols(size, np.full(size, cost), np.zeros(size), width * spread, *entries)
        self.sets = np.zeros((0, size), dtype=bool)
        self._add(np.equal.outer(np.unique(component.labels), component.labels))

    def steps(self, clock: Clock) -> Iterator[int]:
        """Work towards settling the component, yielding the work of each step. Ends early on too many sets."""
        component = self.component
        while (yield from self._find_prices(clock)):
            if self._slack > 0:
                self._fit_together(self.sets[self._profits(self.sets) >= self._floor], clock)
            yield 0
            sets = yield from self._list_sets(clock)
            if sets is None:
                continue
            if len(sets) < MOST_SETS:
                component.limit((self.prices.sum() + component.size * PROFIT_TOLERANCE) * self.unit)
                if not component.settled and self._fit_together(sets, clock):
                    component.close()
            return

    def _list_sets(self, clock: Clock) -> Generator[int, None, np.ndarray | None]:
        """Every set that a rival could use, or None if one turns out to exceed its prices."""
        tree, floor, seen = pricing.Tree.root(self.gains, self.prices, MOST_SETS), self._floor, 0
        while True:
            clock.check()
            tree.counts[pricing.WORK] = 0
            complete = pricing.explore(tree, floor, 20_000_000)
            sets = tree.found[: tree.counts[pricing.FOUND]]
            if self._add(sets[seen:][self._profits(sets[seen:]) > PROFIT_TOLERANCE][:200]):
                return None
            if (seen := len(sets)) == MOST_SETS or complete:
                return sets
            yield int(tree.counts[pricing.WORK])

    @property
    def _slack(self) -> float:
        return float(self.prices.sum()) - self.component.needed / self.unit

    @property
    def _floor(self) -> float:
        """The least profit of any community of a rival."""
        return -max(self._slack, 0) - (self.component.size + 1) * PROFIT_TOLERANCE

    def _values(self, sets: np.ndarray) -> Floats:
        return ((sets @ self.gains) * sets).sum(axis=1) / 2

    def _profits(self, sets: np.ndarray) -> Floats:
        return self._values(sets) - sets @ self.prices

    def _add(self, sets: np.ndarray) -> int:
        """Require the prices of each set to cover its gains."""
        sets = sets[np.unique(np.packbits(sets, axis=1), axis=0, return_index=True)[1]]
        rows, count = csr_array(sets.astype(float)), len(sets)
        upper = np.full(count, INFINITY)
        self.model.addRows(count, self._values(sets), upper, rows.nnz, rows.indptr[:-1], rows.indices, rows.data)
        self.sets = np.vstack([self.sets, sets])
        return count

    def _find_prices(self, clock: Clock) -> Generator[int, None, bool]:
        """Lower the prices as far as the sets that tabu search can find allow."""
        size, rng, effort = self.component.size, np.random.default_rng(self.state), 1
        while effort <= max(size // 30, 1):
            status, pivots = run_linear(self.model, clock)
            if status != Status.kOptimal:
                return False
            self.prices = np.array(self.model.getSolution().col_value[:size])
            tight = self.sets[self._profits(self.sets) > -0.2]
            walks, steps = min(size // 2 + 8, MOST_WALKS) * effort, size * min(effort, 4) + 10
            starts = tight[rng.integers(len(tight), size=walks)] if len(tight) else np.ones((walks, size), dtype=bool)
            starts[::2] &= rng.random(starts[::2].shape) < 0.5
            starts ^= rng.random(starts.shape) < 1.5 / size
            sets = pricing.profitable_sets(self.gains, self.prices, starts, steps, self.state)
            yield 50_000 * pivots + 500_000 + 2 * walks * steps * size
            effort = 1 if self._add(sets[self._profits(sets) > PROFIT_TOLERANCE]) else 3 * effort
        return True

    def _fit_together(self, sets: np.ndarray, clock: Clock) -> bool:
        """Consider the partitions into these sets that could be rivals, the best first. True if none is left."""
        component, size = self.component, self.component.size
        # No member of a community of a best partition gains by leaving it.
        sets = sets[(((sets @ self.gains) * sets).min(axis=1) > -1e-9) & sets.any(axis=1)]
        if not sets.any(axis=0).all():
            return True
        model, columns, count = new_model(), csr_array(sets.astype(float)), len(sets)
        losses, everything = -self._profits(sets), np.arange(count, dtype=np.int32)
        model.addRows(size, np.ones(size), np.ones(size), 0, [], [], [])
        entries = columns.nnz, columns.indptr[:-1], columns.indices, columns.data
        model.addCols(count, losses, np.zeros(count), np.ones(count), *entries)
        model.changeColsIntegrality(count, everything, np.full(count, highspy.HighsVarType.kInteger.value, np.uint8))
        model.addRow(-INFINITY, INFINITY, count, everything, losses)
        for _ in range(MOST_TIES):
            model.changeRowBounds(size, -INFINITY, self._slack + 10 * PROFIT_TOLERANCE)
            status = run_integer(model, clock)
            if status in (Status.kTimeLimit, Status.kInterrupt):
                raise OutOfTime
            if status != Status.kOptimal:
                return status == Status.kInfeasible
            chosen = np.flatnonzero(np.array(model.getSolution().col_value) > 0.5).astype(np.int32)
            component.consider(sets[chosen].argmax(axis=0))
            if component.settled:
                break
            model.addRow(-INFINITY, len(chosen) - 1, len(chosen), chosen, np.ones(len(chosen)))
        return False
