"""Answers on networks of a realistic size."""

import random

import igraph
import networkx as nx
import numpy as np
import pytest

from benchmarks.synthetic import planted
from linkgap.model.network import Network
from linkgap.model.settings import ORDERS, Candidate
from linkgap.modularity.clock import Clock
from linkgap.modularity.score import Graph, modularity_of
from linkgap.solvers import candidates
from linkgap.solvers.published.addition import local_change, most_misplaced
from linkgap.solvers.published.recipe import published_candidates
from tests import exhaustive
from tests.networks import from_graph, instance_of, karate, network_after, run, triples


def best_by_igraph(network):
    graph = igraph.Graph(list(zip(network.sources.tolist(), network.targets.tolist(), strict=True)))
    weights = network.weights.tolist()
    return graph.modularity(graph.community_optimal_modularity(weights).membership, weights)


def test_karate_needs_eight_links_and_igraph_agrees_that_they_work():
    result = run("add", *karate())
    assert (result.status, result.size, len(result.misplaced)) == ("optimal", 8, 12)
    assert result.before.best == result.before.upper_bound == pytest.approx(0.419790, abs=1e-6)
    after = network_after(result)
    assert modularity_of(after, result.groups) == result.after.target == pytest.approx(best_by_igraph(after))
    assert result.stages[0].rival == result.before.best
    assert result.stages[-1].rival <= result.stages[-1].target == result.after.target


@pytest.mark.parametrize(("graph", "size"), [(nx.karate_club_graph(), 30), (nx.les_miserables_graph(), 71)])
def test_a_tree_for_each_community_is_enough(graph, size):
    result = run("sparsify", from_graph(graph), "exact")
    assert (result.status, result.size) == ("optimal", size)


@pytest.mark.parametrize("method", ["exact", "search", "published-heuristic"])
@pytest.mark.parametrize("task", ["add", "sparsify"])
def test_shuffled_rows_give_the_same_answer(task, method):
    network, groups = karate()
    answers = []
    for seed in (1, 2):
        rng = random.Random(seed)
        links = [(*rng.sample(link[:2], 2), 1) for link in rng.sample(list(network.links()), network.link_count)]
        shuffled = dict(rng.sample(list(groups.items()), len(groups))) if task == "add" else "exact"
        answers.append(run(task, links, shuffled, method=method, alternatives=2, seed=5).answers)
    assert answers[0] == answers[1] != ()


@pytest.mark.parametrize("scale", [0.25, 1250000.5])
def test_scaling_the_weights_and_the_step_scales_the_answer(scale):
    network, groups = karate()
    result = run("add", [(a, b, scale) for a, b, _ in network.links()], groups, step=scale)
    assert (result.status, result.size) == ("optimal", 8 * scale)
    assert result.sentence.endswith(f"No smaller set exists in steps of {scale:,}.")


@pytest.mark.thorough
def test_large_uneven_weights_are_solved_and_proven():
    network, groups = karate()
    rng = random.Random(0)
    links = [(a, b, rng.randrange(10**7, 125000050) / 100) for a, b, _ in network.links()]
    result = run("add", links, groups, method="search")
    assert result.status in ("verified", "optimal")
    assert result.size % result.problem.step == 0
    assert result.after.target == pytest.approx(best_by_igraph(network_after(result)))
    assert any("steps of 100,000" in note for note in result.notes)


@pytest.mark.parametrize("rule", ["two-hop", "published"])
def test_a_candidate_rule_is_kept_and_its_bound_is_labelled(rule):
    network, groups = karate()
    result = run("add", network, groups, candidates=rule)
    assert result.restricted
    assert "allowed" in result.sentence
    # The published list is the heuristic's own links, filled up with pairs that share a contact.
    seeded = triples(run("add", network, groups, method="published-heuristic").links) if rule == "published" else []
    assert all(link.shared_contacts or triples([link])[0] in seeded for link in result.links)


def test_the_published_candidates_are_100_pairs_with_the_heuristics_links_among_them():
    network, groups = karate()
    pairs = published_candidates(instance_of("add", network, groups), Clock(60)).candidates
    drawn = {
        (network.names[first], network.names[second], 1)
        for first, second in zip(pairs.firsts, pairs.seconds, strict=True)
    }
    seeded = set(triples(run("add", network, groups, method="published-heuristic").links))
    assert len(drawn) == 100
    assert seeded <= drawn
    graph = nx.Graph(link[:2] for link in network.links())
    assert all(nx.common_neighbors(graph, first, second) for first, second, _ in drawn - seeded)


@pytest.mark.parametrize("seed", range(6))
def test_listed_candidates_and_a_cap_match_exhaustive_search(seed):
    links, groups = exhaustive.random_problem(seed, "add", False)
    pairs = exhaustive.random_links(random.Random(seed), list(groups), 6)
    expected = exhaustive.fewest_to_add(links, groups, cap=3, allowed={frozenset(pair[:2]) for pair in pairs})
    result = run("add", links, groups, candidates=tuple(Candidate(a, b) for a, b, _ in pairs), max_weight=3)
    assert (result.status, result.size) == ("infeasible" if expected is None else "optimal", expected)


def test_a_sample_of_the_pairs_still_gives_a_valid_answer_and_bound(monkeypatch):
    network, groups = planted(60, 240, 15)
    least = run("add", network, groups)
    monkeypatch.setattr(candidates, "MOST_PAIRS", 1000)
    assert instance_of("add", network, groups).candidates.coverage.sampled
    result = run("add", network, groups)
    assert least.status == "optimal"
    assert 0 < result.lower_bound <= least.size <= result.size


@pytest.mark.parametrize("task", ["add", "sparsify"])
def test_leiden_does_not_beat_an_answer_on_a_large_network(task):
    network, groups = planted(1000, 5000, 50)
    result = run(task, network, groups if task == "add" else "louvain", method="search", time_limit=5)
    after = network_after(result)
    peer = igraph.Graph(1000, list(zip(after.sources.tolist(), after.targets.tolist(), strict=True)))
    random.seed(0)
    assert peer.community_leiden("modularity", n_iterations=-1).modularity <= result.after.target + 1e-12
    assert 0 < result.lower_bound <= result.size


def test_pruning_only_takes_links_out_of_the_published_heuristics_answer():
    whole, pruned = (run("add", *karate(), method="published-heuristic", prune=prune) for prune in (False, True))
    assert set(triples(pruned.links)) < set(triples(whole.links))
    assert (whole.size, pruned.size) == (11, 9), "the paper's figures"
    assert pruned.statistics["misplaced_at_start"] == 12
    assert pruned.statistics["partitions_generated"] >= 11


@pytest.mark.parametrize("drop_between", [False, True])
@pytest.mark.parametrize("order", ORDERS)
def test_the_published_removal_holds_under_every_order(order, drop_between):
    network = from_graph(nx.florentine_families_graph())
    result = run("sparsify", network, "exact", method="published-heuristic", order=order, drop_between=drop_between)
    assert result.size < network.link_count
    assert result.after.target == pytest.approx(best_by_igraph(network_after(result)))


def test_the_published_heuristics_ratings_by_hand():
    assert most_misplaced(np.array([0, 0, 0, 0, 1, 1, 1]), np.array([0, 0, 2, 2, 1, 1, 3])).tolist()[0] == 6
    star = Graph.of(Network.from_links([("a", "b", 1), ("a", "c", 1)]))
    # m = 2. For a: −16·4·2 + 2·2·(−48 + 20·2 − 16). For b: −16·4 + 2·((−48 + 20·2 − 32) + (20 − 16)).
    assert local_change(star, np.zeros(3, dtype=int), 1).tolist() == [-224, -136, -136]
