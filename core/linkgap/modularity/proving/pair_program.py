"""The modularity program on pairs, with its rows and columns added only as they are needed."""

import highspy
import numpy as np
from scipy.sparse import csr_array, vstack

from linkgap.model.network import Floats, Ints
from linkgap.modularity.clock import Clock, OutOfTime
from linkgap.modularity.compiled import dice, incidence
from linkgap.modularity.highs import INFINITY, Status, linear_stretches, new_model, run_integer
from linkgap.modularity.proving.component import Component, Steps
from linkgap.modularity.proving.separation import TOLERANCE, broken_stars, broken_triangles
from linkgap.modularity.score import Graph, pair_keys

# More rows than this take too much memory.
MOST_ROWS = 400_000
# A row is dropped once it has been slack for this many rounds.
IDLE_ROUNDS = 3
# Gains are scaled to costs of at most this, which HiGHS's tolerances suit, but not blown up past the least scale.
LARGEST_COST, LEAST_SCALE = 1e4, 1e-3
# The rows that a round may add for each node, and the stars that are grown from it.
TRIANGLES_A_NODE, STARS_A_NODE, STAR_TRIES = 20, 3, 6
# The relaxation has stalled when so many rounds close less than this share of the gap, and no triangle is badly broken.
STALL_ROUNDS, STALL_SHARE, BADLY_BROKEN = 8, 0.05, 0.3
# By how much HiGHS may misjudge an integer program's value, in costs for each node.
COST_TOLERANCE = 1e-5


class PairProgram:
    """Maximise the gains of the pairs that are together. An unlinked pair that no row mentions is apart."""

    def __init__(self, component: Component) -> None:
        self.component, size = component, component.size
        self.model = new_model(presolve="off", simplex_scale_strategy=0)
        self.model.changeObjectiveSense(highspy.ObjSense.kMaximize)
        self.scale = max(np.abs(component.pair_gains).max() / LARGEST_COST, LEAST_SCALE)
        self.column = np.full((size, size), -1, dtype=np.int32)
        self.firsts, self.seconds = np.zeros(0, np.int64), np.zeros(0, np.int64)
        """The pair of each column. The links come first."""
        self.rows, self.limits = csr_array((0, size * size)), np.zeros(0)
        self.idle = np.zeros(0)
        """For how many rounds each row has been slack. Minus infinity for a row that must stay."""
        self.together = np.zeros((size, size))
        self.state = dice(size)
        self.starts, self.neighbours, _ = incidence(size, component.part.graph.sources, component.part.graph.targets)
        self._columns_of(component.part.graph.sources, component.part.graph.targets)
        self.link_count = len(self.firsts)
        self.excluded: set[bytes] = set()
        if component.strict:
            self._exclude(component.labels)

    def steps(self, clock: Clock) -> Steps:
        """Solve the relaxation and add broken rows while they help, yielding the work of each round."""
        component, bounds = self.component, []
        while not component.decided and len(self.limits) < MOST_ROWS:
            for stretch in linear_stretches(self.model, clock):
                yield 30 * stretch.pivots * (len(self.limits) + 100) + 1_000_000
            status = stretch.status
            if status == Status.kInfeasible:
                return component.close()
            if status != Status.kOptimal:
                return None
            solution = self.model.getSolution()
            values, duals = np.array(solution.col_value), np.array(solution.row_dual)
            bounds.append(self._dual_bound(duals))
            component.limit(bounds[-1])
            labels = self._read(values)
            if component.decided:
                break
            triangles, excess = broken_triangles(self.together, self.starts, self.neighbours, self.state)
            if not len(triangles) and np.abs(values - values.round()).max() < TOLERANCE:
                # A whole partition that floats cannot tell from a rival. It has been scored exactly, so rule it out.
                if not self._exclude(labels):
                    return None
                continue
            gap = bounds[-1] - component.needed
            stalled = len(bounds) > STALL_ROUNDS and bounds[-1 - STALL_ROUNDS] - bounds[-1] < STALL_SHARE * gap
            if len(bounds) > 1 and bounds[-1] < bounds[-2] - component.margin:
                self._drop_idle(duals, np.array(solution.row_value))
            stars, star_excess = broken_stars(self.together, STAR_TRIES, self.state)
            if (not len(triangles) and not len(stars)) or (stalled and excess.max(initial=0) < BADLY_BROKEN):
                break
            self._add_stars(triangles, excess, TRIANGLES_A_NODE * component.size)
            self._add_stars(stars, star_excess, STARS_A_NODE * component.size)
        return None

    def branch(self, clock: Clock) -> None:
        """Go integer, adding the triangles that each integer solution breaks."""
        component = self.component
        integer = np.full(self.link_count, highspy.HighsVarType.kInteger.value, dtype=np.uint8)
        self.model.changeColsIntegrality(self.link_count, np.arange(self.link_count, dtype=np.int32), integer)
        self.model.setOptionValue("presolve", "on")
        self._exclude(component.labels)
        while not component.decided and len(self.limits) < MOST_ROWS:
            # HiGHS prunes within its tolerances, so it is asked for a little less than a rival needs.
            allowance = max(1.0, COST_TOLERANCE * self.scale * component.size)
            cutoff = component.needed - allowance
            self.model.setOptionValue("objective_bound", -cutoff / self.scale)
            status, info = run_integer(self.model, clock), self.model.getInfo()
            if status == Status.kInfeasible or (
                status == Status.kOptimal and info.objective_function_value * self.scale < cutoff
            ):
                return component.close()
            if status not in (Status.kOptimal, Status.kTimeLimit, Status.kInterrupt):
                return None
            component.limit(max(info.mip_dual_bound * self.scale + allowance, float(component.needed)))
            if info.primal_solution_status == highspy.kSolutionStatusFeasible:
                labels = self._read(np.array(self.model.getSolution().col_value))
            if status != Status.kOptimal:
                raise OutOfTime
            triangles, excess = broken_triangles(self.together, self.starts, self.neighbours, self.state)
            self._add_stars(triangles, excess, len(triangles))
            if not self._exclude(labels) and not len(triangles):
                return None
        return None

    def _read(self, values: Floats) -> Ints:
        """Take in a solution, and offer the components of its mostly-together links as a partition."""
        self.together[self.firsts, self.seconds] = self.together[self.seconds, self.firsts] = values
        joined = np.flatnonzero(values[: self.link_count] > 0.5 + TOLERANCE)
        labels = Graph(self.component.size, self.firsts[joined], self.seconds[joined], joined).components()
        self.component.consider(labels)
        return labels

    def _dual_bound(self, duals: Floats) -> float:
        """A bound that is valid for any multipliers, so that it does not rest on the solver's tolerances."""
        prices = np.maximum(duals, 0) * self.scale
        reduced = self.component.pair_gains[self.firsts, self.seconds] - (self.rows.T @ prices)[: len(self.firsts)]
        return float((prices * self.limits).sum() + np.maximum(reduced, 0).sum())

    def _columns_of(self, firsts: Ints, seconds: Ints) -> np.ndarray:
        """The columns of these pairs, adding those that are new."""
        size, missing = self.component.size, self.column[firsts, seconds] < 0
        keys = np.unique(pair_keys(size, firsts, seconds)[missing])
        low, high = np.divmod(keys, size)
        count, none = len(keys), np.zeros(0, np.int32)
        self.column[low, high] = self.column[high, low] = len(self.firsts) + np.arange(count)
        self.firsts, self.seconds = np.append(self.firsts, low), np.append(self.seconds, high)
        costs = self.component.pair_gains[low, high] / self.scale
        self.model.addCols(count, costs, np.zeros(count), np.ones(count), 0, none, none, np.zeros(0))
        return self.column[firsts, seconds]

    def _add_stars(self, stars: Ints, excess: Floats, most: int) -> None:
        """Add the rows that are most broken."""
        if not len(stars):
            return
        if stars.shape[1] > 3:
            stars[:, 1:] = -np.sort(-stars[:, 1:], axis=1)
            stars, first = np.unique(stars, axis=0, return_index=True)
            excess = excess[first]
        shuffled = np.random.default_rng(self.state).permutation(len(stars))
        stars = stars[shuffled[np.argsort(-excess[shuffled].round(4), kind="stable")[:most]]]
        left, right = np.triu_indices(stars.shape[1], 1)
        used = (stars[:, left] >= 0) & (stars[:, right] >= 0)
        columns = self._columns_of(stars[:, left][used], stars[:, right][used])
        signs = np.broadcast_to(np.where(left == 0, 1.0, -1.0), used.shape)[used]
        self._add_rows(np.append(0, used.sum(axis=1).cumsum()), columns, signs, np.ones(len(stars)), 0)

    def _exclude(self, labels: Ints) -> bool:
        """Require some link to differ from a partition already considered. False if that was required before."""
        inside = labels[self.firsts[: self.link_count]] == labels[self.seconds[: self.link_count]]
        if inside.tobytes() in self.excluded:
            return False
        self.excluded.add(inside.tobytes())
        starts, limit = np.array([0, self.link_count]), np.array([inside.sum() - 1.0])
        self._add_rows(starts, np.arange(self.link_count), np.where(inside, 1.0, -1.0), limit, -np.inf)
        return True

    def _add_rows(self, starts: Ints, columns: np.ndarray, values: Floats, limits: Floats, idle: float) -> None:
        count, starts, columns = len(limits), starts.astype(np.int32), columns.astype(np.int32)
        self.model.addRows(count, np.full(count, -INFINITY), limits, len(values), starts[:-1], columns, values)
        added = csr_array((values, columns, starts), shape=(count, self.rows.shape[1]))
        self.rows, self.limits = vstack([self.rows, added], format="csr"), np.append(self.limits, limits)
        self.idle = np.append(self.idle, np.full(count, idle))

    def _drop_idle(self, duals: Floats, activities: Floats) -> None:
        """Delete the rows that have been slack for several rounds."""
        slack = (activities < self.limits - TOLERANCE) & (duals == 0)
        self.idle = np.where(slack, self.idle + 1, np.minimum(self.idle, 0))
        dropped = self.idle >= IDLE_ROUNDS
        if dropped.any():
            self.model.deleteRows(int(dropped.sum()), np.flatnonzero(dropped).astype(np.int32))
            self.rows, self.limits, self.idle = self.rows[~dropped], self.limits[~dropped], self.idle[~dropped]
