"""Prove that a partition has the highest modularity, or find one that beats it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

import numpy as np

from linkgap.model.network import Ints
from linkgap.model.partition import encode
from linkgap.modularity.clock import Clock, OutOfTime
from linkgap.modularity.compiled import dice
from linkgap.modularity.component import Component
from linkgap.modularity.pair_program import PairProgram
from linkgap.modularity.rivals import RivalFinder
from linkgap.modularity.score import Graph, loose_bound, pair_keys, score, score_of, sum_of_squares
from linkgap.modularity.set_program import MOST_NODES, SetProgram

# The proof keeps several arrays of all pairs and up to a row a pair. Past this it declines.
MOST_PEOPLE = 800
SETS_HEAD_START = 1_500_000_000


@dataclass(frozen=True, eq=False)
class Proof:
    labels: Ints
    """The best partition known: the one given, unless it was beaten."""
    score: int
    upper_bound: int
    beaten: bool
    finished: bool
    """Whether `labels` is proven best; in a strict check, proven to be the only best."""
    declined: bool = False
    """Whether a component was too large to try."""
    work: int = 0
    """The effort, at about a nanosecond a unit, but the same on every run."""

    @property
    def holds(self) -> bool:
        return self.finished and not self.beaten


def unproven(graph: Graph, labels: Ints, *, beaten: bool = False) -> Proof:
    return Proof(labels, score(graph, labels), loose_bound(graph), beaten, finished=False)


def check(graph: Graph, target: Ints, strict: bool, clock: Clock) -> Proof:
    """Prove that the target holds, or stop at the first rival."""
    if rivals := RivalFinder(graph, target, strict, dice(0)).simple():
        return unproven(graph, rivals[0].partition(target), beaten=True)
    return _by_component(graph, target, strict, True, clock)


def maximise(graph: Graph, start: Ints, clock: Clock) -> Proof:
    """Find the best partition and prove it. The better `start` is, the sooner that ends."""
    labels = encode(start.tolist())
    while clock.remaining and (rivals := RivalFinder(graph, labels, False, dice(0)).simple()):
        labels = encode(rivals[0].partition(labels).tolist())
    if not clock.remaining:
        return unproven(graph, labels)
    return _by_component(graph, labels, False, False, clock)


def _by_component(graph: Graph, start: Ints, strict: bool, stop_at_rival: bool, clock: Clock) -> Proof:
    """Components are independent once the total weight is fixed. `start` must have no simple rival."""
    labels, gap, work = start.copy(), 0, 0
    beaten, finished, declined = False, True, False
    parts = graph.components()
    for part in _open_components(graph, start, parts):
        people = np.flatnonzero(parts == part)
        links = graph.subset(parts[graph.sources] == part)
        local = Graph(
            len(people),
            people.searchsorted(links.sources),
            people.searchsorted(links.targets),
            links.weights,
            graph.resolution,
        )
        if local.size > MOST_PEOPLE or not clock.remaining:
            # At the very most, every link is inside a community and yet no two people share one.
            most = score_of(graph, local.total, sum_of_squares(local.degrees))
            gap += most - score(local, start[people], graph.total)
            finished, declined = False, declined or local.size > MOST_PEOPLE
            continue
        component = Component(local, graph.total, start[people], strict, stop_at_rival)
        with suppress(OutOfTime):
            for spent in () if component.settled or (beaten and stop_at_rival) else _settle(component, clock):
                work += spent
        if component.beaten:
            labels[people] = labels.max() + 1 + component.labels[component.node_of]
        gap += max(int(component.bound) - component.score, 0)
        beaten |= component.beaten
        finished &= component.settled and not (component.beaten and stop_at_rival)
    value = score(graph, labels)
    upper_bound = min(value + gap, loose_bound(graph)) if gap else value
    return Proof(encode(labels.tolist()), value, upper_bound, beaten, finished, declined, work)


def _open_components(graph: Graph, labels: Ints, parts: Ints) -> list[int]:
    """The components that need a proof, the smallest first.

    A tree that is one community does not: any split of it gains no more than the splits at its cut links do,
    one at a time, and those are among the simple rivals.
    """
    sizes = np.bincount(parts)
    pairs = np.unique(pair_keys(graph.size, graph.sources, graph.targets))
    link_counts = np.bincount(parts[pairs // graph.size], minlength=len(sizes))
    divided = np.bincount(parts[graph.sources], ~graph.inside(labels), len(sizes)) > 0
    return sorted(np.flatnonzero(divided | (link_counts >= sizes)).tolist(), key=sizes.__getitem__)


def _settle(component: Component, clock: Clock) -> Iterator[int]:
    """Run the two programs by turns, since each is quick where the other is slow. Yields the work done.

    The one on sets is the quicker unless there are many people in many communities.
    """
    pairs = cache(lambda: PairProgram(component))

    def pair_steps() -> Iterator[int]:
        yield from pairs().steps(clock)

    on_pairs, on_sets = pair_steps(), SetProgram(component).steps(clock) if component.size <= MOST_NODES else iter(())
    sets_first = component.size < 250 or component.labels.max() < 6
    spent = {on_sets: 0, on_pairs: SETS_HEAD_START * sets_first}
    while spent and not component.settled:
        program = min(spent, key=spent.__getitem__)
        if (work := next(program, None)) is None:
            del spent[program]
        else:
            spent[program] += work * (8 if sets_first and program is on_pairs else 1)
            yield work
    if not component.settled:
        pairs().branch(clock)
