"""The master problem: what a few rivals prove about the sizes in one range."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from linkgap.model.network import Floats
from linkgap.modularity.clock import Clock
from linkgap.modularity.rivals import Rival
from linkgap.modularity.score import Graph
from linkgap.solvers.instance import Instance, Selection
from linkgap.solvers.milp.program import Relaxation
from linkgap.solvers.minimality.formulation import Formulation, Knowledge, Row, unit_of

ROWS_ALWAYS_KEPT = 24
# Most programs have no solution, so HiGHS's searches for one are wasted.
OPTIONS = {
    "mip_allow_restart": False,
    **{f"mip_heuristic_run_{name}": False for name in ("feasibility_jump", "rins", "rens", "root_reduced_cost")},
}


class Narrowing(NamedTuple):
    shrinkage: float
    """The share by which the ranges shrank."""
    centre: Floats
    """How many times each candidate is chosen, at a point well inside the relaxation."""


class Master:
    def __init__(self, instance: Instance) -> None:
        self.instance, self.known = instance, Knowledge()
        self.rng = np.random.default_rng(instance.problem.settings.seed)
        self._high = -1

    def add(self, rival: Rival, graph: Graph | None = None) -> bool:
        """Add a rival's row or, if it is there, make it exact at `graph`. False if nothing changed."""
        instance, known, target = self.instance, self.known, self.instance.target
        labels, witnesses = rival.partition(target), []
        if instance.strict and not instance.tie_loses(labels):
            witnesses = np.flatnonzero(~instance.always_linked & (graph is None or graph.degrees > 0)).tolist()
        if (row := known.rows.get(key := (rival.key, *witnesses))) is None:
            touched = {*target[rival.people].tolist(), *rival.labels.tolist()}
            own, other = ({tuple(np.flatnonzero(side == c).tolist()) for c in touched} for side in (target, labels))
            parts = (tuple(sorted(one - another - {()})) for one, another in ((own, other), (other, own)))
            known.rows[key] = Row(labels, next(parts), next(parts), tuple(witnesses))
            return True
        if graph is None:
            return False
        added, before = (
            (graph.degrees - instance.floor.degrees) // unit_of(instance),
            sum(map(len, known.points.values())),
        )
        for community in (*row.own, *row.other):
            known.points[community].add(int(added[list(community)].sum()))
        return sum(map(len, known.points.values())) > before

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
        relaxation, before, after = Relaxation(program.program, program.counts), 0, 0
        for (community, _), (gain, _) in program.squares.items():
            least, most = program.range_of(community)
            ranges[community] = relaxation.tighten(gain, least, most)
            before, after = before + most - least, after + ranges[community][1] - ranges[community][0]
        if not relaxation.feasible:
            return None
        idle = [key for key, span in program.row_spans.items() if not relaxation.binding[span].any()]
        for key in idle[: max(len(self.known.rows) - ROWS_ALWAYS_KEPT, 0)]:
            del self.known.rows[key]
        centre = np.mean(relaxation.solutions or [np.zeros(len(program.counts))], axis=0) / np.bincount(
            program.class_of
        )
        return Narrowing(1 - after / before if before else 0, centre[program.class_of])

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
