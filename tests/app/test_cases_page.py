import pytest
from playwright.sync_api import expect

from linkgap.cases import jobs, store
from linkgap.model.settings import Settings
from tests.app.driving import press, query, settle
from tests.app.examples import solved_case, solved_run, two_crews

pytestmark = pytest.mark.browser


@pytest.mark.thorough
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
