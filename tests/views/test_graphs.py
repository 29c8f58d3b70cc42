import json
import re
from dataclasses import replace
from itertools import combinations

import pytest

from linkgap.model.network import Network
from linkgap.views import layout
from linkgap.views.exports.formats import export
from linkgap.views.palette import COLOURS, styles
from linkgap.views.scene import network_scene
from tests.views.results import (
    HOSTILE,
    HOSTILE_GROUPS,
    added,
    already_holding,
    comparison_html,
    large,
    network_html,
    partly_known,
    thinned,
    unanswered,
)


def scene_of(page):
    return json.loads(re.search('id="scene">(.*?)</script>', page)[1])


def test_names_reach_the_browser_only_as_data():
    page = comparison_html(added(HOSTILE, HOSTILE_GROUPS))
    assert sorted(scene_of(page)["names"]) == sorted(HOSTILE)
    assert "<img src=x" not in page
    assert "default-src 'none'" in page


def test_a_misplaced_person_has_the_colour_of_the_other_group_before():
    scene = scene_of(comparison_html(added(labels={"Dmitri": "Dima"})))
    (person,) = scene["misplaced"]
    labels = [scene["legend"][scene[side][person]]["label"] for side in ("communities", "groups")]
    assert (scene["names"][person], labels) == ("Dima", ["Market", "Harbour"])


@pytest.mark.parametrize(
    ("result", "titles"),
    [
        (added(), ["Before", "After"]),
        (thinned(), ["Before", "After"]),
        (unanswered(), ["What the links show", "Your groups"]),
        (already_holding(), ["What the links show"]),
    ],
)
def test_there_is_an_after_only_when_links_change(result, titles):
    assert [side["title"] for side in scene_of(comparison_html(result))["sides"]] == titles


def test_an_unverified_alternative_says_so():
    captions = [scene_of(comparison_html(added(), answer=answer))["answers"][0]["caption"] for answer in (0, 1)]
    assert captions == ["2 links added, your groups fit best", "2 links added, your groups may fit best (unverified)"]


@pytest.mark.parametrize("people", [120, 1200])
def test_other_answers_and_the_report_reuse_the_layout(people):
    result = large(people)
    comparison_html(result)
    computed = layout._arrange.cache_info().misses
    comparison_html(result, answer=1)
    export(result, ".html")
    assert layout._arrange.cache_info().misses == computed


def test_a_large_network_is_drawn_as_groups_with_close_ups_of_the_changes():
    result = large(people=1200, group_size=400)
    scene = scene_of(comparison_html(result))
    shown = {scene["names"][person] for places in scene["closeUps"].values() for person in places["ids"]}
    assert ("people" in scene, len(scene["overview"]["ids"])) == (False, 3)
    assert len(shown) <= 600
    assert shown >= {*result.misplaced, *(link.target for link in result.links)}


def test_very_many_groups_are_cut_to_those_that_matter():
    result = large(people=900)
    groups = {name: f"Pair {position // 2}" for position, name in enumerate(result.groups)}
    problem = replace(result.problem, groups=groups)
    scene = scene_of(comparison_html(replace(result, problem=problem, groups=groups, misplaced=("Person 599",))))
    assert len(scene["overview"]["ids"]) == 80
    assert scene["groups"][599] in scene["overview"]["ids"]


def test_people_without_a_community_are_unknown():
    scene = scene_of(network_html(added().problem.network, {"Alba": "Harbour", "Nobody": "Harbour"}))
    assert [scene["legend"][group]["label"] for group in scene["groups"]] == ["Harbour", *["no group"] * 7]


def test_shapes_take_over_when_colours_run_out():
    styled = styles({str(person): f"Group {person}" for person in range(40)})
    assert len(set(styled.values())) == 40
    assert {style.shape for style in list(styled.values())[: len(COLOURS)]} == {"dot"}


def test_unknown_people_are_told_from_members_and_their_communities_from_groups():
    scene = scene_of(comparison_html(partly_known()))
    assert [scene["names"][person] for person in scene["unknown"]] == ["Greta", "Hugo", "Ines"]
    assert [scene["legend"][scene["groups"][person]]["label"] for person in scene["unknown"]] == [
        "Market",
        "no group",
        "no group",
    ]
    assert [entry["label"] for entry in scene["legend"] if entry["believed"]] == ["Harbour", "Market"]


def hubs_and_their_callers():
    """Two crews of six, whose members have sixty one-off contacts each. A taxi is called by all."""
    crews = {f"{crew} {number}": crew for crew in ("North", "South") for number in range(6)}
    links = [(first, second, 1) for first, second in combinations(crews, 2) if crews[first] == crews[second]]
    links += [(member, other, 1) for member in crews for other in ("Taxi", *(f"{member}/{i}" for i in range(60)))]
    return Network.from_links([*links, ("Taxi", "Stranger", 1)]), crews


def test_past_300_people_the_members_and_their_nearest_contacts_are_drawn_as_people():
    network, crews = hubs_and_their_callers()
    people = network_scene(network, groups=crews)["people"]
    places = {
        network.names[id_]: complex(x, y) for id_, x, y in zip(people["ids"], people["x"], people["y"], strict=True)
    }
    assert set(places) >= {*crews, "Taxi"} and "Stranger" not in places
    assert {name.partition("/")[0] for name in places if "/" in name} == set(crews)
    assert people["note"].startswith("162 of the 734 people are drawn: 12 members")
    for crew in ("North", "South"):
        members = [place for name, place in places.items() if crews.get(name) == crew]
        middle = sum(members) / len(members)
        others = [place for name, place in places.items() if crews.get(name) != crew]
        assert max(abs(place - middle) for place in members) < min(abs(place - middle) for place in others)


def test_hundreds_of_members_are_all_drawn():
    assert len(scene_of(comparison_html(large(people=720)))["people"]["ids"]) == 720
