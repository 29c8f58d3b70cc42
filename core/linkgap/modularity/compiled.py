"""What every Numba kernel shares: how it is compiled, its random numbers and its view of a graph.

Kernels compute in floats. They only propose; whatever they find is rechecked in integers.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numba
import numpy as np

from linkgap.model.network import Floats, Ints
from linkgap.modularity.score import Graph


def kernel(function: Callable[..., Any], **options: Any) -> Callable[..., Any]:
    """Compile on first use, cache on disk and release the GIL, so that kernels can run side by side."""
    try:
        return numba.njit(cache=True, nogil=True, error_model="numpy", **options)(function)
    except RuntimeError:  # No folder can be written, so there is nowhere to cache.
        return numba.njit(nogil=True, error_model="numpy", **options)(function)


def vector_kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """A kernel whose sums may be reordered, so that they use vector instructions."""
    return kernel(function, fastmath={"reassoc", "contract", "arcp", "nsz"})


def dice(*seeds: int) -> np.ndarray:
    """The state of a random generator that kernels can advance."""
    return np.random.SeedSequence(seeds).generate_state(1, np.uint64)


@kernel
def uniform(state: np.ndarray) -> float:
    """The next number in [0, 1), from Knuth's 64-bit linear congruential generator."""
    state[0] = state[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return np.int64(state[0] >> np.uint64(11)) * 2.0**-53


class Adjacency(NamedTuple):
    """Person v's neighbours are `neighbours[starts[v]:starts[v + 1]]`."""

    starts: Ints
    neighbours: Ints
    weights: Floats
    degrees: Floats


@kernel
def incidence(size: int, sources: Ints, targets: Ints) -> tuple[Ints, Ints, Ints]:
    """For each person, a slice of (the other end, the number of the link)."""
    starts = np.zeros(size + 1, np.int64)
    for link in range(len(sources)):
        starts[sources[link] + 1] += 1
        starts[targets[link] + 1] += 1
    free = np.zeros(size, np.int64)
    for person in range(size):
        free[person] = starts[person]
        starts[person + 1] += starts[person]
    others, links = np.zeros(2 * len(sources), np.int64), np.zeros(2 * len(sources), np.int64)
    for link in range(len(sources)):
        for person, other in ((sources[link], targets[link]), (targets[link], sources[link])):
            others[free[person]], links[free[person]] = other, link
            free[person] += 1
    return starts, others, links


def adjacency(graph: Graph) -> Adjacency:
    starts, neighbours, links = incidence(graph.size, graph.sources, graph.targets)
    return Adjacency(starts, neighbours, graph.weights[links].astype(float), graph.degrees.astype(float))
