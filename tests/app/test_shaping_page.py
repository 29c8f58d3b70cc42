"""The Network page of an open case: files, merges, filters, their undoing, and the panel of a person or a link."""

from datetime import date

import pytest

from linkgap.cases import case_records, members, runner, store
from linkgap.cases.users import User
from linkgap.files.options import ReadOptions
from linkgap.files.sources import Upload
from linkgap.model.marks import Mark
from linkgap.model.network import Network
from linkgap.records.reading import read_file
from linkgap.records.shaping import Shaping
from pages.parts import state
from pages.parts.network.tabs import TABS, tabs_key
from tests.app.forms import labelled, show
from tests.app.uploading import read_in_process, text_of
from tests.files.writing import brief

CALLS = b"""Date,From,To,Type,Seconds
01/03/2026,Marta Quill,Bob,Voice,5
02/04/2026,Marta Quill,Cy,SMS,7
03/04/2026,Marta Quil,Bob,Voice,9
05/04/2026,Bob,Cy,Voice,4
"""


@pytest.fixture
def database(idle_runner, monkeypatch):
    read_in_process(monkeypatch)
    return runner.shared_runner().database


class Page:
    """The page on one case, which stays on a tab as a browser would."""

    def __init__(self, database, case, tab="Graph"):
        self.database, self.id, self.tab = database, case.id, tab
        self.app = show("Network", case=case.id)
        self.run()

    @property
    def case(self):
        return store.load_case(self.database, self.id)

    def run(self, tab=None):
        self.tab = tab or self.tab
        self.app.session_state[tabs_key(self.case)] = self.tab
        assert not self.app.run().exception

    def press(self, label):
        labelled(self.app.button, label).click()
        self.run()

    def set(self, kind, label, value):
        next(widget for widget in getattr(self.app, kind) if label in widget.label).set_value(value)
        self.run()

    def upload(self, name, content):
        uploader = self.app.file_uploader[0]
        file = (name, content, "text/csv")
        uploader.set_value([file] if self.tab == "Files" else file)
        self.run()


def case_of(database, groups=None, shaping=None, **options):
    files = read_file(Upload("calls.csv", CALLS), ReadOptions(**options)).files
    return case_records.create_case_from_files(database, "Calls", files, shaping, groups)


def test_a_near_match_is_merged_only_when_accepted_and_its_clashes_are_settled_by_hand(database):
    case = case_of(database, {"Marta Quill": "North", "Marta Quil": "South", "Cy": "South"})
    marks = [Mark("Marta Quill", "Bob", "keep"), Mark("Marta Quil", "Bob", "doubt")]
    store.change_marks(database, case.id, add=marks)
    page = Page(database, case, "Same person")
    page.press("Different")
    assert "Same person" not in [button.label for button in page.app.button]
    page.run("Changes")
    page.press("Undo")
    page.run("Same person")
    assert len(page.case.network.names) == 4

    page.press("Same person")
    assert (len(page.case.network.names), page.case.groups, page.case.marks) == (3, {"Cy": "South"}, ())
    assert "2 clashes" in text_of(page.app.markdown)
    page.press("Mark as keep")
    page.set("selectbox", "Group", "South")
    assert (page.case.clashes, page.case.groups) == ((), {"Cy": "South", "Marta Quill": "South"})
    assert [mark.kind for mark in page.case.marks] == ["keep"]


def test_an_alias_table_merges_and_is_undone_as_one(database):
    page = Page(database, case_of(database), "Same person")
    page.upload("aliases.csv", b"Name,Really\nCy,Bob\nMarta Quil,Marta Quill\n")
    assert page.case.network.names == ("Bob", "Marta Quill")
    page.run("Changes")
    page.press("Undo")
    assert len(page.case.network.names) == 4


def test_the_order_of_dates_is_asked_only_for_a_period_and_an_empty_period_changes_nothing(database):
    page = Page(database, case_of(database), "Focus")
    assert "Which day" not in text_of(page.app.markdown)
    page.set("toggle", "Choose a period", True)
    page.press(next(button.label for button in page.app.button if button.label.startswith("Day first")))
    labelled(page.app.date_input, "First day").set_value(date(2026, 4, 3))
    page.press("Use this period")
    assert (page.case.shaping.until, page.case.network.link_count) == (None, 2)

    page.set("multiselect", "is one of", ["SMS"])
    assert "Nothing was changed" in text_of(page.app.error)
    assert (page.case.shaping.where, labelled(page.app.multiselect, "is one of").value) == ((), [])


def test_a_later_file_takes_the_layout_of_its_like_and_can_be_removed(database):
    page = Page(database, case_of(database, weight_column="Seconds"), "Files")
    page.upload("again.csv", CALLS)
    assert "again.csv is in the case already, as calls.csv" in text_of(page.app.info)
    page.upload("later.csv", b"Date,From,To,Type,Seconds\n06/04/2026,Cy,Di,Voice,60\n")
    page.press("Add 1 file with 1 record to the case")
    assert ("Cy", "Di", 60) in page.case.network.links()
    assert "There is no Undo" in text_of(page.app.markdown)
    page.press("Remove this file from the case")
    assert brief(page.case.network) == "Cy-Di:60"


def test_someone_with_a_group_stays_when_their_only_file_is_removed(database):
    page = Page(database, case_of(database), "Files")
    page.upload("later.csv", b"Date,From,To,Type,Seconds\n06/04/2026,Yan,Zoe,Voice,60\n")
    page.press("Add 1 file with 1 record to the case")
    known = page.case.network.names[0]
    store.move_people(database, page.case.id, {known: "North"})
    page.app.run()
    page.press("Remove this file from the case")
    assert set(page.case.network.names) == {known, "Yan", "Zoe"}


def test_a_file_of_the_case_can_be_read_again_in_another_layout(database):
    page = Page(database, case_of(database), "Files")
    page.upload("calls.csv", CALLS)
    page.press("Read it again, to change the layout")
    page.set("selectbox", "Weight", 5)
    page.press("Add 1 file with 4 records to the case")
    assert (len(page.case.files), page.case.network.total_weight) == (1, 25)


def test_the_panel_shows_records_and_sets_a_group_or_sets_aside(database):
    page = Page(database, case_of(database, {"Cy": "North"}, Shaping(date_order="dmy")))
    page.set("selectbox", "Person", "Bob")
    assert "**3 records** from 1 Mar 2026 to 5 Apr 2026" in text_of(page.app.markdown)
    page.set("selectbox", "Their link with", "Cy")
    assert page.app.dataframe[0].value.to_dict("records") == [{"When": "05/04/2026", "File": "calls.csv", "Row": 5}]
    page.set("selectbox", "Person", "Marta Quil")
    page.set("selectbox", "Group", "North")
    assert page.case.groups == {"Cy": "North", "Marta Quil": "North"}
    page.press("Set aside")
    assert "Marta Quil" not in page.case.network.names


def test_a_case_without_records_shows_every_tab_and_can_be_shaped(database):
    network = Network.from_links([("Ann", "Bob", 2), ("Bob", "Cy", 1), ("Cy", "Di", 1)], notes=["An old note."])
    page = Page(database, store.create_case(database, "Old", network))
    page.set("selectbox", "Person", "Bob")
    assert "saved without the rows" in text_of(page.app.caption)
    for tab in TABS:
        page.run(tab)
        assert not page.app.error
    page.run("Focus")
    page.set("selectbox", "Set aside a person", "Di")
    assert brief(page.case.network) == "Ann-Bob:2 Bob-Cy"


def test_a_reader_sees_everything_and_can_change_nothing(database, monkeypatch):
    owner, reader = (database.as_user(User(f"{name}@example.org")) for name in ("owner", "reader"))
    case = case_of(owner, shaping=Shaping(where=(("Type", "Voice"),)))
    members.set_member(owner, case.id, reader.user.id, "reader")
    monkeypatch.setattr(state, "current_user", lambda: reader.user)
    page = Page(reader, case)
    page.set("selectbox", "Person", "Bob")
    assert "3 records" in text_of(page.app.markdown)
    harmless = {"1 change: see", "Load another network", "Next: groups", "Close", "Show every column"}
    harmless |= {"Person", "Their link with", "How a file was read", "**Keep only records whose**"}
    for tab in TABS:
        page.run(tab)
        app = page.app.main
        controls = [*app.button, *app.selectbox, *app.multiselect, *app.checkbox, *app.number_input, *app.file_uploader]
        assert {control.label for control in controls if not control.disabled} <= harmless
