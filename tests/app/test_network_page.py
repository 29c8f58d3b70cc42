"""The Network page: from a file to a saved case."""

import pytest
from playwright.sync_api import expect

from linkgap.cases import runner, store
from linkgap.files.samples import SAMPLES
from pages.parts.network import reading as importing_reading
from tests.app.driving import press, query, visit, wait_for_graphs
from tests.app.forms import labelled, show
from tests.files.writing import brief

START = "Start a case with this network"
CALLS = b"Calls in March\n\nDate,From,To,Seconds\n1.3.2026,Ann,Bob,30\n2.3.2026,bob,Ann,5\n2.3.2026,Cy,Cy,9\n"


@pytest.fixture
def app(idle_runner):
    return show("Network")


def give(app, *contents):
    for uploader, content in zip(app.file_uploader, contents, strict=False):
        uploader.set_value(("file.csv", content, "text/csv"))
    assert not app.run().exception


def read_so_far(app):
    assert not app.exception
    return brief(app.session_state["reading"].loaded.network)


def saved_case(app):
    return store.load_case(runner.shared_runner().database, app.session_state["case_id"])


def test_guesses_are_shown_and_can_be_changed_without_opening_the_file_again(app, monkeypatch):
    give(app, CALLS)
    shown = {box.label: box.value for box in app.selectbox}
    assert [shown[label] for label in ("Header row", "Layout", "First person", "Weight")] == [3, "links", 2, "none"]
    assert read_so_far(app) == "Ann-Bob Cy"

    monkeypatch.setattr(importing_reading, "open_source", None)
    labelled(app.selectbox, "Weight").set_value(4).run()
    assert read_so_far(app) == "Ann-Bob:35 Cy"
    labelled(app.checkbox, "Keep only the largest connected part").check().run()
    assert read_so_far(app) == "Ann-Bob:35"
    labelled(app.button, "Go back to the guesses").click().run()
    assert read_so_far(app) == "Ann-Bob Cy"

    monkeypatch.setattr(importing_reading, "load_network", None)
    labelled(app.text_input, "Name of the case").set_value("March").run()
    labelled(app.button, START).click().run()
    assert (saved_case(app).name, brief(saved_case(app).network)) == ("March", "Ann-Bob Cy")


def test_an_ambiguity_is_a_question_and_names_no_flag(app):
    give(app, b"from;to;weight\nAnn;Bob;1.250\n")
    assert not app.error
    assert START not in [button.label for button in app.button]
    assert not any("--decimal" in text.value.replace("\\", "") for text in app.markdown)
    app.button("answer_comma").click().run()
    assert read_so_far(app) == "Ann-Bob:1250"


def test_a_fault_is_one_message_and_can_be_mended_on_the_page(app):
    give(app, b"from,to,weight\nAnn,Bob,strong\n")
    assert ["is not a number" in error.value for error in app.error] == [True]
    labelled(app.selectbox, "Weight").set_value("none").run()
    assert read_so_far(app) == "Ann-Bob"


@pytest.mark.parametrize("content", [b"\n", b"%PDF-1.7", b"PK\x03\x04", b'a,b\n"c,d\ne,f\n', b"dl n=2 data: 1"])
def test_an_unusable_file_gets_one_message(app, content):
    give(app, content)
    assert len(app.error) == 1


def test_a_people_file_gives_labels_and_any_column_can_be_the_groups(app):
    give(app, b"Source,Target\n1,2\n2,3\n", b"Id,Label,Crew,Town\n1,Ann,N,a\n2,Bob,N,b\n3,Cy,S,b\n")
    groups = labelled(app.selectbox, "Column with the groups that you believe in")
    assert groups.value == "Crew"
    groups.set_value("Town").run()
    labelled(app.button, START).click().run()
    assert saved_case(app).groups == {"1": "a", "2": "b", "3": "b"}
    assert saved_case(app).network.display("3") == "Cy"


@pytest.mark.browser
def test_paste_template_sample_and_workbook_in_a_browser(server, database, page):
    page.goto(f"{server.url}/Network")
    with page.expect_download() as download:
        press(page, "Download a template workbook")
    assert download.value.suggested_filename == "linkgap-template.xlsx"

    page.get_by_text("Paste cells").click()
    page.get_by_role("textbox").fill("![a](http://example.invalid/a)\tBob\n**cy**\tBob\nDi\t\n**CY**\tDi\n")
    press(page, "Read these cells")
    expect(page.get_by_text("4 people, 3 links")).to_be_visible()
    expect(page.get_by_text("“**CY**” = “**cy**”")).to_be_visible()

    page.get_by_text("Upload a file").click()
    page.get_by_text("Titles and other columns can stay in").wait_for()
    page.locator("input[type=file]").first.set_input_files(SAMPLES[0].path)
    expect(page.get_by_text("45 people in 4 groups")).to_be_visible()
    page.get_by_label("Name of the case").fill("Kept")
    page.keyboard.press("Enter")
    page.get_by_text("Ignore weights").click()
    expect(page.get_by_text("Go back to the guesses")).to_be_visible()

    visit(page, "Groups")
    expect(page.get_by_text("no case has been started")).to_be_visible()
    visit(page, "Network")
    expect(page.get_by_text("saltmere.xlsx")).to_be_visible()
    expect(page.get_by_label("Name of the case")).to_have_value("Kept")
    expect(page.get_by_role("checkbox", name="Ignore weights")).to_be_checked()
    press(page, START)
    page.wait_for_url("**/Groups*case=*")
    assert len(store.load_case(database, query(page, "case")).groups) == 45

    visit(page, "Network")
    wait_for_graphs(page, 1)
    press(page, "Load another network")
    expect(page.get_by_text("Titles and other columns can stay in")).to_be_visible()
    page.get_by_text("Paste cells").click()
    expect(page.get_by_role("textbox")).to_have_value("")
    page.get_by_text("Pick a sample").click()
    page.get_by_role("button", name="Use this sample").nth(2).click()
    expect(page.get_by_text("34 people in 2 groups")).to_be_visible()
