"""The whole assessment: each group's row against exhaustive search, the advice, and stopping."""

import itertools
import json
import random
import threading
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from linkgap.assessment.assess import assess, assess_without_groups
from linkgap.assessment.documents import assessment_from_dict, assessment_to_dict
from linkgap.assessment.findings import GroupRow, PersonRow, able_to_hold
from linkgap.model.errors import InputError
from linkgap.model.marks import Mark
from linkgap.model.network import Network
from linkgap.model.problem import Problem
from linkgap.model.settings import Settings
from tests.assessment.examples import cliques, misleading_weights, network_of, phones, ring_of_triangles
from tests.exhaustive import matrix
from tests.modularity.oracle import every_score, labelings


def assessed(network, groups, marks=(), **settings):
    return assess(Problem("add", network, groups, Settings(**settings), marks))


def fewest_to_bring_together(network, members, resolution):
    """By trying every set of links against every partition."""
    people, links = list(network.names), list(network.links())
    labels = labelings(len(people))[:, [people.index(name) for name in members]]
    together = np.ptp(labels, axis=1) == 0
    absent = [(*pair, 1) for pair in itertools.combinations(people, 2) if (*pair, 1) not in links]
    for size in range(len(absent) + 1):
        for added in itertools.combinations(absent, size):
            scores = every_score(matrix(people, [*links, *added]), resolution)
            if scores[together].max() == scores.max():
                return size
    return None


@pytest.mark.parametrize("seed", range(12))
def test_a_row_claims_no_more_than_exhaustive_search_finds(seed):
    rng, resolution = random.Random(seed), ("1", "0.7", "1.3")[seed % 3]
    pairs = rng.sample(list(itertools.combinations("abcdef", 2)), 7)
    network = Network.from_links([(*pair, 1) for pair in pairs], "abcdef")
    groups = dict(zip(rng.sample("abcdef", 5), "LLLRR", strict=True))
    for row in assessed(network, groups, resolution=float(resolution)).by_group:
        fewest = fewest_to_bring_together(network, [name for name in groups if groups[name] == row.group], resolution)
        assert row.proven
        assert row.links_needed == fewest if row.status == "optimal" else row.links_needed >= fewest
        assert row.holds_together == (fewest == 0)


def test_groups_that_share_a_community_name_each_other_and_unknown_people_are_only_near():
    links, groups = cliques(6, 6)
    groups = {**groups, "A0": "Inner", "A1": "Inner"}
    del groups["B0"]
    assessment = assessed(Network.from_links([*links, ("A5", "B5", 1), ("A5", "B0", 1)]), groups)
    assert assessment.by_group == (
        GroupRow("A", 4, "optimal", 0, shares_with=("Inner",)),
        GroupRow("B", 5, "optimal", 0, near=1),
        GroupRow("Inner", 2, "optimal", 0, shares_with=("A",)),
    )
    assert able_to_hold(assessment.by_group) == ["A", "B"]
    assert PersonRow("A5", "A", inside=3, outside=4, to_unknown=1) in assessment.by_person
    assert {row.person for row in assessment.by_person} == set(groups)


def test_a_pair_that_is_ruled_out_is_not_counted_on():
    network, groups = network_of("ab cd"), {"a": "L", "c": "L"}
    assert assessed(network, groups).by_group[0].links_needed == 2
    marks = tuple(Mark(*pair, "ruled-out") for pair in ("ac", "ad", "bc"))
    assert assessed(network, groups, marks, time_limit=2).by_group[0].links_needed is None


@pytest.mark.parametrize(
    ("example", "change", "after"),
    [(misleading_weights, "unweighted", 1), (ring_of_triangles, "resolution", 0), (phones, "trim", 0)],
)
def test_advice_comes_with_the_figures_of_its_trial(example, change, after):
    network, groups = example()
    assessment = assessed(network, groups, time_limit=3)
    advice = assessment.advice[0]
    assert (advice.changes, advice.misplaced_after) == ((change,), after)
    assert f"{after} of the {len(groups)} known people misplaced, instead of {advice.misplaced_before}" in advice.text
    assert advice.resolution == (assessment.fitted_resolution if change == "resolution" else 1)
    assert advice.set_aside == len(network.names) - len(groups)


def test_advice_that_was_taken_is_not_given_again_and_is_on_record():
    assessment = assessed(*misleading_weights(), unweighted=True, time_limit=1)
    assert assessment.advice == ()
    assert "Weights were ignored." in assessment.notes
    fitted = assessed(*ring_of_triangles(), resolution="fit")
    assert fitted.resolution == fitted.fitted_resolution > 1
    assert all(row.finding == "Holds together" and not row.shares_with for row in fitted.by_group)
    assert f"resolution {fitted.resolution}" in fitted.notes[-1]


def test_the_verdict_comes_first_and_stop_keeps_what_was_found():
    network, groups = misleading_weights()
    stop, seen = threading.Event(), []

    def stop_at_once(so_far):
        seen.append(so_far)
        stop.set()

    stopped = assess(Problem("add", network, groups, Settings(unweighted=True)), stop=stop, on_partial=stop_at_once)
    assert [row.finding for row in seen[0].by_group] == ["Waiting", "Waiting"]
    assert seen[0].sentence == stopped.sentence
    assert (stopped.by_group[0].status, stopped.by_group[0].holds_together) == ("no_answer", None)
    assert stopped.by_group[1].holds_together
    assert "The assessment was stopped early." in stopped.notes


def test_computed_groups_hold_and_get_no_p():
    assessment = assessed(ring_of_triangles(4)[0], "exact")
    assert assessment.p_value is None
    assert [row.links_needed for row in assessment.by_group] == [0] * 4


def test_without_groups_there_are_still_likely_links():
    assessment = assess_without_groups(Problem("add", network_of("ab bc"), "exact"))
    assert "no groups" in assessment.sentence
    assert (assessment.by_group, len(assessment.likely_links)) == ((), 1)


def test_the_json_form_has_the_promised_keys_and_reads_back():
    assessment = assessed(*misleading_weights(), time_limit=2)
    document = json.loads(json.dumps(assessment_to_dict(assessment), allow_nan=False))
    assert assessment_from_dict(document) == assessment
    promised = "sentence p_value inside_share expected_share fitted_resolution by_group by_person likely_links advice"
    assert document.keys() >= {*promised.split(), "notes"}
    assert document["by_group"][0].keys() >= {"group", "size", "links_needed", "status", "shares_with"}
    assert document["likely_links"][0].keys() >= {"source", "target", "score"}
    with pytest.raises(InputError, match="damaged"):
        assessment_from_dict({**document, "by_group": [{}]})


def test_a_row_words_its_number_as_far_as_it_is_proven():
    row = partial(GroupRow, "A", 5)
    assert row("optimal", 1).finding == "Needs 1 link"
    assert row("verified", 3).finding == "Needs at most 3 links"
    assert row("unverified", 3, 7.5).finding == "May need a weight of 7.5 on 3 links"
    assert row("unverified", 0).finding == "Appears to hold together"
    assert row("verified", 900, out_of_proportion=True).finding.startswith("Not supported")


def test_the_groups_to_solve_for_leave_out_those_that_cannot_hold():
    rows = [GroupRow("A", 5, "verified", 5), GroupRow("B", 5, "optimal", 0), GroupRow("C", 5, "verified", 2)]
    assert able_to_hold(rows) == ["A", "B", "C"]
    assert able_to_hold(rows, fewer_than_all=True) == ["B", "C"]
    assert able_to_hold([replace(rows[0], links_needed=6), rows[1], GroupRow("C", 5, "no_answer")]) == ["B"]
