"""The Network page: from a file to a saved case."""

import io

import pytest
import xlsxwriter
from playwright.sync_api import expect

from linkgap.cases import runner, store
from linkgap.files.samples import SAMPLES
from linkgap.records import intake, limits
from pages.parts.network import sources
from tests.app.driving import press, query, visit, wait_for_graphs
from tests.app.forms import labelled, show
from tests.app.uploading import read_in_process, text_of
from tests.files.writing import brief

START = "Start a case with this network"
CALLS = b"Calls in March\n\nDate,From,To,Seconds\n1.3.2026,Ann,Bob,30\n2.3.2026,bob,Ann,5\n2.3.2026,Cy,Cy,9\n"


@pytest.fixture
def app(idle_runner, monkeypatch):
    read_in_process(monkeypatch)
    return show("Network")


def give(app, *contents, people=None):
    app.file_uploader[0].set_value([(f"file{at}.csv", content, "text/csv") for at, content in enumerate(contents, 1)])
    if people:
        app.file_uploader[1].set_value(("people.csv", people, "text/csv"))
    assert not app.run().exception


def start(app):
    assert not labelled(app.button, START).click().run().exception
    return store.load_case(runner.shared_runner().database, app.session_state["case_id"])


def test_guesses_are_shown_and_can_be_changed_and_other_clicks_read_nothing_again(app, monkeypatch):
    give(app, CALLS)
    shown = {box.label: box.value for box in app.selectbox}
    assert [shown[label] for label in ("Header row", "Layout", "First person", "Weight")] == [3, "links", 2, "none"]
    labelled(app.selectbox, "Weight").set_value(4).run()
    assert "3 people, 1 link that weighs 35" in text_of(app.markdown)
    labelled(app.button, "Go back to the guesses").click().run()
    assert "weighs" not in text_of(app.markdown)

    monkeypatch.setattr(intake, "attempt_apart", None)
    labelled(app.checkbox, "Keep only the largest connected part").check().run()
    labelled(app.text_input, "Name of the case").set_value("March").run()
    case = start(app)
    assert (case.name, brief(case.network), [file.rows for file in case.files]) == ("March", "Ann-Bob", [2])
    assert app.title[0].value == "Groups"


def test_one_question_comes_before_the_start_and_settles_every_file_with_those_headings(app):
    give(app, b"from;to;weight\nAnn;Bob;1.250\n", b"%PDF-1.7", b"from;to;weight\nBob;Cy;2.500\n")
    assert "Left out: file2.csv" in text_of(app.error)
    assert START not in [button.label for button in app.button]
    assert "--decimal" not in text_of(app.markdown)
    next(
        button for button in app.button if button.key and button.key.startswith("answer") and "1250" in button.label
    ).click().run()
    assert brief(start(app).network) == "Ann-Bob:1250 Bob-Cy:2500"
    assert app.title[0].value == "Network"


def test_a_log_of_one_phone_asks_whose_it_is(app):
    give(app, b"Date,Number,Type\n2026-03-01,07700900001,Outgoing\n2026-03-02,07700900002,Incoming\n")
    labelled(app.text_input, "Whose log this is").set_value("Ann")
    labelled(app.button, "Read the file").click().run()
    assert brief(start(app).network) == "07700900001-Ann 07700900002-Ann"


def test_a_workbook_with_a_sheet_for_each_phone_says_so_before_the_start(app):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        for owner in ("Ann", "Bob"):
            sheet = book.add_worksheet(owner)
            sheet.write_row(0, 0, ("From", "To"))
            sheet.write_row(1, 0, (owner, "Cy"))
    give(app, content.getvalue())
    labelled(app.button, "Read every sheet").click().run()
    assert [file.sheet for file in start(app).files] == ["Ann", "Bob"]


@pytest.mark.parametrize(
    ("kind", "label", "value"), [("selectbox", "Weight", "none"), ("checkbox", "Ignore weights", True)]
)
def test_a_fault_is_one_message_and_can_be_mended_on_the_page(app, kind, label, value):
    give(app, b"from,to,weight\nAnn,Bob,strong\n")
    assert ["is not a number" in error.value for error in app.error] == [True]
    labelled(getattr(app, kind), label).set_value(value).run()
    assert brief(start(app).network) == "Ann-Bob"


@pytest.mark.parametrize("content", [b"\n", b"%PDF-1.7", b"PK\x03\x04", b'a,b\n"c,d\ne,f\n', b"dl n=2 data: 1"])
def test_an_unusable_file_gets_one_message(app, content):
    give(app, content)
    assert len(app.error) == 1


@pytest.mark.parametrize("links", [[b"Source,Target\n1,2\n2,3\n"], [b"Source,Target\n1,2\n", b"Source,Target\n2,3\n"]])
def test_a_people_file_gives_labels_and_any_column_can_be_the_groups(app, links):
    give(app, *links, people=b"Id,Label,Crew,Town\n1,Ann,N,a\n2,Bob,N,b\n3,Cy,S,b\n")
    groups = labelled(app.selectbox, "Column with the groups that you believe in")
    assert groups.value == "Crew"
    groups.set_value("Town").run()
    case = start(app)
    assert (case.groups, case.network.display("3")) == ({"1": "a", "2": "b", "3": "b"}, "Cy")


def test_a_network_past_the_limit_can_be_trimmed_before_it_starts_a_case(app, monkeypatch):
    monkeypatch.setattr(limits, "MAX_PEOPLE", 3)
    give(app, b"from,to\nAnn,Bob\nBob,Cy\nCy,Ann\nCy,Di\n")
    assert "more than the limit of 3" in text_of(app.error)
    labelled(app.button, "Set aside people with fewer than 2 contacts").click().run()
    assert start(app).network.names == ("Ann", "Bob", "Cy")


def test_too_large_a_paste_is_refused_and_the_box_is_emptied(app, monkeypatch):
    monkeypatch.setattr(sources, "MOST_PASTED_BYTES", 10)
    labelled(app.segmented_control, "Source").set_value("Paste cells").run()
    app.text_area[0].set_value("Ann\tBob\nBob\tCy\n")
    labelled(app.button, "Read these cells").click().run()
    assert "Save them as a file and upload it" in text_of(app.error)
    assert app.text_area[0].value == ""


@pytest.mark.browser
@pytest.mark.thorough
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

    page.get_by_text("Upload files").click()
    page.get_by_role("button", name="Pasted cells").click()
    page.get_by_text("Titles and other columns can stay in").wait_for()
    page.locator("input[type=file]").first.set_input_files(SAMPLES[0].path)
    expect(page.get_by_text("45 people in 4 groups")).to_be_visible()
    page.get_by_label("Name of the case").fill("Kept")
    page.keyboard.press("Enter")
    page.get_by_text("Ignore weights").click()
    expect(page.locator("[class*='st-key-unweighted_'][class*='_True']")).to_be_visible()  # The server has it.

    visit(page, "Groups")
    expect(page.get_by_text("no case has been started")).to_be_visible()
    visit(page, "Network")
    expect(page.get_by_role("button", name="saltmere.xlsx")).to_be_visible()
    expect(page.get_by_label("Name of the case")).to_have_value("Kept")
    expect(page.get_by_role("checkbox", name="Ignore weights")).to_be_checked()
    press(page, START)
    page.wait_for_url("**/Groups*case=*")
    assert len(store.load_case(database, query(page, "case")).groups) == 45

    visit(page, "Network")
    wait_for_graphs(page, 1)
    search = page.frame_locator("iframe").get_by_placeholder("Find a person")
    search.fill("Wim Plumwick")
    search.press("Enter")
    expect(page.get_by_role("combobox", name="Group")).to_have_value("Garage")
    expect(page.get_by_role("combobox", name="Person", exact=True)).to_have_value("Wim Plumwick")
    press(page, "Load another network")
    expect(page.get_by_text("Titles and other columns can stay in")).to_be_visible()
    page.get_by_text("Paste cells").click()
    expect(page.get_by_role("textbox")).to_have_value("")
    page.get_by_text("Pick a sample").click()
    page.get_by_role("button", name="Use this sample").nth(3).click()
    expect(page.get_by_text("34 people in 2 groups")).to_be_visible()
