import pytest
from playwright.sync_api import expect

from linkgap.cases import jobs, members, shares, store
from linkgap.model.settings import Settings
from tests.app.driving import options_of, press, query, settle
from tests.app.examples import solved_case, solved_run, team_case, two_crews
from tests.app.hosting import EDITOR, OWNER, READER
from tests.app.test_sharing import sign_in

pytestmark = pytest.mark.browser


def test_a_case_is_compared_renamed_exported_deleted_and_imported(server, database, page, tmp_path):
    case, _ = solved_case(database, "Heron", *two_crews())
    store.save_question(database, case.id, "add", Settings(method="search", seed=3))
    solved_run(database, case.id)
    page.goto(f"{server.url}/Cases?case={case.id}")
    card = page.locator(f".st-key-case_{case.id}")

    card.get_by_text("Compare two runs").click()
    expect(card.get_by_text("in both answers")).to_be_visible()
    expect(card.get_by_test_id("stTable")).to_contain_text("Seed")

    press(card, "Rename")
    page.get_by_role("textbox", name="Name").fill("../Grey: heron")
    press(page, "Save the name")
    expect(card).to_contain_text("../Grey: heron")
    settle(page)

    with page.expect_download() as download:
        press(card, "Export")
    assert download.value.suggested_filename == "Grey-heron.linkgap.json"
    download.value.save_as(file := tmp_path / "case.json")

    press(card, "Delete")
    expect(page.get_by_text("This cannot be undone")).to_be_visible()
    assert store.load_case(database, case.id)
    press(page, "Delete for good")
    expect(card).to_have_count(0)
    assert not store.load_case(database, case.id)

    page.get_by_text("Logs of deleted cases").click()
    expect(page.get_by_test_id("stDataFrame")).to_contain_text("Deleted the case")

    press(page, "Import a case")
    chooser = page.locator("input[type=file]")
    chooser.set_input_files({"name": "cut.json", "mimeType": "application/json", "buffer": file.read_bytes()[:500]})
    expect(page.get_by_text("The case file is damaged")).to_be_visible()
    chooser.set_input_files(file)
    page.wait_for_url("**/*case=*")
    imported = store.load_case(database, query(page, "case"))
    assert (imported.name, imported.groups, imported.settings.seed) == ("../Grey: heron", case.groups, 3)
    assert len(jobs.list_runs(database, imported.id)) == 2


def test_an_owner_chooses_members_revokes_a_link_reads_the_log_and_hands_the_case_over(named_server, open_page):
    database, case, run_id = team_case(named_server.home, "![x](http://example.org/x.png) Heron")
    token = shares.create_share(database, run_id, anonymous=True)
    page = open_page(f"{named_server.url}/Cases?case={case.id}")
    sign_in(page, OWNER)
    card = page.locator(f".st-key-case_{case.id}")

    def show(section):
        card.get_by_test_id("stButtonGroup").get_by_text(section).click()

    def give_role(address):
        card.get_by_role("textbox", name="mail address").fill(address)
        press(card, "Give this role")

    show("Members")
    give_role("not an address")
    expect(card.get_by_text("Type the one mail address")).to_be_visible()
    give_role("New@example.org")
    expect(card).to_contain_text("new@example.org")
    settle(page)
    card.get_by_role("button", name="Remove").last.click()
    expect(card).not_to_contain_text(READER)
    expect(page.get_by_text("1 share link still opens")).to_be_visible()

    show("Share links")
    expect(card).to_contain_text("shows run 1 with codes to anyone who has it")
    press(card, "Revoke")
    expect(card).to_contain_text("No share link opens")
    assert not shares.find_share(database, token)

    show("Activity log")
    with page.expect_download() as download:
        press(card, "Export the log")
    log = download.value.path().read_text("utf-8-sig").replace('"', "")
    assert f"{OWNER},members,Removed {READER}" in log
    assert f"{OWNER},view,Viewed the list of runs" in log
    expect(card.get_by_test_id("stDataFrame")).to_contain_text("Revoked link")

    show("Members")
    options_of(page, "Role").get_by_text("Owner").click()
    give_role(EDITOR)
    expect(page.get_by_text("cannot take it back")).to_be_visible()
    assert members.role_in(database, case.id) == "owner"
    press(page, "Hand it over")
    expect(card).to_contain_text("you can edit it")
    expect(card.get_by_role("button", name="Delete")).to_have_count(0)
    expect(card.get_by_role("button", name="Remove")).to_have_count(0)
