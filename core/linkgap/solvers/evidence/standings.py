"""How the target stands against the best other partition: before, during and after an answer, or without one."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from linkgap.model.network import Ints
from linkgap.model.partition import differ_among
from linkgap.model.result import Stage
from linkgap.modularity.clock import Clock
from linkgap.modularity.compiled import dice
from linkgap.modularity.rivals import Rival, RivalFinder
from linkgap.modularity.score import Graph, as_modularity, loose_bound, score
from linkgap.solvers.instance import Instance, Selection
from linkgap.solvers.ledger import Solution

# These searches only illustrate, and come after the deadline, so they are kept short.
SEARCH_RUNS = 9
SEARCH_SECONDS = 0.3
MOST_STAGES = 24
LINKS_IN_ALL_STAGES = 600_000
# With more links than this, only the last stage gets a search for rivals of its own.
MOST_LINKS_SEARCHED = 3000
STAGE_HEAT = 0.3
STAGE_SWEEPS = 20
MOST_EXACT_WEIGHT = 2**52


@dataclass(frozen=True, eq=False)
class Standing:
    """Scores on one graph: `own` ≤ `best` ≤ `upper_bound`."""

    graph: Graph
    own: int
    best: int
    upper_bound: int
    rival: Ints | None
    """The partition that scores `best`, unless the target does."""

    @classmethod
    def of(cls, graph: Graph, target: Ints, other: Ints, upper_bound: int) -> Standing:
        own, other_score = score(graph, target), score(graph, other)
        best = max(own, other_score)
        return cls(graph, own, best, max(best, upper_bound), other if other_score > own else None)


class WinningRival(NamedTuple):
    """A rival that stands in the way of any answer."""

    rival: Rival
    despite_every_link: bool
    """Whether it wins even with every allowed link inside the groups, or only as the links stand."""


def attempt_standing(instance: Instance, attempt: Selection) -> Standing:
    graph, target = instance.graph(attempt), instance.target
    other = (
        RivalFinder(graph, target, False, dice(0)).best(SEARCH_RUNS, Clock(SEARCH_SECONDS)) if graph.total else target
    )
    return Standing.of(graph, target, other, loose_bound(graph))


def winning_rival(instance: Instance) -> WinningRival | None:
    pairs, inner = instance.candidates, np.flatnonzero(instance.inside)
    fits = pairs.room[inner].astype(float).sum() * instance.step < MOST_EXACT_WEIGHT
    if fits and not pairs.coverage.sampled:
        filled = instance.graph_of(inner, pairs.room[inner])
        if filled.total and (rival := _strongest_rival(instance, filled)):
            return WinningRival(rival, despite_every_link=True)
    rival = _strongest_rival(instance, instance.network)
    return WinningRival(rival, despite_every_link=False) if rival else None


def _strongest_rival(instance: Instance, graph: Graph) -> Rival | None:
    """Among those that disagree with the belief."""
    finder = RivalFinder(graph, instance.target, instance.strict, dice(0))

    def disagreeing(rivals: list[Rival]) -> list[Rival]:
        if not instance.belief.is_partial:
            return rivals
        return [
            rival for rival in rivals if not instance.belief.agrees(rival.partition(finder.target), instance.linked)
        ]

    rivals = disagreeing(finder.simple()) or disagreeing(finder.pieces(finder.best(SEARCH_RUNS, Clock(SEARCH_SECONDS))))
    return max(rivals, key=finder.gain, default=None)


def stages(instance: Instance, answer: Solution, partitions: list[Ints]) -> tuple[Stage, ...]:
    """Apply the answer a few links at a time: the most plausible first, or dropping those between groups first."""
    pairs = instance.candidates
    final_times = np.bincount(answer.selection, minlength=len(pairs))
    times = np.zeros_like(final_times) if instance.adding else pairs.room.copy()
    order = np.flatnonzero(times != final_times)
    order = order[np.argsort(-pairs.score[order] if instance.adding else instance.inside[order], kind="stable")]
    count = min(MOST_STAGES, 1 + LINKS_IN_ALL_STAGES // len(instance.network.weights))
    found = []
    for changed in np.unique(np.linspace(0, len(order), count + 1).round().astype(int)).tolist():
        times[order[:changed]] = final_times[order[:changed]]
        used = np.flatnonzero(times)
        graph = instance.graph_of(used, times[used])
        others = [*partitions, *_nearby_partitions(graph, instance.target, is_last=changed == len(order))]
        own, rival = score(graph, instance.target), _best_other_score(graph, instance.target, others)
        found.append(Stage(changed, as_modularity(graph, own), as_modularity(graph, rival)))
    return tuple(found)


def _nearby_partitions(graph: Graph, target: Ints, *, is_last: bool) -> list[Ints]:
    is_small = len(graph.weights) < MOST_LINKS_SEARCHED
    if not is_small and not is_last:
        return []
    finder = RivalFinder(graph, target, False, dice(0))
    nearest = finder.annealed(STAGE_HEAT * float(graph.weights.mean()), STAGE_SWEEPS)
    return [nearest, finder.best(1, Clock(0))] if is_small else [nearest]


def _best_other_score(graph: Graph, target: Ints, others: list[Ints]) -> int:
    best_first = sorted(((score(graph, labels), at) for at, labels in enumerate(others)), reverse=True)
    return next((value for value, at in best_first if differ_among(others[at], target, graph.degrees > 0)), 0)
