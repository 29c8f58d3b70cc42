"""The graphs, the report and the presentation of a result, in a real browser."""

import json
import re
from datetime import UTC, datetime

import pytest
from playwright.sync_api import expect

from linkgap.cases import jobs, store
from linkgap.views.exports.formats import export
from linkgap.views.graphs import comparison_html, network_html
from tests.app.driving import settle, wait_for_graphs
from tests.views.results import HOSTILE, HOSTILE_GROUPS, added, every_kind, large, thinned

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
    expect(page.locator(".js-plotly-plot")).to_have_count(2)
    for name in HOSTILE:
        page.get_by_label("Find a person").fill(name)
        expect(page.locator("#remark b").first).to_have_text(name)
    for text in (*HOSTILE[:4], *HOSTILE_GROUPS):
        expect(page.get_by_role("cell", name=text, exact=True).first).to_be_visible()
    assert page.locator("main img").count() == 0
    page.get_by_label("Answer").select_option(index=1)
    expect(page.locator(".caption").last).to_contain_text("unverified")


def test_a_tooltip_is_literal(open_html):
    page = open_html(network_html(added([f"{HOSTILE[1]} {number}" for number in range(8)]).problem.network))
    page.locator(".vis-network canvas").hover(position=pixel(page, 0, BLUE))
    expect(page.locator(".vis-tooltip")).to_contain_text(HOSTILE[1])


def open_result(page, server, database, result):
    case = store.create_case(database, "Shown", result.problem.network, result.problem.groups)
    with database.transaction(write=True) as connection:
        jobs.insert_ended_run(connection, case.id, result, "finished", "", datetime.now(UTC))
    page.goto(f"{server.url}/Result?run={jobs.list_runs(database, case.id)[0].id}")
    expect(page.get_by_text(result.sentence)).to_be_visible()


def download(page, button):
    settle(page)
    with page.expect_download() as started:
        page.get_by_role("button", name=button).click()
    return started.value


def test_the_page_steps_through_answers_and_downloads_with_codes(page, server, database):
    open_result(page, server, database, added(HOSTILE, HOSTILE_GROUPS))
    wait_for_graphs(page)
    links = page.locator(".lg-table").first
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


def test_the_graph_follows_a_change_of_theme(page, server, database):
    open_result(page, server, database, added())
    graph = page.frame_locator("iframe").locator("[data-drawn]")
    expect(graph).to_have_class("graph")
    page.emulate_media(color_scheme="dark")
    expect(graph).to_have_class("graph dark")


@pytest.mark.parametrize(("kind", "graphs"), [("infeasible", 2), ("size 0", 1)])
def test_the_page_without_links_to_show(page, server, database, kind, graphs):
    result = every_kind()[kind]
    open_result(page, server, database, result)
    wait_for_graphs(page, graphs)
    expect(page.get_by_text("Details of this run")).to_be_visible()
    expect(page.get_by_test_id("stMain")).to_contain_text(result.explanation)
    expect(page.get_by_text("Links to check")).to_have_count(0)


def test_a_long_table_has_pages_and_a_filter(page, server, database):
    result = large(600, answers=1)
    open_result(page, server, database, result)
    rows = page.locator(".lg-table").first.locator("tbody tr")
    expect(rows).to_have_count(20)
    page.get_by_placeholder("Filter by name").first.fill("person 550")
    page.keyboard.press("Enter")
    expect(rows).to_have_count(sum("Person 550" in (link.source, link.target) for link in result.links))
