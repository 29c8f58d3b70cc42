import itertools
import random

import networkx as nx
import numpy as np
import pytest

from linkgap.model.network import Network
from linkgap.model.partition import encode
from linkgap.modularity.clock import Clock
from linkgap.modularity.compiled import dice
from linkgap.modularity.detection import detect
from linkgap.modularity.rivals import RivalFinder
from linkgap.modularity.score import Graph, loose_bound, modularity_of, score
from tests import exhaustive
from tests.networks import from_graph, karate


def test_the_score_of_two_linked_triangles_by_hand():
    network = Network.from_links([(a, b, 1) for a, b in ("ab", "bc", "ac", "cd", "de", "ef", "df")])
    assert score(Graph.of(network), np.array([0, 0, 0, 1, 1, 1])) == 4 * 7 * 6 - 2 * 7**2


def test_scores_do_not_overflow():
    graph = Graph.of(Network.from_links([("a", "b", 10**14), ("c", "d", 10**14 + 1)]))
    assert score(graph, np.array([0, 0, 1, 1])) == 8 * 10**14 * (10**14 + 1)


def test_a_link_inside_a_community_can_lower_modularity():
    """The paper's first counter-example."""
    network, _ = karate()
    groups = detect(network, "exact").groups
    inner = [link for link in network.links() if groups[link[0]] == groups[link[1]]]
    assert round(modularity_of(network.with_links(inner), groups), 4) == 0.6753
    pairs = [(a, b, 1) for a, b in itertools.combinations(network.names, 2) if groups[a] == groups[b]]
    after = {round(modularity_of(network.with_links([*inner, p]), groups), 4) for p in pairs if p not in inner}
    assert 0.6724 in after


def test_a_link_between_communities_can_raise_modularity():
    """The paper's second counter-example."""
    links = [(a, b, 1) for a, b in [*itertools.combinations("0123456789", 2), "0a", "ab", "bc", "1x", "xy", "yz"]]
    groups = {name: label for label, names in enumerate(("0123456789", "abc", "xyz")) for name in names}
    assert round(modularity_of(Network.from_links(links), groups), 4) == 0.1424
    assert round(modularity_of(Network.from_links([*links, ("c", "z", 1)]), groups), 4) == 0.1531


@pytest.mark.parametrize("method", ["louvain", "greedy", "exact"])
def test_detection_reports_the_weighted_modularity_of_its_groups(method):
    graph = nx.les_miserables_graph()
    graph.add_node("Nobody")
    found = detect(Network.from_links(graph.edges(data="weight"), graph), method)
    parts = nx.utils.groups(found.groups).values()
    assert found.modularity == pytest.approx(nx.community.modularity(graph, parts))
    assert 0.54 < found.modularity <= found.upper_bound
    assert found.proven == (method == "exact")
    assert {"Nobody"} in parts


def test_exact_communities_reach_the_published_optima():
    assert round(detect(karate()[0], "exact").modularity, 6) == 0.419790
    assert round(detect(from_graph(nx.les_miserables_graph()), "exact").modularity, 6) == 0.560008


def test_louvain_ends_on_the_graph_where_networkx_loops():
    assert len(detect(from_graph(nx.graph_atlas(674)), "louvain").groups) == 7


@pytest.mark.parametrize("seed", range(30))
def test_every_rival_wins_and_a_winning_partition_yields_one(seed):
    rng, people = random.Random(seed), list("ABCDEFGH")
    links = exhaustive.random_links(rng, people, rng.randint(6, 14), 1 + seed % 3)
    graph = Graph.of(Network.from_links(links, people))
    values = exhaustive.scores(exhaustive.matrix(people, links), exhaustive.partitions(8))
    ranked = np.argsort(-values)
    best, target = (encode(exhaustive.partitions(8)[ranked[at]].argmax(axis=1)) for at in (0, 25))
    finder = RivalFinder(graph, target, False, dice(seed))
    assert loose_bound(graph) >= values.max()
    assert bool(finder.pieces(best)) == bool(finder.find(9, Clock(60))) == (values.max() > values[ranked[25]])
    for rival in finder.simple() + finder.pieces(best):
        assert finder.gain(rival) == score(graph, rival.partition(target)) - score(graph, target) > 0
