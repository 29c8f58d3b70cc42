"""The master problem: what a few rivals prove about the sizes in one range."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from linkgap.model.network import Floats, Ints
from linkgap.modularity.clock import Clock
from linkgap.modularity.rivals import Rival
from linkgap.modularity.score import Graph
from linkgap.solvers.instance import Instance, Selection
from linkgap.solvers.milp.program import Relaxation
from linkgap.solvers.minimality.formulation import Community, Formulation, Knowledge, RivalRow, unit_of

# Rows that limit nothing are dropped, down to this many.
ROWS_ALWAYS_KEPT = 24
# Most programs have no solution, so HiGHS's searches for one are wasted.
OPTIONS = {
    "mip_allow_restart": False,
    **{f"mip_heuristic_run_{name}": False for name in ("feasibility_jump", "rins", "rens", "root_reduced_cost")},
}


class Narrowing(NamedTuple):
    """The outcome of one round on the linear relaxation."""

    shrinkage: float
    """The share by which the ranges shrank."""
    centre: Floats
    """How many times each candidate is chosen, at a point well inside the relaxation."""


class Master:
    """A relaxation of the problem that knows only the rivals given to it. What it refutes is refuted."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.known = instance, Knowledge()
        self.rng = np.random.default_rng(instance.seed)
        self._high = -1

    def add(self, rival: Rival, graph: Graph | None = None) -> bool:
        """Add a rival's row or, if it is there, make it exact at `graph`. False if nothing changed."""
        instance, rows = self.instance, self.known.rows
        labels, witnesses = rival.partition(instance.target), []
        if instance.strict and not instance.tie_loses(labels):
            witnesses = np.flatnonzero(~instance.always_linked & (graph is None or graph.degrees > 0)).tolist()
        key = (rival.key, *witnesses)
        if key not in rows:
            touched = {*instance.target[rival.people].tolist(), *rival.labels.tolist()}
            own, other = _communities(instance.target, touched), _communities(labels, touched)
            rows[key] = RivalRow(labels, tuple(sorted(own - other)), tuple(sorted(other - own)), tuple(witnesses))
            return True
        return graph is not None and self._add_points(rows[key], graph)

    def _add_points(self, row: RivalRow, graph: Graph) -> bool:
        gains = (graph.degrees - self.instance.floor.degrees) // unit_of(self.instance)
        changed = False
        for community in (*row.own, *row.other):
            point, points = int(gains[list(community)].sum()), self.known.points[community]
            changed |= point not in points
            points.add(point)
        return changed

    def _formulate(self, low: int, high: int, clock: Clock) -> Formulation:
        # `low` only ever rises, so the ranges stay valid until `high` does.
        if high > self._high:
            self.known.ranges.clear()
        self._high = high
        return Formulation(self.instance, self.known, low, high, clock)

    def narrow(self, low: int, high: int, clock: Clock) -> Narrowing | None:
        """Narrow each community's range to what the linear relaxation allows. None if it allows nothing.

        A chord over a narrower range lies closer to x², which narrows the ranges further. Repeated, this refutes most
        sizes with no branching at all.
        """
        program, ranges = self._formulate(low, high, clock), self.known.ranges
        relaxation = Relaxation(program.program, program.counts)
        width_before = width_after = 0
        for (community, _), (gain, _) in program.squares.items():
            least, most = program.range_of(community)
            width_before += most - least
            least, most = ranges[community] = relaxation.tighten(gain, least, most)
            width_after += most - least
        if not relaxation.feasible:
            return None
        idle = [key for key, span in program.row_spans.items() if not relaxation.binding[span].any()]
        for key in idle[: max(len(self.known.rows) - ROWS_ALWAYS_KEPT, 0)]:
            del self.known.rows[key]
        counts = np.mean(relaxation.solutions or [np.zeros(len(program.counts))], axis=0)
        centre = (counts / np.bincount(program.class_of))[program.class_of]
        return Narrowing(1 - width_after / width_before if width_before else 0, centre)

    def solve(self, low: int, high: int, clock: Clock) -> Selection | None:
        """The smallest selection of `low` to `high` steps that the rows allow, or None if there is none."""
        program = self._formulate(low, high, clock)
        counts = program.program.solve(program.counts, **OPTIONS)
        if counts is None:
            return None
        # Any pairs of a class will do for the rows so far, so take them at random.
        room, classes = self.instance.candidates.room, program.class_of
        order = np.flatnonzero(counts[classes])
        order = order[np.lexsort((self.rng.random(len(order)), classes[order]))]
        taken = np.minimum(room[order], high)
        before = np.cumsum(taken) - taken
        before -= before[np.searchsorted(classes[order], classes[order])]
        return np.sort(np.repeat(order, np.clip(counts[classes[order]] - before, 0, taken)))


def _communities(labels: Ints, wanted: set[int]) -> set[Community]:
    return {tuple(np.flatnonzero(labels == label).tolist()) for label in wanted} - {()}
