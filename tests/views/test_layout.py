import random

import networkx as nx
import numpy as np
import pytest
from scipy.spatial import Delaunay, KDTree

from linkgap.model.network import Network
from linkgap.views import layout
from linkgap.views.layout import positions
from tests.views.results import large


def network_of(graph):
    return Network.from_links([(str(a), str(b), 1) for a, b in graph.edges], map(str, graph))


SHAPES = {
    "pair": nx.path_graph(2),
    "path": nx.path_graph(40),
    "star": nx.star_graph(60),
    "clique": nx.complete_graph(30),
    "no links": nx.empty_graph(12),
    "pieces": nx.gnm_random_graph(90, 50, seed=1),
    "many pieces": nx.gnm_random_graph(900, 200, seed=1),
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("group_count", [0, 1, 3, 1000])
def test_nobody_is_drawn_on_top_of_anybody(shape, group_count):
    network = network_of(SHAPES[shape])
    groups = {name: str(int(name) % group_count) for name in network.names[1:]} if group_count else None
    places = positions(network, groups)
    assert tuple(places) == network.names
    assert not KDTree(list(places.values())).query_pairs(0.35)


@pytest.mark.parametrize("people", [240, 1200])
def test_nobody_is_drawn_inside_another_group(people):
    result = large(people)
    places = positions(result.problem.network, result.groups)
    points, labels = np.array(list(places.values())), np.array([result.groups[name] for name in places])
    for label in set(labels):
        assert (Delaunay(points[labels == label]).find_simplex(points[labels != label]) == -1).all()


def test_places_do_not_depend_on_the_order_of_rows():
    links = [(str(a), str(b), 1) for a, b in nx.karate_club_graph().edges]
    groups = {str(person): club for person, club in nx.karate_club_graph().nodes(data="club")}
    first = positions(Network.from_links(links), groups)
    random.Random(0).shuffle(links)
    layout._arrange.cache_clear()
    assert positions(Network.from_links(links), dict(reversed(groups.items()))) == first
