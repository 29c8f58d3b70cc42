"""What format version 2 stored must open in every later release. Change the code to pass these, never the files."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from linkgap.cases import activity, analyses, case_records, jobs, members, shares, store
from linkgap.cases.casefile import import_case
from linkgap.cases.database import Database
from linkgap.cases.users import User
from linkgap.model.marks import Mark
from linkgap.model.settings import Candidate
from linkgap.records.behind import records_behind
from linkgap.records.shaping import Shaping

FILES = Path(__file__).parent / "version_2"
PHONE = "+447700900001"


def check_case(database, case):
    assert (case.name, case.task, case.settings.resolution) == ("Two returns", "sparsify", 1.25)
    assert [(file.name, file.rows) for file in case.files] == [("first.csv", 7), ("second.csv", 10)]
    assert (len(case.network.names), case.network.link_count, case.groups[PHONE]) == (8, 13, "Harbour")
    assert [mark.kind for mark in case.problem().marks] == ["ruled-out", "confirmed", "keep"]
    assert (case.waiting_marks, case.clashes[0].people) == ((Mark("Bakker", "Taxi", "doubt"),), ("Hollis",))
    assert case.settings.candidates == (Candidate("Bakker", "Hollis", 0.9),)

    derived = case_records.load_derived(database, case.id)
    assert derived.network == case.network
    behind = records_behind(derived, PHONE, "Bakker")
    assert (behind.counted, [(record.file, record.row) for record in behind.records]) == (
        1,
        [("first.csv", 2), ("second.csv", 2)],
    )

    result = jobs.load_result(database, jobs.list_runs(database, case.id)[-1])
    assert (result.status, result.size, result.resolution, result.near) == ("optimal", 1, 1.25, {"Hollis": "Quarry"})
    assert (result.problem.network, result.problem.network.shaping.set_aside) == (case.network, ("Taxi",))


def check_undoing(database, case):
    case_records.change_shaping(database, case.id, lambda _: Shaping())
    groups = store.load_case(database, case.id).groups
    assert (groups["Hollis"], groups["Holly"], groups["07700 900001"]) == ("Quarry", "Harbour", "Harbour")


def test_a_version_2_store_opens(tmp_path):
    with closing(sqlite3.connect(tmp_path / "cases.sqlite3")) as connection:
        connection.executescript((FILES / "store.sql").read_text("utf-8"))
    local, owner = Database(tmp_path), Database(tmp_path, User("olga@example.org"))
    local.prepare()
    (whole,) = (store.load_case(local, entry.id) for entry in store.list_cases(local))
    assert (whole.name, whole.network.total_weight, whole.groups_from) == ("Given whole", 1.5, "louvain")

    (case,) = (store.load_case(owner, entry.id) for entry in store.list_cases(owner))
    check_case(owner, case)
    assert members.role_in(owner.as_user(User("rita@example.org")), case.id) == "reader"
    (share,) = shares.list_case_shares(owner, case.id)
    assert (share.public, share.anonymous, share.run_number, bool(share.expires)) == (True, True, 1, True)
    (queued,) = jobs.active_jobs(owner)
    assert len(jobs.load_input(owner, queued)["network"]["links"]) == 13
    communities = jobs.load_output(owner, analyses.community_jobs(owner, case, 1.25)["exact"])
    assert communities.modularity == pytest.approx(33 / 224)
    (assessing,) = jobs.find(owner, "kind = ?", "assess")
    assert len(jobs.load_output(owner, assessing).by_group) == 2

    assert activity.list_events(owner, case.id)[-1].detail == "Two returns"
    (deleted,) = activity.list_deleted_cases(owner)
    assert [event.action for event in activity.list_events(owner, deleted.id)] == ["deletion", "case"]
    check_undoing(owner, case)


def test_a_version_2_case_file_opens(database):
    case = import_case(database, (FILES / "case.linkgap.json").read_bytes())
    check_case(database, case)
    check_undoing(database, case)
