"""The Groups page: the verdict, the rows, the advice and the editor."""

import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from linkgap.assessment.assess import assess
from linkgap.assessment.findings import GroupRow
from linkgap.cases import analyses, jobs, runner, store
from linkgap.model.network import Network
from linkgap.model.settings import Settings
from pages.parts.groups.search import search_people
from tests.app.driving import press, query, settle, wait_until
from tests.app.examples import NAMES, two_crews
from tests.app.forms import labelled, show
from tests.app.uploading import read_in_process, text_of
from tests.assessment.examples import misleading_weights, phones, ring_of_triangles


@pytest.fixture
def cases(idle_runner):
    """The store of the pages that run without a browser."""
    return runner.shared_runner().database


def finish_assessment(cases, case, **changes):
    """Do the worker's part for the assessment that the page queued."""
    job = analyses.assessment_job(cases, case)
    jobs.save_output(cases, job.id, replace(assess(case.belief(), time_limit=2), **changes), final=True)


def table_with(app, column):
    return next(frame.value for frame in app.dataframe if column in frame.value)


@pytest.mark.browser
def test_from_the_verdict_by_advice_to_a_result_and_a_mark_on_a_row(server, database, page):
    case = store.create_case(database, "Heavy", *misleading_weights())
    page.goto(f"{server.url}/Groups?case={case.id}")
    expect(page.get_by_text(re.compile("of the link weight lies inside a group.*no clear support"))).to_be_visible()
    expect(page.get_by_text("Ignoring weights leaves 1 of the 11 known people misplaced")).to_be_visible()
    press(page, "Ignore weights")
    expect(page.get_by_text(re.compile("78% of the links lie inside a group.*strong support"))).to_be_visible()
    expect(page.get_by_text("Weights are ignored.")).to_be_visible()
    expect(page.get_by_role("gridcell", name="Holds together", include_hidden=True)).to_have_count(1)
    expect(page.get_by_role("button", name="Stop")).to_have_count(0)

    press(page, "Next: solve")
    press(page, "Solve")
    page.wait_for_url("**/Result*run=*")
    expect(page.get_by_text("No smaller set exists")).to_be_visible()
    expect(page.get_by_text("Weights were ignored").first).to_be_visible()
    link = jobs.load_result(database, jobs.load_job(database, query(page, "run"))).links[0]
    page.get_by_role("button", name=f"Rule out {link.source} – {link.target}").first.click()
    (mark,) = wait_until(lambda: store.load_case(database, case.id).marks)
    assert (mark.pair, mark.kind) == ({link.source, link.target}, "ruled-out")


@pytest.mark.browser
@pytest.mark.thorough
def test_the_editor_works_by_keyboard_alone(server, database, page):
    network, groups = phones(callers=5)
    case = store.create_case(database, "Keys", network, {name: groups[name] for name in ("B0", "B1")})

    def saved():
        return store.load_case(database, case.id).groups

    page.goto(f"{server.url}/Groups?case={case.id}")
    page.get_by_label("Search for people").fill("a0, a1, a2")
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="Assign 3 people")).to_be_visible()
    page.get_by_role("combobox", name="Their group").focus()
    page.keyboard.type("North")
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="Assign 3 people")).to_be_enabled()
    page.get_by_role("button", name="Assign 3 people").press("Enter")
    expect(page.get_by_text("B (2) and North (3)")).to_be_visible()

    settle(page)
    page.get_by_test_id("data-grid-canvas").nth(1).focus()
    for key in ("ArrowRight", "Enter"):
        page.keyboard.press(key, delay=100)
    page.locator(".gdg-input").fill(" b ")
    page.keyboard.press("Enter")
    wait_until(lambda: saved()["A0"] == "B")
    expect(page.get_by_text("B (3) and North (2)")).to_be_visible()
    settle(page)
    page.keyboard.press("Delete", delay=100)
    wait_until(lambda: "A1" not in saved())
    assert saved() == {"A0": "B", "A2": "North", "B0": "B", "B1": "B"}


def test_the_verdict_and_the_waiting_rows_come_before_the_job_and_it_is_queued_once(cases):
    case = store.create_case(cases, "Crews", *two_crews())
    app = show("Groups", case=case.id)
    assert "lie inside a group" in app.get("success")[0].value
    assert list(table_with(app, "On its own")["On its own"]) == ["Waiting", "Waiting"]
    job = analyses.assessment_job(cases, case)
    finish_assessment(cases, case)
    rows = table_with(app.run(), "On its own")
    assert (rows["On its own"][1], rows["Proof"][1]) == ("Holds together", "Proven")
    assert analyses.assessment_job(cases, case).id == job.id


@pytest.mark.parametrize(
    ("groups", "need"),
    [({}, "no groups"), ({"Abbot": "A"}, "a second person"), ({"Abbot": "A", "Hollis": "A"}, "No link joins")],
)
def test_a_belief_that_cannot_be_weighed_is_told_what_it_needs(cases, groups, need):
    case = store.create_case(cases, "Little", two_crews()[0], groups)
    assert need in show("Groups", case=case.id).info[0].value


def test_a_single_group_is_compared_with_no_other_and_gets_no_agreement(cases):
    network, groups = two_crews()
    for believed, is_compared in ((groups, True), (dict.fromkeys(NAMES[:4], "Harbour"), False)):
        app = show("Groups", case=store.create_case(cases, "Crews", network, believed).id)
        assert ("Agreement" in text_of([*app.markdown, *app.caption])) == is_compared
        assert ("Then shares a community with" in table_with(app, "On its own")) == is_compared


def test_groups_from_a_method_get_no_p_and_can_be_taken_back_without_recomputing(cases):
    case = store.create_case(cases, "Methods", *two_crews())
    app = show("Groups", case=case.id)
    computed = analyses.community_jobs(cases, case)
    labelled(app.button, "Use these communities").click().run()
    groups = store.load_case(cases, case.id).groups
    assert groups["Dunmore"] == groups["Hollis"] != groups["Abbot"]
    assert "that is no test" in app.info[0].value

    labelled(app.button, "Go back to the groups that this replaced").click().run()
    assert store.load_case(cases, case.id).groups == case.groups
    assert "that is no test" not in "".join(box.value for box in app.info)
    assert analyses.community_jobs(cases, case) == computed


def test_a_group_file_is_read_and_a_bad_one_is_one_message(cases):
    case = store.create_case(cases, "From a file", two_crews()[0])
    app = show("Groups", case=case.id)
    app.file_uploader[0].set_value(("crews.xlsx", b"PK\x03\x04 cut short", "application/octet-stream")).run()
    assert (len(app.error), len(app.exception)) == (1, 0)
    app.file_uploader[0].set_value(("crews.csv", b"name,crew\nAbbot,North\nBakker,North\n", "text/csv")).run()
    labelled(app.button, "Use these groups").click().run()
    assert store.load_case(cases, case.id).groups == {"Abbot": "North", "Bakker": "North"}


@pytest.mark.parametrize("label", ["Use these groups", "Use these communities", "Back to resolution 1"])
def test_a_change_is_saved_though_the_next_click_leaves_the_page_before_it_is_drawn(cases, monkeypatch, label):
    read_in_process(monkeypatch)
    case = store.create_case(cases, "In a hurry", two_crews()[0])
    store.save_question(cases, case.id, "add", Settings(resolution=2))
    before = store.load_case(cases, case.id)
    app = show("Groups", case=case.id)
    app.file_uploader[0].set_value(("crews.csv", b"name,crew\nAbbot,North\nBakker,North\n", "text/csv")).run()
    labelled(app.button, label).click()
    labelled(app.button, "Next: solve").click().run()
    after = store.load_case(cases, case.id)
    assert app.title[0].value == "Solve"
    assert (after.groups, after.settings) != (before.groups, before.settings)


def test_a_change_that_the_store_refuses_is_one_message(cases):
    case = store.create_case(cases, "Gone", *two_crews())
    app = show("Groups", case=case.id)
    store.delete_case(cases, case.id)
    labelled(app.button, "Use these communities").click().run()
    assert (len(app.error), len(app.exception)) == (1, 0)


def test_advice_on_the_resolution_changes_the_case_and_its_communities_and_can_be_undone(cases):
    case = store.create_case(cases, "Ring", *ring_of_triangles())
    app = show("Groups", case=case.id)
    finish_assessment(cases, case)
    app.session_state["misplaced"] = True
    assert len(table_with(app.run(), "Falls in the community")) > 0
    labelled(app.button, "Use this resolution").click().run()
    assert store.load_case(cases, case.id).settings.resolution > 1
    app.session_state["misplaced"] = True
    assert any(box.value.startswith("Nobody") for box in app.run().get("success"))
    labelled(app.button, "Back to resolution 1").click().run()
    assert store.load_case(cases, case.id).settings == Settings()


def test_advice_to_trim_shapes_the_case(cases):
    case = store.create_case(cases, "Phones", *phones())
    app = show("Groups", case=case.id)
    finish_assessment(cases, case)
    labelled(app.run().button, "Set them aside").click().run()
    network = store.load_case(cases, case.id).network
    assert (len(network.names), network.shaping.few_contacts) == (6, 150)


def test_a_resolution_that_cannot_be_fitted_is_one_message_and_leaves_the_editor(cases):
    case = store.create_case(cases, "Unfitted", two_crews()[0], dict.fromkeys(NAMES, "A"))
    store.save_question(cases, case.id, "add", Settings(resolution="fit"))
    app = show("Groups", case=case.id)
    assert len(app.error) == 1
    labelled(app.button, "Back to resolution 1").click().run()
    assert not app.error


def test_solving_for_the_groups_that_can_hold_leaves_the_belief_whole(cases):
    case = store.create_case(cases, "Way out", *two_crews())
    app = show("Groups", case=case.id)
    finish_assessment(cases, case, by_group=(GroupRow("Harbour", 4, "no_answer"), GroupRow("Quarry", 4, "optimal", 0)))
    labelled(app.run().button, "Solve for the groups that can hold together").click().run()
    asked = jobs.load_input(cases, jobs.list_runs(cases, case.id)[0])
    assert (set(asked["groups"].values()), asked["groups_left_out"]) == ({"Quarry"}, 1)
    assert store.load_case(cases, case.id).groups == case.groups


def test_known_people_come_first_and_a_search_is_assigned_at_once(cases):
    network, _ = phones()
    case = store.create_case(cases, "Many", network, {"B2-7": "Late", "B1": "Early"})
    app = show("Groups", case=case.id)
    people = table_with(app, "Inside")
    assert list(people["Person"][:4]) == ["B1", "B2-7", "A0", "B0"]
    assert list(people["Outside"][:2]) == [27, 1]
    labelled(app.text_input, "Search for people").set_value("a1-").run()
    labelled(app.selectbox, "Their group").set_value("Late").run()
    labelled(app.button, "Assign 25 people").click().run()
    assert len(store.load_case(cases, case.id).groups) == 27
    labelled(app.button, "Make unknown").click().run()
    assert store.load_case(cases, case.id).groups == case.groups


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("p1", {"P1", "P10"}),
        ("P1, P2", {"P1", "P2"}),
        ("P1 P2", {"P1", "P2"}),
        ("smith, j", {"Smith, Jo"}),
        ("07700 900 123", {"+447700900123"}),
        ("07700 900123; P2", {"+447700900123", "P2"}),
        ("north", {"P2"}),
        ("jo bloggs", set()),
    ],
)
def test_a_search_finds_names_numbers_groups_and_lists(text, found):
    network = Network.from_links([], ["P1", "P2", "P10", "Smith, Jo", "+447700900123"])
    assert search_people(network, {"P2": "North"}, text) == found
