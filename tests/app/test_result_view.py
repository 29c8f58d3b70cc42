"""The graphs, the report and the presentation of a result, in a real browser."""

import json
import re
from dataclasses import replace

import pytest
from PIL import Image
from playwright.sync_api import expect

from linkgap.cases import activity, jobs, store
from linkgap.cases.processes import identity
from linkgap.model.result import Answer
from linkgap.views.exports.formats import export
from tests.app.driving import press, settle, wait_for_graphs, wait_until
from tests.views.results import (
    HOSTILE,
    HOSTILE_GROUPS,
    added,
    comparison_html,
    large,
    network_html,
    partly_known,
    thinned,
)

pytestmark = pytest.mark.browser

ADDED, BLUE = (216, 27, 96), (0, 114, 178)
FIRST_PIXEL = """(canvas, [red, green, blue]) => {
    const {data} = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    const ratio = canvas.width / canvas.clientWidth;
    for (let i = 0; i < data.length; i += 4) {
        if (data[i + 3] > 250 && data[i] === red && data[i + 1] === green && data[i + 2] === blue)
            return {x: i / 4 % canvas.width / ratio, y: Math.floor(i / 4 / canvas.width) / ratio + 3};
    }
}"""
MIDDLE_PIXEL = """(canvas, [red, green, blue]) => {
    const {data} = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height), found = [];
    for (let i = 0; i < data.length; i += 4)
        if (data[i + 3] > 250 && data[i] === red && data[i + 1] === green && data[i + 2] === blue) found.push(i / 4);
    const at = found[found.length >> 1];
    return {x: at % canvas.width, y: Math.floor(at / canvas.width)};
}"""


@pytest.fixture
def open_html(page):
    """Opens HTML with no server behind it. The test fails on any script error, request or dialog."""
    problems = []
    page.on("pageerror", problems.append)
    page.on("dialog", lambda dialog: (problems.append(dialog.message), dialog.dismiss()))
    page.on("console", lambda message: message.type == "error" and problems.append(message.text))
    page.on("request", lambda request: problems.append(request.url))

    def open_html(content):
        page.set_content(content)
        page.locator("[data-drawn]").wait_for()
        return page

    yield open_html
    assert problems == []


def pixel(page, side, colour):
    """Where a colour first appears on one side, if it does."""
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    return page.locator(".vis-network canvas").nth(side).evaluate(FIRST_PIXEL, list(colour))


def labels(page, side):
    return set(page.locator(".canvas").nth(side).get_attribute("aria-description").splitlines())


def test_added_links_are_drawn_only_after(open_html):
    page = open_html(comparison_html(added()))
    assert (pixel(page, 0, ADDED), bool(pixel(page, 1, ADDED))) == (None, True)
    assert labels(page, 0) == labels(page, 1) == set(added().groups)
    page.keyboard.press("Tab")
    assert page.locator(".vis-network:focus").count() == 0


def test_both_sides_zoom_and_pan_in_step(open_html):
    page = open_html(comparison_html(added()))
    start = pixel(page, 0, BLUE)
    page.get_by_label("Zoom out").click()
    zoomed = pixel(page, 0, BLUE)
    page.mouse.move(300, 100)
    page.mouse.down()
    page.mouse.move(300, 180, steps=4)
    page.mouse.up()
    before, after = pixel(page, 0, BLUE), pixel(page, 1, BLUE)
    assert start["y"] < zoomed["y"] < before["y"] - 40
    assert after["y"] == pytest.approx(before["y"], abs=2)
    page.get_by_text("Reset").click()
    assert pixel(page, 0, BLUE) == start


def test_finding_a_person_lists_their_links_and_fades_the_rest(open_html):
    page = open_html(comparison_html(thinned()))
    page.get_by_label("Find a person").fill("dmi")
    expect(page.locator("#remark")).to_contain_text("Kept: Carla. Dropped: Elif, Farid.")
    assert pixel(page, 1, BLUE)
    assert labels(page, 1) == {"Dmitri", "Carla", "Elif", "Farid"}
    page.get_by_label("Find a person").fill("Zed")
    expect(page.locator("#remark")).to_contain_text("Nobody")


def test_a_large_network_opens_as_groups_and_leads_to_people(open_html):
    page = open_html(comparison_html(large()))
    expect(page.locator("#remark")).to_contain_text("With 1,200 people, each circle is a whole group")
    page.locator(".vis-network canvas").first.click(position=pixel(page, 0, BLUE))
    expect(page.locator("#remark")).to_contain_text(re.compile(r"Crew \d+, without its links to other groups"))
    page.get_by_label("Find a person").fill("Person 50")
    expect(page.locator("#remark")).to_contain_text(re.compile("Person 50 .* misplaced.* Added: "))
    assert pixel(page, 1, ADDED)
    page.get_by_text("Reset").click()
    expect(page.locator("#graph")).to_have_attribute("data-drawn", "20")


def test_a_large_network_without_groups_says_what_is_left_out(open_html):
    page = open_html(network_html(large().problem.network))
    expect(page.locator("#remark")).to_contain_text("300 of the 1,200 people are drawn")


def test_hostile_names_are_literal_in_the_report(open_html):
    page = open_html(export(added(HOSTILE, HOSTILE_GROUPS), ".html").decode())
    for name in HOSTILE:
        page.get_by_label("Find a person").fill(name)
        expect(page.locator("#remark b").first).to_have_text(name)
    for text in (*HOSTILE[:4], *HOSTILE_GROUPS):
        expect(page.get_by_role("cell", name=text, exact=True).first).to_be_visible()
    assert page.locator("main img:not(.lg-chart)").count() == 0
    assert page.locator(".lg-chart").evaluate_all("images => images.map(image => image.naturalWidth)") == [480, 480]
    page.get_by_label("Answer").select_option(index=1)
    expect(page.locator(".caption").last).to_contain_text("unverified")


def test_a_tooltip_is_literal(open_html):
    page = open_html(network_html(added([f"{HOSTILE[1]} {number}" for number in range(8)]).problem.network))
    page.locator(".vis-network canvas").hover(position=pixel(page, 0, BLUE))
    expect(page.locator(".vis-tooltip")).to_contain_text(HOSTILE[1])


def test_a_tooltip_does_not_stay_behind_when_the_picture_makes_room_for_a_panel(open_html):
    page = open_html(network_html(added().problem.network))
    page.locator(".vis-network canvas").hover(position=pixel(page, 0, BLUE))
    expect(page.locator(".vis-tooltip")).to_be_visible()
    page.locator("#graph").evaluate("graph => graph.style.width = '1000px'")
    expect(page.locator(".vis-tooltip")).to_be_hidden()


def test_a_click_picks_a_link_and_the_picture_is_saved(open_html):
    page = open_html(comparison_html(partly_known()))
    expect(page.locator("#legend")).to_contain_text("near a group, not a known member")
    expect(page.locator("#legend")).not_to_contain_text("Other 1")
    page.get_by_label("Find a person").fill("Greta")
    expect(page.locator("#remark")).to_contain_text("Greta · near Market")
    page.get_by_text("Reset").click()
    assert pixel(page, 1, ADDED)
    after = page.locator(".vis-network canvas").nth(1)
    after.click(position=after.evaluate(MIDDLE_PIXEL, list(ADDED)))
    expect(page.locator("#remark")).to_contain_text(re.compile("(Dmitri – .*|– Dmitri) · added"))

    with page.expect_download() as started:
        page.get_by_text("Save PNG").click()
    picture = Image.open(started.value.path()).convert("RGB")
    assert picture.width == 2 * page.viewport_size["width"]
    assert {ADDED, BLUE} <= {colour for _, colour in picture.getcolors(2**24)}


def open_result(page, server, database, result):
    case = store.create_case(database, "Shown", result.problem.network, result.problem.groups)
    jobs.save_output(database, run_id := jobs.queue_run(database, case.id, result.problem), result, final=True)
    page.goto(f"{server.url}/Result?run={run_id}")
    expect(page.get_by_text(result.sentence)).to_be_visible()
    return case


def download(page, button):
    settle(page)
    with page.expect_download() as started:
        page.get_by_role("button", name=button).click()
    return started.value


def marks_of(database, case):
    return {(mark.source, mark.target, mark.kind, mark.weight) for mark in store.load_case(database, case.id).marks}


def test_the_page_steps_through_answers_and_downloads_with_codes(page, server, database):
    case = open_result(page, server, database, added(HOSTILE, HOSTILE_GROUPS))
    wait_for_graphs(page)
    links = page.locator(".checklist ul").first
    expect(links).to_contain_text(f"Helps to place “{HOSTILE[3]}” in group “{HOSTILE_GROUPS[0]}”.")
    expect(links).not_to_contain_text("Жанна")
    page.get_by_text("2 ?", exact=True).click()
    expect(page.get_by_text("This answer is unverified")).to_be_visible()
    expect(links).to_contain_text("Жанна")
    assert "Жанна" in download(page, "CSV").path().read_text(encoding="utf-8-sig")

    page.get_by_text("Replace names with codes").click()
    assert "DO-NOT-SHARE" in download(page, "Key to the codes").suggested_filename
    coded = json.loads(download(page, "JSON").path().read_bytes())
    assert list(coded["groups"]) == [f"P{number}" for number in range(1, 9)]
    with page.expect_download():
        page.frame_locator("iframe").get_by_text("Save PNG").click()
    wait_until(lambda: len(activity.list_events(database, case.id, actions=["download"])) == 4)
    assert [event.summary for event in activity.list_events(database, case.id, actions=["download"])] == [
        "Downloaded a picture of the network",
        "Downloaded run 1 (JSON, with codes)",
        "Downloaded run 1 (the key to its codes)",
        "Downloaded run 1 (CSV)",
    ]
    assert "Viewed run 1" in [event.summary for event in activity.list_events(database, case.id)]

    graph = page.frame_locator("iframe").locator("[data-drawn]")
    expect(graph).to_have_class("graph")
    page.emulate_media(color_scheme="dark")
    expect(graph).to_have_class("graph dark")


@pytest.mark.thorough
def test_rows_are_marked_by_keyboard_and_the_picture_keeps_its_view(page, server, database):
    case = open_result(page, server, database, added(weight=3))
    wait_for_graphs(page)
    picture = page.frames[1]
    start = pixel(picture, 1, BLUE)
    picture.get_by_label("Zoom out").click()
    zoomed = pixel(picture, 1, BLUE)

    confirm = page.get_by_role("button", name="Confirm Dmitri – Alba")
    confirm.focus()
    for key in ("Enter", "Tab", "Tab", "Tab", "Space"):
        page.keyboard.press(key)
    both = {("Dmitri", "Alba", "confirmed", 3), ("Dmitri", "Bruno", "ruled-out", None)}
    wait_until(lambda: marks_of(database, case) == both)
    expect(page.get_by_role("button", name="Confirm Alba – Dmitri", pressed=True)).to_have_count(2)
    expect(page.get_by_role("button", name="Rule out Dmitri – Bruno")).to_be_focused()
    page.keyboard.press("Space", delay=300)
    wait_until(lambda: len(marks_of(database, case)) == 1)
    settle(page)
    assert start != zoomed == pixel(picture, 1, BLUE)

    picture.get_by_label("Find a person").fill("Bruno")
    panel = page.locator(".st-key-picked")
    panel.get_by_role("button", name="Confirm Bruno – Dmitri").first.click()
    wait_until(lambda: ("Bruno", "Dmitri", "confirmed", 3) in marks_of(database, case))
    press(panel, "Close")
    expect(panel).to_have_count(0)
    expect(picture.locator("#remark")).not_to_contain_text("Bruno")


def test_an_answer_is_shown_while_its_proof_goes_on(page, server, database):
    """The test stands in for the worker, so that each answer comes when it is wanted."""
    first = partly_known()
    smaller = replace(first, size=2, answers=(Answer(first.links[:2], True),))
    case = store.create_case(database, "Live", first.problem.network, first.problem.groups)
    run_id = jobs.queue_run(database, case.id, first.problem)
    assert jobs.mark_starting(database, run_id, identity()) and jobs.mark_running(database, run_id)
    jobs.save_output(database, run_id, first)
    page.goto(f"{server.url}/Result?run={run_id}")
    headline = page.locator(".lg-sentence")
    expect(headline).to_have_text(first.sentence)
    expect(page.get_by_text("The proof goes on")).to_be_visible()

    jobs.save_output(database, run_id, smaller)
    expect(page.get_by_text("A smaller answer was found")).to_be_visible()
    expect(headline).to_have_text(first.sentence)
    press(page, "Show the new answer")
    expect(headline).to_have_text(smaller.sentence)

    press(page, "Stop")
    wait_until(lambda: jobs.load_job(database, run_id).state == "stopping")
    proven = replace(smaller, status="optimal", lower_bound=2)
    jobs.save_output(database, run_id, proven, final=True)
    expect(headline).to_have_text(proven.sentence)
    expect(page.get_by_text("You stopped this run")).to_be_visible()


def test_large_downloads_that_differ_in_a_few_bytes_are_not_mixed_up(page, server, database):
    """Both files are over 1 MiB and equally long, and differ only in two weights far from either end."""
    result = large(1200, task="sparsify", answers=1)
    links = sorted(result.links, key=lambda link: result.problem.network.index[link.source])
    answers = [
        Answer(tuple(replace(link, weight=0.5) if link is light else link for link in links), False)
        for light in links[100:102]
    ]
    result = replace(result, answers=tuple(answers))
    expected = [export(result, ".gexf", answer=answer) for answer in (0, 1)]
    assert len(expected[0]) == len(expected[1]) > 2**20 and expected[0] != expected[1]
    open_result(page, server, database, result)
    assert download(page, "GEXF").path().read_bytes() == expected[0]
    page.get_by_text("2 ?", exact=True).click()
    page.locator("[class*='st-key-download-gexf'][class*='False-1']").wait_for()
    assert download(page, "GEXF").path().read_bytes() == expected[1]

    rows = page.locator(".checklist li")
    expect(rows).to_have_count(6)
    page.get_by_placeholder("Filter by name").first.fill("person 550")
    page.keyboard.press("Enter")
    expect(rows).to_have_count(sum("Person 550" in (link.source, link.target) for link in result.links))
