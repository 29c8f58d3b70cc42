"""Folding, trees, what counts towards the limit, and proofs about part of a network."""

import random
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from linkgap.model.partition import encode
from linkgap.modularity import proof
from linkgap.modularity.clock import Clock
from linkgap.modularity.detection import best_partition
from linkgap.modularity.proving import turns
from linkgap.modularity.proving.part import Part
from linkgap.modularity.proving.trees import unsplittable_trees
from linkgap.modularity.score import Graph, score
from tests.modularity import oracle
from tests.modularity.graphs import PRICINGS, graph_of, random_graph
from tests.networks import from_graph, karate

at_each_resolution = pytest.mark.parametrize("resolution", oracle.RESOLUTIONS, ids=str)


def call_records(phones, contacts):
    """Three crews of phones. Most of their contacts know just one of them."""
    rng = random.Random(0)
    links = [(a, b, rng.randint(1, 20)) for a in range(phones) for b in range(a) if a % 3 == b % 3 or a == b + 1]
    for contact in range(phones, phones + contacts):
        links += [(phone, contact, rng.randint(1, 5)) for phone in rng.sample(range(phones), 1 + (contact % 50 == 0))]
    return graph_of(phones + contacts, links)


@at_each_resolution
def test_every_best_partition_keeps_a_folded_leaf_with_its_neighbour(resolution):
    folded = 0
    for seed in range(1, 60):
        graph = random_graph(seed, resolution, 7)
        # Leaving some people out gives leaves whose degree is more than their one link.
        people = np.flatnonzero(graph.degrees)[: 7 - seed % 3]
        pairs = oracle.modularity_matrix(oracle.matrix_of(graph), resolution)[np.ix_(people, people)]
        labelings = oracle.labelings(len(people))
        values = ((labelings[:, :, None] == labelings[:, None, :]) * pairs).sum(axis=(1, 2))
        best, part = labelings[values == values.max()], Part.of(graph, people)
        anchors = part.anchors(part.components())
        assert (best[:, anchors] == best).all()
        folded += (anchors != np.arange(len(people))).sum()
    assert folded or resolution > 5


@at_each_resolution
def test_the_rule_for_trees_is_exact(resolution):
    verdicts = set()
    for seed in range(40):
        rng = random.Random(seed)
        links = [(rng.randrange(person), person, rng.randint(1, 3)) for person in range(1, 6)]
        graph = graph_of(8, [*links, (6, 7, round(2 ** (seed / 4)))], resolution)
        one = np.zeros(6, dtype=np.int64)
        for strict in (False, True):
            (whole,) = unsplittable_trees(Part.of(graph, np.arange(6)), one, one, strict=strict)
            assert whole == oracle.holds(
                oracle.matrix_of(graph), np.arange(8) // 6, resolution, strict, np.arange(8) < 6
            )
            verdicts.add(whole)
    assert verdicts == {False, True} or resolution < 0.5  # So low, no tree gains by splitting.


@at_each_resolution
def test_a_proof_within_some_communities_matches_the_oracle(resolution):
    for seed in range(12):
        graph = random_graph(seed, resolution)
        weights = oracle.matrix_of(graph)
        target = oracle.best(weights, resolution * Fraction(seed % 3 + 1, 2))[2]
        chosen = np.unique(target[::3])
        among = np.isin(target, chosen)
        for strict in (False, True):
            found = proof.check_within(graph, target, chosen, strict, Clock(60))
            assert found.holds == oracle.holds(weights, target, resolution, strict, among) != found.beaten
            assert found.upper_bound >= oracle.best(weights, resolution)[0]
            assert found.score == score(graph, found.labels) >= score(graph, target)
            assert np.array_equal(encode(found.labels[~among].tolist()), encode(target[~among].tolist()))


@at_each_resolution
def test_the_best_partition_that_keeps_sets_together_matches_the_oracle(resolution):
    sets, labelings = np.array([0, 0, -1, 1, -1, 1, -1]), oracle.labelings(7)
    together = (labelings[:, 0] == labelings[:, 1]) & (labelings[:, 3] == labelings[:, 5])
    for seed in range(12):
        graph = random_graph(seed, resolution, 7)
        found = proof.bound_together(graph, sets, np.arange(7), Clock(60))
        most = oracle.every_score(oracle.matrix_of(graph), resolution)[together].max()
        assert found.finished
        assert found.score == found.upper_bound == score(graph, found.labels) == most
        assert found.labels[0] == found.labels[1]
        assert found.labels[3] == found.labels[5]


@pytest.mark.parametrize("resolution", ["0.7", "1", "1.6"])
def test_call_records_are_proven_however_many_contacts_they_have(resolution):
    graph = replace(call_records(12, 3000), resolution=Fraction(resolution))
    assert proof.provable(graph)
    found = best_partition(graph, 0, Clock(600))
    assert found.finished
    assert proof.check(graph, found.labels, False, Clock(600)).holds


def test_people_without_links_count_for_nothing():
    small = Graph.of(karate()[0])
    large = replace(small, size=5000)
    alone, padded = (best_partition(graph, 0, Clock(60)) for graph in (small, large))
    assert proof.provable(large)
    assert padded.finished
    assert (padded.score, padded.work) == (alone.score, alone.work)
    assert len(set(padded.labels[34:])) == 5000 - 34


def test_provable_says_whether_a_proof_is_declined(monkeypatch):
    monkeypatch.setattr(proof, "MOST_PEOPLE", 12)
    for links, expected in ((nx.complete_graph(13), False), (nx.cycle_graph(36), True), (nx.cycle_graph(37), False)):
        graph = Graph.of(from_graph(links), 1.5)
        assert proof.provable(graph) == expected
        assert proof.provable(graph, np.arange(graph.size) < 12)
    assert best_partition(graph, 0, Clock(60)).declined
    assert not best_partition(graph, 0, Clock(60), bound_large=True).declined


@pytest.mark.parametrize(("seed", "resolution"), [(0, 1), (1, 0.6), (2, 1.75), (3, 1)])
def test_the_ways_of_pricing_agree_past_the_reach_of_the_oracle(seed, resolution, monkeypatch):
    links = nx.gnm_random_graph(40, 56, seed=seed)
    graph = Graph.of(from_graph(links), resolution)
    graph = replace(graph, weights=np.random.default_rng(seed).integers(1, 2 + 3 * seed, len(graph.weights)))
    monkeypatch.setattr(turns, "MOST_PAIR_NODES", 0)
    verdicts = set()
    for pricing in PRICINGS.values():
        monkeypatch.setattr(turns, "_pricing_for", pricing)
        found = proof.maximise(graph, np.arange(graph.size), Clock(600))
        assert found.finished
        verdicts.add((found.score, proof.check(graph, found.labels, True, Clock(600)).holds))
    assert len(verdicts) == 1


def test_the_same_seed_gives_the_same_proof_of_a_sparse_network():
    graph = Graph.of(from_graph(nx.grid_2d_graph(4, 35)))
    first, second = (best_partition(graph, 3, Clock(600)) for _ in range(2))
    assert first.finished
    assert first.work == second.work
    assert np.array_equal(first.labels, second.labels)


@pytest.mark.parametrize("seed", range(10))
def test_connected_pieces_match_scipy(seed):
    graph = Graph.of(from_graph(nx.gnm_random_graph(200, 150 + 40 * seed, seed=seed)))
    part = Part.of(graph, np.flatnonzero(graph.degrees))
    labels = np.random.default_rng(seed).integers(1 + seed % 3, size=part.size)
    expected = part.graph.subset(part.graph.inside(labels)).components()
    assert np.array_equal(part.connected_pieces(labels), encode(expected.tolist()))
