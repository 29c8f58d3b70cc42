"""The proof and each of its two programs, against exhaustive search and igraph."""

import random

import igraph
import networkx as nx
import numpy as np
import pytest

from linkgap.model.network import Network
from linkgap.model.partition import encode
from linkgap.modularity import proof
from linkgap.modularity.clock import Clock
from linkgap.modularity.proving import branching
from linkgap.modularity.score import Graph, as_modularity, score
from tests import exhaustive
from tests.networks import from_graph, hard
from tests.tiers import seeds


def tiny(seed):
    rng, people = random.Random(seed), list("ABCDEFGH")
    links = exhaustive.random_links(rng, people, rng.randint(5, 18), rng.choice((1, 1, 5, 10**10)))
    values = exhaustive.scores(exhaustive.matrix(people, links), exhaustive.partitions(8))
    return people, links, Graph.of(Network.from_links(links, people)), values


@pytest.mark.usefixtures("method")
@pytest.mark.parametrize("method", ["dense", "pairs"], indirect=True)
@pytest.mark.parametrize("seed", seeds(30, quick=12))
def test_the_best_score_matches_exhaustive_search_from_a_bad_start(seed):
    *_, graph, values = tiny(seed)
    found = proof.maximise(graph, np.arange(8), Clock(60))
    assert found.finished
    assert found.score == found.upper_bound == score(graph, found.labels) == values.max()


@pytest.mark.usefixtures("method")
@pytest.mark.parametrize("method", ["dense", "pairs"], indirect=True)
@pytest.mark.parametrize("seed", seeds(30, quick=12))
def test_the_check_matches_exhaustive_search_on_the_best_few_partitions(seed):
    people, links, graph, values = tiny(seed)
    for together in exhaustive.partitions(8)[np.argsort(-values)[:4]]:
        target = encode(together.argmax(axis=1))
        for strict in (False, True):
            found = proof.check(graph, target, strict, Clock(60))
            assert (
                found.holds == exhaustive.holds(links, dict(zip(people, target, strict=True)), strict) != found.beaten
            )
            assert found.upper_bound >= values.max()


@pytest.mark.usefixtures("method")
@pytest.mark.parametrize("seed", range(8))
def test_the_best_modularity_matches_igraph(seed):
    rng = random.Random(seed)
    links = exhaustive.random_links(rng, range(16), rng.randint(20, 40), 1 + seed % 3)
    graph = Graph.of(Network.from_links([(str(a), str(b), w) for a, b, w in links]))
    peer, weights = igraph.Graph([link[:2] for link in links]), [link[2] for link in links]
    expected = peer.modularity(peer.community_optimal_modularity(weights).membership, weights)
    found = proof.maximise(graph, np.arange(graph.size), Clock(60))
    assert found.finished
    assert as_modularity(graph, found.score) == pytest.approx(expected, abs=1e-12)


@pytest.mark.usefixtures("method")
@pytest.mark.parametrize("weight", [1, 10**12])
def test_a_ring_ties_with_its_rotations(weight):
    graph = Graph(9, np.arange(9), (np.arange(9) + 1) % 9, np.full(9, weight))
    assert proof.check(graph, np.arange(9) // 3, False, Clock(60)).holds
    assert proof.check(graph, np.arange(9) // 3, True, Clock(60)).beaten


@pytest.mark.parametrize("seed", range(6))
def test_the_exhaustive_pricing_finds_the_best_set_and_all_near_ties(seed):
    rng, size = np.random.default_rng(seed), 13
    gains = np.triu(rng.normal(size=(size, size)), 1)
    gains, prices = gains + gains.T, rng.random(size) / 2
    sets = (np.arange(2**size)[:, None] >> np.arange(size)) & 1
    values = ((sets @ gains) * sets).sum(axis=1) / 2

    def listed(prices, floor):
        tree = branching.Branching.root(gains, prices, 2**size + 1)
        while not branching.explore(tree, floor, 10_000):
            pass
        return sorted(tree.found[: tree.counts[branching.FOUND]] @ 2 ** np.arange(size))

    assert (values - sets @ prices).argmax() in listed(prices, -1e-6)
    prices += ((values - sets @ prices)[1:] / sets[1:].sum(axis=1)).max()
    profits = values - sets @ prices
    floor = np.sort(profits)[-40] - 1e-7
    assert listed(prices, floor) == np.flatnonzero(profits >= floor).tolist()


@pytest.mark.usefixtures("method")
def test_a_proof_that_runs_out_of_time_claims_nothing():
    graph = Graph.of(from_graph(nx.gnm_random_graph(150, 900, seed=0)))
    found = proof.maximise(graph, np.arange(150), Clock(0.5))
    assert not found.finished
    assert found.upper_bound > found.score


def test_a_component_too_large_to_hold_is_declined(monkeypatch):
    monkeypatch.setattr(proof, "MOST_PEOPLE", 20)
    graph = Graph.of(hard()[0])
    found = proof.maximise(graph, np.arange(graph.size), Clock(60))
    assert found.declined
    assert not found.finished
    assert found.upper_bound > found.score
