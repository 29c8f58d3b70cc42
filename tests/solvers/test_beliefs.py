"""Beliefs about some of the people, and at their own scale, on networks of a realistic size."""

import random
from dataclasses import replace

import igraph
import networkx as nx
import pytest

from benchmarks.synthetic import planted
from linkgap import InputError, find_communities
from linkgap.model.anonymous import anonymise
from linkgap.model.documents import result_from_dict, result_to_dict
from linkgap.model.network import Network
from linkgap.model.problem import Problem
from linkgap.model.settings import Settings
from linkgap.modularity import proof
from linkgap.solvers import candidates
from linkgap.solvers.resolution import resolution_of
from linkgap.solvers.solve import solve
from linkgap.solvers.verify import verify
from tests.networks import from_graph, karate, network_after, run

# The rest of the time would go on other placements and on the bound.
QUICKLY = {"method": "search", "time_limit": 20}


@pytest.fixture(scope="module")
def lesmis():
    network = from_graph(nx.les_miserables_graph())
    return network, find_communities(network).groups


def as_igraph(network):
    return igraph.Graph(len(network.names), list(zip(network.sources.tolist(), network.targets.tolist(), strict=True)))


@pytest.mark.parametrize("seed", range(8))
def test_any_part_of_a_best_partition_needs_no_link(lesmis, seed):
    network, best = lesmis
    known = dict(random.Random(seed).sample(sorted(best.items()), 2 + 9 * seed))
    result = run("add", network, known)
    assert (result.status, result.size, result.misplaced) == ("optimal", 0, ())


def test_one_community_needs_no_link_unless_everyone_must_join_it(lesmis):
    network, best = lesmis
    crew = {name: "crew" for name, label in best.items() if label == "3"}
    for unknown in ("free", "outside"):
        result = run("add", network, crew, unknown=unknown)
        assert (result.size, result.near) == (0, {})
        assert {result.group_of(name) for name in result.placed} == {"no group"}


def test_an_absurd_answer_is_not_offered_as_links_to_check():
    network = from_graph(nx.ring_of_cliques(5, 4))
    result = run("add", network, {"0": "crew", "1": "crew"}, unknown="join", method="search", time_limit=2)
    assert result.size > network.link_count
    assert result.out_of_proportion
    assert result.sentence.startswith("The links do not support these groups as asked.")
    assert solve(result.fixed_problem(result.fixes[0])).size == 0


@pytest.fixture(scope="module")
def scattered():
    """Four members of the karate club, from three of its communities."""
    return run("add", karate()[0], dict.fromkeys(["4", "5", "1", "25"], "crew"), time_limit=20, alternatives=2)


def test_igraph_agrees_with_the_answer_and_its_completion(scattered):
    peer = as_igraph(network_after(scattered))
    assert scattered.size > 0
    assert peer.modularity(peer.community_optimal_modularity().membership) == pytest.approx(scattered.after.target)
    assert scattered.groups.keys() == set(scattered.problem.network.names)


def test_unknown_people_are_near_a_group_and_never_misplaced(scattered):
    assert scattered.near
    assert {scattered.group_of(name) for name in scattered.near} == {"near crew"}
    assert set(scattered.misplaced) < scattered.known.keys()
    assert all(set(fix.people) <= scattered.known.keys() for fix in scattered.reassignments)
    assert scattered.remoteness(scattered.links[0]) == 0


def test_a_bound_says_which_placements_it_is_for(scattered):
    assert not scattered.every_placement
    assert "for this placement" in scattered.sentence
    assert scattered.statistics["lower_bound_for_every_placement"] == 1
    one_link = run("add", karate()[0], dict.fromkeys(["9", "2"], "crew"))
    assert (one_link.status, one_link.size, one_link.every_placement) == ("optimal", 1, True)
    assert "wherever the people whose group is unknown are placed" in one_link.sentence


def test_verify_upholds_a_claim_for_one_placement_but_not_for_all(scattered):
    stored = result_from_dict(result_to_dict(anonymise(scattered)))
    assert verify(stored, 30).upheld
    assert not verify(replace(stored, every_placement=True), 2).upheld
    moved = replace(stored.problem, settings=replace(stored.problem.settings, unknown="outside"))
    assert verify(replace(stored, problem=moved), 1).validity == "refuted"


def test_sparsifying_keeps_only_what_the_known_people_need(lesmis):
    network, _ = lesmis
    crew = dict.fromkeys(["Enjolras", "Gavroche", "Marius", "Bossuet", "Joly"], "crew")
    result = run("sparsify", network, crew)
    assert (result.status, result.size, result.every_placement) == ("optimal", 4, True)


def test_sparsifying_connects_a_group_through_unknown_people():
    path = [(str(at), str(at + 1), 1) for at in range(12)]
    known = {"0": "crew", "2": "crew"}
    assert run("sparsify", path, known).near == {"1": "crew"}
    assert run("sparsify", path, known, unknown="outside").status == "infeasible"


@pytest.mark.parametrize("method", ["published-heuristic", "published-ip-plus"])
def test_the_published_methods_take_the_best_completion_as_given(lesmis, method):
    network, best = lesmis
    crew = {name: "crew" for name, label in best.items() if label == "2"}
    assert run("add", network, crew, method=method).size == 0


def test_without_a_proof_of_the_whole_the_groups_surroundings_are_proven(monkeypatch):
    monkeypatch.setattr(proof, "MOST_PEOPLE", 8)
    monkeypatch.setattr(proof, "SPARSE_ALLOWANCE", 2)
    graph = nx.ring_of_cliques(8, 5)
    result = run("add", from_graph(graph), {"0": "crew", "1": "crew"}, **QUICKLY)
    assert (result.status, result.size) == ("unverified", 0)
    assert any("no regrouping of your groups and the 2 communities next to them" in note for note in result.notes)


def test_no_fresh_leiden_run_beats_an_unproven_answer(monkeypatch):
    monkeypatch.setattr(proof, "MOST_PEOPLE", 10)
    network, groups = planted(160, 600, 40)
    result = run("add", network, dict(list(groups.items())[:60]), method="search", time_limit=5)
    peer = as_igraph(network_after(result))
    random.seed(0)
    assert result.status == "unverified"
    assert (
        max(peer.community_leiden("modularity", n_iterations=-1).modularity for _ in range(200))
        <= result.after.target + 1e-12
    )


def test_a_roster_of_unlinked_names_does_not_switch_the_exact_method_off(monkeypatch):
    network, groups = karate()
    roster = {f"name {at}": "Officer" for at in range(30)}
    longer = network.with_links(network.links(), roster)
    least = run("add", longer, groups | roster)
    monkeypatch.setattr(candidates, "MOST_PAIRS", 54 * 53 // 2)
    result = run("add", longer, groups | roster)
    assert (result.status, result.size) == ("optimal", least.size) == (least.status, least.size)


def test_too_few_stand_ins_limit_the_bound(monkeypatch):
    network, groups = karate()
    roster = {f"name {at}": "Officer" for at in range(60)}
    monkeypatch.setattr(candidates, "MOST_PAIRS", 38 * 37 // 2)
    result = run("add", network.with_links(network.links(), roster), groups | roster, time_limit=2)
    assert result.status == "verified"
    assert result.lower_bound < result.size


def test_the_fitted_resolution_is_newmans_and_igraph_agrees_with_the_answer():
    result = run("add", *karate(), resolution="fit")
    assert (result.resolution, result.status) == (0.79, "optimal")
    assert "at resolution 0.79" in result.sentence
    after = network_after(result)
    peer, labels = as_igraph(after), [int(result.groups[name] == "Officer") for name in after.names]
    assert peer.modularity(labels, resolution=0.79) == pytest.approx(result.after.target)
    random.seed(0)
    for _ in range(50):
        found = peer.community_leiden("modularity", resolution=0.79, n_iterations=-1).membership
        assert peer.modularity(found, resolution=0.79) <= result.after.target + 1e-12
    assert verify(result, 30).upheld
    assert verify(replace(result, resolution=1), 1).validity == "refuted"


@pytest.mark.parametrize(
    ("groups", "cause"),
    [
        ("aaaa", "one group"),
        ("aabb", "no link runs between them"),
        ("abab", "no link lies inside any of them"),
    ],
)
def test_a_resolution_that_cannot_be_fitted_says_why(groups, cause):
    network = Network.from_links([("1", "2", 1), ("3", "4", 1)])
    with pytest.raises(InputError, match=cause):
        resolution_of(Problem("add", network, dict(zip("1234", groups, strict=True)), Settings(resolution="fit")))


@pytest.mark.parametrize("value", [0, -1, float("nan"), float("inf"), "big", True, None])
def test_a_resolution_must_be_a_positive_number(value):
    with pytest.raises(InputError, match="resolution must be a positive number"):
        Settings(resolution=value)


def test_the_published_methods_refuse_another_resolution_with_advice():
    with pytest.raises(InputError, match="Use the method exact or search"):
        run("add", *karate(), method="published-heuristic", resolution=2)
