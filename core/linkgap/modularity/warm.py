"""Compile this package's kernels, or load them from their cache, so that no time limit is spent on that."""

from functools import cache

import numpy as np

from linkgap.modularity.clock import Clock
from linkgap.modularity.compiled import adjacency, dice
from linkgap.modularity.proof import maximise
from linkgap.modularity.rivals import RivalFinder
from linkgap.modularity.score import Graph
from linkgap.modularity.separation import broken_stars, broken_triangles
from linkgap.modularity.simple_moves import chains, inside_change, lone_moves


@cache
def warm_up() -> None:
    ring, clock, state = np.arange(5), Clock(1e6), dice(0)
    graph = Graph(5, ring, (ring + 1) % 5, np.ones(5, dtype=np.int64))
    maximise(graph, RivalFinder(graph, ring, False, state).best(3, clock), clock)
    chains(*adjacency(graph), ring, np.ones(5), 5.0, ring, ring[:0], state)
    lone_moves(*adjacency(graph), ring, np.ones(5), 5.0)
    inside_change(*adjacency(graph)[:3], ring, ring, ring)
    broken_stars(np.zeros((1, 1)), 1, state)
    broken_triangles(np.zeros((1, 1)), ring, ring, state)
