"""The steps of one solve, from a problem to a ledger full of evidence."""

from __future__ import annotations

import pkgutil
import threading
from collections.abc import Mapping

import numpy as np

from linkgap.model.problem import Problem
from linkgap.modularity.clock import Clock
from linkgap.modularity.compiled import adjacency, dice
from linkgap.modularity.detection import best_partition, detect, number_by_size
from linkgap.modularity.leiden import leiden
from linkgap.modularity.proof import unproven
from linkgap.modularity.score import Graph, score
from linkgap.solvers.background import Background
from linkgap.solvers.belief import Belief
from linkgap.solvers.completion.choice import search_completions
from linkgap.solvers.completion.first import best_completion, without_obstacles
from linkgap.solvers.completion.joining import join_for_size
from linkgap.solvers.evidence.gathering import Evidence, gather
from linkgap.solvers.instance import Instance
from linkgap.solvers.ledger import Ledger
from linkgap.solvers.obstacles import find_obstacle
from linkgap.solvers.published.recipe import published_candidates
from linkgap.solvers.resolution import resolution_of

# Shares of the time left.
GROUPS_SHARE = 0.35
FIRST_COMPLETION_SHARE = 0.25
JOINING_SHARE = 0.35
COMPLETIONS_SHARE = 0.92
SURVEY_SHARE = 0.1
MOST_SURVEY_SECONDS = 3
SURVEY_DELAY = 0.2
"""The first answer gets this long with the interpreter to itself."""


class Run:
    """`ledger` and `survey` are sound at every moment, so that a run which is cut short still has evidence."""

    def __init__(self, problem: Problem, stop: threading.Event | None) -> None:
        self.problem = problem
        settings, network, groups = problem.settings, problem.marked_network, problem.groups
        resolution = resolution_of(problem)
        if isinstance(groups, str) and groups != "exact":
            # Louvain and greedy cannot be interrupted, so they count as preparing the input.
            groups = detect(network, groups, resolution=resolution, seed=settings.seed).groups
        self.clock = Clock(settings.time_limit, stop)
        self._graph = graph = Graph.of(network, resolution).reduced()
        quick = leiden(adjacency(graph), np.arange(graph.size), dice(settings.seed), float(resolution))
        self.survey = unproven(graph, quick)
        """The best known partition of the network as given, which says who is misplaced and by how much."""
        belief = Belief.of(network, self._exact_groups() if isinstance(groups, str) else groups, settings.unknown)
        target = best_completion(graph, belief, settings.seed, self.clock.part(FIRST_COMPLETION_SHARE))
        self.ledger = Ledger(Instance.of(problem, belief, target, resolution), self.clock)
        if problem.groups == "exact" and not self.survey.finished:
            self.ledger.notes.append("The groups are the best communities found. They are not proven to be the best.")

    def evidence(self) -> Evidence:
        ledger, survey = self.ledger.snapshot(), self.survey
        scale = ledger.instance.network.total // self._graph.total
        return gather(ledger, survey.labels, survey.upper_bound * scale**2)

    def work(self) -> None:
        solved = threading.Event()

        def survey() -> None:
            solved.wait(SURVEY_DELAY)
            if self.problem.groups != "exact":
                self._survey(self.clock.part(SURVEY_SHARE, most=MOST_SURVEY_SECONDS))
            self.ledger.surveyed = self.survey.labels

        surveying = Background(survey)
        try:
            self._solve()
        finally:
            solved.set()
        surveying.wait(self.clock.remaining)

    def _solve(self) -> None:
        backend, ledger = self.problem.backend, self.ledger
        self._open(self._choose_target() if ledger.instance.belief.is_partial else ledger.instance)
        if backend.check and not ledger.closed:
            pkgutil.resolve_name(backend.check)(ledger.instance)
        if self._draws_candidates and not ledger.closed:
            ledger.activity = "Choosing the published method's candidates"
            self._open(published_candidates(ledger.instance, self.clock))
        pkgutil.resolve_name(backend.function)(ledger, self.clock)

    @property
    def _draws_candidates(self) -> bool:
        return self.problem.task == "add" and self.problem.candidates == "published"

    def _choose_target(self) -> Instance:
        ledger, instance = self.ledger, self.ledger.instance
        ledger.activity = "Placing the people whose group is unknown"
        if instance.belief.reading == "join":
            return instance.with_target(join_for_size(instance, self.clock.part(JOINING_SHARE)))
        instance = ledger.instance = instance.with_target(without_obstacles(instance, self.clock))
        # The published candidates are drawn for one target, which must then stay as it is.
        if self.problem.backend.published or self._draws_candidates or not instance.ceiling:
            return instance
        obstacle = find_obstacle(instance)
        if obstacle is None or not instance.belief.known[obstacle.people].any():
            search_completions(ledger, self.clock.part(COMPLETIONS_SHARE))
        return instance.with_target(ledger.best.target) if ledger.best else instance

    def _open(self, instance: Instance) -> None:
        self.ledger.open(instance)
        if instance.adding and self.survey.score > score(self._graph, instance.target):
            self.ledger.raise_bound(1)

    def _exact_groups(self) -> Mapping[str, str]:
        self._survey(self.clock.part(GROUPS_SHARE))
        return dict(zip(self.problem.network.names, number_by_size(self.survey.labels), strict=True))

    def _survey(self, clock: Clock) -> None:
        found = best_partition(self._graph, self.problem.settings.seed, clock)
        if found.score >= self.survey.score:
            self.survey = found
