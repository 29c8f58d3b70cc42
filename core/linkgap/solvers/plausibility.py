"""How likely a pair is to be linked, going by the contacts that the two have."""

import numpy as np
from scipy.sparse import coo_array, csr_array, diags_array

from linkgap.model.network import Floats, Ints
from linkgap.modularity.score import Graph

CONTACTS_A_BATCH = 5_000_000
# Paths of three links are counted in a table of all pairs, which a larger network goes without.
MOST_PEOPLE_FOR_PATHS = 1131
# Scores this close count as equal, so that the order of a sum cannot change an answer.
DECIMALS = 9


def contacts(graph: Graph) -> csr_array:
    """Who is linked to whom, as a symmetric matrix of ones."""
    links = coo_array((np.ones(len(graph.sources)), (graph.sources, graph.targets)), shape=(graph.size, graph.size))
    return (links + links.T).tocsr()


def resource_allocation(graph: Graph, firsts: Ints, seconds: Ints) -> Floats:
    """Σ 1 / (number of contacts of z) over the contacts z that a pair shares (Zhou, Lü and Zhang)."""
    links = contacts(graph)
    counts = np.diff(links.indptr)
    shares = (links @ diags_array(1 / np.maximum(counts, 1))).tocsr()
    batch = np.cumsum(counts[firsts] + counts[seconds]) // CONTACTS_A_BATCH
    parts = np.split(np.arange(len(firsts)), np.flatnonzero(np.diff(batch)) + 1)
    return np.concatenate([(links[firsts[part]] * shares[seconds[part]]).sum(axis=1) for part in parts])


def rescale(scores: Floats) -> Floats:
    """Spread scores from 0 to 1; all 0 if they are all the same."""
    spread = np.ptp(scores) if len(scores) else 0
    return ((scores - scores.min()) / spread).round(DECIMALS) if spread else np.zeros(len(scores))


def closeness(graph: Graph, firsts: Ints, seconds: Ints, shared: Floats) -> Floats:
    """Resource allocation, with half as much say for linked contacts: Σ 1 / √(d_y d_z) over the paths u–y–z–v.

    Those tell apart the many pairs that share no contact, or the same one.
    """
    if graph.size > MOST_PEOPLE_FOR_PATHS:
        return rescale(shared)
    links = contacts(graph)
    damped = links @ diags_array(np.maximum(np.diff(links.indptr), 1) ** -0.5)
    paths = damped @ (damped @ links.toarray()).T
    return rescale(rescale(shared) + rescale(paths[firsts, seconds]) / 2)


def favour_known(appeal: Floats, known_ends: Ints) -> Floats:
    """Each known end of a pair counts for as much as the whole range of its appeal."""
    return rescale(appeal + known_ends)
