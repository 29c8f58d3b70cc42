import json
import random
from dataclasses import replace

import igraph
import pytest

from linkgap import InputError
from linkgap.model.documents import fingerprint, result_from_dict, result_to_dict
from linkgap.model.marks import Mark
from linkgap.model.network import Network
from linkgap.model.partition import compare
from linkgap.model.problem import Problem
from linkgap.model.recurrence import group_recurrence, link_recurrence, people_recurrence
from linkgap.model.result import Answer, Link
from linkgap.model.settings import Settings
from tests.networks import karate, run

PATH = [("a", "b", 1), ("b", "c", 1), ("c", "d", 1)]
HALVES = {"a": "1", "b": "1", "c": "2", "d": "2"}


def test_a_network_is_the_same_in_any_row_order_and_direction():
    assert Network.from_links(PATH) == Network.from_links([(b, a, w) for a, b, w in reversed(PATH)])


def test_names_sort_naturally_and_stay_distinct():
    assert Network.from_links([("P10", "P2", 1), ("007", "7", 1)]).names == ("007", "7", "P2", "P10")


def test_decimal_weights_add_up_exactly():
    network = Network.from_links([("a", "b", 0.1), ("b", "a", 0.2), ("b", "c", 1250000.50), ("c", "c", 4)])
    assert list(network.links()) == [("a", "b", 0.3), ("b", "c", 1250000.5)]


def test_weights_with_too_many_digits_are_rounded_with_a_note():
    network = Network.from_links([("a", "b", 1 / 3), ("b", "c", 1e6), ("c", "d", 1e-20)])
    assert network.link_count == 3
    assert "rounded" in network.notes[0]


@pytest.mark.parametrize("weight", [-1, float("nan"), float("inf"), "heavy"])
def test_a_bad_weight_names_its_link(weight):
    with pytest.raises(InputError, match="“a” and “b”"):
        Network.from_links([("a", "b", weight)])


@pytest.mark.parametrize(
    ("weights", "step"), [((2, 4, 6), 1), ((0.25, 0.75, 1.5), 0.25), ((1250000.5, 300000, 9000.25), 100000)]
)
def test_the_default_step_suits_the_weights(weights, step):
    network = Network.from_links([(a, b, weight) for (a, b, _), weight in zip(PATH, weights, strict=True)])
    problem = Problem("add", network, HALVES)
    assert (problem.step, problem.cap) == (step, max(weights))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"network": Network.from_links([], "abcd")}, "no links"),
        ({"groups": {"x": "1"}}, "name nobody"),
        ({"groups": "best"}, "not a choice"),
        ({"marks": (Mark("a", "d", "keep"),)}, "no link to keep"),
        ({"marks": (Mark("a", "x", "ruled-out"),)}, "“x”"),
        ({"settings": Settings(step=2)}, "above the maximum"),
        ({"task": "sparsify", "settings": Settings(stepwise=True, step=0.3)}, "divides every weight"),
    ],
)
def test_a_bad_problem_says_why(changes, message):
    with pytest.raises(InputError, match=message):
        replace(Problem("add", Network.from_links(PATH), HALVES), **changes)


@pytest.mark.parametrize(
    "setting", [{"time_limit": 0}, {"time_limit": float("nan")}, {"seed": -1}, {"alternatives": 11}]
)
def test_a_bad_setting_is_refused(setting):
    with pytest.raises(InputError):
        Settings(**setting)


def test_misplaced_people_come_from_the_best_matching_not_a_greedy_one():
    # Matching X with its largest overlap would place 3 people; crossing over places 4.
    agreement = compare(dict(zip("abcdefg", "XXXXXYY", strict=True)), dict(zip("abcdefg", "1112211", strict=True)))
    assert agreement.misplaced == ("a", "b", "c")
    assert agreement.matched == {"X": "2", "Y": "1"}


@pytest.mark.parametrize("seed", range(5))
def test_agreement_matches_igraph(seed):
    rng = random.Random(seed)
    first, second = ([rng.randrange(parts) for _ in range(30)] for parts in (3, 4))
    agreement = compare(dict(enumerate(first)), dict(enumerate(second)))
    assert agreement.ari == pytest.approx(igraph.compare_communities(first, second, "adjusted_rand"))
    assert agreement.nmi == pytest.approx(igraph.compare_communities(first, second, "nmi"))


@pytest.fixture(scope="module")
def result():
    return run("add", *karate(), alternatives=3)


def test_a_result_survives_json(result):
    assert result_from_dict(json.loads(json.dumps(result_to_dict(result)))) == result


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        ({"format_version": 99}, "newer"),
        ({"format": "x"}, "not a linkgap"),
        ({"groups": {}}, "damaged"),
        ({"size": 1}, "damaged"),
    ],
)
def test_a_damaged_result_is_refused(result, damage, message):
    with pytest.raises(InputError, match=message):
        result_from_dict(result_to_dict(result) | damage)


def test_the_fingerprint_follows_the_input_and_not_its_order():
    problem = Problem("add", Network.from_links(PATH), HALVES)
    assert fingerprint(problem) == fingerprint(replace(problem, groups=dict(reversed(HALVES.items()))))
    assert fingerprint(problem) != fingerprint(replace(problem, groups=HALVES | {"a": "2"}))


def test_sentences_claim_only_what_the_status_proves(result):
    assert (
        result.sentence == "8 more links would make your groups the best fit for this network. No smaller set exists."
    )
    assert "at least 5 links" in replace(result, status="verified", lower_bound=5).sentence
    assert "No smaller allowed set" in replace(result, restricted=True).sentence
    assert "for this placement" in replace(result, placed=("1",), every_placement=False).sentence
    unproven = replace(result, status="unverified").sentence
    assert "may make" in unproven
    assert "not proven" in unproven


def test_recurrence_tells_firm_from_arbitrary(result):
    answers = tuple(Answer((Link("0", "16", 1), Link("8", other, 1)), True) for other in ("1", "3"))
    result = replace(result, answers=answers)
    assert link_recurrence(result) == {("0", "16"): 2, ("8", "1"): 1, ("8", "3"): 1}
    texts = {tally.name: tally.text for tally in people_recurrence(result)}
    assert texts["8"] == "“8” gets 1 more link into group “Mr. Hi” in all 2 answers found; which ones matters little."
    assert texts["16"].endswith("always the same.")
    assert "1 of the 2 answers" in texts["3"]
    assert [(tally.name, tally.fewest) for tally in group_recurrence(result)] == [("Mr. Hi", 2)]
