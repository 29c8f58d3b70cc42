"""Every function of the store against every kind of user."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

import pytest

from linkgap.cases import activity, analyses, case_records, casefile, jobs, members, shares, store
from linkgap.cases.members import Member
from linkgap.cases.users import LOCAL, NO_SUCH_CASE, VISITOR, Refused, User
from linkgap.model.errors import InputError
from linkgap.model.marks import Mark
from linkgap.model.settings import Settings
from linkgap.records.file import RecordFile
from tests.cases.examples import GROUPS, NETWORK, finished_run, problem

OWNER, EDITOR, READER, STRANGER = (User(f"{name}@example.org") for name in ("olga", "eddy", "rita", "sam"))
ADMINISTRATOR = User("root@example.org", administrator=True)
MORE = RecordFile.of_network(NETWORK.from_links([("Ann", "Cy", 1)]), "more.csv")

# Each is called with a user's handle and the `team` fixture. Those that read return something true when allowed.
READING = {
    "list": lambda db, t: store.list_cases(db),
    "open": lambda db, t: store.load_case(db, t.case.id),
    "role": lambda db, t: members.role_in(db, t.case.id),
    "members": lambda db, t: members.list_members(db, t.case.id),
    "runs": lambda db, t: jobs.list_runs(db, t.case.id),
    "job": lambda db, t: jobs.load_job(db, t.run.id),
    "queue": lambda db, t: jobs.active_jobs(db),
    "input": lambda db, t: jobs.load_input(db, t.queued),
    "result": lambda db, t: jobs.load_result(db, t.run),
    "records": lambda db, t: case_records.load_records(db, t.case.id),
    "derived": lambda db, t: case_records.load_derived(db, t.case.id),
    "log": lambda db, t: activity.list_events(db, t.case.id),
    "log export": lambda db, t: activity.export_log(db, t.case.id),
    "view": lambda db, t: not activity.record(db, t.case.id, "view", "the Groups page"),
    "communities": lambda db, t: analyses.queue_communities(db, t.case, "exact", 1),
    "assess": lambda db, t: analyses.queue_assessment(db, t.case, 1),
    "link behind sign-in": lambda db, t: shares.open_share(db, t.private_token),
}
EDITING = {
    "rename": lambda db, t: store.rename_case(db, t.case.id, "New"),
    "question": lambda db, t: store.save_question(db, t.case.id, "add", Settings(seed=1)),
    "groups": lambda db, t: store.save_groups(db, t.case.id, {"Ann": "x"}),
    "move": lambda db, t: store.move_people(db, t.case.id, {"Bo": "x"}),
    "marks": lambda db, t: store.change_marks(db, t.case.id, add=[Mark("Ann", "Bo", "keep")]),
    "add file": lambda db, t: case_records.add_files(db, t.case.id, [MORE]),
    "remove file": lambda db, t: case_records.remove_file(db, t.case.id, "any"),
    "shape": lambda db, t: case_records.change_shaping(db, t.case.id, lambda old: old.setting_aside(["7"])),
    "run": lambda db, t: jobs.queue_run(db, t.case.id, problem()),
    "stop": lambda db, t: jobs.request_stop(db, t.queued.id),
    "end": lambda db, t: jobs.end_job(db, jobs.active_jobs(t.owner)[0].id, "failed"),
    "share": lambda db, t: shares.create_share(db, t.run.id, anonymous=False),
    "revoke": lambda db, t: shares.revoke_share(db, t.token),
    "export": lambda db, t: casefile.export_case(db, t.case.id),
}
OWNING = {
    "add member": lambda db, t: members.set_member(db, t.case.id, "new@example.org", "editor"),
    "remove member": lambda db, t: members.remove_member(db, t.case.id, READER.id),
    "delete": lambda db, t: store.delete_case(db, t.case.id),
}


@pytest.fixture
def team(database):
    owner = database.as_user(OWNER)
    case = store.create_case(owner, "Operation Nightjar", NETWORK, GROUPS)
    members.set_member(owner, case.id, " Eddy@Example.org ", "editor")
    members.set_member(owner, case.id, READER.id, "reader")
    run = jobs.load_job(owner, finished_run(owner, case.id))
    team = SimpleNamespace(
        owner=owner,
        case=case,
        run=run,
        queued=jobs.load_job(owner, jobs.queue_run(owner, case.id, problem())),
        token=shares.create_share(owner, run.id, anonymous=False),
        private_token=shares.create_share(owner, run.id, anonymous=False, public=False),
    )
    for name in ("open", "result", "derived"):  # The caches now hold the case, and must not give it away.
        READING[name](owner, team)
    return team


def outcome(action, database, team):
    try:
        return action(database, team) or None
    except Refused as refusal:
        return str(refusal)


def takes_effect(action, database, team):
    before = database.path.read_bytes()
    outcome(action, database, team)
    return database.path.read_bytes() != before


@pytest.mark.parametrize("user", [STRANGER, LOCAL, VISITOR], ids=lambda user: user.title)
def test_to_anyone_else_a_case_looks_exactly_like_a_deleted_one(database, team, user):
    actions = {**READING, **EDITING, **OWNING}
    del actions["end"]  # It needs a job to look up, which the deleted case has not.
    before = database.path.read_bytes()
    hidden = {name: outcome(action, database.as_user(user), team) for name, action in actions.items()}
    assert set(hidden.values()) == {None, NO_SUCH_CASE}
    assert database.path.read_bytes() == before

    store.delete_case(team.owner, team.case.id)
    assert hidden == {name: outcome(action, database.as_user(user), team) for name, action in actions.items()}
    assert activity.list_deleted_cases(database.as_user(user)) == []


@pytest.mark.parametrize(
    ("user", "edits", "owns"),
    [(READER, False, False), (EDITOR, True, False), (OWNER, True, True), (ADMINISTRATOR, True, True)],
    ids=["reader", "editor", "owner", "administrator"],
)
def test_each_role_may_do_exactly_its_share(database, team, user, edits, owns):
    database = database.as_user(user)
    assert [name for name, action in READING.items() if not action(database, team)] == []
    assert store.load_case(database, team.case.id).editable == edits
    assert bool(shares.list_shares(database, team.run.id)) == edits
    assert bool(shares.list_case_shares(database, team.case.id)) == edits

    changes = {name: takes_effect(action, database, team) for name, action in {**EDITING, **OWNING}.items()}
    assert changes == {**dict.fromkeys(EDITING, edits), **dict.fromkeys(OWNING, owns), "remove file": False}


def test_a_hidden_case_does_not_number_the_name_of_a_new_one(database, team):
    assert store.create_case(database.as_user(STRANGER), team.case.name, NETWORK).name == "Operation Nightjar"
    assert store.create_case(database.as_user(READER), team.case.name, NETWORK).name == "Operation Nightjar (2)"
    with pytest.raises(Refused, match="Sign in"):
        store.create_case(database.as_user(VISITOR), "Any", NETWORK)


def test_a_removed_member_loses_a_case_that_they_had_open(database, team):
    reader = database.as_user(READER)
    assert jobs.load_result(reader, team.run)
    members.remove_member(team.owner, team.case.id, READER.id)
    assert (store.load_case(reader, team.case.id), jobs.load_result(reader, team.run)) == (None, None)


def test_a_case_can_be_handed_over_but_never_left_without_its_owner(team):
    with pytest.raises(InputError, match="first make someone else the owner"):
        members.remove_member(team.owner, team.case.id, OWNER.id)
    for address in ("", "rita", "a@example.org, b@example.org"):
        with pytest.raises(InputError, match="one mail address"):
            members.set_member(team.owner, team.case.id, address, "reader")
    members.set_member(team.owner, team.case.id, READER.id, "owner")
    assert members.list_members(team.owner, team.case.id) == [
        Member(READER.id, "owner"),
        Member(EDITOR.id, "editor"),
        Member(OWNER.id, "editor"),
    ]


def test_a_case_without_an_owner_is_the_local_user_s_until_an_administrator_gives_it_one(database, case):
    with pytest.raises(InputError, match="named users"):
        members.set_member(database, case.id, OWNER.id, "owner")
    members.set_member(database.as_user(ADMINISTRATOR), case.id, OWNER.id, "owner")
    assert store.list_cases(database) == []
    assert store.load_case(database.as_user(OWNER), case.id).role == "owner"


def test_a_link_opens_one_result_for_anyone_until_it_expires(database, team, monkeypatch):
    visitor = database.as_user(VISITOR)
    shown = shares.open_share(visitor, team.token)
    assert (shown.case_name, shown.result.size) == (team.case.name, 1)
    assert shown.share.expires - shown.share.created == pytest.approx(timedelta(days=14), abs=timedelta(minutes=5))

    later = datetime.now(UTC) + timedelta(days=14, minutes=1)
    monkeypatch.setattr(shares, "datetime", SimpleNamespace(now=lambda _: later, fromisoformat=datetime.fromisoformat))
    assert (shares.find_share(visitor, team.token), shares.open_share(visitor, team.token)) == (None, None)
    assert shares.list_shares(team.owner, team.run.id)[0].expired
    with pytest.raises(InputError, match="up to 366 days"):
        shares.create_share(team.owner, team.run.id, anonymous=False, days=0)


def test_a_link_with_codes_gives_out_no_name(database, team):
    shown = shares.open_share(database.as_user(VISITOR), shares.create_share(team.owner, team.run.id, anonymous=True))
    everything = repr((replace(shown, result=None), vars(shown.result), shown.result.problem.network.names))
    assert not [name for name in ("Zebedee", "north", "Nightjar") if name in everything]
