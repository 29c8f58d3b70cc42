"""The main paths through the app, in a real browser with the real solver."""

import io
import re
import zipfile
from contextlib import suppress

import pytest
from playwright.sync_api import TimeoutError as PlaywrightTimeout
from playwright.sync_api import expect

from linkgap.cases import jobs, store
from tests.app.driving import ROOT, options_of, press, query, settle, visit, wait_for_graphs, wait_until
from tests.app.examples import solved_case, two_crews

pytestmark = pytest.mark.browser

PHONES = ROOT / "tests" / "records" / "phones"


def as_csv(name, header, rows):
    text = "\n".join(",".join(row[:2]) for row in (header, *rows))
    return {"name": name, "mimeType": "text/csv", "buffer": text.encode()}


def as_zip(paths):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for path in paths:
            archive.write(path, path.name)
    return {"name": "returns.zip", "mimeType": "application/zip", "buffer": packed.getvalue()}


def open_tab(page, name):
    page.get_by_role("tab", name=name, exact=True).click()
    expect(page.get_by_role("tabpanel", name=name).get_by_test_id("stElementContainer").first).to_be_attached()
    settle(page)


def await_end_of_run(page):
    """An answer is shown while its run goes on, and may still be replaced."""
    ended = page.get_by_role("button", name="Share", disabled=False)
    newer = page.get_by_role("button", name="Show the new answer")

    def has_ended():
        # On a slow machine the run outlasts the seconds in which an answer is replaced unasked.
        with suppress(PlaywrightTimeout):
            if newer.count():
                newer.click(timeout=1000)
        return ended.count()

    wait_until(has_ended)
    settle(page)


def shown_result(page, database):
    return jobs.load_result(database, jobs.load_job(database, query(page, "run")))


@pytest.mark.thorough
def test_the_sample_is_solved_and_a_link_that_is_ruled_out_is_gone_from_the_next_run(server, database, page):
    page.goto(server.url)
    press(page, "Try the sample case")
    await_end_of_run(page)
    wait_for_graphs(page)
    first_run, first = query(page, "run"), shown_result(page, database)
    expect(page.locator(".lg-sentence")).to_have_text([first.sentence])
    assert first.status == "optimal"
    assert first.size > 0

    settle(page)
    button = page.locator(".checklist ul").first.get_by_role("button", name=re.compile("^Rule out ")).first
    ruled_out = button.get_attribute("aria-label").removeprefix("Rule out ")
    button.click()
    expect(page.get_by_text("Your marks have changed")).to_be_visible()
    press(page, "Solve again")
    page.wait_for_url(lambda url: "run=" in url and first_run not in url)
    expect(page.get_by_role("combobox", name="Run")).to_have_value("Run 2: missing links (optimal)")
    second = shown_result(page, database)
    display = second.problem.network.display

    def titles(result):
        return {f"{display(link.source)} – {display(link.target)}" for each in result.answers for link in each.links}

    assert ruled_out in titles(first) - titles(second)


@pytest.mark.thorough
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
    await_end_of_run(page)
    wait_for_graphs(page)
    expect(page.locator(".lg-sentence")).to_have_text([re.compile("No smaller set exists")])
    assert shown_result(page, database).misplaced == ("Dunmore",)


def test_a_folder_of_returns_from_upload_to_result(server, database, page):
    def shows(people, links, records):
        expect(page.get_by_role("heading", name=f"{people} people, {links} links")).to_be_visible()
        expect(page.get_by_text(f"From {records} of the 5,240 records")).to_be_visible()
        settle(page)

    def undo(times):
        open_tab(page, "Changes")
        undos = page.get_by_role("button", name=re.compile("Undo$"))
        for left in range(times + 1, 1, -1):
            expect(undos).to_have_count(left)
            undos.last.click()
        shows("1,348", "1,498", "4,607")
        open_tab(page, "Focus")

    returns = sorted((PHONES / "returns").iterdir())
    page.goto(f"{server.url}/Network")
    damaged = {"name": "scan.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-1.7"}
    page.locator("input[type=file]").first.set_input_files([as_zip(returns[:-1]), damaged])
    expect(page.get_by_text("Left out: scan.pdf")).to_be_visible()
    press(page, "Start a case with this network")
    press(page, "Read them as GB numbers")
    expect(page.get_by_text("1 change")).to_be_visible()

    open_tab(page, "Files")
    page.locator("input[type=file]").set_input_files(returns[-2:])
    expect(page.get_by_text("phone_23.csv is in the case already")).to_be_visible()
    page.get_by_role("button", name="Add 1 file").click()
    shows("1,348", "1,498", "4,607")

    open_tab(page, "Focus")
    for label, day in (("First day", "20250301"), ("Last day", "20250331")):
        page.get_by_test_id("stDateInput").filter(has_text=label).get_by_role("spinbutton").first.click()
        page.keyboard.type(day)
        page.keyboard.press("Escape")
    press(page, "Use this period")
    shows("420", "463", "786")
    undo(2)
    options_of(page, "is one of").filter(has_text="Voice").click()
    shows("1,074", "1,207", "3,112")
    undo(1)
    page.locator("input[type=file]").set_input_files(PHONES / "services.csv")
    expect(page.get_by_text("4 changes")).to_be_visible()
    press(page, "Set aside people with one contact")
    shows("61", "153", "967")

    open_tab(page, "Graph")
    page.get_by_role("combobox", name="Person").fill("01174960700")
    page.get_by_role("option").click()
    expect(page.get_by_text(re.compile(r"\d+ records from \d+ Jan 2025 to \d+ Jun 2025"))).to_be_visible()

    press(page, "Next: groups")
    page.wait_for_url("**/Groups*")
    page.locator("input[type=file]").set_input_files(PHONES / "crews.csv")
    press(page, "Use these groups")
    expect(page.get_by_text("24 people in 3 groups").first).to_be_visible()
    press(page, "Next: solve")
    press(page, "Solve")
    page.wait_for_url("**/Result*run=*")
    result = wait_until(
        lambda: (
            (found := shown_result(page, database))
            and found.status in ("verified", "optimal")
            and found.size <= 4
            and found
        )
    )
    assert (len(result.problem.network.names), result.problem.network.shaping.counted) == (61, 967)
    wait_for_graphs(page)
    jobs.request_stop(database, query(page, "run"))


@pytest.mark.thorough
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
