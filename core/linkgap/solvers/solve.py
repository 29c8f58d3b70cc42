"""The one way in: a problem goes to a back end and comes back as a result, on time."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable

import numpy as np

from linkgap.model.problem import Problem
from linkgap.model.result import Progress, Result
from linkgap.modularity.clock import Clock
from linkgap.modularity.compiled import adjacency, dice
from linkgap.modularity.detection import best_partition, detect, number_by_size
from linkgap.modularity.leiden import leiden
from linkgap.modularity.proof import unproven
from linkgap.modularity.score import Graph, score
from linkgap.solvers.backends import BACKENDS
from linkgap.solvers.background import Task
from linkgap.solvers.completion.placement import place_by_modularity, place_for_size
from linkgap.solvers.explain.no_answer import find_obstacle
from linkgap.solvers.explain.result import build_result
from linkgap.solvers.instance import Instance
from linkgap.solvers.ledger import Ledger
from linkgap.solvers.published.mccormick import check_size
from linkgap.solvers.published.recipe import published_candidates
from linkgap.solvers.quick_bound import quick_bound
from linkgap.solvers.warm import warm_up

GRACE = 0.4
"""How long after the deadline a back end may take to return, before the result is built without it."""
REPORT_EVERY = 0.25
SURVEY_DELAY = 0.2
"""The first answer gets this long with the interpreter to itself."""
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
                on_result(run.result())
                saved = clock.elapsed + 5 * (time.monotonic() - began)
        if stop and stop.is_set():
            run.ledger.notes.append("The run was stopped early.")
        return run.result()
    finally:
        clock.cancel()


class _Run:
    """`ledger` and `start` are sound at every moment, so that a result can be built from them."""

    def __init__(self, problem: Problem, stop: threading.Event | None) -> None:
        self.problem, settings, network, groups = problem, problem.settings, problem.marked_network, problem.groups
        if isinstance(groups, str) and groups != "exact":
            # Louvain and greedy cannot be interrupted, so they count as preparing the input.
            groups = detect(network, groups, seed=settings.seed).groups
        self.clock, graph = Clock(settings.time_limit, stop), Graph.of(network).reduced()
        self.start = unproven(graph, leiden(adjacency(graph), np.arange(graph.size), dice(settings.seed)))
        """The best known partition of the network as given, which says who is misplaced and by how much."""
        self.graph, notes = graph, []
        if isinstance(groups, str):
            self._survey(self.clock.part(0.35))
            groups = dict(zip(network.names, number_by_size(self.start.labels), strict=True))
            if not self.start.finished:
                notes.append("The groups are the best communities that were found. They are not proven to be the best.")
        groups = place_by_modularity(network, groups, settings.seed)
        self.ledger = Ledger(Instance.of(problem, groups), self.clock, notes=notes)

    def result(self) -> Result:
        scale = self.ledger.instance.network.total // self.graph.total
        return build_result(self.ledger, self.start.labels, self.start.upper_bound * scale**2)

    def work(self) -> None:
        solved = threading.Event()

        def survey() -> None:
            solved.wait(SURVEY_DELAY)
            if self.problem.groups != "exact":
                self._survey(self.clock.part(0.1, most=3))

        surveying = Task(survey)
        try:
            self._solve()
        finally:
            solved.set()
        surveying.wait(self.clock.remaining)

    def _solve(self) -> None:
        problem, clock = self.problem, self.clock
        if not isinstance(problem.groups, str) and len(problem.groups) < self.graph.size:
            self.ledger.activity = "Placing the people whose group is unknown"
            unknown = np.flatnonzero([name not in problem.groups for name in problem.network.names])
            self._switch_to(place_for_size(self.ledger.instance, unknown, clock.part(0.35)))
        if self._open():
            if problem.settings.method.startswith("published-ip"):
                check_size(self.ledger.instance)
            if problem.task == "add" and problem.candidates == "published":
                self.ledger.activity = "Choosing the published method's candidates"
                self._switch_to(published_candidates(self.ledger.instance, clock))
                self._open()
            if not self.ledger.closed:
                BACKENDS[problem.settings.method](self.ledger, clock)

    def _switch_to(self, instance: Instance) -> None:
        self.ledger = Ledger(instance, self.clock, notes=self.ledger.notes)

    def _open(self) -> bool:
        """Record what can be seen at once. False if that already settles the question."""
        ledger, instance = self.ledger, self.ledger.instance
        if self.problem.settings.method.startswith("published"):
            ledger.statistics.update(dict.fromkeys(PUBLISHED_STATISTICS, 0))
        if obstacle := find_obstacle(instance):
            ledger.refute(obstacle)
        else:
            beaten = instance.adding and self.start.score > score(self.graph, instance.target)
            ledger.raise_bound(max(quick_bound(instance), int(beaten)))
        return not ledger.closed

    def _survey(self, clock: Clock) -> None:
        found = best_partition(self.graph, self.problem.settings.seed, clock)
        self.start = found if found.score >= self.start.score else self.start
