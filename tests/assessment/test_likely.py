"""The likeliest links, against networkx's resource-allocation index."""

import doctest
import random

import networkx as nx
import pytest

from linkgap.assessment import likely, verdict
from linkgap.assessment.belief import BelievedNetwork
from linkgap.assessment.likely import likeliest_links, likeliest_partners
from linkgap.model import community_names
from linkgap.model.marks import Mark
from linkgap.model.network import Network
from linkgap.model.problem import Problem
from tests.assessment.examples import network_of, planted


def expected_scores(network, groups):
    rated = nx.resource_allocation_index(nx.Graph(link[:2] for link in network.links()))
    return {frozenset((a, b)): (groups.get(a, 1) == groups.get(b, 2)) + r / (1 + r) for a, b, r in rated if r}


def pairs(links):
    return [link.source + link.target for link in links]


@pytest.mark.parametrize("seed", range(6))
def test_the_list_is_the_index_with_pairs_inside_a_group_first(seed, monkeypatch):
    monkeypatch.setattr(likely, "PATHS_A_BLOCK", 100)
    monkeypatch.setattr(likely, "SPARE_PAIRS", 0)
    network, groups = planted(seed)
    groups = dict(random.Random(seed).sample(sorted(groups.items()), 7 * seed))
    expected = expected_scores(network, groups)
    links = likeliest_links(BelievedNetwork(network, groups), 30)
    assert [link.score for link in links] == pytest.approx(sorted(expected.values(), reverse=True)[:30])
    for link in links:
        assert link.score == pytest.approx(expected[frozenset((link.source, link.target))])
        assert link.group == (groups[link.source] if link.score > 1 else None)

    for name, partners in likeliest_partners(BelievedNetwork(network, groups), network.names).items():
        best = sorted((score for pair, score in expected.items() if name in pair), reverse=True)[:3]
        assert [link.score for link in partners] == pytest.approx(best)
        assert all(link.source == name for link in partners)


def test_marks_are_honoured():
    path = network_of("ab bc cd de ac")
    assert set(pairs(likeliest_links(BelievedNetwork(path, {})))) == {"ad", "bd", "ce"}
    marks = (Mark("d", "b", "ruled-out"), Mark("c", "e", "confirmed"), Mark("a", "c", "doubt"))
    belief = BelievedNetwork.of(Problem("add", path, {"a": "L"}, marks=marks))
    assert [(link.source, link.target, link.shared_contacts) for link in likeliest_links(belief)] == [
        ("b", "e", ("c",))
    ]
    assert likeliest_partners(belief, ["a"]) == {"a": ()}


def test_a_hub_hides_neither_a_pair_inside_a_group_nor_its_own_part_of_a_score(monkeypatch):
    monkeypatch.setattr(likely, "MOST_PATHS", 2_000)
    links = [("hub", f"P{person}", 1) for person in range(300)] + [("go-between", name, 1) for name in ("P7", "P8")]
    network, groups = Network.from_links(links), {"P250": "crew", "P299": "crew"}
    found = likeliest_links(BelievedNetwork(network, groups), 3)
    assert pairs(found) == ["P250P299", "go-betweenhub", "P7P8"]
    assert [link.score for link in found] == pytest.approx(sorted(expected_scores(network, groups).values())[:-4:-1])


def test_people_who_share_no_contact_are_never_listed():
    assert likeliest_links(BelievedNetwork(network_of("ab cd"), {"a": "L", "c": "L"})) == ()


@pytest.mark.parametrize("module", [likely, verdict, community_names])
def test_docstring_examples_give_what_they_show(module):
    failed, attempted = doctest.testmod(module)
    assert attempted > failed == 0
