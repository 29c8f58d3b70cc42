"""Plausibility, alternatives, marks, unknown people and advice."""

import itertools

import networkx as nx
import pytest

from linkgap.model.marks import Mark
from linkgap.model.methods import METHODS
from linkgap.model.settings import Candidate
from linkgap.solvers.solve import solve
from tests import exhaustive
from tests.networks import from_graph, karate, run, triples


def clique(names):
    return [(a, b, 1) for a, b in itertools.combinations(names, 2)]


def grouped(*parts):
    return {name: part for part in parts for name in part}


# x belongs with a to d, but has one link there and three to the others.
STRAY = [*clique("abcd"), *clique("efgh"), ("x", "a", 1), ("x", "e", 1), ("x", "f", 1), ("x", "h", 1)]
STRAY_GROUPS = grouped("abcdx", "efgh")


def pairs(result):
    return {frozenset((link.source, link.target)) for link in result.links}


def test_plausible_links_cost_nothing_in_size():
    network, groups = karate()
    plausible, arbitrary = (run("add", network, groups, plausible=flag) for flag in (True, False))
    assert plausible.size == arbitrary.size == 8
    assert sum(link.score for link in plausible.links) > sum(link.score for link in arbitrary.links)
    graph = nx.Graph(link[:2] for link in network.links())
    for link in plausible.links:
        assert set(link.shared_contacts) == nx.common_neighbors(graph, link.source, link.target)
        assert link.score == pytest.approx(next(nx.resource_allocation_index(graph, [(link.source, link.target)]))[2])


@pytest.mark.parametrize("doubtful", "bcd")
def test_the_users_scores_decide_among_equal_answers(doubtful):
    scored = tuple(Candidate("x", name, 1 if name == doubtful else 5) for name in "bcd")
    assert pairs(run("add", STRAY, STRAY_GROUPS, candidates=scored)) == {
        frozenset(("x", n)) for n in "bcd" if n != doubtful
    }


def test_sparsify_keeps_the_heavier_links():
    links = [("a", "b", 5), ("b", "c", 4), ("a", "c", 1), ("c", "d", 1), ("d", "e", 1), ("e", "f", 6), ("d", "f", 3)]
    result = run("sparsify", links, grouped("abc", "def"))
    assert sorted(link.weight for link in result.links) == [3, 4, 5, 6]
    assert "The only kept link that ties “e” to group “def”" in result.links[0].reason


def test_alternatives_differ_are_as_small_and_hold():
    result = run("add", STRAY, STRAY_GROUPS, alternatives=10)
    answers = {frozenset(triples(answer.links)) for answer in result.answers}
    assert len(answers) == len(result.answers) == 3
    assert all(len(answer) == 2 and exhaustive.holds([*STRAY, *answer], STRAY_GROUPS) for answer in answers)
    assert all("Helps to place “x” in group “abcdx”" in link.reason for link in result.links)


@pytest.mark.parametrize("method", METHODS)
def test_every_back_end_honours_marks_when_adding(method):
    marks = [Mark("b", "x", "ruled-out"), Mark("x", "c", "confirmed")]
    result = run("add", STRAY, STRAY_GROUPS, marks, method=method)
    assert pairs(result) == {frozenset("dx")}
    assert result.restricted
    doubted = [Mark("x", "e", "doubt"), Mark("x", "f", "doubt")]
    assert run("add", STRAY, STRAY_GROUPS, doubted, method=method).size == 0


@pytest.mark.parametrize("method", METHODS)
def test_every_back_end_honours_marks_when_sparsifying(method):
    marks = [Mark("a", "x", "keep"), Mark("a", "b", "doubt"), Mark("c", "d", "keep")]
    kept = pairs(run("sparsify", STRAY, grouped("abcd", "efghx"), marks, method=method))
    assert {frozenset("ax"), frozenset("cd")} <= kept
    assert frozenset("ab") not in kept


def test_unknown_people_are_placed_and_known_ones_never_move():
    network, groups = karate()
    known = {name: club for name, club in groups.items() if name not in ("8", "9", "30")}
    result = run("add", network, known, method="search", unknown="join")
    assert result.placed == ("8", "9", "30")
    assert known.items() <= result.groups.items()
    assert set(result.groups.values()) == set(known.values())
    assert result.size < 8
    assert "for this placement" in result.sentence


@pytest.mark.parametrize("unknown", ["free", "join"])
def test_the_placement_leaves_the_best_modularity_to_rescue_a_group_of_one(unknown):
    links = [*clique("abcd"), ("d", "e", 1), ("a", "y", 1), ("b", "y", 1), *clique("pqr")]
    known = grouped("abcd", "e", "pqr")
    result = run("add", links, known, unknown=unknown)
    assert (result.groups["y"], result.status) == ("e", "optimal")


def test_people_cut_off_from_everyone_known_get_their_own_group():
    result = run("add", [*clique("abc"), *clique("xyz")], {"a": "A", "b": "A", "c": "A"})
    assert (result.size, result.groups["x"]) == (0, "Unplaced 1")


def test_one_failed_placement_is_not_infeasible():
    """Two groups of one and one unknown person to keep them company. Only `exact` tries every placement."""
    links = [*clique("abcd"), ("d", "e", 1), ("c", "f", 1)]
    known = {"a": "A", "b": "A", "e": "E", "f": "F", "c": "A"}
    result = run("add", links, known, method="search")
    assert result.status == "no_answer"
    assert any("Another one might" in note for note in result.notes)
    assert run("add", links, known).sentence.endswith("wherever the people whose group is unknown are placed.")


@pytest.mark.parametrize(
    ("task", "groups", "settings", "words"),
    [
        ("add", grouped("abcd", "efgh", "x"), {}, "Group “x” (“x”) has only one member"),
        ("add", grouped("abcdg", "efhx"), {"candidates": "existing"}, "cannot join “g”"),
        ("sparsify", grouped("abcdg", "efhx"), {}, "cannot join “g”"),
    ],
)
def test_a_plain_obstacle_is_named_and_its_fixes_work(task, groups, settings, words):
    result = run(task, STRAY, groups, **settings)
    assert result.status == "infeasible"
    assert words in result.explanation
    assert result.fixes
    for fix in result.fixes:
        assert solve(result.fixed_problem(fix)).status == "optimal"


def test_groups_that_always_merge_are_named_with_the_fix():
    network = from_graph(nx.disjoint_union(nx.complete_graph(4), nx.complete_graph(4)))
    result = run("add", network, grouped("01", "23", "4567"), candidates="existing")
    assert result.status == "infeasible"
    assert "keep merging" in result.explanation
    assert [fix.kind for fix in result.fixes] == ["merge", "unknown", "widen", "raise-cap"]
    assert solve(result.fixed_problem(result.fixes[0])).size == 0


def test_the_reassignment_that_saves_most_is_listed():
    result = run("add", STRAY, STRAY_GROUPS)
    fix = result.reassignments[0]
    assert (fix.people, fix.groups, fix.value) == (("x",), ("efgh",), 2)
    assert solve(result.fixed_problem(fix)).size == 0
