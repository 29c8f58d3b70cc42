"""The pairs that an answer may use, as arrays."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import coo_array, csr_array, diags_array, triu

from linkgap.model.errors import InputError
from linkgap.model.network import Floats, Ints
from linkgap.modularity.score import Graph, pair_keys

# Past this many pairs, the search works on a sample of them, and bounds allow for the rest.
MOST_PAIRS = 320_000
MOST_TWO_HOP_PATHS = 20_000_000


@dataclass(frozen=True, eq=False)
class Candidates:
    """Candidate i can be chosen from `least[i]` to `room[i]` times, each adding `unit[i]` to its pair's weight."""

    sources: Ints
    targets: Ints
    unit: Ints
    least: Ints
    room: Ints
    score: Floats
    """The plausibility that is reported."""
    appeal: Floats
    """The plausibility that the search pursues, from 0 to 1."""
    complete: bool = True
    """False when these are only a sample of the allowed pairs."""

    def __len__(self) -> int:
        return len(self.sources)

    def take(self, chosen: np.ndarray) -> Candidates:
        return replace(self, **{name: value[chosen] for name, value in vars(self).items() if name != "complete"})


def look_up(keys: Ints, known_keys: Ints, values: np.ndarray) -> np.ndarray:
    """The value of each key among the sorted known ones, or 0."""
    at = np.searchsorted(known_keys, keys)
    return np.where(np.append(known_keys, -1)[at] == keys, np.append(values, 0)[at], 0)


def contacts(graph: Graph) -> csr_array:
    """Who is linked to whom, as a symmetric matrix of ones."""
    links = coo_array((np.ones(len(graph.sources)), (graph.sources, graph.targets)), shape=(graph.size, graph.size))
    return (links + links.T).tocsr()


def resource_allocation(graph: Graph, firsts: Ints, seconds: Ints) -> Floats:
    """Σ 1 / (number of contacts of z) over the contacts z that a pair shares (Zhou, Lü and Zhang)."""
    links = contacts(graph)
    counts = np.diff(links.indptr)
    shares = (links @ diags_array(1 / np.maximum(counts, 1))).tocsr()
    batch = np.cumsum(counts[firsts] + counts[seconds]) // 5_000_000
    parts = np.split(np.arange(len(firsts)), np.flatnonzero(np.diff(batch)) + 1)
    return np.concatenate([(links[firsts[part]] * shares[seconds[part]]).sum(axis=1) for part in parts])


def rescale(scores: Floats) -> Floats:
    """Spread scores from 0 to 1; all 0 if they are all the same."""
    spread = np.ptp(scores) if len(scores) else 0
    return ((scores - scores.min()) / spread).round(9) if spread else np.zeros(len(scores))


def closeness(graph: Graph, firsts: Ints, seconds: Ints, shared: Floats) -> Floats:
    """Resource allocation, with half as much say for linked contacts: Σ 1 / √(d_y d_z) over the paths u–y–z–v.

    Those tell apart the many pairs that share no contact, or the same one. They need all pairs, so a large
    network goes without.
    """
    if graph.size**2 > 4 * MOST_PAIRS:
        return rescale(shared)
    links = contacts(graph)
    damped = links @ diags_array(np.maximum(np.diff(links.indptr), 1) ** -0.5)
    paths = damped @ (damped @ links.toarray()).T
    return rescale(rescale(shared) + rescale(paths[firsts, seconds]) / 2)


def two_hop_pairs(graph: Graph) -> Ints:
    """The pairs that share a contact and have no link."""
    links = contacts(graph)
    if (np.diff(links.indptr).astype(float) ** 2).sum() > MOST_TWO_HOP_PATHS:
        raise InputError("Too many pairs share a contact in this network to list them. Allow any pair instead.")
    firsts, seconds = (people.astype(np.int64) for people in triu(links @ links, k=1).nonzero())
    linked = pair_keys(graph.size, graph.sources, graph.targets)
    return np.setdiff1d(pair_keys(graph.size, firsts, seconds), linked)


def any_pairs(graph: Graph, target: Ints, seed: int) -> tuple[Ints, bool]:
    """Every pair, and True; or on a large network a sample, and False.

    The sample has the existing links, pairs inside groups and a few between them. People with many links outside
    their group get the most, since they are the ones who need links.
    """
    size = graph.size
    if size * (size - 1) // 2 <= MOST_PAIRS:
        return pair_keys(size, *np.triu_indices(size, 1)), True
    rng = np.random.default_rng(seed)
    members, sizes = np.argsort(target, kind="stable"), np.bincount(target)
    offsets = np.cumsum(sizes) - sizes
    outside = graph.subset(~graph.inside(target)).degrees
    loose = 2 * outside >= graph.degrees
    quota = np.where(loose, MOST_PAIRS // (2 * max(loose.sum(), 1)), MOST_PAIRS // (2 * size)) + 2
    quota = np.minimum(quota, sizes[target] - 1)
    people = np.repeat(np.arange(size), quota)
    turn = np.arange(len(people)) - np.repeat(np.cumsum(quota) - quota, quota)
    group = target[people]
    partners = members[offsets[group] + (rng.integers(size, size=size)[people] + turn) % sizes[group]]
    firsts = np.concatenate([people, members[:-1], np.arange(size), graph.sources])
    seconds = np.concatenate([partners, members[1:], rng.integers(size, size=size), graph.targets])
    return np.unique(pair_keys(size, firsts, seconds)[firsts != seconds]), False
