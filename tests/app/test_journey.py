"""The main paths through the app, in a real browser with the real solver."""

import pytest
from playwright.sync_api import expect

from linkgap.cases import jobs, store
from tests.app.driving import options_of, press, query, settle, visit, wait_for_graphs, wait_until
from tests.app.examples import solved_case, two_crews

pytestmark = pytest.mark.browser


def as_csv(name, header, rows):
    text = "\n".join(",".join(row[:2]) for row in (header, *rows))
    return {"name": name, "mimeType": "text/csv", "buffer": text.encode()}


def shown_result(page, database):
    return jobs.load_result(database, jobs.load_job(database, query(page, "run")))


def test_the_sample_is_solved_and_a_link_that_is_ruled_out_is_gone_from_the_next_run(server, database, page):
    page.goto(server.url)
    press(page, "Try the sample case")
    wait_for_graphs(page)
    first_run, first = query(page, "run"), shown_result(page, database)
    expect(page.get_by_text(first.sentence)).to_be_visible()
    assert first.status == "optimal"
    assert first.size > 0

    settle(page)
    option = options_of(page, "Suggested link").first
    ruled_out = option.inner_text()
    option.click()
    press(page, "Ruled out")
    expect(page.get_by_text("Your marks have changed")).to_be_visible()
    press(page, "Solve again")
    page.wait_for_url(lambda url: "run=" in url and first_run not in url)
    expect(page.get_by_role("combobox", name="Run")).to_have_value("Run 2: missing links (optimal)")
    second = shown_result(page, database)
    display = second.problem.network.display

    def titles(result):
        return {f"{display(link.source)} – {display(link.target)}" for each in result.answers for link in each.links}

    assert ruled_out in titles(first) - titles(second)
    settle(page)
    assert ruled_out not in options_of(page, "Suggested link").all_inner_texts()
    page.keyboard.press("Escape")

    press(page, "Remove")
    wait_until(lambda: not store.load_case(database, query(page, "case")).marks)


def test_from_uploaded_files_to_drawn_graphs(server, database, page):
    network, groups = two_crews()
    page.goto(server.url)
    press(page, "Start with your own files")
    page.locator("input[type=file]").first.set_input_files(as_csv("calls.csv", ("from", "to"), network.links()))
    press(page, "Start a case with this network")
    page.wait_for_url("**/*case=*")
    visit(page, "Groups")
    expect(page.get_by_text("No groups yet")).to_be_visible()
    page.locator("input[type=file]").set_input_files(as_csv("crews.csv", ("name", "group"), groups.items()))
    press(page, "Use these groups")
    expect(page.get_by_text("8 people in 2 groups")).to_be_visible()
    expect(page.get_by_text("proven best")).to_be_visible()
    press(page, "Next: solve")
    press(page, "Solve")
    page.wait_for_url("**/Result*run=*")
    wait_for_graphs(page)
    expect(page.get_by_text("No smaller set exists")).to_be_visible()
    assert shown_result(page, database).misplaced == ("Dunmore",)


def test_the_group_table_saves_edits_and_a_blank_means_unknown(server, database, page):
    case = store.create_case(database, "Edited", *two_crews())
    page.goto(f"{server.url}/Groups?case={case.id}")
    expect(page.get_by_text("proven best")).to_be_visible()
    settle(page)
    table = page.get_by_test_id("stDataFrame").first

    def group_cell(row):
        return {"x": table.bounding_box()["width"] * 0.8, "y": 33 * row + 50}

    table.dblclick(position=group_cell(0), delay=50)
    page.locator(".gdg-input").fill(" quarry ")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Harbour (3) and Quarry (5)")).to_be_visible()
    settle(page)
    table.click(position=group_cell(2), delay=50)
    page.keyboard.press("Delete", delay=50)
    expect(page.get_by_text("The group of 1 other is unknown")).to_be_visible()
    groups = store.load_case(database, case.id).groups
    assert (groups["Abbot"], groups.get("Castell")) == ("Quarry", None)


def test_two_tabs_keep_their_own_cases_and_choices_through_refreshes_and_page_changes(server, database, page):
    tabs = {}
    for name, seconds in (("First tab", "11"), ("Second tab", "22")):
        case, _ = solved_case(database, name, *two_crews())
        tabs[name, seconds] = tab = page.context.new_page()
        tab.goto(f"{server.url}/Solve?case={case.id}")
        settle(tab)
        tab.get_by_label("Time limit, in seconds", exact=True).fill(seconds)
        tab.keyboard.press("Enter")
        wait_until(lambda: store.load_case(database, case.id).settings.time_limit == int(seconds))  # noqa: B023
    for (name, seconds), tab in tabs.items():
        visit(tab, "Cases")
        tab.reload()
        visit(tab, "Solve")
        expect(tab.get_by_test_id("stSidebar")).to_contain_text(name)
        expect(tab.get_by_label("Time limit, in seconds", exact=True)).to_have_value(seconds)
