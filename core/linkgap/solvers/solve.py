"""The one way in: a problem goes to a back end and comes back as a result, on time."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Mapping

import numpy as np

from linkgap.model.problem import Problem
from linkgap.model.result import Progress, Result
from linkgap.modularity.clock import Clock
from linkgap.modularity.detection import detect, good_partition, number_by_size
from linkgap.modularity.proof import Proof, maximise
from linkgap.modularity.score import Graph, loose_bound, score
from linkgap.solvers.backends import BACKENDS
from linkgap.solvers.bounds import quick_bound
from linkgap.solvers.instance import Instance
from linkgap.solvers.ledger import Ledger
from linkgap.solvers.obstacles import find_obstacle
from linkgap.solvers.outcome import build_result
from linkgap.solvers.placement import place_by_modularity, place_for_size
from linkgap.solvers.published.mccormick import check_size
from linkgap.solvers.published.recipe import published_candidates
from linkgap.solvers.tasks import Task
from linkgap.solvers.warm import warm_up

GRACE = 0.4
"""How long after the deadline a back end may take to return, before the result is built without it."""
REPORT_EVERY = 0.25
PUBLISHED_STATISTICS = ("partitions_generated", "master_seconds", "subproblem_seconds")


def solve(
    problem: Problem,
    *,
    stop: threading.Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    on_result: Callable[[Result], None] | None = None,
) -> Result:
    """Solve within the problem's time limit, or until `stop` is set.

    `on_result` is given a provisional result now and then while the best answer changes.
    """
    warm_up()
    run = _Run(problem, stop)
    task, clock = Task(run.work), run.clock
    reported = saved = ended = 0.0
    shown = None
    try:
        while not task.wait(0.02):
            ended = ended or (0 if clock.remaining else clock.elapsed)
            if ended and clock.elapsed > ended + GRACE:
                break
            if on_progress and clock.elapsed > reported + REPORT_EVERY:
                reported = clock.elapsed
                on_progress(run.ledger.progress())
            if on_result and not ended and clock.elapsed > saved + 0.5 and (best := run.ledger.best) is not shown:
                began, shown = time.monotonic(), best
                on_result(build_result(run.ledger, run.start))
                saved = clock.elapsed + 5 * (time.monotonic() - began)
        if stop and stop.is_set():
            run.ledger.notes.append("The run was stopped early.")
        return build_result(run.ledger, run.start)
    finally:
        clock.cancel()


class _Run:
    """`ledger` and `start` are sound at every moment, so that a result can be built from them."""

    def __init__(self, problem: Problem, stop: threading.Event | None) -> None:
        self.problem, settings, network = problem, problem.settings, problem.marked_network
        groups: Mapping[str, str]
        if problem.groups in ("louvain", "greedy"):
            # These cannot be interrupted, so they count as preparing the input.
            groups = detect(network, problem.groups, seed=settings.seed).groups  # type: ignore[arg-type]
        self.clock, graph = Clock(settings.time_limit, stop), Graph.of(network)
        labels = good_partition(graph, settings.seed, self.clock.part(0.2))
        self.surveyed, notes = problem.groups == "exact", []
        if self.surveyed:
            found = maximise(graph, labels, self.clock.part(0.3))
            labels, groups = found.labels, dict(zip(network.names, number_by_size(found.labels), strict=True))
            notes += ["The groups are the best communities found, not proven to be the best."] * (not found.finished)
        elif not isinstance(problem.groups, str):
            groups = place_by_modularity(network, problem.groups, settings.seed)
        instance = Instance.of(problem, groups)
        bound = loose_bound(instance.network)
        if self.surveyed:
            bound = found.upper_bound * instance.network.total**2 // graph.total**2
        self.start = Proof(labels, score(instance.network, labels), bound, beaten=False, finished=False)
        self.ledger = Ledger(instance, self.clock, notes=notes)

    def work(self) -> None:
        problem, instance, clock = self.problem, self.ledger.instance, self.clock
        survey = Task(self._survey, clock.part(0.1, most=3))
        if not isinstance(problem.groups, str) and len(problem.groups) < instance.network.size:
            self.ledger.activity = "Placing the people whose group is unknown"
            unknown = np.flatnonzero([name not in problem.groups for name in problem.network.names])
            instance = place_for_size(instance, unknown, clock.part(0.35))
            self.ledger = Ledger(instance, clock)
        obstacle = find_obstacle(instance)
        if not obstacle and problem.settings.method.startswith("published-ip"):
            check_size(instance)
        if not obstacle and instance.adding and problem.candidates == "published":
            self.ledger.activity = "Choosing the published method's candidates"
            instance = published_candidates(instance, clock)
            self.ledger, obstacle = Ledger(instance, clock, notes=self.ledger.notes), find_obstacle(instance)
        if obstacle:
            self.ledger.refute(obstacle)
        else:
            if problem.settings.method.startswith("published"):
                self.ledger.statistics.update(dict.fromkeys(PUBLISHED_STATISTICS, 0))
            beaten = instance.adding and self.start.score > score(instance.network, instance.target)
            self.ledger.raise_bound(max(quick_bound(instance), int(beaten)))
            if not self.ledger.closed:
                BACKENDS[problem.settings.method](self.ledger, clock)
        survey.wait(clock.remaining)

    def _survey(self, clock: Clock) -> None:
        """Prove the best partition of the network as given, which says who is misplaced and by how much."""
        if not self.surveyed:
            self.start = maximise(self.ledger.instance.network, self.start.labels, clock)
