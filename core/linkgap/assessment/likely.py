"""The likeliest unseen links: pairs that share contacts, those inside a group first.

Pairs are rated by resource allocation, Σ 1 / (number of contacts of z) over the contacts z that they share (Zhou, Lü
and Zhang, 2009). This is a prediction, which a smallest set is not.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.sparse import coo_array, csr_array

from linkgap.assessment.belief import BelievedNetwork
from linkgap.model.network import Floats, Ints
from linkgap.modularity.score import pair_keys
from linkgap.solvers.plausibility import contacts, resource_allocation

DEFAULT_TOP = 20
MOST_PATHS = 40_000_000
"""Paths of two links that are followed, which takes about two seconds. Past this, hubs introduce fewer people."""
PATHS_A_BLOCK = 2_000_000
"""Paths held at once, which bounds the memory."""
SPARE_PAIRS = 2_000
"""Pairs beyond those asked for that are rated in full, in case a hub's part in their rating was left out."""
DECIMALS = 9
"""Ratings are rounded, so that the order of a sum never breaks a tie."""


@dataclass(frozen=True)
class LikelyLink:
    """Two people who have no link, but share contacts."""

    source: str
    target: str
    score: float
    """What the list is sorted by: r / (1 + r) for the resource allocation r, plus 1 inside a group. No probability."""
    group: str | None
    """The group that both are believed to be in, if there is one."""
    shared_contacts: tuple[str, ...]


def likeliest_links(belief: BelievedNetwork, top: int = DEFAULT_TOP) -> tuple[LikelyLink, ...]:
    """The `top` likeliest links, best first. Pairs that are ruled out or doubted never appear.

    >>> from linkgap.model.network import Network
    >>> path = Network.from_links([("a", "b", 1), ("b", "c", 1), ("c", "d", 1)])
    >>> [(link.source, link.target) for link in likeliest_links(BelievedNetwork(path, {"b": "crew", "d": "crew"}))]
    [('b', 'd'), ('a', 'c')]
    """
    rater = _Rater(belief)
    people, hosts = (side.astype(np.int64) for side in rater.contacts.nonzero())
    known = belief.known[people]
    # Pairs inside groups get a pass of their own, so that a hub's strangers cannot crowd them out.
    by_group = hosts[known] * len(belief.group_names) + belief.labels[people[known]]
    shortlists = (
        rater.shortlist(people[known], hosts[known], by_group, top + SPARE_PAIRS),
        rater.shortlist(people, hosts, hosts, top + SPARE_PAIRS),
    )
    firsts, seconds = np.divmod(np.union1d(*shortlists), belief.graph.size)
    return rater.best(firsts, seconds, resource_allocation(belief.graph, firsts, seconds), top)


def likeliest_partners(
    belief: BelievedNetwork, people: Iterable[str], top: int = 3
) -> dict[str, tuple[LikelyLink, ...]]:
    """For each of these people their `top` likeliest links, with that person as the source. Some have none."""
    rater = _Rater(belief)
    return {name: rater.partners(belief.network.index[name], top) for name in people}


class _Rater:
    """Rates and ranks the open pairs of one network: those with neither a link nor a mark."""

    def __init__(self, belief: BelievedNetwork) -> None:
        self.belief, graph, index = belief, belief.graph, belief.network.index
        self.contacts = contacts(graph)
        self.counts = np.diff(self.contacts.indptr).astype(np.int64)
        marked = np.array([[index[mark.source], index[mark.target]] for mark in belief.marks], np.int64).reshape(-1, 2)
        self._closed = np.union1d(pair_keys(graph.size, graph.sources, graph.targets), pair_keys(graph.size, *marked.T))

    def shortlist(self, people: Ints, hosts: Ints, circles: Ints, most: int) -> Ints:
        """The keys of the `most` best open pairs within circles. Entry i puts a contact of `hosts[i]` in a circle."""
        size = self.belief.graph.size
        if not len(people):
            return people
        circles = np.unique(circles, return_inverse=True)[1]
        kept = _thinned(circles, self.counts[people])
        places, shape = (people[kept], circles[kept]), (size, int(circles.max()) + 1)
        members = coo_array((np.ones(len(kept)), places), shape=shape).tocsr()
        shares = coo_array((1 / self.counts[hosts[kept]], places), shape=shape).T.tocsr()

        keys, ratings = np.zeros(0, dtype=np.int64), np.zeros(0)
        for firsts, seconds, found in _products(members, shares):
            floor = ratings[-1] - 10.0**-DECIMALS if len(keys) == most else 0
            wanted = np.flatnonzero((firsts < seconds) & (found >= floor))
            wanted = wanted[self._open(firsts[wanted], seconds[wanted])]
            keys = np.concatenate([keys, pair_keys(size, firsts[wanted], seconds[wanted])])
            ratings = np.concatenate([ratings, found[wanted]])
            best = self._ranked(*np.divmod(keys, size), ratings, most)
            keys, ratings = keys[best], ratings[best]
        return keys

    def partners(self, person: int, top: int) -> tuple[LikelyLink, ...]:
        hosts = self._contacts_of(person)
        ratings = self.contacts[hosts].T @ (1 / self.counts[hosts])
        ratings[person] = 0
        others = np.flatnonzero(ratings)
        others = others[self._open(np.full_like(others, person), others)]
        return self.best(np.full_like(others, person), others, ratings[others], top)

    def best(self, firsts: Ints, seconds: Ints, ratings: Floats, top: int) -> tuple[LikelyLink, ...]:
        scores = self._scores(firsts, seconds, ratings)
        ranked = self._ranked(firsts, seconds, ratings, top)
        return tuple(self._link(int(firsts[at]), int(seconds[at]), float(scores[at])) for at in ranked)

    def _scores(self, firsts: Ints, seconds: Ints, ratings: Floats) -> Floats:
        return (self.belief.together(firsts, seconds) + ratings / (1 + ratings)).round(DECIMALS)

    def _ranked(self, firsts: Ints, seconds: Ints, ratings: Floats, most: int) -> Ints:
        """The places of the `most` best pairs. Of equal pairs, the better connected comes first."""
        scores = self._scores(firsts, seconds, ratings)
        least = np.partition(scores, -most)[-most] if 0 < most < len(scores) else 0
        near = np.flatnonzero(scores >= least)
        firsts, seconds = firsts[near], seconds[near]
        order = np.lexsort((seconds, firsts, -self.counts[firsts] * self.counts[seconds], -scores[near]))
        return near[order[:most]]

    def _open(self, firsts: Ints, seconds: Ints) -> np.ndarray:
        keys = pair_keys(self.belief.graph.size, firsts, seconds)
        nearest = np.searchsorted(self._closed, keys).clip(max=len(self._closed) - 1)
        return self._closed[nearest] != keys

    def _contacts_of(self, person: int) -> Ints:
        return self.contacts.indices[self.contacts.indptr[person] : self.contacts.indptr[person + 1]]

    def _link(self, first: int, second: int, score: float) -> LikelyLink:
        names, groups = self.belief.network.names, self.belief.groups
        shared = np.intersect1d(self._contacts_of(first), self._contacts_of(second))
        group = groups.get(names[first])
        common = group if group == groups.get(names[second]) else None
        return LikelyLink(names[first], names[second], score, common, tuple(names[at] for at in shared.tolist()))


def _thinned(circles: Ints, counts: Ints) -> Ints:
    """The entries to keep, so that all circles hold `MOST_PATHS` paths. Large ones keep their best connected."""
    sizes = np.bincount(circles)
    room = int(sizes.max())
    while (np.minimum(sizes, room) ** 2).sum() > MOST_PATHS and room > 2:
        room = room * 3 // 4
    order = np.lexsort((-counts, circles))
    rank = np.arange(len(order)) - (np.cumsum(sizes) - sizes)[circles[order]]
    return order[rank < room]


def _products(left: csr_array, right: csr_array) -> Iterator[tuple[Ints, Ints, Floats]]:
    """The rows, columns and values of `left @ right`, a block of rows at a time."""
    blocks = np.cumsum(left @ np.diff(right.indptr)) // PATHS_A_BLOCK
    edges = [0, *(np.flatnonzero(np.diff(blocks)) + 1).tolist(), left.shape[0]]
    for start, end in pairwise(edges):
        block = (left[start:end] @ right).tocoo()
        yield block.row.astype(np.int64) + start, block.col.astype(np.int64), block.data
