"""A problem in indices and integers. Both questions choose link weights between a floor and a ceiling."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

import numpy as np

from linkgap.model.errors import InputError
from linkgap.model.network import Floats, Ints, exact, plain
from linkgap.model.partition import differ_among, encode
from linkgap.model.problem import MarkKind, Problem
from linkgap.modularity import proof
from linkgap.modularity.score import Graph, pair_keys
from linkgap.solvers.candidates import (
    Candidates,
    any_pairs,
    closeness,
    look_up,
    rescale,
    resource_allocation,
    two_hop_pairs,
)

# An answer: the index of a candidate for each time that it is chosen. Its length is the answer's size, in steps.
Selection = Ints

MOST_STEPS = 2_000_000


@dataclass(frozen=True, eq=False)
class Instance:
    problem: Problem
    network: Graph
    """The marked network, in units of `quantum`."""
    quantum: Decimal
    step: int
    target: Ints
    group_names: tuple[str, ...]
    candidates: Candidates
    restricted: bool
    """Whether some pairs with room for weight are not allowed."""

    @classmethod
    def of(cls, problem: Problem, groups: Mapping[str, str]) -> Instance:
        """Compile a problem for groups that name everyone."""
        marked, decimals = problem.marked_network, problem.decimals
        weights = marked.weights * 10 ** (decimals - marked.decimals)
        step, cap = (int(exact(value).scaleb(decimals)) for value in (problem.step, problem.cap))
        common = math.gcd(step, int(np.gcd.reduce(weights)))
        network = Graph(len(marked.names), marked.sources, marked.targets, weights // common)
        step, cap = step // common, cap // common
        labels = [groups[name] for name in marked.names]
        target = encode(labels)
        if problem.task == "add":
            candidates = _pairs_to_add(problem, network, target, step, cap)
            restricted = problem.candidates != "any" or len(_marked(problem, "ruled-out", "doubt")) > 0
        else:
            candidates = _links_to_keep(problem, network, step)
            restricted = len(_marked(problem, "keep")) > 0
        quantum = Decimal(common).scaleb(-decimals)
        return cls(problem, network, quantum, step, target, tuple(dict.fromkeys(labels)), candidates, restricted)

    @property
    def adding(self) -> bool:
        return self.problem.task == "add"

    @property
    def strict(self) -> bool:
        return self.problem.settings.strict

    @cached_property
    def floor(self) -> Graph:
        """The network with nothing chosen."""
        return self.network if self.adding else self.network.subset(np.zeros(0, dtype=np.int64))

    @property
    def provable(self) -> bool:
        """Whether the network is small enough that an answer can be expected to get a proof."""
        return self.network.size <= proof.MOST_PEOPLE

    @cached_property
    def inside(self) -> np.ndarray:
        """Which candidates lie inside a group."""
        return self.target[self.candidates.sources] == self.target[self.candidates.targets]

    @cached_property
    def always_linked(self) -> np.ndarray:
        """The people who have a link under every answer."""
        linked = self.network.degrees > 0
        return linked if self.adding else linked & (np.bincount(self.target, linked)[self.target] > 1)

    @cached_property
    def ceiling(self) -> int:
        """The size of the largest selection."""
        return int(np.minimum(self.candidates.room.astype(float).sum(), 2.0**62))

    def graph(self, selection: Selection) -> Graph:
        chosen, times = np.unique(selection, return_counts=True)
        return self.graph_of(chosen, times)

    def graph_of(self, chosen: Ints, times: Ints) -> Graph:
        pairs = self.candidates
        added = Graph(self.network.size, pairs.sources[chosen], pairs.targets[chosen], pairs.unit[chosen] * times)
        return self.floor.plus(added)

    def everything(self) -> Selection:
        """Every candidate to its limit: when sparsifying, the network as it is."""
        return np.repeat(np.arange(len(self.candidates)), self.candidates.room)

    def keeps_groups_connected(self, graph: Graph) -> bool:
        """Whether, in each group, the people who had a link are connected by the group's own links."""
        linked = self.network.degrees > 0
        parts = graph.subset(graph.inside(self.target)).components()
        return len(np.unique(parts[linked])) == len(np.unique(self.target[linked]))

    def tie_loses(self, labels: Ints) -> bool:
        """Whether a tie with this partition counts against every answer."""
        return self.strict and differ_among(labels, self.target, self.always_linked)

    def limited_to(self, chosen: Ints) -> Instance:
        return replace(self, candidates=replace(self.candidates.take(chosen), complete=True), restricted=True)

    @cached_property
    def groups(self) -> dict[str, str]:
        names = self.problem.network.names
        return {name: self.group_names[group] for name, group in zip(names, self.target.tolist(), strict=True)}

    def display(self, person: int) -> str:
        return self.problem.network.display(self.problem.network.names[person])

    def weight(self, units: int) -> float:
        """An integer weight in the user's units."""
        return plain(units * self.quantum)

    def size(self, steps: int) -> float:
        """The size of a selection in the user's units."""
        return steps if self.problem.counts_links else self.weight(steps * self.step)


def _marked(problem: Problem, *kinds: MarkKind) -> Ints:
    return _keys(problem, [(mark.source, mark.target) for mark in problem.marks if mark.kind in kinds])


def _keys(problem: Problem, pairs: list[tuple[str, str]]) -> Ints:
    index = problem.network.index
    ends = np.array([(index[source], index[target]) for source, target in pairs], dtype=np.int64).reshape(-1, 2)
    return pair_keys(len(index), ends[:, 0], ends[:, 1])


def _pairs_to_add(problem: Problem, network: Graph, target: Ints, step: int, cap: int) -> Candidates:
    rule, complete = problem.candidates, True
    linked = pair_keys(network.size, network.sources, network.targets)
    if isinstance(rule, tuple):
        keys = np.unique(_keys(problem, [(pair.source, pair.target) for pair in rule if pair.source != pair.target]))
    elif rule == "existing":
        keys = linked
    elif rule == "two-hop":
        keys = two_hop_pairs(network)
    else:
        keys, complete = any_pairs(network, target, problem.settings.seed)
    room = (cap - look_up(keys, linked, network.weights)) // step
    allowed = (room > 0) & ~np.isin(keys, _marked(problem, "ruled-out", "doubt"))
    keys, room = keys[allowed], room[allowed]
    sources, targets = np.divmod(keys, network.size)
    if (score := _given_scores(problem, keys)) is not None:
        appeal = rescale(score)
    else:
        score = resource_allocation(network, sources, targets)
        appeal = closeness(network, sources, targets, score)
    return Candidates(sources, targets, np.full(len(keys), step), np.zeros_like(room), room, score, appeal, complete)


def _given_scores(problem: Problem, keys: Ints) -> Floats | None:
    """The user's own scores, if any. A pair without one is the least plausible."""
    scored = [] if isinstance(problem.candidates, str) else [c for c in problem.candidates if c.score is not None]
    if not scored:
        return None
    scored.sort(key=lambda pair: pair.score or 0)
    scores = dict(zip(_keys(problem, [pair[:2] for pair in scored]).tolist(), scored, strict=True))
    lowest = min(scored[0].score or 0, 0)
    return np.array([scores[key].score if key in scores else lowest for key in keys.tolist()], dtype=float)


def _links_to_keep(problem: Problem, network: Graph, step: int) -> Candidates:
    unit = np.full(len(network.weights), step) if problem.settings.stepwise else network.weights
    room = network.weights // unit
    if room.sum() > MOST_STEPS:
        raise InputError(
            f"These weights make more than {MOST_STEPS:,} steps. Choose a larger step, or remove whole links."
        )
    kept = np.isin(pair_keys(network.size, network.sources, network.targets), _marked(problem, "keep"))
    score = network.weights.astype(float)
    return Candidates(network.sources, network.targets, unit, room * kept, room, score, rescale(score))
