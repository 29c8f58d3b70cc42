"""Compile this package's kernels, or load them from their cache, so that no time limit is spent on that."""

from functools import cache

import numpy as np

from linkgap.modularity.clock import Clock
from linkgap.modularity.compiled import adjacency, dice
from linkgap.modularity.proof import maximise
from linkgap.modularity.proving.component import Component
from linkgap.modularity.proving.cut_pricing import CutPricing
from linkgap.modularity.proving.elimination import EliminationPricing, elimination_tree
from linkgap.modularity.proving.part import Part
from linkgap.modularity.proving.separation import broken_stars, broken_triangles
from linkgap.modularity.rivals import RivalFinder
from linkgap.modularity.score import Graph
from linkgap.modularity.simple_moves import chains, inside_change, lone_moves
from linkgap.modularity.tabu_sets import profitable_sets


@cache
def warm_up() -> None:
    """Call each kernel once, on a ring of five people."""
    ring, ones, clock, state = np.arange(5), np.ones(5), Clock(1e6), dice(0)
    graph = Graph(5, ring, (ring + 1) % 5, np.ones(5, dtype=np.int64))
    links = adjacency(graph)
    maximise(graph, RivalFinder(graph, ring, False, state).best(3, clock), clock)
    chains(*links, ring, ones, 5.0, ring, ring[:0], state)
    lone_moves(*links, ring, ones, 5.0)
    inside_change(links.starts, links.neighbours, links.weights, ring, ring, ring)
    profitable_sets(np.zeros((5, 5)), ones, np.zeros((0, 5), dtype=bool), 0, state)
    broken_stars(np.zeros((1, 1)), 1, state)
    broken_triangles(np.zeros((1, 1)), ring, ring, state)

    component = Component(Part.of(graph, ring), ring, strict=False, stop_at_rival=False)
    tree = elimination_tree(graph)
    assert tree is not None
    for pricing in (EliminationPricing(component, tree), CutPricing(component)):
        list(pricing.search(np.zeros(5), clock))
