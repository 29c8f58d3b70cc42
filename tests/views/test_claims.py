"""What every export must say, and must never say, whatever its format."""

import html
import json
import re
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import pytest

from linkgap.model.community_names import name_communities
from linkgap.model.documents import result_from_dict
from linkgap.model.network import Network
from linkgap.model.problem import Problem
from linkgap.model.result import CAUTION, Answer, Link
from linkgap.model.settings import Settings
from linkgap.modularity.detection import detect
from linkgap.solvers.solve import solve
from linkgap.views import link_tables, narrative
from linkgap.views.exports.formats import FORMATS, export
from linkgap.views.needs import needs
from linkgap.views.scene import result_scene
from tests.views.results import added, already_holding, out_of_proportion, partly_known, shaped, thinned, unanswered
from tests.views.test_anonymous import content
from tests.views.test_exports import GRAPH_READERS, csv_rows, people, sheets
from tests.views.test_report import words


def text_of(result, ending, **options):
    return html.unescape(re.sub("</?bdi>", "", content(export(result, ending, **options)).decode()))


def test_nobody_is_put_first_unless_every_answer_links_them():
    result = added()
    assert narrative.needs_note(result).startswith("Start with those who get links in every answer")
    apart = (result.answers[0], Answer((Link("Carla", "Elif", 1), Link("Carla", "Farid", 1)), True))
    assert narrative.needs_note(replace(result, answers=apart)).startswith("Nobody gets links in every answer")


def test_someone_near_a_group_is_a_member_in_no_export():
    result = partly_known()
    expected = {"Farid": "Market", "Greta": "near Market", "Hugo": "no group"}
    workbook = sheets(export(result, ".xlsx"))
    assert expected.items() <= {row[:2] for row in workbook["People"]}
    assert [row[0] for row in workbook["By group"][1:]] == ["Harbour", "Market"]
    assert ("Groups", 2) in workbook["Statistics"]
    for ending in GRAPH_READERS:
        assert expected.items() <= {(name, person["group"]) for name, person in people(result, ending).items()}
    header, *rows = csv_rows(export(result, ".csv"))
    assert rows[-1][header.index("group")] == "Harbour – near Market"
    assert "Greta near Market" in words(export(result, ".html").decode())
    assert json.loads(export(result, ".json"))["near"] == {"Greta": "Market"}


@pytest.mark.parametrize("ending", sorted(set(FORMATS) - {".json"}))
def test_what_shaped_an_answer_is_in_every_export(ending):
    text = text_of(shaped(), ending)
    said = [
        "30 of 40 records in 3 files",
        "“Al Zed” is “Alba”",
        "from 2025-03-01 on",
        "“Type Zed” is “Voice Zed”",
        "set aside by name: “Taxi Zed”",
        "The resolution, 0.54, was fitted",
        "Weights were ignored.",
        "must each go with one of the groups",
    ]
    assert [part for part in said if part not in text] == []


@pytest.mark.parametrize("ending", FORMATS)
def test_a_coded_export_says_how_it_was_shaped_without_names_or_cell_values(ending):
    plain, coded = (text_of(shaped("qzq"), ending, anonymous=anonymous) for anonymous in (False, True))
    assert ("qzq" in plain, "qzq" in coded, "2025-03-01" in coded, "0.54" in coded) == (True, False, True, True)


def test_the_saved_picture_carries_the_sentence_and_the_shaping():
    footnotes = " ".join(result_scene(shaped(), [0])["footnotes"])
    assert [part for part in (shaped().sentence, "Weights were ignored.", CAUTION) if part not in footnotes] == []


def test_the_report_and_the_workbook_carry_the_verdict_and_both_lists():
    result = added()
    report, workbook = words(export(result, ".html").decode()), sheets(export(result, ".xlsx"))
    verdict = narrative.verdict(result)
    assert "where chance would give" in verdict and verdict in report
    assert verdict in [value for _, value in workbook["Summary"]]
    places = [report.index(title) for title in ("Who needs links", "The smallest set found", "Likeliest unseen links")]
    assert places == sorted(places)
    assert workbook["Who needs links"][1][:3] == ("Dmitri", "Harbour", "1 to 2 links")
    assert [row[:2] for row in workbook["Likeliest unseen links"][1:3]] == [("Alba", "Dmitri"), ("Bruno", "Dmitri")]


def test_an_answer_out_of_proportion_is_not_put_forward():
    result = out_of_proportion()
    report = words(export(result, ".html").decode())
    assert "Not supported" in report and result.fixes[0].text in report
    leads = ("Who needs links", "One smallest set", "The smallest set found", "hypotheses to check")
    assert [part for part in leads if part in report] == []
    assert result_scene(result, [0])["answers"] == []
    for ending in (".csv", ".xlsx", *GRAPH_READERS):
        text = text_of(result, ending)
        assert "do not support these groups" in text and CAUTION not in text


def test_each_link_is_put_down_to_the_person_who_needs_it_more_firmly():
    result = added()
    star = tuple(Answer((Link(a, "Dmitri", 1), Link(b, "Dmitri", 1)), True) for a, b in [("Alba", "Bruno")] * 2)
    (need,) = needs(replace(result, answers=star))
    assert (need.name, need.links, need.partners) == ("Dmitri", (2, 2), ("Alba", "Bruno"))


def test_a_likely_partner_in_another_community_is_not_proposed():
    """Dmitri shares two contacts with Greta and one with Alba, but a link to Greta would pull him further away."""
    result = replace(added(), answers=added().answers[:1])
    assert needs(result)[0].partners == ("Alba", "Bruno")
    assert ("Dmitri", "Greta") in zip(
        *(link_tables.likely_table(result).fields[end].cells for end in ("source", "target")), strict=True
    )


def test_weight_on_an_existing_link_is_said_to_be_so():
    result = replace(added(weight=2), answers=(Answer((Link("Carla", "Dmitri", 4),), True),))
    fields = link_tables.needs_table(result, needs(result)).fields
    assert fields["needs"].cells == ["a weight of 4 on 1 link"]
    assert fields["partners"].cells == ["Alba, Bruno, Carla (already linked)"]


@pytest.mark.parametrize("result", [thinned(), unanswered(), already_holding()], ids=["kept", "none", "empty"])
def test_nobody_needs_links_where_none_is_added(result):
    assert needs(result) == []


def test_other_communities_have_the_names_that_the_groups_page_gives_them():
    """One group is believed to span three cliques. The two that it does not match are numbered from the larger."""
    cliques = [[f"{letter}{number}" for number in range(size)] for letter, size in (("a", 3), ("b", 4), ("c", 5))]
    links = [(*pair, 1) for clique in cliques for pair in combinations(clique, 2)]
    network = Network.from_links([*links, ("a0", "b0", 1), ("b1", "c0", 1)])
    groups = dict.fromkeys(network.names, "All")
    result = solve(Problem("add", network, groups, Settings(method="search", alternatives=1)))
    named = name_communities(groups, detect(network, "exact").groups)
    assert (named["a0"], named["b0"], named["c0"]) == ("Other 2", "Other 1", "All")
    assert {name: person["community"] for name, person in people(result, ".gexf").items()} == named


def test_people_placed_by_a_result_in_format_1_are_near_their_group():
    case = json.loads((Path(__file__).parents[1] / "cases/version_1/case.linkgap.json").read_bytes())
    results = [result_from_dict(run["result"]) for run in case["runs"]]
    result = next(result for result in results if result.placed)
    groups = {row[0]: row for row in sheets(export(result, ".xlsx"))["People"]}
    for name in result.placed:
        assert f"near {result.groups[name]}" in groups[name]
    assert "must each go with one of the groups" in words(export(result, ".html").decode())
