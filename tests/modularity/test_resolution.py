"""Scores, rivals, detection and the proof on both sides of resolution 1."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from linkgap.model.network import Network
from linkgap.model.partition import encode
from linkgap.modularity import proof
from linkgap.modularity.clock import Clock
from linkgap.modularity.compiled import dice
from linkgap.modularity.detection import detect
from linkgap.modularity.resolution import fit_resolution
from linkgap.modularity.rivals import RivalFinder
from linkgap.modularity.score import Graph, loose_bound, modularity_of, score
from tests.modularity import oracle
from tests.modularity.graphs import graph_of, random_graph
from tests.networks import karate

at_each_resolution = pytest.mark.parametrize("resolution", oracle.RESOLUTIONS, ids=str)


@at_each_resolution
def test_the_oracle_over_subsets_agrees_with_trying_every_partition(resolution):
    for seed in (0, 1, 2, 4, 5, 6):
        weights = oracle.matrix_of(random_graph(seed, resolution, 6))
        values = oracle.every_score(weights, resolution)
        most, ways, labels = oracle.best(weights, resolution)
        assert most == values.max() == oracle.score(weights, labels, resolution)
        assert ways == (values == most).sum() or not weights.any(axis=1).all()


@at_each_resolution
def test_scores_bounds_and_rivals_match_the_oracle(resolution):
    for seed in range(12):
        graph = random_graph(seed, resolution)
        weights, target = oracle.matrix_of(graph), encode(np.random.default_rng(seed).integers(3, size=10).tolist())
        most, _, best = oracle.best(weights, resolution)
        own, finder = oracle.score(weights, target, resolution), RivalFinder(graph, target, False, dice(seed))
        assert score(graph, target) == own
        assert loose_bound(graph) >= most
        assert bool(finder.pieces(best)) == (most > own)
        assert score(graph, finder.best(12, Clock(60))) == most
        for rival in finder.simple() + finder.pieces(best):
            assert finder.gain(rival) == oracle.score(weights, rival.partition(target), resolution) - own > 0


@at_each_resolution
@pytest.mark.usefixtures("method")
def test_the_proof_matches_the_oracle(resolution):
    for seed in range(8):
        graph = random_graph(seed, resolution)
        weights = oracle.matrix_of(graph)
        most, ways, best = oracle.best(weights, resolution)
        found = proof.maximise(graph, np.zeros(10, dtype=np.int64), Clock(60))
        assert found.finished
        assert found.score == found.upper_bound == most
        assert proof.check(graph, best, True, Clock(60)).holds == (ways == 1)
        other = oracle.best(weights, resolution * Fraction(4, 5))[2]
        assert proof.check(graph, other, False, Clock(60)).holds == oracle.holds(weights, other, resolution)


def test_past_resolution_1_a_leaf_can_do_better_alone():
    star = graph_of(7, [(0, leaf, 1) for leaf in range(1, 7)], Fraction(8, 5))
    found = proof.maximise(star, np.zeros(7, dtype=np.int64), Clock(60))
    assert found.finished
    assert sorted(np.bincount(found.labels)) == [1, 1, 1, 1, 3]


@pytest.mark.parametrize("method", ["louvain", "greedy", "exact"])
@pytest.mark.parametrize("resolution", [0.2, 2.35])
def test_detection_heeds_the_resolution(method, resolution):
    graph = nx.les_miserables_graph()
    network = Network.from_links(graph.edges(data="weight"))
    found = detect(network, method, resolution=resolution)
    expected = nx.community.modularity(graph, nx.utils.groups(found.groups).values(), resolution=resolution)
    assert found.modularity == modularity_of(network, found.groups, resolution) == pytest.approx(expected)
    assert found.modularity > modularity_of(network, detect(network, method).groups, resolution)
    assert found.modularity > detect(network, "exact", resolution=resolution).modularity - 0.015


def test_a_graph_keeps_its_resolution():
    graph = Graph.of(karate()[0], 0.1)
    for made in (graph.subset(np.arange(3)), graph.reduced(), graph.merged(), graph.plus(Graph.of(karate()[0]))):
        assert made.resolution == Fraction(1, 10)


def test_the_fitted_resolution_of_two_linked_triangles_by_hand():
    graph = graph_of(6, [(0, 1, 1), (1, 2, 1), (0, 2, 1), (2, 3, 1), (3, 4, 1), (4, 5, 1), (3, 5, 1)])
    assert fit_resolution(graph, np.arange(6) // 3) == pytest.approx((12 / 7 - 2 / 7) / np.log(6))
    assert fit_resolution(graph, np.zeros(6, dtype=np.int64)) is None
    assert fit_resolution(graph, np.arange(6)) is None


def test_groups_that_are_no_denser_than_chance_fit_resolution_1():
    square = graph_of(4, [(0, 1, 1), (1, 2, 1), (2, 3, 1), (0, 3, 1)])
    assert fit_resolution(square, np.arange(4) // 2) == 1
