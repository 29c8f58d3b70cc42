"""A problem in indices and integers. Both questions choose link weights between a floor and a ceiling."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

import numpy as np

from linkgap.model.errors import InputError
from linkgap.model.marks import MARK_KINDS, MarkKind
from linkgap.model.network import Floats, Ints, exact, plain
from linkgap.model.partition import differ_among
from linkgap.model.problem import Problem
from linkgap.modularity import proof
from linkgap.modularity.score import Graph, pair_keys, score_of
from linkgap.solvers.belief import Belief
from linkgap.solvers.candidates import Candidates, Coverage, any_pairs, two_hop_pairs
from linkgap.solvers.plausibility import closeness, favour_known, rescale, resource_allocation

Selection = Ints
"""The index of a candidate for each time that it is chosen. Its length is its size, in steps."""
NOTHING: Selection = np.zeros(0, dtype=np.int64)

# A selection is held step by step, so its length is limited.
MOST_STEPS = 2_000_000


@dataclass(frozen=True, eq=False)
class Instance:
    """What a back end works on: choose candidates so that `target` is a best partition."""

    problem: Problem
    network: Graph
    """The marked network, in units of `quantum`."""
    quantum: Decimal
    step: int
    belief: Belief
    target: Ints
    """A completion of the belief. Where everyone is known, it is the belief."""
    candidates: Candidates
    restricted: bool
    """Whether some pairs with room for weight are not allowed."""

    @classmethod
    def of(cls, problem: Problem, belief: Belief, target: Ints, resolution: float) -> Instance:
        marked, decimals = problem.marked_network, problem.decimals
        weights = marked.weights * 10 ** (decimals - marked.decimals)
        step, cap = (int(exact(value).scaleb(decimals)) for value in (problem.step, problem.cap))
        common = math.gcd(step, int(np.gcd.reduce(weights)))
        network = replace(Graph.of(marked, resolution), weights=weights // common)
        step, cap = step // common, cap // common
        if problem.task == "add":
            pairs = _pairs_to_add(problem, network, belief, target, step, cap)
            restricted = problem.candidates != "any" or len(_marked(problem, "ruled-out", "doubt")) > 0
        else:
            pairs = _links_to_keep(problem, network, step)
            restricted = len(_marked(problem, "keep")) > 0
        if belief.is_partial:
            known_ends = belief.known[pairs.firsts].astype(int) + belief.known[pairs.seconds]
            pairs = replace(pairs, appeal=favour_known(pairs.appeal, known_ends))
        return cls(problem, network, Decimal(common).scaleb(-decimals), step, belief, target, pairs, restricted)

    def with_target(self, target: Ints) -> Instance:
        return self if target is self.target else replace(self, target=target)

    def limited_to(self, chosen: Ints) -> Instance:
        return replace(self, candidates=self.candidates.only(chosen), restricted=True)

    @property
    def adding(self) -> bool:
        return self.problem.task == "add"

    @property
    def strict(self) -> bool:
        return self.problem.settings.strict

    @property
    def seed(self) -> int:
        return self.problem.settings.seed

    @cached_property
    def community_count(self) -> int:
        return int(self.target.max()) + 1

    @cached_property
    def floor(self) -> Graph:
        """The network with nothing chosen."""
        return self.network if self.adding else self.network.subset(NOTHING)

    @cached_property
    def provable(self) -> bool:
        """Whether the network is such that an answer can be expected to get a proof."""
        return proof.provable(self.network)

    @cached_property
    def inside(self) -> np.ndarray:
        """Which candidates lie inside a community of the target."""
        return self.target[self.candidates.firsts] == self.target[self.candidates.seconds]

    @cached_property
    def linked(self) -> np.ndarray:
        """The people who have a link in the network as given."""
        return self.network.degrees > 0

    @cached_property
    def always_linked(self) -> np.ndarray:
        """The people who have a link under every answer."""
        if self.adding:
            return self.linked
        return self.linked & (np.bincount(self.target, self.linked)[self.target] > 1)

    @cached_property
    def ceiling(self) -> int:
        """The size of the largest selection."""
        return int(np.minimum(self.candidates.room.astype(float).sum(), 2.0**62))

    @cached_property
    def covered(self) -> float:
        """The size up to which refuting the listed candidates refutes all that are allowed."""
        return self.candidates.coverage.largest_size(self.target)

    @cached_property
    def inside_factor(self) -> int:
        """The score is `inside_factor` · m L − `square_factor` · Σ D², for programs that need its coefficients."""
        return int(score_of(self.network, 1, 0, total=1))

    @cached_property
    def square_factor(self) -> int:
        return int(score_of(self.network, 0, -1))

    def graph(self, selection: Selection) -> Graph:
        chosen, times = np.unique(selection, return_counts=True)
        return self.graph_of(chosen, times)

    def graph_of(self, chosen: Ints, times: Ints) -> Graph:
        pairs = self.candidates
        added = Graph(self.network.size, pairs.firsts[chosen], pairs.seconds[chosen], pairs.unit[chosen] * times)
        return self.floor.plus(added)

    def everything(self) -> Selection:
        """Every candidate to its limit: when sparsifying, the network as it is."""
        return np.repeat(np.arange(len(self.candidates)), self.candidates.room)

    def keeps_connected(self, graph: Graph, people: np.ndarray) -> bool:
        """Whether, in each community, these people are connected by the community's own links."""
        parts = graph.subset(graph.inside(self.target)).components()
        return len(np.unique(parts[people])) == len(np.unique(self.target[people]))

    def tie_loses(self, labels: Ints) -> bool:
        """Whether a tie with this partition counts against every answer."""
        return self.strict and differ_among(labels, self.target, self.always_linked)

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
    ends = np.array([(index[first], index[second]) for first, second in pairs], dtype=np.int64).reshape(-1, 2)
    return pair_keys(len(index), ends[:, 0], ends[:, 1])


def _allowed_pairs(problem: Problem, network: Graph, belief: Belief, target: Ints) -> tuple[Ints, Coverage]:
    rule = problem.candidates
    if isinstance(rule, tuple):
        listed = [(pair.source, pair.target) for pair in rule if pair.source != pair.target]
        return np.unique(_keys(problem, listed)), Coverage()
    if rule == "existing":
        return pair_keys(network.size, network.sources, network.targets), Coverage()
    if rule == "two-hop":
        return two_hop_pairs(network), Coverage()
    marked_people = np.concatenate(np.divmod(_marked(problem, *MARK_KINDS), network.size))
    return any_pairs(network, target, belief.known, marked_people, problem.settings.seed)


def _pairs_to_add(problem: Problem, network: Graph, belief: Belief, target: Ints, step: int, cap: int) -> Candidates:
    keys, coverage = _allowed_pairs(problem, network, belief, target)
    room = (cap - _weights_at(keys, network)) // step
    usable = (room > 0) & ~np.isin(keys, _marked(problem, "ruled-out", "doubt"))
    keys, room = keys[usable], room[usable]
    firsts, seconds = np.divmod(keys, network.size)
    if (score := _given_scores(problem, keys)) is not None:
        appeal = rescale(score)
    else:
        score = resource_allocation(network, firsts, seconds)
        appeal = closeness(network, firsts, seconds, score)
    return Candidates(firsts, seconds, np.full(len(keys), step), np.zeros_like(room), room, score, appeal, coverage)


def _weights_at(keys: Ints, network: Graph) -> Ints:
    """The weight that each pair has now. The network's links are sorted."""
    link_keys = pair_keys(network.size, network.sources, network.targets)
    at = np.minimum(np.searchsorted(link_keys, keys), len(link_keys) - 1)
    return np.where(link_keys[at] == keys, network.weights[at], 0)


def _given_scores(problem: Problem, keys: Ints) -> Floats | None:
    """The user's own scores, if any. A pair without one is the least plausible; one with several gets its highest."""
    listed = () if isinstance(problem.candidates, str) else problem.candidates
    scored = sorted((pair.score, pair.source, pair.target) for pair in listed if pair.score is not None)
    if not scored:
        return None
    scored_keys = _keys(problem, [(first, second) for _, first, second in scored]).tolist()
    score_at = {key: score for key, (score, *_) in zip(scored_keys, scored, strict=True)}
    lowest = min(scored[0][0], 0)
    return np.array([score_at.get(key, lowest) for key in keys.tolist()], dtype=float)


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
