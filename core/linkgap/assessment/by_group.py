"""Each group on its own, with everyone else unknown. That has an answer where the whole belief may have none."""

import math
import threading
from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from linkgap.assessment.advice import try_changes
from linkgap.assessment.belief import BelievedNetwork
from linkgap.assessment.findings import Assessment, GroupRow
from linkgap.model.marks import Mark
from linkgap.model.network import Ints
from linkgap.model.partition import encode
from linkgap.model.problem import Problem
from linkgap.model.result import Result, Status
from linkgap.model.settings import Settings
from linkgap.modularity.clock import Clock
from linkgap.modularity.detection import good_partition
from linkgap.modularity.proof import maximise
from linkgap.modularity.score import Graph
from linkgap.solvers.resolution import fitted_resolution
from linkgap.solvers.solve import solve

LEAST_SECONDS = 1.0
"""A shorter solve seldom gets past its start, so with very many groups the last ones go without."""

# Shares of the time that is left.
SURVEY_SHARE = 0.15
QUICK_PROOF_SHARE = 0.03
"""Most small networks are proven within this. A longer proof would hold up the rows, so it comes after them."""
FIRST_SOLVES_SHARE = 0.8
"""A solve that cannot prove its answer takes all that it is given. The rest is for groups that got no number."""
LATE_PROOF_SHARE = 0.3

TURNS_IF_SCATTERED = 2
"""A group with one stray member has its answer early. Any other gets this many times as long."""


def try_groups(
    belief: BelievedNetwork,
    assessment: Assessment,
    clock: Clock,
    stop: threading.Event | None,
    on_partial: Callable[[Assessment], None],
) -> Assessment:
    """Fill in an assessment's rows and its advice, the quickest first."""

    def so_far() -> Assessment:
        return replace(assessment, by_group=tuple(groups.rows))

    groups = _GroupRows(belief, assessment.resolution, assessment.by_group, lambda: on_partial(so_far()))
    graph = Graph.of(belief.network, assessment.resolution).reduced()
    surveyed = good_partition(graph, belief.seed, clock.part(SURVEY_SHARE))
    best = maximise(graph, surveyed, clock.part(QUICK_PROOF_SHARE))
    groups.read_off(best.labels, best.finished)

    advice, also_tried = try_changes(belief, assessment.resolution, best.labels, clock)
    fitted = fitted_resolution(belief.network, belief.groups)
    assessment = replace(assessment, fitted_resolution=fitted, advice=tuple(advice), also_tried=tuple(also_tried))
    on_partial(so_far())

    groups.solve_open(clock.part(FIRST_SOLVES_SHARE), stop)
    if groups.awaits_proof and clock.remaining and not best.declined:
        best = maximise(graph, best.labels, clock.part(LATE_PROOF_SHARE))
        groups.read_off(best.labels, best.finished)
    groups.solve_open(clock, stop)
    return so_far()


class _GroupRows:
    """The rows of one belief as they stand. `on_change` is called whenever one of them changes."""

    def __init__(
        self, belief: BelievedNetwork, resolution: float, rows: Iterable[GroupRow], on_change: Callable[[], None]
    ) -> None:
        self._belief, self._resolution, self._on_change = belief, resolution, on_change
        self._linked = belief.graph.degrees > 0
        self._strays = [0] * len(belief.group_names)
        self._seconds_to_beat = [0.0] * len(belief.group_names)
        self.rows = list(rows)

    @property
    def awaits_proof(self) -> bool:
        """Whether a proof of the best partition would settle a row."""
        return any(row.holds_together and not row.proven for row in self.rows)

    def read_off(self, communities: Ints, proven: bool) -> None:
        """Settle the groups that lie within one community of the best known partition. They need no solve."""
        for label, row in enumerate(self.rows):
            homes = communities[self._members(label)]
            self._strays[label] = len(homes) - int(np.bincount(homes).max(initial=0))
            if not self._strays[label]:
                status: Status = "optimal" if proven or len(homes) < 2 else "unverified"
                self.rows[label] = self._answered(label, communities, status, 0, 0)
            elif row.holds_together and not row.proven:
                self.rows[label] = GroupRow(row.group, row.size)
        self._on_change()

    def solve_open(self, clock: Clock, stop: threading.Event | None) -> None:
        """Solve for each group that has no number yet. The easiest go first, and leave their spare time to the rest."""
        open_labels = [label for label, row in enumerate(self.rows) if row.holds_together is None]
        open_labels.sort(key=self._strays.__getitem__)
        turns = [TURNS_IF_SCATTERED if self._strays[label] > 1 else 1 for label in open_labels]
        for done, label in enumerate(open_labels):
            share = turns[done] / sum(turns[done:])
            seconds = min(max(clock.remaining * share, LEAST_SECONDS), clock.remaining)
            # With the same seed, a second try only helps if the first ran out of time and this one has more.
            if seconds > self._seconds_to_beat[label]:
                result = self._solve(label, seconds, stop)
                self._seconds_to_beat[label] = seconds if result.seconds > seconds / 2 else math.inf

    def _solve(self, label: int, seconds: float, stop: threading.Event | None) -> Result:
        def record(result: Result) -> None:
            self.rows[label] = self._row_of(label, result)
            self._on_change()

        result = solve(self._alone(label, seconds), stop=stop, on_result=record)
        record(result)
        return result

    def _alone(self, label: int, seconds: float) -> Problem:
        belief, group = self._belief, self._belief.group_names[label]
        members = {name: group for name, believed in belief.groups.items() if believed == group}
        # The network has its marks applied, so all that is left of them is which pairs are never suggested.
        barred = [mark for mark in belief.marks if mark.kind in ("ruled-out", "doubt")]
        settings = Settings(
            method="search",
            time_limit=seconds,
            seed=belief.seed,
            unknown="free",
            resolution=self._resolution,
            alternatives=1,
            plausible=False,
        )
        marks = tuple(Mark(mark.source, mark.target, "ruled-out") for mark in barred)
        return Problem("add", belief.network, members, settings, marks)

    def _row_of(self, label: int, result: Result) -> GroupRow:
        status = _status_for_every_placement(result)
        if result.size is None:
            return GroupRow(self.rows[label].group, self.rows[label].size, status)
        communities = encode(result.groups[name] for name in self._belief.network.names)
        row = self._answered(label, communities, status, len(result.links), result.size)
        return replace(row, out_of_proportion=result.out_of_proportion)

    def _answered(self, label: int, communities: Ints, status: Status, links: int, weight: float) -> GroupRow:
        """A row for a group that lies within one of these communities."""
        belief, names = self._belief, self._belief.group_names
        beside = self._linked & np.isin(communities, communities[self._members(label)])
        present = np.bincount(belief.labels[beside & belief.known], minlength=len(names))
        in_all = np.bincount(belief.labels[self._linked & belief.known], minlength=len(names))
        return GroupRow(
            names[label],
            self.rows[label].size,
            status,
            links_needed=links,
            weight_needed=weight if belief.network.weighted else None,
            shares_with=tuple(names[other] for other in np.flatnonzero(2 * present > in_all) if other != label),
            near=int((beside & ~belief.known).sum()),
        )

    def _members(self, label: int) -> np.ndarray:
        """Those with links: the others fit into any community."""
        return self._linked & (self._belief.labels == label)


def _status_for_every_placement(result: Result) -> Status:
    """A row speaks of the group, so it cannot use what was proven for only one placement of everyone else."""
    if result.every_placement or not result.placed or result.size == 0:
        return result.status
    weaker: dict[Status, Status] = {"optimal": "verified", "infeasible": "no_answer"}
    return weaker.get(result.status, result.status)
