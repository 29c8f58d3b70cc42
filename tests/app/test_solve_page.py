"""A belief about a few people, from the sample network to its result."""

from playwright.sync_api import expect

from linkgap.cases import store
from linkgap.files.samples import load_sample
from tests.app.driving import press, settle, unfold, visit

FRIENDS = ["Enjolras", "Courfeyrac", "Combeferre", "Bossuet", "Joly"]


def test_five_people_of_les_miserables_in_one_group(server, database, page):
    network, _ = load_sample("lesmis")
    case = store.create_case(database, "Five friends", network, dict.fromkeys(FRIENDS, "ABC"))
    page.goto(f"{server.url}/Solve?case={case.id}")
    settle(page)
    expect(page.get_by_text("What about the 72 people whose group you do not know?")).to_be_visible()
    expect(page.get_by_role("radio", name="They may be near a group")).to_be_checked()
    press(page, "Solve")
    expect(page.locator(".lg-sentence")).to_contain_text("Your group is already part of the best fit")

    visit(page, "Solve")
    unfold(page, "Advanced")
    page.get_by_role("spinbutton", name="Resolution").fill("0")
    page.keyboard.press("Enter")
    expect(page.get_by_text("The resolution must be a positive number")).to_be_visible()
    page.get_by_text("Fit the resolution to my groups").click()
    expect(page.get_by_text("The resolution is fitted to your groups.")).to_be_visible()
    press(page, "Solve")
    expect(page.locator(".lg-sentence")).to_contain_text("at resolution")
