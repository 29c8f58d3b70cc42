"""The verdict, against figures worked out by hand, igraph and every possible shuffle."""

import itertools
import random
import subprocess
import sys
from dataclasses import replace

import igraph
import numpy as np
import pytest
from scipy.stats import kstest

from linkgap.assessment import chance
from linkgap.assessment.belief import BelievedNetwork
from linkgap.assessment.verdict import weigh
from linkgap.model.marks import Mark
from linkgap.model.network import Network
from linkgap.model.problem import Problem
from linkgap.model.settings import Settings
from linkgap.modularity.score import modularity_of
from tests.assessment.examples import network_of, planted

TRIANGLES = network_of("ab bc ac de ef df cd")
SIDES = dict(zip("abcdef", "LLLRRR", strict=True))


def test_the_sentence_leads_with_the_effect_and_names_nobody():
    network, groups = planted(seed=1)
    verdict = weigh(BelievedNetwork(network, groups))
    assert verdict.sentence.startswith(f"{verdict.inside_share:.0%} of the links lie inside a group")
    assert f"chance would give {verdict.expected_share:.0%}" in verdict.sentence
    assert (verdict.support, verdict.p_value, verdict.shuffles) == ("strong", 0.0001, 9_999)
    assert not any(name in verdict.sentence for name in (*groups, *groups.values()))


@pytest.mark.parametrize("seed", range(4))
def test_the_shares_differ_by_the_modularity_among_known_people(seed):
    rng = random.Random(seed)
    network, groups = planted(seed)
    network = network.with_links((a, b, rng.randint(1, 9)) for a, b, _ in network.links())
    groups = dict(rng.sample(sorted(groups.items()), 25))
    among = igraph.Graph.TupleList([link for link in network.links() if {*link[:2]} <= groups.keys()], weights=True)
    labels = [int(groups[name][-1]) for name in among.vs["name"]]
    verdict = weigh(BelievedNetwork(network, groups))
    assert verdict.inside_share - verdict.expected_share == pytest.approx(among.modularity(labels, "weight"))


def test_p_is_the_share_of_all_shuffles_that_do_as_well():
    groups = {**SIDES, "c": "R"}
    shuffles = [dict(zip(groups, order, strict=True)) for order in itertools.permutations(groups.values())]
    own = modularity_of(TRIANGLES, groups)
    exact = np.mean([modularity_of(TRIANGLES, shuffle) >= own for shuffle in shuffles])
    assert weigh(BelievedNetwork(TRIANGLES, groups)).p_value == pytest.approx(exact, abs=0.015)


def test_one_group_is_measured_on_its_own_contacts():
    verdict = weigh(BelievedNetwork(TRIANGLES, dict.fromkeys("abc", "L")))
    assert (verdict.inside_share, verdict.expected_share) == pytest.approx((6 / 7, 1 / 2))
    assert verdict.p_value == pytest.approx(2 / 20, abs=0.015)


@pytest.mark.parametrize("kept", [("G0", "G1", "G2"), ("G0",)])
def test_shuffled_labels_give_a_uniform_p(kept, monkeypatch):
    monkeypatch.setattr(chance, "SHUFFLE_COUNTS", (199,))
    network, groups = planted(seed=2, size=20)
    rng, verdicts = random.Random(3), []
    for seed in range(200):
        shuffled = zip(groups, rng.sample(list(groups.values()), len(groups)), strict=True)
        verdicts.append(weigh(BelievedNetwork(network, {name: to for name, to in shuffled if to in kept}, seed=seed)))
    assert kstest([verdict.p_value for verdict in verdicts], "uniform").statistic < 0.1
    assert sum(verdict.support != "none" for verdict in verdicts) <= 16


def test_the_busiest_people_are_no_group_just_for_being_busy():
    rng = np.random.default_rng(4)
    pairs = (rng.random((1500, 2)) ** 3 * 300).astype(int)
    network = Network.from_links((str(a), str(b), 1) for a, b in pairs).unweighted()
    assert weigh(BelievedNetwork(network, {str(person): "hubs" for person in range(0, 20, 2)})).support == "none"


def test_groups_from_a_method_get_no_p():
    verdict = weigh(BelievedNetwork.of(Problem("add", TRIANGLES, "louvain"), SIDES))
    assert (verdict.support, verdict.p_value) == ("computed", None)
    assert verdict.inside_share == pytest.approx(6 / 7)
    assert "no test" in verdict.sentence


def test_the_seed_decides_p():
    belief = BelievedNetwork(TRIANGLES, SIDES)
    assert weigh(belief) == weigh(belief) != weigh(replace(belief, seed=1))


def test_marks_and_ignored_weights_count():
    heavy = TRIANGLES.with_links([*TRIANGLES.links(), ("c", "d", 5)])
    assert weigh(BelievedNetwork.of(Problem("add", heavy, SIDES))).inside_share == pytest.approx(6 / 12)
    assert weigh(BelievedNetwork.of(Problem("add", heavy, SIDES, Settings(unweighted=True)))).inside_share == 6 / 7
    assert weigh(BelievedNetwork.of(Problem("add", heavy, SIDES, marks=(Mark("c", "d", "doubt"),)))).inside_share == 1


@pytest.mark.parametrize(
    ("groups", "need"),
    [
        ({}, "no groups"),
        ({"a": "L"}, "put a second person"),
        ({"a": "L", "b": "R"}, "only one person"),
        ({"a": "L", "e": "L"}, "No link joins"),
        (dict.fromkeys("abcdef", "L"), "name a second group"),
    ],
)
def test_a_belief_that_cannot_be_weighed_is_told_what_it_needs(groups, need):
    verdict = weigh(BelievedNetwork(TRIANGLES, groups))
    assert need in verdict.sentence
    assert (verdict.support, verdict.p_value, verdict.inside_share) == ("untested", None, None)


def test_a_large_network_gets_fewer_shuffles_and_says_so_in_its_p(monkeypatch):
    monkeypatch.setattr(chance, "MOST_WORK", 1)
    verdict = weigh(BelievedNetwork(*planted(seed=1)))
    assert verdict.shuffles == 199
    assert "p ≤ 0.005" in verdict.sentence


def test_the_quick_parts_do_not_load_numba():
    code = "import sys, linkgap.assessment.verdict, linkgap.assessment.likely; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_communities_that_were_taken_as_groups_get_no_p():
    assert weigh(BelievedNetwork.of(Problem("add", TRIANGLES, SIDES, groups_from="greedy"))).p_value is None


def test_groups_that_were_picked_for_fitting_get_no_p():
    verdict = weigh(BelievedNetwork.of(Problem("add", TRIANGLES, SIDES).only(["L"])))
    assert verdict.p_value is None
    assert "picked for fitting" in verdict.sentence
