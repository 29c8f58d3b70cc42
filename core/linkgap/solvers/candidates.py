"""The pairs that an answer may use, as arrays."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.sparse import triu

from linkgap.model.errors import InputError
from linkgap.model.network import Floats, Ints
from linkgap.modularity.score import Graph, pair_keys
from linkgap.solvers.plausibility import contacts

# The search and the master keep several arrays as long as the list of pairs. This many is all pairs of 800 people.
MOST_PAIRS = 320_000
MOST_TWO_HOP_PATHS = 20_000_000
# Unlinked people who stand in for the rest of their group. More would only thin out the search's choice of pairs.
MOST_STAND_INS = 64


def _nobody() -> Ints:
    return np.zeros(0, dtype=np.int64)


@dataclass(frozen=True, eq=False)
class Coverage:
    """How far a list of pairs stands for all the pairs that are allowed."""

    sampled: bool = False
    """The list is only a sample, so bounds must allow for the other pairs."""
    omitted: Ints = field(default_factory=_nobody)
    stand_ins: Ints = field(default_factory=_nobody)
    """People without links or marks are interchangeable within a community, so a few stand in for the omitted."""

    def largest_size(self, target: Ints) -> float:
        """Up to this size, every answer has a twin among the listed pairs, since a link touches two people."""
        if self.sampled:
            return 0
        if not len(self.omitted):
            return math.inf
        stand_ins = np.bincount(target[self.stand_ins], minlength=target.max() + 1)
        return int(stand_ins[target[self.omitted]].min()) // 2


@dataclass(frozen=True, eq=False)
class Candidates:
    """Candidate i joins `firsts[i]` and `seconds[i]`.

    It can be chosen from `least[i]` to `room[i]` times, each adding `unit[i]` to its pair's weight.
    """

    firsts: Ints
    seconds: Ints
    unit: Ints
    least: Ints
    room: Ints
    score: Floats
    """The plausibility that is reported."""
    appeal: Floats
    """The plausibility that the search pursues, from 0 to 1."""
    coverage: Coverage = field(default_factory=Coverage)

    def __len__(self) -> int:
        return len(self.firsts)

    def only(self, chosen: np.ndarray) -> Candidates:
        """These candidates, as all that are allowed."""
        columns = {name: column[chosen] for name, column in vars(self).items() if name != "coverage"}
        return replace(self, **columns, coverage=Coverage())


def two_hop_pairs(graph: Graph) -> Ints:
    """The pairs that share a contact and have no link."""
    links = contacts(graph)
    if (np.diff(links.indptr).astype(float) ** 2).sum() > MOST_TWO_HOP_PATHS:
        raise InputError("Too many pairs share a contact in this network to list them. Allow any pair instead.")
    firsts, seconds = (people.astype(np.int64) for people in triu(links @ links, k=1).nonzero())
    linked = pair_keys(graph.size, graph.sources, graph.targets)
    return np.setdiff1d(pair_keys(graph.size, firsts, seconds), linked)


def any_pairs(graph: Graph, target: Ints, known: np.ndarray, marked: Ints, seed: int) -> tuple[Ints, Coverage]:
    """Every pair if they fit. Failing that, every pair but for interchangeable people; failing that too, a sample."""
    most_people = (1 + math.isqrt(1 + 8 * MOST_PAIRS)) // 2
    listed = np.arange(graph.size)
    coverage = Coverage()
    if graph.size > most_people:
        coverage = _omit_unlinked(graph, target, known, marked, most_people)
        listed = np.setdiff1d(listed, coverage.omitted)
    if len(listed) > most_people:
        return _sample(graph, target, known, seed), Coverage(sampled=True)
    firsts, seconds = np.triu_indices(len(listed), 1)
    return pair_keys(graph.size, listed[firsts], listed[seconds]), coverage


def _omit_unlinked(graph: Graph, target: Ints, known: np.ndarray, marked: Ints, most_people: int) -> Coverage:
    unlinked = np.setdiff1d(np.flatnonzero(graph.degrees == 0), marked)
    kind = 2 * target[unlinked] + known[unlinked]
    order = np.argsort(kind, kind="stable")
    unlinked, kind = unlinked[order], kind[order]
    rank_in_kind = np.arange(len(unlinked)) - np.searchsorted(kind, kind)
    room = most_people - (graph.size - len(unlinked))
    each = int(np.clip(room // max(len(np.unique(kind)), 1), 2, MOST_STAND_INS))
    return Coverage(omitted=unlinked[rank_in_kind >= each], stand_ins=unlinked[rank_in_kind < each])


def _sample(graph: Graph, target: Ints, known: np.ndarray, seed: int) -> Ints:
    """The existing links, pairs inside communities and a few between them.

    Known people with half their links outside their group get the most, since they are the ones who need links.
    """
    size, rng = graph.size, np.random.default_rng(seed)
    outside = graph.subset(~graph.inside(target)).degrees
    needy = (2 * outside >= graph.degrees) & known
    quota = np.where(needy, MOST_PAIRS // (2 * max(needy.sum(), 1)), MOST_PAIRS // (2 * size)) + 2
    in_order = np.argsort(target, kind="stable")
    ends = [
        _partners(target, quota, rng),
        (in_order[:-1], in_order[1:]),
        (np.arange(size), rng.integers(size, size=size)),
        (graph.sources, graph.targets),
    ]
    if not known.all():
        ends.append(_pairs_of_the_known(target, known, rng))
    firsts, seconds = (np.concatenate(side) for side in zip(*ends, strict=True))
    return np.unique(pair_keys(size, firsts, seconds)[firsts != seconds])


def _pairs_of_the_known(target: Ints, known: np.ndarray, rng: np.random.Generator) -> tuple[Ints, Ints]:
    members = np.flatnonzero(known)
    quota = np.full(len(members), MOST_PAIRS // (2 * len(members)) + 1)
    firsts, seconds = _partners(target[members], quota, rng)
    return members[firsts], members[seconds]


def _partners(labels: Ints, quota: Ints, rng: np.random.Generator) -> tuple[Ints, Ints]:
    """For each person, a run of `quota` members of their community, from a random place in it."""
    members, sizes = np.argsort(labels, kind="stable"), np.bincount(labels)
    offsets = np.cumsum(sizes) - sizes
    quota = np.minimum(quota, sizes[labels])
    people = np.repeat(np.arange(len(labels)), quota)
    turn = np.arange(len(people)) - np.repeat(np.cumsum(quota) - quota, quota)
    place = rng.integers(len(labels), size=len(labels))[people] + turn
    return people, members[offsets[labels[people]] + place % sizes[labels[people]]]
