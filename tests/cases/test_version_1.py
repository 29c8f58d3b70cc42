"""What linkgap 1.0.0 stored must open in every later release. Change the code to pass these, never the files."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from linkgap.cases import jobs, shares, store
from linkgap.cases.casefile import import_case
from linkgap.cases.database import Database
from linkgap.model.problem import MARK_KINDS, Candidate

FILES = Path(__file__).parent / "version_1"


def check_case(database, case):
    assert (case.name, case.task, case.settings.seed) == ("Two crews", "sparsify", 3)
    assert case.settings.candidates == (Candidate("7", "Dunmore", 0.9),)
    assert (case.network.link_count, case.network.total_weight, case.network.display("007")) == (13, 19.5, "Abbot")
    assert (case.groups["Жуков"], case.groups.get("Hollis")) == ("Harbour", None)
    assert tuple(mark.kind for mark in case.problem().marks) == MARK_KINDS

    added, impossible, kept = (jobs.load_result(database, run) for run in jobs.list_runs(database, case.id)[:-4:-1])
    assert (added.status, added.size, added.placed) == ("optimal", 1.5, ("Hollis",))
    assert (impossible.status, [fix.kind for fix in impossible.fixes]) == ("infeasible", ["unknown", "merge"])
    assert (kept.status, len(kept.links), kept.problem.marks) == ("optimal", 6, case.marks)


def test_a_version_1_store_opens(tmp_path):
    database = Database(tmp_path)
    with closing(sqlite3.connect(tmp_path / "cases.sqlite3")) as connection:
        connection.executescript((FILES / "store.sql").read_text("utf-8"))
    database.prepare()
    (entry,) = store.list_cases(database)
    case = store.load_case(database, entry.id)
    check_case(database, case)

    share = shares.find_share(database, "Ua_F1AoGr5M4CYwBD_m_oY4Lj11dKgYG")
    assert (share.anonymous, jobs.load_job(database, share.job_id).number) == (True, 1)
    communities = jobs.load_communities(database, jobs.community_jobs(database, case.id)["exact"])
    assert communities.modularity == pytest.approx(107 / 338)
    assert [job.number for job in jobs.active_jobs(database)] == [4]
    assert jobs.load_job(database, jobs.queue_run(database, case.id, case.problem())).number == 5


def test_a_version_1_case_file_opens(database):
    check_case(database, import_case(database, (FILES / "case.linkgap.json").read_bytes()))
