import csv
import io
from datetime import timedelta

import pytest

from linkgap.cases import activity, case_records, casefile, jobs, members, shares, store
from linkgap.cases.users import VISITOR, Refused, User
from linkgap.model.errors import InputError
from linkgap.model.marks import Mark
from linkgap.records.file import RecordFile
from linkgap.records.shaping import Shaping
from tests.cases.examples import GROUPS, NETWORK, finished_run, problem

OWNER = User("olga@example.org")
NAMES = ("Nightjar", "Zebedee", "Quentin", "north", "returns.csv")


@pytest.fixture
def owner(database):
    return database.as_user(OWNER)


@pytest.fixture
def busy_case(owner):
    """A case to which one of everything has been done."""
    case = store.create_case(owner, "=Nightjar()", NETWORK, GROUPS)
    file = RecordFile.of_network(NETWORK.from_links([("Ann", "Quentin", 1)]), "returns.csv")
    case_records.add_files(owner, case.id, [file])
    case_records.change_shaping(owner, case.id, lambda shaping: shaping.merged("Quentin", "Zebedee"))
    store.move_people(owner, case.id, {"Zebedee": "south", "Ann": "north"})
    store.change_marks(owner, case.id, add=[Mark("Zebedee", "Bo", "keep")])
    token = shares.create_share(owner, finished_run(owner, case.id), anonymous=False)
    shares.open_share(owner.as_user(VISITOR), token, "192.0.2.7")
    shares.revoke_share(owner, token)
    jobs.request_stop(owner, jobs.queue_run(owner, case.id, problem(resolution=2)))
    members.set_member(owner, case.id, "rita@example.org", "reader")
    activity.record(owner.as_user(User("rita@example.org")), case.id, "view", "Run 1")
    casefile.export_case(owner, case.id)
    return case


def test_the_log_says_who_did_what(owner, busy_case):
    events = activity.list_events(owner, busy_case.id)[::-1]
    assert {event.action for event in events} == set(activity.ACTIONS) - {"deletion"}
    assert [event.time for event in events] == sorted(event.time for event in events)
    said = {(event.user, event.summary): event.detail for event in events}
    assert said[OWNER.id, "Changed the group of 1 person"] == "“Zebedee” from north to south"
    assert said[OWNER.id, "Applied 1 merge or filter"] == "“Quentin” is “Zebedee”"
    assert said[OWNER.id, "Added a file of 1 record"].startswith("returns.csv, SHA-256 ")
    assert said[OWNER.id, "Started run 2"] == "Missing links; Resolution: 2"
    assert {(OWNER.id, "Stopped run 2"), ("rita@example.org", "Viewed Run 1")} < said.keys()
    (opening,) = activity.list_events(owner, busy_case.id, actions=["opening"])
    assert (opening.user, opening.summary.endswith("to run 1, from 192.0.2.7")) == ("link holder", True)


def test_a_view_is_logged_once_however_often_its_page_is_drawn_and_every_download_is(database, case, monkeypatch):
    for action in ("view", "download") * 2:
        activity.record(database, case.id, action, "Run 1")
    monkeypatch.setattr(activity, "VIEWS_FOLD_WITHIN", timedelta())
    activity.record(database, case.id, "view", "Run 1")
    actions = [event.action for event in activity.list_events(database, case.id, most=4)]
    assert actions == ["view", "download", "download", "view"]


def test_each_client_s_opening_of_a_link_is_logged_once(database, case):
    token = shares.create_share(database, finished_run(database, case.id), anonymous=False)
    for clients in (["192.0.2.1", "192.0.2.2", "192.0.2.1"], ["192.0.2.2", "192.0.2.3"]):
        shares.open_share(database.as_user(VISITOR), token, *clients)
    openings = activity.list_events(database, case.id, actions=["opening"])
    assert [event.summary.split()[-1] for event in openings] == ["192.0.2.3", "192.0.2.2", "192.0.2.1"]


def test_a_new_alias_table_is_logged_by_what_it_changes(database, case):
    for really in ("Ann", "Bo"):
        case_records.change_shaping(database, case.id, lambda _, really=really: Shaping(aliases=[("007", really)]))
    applied, undone = activity.list_events(database, case.id, most=2)
    assert (undone.summary, undone.detail) == ("Undid 1 merge or filter", "“007” is “Ann”, by the alias table")
    assert applied.detail.startswith("“007” is “Bo”")


def test_a_change_that_changes_nothing_or_fails_is_not_logged(database, case):
    store.save_groups(database, case.id, GROUPS)
    store.change_marks(database, case.id, remove=[Mark("Ann", "Bo", "keep")])
    with pytest.raises(InputError):
        case_records.change_shaping(database, case.id, lambda shaping: shaping.setting_aside(NETWORK.names))
    assert [event.summary for event in activity.list_events(database, case.id)] == ["Started the case"]


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE events SET user = 'someone else'",
        "DELETE FROM events",
        "REPLACE INTO events SELECT id, case_id, time, 'someone else', action, summary FROM events",
        "UPDATE details SET text = ''",
        "DELETE FROM details",
        "REPLACE INTO details SELECT event_id, case_id, '' FROM details",
    ],
)
def test_the_log_cannot_be_edited(database, case, statement):
    with pytest.raises(InputError, match="cannot be edited"), database.transaction(write=True) as connection:
        connection.execute(statement)


def test_after_a_deletion_the_events_stay_and_no_name_does(owner, busy_case):
    before = activity.list_events(owner, busy_case.id)
    assert all(name.encode() in owner.path.read_bytes() for name in NAMES)
    store.delete_case(owner, busy_case.id)

    deletion, *after = activity.list_events(owner, busy_case.id)
    assert (deletion.action, deletion.user) == ("deletion", OWNER.id)
    assert [(e.time, e.user, e.summary, "") for e in before] == [(e.time, e.user, e.summary, e.detail) for e in after]
    assert not [name for name in NAMES if name.encode() in owner.path.read_bytes()]
    assert [case.id for case in activity.list_deleted_cases(owner)] == [busy_case.id]
    assert activity.export_log(owner.as_user(User("root@example.org", administrator=True)), busy_case.id)
    with pytest.raises(Refused):
        activity.list_events(owner.as_user(User("rita@example.org")), busy_case.id)


def test_the_exported_log_is_safe_in_a_spreadsheet_and_ends_with_its_export(owner, busy_case):
    rows = list(csv.DictReader(io.StringIO(activity.export_log(owner, busy_case.id).decode("utf-8-sig"))))
    assert (rows[0]["what"], rows[0]["detail"]) == ("Started the case", "'=Nightjar()")
    assert (rows[-1]["user"], rows[-1]["what"]) == (OWNER.id, "Downloaded the activity log")
