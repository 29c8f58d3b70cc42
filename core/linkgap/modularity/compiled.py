"""What every Numba kernel shares: how it is compiled, its random numbers and its view of a graph.

Kernels compute in floats. A partition that they find is rechecked in integers, and a bound gets a margin for rounding.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

import numba
import numpy as np
from numba.core.caching import FunctionCache

from linkgap.model.network import Floats, Ints
from linkgap.modularity.score import Graph


class _ForgivingCache(FunctionCache):
    """Numba's cache on disk, where a damaged file or a full disk costs a compilation and no more."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # Unpickling a damaged file can raise anything.
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):
            super().save_overload(sig, data)


def kernel(function: Callable[..., Any], **options: Any) -> Callable[..., Any]:
    """Compile on first use, cache on disk and release the GIL, so that kernels can run side by side."""
    compiled = numba.njit(nogil=True, error_model="numpy", **options)(function)
    if compiled is not function:  # It is under NUMBA_DISABLE_JIT=1.
        compiled._cache = _cache_for(function) or compiled._cache
    return compiled


def _cache_for(function: Callable[..., Any]) -> FunctionCache | None:
    try:
        return _ForgivingCache(function)
    except RuntimeError:  # No folder can be written.
        return None


def can_cache() -> bool:
    """Whether compiled kernels can be kept for the next run. If not, every run compiles them again."""
    return _cache_for(can_cache) is not None


def vector_kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """A kernel whose sums may be reordered, so that they use vector instructions."""
    return kernel(function, fastmath={"reassoc", "contract", "arcp", "nsz"})


def dice(*seeds: int) -> np.ndarray:
    """The state of a random generator that kernels can advance."""
    return np.random.SeedSequence(seeds).generate_state(1, np.uint64)


@kernel
def uniform(state: np.ndarray) -> float:
    """The next number in [0, 1), from Knuth's 64-bit linear congruential generator."""
    # Unlike the operators, these functions wrap round without a warning when the kernel runs as plain Python.
    state[0] = np.add(np.multiply(state[0], np.uint64(6364136223846793005)), np.uint64(1442695040888963407))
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
    """A graph in the form that kernels take."""
    starts, neighbours, links = incidence(graph.size, graph.sources, graph.targets)
    return Adjacency(starts, neighbours, graph.weights[links].astype(float), graph.degrees.astype(float))
